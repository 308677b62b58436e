//! A limit that few pairs beat: they are listed, and a solver of graphs needs no rounds for them.

use mw_core::engine::{Gather, Grow, Watch, reserved};
use mw_core::{Error, Outcome, Stop};
use mw_graph::{AnyEdges, AnyGraph, PointSets, Weights};

use crate::cloud::Cloud;
use crate::index::{Index, Price, Query, Wish};
use crate::product::Lattice;
use crate::task::Task;

/// The most pairs for each point. The rounds hold about as many in the end.
const PAIRS: usize = 10;
/// One point in so many is asked first, to foretell the number of pairs.
const SAMPLE: usize = 64;

#[derive(Default)]
pub(crate) struct Pairs {
    ends: Vec<[u32; 2]>,
    costs: Vec<f64>,
}

/// `None` if there is no limit, or too many pairs beat it.
pub(crate) fn solve(task: Task<'_>) -> Result<Option<Outcome>, Error> {
    if task.limit.is_none() {
        return Ok(None);
    }
    let pairs =
        pairs(task.sets, task.cost_limit(), &mut Watch::new(task.control, "finding neighbours"))?;
    pairs.map(|pairs| solve_among(task, &pairs)).transpose()
}

/// The answer, if no other pairs can be made than these.
pub(crate) fn solve_among(task: Task<'_>, Pairs { ends, costs }: &Pairs) -> Result<Outcome, Error> {
    let (vertex_count, rows) = (task.sets.vertex_count(), task.sets.sides().map(|(rows, _)| rows));
    task.solve_listed(AnyEdges::Graph(AnyGraph {
        vertex_count,
        rows,
        ends,
        weights: Weights::F64(costs),
    }))
}

/// The pairs that cost less than `limit`, unless they are too many.
fn pairs(sets: PointSets<'_>, limit: f64, watch: &mut Watch<'_>) -> Result<Option<Pairs>, Stop> {
    let (rows, count) = (sets.first().len() as u32, sets.vertex_count() as u32);
    let mut side = |mut ids: Vec<u32>| Ok((Cloud::new(sets, &mut ids, watch)?, ids));
    let first = side((0..rows).gather())?;
    let second = sets.second().map(|_| side((rows..count).gather())).transpose()?;
    let (cloud, ids) = second.as_ref().unwrap_or(&first);
    let formula = sets.metric().formula();
    let mut index = Index::new(cloud, formula, Lattice::new(sets).as_ref());
    let (best, radius) = (Wish::new(usize::MAX, 0.0, 0.0), Price { high: limit, low: 0.0 });
    let (mut pairs, most) = (Pairs::default(), (PAIRS * count as usize).min(mw_graph::MAX_EDGES));
    for stride in [SAMPLE, 1] {
        let query = |place: u32| {
            let own = place * stride as u32;
            match second {
                Some(_) => Query::new(first.0.point(own), radius, 0, best),
                None => {
                    Query { first: own, ..Query::within(first.0.point(own), radius, own, best) }
                }
            }
        };
        let foretold = pairs.ends.len() * (SAMPLE + SAMPLE / 8);
        pairs = Pairs { ends: reserved(foretold), costs: reserved(foretold) };
        let is_whole = index.search_while(
            first.1.len().div_ceil(stride),
            &query,
            watch,
            &mut |place, found| {
                let own = place * stride as u32;
                for other in found.points().filter(|&other| second.is_some() || other > own) {
                    pairs.ends.put([first.1[own as usize], ids[other as usize]]);
                    pairs.costs.put(formula.cost(first.0.point(own), cloud.point(other)));
                }
                pairs.ends.len() <= most / stride
            },
        )?;
        if !is_whole {
            return Ok(None);
        }
    }
    Ok(Some(pairs))
}
