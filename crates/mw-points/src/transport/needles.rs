//! An order for two clouds with loads, whose cells are needles along the ways of their points.
//!
//! As for a matching, the cells are cut level by level, by what the centroids' transport says. Only
//! the coarse levels are solved, and they know no minimums and no pair that is used once.

use mw_core::Error;
use mw_core::engine::{Gather, Watch, zeros};
use mw_graph::{Cardinality, Loads, Number, Points, Problem};

use crate::cloud::Cloud;
use crate::index::fits_needles;
use crate::listed;
use crate::task::Task;

/// The smallest cells that are solved. Smaller ones would shape the leaves of the index better, and
/// take a larger share of the time.
const FINEST: usize = 64;

/// Cuts both clouds into their smallest cells, and moves their `ids` along, which count from 0.
pub(super) fn split(
    task: Task<'_>,
    clouds: &mut [Cloud; 2],
    ids: &mut [Vec<u32>; 2],
    watch: &mut Watch<'_>,
) -> Result<(), Error> {
    let counts = clouds.each_ref().map(Cloud::len);
    let is_norm = fits_needles(task.sets.metric().formula(), clouds[0].dimension());
    let (mut from, mut span, mut ways) = (usize::MAX, 1, [Vec::new(), Vec::new()]);
    while is_norm && task.limit.is_none() && span < counts[0].min(counts[1]) {
        span *= Cloud::CELL;
    }
    loop {
        let to = if span < FINEST { Cloud::CELL } else { span };
        for ((cloud, ids), ways) in clouds.iter_mut().zip(&mut *ids).zip(&ways) {
            cloud.split(ids, [from, to], ways, watch)?;
        }
        if span < FINEST {
            return Ok(());
        }
        let masses = [0, 1].map(|side| {
            let most = if task.loads.masses.is_some() { f64::MAX } else { counts[1 - side] as f64 };
            let load = |&id: &u32| {
                task.loads.high(side, id as usize).to_f64().min(most)
                    / counts[0].max(counts[1]) as f64
            };
            ids[side]
                .chunks(span)
                .map(|cell| cell.iter().map(load).sum::<f64>().min(f64::MAX))
                .gather()
        });
        ways = mean_ways(task, clouds.each_ref().map(|cloud| cloud.coarsened(span)), masses)?;
        (from, span) = (span, span / Cloud::CELL);
    }
}

/// Where each centroid's mass goes on average, if it all goes somewhere.
fn mean_ways(
    task: Task<'_>,
    clouds: [Cloud; 2],
    masses: [Vec<f64>; 2],
) -> Result<[Vec<f64>; 2], Error> {
    let (dimension, rows) = (clouds[0].dimension(), clouds[0].len());
    let [first, second] = clouds.map(|cloud| Points::new(dimension, cloud.into_coordinates()));
    let (first, second, loads) =
        (&first?, &second?, &Loads { masses: Some(masses.map(Into::into)), ..Loads::default() });
    let (sets, problem) = (
        task.sets.with_points(first, second),
        Problem::minimize().with_cardinality(Cardinality::Full),
    );
    let found = Task { sets, problem, loads, ..task }.solve(&[listed::solve])?;
    let mut ways = [first, second].map(|points| zeros::<f64>(points.coordinates().len()));
    for ((row, column), amount) in found.pairs().zip(found.amounts().map(Number::to_f64)) {
        let [from, to] = [row, rows + column].map(|vertex| sets.point(vertex).unwrap_or_default());
        for (side, place) in [row, column].into_iter().enumerate() {
            let share = amount / loads.high(side, place).to_f64();
            let way = ways[side][place * dimension..].iter_mut().zip(from.iter().zip(to));
            way.for_each(|(way, (from, to))| *way += share * (to - from));
        }
    }
    Ok(ways)
}
