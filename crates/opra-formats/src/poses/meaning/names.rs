//! What a column's name says, taken by itself: its role, how surely, and its unit.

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
}

pub(super) const PLANE: [Role; 2] = [Role::X, Role::Y];
pub(super) const EARTH: [Role; 2] = [Role::Lon, Role::Lat];
pub(super) const VECTOR: [Role; 2] = [Role::Dx, Role::Dy];
pub(super) const VELOCITY: [Role; 2] = [Role::Vx, Role::Vy];
pub(super) const QUATERNION: [Role; 4] = [Role::Qx, Role::Qy, Role::Qz, Role::Qw];
pub(super) const START: [Role; 2] = [Role::X1, Role::Y1];
pub(super) const END: [Role; 2] = [Role::X2, Role::Y2];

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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AngleUnit {
    Degrees,
    Radians,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SpeedUnit {
    Knots,
    KilometresAnHour,
    /// Metres a second on the Earth, and the file's own units on the plane.
    Plain,
}

/// The names of a role. All are in lower case and without `_` and the like. Blanks separate those of a list.
struct Spellings {
    role: Role,
    own: &'static str,
    usual: &'static str,
    fallbacks: &'static str,
}

/// In the order of [`Role`].
const SPELLINGS: [Spellings; 21] = [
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
    Spellings { role: Role::X1, own: "x1", usual: "sx startx xstart", fallbacks: "" },
    Spellings { role: Role::Y1, own: "y1", usual: "sy starty ystart", fallbacks: "" },
    Spellings { role: Role::X2, own: "x2", usual: "ex endx xend", fallbacks: "" },
    Spellings { role: Role::Y2, own: "y2", usual: "ey endy yend", fallbacks: "" },
];
const YAWS: &str = "yaw theta psi phi yawangle";
const VAGUE_ANGLES: &str = "orientation angle direction";
const BEARINGS: &str = "bearing azimuth compass course cog courseoverground truetrack trackangle";
const UNITS: &str = "m mm cm km ft px pixel pixels metres meters deg degree degrees dd rad radian radians \
    s sec secs seconds ms millis us ns utc mps kn knots kmh";
const DECORATIONS: &str = "est estimate estimated pos position pose center centre centroid coord coordinate location loc \
    world global local map utm gt true gps gnss field header transform translation odom filtered smoothed decimal \
    wgs84 rs r";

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
            _ => subject == Subject::Poses,
        }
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
    /// The word that names a unit, or nothing.
    unit: String,
    /// The name's words without unit and decorations, run together.
    pub(super) core: String,
}

impl Name {
    pub(super) fn new(written: &str) -> Self {
        // Rows are tried as headers too, and most of their cells are numbers.
        if !written.contains(char::is_alphabetic) {
            return Self::default();
        }
        let (outside, bracketed) = written.split_once(['[', '(']).unwrap_or((written, ""));
        let mut words = split_words(outside);
        let suffix = if words.len() > 1 { words.pop_if(|last| is_among(last, UNITS)) } else { None };
        let unit = suffix.or_else(|| split_words(bracketed).into_iter().next()).unwrap_or_default();
        let core: String = words.iter().filter(|word| !is_among(word, DECORATIONS)).map(String::as_str).collect();
        let guess = by_own_name(written)
            .or_else(|| by_known_name(&words.concat(), Rank::Usual))
            .or_else(|| by_known_name(&core, Rank::Decorated))
            .or_else(|| by_last_word(words.last()?));
        Self { guess, unit, core }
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

    pub(super) fn angle_unit(&self) -> Option<AngleUnit> {
        if self.unit.starts_with("rad") {
            Some(AngleUnit::Radians)
        } else if self.unit.starts_with("deg") {
            Some(AngleUnit::Degrees)
        } else {
            None
        }
    }

    /// The power of ten that turns a time into seconds, if the name gives a part of a second.
    pub(super) fn time_power(&self) -> Option<i16> {
        match self.unit.as_str() {
            "ms" | "millis" => Some(-3),
            "us" | "µs" => Some(-6),
            "ns" => Some(-9),
            _ => None,
        }
    }

    pub(super) fn speed_unit(&self) -> SpeedUnit {
        match self.unit.as_str() {
            "kn" | "knots" => SpeedUnit::Knots,
            "" if matches!(self.core.as_str(), "sog" | "speedoverground") => SpeedUnit::Knots,
            "kmh" | "km" => SpeedUnit::KilometresAnHour,
            _ => SpeedUnit::Plain,
        }
    }
}

impl SpeedUnit {
    #[inline]
    pub(super) fn metres_a_second(self) -> f64 {
        match self {
            Self::Knots => 1852.0 / 3600.0,
            Self::KilometresAnHour => 1.0 / 3.6,
            Self::Plain => 1.0,
        }
    }
}

/// Whether the name may be that of x, y, a longitude or a latitude.
pub(crate) fn names_a_coordinate(written: &str) -> bool {
    Name::new(written).guess.is_some_and(|guess| PLANE.contains(&guess.role) || EARTH.contains(&guess.role))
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

fn by_last_word(word: &str) -> Option<Guess> {
    let role = match word {
        "id" => Role::Id,
        "time" | "timestamp" | "datetime" => Role::Time,
        "lon" | "lng" | "longitude" => Role::Lon,
        "lat" | "latitude" => Role::Lat,
        "heading" | "yaw" => Role::Heading,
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
