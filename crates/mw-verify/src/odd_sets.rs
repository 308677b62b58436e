//! The laminar family of odd sets, and the sum of the duals of those that hold an edge.
//!
//! Number the sets in preorder, from 1, and label each gap between two neighbouring members with
//! the innermost set that spans it, or 0:
//!
//! ```text
//! sets      1:[ 2:[a   b   c]   d   e ]   f
//! gaps               2   2    1   1     0
//! ```
//!
//! The least label between two members is then the innermost set that holds both.

use std::cmp::Reverse;

use mw_graph::Certificate;
use mw_graph::memory::{Gather, Grow};

use crate::Violation;
use crate::dual::check_size;
use crate::range_min::RangeMin;

const OUTSIDE: u32 = u32::MAX;

pub struct OddSets {
    /// Each vertex's place among the members. Empty if there are no members.
    places: Vec<u32>,
    gaps: RangeMin,
    /// By label, the duals of a set and of all the sets around it.
    sums: Vec<i128>,
}

/// A set whose run has begun and not yet ended.
struct Open {
    set: usize,
    end: usize,
    label: u32,
}

impl OddSets {
    /// Checks that the sets are odd, laminar and have no negative duals.
    pub(crate) fn new(certificate: &Certificate) -> Result<Self, Violation> {
        let places = places(certificate)?;
        let (members, sets) = (certificate.set_members().len(), certificate.odd_sets());
        check_each(certificate)?;
        let mut order: Vec<usize> = (0..sets.len()).gather();
        order.sort_unstable_by_key(|&set| (sets[set].start, Reverse(sets[set].len), set));
        let mut order = order.into_iter().peekable();

        let (mut gaps, mut sums) = (Vec::new(), vec![0]);
        let mut open: Vec<Open> = Vec::new();
        for place in 0..members {
            while let Some(set) = order.next_if(|&set| sets[set].start as usize == place) {
                let end = place + sets[set].len as usize;
                if let Some(parent) = open.last().filter(|parent| parent.end < end) {
                    return Err(Violation::CrossingSets { first: parent.set, second: set });
                }
                let around = sums[open.last().map_or(0, |parent| parent.label) as usize];
                let label = u32::try_from(sums.len())
                    .map_err(|_| Violation::Overflow { what: "the number of odd sets" })?;
                sums.put(check_size(around + sets[set].dual, "the sum of nested sets' duals")?);
                open.put(Open { set, end, label });
            }
            while open.pop_if(|set| set.end == place + 1).is_some() {}
            gaps.put(open.last().map_or(0, |set| set.label));
        }
        Ok(OddSets { places, gaps: RangeMin::new(gaps), sums })
    }

    /// The sum of the duals of the sets that hold both of two different vertices.
    #[inline]
    pub(crate) fn shared_dual(&self, u: usize, v: usize) -> i128 {
        match (self.places.get(u), self.places.get(v)) {
            (Some(&a), Some(&b)) if a.max(b) != OUTSIDE => {
                self.sums[self.gaps.min(a.min(b) as usize..a.max(b) as usize) as usize]
            }
            _ => 0,
        }
    }
}

fn places(certificate: &Certificate) -> Result<Vec<u32>, Violation> {
    let (list, members) = ("set members", certificate.set_members());
    let count = certificate.vertex_duals().len();
    let mut places =
        std::iter::repeat_n(OUTSIDE, if members.is_empty() { 0 } else { count }).gather();
    for (place, &member) in members.iter().enumerate() {
        let id = member as usize;
        let slot = places.get_mut(id).ok_or(Violation::IdOutOfRange { list, id, count })?;
        if std::mem::replace(slot, place as u32) != OUTSIDE {
            return Err(Violation::RepeatedId { list, id });
        }
    }
    Ok(places)
}

fn check_each(certificate: &Certificate) -> Result<(), Violation> {
    let members = certificate.set_members().len();
    for (set, odd_set) in certificate.odd_sets().iter().enumerate() {
        if u64::from(odd_set.start) + u64::from(odd_set.len) > members as u64 {
            return Err(Violation::SetOutOfRange { set, members });
        }
        if odd_set.len % 2 == 0 {
            return Err(Violation::EvenSet { set, len: odd_set.len as usize });
        }
        if odd_set.dual < 0 {
            return Err(Violation::NegativeSetDual { set, dual: odd_set.dual });
        }
        check_size(odd_set.dual, "an odd set's dual")?;
    }
    Ok(())
}
