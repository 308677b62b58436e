//! With a seed, those who are alike have the same chances.

use maxweight::{BipartiteGraph, Error, Graph, GraphError, Input, Obstacle, Question, confirm};

const DRAWS: u64 = 3000;

/// Each of the first `count` vertices is left out in the share `chance` of the draws, to within
/// 4.5 standard deviations.
fn assert_fair<I: Input + ?Sized>(input: &I, question: &Question, count: usize, chance: f64) {
    let mut losses = vec![0.0; count];
    for seed in 0..DRAWS {
        let question = question.clone().with_seed(seed);
        let best = maxweight::solve(input, &question).unwrap();
        assert_eq!(confirm(input, &question, &best), Ok(()));
        best.unmatched().into_iter().filter(|&at| at < count).for_each(|at| losses[at] += 1.0);
    }
    let expected = DRAWS as f64 * chance;
    let margin = 4.5 * (expected * (1.0 - chance)).sqrt();
    assert!(losses.iter().all(|loss| (loss - expected).abs() < margin), "{losses:?}");
}

#[test]
fn equal_rows_have_equal_chances() {
    let seats = Question::minimize().with_column_capacities([2, 1]);
    assert_fair(&[[1, 2]; 7], &Question::minimize(), 7, 5.0 / 7.0);
    assert_fair(&[[1.5, 2.0]; 7], &seats, 7, 4.0 / 7.0);
    assert_fair(&[[1, 2]; 5], &Question::minimize().with_column_masses([1, 2]), 5, 0.4);
    let wishes = (0..6).flat_map(|row| [(row, 0, 1), (row, 1, 2)]);
    let wishes = BipartiteGraph::new(6, 2, wishes).unwrap();
    assert_fair(&wishes, &seats, 6, 0.5);
    assert_fair(&wishes, &Question::maximize().with_epsilon(0.1), 6, 4.0 / 6.0);
}

#[test]
fn equal_columns_and_vertices_have_equal_chances() {
    let taken = |seed| maxweight::solve(&[[3; 4]], Question::maximize().with_seed(seed)).unwrap();
    let firsts = (0..DRAWS).filter(|&seed| taken(seed).pairs().eq([(0, 0)])).count();
    assert!((650..850).contains(&firsts), "{firsts}");
    let ring = Graph::from_edges((0..7).map(|u| (u, (u + 1) % 7, 1))).unwrap();
    assert_fair(&ring, &Question::maximize(), 7, 1.0 / 7.0);
}

#[cfg(feature = "points")]
#[test]
fn equal_points_have_equal_chances() {
    use maxweight::{Metric, PointSets, Points};
    let (five, two) = (Points::from_rows([[1, 1]; 5]).unwrap(), Points::from_rows([[0, 3]; 2]));
    let (two, question) = (two.unwrap(), Question::minimize());
    assert_fair(&PointSets::one(&five, Metric::Euclidean).unwrap(), &question, 5, 0.2);
    assert_fair(&PointSets::two(&five, &two, Metric::Euclidean).unwrap(), &question, 5, 0.6);
}

#[test]
fn a_seed_repeats_its_answer_and_leaves_errors_in_the_users_numbers() {
    for question in (0..20).map(|seed| Question::minimize().with_seed(seed)) {
        let draw = || maxweight::solve(&[[1; 9]; 9], &question);
        assert_eq!(draw(), draw());
        let error = maxweight::solve(&[[1.0, 2.0], [f64::NAN, 0.0]], &question).unwrap_err();
        assert_eq!(error, GraphError::NanEntry { row: 1, column: 0 }.into());
        let barred = [[1.0; 3], [1.0; 3], [f64::INFINITY; 3]];
        let full = question.with_cardinality(maxweight::Cardinality::Full);
        let obstacle = Obstacle::HallRows(vec![2]);
        assert_eq!(maxweight::solve(&barred, full), Err(Error::Infeasible(obstacle)));
    }
}
