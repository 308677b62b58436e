use std::fmt::{self, Display};
use std::ops::Range;

use crate::Error;
use crate::error::Result;
use crate::grow::push;

/// What a file calls a vertex, a row or a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name<'a> {
    /// Its number, counted from 1 unless the file counts from 0.
    Number(u32),
    /// Its label, which is text even if it consists of digits.
    Label(&'a str),
}

impl Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Name::Number(number) => number.fmt(f),
            Name::Label(label) => label.fmt(f),
        }
    }
}

/// The names of the vertices of one side.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Names {
    /// All numbers from 1 to this one.
    Counted(u32),
    /// These numbers, each plus 1.
    Numbered(Vec<u32>),
    Labelled(Labels),
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        match self {
            Names::Counted(count) => *count as usize,
            Names::Numbered(numbers) => numbers.len(),
            Names::Labelled(labels) => labels.len(),
        }
    }

    /// Each vertex's place among all those of its side in the file.
    pub(crate) fn indices(&self) -> impl Iterator<Item = u32> {
        (0..self.len()).map(move |index| match self {
            Names::Numbered(numbers) => numbers[index],
            _ => index as u32,
        })
    }

    pub(crate) fn get(&self, index: usize) -> Option<Name<'_>> {
        (index < self.len()).then(|| match self {
            Names::Counted(_) => Name::Number(index as u32 + 1),
            Names::Numbered(numbers) => Name::Number(numbers[index] + 1),
            Names::Labelled(labels) => Name::Label(labels.get(index)),
        })
    }
}

/// Labels, one after the other in one string.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Labels {
    text: String,
    ends: Vec<usize>,
}

impl Labels {
    pub(crate) fn push(&mut self, label: &str) -> Result<()> {
        self.text.try_reserve(label.len()).map_err(Error::from_reserve)?;
        self.text.push_str(label);
        push(&mut self.ends, self.text.len())
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// All the labels, one after the other.
    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    /// Where a label lies in [`Labels::bytes`].
    pub(crate) fn span(&self, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]
    }

    fn get(&self, index: usize) -> &str {
        &self.text[self.span(index)]
    }
}
