//! The engine from poor starts, which a good warm start would hide, with its invariants checked
//! after every search.

use mw_core::Control;
use mw_core::engine::Watch;
use mw_testkit::{Rng, for_seeds, random_graph, small_integers};

use super::*;
use crate::start::Effort;

type Tested<'a> = Engine<'a, i64, i64>;

fn members<'a>(outcome: &'a Outcome, set: &OddSet) -> &'a [u32] {
    &outcome.set_members[set.start as usize..][..set.len as usize]
}

fn slack(outcome: &Outcome, tail: u32, Arc { head, gain }: Arc<i64>) -> i128 {
    let holds_both = |set: &&OddSet| [tail, head].iter().all(|v| members(outcome, set).contains(v));
    let shared: i128 = outcome.odd_sets.iter().filter(holds_both).map(|set| set.dual).sum();
    outcome.duals[tail as usize] + outcome.duals[head as usize] + shared - 2 * i128::from(gain)
}

/// Every edge is covered, matched ones exactly, and no dual is below its floor.
fn assert_invariants(engine: &Tested<'_>, arcs: &Arcs<i64>) {
    let outcome @ Outcome { mates, duals, odd_sets, .. } = &engine.outcome();
    assert!(duals.iter().all(|&dual| dual >= engine.floor.into()));
    for set in odd_sets {
        let members = members(outcome, set);
        let inside = members.iter().filter(|&&v| members.contains(&mates[v as usize])).count();
        assert!(set.dual > 0 && inside + 1 == members.len(), "a blossom is not full");
    }
    for (u, &mate) in (0..).zip(mates) {
        let slack = |&arc: &Arc<i64>| slack(outcome, u, arc);
        assert!(arcs.of(u).iter().all(|arc| slack(arc) >= 0), "an edge is not covered");
        if mate != NONE {
            assert_eq!(mates[mate as usize], u);
            assert!(arcs.of(u).iter().any(|arc| arc.head == mate && slack(arc) == 0));
        }
    }
}

fn with_poor_start(rng: &mut Rng, test: impl FnOnce(&mut Rng, &mut Tested<'_>, &Arcs<i64>)) {
    let graph = random_graph(rng, 50, small_integers);
    let arcs = arcs_of(&graph);
    let (floor, count) = (rng.pick(&[0, -1 << 40]), arcs.vertex_count() as u32);
    let best = |vertex| arcs.of(vertex).iter().fold(floor, |best, arc| best.max(arc.gain));
    let noise = rng.pick(&[0, 1, 20]);
    let duals = (0..count).map(|vertex| best(vertex) + rng.range(0..=noise)).collect();
    let start = Start { duals, mates: vec![NONE; count as usize] };
    test(rng, &mut Engine::new(&arcs, floor, start), &arcs);
}

#[test]
fn any_order_of_searches_keeps_the_invariants() {
    for_seeds(1200, |rng| {
        with_poor_start(rng, |rng, engine, arcs| {
            let control = Control::new();
            let watch = &mut Watch::new(&control, "");
            engine.nearest.resize(rng.pick(&[0, arcs.vertex_count()]), Nearest::default());
            loop {
                let mut roots = engine.roots();
                rng.shuffle(&mut roots);
                let Some(&first) = roots.first() else { break };
                roots.retain(|&root| (engine.dual(root) - engine.dual(first)) % 2 == 0);
                roots.truncate(rng.pick(&[1, 2, usize::MAX]));
                let horizon = rng.pick(&[1, 5, i64::MAX, i64::MAX]);
                let budget = rng.pick(&[10, 100, usize::MAX]);
                engine.search(&roots, horizon, budget, watch).unwrap();
                if rng.chance(0.1) {
                    assert_invariants(engine, arcs);
                    engine.restart(rng.pick(&[Effort::Quick, Effort::Thorough]), watch).unwrap();
                }
                assert_invariants(engine, arcs);
            }
        });
    });
}

#[test]
fn the_schedule_leaves_no_root() {
    for_seeds(1200, |rng| {
        with_poor_start(rng, |_, engine, arcs| {
            engine.run(&mut Watch::new(&Control::new(), "")).unwrap();
            assert_invariants(engine, arcs);
            let Outcome { mates, duals, .. } = engine.outcome();
            let floor = i128::from(engine.floor);
            assert!(mates.iter().zip(duals).all(|(&mate, dual)| mate != NONE || dual == floor));
        });
    });
}

#[test]
fn added_edges_are_covered_and_the_search_goes_on() {
    for_seeds(1200, |rng| {
        let graph = random_graph(rng, 40, small_integers);
        let (all, floor) = (arcs_of(&graph), rng.pick(&[0, -1 << 40]));
        let control = Control::new();
        let watch = &mut Watch::new(&control, "");
        let round = |u: u32, v: u32| crate::start::scatter(u * v + u + v) % 3;
        let arcs =
            (0..all.vertex_count() as u32).flat_map(|u| all.of(u).iter().map(move |&arc| (u, arc)));
        let graphs = [0, 1, 2, 3].map(|rounds| {
            let arcs = arcs.clone().filter(|&(u, arc)| round(u, arc.head) < rounds);
            Arcs::new(all.vertex_count(), arcs)
        });
        let start = Start::near(&graphs[0], floor, vec![0; all.vertex_count()], watch).unwrap();
        let mut engine: Tested<'_> = Engine::new(&graphs[0], floor, start);
        for arcs in &graphs[1..] {
            let outcome = engine.outcome();
            engine = Engine::resume(arcs, engine.pause());
            for u in 0..arcs.vertex_count() as u32 {
                let uncovered = arcs.of(u).iter().filter(|&&arc| slack(&outcome, u, arc) < 0);
                uncovered.for_each(|arc| engine.cover(u, arc.head, arc.gain));
            }
            assert_invariants(&engine, arcs);
            engine.go_on(watch).unwrap();
            assert_invariants(&engine, arcs);
            assert!(engine.roots().is_empty());
        }
    });
}

/// Each weight is the distance of two points on a line, so the duals must learn a slope across the
/// whole graph.
#[test]
fn a_slow_search_starts_over_and_is_then_short() {
    let (rng, count) = (&mut Rng::new(0), 20_000);
    let ends = (0..4 * count).map(|_| (rng.below(count), rng.below(count), rng.range(0..=100)));
    let edges = ends.map(|(u, v, noise)| (u, v, 1000 * u.abs_diff(v) as i64 + noise));
    let control = Control::new();
    let arcs = arcs_of(&mw_graph::Graph::from_edges(edges).unwrap());
    let watch = &mut Watch::new(&control, "");
    let start = Start::new(&arcs, 0, &[], None, Effort::Quick, watch).unwrap();
    let mut engine: Tested<'_> = Engine::new(&arcs, 0, start);
    engine.run(watch).unwrap();
    assert!(engine.roots().is_empty());
    // The count begins again with the engine.
    assert!(engine.work < 16 * arcs.arcs().len(), "{} passes", engine.work / arcs.arcs().len());
}

fn arcs_of(graph: &mw_graph::Graph<i64>) -> mw_core::engine::Arcs<i64> {
    let whole = mw_core::engine::Grid::new(mw_graph::Objective::Maximize, 50, 50);
    mw_core::engine::arcs_of(&graph.into(), &whole, i64::MIN, &Control::new()).unwrap()
}
