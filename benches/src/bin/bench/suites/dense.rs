//! The matrices that applications make, one plain call each.

use anyhow::Result;
use mw_bench::{APPLIED, Matrices};

use crate::ours;
use crate::peers::{Input, Outcome, Peer};
use crate::report::Target::{AtLeast, AtMost};
use crate::report::{Speedups, Table, factor, time};
use crate::session::Session;
use crate::summary::Headline;

/// SciPy comes first, since it has a target of its own.
pub(super) const PEERS: [Peer; 5] =
    [Peer::SCIPY, Peer::LAPJV, Peer::LAPJVR, Peer::LAPJVH, Peer::POT];

/// Each size n, the matrices that are solved in one run, and the target for the mean speed-up.
/// They all differ, so that no branch predictor can learn one.
const SIZES: [(usize, usize, f64); 3] = [(30, 500, 1.5), (300, 10, 2.0), (2000, 1, 3.0)];

/// The seconds after which a peer is stopped: several times what the fastest takes on any family.
pub(super) const LIMIT: f64 = 4.0;

pub(super) fn applied(session: &mut Session) {
    for (n, count, mean) in sizes(session) {
        at_size(session, n, count, mean);
    }
    whole_numbers(session);
}

/// `--quick` solves fewer matrices where there are several, and else a smaller one.
pub(super) fn sizes(session: &Session) -> [(usize, usize, f64); 3] {
    SIZES.map(|(n, count, mean)| {
        let count = (count as f64 * session.scale()).ceil() as usize;
        (if n > 300 { shrunk(n, session) } else { n }, count, mean)
    })
}

fn shrunk(n: usize, session: &Session) -> usize {
    (n as f64 * session.scale().sqrt()) as usize
}

fn at_size(session: &mut Session, n: usize, count: usize, mean: f64) {
    let ours = ["ours", "speed-up", "ours, `f32`"];
    let columns = [&["family"][..], &PEERS.map(|peer| peer.name), &ours].concat();
    let mut table = Table::new(format!("Floats at n = {n}, against the fastest peer"), &columns);
    let [mut speedups, mut over_scipy] = [(); 2].map(|()| Speedups::default());
    let mut by_f32 = Vec::new();
    for family in APPLIED {
        let name = family.name();
        session.row(&mut table, name, |session| {
            let stack = family.generate(n, count, 0)?;
            let run = ours::matrices(&stack)?;
            let single = ours::matrices(&stack.map(|cost| cost as f32))?.seconds;
            let peers = PEERS.map(|peer| Some(peer.stopped_after(LIMIT)));
            let field = session.field(&peers, &Input::from(&stack), &run)?;
            over_scipy.add(name, field.outcome(0), run.seconds);
            by_f32.push((name, run.seconds / single));

            let each = |seconds| seconds / count as f64;
            let mut cells = field.cells(|peer| Outcome { seconds: each(peer.seconds), ..peer });
            let speedup = speedups.add(name, field.fastest(), run.seconds);
            cells.extend([time(each(run.seconds)), speedup, time(each(single))]);
            Ok(cells)
        });
    }
    session.judge_mean(&table, "Speed-up", &speedups.0, AtLeast(mean));
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(0.7));
    session.judge_each(&table, "Speed-up over SciPy", &over_scipy.0, AtLeast(1.0));
    session.judge_mean(&table, "`f64` time over `f32` time", &by_f32, AtLeast(1.0));
    session.judge_each(&table, "`f64` time over `f32` time", &by_f32, AtLeast(1.0));
    let problem = &format!("dense assignment, floats, n = {n}");
    session.summarize(Headline { problem, against: "the best of SciPy, lapx and POT" }, &speedups);
}

/// The same whole numbers as floats and as integers.
fn whole_numbers(session: &mut Session) {
    let n = shrunk(2000, session);
    let title = format!("Whole numbers at n = {n}: the costs times 1000, rounded");
    let mut table = Table::new(title, &["family", "`i64`", "`f64`", "slow-down"]);
    let mut slowdowns = Vec::new();
    // The costs of `magnitudes` fit no integer.
    for family in APPLIED.iter().filter(|family| family.name() != "magnitudes") {
        session.row(&mut table, family.name(), |_| {
            let floats = family.generate(n, 1, 0)?.map(|cost| (1000.0 * cost).round());
            let [integer, float] = as_both(&floats)?;
            slowdowns.push((family.name(), float / integer));
            Ok(vec![time(integer), time(float), factor(float / integer) + "×"])
        });
    }
    session.judge_mean(&table, "Slow-down", &slowdowns, AtMost(1.1));
}

fn as_both(floats: &Matrices<f64>) -> Result<[f64; 2]> {
    let runs = [ours::matrices(&floats.map(|cost| cost as i64))?, ours::matrices(floats)?];
    let [exact, found] = runs.map(|run| run.weight.to_f64());
    anyhow::ensure!(exact == found, "the floats give {found}, and the integers {exact}");
    Ok(runs.map(|run| run.seconds))
}
