//! The reading options as a certificate stores them.

use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Result, clip, count, quote};
use crate::options::Rules;
use crate::text::Text;
use crate::{
    Decimal, Delimiter, Duplicates, ErrorKind, Format, Input, Metric, Objective, Options,
    PointInput, Weights, formats,
};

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
    /// Like the next, it is left out where it does not matter, so that the form stays that of version 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duplicates: Option<String>,
    /// Whether an infinity has made floats of a file's integers.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub floats: bool,
    /// The metric, if the file holds points. With the next, it needs version 3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metric: Option<String>,
    /// How the file of a second set of points was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub against: Option<Box<Reading>>,
    /// Rows without edges that a table beside the file has named. With the next, it needs version 4.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub added_rows: Vec<String>,
    /// Columns, likewise.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub added_columns: Vec<String>,
}

impl Reading {
    /// How `input` was read.
    pub fn of(input: &Input) -> Self {
        let Options { weights, skip_lines, .. } = input.resolved;
        let (weights, skip_lines) = (Some(weights.to_string()), Some(skip_lines));
        Reading {
            weights,
            skip_lines,
            floats: input.integers_as_floats,
            ..Self::spell(&input.resolved)
        }
    }

    /// How one or two files of points were read, and their metric.
    pub fn of_points(first: &PointInput, second: Option<&PointInput>, metric: Metric) -> Self {
        let against = second.map(|second| Box::new(Self::spell(&second.resolved)));
        Reading { metric: Some(metric.to_string()), against, ..Self::spell(&first.resolved) }
    }

    /// The metric, if this is a reading of points.
    ///
    /// # Errors
    ///
    /// If it is not known, or the other fields do not go with it.
    pub fn metric(&self) -> Result<Option<Metric>> {
        let refuse = |message: String| ErrorKind::Malformed.because(message);
        let is_nested = |it: &Reading| it.metric.is_some() || it.against.is_some();
        if self.against.as_deref().is_some_and(|it| self.metric.is_none() || is_nested(it)) {
            return Err(refuse("a second input needs one metric, and allows no third".into()));
        }
        let known = |name: &str| {
            let unknown = || refuse(format!("the metric {} is not known", quote(name.as_bytes())));
            Metric::from_name(name).ok_or_else(unknown)
        };
        self.metric.as_deref().map(known).transpose()
    }

    /// The words for those of `options` that are not the default.
    fn spell(options: &Options) -> Self {
        let sum = options.duplicates.filter(|&duplicates| duplicates == Duplicates::Sum);
        Reading {
            format: options.format.map(|format| format.to_string()),
            bipartite: options.bipartite,
            weights: (options.weights != Weights::Given).then(|| options.weights.to_string()),
            columns: options.columns.clone(),
            header: options.header,
            row_names: options.row_names,
            keep_empty: options.keep_empty,
            delimiter: options.delimiter.map(|delimiter| delimiter.to_string()),
            decimal: options.decimal.map(|decimal| decimal.to_string()),
            encoding: options.encoding.clone(),
            skip_lines: Some(options.skip_lines).filter(|&lines| lines > 0),
            duplicates: sum.map(|sum| sum.to_string()),
            added_rows: options.added[0].clone(),
            added_columns: options.added[1].clone(),
            ..Reading::default()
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
        let added = [self.added_rows.clone(), self.added_columns.clone()];
        Ok(Options { added, ..Options::new() }
            .with_format(parse::<Format>(&self.format)?)
            .with_bipartite(self.bipartite)
            .with_weights(parse(&self.weights)?.unwrap_or_default())
            .with_columns(&self.columns)
            .with_header(self.header)
            .with_row_names(self.row_names)
            .with_keep_empty(self.keep_empty)
            .with_delimiter(parse::<Delimiter>(&self.delimiter)?)
            .with_decimal(parse::<Decimal>(&self.decimal)?)
            .with_duplicates(parse::<Duplicates>(&self.duplicates)?)
            .with_encoding(self.encoding.clone())
            .with_skip_lines(self.skip_lines.unwrap_or(0)))
    }

    /// Whether it leaves nothing to detection, as [`Reading::of`] does.
    fn is_settled(&self) -> bool {
        let is_table = |options: &Options| {
            matches!(options.format, Some(Format::Edges | Format::Matrix | Format::Choices))
        };
        [&self.format, &self.weights, &self.encoding].iter().all(|word| word.is_some())
            && self.skip_lines.is_some()
            && self.options().is_ok_and(|it| !is_table(&it) || it.rules() == Rules::Settled)
    }

    /// Whether a certificate with this reading counts a file of integers and infinities in floats.
    pub fn has_floats_for_infinities(&self) -> bool {
        self.floats || !self.is_settled()
    }

    /// Reads a file as it was read when a certificate with this reading was made. Also lists what
    /// sets that apart from reading it without any options.
    ///
    /// # Errors
    ///
    /// As [`Reading::options`] and [`Options::read_named`].
    pub fn replay(
        &self,
        source: impl Read,
        name: &Path,
        objective: Objective,
    ) -> Result<(Input, Vec<String>)> {
        let objective = Some(objective).filter(|_| !self.has_floats_for_infinities());
        let mut options = self.options()?.with_objective(objective);
        options.has_first_rules = self.format.is_some() && !self.is_settled();
        let text = Text::open(source, &options)?;
        let mut needed = needed_layout(&text, name, &options);
        let mut input = formats::read(text, name, &options)?;
        // UTF-8 and UTF-16 are recognised wherever they fit.
        needed.encoding = input.resolved.encoding.clone().filter(|name| !name.starts_with("utf-"));
        let mut changes = vec![Self::spell(&needed).flags()];
        changes.retain(|flags| !flags.is_empty());
        changes.append(&mut input.late_choices);
        changes.extend(input.integers_as_floats.then(|| "floats for its integers".into()));
        for (labels, noun) in
            [(&self.added_rows, "added row"), (&self.added_columns, "added column")]
        {
            if !labels.is_empty() {
                let names: Vec<_> = labels.iter().map(|label| quote(label.as_bytes())).collect();
                changes.push(format!(
                    "{} ({})",
                    count(labels.len() as u64, noun),
                    clip(&names.join(", "))
                ));
            }
        }
        Ok((input, changes))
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
            ("--duplicates ", self.duplicates.clone()),
            ("--skip-lines ", self.skip_lines.map(|lines| lines.to_string())),
        ];
        let given = flags.into_iter().filter_map(|(flag, value)| Some(flag.to_owned() + &value?));
        given.map(|flag| clip(&flag)).collect::<Vec<_>>().join(" ")
    }
}

/// Those of `options`, or of what they lead to, without which today's detection finds another layout.
fn needed_layout(text: &Text<'_>, name: &Path, options: &Options) -> Options {
    let layout = |options: &Options| {
        let found = formats::survey(text, name, options).ok()?;
        Some(Options { decimal: None, keep_empty: None, has_first_rules: false, ..found })
    };
    let Some(found) = layout(options) else { return options.clone() };
    let omissions: [fn(&mut Options); 6] = [
        |options| options.columns.clear(),
        |options| options.row_names = None,
        |options| options.header = None,
        |options| options.delimiter = None,
        |options| options.bipartite = false,
        |options| options.format = None,
    ];
    // All at once settles most files in one step.
    let all = std::iter::once(&omissions[..]);
    all.chain(omissions.chunks(1)).fold(found.clone(), |needed, omissions| {
        let mut fewer = needed.clone();
        omissions.iter().for_each(|omit| omit(&mut fewer));
        if fewer != needed && layout(&fewer).as_ref() == Some(&found) { fewer } else { needed }
    })
}
