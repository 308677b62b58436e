use mw_graph::{Cardinality, Loads, Problem};
use mw_points::{Control, Metric, PointSets, Points};
use mw_testkit::{Rng, complete_graph, for_seeds, random_clouds};

use crate::{checked, cloud, proven};

fn assert_optimum_of_all_pairs(sets: PointSets<'_>) {
    let problem = Problem::minimize().with_cardinality(Cardinality::Max);
    let best = mw_exact::solve(&complete_graph(sets), problem, &Control::new()).unwrap();
    let (loads, control) = (&Loads::default(), &Control::new());
    let in_rounds = mw_points::solve_in_rounds(sets, sets.problem(), None, loads, control).unwrap();
    for found in [proven(sets, control), checked(sets, in_rounds.into_solution().unwrap().typed())]
    {
        assert_eq!(found.matching().len(), best.matching().len());
        let (found, least, most) = (found.weight(), best.bound(), best.weight());
        assert!(
            least <= found * (1.0 + 1e-15) && found <= most * (1.0 + 1e-12),
            "{found} for {most}"
        );
    }
}

#[test]
fn small_sets_get_the_optimum_of_all_pairs() {
    for_seeds(1500, |rng| assert_optimum_of_all_pairs(random_clouds(rng, 40).sets()));
}

#[test]
fn sets_that_take_rounds_get_the_optimum_of_all_pairs() {
    for_seeds(150, |rng| assert_optimum_of_all_pairs(random_clouds(rng, 300).sets()));
}

#[test]
fn sets_that_take_levels_are_proven() {
    for_seeds(40, |rng| drop(proven(random_clouds(rng, 2500).sets(), &Control::new())));
}

#[test]
fn many_dimensions_are_proven() {
    let rng = &mut Rng::new(0);
    let [first, second] = [701, 900].map(|count| cloud("normal", [count, 24], 0.0, rng));
    proven(PointSets::one(&first, Metric::Euclidean).unwrap(), &Control::new());
    proven(PointSets::two(&first, &second, Metric::Cityblock).unwrap(), &Control::new());
}

#[test]
fn none_or_one_point_has_no_pair() {
    let (none, one) = (Points::default(), Points::from_rows([[1.0, 2.0]]).unwrap());
    let metric = Metric::Euclidean;
    let alone = [&none, &one].map(|points| PointSets::one(points, metric));
    let against = [[&none, &none], [&none, &one], [&one, &none]];
    for sets in alone.into_iter().chain(against.map(|[a, b]| PointSets::two(a, b, metric))) {
        assert!(proven(sets.unwrap(), &Control::new()).matching().is_empty());
    }
}

/// Beside two far points, the tolerance would allow any pairing of the others.
#[test]
fn outliers_do_not_blur_the_other_pairs() {
    let rng = &mut Rng::new(1);
    let [near, other] = [400; 2].map(|count| cloud("uniform", [count, 2], 0.0, rng));
    let with = |points: &Points, far: &[f64]| {
        Points::new(2, [points.coordinates(), far].concat()).unwrap()
    };
    let metric = Metric::SquaredEuclidean;
    let pairs = |sets: Result<PointSets<'_>, _>| {
        let solution = proven(sets.unwrap(), &Control::new());
        let is_near = |&(u, _): &(usize, usize)| u < 400;
        solution.matching().edges().filter(is_near).collect::<Vec<_>>()
    };
    let (far, farther) = ([1e20, 0.0], [1e20, 1e19]);
    let beside = with(&near, &[far, farther].concat());
    assert_eq!(pairs(PointSets::one(&beside, metric)), pairs(PointSets::one(&near, metric)));
    let beside = pairs(PointSets::two(&with(&near, &far), &with(&other, &farther), metric));
    let beside: Vec<_> = beside.into_iter().map(|(row, column)| (row, column - 1)).collect();
    assert_eq!(beside, pairs(PointSets::two(&near, &other, metric)));

    let [near, other] = [400, 450].map(|count| cloud("uniform", [count, 1], 0.0, rng));
    let with =
        |points: &Points, far| Points::new(1, [points.coordinates(), &[far]].concat()).unwrap();
    let beside = pairs(PointSets::two(&with(&near, 1e20), &with(&other, 1.1e20), metric));
    let beside: Vec<_> = beside.into_iter().map(|(row, column)| (row, column - 1)).collect();
    assert_eq!(beside, pairs(PointSets::two(&near, &other, metric)));
}
