//! Point sets, proven over all pairs, against peers that need the pairs listed.

use anyhow::{Context, Result, ensure};
use maxweight::{CostMatrix, Instance, Solution};
use mw_bench::{Clouds, Family, ONE_SET, TWO_SETS, VARIED_SETS};

use crate::clock::best_of;
use crate::isolation;
use crate::ours::Run;
use crate::peers::{Input, Outcome, Peer};
use crate::report::Target::{AtLeast, AtMost};
use crate::report::{Speedups, Table, factor, peer_time, time};
use crate::session::Session;
use crate::summary::Headline;

/// The seconds after which a peer is stopped on the varied sets: above what the fastest takes.
const LIMIT: f64 = 4.0;

/// The families that also run at ten times a size, and the scale of that size.
const GROWING: [(&str, f64); 3] = [("uniform", 1.0 / 3.0), ("alike", 1.0), ("apart", 1.0)];

/// A solve, and the seconds that its check takes.
struct Checked {
    run: Run,
    checking: f64,
}

/// The time of each check over that of its solve, by family.
#[derive(Default)]
struct Checks(Vec<(&'static str, f64)>);

impl Checks {
    /// Notes one family, and returns its cell.
    fn add(&mut self, name: &'static str, solving: f64, checking: f64) -> String {
        self.0.push((name, checking / solving));
        time(checking)
    }

    fn judge(&self, session: &mut Session, table: &Table) {
        session.judge_each(table, "Checking over solving", &self.0, AtMost(1.0));
    }
}

pub(super) fn all_pairs(session: &mut Session) {
    one_set(session);
    let title = "Two sets, against POT";
    let (table, speedups) = two_sets(session, title, TWO_SETS, &[Peer::POT]);
    session.judge_each(&table, "Speed-up", &speedups.0, AtLeast(10.0));
    let headline = Headline { problem: "two sets of 10,000 points", against: "POT" };
    session.summarize(headline, &speedups);

    let title = "Two sets of other kinds, against the fastest peer";
    let peers = [Peer::POT, Peer::SCIPY, Peer::LAPJVR].map(|peer| peer.stopped_after(LIMIT));
    let (_, speedups) = two_sets(session, title, VARIED_SETS, &peers);
    let against = "the best of SciPy, lapx and POT";
    session.summarize(Headline { problem: "two sets of 3,000 points", against }, &speedups);
    tenfold(session);
}

fn one_set(session: &mut Session) {
    let columns = ["family", "points", "LEMON, Delaunay edges", "ours", "speed-up", "checking"];
    let mut table = Table::new("One set, against LEMON on the Delaunay edges alone", &columns);
    let (mut speedups, mut checks) = (Speedups::default(), Checks::default());
    for family in ONE_SET {
        let name = family.name();
        session.row(&mut table, name, |session| {
            let clouds = family.generate(session.scale())?;
            let Checked { run, checking } = solve(&clouds)?;
            let outcome = on_triangulation(session, &clouds, &run)?;
            Ok(vec![
                clouds.first.len().to_string(),
                peer_time(outcome),
                time(run.seconds),
                speedups.add(name, outcome, run.seconds),
                checks.add(name, run.seconds, checking),
            ])
        });
    }
    session.judge_row(&table, "Speed-up", &speedups.0, "uniform", AtLeast(1.0));
    checks.judge(session, &table);
    let problem = "one set of points in the plane, over all pairs";
    session.summarize(Headline { problem, against: "LEMON, on the Delaunay edges" }, &speedups);
}

/// LEMON on some of the pairs, which cannot beat our optimum by more than its costs' rounding.
fn on_triangulation(session: &mut Session, clouds: &Clouds, ours: &Run) -> Result<Option<Outcome>> {
    let Some(graph) = clouds.triangulation() else { return Ok(None) };
    let outcome = session.peer(Peer::LEMON_PERFECT, &Input::from(&graph))?;
    if let Some(total) = outcome.and_then(|outcome| outcome.value) {
        let least = ours.weight.to_f64() - graph.vertex_count() as f64 / 4.0;
        ensure!(total.to_f64() >= least, "LEMON finds {total}, against our {}", ours.weight);
    }
    Ok(outcome)
}

fn two_sets(
    session: &mut Session,
    title: &str,
    families: &[Family<Clouds>],
    peers: &[Peer],
) -> (Table, Speedups) {
    let names: Vec<_> = peers.iter().map(|peer| peer.name).collect();
    let ours = ["ours", "speed-up", "checking", "ours, on the matrix"];
    let mut table = Table::new(title, &[&["family", "points"], &names[..], &ours].concat());
    let (mut speedups, mut checks) = (Speedups::default(), Checks::default());
    let peers: Vec<_> = peers.iter().copied().map(Some).collect();
    for family in families {
        let name = family.name();
        session.row(&mut table, name, |session| {
            let clouds = family.generate(session.scale())?;
            let (rows, columns) = clouds.sets()?.sides().context("there is one set")?;
            let Checked { run, checking } = solve(&clouds)?;
            let field = session.field(&peers, &Input::points(clouds.sets()?)?, &run)?;
            let ours = vec![
                time(run.seconds),
                speedups.add(name, field.fastest(), run.seconds),
                checks.add(name, run.seconds, checking),
                time(on_matrix(&clouds, &run)?),
            ];
            Ok([vec![format!("{rows} × {columns}")], field.cells(|outcome| outcome), ours].concat())
        });
    }
    checks.judge(session, &table);
    (table, speedups)
}

/// The seconds that our solver of matrices takes, given all costs as the peers are.
fn on_matrix(clouds: &Clouds, ours: &Run) -> Result<f64> {
    let (rows, columns) = (&clouds.first, clouds.second.as_ref().context("there is one set")?);
    let of_row = |row| columns.iter().map(move |column| clouds.metric.cost(row, column));
    let costs: Vec<f64> = rows.iter().flat_map(of_row).collect();
    let matrix = CostMatrix::new(rows.len(), columns.len(), &costs)?;
    let (seconds, best) = best_of(|| Ok(maxweight::linear_sum_assignment(&matrix)?))?;
    let verdict = maxweight::check(&matrix, clouds.sets()?.problem(), &best)?;
    ensure!(
        verdict.bound() <= ours.weight.to_f64(),
        "the matrix has the bound {}",
        verdict.bound()
    );
    Ok(seconds)
}

fn tenfold(session: &mut Session) {
    let columns =
        ["family", "points", "time", "checking", "peak memory", "time at a tenth", "growth"];
    let mut table = Table::new("Large point sets", &columns);
    let (mut growths, mut peaks, mut checks) = (Vec::new(), Vec::new(), Checks::default());
    for (name, scale) in GROWING {
        session.row(&mut table, name, |session| {
            let at = |scale: f64| {
                let scale = (scale * session.scale()).to_string();
                isolation::measure(["--isolated-points", name, &scale])
            };
            let ([_, tenth, _, _], [points, seconds, checking, peak]) =
                (at(scale)?, at(10.0 * scale)?);
            growths.push((name, seconds / tenth));
            peaks.push((name, peak / 1e9));
            Ok(vec![
                points.to_string(),
                time(seconds),
                checks.add(name, seconds, checking),
                factor(peak / 1e6) + " MB",
                time(tenth),
                factor(seconds / tenth) + "×",
            ])
        });
    }
    session.judge_row(&table, "Peak memory in GB", &peaks, "uniform", AtMost(1.0));
    session.judge_row(&table, "Growth", &growths, "alike", AtMost(30.0));
    checks.judge(session, &table);
}

/// The other side of [`tenfold`], and of its like in the other suite of points. The peak covers generating, solving and checking.
pub(crate) fn run_isolated(name: &str, scale: f64) -> Result<()> {
    if GROWING.iter().all(|&(own, _)| own != name) {
        return super::point_questions::run_isolated(name, scale);
    }
    let clouds = mw_bench::clouds(name, scale)?;
    let (points, Checked { run, checking }) = (clouds.sets()?.vertex_count(), solve(&clouds)?);
    println!("{points} {} {checking} {}", run.seconds, isolation::peak_bytes()?);
    Ok(())
}

fn solve(clouds: &Clouds) -> Result<Checked> {
    let Clouds { first, second, metric } = clouds;
    let (seconds, best): (_, Solution<f64>) = best_of(|| {
        Ok(match second {
            Some(second) => maxweight::assign_points(first, second, *metric)?.into_solution(),
            None => maxweight::match_points(first, *metric)?,
        })
    })?;
    let (checking, verdict) = best_of(|| Ok(maxweight::check_points(clouds.sets()?, &best)?))?;
    Ok(Checked { run: Run::optimal(seconds, verdict.weight().into()), checking })
}
