//! Which lemmas each step of the theorem needs, and for which terms.
//!
//! This is not trusted. It can only name obligations, and a poor choice makes a proof fail.

use super::case::Views;
use super::geometry::Scene;
use super::given::Instance;
use super::logic::Term;
use super::spans::{self, SPAN_UNKNOWNS, Span};
use super::tracer::Visit;
use super::witnesses::{self, SHARES};

/// The lemmas by which the numbers of a scene's angles are sectors that pass the literal form's tests.
pub fn for_scene(m: Term, scene: Scene, views: Views, floors: [Term; 3], corners: [Term; 3]) -> Vec<Instance> {
    let angles = scene.angles(m);
    let mut lemmas = Vec::new();
    for (point, [first, second]) in scene.corners(m).into_iter().enumerate() {
        let [i, s] = views[point];
        let u = corners[point];
        lemmas.push(Instance::of("angle-in-sector", &["alpha", "floor", "u"], &[angles[point], floors[point], u]));
        let unknowns = ["first_line", "second_line", "heading", "i", "s", "u"];
        lemmas.push(Instance::of("corner-complete", &unknowns, &[first, second, scene.headings[point], i, s, u]));
    }
    let unknowns = ["alpha", "beta", "gamma", "i", "j", "k"];
    lemmas.push(Instance::of("triangle-complete", &unknowns, &[angles, corners].concat()));
    lemmas
}

/// Scenes that may have these corners and views, with the lemmas by which one of them does.
pub fn scenes_with(m: Term, views: Views, corners: [Term; 3]) -> (Vec<Scene>, Vec<Instance>) {
    let mut scenes = Vec::new();
    let mut lemmas = vec![Instance::of("triangle-sound", &["i", "j", "k"], &corners)];
    for share in SHARES {
        let mut scene = witnesses::triangle(m, corners, share);
        for (point, [first, second]) in scene.corners(m).into_iter().enumerate() {
            let [i, s] = views[point];
            scene.headings[point] = witnesses::heading(m, [first, second], [i, s]);
            let unknowns = ["first_line", "second_line", "i", "s", "u"];
            lemmas.push(Instance::of("corner-sound", &unknowns, &[first, second, i, s, corners[point]]));
        }
        scenes.push(scene);
    }
    (scenes, lemmas)
}

/// The lemmas by which the constant-time form admits views whose corners pass the literal form's tests.
pub fn for_spans(m: Term, views: Views, corners: [Term; 3]) -> Vec<Instance> {
    let spans = views.map(|view| Span::between(m, view));
    let mut lemmas = at_each_corner("span-complete", views, corners);
    let unknowns = [SPAN_UNKNOWNS.as_flattened(), &["u", "v", "w"]].concat();
    lemmas.push(Instance::of("three-spans-complete", &unknowns, &[&terms_of(spans)[..], &corners].concat()));
    lemmas
}

/// The corners that the constant-time form finds, with the lemmas by which they pass the literal form's tests.
pub fn corners_in_spans(m: Term, views: Views) -> ([Term; 3], Vec<Instance>) {
    let spans = views.map(|view| Span::between(m, view));
    let corners = spans::corners(m, spans);
    let mut lemmas = at_each_corner("span-sound", views, corners);
    lemmas.push(Instance::of("three-spans-sound", SPAN_UNKNOWNS.as_flattened(), &terms_of(spans)));
    (corners, lemmas)
}

/// The lemmas by which composition visits an admitted triple with the corners that the constant-time form finds.
pub fn for_visit(m: Term, views: Views) -> Vec<Instance> {
    let (corners, mut lemmas) = corners_in_spans(m, views);
    lemmas.push(Instance::of("compose-any-corners", &["u", "v", "w"], &corners));
    lemmas
}

/// The lemmas by which the loops of composition ask the same of v and t as the literal form's turns do.
/// Our own search does without them, but other solvers would take minutes over the parities.
pub fn for_loops([_, [k, j], [t, l]]: Views, corners: [Term; 3], visits: &[Visit]) -> Vec<Instance> {
    let [_, v, w] = corners;
    let mut lemmas = Vec::new();
    for arguments in [[v, -k, j], [l, w, -t]] {
        lemmas.push(Instance::of("turn-rotates", &["i", "j", "k"], &arguments));
    }
    for numbers in visits.iter().filter_map(|visit| visit.corners) {
        for (number, corner) in numbers.into_iter().zip(corners) {
            lemmas.push(Instance::of("parity-of-sector", &["number", "u"], &[number, corner]));
        }
    }
    lemmas
}

fn at_each_corner(lemma: &'static str, views: Views, corners: [Term; 3]) -> Vec<Instance> {
    views.into_iter().zip(corners).map(|([i, s], u)| Instance::of(lemma, &["i", "s", "u"], &[i, s, u])).collect()
}

fn terms_of(spans: [Span; 3]) -> Vec<Term> {
    spans.map(|span| [span.centre, span.slack]).concat()
}
