//! The metrics whose points lie on a sphere.

use mw_graph::{GraphError, Metric, PointSets, Points};

const HALF_EQUATOR: f64 = std::f64::consts::PI * 6371.0088;

fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-12 * expected, "{found} is not {expected}");
}

#[test]
fn cosine_depends_on_the_angle_alone() {
    let cost = |a: &[f64], b: &[f64]| Metric::Cosine.cost(a, b);
    assert_eq!(cost(&[1.0, 2.0, 3.0], &[3.0, 6.0, 9.0]), 0.0);
    assert_eq!(cost(&[1e-320, 0.0], &[0.0, f64::MAX]), 1.0);
    assert_eq!(cost(&[2.0], &[-7.0]), 2.0);
    assert_close(cost(&[3.0, 4.0], &[4.0, 3.0]), 1.0 - 24.0 / 25.0);
    // One minus the cosine would round to 0.
    assert_close(cost(&[1.0, 1e-10], &[1.0, 0.0]), 5e-21);
    let long: Vec<f64> = (1..=19).map(f64::from).collect();
    assert_close(cost(&long, &[1.0; 19]), 1.0 - 190.0 / (2470.0_f64 * 19.0).sqrt());
}

#[test]
fn haversine_is_the_distance_on_the_globe() {
    let cost = |a: [f64; 2], b: [f64; 2]| Metric::Haversine.cost(&a, &b);
    assert_eq!(cost([90.0, 12.3], [90.0, -170.0]), 0.0);
    assert_eq!(cost([33.3, 180.0], [33.3, -180.0]), 0.0);
    assert_eq!(cost([33.3, 45.0], [33.3, -315.0]), 0.0);
    assert_close(cost([90.0, 0.0], [-90.0, 77.0]), HALF_EQUATOR);
    assert_close(cost([0.0, 179.0], [0.0, -179.0]), HALF_EQUATOR / 90.0);
    assert_close(cost([89.0, 10.0], [89.0, -170.0]), HALF_EQUATOR / 90.0);
    for (a, b) in [([48.85, 2.35], [40.71, -74.01]), ([-33.87, 151.21], [35.68, 139.69])] {
        let [from, to]: [[f64; 2]; 2] = [a, b].map(|place| place.map(f64::to_radians));
        let haversine = |axis: usize| ((from[axis] - to[axis]) / 2.0).sin().powi(2);
        let sum = haversine(0) + from[0].cos() * to[0].cos() * haversine(1);
        assert_close(cost(a, b), 2.0 * 6371.0088 * sum.sqrt().asin());
    }
}

#[test]
fn embedded_points_have_the_same_costs() {
    let points = Points::from_rows([[48.85, 2.35], [-90.0, 1e300], [1e-310, -720.5]]).unwrap();
    for &metric in &[Metric::Cosine, Metric::Haversine] {
        let costs = |sets: PointSets| [(0, 1), (2, 1), (0, 2)].map(|(u, v)| sets.cost(u, v));
        let sets = PointSets::one(&points, metric).unwrap();
        assert_eq!(sets.embedded(costs), costs(sets));
    }
}

#[test]
fn a_point_without_a_cost_is_named() {
    let good = Points::from_rows([[1.0, 2.0]]).unwrap();
    let bad = Points::from_rows([[1.0, 2.0], [0.0, -0.0], [-90.5, 0.0]]).unwrap();
    let message = |sets: Result<PointSets, GraphError>| sets.unwrap_err().to_string();
    assert!(
        message(PointSets::one(&bad, Metric::Cosine)).starts_with("point 1 is the zero vector")
    );
    let beyond = message(PointSets::two(&good, &bad, Metric::Haversine));
    assert!(beyond.starts_with("point 2 of the second set has a latitude beyond 90"), "{beyond}");
    let line = Points::from_rows([[1.0]]).unwrap();
    assert!(message(PointSets::one(&line, Metric::Haversine)).contains("two coordinates"));
}
