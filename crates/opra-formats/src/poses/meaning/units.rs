//! Units, as names and cells state them, and exact conversions between them.

use crate::text::decimal::short_decimal;
use opra_geom::{BigRational, Number};

/// What a unit measures. Within one quantity, all convert exactly.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Length,
    /// A length that converts to no other: a pixel, or `nm`, which may be a nanometre or a nautical mile.
    OwnLength,
    Degrees,
    Radians,
    Time,
    /// A time of day without its colons.
    Clock,
    Speed,
}

/// A unit: so many metres, degrees, radians, seconds, or metres a second.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Measure {
    /// In lower case, with blanks between them. Messages use the first.
    spellings: &'static str,
    pub(crate) quantity: Quantity,
    numerator: i64,
    denominator: i64,
}

const fn measure(spellings: &'static str, quantity: Quantity, numerator: i64, denominator: i64) -> Measure {
    Measure { spellings, quantity, numerator, denominator }
}

pub(crate) const METRE: Measure = measure("m metre metres meter meters", Quantity::Length, 1, 1);
pub(super) const DEGREE: Measure = measure("degrees deg degs degree ° º dd", Quantity::Degrees, 1, 1);
pub(super) const RADIAN: Measure = measure("radians rad rads radian", Quantity::Radians, 1, 1);
pub(super) const SECOND: Measure = measure("s sec secs second seconds", Quantity::Time, 1, 1);
pub(super) const METRE_A_SECOND: Measure = measure("m/s mps ms-1 m/sec", Quantity::Speed, 1, 1);
pub(super) const KNOT: Measure = measure("knots kn kt kts knot", Quantity::Speed, 1852, 3600);

const MEASURES: [Measure; 37] = [
    METRE,
    measure("km kilometre kilometres kilometer kilometers", Quantity::Length, 1000, 1),
    measure("dm", Quantity::Length, 1, 10),
    measure("cm centimetre centimetres centimeter centimeters", Quantity::Length, 1, 100),
    measure("mm millimetre millimetres millimeter millimeters", Quantity::Length, 1, 1000),
    measure("µm μm um micron microns", Quantity::Length, 1, 1_000_000),
    measure("in inch inches", Quantity::Length, 254, 10_000),
    measure("ft foot feet", Quantity::Length, 3048, 10_000),
    measure("yd yds yard yards", Quantity::Length, 9144, 10_000),
    measure("mi mile miles", Quantity::Length, 1_609_344, 1000),
    measure("nmi", Quantity::Length, 1852, 1),
    measure("nm", Quantity::OwnLength, 1, 1),
    measure("px pix pixel pixels", Quantity::OwnLength, 1, 1),
    DEGREE,
    measure("cdeg centidegrees", Quantity::Degrees, 1, 100),
    measure("mdeg millidegrees", Quantity::Degrees, 1, 1000),
    measure("e6 dege6 microdegrees", Quantity::Degrees, 1, 1_000_000),
    measure("e7 dege7", Quantity::Degrees, 1, 10_000_000),
    measure("semicircles", Quantity::Degrees, 180, 1 << 31),
    measure("gon gons gradians", Quantity::Degrees, 9, 10),
    measure("turns rev", Quantity::Degrees, 360, 1),
    RADIAN,
    measure("mrad milliradians", Quantity::Radians, 1, 1000),
    SECOND,
    measure("ms msec msecs millis millisec millisecond milliseconds", Quantity::Time, 1, 1000),
    measure("us µs μs usec usecs micros microsec microsecond microseconds", Quantity::Time, 1, 1_000_000),
    measure("ns nsec nsecs nanos nanosec nanosecs nanosecond nanoseconds", Quantity::Time, 1, 1_000_000_000),
    measure("min mins minute minutes", Quantity::Time, 60, 1),
    measure("h hr hrs hour hours", Quantity::Time, 3600, 1),
    measure("d day days", Quantity::Time, 86_400, 1),
    measure("hhmmss", Quantity::Clock, 1, 1),
    METRE_A_SECOND,
    KNOT,
    measure("km/h kmh kph kmph kmh-1 km/hr", Quantity::Speed, 1000, 3600),
    measure("mph mi/h", Quantity::Speed, 1_609_344, 3_600_000),
    measure("ft/s ftps", Quantity::Speed, 3048, 10_000),
    measure("cm/s cms-1", Quantity::Speed, 1, 100),
];
/// Units that have several sizes. `grad` is a gon in English and a degree in German, so it is left to the data.
const AMBIGUOUS: [&str; 2] = ["mil", "mils"];

impl Measure {
    /// `word` is in lower case.
    pub(crate) fn called(word: &str) -> Option<Self> {
        let listed = |word: &str| MEASURES.into_iter().find(|known| known.spellings.split(' ').any(|own| own == word));
        listed(word).or_else(|| {
            let length = listed(word.strip_suffix("/s")?).filter(|length| length.quantity == Quantity::Length)?;
            Some(Self { quantity: Quantity::Speed, ..length })
        })
    }

    pub(crate) fn name(self) -> &'static str {
        self.spellings.split(' ').next().unwrap_or_default()
    }

    pub(crate) fn size(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    /// For a part of a second: the decimal places that it takes.
    pub(super) fn decimals_of_second(self) -> Option<usize> {
        (self.quantity == Quantity::Time && self.denominator > 1).then(|| self.denominator.ilog10() as usize)
    }

    /// How many of `other` make one of this. It is a short decimal wherever it can be.
    pub(super) fn in_terms_of(self, other: Self) -> Number {
        const MOST_DECIMALS: u32 = 12;
        let numerator = i128::from(self.numerator) * i128::from(other.denominator);
        let denominator = i128::from(self.denominator) * i128::from(other.numerator);
        for decimals in 0..=MOST_DECIMALS {
            let scaled = numerator * 10_i128.pow(decimals);
            if scaled % denominator == 0
                && let Ok(digits) = i64::try_from(scaled / denominator)
            {
                return Number::Decimal { digits, power: -(decimals as i16) };
            }
        }
        BigRational::new(numerator.into(), denominator.into()).into()
    }
}

/// What a name says about its column's unit.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Stated {
    #[default]
    Nothing,
    Known(Measure),
    /// It is a unit, as `0.1 deg` or `rad/s` is, but none that can be obeyed.
    Unknown(String),
}

impl Stated {
    /// Reads what stands in brackets after a name, or in a row of units.
    pub(super) fn of(text: &str) -> Self {
        if text.is_empty() {
            return Self::Nothing;
        }
        let text = text.trim_matches(['[', ']', '(', ')', ' ']).to_lowercase();
        let text = text.split(" since").next().unwrap_or_default();
        if let Some(measure) = Measure::called(&text.replace([' ', '^', '·'], "")) {
            return Self::Known(measure);
        }
        let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric() && c != '°').collect();
        let measure = words.iter().filter(|word| **word != "in").find_map(|word| Measure::called(word));
        // `deg, 0-360` gives a range, and `0.1 deg` another unit.
        let is_factor = |word: &&str| word.starts_with(|c: char| c.is_ascii_digit());
        let has_factor = words.iter().any(is_factor) && !words.contains(&"360") && !words.contains(&"180");
        match measure {
            Some(measure) if !has_factor && !text.contains(['/', '*']) => Self::Known(measure),
            None if !AMBIGUOUS.contains(&text) => Self::Nothing,
            _ => Self::Unknown(text.to_owned()),
        }
    }

    pub(super) fn known(&self) -> Option<Measure> {
        if let Self::Known(measure) = self { Some(*measure) } else { None }
    }
}

/// Whether a cell is a unit by itself, as in a row of units.
pub(super) fn is_unit(cell: &str) -> bool {
    let is_bracketed = cell.starts_with(['[', '(']) && !cell.contains(|c: char| c.is_ascii_digit());
    is_bracketed || (cell.starts_with(|c: char| c.is_alphabetic() || c == '°') && Stated::of(cell) != Stated::Nothing)
}

/// The number and the unit of a cell such as `1.5 km` or `30°`.
pub(super) fn split_off_unit(cell: &str) -> Option<(&str, Measure)> {
    let unit = cell.trim_start_matches(|c: char| !c.is_alphabetic() && c != '°');
    let number = cell[..cell.len() - unit.len()].trim_end();
    // In `1e7` the `e7` is an exponent.
    if number.is_empty() || unit.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    Some((number, Measure::called(&unit.to_lowercase())?))
}

/// How the numbers of one column get into the unit that is wanted.
#[derive(Clone, Default)]
pub(super) struct Scale {
    /// `None` if the column's numbers have no known unit.
    wanted: Option<Measure>,
    /// `None` if they are in that unit already.
    pub(super) conversion: Option<Conversion>,
}

#[derive(Clone)]
pub(super) enum Conversion {
    Times(Number),
    /// Between radians and degrees, whose ratio no number holds exactly.
    Roughly(f64),
}

impl Scale {
    /// `None` if one does not convert to the other.
    pub(super) fn new(stated: Measure, wanted: Measure) -> Option<Self> {
        let conversion = match (stated.quantity, wanted.quantity) {
            _ if stated == wanted => None,
            (Quantity::OwnLength, _) => return None,
            (Quantity::Radians, Quantity::Degrees) => Some(Conversion::Roughly(stated.size().to_degrees())),
            (Quantity::Degrees, Quantity::Radians) => Some(Conversion::Roughly(stated.size().to_radians())),
            (from, to) if from == to => Some(Conversion::Times(stated.in_terms_of(wanted))),
            _ => return None,
        };
        Some(Self { wanted: Some(wanted), conversion })
    }

    /// The scale of a cell in this column that has a unit of its own.
    pub(super) fn of_cell(&self, stated: Measure) -> Result<Self, String> {
        let name = stated.name();
        let Some(wanted) = self.wanted else {
            return Err(format!("it is in {name}, but the first rows have no such unit"));
        };
        Self::new(stated, wanted).ok_or_else(|| format!("it is in {name}, which does not convert to {}", wanted.name()))
    }

    /// `None` if the result is past the range of floats.
    pub(super) fn apply(&self, number: Number) -> Option<Number> {
        match &self.conversion {
            None => Some(number),
            Some(Conversion::Times(factor)) => Some(&number * factor),
            Some(Conversion::Roughly(factor)) => shortest_decimal(number.to_f64() * factor),
        }
    }

    pub(super) fn factor(&self) -> f64 {
        match &self.conversion {
            None => 1.0,
            Some(Conversion::Times(factor)) => factor.to_f64(),
            Some(Conversion::Roughly(factor)) => *factor,
        }
    }
}

/// The shortest decimal that gives the float, if that is finite. It is far cheaper to keep than a fraction.
pub(super) fn shortest_decimal(value: f64) -> Option<Number> {
    short_decimal(&format!("{value:e}"))
}
