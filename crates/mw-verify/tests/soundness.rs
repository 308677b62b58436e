//! Random proofs on the edge of validity, against a slow checker in unbounded integers and against
//! brute force.

use std::fmt::Debug;

use mw_testkit::{
    GENERAL_PROBLEMS, Rng, TWO_SIDED_PROBLEMS, brute_force, brute_force_with_limit, exact_gain,
    extreme_floats, extreme_integers, extreme_unsigned, floats, for_seeds, random_bipartite,
    random_graph, random_matrix, small_integers, with_forbidden,
};
use mw_verify::{
    Cardinality, Certificate, Edge, Graph, Instance, Matching, Number, Objective, Obstacle, OddSet,
    Problem, Violation, Weight, verify, verify_obstacle,
};
use num_bigint::BigInt;

/// All numbers below count in units of `2^−UNIT`.
const UNIT: i32 = 1300;

fn gain(number: Number, objective: Objective) -> Option<BigInt> {
    let shift = if let Number::Float(_) = number { UNIT - 1074 } else { UNIT };
    Some(exact_gain(number, objective)? << shift)
}

fn subset(rng: &mut Rng, count: usize) -> Vec<u32> {
    let share = rng.unit();
    (0..count as u32).filter(|_| rng.chance(share)).collect()
}

fn laminar_sets(rng: &mut Rng, count: usize) -> Vec<OddSet> {
    let mut sets: Vec<OddSet> = Vec::new();
    for _ in 0..rng.below(count) {
        let start = rng.below(count) as u32;
        let len = 1 + 2 * rng.below((count - start as usize).div_ceil(2)) as u32;
        let crosses = |a: &OddSet, b: &OddSet| {
            a.start < b.start && b.start < a.start + a.len && a.start + a.len < b.start + b.len
        };
        let set = OddSet { start, len, dual: rng.below(4) as i128 };
        if !sets.iter().any(|other| crosses(&set, other) || crosses(other, &set)) {
            sets.push(set);
        }
    }
    sets
}

fn shared_dual(members: &[u32], sets: &[OddSet], ends: [usize; 2]) -> i128 {
    let holds = |set: &&OddSet| {
        let run = &members[set.start as usize..][..set.len as usize];
        ends.iter().all(|&end| run.contains(&(end as u32)))
    };
    sets.iter().filter(holds).map(|set| set.dual).sum()
}

type Shortfall<W> = (Edge<W>, BigInt);

/// A certificate with tight edges, of which half then lose one unit at some vertex. Also the edges
/// that it fails to cover, with what each lacks, unless they do not beat its limit.
fn borderline<G: Instance>(
    rng: &mut Rng,
    instance: &G,
    problem: Problem,
) -> (Certificate, Vec<Shortfall<G::Weight>>) {
    let count = instance.vertex_count();
    let edges = instance.edges().filter(|edge| edge.u != edge.v);
    let gains: Vec<_> = edges
        .filter_map(|edge| Some((edge, gain(edge.weight.to_number(), problem.objective())?)))
        .collect();
    let top = gains.iter().map(|(_, gain)| gain.bits()).max().unwrap_or(0).max(220) as i32;
    // A bound on integers must fit an `i128`.
    let coarsest = if G::Weight::IS_INTEGER { UNIT + 8 } else { i32::MAX };
    let shift = (top - rng.below(110) as i32).min(coarsest);
    let units = |gain: &BigInt| i128::try_from(-(-gain >> shift)).unwrap();

    let mut members: Vec<u32> = (0..count as u32).collect();
    rng.shuffle(&mut members);
    members.truncate(rng.below(2 * count));
    let sets = laminar_sets(rng, members.len());
    let any = problem.cardinality() == Cardinality::Any;
    let limit = (any && !gains.is_empty() && rng.chance(0.5)).then(|| &gains[0]);
    let offset = match limit {
        Some((_, gain)) => -units(&-gain),
        None if problem.cardinality() == Cardinality::Max => -(1 << rng.below(100)) + 9,
        None => 0,
    };

    let least = if problem.cardinality() == Cardinality::Perfect { -(1 << 111) } else { 0 };
    let mut duals = vec![least; count];
    let lack = |duals: &[i128], ends: [usize; 2], gain| {
        units(gain) - duals[ends[0]] - duals[ends[1]] - offset - shared_dual(&members, &sets, ends)
    };
    for (edge, gain) in &gains {
        let lack = lack(&duals, [edge.u, edge.v], gain).max(0);
        duals[edge.u] += lack / 2;
        duals[edge.v] += lack - lack / 2;
    }
    if let Some(dual) = duals.get_mut(rng.below(2 * count)).filter(|dual| **dual > least) {
        *dual -= 1;
    }
    let needed = gains.iter().filter(|(_, gain)| limit.is_none_or(|(_, limit)| gain > limit));
    let short = needed.filter_map(|(edge, gain)| {
        let lack = lack(&duals, [edge.u, edge.v], gain);
        (lack > 0).then(|| (*edge, gain - (BigInt::from(units(gain) - lack) << shift)))
    });
    let uncovered = short.collect();

    let mut certificate = Certificate::new(problem, shift - UNIT, duals)
        .with_odd_sets(members, sets)
        .with_offset(offset);
    if problem.cardinality() == Cardinality::Max {
        certificate = certificate.with_barrier(subset(rng, count));
    }
    if let Some((edge, _)) = limit {
        certificate = certificate.with_limit(edge.weight.to_number());
    }
    (certificate, uncovered)
}

/// Whether the proof was accepted.
fn check_borderline<G: Instance + Debug>(rng: &mut Rng, instance: &G, problem: Problem) -> bool {
    let (proof, short) = borderline(rng, instance, problem);
    let Some(best) = brute_force_with_limit(instance, problem, proof.limit()) else { return false };
    let droppable = matches!(problem.cardinality(), Cardinality::Any | Cardinality::Max);
    let kept = best.pairs().skip(usize::from(droppable && rng.chance(0.3))).map(|pair| pair.edge);
    let matching = Matching::from_edge_ids(instance, kept).unwrap();
    // Under a limit, what the duals of a matched pair lack counts towards the bound.
    let is_exempt =
        |edge: &Edge<_>| proof.limit().is_some() && matching.contains_edge(edge.u, edge.v);
    let uncovered = short.iter().find(|(edge, _)| !is_exempt(edge)).map(|(edge, _)| edge.id);
    let lack_of =
        |u| short.iter().filter(|(edge, _)| edge.u.min(edge.v) == u).map(|it| &it.1).max();
    let lacks: BigInt = matching.pairs().filter_map(|pair| lack_of(pair.u)).sum();
    let verdict = match (verify(instance, &matching, &proof), uncovered) {
        (Err(Violation::UncoveredEdge { edge, .. }), Some(id)) if edge == id => return false,
        (Err(Violation::WeakBarrier { .. }), None) => return false,
        (Ok(verdict), None) => verdict,
        (result, _) => panic!("{result:?}, not {uncovered:?}, for {proof:?} on {instance:?}"),
    };
    assert!(problem.cardinality() != Cardinality::Max || matching.len() == best.len());

    let gain = |number| gain(number, problem.objective());
    let total = |matching: &Matching| -> BigInt {
        matching.pairs().map(|pair| gain(instance.weights()[pair.edge].to_number()).unwrap()).sum()
    };
    let unit = BigInt::from(1) << (proof.exponent() + UNIT);
    let sets = proof.odd_sets().iter().map(|set| set.dual * i128::from(set.len / 2));
    let per_pair = proof.limit().map_or(&unit * proof.offset(), |limit| gain(limit).unwrap());
    let bound = &unit * proof.vertex_duals().iter().copied().chain(sets).sum::<i128>()
        + &per_pair * matching.len()
        + lacks;
    assert!(bound >= total(&best) - per_pair * (best.len() - matching.len()));

    // The reported figures are the exact ones, rounded as documented.
    let grain = if G::Weight::IS_INTEGER { UNIT } else { UNIT - 1074 };
    let (bound, weight) = (bound >> grain << grain, total(&matching));
    let around = |number: Number| {
        let Number::Float(x) = number else { return [(); 3].map(|()| gain(number)) };
        let mut around = [x.next_down(), x, x.next_up()].map(|x| gain(x.into()));
        if problem.objective() == Objective::Minimize {
            around.reverse();
        }
        around
    };
    if let [Some(below), Some(at), Some(above)] = around(verdict.weight().into()) {
        assert!((below + &at..=above + at).contains(&(&weight * 2)), "{verdict:?}");
    }
    if bound == weight {
        assert!(verdict.is_optimal() && verdict.bound() == verdict.weight(), "{verdict:?}");
    } else if let [Some(below), Some(at), _] = around(verdict.bound().into()) {
        assert!(at == bound || (below < bound && bound < at), "{verdict:?}");
        assert!(!G::Weight::IS_INTEGER || !verdict.is_optimal(), "{verdict:?}");
    }
    true
}

#[test]
fn exactly_the_valid_proofs_are_accepted_and_their_bounds_hold() {
    let mut accepted = 0;
    for_seeds(6000, |rng| {
        let (general, sided) = (rng.pick(&GENERAL_PROBLEMS), rng.pick(&TWO_SIDED_PROBLEMS));
        let integers = rng.pick(&[small_integers, extreme_integers]);
        let reals = rng.pick(&[floats, extreme_floats, extreme_floats]);
        let a = random_graph(rng, 8, integers);
        let b = random_graph(rng, 8, with_forbidden(general.objective(), reals));
        let c = random_bipartite(rng, 4, extreme_unsigned);
        let d = random_matrix(rng, 4, with_forbidden(sided.objective(), reals));
        accepted += usize::from(check_borderline(rng, &a, general))
            + usize::from(check_borderline(rng, &b, general))
            + usize::from(check_borderline(rng, &c, sided))
            + usize::from(check_borderline(rng, &d.view(), sided));
    });
    assert!((6000..18000).contains(&accepted), "{accepted} of 24000");
}

#[test]
fn an_obstacle_exists_exactly_if_the_problem_is_infeasible() {
    fn check(instance: &(impl Instance + Debug), problem: Problem) {
        let count = instance.vertex_count() as u32;
        let subsets = (0..1 << count).map(|set| (0..count).filter(|v| set >> v & 1 == 1).collect());
        let kinds = [Obstacle::HallRows, Obstacle::HallColumns, Obstacle::TutteSet];
        let mut all = subsets.flat_map(|ids: Vec<u32>| kinds.map(|kind| kind(ids.clone())));
        let proven = all.any(|obstacle| verify_obstacle(instance, problem, &obstacle).is_ok());
        assert_eq!(proven, brute_force(instance, problem).is_none(), "{problem:?} {instance:?}");
    }
    for_seeds(1000, |rng| {
        let (general, sided) =
            (rng.pick(&GENERAL_PROBLEMS[3..]), rng.pick(&TWO_SIDED_PROBLEMS[3..]));
        check(&random_graph(rng, 8, with_forbidden(general.objective(), floats)), general);
        check(&random_bipartite(rng, 4, with_forbidden(sided.objective(), floats)), sided);
    });
}

#[test]
fn each_edge_gets_the_duals_of_just_the_sets_that_hold_it() {
    for_seeds(30, |rng| {
        let mut members: Vec<u32> = (0..600).collect();
        rng.shuffle(&mut members);
        let sets = laminar_sets(rng, members.len());
        let proof = Certificate::new(Problem::maximize(), 0, vec![0; 600])
            .with_odd_sets(members.clone(), sets.clone());
        for _ in 0..100 {
            let (u, v) = (rng.below(300), 300 + rng.below(300));
            let graph = Graph::new(600, [(u, v, u32::MAX)]).unwrap();
            let result = verify(&graph, &Matching::new(600).unwrap(), &proof);
            let Err(Violation::UncoveredEdge { cover, .. }) = result else { panic!("{result:?}") };
            assert_eq!(cover, shared_dual(&members, &sets, [u, v]));
        }
    });
}

#[test]
fn sets_may_nest_a_hundred_thousand_deep_on_a_small_stack() {
    const DEPTH: usize = 100_000;
    let check = || {
        // Level `k` adds the vertices `2k − 1` and `2k`, and ties both to vertex 0.
        let edges = (1..=DEPTH).flat_map(|k| {
            [(2 * k - 1, 2 * k), (0, 2 * k), (0, 2 * k - 1)].map(|(u, v)| (u, v, DEPTH + 1 - k))
        });
        let graph = Graph::from_edges(edges).unwrap();
        let matching = Matching::from_edge_ids(&graph, (0..3 * DEPTH).step_by(3)).unwrap();
        let sets = (1..=DEPTH as u32).map(|k| OddSet { start: 0, len: 2 * k + 1, dual: 1 });
        let proof = Certificate::new(Problem::maximize(), 0, vec![0; 2 * DEPTH + 1])
            .with_odd_sets((0..=2 * DEPTH as u32).collect(), sets.collect());
        verify(&graph, &matching, &proof).unwrap()
    };
    let verdict = std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join();
    assert!(verdict.unwrap().is_optimal());
}

fn verdict_on(weights: &[f64], exponent: i32, duals: &[i128]) -> mw_verify::Verdict<f64> {
    let edges = weights.iter().enumerate().map(|(k, &weight)| (2 * k, 2 * k + 1, weight));
    let graph = Graph::from_edges(edges).unwrap();
    let matching = Matching::from_edge_ids(&graph, 0..weights.len()).unwrap();
    let problem = Problem::new(Objective::Maximize, Cardinality::Perfect);
    let duals = duals.iter().flat_map(|&dual| [dual, 0]).collect();
    verify(&graph, &matching, &Certificate::new(problem, exponent, duals)).unwrap()
}

#[test]
fn the_float_tolerance_is_exact() {
    assert!(verdict_on(&[1e12], -40, &[1_000_000_000_001 << 40]).is_optimal());
    assert!(!verdict_on(&[1e12], -40, &[(1_000_000_000_001 << 40) + 1]).is_optimal());
    assert!(!verdict_on(&[0.0], -1074, &[1]).is_optimal());
    assert!(verdict_on(&[0.0], -1075, &[1]).is_optimal(), "no float lies in that gap");
}

#[test]
fn float_totals_neither_cancel_nor_overflow() {
    let max = (1 << 53) - 1;
    let cancelling =
        verdict_on(&[f64::MAX, 0.3, f64::MAX, f64::MIN, f64::MIN], 971, &[max, 1, max, -max, -max]);
    assert_eq!((cancelling.weight(), cancelling.bound()), (0.3, 2_f64.powi(971)));
    let overflowing = verdict_on(&[f64::MAX; 2], 971, &[max, 3 * max]);
    assert_eq!((overflowing.weight(), overflowing.ratio()), (f64::INFINITY, 0.5));
    assert!(!overflowing.is_optimal());
}
