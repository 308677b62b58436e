//! The options that say how a file is read.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use maxweight::io::{Decimal, Delimiter, Duplicates, Format, Options, Weights};
use mw_io::certificate_file::Reading;

use crate::failure::{Failure, Result};

#[derive(Clone, Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct ReadingFlags {
    /// The file's format [default: detected, but a dense matrix, choices or points must be named]
    #[arg(long, value_parser = PossibleValuesParser::new(Format::NAMES))]
    format: Option<String>,
    /// Read rows against columns: an edge list's two ends get separate names, and a symmetric
    /// Matrix Market file is mirrored
    #[arg(long)]
    bipartite: bool,
    /// Take the numbers as given (the default), their magnitudes, the logarithms of those, or 1
    #[arg(long, value_parser = PossibleValuesParser::new(Weights::NAMES))]
    weights: Option<String>,
    /// Keep entries with the same two ends as parallel edges (the default), or add them up
    #[arg(long, value_parser = PossibleValuesParser::new(Duplicates::NAMES))]
    duplicates: Option<String>,
    /// An edge list's two ends and weight, the coordinates of points, or a person and their choices,
    /// by name or by number from 1
    #[arg(long, value_name = "U,V[,WEIGHT]|X,Y,...|NAME,FIRST,...", value_delimiter = ',')]
    columns: Vec<String>,
    /// Whether a table's first row names its columns
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no(), hide_possible_values = true)]
    header: Option<bool>,
    /// Whether the first column of a dense matrix, or of a table of points, names the rows
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no(), hide_possible_values = true)]
    row_names: Option<bool>,
    /// Whether a dense matrix's rows, and last columns, of only empty cells belong to it
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no(), hide_possible_values = true)]
    keep_empty: Option<bool>,
    /// What separates a table's cells
    #[arg(long, value_parser = PossibleValuesParser::new(Delimiter::NAMES))]
    delimiter: Option<String>,
    /// A table's decimal mark
    #[arg(long, value_parser = PossibleValuesParser::new(Decimal::NAMES))]
    decimal: Option<String>,
    /// The text encoding, such as windows-1251 or latin-1 [default: UTF-8, UTF-16 or Windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Pass over the first N lines
    #[arg(long, value_name = "N")]
    skip_lines: Option<u64>,
}

fn yes_or_no() -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(["yes", "no"]).map(|word| word == "yes")
}

impl ReadingFlags {
    pub(crate) fn format(&self) -> Option<Format> {
        self.format.as_deref()?.parse().ok()
    }

    /// Whether the format is one of points.
    pub(crate) fn names_points(&self) -> bool {
        matches!(self.format(), Some(Format::Points | Format::Tsplib))
    }

    pub(crate) fn options(&self) -> Result<Options> {
        self.reading().options().map_err(|error| Failure::Bad(error.to_string()))
    }

    pub(crate) fn reading(&self) -> Reading {
        let flags = self.clone();
        Reading {
            format: flags.format,
            bipartite: flags.bipartite,
            weights: flags.weights,
            columns: flags.columns,
            header: flags.header,
            row_names: flags.row_names,
            keep_empty: flags.keep_empty,
            delimiter: flags.delimiter,
            decimal: flags.decimal,
            encoding: flags.encoding,
            skip_lines: flags.skip_lines,
            duplicates: flags.duplicates,
            ..Reading::default()
        }
    }
}
