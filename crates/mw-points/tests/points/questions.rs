//! A limit, capacities, minimums, masses and a total.

use mw_core::Outcome;
use mw_core::engine::Limit;
use mw_graph::{Loads, Number, Objective, Pair, Problem};
use mw_points::{Control, Error, Metric, PointSets, Points};
use mw_testkit::{Rng, for_seeds, random_clouds, random_limit, random_loads};
use mw_verify::Question;

use crate::cloud;

type Solver = fn(PointSets, Problem, Option<Limit>, &Loads, &Control) -> Result<Outcome, Error>;

const SOLVERS: [Solver; 2] = [mw_points::solve_any, mw_points::solve_in_rounds];

/// An answer that the checker finds optimal, or `None` if it agrees that there is none.
fn proven(
    solve: Solver,
    sets: PointSets,
    question: &Question,
    control: &Control,
) -> Option<Outcome> {
    let limit = question.limit().map(|value| Limit { value, objective: Objective::Minimize });
    let found = match solve(sets, question.problem(), limit, question.loads(), control) {
        Ok(found) => found,
        Err(Error::Infeasible(obstacle)) => {
            return question.examine_obstacle(&sets, &obstacle).map(|()| None).unwrap();
        }
        Err(error) => panic!("{error}"),
    };
    let pairs: Vec<Pair> = found.edges().collect();
    let verdict = question.examine(&sets, (&pairs, found.amount_list()), found.certificate());
    assert!(verdict.unwrap().is_optimal() && found.is_optimal());
    let beats = |pair: &Pair| {
        limit.is_none_or(|limit| {
            limit.is_beaten_by(Number::Float(sets.cost(pair.u, pair.v).unwrap()))
        })
    };
    assert!(pairs.iter().all(|pair| pair.edge == pair.u && beats(pair)));
    Some(found)
}

fn limited(limit: f64) -> Question {
    Question::limited(Objective::Minimize, limit)
}

#[test]
fn every_limit_is_proven() {
    for (seeds, most) in [(1200, 40), (150, 300), (20, 2000)] {
        for_seeds(seeds, |rng| {
            let clouds = random_clouds(rng, most);
            let question = limited(random_limit(rng, clouds.sets()));
            for solve in SOLVERS {
                proven(solve, clouds.sets(), &question, &Control::new()).unwrap();
            }
        });
    }
}

/// Small sets go to the solver of matrices, so this holds the rounds against that too.
#[test]
fn every_load_is_proven_or_refuted() {
    let mut answered = 0;
    for (seeds, most) in [(3000, 24), (200, 200), (30, 1500)] {
        for_seeds(seeds, |rng| {
            let clouds = random_clouds(rng, most);
            let (sets, Some((rows, columns))) = (clouds.sets(), clouds.sets().sides()) else {
                return;
            };
            let (loads, problem) = random_loads(rng, rows, columns);
            let question = match rng.chance(0.4) {
                true => limited(random_limit(rng, sets)),
                false => Question::new(Problem::minimize().with_cardinality(problem.cardinality())),
            };
            if question.limit().is_none() && loads.are_plain() {
                return;
            }
            let question = question.with_loads(loads);
            let [a, b] = SOLVERS.map(|solve| proven(solve, sets, &question, &Control::new()));
            assert_eq!(a.is_some(), b.is_some());
            if let (Some(a), Some(b), None) = (a, b, question.limit()) {
                let [a, b] = [a, b].map(|found| found.weight().to_f64());
                assert!((a - b).abs() <= 1e-9 * a, "{a} against {b}");
                answered += 1;
            }
        });
    }
    assert!(answered > 300, "{answered}");
}

/// The first scale cuts the outlier's costs off, so the index and the engine disagree about them.
#[test]
fn an_outlier_does_not_make_masses_infeasible() {
    for_seeds(30, |rng| {
        let [first, second] = [0.0, rng.pick(&[0.0, 2.0])]
            .map(|shift| cloud(rng.pick(&["outlier", "outlier", "uniform"]), [300, 3], shift, rng));
        let [rows, columns] =
            [(); 2].map(|()| (0..300).map(|_| rng.below(20) as u64).collect::<Vec<_>>());
        let question = Question::minimize().with_row_masses(rows).with_column_masses(columns);
        let sets = PointSets::two(&first, &second, Metric::Euclidean).unwrap();
        assert!(proven(mw_points::solve_any, sets, &question, &Control::new()).is_some());
    });
}

/// Pairs that cost nothing leave no tolerance, and the limit lets each point reach many others.
#[test]
fn identical_frames_with_a_lost_point_are_proven() {
    let frame = cloud("uniform", [1000, 2], 0.0, &mut Rng::new(0));
    let [first, second] =
        [-0.2, 1.2].map(|x| Points::new(2, [frame.coordinates(), &[x, 0.5]].concat()).unwrap());
    let sets = PointSets::two(&first, &second, Metric::Euclidean).unwrap();
    let best = proven(mw_points::solve_any, sets, &limited(0.3), &Control::new()).unwrap();
    assert_eq!((best.len(), best.weight()), (1000, Number::Float(0.0)));
}

#[test]
fn a_loose_limit_takes_no_pass_over_all_pairs() {
    for (is_one, limit) in [(true, 0.3), (true, 1e300), (false, 0.3), (false, 1e300)] {
        let [few, many] = [1001, 8001].map(|count| {
            let rng = &mut Rng::new(0);
            let [first, second] = [0.0, 0.5].map(|shift| cloud("uniform", [count, 2], shift, rng));
            let sets = match is_one {
                true => PointSets::one(&first, Metric::SquaredEuclidean),
                false => PointSets::two(&first, &second, Metric::SquaredEuclidean),
            };
            let control = Control::new().with_step_budget(usize::MAX);
            proven(mw_points::solve_any, sets.unwrap(), &limited(limit), &control);
            control.steps() / count
        });
        assert!(many < 3 * few, "{is_one}, {limit}: {few}, {many}");
    }
}
