//! Shortest augmenting paths on a matrix that fits in the cache, after Jonker and Volgenant: each
//! step reads one row by SIMD.

mod paths;
mod survey;

use mw_core::engine::InstructionSet;
use mw_core::{Method, Stop};

use super::attempt::{Engine, Run, Setback};
use super::lines::Lines;
use super::pairing::Pairing;
use super::precision::Width;
use super::terms::Terms;
use super::{ENTRIES_PER_STEP, grow, refill};
use paths::Solver;
use survey::Survey;

/// Rows are read in multiples of this, the most lanes of any processor, so a little past their end.
const PAD: usize = 8;

/// The entries that are read and surveyed together, in the first-level cache. It is room for
/// [`PAD`] rows of the greatest length.
const CACHED: usize = 1 << 12;

/// The memory for small matrices.
#[derive(Clone, Debug, Default)]
pub(super) struct Small {
    pairing: Pairing<i64>,
    /// The keys, row after row, and then the gains.
    entries: Vec<i64>,
    /// For a matrix of a few lines, as it is stored.
    stored: Vec<i64>,
    /// The columns' prices, distances and tags.
    lanes: Vec<i64>,
    /// The row that each step of a search scans.
    steps: Vec<u32>,
    /// Whether a row's entries are gains by now. Most of an easy matrix is never rounded.
    are_rounded: Vec<bool>,
    pub(super) simd: InstructionSet,
}

impl Engine for Small {
    type Int = i64;

    /// The low bits hold a column, and whether it is matched.
    fn width(&self, lines: &Lines) -> Width {
        Width { bits: 64, tag_bits: Some(lines.length.next_power_of_two().max(PAD).ilog2() + 1) }
    }

    fn survey(&mut self, lines: &Lines, cut: i64, run: &mut Run) -> Result<(), Stop> {
        let (rows, columns) = (lines.count, lines.length);
        run.step(rows * columns / ENTRIES_PER_STEP)?;
        self.pairing.reset(lines);
        grow(&mut self.entries, rows * columns + PAD);
        grow(&mut self.stored, PAD * columns);
        grow(&mut self.lanes, 3 * columns.next_multiple_of(PAD) + PAD);
        grow(&mut self.steps, rows);
        let band = (CACHED / columns).next_multiple_of(lines.batch());
        let bands = self.entries[..rows * columns].chunks_mut(band * columns);
        for (index, (keys, extents)) in bands.zip(self.pairing.extents.chunks_mut(band)).enumerate()
        {
            if lines.lie_across() && rows < PAD {
                let stored = lines.transposed().read(0, &mut self.stored[..keys.len()]);
                for (row, keys) in keys.chunks_mut(columns).enumerate() {
                    let entries = stored[row..].iter().step_by(rows);
                    keys.iter_mut().zip(entries).for_each(|(to, &key)| *to = key);
                }
            } else {
                lines.read(index * band, keys);
            }
            self.simd.run(Survey { keys, extents, cut });
        }
        Ok(())
    }

    fn constant_columns(&mut self, lines: &Lines) -> usize {
        survey::constant_columns(&self.entries, lines, &mut self.lanes)
    }

    fn solve(
        &mut self,
        lines: &Lines,
        terms: &Terms<i64>,
        run: &mut Run,
    ) -> Result<Method, Setback> {
        refill(&mut self.are_rounded, lines.count, false);
        let width = lines.length.next_multiple_of(PAD);
        let aligned = self.lanes.as_ptr().align_offset(64).min(PAD);
        let (prices, rest) = self.lanes[aligned..].split_at_mut(width);
        let (distances, rest) = rest.split_at_mut(width);
        let solver = Solver {
            gains: &mut self.entries,
            pairing: &mut self.pairing,
            prices,
            distances,
            tags: &mut rest[..width],
            steps: &mut self.steps,
            are_rounded: &mut self.are_rounded,
            terms,
            unit: 1 << terms.fraction,
            scans: 0,
        };
        let scans = self.simd.run(solver).ok_or(Setback::Short)?;
        run.step(scans * width / PAD)?;
        Ok(Method::ShortestPath)
    }

    fn pairing(&mut self) -> &mut Pairing<i64> {
        &mut self.pairing
    }

    fn room(&mut self) -> &mut [i64] {
        &mut self.entries
    }
}
