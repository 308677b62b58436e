//! Each bound and each kind of search against a plain scan, on every instruction set.

use mw_core::Control;
use mw_core::engine::{InstructionSet, Kernel, Simd, Watch};
use mw_graph::{Formula, PointSets};
use mw_testkit::{Rng, for_seeds, random_clouds};

use super::lanes::{LANES, Lanes};
use super::{Best, Index, Price, Query, Wish};
use crate::cloud::Cloud;
use crate::product::Lattice;

/// Priced points, and others to ask from.
struct Case {
    formula: Formula,
    cloud: Cloud,
    others: Cloud,
    lattice: Option<Lattice>,
    prices: Vec<Price>,
    scale: f64,
}

impl Case {
    fn new(sets: PointSets<'_>, rng: &mut Rng) -> Option<Self> {
        let (control, count) = (Control::new(), sets.vertex_count() as u32);
        let cut = sets.sides().map_or(count / 2, |(rows, _)| rows as u32);
        let [cloud, others] = [0..cut, cut..count].map(|ids| {
            Cloud::new(sets, &mut ids.collect::<Vec<_>>(), &mut Watch::new(&control, "")).unwrap()
        });
        if cut == 0 || cut == count {
            return None;
        }
        let (formula, scale) = (sets.metric().formula(), rng.pick(&[1.0, 0.125, 1024.0]));
        // Prices that fall as the cost from one point rises make all bounds nearly tight for it.
        let (trend, noise) = (rng.pick(&[0.0, 1.0, 1.0]), rng.pick(&[0.0, 0.0, 1e-9, 0.1]));
        let base = rng.pick(&[0.0, 0.0, 1e6]) * sets.diameter();
        let price = |point| {
            let cost = scale * formula.cost(point, others.point(0));
            Price { high: base, low: 0.0 }.plus(cost * (noise * rng.unit() - trend))
        };
        let prices = cloud.points().map(price).collect();
        Some(Case { formula, cloud, others, lattice: Lattice::new(sets), prices, scale })
    }

    fn index(&self, simd: InstructionSet, slopes: bool) -> Index {
        let mut index =
            Index { simd, ..Index::new(&self.cloud, self.formula, self.lattice.as_ref()) };
        index.set_prices(self.scale, slopes, |point| self.prices[point as usize]);
        index
    }

    /// A radius, and every point's slack from `from` with it.
    fn slacks(&self, from: &[f64]) -> (Price, Vec<f64>) {
        let cost = |point| self.scale * self.formula.cost(point, from);
        let radius = self.prices[0].plus(cost(self.cloud.point(0)));
        let slack = |(point, price): (_, &Price)| price.slack(cost(point), radius);
        (radius, self.cloud.points().zip(&self.prices).map(slack).collect())
    }

    /// What the rounding of two slacks near `slack` can put between them.
    fn error(&self, slack: f64, radius: Price) -> f64 {
        let low =
            self.prices.iter().fold(radius.low.abs(), |most, price| most.max(price.low.abs()));
        4.0 * f64::EPSILON * (slack.abs() + low)
    }
}

fn for_cases(seeds: u64, mut test: impl FnMut(&Case, &mut Rng)) {
    for_seeds(seeds, |rng| {
        let case = random_clouds(rng, 600).sets().embedded(|sets| Case::new(sets, rng));
        case.inspect(|case| test(case, rng));
    });
}

struct Bounds<'a>(&'a Index, [usize; 2], (&'a [f64], Price));

impl Kernel for Bounds<'_> {
    type Output = Lanes;

    #[inline(always)]
    fn run<const N: usize>(self, simd: impl Simd<N>) -> Lanes {
        self.0.bounds(simd, self.1, (self.2.0, self.2.1, f64::INFINITY)).1
    }
}

#[test]
fn no_bound_is_above_a_slack_in_its_node() {
    let mut better = 0;
    for_cases(1500, |case, _| {
        let [boxes, planes] =
            [false, true].map(|slopes| case.index(InstructionSet::default(), slopes));
        for from in case.others.points().take(2).chain(case.cloud.points().take(1)) {
            let (radius, slacks) = case.slacks(from);
            for (height, span) in boxes.spans().enumerate() {
                for (node, slacks) in slacks.chunks(span).enumerate() {
                    let least = slacks.iter().copied().fold(f64::INFINITY, f64::min);
                    let [by_box, by_plane] = [&boxes, &planes].map(|index| {
                        let bounds = Bounds(index, [height, node / LANES], (from, radius));
                        index.simd.run(bounds)[node % LANES]
                    });
                    let most = least + case.error(least, radius);
                    let formula = case.formula;
                    assert!(
                        by_box <= most && by_plane <= most,
                        "{formula:?}: {by_box}, {by_plane} > {least}"
                    );
                    better += usize::from(least - by_plane < 0.1 * (least - by_box));
                }
            }
        }
    });
    assert!(better > 1000, "the plane bound was much the better only {better} times");
}

#[test]
fn the_tree_and_the_scan_find_the_least_slacks_on_every_instruction_set() {
    let mut products = 0;
    for_cases(400, |case, rng| {
        let (wanted, slopes, is_flat) =
            (1 + rng.below(3 * Best::FEW), rng.chance(0.5), rng.chance(0.5));
        let near = rng.below(case.cloud.len()) as u32;
        let truths: Vec<_> =
            case.others.points().take(5).map(|from| (from, case.slacks(from))).collect();
        let answers = |simd| {
            let best = Wish::new(wanted, f64::INFINITY, 0.0);
            let query = |&(from, (radius, _)): &(_, (_, _))| Query::new(from, radius, near, best);
            let mut queries: Vec<_> = truths.iter().map(query).collect();
            Index { is_flat, ..case.index(simd, slopes) }.search(&mut queries, None);
            let answer = |query: &Query| {
                let mut found = query.best.found().to_vec();
                found.sort_by(|a, b| a.0.total_cmp(&b.0));
                found.into_iter().map(|(slack, point)| (point, slack)).collect::<(Vec<_>, Vec<_>)>()
            };
            queries.iter().map(answer).collect::<Vec<_>>()
        };
        let found = answers(InstructionSet::default());
        InstructionSet::available().for_each(|simd| assert_eq!(answers(simd), found, "{simd:?}"));
        for ((points, slacks), (_, (radius, all))) in found.iter().zip(&truths) {
            assert!(points.iter().map(|&point| &all[point as usize]).eq(slacks));
            let mut all = all.clone();
            all.sort_by(f64::total_cmp);
            assert_eq!(slacks.len(), wanted.min(all.len()));
            for (&slack, least) in slacks.iter().zip(all) {
                assert!(slack <= least + case.error(least, *radius), "{slack} for {least}");
            }
        }
        products += usize::from(is_flat && case.lattice.is_some());
    });
    assert!(products > 3, "{products}");
}

#[test]
fn a_product_is_just_below_the_squared_distance() {
    let (mut exact, mut rounded) = (0, 0);
    for_cases(1500, |case, _| {
        let Some(lattice) = &case.lattice else { return };
        let [rows, columns] =
            [&case.others, &case.cloud].map(|cloud| lattice.round(cloud.points()));
        let mut bounds = vec![f64::NAN; case.cloud.len()];
        rows.bound_squares(0..1, (&columns, 0..bounds.len()), &mut bounds);
        let squares = case.cloud.points().map(|to| Formula::Squared.cost(case.others.point(0), to));
        let is_exact = rows.is_exact && columns.is_exact;
        for (square, bound) in squares.zip(bounds) {
            assert!(if is_exact { bound == square } else { bound <= square }, "{bound}, {square}");
            rounded += usize::from(!is_exact && bound > 0.9999 * square);
        }
        exact += usize::from(is_exact);
    });
    assert!(exact > 3 && rounded > 3000, "{exact}, {rounded}");
}
