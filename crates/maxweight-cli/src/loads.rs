//! How full a matching with capacities leaves the rows and the columns.

use maxweight::{Capacities, Pair};

use crate::named::Named;
use crate::source::Source;
use crate::terminal::count;

/// How many pairs each vertex is in, and may be in.
pub(crate) struct Loads {
    rows: usize,
    pub(crate) by_vertex: Vec<[u64; 2]>,
}

impl Loads {
    /// The capacities and the pairs must fit the source.
    pub(crate) fn new(
        source: &Source,
        capacities: &Capacities,
        pairs: impl Iterator<Item = Pair>,
    ) -> Self {
        let rows = source.rows().unwrap_or(0);
        let capacities = capacities.by_vertex(rows, source.vertex_count() - rows);
        let mut by_vertex: Vec<_> =
            capacities.into_iter().flatten().map(|seats| [0, seats]).collect();
        pairs.flat_map(|pair| [pair.u, pair.v]).for_each(|vertex| by_vertex[vertex][0] += 1);
        Loads { rows, by_vertex }
    }

    /// The number of vertices that are in some pair.
    pub(crate) fn matched(&self) -> usize {
        self.by_vertex.iter().filter(|[pairs, _]| *pairs > 0).count()
    }

    /// How full the rows are, and the columns.
    pub(crate) fn summaries(&self, source: &Source) -> [String; 2] {
        let (rows, columns) = self.by_vertex.split_at(self.rows);
        let declared = source.input().sides().unwrap_or_default();
        [(rows, declared.0, "row"), (columns, declared.1, "column")].map(|(side, declared, noun)| {
            // Those that the reader left out have no pair, and the capacity of all others.
            let left_out = side.first().map(|&[_, seats]| ([0, seats], declared - side.len()));
            let (mut full, mut empty, mut taken, mut offered) = (0, 0, 0, 0);
            for ([pairs, seats], times) in side.iter().map(|&load| (load, 1)).chain(left_out) {
                full += times * usize::from(pairs == seats);
                empty += times * usize::from(pairs == 0 && seats > 0);
                (taken, offered) = (taken + pairs, offered + u128::from(seats) * times as u128);
            }
            let partly = declared - full - empty;
            format!(
                "{}: {full} full, {partly} partly filled, {empty} empty; {taken} of {offered} places taken",
                count(declared, noun)
            )
        })
    }
}
