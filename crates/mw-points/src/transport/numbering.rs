//! Two sets in the order of their trees, and the way back to the user's numbers.

use mw_core::Error;
use mw_core::engine::{Gather, Watch, zeros};
use mw_graph::{Conflict, Loads, Obstacle, Shortage};
use mw_transport::Shipment;

use super::needles;
use crate::cloud::Cloud;
use crate::task::Task;

pub(super) struct Numbering {
    /// The user's number of each row and of each column, both counted from 0.
    ids: [Vec<u32>; 2],
    /// In the new order.
    pub(super) loads: Loads,
}

impl Numbering {
    pub(super) fn new(task: Task<'_>, watch: &mut Watch<'_>) -> Result<(Self, [Cloud; 2]), Error> {
        let (rows, count) = (task.sets.first().len() as u32, task.sets.vertex_count() as u32);
        let mut ids = [0..rows, rows..count].map(Gather::gather);
        let mut clouds = ids.each_ref().map(|ids| Cloud::whole(task.sets, ids));
        ids[1].iter_mut().for_each(|id| *id -= rows);
        needles::split(task, &mut clouds, &mut ids, watch)?;

        let loads = task.loads.reordered(|side| ids[side].iter().map(|&id| id as usize));
        Ok((Numbering { ids, loads }, clouds))
    }

    /// The same answer in the user's numbers.
    pub(super) fn restored(&self, shipment: Shipment) -> Shipment {
        let rows = self.ids[0].len();
        let vertex = |place: usize| match place.checked_sub(rows) {
            None => self.ids[0][place],
            Some(column) => rows as u32 + self.ids[1][column],
        };
        let mut duals = zeros(shipment.duals.len());
        (0..).zip(&shipment.duals).for_each(|(place, &dual)| duals[vertex(place) as usize] = dual);
        let renamed = |(at, &[row, column]): (usize, &[u32; 2])| {
            ([self.ids[0][row as usize], self.ids[1][column as usize]], at)
        };
        let mut pairs = shipment.pairs.iter().enumerate().map(renamed).gather();
        pairs.sort_unstable_by_key(|&([row, column], _)| u64::from(row) << 32 | u64::from(column));
        let amounts = shipment.amounts.reordered(pairs.iter().map(|&(_, at)| at));
        let barrier =
            shipment.barrier.as_ref().map(|all| sorted(all, |place| vertex(place as usize)));
        Shipment {
            pairs: pairs.iter().map(|&(pair, _)| pair).gather(),
            amounts,
            duals,
            barrier,
            ..shipment
        }
    }

    /// The same obstacle in the user's numbers.
    pub(super) fn obstacle(&self, obstacle: Obstacle) -> Obstacle {
        let named = |side: usize, all: &[u32]| sorted(all, |place| self.ids[side][place as usize]);
        let shortage = |side, it: Shortage| Shortage { members: named(side, &it.members), ..it };
        let conflict = |it: Box<Conflict>| {
            Box::new(Conflict { rows: named(0, &it.rows), columns: named(1, &it.columns), ..*it })
        };
        match obstacle {
            Obstacle::RowShortage(it) => Obstacle::RowShortage(shortage(0, it)),
            Obstacle::ColumnShortage(it) => Obstacle::ColumnShortage(shortage(1, it)),
            Obstacle::RowMassShortage(it) => Obstacle::RowMassShortage(conflict(it)),
            Obstacle::ColumnMassShortage(it) => Obstacle::ColumnMassShortage(conflict(it)),
            Obstacle::TotalTooHigh(it) => Obstacle::TotalTooHigh(conflict(it)),
            Obstacle::TotalTooLow(it) => Obstacle::TotalTooLow(conflict(it)),
            other => unreachable!("the engine has no obstacle such as {other:?}"),
        }
    }
}

fn sorted(places: &[u32], id: impl Fn(u32) -> u32) -> Vec<u32> {
    let mut ids = places.iter().copied().map(id).gather();
    ids.sort_unstable();
    ids
}
