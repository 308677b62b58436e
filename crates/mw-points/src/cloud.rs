//! Points in the order of a k-d tree.

use mw_core::Stop;
use mw_core::engine::{Gather, Grow, Watch, reserved};
use mw_graph::PointSets;

/// Points ordered so that each aligned run of `2^k` is a cell of a k-d tree, down to runs of
/// [`Cloud::CELL`]. The tree needs no records, and near points are near in memory.
pub(crate) struct Cloud {
    dimension: usize,
    coordinates: Vec<f64>,
}

impl Cloud {
    /// The smallest cell.
    pub(crate) const CELL: usize = 4;

    /// The points with these `ids`, which are put in the cloud's order.
    pub(crate) fn new(
        sets: PointSets<'_>,
        ids: &mut [u32],
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stop> {
        let dimension = sets.first().dimension();
        let mut coordinates = reserved(ids.len() * dimension);
        coordinates.extend(ids.iter().filter_map(|&id| sets.point(id as usize)).flatten());
        let mut cloud = Cloud { dimension, coordinates };
        let (mut cells, mut keys, mut moved) = (vec![(0, ids.len())], Vec::new(), Vec::new());
        while let Some((start, end)) = cells.pop() {
            if end - start <= Self::CELL {
                continue;
            }
            let cell = &mut cloud.coordinates[start * dimension..end * dimension];
            let axis = widest_axis(cell, dimension);
            let key = |(place, &id): (usize, &u32)| {
                u128::from(rank(cell[place * dimension + axis])) << 64
                    | (place as u128) << 32
                    | u128::from(id)
            };
            keys.clear();
            keys.put_all(ids[start..end].iter().enumerate().map(key));
            let half = (end - start).next_power_of_two() / 2;
            keys.select_nth_unstable(half);
            moved.clear();
            moved.put_all(cell.iter().copied());
            let places = cell.chunks_exact_mut(dimension).zip(&mut ids[start..end]);
            for ((point, id), &key) in places.zip(&keys) {
                let from = &moved[(key >> 32) as u32 as usize * dimension..];
                point.iter_mut().zip(from).for_each(|(to, &from)| *to = from);
                *id = key as u32;
            }
            cells.put_all([(start + half, end), (start, start + half)]);
            watch.step(end - start, || start as f64 / ids.len() as f64)?;
        }
        Ok(cloud)
    }

    /// The centroids of the smallest cells, which are in k-d order too.
    pub(crate) fn coarsened(&self) -> Self {
        let dimension = self.dimension;
        let cells = self.coordinates.chunks(Self::CELL * dimension);
        let centroid = |cell: &'_ [f64], axis: usize| {
            let offsets = cell[axis..].iter().step_by(dimension).map(|each| each - cell[axis]);
            let count = (cell.len() / dimension) as f64;
            cell[axis] + offsets.map(|offset| offset / count).sum::<f64>()
        };
        let centroids = cells.flat_map(|cell| (0..dimension).map(move |axis| centroid(cell, axis)));
        Cloud { dimension, coordinates: centroids.gather() }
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

fn widest_axis(cell: &[f64], dimension: usize) -> usize {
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
    widest
}
