//! Scenes as JSON: a list of o-points, or an object with `points`.

use super::{Draft, Scene, Unit, Written, agreed_unit};
use crate::input::numbered;
use crate::json::{self, Object, Value};
use crate::{Error, Input};

pub(super) fn read(mut input: Input, unit: Option<Unit>) -> Result<Vec<Scene>, Error> {
    let text = input.text()?;
    let mut values = json::values(input.name(), &text)?;
    let is_point = |value: &Value<'_>| value.object().is_ok_and(|object| matches!(object.get("x"), Ok(Some(_))));
    if values.iter().all(is_point) {
        return Ok(vec![read_points(input.title(), &values, unit.unwrap_or(Unit::Degrees))?]);
    }
    let mut scenes = Vec::new();
    for value in values.drain(..) {
        let title = numbered(&input.title(), scenes.len());
        scenes.push(if value.is_array() {
            read_points(title, &value.array()?, unit.unwrap_or(Unit::Degrees))?
        } else {
            read_object(title, &value.object()?, unit)?
        });
    }
    Ok(scenes)
}

fn read_object(title: String, object: &Object<'_>, unit: Option<Unit>) -> Result<Scene, Error> {
    object.check_schema()?;
    let stated = match object.text("heading_unit")?.map(|unit| unit.trim().to_lowercase()).as_deref() {
        None => None,
        Some("degrees") => Some(Unit::Degrees),
        Some("radians") => Some(Unit::Radians),
        Some("compass") => Some(Unit::Compass),
        Some(_) => {
            return Err(object.require("heading_unit")?.error("`heading_unit` must be degrees, radians or compass"));
        }
    };
    let unit = agreed_unit(unit, stated).map_err(|cause| object.value.error(cause))?;
    read_points(object.text("name")?.unwrap_or(title), &object.require("points")?.array()?, unit)
}

fn read_points(name: String, points: &[Value<'_>], unit: Unit) -> Result<Scene, Error> {
    let mut draft = Draft::new(name);
    for value in points {
        let point = value.object()?;
        let id = point.require("id")?.text()?;
        // Our own output has exact numbers beside the floats. They have `dx` if they are all rational.
        let exact = point.get("exact")?.map(|exact| exact.object()).transpose()?;
        let source = exact.as_ref().filter(|exact| matches!(exact.get("dx"), Ok(Some(_)))).unwrap_or(&point);
        let [x, y] = [source.require("x")?.text()?, source.require("y")?.text()?];
        let (vector, angle) = (source.text("dx")?.zip(source.text("dy")?), point.text("heading")?);
        let heading = match (&vector, &angle) {
            (Some((dx, dy)), None) => Written::Vector(dx, dy),
            (Some((dx, dy)), Some(_)) if exact.is_some() => Written::Vector(dx, dy),
            (None, Some(angle)) => Written::Angle(angle, unit),
            _ => return Err(value.error("an o-point needs either `heading`, or `dx` and `dy`")),
        };
        draft.add(&id, [&x, &y], heading).map_err(|cause| value.error(cause))?;
    }
    Ok(draft.scene)
}
