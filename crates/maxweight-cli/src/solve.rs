//! `maxweight solve`.

use std::num::NonZero;
use std::thread;
use std::time::Instant;

use maxweight::{Claim, Error, GraphError, Outcome, Pair, Question, Solver};
use mw_io::certificate_file::{Answer, CertificateFile, ProvenMatching, Quality};

use crate::arguments::Solve;
use crate::failure::{Failure, Result};
use crate::loads::Filling;
use crate::output::{Outputs, Report, Seconds, dot, svg};
use crate::source::Source;
use crate::{explain, interrupt, tally, terminal};

pub(crate) fn run(arguments: &Solve) -> Result<()> {
    let start = Instant::now();
    if arguments.points.are_given() || arguments.reading.names_points() {
        arguments.refuse_for_points()?;
    }
    let objective = arguments.problem.objective(arguments.reading.format())?;
    let outputs = Outputs::new(arguments)?;
    // Only now, since it opens descriptors that an output's path could name.
    interrupt::watch();
    let options = arguments.reading.options()?.with_objective(objective);
    let parallel = start_threads(arguments.threads);

    let reading = Instant::now();
    let options = options.with_parallel(parallel);
    let mut source = Source::read(&arguments.file, &options, &arguments.points)?;
    let read = reading.elapsed().as_secs_f64();
    match &source {
        Source::Points(points) => {
            arguments.refuse_for_points()?;
            arguments.svg.iter().try_for_each(|_| svg::check_plane(points))?;
        }
        Source::Graph(_) if arguments.svg.is_some() => {
            let cause = "--svg draws points; pass --format points for coordinates, or draw a graph \
                         with --dot";
            return Err(Failure::Bad(cause.into()));
        }
        Source::Graph(_) => {}
    }

    let question = arguments.problem.question(&mut source, &options)?;
    if arguments.unmatched && source.declared_vertex_count() > source.vertex_count() {
        let cause = "--unmatched cannot list the very many vertices that the file declares without \
                     any edge";
        return Err(Failure::Bad(cause.into()));
    }
    terminal::report("solving", 0.0);
    let solving = Instant::now();
    let result = source.solve(&solver(arguments, parallel, start), &question);
    let seconds = Seconds { read, solve: solving.elapsed().as_secs_f64() };
    let seconds = arguments.timings.then_some(seconds);
    terminal::report("writing", 0.0);

    let run = Run { arguments, source: &source, question, seconds, outputs };
    match result {
        Ok(outcome) => run.deliver(&outcome),
        Err(error) => run.refuse(error),
    }
}

/// A solver with the time that is left since `start`.
fn solver(arguments: &Solve, parallel: bool, start: Instant) -> Solver {
    let mut solver = Solver::new().with_algorithm(arguments.algorithm).with_threads(if parallel {
        0
    } else {
        1
    });
    if let Some(limit) = arguments.time_limit {
        solver = solver.with_time_limit(limit.saturating_sub(start.elapsed()));
    }
    if terminal::shows_progress() {
        solver = solver.with_progress(|step| terminal::report(step.stage(), step.fraction()));
    }
    solver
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

/// A run whose solver has returned.
struct Run<'a> {
    arguments: &'a Solve,
    source: &'a Source,
    question: Question,
    seconds: Option<Seconds>,
    outputs: Outputs,
}

impl Run<'_> {
    fn deliver(mut self, outcome: &Outcome) -> Result<()> {
        let Run { arguments, source, seconds, .. } = self;
        let pairs: Vec<_> = outcome.edges().collect();
        if self.outputs.wants_certificate() {
            terminal::report("checking", 0.0);
            self.save(self.proven(outcome, &pairs)?)?;
            terminal::report("writing", 0.0);
        }
        let (status, weight, bound) = (outcome.status(), outcome.weight(), outcome.bound());
        let filling = Filling::new(self.question.loads(), outcome);
        let report = Report {
            outcome,
            quality: source.shown(Quality { status, weight, bound, ratio: outcome.ratio() }),
            edges: &source.weighed(&pairs),
            filling: filling.as_ref(),
            seconds,
            is_json: arguments.json,
            lists_unmatched: arguments.unmatched,
            has_input_names: arguments.input_names,
            epsilon: arguments.problem.epsilon,
        };
        self.outputs.write_drawing(|out| match source {
            Source::Graph(_) => dot::write(out, source, &report),
            Source::Points(points) => svg::write(out, points, &report),
        })?;
        self.outputs.deliver(source, &report)?;

        filling.iter().flat_map(|filling| filling.summaries(source)).for_each(terminal::say);
        if let (Source::Points(points), None, None) = (source, source.rows(), self.question.limit())
            && let [vertex] = outcome.unmatched()[..]
        {
            let point = points.point(vertex);
            terminal::say(format_args!("note: the count is odd, and {point} is left out"));
        } else {
            tally::left_out(source, &report.paired(source.vertex_count()))
                .iter()
                .for_each(terminal::say);
        }
        tally::ranks(source, report.edges).iter().for_each(terminal::say);
        let summary = explain::summary(source, &pairs, &report.quality);
        let question = explain::question(source, &self.question);
        terminal::say(format_args!("{summary} ({question}, by {})", outcome.method()));
        report.conclude()
    }

    fn refuse(mut self, error: Error) -> Result<()> {
        self.seconds.iter().for_each(terminal::say);
        Err(match error {
            Error::Infeasible(obstacle) => {
                let cause = explain::obstacle(self.source, &self.question, &obstacle);
                self.save(Answer::Infeasible(obstacle))?;
                match self.outputs.commit() {
                    Ok(()) | Err(Failure::ClosedPipe) => Failure::Infeasible(cause),
                    Err(failure) => failure,
                }
            }
            Error::Stopped(_) => Failure::OutOfTime(match self.source {
                Source::Graph(_) => {
                    "only --cardinality any has a partial answer, and not with minimums or a total"
                }
                Source::Points(_) => "there is no complete pairing yet",
            }),
            Error::Graph(GraphError::MinimumAboveCapacity { side, index, minimum, capacity }) => {
                let first = if side == "row" { 0 } else { self.source.rows().unwrap_or(0) };
                Failure::Bad(format!(
                    "{} has the minimum {minimum}, which is above its capacity of {capacity}; raise \
                     that with --{side}-capacities",
                    explain::vertex(self.source, first + index)
                ))
            }
            Error::InfiniteWeight { edge } => {
                let cause = explain::infinite_weight(self.source, self.question.problem(), edge);
                Failure::in_file(&self.arguments.file, cause)
            }
            error => Failure::Bad(error.to_string()),
        })
    }

    fn proven(&self, outcome: &Outcome, pairs: &[Pair]) -> Result<Answer> {
        let any_bound = self.question.clone().with_epsilon(1.0);
        let found = self.source.examine(&any_bound, Claim::Outcome(outcome));
        let found = found.map_err(Failure::own_fault)?.expect("pairs get a verdict");
        let (pairs, dual) = ((pairs, outcome.amount_list()), outcome.certificate().clone());
        let proven = ProvenMatching::new(pairs, dual, &found, self.arguments.problem.epsilon);
        Ok(Answer::Matching(Box::new(proven)))
    }

    fn save(&mut self, answer: Answer) -> Result<()> {
        let asked = (self.question.problem(), self.question.limit(), self.question.loads());
        let file = CertificateFile::new(self.source.reading(), asked, answer);
        self.outputs.write_certificate(|out| file.write(out))
    }
}
