//! What a column's name says: its role, how surely, and its unit.

/// What a column can be for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
}

/// What kind of angle a heading's column holds, by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Angle {
    /// Degrees: from the x axis on the plane, and from north on the Earth.
    Heading,
    /// Radians from the x axis, as a rule.
    Yaw,
    /// Degrees from north.
    Bearing,
}

/// How surely a name has a role. The least wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// The user said so.
    Given,
    /// It is the role's own name.
    Literal,
    Usual,
    /// A usual name with more words, as in `x_est`.
    Decorated,
    /// It will do if there is nothing better, as a frame's number does for a time.
    Fallback,
    /// Only its last word fits.
    Loose,
}

/// Each role, its own name, its usual names, and its fallbacks; all without `_` and the like.
const ROLES: [(Role, &str, &str, &str); 17] = [
    (
        Role::Id,
        "id",
        "trackid track objectid object objid agentid agent vehicleid vehid vehicle pedid pedestrianid personid \
        robotid robot targetid entityid playerid deviceid animalid trajectoryid trajid mmsi icao icao24 particle \
        individuallocalidentifier",
        "name label vessel ship boat player callsign trajectory tid uid",
    ),
    (
        Role::Time,
        "time",
        "t timestamp stamp datetime basedatetime ts epoch unixtime utc seconds secs",
        "frame frameid framenumber framenum frameno frameindex frameidx step timestep tick",
    ),
    (Role::Date, "date", "", ""),
    (Role::X, "x", "tx px cx posx xpos easting east", ""),
    (Role::Y, "y", "ty py cy posy ypos northing north", ""),
    (Role::Lon, "lon", "longitude long lng longitud", ""),
    (Role::Lat, "lat", "latitude latitud", ""),
    (Role::Heading, "heading", "hdg headingangle", "course cog courseoverground truetrack trackangle"),
    (Role::Dx, "dx", "dirx directionx headingx hx", ""),
    (Role::Dy, "dy", "diry directiony headingy hy", ""),
    (Role::Vx, "vx", "velx velocityx xvel xvelocity speedx ve veast", ""),
    (Role::Vy, "vy", "vely velocityy yvel yvelocity speedy vn vnorth", ""),
    (Role::Qx, "qx", "quatx quaternionx orientationx rotationx", ""),
    (Role::Qy, "qy", "quaty quaterniony orientationy rotationy", ""),
    (Role::Qz, "qz", "quatz quaternionz orientationz rotationz", ""),
    (Role::Qw, "qw", "quatw quaternionw orientationw rotationw", ""),
    (Role::Speed, "speed", "sog speedoverground", ""),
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
    pub(crate) const COUNT: usize = ROLES.len();

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        ROLES.iter().map(|(role, ..)| *role)
    }

    pub(crate) fn name(self) -> &'static str {
        ROLES[self as usize].1
    }
}

/// A column's name, taken apart.
pub(crate) struct Name {
    pub(crate) role: Option<(Role, Rank)>,
    pub(crate) angle: Option<Angle>,
    /// The word that names a unit, or nothing.
    pub(crate) unit: String,
    /// The name without unit and decorations.
    pub(crate) core: String,
}

impl Name {
    pub(crate) fn new(written: &str) -> Self {
        // Rows are tried as headers too, and most of their cells are numbers.
        if !written.contains(char::is_alphabetic) {
            return Self { role: None, angle: None, unit: String::new(), core: String::new() };
        }
        let (outside, bracketed) = written.split_once(['[', '(']).unwrap_or((written, ""));
        let mut parts = words(outside);
        let suffix = if parts.len() > 1 { parts.pop_if(|last| is_among(last, UNITS)) } else { None };
        let unit = suffix.or_else(|| words(bracketed).into_iter().next()).unwrap_or_default();
        let whole = parts.concat();
        let core: String = parts.iter().filter(|word| !is_among(word, DECORATIONS)).map(String::as_str).collect();

        let literal = ROLES.iter().find(|(role, own, ..)| *role != Role::Speed && written.eq_ignore_ascii_case(own));
        let role = match literal {
            Some((role, ..)) => Some((*role, Rank::Literal)),
            None if written.eq_ignore_ascii_case("bearing") => Some((Role::Heading, Rank::Literal)),
            None => by_name(&whole, Rank::Usual)
                .or_else(|| by_name(&core, Rank::Decorated))
                .or_else(|| by_last_word(&parts)),
        };
        let angle = match &core[..] {
            core if is_among(core, BEARINGS) => Some(Angle::Bearing),
            core if is_among(core, YAWS) || is_among(core, VAGUE_ANGLES) => Some(Angle::Yaw),
            _ => None,
        };
        Self { role, angle, unit, core }
    }
}

fn by_name(name: &str, rank: Rank) -> Option<(Role, Rank)> {
    // A plain `speed` may be in any unit, so only the user can give it its role.
    let is_usual = |(role, own, usual, _): &&(Role, &str, &str, &str)| {
        (name == *own && *role != Role::Speed) || is_among(name, usual)
    };
    let usual = ROLES.iter().find(is_usual).map(|(role, ..)| (*role, rank));
    let fallback =
        || ROLES.iter().find(|(.., fallbacks)| is_among(name, fallbacks)).map(|(role, ..)| (*role, Rank::Fallback));
    usual.or_else(fallback).or_else(|| match name {
        name if is_among(name, YAWS) || is_among(name, BEARINGS) => Some((Role::Heading, rank)),
        name => is_among(name, VAGUE_ANGLES).then_some((Role::Heading, Rank::Loose)),
    })
}

fn by_last_word(words: &[String]) -> Option<(Role, Rank)> {
    let role = match &words.last()?[..] {
        "id" => Role::Id,
        "time" | "timestamp" | "datetime" => Role::Time,
        "lon" | "lng" | "longitude" => Role::Lon,
        "lat" | "latitude" => Role::Lat,
        "heading" | "yaw" => Role::Heading,
        _ => return None,
    };
    Some((role, Rank::Loose))
}

/// The words of `x_est`, `xCenter` or `pose.position.x`, in lower case.
fn words(name: &str) -> Vec<String> {
    let (mut words, mut before) = (Vec::<String>::new(), ' ');
    for letter in name.chars().take(200) {
        if letter.is_alphanumeric() {
            if !before.is_alphanumeric() || (before.is_lowercase() && letter.is_uppercase()) {
                words.push(String::new());
            }
            words.last_mut().into_iter().for_each(|word| word.extend(letter.to_lowercase()));
        }
        before = letter;
    }
    words
}
