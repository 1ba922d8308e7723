//! What a column's name says, taken by itself: its role, how surely, and its unit.

use super::units::{DEGREE, Measure, Quantity, Stated};
use crate::poses::options::Subject;

/// No real name is longer, and any cell of the first lines is tried as one.
const LONGEST_NAME: usize = 200;

/// What a column can be for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Id,
    Time,
    Date,
    X,
    Y,
    Lon,
    Lat,
    Heading,
    Dx,
    Dy,
    Vx,
    Vy,
    Qx,
    Qy,
    Qz,
    Qw,
    Speed,
    X1,
    Y1,
    X2,
    Y2,
    Z,
    Vz,
    Width,
    Height,
}

pub(super) const PLANE: [Role; 2] = [Role::X, Role::Y];
pub(super) const EARTH: [Role; 2] = [Role::Lon, Role::Lat];
pub(super) const VECTOR: [Role; 2] = [Role::Dx, Role::Dy];
pub(super) const VELOCITY: [Role; 2] = [Role::Vx, Role::Vy];
pub(super) const QUATERNION: [Role; 4] = [Role::Qx, Role::Qy, Role::Qz, Role::Qw];
pub(super) const START: [Role; 2] = [Role::X1, Role::Y1];
pub(super) const END: [Role; 2] = [Role::X2, Role::Y2];
pub(crate) const SIZE: [Role; 2] = [Role::Width, Role::Height];

/// How surely a name has a role. The least wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// The user said so.
    Given,
    /// It is the role's own name.
    Literal,
    /// It is a name that logs often have, such as `track_id` or `x_m`.
    Usual,
    /// A usual name with more words, as in `x_est`.
    Decorated,
    /// It will do if there is nothing better, as a frame's number does for a time.
    Fallback,
    /// Only its last word fits.
    Loose,
}

/// What kind of angle a heading's column holds, by its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AngleKind {
    /// Degrees: from the x axis on the plane, and from north on the Earth.
    Heading,
    /// Radians from the x axis, as a rule.
    Yaw,
    /// Degrees from north.
    Bearing,
}

/// The names of a role. All are in lower case and without `_` and the like. Blanks separate those of a list.
struct Spellings {
    role: Role,
    own: &'static str,
    usual: &'static str,
    fallbacks: &'static str,
}

/// In the order of [`Role`].
const SPELLINGS: [Spellings; 25] = [
    Spellings {
        role: Role::Id,
        own: "id",
        usual: "trackid track objectid object objid agentid agent vehicleid vehid vehicle pedid pedestrianid personid \
            robotid robot targetid entityid playerid deviceid animalid trajectoryid trajid mmsi icao icao24 particle \
            individuallocalidentifier",
        fallbacks: "name label vessel ship boat player callsign trajectory tid uid",
    },
    Spellings {
        role: Role::Time,
        own: "time",
        usual: "t timestamp stamp datetime basedatetime ts epoch unixtime utc seconds secs",
        fallbacks: "frame frameid framenumber framenum frameno frameindex frameidx step timestep tick",
    },
    Spellings { role: Role::Date, own: "date", usual: "", fallbacks: "" },
    Spellings { role: Role::X, own: "x", usual: "tx px cx posx xpos easting east", fallbacks: "" },
    Spellings { role: Role::Y, own: "y", usual: "ty py cy posy ypos northing north", fallbacks: "" },
    Spellings { role: Role::Lon, own: "lon", usual: "longitude long lng longitud", fallbacks: "" },
    Spellings { role: Role::Lat, own: "lat", usual: "latitude latitud", fallbacks: "" },
    Spellings {
        role: Role::Heading,
        own: "heading",
        usual: "hdg headingangle",
        fallbacks: "course cog courseoverground truetrack trackangle",
    },
    Spellings { role: Role::Dx, own: "dx", usual: "dirx directionx headingx hx", fallbacks: "" },
    Spellings { role: Role::Dy, own: "dy", usual: "diry directiony headingy hy", fallbacks: "" },
    Spellings { role: Role::Vx, own: "vx", usual: "velx velocityx xvel xvelocity speedx ve veast", fallbacks: "" },
    Spellings { role: Role::Vy, own: "vy", usual: "vely velocityy yvel yvelocity speedy vn vnorth", fallbacks: "" },
    Spellings { role: Role::Qx, own: "qx", usual: "quatx quaternionx orientationx rotationx", fallbacks: "" },
    Spellings { role: Role::Qy, own: "qy", usual: "quaty quaterniony orientationy rotationy", fallbacks: "" },
    Spellings { role: Role::Qz, own: "qz", usual: "quatz quaternionz orientationz rotationz", fallbacks: "" },
    Spellings { role: Role::Qw, own: "qw", usual: "quatw quaternionw orientationw rotationw", fallbacks: "" },
    Spellings { role: Role::Speed, own: "speed", usual: "sog speedoverground", fallbacks: "" },
    Spellings {
        role: Role::X1,
        own: "x1",
        usual: "sx startx xstart",
        fallbacks: "xmin minx left bbleft bboxleft boxleft bboxx xtl",
    },
    Spellings {
        role: Role::Y1,
        own: "y1",
        usual: "sy starty ystart",
        fallbacks: "ymin miny top bbtop bboxtop boxtop bboxy ytl",
    },
    Spellings {
        role: Role::X2,
        own: "x2",
        usual: "ex endx xend",
        fallbacks: "xmax maxx right bbright bboxright boxright xbr",
    },
    Spellings {
        role: Role::Y2,
        own: "y2",
        usual: "ey endy yend",
        fallbacks: "ymax maxy bottom bbbottom bboxbottom boxbottom ybr",
    },
    Spellings { role: Role::Z, own: "z", usual: "tz pz cz posz zpos down", fallbacks: "" },
    Spellings { role: Role::Vz, own: "vz", usual: "velz velocityz zvel zvelocity vd", fallbacks: "" },
    Spellings { role: Role::Width, own: "width", usual: "w bbwidth bboxwidth boxwidth bboxw", fallbacks: "" },
    Spellings { role: Role::Height, own: "height", usual: "h bbheight bboxheight boxheight bboxh", fallbacks: "" },
];
const YAWS: &str = "yaw theta psi phi yawangle";
pub(super) const VAGUE_ANGLES: &str = "orientation angle direction";
const BEARINGS: &str = "bearing azimuth compass course cog courseoverground truetrack trackangle";
/// These end a name as its unit whatever its role. Any other unit has to suit the role, as `min` does not in `x_min`.
const UNITS: &str = "m mm cm km ft px pixel pixels metres meters deg degree degrees dd rad radian radians \
    s sec secs seconds ms millis us ns utc mps kn knots kmh";
const DECORATIONS: &str = "est estimate estimated pos position pose center centre centroid coord coordinate location loc \
    world global local map utm gt true gps gnss field header transform translation odom filtered smoothed decimal \
    wgs84 rs r ned enu";

fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

impl Role {
    pub(super) const COUNT: usize = SPELLINGS.len();

    pub(super) fn all() -> impl Iterator<Item = Self> {
        SPELLINGS.iter().map(|spellings| spellings.role)
    }

    pub(super) fn name(self) -> &'static str {
        SPELLINGS[self as usize].own
    }

    /// Whether a column with this role matters. Longitude and latitude always do, if only to be refused.
    pub(super) fn matters_for(self, subject: Subject) -> bool {
        match self {
            Self::Id | Self::Time | Self::Date | Self::Lon | Self::Lat => true,
            Self::X | Self::Y => subject != Subject::Dipoles,
            Self::X1 | Self::Y1 | Self::X2 | Self::Y2 => subject == Subject::Dipoles,
            Self::Z | Self::Width | Self::Height => subject != Subject::Dipoles,
            _ => subject == Subject::Poses,
        }
    }

    pub(super) fn is_measured_in(self, measure: Measure) -> bool {
        let is_angle = matches!(measure.quantity, Quantity::Degrees | Quantity::Radians);
        match self {
            Self::Id | Self::Date | Self::Qx | Self::Qy | Self::Qz | Self::Qw => false,
            Self::Time => matches!(measure.quantity, Quantity::Time | Quantity::Clock),
            Self::Lon | Self::Lat | Self::Heading => is_angle,
            Self::Vx | Self::Vy | Self::Vz | Self::Speed => measure.quantity == Quantity::Speed,
            _ => matches!(measure.quantity, Quantity::Length | Quantity::OwnLength),
        }
    }

    /// How a user may call it to state a unit.
    pub(super) fn with_example_unit(self) -> String {
        let suits = |unit: &&str| Measure::called(unit).is_some_and(|measure| self.is_measured_in(measure));
        let unit = ["m", "deg", "s", "mps"].into_iter().find(suits).unwrap_or_default();
        format!("{}_{unit}", self.name())
    }

    /// A plain `speed` may be in any unit, so only the user can give it its role.
    fn is_told_by_own_name(self) -> bool {
        self != Self::Speed
    }
}

/// The role that a name suggests.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub(super) role: Role,
    pub(super) rank: Rank,
}

/// A column's name, taken apart.
#[derive(Default)]
pub(super) struct Name {
    pub(super) guess: Option<Guess>,
    pub(super) unit: Stated,
    /// The name's words without its unit.
    pub(super) stem: Vec<String>,
    /// The same without decorations, run together.
    pub(super) core: String,
}

impl Name {
    pub(super) fn new(written: &str) -> Self {
        // Rows are tried as headers too, and most of their cells are numbers.
        if !written.contains(char::is_alphabetic) {
            return Self::default();
        }
        let (outside, bracketed) = written.split_once(['[', '(']).unwrap_or((written, ""));
        let mut name = Self::of_words_with_unit(split_words(outside));
        if name.unit == Stated::Nothing {
            name.unit = if outside.contains('°') { Stated::Known(DEGREE) } else { Stated::of(bracketed) };
        }
        name.guess = by_own_name(written).or(name.guess);
        // `yaw [rad/s]` is how fast the heading turns.
        let is_rate = matches!(&name.unit, Stated::Unknown(unit) if unit.contains("/s") || unit.ends_with("-1"));
        name.guess = name.guess.filter(|guess| !(is_rate && guess.role == Role::Heading));
        name
    }

    /// The last word may be a unit, or the last two, as in `speed_km_h`.
    fn of_words_with_unit(words: Vec<String>) -> Self {
        for unit_words in [2, 1] {
            if words.len() <= unit_words {
                continue;
            }
            let (stem, ending) = words.split_at(words.len() - unit_words);
            let ending = ending.join("/");
            let measure = Measure::called(&ending);
            let is_usual = is_among(&ending, UNITS);
            if measure.is_none() && !is_usual {
                continue;
            }
            let name = Self { unit: measure.map_or(Stated::Nothing, Stated::Known), ..Self::of_words(stem.to_vec()) };
            let suits = match name.guess {
                Some(guess) => measure.is_some_and(|measure| guess.role.is_measured_in(measure)),
                None => by_known_name(&words.concat(), Rank::Usual).is_none(),
            };
            if is_usual || suits {
                return name;
            }
        }
        Self::of_words(words)
    }

    fn of_words(stem: Vec<String>) -> Self {
        let core: String = stem.iter().filter(|word| !is_among(word, DECORATIONS)).map(String::as_str).collect();
        let guess = by_known_name(&stem.concat(), Rank::Usual)
            .or_else(|| by_known_name(&core, Rank::Decorated))
            .or_else(|| by_last_words(&stem));
        Self { guess, unit: Stated::Nothing, stem, core }
    }

    pub(super) fn role(&self) -> Option<Role> {
        Some(self.guess?.role)
    }

    /// Whether it is one of these names, which blanks separate.
    pub(super) fn is_one_of(&self, names: &str) -> bool {
        is_among(&self.core, names)
    }

    /// Whether it names a coordinate of a point of the body, as `nose.x` or `x_nose` does.
    pub(super) fn is_of_point(&self, point: &str, axis: &str) -> bool {
        let point = split_words(point).concat();
        let stem = self.stem.concat();
        stem == format!("{point}{axis}") || stem == format!("{axis}{point}")
    }

    /// Whether its words end so, as `mouse.nose.x` does.
    pub(super) fn ends_with_point(&self, point: &str, axis: &str) -> bool {
        self.stem.ends_with(&split_words(&format!("{point} {axis}")))
    }

    /// The kind of angle, if the name is one of a yaw or a bearing.
    pub(super) fn angle_kind(&self) -> Option<AngleKind> {
        if is_among(&self.core, BEARINGS) {
            Some(AngleKind::Bearing)
        } else if is_among(&self.core, YAWS) || is_among(&self.core, VAGUE_ANGLES) {
            Some(AngleKind::Yaw)
        } else {
            None
        }
    }
}

/// Whether the name may be that of x, y, a longitude or a latitude.
pub(crate) fn names_a_coordinate(written: &str) -> bool {
    Name::new(written).role().is_some_and(|role| PLANE.contains(&role) || EARTH.contains(&role))
}

pub(crate) fn names_a_time(written: &str) -> bool {
    matches!(Name::new(written).role(), Some(Role::Time | Role::Date))
}

pub(crate) fn names_an_id(written: &str) -> bool {
    Name::new(written).role() == Some(Role::Id)
}

fn by_own_name(written: &str) -> Option<Guess> {
    let role = if written.eq_ignore_ascii_case("bearing") {
        Role::Heading
    } else {
        Role::all().find(|role| role.is_told_by_own_name() && written.eq_ignore_ascii_case(role.name()))?
    };
    Some(Guess { role, rank: Rank::Literal })
}

/// `rank` is what a usual name gets.
fn by_known_name(name: &str, rank: Rank) -> Option<Guess> {
    for &Spellings { role, own, usual, .. } in &SPELLINGS {
        if (name == own && role.is_told_by_own_name()) || is_among(name, usual) {
            return Some(Guess { role, rank });
        }
    }
    for &Spellings { role, fallbacks, .. } in &SPELLINGS {
        if is_among(name, fallbacks) {
            return Some(Guess { role, rank: Rank::Fallback });
        }
    }
    if is_among(name, YAWS) || is_among(name, BEARINGS) {
        Some(Guess { role: Role::Heading, rank })
    } else if is_among(name, VAGUE_ANGLES) {
        Some(Guess { role: Role::Heading, rank: Rank::Loose })
    } else {
        None
    }
}

/// Tools that flatten messages put a whole path before a name, as in `/robot/odom/pose/position/x`.
fn by_last_words(words: &[String]) -> Option<Guess> {
    let (last, before) = words.split_last()?;
    let role = match (before.last().map_or("", String::as_str), last.as_str()) {
        (_, "id") => Role::Id,
        (_, "time" | "timestamp" | "datetime") | ("header", "stamp") => Role::Time,
        (_, "lon" | "lng" | "longitude") => Role::Lon,
        (_, "lat" | "latitude") => Role::Lat,
        (_, "heading" | "yaw") => Role::Heading,
        ("position" | "translation", "x") => Role::X,
        ("position" | "translation", "y") => Role::Y,
        ("position" | "translation", "z") => Role::Z,
        ("orientation" | "rotation", "x") => Role::Qx,
        ("orientation" | "rotation", "y") => Role::Qy,
        ("orientation" | "rotation", "z") => Role::Qz,
        ("orientation" | "rotation", "w") => Role::Qw,
        _ => return None,
    };
    Some(Guess { role, rank: Rank::Loose })
}

/// The words of `x_est`, `xCenter` or `pose.position.x`, in lower case.
fn split_words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut before = ' ';
    for letter in name.chars().take(LONGEST_NAME) {
        if letter.is_alphanumeric() {
            let starts_word = !before.is_alphanumeric() || (before.is_lowercase() && letter.is_uppercase());
            match words.last_mut() {
                Some(word) if !starts_word => word.extend(letter.to_lowercase()),
                _ => words.push(letter.to_lowercase().collect()),
            }
        }
        before = letter;
    }
    words
}
