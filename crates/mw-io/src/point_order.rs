//! Puts the coordinates of one or two files of points in the order that their names call for.

use std::collections::HashMap;

use mw_graph::{Metric, Points};

use crate::error::Result;
use crate::table::spans;
use crate::{Error, ErrorKind, Format, PointInput};

const AS_A_PLANE: &str = "degrees are taken as they are; for distances on the Earth, pass --metric \
                          haversine";

/// Where a table has its coordinates, and what its header says of them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Axes {
    pub(crate) columns: Vec<usize>,
    /// In lower case, and `x`, `y` or `z` for any name of those axes. Empty without a header.
    pub(crate) names: Vec<String>,
    /// Whether the names include `x` and `y`.
    pub(crate) are_known: bool,
    /// Whether those are a longitude and a latitude.
    pub(crate) are_degrees: bool,
    /// Whether the user has chosen the columns, in this order.
    pub(crate) are_chosen: bool,
    /// Whether the order is neither the user's nor the file's.
    pub(crate) are_moved: bool,
}

impl Axes {
    pub(crate) fn note(&self) -> Option<String> {
        self.are_degrees.then(|| AS_A_PLANE.into())
    }
}

impl PointInput {
    /// Puts the latitude first if the metric needs that.
    ///
    /// # Errors
    ///
    /// If the columns are called x and y, of which either may be the latitude.
    #[doc(hidden)]
    pub fn order_for(&mut self, metric: Metric) -> Result<()> {
        if metric != Metric::Haversine {
            return Ok(());
        }
        self.notes.retain(|note| note != AS_A_PLANE);
        if self.axes.are_degrees && self.axes.names == ["x", "y"] {
            self.reorder(&[1, 0], "the latitude is taken first, as haversine needs")?;
            self.axes.are_moved = self.axes.are_chosen || !self.axes.columns.is_sorted();
            self.axes.are_chosen = false;
        } else if self.axes.are_known && !self.axes.are_degrees && !self.axes.are_chosen {
            let message = "the header does not say which column is the latitude; name it first, \
                           and then the longitude, with --columns or --against-columns";
            return Err(ErrorKind::Ambiguous.because(message));
        }
        Ok(())
    }

    /// Puts the coordinates in the order of `first`, if the two headers have the same names. With
    /// `has_own_columns`, the user has chosen this file's columns apart from those of `first`.
    ///
    /// # Errors
    ///
    /// If the headers show that the orders may differ, and do not show how.
    #[doc(hidden)]
    pub fn order_as(&mut self, first: &PointInput, has_own_columns: bool) -> Result<()> {
        let (ours, theirs) = (&self.axes, &first.axes);
        let is_settled = has_own_columns && theirs.are_chosen;
        if ours.names == theirs.names || (is_settled && !(ours.are_degrees && theirs.are_degrees)) {
            return Ok(());
        }
        let places: HashMap<_, _> = ours.names.iter().zip(0..).collect();
        let found: Vec<_> = theirs.names.iter().map(|name| places.get(name).copied()).collect();
        let order: Vec<usize> = found.iter().copied().flatten().collect();
        let mut sorted = order.clone();
        sorted.sort_unstable();
        if order.len() == found.len() && sorted.into_iter().eq(0..ours.columns.len()) {
            return self.reorder(&order, "the coordinates are taken in the first file's order");
        }
        let is_open = |input: &PointInput| {
            input.format == Format::Points && !input.axes.are_known && !input.points.is_empty()
        };
        let is_crossed = ours.names.len() == theirs.names.len()
            && found.iter().zip(0..).any(|(found, place)| found.is_some_and(|it| it != place));
        if is_crossed || (ours.are_moved && is_open(first)) || (theirs.are_moved && is_open(self)) {
            let message = "the columns may be those of the first file in another order; choose \
                           them with --columns and --against-columns";
            return Err(ErrorKind::Ambiguous.because(message));
        }
        Ok(())
    }

    /// Coordinate `i` becomes the old coordinate `order[i]`, also for a certificate's reading.
    fn reorder(&mut self, order: &[usize], note: &str) -> Result<()> {
        if order.is_sorted() {
            return Ok(());
        }
        let mut coordinates = Vec::new();
        let len = self.points.coordinates().len();
        coordinates.try_reserve_exact(len).map_err(Error::from_reserve)?;
        for point in self.points.iter() {
            coordinates.extend(order.iter().map(|&axis| point[axis]));
        }
        self.points = Points::new(order.len(), coordinates).map_err(Error::from_graph)?;
        self.axes.columns = order.iter().map(|&axis| self.axes.columns[axis]).collect();
        self.axes.names = order.iter().map(|&axis| self.axes.names[axis].clone()).collect();
        self.resolved.columns = spans(&self.axes.columns);
        self.notes.push(note.into());
        Ok(())
    }
}
