use super::*;

fn surveys(map: &Map, method: Method) -> [Survey; 4] {
    let goals = trips::goals(map, usize::MAX);
    [1, 2, 4, 8].map(|m| survey(map, &goals, Granularity::new(m).unwrap(), method, &ProgressBar::hidden()).unwrap())
}

/// Four lines by four. Each street may have a bend at its middle, which adds a quarter to its length.
fn grid(bent: bool) -> Map {
    let places = [0.0, 1.0, 2.5, 3.0];
    let column_and_row = |across: f64| {
        let mut points = vec![[places[0], across]];
        for step in places.windows(2) {
            if bent {
                points.push([(step[0] + step[1]) / 2.0, across + 0.375 * (step[1] - step[0])]);
            }
            points.push([step[1], across]);
        }
        [points.iter().map(|&[x, y]| [y, x]).collect(), points]
    };
    map::tests::map(8.8, &places.map(column_and_row).concat()).unwrap()
}

#[test]
fn no_truth_is_lost_and_finer_granularity_rules_out_more() {
    let map = Map::straight(town::town(6).unwrap());
    let goals = trips::goals(&map, usize::MAX);
    let blind: Vec<Bearings> = goals.iter().map(|_| Bearings::none(&map)).collect();
    let both = [Method::Local { within: 3 }, Method::Full].map(|method| surveys(&map, method));
    for surveys in &both {
        assert!(surveys.iter().all(|survey| survey.truths_lost == 0 && survey.score.mean >= 1.0));
        assert!(surveys.windows(2).all(|pair| pair[0].ruled_out < pair[1].ruled_out));
        assert!(surveys[3].score.mean < Score::of(&map, &goals, &blind).mean);
    }
    assert!(both[0].iter().zip(&both[1]).all(|(local, full)| local.ruled_out <= full.ruled_out));
}

#[test]
fn on_a_grid_every_route_is_shortest_from_m_2_on_however_its_streets_bend() {
    for map in [grid(false), grid(true)] {
        assert_eq!((map.junction_count(), map.graph.exit_count()), (16, 48));
        for survey in &surveys(&map, Method::Full)[1..] {
            assert!(survey.truths_lost == 0 && (survey.score.mean - 1.0).abs() < 1e-6);
        }
    }
}

#[test]
fn the_shortest_route_goes_by_true_length() {
    let winding = vec![[0.0, 0.0], [0.5, -3.0], [1.0, 0.0]];
    let around = [vec![[0.0, 0.0], [0.0, 1.0]], vec![[0.0, 1.0], [1.0, 0.0]]];
    let map = map::tests::map(8.8, &[&[winding][..], &around].concat()).unwrap();
    let goals = trips::goals(&map, 3);
    let goal = goals.iter().find(|goal| goal.junction == 1).unwrap();
    assert_eq!(goal.shortest(&map, 0).iter().map(|&exit| map.end(exit)).collect::<Vec<_>>(), [2, 1]);
    let detour = 2.0 * 3.0_f64.hypot(0.5) / (1.0 + 2.0_f64.sqrt());
    assert!((goal.detour(&map, &Bearings::measured(&map, 1), 0) - detour).abs() < 1e-6);
}

#[test]
fn a_closed_pipe_loses_only_the_text() {
    let quick = || Arguments::parse_from(["streets", "--only", "--closure", "local", "--goals", "2"]);
    console::assert_survives_closed_pipes(|svg, out| run(&Arguments { svg, ..quick() }, out));
}

#[test]
fn a_likely_drawing_satisfies_the_observations_and_points_better_than_closure() {
    let map = Map::straight(town::town(6).unwrap());
    let goals = trips::goals(&map, usize::MAX);
    let m = Granularity::new(4).unwrap();
    let observations = map.graph.local_observations(m).unwrap();
    let ends = map.all_ends();
    let drawings = drawing::draw(&observations, &ends, Duration::MAX, 1).unwrap();
    let places = drawings.likely.unwrap();

    // In exact numbers, a turn that is only very near its ray is in a sector beside it.
    let streets: Vec<(usize, usize)> = ends.iter().step_by(2).map(|&ends| ends.into()).collect();
    let drawn = opra::reason::RouteGraph::new(&places, &streets).unwrap();
    for opra::Constraint { from, to, .. } in observations.constraints() {
        let [seen, found] = [&map.graph, &drawn].map(|graph| graph.relation(m, *from, *to));
        assert!(seen == found || matches!(seen.parts(), opra::Parts::Same(turn) if turn.get() % 2 == 0));
    }
    let beliefs = likely::Beliefs::new(&observations, &ends, map.junction_count());
    let mirrored: Vec<[f64; 2]> = places.iter().map(|&[x, y]| [-x, y]).collect();
    assert!(beliefs.are_met(&places) && !beliefs.are_met(&mirrored));

    let likely = Reader::new(&map, &goals, m, places).score;
    let closure = survey(&map, &goals, m, Method::Full, &ProgressBar::hidden()).unwrap().score;
    assert!(likely.pointing < closure.pointing / 2.0 && likely.mean < closure.mean);
}

#[test]
fn the_likeliest_block_of_four_right_angles_is_a_square() {
    let long_block = [[0.0, 0.0], [9.0, 0.0], [9.0, 1.0], [0.0, 1.0]];
    let map = Map::straight(opra::reason::RouteGraph::new(&long_block, &[(0, 1), (1, 2), (2, 3), (3, 0)]).unwrap());
    // At m = 1 a right angle is the middle of a sector, and at m = 2 a ray.
    for m in [1, 2] {
        let observations = map.graph.local_observations(Granularity::new(m).unwrap()).unwrap();
        let (places, _) = likely::Beliefs::new(&observations, &map.all_ends(), 4).improve(&long_block).unwrap();
        let [a, b, c] = [places[0], places[1], places[2]];
        assert!((junctions::length(&[a, b]) / junctions::length(&[b, c]) - 1.0).abs() < 0.01);
    }
}

#[test]
fn pointing_is_exact_with_true_bearings_however_the_map_is_turned_and_a_guess_without_any() {
    let map = grid(false);
    let goals = trips::goals(&map, 4);
    let turned = map.graph.crossings().iter().map(|&[x, y]| [-2.0 * y, 2.0 * x]).collect();
    assert!(Reader::new(&map, &goals, Granularity::new(2).unwrap(), turned).score.pointing < 1e-9);
    let blind: Vec<Bearings> = goals.iter().map(|_| Bearings::none(&map)).collect();
    assert_eq!(Score::of(&map, &goals, &blind).pointing, 90.0);
}

#[test]
fn it_says_when_there_is_no_drawing() {
    let folder = tempfile::tempdir().unwrap();
    let hasty = Arguments::parse_from(["streets", "--only", "--closure", "local", "--goals", "2", "--timeout", "0"]);
    let mut out = Vec::new();
    run(&Arguments { svg: folder.path().join("trip.svg"), ..hasty }, &mut out).unwrap();
    assert!(String::from_utf8(out).unwrap().contains("m = 2: no drawing was found, as the timeout ran out"));
}
