//! Proven (1−ε)-approximations in general graphs.

use anyhow::Result;
use mw_bench::{Family, GENERAL, HARD, ODD, STRUCTURED};
use mw_graph::Graph;

use crate::ours::{self, EPSILON, Job, Run};
use crate::peers::{Input, Outcome, Peer};
use crate::report::Target::{AtLeast, AtMost};
use crate::report::{Speedups, Table, blank, factor, peer_time, percent, time};
use crate::session::Session;
use crate::summary::Headline;

/// What [`beside_lemon`] fills, after the family.
const COLUMNS: [&str; 6] = ["family", "LEMON, exact", "ours", "speed-up", "proven", "true share"];

pub(super) fn scaling(session: &mut Session) {
    let mut table = Table::new(format!("`scaling` at ε = {EPSILON}"), &COLUMNS);
    let mut speedups = Speedups::default();
    for family in GENERAL {
        session.row(&mut table, family.name(), |session| {
            let graph = family.generate(session.scale())?;
            let lemon = session.peer(Peer::LEMON, &Input::from(&graph))?;
            let run = ours::graph(&graph, Job::SCALING)?;
            Ok(beside_lemon(family.name(), &run, lemon, &mut speedups)?.0)
        });
    }
    session.judge_mean(&table, "Speed-up", &speedups.0, AtLeast(8.0));
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(3.0));
}

pub(super) fn auto(session: &mut Session) {
    let (table, speedups, prices) = beside_suitor(session, "", GENERAL);
    session.judge_mean(&table, "Speed-up", &speedups.0, AtLeast(25.0));
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(6.0));
    session.judge_mean(&table, "Our time over Suitor's on a prebuilt graph", &prices, AtMost(2.0));

    let (table, speedups, _) = beside_suitor(session, ", odd sets and near ties", ODD);
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(6.0));

    let hard = HARD.iter().chain(STRUCTURED);
    let (table, speedups, _) = beside_suitor(session, ", hard and structured inputs", hard);
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(1.0));
}

fn beside_suitor<'a>(
    session: &mut Session,
    subtitle: &str,
    families: impl IntoIterator<Item = &'a Family<Graph<i64>>>,
) -> (Table, Speedups, Vec<(&'static str, f64)>) {
    let suitor = ["Suitor", "Suitor, graph prebuilt", "Suitor's share", "ours ÷ prebuilt"];
    let title = format!("`auto` at ε = {EPSILON}{subtitle}");
    let mut table = Table::new(title, &[&COLUMNS[..], &suitor].concat());
    let (mut speedups, mut prices) = (Speedups::default(), Vec::new());
    for family in families {
        session.row(&mut table, family.name(), |session| {
            let graph = family.generate(session.scale())?;
            let input = Input::from(&graph);
            let lemon = session.peer(Peer::LEMON, &input)?;
            let suitor = session.peer(Peer::SUITOR, &input)?;
            let prebuilt = session.peer(Peer::SUITOR_PREBUILT, &input)?;
            let run = ours::graph(&graph, Job::APPROXIMATE)?;
            let (mut cells, optimum) = beside_lemon(family.name(), &run, lemon, &mut speedups)?;
            let price = prebuilt.map(|suitor| run.seconds / suitor.seconds);
            prices.extend(price.map(|price| (family.name(), price)));
            cells.extend([
                peer_time(suitor),
                peer_time(prebuilt),
                share(run.admit_half_approximation(Peer::SUITOR, suitor)?, optimum),
                price.map_or_else(blank, factor),
            ]);
            Ok(cells)
        });
    }
    let problem = "general graph, a proven 99%";
    session.summarize(Headline { problem, against: "LEMON, exact" }, &speedups);
    let over_suitor = Speedups(prices.iter().map(|&(name, price)| (name, 1.0 / price)).collect());
    let against = "NetworKit's Suitor, which proves 50%";
    session.summarize(Headline { problem, against }, &over_suitor);
    (table, speedups, prices)
}

/// Checks a run against LEMON's answer, and returns its cells and the optimum.
fn beside_lemon(
    name: &'static str,
    run: &Run,
    lemon: Option<Outcome>,
    speedups: &mut Speedups,
) -> Result<(Vec<String>, Option<f64>)> {
    let optimum = run.agree_with(Peer::LEMON, lemon)?;
    let cells = vec![
        peer_time(lemon),
        time(run.seconds),
        speedups.add(name, lemon, run.seconds),
        percent(run.proven),
        share(Some(run.weight.to_f64()), optimum),
    ];
    Ok((cells, optimum))
}

fn share(weight: Option<f64>, optimum: Option<f64>) -> String {
    weight.zip(optimum).map_or_else(blank, |(weight, optimum)| percent(weight / optimum))
}

pub(super) fn weights(session: &mut Session) {
    let columns = ["case", "20 bits, uniform", "40 bits, uniform", "40 bits, wide", "slow-down"];
    let mut table = Table::new(format!("The width of the weights at ε = {EPSILON}"), &columns);
    let mut slowdowns = Vec::new();
    for (name, job) in [("random, `scaling`", Job::SCALING), ("random, `auto`", Job::APPROXIMATE)] {
        session.row(&mut table, name, |session| {
            let narrow = mw_bench::graph("random", session.scale())?;
            let weights = mw_bench::uniform_weights(narrow.ends().len(), 40);
            let (vertices, ends, _) = narrow.clone().into_parts();
            let long = Graph::from_parts(vertices, ends, weights)?;
            let wide = mw_bench::graph("wide", session.scale())?;
            let [narrow, long, wide] = [narrow, long, wide].map(|graph| ours::graph(&graph, job));
            let [narrow, long, wide] = [narrow?.seconds, long?.seconds, wide?.seconds];
            let slowdown = long.max(wide) / narrow;
            slowdowns.push((name, slowdown));
            Ok(vec![time(narrow), time(long), time(wide), factor(slowdown) + "×"])
        });
    }
    session.judge_each(&table, "Slow-down", &slowdowns, AtMost(2.0));
}
