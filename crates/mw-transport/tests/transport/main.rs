//! The solver against brute force and the checker.

mod brute;
mod large;
mod loads;
mod steps;
mod tables;

use mw_core::engine::Limit;
use mw_graph::{AnyEdges, AnyGraph, Instance, Loads, Number};
use mw_testkit::random_capacities;
use mw_transport::{
    Allocation, Capacities, Control, Error, Problem, Request, TwoSided, Weight, solve_any,
};
use mw_verify::Question;

fn solve<W: Weight>(
    graph: AnyGraph,
    capacities: &Capacities,
    problem: Problem,
    limit: Option<Number>,
) -> Result<Allocation<W>, Error> {
    solve_under(graph, capacities, (problem, limit), &Control::new())
}

fn solve_under<W: Weight>(
    graph: AnyGraph,
    capacities: &Capacities,
    (problem, limit): (Problem, Option<Number>),
    control: &Control,
) -> Result<Allocation<W>, Error> {
    let loads = &Loads { capacities: Some(capacities.clone()), ..Loads::default() };
    let plain = |input: AnyEdges, problem| {
        let AnyEdges::Graph(graph) = input else { unreachable!("a graph stays a graph") };
        solve_any(&Request { input: TwoSided::of_graph(graph)?, loads, problem }, control)
    };
    let (input, objective) = (AnyEdges::Graph(graph), problem.objective());
    let found = match limit {
        Some(value) => Limit { value, objective }.solve(input, loads, &plain),
        None => plain(input, problem),
    };
    Ok(Allocation::new(found?, capacities.clone()))
}

/// Demands an optimum or a shortage that the checker accepts.
fn assert_proven<G: Instance>(
    instance: &G,
    capacities: &Capacities,
    problem: Problem,
    limit: Option<Number>,
    result: &Result<Allocation<G::Weight>, Error>,
) {
    let question = match limit {
        Some(Number::Integer(limit)) => Question::limited(problem.objective(), limit),
        Some(Number::Float(limit)) => Question::limited(problem.objective(), limit),
        None => Question::new(problem),
    };
    let question = question.with_capacities(capacities.clone());
    match result {
        Ok(best) => {
            let verdict = question.check(instance, best.edges(), best.certificate());
            let verdict = verdict.unwrap_or_else(|violation| panic!("{question:?}: {violation}"));
            assert!(best.is_optimal(), "{question:?}");
            if G::Weight::IS_INTEGER {
                assert_eq!((best.weight(), best.bound()), (verdict.weight(), verdict.bound()));
            }
        }
        Err(Error::Infeasible(obstacle)) => question.check_obstacle(instance, obstacle).unwrap(),
        Err(error) => panic!("{question:?}: {error}"),
    }
}
