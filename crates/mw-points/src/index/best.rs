//! The answer to a query.

use mw_core::engine::{Grow, NONE};

/// What a query seeks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wish {
    /// So many points with the least slacks, which may be more than there are.
    pub(crate) count: usize,
    /// What their slacks must be below.
    pub(crate) cutoff: f64,
    /// The search may pass over points that would enter by less, and so over most of many ties.
    pub(crate) tolerance: f64,
}

/// The points with the least slack.
#[derive(Debug)]
pub(crate) struct Best {
    /// Its cutoff falls as points are found.
    wish: Wish,
    /// If few are wanted, those so far, in rising order.
    few: [(f64, u32); Best::FEW],
    len: usize,
    /// Otherwise up to twice as many as are wanted, in no order.
    many: Vec<(f64, u32)>,
}

impl Wish {
    pub(crate) fn new(count: usize, cutoff: f64, tolerance: f64) -> Self {
        Wish { count, cutoff, tolerance }
    }
}

impl Best {
    /// Up to so many are found in order.
    pub(crate) const FEW: usize = 12;

    #[inline]
    pub(super) fn new(wish: Wish) -> Self {
        Best { wish, few: [(0.0, NONE); Self::FEW], len: 0, many: Vec::new() }
    }

    /// No point that is not listed has a slack below this.
    #[inline(always)]
    pub(super) fn limit(&self) -> f64 {
        self.wish.cutoff - self.wish.tolerance
    }

    #[inline(always)]
    pub(super) fn cutoff(&self) -> f64 {
        self.wish.cutoff
    }

    #[inline(always)]
    pub(super) fn tolerance(&self) -> f64 {
        self.wish.tolerance
    }

    /// No point at all has a slack below this.
    #[inline(always)]
    pub(super) fn least(&self) -> f64 {
        let first = self.few[..self.len].first().into_iter().chain(&self.many);
        first.fold(self.limit(), |least, &(slack, _)| least.min(slack))
    }

    #[inline(always)]
    pub(super) fn offer(&mut self, point: u32, slack: f64) {
        if slack < self.wish.cutoff && self.wish.count > Self::FEW {
            self.many.put((slack, point));
            if self.many.len() == self.wish.count || self.many.len() / 2 == self.wish.count {
                self.trim();
            }
        } else if slack < self.wish.cutoff {
            self.len = self.wish.count.min(self.len + 1);
            // Of equals, the first to be offered stays.
            let mut place = self.len - 1;
            while place > 0 && self.few[place - 1].0 > slack {
                self.few[place] = self.few[place - 1];
                place -= 1;
            }
            self.few[place] = (slack, point);
            if self.len == self.wish.count {
                self.wish.cutoff = self.few[self.len - 1].0;
            }
        }
    }

    /// Ends a search.
    #[inline(always)]
    pub(super) fn finish(&mut self) {
        if self.many.len() > self.wish.count {
            self.trim();
        }
    }

    #[inline(never)]
    fn trim(&mut self) {
        let order = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        self.wish.cutoff = self.many.select_nth_unstable_by(self.wish.count - 1, order).1.0;
        self.many.truncate(self.wish.count);
    }

    /// Each point's slack and place.
    #[inline]
    pub(crate) fn found(&self) -> &[(f64, u32)] {
        if self.wish.count > Self::FEW { &self.many } else { &self.few[..self.len] }
    }

    /// The places alone.
    #[inline]
    pub(crate) fn points(&self) -> impl Iterator<Item = u32> {
        self.found().iter().map(|&(_, point)| point)
    }
}
