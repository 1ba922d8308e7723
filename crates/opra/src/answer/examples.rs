//! A drawing for each relation that some nodes can have.

use super::drawing::Drawing;
use opra_calculi::{AnyNetwork, Tuple};
use opra_formats::svg::{Gallery, Tile};

#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub(crate) tuple: Tuple,
    /// The number of their relation in the drawing.
    pub(crate) relation: u64,
    /// The nodes and the relation, such as `A 1_3 C`.
    pub(crate) caption: String,
    pub(crate) drawing: Drawing,
}

/// One picture of them all.
pub(super) fn to_svg(examples: &[Example], network: &AnyNetwork, title: &str) -> String {
    let calculus = network.calculus();
    let tile = |example: &Example| Tile {
        caption: example.caption.clone(),
        focus: example.tuple.objects().collect(),
        objects: example.drawing.coordinates(),
    };
    let gallery = Gallery {
        title,
        kind: calculus.objects(),
        m: calculus.other().map_or(calculus.m(), |other| other.m()),
        names: network.nodes(),
        may_turn: !calculus.other().is_some_and(|other| other.has_compass()),
    };
    gallery.to_svg(&Vec::from_iter(examples.iter().map(tile)))
}
