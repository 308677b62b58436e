//! The command line's grammar and its help.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};
use maxweight::{Algorithm, Metric};

use crate::failure::Failure;
use crate::question::ProblemFlags;
use crate::reading::ReadingFlags;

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

  Class lists and the unplaced, from a sign-up form:
    maxweight solve sign-ups.xlsx --format choices --column-capacities courses.csv --unmatched

  The cheapest way to ship what each mill has to the bakeries that need it:
    maxweight solve routes.csv --bipartite --minimize --row-masses mills.csv \\
      --column-masses bakeries.csv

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
    /// The graph, matrix or points: text, gzipped text or an .xlsx or .ods workbook; - is standard input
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
    /// List those who are in no pair too, after the pairs
    #[arg(long, help_heading = "Output")]
    pub(crate) unmatched: bool,
    /// Head the CSV with the input's own names of its columns
    #[arg(long, conflicts_with = "json", help_heading = "Output")]
    pub(crate) input_names: bool,
    /// Report the seconds spent on reading and on solving
    #[arg(long, help_heading = "Output")]
    pub(crate) timings: bool,
    /// Write the CSV or JSON here instead of to standard output. A name that ends in .xlsx gets a
    /// workbook in place of the CSV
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
pub(crate) fn refuse_for_points<const N: usize>(
    options: [(bool, &str, &str); N],
) -> Result<(), Failure> {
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
            || !self.points.against_columns.is_empty()
    }
}

/// Each of these says that the file holds points.
#[derive(Debug, Args)]
pub(crate) struct PointFlags {
    /// A second file of points, read with the same options; the smaller set is assigned in full
    #[arg(long, value_name = "FILE", help_heading = "Points")]
    pub(crate) against: Option<PathBuf>,
    /// The coordinates in the second file, if --columns does not fit it
    #[arg(long, value_name = "X,Y,...", value_delimiter = ',', requires = "against")]
    #[arg(help_heading = "Points")]
    pub(crate) against_columns: Vec<String>,
    /// The cost of a pair of points [default: a TSPLIB file's own, or euclidean]
    #[arg(long, value_parser = metrics(), help_heading = "Points")]
    pub(crate) metric: Option<Metric>,
}

impl PointFlags {
    pub(crate) fn are_given(&self) -> bool {
        self.against.is_some() || self.metric.is_some()
    }
}

/// An option's values: the word, its meaning, and its line of help.
pub(crate) type Choices<T> = &'static [(&'static str, T, &'static str)];

const ALGORITHMS: Choices<Algorithm> = &[
    ("auto", Algorithm::Auto, "the quickest for the input"),
    ("scaling", Algorithm::Scaling, "Duan, Pettie and Su's: needs --epsilon or a bipartite graph"),
];

pub(crate) fn one_of<T: Copy + Send + Sync>(
    choices: Choices<T>,
) -> impl TypedValueParser<Value = T> {
    let words = choices.iter().map(|&(word, _, help)| PossibleValue::new(word).help(help));
    PossibleValuesParser::new(words).try_map(move |word| {
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or("unknown")
    })
}

fn metrics() -> impl TypedValueParser<Value = Metric> {
    let names = PossibleValuesParser::new(Metric::ALL.iter().map(|metric| metric.name()));
    names.try_map(|name| Metric::from_name(&name).ok_or("unknown"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds| seconds >= 0.0);
    let limit = seconds.map(|limit| Duration::try_from_secs_f64(limit).unwrap_or(Duration::MAX));
    limit.ok_or("expected a number of seconds, such as 2.5")
}
