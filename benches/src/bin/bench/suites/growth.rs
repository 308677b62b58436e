//! Time and memory on large graphs. Each case runs in a process of its own, for a clean peak.

use anyhow::{Context, Result};
use mw_graph::Instance;

use crate::isolation;
use crate::ours::{self, Job};
use crate::report::Target::AtMost;
use crate::report::{Table, factor, percent, time};
use crate::session::Session;

struct Case {
    name: &'static str,
    family: &'static str,
    /// The family's edges at scale 1.
    edges: f64,
    job: Job,
}

const CASES: [Case; 4] = [
    Case { name: "random, `auto`", family: "random", edges: 1e6, job: Job::APPROXIMATE },
    Case { name: "random, `scaling`", family: "random", edges: 1e6, job: Job::SCALING },
    Case { name: "random", family: "random", edges: 1e6, job: Job::EXACT },
    Case { name: "delaunay-cost", family: "delaunay-cost", edges: 9e5, job: Job::PERFECT },
];

struct Footprint {
    edges: f64,
    seconds: f64,
    proven: f64,
    peak_bytes: f64,
}

pub(super) fn tenfold(session: &mut Session) {
    let columns =
        ["case", "edges", "time", "time at 10× the edges", "growth", "peak bytes an edge"];
    let approximate = format!("Growth at ε = {}", ours::EPSILON);
    let tables = [(approximate.as_str(), 0..2, 20.0, 100.0), ("Growth, exact", 2..4, 25.0, 150.0)];
    for (title, cases, most_growth, most_bytes) in tables {
        let mut table = Table::new(title, &columns);
        let (mut growths, mut peaks) = (Vec::new(), Vec::new());
        for case in cases {
            let name = CASES[case].name;
            session.row(&mut table, name, |session| {
                let at = |edges: f64| isolated(case, edges * session.scale());
                let (small, large) = (at(1e6)?, at(1e7)?);
                let (growth, peak) =
                    (large.seconds / small.seconds, large.peak_bytes / large.edges);
                growths.push((name, growth));
                peaks.push((name, peak));
                Ok(vec![
                    small.edges.to_string(),
                    time(small.seconds),
                    time(large.seconds),
                    factor(growth) + "×",
                    format!("{} → {}", factor(small.peak_bytes / small.edges), factor(peak)),
                ])
            });
        }
        session.judge_each(&table, "Growth", &growths, AtMost(most_growth));
        session.judge_each(&table, "Bytes an edge on the larger graph", &peaks, AtMost(most_bytes));
    }
}

pub(super) fn huge(session: &mut Session) {
    let columns = ["case", "edges", "time", "proven", "peak memory", "bytes an edge"];
    let mut table = Table::new(format!("One huge graph at ε = {}", ours::EPSILON), &columns);
    session.row(&mut table, CASES[0].name, |session| {
        let run = isolated(0, 1e8 * session.scale())?;
        Ok(vec![
            run.edges.to_string(),
            time(run.seconds),
            percent(run.proven),
            factor(run.peak_bytes / 1e9) + " GB",
            factor(run.peak_bytes / run.edges),
        ])
    });
}

fn isolated(case: usize, edges: f64) -> Result<Footprint> {
    let [edges, seconds, proven, peak_bytes] =
        isolation::measure(["--isolated", &case.to_string(), &edges.round().to_string()])?;
    Ok(Footprint { edges, seconds, proven, peak_bytes })
}

/// The other side of [`isolated`]. The peak covers generating, solving and checking.
pub(crate) fn run_isolated(case: usize, edges: usize) -> Result<()> {
    let case = CASES.get(case).context("no such case")?;
    let graph = mw_bench::graph(case.family, edges as f64 / case.edges)?;
    let (edges, run) = (graph.edge_count(), ours::graph(&graph, case.job)?);
    println!("{edges} {} {} {}", run.seconds, run.proven, isolation::peak_bytes()?);
    Ok(())
}
