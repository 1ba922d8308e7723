//! A reading that the data speaks against is warned of, and one that is right is not.

use crate::common::{assert_silent, assert_warns, cause_of, log_of};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// How a made-up crowd moves. Angles are in degrees.
#[derive(Clone, Copy)]
struct Crowd {
    objects: usize,
    times: usize,
    /// The course of an object at the start.
    course: fn(usize, &mut ChaCha8Rng) -> f64,
    most_turn: f64,
    speed: fn(usize) -> f64,
    /// The cell of the heading, from the object, the time and the course.
    heading: fn(usize, usize, f64, &mut ChaCha8Rng) -> f64,
    /// The most that a fix is off by.
    noise: f64,
}

const WALKERS: Crowd = Crowd {
    objects: 12,
    times: 60,
    course: |_, random| random.random_range(0.0..360.0),
    most_turn: 2.0,
    speed: |_| 1.0,
    heading: |_, _, course, _| course,
    noise: 0.0,
};

impl Crowd {
    /// In order of object.
    fn rows(self, seed: u64) -> Vec<String> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut rows = Vec::new();
        for id in 0..self.objects {
            let [mut x, mut y] = [0, 1].map(|_| random.random_range(0.0..80.0));
            let mut course = (self.course)(id, &mut random);
            let turn = self.most_turn * random.random_range(-1.0..1.0);
            for t in 0..self.times {
                let heading = (self.heading)(id, t, course, &mut random).rem_euclid(360.0);
                let [dx, dy] = [0, 1].map(|_| self.noise * random.random_range(-1.0..1.0));
                rows.push(format!("{t},{id},{:.3},{:.3},{heading:.1}\n", x + dx, y + dy));
                let (sin, cos) = course.to_radians().sin_cos();
                x += (self.speed)(id) * cos;
                y += (self.speed)(id) * sin;
                course += turn;
            }
        }
        rows
    }
}

fn table(rows: &[String]) -> String {
    format!("t,id,x,y,heading\n{}", rows.concat())
}

#[test]
fn a_log_that_is_read_rightly_gets_no_warning() {
    let along_road = |id: usize, _: &mut ChaCha8Rng| (id % 4 * 90) as f64;
    let crowds = [
        ("drifting ships", Crowd { heading: |id, _, course, _| course + (id % 5 * 10) as f64 - 5.0, ..WALKERS }),
        (
            "ships in one current",
            Crowd { heading: |_, _, course, _| course + 30.0 * course.to_radians().cos(), ..WALKERS },
        ),
        ("ships with one leeway", Crowd { heading: |_, _, course, _| course + 35.0, ..WALKERS }),
        (
            "ships adrift",
            Crowd { course: |_, _| 200.0, most_turn: 0.1, heading: |id, _, _, _| 31.0 * id as f64, ..WALKERS },
        ),
        ("sidesteps", Crowd { heading: |id, _, course, _| course + [90.0, -90.0][id % 2], ..WALKERS }),
        ("two sidestep", Crowd { objects: 2, heading: |id, _, course, _| course + [90.0, -90.0][id], ..WALKERS }),
        ("three keep to one side", Crowd { objects: 3, heading: |_, _, course, _| course + 90.0, ..WALKERS }),
        ("some sidesteps", Crowd { heading: |_, t, course, _| course + [0.0, 90.0][t / 15 % 2], ..WALKERS }),
        (
            "looking about",
            Crowd { heading: |_, _, course, random| course + random.random_range(-100.0..100.0), ..WALKERS },
        ),
        ("standing", Crowd { speed: |_| 0.0, noise: 0.3, heading: |id, _, _, _| 29.0 * id as f64, ..WALKERS }),
        ("two who stand", Crowd { objects: 2, speed: |_| 0.0, noise: 0.05, ..WALKERS }),
        ("few who walk", Crowd { speed: |id| f64::from(id < 2), noise: 0.2, ..WALKERS }),
        ("noisy fixes", Crowd { noise: 3.0, ..WALKERS }),
        ("one reverses", Crowd { objects: 1, heading: |_, _, course, _| course + 180.0, ..WALKERS }),
        ("parking", Crowd { heading: |_, t, course, _| course + [0.0, 180.0][t / 20 % 2], ..WALKERS }),
        ("half reverse", Crowd { heading: |id, _, course, _| course + [0.0, 180.0][id % 2], ..WALKERS }),
        (
            "a lane reverses",
            Crowd {
                course: along_road,
                most_turn: 0.0,
                heading: |id, _, course, _| course + 180.0 * f64::from(id == 1),
                ..WALKERS
            },
        ),
        ("small degrees", Crowd { course: |id, _| 1.5 + id as f64 / 4.0, most_turn: 0.0, ..WALKERS }),
    ];
    for (name, crowd) in crowds {
        for seed in 0..10 {
            assert_eq!(log_of(&table(&crowd.rows(seed)), "").remarks().warnings, [""; 0], "{name}, seed {seed}");
        }
    }
}

#[test]
fn a_compass_is_found_through_noise_drift_and_any_order_of_rows() {
    let compass = Crowd { heading: |_, _, course, _| 90.0 - course, ..WALKERS };
    let crowds = [
        Crowd { noise: 1.5, ..compass },
        Crowd { speed: |id| f64::from(id < 3), noise: 0.1, ..compass },
        Crowd {
            heading: |_, _, course, random| 90.0 - course + random.random_range(-80.0..80.0),
            objects: 30,
            ..compass
        },
        Crowd { objects: 3000, times: 4, ..compass },
        Crowd { objects: 2, times: 8000, ..compass },
        Crowd { objects: 400, times: 40, ..compass },
    ];
    for (seed, crowd) in (0..).zip(crowds) {
        let mut rows = crowd.rows(seed);
        assert_warns(&log_of(&table(&rows), ""), "give --compass.");
        rows.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
        assert_warns(&log_of(&table(&rows), ""), "give --compass.");
        assert_silent(&log_of(&table(&rows), "compass"));
    }
    assert_warns(&log_of(&table(&WALKERS.rows(0)), "compass"), "give --degrees.");
}

#[test]
fn a_column_that_is_no_heading_is_pointed_out() {
    let unrelated = table(&Crowd { heading: |_, _, _, random| random.random_range(0.0..360.0), ..WALKERS }.rows(0));
    assert_warns(&log_of(&unrelated, ""), "--column heading=");
    assert_silent(&log_of(&unrelated, "degrees"));
    let codes = "t,id,x,y,direction\n0,a,0,0,1\n1,a,5,0,1\n0,b,9,1,3\n1,b,4,1,3\n";
    assert_warns(&log_of(codes, ""), "--column heading=");
    assert_silent(&log_of(codes, "heading="));
    let on_the_body = table(&WALKERS.rows(0)).replace("heading", "turn,vx,vy").replace('\n', ",1,0\n");
    assert_warns(&log_of(&on_the_body.replacen(",1,0", "", 1), ""), "--column vx=");
}

#[test]
fn a_camera_is_told_by_how_it_is_held_even_if_it_stands() {
    let still = "1 0 0 1 -0.5 0.5 -0.5 0.5\n2 0 0 1 -0.5 0.5 -0.5 0.5\n";
    assert_warns(&log_of(still, ""), "--forward z");
    assert_silent(&log_of(still, "forward:z"));
    assert_silent(&log_of("1 0 0 1 0.1 0.1 0.7 0.7\n2 0 0 1 0 0.2 0.1 0.97\n", ""));
}

#[test]
fn an_id_whose_objects_jump_is_pointed_out() {
    // `id` is only the place of a detection in its frame.
    let rows = |id: fn(usize, usize) -> usize| -> String {
        let row = |t: usize, k: usize| format!("{t},{},{},{},car,n{k}\n", id(t, k), t + 40 * k, 30 * k);
        (0..20).flat_map(|t| (0..3).map(move |k| row(t, k))).collect()
    };
    let by_place = format!("t,id,x,y,class,tag\n{}", rows(|t, k| (k + t / 7) % 3));
    assert_warns(&log_of(&by_place, ""), "give --column id=tag");
    assert_silent(&log_of(&by_place, "id=tag"));
    assert_silent(&log_of(&format!("t,id,x,y,class,tag\n{}", rows(|_, k| k)), ""));
    assert!(
        cause_of(format!("t,run_id,x,y,scene_id,thing_id\n{}", rows(|_, _| 1)), "").contains("--column id=thing_id")
    );
    assert!(cause_of(format!("t,run,x,y,class,tag\n{}", rows(|_, _| 1)), "").contains("--column id=tag"));

    let id_first = "1 1 0 0\n1 2 1 0\n1 3 2 0\n2 1 20 9\n2 2 19 9\n2 3 18 9\n";
    assert_warns(&log_of(id_first, "time,id,x,y"), "exchange them in --columns");
    assert_silent(&log_of(id_first, "id,time,x,y"));
    assert!(!cause_of(id_first, "").contains("time,id"));
}

#[test]
fn a_plane_that_looks_like_degrees_is_pointed_out() {
    let two = |[x, y]: [f64; 2], apart: f64, step: f64| {
        let row =
            |t: u32, id: u32| format!("{t},{id},{:.5},{:.5}\n", x + step * f64::from(t), y + apart * f64::from(id));
        (0..9).flat_map(|t| [row(t, 0), row(t, 1)]).fold("t,id,x,y\n".to_owned(), |text, row| text + &row)
    };
    for degrees in [two([-74.0, 40.6], 0.01, 0.001), two([4.0, 52.0], 2.0, 0.0005)] {
        assert_warns(&log_of(&degrees, ""), "--column lon=x --column lat=y");
        assert_silent(&log_of(&degrees, "lon=x lat=y"));
        assert_silent(&log_of(&degrees, "x=x"));
    }
    for metres in [two([20.0, 30.0], 0.6, 0.02), two([0.1, 0.2], 0.01, 0.001), two([500.0, 300.0], 0.01, 0.001)] {
        assert_silent(&log_of(&metres, ""));
    }
}

#[test]
fn what_is_merely_low_or_sized_is_no_doubt() {
    assert_silent(&log_of("t,x,y,z,length,width,height\n0,0,0,-1.7,4,2,1.5\n1,1,1,-1.7,4,2,1.5\n", ""));
    assert_silent(&log_of("t,x,y,z,vz\n0,0,0,-20,0\n1,1,1,-20,0\n", "up:z"));
}

#[test]
fn a_flag_with_nothing_to_apply_to_is_warned_of() {
    let positions = "t,id,x,y\n0,a,0,0\n0,b,5,5\n1,a,1,0\n1,b,6,5\n";
    for flags in ["forward:z", "zero:y", "compass", "mirrored"] {
        let flag = flags.split(':').next().unwrap();
        assert_warns(&log_of(positions, flags), &format!("--{flag} has no effect"));
    }
    assert_warns(&log_of(&"((A 0 0 1 0) (B 1 1 0 1))".repeat(2), "id,x,y"), "--columns has no effect");
    assert_silent(&log_of(&table(&WALKERS.rows(1)), "degrees"));
}
