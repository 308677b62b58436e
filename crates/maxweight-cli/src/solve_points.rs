//! `maxweight solve`, once the input has turned out to be points.

use std::time::Instant;

use maxweight::{Error, Solver};
use mw_io::certificate_file::{Answer, CertificateFile, ProvenMatching};

use crate::arguments::Solve;
use crate::failure::{Failure, Result};
use crate::named::Named;
use crate::output::{Outputs, Report, Seconds, svg};
use crate::point_source::PointSource;
use crate::source::Solved;
use crate::{explain, terminal};

/// `read` is the seconds that reading took.
pub(crate) fn run(
    arguments: &Solve,
    source: &PointSource,
    solver: &Solver,
    mut outputs: Outputs,
    read: f64,
) -> Result<()> {
    arguments.refuse_for_points()?;
    arguments.problem.fit_to_points(source.sets())?;
    if arguments.svg.is_some() {
        svg::check_plane(source)?;
    }
    terminal::report("solving", 0.0);
    let solving = Instant::now();
    let result = source.solve(solver);
    let seconds = Seconds { read, solve: solving.elapsed().as_secs_f64() };
    let seconds = arguments.timings.then_some(seconds);
    let mut solved = result.map_err(|error| {
        seconds.iter().for_each(terminal::say);
        match error {
            Error::Stopped(_) => Failure::OutOfTime("there is no complete pairing yet"),
            error => Failure::Bad(error.to_string()),
        }
    })?;

    if outputs.wants_certificate() {
        terminal::report("checking", 0.0);
        let file = certificate(source, &solved)?;
        outputs.write_certificate(|out| file.write(out))?;
    }
    terminal::report("writing", 0.0);
    solved.quality = source.shown_quality(solved.quality);
    outputs.write_drawing(|out| svg::write(out, source, &solved))?;
    let (edges, is_json) = (&source.matched(&solved.pairs), arguments.json);
    let report = Report { solved: &solved, edges, loads: None, seconds, is_json, epsilon: None };
    outputs.deliver(source, &report)?;

    if let Some(vertex) = left_out(source, &solved) {
        terminal::say(format_args!(
            "note: the count is odd, and {} is left out",
            source.point(vertex)
        ));
    }
    let pairs = solved.pairs.len();
    let summary = explain::summary(pairs, source.vertex_count() - 2 * pairs, &solved.quality);
    let problem = explain::point_problem(source.metric());
    terminal::say(format_args!("{summary} ({problem}, by {})", solved.method));
    report.conclude()
}

fn certificate(source: &PointSource, solved: &Solved) -> Result<CertificateFile> {
    let (pairs, dual) = (solved.pairs.iter().copied(), &solved.certificate);
    let quality = source.check(pairs.clone(), dual, true).map_err(Failure::own_fault)?;
    let proven = ProvenMatching::new(pairs, dual.clone(), &quality, None);
    Ok(CertificateFile::new(source.reading(), dual.problem(), Answer::Matching(Box::new(proven))))
}

/// The point of a single set that is in no pair.
fn left_out(source: &PointSource, solved: &Solved) -> Option<usize> {
    source.rows().is_none().then_some(())?;
    solved.paired(source.vertex_count()).into_iter().position(|is_paired| !is_paired)
}
