use std::hint::select_unpredictable;

/// A bidder's best choice and the value of its second best: the scan of Bertsekas' auction.
#[derive(Clone, Copy, Debug, Default)]
pub struct BestTwo<K, I> {
    /// What has the best value. Of equals it is the first.
    pub choice: K,
    /// The greatest value.
    pub best: I,
    /// The greatest value of all other choices.
    pub second: I,
}

impl<K: Copy, I: Copy + Ord> BestTwo<K, I> {
    /// Takes in more choices, each with its value. No branch depends on a value, since it would be
    /// mispredicted.
    #[inline(always)]
    #[must_use]
    pub fn scan(self, choices: impl Iterator<Item = (K, I)>) -> Self {
        let BestTwo { mut choice, mut best, mut second } = self;
        for (other, value) in choices {
            second = second.max(value.min(best));
            choice = select_unpredictable(value > best, other, choice);
            best = best.max(value);
        }
        BestTwo { choice, best, second }
    }
}
