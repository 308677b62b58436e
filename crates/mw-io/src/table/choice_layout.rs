//! Finds the header of a table of choices, and the columns of its people and their choices.

use std::collections::{HashMap, HashSet};

use super::columns::{columns_called, named_weights, simplified, words};
use super::numbers::{is_number, is_word};
use super::ranks::{called_choices, in_order, numbered_columns, rank_of_choice};
use super::row::Row;
use super::sample::Sample;
use super::top::Top;
use crate::error::Result;
use crate::options::Rules;
use crate::text::Text;
use crate::{Error, ErrorKind, Options};

const PERSON_WORDS: [&str; 8] =
    ["student", "pupil", "person", "participant", "applicant", "employee", "member", "who"];

/// Columns that forms add of their own accord, as [`simplified`] gives them.
const FORM_COLUMNS: [&str; 6] =
    ["timestamp", "date", "time", "starttime", "completiontime", "lastmodifiedtime"];

/// A header stands within so many rows of the top.
const HEADER_ROWS: usize = 8;

/// Among so many people, two ranks seldom have no course in common.
const TELLING_ROWS: usize = 8;

const ADVICE: &str =
    "name the person's column and then the choices with --columns NAME,FIRST,SECOND,...";

pub(super) const AS_CHOICES: &str = "if each row has a person's choices, pass --format choices";

/// The row that names a person's choices, if one of the first does.
fn header_of_choices(rows: &[Row], least: usize) -> Option<usize> {
    rows.iter().take(HEADER_ROWS).position(|row| {
        let called = called_choices(row);
        // Courses may be called "Option 1" too, but then other people choose them.
        let names: HashSet<_> = called.iter().map(|&(_, column)| row.cell(column)).collect();
        let is_chosen = |other: &Row| {
            !other.cells().eq(row.cells()) && other.cells().any(|cell| names.contains(cell))
        };
        called.len() >= least
            && called.iter().any(|&(rank, _)| rank == 1)
            && !rows.iter().any(is_chosen)
    })
}

/// Refuses a table of choices that is about to be read as an edge list.
pub(super) fn refuse_choices(sample: &Sample) -> Result<()> {
    let Some(header) = header_of_choices(&sample.rows, 2) else { return Ok(()) };
    let names = &sample.rows[header];
    // `option1,option2,score` and `weight,first,second` do head edges.
    if called_choices(names)[0].1 == 0 || !named_weights(names).is_empty() {
        return Ok(());
    }
    let message = "the columns seem to hold people's choices; pass --format choices, or --format \
                   edges if each row is an edge";
    Err(ErrorKind::Ambiguous.at(names.line, message))
}

fn names_people(name: &str) -> bool {
    PERSON_WORDS.contains(&&*simplified(name)) || words(name).iter().any(|word| word == "name")
}

/// The sample must have a row.
pub(super) fn find_top<'a>(
    text: &Text<'_>,
    sample: &'a Sample,
    options: &Options,
) -> Result<Top<'a>> {
    let rows = &sample.rows[..];
    let is_asked = |row: &Row| {
        options.columns.iter().any(|name| is_word(name) && !columns_called(row, name).is_empty())
    };
    let named =
        || header_of_choices(rows, 1).or_else(|| rows.iter().take(HEADER_ROWS).position(is_asked));
    let start = rows.iter().position(|row| row.filled() > 1).unwrap_or(0);
    let (start, is_header) = match options.header {
        Some(is_header) if options.rules() == Rules::Settled => (0, is_header),
        Some(false) => (start, false),
        Some(true) => (named().unwrap_or(start), true),
        None => match named() {
            Some(header) => (header, true),
            None => (start, is_header(&rows[start], &rows[start + 1..])?),
        },
    };
    let mut top = Top::at(text, sample, options, start, is_header);
    if !is_header {
        top.names = None;
        top.width = top.body.iter().map(Row::filled).max().unwrap_or(0);
    }
    Ok(top)
}

/// A header has a usual name, and a person's row has a course that someone else chose too.
fn is_header(first: &Row, later: &[Row]) -> Result<bool> {
    let is_usual = |cell: &str| {
        let mut usual = ["name", "id"].iter().chain(&PERSON_WORDS).chain(&FORM_COLUMNS);
        usual.any(|&it| it == simplified(cell))
    };
    let has_corner = first.cell(0).is_empty() && later.iter().any(|row| !row.cell(0).is_empty());
    let mut cells = first.cells().filter(|cell| !cell.is_empty());
    if has_corner || cells.next().is_some_and(is_usual) {
        return Ok(true);
    }
    let chosen: HashSet<_> = later.iter().flat_map(|row| row.cells().skip(1)).collect();
    if cells.clone().any(|cell| chosen.contains(cell)) {
        return Ok(false);
    }
    if cells.any(is_usual) {
        return Ok(true);
    }
    let message =
        format!("{} may be a header or a person; pass --header yes or --header no", first.brief());
    Err(ErrorKind::Ambiguous.at(first.line, message))
}

/// The person's column, and then those of the choices by rank.
pub(super) fn find_columns(top: &Top<'_>, options: &Options) -> Result<Vec<usize>> {
    if !options.columns.is_empty() {
        let columns = top.chosen_columns(&options.columns)?;
        return if columns.len() > 1 {
            Ok(columns)
        } else {
            Err(ErrorKind::Options.because(ADVICE))
        };
    }
    let called = top.names.as_ref().map(called_choices).unwrap_or_default();
    let are_called_choices = !called.is_empty();
    let ranked = match called.is_empty() {
        true => top.names.as_ref().and_then(numbered_columns),
        false => Some(
            in_order(called).ok_or_else(|| top.unclear("the header skips or repeats a rank"))?,
        ),
    };
    let taken: HashSet<_> = ranked.iter().flatten().copied().collect();
    let rest: Vec<_> = top.used().filter(|column| !taken.contains(column)).collect();
    let (addresses, mut open): (Vec<_>, Vec<_>) =
        rest.iter().filter(|&&it| !top.is_bookkeeping(it)).partition(|&&it| top.has_addresses(it));
    let called: Vec<_> =
        open.iter().copied().filter(|&it| top.name(it).is_some_and(names_people)).collect();
    let person = match (&called[..], &open[..], &addresses[..]) {
        (&[person], ..) | ([], &[person], _) | ([], [], &[person]) if ranked.is_some() => person,
        ([], [], []) if ranked.is_some() && rest.len() == 1 => rest[0],
        (&[person], ..) => person,
        // An address in front may be all that tells the people apart.
        ([], &[first, ..], &[address])
            if ranked.is_none() && address < first && top.repeats(first) =>
        {
            address
        }
        ([], &[first, ..], _) if ranked.is_none() => first,
        _ => return Err(top.unclear("it is not clear which column names the people")),
    };
    open.retain(|&column| column != person);
    let choices = match ranked {
        Some(choices) => top.check_others(&choices, &open).map(|()| choices)?,
        None => {
            open.retain(|&column| column > person);
            top.check_choices(&open).map(|()| open)?
        }
    };
    if !are_called_choices && top.holds_ranks(&choices) {
        let doubt = "the columns may be courses, and the cells their ranks; if so, keep only the \
                     names and the ranks as numbers, and pass --format matrix --minimize; if not";
        return Err(ErrorKind::Ambiguous.at(top.line, format!("{doubt}, {ADVICE}")));
    }
    Ok([person].into_iter().chain(choices).collect())
}

impl<'a> Top<'a> {
    fn unclear(&self, what: &str) -> Error {
        ErrorKind::Ambiguous.at(self.line, format!("{what}; {ADVICE}"))
    }

    fn entries(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.cells(column).filter(|cell| is_word(cell) || is_number(cell))
    }

    fn is_mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        2 * self.entries(column).filter(|cell| test(cell)).count() > self.entries(column).count()
    }

    fn repeats(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        !self.entries(column).all(|cell| seen.insert(cell))
    }

    fn has_addresses(&self, column: usize) -> bool {
        self.is_mostly(column, |cell| {
            cell.split_once('@').is_some_and(|(_, host)| host.contains('.'))
        })
    }

    /// Whether it is empty, or holds a program's index or the times of the responses.
    fn is_bookkeeping(&self, column: usize) -> bool {
        let is_time = |cell: &str| {
            cell.starts_with(|first: char| first.is_ascii_digit())
                && cell.contains(':')
                && cell.contains(['-', '/', '.'])
        };
        (self.is_index(column) && !self.has_words(column))
            || self.name(column).is_some_and(|name| FORM_COLUMNS.contains(&&*simplified(name)))
            // Slots that people choose among are times too, but stand behind the names.
            || ((0..column).rev().all(|before| self.is_spacer(before)) && self.is_mostly(column, is_time))
            || (!self.body.is_empty() && self.cells(column).all(str::is_empty) && self.name(column).is_some_and(names_people))
    }

    /// Whether the columns have names, and no cell that could not be a rank among them, as when a
    /// form has a question for each course.
    fn holds_ranks(&self, columns: &[usize]) -> bool {
        let is_rank =
            |cell| rank_of_choice(cell).is_some_and(|it| (1..=columns.len()).contains(&it));
        let has_ranks =
            |&it: &usize| self.name(it).is_some_and(is_word) && self.entries(it).all(is_rank);
        !self.body.is_empty() && columns.iter().all(has_ranks)
    }

    /// Refuses a column that is not called a choice, but holds courses, as `Reserve` may.
    fn check_others(&self, choices: &[usize], others: &[usize]) -> Result<()> {
        let courses: HashSet<_> = choices.iter().flat_map(|&it| self.entries(it)).collect();
        match others.iter().find(|&&it| self.is_mostly(it, |cell| courses.contains(cell))) {
            Some(&other) => {
                Err(self.unclear(&format!("column {} may hold choices too", self.title(other))))
            }
            None => Ok(()),
        }
    }

    /// Refuses columns that only their place makes choices, if one is unlike the others.
    fn check_choices(&self, choices: &[usize]) -> Result<()> {
        let &[first, ..] = choices else {
            return Err(self.unclear("no column of choices follows the names (see --delimiter)"));
        };
        let mut columns_of = HashMap::<_, HashSet<_>>::new();
        for &column in choices {
            self.entries(column)
                .for_each(|cell| _ = columns_of.entry(cell).or_default().insert(column));
        }
        let is_odd = |&&column: &&usize| {
            let is_apart = self.entries(column).all(|cell| columns_of[cell].len() == 1);
            let count = self.entries(column).count();
            let is_unlike = count > 0 && self.has_words(column) != self.has_words(first);
            let is_remark = self.names.is_some() && count > 0 && self.body.len() >= TELLING_ROWS;
            (is_apart && choices.len() > 1 && (is_unlike || is_remark || count >= TELLING_ROWS))
                || self.is_mostly(column, |cell| cell.contains(';'))
        };
        match choices.iter().find(is_odd) {
            Some(&odd) => Err(self
                .unclear(&format!("column {} does not seem to hold one choice", self.title(odd)))),
            None => Ok(()),
        }
    }
}
