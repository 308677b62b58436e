//! NumPy's arrays as the library's types.

use std::borrow::Cow;

use maxweight::{StridedMatrix, Weight};
use mw_graph::memory::{copied, reserved};
use numpy::prelude::*;
use numpy::{Element, PyArrayDyn, PyUntypedArray};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

pub(crate) type Array<'py> = Bound<'py, PyUntypedArray>;

/// Evaluates `$body` with `$W` as the array's type of number, or else `$other`.
macro_rules! with_number_type {
    ($array:expr, $W:ident => $body:expr, _ => $other:expr) => {
        $crate::arrays::with_number_type!(@among $array, $W, $body, $other,
            b'f' 8 f64, b'f' 4 f32,
            b'i' 8 i64, b'i' 4 i32, b'i' 2 i16, b'i' 1 i8,
            b'u' 8 u64, b'u' 4 u32, b'u' 2 u16, b'u' 1 u8)
    };
    (@among $array:expr, $W:ident, $body:expr, $other:expr,
        $($kind:literal $size:literal $type:ty),*) => {
        match $crate::arrays::type_code($array) {
            $(($kind, $size) => {
                type $W = $type;
                $body
            })*
            _ => $other,
        }
    };
}
pub(crate) use with_number_type;

/// NumPy's letter for the kind of the entries, and their size in bytes.
pub(crate) fn type_code(array: &Array<'_>) -> (u8, usize) {
    let dtype = array.dtype();
    (dtype.kind(), dtype.itemsize())
}

/// The entries as they lie in memory, if they are `T`s that are aligned and have no gaps.
pub(crate) fn borrow<'a, T: Element>(array: &'a Array<'_>) -> Option<&'a [T]> {
    let array = array.cast::<PyArrayDyn<T>>().ok()?;
    if array.is_empty() {
        return Some(&[]);
    }
    // SAFETY: the reference to the array keeps its memory alive, and this crate writes to no array
    // that it is given. No lock can keep other code from writing to it or resizing it meanwhile,
    // so the manual forbids that.
    array.is_aligned().then(|| unsafe { array.as_slice() }.ok())?
}

/// A type of weight that an array can hold.
pub(crate) trait Entry: Weight {
    /// The entries, and whether they are stored column by column.
    fn entries<'a>(array: &'a Array<'_>) -> PyResult<(Cow<'a, [Self]>, bool)>;
}

macro_rules! borrowed {
    ($($type:ty)*) => {$(
        impl Entry for $type {
            fn entries<'a>(array: &'a Array<'_>) -> PyResult<(Cow<'a, [Self]>, bool)> {
                Ok((borrow(array).ok_or_else(unfit)?.into(), !array.is_c_contiguous()))
            }
        }
    )*};
}
borrowed!(f64 f32 i64 i32 i16 i8 u64 u32 u16 u8);

/// From an array of Python's own integers.
impl Entry for i128 {
    fn entries<'a>(array: &'a Array<'_>) -> PyResult<(Cow<'a, [Self]>, bool)> {
        let integers = array.call_method0("ravel")?.call_method0("tolist")?;
        let mut entries = reserved(array.len());
        for integer in integers.try_iter()? {
            entries.push(integer?.extract()?);
        }
        Ok((entries.into(), false))
    }
}

/// A two-dimensional array, which is not copied unless its entries are objects.
pub(crate) struct Dense<'a, W: Clone> {
    entries: Cow<'a, [W]>,
    shape: [usize; 2],
    by_columns: bool,
}

impl<'a, W: Entry> Dense<'a, W> {
    pub(crate) fn new(array: &'a Array<'_>) -> PyResult<Self> {
        let shape = array.shape().try_into().map_err(|_| unfit())?;
        let (entries, by_columns) = W::entries(array)?;
        Ok(Dense { entries, shape, by_columns })
    }

    pub(crate) fn matrix(&self) -> PyResult<StridedMatrix<'_, W>> {
        let [rows, columns] = self.shape;
        let strides = if self.by_columns { [1, rows as isize] } else { [columns as isize, 1] };
        StridedMatrix::new(rows, columns, &self.entries, 0, strides).map_err(invalid)
    }

    /// The length of a row, and the entries row by row.
    pub(crate) fn row_major(&self) -> PyResult<(usize, &[W])> {
        if self.by_columns { Err(unfit()) } else { Ok((self.shape[1], &self.entries)) }
    }
}

/// The rows of a C-ordered array with `N` columns.
pub(crate) fn rows<T: Element + Copy, const N: usize>(array: &Array<'_>) -> PyResult<Vec<[T; N]>> {
    let entries = borrow::<T>(array).filter(|_| array.is_c_contiguous()).ok_or_else(unfit)?;
    Ok(copied(entries.as_chunks().0))
}

pub(crate) fn invalid(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// The Python layer converts what the solvers cannot read, so users do not meet this.
fn unfit() -> PyErr {
    PyTypeError::new_err("the array has a type, a shape or a layout that cannot be read")
}
