//! Junctions and streets: straight for the reasoner, and with their true course for the walker.

use crate::console::Result;
use crate::junctions::{self, Course};
use opra::formats::streets::Streets;
use opra::reason::RouteGraph;

/// An exit points straight at the junction that it leads to, however its street winds.
pub struct Map {
    pub graph: RouteGraph,
    /// For each street, the points that it passes from its even exit to its odd one.
    pub courses: Vec<Vec<[f64; 2]>>,
    /// For each street, the length of its course.
    lengths: Vec<f64>,
}

/// The street that an exit leads into. Street k has the exits 2k and 2k + 1.
pub fn street_of(exit: usize) -> usize {
    exit / 2
}

impl Map {
    /// A map whose streets are straight.
    pub fn straight(graph: RouteGraph) -> Self {
        let mut courses = Vec::new();
        for exit in (0..graph.exit_count()).step_by(2) {
            let [from, to] = graph.ends(exit);
            courses.push(vec![graph.crossings()[from], graph.crossings()[to]]);
        }
        Self::new(graph, courses)
    }

    /// The largest connected part of a real map.
    pub fn of(streets: &Streets) -> Result<Self> {
        let courses = junctions::courses(streets);
        if courses.is_empty() {
            return Err("no street joins two junctions".into());
        }
        // The vertices at which courses end become the junctions, in rising order.
        let mut vertices: Vec<usize> = courses.iter().flat_map(Course::ends).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let junction_at = |vertex: usize| vertices.partition_point(|&other| other < vertex);

        let mut joined = Vec::new();
        for course in &courses {
            let [from, to] = course.ends();
            joined.push((junction_at(from), junction_at(to)));
        }
        let positions: Vec<[f64; 2]> = vertices.iter().map(|&vertex| streets.crossings[vertex]).collect();
        let graph = RouteGraph::new(&positions, &joined)?;
        Ok(Self::new(graph, courses.iter().map(|course| course.points(streets)).collect()))
    }

    fn new(graph: RouteGraph, courses: Vec<Vec<[f64; 2]>>) -> Self {
        let lengths = courses.iter().map(|points| junctions::length(points)).collect();
        Self { graph, courses, lengths }
    }

    pub fn junction_count(&self) -> usize {
        self.graph.crossings().len()
    }

    /// The junction that an exit leads to.
    pub fn end(&self, exit: usize) -> usize {
        self.graph.ends(exit)[1]
    }

    /// For each exit, the junction that it is at and the one that it leads to.
    pub fn all_ends(&self) -> Vec<[usize; 2]> {
        (0..self.graph.exit_count()).map(|exit| self.graph.ends(exit)).collect()
    }

    /// The length of the street that an exit leads into.
    pub fn length(&self, exit: usize) -> f64 {
        self.lengths[street_of(exit)]
    }

    pub fn total_length(&self) -> f64 {
        self.lengths.iter().sum()
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use opra::Input;
    use opra::formats::streets::read_geojson;

    /// Lines in thousandths of a degree, about 111 m, from a point on the equator.
    pub fn map(longitude: f64, lines: &[Vec<[f64; 2]>]) -> Result<Map> {
        let degrees = |&[x, y]: &[f64; 2]| [longitude + x / 1e3, y / 1e3];
        let lines: Vec<Vec<[f64; 2]>> = lines.iter().map(|line| line.iter().map(degrees).collect()).collect();
        let text = serde_json::json!({"type": "MultiLineString", "coordinates": lines}).to_string();
        Map::of(&read_geojson(Input::from_bytes("map", text)?)?)
    }

    fn lengths(map: &Map) -> Vec<f64> {
        let mut lengths: Vec<f64> = map.lengths.iter().map(|metres| (metres / 111.195).round()).collect();
        lengths.sort_by(f64::total_cmp);
        lengths
    }

    #[test]
    fn a_winding_street_has_two_junctions_and_its_true_length() {
        let map = map(9.0, &[vec![[0.0, 0.0], [0.0, 3.0], [4.0, 3.0], [4.0, 0.0]]]).unwrap();
        assert_eq!((map.junction_count(), lengths(&map)), (2, vec![10.0]));
    }

    #[test]
    fn lines_that_meet_end_to_end_are_one_street_unless_they_turn_a_corner() {
        let lines = [vec![[0.0, 0.0], [2.0, 0.0]], vec![[5.0, 0.1], [2.0, 0.0]], vec![[5.0, 0.1], [5.0, 2.1]]];
        assert_eq!(lengths(&map(9.0, &lines).unwrap()), [2.0, 5.0]);
    }

    #[test]
    fn a_street_cut_at_the_antimeridian_is_one_street() {
        let map = map(180.0, &[vec![[-3.0, 0.0], [0.0, 0.0]], vec![[-360e3, 0.0], [-360e3 + 4.0, 0.0]]]).unwrap();
        assert_eq!(lengths(&map), [7.0]);
    }

    #[test]
    fn islands_loops_and_longer_twins_are_left_out() {
        let lines = [
            vec![[20.0, 0.0], [21.0, 0.0], [22.0, 1.0], [23.0, 0.0], [24.0, 1.0], [25.0, 0.0], [26.0, 1.0]],
            vec![[1.0, 0.0], [2.0, 5.0], [3.0, 0.0]],
            vec![[0.0, 0.0], [1.0, 0.0], [3.0, 0.0], [6.0, 0.0]],
            vec![[6.0, 0.0], [7.0, 1.0], [7.0, -1.0], [6.0, 0.0]],
        ];
        assert_eq!(lengths(&map(9.0, &lines).unwrap()), [1.0, 2.0, 3.0]);
    }

    #[test]
    fn a_lone_ring_is_refused() {
        let ring = (0..=12).map(|step| f64::from(step % 12 * 30).to_radians().sin_cos().into()).collect();
        assert!(map(9.0, &[ring]).is_err_and(|error| error.to_string().contains("two junctions")));
    }
}
