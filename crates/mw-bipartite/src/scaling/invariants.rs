//! The paper's properties and lemmas, checked from the exact duals alone and by the simplest means.

use std::collections::HashMap;

use mw_core::engine::NONE;

use super::phases::{Solver, Step};
use super::subgraph::{Eligibility, FREE};
use crate::graph::front::Goal;

/// A solver's state in steps of `δ_i`.
struct State {
    rows: usize,
    /// Rows and columns have a dual of at least 0, and may be free, from this vertex on.
    first_floor: usize,
    duals: Vec<i128>,
    mates: Vec<Option<usize>>,
    /// The row, the column and `w_i` of every edge.
    edges: Vec<(usize, usize, i128)>,
    /// `w_i` of each row's matched edge.
    matched: Vec<Option<i128>>,
}

impl State {
    /// Reads the state, and asserts granularity and that the matching is one.
    fn of(solver: &Solver<i128>) -> Self {
        let (full, subgraph) = (&solver.full, &solver.subgraph);
        let (rows, vertices) = (full.pattern.rows(), subgraph.mates.len());
        let duals = (0..vertices).map(|vertex| {
            let dual = full.dual(subgraph, vertex);
            assert_eq!(dual % (1 << full.granularity), 0, "granularity");
            dual >> full.granularity
        });
        let mates: Vec<_> =
            subgraph.mates.iter().map(|&mate| (mate != NONE).then_some(mate as usize)).collect();
        let (mut edges, mut matched) = (Vec::new(), vec![None; rows]);
        for row in 0..rows {
            for (column, weight) in full.edges(row) {
                let (column, weight) = (column as usize, weight >> full.granularity);
                edges.push((row, column, weight));
                if mates[row] == Some(column) {
                    matched[row] = matched[row].max(Some(weight));
                }
            }
            assert_eq!(mates[row].is_some(), matched[row].is_some(), "a pair is an edge");
        }
        for (vertex, mate) in mates.iter().enumerate() {
            assert!(mate.is_none_or(|mate| mates[mate] == Some(vertex)), "mates are mutual");
        }
        let first_floor = match full.goal {
            Goal::Any => 0,
            Goal::CoverRows if vertices > 2 * rows => rows,
            Goal::CoverRows => vertices,
        };
        State { rows, first_floor, duals: duals.collect(), mates, edges, matched }
    }

    /// The row, the column and the slack of each matched edge.
    fn pairs(&self) -> impl Iterator<Item = (usize, usize, i128)> {
        (0..self.rows).filter_map(|row| {
            let column = self.mates[row]?;
            Some((row, column, self.duals[row] + self.duals[column] - self.matched[row]?))
        })
    }

    fn weight(&self) -> i128 {
        self.matched.iter().flatten().sum()
    }

    fn badness(&self, eligibility: Eligibility) -> i128 {
        self.pairs().map(|(.., slack)| (slack - eligibility as i128).max(0)).sum()
    }

    fn assert_domination(&self) {
        assert!(self.edges.iter().all(|&(u, v, weight)| self.duals[u] + self.duals[v] >= weight));
        assert!(self.duals[self.first_floor..].iter().all(|&dual| dual >= 0));
    }

    fn assert_near_tightness(&self, most: i128) {
        assert!(self.pairs().all(|(.., slack)| slack <= most), "a slack is above {most}");
    }

    fn assert_free_duals(&self, most_of_a_row: i128) {
        for vertex in (0..self.mates.len()).filter(|&vertex| self.mates[vertex].is_none()) {
            assert!(vertex >= self.first_floor, "a vertex that must be matched is free");
            assert!(self.duals[vertex] <= if vertex < self.rows { most_of_a_row } else { 0 });
        }
    }

    fn greatest_free_dual(&self) -> i128 {
        let free = (0..self.rows).filter(|&row| self.mates[row].is_none());
        free.map(|row| self.duals[row]).max().unwrap_or(0)
    }

    /// No eligible cycle or augmenting path holds a bad edge.
    fn assert_no_augmentation(&self, eligibility: Eligibility) {
        let mut arcs = vec![[Vec::new(), Vec::new()]; self.mates.len()];
        let tight = self.edges.iter().filter(|&&(row, column, weight)| {
            self.duals[row] + self.duals[column] == weight && self.mates[row] != Some(column)
        });
        let loose = self.pairs().filter(|&(.., slack)| slack >= eligibility as i128);
        for (tail, head) in tight.map(|&(u, v, _)| (u, v)).chain(loose.map(|(u, v, _)| (v, u))) {
            arcs[tail][0].push(head);
            arcs[head][1].push(tail);
        }
        let reach = |from: usize, direction: usize| {
            let (mut seen, mut stack) = (vec![false; arcs.len()], vec![from]);
            while let Some(vertex) = stack.pop() {
                if !std::mem::replace(&mut seen[vertex], true) {
                    stack.extend(&arcs[vertex][direction]);
                }
            }
            seen
        };
        // A path ends at a matched row or a free column, and starts at the opposite.
        let has_end = |seen: &[bool], is_end: bool| {
            (self.first_floor..seen.len())
                .filter(|&v| seen[v] && self.duals[v] == 0)
                .any(|v| ((v < self.rows) == self.mates[v].is_some()) == is_end)
        };
        for (row, column, _) in self.pairs().filter(|&(.., slack)| slack > eligibility as i128) {
            let after = reach(row, 0);
            assert!(!after[column], "a bad edge is on a cycle");
            let is_stuck = has_end(&after, true) && has_end(&reach(column, 1), false);
            assert!(!is_stuck, "neither end of a bad edge is adjustable");
        }
    }
}

/// Follows a run, and checks each step against the state before it.
#[derive(Default)]
pub(super) struct Auditor {
    before: Option<State>,
    scales: u32,
    /// The chains and antichains of this scale's Phase II or III, and the badness at its start.
    rounds: HashMap<Eligibility, (i128, i128)>,
    /// The iterations on the free rows in this scale.
    iterations: usize,
    last_augmentations: usize,
}

impl Auditor {
    pub(super) fn check(&mut self, solver: &Solver<i128>, step: Step) {
        let state = State::of(solver);
        state.assert_domination();
        if step == Step::BeginScale {
            (self.scales, self.iterations) = (self.scales + 1, 0);
            self.rounds.clear();
        }
        state.assert_near_tightness(if self.scales == 1 { 1 } else { 3 });
        assert_slacks_are_recorded(solver, &state);
        match (step, self.before.take()) {
            (Step::BeginScale, None) => state.assert_free_duals(2 << solver.full.fraction_bits),
            (Step::BeginScale, Some(_)) => state.assert_free_duals(1),
            (_, Some(before)) => self.check_progress(solver, step, &before, &state),
            (_, None) => panic!("a step comes before the first scale"),
        }
        self.before = Some(state);
    }

    fn check_progress(&mut self, solver: &Solver<i128>, step: Step, before: &State, now: &State) {
        let root_of_rows = 1 << solver.full.fraction_bits;
        let eligibility = match step {
            Step::BeginScale | Step::MatchFreeRows(_) => {
                return now.assert_free_duals(before.greatest_free_dual());
            }
            Step::LowerFreeRows => {
                self.iterations += 1;
                assert!(self.iterations <= if self.scales == 1 { root_of_rows } else { 1 });
                return now.assert_free_duals((before.greatest_free_dual() - 1).max(0));
            }
            Step::EndScale => {
                now.assert_free_duals(0);
                return now.assert_near_tightness(1);
            }
            Step::Augment(eligibility, _)
            | Step::Chain(eligibility)
            | Step::Antichain(eligibility)
            | Step::Sweep(eligibility) => eligibility,
        };
        now.assert_free_duals(0);
        let badness = before.badness(eligibility);
        let removed = badness - now.badness(eligibility);
        assert!(removed >= 0 && now.weight() >= before.weight(), "{step:?} loses ground");
        let (rounds, first_badness) = self.rounds.entry(eligibility).or_insert((0, badness));
        match step {
            Step::Augment(Eligibility::All, count @ 1..) => {
                assert!(now.weight() > before.weight(), "Phase III augments without gain");
                self.last_augmentations += count * usize::from(solver.full.granularity == 0);
                assert!(self.last_augmentations.pow(2) <= now.rows);
            }
            Step::Augment(..) => now.assert_no_augmentation(eligibility),
            Step::Chain(_) | Step::Antichain(_) => {
                assert!(4 * removed.pow(2) >= badness, "{step:?} removes {removed} of {badness}");
                *rounds += 1;
                assert!(rounds.pow(2) <= 16 * *first_badness, "too many rounds");
            }
            _ => assert_eq!(now.mates, before.mates),
        }
    }

    /// The end: every matched edge is tight, after no more scales than the bound allows.
    pub(super) fn finish(self, solver: &Solver<i128>) {
        State::of(solver).assert_near_tightness(0);
        let full = &solver.full;
        let greatest = full.weights.iter().fold(1, |most, &w| most.max(w >> full.fraction_bits));
        let bits = greatest.ilog2() + 1;
        let most = if full.goal == Goal::Any { 2 * bits + 1 } else { bits + full.fraction_bits };
        assert!(self.scales <= most, "{} scales for weights of {bits} bits", self.scales);
    }
}

fn assert_slacks_are_recorded(solver: &Solver<i128>, state: &State) {
    let mut slacks = vec![FREE; state.mates.len()];
    for (row, column, slack) in state.pairs() {
        (slacks[row], slacks[column]) = (slack as u8, slack as u8);
    }
    assert_eq!(solver.subgraph.slacks, slacks);
}
