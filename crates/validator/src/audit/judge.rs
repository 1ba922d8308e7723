//! The course of an audit, for every calculus: coverage, converses, declarations, answers, and last
//! whether another convention explains the faults.

use super::convention::Convention;
use super::error::Error;
use super::report::{Audit, Finding, Kind};
use super::rows::Rows;
use super::truth::Truth;
use opra_formats::table::Listing;
use opra_relation::Watch;

/// About this many rows are tried under each convention, before the best is tried on all.
const TRIAL_ROWS: usize = 3000;
/// A convention is the diagnosis if it leaves at most one fault in this many.
const EXPLAINED: u64 = 10;

/// A scene that a program qualified. Relations are given by their numbers.
pub(super) struct Qualification {
    pub(super) question: String,
    pub(super) answer: usize,
    pub(super) truth: usize,
}

impl Qualification {
    fn is_wrong(&self, convention: &Convention) -> bool {
        convention.operand(self.answer) != self.truth
    }
}

/// The watch's steps are the rows that are compared with the truth.
pub(super) fn judge(
    listing: &Listing,
    scenes: &[Qualification],
    truth: &dyn Truth,
    watch: &Watch,
) -> Result<Audit, Error> {
    let mut audit = truth.blank_audit();
    audit.scenes = scenes.len() as u64;

    let compositions = Rows { section: &listing.composition, truth, watch };
    let places = compositions.check_coverage(&mut audit);
    audit.rows = places.len() as u64;
    audit.complete = places.len() == compositions.expected_count();

    for section in &listing.unary {
        let rows = Rows { section, truth, watch };
        let places = rows.check_coverage(&mut audit);
        audit.converses += places.len() as u64;
        rows.check_unary(&places, &mut audit)?;
    }
    check_identity(listing, truth, &mut audit);
    check_list_of_relations(listing, truth, &mut audit);

    let answers = Answers { compositions, places, scenes };
    Ok(answers.judge(audit)?.conclude())
}

fn check_identity(listing: &Listing, truth: &dyn Truth, audit: &mut Audit) {
    if let (Some(claimed), Some(identity)) = (listing.identity, truth.identity())
        && claimed != identity
    {
        let message = format!("the identity is {}, not {}", truth.name(identity), truth.name(claimed));
        audit.add_finding(Finding::new(Kind::WrongDeclaration, message));
    }
}

/// Reports the first relation that is not listed exactly once.
fn check_list_of_relations(listing: &Listing, truth: &dyn Truth, audit: &mut Audit) {
    let Some(listed) = &listing.relations else { return };
    let mut times_listed = vec![0_usize; truth.relation_count()];
    for &relation in listed {
        if let Some(times) = times_listed.get_mut(relation) {
            *times += 1;
        }
    }
    if let Some(relation) = times_listed.iter().position(|&times| times != 1) {
        let times = times_listed[relation];
        let message = format!("the list of base relations has {} {times} times", truth.name(relation));
        audit.add_finding(Finding::new(Kind::WrongDeclaration, message));
    }
}

/// The claims whose meaning depends on a convention.
struct Answers<'a> {
    compositions: Rows<'a>,
    /// The rows of composition to judge.
    places: Vec<usize>,
    scenes: &'a [Qualification],
}

impl Answers<'_> {
    /// Adds the faults of the answers as they are written. If another convention explains them, the
    /// findings are those that remain under it.
    fn judge(&self, before: Audit) -> Result<Audit, Error> {
        let ours = Convention::ours(self.compositions.truth.relation_count());
        let mut audit = self.check(&ours, before.clone())?;
        let faults = wrong_answers(&audit);
        if faults < EXPLAINED {
            return Ok(audit);
        }
        let Some(convention) = self.better_convention(&ours)? else { return Ok(audit) };
        let reread = self.check(&convention, before)?;
        let left = wrong_answers(&reread);
        if left * EXPLAINED <= faults {
            let rest = match left {
                0 => "every answer is right".to_owned(),
                _ => format!("only {left} of {faults} faults remain"),
            };
            let message = format!("another convention: {}. Read that way, {rest}.", convention.description);
            audit.findings = reread.findings;
            audit.findings.push(Finding::new(Kind::Convention, message));
            audit.convention = Some(convention.description);
        }
        Ok(audit)
    }

    fn check(&self, convention: &Convention, mut audit: Audit) -> Result<Audit, Error> {
        let truth = self.compositions.truth;
        self.compositions.check_compositions(&self.places, convention, &mut audit)?;
        for scene in self.scenes.iter().filter(|scene| scene.is_wrong(convention)) {
            let right = truth.name(convention.operand(scene.truth));
            let message = format!("`{}` is {right}, not {}", scene.question, truth.name(scene.answer));
            audit.add_finding(Finding::new(Kind::WrongQualification, message));
        }
        Ok(audit)
    }

    /// The simplest convention with the fewest faults in a trial, unless that is ours.
    fn better_convention(&self, ours: &Convention) -> Result<Option<Convention>, Error> {
        // An odd stride, so that the trial meets rays and open sectors alike.
        let stride = (self.places.len() / TRIAL_ROWS) | 1;
        let trial: Vec<usize> = self.places.iter().copied().step_by(stride).collect();
        let mut fewest = self.faults_in_trial(&trial, ours)?;
        let mut best = None;
        for convention in self.compositions.truth.other_conventions() {
            let faults = self.faults_in_trial(&trial, &convention)?;
            if faults < fewest {
                fewest = faults;
                best = Some(convention);
            }
        }
        Ok(best)
    }

    fn faults_in_trial(&self, trial: &[usize], convention: &Convention) -> Result<usize, Error> {
        let wrong_scenes = self.scenes.iter().filter(|scene| scene.is_wrong(convention)).count();
        Ok(self.compositions.wrong_rows(trial, convention)?.len() + wrong_scenes)
    }
}

fn wrong_answers(audit: &Audit) -> u64 {
    audit.missing + audit.spurious + audit.wrong_qualifications
}
