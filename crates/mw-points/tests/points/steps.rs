//! In few dimensions, the steps for each point barely grow with the points.

use mw_points::{Control, Metric, PointSets, Points};
use mw_testkit::Rng;

use crate::{cloud, proven};

/// The steps for each point of one set, or of the first of two that lie a shift apart.
fn steps(layout: &str, shape: [usize; 2], against: Option<f64>, metric: Metric) -> f64 {
    let rng = &mut Rng::new(0);
    let first = cloud(layout, shape, 0.0, rng);
    let second = against.map(|shift| cloud(layout, shape, shift, rng));
    let sets = match &second {
        Some(second) => PointSets::two(&first, second, metric),
        None => PointSets::one(&first, metric),
    };
    let control = Control::new().with_step_budget(usize::MAX);
    proven(sets.unwrap(), &control);
    control.steps() as f64 / shape[0] as f64
}

/// By what factor those grow from 1,000 points to 8,000. A pass over all pairs would make it 8.
fn growth(layout: &str, against: Option<f64>, metric: Metric) -> f64 {
    let [few, many] = [1000, 8000].map(|count| steps(layout, [count, 2], against, metric));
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

#[test]
fn so_are_they_on_a_sphere() {
    for metric in [Metric::Cosine, Metric::Haversine] {
        let growth = [None, Some(0.0)].map(|against| {
            let dimension = if metric == Metric::Cosine { 3 } else { 2 };
            steps("uniform", [8000, dimension], against, metric)
                / steps("uniform", [1000, dimension], against, metric)
        });
        assert!(growth.iter().all(|&growth| growth < 3.0), "{metric}: {growth:?}");
    }
}

/// Square cells would hold all ages each, and make the steps for each point grow by 4.
#[test]
fn thin_clouds_are_cut_into_needles() {
    let [few, many] = [1000, 4000].map(|count| {
        let rng = &mut Rng::new(0);
        let [first, second] = [0.0, 0.3].map(|shift| {
            let people = cloud("normal", [count, 2], shift, rng);
            Points::from_rows(people.iter().map(|at| [30_000.0 * at[0], 20.0 * at[1]])).unwrap()
        });
        let control = Control::new().with_step_budget(usize::MAX);
        proven(PointSets::two(&first, &second, Metric::Euclidean).unwrap(), &control);
        control.steps() as f64 / count as f64
    });
    assert!(many < 2.0 * few, "{few}, {many}");
}

#[test]
fn a_lattice_is_no_harder_than_random_points() {
    let [lattice, random] =
        ["grid", "uniform"].map(|layout| steps(layout, [20_000, 2], None, Metric::Euclidean));
    assert!(lattice < random, "{lattice} against {random}");
}

/// One scan for the neighbours, and half a scan in each round.
#[test]
fn many_dimensions_take_few_scans() {
    let scans = steps("normal", [3000, 32], None, Metric::Euclidean) / 3000.0;
    assert!(scans < 3.0, "{scans}");
}
