//! Column generation: which edges become arcs.

use mw_core::Stop;
use mw_core::engine::{Grow, NONE, Watch, filled, reserved};

use super::network::{Network, Share, Span};
use super::{Ask, Cut, Halt, Offer, Pricer, Width};

/// The edges that a row may gain in a round. More make fewer rounds, and slower pivots.
pub(super) const WIDTH: usize = 8;

/// What is known of the edges that are not on the shortlists.
pub(super) struct Shortlists<I: Width> {
    /// For each row, no such edge had a lower value at the last look. `FAR` if there is none.
    horizons: Vec<I>,
    /// For each row, whether it has a slack arc that is not listed.
    lacks_slack: Vec<bool>,
    /// The prices at the last look.
    quotes: Vec<I>,
    offers: Vec<Offer<I>>,
    /// For each column, the last row that was seen to list it.
    marks: Vec<u32>,
    new: Vec<(u32, Offer<I>)>,
}

/// How far a look at the edges goes.
pub(super) struct Look<'a, I> {
    /// Those of the boxes.
    pub(super) radii: &'a [I],
    /// Whether only a violated edge would make another round necessary.
    pub(super) is_settled: bool,
    /// Whether a shortlist may double in length.
    pub(super) may_double: bool,
    pub(super) progress: f64,
}

impl<I: Width> Shortlists<I> {
    /// Gives each row up to `width` arcs more than it needs, and sends its flow over the best.
    pub(super) fn seed(
        network: &mut Network<I>,
        pricer: &mut dyn Pricer<I>,
        (radius, width): (I, usize),
        watch: &mut Watch,
    ) -> Result<Self, Halt<I>> {
        let (demands, sink) = (network.demands, network.sink());
        let mut lists = Shortlists {
            horizons: reserved(demands.rows.len()),
            lacks_slack: reserved(demands.rows.len()),
            quotes: network.quotes(),
            offers: Vec::new(),
            marks: filled(sink, NONE),
            new: Vec::new(),
        };
        pricer.set_prices(&lists.quotes);
        let is_cold = radius >= pricer.top();
        let (slack, sink_price) =
            (Offer { cost: I::ZERO, column: sink as u32 }, network.prices[sink]);
        let mut stranded = Vec::new();
        for (row, &[low, high]) in demands.rows.iter().enumerate() {
            let need = arcs_needed(high, demands.are_pairs_single);
            let mut ask = Ask { row, bar: I::NO_BAR, count: need };
            let mut steps = 1;
            if !is_cold && high > I::ZERO {
                ask.bar = if low == I::ZERO { sink_price } else { I::NO_BAR };
                steps += lists.ask(pricer, ask);
                ask.bar = (lists.horizon(ask) + radius + radius).min(I::NO_BAR);
            }
            ask.count += width;
            lists.offers.clear();
            if high > I::ZERO {
                steps += lists.ask(pricer, ask);
            }
            // A pricer that ranks by floats may miss an edge near the bar. That must strand no row.
            if low > I::ZERO && lists.offers.len() < need && ask.bar < I::NO_BAR {
                ask.bar = I::NO_BAR;
                steps += lists.ask(pricer, ask);
            }
            lists.horizons.push(lists.horizon_or_far(ask));
            let is_short = lists.offers.len() < need;
            let is_near = |value| sink_price < value + radius + radius;
            let takes_slack = low < high && (is_short || is_near(lists.best_value(need)));
            lists.lacks_slack.push(low < high && !takes_slack);
            let start = network.arcs.len();
            network.arcs.put_all(lists.offers.iter().copied());
            if takes_slack {
                network.arcs.put(slack);
            }
            if !network.place(row, start, need) {
                stranded.put(row as u32);
            }
            watch.step(steps, || 0.0)?;
        }
        match stranded.is_empty() {
            true => Ok(lists),
            false => Err(Halt::Infeasible(Cut::around_rows(demands, &stranded))),
        }
    }

    /// Adds the edges that are violated, or that the next round may well need. Returns whether there
    /// was one of the first kind.
    pub(super) fn refresh(
        &mut self,
        network: &mut Network<I>,
        pricer: &mut dyn Pricer<I>,
        look: &Look<I>,
        watch: &mut Watch,
    ) -> Result<bool, Stop> {
        let old = std::mem::replace(&mut self.quotes, network.quotes());
        let fall =
            old.iter().zip(&self.quotes).fold(I::ZERO, |fall, (&old, &new)| fall.max(old - new));
        pricer.set_prices(&self.quotes);
        // A row whose mass is split needs more arcs.
        let mut splits = filled(network.spans.len(), 0_u32);
        network.shares.iter().for_each(|share| splits[share.row as usize] += 1);
        let (sink, mut is_violated) = (network.sink(), false);
        self.marks.fill(NONE);
        for (row, &span) in network.spans.iter().enumerate().filter(|row| !row.1.is_forced()) {
            let (value, radius) = (network.values[row], look.radii[network.anchors[row] as usize]);
            let bar = (value + radius + radius).min(I::NO_BAR);
            let (first, mut steps) = (self.new.len(), 1);
            if self.horizons[row] < I::FAR {
                self.horizons[row] = (self.horizons[row] - fall).max(-I::NO_BAR);
            }
            if self.horizons[row] < if look.is_settled { value } else { value + radius } {
                let listed = if look.may_double { span.all() } else { span.saturated() };
                let ask = Ask { row, bar, count: WIDTH + listed.len() + 2 * splits[row] as usize };
                steps += self.ask(pricer, ask);
                self.horizons[row] = self.horizon_or_far(ask);
                self.keep_new_offers(network, row);
            }
            if self.lacks_slack[row] && network.prices[sink] < bar {
                self.add_slack(row, sink);
            }
            is_violated |= self.new[first..].iter().any(|arc| arc.1.value(&network.prices) < value);
            watch.step(steps, || look.progress)?;
        }
        network.add(&self.new);
        self.new.clear();
        Ok(is_violated)
    }

    /// Adds edges that lead out of the set of nodes, and returns whether there were any.
    pub(super) fn add_exits(
        &mut self,
        network: &mut Network<I>,
        pricer: &mut dyn Pricer<I>,
        cut: &Cut<I>,
        watch: &mut Watch,
    ) -> Result<bool, Stop> {
        let (sink, mut quotes) = (network.sink(), network.quotes());
        quotes.iter_mut().zip(&cut.columns).filter(|it| *it.1).for_each(|it| *it.0 = I::FAR);
        pricer.set_prices(&quotes);
        self.marks.fill(NONE);
        for (row, &span) in network.spans.iter().enumerate() {
            if !cut.rows[row] || span.is_forced() {
                continue;
            }
            if self.horizons[row] < I::FAR {
                self.offers.clear();
                let ask = Ask { row, bar: I::NO_BAR, count: WIDTH + span.all().len() };
                watch.step(pricer.offer(ask, &quotes, &mut self.offers), || 0.0)?;
                self.keep_new_offers(network, row);
            }
            if self.lacks_slack[row] && !cut.columns[sink] {
                self.add_slack(row, sink);
            }
        }
        network.add(&self.new);
        Ok(self.new.drain(..).len() > 0)
    }

    /// Whether every edge is listed.
    pub(super) fn are_complete(&self) -> bool {
        self.horizons.iter().all(|&horizon| horizon == I::FAR)
    }

    fn ask(&mut self, pricer: &mut dyn Pricer<I>, ask: Ask<I>) -> usize {
        self.offers.clear();
        pricer.offer(ask, &self.quotes, &mut self.offers)
    }

    /// The least value that an edge can have if it was not offered.
    fn horizon(&self, ask: Ask<I>) -> I {
        let values = self.offers.iter().map(|offer| offer.value(&self.quotes));
        if self.offers.len() < ask.count { ask.bar } else { values.fold(I::MIN, I::max) }
    }

    fn horizon_or_far(&self, ask: Ask<I>) -> I {
        Some(self.horizon(ask)).filter(|&horizon| horizon < I::NO_BAR).unwrap_or(I::FAR)
    }

    /// At least the value of a row that takes the best `need` offers, which must exist.
    fn best_value(&self, need: usize) -> I {
        let values = self.offers.iter().map(|offer| offer.value(&self.quotes));
        if need == 1 { values.fold(I::MAX, I::min) } else { values.fold(I::MIN, I::max) }
    }

    fn keep_new_offers(&mut self, network: &Network<I>, row: usize) {
        for arc in &network.arcs[network.spans[row].all()] {
            self.marks.get_mut(arc.column as usize).into_iter().for_each(|mark| *mark = row as u32);
        }
        let new =
            self.offers.iter().filter(|offer| self.marks[offer.column as usize] != row as u32);
        self.new.put_all(new.map(|&offer| (row as u32, offer)));
    }

    fn add_slack(&mut self, row: usize, sink: usize) {
        self.lacks_slack[row] = false;
        self.new.put((row as u32, Offer { cost: I::ZERO, column: sink as u32 }));
    }
}

/// The arcs that can carry a row's flow, and still have room.
pub(super) fn arcs_needed<I: Width>(high: I, are_pairs_single: bool) -> usize {
    if are_pairs_single && high > I::ONE { high.wide() as usize + 1 } else { 1 }
}

impl<I: Width> Network<'_, I> {
    /// Makes the arcs from `start` on the list of the next row, and fills the best of them, of which
    /// it takes at most `need`. Returns whether they can carry all of its flow.
    fn place(&mut self, row: usize, start: usize, need: usize) -> bool {
        let Network { arcs, prices, loads, columns, .. } = self;
        let list = &mut arcs[start..];
        // Of equals, a column with room comes first.
        let key = |arc: &Offer<I>| {
            let column = arc.column as usize;
            arc.value(prices)
                + arc.value(prices)
                + I::from(i32::from(loads[column] >= columns[column].high))
        };
        if need > 1 {
            list.sort_unstable_by_key(|arc| (key(arc), arc.column));
        } else if let Some(best) = (0..list.len()).min_by_key(|&at| key(&list[at])) {
            list.swap(0, best);
        }
        let (mut left, mut split, end) = (self.demands.rows[row][1], start, self.arcs.len());
        let (mut value, mut anchor) = (I::ZERO, 0);
        while split < end {
            let arc = self.arcs[split];
            let capacity = self.capacity(row, arc.column);
            (value, anchor) = (arc.value(&self.prices), arc.column);
            self.loads[anchor as usize] += capacity.min(left);
            if capacity > left {
                let amount = std::mem::take(&mut left);
                self.shares.push(Share { row: row as u32, column: anchor, amount });
                break;
            }
            (left, split) = (left - capacity, split + 1);
        }
        self.spans.push(Span { start: start as u32, split: split as u32, end: end as u32 });
        self.values.push(value);
        self.anchors.push(anchor);
        left == I::ZERO
    }
}
