//! The rounds of a solve, and the boxes that keep the prices near those of the round before.

use mw_core::engine::{Grow, copied, filled};

use super::network::{Network, Share};
use super::shortlists::{Look, Shortlists};
use super::simplex::Simplex;
use super::start::Start;
use super::{Cut, Engine, Halt, Strategy, Width, scaling};

/// The bits by which a box's radius exceeds the last move of its price. More make fewer rounds, but
/// let the prices run beyond what the shortlists know.
const GROWTH_BITS: u32 = 2;

/// From this round on all boxes grow, and shortlists may double, which bounds the number of rounds.
const PATIENCE: usize = 16;

/// The steps that the simplex method may take for each arc and node, times the logarithm of their
/// number, before cost scaling takes over. It is about what cost scaling would take.
const BUDGET: usize = 64;

/// A flow and its dual.
#[derive(Debug)]
pub(crate) struct Optimum<I> {
    /// In no order. None is 0, and none goes to the sink.
    pub(crate) shares: Vec<Share<I>>,
    /// The last is the sink's.
    pub(crate) prices: Vec<I>,
    pub(crate) values: Vec<I>,
    pub(crate) used_scaling: bool,
}

/// What lasts from round to round, beside the network.
struct Rounds<I: Width> {
    lists: Shortlists<I>,
    /// `None` once cost scaling has taken over.
    simplex: Option<Simplex<I>>,
    simplex_steps: usize,
    centres: Vec<I>,
    radii: Vec<I>,
    /// Whether the shortlists are known to allow a flow within all bounds.
    is_feasible: bool,
}

impl<I: Width> Engine<'_, '_, I> {
    pub(crate) fn solve(mut self) -> Result<Optimum<I>, Halt<I>> {
        let Start { prices, radius, width } = self.start()?;
        let mut network = Network::new(self.demands, prices, radius);
        let lists = Shortlists::seed(&mut network, self.pricer, (radius, width), self.watch)?;
        let mut rounds = Rounds {
            lists,
            simplex: Some(Simplex::new(&network)),
            simplex_steps: 0,
            centres: copied(&network.prices),
            radii: filled(network.root(), radius),
            is_feasible: false,
        };
        let outcome = self.run(&mut network, &mut rounds);
        let used_scaling = rounds.simplex.is_none();
        drop(rounds);
        match outcome {
            Ok(()) => Ok(network.into_optimum(used_scaling)),
            Err(Halt::Stopped(stop, _)) => {
                Err(Halt::Stopped(stop, Some(Box::new(network.into_optimum(used_scaling)))))
            }
            Err(halt) => Err(halt),
        }
    }

    fn run(&mut self, network: &mut Network<I>, rounds: &mut Rounds<I>) -> Result<(), Halt<I>> {
        for round in 1.. {
            // Most solves take a handful of rounds.
            let progress = 1.0 - 0.75_f64.powi(round.min(PATIENCE) as i32);
            self.solve_round(network, rounds, progress)?;
            let is_late = round >= PATIENCE;
            let widest = rounds.move_boxes(network, is_late)?;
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
            if !rounds.lists.refresh(network, self.pricer, &look, self.watch)? && look.is_settled {
                break;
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
        if let Some(simplex) = &mut rounds.simplex {
            let size = network.arcs.len() + simplex.tree.nodes.len();
            let budget = match self.strategy {
                Strategy::Quickest => size.saturating_mul(BUDGET * size.ilog2() as usize),
                #[cfg(test)]
                Strategy::ScalingAfter(steps) => steps,
            };
            let before = self.watch.steps();
            let deadline = before.saturating_add(budget.saturating_sub(rounds.simplex_steps));
            if simplex.run(network, (deadline, progress), self.watch)? {
                rounds.simplex_steps += self.watch.steps() - before;
                return Ok(());
            }
            rounds.simplex = None;
        }
        scaling::run(network, progress, self.watch)
    }
}

impl<I: Width> Rounds<I> {
    /// Centres the boxes on the new prices. Returns the largest radius that held a price back.
    fn move_boxes(
        &mut self,
        network: &mut Network<I>,
        is_late: bool,
    ) -> Result<Option<I>, Halt<I>> {
        let (mut widest, edge) = (None, I::PRICE_LIMIT >> 1);
        for (at, column) in network.columns.iter_mut().enumerate() {
            let (price, centre, radius) =
                (network.prices[at], &mut self.centres[at], &mut self.radii[at]);
            if !column.is_settled(network.loads[at], price) {
                if price.max(-price) == edge && self.is_feasible {
                    return Err(Halt::Overflow);
                }
                widest = widest.max(Some(*radius));
            } else if price == column.tiers[2] {
                // Nothing holds this price down. It would follow a moving box for ever.
                continue;
            }
            let moved = if is_late { *radius } else { (price - *centre).max(*centre - price) };
            (*centre, *radius) = (price, (moved.min(edge) << GROWTH_BITS).clamp(*radius, edge));
            column.set_box(*centre, *radius);
        }
        Ok(widest)
    }
}

impl<I: Width> Network<'_, I> {
    fn into_optimum(mut self, used_scaling: bool) -> Optimum<I> {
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
        Optimum { shares, prices, values, used_scaling }
    }
}
