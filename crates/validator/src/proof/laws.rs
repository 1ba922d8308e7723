//! The laws of identity and converse.

use super::converses::Converses;
use super::error::{Error, unless_stopped};
use super::failures::Failures;
use super::orbits::is_least_of_its_class;
use crate::implementation::Implementation;
use crate::report::Check;
use opra_relation::{Granularity, Triple, Watch};

pub(super) fn check(
    m: Granularity,
    converses: &Converses,
    implementation: &dyn Implementation,
    orbits: bool,
    watch: &Watch,
    failures: &mut Failures,
) -> Result<(), Error> {
    let identity = implementation.identity(m).unwrap_or(m.same(0));
    for relation in m.relations() {
        unless_stopped(watch)?;
        let converse = converses.of(relation);
        if let Some(claimed) = implementation.converse(relation)
            && claimed != converse
        {
            failures.add(Check::Law, None, &|| format!("the converse of {relation} is {converse}, not {claimed}"));
        }
        if orbits && !is_least_of_its_class(relation) {
            continue;
        }
        let mut require = |law: &str, triple: Triple, is_admitted: bool| {
            if implementation.admits(triple) != is_admitted {
                failures.add(Check::Law, Some(triple), &|| format!("it breaks the law that {law}"));
            }
        };
        for other in m.relations() {
            let from_the_left = Triple::new(identity, relation, other)?;
            require("the identity is neutral on the left", from_the_left, other == relation);
            let from_the_right = Triple::new(relation, identity, other)?;
            require("the identity is neutral on the right", from_the_right, other == relation);
            let there_and_back = Triple::new(relation, other, identity)?;
            require("only the converse leads back to the identity", there_and_back, other == converse);
        }
    }
    Ok(())
}
