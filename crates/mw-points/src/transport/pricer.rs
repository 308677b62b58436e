//! The index as the engine's source of pairs.

use std::borrow::Cow;
use std::marker::PhantomData;

use mw_core::engine::{Gather, Grow, filled, times_power_of_two, widen};
use mw_transport::{Ask, MERGED, Offer, Pricer, Width};

use super::scale::Scale;
use crate::cloud::Cloud;
use crate::index::{Index, Price, Query, Wish};
use crate::sides::Costs;

/// A float tells slacks apart to within a unit up to this many units.
const PRECISE: f64 = (1_u64 << 52) as f64;

pub(super) struct PointPricer<'a, I> {
    rows: Cow<'a, Cloud>,
    columns: Cow<'a, Cloud>,
    index: Index,
    /// For each row, the place of the best column at its last request.
    hints: Vec<u32>,
    costs: &'a Costs,
    scale: Scale,
    /// The units that are taken off each cost, beside the margin.
    shift: i128,
    /// What takes a cost, and what takes a unit, to the index's numbers.
    factors: [f64; 2],
    /// The first prices, as costs.
    pub(super) guess: Option<Vec<f64>>,
    width: PhantomData<I>,
}

impl<'a, I: Width> PointPricer<'a, I> {
    pub(super) fn new(
        [rows, columns]: [Cow<'a, Cloud>; 2],
        costs: &'a Costs,
        (scale, shift): (Scale, i128),
    ) -> Self {
        let to_units = (-scale.exponent).clamp(-1000, 1000);
        let factors =
            [to_units, to_units + scale.exponent].map(|power| times_power_of_two(1.0, power));
        let hints = (0..rows.len()).map(|row| (row * columns.len() / rows.len()) as u32).gather();
        let index = costs.index(&columns).with_limit(costs.limit * factors[0]);
        let (guess, width) = (None, PhantomData);
        PointPricer { rows, columns, index, hints, costs, scale, shift, factors, guess, width }
    }

    fn like<'b>(&'b self, clouds: [Cow<'b, Cloud>; 2]) -> PointPricer<'b, I> {
        PointPricer::new(clouds, self.costs, (self.scale, self.shift))
    }

    #[inline]
    fn lowered(&self) -> i128 {
        self.shift + self.scale.margin()
    }
}

impl<I: Width> Pricer<I> for PointPricer<'_, I> {
    fn top(&self) -> I {
        I::narrow(self.scale.top(self.costs.diameter.min(self.costs.limit), self.shift))
    }

    fn set_prices(&mut self, prices: &[I]) {
        let [scale, unit] = self.factors;
        self.index.set_prices(scale, true, |place| match prices[place as usize] {
            price if price >= I::FAR => Price { high: 0.0, low: f64::INFINITY },
            price => Price::of(price.wide(), unit).plus(0.0),
        });
    }

    fn offer(&mut self, ask: Ask<I>, prices: &[I], offers: &mut Vec<Offer<I>>) -> usize {
        let ([scale, unit], formula) = (self.factors, self.costs.formula);
        let (point, hint) = (self.rows.point(ask.row as u32), self.hints[ask.row]);
        let bar = (ask.bar < I::NO_BAR)
            .then(|| Price::of(ask.bar.wide() + self.lowered(), unit).plus(0.0));
        let at_hint =
            || self.index.price(hint).plus(scale * formula.cost(point, self.columns.point(hint)));
        let mut radius = bar
            .or_else(|| Some(at_hint()).filter(|value| value.high.is_finite()))
            .unwrap_or_default();
        let (count, tolerance, mut steps) =
            (ask.count.min(self.columns.len()), self.scale.tolerance() * unit, 0);
        // Slacks far from the radius are too rough to rank, so the search is repeated from there.
        let mut repeats = 0..2;
        let best = loop {
            let cutoff = bar.map_or(f64::INFINITY, |bar| bar.minus(radius));
            let mut query = Query::new(point, radius, hint, Wish::new(count, cutoff, tolerance));
            steps += self.index.search_one(&mut query);
            let worst =
                query.best.found().iter().fold(f64::NEG_INFINITY, |worst, it| worst.max(it.0));
            let is_rough = query.best.found().len() == count && worst.abs() > PRECISE * unit;
            if !is_rough || repeats.next().is_none() {
                break query.best;
            }
            radius = radius.plus(worst);
        };
        self.hints[ask.row] = best.points().next().unwrap_or(hint);
        let offer = |place| {
            let units = self.scale.units_below(formula.cost(point, self.columns.point(place)));
            Offer { cost: I::narrow(units - self.lowered()), column: place }
        };
        offers.put_all(best.points().map(offer).filter(|offer| offer.value(prices) < ask.bar));
        steps
    }

    fn first_prices(&mut self) -> Option<Vec<I>> {
        let most = (I::PRICE_LIMIT >> 3).wide() as f64;
        let units = |&cost: &f64| times_power_of_two(cost, -self.scale.exponent);
        let guess =
            self.guess.take().filter(|guess| guess.iter().all(|cost| units(cost).abs() < most))?;
        Some(guess.iter().map(|cost| I::narrow(widen(units(cost)))).gather())
    }

    fn merges(&self) -> bool {
        true
    }

    fn sample(&mut self, _: &[u32], columns: Option<&[u32]>) -> Option<Box<dyn Pricer<I> + '_>> {
        let merged = |cloud: &Cloud| Cow::Owned(cloud.coarsened(MERGED));
        let columns = columns.map_or(Cow::Borrowed(&*self.columns), |_| merged(&self.columns));
        Some(Box::new(self.like([merged(&self.rows), columns])))
    }

    fn raise_prices(&mut self, rows: &[u32], values: &[I], prices: &mut [I]) {
        let mut turned =
            self.like([Cow::Borrowed(&*self.columns), Cow::Owned(self.rows.coarsened(MERGED))]);
        let (mut quotes, mut offers) = (filled(turned.columns.len(), I::FAR), Vec::new());
        rows.iter().zip(values).for_each(|(&row, &value)| quotes[row as usize / MERGED] = -value);
        turned.set_prices(&quotes);
        let mut hint = 0;
        for (row, price) in prices.iter_mut().enumerate() {
            turned.hints[row] = hint;
            turned.offer(Ask { row, bar: I::NO_BAR, count: 1 }, &quotes, &mut offers);
            hint = turned.hints[row];
            *price = offers.pop().map_or(*price, |best| (-best.value(&quotes)).max(*price));
        }
    }
}
