//! The search against a pass over all pairs, on duals at the edge of validity, and its steps.

use std::collections::BTreeSet;

use mw_graph::{Capacities, Certificate, Metric, Objective, OddSet, Pair, PointSets, Points};
use mw_testkit::{Rng, for_seeds, points_for, random_clouds};

use super::duals::Duals;
use super::lanes::Convex;
use super::sketch::Sketch;
use super::tree::Tree;
use super::{gain, search, verify_points};
use crate::odd_sets::OddSets;
use crate::{Problem, Question, Violation};

/// The uncovered pairs that the search finds, and its steps with one more for each visit.
fn searched(sets: PointSets, certificate: &Certificate) -> (BTreeSet<(u32, u32)>, usize) {
    let odd_sets = OddSets::new(certificate).unwrap();
    let duals = Duals::new(sets, certificate, &odd_sets);
    let (mut found, mut visits) = (BTreeSet::new(), 0);
    let steps = search::for_each_doubtful(sets, &duals, &mut |u, v, cost| {
        visits += 1;
        assert!(duals.check_pair(u, v, cost).is_ok() || found.insert((u.min(v), u.max(v))));
        Ok(())
    });
    (found, steps.unwrap() + visits)
}

fn uncovered(sets: PointSets, certificate: &Certificate) -> BTreeSet<(u32, u32)> {
    let (odd_sets, duals) = (OddSets::new(certificate).unwrap(), certificate.vertex_duals());
    let pairs = (0..duals.len()).flat_map(|v| (0..v).map(move |u| (u, v)));
    let fails = |&(u, v): &(usize, usize)| {
        let cover = duals[u] + duals[v] + certificate.offset() + odd_sets.shared_dual(u, v);
        let covers = |cost| gain(cost).unwrap().is_at_most(cover, certificate.exponent());
        !sets.cost(u, v).is_none_or(covers)
    };
    pairs.filter(fails).map(|(u, v)| (u as u32, v as u32)).collect()
}

/// The fewest units of `2^exponent` that cover a pair of this cost.
fn least_cover(cost: f64, exponent: i32) -> i128 {
    let gain = gain(cost).unwrap();
    match gain.exponent - exponent {
        shift @ 0.. => gain.mantissa << shift.min(127),
        shift => -(-gain.mantissa >> (-shift).min(127)),
    }
}

/// One or two sets of one kind, of any scale at which no cost overflows.
fn random_sets(rng: &mut Rng, metric: Metric) -> Vec<Points> {
    let dimension = rng.pick(&[1, 1, 2, 2, 2, 3, 9, 17]);
    let (kind, apart) = (rng.below(6), rng.pick(&[0.0, 1.0, 3.0, 1e6]));
    let is_linear = matches!(metric, Metric::Cityblock | Metric::Chebyshev);
    let vast = if is_linear { 1e294 } else { 1e140 };
    let scale = rng.pick(&[1.0, 1.0, 1.0, 64.0, 64.0, 1e15, 1e-59, 1e-119, 1e-160, 1e-320, vast]);
    let set = |set: usize| {
        let mut coordinates = Vec::new();
        for point in 0..rng.below(130) {
            let along = rng.unit();
            coordinates.extend((0..dimension).map(|axis| {
                let place = match kind {
                    0 => along * (1 + axis) as f64,
                    1 => rng.below(2) as f64,
                    2 => rng.below(64) as f64 / 64.0,
                    3 => rng.unit() + (point % 3) as f64 * 1e12,
                    _ => rng.unit(),
                };
                (place + apart * set as f64) * scale
            }));
        }
        points_for(metric, dimension, coordinates)
    };
    (0..1 + kind.min(dimension) % 2 + usize::from(apart == 3.0)).take(2).map(set).collect()
}

fn sets_of(points: &[Points], metric: Metric) -> PointSets<'_> {
    match points {
        [first, second] => PointSets::two(first, second, metric).unwrap(),
        _ => PointSets::one(&points[0], metric).unwrap(),
    }
}

/// Nested runs of the vertices, in the order of their first coordinates or in any.
fn random_odd_sets(rng: &mut Rng, sets: PointSets, most: i128) -> (Vec<u32>, Vec<OddSet>) {
    let mut members: Vec<u32> = (0..sets.vertex_count() as u32).collect();
    rng.shuffle(&mut members);
    members.truncate(rng.below(4 * members.len() + 1));
    if rng.chance(0.8) {
        let place = |&vertex: &u32| sets.point(vertex as usize).unwrap()[0];
        members.sort_by(|a, b| place(a).total_cmp(&place(b)));
    }
    let (mut odd_sets, mut open) = (Vec::new(), vec![(0, members.len() as u32)]);
    while let Some((start, len)) = open.pop() {
        if len % 2 == 1 {
            odd_sets.push(OddSet { start, len, dual: most >> (8 + rng.below(6)) });
        }
        if len > 2 {
            let cut = if rng.chance(0.8) { rng.pick(&[1, len - 1]) } else { len / 2 };
            open.extend([(start, cut), (start + cut, len - cut)]);
        }
    }
    (members, odd_sets)
}

/// Duals that cover all pairs, of which none could be one unit less.
fn tight(rng: &mut Rng, sets: PointSets) -> Certificate {
    let top = gain(sets.diameter()).unwrap().exponent + 53;
    let bits = rng.pick(&[3, 12, 45, 50, 53, 56, 60, 110]);
    let exponent = if (0..60).contains(&top) && rng.chance(0.3) { -1 } else { top - bits };
    let most = -least_cover(sets.diameter(), exponent);
    let (mut members, mut odd_sets) = (Vec::new(), Vec::new());
    if rng.chance(if sets.second().is_some() { 0.3 } else { 0.8 }) {
        let most = rng.pick(&[most, most << 6, 1 << 122]);
        (members, odd_sets) = random_odd_sets(rng, sets, most);
    }
    let offset = rng.pick(&[0, 0, 1, -most, -(1 << 120) + 1]);
    let shift = if sets.second().is_some() { rng.pick(&[0, 0, 1 << 123]) } else { 0 };
    let mut duals = vec![shift; sets.vertex_count()];
    let certificate = Certificate::new(sets.problem(), exponent, duals.clone())
        .with_odd_sets(members, odd_sets)
        .with_offset(offset);
    let nest = OddSets::new(&certificate).unwrap();
    let lack = |duals: &[i128], u: usize, v: usize| {
        let cover = least_cover(sets.cost(u, v)?, exponent);
        Some(cover - duals[u] - offset - nest.shared_dual(u, v))
    };
    // Each dual is first made to fit one or all of those before it, and then all others.
    let first = if rng.chance(0.5) { 1 } else { duals.len() };
    for v in (0..duals.len()).rev() {
        let fitted = (v + 1..duals.len()).rev().take(first).filter_map(|u| lack(&duals, u, v));
        duals[v] = fitted.max().unwrap_or(shift - offset / 2 - most / 8);
    }
    for v in (0..duals.len()).rev().chain(0..duals.len()) {
        duals[v] = (0..duals.len()).filter_map(|u| lack(&duals, u, v)).max().unwrap_or(0);
    }
    certificate.with_vertex_duals(duals)
}

#[test]
fn the_search_finds_just_the_uncovered_pairs() {
    let mut damaged = 0;
    for_seeds(900, |rng| {
        let metric = rng.pick(Metric::ALL);
        let points = random_sets(rng, metric);
        let sets = sets_of(&points, metric);
        let proof = tight(rng, sets);
        assert_eq!(searched(sets, &proof).0, BTreeSet::new());

        let (share, loss) = (rng.pick(&[0.02, 0.2, 1.0]), rng.pick(&[1, 1, 1, 2, 1 << 10]));
        let lower = |&dual: &i128| dual - if rng.chance(share) { loss } else { 0 };
        let duals = proof.vertex_duals().iter().map(lower).collect();
        let forged = proof.with_vertex_duals(duals);
        let expected = uncovered(sets, &forged);
        assert_eq!(searched(sets, &forged).0, expected);
        damaged += usize::from(!expected.is_empty());
    });
    assert!(damaged > 600, "{damaged}");
}

#[test]
fn no_size_of_dual_or_unit_hides_a_pair() {
    for_seeds(500, |rng| {
        let metric = rng.pick(Metric::ALL);
        let points = random_sets(rng, metric);
        let sets = sets_of(&points, metric);
        let bits = rng.pick(&[1, 30, 62, 63, 64, 125]);
        let near = gain(sets.diameter()).unwrap().exponent + 53 - bits;
        let exponent = rng.pick(&[-2000, -1200, -1074, 0, 900, 1023, 2000, near, near, near]);
        let most = (1_i128 << bits) - 1;
        let mut value = || rng.pick(&[0, 1, -1, most, most, -most]) >> rng.pick(&[0, 0, 1, 3]);
        let duals = (0..sets.vertex_count()).map(|_| value()).collect();
        let offset = value();
        let (members, odd_sets) = random_odd_sets(rng, sets, most);
        let forged = Certificate::new(sets.problem(), exponent, duals)
            .with_odd_sets(members, odd_sets)
            .with_offset(offset);
        assert_eq!(searched(sets, &forged).0, uncovered(sets, &forged));
    });
}

#[test]
fn a_sketch_never_overstates_a_cost() {
    let mut sketched = 0;
    for_seeds(6000, |rng| {
        let clouds = random_clouds(rng, 16);
        clouds.sets().embedded(|sets| {
            let rows = sets.first();
            let Some(columns) = sets.second().filter(|it| !it.is_empty() && !rows.is_empty())
            else {
                return;
            };
            let proof = tight(rng, sets);
            let odd_sets = OddSets::new(&proof).unwrap();
            let (duals, (convex, _)) =
                (Duals::new(sets, &proof, &odd_sets), Convex::of(sets.metric()));
            let [first, second] = [(rows, 0), (columns, rows.len())]
                .map(|(points, start)| Tree::new(points, start, convex, &duals));
            let Some(sketch) = Sketch::new(convex, &first, Some(&second)) else { return };
            let (a, b) = (first.group(0), second.group(0));
            for (row, bound) in rows.iter().zip(sketch.least_sums(a, b)) {
                for (column, excess) in columns.iter().zip(b.first_leaf().duals.excess) {
                    let cost = convex.cost(row.iter().zip(column).map(|(a, b)| a - b));
                    assert!(
                        (0.0..=cost + excess).contains(&bound),
                        "{bound} for {cost} + {excess}"
                    );
                }
            }
            sketched += 1;
        });
    });
    assert!(sketched > 200, "{sketched}");
}

fn pairs(ends: impl IntoIterator<Item = (usize, usize)>) -> impl Iterator<Item = Pair> {
    ends.into_iter().map(|(u, v)| Pair { u, v, edge: 0 })
}

#[test]
fn a_certificate_that_covers_only_the_near_pairs_is_rejected() {
    // Two clusters of 101 copies, 100 apart. Each point's hundred nearest are covered by any moat.
    let line = Points::new(1, (0..202).map(|at| f64::from(at / 101 * 100)).collect()).unwrap();
    let sets = PointSets::one(&line, Metric::Euclidean).unwrap();
    let check = |moat: i128| {
        let around = [0, 101].map(|start| OddSet { start, len: 101, dual: 2 * moat });
        let proof = Certificate::new(sets.problem(), 0, vec![-moat; 202])
            .with_odd_sets((0..202).collect(), around.to_vec());
        verify_points(sets, pairs((0..101).map(|k| (2 * k, 2 * k + 1))), &proof)
    };
    assert!(check(50).unwrap().is_optimal());
    assert_eq!(check(49).unwrap().bound(), 98.0);
    assert!(matches!(
        check(51),
        Err(Violation::UncoveredPair { u: ..101, v: 101.., cost: 100.0, cover: -102, .. })
    ));
}

#[test]
fn the_pairs_and_the_question_are_checked_too() {
    let line = Points::new(1, vec![0.0, 2.0, 9.0]).unwrap();
    let odd = PointSets::one(&line, Metric::Cityblock).unwrap();
    let unproven = Certificate::new(odd.problem(), 0, vec![0; 3]).with_offset(-2);
    let proof = unproven.clone().with_barrier(Vec::new());
    let exact = Question::new(odd.problem());
    let ask = |question: &Question, ends: &[(usize, usize)]| {
        question.check_points(odd, pairs(ends.to_vec()), &proof).map(|verdict| verdict.weight())
    };
    assert_eq!(ask(&exact, &[(1, 0)]), Ok(2.0));
    assert_eq!(ask(&exact.clone().with_epsilon(1.0), &[(1, 2)]), Ok(7.0));
    assert!(matches!(ask(&exact, &[(1, 2)]), Err(Violation::WeakBound { .. })));
    assert_eq!(ask(&exact, &[]), Err(Violation::WeakBarrier { pairs: 0, allowed: 1 }));
    assert_eq!(ask(&exact, &[(1, 1)]), Err(Violation::NoSuchPair { u: 1, v: 1 }));
    assert_eq!(ask(&exact, &[(1, 3)]), Err(Violation::NoSuchPair { u: 1, v: 3 }));
    assert_eq!(ask(&exact, &[(0, 1), (1, 2)]), Err(Violation::SharedVertex { vertex: 1 }));
    assert_eq!(verify_points(odd, pairs([(0, 1)]), &unproven), Err(Violation::MissingBarrier));
    let seated = exact.with_capacities(Capacities::new());
    assert_eq!(ask(&seated, &[(0, 1)]), Err(Violation::NotTwoSided));
    let limited = ask(&Question::limited(Objective::Minimize, 5.0), &[(0, 1)]);
    assert!(matches!(limited, Err(Violation::OtherProblem { .. })));

    let one = Points::new(1, vec![8.0]).unwrap();
    let two = PointSets::two(&line, &one, Metric::Cityblock).unwrap();
    let check = |ends: &[(usize, usize)], problem, duals: [i128; 4]| {
        let proof = Certificate::new(problem, 0, duals.to_vec());
        verify_points(two, pairs(ends.to_vec()), &proof).map(|verdict| verdict.is_optimal())
    };
    let (full, good) = (two.problem(), [0, 0, 0, -1]);
    assert_eq!(check(&[(2, 3)], full, good), Ok(true));
    assert_eq!(check(&[(1, 2)], full, good), Err(Violation::NoSuchPair { u: 1, v: 2 }));
    assert_eq!(check(&[], full, good), Err(Violation::FreeVertex { vertex: 3 }));
    let negative = Violation::NegativeVertexDual { vertex: 0, dual: -5 };
    assert_eq!(check(&[(1, 3)], full, [-5, 0, 0, -1]), Err(negative));
    let other = Violation::OtherProblem { asked: full, proven: Problem::maximize() };
    assert_eq!(check(&[], Problem::maximize(), [0; 4]), Err(other));
}

/// Duals count in units of two to this power, unless they are whole.
const FINE: i32 = -70;

/// The dual of a point with this radius, a little shrunk as a solver leaves it.
fn dual(radius: f64) -> i128 {
    let units = (radius * 2_f64.powi(-FINE)) as i128;
    (units >> 43) - units
}

/// A cloud in the unit square, and its copy that is moved by (2, 1), each point with a dual that is
/// tight on its own copy.
fn apart(count: usize, metric: Metric) -> (Vec<Points>, Certificate) {
    let rng = &mut Rng::new(1);
    let cloud: Vec<_> = (0..count).map(|_| [rng.unit(), rng.unit()]).collect();
    let moved: Vec<_> = cloud.iter().map(|[x, y]| [x + 2.0, y + 1.0]).collect();
    let (cost, [along_x, along_y]) = match metric {
        Metric::SquaredEuclidean => (5.0, [4.0, 2.0]),
        Metric::Cityblock => (3.0, [1.0, 1.0]),
        _ => (2.0, [1.0, 0.0]),
    };
    let rise = |[x, y]: &[f64; 2]| along_x * x + along_y * y;
    let rows = cloud.iter().map(|point| dual(cost - rise(point)));
    let duals = rows.chain(cloud.iter().map(|point| dual(rise(point)))).collect();
    let points = [cloud, moved].map(|rows| Points::from_rows(rows).unwrap());
    (points.to_vec(), Certificate::new(Problem::minimize(), FINE, duals))
}

/// Three grids that lie far apart, each in an odd set whose dual dwarfs the spacing.
fn far_grids(count: usize, _: Metric) -> (Vec<Points>, Certificate) {
    let (len, side) = ((count / 3) | 1, count.isqrt() / 2);
    let point = |at: usize| [at % len % side + ((at / len) << 50), at % len / side];
    let rows = (0..3 * len).map(|at| point(at).map(|each| each as f64 + 0.25));
    let len = len as u32;
    let odd_sets = (0..3).map(|k| OddSet { start: k * len, len, dual: 1 << 100 }).collect();
    let duals = vec![-(1 << 99) - (1 << 50); 3 * len as usize];
    let proof = Certificate::new(Problem::minimize(), -51, duals);
    (vec![Points::from_rows(rows).unwrap()], proof.with_odd_sets((0..3 * len).collect(), odd_sets))
}

/// Twins along a line, which a chain of odd sets takes in one by one. All pairs are tight.
fn chain(count: usize, _: Metric) -> (Vec<Points>, Certificate) {
    let (twins, vertices) = (count as u32 / 2, 0..(count as u32 | 1));
    let line = vertices.clone().map(|vertex| f64::from(vertex.div_ceil(2))).collect();
    let duals = vertices.clone().map(|vertex| -i128::from(twins + 1 - vertex.div_ceil(2)));
    let odd_sets = (0..=twins).map(|k| OddSet { start: 0, len: 2 * k + 1, dual: 2 }).collect();
    let proof = Certificate::new(Problem::minimize(), 0, duals.collect());
    (vec![Points::new(1, line).unwrap()], proof.with_odd_sets(vertices.collect(), odd_sets))
}

/// Many copies of three points, and no duals.
fn copies(count: usize, _: Metric) -> (Vec<Points>, Certificate) {
    let points = Points::from_rows((0..count).map(|at| [0.1 * (at % 3) as f64, 0.7])).unwrap();
    (vec![points], Certificate::new(Problem::minimize(), FINE, vec![0; count]))
}

#[test]
fn the_steps_are_near_linear_in_the_plane() {
    type Family = fn(usize, Metric) -> (Vec<Points>, Certificate);
    let families: [(&str, Family, Metric); 6] = [
        ("apart", apart, Metric::SquaredEuclidean),
        ("apart", apart, Metric::Cityblock),
        ("apart", apart, Metric::Chebyshev),
        ("far grids", far_grids, Metric::Euclidean),
        ("chain", chain, Metric::Euclidean),
        ("copies", copies, Metric::Euclidean),
    ];
    for (name, family, metric) in families {
        let [few, many] = [2000, 32_000].map(|count| {
            let (points, proof) = family(count, metric);
            let (found, steps) = searched(sets_of(&points, metric), &proof);
            assert_eq!(found.first(), None, "{name}, {metric}");
            steps
        });
        assert!(many <= 32 * few && many <= 20 * 32_000, "{name}, {metric}: {few}, {many}");
    }
}

#[test]
fn in_many_dimensions_a_step_settles_a_pair_of_leaves() {
    let (rng, count) = (&mut Rng::new(1), 800);
    let points = Points::new(32, (0..32 * count).map(|_| rng.unit()).collect()).unwrap();
    for metric in
        [Metric::Euclidean, Metric::SquaredEuclidean, Metric::Cityblock, Metric::Chebyshev]
    {
        let sets = PointSets::one(&points, metric).unwrap();
        let nearest = |u| (0..count).filter_map(|v| sets.cost(u, v)).fold(f64::MAX, f64::min);
        let duals = (0..count).map(|u| dual(nearest(u) / 2.0)).collect();
        let (found, steps) = searched(sets, &Certificate::new(sets.problem(), FINE, duals));
        // Were each point held against each leaf, there would be a step for every 16 pairs.
        assert!(found.is_empty() && steps < count * count / 2 / 50, "{metric}: {steps}");
    }
}
