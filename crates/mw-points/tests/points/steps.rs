//! In few dimensions, the steps for each point barely grow with the points.

use mw_points::{Control, Metric, PointSets};
use mw_testkit::Rng;

use crate::{cloud, proven};

/// By what factor the steps for each point grow from 1,000 points to 8,000. A pass over all pairs
/// would make it 8.
fn growth(layout: &str, against: Option<f64>, metric: Metric) -> f64 {
    let [few, many] = [1000, 8000].map(|count| {
        let rng = &mut Rng::new(0);
        let first = cloud(layout, [count, 2], 0.0, rng);
        let second = against.map(|shift| cloud(layout, [count, 2], shift, rng));
        let sets = match &second {
            Some(second) => PointSets::two(&first, second, metric),
            None => PointSets::one(&first, metric),
        };
        let control = Control::new().with_step_budget(usize::MAX);
        proven(sets.unwrap(), &control);
        control.steps() as f64 / count as f64
    });
    many / few
}

#[test]
fn one_set_is_near_linear() {
    for layout in ["uniform", "grid", "line", "many-clusters", "outlier"] {
        let growth = growth(layout, None, Metric::Euclidean);
        assert!(growth < 3.0, "{layout}: {growth}");
    }
}

#[test]
fn two_sets_are_near_linear() {
    for shift in [0.0, 2.0] {
        let growth = growth("uniform", Some(shift), Metric::SquaredEuclidean);
        assert!(growth < 3.0, "{shift}: {growth}");
    }
}
