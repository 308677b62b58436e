//! `maxweight verify`.

use std::io::{self, ErrorKind, Read, Write};

use maxweight::Question;
use mw_io::certificate_file::{Answer, CertificateFile, Head, Incoming, Quality, Reading};

use crate::arguments::{self, Verify};
use crate::failure::{Failure, Result};
use crate::named::Named;
use crate::source::Source;
use crate::{capacities, explain, interrupt, stream, terminal, verify_points};

/// What the proof is held against.
struct Task {
    source: Source,
    /// The user's, if they have stated one.
    question: Option<Question>,
    /// What sets the reading apart from one without options.
    changes: Vec<String>,
    /// What a rejection adds, if the certificate reads the file in another way.
    other_reading: String,
}

pub(crate) fn run(arguments: &Verify) -> Result<()> {
    let (path, against) = (&*arguments.certificate, arguments.points.against.as_deref());
    if stream::share_standard_input([Some(&arguments.file), Some(path), against]) {
        return Err(Failure::shared_input());
    }
    interrupt::watch();
    let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
    let incoming = Incoming::open(bytes).map_err(|error| Failure::in_file(path, error))?;
    let stated = &incoming.head().input;
    let metric = stated.options().and_then(|_| stated.metric());
    let verdict = match metric.map_err(|error| Failure::in_file(path, error))? {
        Some(metric) => verify_points::run(arguments, incoming, metric)?,
        None if arguments.points.are_given() || arguments.reading.names_points() => {
            let cause = "the certificate is for a graph or a matrix, but the question has points";
            return Err(Failure::Rejected(cause.into()));
        }
        None => verify_graph(arguments, incoming)?,
    };
    terminal::end_progress();
    match writeln!(io::stdout(), "{}", terminal::printable(&verdict)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Bad(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// The verdict on a certificate of a graph or a matrix.
fn verify_graph(arguments: &Verify, incoming: Incoming<impl Read>) -> Result<String> {
    let (path, head) = (&arguments.certificate, incoming.head());
    let task = if arguments.has_question() {
        users_task(arguments, head)
    } else {
        own_task(arguments, head)
    };
    let Task { source, question, changes, other_reading } = task?;
    explain::describe(&source, &arguments.file);

    let pairs = if head.may_have_capacities { source.input().edge_count() } else { 0 };
    let file =
        incoming.finish(source.vertex_count() + pairs).map_err(|error| match error.kind() {
            mw_io::ErrorKind::TooLarge => Failure::Rejected(format!("{error}{other_reading}")),
            _ => Failure::in_file(path, error),
        })?;
    let question = match question {
        Some(asked) => held_to(asked, &file, &source)
            .map_err(|cause| Failure::Rejected(cause + &other_reading))?,
        None => own_question(&file, &source)?,
    };
    terminal::report("checking", 0.0);
    let verdict = check(&source, &question, &file.answer)
        .map_err(|cause| Failure::Rejected(cause + &other_reading))?;
    Ok(explain::verdict(&verdict, &explain::question(&question), &changes.join(", ")))
}

/// The file as the certificate reads it.
fn own_task(arguments: &Verify, head: &Head) -> Result<Task> {
    // These options are part of the claim: with others, the file is another graph.
    terminal::say(format_args!("the certificate reads the file with {}", head.input.flags()));
    let (source, changes) = Source::replay(&arguments.file, &head.input, head.problem.objective())?;
    Ok(Task { source, question: None, changes, other_reading: String::new() })
}

/// The certificate's own question, with any bound that it states truly.
pub(crate) fn own_question(file: &CertificateFile, source: &Source) -> Result<Question> {
    let question = arguments::question(file.problem, file.limit()).with_epsilon(1.0);
    if question.problem() != file.problem {
        let problem = explain::problem(file.problem);
        return Err(Failure::Rejected(format!("the stated limit does not go with ({problem})")));
    }
    let Some(stated) = file.capacities() else { return Ok(question) };
    capacities::check_completeness(source, file.problem.cardinality())?;
    Ok(question.with_capacities(stated.clone()))
}

/// The user's question, if the certificate has the same capacities. Those that are all 1 may be
/// stated by one of the two alone.
fn held_to(asked: Question, file: &CertificateFile, source: &Source) -> Result<Question, String> {
    if asked.capacities().is_none() && file.capacities().is_none() {
        return Ok(asked);
    }
    let stated = file.capacities().cloned().unwrap_or_default();
    let rows = source.rows().unwrap_or(0);
    asked
        .check_capacities(&stated, rows, source.vertex_count() - rows)
        .map_err(|violation| explain::violation(source, &violation))?;
    let question = arguments::question(asked.problem(), asked.limit());
    let question = asked.epsilon().into_iter().fold(question, Question::with_epsilon);
    // Where the two agree, the user's own words describe them.
    let capacities = file.capacities().map(|_| asked.capacities().cloned().unwrap_or_default());
    Ok(capacities.into_iter().fold(question, Question::with_capacities))
}

/// The question that `solve` gets from the same options, of the graph that it reads with them.
fn users_task(arguments: &Verify, head: &Head) -> Result<Task> {
    let problem = arguments.problem.problem()?;
    if head.problem != problem {
        let [stated, asked] = [head.problem, problem].map(explain::problem);
        return Err(Failure::Rejected(explain::other_question(&stated, &asked)));
    }
    // A dual numbers the edges with or without the infinite ones, which are no part of the question.
    let objective = Some(problem.objective()).filter(|_| !head.input.has_floats_for_infinities());
    let source =
        Source::read(&arguments.file, &arguments.reading.options()?.with_objective(objective))?;
    let question = arguments::question(problem, arguments.problem.limit());
    let question = arguments.problem.epsilon.into_iter().fold(question, Question::with_epsilon);
    let question =
        arguments.problem.fit_to(&source)?.into_iter().fold(question, Question::with_capacities);
    let changes = [arguments.reading.reading().flags()].into_iter().filter(|it| !it.is_empty());
    let other_reading = match Reading::of(source.input()) {
        found if found == head.input => String::new(),
        found => explain::other_reading(&head.input.flags(), &found.flags()),
    };
    Ok(Task { source, question: Some(question), changes: changes.collect(), other_reading })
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
            Ok(explain::matching(source, question, proven.pairs(), &quality))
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
