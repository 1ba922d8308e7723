//! Many small drawings of the same objects, each to show one relation between two or three of them.

use super::canvas::{Canvas, Frame, Pixel};
use super::colours::{COLOURS, FAINT, INK, LINE_OF_SIGHT};
use super::rose::Rose;
use opra_calculi::Kind;
use opra_relation::{Granularity, excerpt};
use std::f64::consts::FRAC_PI_2;

const TILE_WIDTH: f64 = 210.0;
const TILE_HEIGHT: f64 = 220.0;
const TITLE_HEIGHT: f64 = 44.0;
const CAPTION_HEIGHT: f64 = 28.0;
/// Room in a tile for the arrows and names of the outermost objects.
const MARGIN: f64 = 36.0;
const FEWEST_COLUMNS: usize = 3;
const MOST_COLUMNS: usize = 6;
/// The length of a heading's arrow, for the objects that the relation is about and for the others.
const LONG_ARROW: f64 = 24.0;
const SHORT_ARROW: f64 = 13.0;
/// The other objects are named if there are no more than this in all.
const MOST_NAMED: usize = 8;
const NAME_GAP: f64 = 13.0;
const OTHERS: &str = "#8a8a8a";

/// Drawings of some named objects, side by side.
pub struct Gallery<'a> {
    /// It stands above them.
    pub title: &'a str,
    /// What the objects are.
    pub kind: Kind,
    /// O-points show their rays at this granularity.
    pub m: Granularity,
    /// One for each object.
    pub names: &'a [String],
    /// Whether a drawing may be turned, so that its first object faces up or has the second above it.
    pub may_turn: bool,
}

/// One drawing.
pub struct Tile {
    /// It stands above the drawing.
    pub caption: String,
    /// The places of the objects that the caption is about.
    pub focus: Vec<usize>,
    /// Each object's x and y, and then a dipole's end or an o-point's heading in radians.
    pub objects: Vec<Vec<f64>>,
}

/// An object on the page. A point has an arrow of no length.
#[derive(Clone, Copy)]
struct Mark {
    at: Pixel,
    angle: f64,
    length: f64,
}

impl Gallery<'_> {
    /// The picture.
    pub fn to_svg(&self, tiles: &[Tile]) -> String {
        let columns = ((tiles.len() as f64).sqrt().ceil() as usize).clamp(FEWEST_COLUMNS, MOST_COLUMNS);
        let width = TILE_WIDTH * columns as f64;
        let mut canvas = Canvas::new(width, TITLE_HEIGHT + TILE_HEIGHT * tiles.len().div_ceil(columns) as f64);
        canvas.label([width / 2.0, TITLE_HEIGHT / 2.0], self.title, 17.0, INK);
        for (place, tile) in tiles.iter().enumerate() {
            let left = TILE_WIDTH * (place % columns) as f64;
            let top = TITLE_HEIGHT + TILE_HEIGHT * (place / columns) as f64;
            self.draw(&mut canvas, tile, [left, top]);
        }
        canvas.finish()
    }

    fn draw(&self, canvas: &mut Canvas, tile: &Tile, [left, top]: Pixel) {
        let [right, bottom] = [left + TILE_WIDTH - 3.0, top + TILE_HEIGHT - 3.0];
        let [x, y] = [left + 3.0, top + 3.0];
        canvas.line(&[[x, y], [right, y], [right, bottom], [x, bottom], [x, y]], FAINT, 0.8);
        canvas.label([left + TILE_WIDTH / 2.0, top + CAPTION_HEIGHT / 2.0 + 3.0], &tile.caption, 14.0, INK);

        let marks = self.marks(tile, [left + MARGIN, top + CAPTION_HEIGHT + MARGIN]);
        let mut named_at = Vec::new();
        let path: Vec<Pixel> = tile.focus.iter().map(|&place| marks[place].at).collect();
        if self.kind != Kind::Dipole {
            canvas.dashed(&path, LINE_OF_SIGHT, 1.0);
        }
        for (place, &mark) in marks.iter().enumerate().filter(|(place, _)| !tile.focus.contains(place)) {
            draw_mark(canvas, mark, OTHERS);
            if marks.len() <= MOST_NAMED {
                canvas.label(name_place(mark, &mut named_at), &excerpt(&self.names[place]), 11.0, OTHERS);
            }
        }
        for (&place, colour) in tile.focus.iter().zip(COLOURS) {
            let mark = marks[place];
            if self.kind == Kind::Oriented {
                Rose { m: self.m, centre: mark.at, heading: mark.angle, radius: LONG_ARROW }.draw_rays(canvas);
            }
            draw_mark(canvas, mark, colour);
            canvas.label(name_place(mark, &mut named_at), &excerpt(&self.names[place]), 13.0, colour);
        }
    }

    fn marks(&self, tile: &Tile, corner: Pixel) -> Vec<Mark> {
        let turn = if self.may_turn { FRAC_PI_2 - self.reference(tile) } else { 0.0 };
        let (sin, cos) = turn.sin_cos();
        let turned = |xy: &[f64]| [xy[0] * cos - xy[1] * sin, xy[0] * sin + xy[1] * cos];
        let positions = tile.objects.iter().flat_map(|numbers| numbers.chunks_exact(2).map(turned));
        let size = [TILE_WIDTH - 2.0 * MARGIN, TILE_HEIGHT - CAPTION_HEIGHT - 2.0 * MARGIN];
        let frame = Frame::fit(positions, corner, size);

        let mut marks = Vec::new();
        for (place, numbers) in tile.objects.iter().enumerate() {
            let at = frame.pixel(turned(numbers));
            marks.push(match numbers[..] {
                [_, _, heading] => {
                    let length = if tile.focus.contains(&place) { LONG_ARROW } else { SHORT_ARROW };
                    Mark { at, angle: heading + turn, length }
                }
                [_, _, x, y] => {
                    let end = frame.pixel(turned(&[x, y]));
                    let [right, up] = [end[0] - at[0], at[1] - end[1]];
                    Mark { at, angle: up.atan2(right), length: right.hypot(up) }
                }
                _ => Mark { at, angle: 0.0, length: 0.0 },
            });
        }
        marks
    }

    /// The direction that is turned upwards.
    fn reference(&self, tile: &Tile) -> f64 {
        let first = &tile.objects[tile.focus[0]];
        let target = match self.kind {
            Kind::Oriented => return first[2],
            Kind::Dipole => &first[2..],
            _ => &tile.objects[tile.focus[1]],
        };
        (target[1] - first[1]).atan2(target[0] - first[0])
    }
}

fn draw_mark(canvas: &mut Canvas, Mark { at, angle, length }: Mark, colour: &str) {
    if length > 0.0 {
        canvas.arrow(at, angle, length, colour);
    }
    canvas.dot(at, 3.0, colour);
}

/// Behind an object if no other name stands there yet, and off the rays at right angles to its heading.
fn name_place(mark: Mark, taken: &mut Vec<Pixel>) -> Pixel {
    let around =
        [2.5, 1.5, 0.6, 3.4].map(|quarters| Canvas::towards(mark.at, mark.angle + quarters * FRAC_PI_2, NAME_GAP));
    let is_free = |at: &&Pixel| taken.iter().all(|other| (other[0] - at[0]).hypot(other[1] - at[1]) > NAME_GAP);
    let at = *around.iter().find(is_free).unwrap_or(&around[0]);
    taken.push(at);
    at
}
