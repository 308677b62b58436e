//! The Python package, timed in an interpreter as the peers are, with its conversions.
//!
//! Each instance is also solved here, and every total must agree with that proven one.

use anyhow::Result;
use mw_bench::{APPLIED, BATCHES, BIPARTITE, TINY};

use super::dense::{LIMIT, PEERS, sizes};
use crate::ours::{self, Job, Run};
use crate::peers::{Input, Outcome, Peer};
use crate::report::Target::AtLeast;
use crate::report::{Speedups, Table, blank, peer_time, time};
use crate::session::Session;
use crate::summary::Headline;

const fn script(name: &'static str, modules: &'static str, task: &'static str) -> Peer {
    Peer::script(name, "package.py", modules, task)
}

const DROP_IN: Peer = script("ours", "maxweight", "package-f64");
const DROP_IN_F32: Peer = script("ours, `f32`", "maxweight", "package-f32");

pub(super) fn package(session: &mut Session) {
    for (n, count, mean) in sizes(session) {
        dense(session, n, count, mean);
    }
    small(session);
    sparse(session);
    networkx(session);
}

/// The outcome of a script whose total agrees with `run`.
fn checked(session: &mut Session, peer: Peer, input: &Input, run: &Run) -> Result<Option<Outcome>> {
    let outcome = session.peer(peer, input)?;
    run.agree_with(peer, outcome)?;
    Ok(outcome)
}

fn speedup(
    speedups: &mut Speedups,
    name: &'static str,
    peer: Option<Outcome>,
    ours: Option<Outcome>,
) -> String {
    ours.map_or_else(blank, |ours| speedups.add(name, peer, ours.seconds))
}

/// The cell for one of `count` matrices.
fn each(outcome: Option<Outcome>, count: usize) -> String {
    peer_time(outcome.map(|all| Outcome { seconds: all.seconds / count as f64, ..all }))
}

fn dense(session: &mut Session, n: usize, count: usize, mean: f64) {
    let columns = ["family", "SciPy", "fastest peer", "ours", "speed-up", "ours, `f32`", "in Rust"];
    let mut table = Table::new(format!("`linear_sum_assignment` at n = {n}"), &columns);
    let [mut speedups, mut over_scipy, mut by_f32] = [(); 3].map(|()| Speedups::default());
    for family in APPLIED {
        let name = family.name();
        session.row(&mut table, name, |session| {
            let stack = family.generate(n, count, 0)?;
            let (input, run) = (Input::from(&stack), ours::matrices(&stack)?);
            let peers = PEERS.map(|peer| Some(peer.stopped_after(LIMIT)));
            let field = session.field(&peers, &input, &run)?;
            let double = checked(session, DROP_IN, &input, &run)?;
            let rounded = ours::matrices(&stack.map(|cost| cost as f32))?;
            let single = checked(session, DROP_IN_F32, &input, &rounded)?;
            speedup(&mut over_scipy, name, field.outcome(0), double);
            speedup(&mut by_f32, name, double, single);
            Ok(vec![
                each(field.outcome(0), count),
                each(field.fastest(), count),
                each(double, count),
                speedup(&mut speedups, name, field.fastest(), double),
                each(single, count),
                time(run.seconds / count as f64),
            ])
        });
    }
    session.judge_mean(&table, "Speed-up", &speedups.0, AtLeast(mean));
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(0.7));
    session.judge_each(&table, "Speed-up over SciPy", &over_scipy.0, AtLeast(1.0));
    session.judge_mean(&table, "`f64` time over `f32` time", &by_f32.0, AtLeast(1.0));
}

fn small(session: &mut Session) {
    const BATCH: Peer = script("`solve_batch`", "maxweight", "package-batch");
    const LAPX: [Peer; 3] = [
        script("`lapjvx_batch`", "lap; lap.lapjvr", "lapjvx-batch"),
        script("`lapjvr_batch`", "lap; lap.lapjvr", "lapjvr-batch"),
        script("`lapjvh_batch`", "lap; lap.lapjvr", "lapjvh-batch"),
    ];
    let calls = ["family", "SciPy", "`linear_sum_assignment`", "speed-up"];
    let columns = [&calls[..], &LAPX.map(|peer| peer.name), &[BATCH.name, "speed-up"]].concat();
    let mut table = Table::new("Small matrices: a call for each, and one for all", &columns);
    let mut over_scipy = Speedups::default();
    for family in [&TINY].into_iter().chain(BATCHES.iter().rev()) {
        let name = family.name();
        session.row(&mut table, name, |session| {
            let stack = family.generate(session.scale())?;
            let (input, run) = (Input::from(&stack), ours::matrices(&stack)?);
            let count = stack.iter().count();
            let scipy = checked(session, Peer::SCIPY, &input, &run)?;
            let single = checked(session, DROP_IN, &input, &run)?;
            let field = session.field(&LAPX.map(Some), &input, &run)?;
            let batch = checked(session, BATCH, &input, &run)?;
            let mut cells = vec![each(scipy, count), each(single, count)];
            cells.push(speedup(&mut over_scipy, name, scipy, single));
            cells.extend(field.cells(|all| Outcome { seconds: all.seconds / count as f64, ..all }));
            cells.push(each(batch, count));
            cells.push(speedup(&mut Speedups::default(), name, field.fastest(), batch));
            Ok(cells)
        });
    }
    session.judge_each(&table, "Speed-up over SciPy", &over_scipy.0, AtLeast(0.7));
}

fn sparse(session: &mut Session) {
    const FULL: [Peer; 2] = [
        script("SciPy", "scipy", "csgraph-full").stopped_after(LIMIT),
        script("ours", "maxweight, scipy", "package-full"),
    ];
    const MOST: [Peer; 2] = [
        script("SciPy", "scipy", "csgraph-most").stopped_after(LIMIT),
        script("ours", "maxweight, scipy", "package-most"),
    ];
    let columns = [
        "family",
        "lightest full: SciPy",
        "ours",
        "speed-up",
        "maximum: SciPy",
        "ours",
        "speed-up",
    ];
    let mut table = Table::new("The drop-ins for sparse arrays, at a tenth of the size", &columns);
    for family in BIPARTITE {
        session.row(&mut table, family.name(), |session| {
            let graph = family.generate(0.1 * session.scale())?;
            let runs = [ours::bipartite(&graph, Job::FULL)?, ours::cardinality(graph.as_graph())?];
            let (input, mut cells) = (Input::from(&graph), Vec::new());
            for ([scipy, drop_in], run) in [FULL, MOST].into_iter().zip(runs) {
                let scipy = checked(session, scipy, &input, &run)?;
                let drop_in = checked(session, drop_in, &input, &run)?;
                let gain = speedup(&mut Speedups::default(), family.name(), scipy, drop_in);
                cells.extend([peer_time(scipy), peer_time(drop_in), gain]);
            }
            Ok(cells)
        });
    }
}

fn networkx(session: &mut Session) {
    const CALLS: [Peer; 4] = [
        script("NetworkX", "networkx", "networkx"),
        script("rustworkx, own graph", "rustworkx", "rustworkx-python"),
        script("ours", "maxweight, networkx", "package-graph"),
        script("ours, as backend", "maxweight, networkx", "package-backend"),
    ];
    let gains = ["speed-up", "over rustworkx"];
    let columns = [&["family"][..], &CALLS.map(|peer| peer.name), &gains].concat();
    let title = "`max_weight_matching` on a NetworkX graph of 1,000 vertices and 5,000 edges";
    let (mut table, mut speedups) = (Table::new(title, &columns), Speedups::default());
    for name in ["random", "ties"] {
        session.row(&mut table, name, |session| {
            let graph = mw_bench::graph(name, 0.005 * session.scale())?;
            let (input, run) = (Input::from(&graph), ours::graph(&graph, Job::EXACT)?);
            let outcomes = CALLS.iter().map(|&call| checked(session, call, &input, &run));
            let outcomes = outcomes.collect::<Result<Vec<_>>>()?;
            let mut cells: Vec<_> = outcomes.iter().copied().map(peer_time).collect();
            cells.push(speedup(&mut speedups, name, outcomes[0], outcomes[2]));
            cells.push(speedup(&mut Speedups::default(), name, outcomes[1], outcomes[2]));
            Ok(cells)
        });
    }
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(300.0));
    let problem = "a NetworkX graph of 5,000 edges, from Python";
    session.summarize(Headline { problem, against: "NetworkX" }, &speedups);
}
