//! Shapes and text on an SVG page.

use super::colours::INK;

/// An arrow's head takes this share of its length, up to the longest.
const HEAD_SHARE: f64 = 0.4;
const LONGEST_HEAD: f64 = 11.0;
/// The angle from an arrow's direction to each edge of its head, which points nearly backwards.
const BARB_ANGLE: f64 = 2.75;
/// How far a text's baseline is below its middle, as a share of its size.
const BASELINE_DROP: f64 = 0.35;

/// A place on the page: pixels right and down from its top left corner.
pub type Pixel = [f64; 2];

/// An SVG picture being drawn. Angles are radians, counter-clockwise as the reader sees them.
#[derive(Clone, Debug)]
pub struct Canvas {
    svg: String,
}

/// Maps a part of the plane onto a part of the page, with y up and angles kept.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The point of the plane that lands on `middle`.
    centre: [f64; 2],
    middle: Pixel,
    /// Pixels for each unit of the plane.
    scale: f64,
}

impl Frame {
    /// The largest view of all the points within a box on the page.
    pub fn fit(points: impl IntoIterator<Item = [f64; 2]>, corner: Pixel, size: [f64; 2]) -> Self {
        let mut low = [f64::INFINITY; 2];
        let mut high = [f64::NEG_INFINITY; 2];
        for [x, y] in points {
            low = [low[0].min(x), low[1].min(y)];
            high = [high[0].max(x), high[1].max(y)];
        }
        // It is infinite if all points are at one position.
        let scale = (size[0] / (high[0] - low[0])).min(size[1] / (high[1] - low[1]));
        Self {
            centre: [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0),
            middle: [0, 1].map(|axis| corner[axis] + size[axis] / 2.0),
            scale: if scale.is_finite() { scale } else { 1.0 },
        }
    }

    /// Where a point of the plane lands.
    pub fn pixel(&self, [x, y]: [f64; 2]) -> Pixel {
        [self.middle[0] + (x - self.centre[0]) * self.scale, self.middle[1] - (y - self.centre[1]) * self.scale]
    }
}

impl Canvas {
    /// A white page.
    pub fn new(width: f64, height: f64) -> Self {
        let svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
             font-family=\"Helvetica, Arial, sans-serif\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        );
        Self { svg }
    }

    /// The pixel at `distance` from `from` in a direction.
    pub fn towards([x, y]: Pixel, angle: f64, distance: f64) -> Pixel {
        [x + distance * angle.cos(), y - distance * angle.sin()]
    }

    /// A line through the pixels.
    pub fn line(&mut self, pixels: &[Pixel], colour: &str, width: f64) {
        self.stroke(pixels, colour, width, "");
    }

    /// A dashed line through the pixels.
    pub fn dashed(&mut self, pixels: &[Pixel], colour: &str, width: f64) {
        self.stroke(pixels, colour, width, " stroke-dasharray=\"4 5\"");
    }

    fn stroke(&mut self, pixels: &[Pixel], colour: &str, width: f64, more: &str) {
        let points = listed(pixels);
        let colour = escaped(colour);
        self.svg += &format!(
            "<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{more}/>\n"
        );
    }

    /// A filled polygon.
    pub fn polygon(&mut self, pixels: &[Pixel], colour: &str, opacity: f64) {
        let points = listed(pixels);
        let colour = escaped(colour);
        self.svg += &format!("<polygon points=\"{points}\" fill=\"{colour}\" fill-opacity=\"{opacity}\"/>\n");
    }

    /// A filled disc.
    pub fn dot(&mut self, [x, y]: Pixel, radius: f64, colour: &str) {
        self.svg += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{}\"/>\n", escaped(colour));
    }

    /// A pale slice of a disc, of at most a half turn.
    pub fn wedge(&mut self, centre: Pixel, [start, end]: [f64; 2], radius: f64, colour: &str) {
        let first = listed(&[Self::towards(centre, start, radius)]);
        let last = listed(&[Self::towards(centre, end, radius)]);
        let centre = listed(&[centre]);
        let colour = escaped(colour);
        self.svg += &format!(
            "<path d=\"M{centre} L{first} A{radius:.1},{radius:.1} 0 0 0 {last} Z\" fill=\"{colour}\" fill-opacity=\"0.25\"/>\n"
        );
    }

    /// An arrow from a pixel in a direction.
    pub fn arrow(&mut self, from: Pixel, angle: f64, length: f64, colour: &str) {
        let head = (length * HEAD_SHARE).min(LONGEST_HEAD);
        // The shaft ends inside the head, where its round cap is hidden.
        let shaft_end = Self::towards(from, angle, length - head * 0.8);
        self.line(&[from, shaft_end], colour, 2.0);
        let tip = Self::towards(from, angle, length);
        let left_barb = Self::towards(tip, angle + BARB_ANGLE, head);
        let right_barb = Self::towards(tip, angle - BARB_ANGLE, head);
        self.polygon(&[tip, left_barb, right_barb], colour, 1.0);
    }

    /// Text centred on a pixel.
    pub fn label(&mut self, at: Pixel, text: &str, size: f64, colour: &str) {
        self.write(at, text, size, colour, "middle");
    }

    /// Dark text that starts at a pixel.
    pub fn text(&mut self, at: Pixel, text: &str, size: f64) {
        self.write(at, text, size, INK, "start");
    }

    /// Dark text that ends at a pixel.
    pub fn text_before(&mut self, at: Pixel, text: &str, size: f64) {
        self.write(at, text, size, INK, "end");
    }

    fn write(&mut self, [x, y]: Pixel, text: &str, size: f64, colour: &str, anchor: &str) {
        let baseline = y + BASELINE_DROP * size;
        let text = escaped(text);
        let colour = escaped(colour);
        self.svg += &format!(
            "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{size}\" fill=\"{colour}\" text-anchor=\"{anchor}\">{text}</text>\n"
        );
    }

    /// The finished SVG.
    pub fn finish(self) -> String {
        self.svg + "</svg>\n"
    }
}

fn listed(pixels: &[Pixel]) -> String {
    pixels.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

/// Users' text as XML text. XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
