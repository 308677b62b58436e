//! Weights whose type is a value, so that a solver is compiled once and not in each user's crate.

/// A slice of any [`Weight`](crate::Weight) type. [`each_weight_type!`](crate::each_weight_type)
/// gets it back.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "one variant for each type")]
pub enum Weights<'a> {
    I8(&'a [i8]),
    I16(&'a [i16]),
    I32(&'a [i32]),
    I64(&'a [i64]),
    I128(&'a [i128]),
    Isize(&'a [isize]),
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
    U64(&'a [u64]),
    Usize(&'a [usize]),
    F32(&'a [f32]),
    F64(&'a [f64]),
}

/// Evaluates an expression on the slice within some [`Weights`]. The expression is compiled for
/// each of the thirteen types, so it should be a small loop.
#[doc(hidden)]
#[macro_export]
macro_rules! each_weight_type {
    ($weights:expr, |$slice:ident| $body:expr) => {
        match $weights {
            $crate::Weights::I8($slice) => $body,
            $crate::Weights::I16($slice) => $body,
            $crate::Weights::I32($slice) => $body,
            $crate::Weights::I64($slice) => $body,
            $crate::Weights::I128($slice) => $body,
            $crate::Weights::Isize($slice) => $body,
            $crate::Weights::U8($slice) => $body,
            $crate::Weights::U16($slice) => $body,
            $crate::Weights::U32($slice) => $body,
            $crate::Weights::U64($slice) => $body,
            $crate::Weights::Usize($slice) => $body,
            $crate::Weights::F32($slice) => $body,
            $crate::Weights::F64($slice) => $body,
        }
    };
}
