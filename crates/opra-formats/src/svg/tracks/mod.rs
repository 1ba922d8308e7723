//! A picture of tracks: a map of all paths, beside a row for each of a few pairs.
//!
//! What it shows is gathered first, in a few passes over the log: the `ranking` of the pairs, their `stories`,
//! and an `overview` of the paths. The page then has the `map`,
//! the key to the colours of `sectors`, and a `row` for each story.

mod map;
mod overview;
mod ranking;
mod row;
mod sectors;
mod stories;

use super::Canvas;
use crate::log::Log;
use opra_track::{Error, Pattern, Tracker};
use overview::Overview;
use stories::Selection;

const WIDTH: f64 = 1180.0;
/// The room for the heading.
const TOP: f64 = 56.0;
const KEY_HEIGHT: f64 = 150.0;
const LEAST_MAP_HEIGHT: f64 = 120.0;

/// Draws the paths of a log beside a timeline of relations: for the first encounters that fit a
/// pattern, or else for the pairs that go through the most labels.
pub fn draw_tracks(log: &Log, tracker: &Tracker, pattern: Option<&Pattern>) -> Result<String, Error> {
    let m = tracker.observer.m();
    let selection = Selection::gather(log, tracker, pattern)?;
    let overview = Overview::gather(log, tracker)?;

    // The map is as high as its shape asks, but no higher than wide unless the rows leave that room anyway.
    let rows_height = selection.stories.len() as f64 * row::HEIGHT;
    let most_map_height = (rows_height - KEY_HEIGHT).max(map::WIDTH);
    let map_height = overview.height_at_width(map::WIDTH).min(most_map_height).max(LEAST_MAP_HEIGHT);
    let mut canvas = Canvas::new(WIDTH, TOP + rows_height.max(map_height + KEY_HEIGHT) + 10.0);

    let shown = describe(&selection, pattern);
    canvas.text([20.0, 26.0], &format!("objects: {}; {shown} (m = {m})", log.names().len()), 17.0);
    map::draw(&mut canvas, &overview, &selection.stories, TOP, map_height);
    sectors::draw_key(&mut canvas, m, [100.0, TOP + map_height + KEY_HEIGHT / 2.0 + 5.0]);
    for (place, story) in selection.stories.iter().enumerate() {
        row::draw(&mut canvas, log, m, story, place, TOP + place as f64 * row::HEIGHT);
    }
    Ok(canvas.finish())
}

fn describe(selection: &Selection, pattern: Option<&Pattern>) -> String {
    let shown = selection.stories.len();
    let Some(count) = selection.chosen_from else { return format!("{shown} pairs with many labels") };
    match pattern {
        Some(_) if shown == count => format!("encounters: {count}"),
        Some(_) => format!("the first {shown} of {count} encounters"),
        None if shown == count => format!("pairs: {count}"),
        None => format!("the {shown} of {count} pairs with the most labels"),
    }
}
