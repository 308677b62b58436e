//! The reading options as a certificate stores them.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::{Decimal, Delimiter, Format, Input, Options};

/// The fields are the command line's options, in its words. Those that are not set are detected.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[allow(missing_docs, reason = "each is a method of `Options`")]
pub struct Reading {
    pub format: Option<String>,
    pub bipartite: bool,
    pub weights: Option<String>,
    pub columns: Vec<String>,
    pub header: Option<bool>,
    pub row_names: Option<bool>,
    pub keep_empty: Option<bool>,
    pub delimiter: Option<String>,
    pub decimal: Option<String>,
    pub encoding: Option<String>,
    pub skip_lines: Option<u64>,
}

impl Reading {
    /// How `input` was read.
    pub fn of(input: &Input) -> Self {
        let options = &input.resolved;
        Reading {
            format: options.format.map(|format| format.to_string()),
            bipartite: options.bipartite,
            weights: Some(options.weights.to_string()),
            columns: options.columns.clone(),
            header: options.header,
            row_names: options.row_names,
            keep_empty: options.keep_empty,
            delimiter: options.delimiter.map(|delimiter| delimiter.to_string()),
            decimal: options.decimal.map(|decimal| decimal.to_string()),
            encoding: options.encoding.clone(),
            skip_lines: Some(options.skip_lines),
        }
    }

    /// The options that these words stand for.
    ///
    /// # Errors
    ///
    /// If a word is not known.
    pub fn options(&self) -> Result<Options> {
        fn parse<T: FromStr>(word: &Option<String>) -> Result<Option<T>, T::Err> {
            word.as_deref().map(str::parse).transpose()
        }
        Ok(Options::new()
            .with_format(parse::<Format>(&self.format)?)
            .with_bipartite(self.bipartite)
            .with_weights(parse(&self.weights)?.unwrap_or_default())
            .with_columns(&self.columns)
            .with_header(self.header)
            .with_row_names(self.row_names)
            .with_keep_empty(self.keep_empty)
            .with_delimiter(parse::<Delimiter>(&self.delimiter)?)
            .with_decimal(parse::<Decimal>(&self.decimal)?)
            .with_encoding(self.encoding.clone())
            .with_skip_lines(self.skip_lines.unwrap_or(0)))
    }

    /// The options as one would type them.
    pub fn flags(&self) -> String {
        let answer = |answer: Option<bool>| answer.map(|yes| if yes { "yes" } else { "no" }.into());
        let flags = [
            ("--format ", self.format.clone()),
            ("--bipartite", self.bipartite.then(String::new)),
            ("--weights ", self.weights.clone()),
            ("--columns ", (!self.columns.is_empty()).then(|| self.columns.join(","))),
            ("--header ", answer(self.header)),
            ("--row-names ", answer(self.row_names)),
            ("--keep-empty ", answer(self.keep_empty)),
            ("--delimiter ", self.delimiter.clone()),
            ("--decimal ", self.decimal.clone()),
            ("--encoding ", self.encoding.clone()),
            ("--skip-lines ", self.skip_lines.map(|lines| lines.to_string())),
        ];
        let given = flags.into_iter().filter_map(|(flag, value)| Some(flag.to_owned() + &value?));
        given.collect::<Vec<_>>().join(" ")
    }
}
