//! Rows and columns with capacities, against solvers for least-cost flows.

use anyhow::{Context, Result};
use maxweight::{Capacities, Question, Solver};
use mw_bench::{CAPACITATED, CROWDED, Capacitated, Costs, Family};
use mw_graph::{Cardinality, Instance, Problem};

use crate::clock::best_of;
use crate::isolation;
use crate::ours::Run;
use crate::peers::{Input, Peer};
use crate::report::Target::{AtLeast, AtMost};
use crate::report::{Speedups, Table, factor, time};
use crate::session::Session;
use crate::summary::Headline;

const PEERS: [Peer; 3] = [
    Peer::script("OR-Tools", "flow.py", "ortools", "ortools-flow"),
    Peer::lemon_flow("`NetworkSimplex`", "network-simplex"),
    Peer::lemon_flow("`CostScaling`", "cost-scaling"),
];

/// The seconds after which a peer is stopped: well above what the fastest takes on any family.
const LIMIT: f64 = 6.0;

/// The kind of a peer's input that has capacities.
const CAPACITATED_EDGES: usize = 3;

pub(super) fn against_flows(session: &mut Session) {
    let (table, speedups) = compare(session, "Capacities, against the fastest peer", CAPACITATED);
    session.judge_mean(&table, "Speed-up", &speedups.0, AtLeast(4.0));
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(1.5));
    let (_, crowded) = compare(session, "Capacities, with many columns and no spare seat", CROWDED);
    let against = "the best of OR-Tools and LEMON";
    for speedups in [speedups, crowded] {
        session.summarize(Headline { problem: "capacities", against }, &speedups);
    }
    tenfold(session);
}

fn compare(
    session: &mut Session,
    title: &str,
    families: &[Family<Capacitated>],
) -> (Table, Speedups) {
    let columns = [&["family", "edges"][..], &PEERS.map(|peer| peer.name), &["ours", "speed-up"]];
    let mut table = Table::new(title, &columns.concat());
    let mut speedups = Speedups::default();
    for family in families {
        session.row(&mut table, family.name(), |session| {
            let problem = family.generate(session.scale())?;
            let (edges, run) = solve(&problem)?;
            let peers = PEERS.map(|peer| Some(peer.stopped_after(LIMIT)));
            let field = session.field(&peers, &input(&problem)?, &run)?;
            let ours =
                vec![time(run.seconds), speedups.add(family.name(), field.fastest(), run.seconds)];
            Ok([vec![edges.to_string()], field.cells(|outcome| outcome), ours].concat())
        });
    }
    (table, speedups)
}

fn tenfold(session: &mut Session) {
    let columns = ["family", "time", "time at 10× the edges", "growth", "peak bytes an edge"];
    let mut table = Table::new("Growth with capacities", &columns);
    let (mut growths, mut peaks) = (Vec::new(), Vec::new());
    for family in CAPACITATED {
        session.row(&mut table, family.name(), |session| {
            let at = |scale: f64| {
                let scale = (scale * session.scale()).to_string();
                let [edges, seconds, peak] =
                    isolation::measure(["--isolated-capacities", family.name(), &scale])?;
                anyhow::Ok((seconds, peak / edges))
            };
            let ((small, small_peak), (large, peak)) = (at(1.0)?, at(10.0)?);
            let growth = large / small;
            growths.push((family.name(), growth));
            peaks.push((family.name(), peak));
            let bytes = format!("{} → {}", factor(small_peak), factor(peak));
            Ok(vec![time(small), time(large), factor(growth) + "×", bytes])
        });
    }
    session.judge_each(&table, "Growth", &growths, AtMost(25.0));
    session.judge_each(&table, "Bytes an edge on the larger input", &peaks, AtMost(150.0));
}

/// The other side of [`tenfold`]. The peak covers generating, solving and checking.
pub(crate) fn run_isolated(name: &str, scale: f64) -> Result<()> {
    let family = CAPACITATED.iter().find(|family| family.name() == name);
    let (edges, run) = solve(&family.context("no such family")?.generate(scale)?)?;
    println!("{edges} {} {}", run.seconds, isolation::peak_bytes()?);
    Ok(())
}

/// Evaluates an expression on the graph or the matrix.
macro_rules! with_costs {
    ($problem:expr, |$costs:ident| $body:expr) => {
        match &$problem.costs {
            Costs::Sparse($costs) => $body,
            Costs::Dense(stack) => {
                let $costs = &stack.iter().next().context("no matrix")?;
                $body
            }
        }
    };
}

fn solve(problem: &Capacitated) -> Result<(usize, Run)> {
    let [rows, columns] = problem.capacities;
    let capacities = Capacities::new().with_rows(rows).with_columns(columns);
    let solver =
        Solver::new().with_problem(Problem::minimize().with_cardinality(Cardinality::Full));
    let question = Question::from(&solver).with_capacities(capacities.clone());
    with_costs!(problem, |costs| {
        let (seconds, best) = best_of(|| Ok(solver.solve_with_capacities(costs, &capacities)?))?;
        let total = maxweight::check_allocation(costs, question, &best)?.weight();
        Ok((costs.edge_count(), Run::optimal(seconds, total.into())))
    })
}

fn input(problem: &Capacitated) -> Result<Input> {
    with_costs!(problem, |costs| {
        let (rows, columns) = costs.sides().context("no sides")?;
        let from = costs.edges().map(|edge| edge.u as i64);
        let to = costs.edges().map(|edge| (edge.v - rows) as i64);
        let capacities = problem.capacities.map(|capacity| capacity as i64);
        let body = from.chain(to).chain(costs.weights().iter().copied()).chain(capacities);
        Ok(Input::new([CAPACITATED_EDGES, rows, columns, costs.edge_count()], body))
    })
}
