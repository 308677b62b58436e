//! From the user's weights to integer gains.

use mw_graph::{Cardinality, Instance, MAX_WEIGHT_BITS, Number, Objective, Total, Weight, Weights};

use super::Int;
use crate::Error;

/// `value · 2^exponent`, for any exponent. It is exact unless the result overflows or underflows.
#[inline]
pub fn times_power_of_two(mut value: f64, exponent: i32) -> f64 {
    let mut left = exponent.clamp(-3000, 3000);
    loop {
        let step = left.clamp(-1000, 1000);
        value *= f64::from_bits(((1023 + step) as u64) << 52);
        left -= step;
        if left == 0 {
            return value;
        }
    }
}

/// A whole float below `2^127` as an integer, without the call that a cast compiles to.
#[inline(always)]
pub fn widen(whole: f64) -> i128 {
    let bits = whole.to_bits();
    let (digits, shift) = (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52 & 0x7ff) as i32 - 1075);
    match shift {
        ..=0 => (whole as i64).into(),
        _ if whole < 0.0 => -(i128::from(digits) << shift.min(74)),
        _ => i128::from(digits) << shift.min(74),
    }
}

/// The least `e` with `|number| < 2^e`, or `None` for 0.
#[inline]
pub fn magnitude(number: Number) -> Option<i32> {
    match number {
        Number::Integer(value) => Some(value.unsigned_abs().checked_ilog2()? as i32 + 1),
        Number::Float(value) => {
            let bits = value.abs().to_bits();
            Some(match bits >> 52 {
                0 => bits.checked_ilog2()? as i32 - 1073,
                biased => biased as i32 - 1022,
            })
        }
    }
}

/// Whether `weight` is strictly better than `other`.
#[inline]
pub fn beats<W: Weight>(weight: W, other: W, objective: Objective) -> bool {
    if objective == Objective::Maximize { weight > other } else { weight < other }
}

/// The most bits of an integer weight. Where pairs are forced, a dual may be as large as all
/// weights together, and the solvers need twelve bits of an `i128` beside that.
pub fn integer_bits(vertex_count: usize, cardinality: Cardinality) -> u32 {
    let growth = (vertex_count + 1).next_power_of_two().ilog2();
    if cardinality == Cardinality::Any {
        MAX_WEIGHT_BITS
    } else {
        MAX_WEIGHT_BITS.min(116 - growth)
    }
}

/// How large the gains of an instance are, above and below 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GainRange {
    positive: Option<i32>,
    negative: Option<i32>,
}

impl GainRange {
    /// Looks at all edges but self-loops and forbidden ones.
    ///
    /// # Errors
    ///
    /// If a weight is NaN or the infinity that the objective seeks, or an integer of more than
    /// [`MAX_WEIGHT_BITS`] bits.
    pub fn of<G: Instance>(instance: &G, objective: Objective) -> Result<Self, Error> {
        let (mut least, mut greatest) = (G::Weight::default(), G::Weight::default());
        let forbidden = match objective {
            Objective::Maximize => f64::NEG_INFINITY,
            Objective::Minimize => f64::INFINITY,
        };
        instance.edges().filter(|edge| edge.u != edge.v).try_for_each(|edge| {
            match edge.weight.to_number() {
                Number::Float(weight) if weight == forbidden => {}
                Number::Float(weight) if weight.is_nan() => {
                    let column = edge.v - instance.sides().map_or(0, |(rows, _)| rows);
                    return Err(mw_graph::GraphError::NanEntry { row: edge.u, column }.into());
                }
                Number::Float(weight) if weight.is_infinite() => {
                    return Err(Error::InfiniteWeight { edge: edge.id });
                }
                _ => {
                    least = if edge.weight < least { edge.weight } else { least };
                    greatest = if edge.weight > greatest { edge.weight } else { greatest };
                }
            }
            Ok(())
        })?;
        let range = Self::between(least, greatest, objective);
        range.check_width(instance, MAX_WEIGHT_BITS).map(|()| range)
    }

    /// Refuses integers of more than `bits` bits. This must be the range of `instance`.
    ///
    /// # Errors
    ///
    /// [`Error::WeightTooLarge`], with the first such edge.
    pub fn check_width<G: Instance>(self, instance: &G, bits: u32) -> Result<(), Error> {
        let is_wide = |magnitude: Option<i32>| magnitude > Some(bits as i32);
        let are_gains =
            || matches!(instance.erased().map(|it| it.weights), Some(Weights::Gains(_)));
        if !G::Weight::IS_INTEGER || !is_wide(self.positive.max(self.negative)) || are_gains() {
            return Ok(());
        }
        let mut edges = instance.edges().filter(|edge| edge.u != edge.v);
        let wide = edges.find(|edge| is_wide(magnitude(edge.weight.to_number())));
        wide.map_or(Ok(()), |edge| Err(Error::WeightTooLarge { edge: edge.id, bits }))
    }

    /// The range of finite weights from `least` to `greatest`, for a solver that has found them.
    pub fn between<W: Weight>(least: W, greatest: W, objective: Objective) -> Self {
        let below = magnitude(least.to_number()).filter(|_| least < W::default());
        let above = magnitude(greatest.to_number()).filter(|_| greatest > W::default());
        match objective {
            Objective::Maximize => GainRange { positive: above, negative: below },
            Objective::Minimize => GainRange { positive: below, negative: above },
        }
    }

    /// The least `e` with every gain below `2^e`, or `None` if no gain is positive.
    pub fn positive(self) -> Option<i32> {
        self.positive
    }

    /// The least `e` with every gain above `−2^e`, or `None` if no gain is negative.
    pub fn negative(self) -> Option<i32> {
        self.negative
    }
}

/// Turns weights into integer gains: multiples of `2^exponent`, at most `2^bits` in magnitude.
///
/// Gains are rounded up, and those below `−2^bits` are raised to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    objective: Objective,
    exponent: i32,
    bits: u32,
    /// `±2^−exponent` as two factors, since one `f64` cannot hold every such power.
    factors: [f64; 2],
    /// `2^bits`.
    cap: f64,
}

impl Grid {
    /// The grid that spends `bits` bits, at most 126, on gains below `2^top`.
    pub fn new(objective: Objective, top: i32, bits: u32) -> Self {
        let bits = bits.min(126);
        let exponent = top.saturating_sub(bits as i32).clamp(-2000, 2000);
        let sign = if objective == Objective::Maximize { 1.0 } else { -1.0 };
        let first = (-exponent).clamp(-1000, 1000);
        let factors = [times_power_of_two(sign, first), times_power_of_two(1.0, -exponent - first)];
        Grid { objective, exponent, bits, factors, cap: times_power_of_two(1.0, bits as i32) }
    }

    /// Gains count in units of two to this power.
    #[inline]
    pub fn exponent(&self) -> i32 {
        self.exponent
    }

    /// No gain's magnitude is above two to this power.
    #[inline]
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The gain of a weight, or `None` if the weight forbids its edge.
    ///
    /// `I` must be wider than [`Grid::bits`] by at least two.
    #[inline]
    pub fn gain<I: Int, W: Weight>(&self, weight: W) -> Option<I> {
        if W::IS_INTEGER {
            Some(self.integer_gain(i128::from_number(weight.to_number())))
        } else {
            let weight = weight.to_number().to_f64();
            weight.is_finite().then(|| self.float_gain(weight))
        }
    }

    #[inline]
    fn integer_gain<I: Int>(&self, weight: i128) -> I {
        let maximize = self.objective == Objective::Maximize;
        let shift = self.exponent.unsigned_abs().min(self.bits);
        if I::BITS <= 64 && self.exponent <= 0 {
            // Clamping before negating keeps the usual case within one register.
            let reach = 1_i64 << (self.bits - shift);
            let weight = weight.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
            let weight = weight.max(-reach).min(reach);
            return I::narrow((weight * if maximize { 1 << shift } else { -1 << shift }).into());
        }
        let gain = if maximize { weight } else { -weight };
        let cap = 1_i128 << self.bits;
        I::narrow(if self.exponent <= 0 {
            gain.max(-(cap >> shift)).min(cap >> shift) << shift
        } else {
            (-(-gain >> self.exponent.min(127))).max(-cap).min(cap)
        })
    }

    #[inline]
    fn float_gain<I: Int>(&self, weight: f64) -> I {
        // A positive gain that underflows to 0 must still round up.
        let least = if weight * self.factors[0].signum() > 0.0 { 1.0 } else { -self.cap };
        let units = weight * self.factors[0] * self.factors[1];
        // Unlike `max` and `min`, which mind NaN, each of these is one instruction.
        let units = if units > least { units } else { least };
        let units = if units < self.cap { units } else { self.cap };
        if I::BITS > 64 {
            return I::narrow(units.ceil() as i128);
        }
        let whole = units as i64;
        I::narrow((whole + i64::from((whole as f64) < units)).into())
    }
}
