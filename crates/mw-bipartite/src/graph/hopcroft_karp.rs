//! Maximum cardinality matching in `O(m·√n)` time, and the proofs that come with it.

use fixedbitset::FixedBitSet;
use mw_core::Stop;
use mw_core::engine::{Grow, NONE, Watch, copied, filled, make_sure_of, sort_ids};

use crate::graph::frontier::{Sieve, visit};
use crate::graph::pattern::Pattern;

/// A matching with the most edges.
#[derive(Debug)]
pub(crate) struct MaximumMatching {
    column_of: Vec<u32>,
    row_of: Vec<u32>,
    free_rows: Vec<u32>,
}

impl MaximumMatching {
    /// Runs Hopcroft and Karp's algorithm from a greedy start.
    pub(crate) fn new(pattern: &Pattern, watch: &mut Watch) -> Result<Self, Stop> {
        let mut matching = Self::greedy(pattern);
        let mut layers = Layers::new(pattern.columns());
        while !matching.free_rows.is_empty() {
            let done = 1.0 - matching.free_rows.len() as f64 / pattern.rows() as f64;
            layers.grow(pattern, &matching, |work| watch.step(work, || done))?;
            if !layers.prune() {
                break;
            }
            layers.augment(&mut matching);
        }
        Ok(matching)
    }

    /// Gives each row the free column that the fewest later rows could use.
    fn greedy(pattern: &Pattern) -> Self {
        let mut column_of = filled(pattern.rows(), NONE);
        let mut row_of = filled(pattern.columns(), NONE);
        let mut free_rows = Vec::new();
        // A pattern has fewer than 2^31 arcs, so the top bit stays set while the count falls.
        const TAKEN: u32 = 1 << 31;
        let mut demand = filled(pattern.columns(), 0_u32);
        pattern.heads().iter().for_each(|&column| demand[column as usize] += 1);
        for row in 0..pattern.rows() as u32 {
            let mut best = u64::MAX;
            for &column in pattern.heads_of(row) {
                demand[column as usize] -= 1;
                best = best.min(u64::from(demand[column as usize]) << 32 | u64::from(column));
            }
            if (best >> 32) as u32 >= TAKEN {
                free_rows.put(row);
            } else {
                let column = best as u32;
                demand[column as usize] |= TAKEN;
                (column_of[row as usize], row_of[column as usize]) = (column, row);
            }
        }
        MaximumMatching { column_of, row_of, free_rows }
    }

    /// The column of each row, or [`NONE`].
    pub(crate) fn column_of(&self) -> &[u32] {
        &self.column_of
    }

    /// The row of each column, or [`NONE`].
    pub(crate) fn row_of(&self) -> &[u32] {
        &self.row_of
    }

    /// Sorted rows that have one column fewer than they need, unless every row is matched.
    pub(crate) fn hall_violator(&self, pattern: &Pattern) -> Option<Vec<u32>> {
        let mut rows = self.reach(pattern, self.free_rows.get(..1)?);
        sort_ids(&mut rows);
        Some(rows)
    }

    /// The rows that some maximum matching leaves free: Dulmage and Mendelsohn's tall block.
    ///
    /// Every maximum matching matches all their columns to them. Those columns and all other rows
    /// are a minimum vertex cover (König).
    pub(crate) fn spare_rows(&self, pattern: &Pattern) -> Vec<u32> {
        self.reach(pattern, &self.free_rows)
    }

    /// The rows that alternating paths reach from the free rows `roots`.
    fn reach(&self, pattern: &Pattern, roots: &[u32]) -> Vec<u32> {
        let mut unseen_row_of = copied(&self.row_of);
        let mut rows = copied(roots);
        let mut next = 0;
        while let Some(&row) = rows.get(next) {
            next += 1;
            for &column in pattern.heads_of(row) {
                let mate = std::mem::replace(&mut unseen_row_of[column as usize], NONE);
                rows.put_all((mate != NONE).then_some(mate));
            }
        }
        rows
    }
}

/// The shortest alternating paths from the free rows to each column.
///
/// Its nodes are the free rows, then the columns in the order of their distance. Each column
/// stands for its mate too. Unlike the graph itself, these lists can be read front to back.
#[derive(Default)]
struct Layers {
    /// The row of each node, or [`NONE`] for a free column.
    rows: Vec<u32>,
    /// The column of each node but the free rows.
    columns: Sieve,
    /// Where the arcs of each node begin.
    starts: Vec<u32>,
    /// The columns of the next layer that the arcs lead to.
    heads: Sieve,
    /// While the layers grow, the columns in them. Then those that may lead to a free column.
    marks: FixedBitSet,
    node_of: Vec<u32>,
}

impl Layers {
    fn new(columns: usize) -> Self {
        make_sure_of(columns / 8);
        let marks = FixedBitSet::with_capacity(columns);
        Layers { marks, node_of: filled(columns, NONE), ..Layers::default() }
    }

    fn grow(
        &mut self,
        pattern: &Pattern,
        matching: &MaximumMatching,
        mut report: impl FnMut(usize) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let Layers { rows, columns, starts, heads, marks, .. } = self;
        rows.clear();
        rows.put_all(matching.free_rows.iter().copied());
        columns.take();
        heads.take();
        marks.clear();
        starts.clear();
        starts.put(0);
        while starts.len() <= rows.len() {
            let (first_head, first_column, mut work) = (heads.len(), columns.len(), 0);
            for row in visit(&rows[starts.len() - 1..], pattern.starts(), pattern.heads()) {
                let joined = if row == NONE { &[] } else { pattern.heads_of(row) };
                heads.sift(joined.iter().map(|&head| (head, !marks.contains(head as usize))));
                starts.put(heads.len() as u32);
                work += joined.len();
            }
            let layer = heads.kept()[first_head..].iter();
            columns.sift(layer.map(|&column| (column, !marks.put(column as usize))));
            let layer = columns.kept()[first_column..].iter();
            rows.put_all(layer.map(|&column| matching.row_of[column as usize]));
            report(work)?;
        }
        Ok(())
    }

    fn heads_of(&self, node: usize) -> &[u32] {
        &self.heads.kept()[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// Marks the columns that lead to a free one, and says if there is any.
    fn prune(&mut self) -> bool {
        self.marks.clear();
        let nodes = (0..self.rows.len()).rev();
        for (node, &column) in nodes.zip(self.columns.kept().iter().rev()) {
            let leads_on = |any, &head: &u32| any | self.marks.contains(head as usize);
            if self.heads_of(node).iter().fold(self.rows[node] == NONE, leads_on) {
                self.marks.insert(column as usize);
                self.node_of[column as usize] = node as u32;
            }
        }
        !self.marks.is_clear()
    }

    /// Augments along a maximal set of disjoint paths. Every free column is then farther away.
    fn augment(&mut self, matching: &mut MaximumMatching) {
        let mut marks = std::mem::take(&mut self.marks);
        let mut stack = Vec::new();
        for root in 0..matching.free_rows.len() {
            stack.put((self.rows[root], self.heads_of(root).iter()));
            while let Some((_, heads)) = stack.last_mut() {
                let Some(&(mut column)) = heads.find(|&&head| marks.contains(head as usize)) else {
                    stack.pop();
                    continue;
                };
                marks.remove(column as usize);
                let node = self.node_of[column as usize] as usize;
                if self.rows[node] != NONE {
                    stack.put((self.rows[node], self.heads_of(node).iter()));
                    continue;
                }
                for (row, _) in stack.drain(..).rev() {
                    matching.row_of[column as usize] = row;
                    column = std::mem::replace(&mut matching.column_of[row as usize], column);
                }
            }
        }
        matching.free_rows.retain(|&row| matching.column_of[row as usize] == NONE);
        self.marks = marks;
    }
}

#[cfg(test)]
mod tests {
    use mw_core::Control;

    use super::*;

    /// One path a phase would take a phase for each of the hundreds of rows that the greedy start
    /// leaves free.
    #[test]
    fn a_phase_takes_a_maximal_set_of_paths() {
        const ROWS: usize = 20_000;
        mw_testkit::for_seeds(3, |rng| {
            let mut entry = |edge: usize| [edge % ROWS, rng.below(ROWS), edge].map(|id| id as u32);
            let entries: Vec<_> = (0..4 * ROWS).map(&mut entry).collect();
            let pattern = Pattern::new(ROWS, ROWS, entries.iter().copied());
            let free_at_first = MaximumMatching::greedy(&pattern).free_rows.len();
            let control = Control::new();
            let mut watch = Watch::new(&control, "");
            let matching = MaximumMatching::new(&pattern, &mut watch).unwrap();
            assert!(free_at_first - matching.free_rows.len() > 2 * ROWS.isqrt());
            // Paths in a random graph are short, so the phases are far fewer than `2√n`.
            let passes = watch.steps() / entries.len();
            assert!((1..=2 * ROWS.ilog2() as usize).contains(&passes), "{passes} passes");
        });
    }
}
