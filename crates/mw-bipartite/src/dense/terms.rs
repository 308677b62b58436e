//! The integers of one attempt: how a key becomes a gain, and at what gain a row stays free.

use mw_core::engine::{HUGE, Int, times_power_of_two, widen};
use mw_graph::Number;

use super::job::Job;
use super::keys::{FAR, float_gain, float_key};
use super::precision::{Precision, Width};

/// The bits of an integer type that the floor leaves unused.
const ABOVE_FLOOR: u32 = 4;

/// The bits below the gains' unit, where there is room. They let the auction break ties.
pub(super) const FRACTION_BITS: u32 = 6;

/// The numbers of one attempt, in the engine's units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms<I> {
    pub(super) precision: Precision,
    /// Gains are shifted up by this many bits, which the engine uses as it likes.
    pub(super) fraction: u32,
    /// No allowed gain's magnitude is greater.
    pub(super) cap: I,
    /// The gain of leaving a row free. If it stands in for something lower, no augmenting path
    /// loses as much, as far as the integer type has room for that.
    pub(super) floor: I,
    /// The slack that a matched entry may keep.
    pub(super) noise: I,
    /// The true gain of leaving a row free, in the grid's units. `None` if that is the last resort.
    pub(super) offset: Option<i128>,
    /// Whether an engine should give up rather than leave a row free.
    pub(super) must_match: bool,
    /// Keys up to this one are forbidden.
    pub(super) cut: I,
    /// `2^−exponent` as two factors, since one `f64` cannot hold every such power.
    factors: Option<[f64; 2]>,
}

/// Runs `$body` with `$gain` bound to the function from the keys of a row to its gains. That is
/// chosen outside the body, so that the body's loops vectorize.
macro_rules! with_gain {
    ($terms:expr, $best:expr, |$gain:ident| $body:expr) => {
        match $terms.of_floats($best) {
            Some($gain) => $body,
            None => {
                let $gain = $terms.of_integers($best);
                $body
            }
        }
    };
}
pub(super) use with_gain;

impl<I: Int> Terms<I> {
    #[inline(always)]
    pub(super) fn new(precision: Precision, job: &Job, width: Width, must_match: bool) -> Self {
        let Precision { exponent, bits, .. } = precision;
        // The unchecked cast in `of_floats` rests on this.
        assert!(I::BITS > 64 || bits < 63, "a grid of {bits} bits is too wide for its engine");
        let growth = job.lines.count.max(1).ilog2() + 3;
        let spare = ABOVE_FLOOR + 1 + if I::BITS > 64 { growth } else { 5 };
        let fraction = (I::BITS - spare).saturating_sub(bits).min(FRACTION_BITS);
        let fraction = width.tag_bits.unwrap_or(fraction);
        let (offset, cut) = match job.limit_gain() {
            Some(Number::Float(limit)) => {
                let (units, cut) = round_down(limit, exponent);
                (Some(units), I::narrow(float_key(cut).into()))
            }
            Some(Number::Integer(limit)) => (Some(limit), job.cut()),
            None => (None, job.cut()),
        };
        let deep = -(1
            << (bits + growth).min(I::BITS - ABOVE_FLOOR - width.tag_bits.unwrap_or(1 + fraction)));
        let floor = offset.map_or(deep, |offset: i128| offset.clamp(deep, 1 << bits));
        let first = (-exponent).clamp(-1000, 1000);
        let factors = [first, -exponent - first].map(|power| times_power_of_two(1.0, power));
        Terms {
            precision,
            fraction,
            cap: I::ONE << (bits + fraction),
            floor: I::narrow(floor) << fraction,
            noise: I::narrow(precision.noise.into()) << fraction,
            offset,
            must_match,
            cut,
            factors: job.lines.holds_floats().then_some(factors),
        }
    }

    /// The gain of a forbidden entry.
    #[inline(always)]
    pub(super) fn forbidden(&self) -> I {
        self.floor - self.cap
    }

    /// Whether the floor stands in for something lower, so that the most pairs must be made.
    pub(super) fn needs_most_pairs(&self) -> bool {
        self.offset.is_none_or(|offset| offset < (self.floor >> self.fraction).wide())
    }

    /// Whether matching an entry whose duals add up to `sum` may make the attempt void.
    pub(super) fn may_be_raised(&self, sum: I) -> bool {
        sum < (self.cap >> 8) - self.cap
    }

    /// Whether no matched weight is huge, if the least sum of a pair's duals is this.
    pub(super) fn spares_huge(&self, least: I) -> bool {
        let Precision { exponent, reduces, range, .. } = self.precision;
        let loss = (-least.min(I::ZERO) >> self.fraction).bit_length() as i32 + exponent;
        !reduces && loss < HUGE && range.is_some_and(|range| range.positive() < Some(HUGE))
    }

    /// The gain of one key in a row whose best key is `best`.
    #[inline(always)]
    pub(super) fn gain(&self, key: I, best: I) -> I {
        with_gain!(self, best, |gain| gain(key))
    }

    /// What is taken off a row whose best key is `best`, in the grid's units.
    #[inline(always)]
    pub(super) fn reduction(&self, best: I) -> i128 {
        match self.factors {
            _ if !self.precision.reduces || best <= self.cut => 0,
            Some(factors) => widen(units(best, factors)),
            None => best.wide(),
        }
    }

    #[inline(always)]
    pub(super) fn of_floats(&self, best: I) -> Option<impl Fn(I) -> I + Copy + use<I>> {
        let Terms { fraction, cut, .. } = *self;
        let (factors, forbidden) = (self.factors?, self.forbidden());
        let base = if self.precision.reduces && best > cut { units(best, factors) } else { 0.0 };
        let cap = f64::from_bits(u64::from(1023 + self.precision.bits) << 52);
        Some(
            #[inline(always)]
            move |key: I| {
                let units = units(key, factors) - base;
                let units = if units < cap { units } else { cap };
                let units = if units > -cap { units } else { -cap };
                let gain = match I::BITS > 64 {
                    true => widen(units),
                    // SAFETY: the comparisons above leave a number, not NaN, of at most 2^bits in
                    // magnitude, and `Terms::new` asserts that this is below 2^63. A saturating
                    // cast would not vectorize.
                    false => unsafe { units.to_int_unchecked::<i64>() }.into(),
                };
                if key > cut { I::narrow(gain) << fraction } else { forbidden }
            },
        )
    }

    #[inline(always)]
    pub(super) fn of_integers(&self, best: I) -> impl Fn(I) -> I + Copy + use<I> {
        let (Terms { fraction, cut, .. }, forbidden) = (*self, self.forbidden());
        let (base, cap) = (I::narrow(self.reduction(best)), self.cap >> fraction);
        let (least, greatest) = (base - cap, base + cap);
        #[inline(always)]
        move |key: I| {
            if key > cut { (key.max(least).min(greatest) - base) << fraction } else { forbidden }
        }
    }
}

/// The gain of a float's key in the grid's units, rounded up.
#[inline(always)]
fn units<I: Int>(key: I, factors: [f64; 2]) -> f64 {
    let units = (float_gain(key) * factors[0] * factors[1]).ceil();
    // A positive gain that underflows to 0 must still round up.
    if key > I::ZERO && units < 1.0 { 1.0 } else { units }
}

/// The greatest multiple of `2^exponent` that is at most `value`: in those units, and as a float.
pub(super) fn round_down(value: f64, exponent: i32) -> (i128, f64) {
    if value == 0.0 {
        return (0, 0.0);
    }
    let units = times_power_of_two(value, -exponent).floor();
    // A negative value that underflowed to 0 must still round down.
    let units = if value < 0.0 { units.min(-1.0) } else { units };
    (units as i128, times_power_of_two(units, exponent))
}

impl Job<'_> {
    /// The greatest key that is not worth matching.
    pub(super) fn cut<I: Int>(&self) -> I {
        I::narrow(match self.limit_gain() {
            Some(Number::Float(limit)) => float_key(limit + 0.0).into(),
            Some(Number::Integer(limit)) if I::BITS > 64 => limit,
            Some(Number::Integer(limit)) => limit.clamp((-FAR - 1).into(), (FAR - 1).into()),
            None if self.lines.holds_floats() => float_key(f64::NEG_INFINITY).into(),
            None => I::MIN.wide(),
        })
    }
}
