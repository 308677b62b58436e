//! Allocations that the system may refuse.
//!
//! The standard library aborts the process when it gets no memory. So whatever grows with the input
//! is allocated here instead. A refusal unwinds, without a panic's message, to the [`guarded`] call
//! at the library's entrance, which returns [`GraphError::AllocationRefused`]. The code in between
//! pays nothing for that. A program that is built with `panic = "abort"` cannot unwind, and aborts.

use std::alloc::{Layout, handle_alloc_error};
use std::collections::{BinaryHeap, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub use bytemuck::Zeroable;

use crate::GraphError;

/// The bytes that were asked for in vain.
struct Refusal(usize);

impl Drop for Refusal {
    /// Only a call that cannot return an error lets a refusal get this far.
    fn drop(&mut self) {
        eprintln!("{}", GraphError::AllocationRefused { bytes: self.0 });
    }
}

/// Unwinds to the nearest [`guarded`] call, for want of memory for `count` items.
#[cold]
pub fn refuse<T>(count: usize) -> ! {
    if cfg!(panic = "abort") {
        handle_alloc_error(Layout::array::<T>(count).unwrap_or(Layout::new::<T>()));
    }
    resume_unwind(Box::new(Refusal(count.saturating_mul(size_of::<T>()))))
}

/// Calls `work`, and turns a refusal of memory within it into an error. Whatever `work` was
/// changing may then be half done, so the caller must discard it.
#[inline(always)]
pub fn guarded<T, E: From<GraphError>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(caught(payload).into()))
}

#[cold]
fn caught(payload: Box<dyn std::any::Any + Send>) -> GraphError {
    let refusal = payload.downcast::<Refusal>().unwrap_or_else(|panic| resume_unwind(panic));
    GraphError::AllocationRefused { bytes: std::mem::ManuallyDrop::new(*refusal).0 }
}

/// `vec![0; len]`, in pages that cost nothing until they are written.
pub fn zeros<T: Zeroable>(len: usize) -> Vec<T> {
    bytemuck::try_zeroed_vec(len).unwrap_or_else(|()| refuse::<T>(len))
}

/// [`zeros`] for each vertex. One edge can make their count huge, so this has an error of its own.
pub fn zeroed<T: Zeroable>(vertices: usize) -> Result<Vec<T>, GraphError> {
    // A caller may only want to know, and an allocation that is never used may be optimized away.
    std::hint::black_box(bytemuck::try_zeroed_vec(vertices))
        .or(Err(GraphError::OutOfMemory { vertices }))
}

/// `Vec::with_capacity(capacity)`.
#[inline]
pub fn reserved<T>(capacity: usize) -> Vec<T> {
    /// Up to this size the quicker, infallible way serves. Unwinding needs about as much itself.
    const TRIFLE_BYTES: usize = 512;
    if capacity.saturating_mul(size_of::<T>()) <= TRIFLE_BYTES {
        return Vec::with_capacity(capacity);
    }
    let mut vector = Vec::new();
    vector.make_room(capacity);
    vector
}

/// `items.to_vec()`.
pub fn copied<T: Clone>(items: &[T]) -> Vec<T> {
    let mut copy = reserved(items.len());
    copy.extend_from_slice(items);
    copy
}

/// `vec![value; len]`.
pub fn filled<T: Clone>(len: usize, value: T) -> Vec<T> {
    std::iter::repeat_n(value, len).gather()
}

/// `vector.resize(len, value)`.
#[inline]
pub fn resize<T: Clone>(vector: &mut Vec<T>, len: usize, value: T) {
    vector.make_room(len.saturating_sub(vector.len()));
    vector.resize(len, value);
}

/// Takes `bytes` and some padding, and gives them back at once, for the sake of a type that is
/// about to ask for them and cannot report a refusal.
pub fn make_sure_of(bytes: usize) {
    drop(std::hint::black_box(zeros::<u8>(bytes + 64)));
}

/// The ways in which a collection grows.
pub trait Grow<T>: Extend<T> {
    /// `reserve`.
    fn make_room(&mut self, more: usize);

    /// `push`, or `push_back`.
    fn put(&mut self, item: T);

    /// `extend`.
    #[inline]
    fn put_all(&mut self, items: impl IntoIterator<Item = T>) {
        let items = items.into_iter();
        let (least, most) = items.size_hint();
        self.make_room(least);
        if most == Some(least) { self.extend(items) } else { items.for_each(|item| self.put(item)) }
    }
}

macro_rules! grow {
    ($collection:ident, $push:ident $(, $bound:ident)?) => {
        impl<T $(: $bound)?> Grow<T> for $collection<T> {
            #[inline]
            fn make_room(&mut self, more: usize) {
                if self.capacity() - self.len() < more && self.try_reserve(more).is_err() {
                    refuse::<T>(self.len().saturating_add(more));
                }
            }

            #[inline(always)]
            fn put(&mut self, item: T) {
                #[cold]
                #[inline(never)]
                fn grow<T $(: $bound)?>(full: &mut $collection<T>, item: T) {
                    full.make_room(1);
                    full.$push(item);
                }
                // With this very test before it, the compiler drops the growing from `push`.
                if self.len() == self.capacity() { grow(self, item) } else { self.$push(item) }
            }
        }
    };
}
grow!(Vec, push);
grow!(VecDeque, push_back);
grow!(BinaryHeap, push, Ord);

/// `collect`, for a vector.
pub trait Gather: Iterator + Sized {
    /// All the items.
    #[inline]
    fn gather(self) -> Vec<Self::Item> {
        let mut items = reserved(self.size_hint().0);
        items.put_all(self);
        items
    }
}

impl<I: Iterator> Gather for I {}
