//! The weight and the bound of an answer with capacities, minimums, masses or a total.
//!
//! The bound is the weight plus the *gap*, which is the sum of these terms. None is negative, so
//! floats add them up without cancellation.
//!
//! | for each | the term |
//! | --- | --- |
//! | pair | its amount, times by how much its duals exceed its gain |
//! | pair, under a limit | its amount, times by how much the limit's gain exceeds the offset |
//! | vertex with a positive dual | the dual, times the room that the vertex has left |
//! | vertex with a negative dual | minus the dual, times its load above the least that it must have |

use mw_graph::{Amounts, Cardinality, Certificate, Loads, Number, Pair, Status, Total};

use crate::engine::{Gather, filled, magnitude, times_power_of_two};
use crate::outcome::{Pairs, listed_pair};
use crate::totals::{
    CompensatedSum, TOLERANCE, Totals, charged_limit, dual_objective, ratio, sign,
};

/// What it takes to add up an answer on two-sided input.
#[derive(Clone, Copy)]
pub struct Ledger<'a> {
    /// The number of rows.
    pub rows: usize,
    /// What was asked of the rows and columns.
    pub loads: &'a Loads,
    /// The user's weight of a pair, in which column `c` is the vertex `rows + c`.
    pub weight_of: &'a dyn Fn(Pair) -> Number,
    /// Whether those weights are integers.
    pub has_integer_weights: bool,
}

/// A part of the gap: `count` times by how much `cover`, in the duals' units, exceeds `gain`.
#[derive(Clone, Copy)]
struct Term {
    count: Number,
    cover: i128,
    gain: Number,
}

impl Ledger<'_> {
    pub(crate) fn totals(
        &self,
        pairs: &Pairs,
        amounts: &Amounts,
        certificate: &Certificate,
    ) -> Totals {
        let pairs = match pairs {
            Pairs::Listed(pairs) => pairs,
            Pairs::Matched(matching) => {
                let (weights, len) = (matching.pairs().map(self.weight_of), matching.len());
                let dual = dual_objective(certificate, len);
                return Totals::of(weights, self.has_integer_weights, len, certificate, dual);
            }
        };
        let duals = certificate.vertex_duals();
        let of_pairs = pairs.iter().enumerate().map(|(place, &pair)| {
            let pair = listed_pair(pair, self.rows);
            let cover = duals[pair.u] + duals[pair.v] + certificate.offset();
            Term {
                count: amounts.at(place),
                cover,
                gain: gain((self.weight_of)(pair), certificate),
            }
        });
        let limit = charged_limit(certificate).filter(|_| self.loads.total.is_none());
        let limit = limit.map(|limit| gain(limit, certificate));
        let sum = Sum {
            pairs: of_pairs,
            others: &self.vertex_terms(pairs, amounts, certificate),
            limit,
            certificate,
        };
        match self.has_integer_weights && !matches!(amounts, Amounts::Floats(_)) {
            true => sum.of_integers().unwrap_or_else(|| sum.of_floats(0.0)),
            false => sum.of_floats(TOLERANCE),
        }
    }

    /// The terms of the vertices that are not 0. An optimal answer has none.
    fn vertex_terms(
        &self,
        pairs: &[[u32; 3]],
        amounts: &Amounts,
        certificate: &Certificate,
    ) -> Vec<Term> {
        let duals = certificate.vertex_duals();
        let place = |vertex: usize| vertex.checked_sub(self.rows).map_or((0, vertex), |at| (1, at));
        let high = |vertex: usize| self.loads.high(place(vertex).0, place(vertex).1);
        let sides = [0..self.rows, self.rows..duals.len()];
        let ends = pairs.iter().enumerate().flat_map(|(place, &[row, column, _])| {
            [row as usize, self.rows + column as usize].map(|vertex| (vertex, amounts.at(place)))
        });

        let rooms: Vec<Number> = if let Amounts::Floats(_) = amounts {
            let sums = sides.clone().map(|side| side.map(|vertex| high(vertex).to_f64()).sum());
            let total = self.loads.total.map_or(f64::MAX, Number::to_f64);
            let slack = Loads::FLOAT_TOLERANCE * total.min(sums[0]).min(sums[1]);
            let mut loads = filled(duals.len(), CompensatedSum::default());
            ends.for_each(|(vertex, amount)| loads[vertex].add(amount.to_f64()));
            let rooms = loads.iter().enumerate().map(|(at, load)| high(at).to_f64() - load.total());
            rooms.map(|room| Number::Float(if room > slack { room } else { 0.0 })).gather()
        } else {
            let mut loads = filled(duals.len(), 0_i128);
            ends.for_each(|(vertex, amount)| loads[vertex] += i128::from_number(amount));
            let room = |(at, load)| Number::Integer(i128::from_number(high(at)) - load);
            loads.into_iter().enumerate().map(room).gather()
        };
        // A valid answer fills a side under these cardinalities just if it has to.
        let fills =
            matches!(certificate.problem().cardinality(), Cardinality::Full | Cardinality::Perfect);
        let is_required =
            sides.map(|side| fills && rooms[side].iter().all(|room| room.to_f64() == 0.0));

        let term = |(vertex, (&dual, &room)): (usize, (&i128, &Number))| {
            let (side, index) = place(vertex);
            let count = match room {
                _ if dual >= 0 => room,
                Number::Integer(room) if !is_required[side] => {
                    let low = i128::from(self.loads.low(side, index));
                    Number::Integer(i128::from_number(high(vertex)) - room - low)
                }
                _ => return None,
            };
            let term = Term { count, cover: dual.abs(), gain: Number::Integer(0) };
            (dual != 0 && count.to_f64() > 0.0).then_some(term)
        };
        duals.iter().zip(&rooms).enumerate().filter_map(term).gather()
    }
}

struct Sum<'a, P> {
    pairs: P,
    others: &'a [Term],
    /// The limit's gain, if each pair is charged that.
    limit: Option<Number>,
    certificate: &'a Certificate,
}

impl<P: Iterator<Item = Term> + Clone> Sum<'_, P> {
    /// The terms of the gap. The limit's is turned round: `−offset` exceeds `−limit`.
    fn terms(&self) -> impl Iterator<Item = Term> {
        let below_limit = self.limit.into_iter().flat_map(|limit| {
            let (cover, gain) = (-self.certificate.offset(), negated(limit));
            self.pairs.clone().map(move |pair| Term { cover, gain, ..pair })
        });
        self.pairs.clone().chain(self.others.iter().copied()).chain(below_limit)
    }

    /// `None` if a total overflows.
    fn of_integers(&self) -> Option<Totals> {
        debug_assert_eq!(self.certificate.exponent(), 0);
        let add = |sum: i128, count: Number, each: i128| {
            sum.checked_add(i128::from_number(count).checked_mul(each)?)
        };
        // Gains of both signs may overflow on the way to a total that fits. So the sum wraps round,
        // and floats tell whether it has ended where it should.
        let (mut gain, mut estimate, mut net) = (0_i128, CompensatedSum::default(), 0.0);
        let limit = self.limit.map_or(0, i128::from_number);
        for pair in self.pairs.clone() {
            let [count, each] = [pair.count, pair.gain].map(i128::from_number);
            gain = gain.wrapping_add(count.wrapping_mul(each));
            estimate.add(count as f64 * each as f64);
            net += pair.count.to_f64() * (each - limit) as f64;
        }
        if (estimate.total() - gain as f64).abs() > 2_f64.powi(126) {
            return None;
        }
        let gap = self.terms().try_fold(0, |gap, term| {
            add(gap, term.count, (term.cover - i128::from_number(term.gain)).max(0))
        })?;
        let sign = i128::from(sign(self.certificate));
        Some(Totals {
            weight: gain.checked_mul(sign)?.into(),
            bound: gain.checked_add(gap)?.checked_mul(sign)?.into(),
            ratio: if gap == 0 { 1.0 } else { ratio(net, net + gap as f64).min(1_f64.next_down()) },
            status: if gap == 0 { Status::Optimal } else { Status::Approximate },
        })
    }

    /// All sums count in a unit near the largest amount times the largest gain, so that they neither
    /// overflow nor vanish.
    fn of_floats(&self, tolerance: f64) -> Totals {
        let largest = |of: fn(Term) -> Number| {
            let sizes = self.pairs.clone().map(|pair| of(pair).to_f64().abs());
            magnitude(sizes.fold(0.0, f64::max).into())
        };
        let (exponent, limit) = (self.certificate.exponent(), self.limit.map(Number::to_f64));
        let count_unit = largest(|pair| pair.count).unwrap_or(0);
        let gain_unit = largest(|pair| pair.gain).unwrap_or(exponent);
        let count = |term: &Term| times_power_of_two(term.count.to_f64(), -count_unit);

        let (mut gain, mut size, mut moved) = (CompensatedSum::default(), 0.0, 0.0);
        for pair in self.pairs.clone() {
            let product = count(&pair) * times_power_of_two(pair.gain.to_f64(), -gain_unit);
            gain.add(product);
            (size, moved) = (size + product.abs(), moved + count(&pair));
        }
        let gap_in = |unit: i32| -> f64 {
            let terms = self.terms().map(|term| (count(&term), excess(term, exponent, unit)));
            terms.filter(|term| term.1 > 0.0).map(|(count, excess)| count * excess).sum()
        };
        let is_optimal = gap_in(gain_unit) <= size * tolerance;
        let unit = if is_optimal { gain_unit } else { gain_unit.max(exponent) };
        let (gap, sign) = (gap_in(unit), f64::from(sign(self.certificate)));

        let weight = times_power_of_two(gain.total(), gain_unit + count_unit);
        let gain = times_power_of_two(gain.total(), gain_unit - unit);
        let bound = times_power_of_two((gain + gap).next_up(), unit + count_unit);
        let net = gain - moved * times_power_of_two(limit.unwrap_or(0.0), -unit);
        Totals {
            weight: Number::Float(sign * weight + 0.0),
            bound: Number::Float(sign * if gap > 0.0 { bound.max(weight) } else { weight } + 0.0),
            ratio: ratio(net, net + gap),
            status: if is_optimal { Status::Optimal } else { Status::Approximate },
        }
    }
}

/// `cover · 2^exponent − gain`, in units of `2^unit`. Whole units of the duals cancel exactly.
fn excess(Term { cover, gain, .. }: Term, exponent: i32, unit: i32) -> f64 {
    let (whole, rest) = match gain {
        Number::Integer(gain) => (gain, 0.0),
        Number::Float(gain) => {
            let whole = times_power_of_two(gain, -exponent).trunc();
            if whole.abs() >= i128::MAX as f64 {
                return times_power_of_two(-gain, -unit);
            }
            (whole as i128, gain - times_power_of_two(whole, exponent))
        }
    };
    match cover.saturating_sub(whole) {
        0 => times_power_of_two(-rest, -unit),
        units => {
            times_power_of_two(units as f64 - times_power_of_two(rest, -exponent), exponent - unit)
        }
    }
}

fn gain(weight: Number, certificate: &Certificate) -> Number {
    if sign(certificate) > 0 { weight } else { negated(weight) }
}

fn negated(number: Number) -> Number {
    match number {
        Number::Integer(value) => Number::Integer(value.saturating_neg()),
        Number::Float(value) => Number::Float(-value),
    }
}
