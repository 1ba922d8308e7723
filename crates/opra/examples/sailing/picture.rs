//! A chart of each encounter: both tracks, and the vessels where they are closest.

use crate::simulate::{SAFE_DISTANCE, Voyage};
use opra::formats::svg::{COLOURS, Canvas, Frame, INK, Pixel};

const PANEL: [f64; 2] = [420.0, 400.0];
const TOP: f64 = 62.0;
const RELATIONS_SHOWN: usize = 6;

pub fn draw(panels: &[(String, Voyage)]) -> String {
    let mut canvas = Canvas::new(2.0 * PANEL[0], TOP + PANEL[1] * panels.len().div_ceil(2) as f64);
    canvas.label([PANEL[0], 22.0], "Two vessels under right-of-way rules in OPRA₄", 17.0, INK);
    canvas.label(
        [PANEL[0], 44.0],
        "Dots: the start. Arrows: the closest approach. Below: the relations from A to B.",
        12.0,
        INK,
    );
    for (place, (name, voyage)) in panels.iter().enumerate() {
        let corner = [PANEL[0] * (place % 2) as f64, TOP + PANEL[1] * (place / 2) as f64];
        let (moment, distance) = voyage.closest;
        // Half as long again as it took them to meet.
        let track = &voyage.track[..voyage.track.len().min(moment * 3 / 2 + 20)];
        let positions = track.iter().flatten().map(|vessel| vessel.position.into());
        let frame = Frame::fit(positions, [corner[0] + 50.0, corner[1] + 60.0], [PANEL[0] - 100.0, PANEL[1] - 130.0]);
        let pixel = |second: usize, vessel: usize| frame.pixel(track[second][vessel].position.into());

        canvas.dashed(&[pixel(moment, 0), pixel(moment, 1)], INK, 1.0);
        for (vessel, id) in ["A", "B"].into_iter().enumerate() {
            let pixels: Vec<Pixel> = (0..track.len()).map(|second| pixel(second, vessel)).collect();
            canvas.line(&pixels, COLOURS[vessel], 1.3);
            canvas.dot(pixels[0], 4.0, COLOURS[vessel]);
            canvas.label(Canvas::towards(pixels[0], track[0][vessel].heading + 2.0, 15.0), id, 14.0, COLOURS[vessel]);
            let heading = track[moment][vessel].heading;
            canvas.arrow(Canvas::towards(pixels[moment], heading, -20.0), heading, 28.0, COLOURS[vessel]);
        }
        let middle = corner[0] + PANEL[0] / 2.0;
        canvas.label([middle, corner[1] + 16.0], name, 15.0, INK);
        let (verdict, colour) = if distance < SAFE_DISTANCE { ("too close", COLOURS[1]) } else { ("safe", INK) };
        canvas.label([middle, corner[1] + 35.0], &format!("{distance:.0} m apart: {verdict}"), 12.0, colour);
        let mut names: Vec<String> = voyage.relations.iter().take(RELATIONS_SHOWN).map(ToString::to_string).collect();
        names.extend((voyage.relations.len() > RELATIONS_SHOWN).then(|| "…".to_owned()));
        canvas.label([middle, corner[1] + PANEL[1] - 42.0], &names.join(" → "), 13.0, INK);
    }
    canvas.finish()
}
