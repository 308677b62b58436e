//! Proofs about how much can be moved: barriers, shortages and conflicts.

use mw_graph::memory::{Gather, Grow, zeros};
use mw_graph::{Certificate, Conflict, Number, Obstacle, Shortage, Total};

use super::Ranges;
use super::ranges::exactly;
use crate::Violation;
use crate::dyadic::{Dyadic, Rounding};
use crate::obstacle::{barrier_of, marks};
use crate::source::{Source, Usable};

/// How far a conflict's figures may be from the exact sums, if they are floats.
const STATED_TOLERANCE: f64 = 1e-9;

impl Ranges<'_> {
    /// Checks that a barrier is a cut that lets no more through than the pairs carry.
    pub(super) fn check_barrier(
        &self,
        source: &dyn Source,
        certificate: &Certificate,
        usable: Usable,
        (used, loads): (&[[usize; 2]], &[i128]),
    ) -> Result<(), Violation> {
        let Some(barrier) = barrier_of(certificate)? else { return Ok(()) };
        if self.loads.total.is_some() {
            return Err(Violation::UnexpectedBarrier { cardinality: self.cardinality });
        }
        let cut = marks("barrier vertices", barrier, 0..self.count, self.count)?;
        let most = self.cut_size(source, usable, &cut)?;
        if self.loads.masses.is_none() {
            let allowed = most.split(0).and_then(|(most, _)| most.try_into().ok());
            let (pairs, allowed) = (used.len(), allowed.unwrap_or(usize::MAX));
            return if pairs < allowed {
                Err(Violation::WeakBarrier { pairs, allowed })
            } else {
                Ok(())
            };
        }
        // The amounts add up to the cut's masses if it is full, and no pair counts twice in it.
        if let Some(&[u, v]) = used.iter().find(|&&[u, v]| cut[u] && cut[v]) {
            return Err(Violation::LeakyCut { u, v });
        }
        let is_full = |vertex| self.are_equal(loads[vertex], self.units(self.high(vertex)));
        members(&cut).find(|&vertex| !is_full(vertex)).map_or(Ok(()), |vertex| {
            let (load, mass) = (self.number(loads[vertex]), self.high(vertex));
            Err(Violation::OtherMass { vertex, load, mass })
        })
    }

    /// Checks that `obstacle` proves that no pairs have the loads that are asked for.
    pub(crate) fn verify_obstacle(
        &self,
        source: &dyn Source,
        usable: Usable,
        obstacle: &Obstacle,
    ) -> Result<(), Violation> {
        let (has_masses, total) = (self.loads.masses.is_some(), self.loads.total.map(exactly));
        let (conflict, needed, possible) = match (obstacle, total) {
            (Obstacle::RowShortage(short), _) if !has_masses => {
                return self.check_shortage(source, usable, 0, short);
            }
            (Obstacle::ColumnShortage(short), _) if !has_masses => {
                return self.check_shortage(source, usable, 1, short);
            }
            (Obstacle::RowMassShortage(it) | Obstacle::ColumnMassShortage(it), _) if has_masses => {
                let side = usize::from(matches!(obstacle, Obstacle::ColumnMassShortage(_)));
                self.check_relevant(side)?;
                // The other members of the short side complete the neighbours to a cut.
                let (named, is_short) =
                    (self.named(it)?, |v: usize| (v >= self.rows) == (side == 1));
                let cut = (0..self.count).map(|vertex| named[vertex] != is_short(vertex)).gather();
                self.cut_size(source, usable, &cut)?;
                let [needed, possible] = [true, false].map(|short| {
                    self.sum(
                        members(&named).filter(|&v| is_short(v) == short).map(|v| self.high(v)),
                    )
                });
                (it, needed, possible)
            }
            (Obstacle::TotalTooHigh(it), Some(total)) => {
                (it, total, self.cut_size(source, usable, &self.named(it)?)?)
            }
            (Obstacle::TotalTooLow(it), Some(total)) if !has_masses => {
                let named = self.named(it)?;
                let lows = self.sum(members(&named).map(|vertex| self.low(vertex)));
                (it, lows.minus(&self.pair_count(source, usable, &named)?), total)
            }
            _ => return Err(Violation::OtherKindOfObstacle),
        };
        let found = [&needed, &possible].map(|sum| match sum.split(0) {
            Some((whole, _)) if !self.loads.have_float_amounts() => Number::Integer(whole),
            _ => Number::Float(sum.to_f64(0, Rounding::Nearest)),
        });
        if !possible.minus(&needed).is_negative() {
            return Err(Violation::NoConflict { needed: found[0], possible: found[1] });
        }
        let is_true = |(found, stated): (Number, Number)| match found {
            Number::Integer(found) => found == i128::from_number(stated),
            Number::Float(found) => {
                found == stated.to_f64()
                    || (stated.to_f64() / found - 1.0).abs() <= STATED_TOLERANCE
            }
        };
        let are_true = found.into_iter().zip([conflict.needed, conflict.possible]).all(is_true);
        if are_true { Ok(()) } else { Err(Violation::Misstated { what: "conflict" }) }
    }

    fn check_shortage(
        &self,
        source: &dyn Source,
        usable: Usable,
        side: usize,
        shortage: &Shortage,
    ) -> Result<(), Violation> {
        self.check_relevant(side)?;
        let sides = [0..self.rows, self.rows..self.count];
        let (list, others) = (["short rows", "short columns"][side], sides[1 - side].clone());
        let mut among = marks(list, &shortage.members, sides[side].clone(), self.count)?;
        let whole = |number| i128::from_number(number) as u128;
        let demand = members(&among).map(|vertex| whole(self.low(vertex))).sum();
        among[others.clone()].fill(true);
        let partners = self.partners(source, usable, &among)?;
        let available = others.map(|v| whole(self.high(v)).min(partners[v].into())).sum();
        if demand <= available {
            return Err(Violation::NoShortage { demand, available });
        }
        if (demand, available) != (shortage.demand, shortage.available) {
            return Err(Violation::Misstated { what: "shortage" });
        }
        Ok(())
    }

    fn check_relevant(&self, side: usize) -> Result<(), Violation> {
        let irrelevant = Violation::IrrelevantObstacle { cardinality: self.cardinality };
        if self.has_demands(side) { Ok(()) } else { Err(irrelevant) }
    }

    /// Marks the rows and the columns of a conflict.
    fn named(&self, conflict: &Conflict) -> Result<Vec<bool>, Violation> {
        let mut named = marks("columns", &conflict.columns, self.rows..self.count, self.count)?;
        named[..self.rows].copy_from_slice(&marks(
            "rows",
            &conflict.rows,
            0..self.rows,
            self.rows,
        )?);
        Ok(named)
    }

    /// The most that any pairs carry: the highs of a `cut`, and 1 for each pair with no end in it.
    /// With masses there must be no such pair. A vertex whose high is 0 counts as part of any cut.
    fn cut_size(
        &self,
        source: &dyn Source,
        usable: Usable,
        cut: &[bool],
    ) -> Result<Dyadic, Violation> {
        let highs = self.sum(members(cut).map(|vertex| self.high(vertex)));
        let outside = (0..self.count).map(|vertex| !cut[vertex] && self.is_open(vertex)).gather();
        if self.loads.masses.is_none() {
            return Ok(highs.plus(&self.pair_count(source, usable, &outside)?));
        }
        let mut leak = None;
        if source.shape().is_complete(usable) {
            let [u, v] =
                [0..self.rows, self.rows..self.count].map(|mut it| it.find(|&v| outside[v]));
            leak = u.zip(v);
        } else {
            source.for_each_edge(usable, &outside, &mut |u, v, _| leak = Some((u, v)))?;
        }
        leak.map_or(Ok(highs), |(u, v)| Err(Violation::LeakyCut { u, v }))
    }

    /// The number of pairs that a usable edge joins `among` some vertices.
    fn pair_count(
        &self,
        source: &dyn Source,
        usable: Usable,
        among: &[bool],
    ) -> Result<Dyadic, Violation> {
        let partners = self.partners(source, usable, among)?;
        Ok(exactly(Number::Integer(partners[..self.rows].iter().map(|&it| i128::from(it)).sum())))
    }

    /// For each vertex `among` some, to how many of those it has a usable edge.
    fn partners(
        &self,
        source: &dyn Source,
        usable: Usable,
        among: &[bool],
    ) -> Result<Vec<u32>, Violation> {
        let (shape, mut partners) = (source.shape(), zeros::<u32>(self.count));
        if shape.is_complete(usable) {
            let [rows, columns] =
                [&among[..self.rows], &among[self.rows..]].map(|it| members(it).count());
            members(among)
                .for_each(|v| partners[v] = if v < self.rows { columns } else { rows } as u32);
            return Ok(partners);
        }
        let mut count =
            |ends: [u32; 2]| ends.into_iter().for_each(|end| partners[end as usize] += 1);
        // Only a graph may join one pair by several edges.
        let mut listed = Vec::new();
        source.for_each_edge(usable, among, &mut |u, v, _| match shape.of_points {
            Some(_) => count([u as u32, v as u32]),
            None => listed.put([u as u32, v as u32]),
        })?;
        listed.sort_unstable();
        listed.dedup();
        listed.into_iter().for_each(count);
        Ok(partners)
    }
}

fn members(marks: &[bool]) -> impl Iterator<Item = usize> {
    (0..marks.len()).filter(|&vertex| marks[vertex])
}
