//! Equal rows, and equal columns, are one vertex with a capacity.
//!
//! Rivals that are exactly alike fight the longest price wars. Where they make up most of the
//! matrix, it shrinks to a small transportation problem, which `mw-transport` solves.

use mw_core::engine::{Int, sort_keyed};
use mw_transport::{Flow, SPARE_BITS, Table, Transported};

use super::survey::spread;
use super::{Large, SINK, Solver};
use crate::dense::attempt::Setback;
use crate::dense::lines::Lines;
use crate::dense::pairing::Pairing;
use crate::dense::{make_room, refill, vectorized_on};

/// The factor by which the matrix must shrink. Below it, the auction is as quick.
const SHRINKAGE: usize = 8;

/// The rows that show whether columns may repeat at all.
const SAMPLES: usize = 8;

/// An odd number without a pattern, to multiply hashes by.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Default)]
pub(super) struct Repeats<I> {
    rows: Groups,
    columns: Groups,
    /// The gain of each pair of groups. The last group of each side is the sink.
    table: Vec<I>,
}

/// The rows or the columns, grouped by a hash of their gains.
#[derive(Clone, Debug, Default)]
struct Groups {
    hashes: Vec<u64>,
    /// The members with their hashes, to be sorted.
    keyed: Vec<(i128, u32)>,
    /// Group after group.
    members: Vec<u32>,
    /// Where the members that are not yet matched begin.
    starts: Vec<u32>,
    sizes: Vec<u32>,
    group_of: Vec<u32>,
}

impl Groups {
    fn reset(&mut self, len: usize) {
        refill(&mut self.hashes, len, 0);
        make_room(&mut self.keyed, len);
        refill(&mut self.group_of, len, 0);
        for list in [&mut self.members, &mut self.starts, &mut self.sizes] {
            make_room(list, len + 1);
        }
    }

    /// Groups `members` by their hashes, and returns the number of groups.
    fn form(&mut self, members: impl Iterator<Item = usize>) -> usize {
        let hash = |member: u32| self.hashes[member as usize];
        self.keyed.clear();
        self.keyed.extend(members.map(|member| (hash(member as u32).into(), member as u32)));
        sort_keyed(&mut self.keyed);
        self.members.clear();
        self.members.extend(self.keyed.iter().map(|&(_, member)| member));
        self.starts.clear();
        self.sizes.clear();
        let mut start = 0;
        for group in self.members.chunk_by(|&a, &b| hash(a) == hash(b)) {
            group.iter().for_each(|&at| self.group_of[at as usize] = self.sizes.len() as u32);
            self.starts.push(start);
            self.sizes.push(group.len() as u32);
            start += group.len() as u32;
        }
        self.sizes.len()
    }

    /// The next member of a group, or the sink.
    fn take(&mut self, group: usize) -> u32 {
        let Some(start) = self.starts.get_mut(group) else { return SINK };
        *start += 1;
        self.members[*start as usize - 1]
    }
}

impl<I: Int> Repeats<I> {
    pub(super) fn reserve(&mut self, lines: &Lines) {
        self.rows.reset(lines.count);
        self.columns.reset(lines.length);
    }
}

#[inline(always)]
fn mixed<I: Int>(gain: I) -> u64 {
    let bits = gain.wide() as u64 ^ if I::BITS > 64 { (gain.wide() >> 64) as u64 } else { 0 };
    (bits ^ bits >> 32).wrapping_mul(MIXER)
}

impl<I: Int> Solver<'_, '_, I> {
    /// Solves the matrix anew if enough of its rows or columns repeat, and says whether it did.
    pub(super) fn solve_repeats(&mut self) -> Result<bool, Setback> {
        let (lines, terms) = (self.lines, self.terms);
        let largest = if terms.must_match { terms.cap } else { terms.cap.max(-terms.floor) };
        if largest > I::ONE << (I::BITS - SPARE_BITS) {
            return Ok(false);
        }
        let Large { repeats, pairing, .. } = &mut *self.large;
        repeats.reserve(lines);
        for (hash, extent) in repeats.rows.hashes.iter_mut().zip(&pairing.extents) {
            *hash = [extent.best, extent.worst].iter().fold(0, |hash, &key| {
                hash.rotate_left(32) ^ mixed(terms.gain(key.min(extent.best), extent.best))
            });
        }
        for sample in 0..SAMPLES {
            self.hash(spread(sample, lines.count))?;
        }
        if !self.form_groups() {
            return Ok(false);
        }
        for row in 0..lines.count {
            self.large.repeats.rows.hashes[row] = self.hash(row)?;
        }
        if !self.form_groups() {
            return Ok(false);
        }
        // The engine is quickest with the smaller groups as its rows.
        let Repeats { rows, columns, .. } = &self.large.repeats;
        let is_turned = rows.sizes.len() < columns.sizes.len();
        Ok(self.fill_table(is_turned)? && self.transport(is_turned)?)
    }

    /// Adds `row` to the hashes of the columns, and returns its own.
    fn hash(&mut self, row: usize) -> Result<u64, Setback> {
        self.read_gains(row)?;
        let Large { values, repeats, .. } = &mut *self.large;
        Ok(vectorized_on::<I, _>(
            #[inline(always)]
            || {
                let mut own = 0_u64;
                for ((hash, &gain), column) in
                    repeats.columns.hashes.iter_mut().zip(&*values).zip(0..)
                {
                    *hash = (hash.rotate_left(23) ^ mixed(gain)).wrapping_mul(MIXER);
                    own = own.wrapping_add(mixed((mixed(gain) ^ column) as i64).rotate_left(23));
                }
                own
            },
        ))
    }

    /// Returns whether the groups are few enough.
    fn form_groups(&mut self) -> bool {
        let (Large { repeats, pairing, .. }, lines) = (&mut *self.large, self.lines);
        let rows = (0..lines.count).filter(|&row| !pairing.is_padding(row, &self.terms));
        let pairs = repeats.rows.form(rows) * repeats.columns.form(0..lines.length);
        pairs <= lines.count * lines.length / SHRINKAGE
    }

    /// Returns whether equal hashes meant equal gains.
    fn fill_table(&mut self, is_turned: bool) -> Result<bool, Setback> {
        let Repeats { rows, columns, table, .. } = &mut self.large.repeats;
        let sides = [rows.sizes.len() + 1, columns.sizes.len() + 1];
        let strides = if is_turned { [1, sides[0]] } else { [sides[1], 1] };
        refill(table, sides[0] * sides[1], I::ZERO);
        for place in 0..rows.members.len() {
            let row = self.large.repeats.rows.members[place] as usize;
            self.read_gains(row)?;
            let Large { repeats: Repeats { rows, columns, table, .. }, values, .. } =
                &mut *self.large;
            let group = rows.group_of[row] as usize;
            let table = &mut table[group * strides[0]..];
            let entry = |gain: I| if gain > self.terms.forbidden() { gain } else { I::MIN };
            if rows.starts[group] as usize == place {
                for (other, &start) in columns.starts.iter().enumerate() {
                    let column = columns.members[start as usize] as usize;
                    table[other * strides[1]] = entry(values[column]);
                }
                let exit = if self.terms.must_match { I::MIN } else { self.terms.floor };
                table[(sides[1] - 1) * strides[1]] = exit;
            }
            let mut entries = values.iter().zip(&columns.group_of);
            if entries.any(|(&gain, &other)| table[other as usize * strides[1]] != entry(gain)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn transport(&mut self, is_turned: bool) -> Result<bool, Setback> {
        let Large { repeats, pairing, .. } = &mut *self.large;
        let Repeats { rows, columns, table } = repeats;
        // The sink makes supply and demand equal.
        let leavers = if self.terms.must_match { 0 } else { rows.members.len() };
        rows.sizes.push((columns.members.len() + leavers - rows.members.len()) as u32);
        columns.sizes.push(leavers as u32);
        fn turned<T>(is_turned: bool, [first, second]: [T; 2]) -> [T; 2] {
            if is_turned { [second, first] } else { [first, second] }
        }
        let [supplies, capacities] = turned(is_turned, [&rows.sizes[..], &columns.sizes[..]]);
        let found = Table { gains: table, supplies, capacities }.solve(self.watch)?;
        let Some(Transported { flows, duals }) = found else { return Ok(false) };
        let duals = turned(is_turned, duals.each_ref());
        let Pairing { column_of, row_of, profits, prices, .. } = pairing;
        for (groups, duals, own) in [(&*rows, duals[0], profits), (&*columns, duals[1], prices)] {
            for &member in &groups.members {
                own[member as usize] = duals[groups.group_of[member as usize] as usize];
            }
        }
        self.level = -duals[0][rows.starts.len()];
        for Flow { row, column, amount } in flows {
            let groups = turned(is_turned, [row, column]);
            for _ in 0..amount {
                let (row, column) = (rows.take(groups[0]), columns.take(groups[1]));
                column_of.get_mut(row as usize).into_iter().for_each(|mate| *mate = column);
                row_of.get_mut(column as usize).into_iter().for_each(|mate| *mate = row);
            }
        }
        Ok(true)
    }
}
