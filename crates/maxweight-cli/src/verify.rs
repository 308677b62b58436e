//! `maxweight verify`.

use std::io::{self, ErrorKind, Write};

use maxweight::Question;
use mw_io::certificate_file::{Answer, Head, Incoming, Quality, Reading};

use crate::arguments::Verify;
use crate::failure::{Failure, Result};
use crate::source::Source;
use crate::stream::{self, is_standard_stream};
use crate::{explain, interrupt, terminal};

/// What the proof is held against.
struct Task {
    source: Source,
    question: Question,
    /// What sets the reading apart from one without options.
    changes: Vec<String>,
    /// What a rejection adds, if the certificate reads the file in another way.
    other_reading: String,
}

pub(crate) fn run(arguments: &Verify) -> Result<()> {
    let path = &arguments.certificate;
    if is_standard_stream(&arguments.file) && is_standard_stream(path) {
        return Err(Failure::Bad("only one of the two files can be standard input".into()));
    }
    interrupt::watch();
    let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
    let incoming = Incoming::open(bytes).map_err(|error| Failure::in_file(path, error))?;
    let head = incoming.head();
    head.input.options().map_err(|error| Failure::in_file(path, error))?;
    let task = if arguments.has_question() {
        users_task(arguments, head)
    } else {
        own_task(arguments, head)
    };
    let Task { source, question, changes, other_reading } = task?;
    explain::describe(&source, &arguments.file);

    let file = incoming.finish(source.vertex_count()).map_err(|error| match error.kind() {
        mw_io::ErrorKind::TooLarge => Failure::Rejected(format!("{error}{other_reading}")),
        _ => Failure::in_file(path, error),
    })?;
    terminal::report("checking", 0.0);
    let verdict = check(&source, &question, &file.answer)
        .map_err(|cause| Failure::Rejected(cause + &other_reading))?;
    terminal::end_progress();
    let problem = explain::problem(question.problem());
    let reading = if changes.is_empty() {
        String::new()
    } else {
        format!("; read with {}", changes.join(", "))
    };
    let verdict =
        terminal::printable(&format!("verified {verdict} ({problem}{reading})")).into_owned();
    match writeln!(io::stdout(), "{verdict}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Bad(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// The certificate's own question, with any bound that it states truly.
fn own_task(arguments: &Verify, head: &Head) -> Result<Task> {
    // These options are part of the claim: with others, the file is another graph.
    terminal::say(format_args!("the certificate reads the file with {}", head.input.flags()));
    let (source, changes) = Source::replay(&arguments.file, &head.input, head.problem.objective())?;
    let question = Question::new(head.problem).with_epsilon(1.0);
    Ok(Task { source, question, changes, other_reading: String::new() })
}

/// The question that `solve` gets from the same options, of the graph that it reads with them.
fn users_task(arguments: &Verify, head: &Head) -> Result<Task> {
    let problem = arguments.problem.problem()?;
    if head.problem != problem {
        let [stated, asked] = [head.problem, problem].map(explain::problem);
        let cause = format!("the certificate is for ({stated}), but the question is ({asked})");
        return Err(Failure::Rejected(cause));
    }
    // A dual numbers the edges with or without the infinite ones, which are no part of the question.
    let objective = Some(problem.objective()).filter(|_| !head.input.has_floats_for_infinities());
    let source =
        Source::read(&arguments.file, &arguments.reading.options()?.with_objective(objective))?;
    let question =
        arguments.problem.epsilon.into_iter().fold(problem.into(), Question::with_epsilon);
    let changes = [arguments.reading.reading().flags()].into_iter().filter(|it| !it.is_empty());
    let other_reading = match Reading::of(source.input()) {
        found if found == head.input => String::new(),
        found => format!(
            "; the certificate reads the file with {}, and the question with {}",
            head.input.flags(),
            found.flags()
        ),
    };
    Ok(Task { source, question, changes: changes.collect(), other_reading })
}

/// What the answer proves, or else which constraint it fails.
pub(crate) fn check(
    source: &Source,
    question: &Question,
    answer: &Answer,
) -> Result<String, String> {
    let problem = question.problem();
    let explained = |violation| explain::violation(source, &violation);
    match answer {
        Answer::Matching(proven) => {
            let quality =
                source.check(question, proven.pairs(), &proven.dual).map_err(explained)?;
            proven.check_claims(&quality)?;
            if question.epsilon().is_none()
                && source.input().has_integers_as_floats()
                && !is_exact(&quality)
            {
                return Err(
                    "the proof counts in floats, which leave the best integer total open".into()
                );
            }
            Ok(explain::matching(source, proven.pairs.len(), &quality))
        }
        Answer::Infeasible(obstacle) => {
            source.check_obstacle(question, obstacle).map_err(explained)?;
            Ok(format!("infeasible: {}", explain::obstacle(source, problem, obstacle)))
        }
    }
}

/// Whether no other integer lies between a total of integers and its bound, both given as floats.
fn is_exact(quality: &Quality) -> bool {
    let [weight, bound] = [quality.weight, quality.bound].map(|total| total.to_f64());
    weight.abs() < 2_f64.powi(f64::MANTISSA_DIGITS as i32) && (bound - weight).abs() < 1.0
}
