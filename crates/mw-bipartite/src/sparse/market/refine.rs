//! Price refinement (Goldberg): exact duals for a matching that the auction has long had right.
//!
//! Where many matchings tie, each phase rebuilds the matching only to gain three bits of the duals.
//! Passing the duals on from arc to arc gains all bits at once. This is Dijkstra's algorithm on the
//! amounts by which the heads' duals can fall. A violated arc has a negative length, so a head may
//! have to be scanned again.

use mw_core::engine::{Int, NONE};

use super::tree::Tree;
use super::{Halt, Meter, Turn};

/// The scans that may be repeats, beyond one for every two first scans. Around a cycle that
/// improves the matching, they would never end.
const FREE_RESCANS: usize = 64;

/// How much of a violation is let pass, and the most that was.
struct Tolerance<I> {
    allowed: I,
    used: I,
}

impl<I: Int> Turn<'_, I> {
    /// Gives the heads the least duals that violate no arc by much more than `allowed`, if the
    /// matching has such duals. Returns about the greatest violation then. Nobody may be waiting.
    pub(super) fn refine(&mut self, allowed: I, meter: &mut Meter) -> Result<Option<I>, Halt> {
        let mut tolerance = Tolerance { allowed, used: I::ZERO };
        let outcome = self.find_falls(&mut tolerance, meter);
        let (own, other) = (&mut *self.own, &mut *self.other);
        if outcome == Ok(true) {
            for (dual, &mate) in own.duals.iter_mut().zip(&own.mates).filter(|(_, m)| **m != NONE) {
                let fall = self.tree.labels[mate as usize].0.max(own.floor - *dual);
                *dual += fall;
                other.duals[mate as usize] -= fall;
            }
            own.loose.fill(true);
            other.loose.fill(false);
        }
        self.tree.labels.fill((I::MAX, NONE));
        self.tree.clear();
        Ok(outcome?.then_some(tolerance.used))
    }

    /// Labels each head with its fall, and its mate once that is scanned.
    fn find_falls(
        &mut self,
        tolerance: &mut Tolerance<I>,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let least = self.other.duals.iter().fold(I::ZERO, |least, &dual| least.min(dual));
        for (head, (&dual, &mate)) in self.other.duals.iter().zip(&self.other.mates).enumerate() {
            self.tree.labels[head] = (dual - least, NONE);
            if mate != NONE {
                self.tree.heap.push(dual - least, head as u32);
            }
        }
        for tail in 0..self.own.mates.len() as u32 {
            if self.own.mates[tail as usize] == NONE
                && !self.pass_on(tail, I::ZERO, tolerance, meter)?
            {
                return Ok(false);
            }
        }
        let mut credit = 2 * FREE_RESCANS;
        while let Some((fall, head)) = self.tree.heap.pop() {
            let (label, tail) =
                (&mut self.tree.labels[head as usize], self.other.mates[head as usize]);
            credit =
                if std::mem::replace(&mut label.1, tail) == NONE { credit + 1 } else { credit - 2 };
            self.expect_after(0);
            if credit < 2 || !self.pass_on(tail, fall, tolerance, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Limits the falls of the heads of `tail`, whose mate falls by `fall`. Returns `false` if that
    /// would take `tail` below its floor, or a free head above its own.
    fn pass_on(
        &mut self,
        tail: u32,
        fall: I,
        tolerance: &mut Tolerance<I>,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let (mate, dual) = (self.own.mates[tail as usize], &mut self.own.duals[tail as usize]);
        let (duals, mates) = (&self.other.duals, &self.other.mates);
        let arcs = self.arcs.of(tail).map(|(head, gain)| (head, gain - duals[head as usize]));
        *dual = arcs.clone().filter(|arc| arc.0 == mate).fold(*dual, |own, arc| own.max(arc.1));
        meter.step(arcs.len() + 1)?;
        let holds = self.tree.limit_falls(*dual + fall, arcs, mates, tolerance);
        Ok(holds && *dual + fall >= self.own.floor - tolerance.allowed)
    }
}

impl<I: Int> Tree<I> {
    /// Lets no head fall so far that its value exceeds `dual`. Returns `false` if one is free.
    fn limit_falls(
        &mut self,
        dual: I,
        values: impl Iterator<Item = (u32, I)>,
        mates: &[u32],
        tolerance: &mut Tolerance<I>,
    ) -> bool {
        for (head, value) in values {
            let label = &mut self.labels[head as usize].0;
            let violation = *label - (dual - value);
            if violation <= tolerance.allowed {
                tolerance.used = tolerance.used.max(violation);
            } else if mates[head as usize] == NONE {
                return false;
            } else {
                *label = dual - value;
                self.heap.push(dual - value, head);
            }
        }
        true
    }
}
