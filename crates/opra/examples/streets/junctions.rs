//! From the many vertices of a real map to its junctions, and the streets that wind between them.

use opra::formats::streets::Streets;
use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;

/// Two lines that meet end to end are one street, unless they turn by more radians than this.
const CORNER: f64 = FRAC_PI_4;

/// The vertices that each street of the largest connected part passes, from junction to junction.
/// A street that returns to its start is left out, as is the longer of two with the same ends.
pub fn courses(map: &Streets) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); map.crossings.len()];
    for &(a, b) in &map.streets {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let is_junction = junctions(map, &neighbours);
    let length = |course: &[usize]| length(course.iter().map(|&vertex| map.crossings[vertex]));

    let mut by_ends: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
    for start in largest_part(&neighbours, &is_junction) {
        for &next in &neighbours[start] {
            let course = follow([start, next], &neighbours, &is_junction);
            let ends = [start, course[course.len() - 1]];
            if ends[0] < ends[1] && by_ends.get(&ends).is_none_or(|other| length(&course) < length(other)) {
                by_ends.insert(ends, course);
            }
        }
    }
    by_ends.into_values().collect()
}

/// The length of a line through these points.
pub fn length(points: impl Iterator<Item = [f64; 2]> + Clone) -> f64 {
    points.clone().zip(points.skip(1)).map(|([ax, ay], [bx, by])| (bx - ax).hypot(by - ay)).sum()
}

/// Whether each vertex is a junction: a fork, a dead end, or a corner between two lines.
fn junctions(map: &Streets, neighbours: &[Vec<usize>]) -> Vec<bool> {
    let mut may_be: Vec<bool> = neighbours.iter().map(|neighbours| neighbours.len() != 2).collect();
    map.line_ends.iter().for_each(|&vertex| may_be[vertex] = true);
    // The turn is taken between the far ends, so that bends on the way do not matter.
    let is_corner = |vertex: usize| {
        let far_end =
            |side: usize| follow([vertex, neighbours[vertex][side]], neighbours, &may_be).pop().unwrap_or(vertex);
        let [[ax, ay], [bx, by], [cx, cy]] = [far_end(0), vertex, far_end(1)].map(|vertex| map.crossings[vertex]);
        ((cy - by).atan2(cx - bx) - (by - ay).atan2(bx - ax)).cos() < CORNER.cos()
    };
    (0..neighbours.len()).map(|vertex| may_be[vertex] && (neighbours[vertex].len() != 2 || is_corner(vertex))).collect()
}

/// Goes on from a first step to the next junction.
fn follow([mut before, mut here]: [usize; 2], neighbours: &[Vec<usize>], is_junction: &[bool]) -> Vec<usize> {
    let mut course = vec![before, here];
    while !is_junction[here] {
        (before, here) = (here, neighbours[here][usize::from(neighbours[here][0] == before)]);
        course.push(here);
    }
    course
}

/// The junctions of the connected part that has most.
fn largest_part(neighbours: &[Vec<usize>], is_junction: &[bool]) -> Vec<usize> {
    let (mut largest, mut seen) = (Vec::new(), vec![false; neighbours.len()]);
    for first in 0..neighbours.len() {
        let (mut part, mut waiting) = (Vec::new(), vec![first]);
        while let Some(vertex) = waiting.pop() {
            if !std::mem::replace(&mut seen[vertex], true) {
                part.extend(is_junction[vertex].then_some(vertex));
                waiting.extend(&neighbours[vertex]);
            }
        }
        if part.len() > largest.len() {
            largest = part;
        }
    }
    largest
}
