//! The name and the colour of what one object sees of the other, and the key to those colours.

use crate::svg::{Canvas, INK, Pixel};
use opra_relation::Granularity;
use opra_track::Label;
use std::f64::consts::{FRAC_PI_2, TAU};

/// For what is not known, and for borders.
pub(super) const PALE: &str = "#e4e4e4";
const GREY: &str = "#999999";
/// Red, green and blue of ahead, left, behind and right. The sectors between them get blends.
const QUARTERS: [[f64; 3]; 4] =
    [[250.0, 130.0, 90.0], [240.0, 228.0, 90.0], [90.0, 190.0, 235.0], [200.0, 140.0, 225.0]];

const KEY_RADIUS: f64 = 50.0;
/// The key has a slice for each open sector, or else this many.
const MOST_SLICES: u32 = 32;
const MOST_NUMBERED_SLICES: u32 = 12;
const SEGMENTS_OF_AN_ARC: u32 = 12;
const KEY_TEXT: [&str; 4] = [
    "A bar shows the sector in which an object",
    "sees the other; grey if it is not known.",
    "The upper bar is the blue, first object's.",
    "Dots mark where the two were nearest.",
];

/// Where one object of a pair sees the other.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Seen {
    InSector(u32),
    AtSamePosition,
    /// The label leaves a choice.
    Unsure,
}

impl Seen {
    /// Side 0 is that of `from`.
    pub(super) fn of(label: &Label, side: usize) -> Self {
        match label.sure_sectors()[side] {
            Some(sector) => Self::InSector(sector.get() as u32),
            None if label.is_same() => Self::AtSamePosition,
            None => Self::Unsure,
        }
    }

    pub(super) fn name(self) -> String {
        match self {
            Self::InSector(sector) => sector.to_string(),
            Self::AtSamePosition => "s".to_owned(),
            Self::Unsure => "?".to_owned(),
        }
    }

    pub(super) fn colour(self, m: Granularity) -> String {
        match self {
            Self::InSector(sector) => colour_of(m, sector),
            Self::AtSamePosition => GREY.to_owned(),
            Self::Unsure => PALE.to_owned(),
        }
    }
}

/// A quarter turn has m sectors.
fn colour_of(m: Granularity, sector: u32) -> String {
    let quarter = (sector / m.get()) as usize;
    let part = f64::from(sector % m.get()) / f64::from(m.get());
    let before = QUARTERS[quarter % 4];
    let after = QUARTERS[(quarter + 1) % 4];
    let blend = |channel: usize| (before[channel] + part * (after[channel] - before[channel])) as u8;
    format!("#{:02x}{:02x}{:02x}", blend(0), blend(1), blend(2))
}

/// A disc of sectors around a heading that points up, and how to read the rows.
pub(super) fn draw_key(canvas: &mut Canvas, m: Granularity, centre: Pixel) {
    let open_sectors = 2 * m.get();
    let slices = open_sectors.min(MOST_SLICES);
    for slice in 0..slices {
        // The point at a part of the slice's angle.
        let at = |part: f64, radius: f64| {
            Canvas::towards(centre, FRAC_PI_2 + TAU * (f64::from(slice) + part) / f64::from(slices), radius)
        };
        let mut outline: Vec<Pixel> = (0..=SEGMENTS_OF_AN_ARC)
            .map(|step| at(f64::from(step) / f64::from(SEGMENTS_OF_AN_ARC), KEY_RADIUS))
            .collect();
        outline.push(centre);
        let sector = 2 * (slice * open_sectors / slices) + 1;
        canvas.polygon(&outline, &colour_of(m, sector), 1.0);
        if slices <= MOST_NUMBERED_SLICES {
            canvas.label(at(0.5, 0.74 * KEY_RADIUS), &sector.to_string(), 11.0, INK);
        }
    }
    canvas.arrow(centre, FRAC_PI_2, KEY_RADIUS + 12.0, INK);
    for (place, line) in KEY_TEXT.iter().enumerate() {
        canvas.text([centre[0] + KEY_RADIUS + 25.0, centre[1] - 27.0 + 18.0 * place as f64], line, 12.0);
    }
}
