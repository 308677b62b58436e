//! Problems past brute force: floats, stops, and the growth of the work.

use mw_graph::Number;
use mw_testkit::{
    Rng, TWO_SIDED_PROBLEMS, extreme_floats, for_seeds, random_bipartite, with_forbidden,
};
use mw_transport::{
    BipartiteGraph, Capacities, Cardinality, Control, CostMatrix, Error, Objective, Problem, Stop,
    solve_dense,
};
use mw_verify::Question;

use crate::{assert_proven, random_capacities, solve};

/// Up to `size` rows, against as many columns or far fewer, or the other way round.
fn random_graph(
    rng: &mut Rng,
    size: usize,
    weight: impl Fn(&mut Rng, f64) -> f64,
) -> BipartiteGraph<f64> {
    let many = 1 + rng.below(size);
    let few = 1 + rng.below(many).min(rng.pick(&[3, 10, size]));
    let (degree, is_turned) = (1 + rng.below(8), rng.chance(0.3));
    let appeal: Vec<f64> = (0..few).map(|_| rng.unit()).collect();
    let edges = (0..many * degree).map(|edge| {
        let (u, v) = (edge / degree, rng.below(few));
        let weight = weight(rng, appeal[v]);
        if is_turned { (v, u, weight) } else { (u, v, weight) }
    });
    let (rows, columns) = if is_turned { (few, many) } else { (many, few) };
    BipartiteGraph::new(rows, columns, edges.collect::<Vec<_>>()).unwrap()
}

#[test]
fn floats_are_proven_optimal() {
    for_seeds(250, |rng| {
        let (kind, size) = (rng.below(6), rng.pick(&[5, 5, 40, 40, 1500]));
        for problem in TWO_SIDED_PROBLEMS {
            let worse = if problem.objective() == Objective::Maximize { -1.0 } else { 1.0 };
            let weight = |rng: &mut Rng, appeal: f64| match kind {
                0 => rng.unit() - 0.3,
                1 => 0.1 * rng.below(4) as f64,
                2 => appeal + 0.01 * rng.unit(),
                3 => rng.below(100) as f64,
                4 if rng.chance(0.2) => worse * rng.pick(&[1e9, 1e18, f64::INFINITY]),
                4 => rng.unit(),
                _ => (20.0 * rng.unit()).exp2() * 1e-30,
            };
            let graph = random_graph(rng, size, weight);
            let capacities = random_capacities(rng, graph.rows(), graph.columns());
            let limits = [weight(rng, 0.5), 0.1 * 3.0, worse * 1e18, worse * f64::MAX];
            let limit =
                Some(rng.pick(&limits)).filter(|limit| limit.is_finite() && rng.chance(0.7));
            let limit =
                limit.filter(|_| problem.cardinality() == Cardinality::Any).map(Number::Float);
            let result = solve((&graph).into(), &capacities, problem, limit);
            assert_proven(&graph, &capacities, problem, limit, &result);
        }
    });
}

#[test]
fn ordinary_pairs_are_chosen_well_beside_a_forced_huge_cost() {
    for huge in [1e18, 1e100, f64::MAX] {
        let costs = [[0.4, 0.1], [0.2, 0.3], [0.1, 0.5], [huge, huge]];
        let (costs, seats) =
            (CostMatrix::from_rows(&costs).unwrap(), Capacities::new().with_columns([3, 1]));
        let best = solve_dense(&costs, &seats, Problem::minimize(), &Control::new());
        assert_proven(&costs, &seats, Problem::minimize(), None, &best);
        assert_eq!(best.unwrap().pairs().collect::<Vec<_>>(), [(0, 1), (1, 0), (2, 0), (3, 0)]);
    }
}

#[test]
fn a_stopped_solve_proves_a_bound_or_says_that_it_stopped() {
    let mut stops = 0;
    for_seeds(40, |rng| {
        let graph = random_graph(rng, 20_000, |rng, appeal| appeal + 0.1 * rng.unit());
        let capacities = random_capacities(rng, graph.rows(), graph.columns());
        let limit = rng.pick(&[0.0, 0.3, -0.7]);
        let solve = |question, control: &Control| {
            crate::solve_under::<f64>((&graph).into(), &capacities, question, control)
        };
        let control = Control::new().with_step_budget(rng.pick(&[0, 30_000, 100_000]));
        let found = solve((Problem::maximize(), Some(limit.into())), &control).unwrap();
        let question =
            Question::limited(Objective::Maximize, limit).with_capacities(capacities.clone());
        let verdict =
            question.with_epsilon(1.0).check(&graph, found.edges(), found.certificate()).unwrap();
        assert!(
            verdict.ratio() >= found.ratio() - 1e-9 && found.ratio() > 0.2,
            "{}",
            found.ratio()
        );
        stops += usize::from(found.stopped() == Some(Stop::OutOfTime));

        let cancelled = Control::new().with_cancel_flag(std::sync::Arc::new(true.into()));
        assert_eq!(
            solve((Problem::minimize(), None), &cancelled).err(),
            Some(Error::Stopped(Stop::Cancelled))
        );
    });
    assert!(stops > 15, "{stops}");
}

/// The steps that it takes to share `rows` points on a line evenly among ten centres.
fn steps_for_clusters(rows: usize, seats: u64) -> usize {
    let rng = &mut Rng::new(1);
    let points = (0..rows).map(|_| rng.unit() * rng.unit());
    let costs: Vec<f64> = points
        .flat_map(|x| (0..10).map(move |centre| (x - 0.1 * f64::from(centre)).powi(2)))
        .collect();
    let costs = CostMatrix::new(rows, 10, &costs).unwrap();
    let (seats, control) =
        (Capacities::new().with_columns(seats), Control::new().with_step_budget(usize::MAX));
    let best = solve_dense(&costs, &seats, Problem::minimize(), &control);
    assert_proven(&costs, &seats, Problem::minimize(), None, &best);
    control.steps()
}

#[test]
fn the_work_follows_the_edges_and_not_the_capacities() {
    let [small, large] = [4000, 16_000].map(|rows| steps_for_clusters(rows, rows as u64 / 10));
    assert!(large < 8 * small, "{small} then {large}");
    assert!(steps_for_clusters(4000, 1_000_000_000) < 5 * 40_000);
}

#[test]
fn extreme_floats_get_a_bound_that_holds() {
    for_seeds(1500, |rng| {
        let problem = rng.pick(&TWO_SIDED_PROBLEMS);
        let graph = random_bipartite(rng, 7, with_forbidden(problem.objective(), extreme_floats));
        let capacities = random_capacities(rng, graph.rows(), graph.columns());
        let is_any = problem.cardinality() == Cardinality::Any;
        let limit = Some(extreme_floats(rng, 1)[0]).filter(|_| is_any && rng.chance(0.5));
        let result = solve::<f64>((&graph).into(), &capacities, problem, limit.map(Number::Float));
        // Only a loss that has to be borne can need more bits than a dual has.
        let (Ok(best), false) = (&result, is_any && limit.is_none()) else {
            return assert_proven(&graph, &capacities, problem, None, &result);
        };
        let question =
            limit.map_or(problem.into(), |it| Question::limited(problem.objective(), it));
        let question = question.with_capacities(capacities).with_epsilon(1.0);
        let verdict = question.check(&graph, best.edges(), best.certificate()).unwrap();
        assert!(verdict.is_optimal() || !best.is_optimal());
    });
}

#[test]
fn prices_that_outgrow_64_bits_get_128() {
    // Each row must take the worse of its two columns, so the prices add up along the chain.
    let (count, top) = (2000, 1_i64 << 55);
    let edges = (0..count).flat_map(|row| [(row, row, -top), (row, row + 1, top)]);
    let graph = BipartiteGraph::from_edges(edges.filter(|edge| edge.1 < count)).unwrap();
    let (ones, problem) =
        (Capacities::new(), Problem::maximize().with_cardinality(Cardinality::Full));
    let best = solve((&graph).into(), &ones, problem, None);
    assert_proven(&graph, &ones, problem, None, &best);
    assert!(best.unwrap().column_prices().any(|price| price > i64::MAX.into()));
}
