use super::*;

fn sweep_of(text: &str) -> Sweep {
    sweep(&RuleSet::parse(text).unwrap())
}

#[test]
fn head_on_gives_the_papers_sequence() {
    let voyage = HEAD_ON.sail(&RuleSet::parse(rules::RIGHT_OF_WAY).unwrap());
    assert_eq!(voyage.relations[..4], [0, 1, 2, 3].map(|sector| rules::granularity().apart(sector, sector)));
}

#[test]
fn the_sweep_tells_right_rules_from_wrong_and_from_none() {
    let right = sweep_of(rules::RIGHT_OF_WAY);
    let wrong = sweep_of(rules::WRONG);
    let none = sweep_of(r#"{"name": "none", "priority": {"motor": 0}, "rules": []}"#);
    assert_eq!([right.jumps, wrong.jumps, none.jumps], [0; 3]);
    assert_eq!((right.failures.len(), none.failures.len()), (0, none.encounters));
    assert!(!wrong.failures.is_empty());
    assert!(wrong.failures.iter().all(|failure| failure.encounter.rank != Rank::Equal));
}

#[test]
fn a_sector_past_the_last_is_refused() {
    let text = rules::RIGHT_OF_WAY.replace("15", "16");
    assert!(RuleSet::parse(&text).is_err_and(|cause| cause.contains("sector 16")));
}

#[test]
fn a_closed_pipe_loses_only_the_text() {
    console::assert_survives_closed_pipes(|svg, out| run(&Arguments { rules: None, svg }, out));
}
