//! From an engine's pairing to a matching and its certificate.

use mw_core::Method;
use mw_core::engine::{AnySolution, Grow, Int};
use mw_graph::{Cardinality, Certificate, Matching, Number, Pair};

use super::cover::Cover;
use super::job::Job;
use super::lines::Lines;
use super::pairing::Pairing;
use super::terms::{Terms, round_down};
use super::vectorized_on;

/// The memory of earlier solutions. A refinement holds two at a time.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    spares: [Spare; 2],
}

#[derive(Clone, Debug, Default)]
struct Spare {
    matching: Matching,
    duals: Vec<i128>,
    barrier: Vec<u32>,
}

impl Buffers {
    pub(super) fn recycle(&mut self, solution: AnySolution) {
        let (matching, certificate) = solution.into_parts();
        let (duals, barrier) = certificate.into_buffers();
        if let Some(spare) = self.spares.iter_mut().find(|spare| spare.duals.capacity() == 0) {
            (spare.matching, spare.duals) = (matching, duals);
        }
        if let Some(spare) = self.spares.iter_mut().find(|spare| spare.barrier.capacity() == 0) {
            spare.barrier = barrier;
        }
    }

    /// Makes room for all solutions of a solve with so many vertices.
    pub(super) fn reserve(&mut self, vertices: usize) {
        for Spare { matching, duals, barrier } in &mut self.spares {
            if duals.capacity() < vertices || barrier.capacity() < vertices {
                matching.reset(vertices).expect("a matrix is within the size limits");
                super::make_room(duals, vertices);
                super::make_room(barrier, vertices);
            }
        }
    }

    /// The solution of a matrix without entries.
    pub(super) fn empty_solution(&mut self, job: &Job) -> AnySolution {
        let (exponent, offset) = match job.limit_gain() {
            Some(Number::Float(limit)) => {
                let exponent = job.least_exponent(None).max(-1074);
                (exponent, round_down(limit, exponent).0)
            }
            Some(Number::Integer(limit)) => (0, limit),
            None => (0, 0),
        };
        let (matching, duals) = self.take(job.lines.length);
        let certificate = Certificate::new(job.problem, exponent, duals).with_offset(offset);
        let parts = (matching, self.completed(certificate, job, std::iter::empty()));
        let weights = (|pair| job.rows().weight_of(pair), !job.lines.holds_floats());
        AnySolution::new(parts, weights, Method::ShortestPath, None)
    }

    /// An empty matching, and duals of 0.
    #[inline]
    fn take(&mut self, vertices: usize) -> (Matching, Vec<i128>) {
        let spare = &mut self.spares[usize::from(self.spares[0].duals.capacity() == 0)];
        spare.matching.reset(vertices).expect("a matrix is within the size limits");
        super::refill(&mut spare.duals, vertices, 0);
        (std::mem::take(&mut spare.matching), std::mem::take(&mut spare.duals))
    }

    /// Adds the limit, and a vertex cover as the barrier.
    #[inline]
    fn completed(
        &mut self,
        certificate: Certificate,
        job: &Job,
        cover: impl Iterator<Item = usize>,
    ) -> Certificate {
        if job.problem.cardinality() != Cardinality::Max {
            return job.limit.into_iter().fold(certificate, Certificate::with_limit);
        }
        let spare = &mut self.spares[usize::from(self.spares[0].barrier.capacity() == 0)];
        let mut barrier = std::mem::take(&mut spare.barrier);
        super::make_room(&mut barrier, job.lines.count);
        barrier.put_all(cover.map(|vertex| vertex as u32));
        certificate.with_barrier(barrier)
    }

    /// If the terms need the most pairs and a row is free, `cover` must be given.
    #[inline]
    pub(super) fn proof<I: Int>(
        &mut self,
        job: &Job,
        (lines, terms): (&Lines, &Terms<I>),
        pairing: &Pairing<I>,
        cover: Option<&Cover>,
    ) -> (Matching, Certificate) {
        let Pairing { extents, profits, prices, .. } = pairing;
        let (rows, columns) = (lines.count, lines.length);
        let [first, second] = if lines.are_columns { [columns, 0] } else { [0, rows] };
        let (mut matching, mut duals) = self.take(rows + columns);
        for (row, column) in pairing.pairs() {
            let edge = if lines.are_columns { column * rows + row } else { row * columns + column };
            let pair = Pair { u: first + row, v: second + column, edge };
            // Rounding can make a weight at the limit look better than the limit.
            if job.limit.is_none_or(|limit| beats(job, lines.weight(row, column), limit)) {
                matching.insert(pair).expect("no two rows share a column");
            }
        }

        // Rounding the profits up and the prices down keeps whole gains covered, and tight.
        for (to, &price) in duals[second..].iter_mut().zip(prices) {
            *to = (price >> terms.fraction).wide();
        }
        let row_duals = &mut duals[first..][..rows];
        // The baseline has no instruction that rounds a float.
        vectorized_on::<I, _>(
            #[inline(always)]
            || {
                for ((to, &profit), extent) in row_duals.iter_mut().zip(profits).zip(extents) {
                    *to = terms.reduction(extent.best) - (-profit >> terms.fraction).wide();
                }
            },
        );

        // The profits include the offset. Each matched entry has one end in the cover, and each
        // allowed entry at least one, so lifting the cover lowers the offset for free.
        let level = match job.problem.cardinality() {
            Cardinality::Any => (terms.floor >> terms.fraction).wide(),
            Cardinality::Max => row_duals.iter().copied().min().unwrap_or(0),
            _ => 0,
        };
        if level != 0 {
            row_duals.iter_mut().for_each(|dual| *dual -= level);
        }
        let covered_rows = (0..rows).filter(|&row| cover.is_none_or(|cover| cover.has_row(row)));
        let covered_columns = cover.into_iter().flat_map(Cover::columns);
        let covered =
            covered_rows.map(|row| first + row).chain(covered_columns.map(|c| second + c));
        let offset = terms.offset.unwrap_or(level);
        if offset < level {
            covered.clone().for_each(|vertex| duals[vertex] += level - offset);
        }

        let exponent = terms.precision.exponent;
        let certificate = Certificate::new(job.problem, exponent, duals).with_offset(offset);
        (matching, self.completed(certificate, job, covered))
    }
}

fn beats(job: &Job, weight: Number, limit: Number) -> bool {
    match [weight, limit].map(|number| job.gain(number)) {
        [Number::Integer(gain), Number::Integer(limit)] => gain > limit,
        [gain, limit] => gain.to_f64() > limit.to_f64(),
    }
}
