//! Reads a body of entries on several threads.
//!
//! Fetching bytes and growing the edge list take as long as parsing, so the three overlap: while
//! the pool parses one batch of blocks, the calling thread appends the batch before it and fetches
//! the one after. A block that fails, or does not fit what came before, is read again in its turn,
//! so results and errors are those of one thread.

use super::body::{Body, Grammar};
use crate::Error;
use crate::collect::{EdgeList, WeightRule};
use crate::error::Result;
use crate::text::{Cursor, Text};

/// Blocks in a batch: enough to be worth waking the threads for, few enough to stay in cache.
const BATCH_BLOCKS: usize = 8;

/// Some whole lines, and what they hold if they are read by themselves.
// Threads write to neighbouring blocks, which must not share a cache line.
#[repr(align(128))]
struct Block {
    lines: Vec<u8>,
    first_line: u64,
    part: Body,
    is_valid: bool,
}

pub(super) fn read(
    body: &mut Body,
    text: &mut Text<'_>,
    grammar: &impl Grammar,
    declared: u64,
    rule: WeightRule,
) -> Result<()> {
    let (mut fetched, mut parsed) = (Vec::new(), Vec::new());
    // A failure to fetch waits, since a fault in the lines before it comes first.
    let mut fetching = fetch(&mut fetched, text, rule);
    while !(fetched.is_empty() && parsed.is_empty()) {
        rayon::in_place_scope(|scope| {
            for block in &mut fetched {
                scope.spawn(|_| block.parse(grammar, declared));
            }
            parsed.iter().try_for_each(|block: &Block| block.append_to(body, grammar, declared))?;
            match fetching {
                Ok(()) => fetching = fetch(&mut parsed, text, rule),
                Err(_) => parsed.clear(),
            }
            Ok::<_, Error>(())
        })?;
        std::mem::swap(&mut fetched, &mut parsed);
    }
    fetching
}

/// Refills `batch` with the next blocks, in the memory of the old ones.
fn fetch(batch: &mut Vec<Block>, text: &mut Text<'_>, rule: WeightRule) -> Result<()> {
    let mut spare = std::mem::take(batch);
    while batch.len() < BATCH_BLOCKS
        && let Some(cursor) = text.next_block()?
    {
        let (mut lines, mut edges) = spare
            .pop()
            .map_or_else(|| (Vec::new(), EdgeList::new(rule)), |old| (old.lines, old.part.edges));
        lines.clear();
        edges.clear();
        lines.try_reserve(cursor.rest().len()).map_err(Error::from_reserve)?;
        lines.extend_from_slice(cursor.rest());
        let part = Body::new(edges);
        batch.push(Block { lines, first_line: cursor.line(), part, is_valid: false });
    }
    Ok(())
}

impl Block {
    fn parse(&mut self, grammar: &impl Grammar, declared: u64) {
        let cursor = Cursor::new(&self.lines, self.first_line);
        self.is_valid = self.part.read_lines(cursor, grammar, declared).is_ok();
    }

    fn append_to(&self, body: &mut Body, grammar: &impl Grammar, declared: u64) -> Result<()> {
        let Block { part, is_valid, .. } = self;
        if *is_valid
            && body.entries + part.entries <= declared
            && let Some(idle) = body.idle.joined(part.idle, body.entries)
            && body.edges.append(&part.edges)?
        {
            body.idle = idle;
            body.entries += part.entries;
            body.unused_lines += part.unused_lines;
            return Ok(());
        }
        body.read_lines(Cursor::new(&self.lines, self.first_line), grammar, declared)
    }
}
