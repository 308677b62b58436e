//! The first edges of one set: near neighbours.

use mw_core::Stop;
use mw_core::engine::{NONE, Watch};

use crate::grid::Sizes;
use crate::index::{Best, Price, Query};
use crate::rounds::Candidates;
use crate::sides::{Side, Sides};

/// Fewer make the first round quicker, and leave more to the later ones.
const NEIGHBOURS: usize = 10;
/// How many of the next points in the cloud's order each point is joined to.
const RUN: u32 = 2;

/// Each point's nearest, and the next points in the cloud's order. The latter hold a pairing, which
/// near neighbours need not.
pub(crate) fn candidates(sides: &mut Sides, watch: &mut Watch<'_>) -> Result<Candidates, Stop> {
    let Side { cloud, index, .. } = &mut sides.rows;
    let (count, best) = (cloud.len(), Best::new(NEIGHBOURS, f64::INFINITY, 0.0));
    let (mut lists, mut nearest) = (vec![NONE; count * NEIGHBOURS], Vec::with_capacity(count));
    let query =
        |own| Query { point: cloud.point(own), radius: Price::default(), own, near: own, best };
    index.search_all(count, (&query, None), watch, &mut |own, Query { best, .. }| {
        lists[own as usize * NEIGHBOURS..][..best.points().len()].copy_from_slice(best.points());
        nearest.push(best.slacks()[0]);
    })?;
    let list = |point: u32| &lists[point as usize * NEIGHBOURS..][..NEIGHBOURS];
    let mut edges = Vec::new();
    for u in 0..count as u32 {
        edges.extend((u + 1..(count as u32).min(u + RUN + 1)).map(|v| [u, v]));
        let is_new =
            |&&v: &&u32| v != NONE && u.abs_diff(v) > RUN && (u < v || !list(v).contains(&u));
        edges.extend(list(u).iter().filter(is_new).map(|&v| [u, v]));
    }
    let mates = (0..count as u32).map(|u| if (u ^ 1) < count as u32 { u ^ 1 } else { NONE });
    Ok(Candidates { edges, mates: mates.collect(), least: Sizes::of(&nearest), prices: None })
}
