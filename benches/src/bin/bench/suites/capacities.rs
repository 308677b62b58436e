//! Capacities, minimums and masses, against solvers for least-cost flows.

use anyhow::{Context, Result};
use maxweight::{Number, Question};
use mw_bench::{BOUNDED, CAPACITATED, CONTESTED, CROWDED, Capacitated, Costs, Family, MASSES};
use mw_graph::Instance;

use crate::clock::best_of;
use crate::isolation;
use crate::ours::Run;
use crate::peers::{Input, Outcome, Peer};
use crate::report::Target::{AtLeast, AtMost};
use crate::report::{Speedups, Table, factor, time};
use crate::session::Session;
use crate::summary::Headline;

const PEERS: [Peer; 5] = [
    Peer::script("OR-Tools", "flow.py", "ortools", "ortools-flow"),
    Peer::lemon_flow("`NetworkSimplex`", "network-simplex"),
    Peer::lemon_flow("`CostScaling`", "cost-scaling"),
    Peer::script("POT", "flow.py", "ot", "pot-capacities"),
    Peer::script("lapx, repeated rows", "flow.py", "lap", "lapjv-repeated"),
];

const POT: Peer = Peer::script("POT", "flow.py", "ot", "pot-transports");

/// The seconds after which a peer is stopped: well above what the fastest takes on any family.
const LIMIT: f64 = 6.0;

/// The kinds of a peer's input that have capacities, and masses.
const CAPACITATED_EDGES: usize = 3;
const WITH_MASSES: usize = 5;

pub(super) fn against_flows(session: &mut Session) {
    let (table, speedups) = compare(session, "Capacities, against the fastest peer", CAPACITATED);
    session.judge_mean(&table, "Speed-up", &speedups.0, AtLeast(4.0));
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(1.5));
    let (table, crowded) =
        compare(session, "Capacities, with many columns and no spare seat", CROWDED);
    session.judge_each(&table, "Speed-up", &crowded.0, AtLeast(1.0));
    let families = CONTESTED.iter().chain(BOUNDED);
    let (table, applied) = compare(session, "Capacities and minimums in applications", families);
    session.judge_mean(&table, "Speed-up", &applied.0, AtLeast(4.0));
    session.judge_each(&table, "Speed-up", &applied.0, AtLeast(1.2));
    let against = "the best of OR-Tools, LEMON, POT and lapx";
    for speedups in [speedups, crowded, applied] {
        session.summarize(Headline { problem: "capacities and minimums", against }, &speedups);
    }
    masses(session);
    tenfold(session);
}

fn compare<'a>(
    session: &mut Session,
    title: &str,
    families: impl IntoIterator<Item = &'a Family<Capacitated>>,
) -> (Table, Speedups) {
    let columns = [&["family", "edges"][..], &PEERS.map(|peer| peer.name), &["ours", "speed-up"]];
    let mut table = Table::new(title, &columns.concat());
    let mut speedups = Speedups::default();
    for family in families {
        session.row(&mut table, family.name(), |session| {
            let problem = family.generate(session.scale())?;
            let (edges, pairs, run) = solve(&problem)?;
            let field = session.field(&peers(&problem), &input(&problem, pairs)?, &run)?;
            let ours =
                vec![time(run.seconds), speedups.add(family.name(), field.fastest(), run.seconds)];
            Ok([vec![edges.to_string()], field.cells(|outcome| outcome), ours].concat())
        });
    }
    (table, speedups)
}

/// POT and lapx know no minimums, and may use a pair twice unless one side's capacities are 1.
fn peers(problem: &Capacitated) -> [Option<Peer>; 5] {
    let is_matrix = matches!(problem.costs, Costs::Dense(_)) && problem.minimum == 0;
    let can_repeat = is_matrix && problem.seats.iter().all(|&seats| seats == 1);
    let fits = [true, true, true, can_repeat || is_matrix && problem.row_capacity == 1, can_repeat];
    std::array::from_fn(|at| fits[at].then(|| PEERS[at].stopped_after(LIMIT)))
}

fn masses(session: &mut Session) {
    let mut table =
        Table::new("Masses, against POT", &["family", "size", "POT", "ours", "speed-up"]);
    let mut speedups = Speedups::default();
    for family in MASSES {
        session.row(&mut table, family.name(), |session| {
            let problems = family.generate(session.scale())?;
            let (costs, count) = (&problems.costs, problems.masses.len());
            let each = || {
                costs.iter().zip(&problems.masses).map(|(costs, [rows, columns])| {
                    (
                        costs,
                        Question::minimize()
                            .with_row_masses(&rows[..])
                            .with_column_masses(&columns[..]),
                    )
                })
            };
            let (seconds, answers) = best_of(|| {
                each()
                    .map(|(costs, question)| Ok(maxweight::solve(&costs, question)?))
                    .collect::<Result<Vec<_>>>()
            })?;
            each().zip(&answers).try_for_each(|((costs, question), best)| {
                maxweight::confirm(&costs, question, best)
            })?;
            let run = Run::optimal(
                seconds,
                Number::Float(answers.iter().map(|best| best.weight().to_f64()).sum()),
            );
            let body = costs.entries().iter().chain(problems.masses.iter().flatten().flatten());
            let header = [WITH_MASSES, costs.rows(), costs.columns(), count];
            let field = session.field(
                &[Some(POT)],
                &Input::new(header, body.map(|it| it.to_bits() as i64)),
                &run,
            )?;
            let size = format!("{} × {}", costs.rows(), costs.columns());
            let of_one = |all: Outcome| Outcome { seconds: all.seconds / count as f64, ..all };
            let ours = vec![
                time(seconds / count as f64),
                speedups.add(family.name(), field.fastest(), seconds),
            ];
            Ok([vec![size], field.cells(of_one), ours].concat())
        });
    }
    session.judge_mean(&table, "Speed-up", &speedups.0, AtLeast(3.0));
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(1.0));
    session.summarize(Headline { problem: "masses", against: "POT" }, &speedups);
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
    let (edges, _, run) = solve(&family.context("no such family")?.generate(scale)?)?;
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

/// Also returns the numbers of edges and of pairs.
fn solve(problem: &Capacitated) -> Result<(usize, usize, Run)> {
    let mut question = Question::minimize()
        .with_row_capacities(problem.row_capacity)
        .with_column_capacities(problem.seats.clone());
    if problem.minimum > 0 {
        question = question.with_column_minimums(problem.minimum);
    }
    with_costs!(problem, |costs| {
        let (seconds, best) = best_of(|| Ok(maxweight::solve(costs, question.clone())?))?;
        maxweight::confirm(costs, question, &best)?;
        Ok((costs.edge_count(), best.len(), Run::optimal(seconds, best.weight())))
    })
}

fn input(problem: &Capacitated, pairs: usize) -> Result<Input> {
    with_costs!(problem, |costs| {
        let (rows, columns) = costs.sides().context("no sides")?;
        let from = costs.edges().map(|edge| edge.u as i64);
        let to = costs.edges().map(|edge| (edge.v - rows) as i64);
        let numbers = [problem.row_capacity, problem.minimum, pairs as u64];
        let capacities = numbers.iter().chain(&problem.seats).map(|&number| number as i64);
        let body = from.chain(to).chain(costs.weights().iter().copied()).chain(capacities);
        Ok(Input::new([CAPACITATED_EDGES, rows, columns, costs.edge_count()], body))
    })
}
