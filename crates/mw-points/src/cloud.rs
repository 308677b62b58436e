//! Points in the order of a k-d tree.

use mw_core::Stop;
use mw_core::engine::{Gather, Grow, Watch, reserved};
use mw_graph::PointSets;

/// A cell is cut across the way of its points only if it is shorter than so many of those ways.
const NEEDLE: f64 = 4.0;
/// Nor is it if its width is below this share of its length, and so little but rounding.
const FLAT: f64 = 1e-9;

/// Points ordered so that each aligned run of `2^k` is a cell of a tree, down to the runs that have
/// been [split](Cloud::split). The tree needs no records, and near points are near in memory.
#[derive(Clone)]
pub(crate) struct Cloud {
    dimension: usize,
    coordinates: Vec<f64>,
}

impl Cloud {
    /// The smallest cell.
    pub(crate) const CELL: usize = 4;

    /// The points with these `ids`, as one cell.
    pub(crate) fn whole(sets: PointSets<'_>, ids: &[u32]) -> Self {
        let dimension = sets.first().dimension();
        let mut coordinates = reserved(ids.len() * dimension);
        let points = ids.iter().filter_map(|&id| sets.point(id as usize));
        points.for_each(|point| coordinates.extend_from_slice(point));
        Cloud { dimension, coordinates }
    }

    /// The points with these `ids`, which are put in the order of a k-d tree.
    pub(crate) fn new(
        sets: PointSets<'_>,
        ids: &mut [u32],
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stop> {
        let mut cloud = Cloud::whole(sets, ids);
        cloud.split(ids, [usize::MAX, Self::CELL], &[], watch)?;
        Ok(cloud)
    }

    /// Halves the cells of `from` points until they have `to`, and moves the `ids` along.
    ///
    /// `ways` is empty, or has a vector for each cell: how far its points are expected to go. A norm
    /// is linear along that way, so the duals are too, and the pairing depends on where a point lies
    /// across it. Cells then become needles along their ways.
    pub(crate) fn split(
        &mut self,
        ids: &mut [u32],
        [from, to]: [usize; 2],
        ways: &[f64],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stop> {
        let (dimension, len) = (self.dimension, ids.len());
        let (mut cells, mut keys, mut moved) = (Vec::new(), Vec::new(), Vec::new());
        for (number, start) in (0..len).step_by(from).enumerate() {
            let way = ways.get(number * dimension..(number + 1) * dimension).unwrap_or_default();
            cells.put((start, len.min(start.saturating_add(from))));
            while let Some((start, end)) = cells.pop() {
                if end - start <= to {
                    continue;
                }
                let cell = &mut self.coordinates[start * dimension..end * dimension];
                moved.clear();
                moved.put_all(cell.iter().copied());
                let axis = flatten(cell, way).unwrap_or_else(|| {
                    cell.copy_from_slice(&moved);
                    widest_axis(cell, dimension).0
                });
                let key = |(place, &id): (usize, &u32)| {
                    u128::from(rank(cell[place * dimension + axis])) << 64
                        | (place as u128) << 32
                        | u128::from(id)
                };
                keys.clear();
                keys.put_all(ids[start..end].iter().enumerate().map(key));
                let half = (end - start).next_power_of_two() / 2;
                keys.select_nth_unstable(half);
                let places = cell.chunks_exact_mut(dimension).zip(&mut ids[start..end]);
                for ((point, id), &key) in places.zip(&keys) {
                    let from = &moved[(key >> 32) as u32 as usize * dimension..];
                    point.iter_mut().zip(from).for_each(|(to, &from)| *to = from);
                    *id = key as u32;
                }
                cells.put_all([(start + half, end), (start, start + half)]);
                watch.step(end - start, || start as f64 / len as f64)?;
            }
        }
        Ok(())
    }

    /// The centroids of the cells of `span` points, which are in the order of a tree too.
    pub(crate) fn coarsened(&self, span: usize) -> Self {
        let dimension = self.dimension;
        let mut coordinates = reserved(self.len().div_ceil(span) * dimension);
        for cell in self.coordinates.chunks(span.saturating_mul(dimension)) {
            let (start, share) = (coordinates.len(), (dimension as f64 / cell.len() as f64));
            coordinates.resize(start + dimension, 0.0);
            for point in cell.chunks_exact(dimension) {
                let axes = coordinates[start..].iter_mut().zip(point).zip(cell);
                axes.for_each(|((sum, each), first)| *sum += (each - first) * share);
            }
            coordinates[start..].iter_mut().zip(cell).for_each(|(sum, first)| *sum += first);
        }
        Cloud { dimension, coordinates }
    }

    /// Every `stride`-th point. A power of two keeps the k-d order.
    pub(crate) fn sampled(&self, stride: usize) -> Self {
        let points = self.coordinates.chunks(self.dimension).step_by(stride);
        Cloud { dimension: self.dimension, coordinates: points.flatten().copied().gather() }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.coordinates.len() / self.dimension
    }

    #[inline]
    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    pub(crate) fn into_coordinates(self) -> Vec<f64> {
        self.coordinates
    }

    pub(crate) fn points(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.coordinates.chunks_exact(self.dimension)
    }

    #[inline]
    pub(crate) fn point(&self, place: u32) -> &[f64] {
        &self.coordinates[place as usize * self.dimension..][..self.dimension]
    }
}

/// An integer that sorts as a finite float does.
#[inline]
pub(crate) fn rank(value: f64) -> u64 {
    let bits = value.to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}

/// Projects a cell's points along their `way`, and returns the widest axis of what is left. `None` if
/// the cell is better cut along an axis: a way says little about a cell that is wider than it.
fn flatten(cell: &mut [f64], way: &[f64]) -> Option<usize> {
    let square: f64 = way.iter().map(|each| each * each).sum();
    if !square.is_normal() {
        return None;
    }
    let (first, rest) = cell.split_at_mut(way.len());
    let (mut low, mut high) = (0.0_f64, 0.0_f64);
    for point in rest.chunks_exact_mut(way.len()) {
        point.iter_mut().zip(&*first).for_each(|(each, first)| *each -= first);
        let share = point.iter().zip(way).map(|(each, way)| each * way).sum::<f64>() / square;
        point.iter_mut().zip(way).for_each(|(each, way)| *each -= share * way);
        (low, high) = (low.min(share), high.max(share));
    }
    first.fill(0.0);
    let (axis, width) = widest_axis(cell, way.len());
    let (length, way) = ((high - low) * square.sqrt(), square.sqrt());
    (length < NEEDLE * way && width < way && width > FLAT * length).then_some(axis)
}

/// The axis along which the points lie farthest apart, and how far.
fn widest_axis(cell: &[f64], dimension: usize) -> (usize, f64) {
    let (mut widest, mut width) = (0, 0.0);
    for axis in 0..dimension {
        let (mut low, mut high) = (cell[axis], cell[axis]);
        for &coordinate in cell[axis..].iter().step_by(dimension) {
            low = if coordinate < low { coordinate } else { low };
            high = if coordinate > high { coordinate } else { high };
        }
        if high - low > width {
            (widest, width) = (axis, high - low);
        }
    }
    (widest, width)
}
