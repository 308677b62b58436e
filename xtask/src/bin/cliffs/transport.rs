//! Capacities, minimums and masses: every shape of input with every pattern of costs, where there
//! are too few seats, just enough, and too many.

use mw_graph::{AnyGraph, Instance, Loads, Weights};
use mw_testkit::Rng;
use mw_transport::{
    BipartiteGraph, Capacities, Cardinality, Control, CostMatrix, Error, Problem, Request,
    TwoSided, solve_any,
};
use mw_verify::Question;

use crate::Case;

/// A matrix has this many entries for each edge of a graph.
const ENTRIES_PER_EDGE: usize = 16;

/// The edges that a row of a graph draws.
const DEGREE: usize = 8;

/// The column of a row's wish, from the row's place between 0 and 1, the number of the wish, and
/// the number of columns.
type Wish = fn(f64, usize, usize, &mut Rng) -> usize;

#[derive(Clone, Copy)]
enum Shape {
    /// A matrix with 20 columns.
    Narrow,
    /// The same, turned round.
    Wide,
    /// A matrix with this many rows for each column.
    Matrix(usize),
    /// A graph with this many rows for each column.
    Graph(usize, Wish),
    /// A random graph, with one large row that has an edge to every column.
    Hub,
}

const SHAPES: &[(&str, Shape)] = &[
    ("few-columns", Shape::Narrow),
    ("few-rows", Shape::Wide),
    ("many-columns", Shape::Matrix(10)),
    ("square", Shape::Matrix(1)),
    ("random", Shape::Graph(20, |_, _, columns, rng| rng.below(columns))),
    ("small-columns", Shape::Graph(2, |_, _, columns, rng| rng.below(columns))),
    (
        "popular",
        Shape::Graph(20, |_, _, columns, rng| (rng.unit().powi(3) * columns as f64) as usize),
    ),
    ("hub", Shape::Hub),
    ("chain", Shape::Graph(10, |row, wish, columns, _| (row * columns as f64) as usize + wish)),
    (
        "grid",
        Shape::Graph(10, |row, wish, columns, _| {
            (row * columns as f64) as usize + wish % 3 + wish / 3 * columns.isqrt()
        }),
    ),
];

/// The cost of a row and a column, each with its place and a uniform number.
type Pattern = fn([f64; 2], [f64; 2], &mut Rng) -> f64;

const PATTERNS: &[(&str, Pattern)] = &[
    ("uniform", |_, _, rng| rng.unit()),
    ("ties", |_, _, rng| rng.pick(&[1.0, 2.0, 4.0])),
    ("favourites", |_, [_, appeal], rng| appeal + 0.01 * rng.unit()),
    ("products", |[_, a], [b, _], _| a * b),
    ("line", |[a, _], [b, _], _| (a - b * b).abs()),
    ("plane", |[a, b], [c, d], _| (a - c).powi(2) + (b * b - d).powi(2)),
    ("wide", |_, _, rng| (-40.0 * rng.unit()).exp2()),
];

/// What the columns take, over what the rows have.
const SEATS: &[(&str, f64)] = &[("short", 0.95), ("exact", 1.0), ("spare", 1.1)];

const QUESTIONS: &[&str] = &["capacities", "triples", "any", "minimums", "total", "masses"];

pub(crate) fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for &(shape_name, shape) in SHAPES {
        for &(pattern_name, pattern) in PATTERNS {
            for &(seats_name, seats) in SEATS {
                for &question in QUESTIONS {
                    let name =
                        format!("transport/{shape_name}/{pattern_name}/{seats_name}/{question}");
                    cases.push(Case::new(name, move |size, rng, control| {
                        run((shape, pattern), (seats, question), size, rng, control)
                    }));
                }
            }
        }
    }
    cases
}

fn run(
    (shape, pattern): (Shape, Pattern),
    (seats, question): (f64, &str),
    size: usize,
    rng: &mut Rng,
    control: &Control,
) -> (usize, Result<(), Error>) {
    let is_hub = matches!(shape, Shape::Hub);
    let shape =
        if is_hub { Shape::Graph(2, |_, _, columns, rng| rng.below(columns)) } else { shape };
    let entries = ENTRIES_PER_EDGE * size;
    let [rows, columns] = match shape {
        Shape::Narrow | Shape::Wide | Shape::Hub => [entries / 20, 20],
        Shape::Matrix(aspect) => [aspect, 1].map(|factor| factor * (entries / aspect).isqrt()),
        Shape::Graph(aspect, _) => {
            [aspect, 1].map(|factor| factor * size.div_ceil(DEGREE * aspect))
        }
    };
    let left: Vec<_> = (0..rows).map(|_| [rng.unit(), rng.unit()]).collect();
    let right: Vec<_> = (0..columns).map(|at| [at as f64 / columns as f64, rng.unit()]).collect();
    // Under the cardinality `Any`, every pair is worth making.
    let bonus = if question == "any" { 5.0 } else { 0.0 };
    let cost =
        |row: usize, column: usize, rng: &mut Rng| pattern(left[row], right[column], rng) - bonus;
    let is_turned = matches!(shape, Shape::Wide);
    let spokes = if is_hub { columns } else { 0 };
    let (loads, problem) = ask(question, [rows, columns, spokes / 4], (seats, is_turned), rng);
    if let Shape::Graph(_, wish) = shape {
        let edges = (0..rows * DEGREE + spokes).map(|at| {
            let (row, column) = match at.checked_sub(rows * DEGREE) {
                Some(spoke) => (0, spoke),
                None => {
                    (at / DEGREE, wish(left[at / DEGREE][0], at % DEGREE, columns, rng) % columns)
                }
            };
            (row, column, cost(row, column, rng))
        });
        let graph = BipartiteGraph::new(rows, columns, edges.collect::<Vec<_>>()).expect("a graph");
        let input = TwoSided::of_graph(AnyGraph::from(&graph)).expect("two sides");
        return (
            graph.edge_count(),
            checked(&graph, &Request { input, loads: &loads, problem }, control),
        );
    }
    let ends =
        |at: usize| if is_turned { (at % rows, at / rows) } else { (at / columns, at % columns) };
    let costs: Vec<f64> = (0..rows * columns).map(ends).map(|(u, v)| cost(u, v, rng)).collect();
    let [rows, columns] = if is_turned { [columns, rows] } else { [rows, columns] };
    let matrix = CostMatrix::new(rows, columns, &costs).expect("a matrix");
    let input = TwoSided::of_matrix(rows, columns, Weights::F64(&costs));
    (costs.len(), checked(&matrix, &Request { input, loads: &loads, problem }, control))
}

/// The first row counts as `extra` more rows.
fn ask(
    question: &str,
    [rows, columns, extra]: [usize; 3],
    (seats, is_turned): (f64, bool),
    rng: &mut Rng,
) -> (Loads, Problem) {
    let problem = Problem::minimize();
    if question == "masses" {
        let mut masses = [(rows, extra, 1.0), (columns, 0, seats)].map(|(count, extra, sum)| {
            let mut masses: Vec<f64> =
                (0..count + extra).map(|_| (3.0 * rng.unit()).exp()).collect();
            masses[0] += masses.drain(count..).sum::<f64>();
            let factor = sum / masses.iter().sum::<f64>();
            masses.iter().map(|mass| mass * factor).collect::<Vec<_>>().into()
        });
        masses.rotate_left(is_turned.into());
        return (Loads { masses: Some(masses), ..Loads::default() }, problem);
    }
    let each = if question == "triples" { 3 } else { 1 };
    let both = |of_rows: u64, share: f64| {
        let upto =
            |column: usize| (share * (each * (rows + extra) * column / columns) as f64) as u64;
        let mut sides =
            [vec![of_rows; rows], (0..columns).map(|at| upto(at + 1) - upto(at)).collect()];
        sides[0][0] += of_rows * extra as u64;
        sides.rotate_left(is_turned.into());
        let [rows, columns] = sides;
        Some(Capacities::new().with_rows(rows).with_columns(columns))
    };
    let loads = Loads { capacities: both(each as u64, seats), ..Loads::default() };
    let free = problem.with_cardinality(Cardinality::Any);
    match question {
        "any" => (loads, free),
        "total" => (Loads { total: Some((rows as i128 / 2).into()), ..loads }, free),
        "minimums" => {
            (Loads { capacities: both(1, 3.0), minimums: both(0, 0.85 / seats), ..loads }, problem)
        }
        _ => (loads, problem),
    }
}

fn checked<G: Instance>(instance: &G, request: &Request, control: &Control) -> Result<(), Error> {
    let result = solve_any(request, control);
    control.check("checking", 1.0)?;
    let question = Question::new(request.problem).with_loads(request.loads.clone());
    match result {
        Ok(best) => {
            let pairs: Vec<_> = best.edges().collect();
            let verdict =
                question.examine(&instance, (&pairs, best.amount_list()), best.certificate());
            verdict.expect("a proven optimum");
        }
        Err(Error::Infeasible(obstacle)) => {
            question.examine_obstacle(&instance, &obstacle).expect("a true obstacle")
        }
        Err(error) => return Err(error),
    }
    Ok(())
}
