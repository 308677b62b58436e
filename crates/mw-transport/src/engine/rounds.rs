//! The rounds of a solve, and the boxes that keep the prices near those of the round before.

use mw_core::engine::{Gather, Grow, copied, filled, select_keyed};

use super::network::{Network, Share};
use super::shortlists::{Look, Shortlists};
use super::simplex::Simplex;
use super::start::Start;
use super::{Cut, Engine, Halt, Role, Width, scaling};

/// The bits by which a box's radius exceeds the last move of its price. More make fewer rounds, but
/// let the prices run beyond what the shortlists know.
const GROWTH_BITS: u32 = 2;

/// For this many rounds a box grows only as its own price moves. Then all grow, by one more bit in
/// each round, up to [`MOST_HASTE`].
const LOCAL_ROUNDS: usize = 3;
const MOST_HASTE: usize = 4;

/// From this round on shortlists may double, which bounds the number of rounds.
const PATIENCE: usize = 16;

/// A problem that takes at most this many rounds from prices of 0 needs no better ones.
const EASY_ROUNDS: usize = 2;

/// A first solve moves the prices much further than the next will: by about two to this power.
const COLD_DRIFT_BITS: u32 = 3;

/// A flow and its dual.
#[derive(Debug)]
pub(crate) struct Optimum<I> {
    /// In no order. None is 0, and none goes to the sink.
    pub(crate) shares: Vec<Share<I>>,
    /// The last is the sink's.
    pub(crate) prices: Vec<I>,
    pub(crate) values: Vec<I>,
    pub(crate) used_scaling: bool,
    /// Whether it took few rounds from prices of 0.
    pub(super) was_easy: bool,
    /// About how far the prices of a problem four times as large would move from these.
    pub(super) drift: I,
}

/// What lasts from round to round, beside the network.
struct Rounds<I: Width> {
    lists: Shortlists<I>,
    /// `None` once cost scaling has taken over.
    simplex: Option<Simplex<I>>,
    simplex_steps: usize,
    /// Whether the first of the [budgets](Engine::budgets) is spent.
    has_passed_trial: bool,
    count: usize,
    /// No box is smaller.
    least_radius: I,
    centres: Vec<I>,
    radii: Vec<I>,
    /// Whether a flow within all bounds is known to exist.
    is_feasible: bool,
}

impl<I: Width> Engine<'_, '_, I> {
    pub(crate) fn solve(mut self) -> Result<Optimum<I>, Halt<I>> {
        let Start { prices, radius, width, is_warm } = self.start()?;
        let mut network = Network::new(self.demands, prices, radius);
        let lists = Shortlists::seed(&mut network, self.pricer, (radius, width), self.watch)?;
        let first_prices = copied(&network.prices[..network.sink()]);
        let mut rounds = Rounds {
            count: 0,
            least_radius: radius,
            lists,
            simplex: Some(Simplex::new(&network)),
            simplex_steps: 0,
            has_passed_trial: false,
            centres: copied(&network.prices),
            radii: filled(network.root(), radius),
            is_feasible: self.role == Role::Retry,
        };
        let outcome = self.run(&mut network, &mut rounds);
        let (used_scaling, was_easy) =
            (rounds.simplex.is_none(), !is_warm && rounds.count <= EASY_ROUNDS);
        drop(rounds);
        let drift =
            drift(first_prices, &network.prices) >> if is_warm { 0 } else { COLD_DRIFT_BITS };
        let found = || Optimum { used_scaling, was_easy, drift, ..network.into_optimum() };
        match outcome {
            Ok(()) => Ok(found()),
            Err(Halt::Stopped(stop, _)) => Err(Halt::Stopped(stop, Some(Box::new(found())))),
            Err(halt) => Err(halt),
        }
    }

    fn run(&mut self, network: &mut Network<I>, rounds: &mut Rounds<I>) -> Result<(), Halt<I>> {
        for round in 1.. {
            // Most solves take a handful of rounds.
            let progress = 1.0 - 0.75_f64.powi(round.min(PATIENCE) as i32);
            self.solve_round(network, rounds, progress)?;
            rounds.count = round;
            let is_late = round >= PATIENCE;
            let (widest, is_at_limit) = rounds.move_boxes(network);
            if widest.is_some_and(|widest| widest >= self.pricer.top()) && !rounds.is_feasible {
                match Cut::find(network, self.watch)? {
                    Some(cut)
                        if rounds.lists.add_exits(network, self.pricer, &cut, self.watch)? => {}
                    Some(cut) => return Err(Halt::Infeasible(cut)),
                    None => rounds.is_feasible = true,
                }
            }
            let look = Look {
                radii: &rounds.radii,
                is_settled: widest.is_none(),
                may_double: is_late,
                progress,
            };
            if rounds.lists.refresh(network, self.pricer, &look, self.watch)? {
                continue;
            }
            if look.is_settled {
                break;
            }
            if is_at_limit && rounds.is_feasible {
                return Err(Halt::Overflow);
            }
        }
        Ok(())
    }

    fn solve_round(
        &mut self,
        network: &mut Network<I>,
        rounds: &mut Rounds<I>,
        progress: f64,
    ) -> Result<(), Halt<I>> {
        while let Some(simplex) = &mut rounds.simplex {
            let ([trial, most], before) = (self.budgets(network), self.watch.steps());
            let budget = if rounds.has_passed_trial { most } else { trial };
            let deadline = before.saturating_add(budget.saturating_sub(rounds.simplex_steps));
            let is_solved = simplex.run(network, (deadline, progress), self.watch)?;
            rounds.simplex_steps += self.watch.steps() - before;
            if is_solved {
                return Ok(());
            }
            rounds.has_passed_trial = true;
            if budget == most || network.is_well_mixed() {
                rounds.simplex = None;
            }
        }
        scaling::run(network, progress, self.watch)
    }
}

impl<I: Width> Rounds<I> {
    /// Centres the boxes on the new prices. Returns the largest radius that held a price back, and
    /// whether such a box can go no further.
    fn move_boxes(&mut self, network: &mut Network<I>) -> (Option<I>, bool) {
        let Network { columns, loads, prices, .. } = network;
        let (mut widest, mut is_at_limit, edge) = (None, false, I::PRICE_LIMIT >> 1);
        for at in (0..columns.len()).filter(|&at| !columns[at].is_settled(loads[at], prices[at])) {
            is_at_limit |= prices[at].max(-prices[at]) == edge;
            widest = widest.max(Some(self.radii[at]));
        }
        let grown = |radius: I, bits: u32| radius.min(edge >> bits) << bits;
        if widest.is_some() {
            // With all edges listed, a box is of no use.
            let haste = if self.lists.are_complete() {
                MOST_HASTE
            } else {
                self.count.saturating_sub(LOCAL_ROUNDS)
            };
            self.least_radius = grown(self.least_radius, haste.min(MOST_HASTE) as u32);
        }
        for (at, column) in columns.iter_mut().enumerate() {
            let (price, centre, radius) = (prices[at], &mut self.centres[at], &mut self.radii[at]);
            // A price that nothing holds down would follow a moving box for ever.
            if price != column.tiers[2] || !column.is_settled(loads[at], price) {
                let moved = (price - *centre).max(*centre - price);
                (*centre, *radius) = (price, grown(moved, GROWTH_BITS).max(*radius));
            }
            *radius = self.least_radius.max(*radius);
            column.set_box(*centre, *radius);
        }
        (widest, is_at_limit)
    }
}

impl<I: Width> Network<'_, I> {
    fn into_optimum(mut self) -> Optimum<I> {
        let (sink, demands) = (self.sink(), self.demands);
        let mut shares = std::mem::take(&mut self.shares);
        shares.put_all(self.saturated());
        shares.retain(|share| share.amount > I::ZERO && share.column != sink as u32);
        let Network { mut prices, mut values, is_tight, .. } = self;
        prices.truncate(sink + 1);
        let is_open = |bounds: &[I; 2]| bounds[1] > I::ZERO;
        if !is_open(&demands.columns[sink]) {
            let open = values.iter().zip(&demands.rows).filter(|row| is_open(row.1));
            prices[sink] = open.map(|row| *row.0).max().unwrap_or(I::ZERO);
        }
        if is_tight {
            let open =
                prices[..sink].iter().zip(&demands.columns).filter(|column| is_open(column.1));
            let least = open.map(|column| *column.0).min().unwrap_or(I::ZERO);
            prices.iter_mut().chain(&mut values).for_each(|price| *price -= least);
        }
        let closed =
            prices[..sink].iter_mut().zip(&demands.columns).filter(|column| !is_open(column.1));
        closed.for_each(|column| *column.0 = I::ZERO);
        Optimum { shares, prices, values, used_scaling: false, was_easy: false, drift: I::ZERO }
    }
}

/// About the standard deviation of the prices' moves, without the outliers.
fn drift<I: Width>(before: Vec<I>, after: &[I]) -> I {
    let mut moves = before.iter().zip(after).map(|(&before, &after)| (after - before, 0)).gather();
    let Some(last) = moves.len().checked_sub(1) else { return I::ZERO };
    (select_keyed(&mut moves, last - last / 20) - select_keyed(&mut moves, last / 20)) >> 2
}
