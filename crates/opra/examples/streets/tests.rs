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
        assert!(surveys.iter().all(|survey| survey.truths_lost == 0 && survey.detours.mean >= 1.0));
        assert!(surveys.windows(2).all(|pair| pair[0].ruled_out < pair[1].ruled_out));
        assert!(surveys[3].detours.mean < Detours::of(&map, &goals, &blind).mean);
    }
    assert!(both[0].iter().zip(&both[1]).all(|(local, full)| local.ruled_out <= full.ruled_out));
}

#[test]
fn on_a_grid_every_route_is_shortest_from_m_2_on_however_its_streets_bend() {
    for map in [grid(false), grid(true)] {
        assert_eq!((map.junction_count(), map.graph.exit_count()), (16, 48));
        for survey in &surveys(&map, Method::Full)[1..] {
            assert!(survey.truths_lost == 0 && (survey.detours.mean - 1.0).abs() < 1e-6);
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
