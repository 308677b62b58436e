//! Rounding duals, to make true ties tight again.
//!
//! The duals of the best fractional matching can be multiples of half the gains' unit, since
//! the double cover's are whole (Egerváry). Take any
//! cut `c` below a half. A dual within `c` of a whole unit goes there, and all others go to the
//! half between. That keeps every tight edge tight, unless noise puts one end across the cut, so
//! the cut is made where the fewest duals lie.

use mw_core::engine::{Int, zeros};

/// Rounds `duals` to multiples of half the `unit`, which is `parts` times `part`.
pub(super) fn round<P: Int>(duals: &mut [P], part: P, parts: usize) {
    let unit = part * P::from(parts as i32);
    let remainder = |dual: P| match dual - dual / unit * unit {
        rest if rest < P::ZERO => rest + unit,
        rest => rest,
    };
    let distance = |rest: P| (rest.min(unit - rest) / part).wide() as usize;
    let mut counts = zeros::<usize>(parts / 2 + 1);
    for &dual in duals.iter() {
        counts[distance(remainder(dual))] += 1;
    }
    let cuts = 2..parts / 2;
    let cut = cuts.min_by_key(|&cut| (counts[cut - 1] + counts[cut], cut.abs_diff(parts / 4)));
    for dual in duals {
        let rest = remainder(*dual);
        *dual += match rest {
            _ if Some(distance(rest)) >= cut => (unit >> 1) - rest,
            _ if rest > unit >> 1 => unit - rest,
            _ => -rest,
        };
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn noisy_ties_become_exact_at_any_offset() {
        // Units of 48 in 16 parts. Each pair adds up to about 96, whatever its offset.
        for offset in -100..100_i64 {
            let pairs = [[0, 0], [3, 0], [0, -3], [-3, 3]];
            let mut duals = pairs.map(|[a, b]| [offset + a, 96 - offset + b]);
            super::round(duals.as_flattened_mut(), 3, 16);
            assert!(duals.iter().all(|[a, b]| a + b == 96 && a % 24 == 0), "{offset}: {duals:?}");
        }
    }
}
