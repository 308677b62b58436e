//! Lists that grow with the file. A lack of memory is an error rather than the end of the process.

use crate::Error;
use crate::error::Result;

#[inline(always)]
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    if list.len() == list.capacity() {
        list.try_reserve(1).map_err(Error::from_reserve)?;
    }
    list.push(item);
    Ok(())
}

#[cfg(any(feature = "rayon", feature = "workbook"))]
pub(crate) fn extend<T: Copy>(list: &mut Vec<T>, items: &[T]) -> Result<()> {
    list.try_reserve(items.len()).map_err(Error::from_reserve)?;
    list.extend_from_slice(items);
    Ok(())
}

pub(crate) fn filled<T: Clone>(item: T, len: usize) -> Result<Vec<T>> {
    let mut list = Vec::new();
    list.try_reserve_exact(len).map_err(Error::from_reserve)?;
    list.resize(len, item);
    Ok(list)
}
