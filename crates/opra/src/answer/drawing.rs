//! Coordinates for the nodes of a network.

use crate::error::Error;
use opra_calculi::{AnyCalculus, AnySet, Object, Tuple};
use opra_formats::figure::Figure;
use opra_formats::scene::{self, Placed};
use opra_formats::svg;
use opra_reason::Solution;
use opra_relation::{BaseRelation, RelationSet};
use serde_json::{Map, Value};

#[derive(Clone, Debug)]
pub(crate) enum Drawing {
    /// A solution in OPRA.
    Points {
        placed: Vec<Placed>,
        /// The same o-points, unless they are only approximate.
        exact: Option<Solution>,
        /// What the picture says of each constrained pair.
        relations: Vec<(usize, usize, BaseRelation)>,
    },
    /// A solution in another calculus.
    Figure(Figure),
    /// The scene that was qualified. The user has its coordinates, so they are not printed.
    Given(Figure),
}

impl Drawing {
    pub(crate) fn of_solution(
        names: &[String],
        solution: Solution,
        relations: Vec<(usize, usize, BaseRelation)>,
    ) -> Self {
        let placed = names.iter().zip(&solution.points).map(|(id, point)| Placed::exact(id, point, solution.decimals));
        Self::Points { placed: placed.collect(), exact: Some(solution), relations }
    }

    /// Each object's x and y, and then a dipole's end or an o-point's heading.
    pub(super) fn coordinates(&self) -> Vec<Vec<f64>> {
        let of_point = |Placed { float, .. }: &Placed| vec![float.position.x, float.position.y, float.heading];
        self.figure().map_or_else(|| self.points().iter().map(of_point).collect(), Figure::coordinates)
    }

    pub(super) fn points(&self) -> &[Placed] {
        if let Self::Points { placed, .. } = self { placed } else { &[] }
    }

    pub(super) fn figure(&self) -> Option<&Figure> {
        if let Self::Figure(figure) | Self::Given(figure) = self { Some(figure) } else { None }
    }

    /// The relation that exact coordinates give these nodes.
    pub(super) fn relation(&self, calculus: &AnyCalculus, tuple: Tuple) -> Result<Option<AnySet>, Error> {
        Ok(match (self, calculus) {
            (Self::Points { exact: Some(Solution { points: exact, .. }), .. }, &AnyCalculus::Opra(m)) => {
                Some(RelationSet::single(opra_geom::classify(m, &exact[tuple.from], &exact[tuple.to]))?.into())
            }
            (Self::Figure(figure) | Self::Given(figure), AnyCalculus::Other(calculus)) => {
                let objects: Vec<&Object> = tuple.objects().map(|node| &figure.objects[node]).collect();
                Some(AnySet::of(calculus, vec![calculus.classify(&objects)?]))
            }
            _ => None,
        })
    }

    /// Each object in a line, rounded for people.
    pub(super) fn lines(&self) -> Vec<String> {
        match self {
            Self::Points { placed, .. } => placed.iter().map(Placed::to_string).collect(),
            Self::Figure(figure) => figure.lines(),
            Self::Given(_) => Vec::new(),
        }
    }

    pub(super) fn to_json(&self) -> Map<String, Value> {
        match self {
            Self::Points { placed, .. } => scene::points_to_json(placed),
            Self::Figure(figure) => figure.to_json(),
            Self::Given(_) => Map::new(),
        }
    }

    pub(super) fn to_csv(&self) -> Option<Vec<u8>> {
        match self {
            Self::Points { placed, .. } => scene::to_csv(placed),
            Self::Figure(figure) | Self::Given(figure) => figure.to_csv(),
        }
    }

    pub(super) fn to_svg(&self, calculus: &AnyCalculus, title: &str) -> String {
        let m = calculus.other().map_or(calculus.m(), |other| other.m());
        match self {
            Self::Points { placed, relations, .. } => svg::draw_scene(m, title, placed, relations),
            Self::Figure(figure) | Self::Given(figure) => figure.to_svg(m, title),
        }
    }
}
