//! Finding out when arcs get tight.
//!
//! Every arc whose slack is falling has an event no later than the time at which it gets tight,
//! unless that is past the horizon, or its tree has a [`Nearest`] arc to the same vertex. An arc
//! from an outer node to an inner one keeps its slack, and is parked at the inner node until that
//! changes.

use mw_core::engine::{Grow, Int, NONE, prefetch};

use super::{Engine, Event, Label, Nearest, Parked};

impl<G: Int, I: Int + From<G>> Engine<'_, G, I> {
    /// Takes the next vertex that has turned outer, and counts its scan as done.
    #[inline]
    pub(super) fn next_unscanned(&mut self) -> Option<u32> {
        let (vertex, count) = self.unscanned.pop()?;
        if count > 1 {
            let next = self.forest.next_vertex(vertex).expect("a run lies within its node");
            self.unscanned.put((next, count - 1));
        }
        self.work += self.arcs_of(vertex).len();
        Some(vertex)
    }

    #[inline]
    pub(super) fn scan(&mut self, tail: u32) {
        let now = self.queue.now();
        let own = *self.at(tail);
        let dual = self.dual(tail);
        let tree = self.tree_of(own.leader) as usize;
        let at_floor = now + dual - self.floor;
        if at_floor < self.trees[tree].deadline {
            self.trees[tree].deadline = at_floor;
            self.schedule_end(at_floor, Event { vertex: tail, arc: Event::FLOOR });
        }
        let (deadline, serial) = (self.trees[tree].deadline, self.trees[tree].serial);

        let arcs = self.arcs_of(tail);
        for arc in arcs {
            prefetch(&self.vertices, arc.head as usize);
        }
        for (arc, id) in arcs.iter().zip(own.first_arc..) {
            let head = self.at(arc.head);
            if head.leader == own.leader {
                continue;
            }
            let node = self.at(head.leader);
            let slack = dual + self.dual(arc.head) - (I::from(arc.gain) << 1);
            debug_assert!(slack >= I::ZERO);
            let event = Event { vertex: tail, arc: id };
            if node.label == Label::Outer {
                self.schedule(now + (slack >> 1), event);
                continue;
            }
            let time = now + slack;
            if time > deadline.min(self.horizon) {
                continue;
            }
            let (leader, label, mate) = (head.leader, node.label, node.mate);
            if let Some(nearest) = self.nearest.get_mut(arc.head as usize) {
                let key = now + dual - (I::from(arc.gain) << 1);
                if nearest.serial == serial && nearest.key <= key {
                    continue;
                }
                *nearest = Nearest { serial, key };
            }
            if label == Label::Inner {
                self.park(leader, event);
            } else if mate == NONE {
                self.schedule_end(time, event);
            } else {
                prefetch(&self.vertices, mate as usize);
                self.schedule(time, event);
            }
        }
    }

    #[inline]
    pub(super) fn schedule(&mut self, time: I, event: Event) {
        if time < self.horizon {
            self.queue.push(time, event);
        }
    }

    /// Schedules an event that ends its tree. Nothing can prevent it if the tree is alone.
    #[inline]
    fn schedule_end(&mut self, time: I, event: Event) {
        if !self.alone {
            self.schedule(time, event);
        } else if time < self.horizon {
            self.horizon = time;
            self.exit = Some(event);
        }
    }

    #[inline]
    fn park(&mut self, node: u32, event: Event) {
        // An inner vertex leaves its tree only when the tree ends.
        if self.at(node).is_blossom || !self.alone {
            let first = &mut self.branches[node as usize].parked;
            let next = std::mem::replace(first, self.parked.len() as u32);
            self.parked.put(Parked { tail: event.vertex, arc: event.arc, next });
        }
    }

    /// Looks again at each arc of a list of parked ones.
    pub(super) fn unpark(&mut self, mut entry: u32) {
        while let Some(&Parked { tail, arc, next }) = self.parked.get(entry as usize) {
            let event = Event { vertex: tail, arc };
            if self.tight_ends(event).is_some() {
                self.queue.push(self.queue.now(), event);
            }
            self.work += 1;
            entry = next;
        }
    }

    /// The ends of an arc that a tree can take now, an outer one first. Any other arc is scheduled,
    /// parked or dropped, as its ends' labels demand.
    #[inline]
    pub(super) fn tight_ends(&mut self, event: Event) -> Option<(u32, u32)> {
        let arc = self.arcs[event.arc as usize];
        let (mut outer, mut other) = (event.vertex, arc.head);
        if self.at(self.node(outer)).label != Label::Outer {
            (outer, other) = (other, outer);
            if self.at(self.node(outer)).label != Label::Outer {
                return None;
            }
        }
        let node = self.node(other);
        if node == self.node(outer) {
            return None;
        }
        let slack = self.dual(outer) + self.dual(other) - (I::from(arc.gain) << 1);
        let now = self.queue.now();
        match self.at(node).label {
            Label::Inner if now + slack < self.horizon => self.park(node, event),
            Label::Inner => {}
            _ if slack == I::ZERO => return Some((outer, other)),
            Label::Unreached => self.schedule(now + slack, event),
            Label::Outer => {
                debug_assert!(slack & I::ONE == I::ZERO);
                self.schedule(now + (slack >> 1), event);
            }
        }
        None
    }
}
