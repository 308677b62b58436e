//! Lines, identical points and many dimensions: the proof, and that no slower method had to give it.

use mw_points::{Control, Metric, PointSets, Points};
use mw_testkit::{LAYOUTS, for_seeds};

use crate::{cloud, proven};

fn steps(first: &Points, second: &Points, metric: Metric) -> usize {
    let control = Control::new().with_step_budget(usize::MAX);
    proven(PointSets::two(first, second, metric).unwrap(), &control);
    control.steps()
}

#[test]
fn two_sets_on_a_line_take_a_sort_and_a_search() {
    for_seeds(600, |rng| {
        let (layout, scale) = (rng.pick(LAYOUTS).0, rng.pick(&[1.0, 7.0, 1e-90, 1e90]));
        let (origin, is_whole) = (rng.pick(&[0.0, -0.5, 1e9]), scale == 7.0);
        let mut set = |apart: f64| {
            let shift = origin + rng.pick(&[0.0, 1e-7, apart]);
            let line = cloud(layout, [1 + rng.below(400), 1], shift, rng);
            let place = |at: f64| if is_whole { (at * scale).round() } else { at * scale };
            Points::from_rows(line.iter().map(|point| [3.5, place(point[0])])).unwrap()
        };
        let (first, second) = (set(0.3), set(2.0));
        let (count, metric) = (first.len() + second.len(), rng.pick(&Metric::ALL[..4]));
        let steps = steps(&first, &second, metric);
        // Costs that are this tiny beside the greatest are left to the other methods.
        let is_vast =
            layout == "outlier" || metric == Metric::SquaredEuclidean && layout.contains('-');
        assert!(
            is_vast || steps <= 2 * count * count.ilog2() as usize,
            "{layout}, {metric}: {steps}"
        );
    });
}

#[test]
fn squares_that_underflow_on_a_line_are_proven() {
    let [first, second] = [1e-310, 3e-310].map(|at| Points::new(1, vec![0.0, at]).unwrap());
    proven(PointSets::two(&first, &second, Metric::SquaredEuclidean).unwrap(), &Control::new());
}

#[test]
fn whole_costs_on_a_line_have_an_exact_bound() {
    let ages = Points::new(1, vec![30.0, 41.0, 30.0, 65.0]).unwrap();
    let others = Points::new(1, vec![70.0, 29.0, 29.0, 33.0, 29.0, 18.0]).unwrap();
    for (metric, cost) in [(Metric::Euclidean, 15.0), (Metric::SquaredEuclidean, 91.0)] {
        let best = proven(PointSets::two(&ages, &others, metric).unwrap(), &Control::new());
        assert_eq!([best.weight(), best.bound()], [cost; 2]);
    }
}

#[test]
fn identical_points_take_one_query_each() {
    for_seeds(60, |rng| {
        let (layout, dimension) =
            (rng.pick(&["uniform", "grid", "line", "repeated"]), 2 + rng.below(2));
        let metric = rng.pick(&[Metric::Euclidean, Metric::Cityblock, Metric::Chebyshev]);
        let scale = rng.pick(&[1.0, 1024.0, 1e-60]);
        let (shared, most) = (cloud(layout, [3000, dimension], 0.0, rng), rng.pick(&[2, 30]));
        let [first, second] = [(); 2].map(|()| {
            let own = cloud("uniform", [rng.below(most), dimension], 0.0, rng);
            let place = |at: &f64| if scale > 1.0 { (at * scale).round() } else { at * scale };
            let all = own.coordinates().iter().chain(shared.coordinates()).map(place);
            Points::new(dimension, all.collect()).unwrap()
        });
        let steps = steps(&first, &second, metric);
        assert!(steps < 60 * 3000, "{layout}, {metric}: {steps}");
    });
}

#[test]
fn copies_of_few_points_take_about_a_step_each() {
    for_seeds(16, |rng| {
        let [first, second] =
            [3000, rng.pick(&[2000, 3000])].map(|count| cloud("few-places", [count, 2], 0.5, rng));
        let steps = steps(&first, &second, rng.pick(Metric::ALL));
        assert!(steps < 2 * 6000, "{steps}");
    });
}

#[test]
fn a_matrix_product_leaves_no_pair_uncovered() {
    for_seeds(120, |rng| {
        let (layout, dimension) = (rng.pick(LAYOUTS).0, 12 + rng.below(300));
        let metric = rng.pick(&[Metric::Euclidean, Metric::SquaredEuclidean, Metric::Cosine]);
        let [first, second] = [0.5, rng.pick(&[0.5, 0.6, 1e4])]
            .map(|shift| cloud(layout, [1 + rng.below(60), dimension], shift, rng));
        proven(PointSets::two(&first, &second, metric).unwrap(), &Control::new());
    });
}
