//! Shapes and text on an SVG page.

use super::INK;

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
    centre: [f64; 2],
    middle: Pixel,
    scale: f64,
}

impl Frame {
    /// The largest view of all the points within a box on the page.
    pub fn fit(points: impl IntoIterator<Item = [f64; 2]>, corner: Pixel, size: [f64; 2]) -> Self {
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for point in points {
            (low, high) =
                ([0, 1].map(|axis| low[axis].min(point[axis])), [0, 1].map(|axis| high[axis].max(point[axis])));
        }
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
        let (points, colour) = (listed(pixels), escaped(colour));
        self.svg += &format!(
            "<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{more}/>\n"
        );
    }

    /// A filled polygon.
    pub fn polygon(&mut self, pixels: &[Pixel], colour: &str, opacity: f64) {
        self.svg += &format!(
            "<polygon points=\"{}\" fill=\"{}\" fill-opacity=\"{opacity}\"/>\n",
            listed(pixels),
            escaped(colour)
        );
    }

    /// A filled disc.
    pub fn dot(&mut self, [x, y]: Pixel, radius: f64, colour: &str) {
        self.svg += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{}\"/>\n", escaped(colour));
    }

    /// A pale slice of a disc, of at most a half turn.
    pub fn wedge(&mut self, centre: Pixel, [start, end]: [f64; 2], radius: f64, colour: &str) {
        let [centre, first, last] = [centre, Self::towards(centre, start, radius), Self::towards(centre, end, radius)]
            .map(|pixel| listed(&[pixel]));
        let colour = escaped(colour);
        self.svg += &format!(
            "<path d=\"M{centre} L{first} A{radius:.1},{radius:.1} 0 0 0 {last} Z\" fill=\"{colour}\" fill-opacity=\"0.25\"/>\n"
        );
    }

    /// An arrow from a pixel in a direction.
    pub fn arrow(&mut self, from: Pixel, angle: f64, length: f64, colour: &str) {
        let (tip, head) = (Self::towards(from, angle, length), (length * 0.4).min(11.0));
        self.line(&[from, Self::towards(from, angle, length - head * 0.8)], colour, 2.0);
        self.polygon(
            &[tip, Self::towards(tip, angle + 2.75, head), Self::towards(tip, angle - 2.75, head)],
            colour,
            1.0,
        );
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
        let (baseline, text, colour) = (y + 0.35 * size, escaped(text), escaped(colour));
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
