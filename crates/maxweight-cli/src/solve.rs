//! `maxweight solve`.

use std::num::NonZero;
use std::thread;
use std::time::Instant;

use maxweight::{Cardinality, Error, Number, Problem, Question, Solver};
use mw_io::certificate_file::{Answer, CertificateFile, ProvenMatching, Reading};

use crate::arguments::{self, Solve};
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::loads::Loads;
use crate::named::Named;
use crate::output::{Outputs, Report, Seconds, dot};
use crate::source::{Solved, Source};
use crate::{explain, interrupt, solve_points, terminal};

pub(crate) fn run(arguments: &Solve) -> Result<()> {
    let start = Instant::now();
    if arguments.points.are_given() || arguments.reading.names_points() {
        arguments.refuse_for_points()?;
    }
    let problem = arguments.problem.problem()?;
    let outputs = Outputs::new(arguments)?;
    // Only now, since it opens descriptors that an output's path could name.
    interrupt::watch();
    let options = arguments.reading.options()?.with_objective(problem.objective());
    let parallel = start_threads(arguments.threads);

    let reading = Instant::now();
    let input = Input::read(&arguments.file, &options.with_parallel(parallel), &arguments.points)?;
    let read = reading.elapsed().as_secs_f64();
    let solver = || solver(arguments, parallel, start);
    let source = match input {
        Input::Graph(source) => source,
        Input::Points(source) => {
            return solve_points::run(arguments, &source, &solver(), outputs, read);
        }
    };
    explain::describe(&source, &arguments.file);
    if arguments.svg.is_some() {
        let cause = "--svg draws points; pass --format points for coordinates, or draw a graph \
                     with --dot";
        return Err(Failure::Bad(cause.into()));
    }

    check_sides(problem, &source)?;
    let capacities = arguments.problem.fit_to(&source)?;
    let question = arguments::question(problem, arguments.problem.limit());
    let question = capacities.into_iter().fold(question, Question::with_capacities);
    let solver = with_question(solver(), problem, arguments);
    terminal::report("solving", 0.0);
    let solving = Instant::now();
    let result = source.solve(&solver, question.capacities());
    let seconds = Seconds { read, solve: solving.elapsed().as_secs_f64() };
    let seconds = arguments.timings.then_some(seconds);
    terminal::report("writing", 0.0);

    let run = Run { arguments, source: &source, question, seconds, outputs };
    match result {
        Ok(solved) => run.deliver(solved),
        Err(error) => run.refuse(error),
    }
}

/// A solver with the time that is left since `start`, and no problem yet.
fn solver(arguments: &Solve, parallel: bool, start: Instant) -> Solver {
    let mut solver = Solver::new().with_threads(if parallel { 0 } else { 1 });
    if let Some(limit) = arguments.time_limit {
        solver = solver.with_time_limit(limit.saturating_sub(start.elapsed()));
    }
    if terminal::shows_progress() {
        solver = solver.with_progress(|step| terminal::report(step.stage(), step.fraction()));
    }
    solver
}

fn with_question(solver: Solver, problem: Problem, arguments: &Solve) -> Solver {
    let solver = solver.with_algorithm(arguments.algorithm).with_problem(problem);
    let solver = arguments.problem.epsilon.into_iter().fold(solver, Solver::with_epsilon);
    match arguments.problem.limit() {
        Some(Number::Integer(limit)) => solver.with_limit(limit),
        Some(Number::Float(limit)) => solver.with_limit(limit),
        None => solver,
    }
}

/// Says whether there are several. If the system refuses them, one gives the same result.
fn start_threads(wanted: usize) -> bool {
    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let count = match wanted {
        0 => cores(),
        1 => 1,
        _ => wanted.min(cores()),
    };
    count > 1 && rayon::ThreadPoolBuilder::new().num_threads(count).build_global().is_ok()
}

fn check_sides(problem: Problem, source: &Source) -> Result<()> {
    if problem.cardinality() != Cardinality::Full || source.rows().is_some() {
        return Ok(());
    }
    let remedy = explain::way_to_two_sides(source).unwrap_or("try --cardinality max or perfect");
    Err(Failure::Bad(format!(
        "--cardinality full needs two sides, and the graph has none; {remedy}"
    )))
}

/// A run whose solver has returned.
struct Run<'a> {
    arguments: &'a Solve,
    source: &'a Source,
    question: Question,
    seconds: Option<Seconds>,
    outputs: Outputs,
}

impl Run<'_> {
    fn deliver(mut self, solved: Solved) -> Result<()> {
        let Run { arguments, source, seconds, .. } = self;
        let edges = source.matched(&solved.pairs);
        let pairs = solved.pairs.iter().copied();
        let loads =
            self.question.capacities().map(|seats| Loads::new(source, seats, pairs.clone()));
        if self.outputs.wants_certificate() {
            self.save(self.proven(&solved)?)?;
        }
        self.outputs.write_drawing(|out| dot::write(out, source, &solved))?;
        let report = Report {
            solved: &solved,
            edges: &edges,
            loads: loads.as_ref(),
            seconds,
            is_json: arguments.json,
            epsilon: arguments.problem.epsilon,
        };
        self.outputs.deliver(source, &report)?;

        loads.iter().flat_map(|loads| loads.summaries(source)).for_each(terminal::say);
        let matching = explain::matching(source, &self.question, pairs, &solved.quality);
        let problem = explain::question(&self.question);
        terminal::say(format_args!("{matching} ({problem}, by {})", solved.method));
        report.conclude()
    }

    fn refuse(mut self, error: Error) -> Result<()> {
        self.seconds.iter().for_each(terminal::say);
        Err(match error {
            Error::Infeasible(obstacle) => {
                let cause = explain::obstacle(self.source, self.question.problem(), &obstacle);
                self.save(Answer::Infeasible(obstacle))?;
                match self.outputs.commit() {
                    Ok(()) | Err(Failure::ClosedPipe) => Failure::Infeasible(cause),
                    Err(failure) => failure,
                }
            }
            Error::Stopped(_) => Failure::OutOfTime("only --cardinality any has a partial answer"),
            Error::InfiniteWeight { edge } => {
                let cause = explain::infinite_weight(self.source, self.question.problem(), edge);
                Failure::in_file(&self.arguments.file, cause)
            }
            error => Failure::Bad(error.to_string()),
        })
    }

    fn proven(&self, solved: &Solved) -> Result<Answer> {
        let (pairs, dual) = (solved.pairs.iter().copied(), &solved.certificate);
        let any_bound = self.question.clone().with_epsilon(1.0);
        let quality = (self.source.check(&any_bound, pairs.clone(), dual))
            .map_err(|violation| Failure::own_fault(explain::violation(self.source, &violation)))?;
        let proven =
            ProvenMatching::new(pairs, dual.clone(), &quality, self.arguments.problem.epsilon);
        Ok(Answer::Matching(Box::new(proven)))
    }

    fn save(&mut self, answer: Answer) -> Result<()> {
        let input = Reading::of(self.source.input());
        let file = CertificateFile::new(input, self.question.problem(), answer)
            .with_terms(self.question.limit(), self.question.capacities().cloned());
        self.outputs.write_certificate(|out| file.write(out))
    }
}
