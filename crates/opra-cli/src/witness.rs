//! `opra witness`.

use crate::arguments::Witness;
use crate::outcome::{Answer, Outcome};
use crate::save::save_picture;
use opra_formats::scene::{Placed, points_to_json};
use opra_formats::{SCHEMA, svg};
use opra_relation::{BaseRelation, Triple};
use serde_json::json;
use std::io::Write;

pub fn run(arguments: &Witness, out: &mut dyn Write) -> Outcome {
    let m = arguments.m.m;
    let [ab, bc, ac] = [&arguments.ab, &arguments.bc, &arguments.ac]
        .map(|name| BaseRelation::parse(m, name.trim().trim_start_matches('(').trim_end_matches(')')));
    let triple = Triple::new(ab?, bc?, ac?)?;
    let (derivation, corners) = (opra_core::derive(triple), opra_core::corners(triple));
    let points: Vec<Placed> = if derivation.is_ok() {
        let points = opra_geom::witness_from(triple, corners)
            .ok_or("the algorithm admits this triple, but its witness is wrong: please report this")?;
        ["A", "B", "C"].into_iter().zip(&points).map(|(id, point)| Placed::exact(id, point, 0)).collect()
    } else {
        Vec::new()
    };
    let (ab, bc, ac) = (triple.ab(), triple.bc(), triple.ac());
    let title = format!("A {ab} B,  B {bc} C,  A {ac} C  (m = {m})");
    if let Some(path) = &arguments.svg {
        let draw = || svg::draw_scene(m, &title, &points, &[(0, 1, ab), (1, 2, bc), (0, 2, ac)]);
        save_picture(path, derivation.is_ok().then(draw))?;
    }

    let (key, reason) = derivation.as_ref().map_or_else(
        |rejection| ("reason", rejection.to_string()),
        |derivation| ("derivation", derivation.to_string()),
    );
    if arguments.json {
        let names = [ab, bc, ac].map(|relation| relation.to_string());
        let mut fields =
            json!({"schema": SCHEMA, "m": m.get(), "triple": names, "realizable": derivation.is_ok(), key: reason});
        fields["corners"] = json!(corners.map(|corners| corners.map(|corner| corner.get())));
        points_to_json(&points).into_iter().for_each(|(key, value)| fields[key] = value);
        writeln!(out, "{fields}")?;
    } else {
        writeln!(out, "{title}\n{}: {reason}", if derivation.is_ok() { "realizable" } else { "not realizable" })?;
        for point in &points {
            let [x, y, heading] = point.formulas().unwrap_or_default();
            writeln!(out, "{point}   exactly ({x}, {y}) heading {heading}")?;
        }
    }
    Ok(if derivation.is_ok() { Answer::Yes } else { Answer::No })
}
