//! Numbers labels in the order in which they first appear.
//!
//! In a large file each look-up misses the cache, and a general hash table would wait for one miss
//! after the other. Here labels queue up, and the memory for all of them is asked for at once.

use std::hash::BuildHasher;
use std::hint::{black_box, select_unpredictable};

use foldhash::quality::RandomState;
use mw_graph::MAX_VERTICES;
use unicode_normalization::UnicodeNormalization;

use crate::error::Result;
use crate::names::{Labels, Names};
use crate::{Error, ErrorKind};

/// Labels in a full queue: enough to overlap their misses, few enough to stay in the first cache.
const QUEUE_LEN: usize = 128;

/// The longest label that is its own key, which saves looking at the text.
const INLINE_BYTES: usize = 8;

/// A longer label's key has the place of its text in these bits, and part of its hash in the rest.
const PLACE_MASK: u64 = (1 << 44) - 1;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    key: u64,
    /// The label's length, which is 0 only in a free slot.
    len: u32,
    number: u32,
}

impl Slot {
    /// Where a long label's text lies, if it may be that of `request`.
    #[inline]
    fn candidate(self, request: &Request) -> Option<usize> {
        let is_alike = self.len == request.len && (self.key ^ request.key) & !PLACE_MASK == 0;
        is_alike.then_some((self.key & PLACE_MASK) as usize)
    }
}

/// A label in the queue. Its key has the place of its text in the queue's.
#[derive(Clone, Copy, Debug)]
struct Request {
    hash: u64,
    key: u64,
    len: u32,
    /// Which of the edges' ends awaits the number.
    end: Option<u32>,
}

impl Request {
    /// `bytes` begins with the label, which lies at `place`.
    #[inline(always)]
    fn new(hasher: &RandomState, bytes: &[u8], len: usize, place: usize) -> Self {
        let (hash, key);
        if len <= INLINE_BYTES {
            key = match bytes.first_chunk() {
                Some(&chunk) => u64::from_le_bytes(chunk) & (u64::MAX >> (64 - 8 * len)),
                None => bytes[..len].iter().rfold(0, |key, &byte| key << 8 | u64::from(byte)),
            };
            hash = hasher.hash_one(key);
        } else {
            hash = hasher.hash_one(&bytes[..len]);
            key = (hash & !PLACE_MASK) | place as u64;
        }
        Request { hash, key, len: len as u32, end: None }
    }

    #[inline]
    fn is_inline(&self) -> bool {
        self.len as usize <= INLINE_BYTES
    }

    fn is_ascii(&self, text: &[u8]) -> bool {
        if self.is_inline() {
            self.key.to_le_bytes().is_ascii()
        } else {
            self.long(text).is_ascii()
        }
    }

    #[inline]
    fn long<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        &text[(self.key & PLACE_MASK) as usize..][..self.len as usize]
    }
}

#[derive(Debug, Default)]
pub(crate) struct Interner {
    labels: Labels,
    /// Open addressing with linear probing: a power of two, at most half full.
    slots: Vec<Slot>,
    hasher: RandomState,
    queue: Vec<Request>,
    queue_text: Vec<u8>,
}

impl Interner {
    /// Queues the label of `len` bytes, at least one, that `bytes` begins with. Its number goes to
    /// `ends[end]`, at the latest in [`Interner::finish`].
    #[inline(always)]
    pub(crate) fn request(
        &mut self,
        (bytes, len): (&[u8], usize),
        end: Option<u32>,
        ends: &mut [u32],
    ) -> Result<()> {
        let mut request = self.prepare(bytes, len)?;
        if !request.is_ascii(&self.queue_text) {
            // Labels that differ only in how accents are stored are the same.
            let label: String = String::from_utf8_lossy(&bytes[..len]).nfc().collect();
            request = self.prepare(label.as_bytes(), label.len())?;
        }
        self.queue.push(Request { end, ..request });
        if self.queue.len() == QUEUE_LEN { self.answer(ends) } else { Ok(()) }
    }

    pub(crate) fn finish(mut self, ends: &mut [u32]) -> Result<Names> {
        self.answer(ends)?;
        Ok(Names::Labelled(self.labels))
    }

    #[inline(always)]
    fn prepare(&mut self, bytes: &[u8], len: usize) -> Result<Request> {
        let request = Request::new(&self.hasher, bytes, len, self.queue_text.len());
        if !request.is_inline() {
            self.queue_text.try_reserve(len).map_err(Error::from_reserve)?;
            self.queue_text.extend_from_slice(&bytes[..len]);
        }
        Ok(request)
    }

    fn answer(&mut self, ends: &mut [u32]) -> Result<()> {
        if self.slots.len() < 2 * (self.labels.len() + QUEUE_LEN) {
            self.grow()?;
        }
        self.warm_up();
        for index in 0..self.queue.len() {
            let request = self.queue[index];
            let number = self.find_or_add(&request)?;
            if let Some(end) = request.end {
                ends[end as usize] = number;
            }
        }
        self.queue.clear();
        self.queue_text.clear();
        Ok(())
    }

    /// Loads what the look-ups will need, in loops where no load waits for another.
    fn warm_up(&self) {
        let slot = |request: &Request, step| {
            self.slots[(request.hash as usize).wrapping_add(step) & (self.slots.len() - 1)]
        };
        black_box(self.queue.iter().fold(0, |all, it| all ^ slot(it, 0).len ^ slot(it, 1).len));
        if !self.queue_text.is_empty() {
            let text = self.labels.bytes();
            let byte = |place: usize| text.get(place).copied().unwrap_or(0);
            black_box(self.queue.iter().fold(0, |all, it| {
                // A branch on which slot it is would be guessed wrong, and end the overlap.
                let [first, second] = [0, 1].map(|step| slot(it, step));
                let slot = select_unpredictable(first.candidate(it).is_some(), first, second);
                let place = (slot.key & PLACE_MASK) as usize;
                all ^ byte(place) ^ byte(place + it.len as usize - 1)
            }));
        }
    }

    #[inline]
    fn find_or_add(&mut self, request: &Request) -> Result<u32> {
        let is_same = |slot: Slot| match request.is_inline() {
            true => slot.key == request.key && slot.len == request.len,
            false => slot.candidate(request).is_some_and(|place| {
                self.labels.bytes()[place..].starts_with(request.long(&self.queue_text))
            }),
        };
        let index = probe(&self.slots, request.hash, is_same);
        if self.slots[index].len == 0 {
            self.slots[index] = self.add(request)?;
        }
        Ok(self.slots[index].number)
    }

    fn add(&mut self, request: &Request) -> Result<Slot> {
        let (number, place) = (self.labels.len(), self.labels.bytes().len() as u64);
        if number == MAX_VERTICES {
            let message = format!("there are more names than the limit of {MAX_VERTICES}");
            return Err(ErrorKind::TooLarge.because(message));
        }
        let inline = request.key.to_le_bytes();
        let (label, key) = match request.is_inline() {
            true => (&inline[..request.len as usize], request.key),
            false => (request.long(&self.queue_text), (request.key & !PLACE_MASK) | place),
        };
        self.labels.push(str::from_utf8(label).expect("a label is a whole cell"))?;
        Ok(Slot { key, len: request.len, number: number as u32 })
    }

    /// Builds a larger table from the labels, so that the old one can go first.
    fn grow(&mut self) -> Result<()> {
        let len = (2 * self.slots.len()).max(4 * QUEUE_LEN);
        self.slots = Vec::new();
        self.slots.try_reserve_exact(len).map_err(Error::from_reserve)?;
        self.slots.resize(len, Slot::default());
        for number in 0..self.labels.len() {
            let span = self.labels.span(number);
            let bytes = &self.labels.bytes()[span.start..];
            let Request { hash, key, len, .. } =
                Request::new(&self.hasher, bytes, span.len(), span.start);
            let index = probe(&self.slots, hash, |_| false);
            self.slots[index] = Slot { key, len, number: number as u32 };
        }
        Ok(())
    }
}

/// The first slot from `hash` on that is free or the one sought.
#[inline(always)]
fn probe(slots: &[Slot], hash: u64, is_sought: impl Fn(Slot) -> bool) -> usize {
    let mut index = hash as usize & (slots.len() - 1);
    while !is_sought(slots[index]) && slots[index].len != 0 {
        index = (index + 1) & (slots.len() - 1);
    }
    index
}
