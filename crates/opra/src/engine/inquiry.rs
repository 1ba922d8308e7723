//! An inquiry into the relations of some nodes, in terms that fit every calculus.

use crate::answer::{Answer, Drawing};
use crate::error::Error;
use opra_calculi::{AnyNetwork, Object};
use opra_check::{Deduction, Point};
use opra_formats::figure::Figure;
use opra_reason::Budget;
use opra_reason::infer::{self, Aim, Findings, Inquiry, Subject};

/// Exact objects that satisfy a network.
#[derive(Clone)]
pub(crate) enum Scene {
    Points(infer::Scene),
    Objects(Vec<Object>),
}

impl Scene {
    /// That of a `realizable`.
    pub(crate) fn of(answer: &Answer) -> Option<Self> {
        match answer.drawing.as_ref()? {
            Drawing::Points { exact, .. } => Some(Self::Points(exact.clone()?.into())),
            Drawing::Figure(figure) | Drawing::Given(figure) => Some(Self::Objects(figure.objects.clone())),
        }
    }

    pub(crate) fn to_drawing(&self, network: &AnyNetwork) -> Drawing {
        match self.clone() {
            Self::Points(scene) => Drawing::of_solution(network.nodes(), scene.solution, Vec::new()),
            Self::Objects(objects) => {
                let kind = network.calculus().objects();
                Drawing::Figure(Figure::new(network.name(), kind, network.nodes().to_vec(), objects))
            }
        }
    }

    /// As a certificate has it, unless its format cannot hold one of the numbers.
    pub(crate) fn to_points(&self) -> Option<Vec<Point>> {
        match self {
            Self::Points(scene) => scene.solution.points.iter().map(Point::of).collect(),
            Self::Objects(objects) => objects
                .iter()
                .map(|object| Point::of_vectors(&object.position.exact(), &object.heading.exact()))
                .collect(),
        }
    }
}

pub(crate) struct Request<'a> {
    /// The tuples of nodes, and which of their relations are to be decided.
    pub(crate) asked: &'a [Vec<usize>],
    pub(crate) is_asked: &'a dyn Fn(usize) -> bool,
    pub(crate) aim: Aim,
    /// A scene of the network. Without one, the inquiry ends after closure.
    pub(crate) start: Option<&'a Scene>,
    /// Whether the scenes are for people to look at.
    pub(crate) is_for_pictures: bool,
    pub(crate) certifies: bool,
    pub(crate) budget: &'a Budget,
    pub(crate) seed: u64,
}

/// The fields are those of an [`Inquiry`].
pub(crate) struct Inquired {
    pub(crate) findings: Vec<Findings>,
    pub(crate) scenes: Vec<Scene>,
    /// Only those that the findings rest on, and only if they are wanted for a certificate.
    pub(crate) steps: Vec<Deduction>,
    pub(crate) left_by_closure: usize,
    pub(crate) ruled_out: usize,
    pub(crate) is_out_of_memory: bool,
}

/// `None` if closure refutes the network. `start` is the request's own, and `wrap` leads back from it.
pub(super) fn inquire<S: Subject>(
    subject: S,
    request: &Request<'_>,
    start: Option<S::Scene>,
    wrap: fn(S::Scene) -> Scene,
) -> Result<Option<Inquired>, Error>
where
    Error: From<S::Error>,
{
    let Request { asked, is_asked, budget, seed, .. } = *request;
    let Some(mut inquiry) = Inquiry::new(subject, asked.to_vec(), is_asked, budget, seed)? else { return Ok(None) };
    if let Some(start) = start {
        inquiry.add_scene(start);
        inquiry.run(request.aim)?;
    }
    Ok(Some(Inquired {
        findings: inquiry.findings,
        scenes: inquiry.scenes.into_iter().map(wrap).collect(),
        steps: if request.certifies { infer::steps_behind(asked, inquiry.steps) } else { Vec::new() },
        left_by_closure: inquiry.left_by_closure,
        ruled_out: inquiry.ruled_out,
        is_out_of_memory: inquiry.is_out_of_memory,
    }))
}
