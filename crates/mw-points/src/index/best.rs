//! The answer to a query.

use mw_core::engine::NONE;

/// The few points with the least slack, in rising order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Best {
    slacks: [f64; Best::MOST],
    points: [u32; Best::MOST],
    len: usize,
    wanted: usize,
    /// What a slack must be below to enter.
    cutoff: f64,
    tolerance: f64,
}

impl Best {
    pub(crate) const MOST: usize = 10;

    /// Seeks `wanted` points, at most [`Best::MOST`], with a slack below `cutoff`. The search may
    /// pass over points that would enter by less than `tolerance`, and so over most of many ties.
    pub(crate) fn new(wanted: usize, cutoff: f64, tolerance: f64) -> Self {
        let (slacks, points) = ([0.0; Self::MOST], [NONE; Self::MOST]);
        Best { slacks, points, len: 0, wanted, cutoff, tolerance }
    }

    /// Whether it was made to want none, which stands for all below the cutoff.
    #[inline(always)]
    pub(super) fn wants_all(&self) -> bool {
        self.wanted == 0
    }

    /// No point that is not listed has a slack below this.
    #[inline(always)]
    pub(crate) fn limit(&self) -> f64 {
        self.cutoff - self.tolerance
    }

    #[inline(always)]
    pub(crate) fn cutoff(&self) -> f64 {
        self.cutoff
    }

    #[inline(always)]
    pub(super) fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// No point at all has a slack below this.
    #[inline(always)]
    pub(super) fn least(&self) -> f64 {
        self.slacks().first().map_or(self.limit(), |&first| first.min(self.limit()))
    }

    /// Of equals, the first to be offered stays.
    #[inline(always)]
    pub(super) fn offer(&mut self, point: u32, slack: f64) {
        if slack < self.cutoff {
            self.len = self.wanted.min(self.len + 1);
            let mut place = self.len - 1;
            while place > 0 && self.slacks[place - 1] > slack {
                (self.slacks[place], self.points[place]) =
                    (self.slacks[place - 1], self.points[place - 1]);
                place -= 1;
            }
            (self.slacks[place], self.points[place]) = (slack, point);
            if self.len == self.wanted {
                self.cutoff = self.slacks[self.len - 1];
            }
        }
    }

    #[inline]
    pub(crate) fn points(&self) -> &[u32] {
        &self.points[..self.len]
    }

    #[inline]
    pub(crate) fn slacks(&self) -> &[f64] {
        &self.slacks[..self.len]
    }
}
