//! The passes over all weights. Only these loops are compiled for each type of weights.

use bitvec::vec::BitVec;
use mw_graph::{AnyGraph, MAX_WEIGHT_BITS, Objective, Weight, Weights, each_weight_type};

use super::{GainRange, Grid, Int};
use crate::Error;
use crate::engine::{Grow, prefetch, reserved};

/// How many edges ahead scattered weights are fetched.
const LOOKAHEAD: usize = 32;

/// The weights that are widened at a time, in the first-level cache.
const BLOCK: usize = 4 * WORD;
const WORD: usize = usize::BITS as usize;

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
        range.check_graph(graph, MAX_WEIGHT_BITS).map(|()| range)
    }

    /// [`GainRange::check_width`] for any type of weights.
    ///
    /// # Errors
    ///
    /// Those of [`GainRange::check_width`].
    #[inline(never)]
    pub fn check_graph(self, graph: &AnyGraph, bits: u32) -> Result<(), Error> {
        match graph.weights.are_integers() {
            true => self.check_width(&graph.view::<i128>(), bits),
            false => Ok(()),
        }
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
pub fn are_useful(weights: Weights, gainful: Option<Objective>) -> BitVec {
    let count = each_weight_type!(weights, |weights| weights.len());
    let mut words = reserved(count.div_ceil(WORD));
    in_blocks(weights, None, &mut |block| match block {
        Block::Narrow(weights) => mark_useful(weights, gainful, &mut words),
        Block::Wide(weights) => mark_useful(weights, gainful, &mut words),
        Block::Floats(weights) => mark_useful(weights, gainful, &mut words),
    });
    let mut useful = BitVec::from_vec(words);
    useful.truncate(count);
    useful
}

fn mark_useful<W: Weight>(weights: &[W], gainful: Option<Objective>, words: &mut Vec<usize>) {
    let [above, below, all] =
        [Some(Objective::Maximize), Some(Objective::Minimize), None].map(|kind| kind == gainful);
    for weights in weights.chunks(WORD) {
        let mut word = 0;
        for &weight in weights.iter().rev() {
            let gains = all | (above & (weight > W::default())) | (below & (weight < W::default()));
            word = 2 * word + usize::from(is_finite(weight) & gains);
        }
        words.put(word);
    }
}

/// Some weights, in one of three types that holds them exactly.
#[derive(Clone, Copy, Debug)]
enum Block<'a> {
    Narrow(&'a [i64]),
    Wide(&'a [i128]),
    Floats(&'a [f64]),
}

/// Shows `visit` all weights in order, or those of some `edges`. All blocks but the last have a
/// multiple of [`WORD`] weights.
///
/// A pass that is written on these is compiled for three types, and not for thirteen.
fn in_blocks(weights: Weights, edges: Option<&[u32]>, visit: &mut dyn FnMut(Block)) {
    fn widen<W: Weight, T: Weight>(
        (weights, edges): (&[W], Option<&[u32]>),
        visit: &mut dyn FnMut(&[T]),
    ) {
        let (count, mut block) = (edges.map_or(weights.len(), <[u32]>::len), [T::default(); BLOCK]);
        for first in (0..count).step_by(BLOCK) {
            let block = &mut block[..BLOCK.min(count - first)];
            if let Some(edges) = edges {
                for (place, to) in (first..).zip(&mut *block) {
                    prefetch(weights, edges.get(place + LOOKAHEAD).map_or(0, |&id| id as usize));
                    *to = T::cast(weights[edges[place] as usize].to_number());
                }
            } else {
                for (to, weight) in block.iter_mut().zip(&weights[first..]) {
                    *to = T::cast(weight.to_number());
                }
            }
            visit(block);
        }
    }
    fn blocks<W: Weight>(source: (&[W], Option<&[u32]>), visit: &mut dyn FnMut(Block)) {
        if const { !W::IS_INTEGER } {
            widen(source, &mut |block| visit(Block::Floats(block)));
        } else if const { size_of::<W>() < 8 } {
            widen(source, &mut |block| visit(Block::Narrow(block)));
        } else {
            widen(source, &mut |block| visit(Block::Wide(block)));
        }
    }
    match (weights, edges) {
        (Weights::I64(all), None) => visit(Block::Narrow(all)),
        (Weights::I128(all), None) => visit(Block::Wide(all)),
        (Weights::F64(all), None) => visit(Block::Floats(all)),
        (Weights::I64(all), _) => widen((all, edges), &mut |block| visit(Block::Narrow(block))),
        _ => each_weight_type!(weights, |weights| blocks((weights, edges), visit)),
    }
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
    fn extend<I: Int, W: Weight>(gains: &mut Vec<I>, grid: Grid, weights: &[W]) {
        gains.put_all(weights.iter().map(move |&weight| grid.gain(weight).unwrap_or(I::MIN)));
    }
    let count = each_weight_type!(weights, |weights| weights.len());
    let mut gains = reserved(edges.map_or(count, <[u32]>::len));
    in_blocks(weights, edges, &mut |block| match block {
        Block::Narrow(weights) => extend(&mut gains, *grid, weights),
        Block::Wide(weights) => extend(&mut gains, *grid, weights),
        Block::Floats(weights) => extend(&mut gains, *grid, weights),
    });
    gains
}
