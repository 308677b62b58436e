//! Graphs: every shape with every pattern of weights, under every cardinality, for both solvers.

mod patterns;
mod shapes;

use mw_exact::{Cardinality, Control, Error, Graph, Instance, Objective, Problem};
use mw_testkit::{Rng, assert_optimal};

use crate::Case;
use patterns::{End, PATTERNS, Pattern, TOP};
use shapes::{SHAPES, Shape};

type Edges = Vec<(usize, usize, i64)>;
type Solver = fn(Edges, Problem, &Control) -> Result<(), Error>;

const SOLVERS: [(&str, Solver); 2] = [("general", general), ("bipartite", bipartite)];
const PROBLEMS: [(&str, Problem); 3] = [
    ("any", Problem::new(Objective::Maximize, Cardinality::Any)),
    ("max", Problem::new(Objective::Maximize, Cardinality::Max)),
    ("min-cost", Problem::new(Objective::Minimize, Cardinality::Perfect)),
];

pub(crate) fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for (solver_name, solver) in SOLVERS {
        for &(shape_name, shape) in SHAPES {
            for &(pattern_name, pattern) in PATTERNS {
                for (problem_name, problem) in PROBLEMS {
                    let name = format!("{solver_name}/{shape_name}/{pattern_name}/{problem_name}");
                    cases.push(Case::new(name, move |size, rng, control| {
                        let edges = edges(shape, pattern, size, rng);
                        let count = edges.len();
                        (count, solver(edges, problem, control))
                    }));
                }
            }
        }
    }
    cases
}

fn vertex_count(ends: impl Iterator<Item = usize>) -> usize {
    ends.max().map_or(0, |last| last + 1)
}

fn edges(shape: Shape, pattern: Pattern, size: usize, rng: &mut Rng) -> Edges {
    let links = shape(size, rng);
    let count = vertex_count(links.iter().flat_map(|link| link.ends));
    let scores = [(); 2].map(|()| {
        let mut scores: Vec<f64> = (0..count.div_ceil(2)).map(|_| rng.unit()).collect();
        scores.sort_by(f64::total_cmp);
        scores
    });
    let end = |v: usize| End {
        degree: 0.0,
        place: v as f64 / count as f64,
        value: rng.unit(),
        score: scores[v % 2][v / 2],
    };
    let mut ends: Vec<End> = (0..count).map(end).collect();
    links.iter().flat_map(|link| link.ends).for_each(|v| ends[v].degree += 1.0);
    let weighted = links.iter().map(|link| {
        let weight = link.base + link.share * TOP * pattern(link.ends.map(|v| ends[v]), rng);
        (link.ends[0], link.ends[1], weight.ceil().max(1.0) as i64)
    });
    weighted.collect()
}

/// Solves and checks. Where no matching is perfect, the largest ones stand in.
fn checked<G: Instance + std::fmt::Debug, A: mw_testkit::Solved<G::Weight>>(
    graph: &G,
    problem: Problem,
    control: &Control,
    solve: fn(&G, Problem, &Control) -> Result<A, Error>,
) -> Result<(), Error> {
    match solve(graph, problem, control) {
        Err(Error::Infeasible(_)) if problem.cardinality() == Cardinality::Perfect => {
            checked(graph, problem.with_cardinality(Cardinality::Max), control, solve)
        }
        result => {
            control.check("checking", 1.0)?;
            assert_optimal(graph, problem, &result);
            Ok(())
        }
    }
}

fn general(edges: Edges, problem: Problem, control: &Control) -> Result<(), Error> {
    checked(&Graph::from_edges(edges)?, problem, control, mw_exact::solve)
}

/// A shape without odd cycles is taken as it is, and any other by its double cover.
fn bipartite(edges: Edges, problem: Problem, control: &Control) -> Result<(), Error> {
    let edges: Edges = match sides(&edges) {
        Some(places) => {
            let across = |(u, v, weight): (usize, usize, i64)| match (places[u], places[v]) {
                ((false, row), (_, column)) | ((_, column), (_, row)) => (row, column, weight),
            };
            edges.into_iter().map(across).collect()
        }
        None => edges.into_iter().flat_map(|(u, v, w)| [(u, v, w), (v, u, w)]).collect(),
    };
    let graph = mw_bipartite::BipartiteGraph::from_edges(edges)?;
    checked(&graph, problem, control, mw_bipartite::solve)
}

/// Each vertex's side and its number there, if one sweep finds two sides. It does on our shapes.
fn sides(edges: &Edges) -> Option<Vec<(bool, usize)>> {
    let mut sides = vec![None; vertex_count(edges.iter().flat_map(|&(u, v, _)| [u, v]))];
    for &(u, v, _) in edges {
        let side = sides[u].unwrap_or(sides[v] == Some(false));
        sides[u] = Some(side);
        if sides[v].replace(!side) == Some(side) {
            return None;
        }
    }
    let mut counts = [0; 2];
    let numbered = sides.into_iter().map(Option::unwrap_or_default).map(|side| {
        counts[usize::from(side)] += 1;
        (side, counts[usize::from(side)] - 1)
    });
    Some(numbered.collect())
}
