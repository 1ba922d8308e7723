//! The `crs` that GeoJSON may declare: whether coordinates are degrees, or lie on a map's plane.

use crate::Error;
use crate::text::json::Value;
use opra_relation::excerpt;
use std::ops::RangeInclusive;

/// EPSG numbers most systems of longitude and latitude so. Their datums differ too little to turn a direction.
const GEOGRAPHIC: RangeInclusive<u32> = 4001..=4999;
/// Later ones that are in wide use: NAD83(2011), JGD2011 and GDA2020.
const MORE_GEOGRAPHIC: [u32; 3] = [6318, 6668, 7844];
/// Its x and y go through the Earth, and not along it.
const GEOCENTRIC: u32 = 4978;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Crs {
    #[default]
    Geographic,
    /// With its EPSG code.
    Projected(u32),
}

impl Crs {
    /// What an object declares, or else `outer`, which it inherits.
    pub(super) fn of(object: Value<'_>, outer: Self) -> Result<Self, Error> {
        let Some(crs) = object.member("crs")? else { return Ok(outer) };
        let name = name(crs)?.to_uppercase();
        if ["CRS84", "CRS83", "CRS:84", "WGS84"].iter().any(|known| name.contains(known)) {
            return Ok(Self::Geographic);
        }
        let code = name.rsplit([':', '/']).next().and_then(|code| code.trim().parse().ok());
        match code.filter(|&code| name.contains("EPSG") && code != GEOCENTRIC) {
            Some(code) if GEOGRAPHIC.contains(&code) || MORE_GEOGRAPHIC.contains(&code) => Ok(Self::Geographic),
            Some(code) => Ok(Self::Projected(code)),
            None => Err(crs.error(format!(
                "the `crs` `{}` is not known: convert the file, as with `ogr2ogr -t_srs EPSG:4326 OUT FILE`",
                excerpt(&name)
            ))),
        }
    }

    /// The names of the columns of its coordinates.
    pub(super) fn columns(self) -> [&'static str; 2] {
        if self == Self::Geographic { ["lon", "lat"] } else { ["x", "y"] }
    }
}

/// The name, in any of the forms that GeoJSON has had.
fn name(crs: Value<'_>) -> Result<String, Error> {
    if let Ok(name) = crs.text() {
        return Ok(name);
    }
    let properties = crs.member("properties")?.unwrap_or(crs);
    if let Some(code) = properties.member("code")? {
        return Ok(format!("EPSG:{}", code.text()?));
    }
    match properties.member("name")?.or(properties.member("href")?) {
        Some(name) => name.text(),
        None => Ok(crs.raw().to_owned()),
    }
}
