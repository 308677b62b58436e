//! Exact matching in general graphs.

use anyhow::Result;
use mw_bench::{Family, GENERAL, HARD, ODD, PERFECT, STRUCTURED};
use mw_bipartite::Control;
use mw_graph::{Cardinality, Graph, Instance, Problem};

use crate::ours::{self, Job, Run};
use crate::peers::{Input, Peer};
use crate::report::Target::{AtLeast, AtMost};
use crate::report::{Speedups, Table, factor, peer_time, time};
use crate::session::Session;
use crate::summary::Headline;

const EXACT: Headline = Headline { problem: "general graph, exact", against: "LEMON" };
const CARDINALITY: Headline = Headline { problem: "maximum cardinality", against: "LEMON" };

/// One table of us against one other library.
struct Duel {
    table: Table,
    speedups: Speedups,
    scale: f64,
}

impl Duel {
    fn new(title: &str, peer: Peer, scale: f64) -> Self {
        let columns = ["family", "vertices", "edges", peer.name, "ours", "speed-up"];
        Duel { table: Table::new(title, &columns), speedups: Speedups::default(), scale }
    }

    fn add<'a>(
        &mut self,
        session: &mut Session,
        families: impl IntoIterator<Item = &'a Family<Graph<i64>>>,
        peer: Peer,
        solve: impl Fn(&Graph<i64>) -> Result<Run>,
    ) {
        for family in families {
            self.row(session, family.name(), |scale| Ok(family.generate(scale)?), peer, &solve);
        }
    }

    fn row(
        &mut self,
        session: &mut Session,
        name: &'static str,
        generate: impl FnOnce(f64) -> Result<Graph<i64>>,
        peer: Peer,
        solve: impl FnOnce(&Graph<i64>) -> Result<Run>,
    ) {
        session.row(&mut self.table, name, |session| {
            let graph = generate(self.scale * session.scale())?;
            let outcome = session.peer(peer, &Input::from(&graph))?;
            let run = solve(&graph)?;
            run.agree_with(peer, outcome)?;
            Ok(vec![
                graph.vertex_count().to_string(),
                graph.edge_count().to_string(),
                peer_time(outcome),
                time(run.seconds),
                self.speedups.add(name, outcome, run.seconds),
            ])
        });
    }
}

fn min_perfect(graph: &Graph<i64>) -> Result<Run> {
    ours::graph(graph, Job::PERFECT)
}

fn max_weight(graph: &Graph<i64>) -> Result<Run> {
    ours::graph(graph, Job::EXACT)
}

pub(super) fn weighted(session: &mut Session) {
    let title = "Exact: maximum weight, and minimum-cost perfect on the `-cost` families";
    let mut duel = Duel::new(title, Peer::LEMON, 1.0);
    duel.add(session, GENERAL, Peer::LEMON, max_weight);
    duel.add(session, PERFECT, Peer::LEMON_PERFECT, min_perfect);
    session.judge_mean(&duel.table, "Speed-up", &duel.speedups.0, AtLeast(6.0));
    session.judge_each(&duel.table, "Speed-up", &duel.speedups.0, AtLeast(3.0));
    session.summarize(EXACT, &duel.speedups);

    let random = GENERAL.iter().filter(|family| family.name() == "random");
    let mut duel = Duel::new("Exact, on a size that rustworkx finishes", Peer::RUSTWORKX, 0.025);
    duel.add(session, random, Peer::RUSTWORKX, max_weight);
}

pub(super) fn cardinality(session: &mut Session) {
    // These differ from `random` in their weights alone.
    let families = GENERAL.iter().filter(|family| !["ties", "wide"].contains(&family.name()));
    let mut duel = Duel::new("Maximum cardinality", Peer::LEMON_CARDINALITY, 1.0);
    duel.add(session, families, Peer::LEMON_CARDINALITY, ours::cardinality);
    session.judge_mean(&duel.table, "Speed-up", &duel.speedups.0, AtLeast(3.0));
    session.judge_each(&duel.table, "Speed-up", &duel.speedups.0, AtLeast(3.0));
    session.summarize(CARDINALITY, &duel.speedups);

    let repeats = ["equal", "near-equal", "copter2-rated"];
    let families = [HARD, ODD, STRUCTURED].into_iter().flatten();
    let families = families.filter(|family| !repeats.contains(&family.name()));
    let mut duel = Duel::new("Maximum cardinality on hard inputs", Peer::LEMON_CARDINALITY, 1.0);
    duel.add(session, families, Peer::LEMON_CARDINALITY, ours::cardinality);
    session.judge_each(&duel.table, "Speed-up", &duel.speedups.0, AtLeast(1.0));
    session.summarize(CARDINALITY, &duel.speedups);
}

pub(super) fn hard(session: &mut Session) {
    let mut duel = Duel::new("Exact maximum weight on hard inputs", Peer::LEMON, 1.0);
    duel.add(session, HARD.iter().chain(ODD), Peer::LEMON, max_weight);
    session.judge_each(&duel.table, "Speed-up", &duel.speedups.0, AtLeast(1.0));
    session.summarize(EXACT, &duel.speedups);

    let title = "Exact on structured inputs: maximum weight, and minimum-cost perfect on `band`";
    let mut duel = Duel::new(title, Peer::LEMON, 1.0);
    duel.add(session, STRUCTURED, Peer::LEMON, max_weight);
    duel.row(session, "band", band, Peer::LEMON_PERFECT, min_perfect);
    session.judge_mean(&duel.table, "Speed-up", &duel.speedups.0, AtLeast(4.0));
    session.judge_each(&duel.table, "Speed-up", &duel.speedups.0, AtLeast(1.5));
    session.summarize(EXACT, &duel.speedups);

    step_growth(session);
}

/// As a general graph, so that finding its two sides is part of our time.
fn band(scale: f64) -> Result<Graph<i64>> {
    Ok(mw_bench::bipartite("band", scale)?.as_graph().clone())
}

fn step_growth(session: &mut Session) {
    let columns = ["family", "steps at a quarter of the size", "steps", "growth"];
    let mut table = Table::new("Steps on long, thin graphs", &columns);
    let mut growths = Vec::new();
    let tent: fn(f64, &Control) -> Result<()> = |scale, control| {
        mw_exact::solve(&mw_bench::graph("tent", scale)?, Problem::maximize(), control)?;
        Ok(())
    };
    let band = |scale, control: &Control| {
        let cheapest = Problem::minimize().with_cardinality(Cardinality::Perfect);
        mw_bipartite::solve(&mw_bench::bipartite("band", scale)?, cheapest, control)?;
        Ok(())
    };
    for (name, solve) in [("tent", tent), ("band", band)] {
        session.row(&mut table, name, |session| {
            let steps = |size: f64| {
                let control = Control::new().with_step_budget(usize::MAX);
                solve(size * session.scale(), &control).map(|()| control.steps())
            };
            let (small, large) = (steps(0.25)?, steps(1.0)?);
            let growth = large as f64 / small as f64;
            growths.push((name, growth));
            Ok(vec![small.to_string(), large.to_string(), factor(growth) + "×"])
        });
    }
    session.judge_each(&table, "Growth", &growths, AtMost(6.0));
}
