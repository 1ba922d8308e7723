//! From the many vertices of a real map to its junctions, and the streets that wind between them.

use opra::formats::streets::Streets;
use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_4;

/// Two lines that meet end to end are one street, unless they turn by more radians than this.
const CORNER: f64 = FRAC_PI_4;

/// The vertices that a street passes, from junction to junction. There are at least two.
pub struct Course(Vec<usize>);

impl Course {
    pub fn ends(&self) -> [usize; 2] {
        [self.0[0], self.0[self.0.len() - 1]]
    }

    pub fn points(&self, map: &Streets) -> Vec<[f64; 2]> {
        self.0.iter().map(|&vertex| map.crossings[vertex]).collect()
    }

    fn length(&self, map: &Streets) -> f64 {
        length(&self.points(map))
    }
}

/// The streets of the largest connected part. One that returns to its start is left out, as is the
/// longer of two with the same ends.
pub fn courses(map: &Streets) -> Vec<Course> {
    let mut neighbours = vec![Vec::new(); map.crossings.len()];
    for &(a, b) in &map.streets {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let is_junction = find_junctions(map, &neighbours);

    let mut by_ends: BTreeMap<[usize; 2], Course> = BTreeMap::new();
    for start in largest_part(&neighbours, &is_junction) {
        for &next in &neighbours[start] {
            let course = follow(start, next, &neighbours, &is_junction);
            let ends = course.ends();
            // Each street is found from both its ends, and kept from the lower.
            if ends[0] < ends[1] && by_ends.get(&ends).is_none_or(|twin| course.length(map) < twin.length(map)) {
                by_ends.insert(ends, course);
            }
        }
    }
    by_ends.into_values().collect()
}

/// The length of a line through these points.
pub fn length(points: &[[f64; 2]]) -> f64 {
    points.windows(2).map(|step| distance(step[0], step[1])).sum()
}

/// The length of all lines of a map.
pub fn total_length(map: &Streets) -> f64 {
    map.streets.iter().map(|&(a, b)| distance(map.crossings[a], map.crossings[b])).sum()
}

fn distance([ax, ay]: [f64; 2], [bx, by]: [f64; 2]) -> f64 {
    (bx - ax).hypot(by - ay)
}

/// In radians, from the first point to the second.
pub fn direction([ax, ay]: [f64; 2], [bx, by]: [f64; 2]) -> f64 {
    (by - ay).atan2(bx - ax)
}

/// Whether each vertex is a junction: a fork, a dead end, or a corner between two lines.
fn find_junctions(map: &Streets, neighbours: &[Vec<usize>]) -> Vec<bool> {
    let mut is_candidate: Vec<bool> = neighbours.iter().map(|own| own.len() != 2).collect();
    for &vertex in &map.line_ends {
        is_candidate[vertex] = true;
    }
    let mut is_junction = is_candidate.clone();
    for (vertex, own) in neighbours.iter().enumerate() {
        if is_candidate[vertex] && own.len() == 2 {
            // The turn is taken between the far ends, so that bends on the way do not matter.
            let [_, before] = follow(vertex, own[0], neighbours, &is_candidate).ends();
            let [_, after] = follow(vertex, own[1], neighbours, &is_candidate).ends();
            is_junction[vertex] = is_corner(map.crossings[before], map.crossings[vertex], map.crossings[after]);
        }
    }
    is_junction
}

fn is_corner(before: [f64; 2], here: [f64; 2], after: [f64; 2]) -> bool {
    let turn = direction(here, after) - direction(before, here);
    turn.cos() < CORNER.cos()
}

/// Goes on from a first step to the next junction.
fn follow(start: usize, next: usize, neighbours: &[Vec<usize>], is_junction: &[bool]) -> Course {
    let mut vertices = vec![start, next];
    while let [.., before, here] = vertices[..]
        && !is_junction[here]
    {
        // A vertex that is no junction has two neighbours.
        let own = &neighbours[here];
        vertices.push(if own[0] == before { own[1] } else { own[0] });
    }
    Course(vertices)
}

/// The junctions of the connected part that has most.
fn largest_part(neighbours: &[Vec<usize>], is_junction: &[bool]) -> Vec<usize> {
    let mut largest = Vec::new();
    let mut is_seen = vec![false; neighbours.len()];
    for first in 0..neighbours.len() {
        let mut part = Vec::new();
        let mut waiting = vec![first];
        while let Some(vertex) = waiting.pop() {
            if is_seen[vertex] {
                continue;
            }
            is_seen[vertex] = true;
            if is_junction[vertex] {
                part.push(vertex);
            }
            waiting.extend(&neighbours[vertex]);
        }
        if part.len() > largest.len() {
            largest = part;
        }
    }
    largest
}
