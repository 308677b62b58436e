//! The duals and the matching that the engine starts from.
//!
//! Nothing here decides the result: any feasible start leads to an optimum. A good one leaves the
//! engine few roots, each with a short way to go.

mod auction;
mod levels;
mod rounding;
mod sample;

use mw_core::Stop;
use mw_core::engine::{Arc, Arcs, Gather, Int, NONE, Watch, filled, prefetch_heads};

use crate::cardinality::{Largest, Place, pair_count};
use crate::subgraph::subgraph;
use auction::Estimate;
use levels::levels;
pub(crate) use sample::scatter;

/// Gains that differ by this many bits less than their size behave as under a deep floor.
const NEARLY_EQUAL_BITS: u32 = 4;
/// A slack this many bits below its gain is taken for the rounding of a tie.
const TIED_BITS: u32 = 8;
/// Ties need no auction if they leave only one vertex in so many free.
const UNTIED: usize = 32;

/// How far the auction goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// It leaves the last bidders, and ends when a sample of vertices have no close rivals. Both
    /// are local signs, so a slow drift of the duals across the graph may remain.
    Quick,
    /// It serves nearly all bidders, and goes down to the finest increment.
    Thorough,
}

/// Feasible duals, in half gains, and a matching of edges that they make tight.
pub(crate) struct Start<I> {
    pub(crate) duals: Vec<I>,
    pub(crate) mates: Vec<u32>,
}

impl<I: Int> Start<I> {
    /// `places` are those of a largest matching, and come with a deep floor.
    ///
    /// No dual passes its entry in `ceilings`, which must be feasible.
    pub(crate) fn new<G: Int>(
        arcs: &Arcs<G>,
        floor: I,
        ceilings: &[I],
        mut places: Option<Vec<Place>>,
        effort: Effort,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stop>
    where
        I: From<G>,
    {
        let mut best = filled(arcs.vertex_count(), G::MIN);
        let (mut least, mut greatest) = (G::MAX, G::MIN);
        for (vertex, best) in (0..).zip(&mut best) {
            for arc in arcs.of(vertex) {
                (least, *best) = (least.min(arc.gain), (*best).max(arc.gain));
            }
            greatest = greatest.max(*best);
            watch.step(arcs.of(vertex).len(), || 0.0)?;
        }
        let Estimate { duals, is_tied } = if least < greatest {
            let spread = I::from(greatest) - I::from(least);
            if places.is_none() && spread < I::from(least) >> NEARLY_EQUAL_BITS {
                places = Some(Largest::of(arcs, watch)?.places);
            }
            let levels = levels(arcs, &places.unwrap_or_default(), watch)?;
            auction::estimate(arcs, floor, (&best, [least, greatest]), &levels, effort, watch)?
        } else {
            Estimate { duals: filled(best.len(), I::from(greatest)), is_tied: true }
        };
        let mut start = Start { mates: filled(duals.len(), NONE), duals };
        start.tighten(arcs, floor, ceilings, watch)?;
        if is_tied {
            let dual = |vertex: u32| start.duals[vertex as usize];
            let is_tight =
                |tail, arc: Arc<G>| dual(tail) + dual(arc.head) == I::from(arc.gain) << 1;
            start.mates = Largest::of_plain(&subgraph(arcs, is_tight, watch)?, watch)?.mates;
        }
        Ok(start)
    }

    /// The start that gives each vertex half its best gain, if that nearly suffices, as on a lattice.
    /// An auction would there go through every bit of the gains, and learn nothing.
    pub(crate) fn among_ties(
        arcs: &Arcs<I>,
        floor: I,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Self>, Stop> {
        let count = arcs.vertex_count();
        let best = |vertex| arcs.of(vertex).iter().fold(floor, |best, arc| best.max(arc.gain));
        let duals = (0..count as u32).map(best).gather();
        let slack = |tail: u32, arc: Arc<I>| {
            duals[tail as usize] + duals[arc.head as usize] - (arc.gain << 1)
        };
        let is_close = |tail, arc: Arc<I>| slack(tail, arc) <= arc.gain.max(-arc.gain) >> TIED_BITS;
        let close = subgraph(arcs, is_close, watch)?;
        let is_enough = |left: usize| left <= count / UNTIED + 1;
        if !is_enough((0..count as u32).filter(|&vertex| close.of(vertex).is_empty()).count())
            || !is_enough(count - 2 * pair_count(&Largest::of_plain(&close, watch)?.mates))
        {
            return Ok(None);
        }
        let tight = subgraph(arcs, |tail, arc| slack(tail, arc) == I::ZERO, watch)?;
        Ok(Some(Start { mates: Largest::of_plain(&tight, watch)?.mates, duals }))
    }

    /// A start near any `duals`.
    pub(crate) fn near(
        arcs: &Arcs<I>,
        floor: I,
        duals: Vec<I>,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stop> {
        let mut start = Start { mates: filled(duals.len(), NONE), duals };
        start.tighten::<I>(arcs, floor, &[], watch)?;
        Ok(start)
    }

    /// Gives each vertex in turn the least dual that covers its edges, and matches it if that
    /// makes an edge to a free vertex tight.
    fn tighten<G: Int>(
        &mut self,
        arcs: &Arcs<G>,
        floor: I,
        ceilings: &[I],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stop>
    where
        I: From<G>,
    {
        let Start { duals, mates } = self;
        let count = duals.len();
        duals.iter_mut().zip(ceilings).for_each(|(dual, &ceiling)| *dual = ceiling.min(*dual));
        for vertex in 0..count as u32 {
            prefetch_heads(arcs, (vertex + 4).min(count as u32), duals);
            let (mut least, mut choice) = (floor, NONE);
            for arc in arcs.of(vertex) {
                let need = (I::from(arc.gain) << 1) - duals[arc.head as usize];
                choice = std::hint::select_unpredictable(need > least, arc.head, choice);
                least = least.max(need);
            }
            watch.step(arcs.of(vertex).len(), || f64::from(vertex) / count as f64)?;
            if let Some(&ceiling) =
                ceilings.get(vertex as usize).filter(|&&ceiling| ceiling < least)
            {
                (least, choice) = (ceiling, NONE);
            }
            let former = std::mem::replace(&mut duals[vertex as usize], least);
            let mate = mates[vertex as usize];
            if mate != NONE {
                if former == least {
                    continue;
                }
                (mates[vertex as usize], mates[mate as usize]) = (NONE, NONE);
            }
            if mates.get(choice as usize) == Some(&NONE) {
                (mates[vertex as usize], mates[choice as usize]) = (choice, vertex);
            }
        }
        Ok(())
    }
}
