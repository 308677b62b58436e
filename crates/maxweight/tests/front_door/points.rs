//! Points as input.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use maxweight::{
    Algorithm, Cardinality, CostMatrix, Error, Graph, GraphError, Metric, Objective, PointSets,
    Points, Solver, Stop, Violation, assign_points, check_points, match_points, verify_points,
};

/// Points in three dimensions, of which some repeat.
fn scattered(count: u32, seed: u32) -> Points {
    let point = |at: u32| [7, 11, 13].map(|side| (at + seed).wrapping_mul(2_654_435_761) % side);
    Points::from_rows((0..count).map(point)).unwrap()
}

fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-11 * expected, "{found} is not {expected}");
}

#[test]
fn one_set_costs_what_its_complete_graph_does() {
    for (&metric, count) in
        Metric::ALL[..6].iter().cycle().zip([0, 1, 2, 3, 20, 21, 40, 41, 60, 61])
    {
        let points = scattered(count, count);
        let sets = PointSets::one(&points, metric).unwrap();
        let pairs = (0..points.len()).flat_map(|u| (0..u).map(move |v| (u, v)));
        let edges = pairs.map(|(u, v)| (u, v, sets.cost(u, v).unwrap()));
        let listed = maxweight::min_weight_matching(&Graph::new(points.len(), edges).unwrap());
        let best = match_points(&points, metric).unwrap();
        assert_eq!(best.matching().len(), points.len() / 2);
        assert_close(check_points(sets, &best).unwrap().weight(), listed.unwrap().weight());
    }
}

#[test]
fn two_sets_cost_what_their_matrix_does() {
    let sizes = [(0, 0), (0, 3), (3, 0), (1, 1), (20, 20), (9, 30), (30, 9)];
    for (&metric, (rows, columns)) in Metric::ALL[..6].iter().cycle().zip(sizes) {
        let (a, b) = (scattered(rows, 1), scattered(columns, 99));
        let costs: Vec<_> = a.iter().flat_map(|a| b.iter().map(|b| metric.cost(a, b))).collect();
        let matrix = CostMatrix::new(a.len(), b.len(), &costs).unwrap();
        let best = assign_points(&a, &b, metric).unwrap();
        assert_eq!((best.rows(), best.columns()), (a.len(), b.len()));
        let weight = best.pairs().map(|(row, column)| costs[row * b.len() + column]).sum();
        assert_close(weight, maxweight::linear_sum_assignment(&matrix).unwrap().weight());
        check_points(PointSets::two(&a, &b, metric).unwrap(), &best).unwrap();
    }
}

#[test]
fn an_answer_for_other_points_is_rejected() {
    let line = |coordinates: &[f64]| Points::new(1, coordinates.to_vec()).unwrap();
    let metric = Metric::Euclidean;
    let best = match_points(&line(&[0.0, 1.0, 5.0, 6.0]), metric).unwrap();
    for other in [&[0.0, 5.0, 1.0, 6.0][..], &[0.0, 2.0, 7.0, 9.0], &[0.0, 1.0]] {
        let checked = check_points(PointSets::one(&line(other), metric).unwrap(), &best);
        assert!(matches!(checked, Err(Error::Violation(_))), "{other:?}");
    }
    let (one, two) = (line(&[0.0]), line(&[0.0, 0.0]));
    let best = assign_points(&one, &two, metric).unwrap();
    let swapped = check_points(PointSets::two(&two, &one, metric).unwrap(), &best);
    assert!(matches!(
        swapped,
        Err(Error::Violation(Violation::Misstated { .. } | Violation::NoSuchPair { .. }))
    ));
}

#[test]
fn bad_points_are_named() {
    let (plane, far) = (Points::new(2, vec![0.0; 4]), Points::new(2, vec![0.0, 0.0, 1e200, 0.0]));
    let (plane, far) = (plane.unwrap(), far.unwrap());
    let overflow = GraphError::DistanceOverflow { point: 1, in_second: true };
    assert_eq!(assign_points(&plane, &far, Metric::Euclidean), Err(overflow.into()));
    let unequal = GraphError::UnequalDimensions { first: 2, second: 3 };
    assert_eq!(assign_points(&plane, &scattered(1, 0), Metric::Euclidean), Err(unequal.into()));
}

#[test]
fn options_that_ask_for_something_else_are_refused() {
    let (points, new) = (scattered(5, 0), Solver::new);
    for solver in [
        new().with_objective(Objective::Maximize),
        new().with_cardinality(Cardinality::Any),
        new().with_cardinality(Cardinality::Perfect),
        new().with_cardinality(Cardinality::Full),
        new().with_epsilon(0.1),
        new().with_algorithm(Algorithm::Scaling),
    ] {
        let refused = solver.match_points(&points, Metric::Euclidean);
        assert!(matches!(refused, Err(Error::Unsupported(_))), "{solver:?}");
    }
    for cardinality in [Cardinality::Max, Cardinality::Perfect, Cardinality::Full] {
        let solver = new().with_objective(Objective::Minimize).with_cardinality(cardinality);
        assert_eq!(
            solver.assign_points(&points, &points, Metric::Euclidean).unwrap().weight(),
            0.0
        );
    }
}

#[test]
fn a_stopped_solve_gives_a_true_bound_or_nothing() {
    let points =
        Points::from_rows((0..600_u32).map(|at| [at * at % 1009, at * 611 % 1013])).unwrap();
    let sets = PointSets::one(&points, Metric::Euclidean).unwrap();
    let flag = Arc::new(AtomicBool::new(false));
    let cancelling = Solver::new().with_cancel_flag(Arc::clone(&flag));
    let cancelling = cancelling.with_progress(move |_| flag.store(true, Ordering::Relaxed));
    let hurried = Solver::new().with_time_limit(Duration::ZERO);
    for (solver, why) in [(cancelling, Stop::Cancelled), (hurried, Stop::OutOfTime)] {
        match solver.match_points(&points, sets.metric()) {
            Ok(found) => {
                assert_eq!((found.stopped(), found.matching().len()), (Some(why), 300));
                verify_points(sets, found.matching().pairs(), found.certificate()).unwrap();
            }
            Err(error) => assert_eq!(error, Error::Stopped(why)),
        }
    }
}
