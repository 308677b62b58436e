//! Tables with a row for each person: a name, and then a first, a second and further choices.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use mw_graph::Number;
use unicode_normalization::UnicodeNormalization;

use super::choice_layout::{find_columns, find_top};
use super::delimiter;
use super::numbers::{is_number, is_word};
use super::point_columns::spans;
use super::row::Row;
use super::rows::{Rows, Skipped};
use super::sample::Sample;
use super::top::Top;
use crate::collect::{EdgeList, Interner, Parsed, WeightRule};
use crate::error::{Result, count, quote};
use crate::names::Names;
use crate::text::Text;
use crate::{Decimal, Delimiter, Error, ErrorKind, Name, Options};

/// Finds the layout from the first rows, and sets it in `resolved`.
pub(crate) fn survey_choices(
    text: &mut Text<'_>,
    extension: &str,
    options: &Options,
    resolved: &mut Options,
) -> Result<(Sample, Vec<usize>)> {
    // Rows of unequal length are usual here, so a rarer delimiter within the cells tells more.
    let is_split = |row: &Row| {
        let is_whole = |column| row.is_quoted(column) || !row.cell(column).contains(['\t', ';']);
        row.filled() > 1 && (0..row.len()).all(is_whole)
    };
    let (mut sample, _) = delimiter::sample(text, extension, options, is_split)?;
    if options.delimiter.is_none()
        && sample.delimiter == Delimiter::Space
        && text.ahead().contains(&b'\t')
    {
        let with_tabs = options.clone().with_delimiter(Delimiter::Tab);
        (sample, _) = delimiter::sample(text, extension, &with_tabs, is_split)?;
    }
    let top = find_top(text, &sample, options)?;
    let columns = find_columns(&top, options)?;
    (resolved.delimiter, resolved.header) = (Some(sample.delimiter), Some(top.is_header));
    (resolved.columns, resolved.decimal) = (spans(&columns), Some(Decimal::Point));
    resolved.bipartite = false;
    if top.line > sample.rows[0].line {
        resolved.skip_lines = top.line - 1;
    }
    Ok((sample, columns))
}

pub(crate) fn read_choices(
    text: &mut Text<'_>,
    extension: &str,
    options: &Options,
    resolved: &mut Options,
) -> Result<Parsed> {
    let (sample, columns) = survey_choices(text, extension, options, resolved)?;
    let top = find_top(text, &sample, options)?;
    let mut list = ChoiceList::new(&top, &columns, options);
    let mut rows = Rows::new(text, sample.delimiter);
    let (mut row, mut titles) = (Row::default(), Skipped::default());
    while rows.read(&mut row)? {
        if row.filled() > 0 && top.has_in_body(&row, &mut titles) {
            list.add(&row)?;
        }
    }

    let ChoiceList { edges, sides, repeats, blanks, idle, .. } = list;
    let mut parsed = edges.into_labelled(sides, true)?;
    let person = top.name(columns[0]).unwrap_or_default();
    parsed.titles = [person, "choice", "rank"].map(String::from);
    let notes = [
        Some(layout_note(&top, &columns)),
        titles.note("title row"),
        rows.note(),
        repeats.note("repeated choice").map(|note| note + "; a course keeps its best rank"),
        blanks.note("placeholder").map(|note| note + ", such as \"-\", \"none\" or \"NA\""),
        (idle.count > 0).then(|| {
            format!("no choice in {}, the first on line {}", count(idle.count, "row"), idle.first)
        }),
    ];
    let spellings = parsed.names.each_ref().map(two_spellings);
    parsed.notes.extend(notes.into_iter().chain(spellings).flatten());
    Ok(parsed)
}

/// Says how the table was read, and which options change that.
fn layout_note(top: &Top<'_>, columns: &[usize]) -> String {
    let header =
        if top.is_header { format!("line {} is the header", top.line) } else { "no header".into() };
    let (person, choices) = (top.title(columns[0]), top.titles(&columns[1..]));
    let taken: HashSet<_> = columns.iter().collect();
    let others: Vec<_> = top.used().filter(|column| !taken.contains(column)).collect();
    let others = if others.is_empty() {
        String::new()
    } else {
        format!("; passed over {}", top.titles(&others))
    };
    let columns = format!("people in column {person}, choices in {choices}{others}");
    format!("{header}: {columns} (see --header yes|no, --columns)")
}

/// A note if two labels differ only as typing makes them: in case, width, blanks or a last period.
fn two_spellings(names: &Names) -> Option<String> {
    let mut seen = HashMap::new();
    (0..names.len()).find_map(|index| {
        let Name::Label(label) = names.get(index)? else { return None };
        let letters = label.trim_end_matches('.').nfkc().filter(|letter| !letter.is_whitespace());
        let first = seen.insert(letters.flat_map(char::to_lowercase).collect::<String>(), label)?;
        let [first, second] = [first, label].map(|label| quote(label.as_bytes()));
        Some(format!("{first} and {second} count as two; if they are the same, spell them alike"))
    })
}

/// A label as the graph has it.
fn composed(label: &str) -> Cow<'_, str> {
    if label.is_ascii() { label.into() } else { label.nfc().collect::<String>().into() }
}

/// The choices of a table as they are read.
struct ChoiceList<'a> {
    top: &'a Top<'a>,
    columns: &'a [usize],
    /// The rank of each column of choices.
    ranks: HashMap<usize, i128>,
    edges: EdgeList,
    sides: [Interner; 2],
    /// The line of each person.
    people: HashMap<String, u64>,
    /// Courses that a row has named before, signs for no choice, and rows without any choice.
    repeats: Skipped,
    blanks: Skipped,
    idle: Skipped,
}

impl<'a> ChoiceList<'a> {
    fn new(top: &'a Top<'a>, columns: &'a [usize], options: &Options) -> Self {
        let (sides, people, repeats, blanks, idle) = Default::default();
        let edges = EdgeList::new(WeightRule::new(options));
        let ranks = columns[1..].iter().copied().zip(1..).collect();
        ChoiceList { top, columns, ranks, edges, sides, people, repeats, blanks, idle }
    }

    fn add(&mut self, row: &Row) -> Result<()> {
        self.check(row)?;
        let (person, mut chosen) = (row.bytes_from(self.columns[0]), HashSet::new());
        // By the row's cells, which may be far fewer than the header's.
        let filled = (0..row.len()).filter(|&column| !row.cell(column).is_empty());
        let mut ranked: Vec<_> =
            filled.filter_map(|it| Some((*self.ranks.get(&it)?, it))).collect();
        ranked.sort_unstable();
        for (rank, column) in ranked {
            let course = row.cell(column);
            if !is_word(course) && !is_number(course) {
                self.blanks.add(row.line);
            } else if !chosen.insert(composed(course)) {
                self.repeats.add(row.line);
            } else {
                let (ends, rank) = ([person, row.bytes_from(column)], Some(Number::Integer(rank)));
                self.edges.push_labelled(ends, rank, row.line, &mut self.sides, true)?;
            }
        }
        if chosen.is_empty() {
            self.idle.add(row.line);
            self.sides[0].request(person, None, self.edges.ends.as_flattened_mut())?;
        }
        Ok(())
    }

    /// Refuses a row that is not one more person.
    fn check(&mut self, row: &Row) -> Result<()> {
        let (person, width) = (row.cell(self.columns[0]), self.top.width);
        let refuse = |message: String| Err(ErrorKind::Malformed.at(row.line, message));
        if row.filled() > width {
            let cells = count(row.filled() as u64, "cell");
            return refuse(format!(
                "the row has {cells} ({}), but the table has {width}",
                row.brief()
            ));
        }
        if person.is_empty() {
            return refuse(format!(
                "column {} is empty, so the person has no name",
                self.top.title(self.columns[0])
            ));
        }
        if self.columns.iter().all(|&column| self.top.name(column) == Some(row.cell(column))) {
            return refuse("the row repeats the header; delete it".into());
        }
        self.people.try_reserve(1).map_err(Error::from_reserve)?;
        let Some(first) = self.people.insert(composed(person).into(), row.line) else {
            return Ok(());
        };
        let message = format!(
            "{} is on line {first} too; delete the row that does not count, or if they are two \
             people, begin --columns with a column that tells them apart",
            quote(person.as_bytes())
        );
        Err(ErrorKind::Ambiguous.at(row.line, message))
    }
}
