//! Point sets as applications make them, each against what its user would do instead.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use maxweight::{CostMatrix, Input as Solvable, Number, Points, Question};
use mw_bench::{Asked, Clouds, POINT_QUESTIONS};

use crate::clock::best_of;
use crate::isolation;
use crate::ours::Run;
use crate::peers::{Input, Outcome, Peer};
use crate::report::Target::{AtLeast, AtMost};
use crate::report::{Speedups, Table, factor, peer_time, time};
use crate::session::Session;

/// What a user does instead.
#[derive(Clone, Copy)]
enum Rival {
    Script(Peer),
    /// Calls us on the points that are in one set only.
    Differing,
    /// Calls us on the matrix.
    Matrix,
}

const fn script(name: &'static str, modules: &'static str, task: &'static str) -> Rival {
    Rival::Script(Peer::script(name, "clouds.py", modules, task))
}

const PRODUCT: Rival = script("a matrix product, then `lapjv`", "lap, ot", "product-lapjv");

/// Each family's rival, and the least speed-up over it.
const RIVALS: [(&str, Rival, f64); 8] = [
    ("two-samples", script("SciPy's `wasserstein_distance`", "scipy", "scipy-line"), 0.5),
    ("propensity", script("POT's `partial_wasserstein_1d`", "ot", "pot-line"), 1.0),
    ("two-detections", Rival::Differing, 0.25),
    ("noise-to-images", PRODUCT, 0.5),
    ("large-batch", PRODUCT, 0.5),
    (
        "particles",
        script("SciPy's k-d tree, then our sparse solver", "maxweight, scipy", "tree-package"),
        1.0,
    ),
    ("weighted-clouds", script("POT's `emd2`", "ot", "pot-masses"), 20.0),
    ("districts", Rival::Matrix, 1.0),
];

/// The families that run in a process of their own, at their size and at a quarter of it.
const LARGE: [&str; 3] = ["income-and-age", "large-weighted", "pictures"];

pub(super) fn applied(session: &mut Session) {
    against_rivals(session);
    fourfold(session);
}

fn against_rivals(session: &mut Session) {
    let columns = ["family", "points", "instead", "its time", "ours", "speed-up", "checking"];
    let mut table = Table::new("Applications, against what a user does instead", &columns);
    let mut speedups = Speedups::default();
    for (name, rival, _) in RIVALS {
        session.row(&mut table, name, |session| {
            let asked = generate(name, session.scale())?;
            let (sets, question) = (asked.clouds.sets()?, question(&asked));
            let (run, checking) = solve(&sets, &question)?;
            let (instead, outcome) = match rival {
                Rival::Script(peer) => {
                    let field = session.field(&[Some(peer)], &Input::asked(&asked)?, &run)?;
                    (peer.name, field.outcome(0))
                }
                Rival::Differing => {
                    ("ours, on the points that differ", differing(&asked.clouds, &question)?)
                }
                Rival::Matrix => {
                    ("ours, on the matrix", on_matrix(&asked.clouds, &question, &run)?)
                }
            };
            let (rows, columns) = sets.sides().context("there is one set")?;
            Ok(vec![
                format!("{rows} × {columns}"),
                instead.to_owned(),
                peer_time(outcome),
                time(run.seconds),
                speedups.add(name, outcome, run.seconds),
                time(checking),
            ])
        });
    }
    for (name, _, least) in RIVALS {
        session.judge_row(&table, "Speed-up", &speedups.0, name, AtLeast(least));
    }
}

fn ours(run: &Run) -> Option<Outcome> {
    Some(Outcome { seconds: run.seconds, value: Some(run.weight), reused: false })
}

fn differing(clouds: &Clouds, question: &Question) -> Result<Option<Outcome>> {
    let key = |point: &[f64]| point.iter().map(|each| (each + 0.0).to_bits()).collect::<Vec<_>>();
    let without = |own: &Points, other: &Points| {
        let known: HashSet<_> = other.iter().map(key).collect();
        Points::from_rows(own.iter().filter(|point| !known.contains(&key(point))))
    };
    let (first, second) = (&clouds.first, clouds.second.as_ref().context("there is one set")?);
    let rest =
        Clouds { first: without(first, second)?, second: Some(without(second, first)?), ..*clouds };
    Ok(ours(&solve(&rest.sets()?, question)?.0))
}

/// Listing the matrix is not in the time.
fn on_matrix(clouds: &Clouds, question: &Question, on_points: &Run) -> Result<Option<Outcome>> {
    let (rows, columns) = (&clouds.first, clouds.second.as_ref().context("there is one set")?);
    let of_row = |row| columns.iter().map(move |column| clouds.metric.cost(row, column));
    let costs: Vec<f64> = rows.iter().flat_map(of_row).collect();
    let outcome = ours(&solve(&CostMatrix::new(rows.len(), columns.len(), &costs)?, question)?.0);
    let total = outcome.and_then(|outcome| outcome.value).map_or(f64::NAN, Number::to_f64);
    ensure!((total - on_points.weight.to_f64()).abs() <= 1e-11 * total, "the matrix gives {total}");
    Ok(outcome)
}

fn fourfold(session: &mut Session) {
    let columns =
        ["family", "points", "time", "checking", "peak memory", "time at a quarter", "growth"];
    let mut table = Table::new("Thin clouds, and large ones with masses", &columns);
    let (mut growths, mut peaks, mut shares) = (Vec::new(), Vec::new(), Vec::new());
    for name in LARGE {
        session.row(&mut table, name, |session| {
            let at = |scale: f64| {
                isolation::measure([
                    "--isolated-points",
                    name,
                    &(scale * session.scale()).to_string(),
                ])
            };
            let ([_, quarter, _, _], [points, seconds, checking, peak]) = (at(0.25)?, at(1.0)?);
            growths.push((name, seconds / quarter));
            peaks.push((name, peak / 1e9));
            shares.push((name, peak / 1e3 / points));
            Ok(vec![
                points.to_string(),
                time(seconds),
                time(checking),
                factor(peak / 1e6) + " MB",
                time(quarter),
                factor(seconds / quarter) + "×",
            ])
        });
    }
    session.judge_row(&table, "Growth", &growths, LARGE[0], AtMost(8.0));
    session.judge_row(&table, "Peak memory in kB a point", &shares, LARGE[0], AtMost(2.0));
    session.judge_each(&table, "Peak memory in GB", &peaks, AtMost(1.0));
}

/// The other side of [`fourfold`]. The peak covers generating, solving and checking.
pub(super) fn run_isolated(name: &str, scale: f64) -> Result<()> {
    let asked = generate(name, scale)?;
    let sets = asked.clouds.sets()?;
    let (run, checking) = solve(&sets, &question(&asked))?;
    println!("{} {} {checking} {}", sets.vertex_count(), run.seconds, isolation::peak_bytes()?);
    Ok(())
}

fn generate(name: &str, scale: f64) -> Result<Asked> {
    let family = POINT_QUESTIONS.iter().find(|family| family.name() == name);
    Ok(family.context("there is no such family")?.generate(scale)?)
}

fn question(asked: &Asked) -> Question {
    Question::minimize()
        .with_any_limit(asked.limit.map(Number::Float))
        .with_loads(asked.loads.clone())
}

/// A solve that the checker finds optimal, and the seconds of the check.
fn solve(input: &impl Solvable, question: &Question) -> Result<(Run, f64)> {
    let (seconds, best) = best_of(|| Ok(maxweight::solve(input, question.clone())?))?;
    let (checking, ()) = best_of(|| Ok(maxweight::confirm(input, question.clone(), &best)?))?;
    Ok((Run::optimal(seconds, best.weight()), checking))
}
