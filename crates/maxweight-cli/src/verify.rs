//! `maxweight verify`.

use std::io::{self, ErrorKind, Write};

use maxweight::{Cardinality, Claim, Metric, Objective, Question};
use mw_graph::Loads;
use mw_io::certificate_file::{Answer, CertificateFile, Head, Incoming, Quality, Reading};

use crate::arguments::Verify;
use crate::failure::{Failure, Result};
use crate::points::{PointFile, PointSource};
use crate::source::Source;
use crate::{explain, given, interrupt, stream, terminal};

/// What the proof is held against.
struct Standard {
    source: Source,
    /// The user's, if they have stated one.
    question: Option<Question>,
    /// What sets the reading apart from one without options.
    changes: String,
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
    let (head, metric) = (incoming.head(), metric.map_err(|error| Failure::in_file(path, error))?);
    check_kind_of_input(arguments, head, metric.is_some())?;
    let Standard { source, question, changes, other_reading } = match arguments.has_question() {
        true => users_standard(arguments, head, metric)?,
        false => own_standard(arguments, head, metric)?,
    };
    let reject = |cause: String| Failure::Rejected(cause + &other_reading);

    let (rows, columns) = source.declared_sides().unwrap_or_default();
    let edges = source.graph().map_or(rows.saturating_mul(columns), |input| input.edge_count());
    let items =
        source.vertex_count().saturating_add(if head.may_have_capacities { edges } else { 0 });
    let file = incoming.finish(items).map_err(|error| match error.kind() {
        mw_io::ErrorKind::TooLarge => reject(error.to_string()),
        _ => Failure::in_file(path, error),
    })?;
    let question = match question {
        Some(asked) => held_to(asked, &file, &source).map_err(reject)?,
        None => own_question(&file, &source)?,
    };
    terminal::report("checking", 0.0);
    let proven = check(&source, &question, &file.answer).map_err(reject)?;
    let joint = if changes.is_empty() { "" } else { "; read with " };
    let verdict =
        format!("verified {proven} ({}{joint}{changes})", explain::question(&source, &question));
    terminal::end_progress();
    match writeln!(io::stdout(), "{}", terminal::printable(&verdict)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Bad(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Refuses options that speak of another kind of input than the certificate does.
fn check_kind_of_input(arguments: &Verify, head: &Head, has_points: bool) -> Result<()> {
    let names_points = arguments.points.are_given() || arguments.reading.names_points();
    let cause = match (head.input.against.is_some(), arguments.points.against.is_some()) {
        _ if !has_points && names_points => {
            "the certificate is for a graph or a matrix, but the question has points"
        }
        (true, false) => {
            let cause = "the certificate is for two sets of points; name the second with --against";
            let failure = if arguments.has_question() { Failure::Rejected } else { Failure::Bad };
            return Err(failure(cause.into()));
        }
        (false, true) => "the certificate is for one set of points, but the question has two",
        _ => return Ok(()),
    };
    Err(Failure::Rejected(cause.into()))
}

/// The input as the certificate reads it. Those options are part of its claim: with others, the file
/// is another graph or other points.
fn own_standard(arguments: &Verify, head: &Head, metric: Option<Metric>) -> Result<Standard> {
    let (path, stated) = (&*arguments.file, &head.input);
    let (source, changes) = if metric.is_some() {
        let read = |path, reading: &Reading| {
            let options = reading.options();
            PointFile::read(
                path,
                &options.map_err(|it| Failure::in_file(&arguments.certificate, it))?,
            )
        };
        let first = read(path, stated)?;
        let second = arguments.points.against.as_deref().zip(stated.against.as_deref());
        let second = second.map(|(path, reading)| read(path, reading)).transpose()?;
        (Source::Points(PointSource::new(first, second, metric)?), flags(stated))
    } else {
        terminal::say(format_args!("the certificate reads the file with {}", flags(stated)));
        let bytes = stream::open(path).map_err(|error| Failure::in_file(path, error))?;
        let read = stated.replay(bytes, path, head.problem.objective());
        let (input, changes) = read.map_err(|error| Failure::in_file(path, error))?;
        explain::describe(&input, path);
        (Source::Graph(Box::new(input)), changes.join(", "))
    };
    Ok(Standard { source, question: None, changes, other_reading: String::new() })
}

/// The input and the question that `solve` gets from the same options.
fn users_standard(arguments: &Verify, head: &Head, metric: Option<Metric>) -> Result<Standard> {
    let other_question =
        |stated, asked| Err(Failure::Rejected(explain::other_question(stated, asked)));
    let objective = arguments.problem.objective(arguments.reading.format())?;
    if metric.is_some() {
        arguments.problem.refuse_for_points()?;
    } else {
        let asked = arguments.problem.outline(objective == Objective::Minimize)?.problem();
        if head.problem != asked {
            return other_question(explain::problem(head.problem), explain::problem(asked));
        }
    }
    // A dual numbers the edges with or without the infinite ones, which are no part of the question.
    let objective = Some(objective).filter(|_| !head.input.has_floats_for_infinities());
    let options = arguments.reading.options()?.with_objective(objective);
    let mut source = Source::read(&arguments.file, &options, &arguments.points)?;
    match (&source, metric) {
        (Source::Graph(_), None) => {}
        (Source::Graph(_), Some(_)) => {
            let cause =
                "the certificate is for points, but the options read a graph; see --format points";
            return Err(Failure::Rejected(cause.into()));
        }
        (Source::Points(_), None) => {
            let cause = "the file holds points, but the certificate is for a graph or a matrix";
            return Err(Failure::in_file(&arguments.file, cause));
        }
        (Source::Points(points), Some(metric)) if points.metric() != metric => {
            return other_question(
                explain::point_problem(metric),
                explain::point_problem(points.metric()),
            );
        }
        (Source::Points(_), Some(_)) => {}
    }
    let question = Some(arguments.problem.question(&mut source, &options)?);
    let other_reading = match [&head.input, &source.reading()].map(flags) {
        [stated, asked] if stated == asked => String::new(),
        [stated, asked] => {
            format!("; the certificate reads the file with {stated}, and the question with {asked}")
        }
    };
    Ok(Standard { source, question, changes: arguments.reading.reading().flags(), other_reading })
}

/// The options of one or two files, as one would type them.
fn flags(reading: &Reading) -> String {
    let first = reading.flags();
    match reading.against.as_ref().map(|second| second.flags()) {
        Some(second) if second != first => format!("{first}, and the second file with {second}"),
        _ => first,
    }
}

/// The certificate's own question, with any bound that it states truly.
pub(crate) fn own_question(file: &CertificateFile, source: &Source) -> Result<Question> {
    let question =
        Question::new(file.problem).with_any_limit(file.limit()).with_loads(file.loads());
    let is_free = file.problem.cardinality() == Cardinality::Any;
    if question.problem() != file.problem || question.limit().is_some() && !is_free {
        let problem = explain::problem(file.problem);
        return Err(Failure::Rejected(format!(
            "the stated limit or total does not go with ({problem})"
        )));
    }
    given::check_completeness(source, question.loads(), file.problem.cardinality())?;
    Ok(question.with_epsilon(1.0))
}

/// The user's question, if the certificate states the same. Capacities that are all 1 may be stated
/// by one of the two alone.
fn held_to(asked: Question, file: &CertificateFile, source: &Source) -> Result<Question, String> {
    let (own, stated) = (asked.loads(), file.loads());
    let total = |loads: &Loads| loads.total.map(|total| total.to_f64());
    if file.problem != asked.problem() {
        return Err(explain::other_question(
            explain::problem(file.problem),
            explain::problem(asked.problem()),
        ));
    }
    let (rows, count) = (source.rows().unwrap_or(0), source.vertex_count());
    let places = (0..rows).map(|row| (0, row)).chain((0..count - rows).map(|column| (1, column)));
    let mut places =
        places.zip(0..).filter(|_| !(own.are_only_capacities() && stated.are_only_capacities()));
    let range = |loads: &Loads, (side, at)| (loads.low(side, at), loads.high(side, at).to_f64());
    if own.masses.is_some() != stated.masses.is_some() || total(own) != total(&stated) {
        let [stated, asked] =
            [&asked.clone().with_loads(stated), &asked].map(|it| explain::question(source, it));
        return Err(explain::other_question(stated, asked));
    }
    if let Some((_, vertex)) = places.find(|&(place, _)| range(own, place) != range(&stated, place))
    {
        let vertex = explain::vertex(source, vertex);
        return Err(format!(
            "the certificate gives {vertex} another capacity, minimum or mass than the question"
        ));
    }
    if own.capacities.is_none() && stated.capacities.is_none() {
        return Ok(asked);
    }
    (asked.check_capacities(&stated.capacities.clone().unwrap_or_default(), rows, count - rows))
        .map_err(|violation| explain::violation(source, &violation))?;
    // Where the two agree, the user's own words describe them.
    let capacities = stated.capacities.map(|_| own.capacities.clone().unwrap_or_default());
    let loads = Loads { capacities, ..own.clone() };
    Ok(asked.with_loads(loads))
}

/// What the answer proves, or else which constraint it fails.
pub(crate) fn check(
    source: &Source,
    question: &Question,
    answer: &Answer,
) -> Result<String, String> {
    let proven = match answer {
        Answer::Matching(proven) => proven,
        Answer::Infeasible(_) if source.graph().is_none() && question.loads().is_empty() => {
            return Err("it claims that there is no pairing, but points always have one".into());
        }
        Answer::Infeasible(obstacle) => {
            source.examine(question, Claim::Infeasible(obstacle))?;
            return Ok(format!("infeasible: {}", explain::obstacle(source, question, obstacle)));
        }
    };
    let pairs: Vec<_> = proven.pairs().collect();
    let found = source.examine(question, Claim::Pairs(&pairs, &proven.amounts, &proven.dual))?;
    let found = found.expect("pairs get a verdict");
    proven.check_claims(&found)?;
    let counts_in_floats = source.graph().is_some_and(|input| input.has_integers_as_floats());
    if question.epsilon().is_none() && counts_in_floats && !is_exact(&found) {
        return Err("the proof counts in floats, which leave the best integer total open".into());
    }
    Ok(explain::summary(source, &pairs, &source.shown(found)))
}

/// Whether no other integer lies between a total of integers and its bound, both given as floats.
fn is_exact(quality: &Quality) -> bool {
    let [weight, bound] = [quality.weight, quality.bound].map(|total| total.to_f64());
    weight.abs() < 2_f64.powi(f64::MANTISSA_DIGITS as i32) && (bound - weight).abs() < 1.0
}
