//! A weight as the objective sees it, without rounding.

use mw_graph::{Edge, Number, Objective, Weight};

use crate::Violation;

/// The number `mantissa · 2^exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Gain {
    pub(crate) mantissa: i128,
    pub(crate) exponent: i32,
}

impl Gain {
    /// The gain of a number, or `None` if that is not finite or does not fit.
    #[inline]
    pub(crate) fn of(number: Number, objective: Objective) -> Option<Self> {
        let (mantissa, exponent) = match number {
            Number::Integer(value) => (value, 0),
            Number::Float(value) if value.is_finite() => {
                let fraction = i128::from(value.to_bits() & ((1 << 52) - 1));
                let (magnitude, exponent) = match (value.abs().to_bits() >> 52) as i32 {
                    0 => (fraction, -1074),
                    biased => (fraction + (1 << 52), biased - 1075),
                };
                (if value < 0.0 { -magnitude } else { magnitude }, exponent)
            }
            Number::Float(_) => return None,
        };
        let mantissa = match objective {
            Objective::Maximize => mantissa,
            Objective::Minimize => mantissa.checked_neg()?,
        };
        Some(Gain { mantissa, exponent })
    }

    /// The gain of an edge, or `None` if its weight means "no edge".
    #[inline]
    pub(crate) fn of_edge<W: Weight>(
        edge: Edge<W>,
        objective: Objective,
    ) -> Result<Option<Self>, Violation> {
        let weight = edge.weight.to_number();
        match Self::of(weight, objective) {
            Some(gain) => Ok(Some(gain)),
            None if Self::is_forbidden(weight, objective) => Ok(None),
            None => Err(Violation::InvalidWeight { edge: edge.id, weight }),
        }
    }

    /// Whether `number` is the infinity that the objective avoids.
    #[inline]
    pub(crate) fn is_forbidden(number: Number, objective: Objective) -> bool {
        number.to_f64() * sign(objective) == f64::NEG_INFINITY
    }

    pub(crate) fn equals(self, other: Self) -> bool {
        self.is_at_most(other.mantissa, other.exponent)
            && other.is_at_most(self.mantissa, self.exponent)
    }

    /// Whether this is at most `units · 2^exponent`.
    #[inline]
    pub(crate) fn is_at_most(self, units: i128, exponent: i32) -> bool {
        // The side with the finer unit is shifted right, so nothing can overflow.
        let shift = self.exponent.abs_diff(exponent).min(127);
        if self.exponent >= exponent {
            self.mantissa <= units >> shift
        } else {
            let floor = self.mantissa >> shift;
            floor < units || (floor == units && self.is_multiple_of(exponent))
        }
    }

    fn is_multiple_of(self, exponent: i32) -> bool {
        self.mantissa == 0 || self.exponent + self.mantissa.trailing_zeros() as i32 >= exponent
    }
}

/// What a weight is multiplied by to give its gain.
#[inline]
pub(crate) fn sign(objective: Objective) -> f64 {
    match objective {
        Objective::Maximize => 1.0,
        Objective::Minimize => -1.0,
    }
}
