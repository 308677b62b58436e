//! From a cut to the obstacle that names who is at fault, in the user's own figures.

use mw_core::engine::{Gather, Watch, filled};
use mw_core::{Error, Stop};
use mw_graph::{Conflict, Number, Obstacle, Shortage, Total};

use super::bounds::Bounds;
use super::{Pattern, Plan, cut_members};
use crate::engine::{Ask, Cut, Pricer, Width};

/// An obstacle without its figures. The lists say which rows and columns are part of it.
pub(super) enum Flaw {
    /// On this side.
    Shortage(usize, Vec<bool>),
    TotalTooHigh([Vec<bool>; 2]),
    TotalTooLow([Vec<bool>; 2]),
}

/// A question with its edges.
pub(super) struct Witness<'a, 'w, I> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) pricer: &'a mut dyn Pricer<I>,
    pub(super) watch: &'a mut Watch<'w>,
}

impl Plan<'_> {
    pub(super) fn flaw_of<I: Width>(&self, cut: &Cut<I>) -> Flaw {
        let members = cut_members(cut);
        if !cut.has_root && cut.columns[cut.columns.len() - 1] {
            return Flaw::TotalTooHigh(self.in_order(members));
        }
        let [rows, columns] = members.map(|side| others(&side));
        match (cut.has_root, cut.columns[cut.columns.len() - 1]) {
            (false, _) => Flaw::Shortage(self.is_turned.into(), rows),
            (true, true) => Flaw::Shortage((!self.is_turned).into(), columns),
            (true, false) => Flaw::TotalTooLow(self.in_order([rows, columns])),
        }
    }

    /// The sum of some vertices' capacities or masses.
    fn sum_of_highs(&self, members: [&[u32]; 2]) -> Number {
        let of =
            |side: usize| members[side].iter().map(move |&at| self.loads.high(side, at as usize));
        let highs = of(0).chain(of(1));
        match self.loads.have_float_amounts() {
            true => Number::Float(highs.fold(0.0, |sum, high| sum + high.to_f64())),
            false => Number::Integer(highs.map(i128::from_number).sum()),
        }
    }

    fn total(&self) -> Number {
        let total = self.loads.total.unwrap_or(Number::Integer(0));
        match self.loads.have_float_amounts() {
            true => Number::Float(total.to_f64()),
            false => Number::Integer(i128::from_number(total)),
        }
    }
}

impl<I: Width> Witness<'_, '_, I> {
    pub(super) fn explain(&mut self, flaw: Flaw, bounds: &Bounds) -> Error {
        self.obstacle(flaw, bounds).map_or_else(Error::from, Error::Infeasible)
    }

    fn obstacle(&mut self, flaw: Flaw, bounds: &Bounds) -> Result<Obstacle, Stop> {
        let plan = self.plan;
        let needy = |side: usize, members: &[bool]| {
            members
                .iter()
                .zip(&bounds.sides[side])
                .map(|(&is, bounds)| is && bounds[0] > 0)
                .gather()
        };
        let lows = |side: usize, ids: &[u32]| {
            ids.iter().map(|&at| bounds.sides[side][at as usize][0]).sum::<i128>()
        };
        Ok(match flaw {
            Flaw::Shortage(side, members) => {
                let mut sets = [0, 1].map(|side| filled(plan.sides[side], true));
                sets[side] = needy(side, &members);
                let (members, edges) = (ids(&sets[side]), &self.degrees_between(&sets)?[1 - side]);
                if plan.loads.masses.is_some() {
                    return Ok(mass_shortage(plan, side, members, edges));
                }
                let high = |at: usize| i128::from_number(plan.loads.high(1 - side, at));
                let available =
                    edges.iter().enumerate().map(|(at, &edges)| high(at).min(edges.into()));
                let (demand, available) =
                    (lows(side, &members) as u128, available.sum::<i128>() as u128);
                [Obstacle::RowShortage, Obstacle::ColumnShortage][side](Shortage {
                    members,
                    demand,
                    available,
                })
            }
            Flaw::TotalTooHigh(members) => {
                let members = bounds.members_of_cut(plan, members);
                let [rows, columns] = members.each_ref().map(|side| ids(side));
                let possible = match plan.sum_of_highs([&rows, &columns]) {
                    Number::Integer(sum) if plan.loads.masses.is_none() => Number::Integer(
                        sum + self.edges_between(&members.map(|side| others(&side)))?,
                    ),
                    sum => sum,
                };
                Obstacle::TotalTooHigh(Box::new(Conflict {
                    rows,
                    columns,
                    needed: plan.total(),
                    possible,
                }))
            }
            Flaw::TotalTooLow(members) => {
                let members = [0, 1].map(|side| needy(side, &members[side]));
                let [rows, columns] = members.each_ref().map(|side| ids(side));
                let needed = lows(0, &rows) + lows(1, &columns) - self.edges_between(&members)?;
                Obstacle::TotalTooLow(Box::new(Conflict {
                    rows,
                    columns,
                    needed: needed.into(),
                    possible: plan.total(),
                }))
            }
        })
    }

    fn edges_between(&mut self, sets: &[Vec<bool>; 2]) -> Result<i128, Stop> {
        Ok(self.degrees_between(sets)?[0].iter().copied().map(i128::from).sum())
    }

    /// The number of edges that each member of one set has to the other.
    fn degrees_between(&mut self, sets: &[Vec<bool>; 2]) -> Result<[Vec<u32>; 2], Stop> {
        if let Pattern::Complete = self.plan.pattern {
            let sizes = sets.each_ref().map(|set| set.iter().filter(|&&is| is).count() as u32);
            return Ok([0, 1].map(|side| {
                sets[side].iter().map(|&is| u32::from(is) * sizes[1 - side]).gather()
            }));
        }
        let [rows, columns] = self.plan.in_order(sets.each_ref());
        let prices = columns.iter().map(|&is| if is { I::ZERO } else { I::FAR }).gather();
        self.pricer.set_prices(&prices);
        let (mut degrees, mut offers) =
            ([rows, columns].map(|set| filled(set.len(), 0)), Vec::new());
        for row in (0..rows.len()).filter(|&row| rows[row]) {
            let ask = Ask { row, bar: I::NO_BAR, count: columns.len() + 1 };
            self.watch.step(self.pricer.offer(ask, &prices, &mut offers), || 1.0)?;
            degrees[0][row] = offers.len() as u32;
            offers.drain(..).for_each(|offer| degrees[1][offer.column as usize] += 1);
        }
        Ok(self.plan.in_order(degrees))
    }
}

/// `edges` says how many of the `members` each vertex of the other side is joined to.
fn mass_shortage(plan: &Plan, side: usize, members: Vec<u32>, edges: &[u32]) -> Obstacle {
    let neighbours =
        (0..).zip(edges).filter(|vertex| *vertex.1 > 0).map(|vertex| vertex.0).gather();
    let [rows, columns] = super::in_order([members, neighbours], side == 1);
    let sums = [plan.sum_of_highs([&rows, &[]]), plan.sum_of_highs([&[], &columns])];
    let conflict =
        Box::new(Conflict { rows, columns, needed: sums[side], possible: sums[1 - side] });
    [Obstacle::RowMassShortage, Obstacle::ColumnMassShortage][side](conflict)
}

fn ids(members: &[bool]) -> Vec<u32> {
    (0..).zip(members).filter(|member| *member.1).map(|member| member.0).gather()
}

fn others(members: &[bool]) -> Vec<bool> {
    members.iter().map(|&is_member| !is_member).gather()
}
