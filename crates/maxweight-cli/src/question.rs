//! The options that state the question, for `solve` and for `verify`.

use clap::Args;
use maxweight::io::{Format, Options};
use maxweight::{Cardinality, Number, Objective, PointSets, Problem, Question};
use mw_graph::Loads;

use crate::arguments::{Choices, one_of, refuse_for_points};
use crate::explain;
use crate::failure::{Failure, Result};
use crate::given::{self, Given, Kind};
use crate::source::Source;

const CARDINALITIES: Choices<Cardinality> = &[
    ("any", Cardinality::Any, "all matchings"),
    ("max", Cardinality::Max, "those with the most edges"),
    ("perfect", Cardinality::Perfect, "those that cover every vertex"),
    ("full", Cardinality::Full, "those that cover the smaller side of a two-sided input"),
];

/// What `solve` is asked, and `verify` holds a proof to.
#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Problem")]
pub(crate) struct ProblemFlags {
    /// Settle for a proven 1 - E of the optimum [default: exact]
    #[arg(long, value_name = "E", value_parser = epsilon, allow_negative_numbers = true)]
    pub(crate) epsilon: Option<f64>,
    /// Seek the heaviest matching, which is the default except for choices and points
    #[arg(long, conflicts_with = "minimize")]
    maximize: bool,
    /// Seek the lightest matching instead of the heaviest
    #[arg(long)]
    minimize: bool,
    /// The matchings to choose among [default: any; with --minimize max, or full for masses]
    #[arg(long, value_parser = one_of(CARDINALITIES))]
    cardinality: Option<Cardinality>,
    /// A threshold: make a pair only if it is strictly better than this weight
    #[arg(long, value_name = "COST", value_parser = limit, allow_hyphen_values = true)]
    limit: Option<Number>,
    /// The most pairs for each row: a number, or a table of name and capacity. A row and a column
    /// are paired only once; to send several units between them, use --row-masses [default: 1]
    #[arg(long, value_name = "N|PATH", value_parser = Kind::Capacity.parser(), allow_negative_numbers = true)]
    row_capacities: Option<Given>,
    /// The most pairs for each column, likewise
    #[arg(long, value_name = "N|PATH", value_parser = Kind::Capacity.parser(), allow_negative_numbers = true)]
    column_capacities: Option<Given>,
    /// The fewest pairs for each row: a number, or a table of name and minimum [default: 0]
    #[arg(long, value_name = "N|PATH", value_parser = Kind::Minimum.parser(), allow_negative_numbers = true)]
    row_minimums: Option<Given>,
    /// The fewest pairs for each column, likewise
    #[arg(long, value_name = "N|PATH", value_parser = Kind::Minimum.parser(), allow_negative_numbers = true)]
    column_minimums: Option<Given>,
    /// How much each row has to send: a number, or a table of name and mass. A pair may then carry
    /// any amount, which the output gives
    #[arg(long, value_name = "X|PATH", value_parser = Kind::Mass.parser(), allow_negative_numbers = true)]
    row_masses: Option<Given>,
    /// How much each column takes, likewise
    #[arg(long, value_name = "X|PATH", value_parser = Kind::Mass.parser(), allow_negative_numbers = true)]
    column_masses: Option<Given>,
    /// Make exactly this many pairs, or move this much mass, in place of a cardinality
    #[arg(long, value_name = "X", value_parser = total, allow_negative_numbers = true)]
    #[arg(conflicts_with = "cardinality")]
    total: Option<Number>,
    /// Break ties by a lottery with this seed, so that the order of the input favours nobody
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl ProblemFlags {
    /// The objective for a graph or a matrix, if the options fit each other.
    pub(crate) fn objective(&self, format: Option<Format>) -> Result<Objective> {
        Ok(self.outline(self.minimizes(format))?.problem().objective())
    }

    /// Choices weigh their ranks, of which the least is the best.
    fn minimizes(&self, format: Option<Format>) -> bool {
        self.minimize || (format == Some(Format::Choices) && !self.maximize)
    }

    /// The question before any table is read: each mass stands at 1, and there is no capacity.
    pub(crate) fn outline(&self, minimize: bool) -> Result<Question> {
        let question = if minimize { Question::minimize() } else { Question::maximize() };
        let masses = self.given(Kind::Mass).map(|_| Default::default());
        let question = question.with_loads(Loads { masses, total: self.total, ..Loads::default() });
        let question = self.cardinality.into_iter().fold(question, Question::with_cardinality);
        let question = self.epsilon.into_iter().fold(question, Question::with_epsilon);
        let question = question.with_any_limit(self.limit);
        let cardinality = question.problem().cardinality();
        Err(Failure::Bad(match question.limit() {
            _ if self.limit.is_some()
                && self.cardinality.is_some_and(|it| it != Cardinality::Any) =>
            {
                format!(
                    "--limit decides how many pairs there are, and so does --cardinality {cardinality}"
                )
            }
            Some(limit) if limit.to_f64().is_infinite() => {
                format!("--limit {limit} is better than any weight can be")
            }
            _ if self.epsilon.is_some() && cardinality != Cardinality::Any => {
                let why = self.cardinality.map_or(", the default with --minimize,", |_| "");
                format!(
                    "--epsilon needs --cardinality any; {cardinality}{why} is only solved exactly"
                )
            }
            _ => return Ok(question),
        }))
    }

    /// What is given for the rows and for the columns, if anything is.
    fn given(&self, kind: Kind) -> Option<[Option<&Given>; 2]> {
        let sides = match kind {
            Kind::Capacity => [&self.row_capacities, &self.column_capacities],
            Kind::Minimum => [&self.row_minimums, &self.column_minimums],
            Kind::Mass => [&self.row_masses, &self.column_masses],
        };
        Some(sides.map(Option::as_ref)).filter(|sides| *sides != [None; 2])
    }

    /// All that is given for rows or columns.
    pub(crate) fn all_given(&self) -> impl Iterator<Item = &Given> {
        Kind::ALL.into_iter().filter_map(|kind| self.given(kind)).flatten().flatten()
    }

    /// Whether nothing but a cardinality decides how many pairs there are.
    fn is_plain(&self) -> bool {
        self.limit.is_none() && self.total.is_none() && self.all_given().next().is_none()
    }

    /// Refuses the options that make no sense for points.
    pub(crate) fn refuse_for_points(&self) -> Result<()> {
        let asks_none = self.cardinality == Some(Cardinality::Any) && self.is_plain();
        refuse_for_points([
            (self.maximize, "--maximize", "they are paired at least cost"),
            (self.epsilon.is_some(), "--epsilon", "they are solved exactly; see --time-limit"),
            (asks_none, "--cardinality any", "they make as many pairs as they can; see --limit"),
        ])
    }

    /// The whole question, if it suits the input. This reads the tables, which may add
    /// rows and columns to the source. It was read with `options`.
    pub(crate) fn question(&self, source: &mut Source, options: &Options) -> Result<Question> {
        let question = match &*source {
            Source::Points(points) if self.is_plain() => {
                Question::new(self.pairing(points.sets())?)
            }
            Source::Points(_) => self.refuse_for_points().and_then(|()| self.outline(true))?,
            Source::Graph(input) => self.outline(self.minimizes(Some(input.format())))?,
        };
        let question = self.seed.into_iter().fold(question, Question::with_seed);
        if let Some(Number::Float(limit)) = question.limit()
            && limit.fract() != 0.0
            && source.has_integers()
        {
            return Err(Failure::Bad(format!(
                "--limit {limit} has a fraction, but the weights are integers; give a whole limit, \
                 or write a weight with a decimal point"
            )));
        }
        if source.rows().is_none() {
            return self.refuse_for_one_side(question.problem(), source).map(|()| question);
        }
        let loads = given::read_loads(Kind::ALL.map(|kind| self.given(kind)), source, options)?;
        let loads = Loads { total: self.total, ..loads };
        given::check_completeness(source, &loads, question.problem().cardinality())?;
        Ok(question.with_loads(loads))
    }

    fn refuse_for_one_side(&self, problem: Problem, source: &Source) -> Result<()> {
        let way = explain::way_to_two_sides(source);
        let cause = match Kind::ALL.into_iter().find(|&kind| self.given(kind).is_some()) {
            Some(kind) if source.graph().is_none() => format!("{} need two sets", kind.plural()),
            Some(kind) => format!(
                "{} need rows and columns, since odd cycles make them another problem in a general graph",
                kind.plural()
            ),
            None if self.total.is_some() => "--total needs rows and columns".into(),
            None if problem.cardinality() == Cardinality::Full => {
                let remedy = way.unwrap_or("try --cardinality max or perfect");
                let cause = "--cardinality full needs two sides, and the graph has none";
                return Err(Failure::Bad(format!("{cause}; {remedy}")));
            }
            None => return Ok(()),
        };
        Err(Failure::Bad(way.into_iter().fold(cause, |cause, way| format!("{cause}; {way}"))))
    }

    /// The points' own problem, if any cardinality that is given means the same.
    fn pairing(&self, sets: PointSets<'_>) -> Result<Problem> {
        self.refuse_for_points()?;
        let (word, why) = match (self.cardinality, sets.sides()) {
            (Some(Cardinality::Perfect), Some((rows, columns))) if rows != columns => {
                ("perfect", "the two sets differ in size")
            }
            (Some(Cardinality::Perfect), None) if !sets.vertex_count().is_multiple_of(2) => {
                ("perfect", "their count is odd")
            }
            (Some(Cardinality::Full), None) => ("full", "it needs --against"),
            _ => return Ok(sets.problem()),
        };
        Err(Failure::Bad(format!("--cardinality {word} does not fit these points: {why}")))
    }
}

fn epsilon(text: &str) -> Result<f64, &'static str> {
    let epsilon = text.parse().ok().filter(|&epsilon| epsilon > 0.0 && epsilon < 1.0);
    epsilon.ok_or("expected a number strictly between 0 and 1, such as 0.01")
}

fn limit(text: &str) -> Result<Number, &'static str> {
    let limit = given::parse_number(text).filter(|limit| !limit.to_f64().is_nan());
    limit.ok_or("expected a number, in the units of the weights")
}

fn total(text: &str) -> Result<Number, &'static str> {
    let total = given::parse_number(text).filter(|it| (0.0..f64::INFINITY).contains(&it.to_f64()));
    total.ok_or("expected a number of pairs or an amount of mass, from 0 up")
}
