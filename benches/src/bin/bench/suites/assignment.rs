//! Exact matching of rows against columns.

use anyhow::Result;
use mw_bench::{BATCHES, BIPARTITE, DENSE};
use mw_graph::{BipartiteGraph, Instance};

use crate::ours::{self, Job, Run};
use crate::peers::{Input, Peer};
use crate::report::Target::AtLeast;
use crate::report::{Speedups, Table, peer_time, time};
use crate::session::Session;
use crate::summary::Headline;

pub(super) fn auto(session: &mut Session) {
    sparse(session);
    dense(session);
}

fn sparse(session: &mut Session) {
    let peers = [Peer::ORTOOLS_SPARSE, Peer::SCIPY_SPARSE, Peer::LAPMOD];
    let mut contest = Contest::new("Sparse assignment", &peers);
    for family in BIPARTITE {
        contest.row(session, family.name(), |scale| {
            let graph = family.generate(scale)?;
            Ok((ours::bipartite(&graph, Job::PERFECT)?, Input::from(&graph), true))
        });
    }
    let against = "the best of OR-Tools, SciPy and lapx";
    contest.judge(session, Headline { problem: "sparse assignment", against });
}

fn dense(session: &mut Session) {
    let peers = [
        Peer::ORTOOLS,
        Peer::SCIPY,
        Peer::LAPJV,
        Peer::LAPJVR,
        Peer::LAPJVH,
        Peer::POT,
        Peer::PATHFINDING,
    ];
    let mut contest = Contest::new("Large matrices of integers, and batches", &peers);
    for family in DENSE {
        contest.row(session, family.name(), |scale| {
            let stack = family.generate(scale)?;
            Ok((ours::matrices(&stack)?, Input::from(&stack), stack.rows() == stack.columns()))
        });
    }
    for family in BATCHES {
        contest.row(session, family.name(), |scale| {
            let stack = family.generate(scale)?;
            Ok((ours::batch(&stack)?, Input::from(&stack), false))
        });
    }
    let problem = "dense assignment, large integer matrices and batches";
    let against = "the best of OR-Tools, SciPy, lapx, POT and pathfinding";
    contest.judge(session, Headline { problem, against });
}

/// One table of us against several peers, of which OR-Tools is the first.
struct Contest<'a> {
    peers: &'a [Peer],
    table: Table,
    speedups: Speedups,
}

impl<'a> Contest<'a> {
    fn new(title: &str, peers: &'a [Peer]) -> Self {
        let names: Vec<_> = peers.iter().map(|peer| peer.name).collect();
        let columns = [&["family"][..], &names, &["ours", "speed-up"]].concat();
        let table = Table::new(format!("{title}, against the fastest peer"), &columns);
        Contest { peers, table, speedups: Speedups::default() }
    }

    /// `solve` returns our run, the instance, and whether that is square and of integers, as
    /// OR-Tools needs it.
    fn row(
        &mut self,
        session: &mut Session,
        name: &'static str,
        solve: impl FnOnce(f64) -> Result<(Run, Input, bool)>,
    ) {
        session.row(&mut self.table, name, |session| {
            let (run, input, suits_ortools) = solve(session.scale())?;
            let mut peers: Vec<_> = self.peers.iter().copied().map(Some).collect();
            peers[0] = peers[0].filter(|_| suits_ortools);
            let field = session.field(&peers, &input, &run)?;
            let speedup = self.speedups.add(name, field.fastest(), run.seconds);
            Ok([field.cells(|outcome| outcome), vec![time(run.seconds), speedup]].concat())
        });
    }

    fn judge(self, session: &mut Session, headline: Headline) {
        session.judge_mean(&self.table, "Speed-up", &self.speedups.0, AtLeast(3.0));
        session.judge_each(&self.table, "Speed-up", &self.speedups.0, AtLeast(1.2));
        session.summarize(headline, &self.speedups);
    }
}

/// The scale that gives 20,000 rows.
const SCALING_SIZE: f64 = 0.2;

const MAX_WEIGHT: Job = Job::EXACT.by_scaling();
const MIN_PERFECT: Job = Job::PERFECT.by_scaling();

pub(super) fn scaling(session: &mut Session) {
    let cases = [
        ("bip-random, maximum weight", "bip-random", MAX_WEIGHT, Peer::LEMON),
        ("bip-random, minimum-cost perfect", "bip-random", MIN_PERFECT, Peer::LEMON_PERFECT),
        ("bip-geometric, maximum weight", "bip-geometric", MAX_WEIGHT, Peer::LEMON),
        ("bip-geometric, minimum-cost perfect", "bip-geometric", MIN_PERFECT, Peer::LEMON_PERFECT),
    ];
    let mut table =
        Table::new("Bipartite `scaling`", &["case", "rows", "LEMON", "ours", "speed-up"]);
    let mut speedups = Speedups::default();
    for (name, family, job, peer) in cases {
        session.row(&mut table, name, |session| {
            let graph = mw_bench::bipartite(family, SCALING_SIZE * session.scale())?;
            let run = ours::bipartite(&graph, job)?;
            let lemon = session.peer(peer, &Input::from(&graph))?;
            run.agree_with(peer, lemon)?;
            let speedup = speedups.add(name, lemon, run.seconds);
            Ok(vec![graph.rows().to_string(), peer_time(lemon), time(run.seconds), speedup])
        });
    }
    session.judge_mean(&table, "Speed-up", &speedups.0, AtLeast(0.5));
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(0.1));

    let by_size = [0.25, 0.5, 1.0, 2.0, 4.0].map(|size| (size, 20));
    scaling_growth(session, "Bipartite `scaling`: growth with n", &by_size);
    let by_width = [5, 10, 20, 30, 40].map(|bits| (1.0, bits));
    scaling_growth(session, "Bipartite `scaling`: growth with log N", &by_width);
}

fn scaling_growth(session: &mut Session, title: &str, steps: &[(f64, u32)]) {
    let columns = ["family", "rows", "log₂ N", "maximum weight", "minimum-cost perfect"];
    let mut table = Table::new(title, &columns);
    for &(size, bits) in steps {
        session.row(&mut table, "bip-random", |session| {
            let graph = mw_bench::bipartite("bip-random", size * SCALING_SIZE * session.scale())?;
            let (rows, weights) =
                (graph.rows(), mw_bench::uniform_weights(graph.edge_count(), bits));
            let edges = graph.edges().map(|edge| (edge.u, edge.v - rows, weights[edge.id]));
            let graph = BipartiteGraph::new(rows, rows, edges)?;
            let seconds = |job| ours::bipartite(&graph, job).map(|run| time(run.seconds));
            Ok(vec![
                rows.to_string(),
                bits.to_string(),
                seconds(MAX_WEIGHT)?,
                seconds(MIN_PERFECT)?,
            ])
        });
    }
}
