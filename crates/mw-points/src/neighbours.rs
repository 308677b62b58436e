//! The first edges of one set: near neighbours.

use mw_core::engine::{Gather, Grow, NONE, Watch, filled};
use mw_core::{Control, Stop};
use mw_graph::PointSets;

use crate::cloud::Cloud;
use crate::grid::Sizes;
use crate::index::{Best, Index, Price, Query, Wish};
use crate::pricing::distinct;
use crate::rounds::Candidates;
use crate::sides::{Costs, Side, Sides};

/// Fewer make the first round quicker, and leave more to the later ones.
const NEIGHBOURS: usize = 10;
/// How many of the next points in the cloud's order each point is joined to.
const RUN: u32 = 2;
/// The densest sample holds one of so many points. Each further one holds half as many.
const STRIDE: usize = 32;

/// The graph on these vertices of one set, and its first edges.
pub(crate) fn start(
    (sets, costs): (PointSets<'_>, Costs),
    mut ids: Vec<u32>,
    control: &Control,
) -> Result<(Sides, Candidates), Stop> {
    let cloud = Cloud::new(sets, &mut ids, &mut Watch::new(control, "indexing"))?;
    let mut sides = Sides::new(costs, cloud, None, ids);
    let candidates = candidates(&mut sides, &mut Watch::new(control, "finding neighbours"))?;
    Ok((sides, candidates))
}

/// Each point's nearest, and the next points in the cloud's order. The latter hold a pairing, which
/// near neighbours need not. Neighbours within ever thinner samples join the clusters.
fn candidates(sides: &mut Sides, watch: &mut Watch<'_>) -> Result<Candidates, Stop> {
    let Side { cloud, index, .. } = &mut sides.rows;
    let count = cloud.len() as u32;
    let (mut lists, mut nearest) = (filled(cloud.len(), [NONE; NEIGHBOURS]), Vec::new());
    for_each_list(cloud, index, watch, &mut |own, best| {
        lists[own as usize].iter_mut().zip(best.points()).for_each(|(slot, other)| *slot = other);
        nearest.put(best.found()[0].0);
    })?;
    let is_new = |[u, v]: [u32; 2]| u.abs_diff(v) > RUN && !lists[v as usize].contains(&u);
    let mut edges = Vec::new();
    for (u, list) in (0..count).zip(&lists) {
        edges.put_all((u + 1..count.min(u + RUN + 1)).map(|v| [u, v]));
        let is_first = |&&v: &&u32| v != NONE && (u + RUN < v || is_new([u, v]));
        edges.put_all(list.iter().filter(is_first).map(|&v| [u, v]));
    }

    let (mut far, mut stride) = (Vec::new(), STRIDE);
    while stride < cloud.len() {
        let sample = cloud.sampled(stride);
        for_each_list(&sample, &mut sides.costs.index(&sample), watch, &mut |own, best| {
            let edge = |other| [own, other].map(|place| place * stride as u32);
            far.put_all(best.points().map(edge).filter(|&[u, v]| is_new([u, v]) && is_new([v, u])));
        })?;
        stride *= 2;
    }
    edges.put_all(distinct(far));

    let mates = (0..count).map(|u| if (u ^ 1) < count { u ^ 1 } else { NONE }).gather();
    Ok(Candidates { edges, mates, least: Sizes::of(&nearest), prices: None })
}

/// Hands over each point's nearest.
fn for_each_list(
    cloud: &Cloud,
    index: &mut Index,
    watch: &mut Watch<'_>,
    list: &mut dyn FnMut(u32, &Best),
) -> Result<(), Stop> {
    let best = Wish::new(NEIGHBOURS, f64::INFINITY, 0.0);
    let query = |own| Query::within(cloud.point(own), Price::default(), own, best);
    index.search_all(cloud.len(), &query, watch, &mut |own, query| list(own, &query.best))
}
