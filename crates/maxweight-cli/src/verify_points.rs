//! `maxweight verify`, for a certificate of points.

use std::io::Read;

use maxweight::Metric;
use mw_io::certificate_file::{Answer, Incoming, Reading};

use crate::arguments::Verify;
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::named::Named;
use crate::point_source::{PointFile, PointSource};
use crate::{explain, terminal};

/// The verdict on a certificate whose head states `metric`.
pub(crate) fn run(
    arguments: &Verify,
    incoming: Incoming<impl Read>,
    metric: Metric,
) -> Result<String> {
    let (stated, is_asked) = (incoming.head().input.clone(), arguments.has_question());
    match (stated.against.is_some(), arguments.points.against.is_some()) {
        (true, false) => {
            let cause = "the certificate is for two sets of points; name the second with --against";
            return Err(if is_asked { Failure::Rejected } else { Failure::Bad }(cause.into()));
        }
        (false, true) => {
            let cause = "the certificate is for one set of points, but the question has two";
            return Err(Failure::Rejected(cause.into()));
        }
        _ => {}
    }
    let source =
        if is_asked { users_points(arguments)? } else { own_points(arguments, &stated, metric)? };
    let found = source.reading();
    let other_reading = match is_asked && flags(&found) != flags(&stated) {
        true => explain::other_reading(&flags(&stated), &flags(&found)),
        false => String::new(),
    };
    let reject = |cause: String| Failure::Rejected(cause + &other_reading);
    if source.metric() != metric {
        let [stated, asked] = [metric, source.metric()].map(explain::point_problem);
        return Err(Failure::Rejected(explain::other_question(&stated, &asked)));
    }
    let (proven, asked) = (incoming.head().problem, source.sets().problem());
    if proven != asked {
        let [proven, asked] = [proven, asked].map(explain::problem);
        return Err(reject(explain::other_question(&proven, &asked)));
    }

    let file = incoming.finish(source.vertex_count()).map_err(|error| match error.kind() {
        mw_io::ErrorKind::TooLarge => reject(error.to_string()),
        _ => Failure::in_file(&arguments.certificate, error),
    })?;
    terminal::report("checking", 0.0);
    let verdict = check(&source, &file.answer, !is_asked).map_err(reject)?;
    // With other options the files are other points, so the certificate's are part of its claim.
    let reading = if is_asked { arguments.reading.reading().flags() } else { flags(&stated) };
    Ok(explain::verdict(&verdict, &explain::point_problem(metric), &reading))
}

/// The points that `solve` gets from the same options.
fn users_points(arguments: &Verify) -> Result<PointSource> {
    arguments.problem.refuse_for_points()?;
    match Input::read(&arguments.file, &arguments.reading.options()?, &arguments.points)? {
        Input::Points(source) => arguments.problem.fit_to_points(source.sets()).map(|()| source),
        Input::Graph(_) => Err(Failure::Rejected(
            "the certificate is for points, but the options read a graph; see --format points"
                .into(),
        )),
    }
}

/// The points as the certificate reads them.
fn own_points(arguments: &Verify, stated: &Reading, metric: Metric) -> Result<PointSource> {
    let read = |path, reading: &Reading| {
        let options = reading.options();
        PointFile::read(path, &options.map_err(|it| Failure::in_file(&arguments.certificate, it))?)
    };
    let first = read(&arguments.file, stated)?;
    let second = arguments.points.against.as_deref().zip(stated.against.as_deref());
    let second = second.map(|(path, reading)| read(path, reading)).transpose()?;
    PointSource::new(first, second, Some(metric))
}

/// The options of both files, as one would type them.
fn flags(reading: &Reading) -> String {
    let first = reading.flags();
    match reading.against.as_ref().map(|second| second.flags()) {
        Some(second) if second != first => format!("{first}, and the second file with {second}"),
        _ => first,
    }
}

/// What the answer proves, or else which constraint it fails.
pub(crate) fn check(
    source: &PointSource,
    answer: &Answer,
    any_bound: bool,
) -> Result<String, String> {
    let Answer::Matching(proven) = answer else {
        return Err("it claims that there is no pairing, but points always have one".into());
    };
    let quality = source.check(proven.pairs(), &proven.dual, any_bound)?;
    proven.check_claims(&quality)?;
    let pairs = proven.pairs.len();
    Ok(explain::summary(pairs, source.vertex_count() - 2 * pairs, &source.shown_quality(quality)))
}
