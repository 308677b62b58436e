//! The bounds on each vertex's load, as integers that are no larger than they need be.

use mw_core::Error;
use mw_core::engine::{Gather, Grow, filled};
use mw_graph::Cardinality;

use super::amounts::{Scale, Verdict, trim};
use super::obstacles::Flaw;
use super::{Plan, free_sink, in_order};
use crate::engine::{Demands, Width};

/// Arrays of two hold the values of the question's rows, and of its columns.
pub(super) struct Bounds {
    /// `[low, high]`. A `high` that cannot be reached is cut down to 1 more than can.
    pub(super) sides: [Vec<[i128; 2]>; 2],
    pub(super) scale: Scale,
    /// The sum of all amounts, if it is fixed.
    total: Option<i128>,
    /// Whether the cardinality asks for the side to be filled.
    pub(super) is_required: [bool; 2],
    /// The side whose capacities or masses have the smaller sum.
    pub(super) lighter: usize,
    /// With masses, the most that can move.
    movable: Option<i128>,
    /// What rules out any answer at first sight.
    pub(super) flaw: Option<Flaw>,
}

impl Bounds {
    /// `None` if integers of this width are too narrow.
    pub(super) fn new(plan: &Plan, width: u32) -> Result<Option<Self>, Error> {
        let Some(scale) = Scale::new(plan, width) else { return Ok(None) };
        let loads = plan.loads;
        let mut sides = [0, 1].map(|side| {
            let of = |at| [loads.low(side, at).into(), scale.units(loads.high(side, at))];
            (0..plan.sides[side]).map(of).gather()
        });
        let mut sums = sides.each_ref().map(|side| sum_of_highs(side));
        let lighter = usize::from(sums[1] < sums[0]);
        let gap = sums[1 - lighter] - sums[lighter];
        if gap > 0 && gap <= scale.tolerance / 2 {
            trim(&mut sides[1 - lighter], gap, sums[1 - lighter]);
            sums[1 - lighter] = sum_of_highs(&sides[1 - lighter]);
        }
        let gap = sums[1 - lighter] - sums[lighter];
        let is_required = match plan.cardinality {
            Cardinality::Any | Cardinality::Max => [false; 2],
            Cardinality::Full | Cardinality::Perfect => {
                [0, 1].map(|side| side == lighter || gap == 0)
            }
            _ => return Err(Error::Unsupported("capacities do not go with this cardinality")),
        };
        let total = loads.total.map(|total| scale.units(total));
        let movable = loads.masses.as_ref().map(|_| sums[lighter].min(total.unwrap_or(i128::MAX)));
        let mut bounds = Bounds { sides, scale, total, is_required, lighter, movable, flaw: None };
        if plan.cardinality == Cardinality::Perfect && gap > 0 {
            match scale.judge(gap) {
                Verdict::Rounding => {}
                Verdict::Unclear => return Ok(None),
                Verdict::True => {
                    bounds.is_required = [true; 2];
                    bounds.flaw =
                        Some(Flaw::Shortage(1 - lighter, filled(plan.sides[1 - lighter], true)));
                }
            }
        }
        bounds.tighten(plan);
        let most = bounds.most(plan, 0).min(bounds.most(plan, 1));
        match total.filter(|&total| total > most).map(|total| scale.judge(total - most)) {
            Some(Verdict::Rounding) => bounds.total = Some(most),
            Some(Verdict::Unclear) => return Ok(None),
            Some(Verdict::True) => {
                bounds.flaw = Some(Flaw::TotalTooHigh(bounds.lighter_side(plan)))
            }
            None if plan.cardinality == Cardinality::Max => bounds.total = Some(most),
            None => {}
        }
        // A free sink counts the engine's rows once more.
        let sums = in_order(bounds.sides.each_ref().map(|side| sum_of_highs(side)), plan.is_turned);
        let fits = 2 * sums[0] + sums[1] + 1 < 1 << (width - 3);
        Ok((fits || bounds.flaw.is_some()).then_some(bounds))
    }

    /// Raises each `low` of a required side, and cuts each `high` that cannot be reached.
    fn tighten(&mut self, plan: &Plan) {
        for side in 0..2 {
            let mut is_short = false;
            for (at, [low, high]) in self.sides[side].iter_mut().enumerate() {
                let reach = self.movable.unwrap_or(plan.degree(side, at) as i128);
                *low = if self.is_required[side] { *high } else { *low };
                *high = (reach + 1).min(*high);
                is_short |= *low > reach;
            }
            if is_short && self.flaw.is_none() {
                let lows = self.sides[side].iter().enumerate();
                let members = lows.map(|(at, bounds)| bounds[0] > self.reach(plan, side, at));
                self.flaw = Some(Flaw::Shortage(side, members.gather()));
            }
        }
    }

    /// A load that a vertex cannot exceed, whatever its `high`.
    fn reach(&self, plan: &Plan, side: usize, at: usize) -> i128 {
        self.movable.unwrap_or(plan.degree(side, at) as i128)
    }

    /// A sum of amounts that a side cannot exceed.
    fn most(&self, plan: &Plan, side: usize) -> i128 {
        let highs = self.sides[side].iter().enumerate();
        highs.map(|(at, bounds)| bounds[1].min(self.reach(plan, side, at))).sum()
    }

    /// The cut along the side that can carry less.
    pub(super) fn lighter_side(&self, plan: &Plan) -> [Vec<bool>; 2] {
        let lighter = match self.movable {
            Some(_) => self.lighter,
            None => usize::from(self.most(plan, 1) < self.most(plan, 0)),
        };
        self.members_of_cut(plan, [0, 1].map(|side| filled(plan.sides[side], side == lighter)))
    }

    /// Makes a cut hold for the user's own bounds. A closed vertex costs nothing, and one whose
    /// `high` was cut down costs more than its edges.
    pub(super) fn members_of_cut(
        &self,
        plan: &Plan,
        mut members: [Vec<bool>; 2],
    ) -> [Vec<bool>; 2] {
        for (side, members) in members.iter_mut().enumerate() {
            for (at, (is_member, &[_, high])) in
                members.iter_mut().zip(&self.sides[side]).enumerate()
            {
                *is_member = high == 0 || *is_member && high <= self.reach(plan, side, at);
            }
        }
        members
    }

    pub(super) fn demands<I: Width>(&self, is_turned: bool) -> Demands<I> {
        let sides = in_order(self.sides.each_ref(), is_turned);
        let [rows, columns] =
            sides.map(|side| side.iter().map(|bounds| bounds.map(I::narrow)).gather());
        let mut demands = Demands { rows, columns, are_pairs_single: self.movable.is_none() };
        let sink = match self.total {
            Some(total) => [I::narrow(sum_of_highs(sides[0]) - total); 2],
            None if self.is_required[usize::from(is_turned)] => [I::ZERO; 2],
            None => free_sink(&demands),
        };
        demands.columns.put(sink);
        demands
    }
}

fn sum_of_highs(bounds: &[[i128; 2]]) -> i128 {
    bounds.iter().map(|bounds| bounds[1]).sum()
}
