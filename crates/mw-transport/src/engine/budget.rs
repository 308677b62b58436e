//! When cost scaling takes over from the simplex method.

use mw_core::engine::{copied, filled};

use super::network::Network;
use super::{Engine, Strategy, Width};

/// The steps that the simplex method may take for each arc, times the square root of the number of
/// nodes. It is about what cost scaling would take where that is slow.
const BUDGET: usize = 64;

/// Cost scaling is the quicker method on a well-mixed sparse graph whose pairs carry 1, if it has
/// at least this many columns.
const MANY_COLUMNS: usize = 4096;

/// There the simplex method gets only this many steps for each arc and each bit of the costs, which
/// is enough for easy problems. It gets more if the columns are large, which slows cost scaling down.
const TRIAL: usize = 3;

/// Cost scaling multiplies the costs by the number of nodes, so it never has fewer bits to go through.
const LEAST_BITS: usize = 14;

/// A graph is well mixed if half of its columns are within this many rows of one.
const MIXING_HOPS: usize = 6;

/// A vertex with this many times the mean degree is a hub, and does not count as a link.
const HUB: usize = 16;

impl<I: Width> Engine<'_, '_, I> {
    /// The steps of all rounds together after which to see whether the graph
    /// [is well mixed](Network::is_well_mixed), and those after which to give up in any case.
    pub(super) fn budgets(&self, network: &Network<I>) -> [usize; 2] {
        let (columns, nodes) = (network.root(), network.root() + network.spans.len());
        let suits_scaling = self.demands.are_pairs_single && columns >= MANY_COLUMNS;
        let least = TRIAL * (self.pricer.top().bit_length() as usize).max(LEAST_BITS);
        let trial = self
            .pricer
            .sparse_edges()
            .filter(|_| suits_scaling)
            .map(|edges| least.max(edges / columns));
        let most = BUDGET * nodes.isqrt();
        match self.strategy {
            Strategy::Quickest => [trial.unwrap_or(most).min(most), most]
                .map(|each| each.saturating_mul(network.arcs.len() + nodes)),
            #[cfg(test)]
            Strategy::ScalingAfter(steps) => [steps; 2],
        }
    }
}

impl<I: Width> Network<'_, I> {
    /// Whether paths are short, as in a random graph and not in a chain or a grid.
    pub(super) fn is_well_mixed(&self) -> bool {
        let mut degrees = filled(self.root(), 0);
        self.arcs.iter().for_each(|arc| degrees[arc.column as usize] += 1);
        let [row_hub, column_hub] =
            [self.spans.len(), self.root()].map(|count| HUB * self.arcs.len() / count.max(1));
        let mut is_reached = filled(self.root(), false);
        let start =
            (0..self.sink()).filter(|&at| degrees[at] <= column_hub).max_by_key(|&at| degrees[at]);
        start.into_iter().for_each(|start| is_reached[start] = true);
        for _ in 0..MIXING_HOPS {
            let was_reached = copied(&is_reached);
            for span in self.spans.iter().filter(|span| span.all().len() <= row_hub) {
                let columns = self.arcs[span.all()].iter().map(|arc| arc.column as usize);
                if columns.clone().any(|at| was_reached[at]) {
                    columns.for_each(|at| is_reached[at] |= degrees[at] <= column_hub);
                }
            }
        }
        2 * is_reached.iter().filter(|&&is_reached| is_reached).count() >= self.root()
    }
}
