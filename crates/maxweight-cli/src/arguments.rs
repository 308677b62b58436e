//! The command line's grammar and its help.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};
use maxweight::{Algorithm, Capacities, Cardinality, Metric, Number, PointSets, Problem, Question};

use crate::capacities::{self, Given};
use crate::explain;
use crate::failure::Failure;
use crate::named::Named;
use crate::reading::ReadingFlags;
use crate::source::Source;

const EXAMPLES: &str = "\
Examples:
  The heaviest matching of an edge list, with its proof:
    maxweight solve teams.csv --certificate proof.json
    maxweight verify teams.csv proof.json

  A proven 99% of the optimum of a large graph:
    maxweight solve mesh.graph --epsilon 0.01 --output pairs.csv

  The cheapest assignment of rows to columns:
    maxweight solve costs.csv --format matrix --minimize --cardinality full

  Students to the courses that they rank best, within the seats:
    maxweight solve wishes.csv --bipartite --minimize --column-capacities seats.csv

  The cheapest pairs of points, with a picture; and those between two sets:
    maxweight solve wells.csv --format points --svg pairs.svg
    maxweight solve before.csv --against after.csv --metric sqeuclidean

  The largest product on the diagonal of a sparse matrix:
    maxweight solve a.mtx --bipartite --weights log-abs --cardinality full

Exit codes:
  0 solved or verified, 1 certificate rejected, 2 bad usage or input,
  3 infeasible, 4 out of time";

const VERIFY_EXAMPLE: &str = "\
With any option, the proof must answer what solve is asked by the same options. With none, the
certificate states the problem and how the file is read, and the verdict repeats that.

Example:
  maxweight solve teams.csv --minimize --certificate proof.json
  maxweight verify teams.csv proof.json --minimize

Exit codes:
  0 verified, 1 certificate rejected, 2 bad usage or input";

/// Maximum weight matching and assignment, with a proof of every answer.
#[derive(Debug, Parser)]
#[command(name = "maxweight", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) enum Command {
    /// Find the best matching, and print its pairs as CSV
    #[command(after_help = EXAMPLES)]
    Solve(Box<Solve>),
    /// Check a certificate against its file, and against the question that the options ask
    #[command(after_help = VERIFY_EXAMPLE)]
    Verify(Box<Verify>),
}

#[derive(Debug, Args)]
pub(crate) struct Solve {
    /// The graph, matrix or points, plain or gzipped; - is standard input
    pub(crate) file: PathBuf,

    #[command(flatten)]
    pub(crate) problem: ProblemFlags,
    #[command(flatten)]
    pub(crate) points: PointFlags,

    /// How to solve it
    #[arg(long, value_parser = one_of(ALGORITHMS), default_value_t, help_heading = "Solver")]
    pub(crate) algorithm: Algorithm,
    /// Use up to N threads, or with 0 every core; the result is the same
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = "Solver")]
    pub(crate) threads: usize,
    /// Stop this long after the start, with the best matching so far if there is one
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    #[arg(help_heading = "Solver")]
    pub(crate) time_limit: Option<Duration>,

    /// Print one JSON object instead of CSV
    #[arg(long, help_heading = "Output")]
    pub(crate) json: bool,
    /// Report the seconds spent on reading and on solving
    #[arg(long, help_heading = "Output")]
    pub(crate) timings: bool,
    /// Write the CSV or JSON here instead of to standard output
    #[arg(long, short, value_name = "PATH", help_heading = "Output")]
    pub(crate) output: Option<PathBuf>,
    /// Save the proof of the answer, or of infeasibility, for `maxweight verify`
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    pub(crate) certificate: Option<PathBuf>,
    /// Draw the graph and its matching for Graphviz
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    pub(crate) dot: Option<PathBuf>,
    /// Draw points in the plane and their pairs
    #[arg(long, value_name = "PATH", conflicts_with = "dot", help_heading = "Output")]
    pub(crate) svg: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) reading: ReadingFlags,
}

impl Solve {
    /// Refuses the options that make no sense for points.
    pub(crate) fn refuse_for_points(&self) -> Result<(), Failure> {
        self.problem.refuse_for_points()?;
        refuse_for_points([
            (self.algorithm != Algorithm::Auto, "--algorithm scaling", "it needs a list of pairs"),
            (self.dot.is_some(), "--dot", "draw them with --svg"),
        ])
    }
}

/// Refuses the first of the options that is given, for its reason.
fn refuse_for_points<const N: usize>(options: [(bool, &str, &str); N]) -> Result<(), Failure> {
    match options.into_iter().find(|&(is_given, ..)| is_given) {
        Some((_, flag, why)) => {
            Err(Failure::Bad(format!("{flag} does not apply to points: {why}")))
        }
        None => Ok(()),
    }
}

#[derive(Debug, Args)]
pub(crate) struct Verify {
    /// The graph, matrix or points that were solved; - is standard input
    pub(crate) file: PathBuf,
    /// What `maxweight solve --certificate` saved; - is standard input
    pub(crate) certificate: PathBuf,

    #[command(flatten)]
    pub(crate) problem: ProblemFlags,
    #[command(flatten)]
    pub(crate) points: PointFlags,
    #[command(flatten)]
    pub(crate) reading: ReadingFlags,
}

impl Verify {
    /// Whether the user states the question, rather than the certificate.
    pub(crate) fn has_question(&self) -> bool {
        self.problem != ProblemFlags::default()
            || self.reading != ReadingFlags::default()
            || self.points.metric.is_some()
    }
}

/// Either of these says that the file holds points.
#[derive(Debug, Args)]
pub(crate) struct PointFlags {
    /// A second file of points, read with the same options; the smaller set is assigned in full
    #[arg(long, value_name = "FILE", help_heading = "Points")]
    pub(crate) against: Option<PathBuf>,
    /// The cost of a pair of points [default: a TSPLIB file's own, or euclidean]
    #[arg(long, value_parser = metrics(), help_heading = "Points")]
    pub(crate) metric: Option<Metric>,
}

impl PointFlags {
    pub(crate) fn are_given(&self) -> bool {
        self.against.is_some() || self.metric.is_some()
    }
}

/// What `solve` is asked, and `verify` holds a proof to.
#[derive(Debug, Default, PartialEq, Args)]
pub(crate) struct ProblemFlags {
    /// Settle for a proven 1 - E of the optimum [default: exact]
    #[arg(long, value_name = "E", value_parser = epsilon, allow_negative_numbers = true)]
    #[arg(help_heading = "Problem")]
    pub(crate) epsilon: Option<f64>,
    /// Seek the heaviest matching, which is the default
    #[arg(long, conflicts_with = "minimize", help_heading = "Problem")]
    maximize: bool,
    /// Seek the lightest matching instead of the heaviest
    #[arg(long, help_heading = "Problem")]
    minimize: bool,
    /// The matchings to choose among [default: any, or max with --minimize]
    #[arg(long, value_parser = one_of(CARDINALITIES), help_heading = "Problem")]
    cardinality: Option<Cardinality>,
    /// Make a pair only if it is better than this weight; needs two sides
    #[arg(long, value_name = "COST", value_parser = limit, allow_hyphen_values = true)]
    #[arg(help_heading = "Problem")]
    limit: Option<Number>,
    /// The most pairs for each row: a number, or a table of name and capacity [default: 1]
    #[arg(long, value_name = "N|PATH", value_parser = Given::parse, allow_negative_numbers = true)]
    #[arg(help_heading = "Problem")]
    row_capacities: Option<Given>,
    /// The most pairs for each column, likewise
    #[arg(long, value_name = "N|PATH", value_parser = Given::parse, allow_negative_numbers = true)]
    #[arg(help_heading = "Problem")]
    column_capacities: Option<Given>,
}

impl ProblemFlags {
    pub(crate) fn problem(&self) -> Result<Problem, Failure> {
        let usual = if self.minimize { Problem::minimize() } else { Problem::maximize() };
        let mut cardinality = self.cardinality.unwrap_or(usual.cardinality());
        if let Some(limit) = self.limit {
            if self.cardinality.is_some_and(|cardinality| cardinality != Cardinality::Any) {
                return Err(Failure::Bad(format!(
                    "--limit decides how many pairs there are, and so does --cardinality {cardinality}"
                )));
            }
            cardinality = question(usual, Some(limit)).problem().cardinality();
            if cardinality == Cardinality::Any && self.limit().is_none() {
                return Err(Failure::Bad(format!(
                    "--limit {limit} is better than any weight can be"
                )));
            }
        }
        if self.epsilon.is_some() && cardinality != Cardinality::Any {
            let why = self.cardinality.map_or(", the default with --minimize,", |_| "");
            return Err(Failure::Bad(format!(
                "--epsilon needs --cardinality any; {cardinality}{why} is only solved exactly"
            )));
        }
        Ok(usual.with_cardinality(cardinality))
    }

    /// The limit, unless it is infinite and so only asks for the most pairs.
    pub(crate) fn limit(&self) -> Option<Number> {
        self.limit.filter(|limit| limit.to_f64().is_finite())
    }

    /// What is given for the rows' capacities, and for the columns'.
    pub(crate) fn given_capacities(&self) -> [Option<&Given>; 2] {
        [self.row_capacities.as_ref(), self.column_capacities.as_ref()]
    }

    /// Refuses the options that make no sense for points.
    pub(crate) fn refuse_for_points(&self) -> Result<(), Failure> {
        let [rows, columns] = self.given_capacities().map(|given| given.is_some());
        let [once, most] = ["each is in one pair", "they make as many pairs as they can"];
        refuse_for_points([
            (self.maximize, "--maximize", "they are paired at least cost"),
            (self.epsilon.is_some(), "--epsilon", "they are solved exactly; see --time-limit"),
            (self.limit.is_some(), "--limit", most),
            (self.cardinality == Some(Cardinality::Any), "--cardinality any", most),
            (rows, "--row-capacities", once),
            (columns, "--column-capacities", once),
        ])
    }

    /// Checks that the cardinality, if one is given, is that of the points' own problem.
    pub(crate) fn fit_to_points(&self, sets: PointSets<'_>) -> Result<(), Failure> {
        let (is_uneven, why) = match sets.sides() {
            Some((rows, columns)) => (rows != columns, "the two sets differ in size"),
            None => (!sets.vertex_count().is_multiple_of(2), "their count is odd"),
        };
        let is = |cardinality| self.cardinality == Some(cardinality);
        let flags = [
            (is(Cardinality::Perfect) && is_uneven, "perfect", why),
            (is(Cardinality::Full) && sets.sides().is_none(), "full", "it needs --against"),
        ];
        match flags.into_iter().find(|&(is_misfit, ..)| is_misfit) {
            Some((_, word, why)) => {
                Err(Failure::Bad(format!("--cardinality {word} does not fit these points: {why}")))
            }
            None => Ok(()),
        }
    }

    /// Checks that the limit suits the input, and reads the capacities.
    pub(crate) fn fit_to(&self, source: &Source) -> Result<Option<Capacities>, Failure> {
        if self.limit.is_some() && source.rows().is_none() {
            let way =
                explain::way_to_two_sides(source).map_or(String::new(), |way| format!("; {way}"));
            return Err(Failure::Bad(format!(
                "--limit needs two sides, and the graph has none{way}"
            )));
        }
        if let Some(Number::Float(limit)) = self.limit()
            && limit.fract() != 0.0
            && source.has_integers()
        {
            return Err(Failure::Bad(format!(
                "--limit {limit} has a fraction, but the weights are integers; give a whole limit, \
                 or write a weight with a decimal point"
            )));
        }
        capacities::read(self.given_capacities(), self.problem()?, source)
    }
}

/// The question of `problem`, or of its objective if there is a limit.
pub(crate) fn question(problem: Problem, limit: Option<Number>) -> Question {
    match limit {
        Some(Number::Integer(limit)) => Question::limited(problem.objective(), limit),
        Some(Number::Float(limit)) => Question::limited(problem.objective(), limit),
        None => Question::new(problem),
    }
}

/// An option's values: the word, its meaning, and its line of help.
type Choices<T> = &'static [(&'static str, T, &'static str)];

const CARDINALITIES: Choices<Cardinality> = &[
    ("any", Cardinality::Any, "all matchings"),
    ("max", Cardinality::Max, "those with the most edges"),
    ("perfect", Cardinality::Perfect, "those that cover every vertex"),
    ("full", Cardinality::Full, "those that cover the smaller side of a two-sided input"),
];

const ALGORITHMS: Choices<Algorithm> = &[
    ("auto", Algorithm::Auto, "the quickest for the input"),
    ("scaling", Algorithm::Scaling, "Duan, Pettie and Su's: needs --epsilon or a bipartite graph"),
];

fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    let words = choices.iter().map(|&(word, _, help)| PossibleValue::new(word).help(help));
    PossibleValuesParser::new(words).try_map(move |word| {
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or("unknown")
    })
}

fn metrics() -> impl TypedValueParser<Value = Metric> {
    let names = PossibleValuesParser::new(Metric::ALL.iter().map(|metric| metric.name()));
    names.try_map(|name| Metric::from_name(&name).ok_or("unknown"))
}

fn epsilon(text: &str) -> Result<f64, &'static str> {
    let epsilon = text.parse().ok().filter(|&epsilon| epsilon > 0.0 && epsilon < 1.0);
    epsilon.ok_or("expected a number strictly between 0 and 1, such as 0.01")
}

fn limit(text: &str) -> Result<Number, &'static str> {
    let limit = capacities::parse_number(text).filter(|limit| !limit.to_f64().is_nan());
    limit.ok_or("expected a number, in the units of the weights")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds| seconds >= 0.0);
    let limit = seconds.map(|limit| Duration::try_from_secs_f64(limit).unwrap_or(Duration::MAX));
    limit.ok_or("expected a number of seconds, such as 2.5")
}
