//! Minimums, masses and totals, against an independent solver and the checker.

use mw_core::Outcome;
use mw_graph::{AnyGraph, Instance, Loads, Masses, Number, Obstacle, Total};
use mw_testkit::{Rng, best_flow, for_seeds, random_loads};
use mw_transport::{
    BipartiteGraph, Cardinality, Control, CostMatrix, Error, Problem, Request, TwoSided, Weight,
    solve_any,
};
use mw_verify::Question;

/// Solves a question, and demands an optimum or an obstacle that the checker accepts.
pub(crate) fn proven<G: Instance>(
    instance: &G,
    input: TwoSided,
    loads: &Loads,
    problem: Problem,
) -> Result<Outcome, Obstacle> {
    let question = Question::new(problem).with_loads(loads.clone());
    match solve_any(&Request { input, loads, problem }, &Control::new()) {
        Ok(best) => {
            let pairs: Vec<_> = best.edges().collect();
            let verdict =
                question.examine(&instance, (&pairs, best.amount_list()), best.certificate());
            let verdict = verdict.unwrap_or_else(|violation| panic!("{question:?}: {violation}"));
            assert!(
                best.is_optimal()
                    && verdict.contradicts(best.weight(), best.bound(), best.status()).is_none(),
                "{question:?}"
            );
            Ok(best)
        }
        Err(Error::Infeasible(obstacle)) => {
            let verdict = question.examine_obstacle(&instance, &obstacle);
            verdict.unwrap_or_else(|violation| panic!("{question:?}, {obstacle:?}: {violation}"));
            Err(obstacle)
        }
        Err(error) => panic!("{question:?}: {error}"),
    }
}

pub(crate) fn of_graph<W: Weight>(
    graph: &BipartiteGraph<W>,
    loads: &Loads,
    problem: Problem,
) -> Result<Outcome, Obstacle> {
    proven(graph, TwoSided::of_graph(AnyGraph::from(graph)).unwrap(), loads, problem)
}

fn of_matrix<W: Weight>(
    matrix: &CostMatrix<W>,
    loads: &Loads,
    problem: Problem,
) -> Result<Outcome, Obstacle> {
    let input = TwoSided::of_matrix(matrix.rows(), matrix.columns(), W::erase(matrix.weights()));
    proven(matrix, input, loads, problem)
}

fn random_edges(rng: &mut Rng, rows: usize, columns: usize) -> Vec<(usize, usize, i64)> {
    let (top, degree) = (rng.pick(&[1, 9, 1 << 30]), rng.pick(&[1, 3, 12]));
    let count = if columns == 0 { 0 } else { rows.max(columns) * degree * rows.min(1) };
    (0..count).map(|_| (rng.below(rows), rng.below(columns), rng.range(-top..=top))).collect()
}

fn with_masses(rows: impl Into<Masses>, columns: impl Into<Masses>) -> Loads {
    Loads { masses: Some([rows.into(), columns.into()]), ..Loads::default() }
}

#[test]
fn every_question_gets_what_successive_shortest_paths_find() {
    let mut kinds = std::collections::HashSet::new();
    for_seeds(4000, |rng| {
        let size = rng.pick(&[3, 6, 6, 14]);
        let (rows, columns) = (rng.below(size), rng.below(size));
        let (loads, problem) = random_loads(rng, rows, columns);
        let (found, expected) = if rng.chance(0.3) {
            let entries: Vec<i64> = (0..rows * columns).map(|_| rng.range(-20..=20)).collect();
            let matrix = CostMatrix::new(rows, columns, &entries).unwrap();
            (of_matrix(&matrix, &loads, problem), best_flow(&matrix, &loads, problem))
        } else {
            let graph =
                BipartiteGraph::new(rows, columns, random_edges(rng, rows, columns)).unwrap();
            (of_graph(&graph, &loads, problem), best_flow(&graph, &loads, problem))
        };
        kinds.insert(found.as_ref().err().map(std::mem::discriminant));
        assert_eq!(
            found.as_ref().ok().map(|best| best.weight()),
            expected.map(|best| best[1].into())
        );
        if let (Ok(best), Cardinality::Max) = (found, problem.cardinality()) {
            assert_eq!(
                Some(best.amounts().map(i128::from_number).sum()),
                expected.map(|best| best[0])
            );
        }
    });
    assert_eq!(kinds.len(), 7, "an optimum and six kinds of obstacle");
}

#[test]
fn larger_questions_are_proven_with_whole_and_float_masses() {
    for_seeds(300, |rng| {
        let mut sides = [rng.pick(&[20, 250, 900]), rng.pick(&[3, 40, 250])]
            .map(|most| 1 + most / 2 + rng.below(most));
        rng.shuffle(&mut sides);
        let [rows, columns] = sides;
        let (mut loads, problem) = random_loads(rng, rows, columns);
        if loads.masses.is_some() && rng.chance(0.7) {
            let unit = rng.pick(&[0.1, 1e-200, 3e200]);
            let side = |side| {
                (0..sides[side]).map(|at| loads.high(side, at).to_f64() * unit).collect::<Vec<_>>()
            };
            let total = loads.total.map(|total| Number::Float(total.to_f64() * unit));
            loads = Loads { total, ..with_masses(side(0), side(1)) };
        }
        if rng.chance(0.5) || rows * columns > 80_000 {
            let graph =
                BipartiteGraph::new(rows, columns, random_edges(rng, rows, columns)).unwrap();
            return drop(of_graph(&graph, &loads, problem));
        }
        let places =
            [rows, columns].map(|count| (0..count).map(|_| rng.unit().powi(2)).collect::<Vec<_>>());
        let (reach, sign) = (
            rng.pick(&[0.2, 1.0]),
            if problem.objective() == Problem::maximize().objective() { -1.0 } else { 1.0 },
        );
        let cost = |at: usize| {
            Some((places[0][at / columns] - places[1][at % columns]).abs()).filter(|&it| it < reach)
        };
        let entries: Vec<f64> = (0..rows * columns)
            .map(|at| sign * cost(at).map_or(f64::INFINITY, |it| it * it - 0.01))
            .collect();
        drop(of_matrix(&CostMatrix::new(rows, columns, &entries).unwrap(), &loads, problem));
    });
}

#[test]
fn sums_that_differ_by_rounding_count_as_equal_in_each_component() {
    let graph = BipartiteGraph::from_edges([(0, 0, 1), (1, 0, 2), (2, 1, 3), (2, 2, 4)]).unwrap();
    let perfect = Problem::minimize().with_cardinality(Cardinality::Perfect);
    let best = of_graph(&graph, &with_masses([0.1, 0.2, 0.3], [0.3, 0.1, 0.2]), perfect).unwrap();
    assert!((best.weight().to_f64() - 1.6).abs() < 1e-14);
    let short =
        of_graph(&graph, &with_masses([0.1, 0.2 + 1e-11, 0.3], [0.3, 0.1, 0.2 + 1e-11]), perfect);
    assert!(matches!(short, Err(Obstacle::RowMassShortage(_) | Obstacle::ColumnMassShortage(_))));

    // Many equal masses are all rounded the same way.
    let (rows, columns) = (3 * 7001, 7001);
    let graph = BipartiteGraph::from_edges((0..rows).map(|row| (row, row % columns, 1))).unwrap();
    let best = of_graph(&graph, &with_masses(1.0 / rows as f64, 1.0 / columns as f64), perfect);
    assert_eq!(best.unwrap().len(), rows);
}

#[test]
fn a_vast_mass_does_not_blur_the_others() {
    for columns in [2, 3000] {
        let costs: Vec<i64> = (0..2 * columns).map(|at| 1 + at % columns).collect();
        let costs = CostMatrix::new(2, columns as usize, &costs).unwrap();
        let mut room = vec![1e30; columns as usize];
        room[0] = 1e-3;
        let best = of_matrix(&costs, &with_masses([0.25, 0.5], room), Problem::minimize()).unwrap();
        assert!((best.weight().to_f64() - 1.499).abs() < 1e-14, "{}", best.weight());
    }
}
