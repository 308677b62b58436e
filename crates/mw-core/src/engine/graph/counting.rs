use crate::engine::filled;

/// The places of a stable counting sort, for items that the caller stores as it likes.
#[derive(Debug)]
pub struct CountingSort {
    /// The cursor of group `g` is at `g + 1`, where it ends as the start of the next group.
    cursors: Vec<u32>,
}

impl CountingSort {
    /// Counts the items of each group. They come `N` at a time, which is quicker than flattening.
    ///
    /// # Panics
    ///
    /// If a group is not below `groups`.
    #[inline]
    pub fn new<const N: usize>(groups: usize, items: impl Iterator<Item = [u32; N]>) -> Self {
        let mut cursors = filled(groups + 2, 0);
        items
            .for_each(|items| items.into_iter().for_each(|group| cursors[group as usize + 2] += 1));
        let mut total = 0;
        for cursor in &mut cursors {
            total += *cursor;
            *cursor = total;
        }
        CountingSort { cursors }
    }

    /// The number of items.
    #[inline]
    pub fn total(&self) -> usize {
        self.cursors[self.cursors.len() - 1] as usize
    }

    /// The place of a group's next item.
    #[inline]
    pub fn place(&mut self, group: u32) -> usize {
        let cursor = &mut self.cursors[group as usize + 1];
        *cursor += 1;
        *cursor as usize - 1
    }

    /// Once every item is placed: where each group begins, followed by the number of items.
    #[inline]
    pub fn into_starts(mut self) -> Vec<u32> {
        self.cursors.pop();
        self.cursors
    }
}
