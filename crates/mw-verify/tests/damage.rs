//! Good proofs, damaged in one place each.

use mw_verify::Cardinality::{Any, Full, Max, Perfect};
use mw_verify::Objective::{Maximize, Minimize};
use mw_verify::Violation::*;
use mw_verify::{
    BipartiteGraph, Cardinality, Certificate, CostMatrix, Graph, Instance, Matching, Number,
    Obstacle, OddSet, Pair, Problem, Verdict, Violation, verify, verify_obstacle, verify_pairs,
};

const INF: f64 = f64::INFINITY;

/// A triangle within a set of five, with a tail to vertex 5 and the lone vertex 6.
struct Proof {
    edges: Vec<(usize, usize, i64)>,
    pairs: Vec<[usize; 3]>,
    exponent: i32,
    duals: Vec<i128>,
    members: Vec<u32>,
    sets: Vec<OddSet>,
    offset: i128,
}

fn damaged(damage: impl FnOnce(&mut Proof)) -> Result<Verdict<i64>, Violation> {
    let mut proof = Proof {
        edges: vec![(0, 1, 9), (1, 2, 9), (2, 0, 9), (2, 3, 6), (3, 4, 6), (4, 0, 6), (4, 5, 3)],
        pairs: vec![[0, 1, 0], [2, 3, 3], [4, 5, 6]],
        exponent: 0,
        duals: vec![1, 1, 1, 1, 1, 2, 0],
        members: vec![3, 0, 1, 2, 4],
        sets: vec![OddSet { start: 1, len: 3, dual: 3 }, OddSet { start: 0, len: 5, dual: 4 }],
        offset: 0,
    };
    damage(&mut proof);
    let certificate = Certificate::new(Problem::maximize(), proof.exponent, proof.duals)
        .with_odd_sets(proof.members, proof.sets)
        .with_offset(proof.offset);
    let pairs = proof.pairs.into_iter().map(|[u, v, edge]| Pair { u, v, edge });
    verify_pairs(&Graph::new(7, proof.edges).unwrap(), pairs, &certificate)
}

fn check<G: Instance>(
    instance: &G,
    edges: &[usize],
    certificate: Certificate,
) -> Result<Verdict<G::Weight>, Violation> {
    let matching = Matching::from_edge_ids(instance, edges.iter().copied()).unwrap();
    verify(instance, &matching, &certificate)
}

fn heaviest(cardinality: Cardinality, duals: &[i128]) -> Certificate {
    Certificate::new(Problem::new(Maximize, cardinality), 0, duals.to_vec())
}

macro_rules! assert_rejected {
    ($result:expr, $violation:pat) => {
        let result = $result;
        assert!(matches!(result, Err($violation)), "{result:?}");
    };
}

#[test]
fn the_good_proof_is_optimal_and_a_loose_one_is_not() {
    let good = damaged(|_| {}).unwrap();
    assert_eq!((good.weight(), good.bound(), good.ratio(), good.is_optimal()), (18, 18, 1.0, true));
    let loose = damaged(|p| p.duals[6] = 2).unwrap();
    assert_eq!((loose.bound(), loose.ratio(), loose.is_optimal()), (20, 0.9, false));
    let short = damaged(|p| p.pairs.truncate(1)).unwrap();
    assert_eq!((short.weight(), short.ratio(), short.is_optimal()), (9, 0.5, false));
    assert_eq!(damaged(|p| p.pairs[0] = [1, 0, 0]), Ok(good));
    assert_eq!(damaged(|p| p.edges.push((6, 6, 99))), Ok(good), "self-loops need no cover");
}

#[test]
fn a_damaged_matching_is_rejected() {
    assert_rejected!(damaged(|p| p.pairs[1] = [1, 2, 1]), SharedVertex { vertex: 1 });
    assert_rejected!(damaged(|p| p.pairs.push([4, 5, 6])), SharedVertex { vertex: 4 });
    assert_rejected!(damaged(|p| p.pairs[2] = [5, 6, 6]), NoSuchEdge { edge: 6, u: 5, v: 6 });
    assert_rejected!(damaged(|p| p.pairs[2] = [4, 5, 0]), NoSuchEdge { edge: 0, .. });
    assert_rejected!(damaged(|p| p.pairs[2] = [4, 5, 7]), NoSuchEdge { edge: 7, .. });
    assert_rejected!(damaged(|p| p.pairs[2] = [usize::MAX; 3]), NoSuchEdge { .. });
    let matched_loop = damaged(|p| {
        p.edges.push((6, 6, 99));
        p.pairs.push([6, 6, 7]);
    });
    assert_rejected!(matched_loop, SharedVertex { vertex: 6 });

    let graph = Graph::from_edges([(0, 1, -INF)]).unwrap();
    assert_rejected!(check(&graph, &[0], heaviest(Perfect, &[0, 0])), ForbiddenEdge { edge: 0 });
    let foreign = verify(&graph, &Matching::default(), &heaviest(Any, &[0, 0]));
    assert_rejected!(foreign, MatchingSize { expected: 2, found: 0 });
}

#[test]
fn damaged_vertex_duals_are_rejected() {
    assert_rejected!(damaged(|p| p.duals[6] = -1), NegativeVertexDual { vertex: 6, dual: -1 });
    assert_rejected!(damaged(|p| p.duals.truncate(6)), DualCount { expected: 7, found: 6 });
    assert_rejected!(damaged(|p| p.duals[5] = 1), UncoveredEdge { edge: 6, cover: 2, .. });
    assert_rejected!(damaged(|p| p.edges.push((1, 3, 7))), UncoveredEdge { edge: 7, cover: 6, .. });
    assert_rejected!(damaged(|p| p.exponent = -1), UncoveredEdge { edge: 0, .. });
    assert_rejected!(damaged(|p| p.exponent = i32::MIN), ExponentOutOfRange { .. });
    assert_rejected!(damaged(|p| p.exponent = i32::MAX), ExponentOutOfRange { .. });
    assert_rejected!(damaged(|p| p.offset = 1), UnexpectedOffset { .. });
}

#[test]
fn damaged_sets_are_rejected() {
    assert_rejected!(damaged(|p| p.sets[0].len = 2), EvenSet { set: 0, len: 2 });
    assert_rejected!(damaged(|p| p.sets[0].len = 0), EvenSet { set: 0, len: 0 });
    assert_rejected!(damaged(|p| p.sets[1].len = 3), CrossingSets { first: 1, second: 0 });
    assert_rejected!(damaged(|p| p.sets[1].dual = -1), NegativeSetDual { set: 1, .. });
    assert_rejected!(damaged(|p| p.sets[1].start = 1), SetOutOfRange { set: 1, members: 5 });
    assert_rejected!(damaged(|p| p.sets[0].start = u32::MAX), SetOutOfRange { set: 0, .. });
    assert_rejected!(damaged(|p| p.members[4] = 3), RepeatedId { id: 3, .. });
    assert_rejected!(damaged(|p| p.members[4] = 7), IdOutOfRange { id: 7, count: 7, .. });
    assert_rejected!(damaged(|p| p.members.swap(0, 1)), UncoveredEdge { edge: 0, cover: 6, .. });
    assert_rejected!(damaged(|p| p.sets[0].dual = 2), UncoveredEdge { edge: 0, cover: 8, .. });
    // A set of one vertex adds nothing to the bound, so it must not cover anything either.
    let single = damaged(|p| p.sets[0] = OddSet { start: 1, len: 1, dual: 99 });
    assert_rejected!(single, UncoveredEdge { edge: 0, .. });
}

#[test]
fn sums_that_overflow_are_rejected() {
    const LARGE: i128 = (1 << 125) - 1;
    // Wrapped, these would add up to the true bound.
    let wrapping = damaged(|p| p.duals[..4].fill((1 << 126) + 1));
    assert_rejected!(wrapping, Overflow { what: "a vertex dual" });
    assert_rejected!(damaged(|p| p.duals.fill(LARGE)), Overflow { what: "the sum of the duals" });
    assert_rejected!(damaged(|p| p.sets[0].dual = i128::MAX), Overflow { .. });
    assert_rejected!(damaged(|p| p.sets[0].dual = LARGE), Overflow { .. });
    assert_rejected!(damaged(|p| p.offset = i128::MIN), Overflow { what: "the offset" });
    assert_rejected!(damaged(|p| p.exponent = 2000), Overflow { what: "the bound" });
}

#[test]
fn each_cardinality_has_its_own_rules() {
    let matrix = CostMatrix::from_rows(&[[-5, -7]]).unwrap();
    assert!(check(&matrix, &[0], heaviest(Full, &[-5, 0, 0])).unwrap().is_optimal());
    assert_rejected!(check(&matrix, &[], heaviest(Full, &[0, 0, 0])), FreeVertex { vertex: 0 });
    assert_rejected!(check(&matrix, &[0], heaviest(Perfect, &[0; 3])), FreeVertex { vertex: 2 });
    // With a negative dual on the free column, this would prove the worse pair optimal.
    let forged = check(&matrix, &[1], heaviest(Full, &[-3, -2, -4]));
    assert_rejected!(forged, NegativeVertexDual { vertex: 1, .. });
    let tall = CostMatrix::from_rows(&[[-5], [-7]]).unwrap();
    assert!(check(&tall, &[0], heaviest(Full, &[0, 0, -5])).unwrap().is_optimal());
    assert_rejected!(check(&tall, &[0], heaviest(Full, &[-5, 0, 0])), NegativeVertexDual { .. });
    assert_rejected!(check(&Graph::<u8>::default(), &[], heaviest(Full, &[])), NotTwoSided);
}

#[test]
fn the_most_edges_need_a_barrier() {
    let path = Graph::from_edges([(0, 1, 1), (1, 2, 5), (2, 3, 1)]).unwrap();
    let proof = heaviest(Max, &[0, 4, 4, 0]).with_offset(-3);
    assert!(check(&path, &[0, 2], proof.clone().with_barrier(vec![])).unwrap().is_optimal());
    assert_rejected!(check(&path, &[0, 2], proof.clone()), MissingBarrier);
    let with = |barrier: &[u32]| check(&path, &[1], proof.clone().with_barrier(barrier.to_vec()));
    for subset in 0..16 {
        let barrier: Vec<u32> = (0..4).filter(|vertex| subset >> vertex & 1 == 1).collect();
        assert_rejected!(with(&barrier), WeakBarrier { pairs: 1, .. });
    }
    assert_rejected!(with(&[1, 1]), RepeatedId { id: 1, .. });
    assert_rejected!(with(&[4]), IdOutOfRange { id: 4, .. });
    let negative = heaviest(Max, &[-4, 5, 5, -4]).with_barrier(vec![]);
    assert_rejected!(check(&path, &[0, 2], negative), NegativeVertexDual { vertex: 0, .. });
    let needless = heaviest(Any, &[0, 4, 1, 0]).with_barrier(vec![]);
    assert_rejected!(check(&path, &[1], needless), UnexpectedBarrier { .. });
}

/// The duals here cover the edge and add up to its weight, so only the rule on offsets objects.
#[test]
fn an_offset_is_refused_where_the_number_of_pairs_is_fixed() {
    let pair = CostMatrix::from_rows(&[[5_i64]]).unwrap();
    for (cardinality, offset) in [(Perfect, 2), (Perfect, -2), (Full, 2), (Full, -2)] {
        let proof = heaviest(cardinality, &[5 - offset, 0]).with_offset(offset);
        assert_eq!(check(&pair, &[0], proof), Err(UnexpectedOffset { offset, cardinality }));
        assert!(check(&pair, &[0], heaviest(cardinality, &[5, 0])).unwrap().is_optimal());
    }
}

#[test]
fn a_limit_caps_the_offset() {
    let costs = CostMatrix::from_rows(&[[2, 9], [9, 7]]).unwrap();
    let proof = |cardinality, offset, limit| {
        let proof = Certificate::new(Problem::new(Minimize, cardinality), 0, vec![3, 0, 0, 0]);
        check(&costs, &[0], proof.with_offset(offset).with_limit(limit))
    };
    let five = Number::Integer(5);
    let good = proof(Any, -5, five).unwrap();
    assert_eq!((good.bound(), good.is_optimal(), good.limit()), (2, true, Some(five)));
    assert_rejected!(proof(Any, -5, Number::Integer(8)), OffsetAboveLimit { .. });
    // Edge 0 is matched and edge 1 does not beat the limit, so those need no cover.
    assert_rejected!(proof(Any, -8, Number::Integer(8)), UncoveredEdge { edge: 3, .. });
    assert_rejected!(proof(Any, -5, Number::Float(4.5)), InvalidLimit { .. });
    assert_rejected!(proof(Any, -5, Number::Integer(i128::MIN)), InvalidLimit { .. });
    assert_rejected!(proof(Max, -5, five), InvalidLimit { .. });
    let floats = CostMatrix::from_rows(&[[1.0]]).unwrap();
    for limit in [f64::NAN, INF, -INF] {
        let proof = heaviest(Any, &[1, 0]).with_limit(limit.into());
        assert_rejected!(check(&floats, &[0], proof), InvalidLimit { .. });
    }
}

#[test]
fn no_dual_covers_nan_or_the_sought_infinity() {
    for weight in [f64::NAN, INF] {
        let entries = [1.0, weight];
        let matrix = CostMatrix::new(1, 2, &entries).unwrap();
        let proof = Certificate::new(Problem::maximize(), 2000, vec![1 << 100; 3]);
        assert_rejected!(check(&matrix, &[0], proof), InvalidWeight { edge: 1, .. });
    }
}

#[test]
fn a_false_obstacle_is_rejected() {
    let [full, perfect, max] = [Full, Perfect, Max].map(|kind| Problem::new(Minimize, kind));
    // Rows 0 and 1 can use column 0 only, unless the infinity is a real weight.
    let edges = [(0, 0, 1.0), (1, 0, 1.0), (1, 1, INF), (2, 1, 1.0), (2, 2, 1.0)];
    let wide = BipartiteGraph::new(3, 4, edges).unwrap();
    let rows =
        |problem, ids: &[u32]| verify_obstacle(&wide, problem, &Obstacle::HallRows(ids.into()));
    assert_eq!(rows(full, &[0, 1]), Ok(()));
    assert_rejected!(rows(full, &[0, 2]), NotHallViolator { size: 2, neighbours: 3 });
    assert_rejected!(rows(full, &[]), NotHallViolator { size: 0, .. });
    assert_rejected!(rows(full, &[0, 0]), RepeatedId { id: 0, .. });
    assert_rejected!(rows(full, &[6]), IdOutOfRange { id: 6, count: 3, .. });
    assert_rejected!(rows(max, &[0, 1]), IrrelevantObstacle { .. });
    assert_rejected!(rows(Problem::new(Maximize, Full), &[0, 1]), InvalidWeight { edge: 2, .. });
    for obstacle in [Obstacle::HallColumns(vec![3]), Obstacle::TutteSet(vec![])] {
        assert_eq!(verify_obstacle(&wide, perfect, &obstacle), Ok(()));
        assert_rejected!(verify_obstacle(&wide, full, &obstacle), IrrelevantObstacle { .. });
    }
    let general = verify_obstacle(wide.as_graph(), perfect, &Obstacle::HallRows(vec![0, 1]));
    assert_rejected!(general, NotTwoSided);
    let edge = Graph::from_edges([(0, 1, 1)]).unwrap();
    let tutte = verify_obstacle(&edge, perfect, &Obstacle::TutteSet(vec![0]));
    assert_rejected!(tutte, NotTutteSet { size: 1, odd_components: 1 });
}

#[test]
fn a_gap_too_small_for_a_float_still_shows_in_the_ratio() {
    let graph = Graph::from_edges([(0, 1, u64::MAX)]).unwrap();
    let loose = check(&graph, &[0], heaviest(Any, &[u64::MAX.into(), 1])).unwrap();
    assert_eq!((loose.ratio(), loose.is_optimal()), (1_f64.next_down(), false));
}
