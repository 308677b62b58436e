use crate::GraphError;

/// How many pairs each row, or each column, may be in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Capacity {
    /// The same for all.
    All(u64),
    /// One number each, in order.
    Each(Vec<u64>),
}

impl Capacity {
    /// The capacity of one row or column, or `None` past the end of a list.
    #[inline]
    pub fn get(&self, index: usize) -> Option<u64> {
        match self {
            Capacity::All(capacity) => Some(*capacity),
            Capacity::Each(capacities) => capacities.get(index).copied(),
        }
    }

    /// The length of the list, if there is one.
    #[doc(hidden)]
    pub fn listed(&self) -> Option<usize> {
        if let Capacity::Each(list) = self { Some(list.len()) } else { None }
    }

    fn is_one(&self) -> bool {
        match self {
            Capacity::All(capacity) => *capacity == 1,
            Capacity::Each(capacities) => capacities.iter().all(|&capacity| capacity == 1),
        }
    }
}

impl Default for Capacity {
    fn default() -> Self {
        Capacity::All(1)
    }
}

impl From<u64> for Capacity {
    fn from(capacity: u64) -> Self {
        Capacity::All(capacity)
    }
}

impl From<Vec<u64>> for Capacity {
    fn from(capacities: Vec<u64>) -> Self {
        Capacity::Each(capacities)
    }
}

impl From<&[u64]> for Capacity {
    fn from(capacities: &[u64]) -> Self {
        Capacity::Each(capacities.to_vec())
    }
}

impl<const N: usize> From<[u64; N]> for Capacity {
    fn from(capacities: [u64; N]) -> Self {
        Capacity::Each(capacities.to_vec())
    }
}

/// How many pairs the rows and the columns of a two-sided instance may be in. The default is 1, and
/// 0 is allowed. A row and a column are paired at most once, even if several edges join them.
///
/// The cardinality `Perfect` fills every capacity, and `Full` those of the side whose sum is smaller.
///
/// ```
/// use mw_graph::Capacities;
///
/// // Each paper gets three reviews, and the reviewers take what they have offered.
/// let capacities = Capacities::new().with_rows(3).with_columns([10, 4, 0, 12]);
/// assert_eq!(capacities.columns().get(1), Some(4));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Capacities {
    rows: Capacity,
    columns: Capacity,
}

impl Capacities {
    /// A capacity of 1 for every row and column.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the rows' capacities: one number for all, or a list.
    #[must_use]
    pub fn with_rows(self, capacity: impl Into<Capacity>) -> Self {
        Capacities { rows: capacity.into(), ..self }
    }

    /// Sets the columns' capacities: one number for all, or a list.
    #[must_use]
    pub fn with_columns(self, capacity: impl Into<Capacity>) -> Self {
        Capacities { columns: capacity.into(), ..self }
    }

    /// The rows' capacities.
    pub fn rows(&self) -> &Capacity {
        &self.rows
    }

    /// The columns' capacities.
    pub fn columns(&self) -> &Capacity {
        &self.columns
    }

    /// Those of the rows for 0, and of the columns for 1.
    #[doc(hidden)]
    #[inline]
    pub fn side(&self, side: usize) -> &Capacity {
        if side == 0 { &self.rows } else { &self.columns }
    }

    /// Whether every capacity is 1.
    #[doc(hidden)]
    pub fn are_one(&self) -> bool {
        self.rows.is_one() && self.columns.is_one()
    }

    /// The capacity of each vertex, the rows first.
    ///
    /// # Errors
    ///
    /// [`GraphError::CapacityCount`] if a list has another length than its side.
    #[doc(hidden)]
    pub fn by_vertex(
        &self,
        rows: usize,
        columns: usize,
    ) -> Result<impl Iterator<Item = u64> + Clone + '_, GraphError> {
        for (side, capacity, expected) in
            [("rows", &self.rows, rows), ("columns", &self.columns, columns)]
        {
            if let Some(found) = capacity.listed().filter(|&found| found != expected) {
                return Err(GraphError::CapacityCount { side, expected, found });
            }
        }
        let rows = (0..rows).filter_map(|row| self.rows.get(row));
        Ok(rows.chain((0..columns).filter_map(|column| self.columns.get(column))))
    }
}
