//! Passes over many queries, each by the tree or by a scan of all leaves.

use mw_core::Stop;
use mw_core::engine::{Grow, Kernel, Simd, Watch};

use super::{Best, Index, Query, Radii};

/// The queries that decide whether the tree is of use.
const PROBES: usize = 16;
/// A visit to a leaf by the tree takes as long as so many in a scan without a product.
const TREE_COST: usize = 3;
/// So few points are searched by the tree in any case.
const FEW: usize = 512;

/// A point, and what to add to its price.
type Rise = (u32, f64);

struct Search<'a, 'b> {
    index: &'a mut Index,
    queries: &'a mut [Query<'b>],
    radii: Option<&'a dyn Radii>,
}

impl Kernel for Search<'_, '_> {
    type Output = usize;

    #[inline(always)]
    fn run<const N: usize>(self, simd: impl Simd<N>) -> usize {
        let Search { index, queries, radii } = self;
        if index.is_flat {
            return index.scan(simd, queries, radii);
        }
        let mut steps = 0;
        for query in queries {
            steps += index.descend(simd, query, radii);
        }
        steps
    }
}

impl Index {
    /// Whether the last pass scanned all leaves.
    pub(crate) fn is_flat(&self) -> bool {
        self.is_flat
    }

    /// How many queries [`Index::search`] should get at once.
    fn batch(&self) -> usize {
        if self.is_flat { self.scan_batch() } else { 1 }
    }

    /// Chooses between the tree and the scan, by trying a few of `count` queries.
    fn choose<'a>(
        &mut self,
        count: usize,
        query: &dyn Fn(u32) -> Query<'a>,
        radii: Option<&dyn Radii>,
    ) {
        self.is_flat = false;
        let probes = (0..PROBES).map(|probe| (count * (2 * probe + 1) / (2 * PROBES)) as u32);
        let whole = |probe| Query { first: 0, ..query(probe) };
        let steps: usize = probes.map(|probe| self.search(&mut [whole(probe)], radii)).sum();
        self.is_flat = self.is_scan_quicker(steps);
    }

    /// Fills in each query's best points, and returns how many points and nodes it looked at.
    pub(super) fn search(&mut self, queries: &mut [Query<'_>], radii: Option<&dyn Radii>) -> usize {
        let steps = self.simd.run(Search { index: self, queries: &mut *queries, radii });
        queries.iter_mut().for_each(|query| query.best.finish());
        steps
    }

    /// Answers one query. The first few at the same prices choose between the tree and the scan.
    pub(crate) fn search_one(&mut self, query: &mut Query<'_>) -> usize {
        let (asked, spent) = self.trial;
        if asked <= PROBES {
            self.is_flat = asked == PROBES && self.is_scan_quicker(spent);
        }
        let steps = self.search(std::slice::from_mut(query), None);
        self.trial = (asked + 1, spent + steps);
        steps
    }

    /// Whether it is, if [`PROBES`] queries of the tree take so many steps.
    fn is_scan_quicker(&self, steps: usize) -> bool {
        // A product speeds the scan up by about an eighth of the dimension, and at most 4 times.
        let speed = if self.rounded.is_some() { self.dimension.min(32) } else { 8 };
        steps * TREE_COST * speed / 8 > PROBES * self.len.max(FEW)
    }

    /// Answers `count` queries, by the tree or the scan, and hands over each answer in turn.
    pub(crate) fn search_all<'a>(
        &mut self,
        count: usize,
        query: &dyn Fn(u32) -> Query<'a>,
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Query<'a>),
    ) -> Result<(), Stop> {
        self.search_raising(count, (query, None), watch, &mut |id, query| {
            answer(id, query);
            None
        })
    }

    /// As [`Index::search_all`], while `answer` says to go on. Returns whether it always did.
    pub(crate) fn search_while<'a>(
        &mut self,
        count: usize,
        query: &dyn Fn(u32) -> Query<'a>,
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Best) -> bool,
    ) -> Result<bool, Stop> {
        self.each_answer(count, (query, None), watch, &mut |_, id, query| answer(id, &query.best))
    }

    /// As [`Index::search_all`], with any radii. An answer may return a point, and a rise of its price.
    pub(crate) fn search_raising<'a>(
        &mut self,
        count: usize,
        (query, radii): (&dyn Fn(u32) -> Query<'a>, Option<&dyn Radii>),
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(u32, &Query<'a>) -> Option<Rise>,
    ) -> Result<(), Stop> {
        let raise = &mut |index: &mut Self, id, query: &Query<'a>| {
            answer(id, query).inspect(|&(point, rise)| index.raise(point, rise));
            true
        };
        self.each_answer(count, (query, radii), watch, raise).map(drop)
    }

    fn each_answer<'a>(
        &mut self,
        count: usize,
        (query, radii): (&dyn Fn(u32) -> Query<'a>, Option<&dyn Radii>),
        watch: &mut Watch<'_>,
        answer: &mut dyn FnMut(&mut Self, u32, &Query<'a>) -> bool,
    ) -> Result<bool, Stop> {
        self.choose(count, query, radii);
        let (mut queries, batch) = (Vec::new(), self.batch());
        for first in (0..count).step_by(batch) {
            queries.clear();
            queries.put_all((first as u32..count.min(first + batch) as u32).map(query));
            let steps = self.search(&mut queries, radii);
            for (id, query) in (first as u32..).zip(&queries) {
                if !answer(self, id, query) {
                    return Ok(false);
                }
            }
            watch.step(steps, || first as f64 / count as f64)?;
        }
        Ok(true)
    }
}
