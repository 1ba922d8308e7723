//! The calculi that come with the crate.

mod cardinal;
mod dipoles;
mod double_cross;
mod lr;
mod opra_star;
mod single_cross;

use crate::Definition;
pub(crate) use opra_star::OpraStar;

/// All but OPRA*, which takes a granularity. A new calculus is a file beside this one, and a line here.
pub(crate) fn fixed() -> Vec<Box<dyn Definition>> {
    vec![
        Box::new(lr::Lr),
        Box::new(single_cross::SingleCross),
        Box::new(double_cross::DoubleCross),
        Box::new(dipoles::Dipoles::Coarse),
        Box::new(dipoles::Dipoles::Fine),
        Box::new(dipoles::Dipoles::WithParallels),
        Box::new(cardinal::Cardinal),
    ]
}
