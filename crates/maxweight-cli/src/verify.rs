//! `maxweight verify`.

use std::io::{self, ErrorKind, Write};

use maxweight::Problem;
use mw_io::certificate_file::{Answer, Incoming, ProvenMatching};

use crate::arguments::Verify;
use crate::failure::{Failure, Result};
use crate::source::Source;
use crate::stream::{self, is_standard_stream};
use crate::{explain, terminal};

pub(crate) fn run(arguments: &Verify) -> Result<()> {
    if is_standard_stream(&arguments.file) && is_standard_stream(&arguments.certificate) {
        return Err(Failure::Bad("only one of the two files can be standard input".into()));
    }
    let path = &arguments.certificate;
    let unreadable = |error| Failure::in_file(path, error);
    let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
    let incoming = Incoming::open(bytes).map_err(unreadable)?;
    let (input, problem) = (&incoming.head().input, incoming.head().problem);
    let options = input.options().map_err(unreadable)?;
    // These options are part of the claim: with others, the file is another graph.
    terminal::say(format_args!("the certificate reads the file with {}", input.flags()));
    let source = Source::read(&arguments.file, &options)?;
    explain::describe(&source, &arguments.file);
    let answer = incoming.finish(source.vertex_count()).map_err(unreadable)?.answer;

    terminal::report("checking", 0.0);
    let verdict = check(&source, problem, &answer).map_err(Failure::Rejected)?;
    terminal::end_progress();
    match writeln!(io::stdout(), "verified {verdict} ({})", explain::problem(problem)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Bad(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// What the answer proves, or else which constraint it fails.
pub(crate) fn check(source: &Source, problem: Problem, answer: &Answer) -> Result<String, String> {
    match answer {
        Answer::Matching(proven) => check_matching(source, problem, proven),
        Answer::Infeasible(obstacle) => match source.check_obstacle(problem, obstacle) {
            Ok(()) => Ok(format!("infeasible: {}", explain::obstacle(source, problem, obstacle))),
            Err(violation) => Err(explain::violation(source, &violation)),
        },
    }
}

fn check_matching(
    source: &Source,
    problem: Problem,
    proven: &ProvenMatching,
) -> Result<String, String> {
    let dual = &proven.dual;
    if dual.problem() != problem {
        let [stated, found] = [problem, dual.problem()].map(explain::problem);
        return Err(format!("the problem is ({stated}), but the dual is for ({found})"));
    }
    if let Some(limit) = dual.limit() {
        return Err(format!("the dual counts with a limit of {limit}, and the problem has none"));
    }
    let quality = source.check(proven.pairs(), dual);
    let quality = quality.map_err(|fault| explain::violation(source, &fault))?;
    proven.check_claims(&quality)?;
    Ok(explain::matching(source, proven.pairs.len(), &quality))
}
