use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use crate::Weights;
use crate::sealed::{Integer, Sealed};

/// An edge weight: a primitive integer of up to 64 bits, `i128`, `f32` or `f64`.
///
/// Solvers take an `i128` of up to [`MAX_WEIGHT_BITS`](crate::MAX_WEIGHT_BITS) bits.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a weight",
    note = "weights are `i8` to `i128`, `u8` to `u64`, `isize`, `usize`, `f32` or `f64`",
    note = "`maxweight::petgraph::Converted::new` takes a function from a petgraph edge to its weight"
)]
pub trait Weight:
    Copy + Default + PartialOrd + Debug + Display + FromStr + Send + Sync + Sealed + 'static
{
    /// The type of a sum of weights: `i128` for integers, `f64` for floats.
    type Total: Total;

    /// Whether this is an integer type.
    const IS_INTEGER: bool;

    /// The same value, without loss.
    fn to_number(self) -> Number;

    /// The same slice, with its type as a value.
    #[doc(hidden)]
    fn erase(weights: &[Self]) -> Weights<'_>;

    /// The number, which this type must hold.
    #[doc(hidden)]
    fn cast(number: Number) -> Self;
}

/// A sum of [`Weight`]s: `i128` or `f64`.
pub trait Total:
    Copy
    + Default
    + PartialOrd
    + Debug
    + Display
    + FromStr
    + Into<Number>
    + Send
    + Sync
    + Sealed
    + 'static
{
    /// Converts as an `as` cast does, so without loss if the number is of this type's kind.
    fn from_number(number: Number) -> Self;
}

/// A weight or a total of any type, held without loss.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// A value of an integer type.
    Integer(i128),
    /// A value of a floating-point type.
    Float(f64),
}

impl Number {
    /// The nearest `f64`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Number::Integer(value) => value as f64,
            Number::Float(value) => value,
        }
    }

    #[inline]
    pub(crate) fn is_nan(self) -> bool {
        matches!(self, Number::Float(value) if value.is_nan())
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number::Integer(value) => Display::fmt(value, f),
            // `Display` would spell out all 309 digits of `f64::MAX`.
            Number::Float(value) => Debug::fmt(value, f),
        }
    }
}

impl From<i128> for Number {
    #[inline]
    fn from(value: i128) -> Self {
        Number::Integer(value)
    }
}

impl From<f64> for Number {
    #[inline]
    fn from(value: f64) -> Self {
        Number::Float(value)
    }
}

impl Total for i128 {
    #[inline]
    fn from_number(number: Number) -> Self {
        match number {
            Number::Integer(value) => value,
            Number::Float(value) => value as i128,
        }
    }
}

impl Total for f64 {
    #[inline]
    fn from_number(number: Number) -> Self {
        number.to_f64()
    }
}

// One blanket impl rather than one for each type: a graph built from bare integer literals then
// has a known `Total`, and `assert_eq!(solution.weight(), 15)` compiles.
#[diagnostic::do_not_recommend]
impl<T: Integer> Weight for T {
    type Total = i128;
    const IS_INTEGER: bool = true;

    #[inline]
    fn to_number(self) -> Number {
        Number::Integer(self.widen())
    }

    #[inline]
    fn erase(weights: &[Self]) -> Weights<'_> {
        T::erase_integers(weights)
    }

    #[inline]
    fn cast(number: Number) -> Self {
        T::truncate(i128::from_number(number))
    }
}

macro_rules! integers {
    ($($integer:ty: $variant:ident),*) => {$(
        impl Sealed for $integer {}

        impl Integer for $integer {
            #[inline]
            fn widen(self) -> i128 {
                self as i128
            }

            #[inline]
            fn truncate(value: i128) -> Self {
                value as $integer
            }

            #[inline]
            fn erase_integers(weights: &[Self]) -> Weights<'_> {
                Weights::$variant(weights)
            }
        }
    )*};
}

macro_rules! floats {
    ($($float:ty: $variant:ident),*) => {$(
        impl Sealed for $float {}

        impl Weight for $float {
            type Total = f64;
            const IS_INTEGER: bool = false;

            #[inline]
            fn to_number(self) -> Number {
                Number::Float(self.into())
            }

            #[inline]
            fn cast(number: Number) -> Self {
                number.to_f64() as $float
            }

            #[inline]
            fn erase(weights: &[Self]) -> Weights<'_> {
                Weights::$variant(weights)
            }
        }
    )*};
}

integers!(i8: I8, i16: I16, i32: I32, i64: I64, i128: I128, isize: Isize);
integers!(u8: U8, u16: U16, u32: U32, u64: U64, usize: Usize);
floats!(f32: F32, f64: F64);
