//! One search: trees grow under a common clock until all have ended or the budget is spent.

use mw_core::Stop;
use mw_core::engine::{Grow, Int, NONE, Watch};

use super::{Engine, Event, Label};

impl<G: Int, I: Int + From<G>> Engine<'_, G, I> {
    /// Grows a tree from each of `roots`, whose duals must have one parity, up to the time
    /// `horizon`. After `budget` steps it gives up, and keeps the progress of the duals.
    pub(super) fn search(
        &mut self,
        roots: &[u32],
        horizon: I,
        budget: usize,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stop> {
        self.horizon = horizon;
        self.plant(roots);
        let limit = self.work.saturating_add(budget);
        let mut polled = Ok(());
        while self.growing > 0 && polled.is_ok() {
            if self.queue.now() == self.horizon {
                if let Some(exit) = self.exit {
                    self.handle(exit, true);
                }
                break;
            } else if let Some(vertex) = self.next_unscanned() {
                if self.work > limit {
                    break;
                }
                self.scan(vertex);
            } else if let Some(event) = self.queue.pop() {
                self.handle(event, false);
            } else if let Some(event) = self.closing.pop_front() {
                self.handle(event, true);
            } else {
                self.queue.advance(self.horizon);
            }
            let steps = self.work - std::mem::replace(&mut self.reported, self.work);
            polled = watch.step(steps, || 1.0 - self.roots_left as f64 / self.first_roots as f64);
        }
        self.uproot(roots.len());
        polled
    }

    #[inline]
    fn handle(&mut self, event: Event, may_shrink: bool) {
        let Event { vertex, arc } = event;
        self.work += 1;
        match arc {
            Event::FLOOR => {
                let node = self.node(vertex);
                if self.at(node).label == Label::Outer && self.dual(vertex) == self.floor {
                    self.flip_to_root(vertex, NONE);
                    self.end_trees(&[self.tree_of(node)]);
                }
            }
            Event::SPENT => {
                let node = self.at(vertex);
                let is_inner_blossom =
                    node.leader == vertex && node.label == Label::Inner && node.is_blossom;
                if is_inner_blossom && self.blossom_dual(vertex) == I::ZERO {
                    self.expand(vertex);
                }
            }
            _ => {
                if let Some((outer, other)) = self.tight_ends(event) {
                    self.follow(event, outer, other, may_shrink);
                }
            }
        }
    }

    /// Takes the tight edge from the outer vertex `outer` to `other`, which is not inner.
    #[inline]
    fn follow(&mut self, event: Event, outer: u32, other: u32, may_shrink: bool) {
        let (tree, node) = (self.tree_of(self.node(outer)), self.node(other));
        if self.at(node).label == Label::Outer {
            let other_tree = self.tree_of(node);
            if other_tree != tree {
                self.flip_to_root(outer, other);
                self.flip_to_root(other, outer);
                self.end_trees(&[tree, other_tree]);
            } else if may_shrink {
                self.shrink(outer, other);
            } else {
                self.closing.put(event);
            }
        } else if self.at(node).mate == NONE {
            self.flip_to_root(outer, other);
            self.set_mate(other, outer);
            self.end_trees(&[tree]);
        } else {
            self.make_inner(other, outer, tree);
            self.make_outer(self.node(self.at(node).mate), tree);
        }
    }
}
