//! A chart of each encounter: both tracks, and the vessels where they are closest.

use crate::simulate::{SAFE_DISTANCE, Voyage};
use opra::formats::svg::{COLOURS, Canvas, Frame, INK, Pixel};

const COLUMNS: usize = 2;
const PANEL_WIDTH: f64 = 420.0;
const PANEL_HEIGHT: f64 = 400.0;
const HEADING_HEIGHT: f64 = 62.0;
const RELATIONS_SHOWN: usize = 6;

pub struct Panel {
    pub title: String,
    pub voyage: Voyage,
}

pub fn draw(panels: &[Panel]) -> String {
    let width = PANEL_WIDTH * COLUMNS as f64;
    let height = HEADING_HEIGHT + PANEL_HEIGHT * panels.len().div_ceil(COLUMNS) as f64;
    let mut canvas = Canvas::new(width, height);
    canvas.label([width / 2.0, 22.0], "Two vessels under right-of-way rules in OPRA₄", 17.0, INK);
    let key = "Dots: the start. Arrows: the closest approach. Below: the relations from A to B.";
    canvas.label([width / 2.0, 44.0], key, 12.0, INK);
    for (place, panel) in panels.iter().enumerate() {
        let left = PANEL_WIDTH * (place % COLUMNS) as f64;
        let top = HEADING_HEIGHT + PANEL_HEIGHT * (place / COLUMNS) as f64;
        draw_tracks(&mut canvas, &panel.voyage, [left, top]);
        draw_captions(&mut canvas, panel, [left, top]);
    }
    canvas.finish()
}

fn draw_tracks(canvas: &mut Canvas, voyage: &Voyage, [left, top]: Pixel) {
    let closest = voyage.closest.second;
    // Half as long again as it took them to meet.
    let track = &voyage.track[..voyage.track.len().min(closest * 3 / 2 + 20)];
    let positions = track.iter().flatten().map(|vessel| vessel.position.into());
    let frame = Frame::fit(positions, [left + 50.0, top + 60.0], [PANEL_WIDTH - 100.0, PANEL_HEIGHT - 130.0]);

    canvas.dashed(&track[closest].map(|vessel| frame.pixel(vessel.position.into())), INK, 1.0);
    for (vessel, name) in ["A", "B"].into_iter().enumerate() {
        let colour = COLOURS[vessel];
        let pixels: Vec<Pixel> = track.iter().map(|both| frame.pixel(both[vessel].position.into())).collect();
        canvas.line(&pixels, colour, 1.3);
        canvas.dot(pixels[0], 4.0, colour);
        let port_quarter = track[0][vessel].heading + 2.0;
        canvas.label(Canvas::towards(pixels[0], port_quarter, 15.0), name, 14.0, colour);
        let heading = track[closest][vessel].heading;
        canvas.arrow(Canvas::towards(pixels[closest], heading, -20.0), heading, 28.0, colour);
    }
}

fn draw_captions(canvas: &mut Canvas, Panel { title, voyage }: &Panel, [left, top]: Pixel) {
    let middle = left + PANEL_WIDTH / 2.0;
    canvas.label([middle, top + 16.0], title, 15.0, INK);

    let distance = voyage.closest.distance;
    let (verdict, colour) = if distance < SAFE_DISTANCE { ("too close", COLOURS[1]) } else { ("safe", INK) };
    canvas.label([middle, top + 35.0], &format!("{distance:.0} m apart: {verdict}"), 12.0, colour);

    let mut relations: Vec<String> = voyage.relations.iter().take(RELATIONS_SHOWN).map(ToString::to_string).collect();
    if voyage.relations.len() > RELATIONS_SHOWN {
        relations.push("…".to_owned());
    }
    canvas.label([middle, top + PANEL_HEIGHT - 42.0], &relations.join(" → "), 13.0, INK);
}
