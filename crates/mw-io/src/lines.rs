use crate::Error;
use crate::error::Result;
use crate::grow::push;

/// The line of each item of a file, at about one byte an item. Only messages look it up.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LineMap {
    /// How far each item's line lies past the one before. [`LONG`] is a step that reaches no item.
    steps: Vec<u8>,
    first: u64,
    last: u64,
}

const LONG: u8 = u8::MAX;

impl LineMap {
    /// Adds an item. Lines must not decrease.
    #[inline(always)]
    pub(crate) fn push(&mut self, line: u64) -> Result<()> {
        if self.steps.is_empty() {
            (self.first, self.last) = (line, line);
        }
        while line - self.last >= LONG.into() {
            push(&mut self.steps, LONG)?;
            self.last += u64::from(LONG);
        }
        push(&mut self.steps, (line - self.last) as u8)?;
        self.last = line;
        Ok(())
    }

    /// Adds an item for each of `count` consecutive lines.
    #[inline]
    pub(crate) fn push_run(&mut self, first: u64, count: usize) -> Result<()> {
        if let Some(others) = count.checked_sub(1) {
            self.push(first)?;
            self.steps.try_reserve(others).map_err(Error::from_reserve)?;
            self.steps.resize(self.steps.len() + others, 1);
            self.last += others as u64;
        }
        Ok(())
    }

    /// Adds the items of a later part of the file.
    #[cfg(feature = "rayon")]
    pub(crate) fn append(&mut self, later: &LineMap) -> Result<()> {
        if let Some((_, steps)) = later.steps.split_first() {
            self.push(later.first)?;
            crate::grow::extend(&mut self.steps, steps)?;
            self.last = later.last;
        }
        Ok(())
    }

    /// The line of each item.
    pub(crate) fn iter(&self) -> impl Iterator<Item = u64> {
        let lines = self.steps.iter().scan(self.first, |line, &step| {
            *line += u64::from(step);
            Some((step != LONG).then_some(*line))
        });
        lines.flatten()
    }

    /// The line of an item, in linear time.
    pub(crate) fn get(&self, item: usize) -> Option<u64> {
        self.iter().nth(item)
    }
}
