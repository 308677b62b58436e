//! Reads a body of entries to its end, on one thread or several.

use super::body::{Body, Grammar, cut_off};
use crate::Options;
use crate::collect::{EdgeList, WeightRule};
use crate::error::Result;
use crate::text::Text;

/// Reads the rest of `text`, which must hold `declared` entries.
pub(super) fn read<G: Grammar>(
    text: &mut Text<'_>,
    grammar: &G,
    declared: u64,
    options: &Options,
) -> Result<Body> {
    let body = read_up_to(text, grammar, declared, options)?;
    if body.entries < declared {
        return Err(cut_off(text, body.entries, declared, G::ENTRIES));
    }
    Ok(body)
}

/// Reads the rest of `text`, which may hold fewer than `declared` entries.
pub(super) fn read_up_to(
    text: &mut Text<'_>,
    grammar: &impl Grammar,
    declared: u64,
    options: &Options,
) -> Result<Body> {
    let rule = WeightRule::new(options);
    let mut body = Body::new(EdgeList::new(rule));
    #[cfg(feature = "rayon")]
    if options.parallel && rayon::current_num_threads() > 1 {
        super::parallel::read(&mut body, text, grammar, declared, rule)?;
    }
    while let Some(block) = text.next_block()? {
        body.read_lines(block, grammar, declared)?;
    }
    Ok(body)
}
