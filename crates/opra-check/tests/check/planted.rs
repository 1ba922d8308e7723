//! A planted fault for each rule and each of its conditions: a false step that only this condition refuses.
//! Each test names the reason, so it fails if the step passes, and also if another condition stands in.

use crate::{assume, cases, m, network, refutation, square};
use opra_check::Angle::{Corner, Sight, Turn};
use opra_check::Fact::{Bound, Chord, Order, Sines, Slope, Spread, Tangent};
use opra_check::Step::{Apply, Empty, Revise, Split};
use opra_check::{Certificate, Claim, Fact, Line, Literal, Mask, Number, Point, Step, TICKS, Wedge, ceva_fails, check};
use opra_relation::{Network, RelationSet};

/// All steps but the last follow, and that one fails for this reason.
#[track_caller]
fn refused(network: &Network, steps: &[Step], reason: &str) {
    let failure = check(network, &refutation(network, steps)).unwrap_err();
    assert!(failure.step == Some(steps.len()) && failure.reason.contains(reason), "{failure}");
}

#[track_caller]
fn refused_as_a_whole(network: &Network, certificate: &Certificate, reason: &str) {
    let failure = check(network, certificate).unwrap_err();
    assert!(failure.step.is_none() && failure.reason.contains(reason), "{failure}");
}

/// In a network with [`DEAD_END`], it ends the innermost supposition.
const CONTRADICTION: Step = Empty([3, 3]);
const DEAD_END: (&str, &str, &str) = ("D", "()", "D");

#[test]
fn the_frame_of_a_refutation() {
    let open = network(2, &[("A", "1_1", "B")]);
    let with = |nodes: &[&str], closure_m| {
        let claim = Claim::Inconsistent { closure_m, steps: vec![Empty([0, 1])] };
        Certificate::new("", nodes.iter().map(|name| name.to_string()).collect(), claim)
    };
    refused_as_a_whole(&open, &with(&["A", "B"], 65), "closure_m");
    refused_as_a_whole(&open, &with(&["A", "Z"], 2), "no node Z");
    refused_as_a_whole(&open, &with(&["A", "A"], 2), "listed twice");
    refused_as_a_whole(&open, &refutation(&open, &[Revise([0, 1, 2])]), "before every case");
    refused_as_a_whole(&open, &Certificate::new("", Vec::new(), Claim::Nothing), "claims nothing");
    refused(&open, &[Revise([0, 1, 4])], "there is no node 4");
    refused(&open, &[Empty([0, 1])], "still has 1_1");
    refused(&network(2, &[DEAD_END]), &[CONTRADICTION, CONTRADICTION], "already ended");
}

#[test]
fn labels_start_from_all_that_the_constraints_allow() {
    let both_ways = network(2, &[("A", "1_3", "B"), ("B", "3_1", "A"), ("C", "s_1", "D"), ("D", "s_7", "C")]);
    refused(&both_ways, &[Empty([0, 1])], "still has 1_3");
    refused(&both_ways, &[Empty([2, 3])], "still has s_1");
    refused(&both_ways, &[cases(Sight([0, 1, 0, 1]), &[])], "sector 1, outside");
    refused(&both_ways, &[cases(Turn([2, 3]), &[])], "sector 1, outside");
    // The sector from 60° to 120° has directions on both sides of the ray at 90°.
    let fine = network(3, &[("A", "3_0", "B")]);
    for (others, left) in [("(1_0)", "1_0"), ("(3_0)", "3_0")] {
        let steps = vec![assume(1, 0, others, 1), Empty([0, 1])];
        let coarse = Certificate::new("", fine.nodes().to_vec(), Claim::Inconsistent { closure_m: 2, steps });
        assert!(check(&fine, &coarse).unwrap_err().reason.contains(left));
    }
}

#[test]
fn revise_keeps_every_kind_of_configuration() {
    let real_triples = [
        ("A stands at B", "s_2", "0_4", "2_4"),
        ("all stand together", "s_2", "s_2", "s_4"),
        ("C stands at B", "0_4", "s_2", "0_2"),
        ("C stands at A", "0_4", "4_0", "s_0"),
        ("B is in the middle", "0_4", "0_4", "0_4"),
        ("A is in the middle", "0_4", "4_0", "4_0"),
        ("C is in the middle", "0_4", "4_0", "0_4"),
        ("a left turn", "0_4", "2_4", "1_3"),
        ("a right turn", "0_4", "6_4", "7_5"),
        ("open sectors add up to less", "s_1", "s_1", "s_1"),
        ("open sectors add up to more", "s_1", "s_1", "s_3"),
        ("open sights add up to less", "s_1", "1_0", "1_0"),
        ("open corners add up to less", "0_4", "3_4", "1_2"),
        ("open sights add up to more", "s_1", "1_0", "3_0"),
    ];
    for (kind, ab, bc, ac) in real_triples {
        println!("{kind}");
        let real = network(2, &[("A", ab, "B"), ("B", bc, "C"), ("A", ac, "C")]);
        refused(&real, &[Revise([0, 1, 2]), Empty([0, 2])], "still has");
    }
}

#[test]
fn nogoods_and_the_end_of_a_supposition() {
    let given = network(2, &[("A", "(1_1 3_3)", "B"), DEAD_END]);
    let literal = |from, relations, to| Literal::new(from, to, &RelationSet::parse(m(2), relations).unwrap());
    let first = assume(1, 0, "1_1", 1);
    let apply = |id, literal| Apply { id, literal };
    refused(&given, &[apply(1, 0)], "has not been proved");
    refused(&given, &[first.clone(), apply(1, 0)], "has not been proved");
    refused(&given, &[first.clone(), CONTRADICTION, apply(1, 0), Empty([0, 1])], "still has 3_3");
    refused(&given, &[assume(1, 0, "?", 1), CONTRADICTION, apply(1, 1)], "no literal 1");
    refused(&given, &[first.clone(), CONTRADICTION, first.clone(), CONTRADICTION], "proved twice");
    let both = Step::Assume { id: 1, literals: vec![literal(0, "1_1", 1), literal(0, "1_1", 2)] };
    refused(&given, &[both, CONTRADICTION, apply(1, 1)], "need not hold");
    let stray_bit = Literal { from: 0, to: 1, relations: Mask([0, 1 << 8].into()) };
    refused(&given, &[Step::Assume { id: 1, literals: vec![stray_bit] }], "stands for no relation");

    refused(&given, &[assume(1, 0, "()", 1), Empty([0, 1]), Empty([0, 1])], "still has 1_1");
    let inner = assume(2, 0, "3_3", 1);
    refused(&given, &[first.clone(), inner, CONTRADICTION, CONTRADICTION, apply(2, 0)], "has not been proved");
    let sight = |ranges| cases(Sight([0, 1, 0, 1]), ranges);
    refused(&given, &[first, sight(&[[1, 3]]), CONTRADICTION, sight(&[[9, 9]])], "sector 3, outside");
    let one_of_two = refutation(&given, &[sight(&[[1, 1], [3, 3]]), CONTRADICTION]);
    refused_as_a_whole(&given, &one_of_two, "before every case");
}

#[test]
fn an_angle_has_to_exist() {
    const ANY: &[[i32; 2]] = &[[0, 7]];
    let given = network(2, &[("A", "1_1", "B"), ("B", "1_1", "C"), ("A", "(1_1 s_0)", "C")]);
    refused(&given, &[cases(Turn([0, 2]), ANY)], "A to C are not known to be equal");
    refused(&given, &[cases(Sight([0, 1, 2, 1]), ANY)], "not known to be equal");
    refused(&given, &[cases(Sight([1, 0, 1, 2]), ANY)], "not known to be equal");
    refused(&given, &[cases(Sight([0, 2, 0, 2]), ANY)], "not known to be apart");
    for corner in [[0, 1, 2], [0, 2, 1], [1, 0, 2]] {
        refused(&given, &[cases(Corner(corner), ANY)], "not known to be apart");
    }
}

#[test]
fn cases_leave_out_no_value() {
    let turns = network(1, &[("A", "(s_1 s_2 s_3)", "B"), ("B", "(s_1 s_2 s_3)", "C"), ("A", "s_1", "C")]);
    refused(&turns, &[cases(Turn([0, 1]), &[[1, 2]])], "sector 3, outside");
    refused(&turns, &[cases(Turn([0, 1]), &[[1, (1 << 22) + 1]])], "from 0");
    // The bounds leave the values 5 and 9 of the sector 1, and two open ranges reach further than their sum.
    let chain = |last| [cases(Turn([0, 1]), &[[1, 3]]), cases(Turn([1, 2]), &[[5, 7]]), cases(Turn([0, 2]), last)];
    refused(&turns, &chain(&[[5, 5]]), "sector 1, outside");
    refused(&turns, &chain(&[[9, 9]]), "sector 1, outside");
    refused(&turns, &chain(&[[13, 13], [5, 9]]), "outside the range");

    // A sees B in 1 only if B sees A in 5, and the bounds allow that.
    let seen = network(2, &[("A", "(1_5 3_7)", "B")]);
    let from_b = cases(Sight([1, 0, 1, 0]), &[[5, 5], [7, 7]]);
    refused(&seen, &[from_b, cases(Sight([0, 1, 0, 1]), &[[3, 3]])], "sector 1, outside");
}

#[test]
fn a_corner_can_have_each_shape() {
    let apart = network(1, &[("A", "1_?", "B"), ("B", "1_?", "C"), ("A", "1_?", "C")]);
    for (sector, others) in [(0, [1, 3]), (1, [2, 4]), (2, [3, 5]), (3, [0, 2])] {
        refused(&apart, &[cases(Corner([0, 1, 2]), &[others])], &format!("sector {sector}, outside"));
    }
    // With 0 at A, the half turn may be at either of the others.
    for straight in [[1, 2, 0], [2, 0, 1]] {
        let steps = [cases(Corner(straight), &[[2, 2], [3, 5]]), cases(Corner([0, 1, 2]), &[])];
        refused(&apart, &steps, "sector 0, outside");
    }
}

/// At m = 4, lines from the node 0 in these ranges of sectors, and the steps that say so. The last node is a dead end.
fn fan(ranges: &[[i32; 2]]) -> (Network, Vec<Step>) {
    let mut network = Network::new(m(4), "fan");
    let mut steps = Vec::new();
    for (node, &range) in (1..).zip(ranges) {
        network.add("0", &seen_in(range), &node.to_string()).unwrap();
        steps.push(cases(Sight([0, node, 0, node]), &[range]));
    }
    network.add("end", "()", "end").unwrap();
    (network, steps)
}

fn seen_in([first, last]: [i32; 2]) -> String {
    format!("({})", Vec::from_iter((first..=last).map(|sector| format!("{sector}_?"))).join(" "))
}

const fn line(node: u32) -> Line {
    [0, node]
}

/// From the first line of a fan to this one.
const fn wedge(node: u32) -> Wedge {
    [line(node), line(1)]
}

fn sum(multiples: &[(i32, Fact)]) -> Step {
    Step::Sum(multiples.iter().map(|&(multiplier, fact)| (Number(multiplier.into()), fact)).collect())
}

#[track_caller]
fn refused_in_fan(ranges: &[[i32; 2]], then: &[Step], reason: &str) {
    let (network, steps) = fan(&[&[[0, 0]], ranges].concat());
    refused(&network, &[&steps, then].concat(), reason);
}

/// The ranges are those of the lines 2, 3 and so on. Half a turn is 8.
#[track_caller]
fn does_not_follow(ranges: &[[i32; 2]], fact: Fact) {
    refused_in_fan(ranges, &[sum(&[(0, fact)])], "does not follow");
}

#[test]
fn a_split_leaves_out_no_tick() {
    let ray = 2 * TICKS as i32;
    refused_in_fan(&[[1, 3]], &[Split([line(1), [1, 2]], 0)], "no bounds join");
    refused_in_fan(&[[1, 3]], &[Split(wedge(2), 0)], "outside the range");
    let without_the_ray = |sectors| cases(Sight([0, 2, 0, 2]), &[sectors]);
    refused_in_fan(&[[1, 3]], &[Split(wedge(2), ray), without_the_ray([1, 1])], "sector 2, outside");
    let second_case = [Split(wedge(2), ray - 1), Empty([3, 3]), without_the_ray([3, 3])];
    refused_in_fan(&[[1, 3]], &second_case, "sector 2, outside");
}

#[test]
fn a_sum_has_to_be_false() {
    let up = Bound(wedge(2));
    let down = Bound([line(1), line(2)]);
    refused_in_fan(&[[2, 2]], &[sum(&[(1, down)])], "does not cancel");
    refused_in_fan(&[[1, 1]], &[sum(&[(-1, up), (-1, down)])], "negative multiplier");
    refused_in_fan(&[[1, 1]], &[sum(&[(0, up)])], "the sum is true");
    refused_in_fan(&[[2, 2]], &[sum(&[(1, up), (1, down)])], "the sum is true");
    refused_in_fan(&[[1, 1]], &[Split(wedge(2), 1), sum(&[(1, up), (1, down)])], "the sum is true");
    let in_the_last_tick = [Split(wedge(2), 2 * TICKS as i32 - 2), Empty([3, 3]), sum(&[(1, up), (1, down)])];
    refused_in_fan(&[[1, 1]], &in_the_last_tick, "the sum is true");
    // Equal angles make no fact strict.
    for fact in [Order([wedge(2); 2]), Slope([wedge(2); 2], 0.0), Spread([wedge(2); 4])] {
        refused_in_fan(&[[1, 1]], &[sum(&[(1, fact)])], "the sum is true");
    }
}

#[test]
fn lines_have_to_be_bounded_and_not_parallel() {
    let loose = Tangent(wedge(2), 4 * TICKS as i32, 1.0, 0.0);
    refused_in_fan(&[[1, 7]], &[sum(&[(0, loose)])], "the sum is true");
    does_not_follow(&[[0, 1]], loose);
    does_not_follow(&[[7, 8]], loose);
    does_not_follow(&[[1, 1]], Bound([line(1), [1, 2]]));

    for (qr, pr) in [([0, 1], [3, 3]), ([3, 3], [3, 3])] {
        let (mut network, mut steps) = fan(&[[0, 0], pr]);
        network.add("1", "8_0", "0").unwrap();
        network.add("1", &seen_in(qr), "2").unwrap();
        steps.extend([cases(Sight([1, 0, 1, 0]), &[[8, 8]]), cases(Sight([1, 2, 1, 2]), &[qr])]);
        steps.push(sum(&[(0, Sines([0, 1, 2]))]));
        refused(&network, &steps, "does not follow");
    }
}

#[test]
fn order_and_slope_need_their_comparisons() {
    let both = [wedge(2), wedge(3)];
    does_not_follow(&[[3, 3], [1, 1]], Order(both));
    does_not_follow(&[[3, 3], [7, 7]], Order(both));
    // From 45° to 90°, the slope of log sin falls from 0.39 to 0.
    does_not_follow(&[[7, 7], [3, 3]], Slope(both, 0.2));
    does_not_follow(&[[1, 1], [3, 3]], Slope(both, 0.2));
    does_not_follow(&[[7, 7], [3, 3]], Slope(both, f64::INFINITY));
    does_not_follow(&[[7, 7], [3, 3]], Slope(both, f64::NAN));
}

#[test]
fn tangents_and_chords_hold_at_both_ends() {
    let right_angle = 4 * TICKS as i32;
    does_not_follow(&[[3, 3]], Tangent(wedge(2), right_angle, -0.1, 0.1));
    does_not_follow(&[[3, 3]], Tangent(wedge(2), right_angle, 0.1, -0.1));
    for tick in [-3 * right_angle, -right_angle, 0, 2 * right_angle, 5 * right_angle] {
        does_not_follow(&[[3, 3]], Tangent(wedge(2), tick, 1e9, 0.0));
    }
    does_not_follow(&[[3, 3]], Chord(wedge(2), -0.1, 0.0));
    does_not_follow(&[[3, 3]], Chord(wedge(2), -1.0, 0.3));
    does_not_follow(&[[1, 1]], Chord(wedge(2), -1e9, 0.0));
}

#[test]
fn spread_needs_the_least_angle_and_equal_sums() {
    let exact = [[2, 2], [4, 4], [6, 6]];
    does_not_follow(&exact, Spread([3, 3, 2, 4].map(wedge)));
    does_not_follow(&exact, Spread([3, 3, 4, 2].map(wedge)));
    does_not_follow(&exact, Spread([2, 3, 2, 2].map(wedge)));
    let unequal = Spread([2, 3, 2, 4].map(wedge));
    does_not_follow(&[[2, 2], [4, 6], [2, 4]], unequal);
    // Two angles in one open tick may still differ.
    let tick = 2 * TICKS as i32 + 1;
    let steps = [Split(wedge(3), tick), Split(wedge(4), tick), sum(&[(0, unequal)])];
    refused_in_fan(&[[2, 2], [3, 3], [3, 3]], &steps, "does not follow");
}

/// At m = 4, the corners of a square that all face one way, and steps that bound each line from both its ends.
fn drawn_square() -> (Network, Vec<Step>) {
    let mut square = network(4, &[]);
    let mut steps = Vec::new();
    for ([p, q], sector) in [([0, 1], 0), ([0, 2], 2), ([0, 3], 4), ([1, 2], 4), ([1, 3], 6), ([2, 3], 8)] {
        let relation = RelationSet::single(m(4).apart(sector, sector + 8)).unwrap();
        square.constrain(p as usize, q as usize, relation).unwrap();
        steps.extend([cases(Sight([p, q, p, q]), &[[sector; 2]]), cases(Sight([q, p, q, p]), &[[sector + 8; 2]])]);
    }
    (square, steps)
}

#[test]
fn the_way_back_along_a_line_is_half_a_turn_more() {
    let (square, mut steps) = drawn_square();
    steps.push(cases(Corner([1, 2, 0]), &[]));
    refused(&square, &steps, "sector 4, outside");
}

#[test]
fn ceva_needs_one_simplex_and_one_sign() {
    refused_in_fan(&[[1, 1], [3, 3]], &[Step::Ceva([0, 1, 2, 3], 2)], "no bounds join");
    let (square, mut steps) = drawn_square();
    steps.push(Step::Ceva([0, 1, 2, 3], 2));
    refused(&square, &steps, "may meet in four points");

    const HALF: u32 = 80;
    // The lines of a square, of which the last lies in a range of ticks. Its true direction is 80.
    let square = |width, [low, high]: [i64; 2]| {
        let ranges = [[0, 0], [20, 20], [40, 40], [40, 40], [60, 60], [low, high]];
        let highest = |a: usize, b: usize| if a == b { 0 } else { ranges[a][1] - ranges[b][0] };
        ceva_fails(HALF, width, std::array::from_fn(|a| std::array::from_fn(|b| highest(a, b))))
    };
    assert!(square(2, [70, 70]) && square(10, [61, 69]));
    assert!(!square(2, [80, 80]), "F is 0");
    assert!(!square(20, [61, 99]), "the range has several cells");
    assert!(!square(2, [71, 89]), "the range has several cells, and F one sign in the first");
    assert!(!square(20, [80, 81]) && !square(2, [70, 71]), "the range has a cell and its edge");
    assert!(!square(0, [70, 70]) && !square(1, [70, 70]) && !square(5, [70, 70]), "the grid is not exact");
    for width in [6, 14, 18, 22, 26, 34, 38] {
        assert!(!square(width, [80, 80]), "F has both signs at {width}");
    }
    let on_a_wide_grid = [0, 100, 200, 200, 300, 500];
    let highest = on_a_wide_grid.map(|a| on_a_wide_grid.map(|b| a - b));
    assert!(ceva_fails(HALF, 20, highest) && !ceva_fails(HALF, 100, highest));
    for width in (HALF..4 * HALF).step_by(2) {
        assert!(!square(width, [80, 80]) && !square(width, [70, 70]), "the grid of {width} is too wide");
    }
}

#[test]
fn coordinates_are_whole_and_within_their_limits() {
    let given = network(3, &[("A", "10_4", "B")]);
    let altered = |alter: &dyn Fn(&mut Vec<String>, &mut Vec<Point>), reason| {
        let mut certificate = square();
        let Claim::Realizable(points) = &mut certificate.claim else { unreachable!() };
        alter(&mut certificate.nodes, points);
        refused_as_a_whole(&given, &certificate, reason);
    };
    let term = |length: i32, k, n| (Number(length.into()), k, n);
    altered(&|_, points| points.swap(0, 1), "does not allow");
    altered(&|_, points| points.push(points[0].clone()), "one to one");
    altered(&|nodes, _| nodes.push("E".into()), "one to one");
    altered(&|nodes, _| nodes[3] = "E".into(), "D has no coordinates");
    altered(&|_, points| points[3].heading = vec![term(1, 0, 2), term(1, 1, 2)], "D: ");
    altered(&|_, points| points[3].position = vec![term(1, 0, 1); 513], "at most 512 terms");
    altered(&|_, points| points[3].position = vec![term(1, 4, 4)], "k < n");
    altered(&|_, points| points[3].position = vec![term(1, 1, 5)], "dividing 72");
}
