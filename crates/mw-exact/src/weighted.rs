//! From a weighted problem to the engine, and from its outcome to a solution.

use mw_core::engine::{
    AnySolution, Arcs, GainRange, Grid, Int, Order, Watch, arcs_of, complete_any, matching_of,
    solve_exactly, without_isolated,
};
use mw_core::{Control, Error, Method, Solution, Stop};
use mw_graph::{AnyGraph, Cardinality, Certificate, Graph, Matching, Obstacle, Problem, Weight};

use crate::cardinality::{Largest, pair_count};
use crate::engine::{Engine, Outcome};
use crate::start::{Effort, Start};

/// Bits kept free above the deepest floor, for the sums of a few duals and times.
const HEADROOM: u32 = 8;
/// The most bits of gain that are worth a try in 64-bit arithmetic. The rest is for the floor.
const NARROW_BITS: u32 = 52;

/// The best matching of `graph` for `problem`, with a dual that proves it.
///
/// Integer weights are solved exactly over their whole range. With floats, see
/// [`Solution::status`].
///
/// # Errors
///
/// - [`Error::Infeasible`], with a Tutte set, if a perfect matching is asked for and none exists.
/// - [`Error::InfiniteWeight`] if a weight is the infinity that the objective seeks.
/// - [`Error::Unsupported`] for [`Cardinality::Full`], which needs two sides.
/// - [`Error::Stopped`] if `control` stops the solver and the cardinality is not `Any`.
pub fn solve<W: Weight>(
    graph: &Graph<W>,
    problem: Problem,
    control: &Control,
) -> Result<Solution<W>, Error> {
    solve_any(graph.into(), problem, control).map(AnySolution::typed)
}

/// [`solve`], compiled once for all types of weights.
#[doc(hidden)]
pub fn solve_any(
    graph: AnyGraph,
    problem: Problem,
    control: &Control,
) -> Result<AnySolution, Error> {
    without_isolated(graph, &|graph| solve_in_passes(graph, problem, control))
}

fn solve_in_passes(
    graph: AnyGraph,
    problem: Problem,
    control: &Control,
) -> Result<AnySolution, Error> {
    let (Cardinality::Any | Cardinality::Max | Cardinality::Perfect) = problem.cardinality() else {
        return Err(Error::Unsupported(
            "cardinality `full` needs two-sided input: use `max` or `perfect` on a general graph",
        ));
    };
    let range = GainRange::of_graph(&graph, problem.objective())?;
    solve_exactly(&graph, problem, range, NARROW_BITS, &mut |grid: &Grid| {
        let task = Pass { bits: grid.bits(), cardinality: problem.cardinality(), control };
        match task.answer(&graph, grid) {
            Ok(answer) => solution(graph, problem, grid, answer),
            Err(Error::Stopped(stop)) => {
                complete_any(graph, problem, stop, &Matching::default(), (&[], 0))
            }
            Err(error) => Err(error),
        }
    })
}

/// A problem on integer gains of at most `2^bits` in magnitude.
#[derive(Clone, Copy)]
struct Pass<'a> {
    bits: u32,
    cardinality: Cardinality,
    control: &'a Control,
}

struct PassResult {
    outcome: Outcome,
    /// The proof that no matching has more edges, unless the cardinality is `Any`.
    barrier: Vec<u32>,
    stopped: Option<Stop>,
}

impl Pass<'_> {
    /// Runs in the narrowest integers that suffice.
    fn answer(self, graph: &AnyGraph, grid: &Grid) -> Result<PassResult, Error> {
        let narrow = match self.bits {
            0..=30 => self.run::<i32, i64>(self.arcs(graph, grid)?)?,
            31..=NARROW_BITS => self.run::<i64, i64>(self.arcs(graph, grid)?)?,
            _ => None,
        };
        match narrow {
            Some(answer) => Ok(answer),
            None => {
                Ok(self.run::<i128, i128>(self.arcs(graph, grid)?)?.expect("a deep enough floor"))
            }
        }
    }

    fn arcs<G: Int>(self, graph: &AnyGraph, grid: &Grid) -> Result<Arcs<G>, Stop> {
        let least = if self.cardinality == Cardinality::Any { G::ONE } else { G::MIN };
        arcs_of(graph, grid, least, self.control)
    }

    /// Returns `None` if the duals spread too far for `I`.
    fn run<G: Int, I: Int + From<G>>(self, mut arcs: Arcs<G>) -> Result<Option<PassResult>, Error> {
        let order = Order::improve(&mut arcs, &mut Watch::new(self.control, "ordering"))?;
        let count = arcs.vertex_count();
        let (mut floor, mut least_pairs, mut barrier) = (I::ZERO, 0, Vec::new());
        let mut places = None;
        if self.cardinality != Cardinality::Any {
            let largest = Largest::of(&arcs, &mut Watch::new(self.control, "counting pairs"))?;
            barrier = order.renamed(largest.barrier());
            least_pairs = largest.len();
            if self.cardinality == Cardinality::Perfect && 2 * least_pairs < count {
                return Err(Error::Infeasible(Obstacle::TutteSet(barrier)));
            }
            places = Some(largest.places);
            // At this depth one more edge is worth more than any two matchings' gains differ by.
            let depth = self.bits + (count + 1).next_power_of_two().ilog2();
            floor = -(I::ONE << if I::BITS > 64 { depth } else { depth.min(I::BITS - HEADROOM) });
        }
        let start = Start::new(
            &arcs,
            floor,
            &[],
            places,
            Effort::Quick,
            &mut Watch::new(self.control, "bidding"),
        )?;
        let mut engine = Engine::new(&arcs, floor, start);
        let stopped = engine.run(&mut Watch::new(self.control, "augmenting")).err();
        let Outcome { mates, duals, set_members, odd_sets } = engine.outcome();
        let is_large = pair_count(&mates) >= least_pairs;
        let outcome = Outcome {
            mates: order.arranged(order.renamed(mates)),
            duals: order.arranged(duals),
            set_members: order.renamed(set_members),
            odd_sets,
        };
        Ok((is_large || stopped.is_some()).then_some(PassResult { outcome, barrier, stopped }))
    }
}

fn solution(
    graph: AnyGraph,
    problem: Problem,
    grid: &Grid,
    answer: PassResult,
) -> Result<AnySolution, Error> {
    let Outcome { mates, mut duals, set_members, odd_sets } = answer.outcome;
    let matching = matching_of(&graph, &mates, problem.objective())?;
    let exponent = grid.exponent() - 1;
    if let Some(stop) = answer.stopped {
        return complete_any(graph, problem, stop, &matching, (&duals, exponent));
    }
    let certificate = if problem.cardinality() == Cardinality::Max {
        let least = duals.iter().copied().min().unwrap_or(0);
        duals.iter_mut().for_each(|dual| *dual -= least);
        let certificate = Certificate::new(problem, exponent, duals);
        certificate.with_offset(2 * least).with_barrier(answer.barrier)
    } else {
        Certificate::new(problem, exponent, duals)
    };
    let certificate = certificate.with_odd_sets(set_members, odd_sets);
    Ok(AnySolution::of(&graph, matching, certificate, Method::Blossom))
}
