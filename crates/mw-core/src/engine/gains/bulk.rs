//! The passes over all weights. Only these loops are compiled for each type of weights.

use mw_graph::{AnyGraph, MAX_WEIGHT_BITS, Objective, Weight, Weights, each_weight_type};

use super::{GainRange, Grid, Int};
use crate::Error;
use crate::engine::{prefetch, reserved};

/// How many edges ahead scattered weights are fetched.
const LOOKAHEAD: usize = 32;

impl GainRange {
    /// As [`GainRange::of`], and quicker.
    ///
    /// # Errors
    ///
    /// Those of [`GainRange::of`].
    pub fn of_graph(graph: &AnyGraph, objective: Objective) -> Result<Self, Error> {
        let found =
            each_weight_type!(graph.weights, |weights| range(graph.ends, weights, objective));
        let Some(range) = found else { return Self::of(&graph.view::<f64>(), objective) };
        if graph.weights.are_integers() {
            range.check_width(&graph.view::<i128>(), MAX_WEIGHT_BITS)?;
        }
        Ok(range)
    }
}

/// `None` if a weight is NaN or the infinity that the objective seeks.
fn range<W: Weight>(ends: &[[u32; 2]], weights: &[W], objective: Objective) -> Option<GainRange> {
    let forbidden = if objective == Objective::Maximize { -f64::INFINITY } else { f64::INFINITY };
    let (mut least, mut greatest) = (W::default(), W::default());
    for (&[u, v], &weight) in ends.iter().zip(weights) {
        if u != v && is_finite(weight) {
            least = if weight < least { weight } else { least };
            greatest = if weight > greatest { weight } else { greatest };
        } else if u != v && weight.to_number().to_f64() != forbidden {
            return None;
        }
    }
    Some(GainRange::between(least, greatest, objective))
}

#[inline]
fn is_finite<W: Weight>(weight: W) -> bool {
    W::IS_INTEGER || weight.to_number().to_f64().is_finite()
}

/// For each weight, whether it is finite and, if an objective is given, has a positive gain.
pub fn are_useful(weights: Weights, gainful: Option<Objective>) -> Vec<bool> {
    fn marks<W: Weight>(weights: &[W], [above, below, all]: [bool; 3]) -> Vec<bool> {
        let gains =
            |weight| all | (above & (weight > W::default())) | (below & (weight < W::default()));
        weights.iter().map(|&weight| is_finite(weight) & gains(weight)).collect()
    }
    let wanted =
        [Some(Objective::Maximize), Some(Objective::Minimize), None].map(|kind| kind == gainful);
    each_weight_type!(weights, |weights| marks(weights, wanted))
}

impl Grid {
    /// The [gain](Grid::gain) of each weight, or of those of some `edges`. It is `I::MIN` for a
    /// weight that forbids its edge.
    #[inline]
    pub fn gains<I: Int>(&self, weights: Weights, edges: Option<&[u32]>) -> Vec<I> {
        I::gains(self, weights, edges)
    }
}

/// [`Grid::gains`], which each [`Int`] calls from a function that is not generic.
pub(super) fn gains<I: Int>(grid: &Grid, weights: Weights, edges: Option<&[u32]>) -> Vec<I> {
    each_weight_type!(weights, |weights| gains_of(*grid, weights, edges))
}

fn gains_of<I: Int, W: Weight>(grid: Grid, weights: &[W], edges: Option<&[u32]>) -> Vec<I> {
    let gain = |weight| grid.gain(weight).unwrap_or(I::MIN);
    let mut gains = reserved(edges.map_or(weights.len(), <[u32]>::len));
    match edges {
        None => gains.extend(weights.iter().map(|&weight| gain(weight))),
        Some(edges) => gains.extend(edges.iter().enumerate().map(|(place, &edge)| {
            prefetch(weights, edges.get(place + LOOKAHEAD).map_or(0, |&edge| edge as usize));
            gain(weights[edge as usize])
        })),
    }
    gains
}
