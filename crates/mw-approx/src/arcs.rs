//! Arcs in rough order of their gains, so that a scale reads only its own.

use mw_core::Stop;
use mw_core::engine::{Arc, Arcs, Grow, Int, Watch, filled, zeros};

use crate::task::Approximation;

/// Gains that agree in this many bits after the leading one are in one class. More bits end scans
/// sooner, and make the sort write to more places at a time.
const CLASS_BITS: u32 = 5;

/// Vertices are sorted together until they have this many arcs: enough to outweigh the classes,
/// few enough for the cache.
const BATCH_ARCS: usize = 1 << 14;

/// Each vertex's arcs from the heaviest class to the lightest, and the sizes of the classes.
pub(crate) fn sorted<I: Int>(task: &Approximation) -> Result<(Arcs<I>, Histogram<I>), Stop> {
    let mut arcs = task.arcs::<I>()?;
    let mut watch = Watch::new(task.control, "sorting edges");
    let classes = class(I::ONE << task.grid::<I>().bits()) + 1;
    let mut histogram = Histogram { at_least: zeros(classes), extent: Extent::NONE };
    let (mut first, mut starts) = (0, Vec::new());
    while first < arcs.vertex_count() {
        let rest = &arcs.starts()[first..];
        let count = rest.partition_point(|&start| ((start - rest[0]) as usize) < BATCH_ARCS);
        starts.clear();
        starts.put_all(rest.iter().take(count + 1).map(|&start| start - rest[0]));
        let (low, len) = (rest[0] as usize, starts[starts.len() - 1] as usize);
        first += starts.len() - 1;
        let batch = &mut arcs.arcs_mut()[low..][..len];
        histogram.extent = batch.iter().fold(histogram.extent, |all, arc| all.with(arc.gain));
        sort_batch(batch, &mut starts, &mut histogram);
        watch.step(len, || first as f64 / arcs.vertex_count() as f64)?;
    }
    Ok((arcs, histogram))
}

/// Sorts the arcs of some vertices by class, and then stably by tail again. Uses up `starts`.
fn sort_batch<I: Int>(arcs: &mut [Arc<I>], starts: &mut [u32], histogram: &mut Histogram<I>) {
    let mut places = zeros(histogram.at_least.len());
    arcs.iter().for_each(|arc| places[class(arc.gain)] += 1);
    let mut total = 0;
    for (place, at_least) in places.iter_mut().zip(&mut histogram.at_least).rev() {
        total += std::mem::replace(place, total);
        *at_least += total;
    }
    // How many vertices end before each arc. A loop over each vertex would be mispredicted.
    let mut ended = zeros::<u32>(arcs.len() + 1);
    starts[1..].iter().for_each(|&start| ended[start as usize] += 1);
    let (mut by_class, mut tail) = (filled(arcs.len(), (0, Arc::default())), 0);
    for (&arc, ended) in arcs.iter().zip(ended) {
        let place = &mut places[class(arc.gain)];
        tail += ended;
        by_class[*place] = (tail, arc);
        *place += 1;
    }
    for (tail, arc) in by_class {
        arcs[starts[tail as usize] as usize] = arc;
        starts[tail as usize] += 1;
    }
}

/// The number of arcs by class.
pub(crate) struct Histogram<I> {
    at_least: Vec<usize>,
    pub(crate) extent: Extent<I>,
}

/// What decides the number of scales.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent<I> {
    pub(crate) lightest: I,
    pub(crate) heaviest: I,
    /// The bits that are set in any gain.
    pub(crate) set_bits: I,
}

impl<I: Int> Extent<I> {
    const NONE: Self = Extent { lightest: I::MAX, heaviest: I::ZERO, set_bits: I::ZERO };

    #[inline]
    fn with(self, gain: I) -> Self {
        let (lightest, heaviest) = (self.lightest.min(gain), self.heaviest.max(gain));
        Extent { lightest, heaviest, set_bits: self.set_bits | gain }
    }
}

impl<I: Int> Histogram<I> {
    /// The number of arcs in the class of `gain` and in the heavier ones.
    pub(crate) fn at_least(&self, gain: I) -> usize {
        *self.at_least.get(class(gain)).unwrap_or(&0)
    }
}

/// A number that rises with the gain, like a short float.
#[inline]
fn class<I: Int>(gain: I) -> usize {
    let dropped = gain.bit_length().saturating_sub(CLASS_BITS + 1);
    ((dropped as usize) << CLASS_BITS) + (gain >> dropped).wide() as usize
}

/// In sorted arcs, none that follows one of this gain is above the result.
#[inline]
pub(crate) fn ceiling<I: Int>(gain: I) -> I {
    gain + (gain >> CLASS_BITS)
}

#[cfg(test)]
mod tests {
    use mw_core::Control;
    use mw_graph::{Graph, Objective};
    use mw_testkit::Rng;

    use super::*;

    #[test]
    fn sorting_keeps_each_vertex_its_arcs_across_batches() {
        let rng = &mut Rng::new(1);
        // A hub that is larger than a batch, and a long run of isolated vertices.
        let mut edge = |index: usize| {
            let tail = if index.is_multiple_of(2) { 77 } else { rng.below(3000) };
            (tail, rng.below(3000), 1_i64 + (rng.bits() >> (40 + rng.below(24))) as i64)
        };
        let graph = Graph::new(50_000, (0..3 * BATCH_ARCS).map(&mut edge)).unwrap();
        let control = Control::new();
        let task = Approximation::new((&graph).into(), Objective::Maximize, 0.1, &control).unwrap();
        let plain = task.arcs::<i32>().unwrap();
        let (arcs, histogram) = sorted::<i32>(&task).unwrap();
        for vertex in 0..50_000 {
            let pairs = |arcs: &Arcs<i32>| -> Vec<_> {
                arcs.of(vertex).iter().map(|arc| (arc.head, arc.gain)).collect()
            };
            let mut expected = pairs(&plain);
            expected.sort_by_key(|&(_, gain)| std::cmp::Reverse(class(gain)));
            assert_eq!(pairs(&arcs), expected);
            assert!(expected.windows(2).all(|two| two[1].1 <= ceiling(two[0].1)));
        }
        let heavy = arcs.arcs().iter().filter(|arc| arc.gain >= 1 << 20).count();
        assert_eq!(
            (histogram.at_least(1 << 20), histogram.at_least(0)),
            (heavy, arcs.arcs().len())
        );
    }
}
