//! Writes measured poses, which are known only in floats and may be on the Earth.

use super::listing::json_scene;
use opra_track::{State, Surface};
use serde_json::{Map, Value, json};

/// Bearings are rounded to ten decimal places, which undoes the error of their way through radians.
const ROUNDING: f64 = 1e10;

/// The JSON field `points`, and `heading_unit`. On the Earth a point has `lon`, `lat` and a compass
/// heading. An unknown heading is null.
pub fn points_to_json(surface: Surface, ids: &[String], states: &[State]) -> Map<String, Value> {
    let is_on_plane = surface == Surface::Plane;
    let mut points = Vec::new();
    for (id, state) in ids.iter().zip(states) {
        let [x, y] = state.position();
        points.push(if is_on_plane {
            json!({"id": id, "x": x, "y": y, "heading": state.heading()})
        } else {
            json!({"id": id, "lon": x, "lat": y, "heading": state.heading().map(compass_bearing)})
        });
    }
    json_scene(Some(if is_on_plane { "radians" } else { "compass" }), points)
}

/// Degrees clockwise from north, of radians counter-clockwise from east.
fn compass_bearing(radians: f64) -> f64 {
    // A turn is added to keep it positive.
    let degrees = 360.0 + 90.0 - radians.to_degrees();
    (degrees * ROUNDING).round() % (360.0 * ROUNDING) / ROUNDING
}
