//! Dinitz's maximum flow from the excesses to the deficits, along the open arcs.

use mw_core::Stop;
use mw_core::engine::{Int, NONE, Watch};

use super::{Network, OVERSHOOT, make_room};

#[derive(Clone, Copy)]
struct Mark {
    /// The fewest arcs from an excess, or `NONE` if there is no way here or no way on.
    level: u32,
    /// The first open arc that may still lead to a deficit.
    next: u32,
}

/// In place of the level of a row that was reached, and has no open arc.
const DEAD_END: u32 = NONE - 1;

const UNMARKED: Mark = Mark { level: NONE, next: 0 };

#[derive(Clone, Default)]
pub(super) struct Levels {
    marks: Vec<Mark>,
    /// The nodes that the excesses reach, by level.
    pub(super) reached: Vec<u32>,
    path: Vec<u32>,
}

impl Levels {
    pub(super) fn reset(&mut self, nodes: usize) {
        self.marks.clear();
        make_room(&mut self.marks, nodes);
        self.marks.resize(nodes, UNMARKED);
        for list in [&mut self.reached, &mut self.path] {
            list.clear();
            list.reserve(nodes);
        }
    }
}

impl<I: Int> Network<I> {
    /// Moves excess until none is left, or [`Levels::reached`] holds no deficit.
    pub(super) fn augment(&mut self, progress: f64, watch: &mut Watch) -> Result<(), Stop> {
        while !self.active.is_empty() && self.mark_levels(progress, watch)? {
            for _ in 0..self.active.len() {
                let Some(source) = self.active.pop_front() else { break };
                while self.excess[source as usize] > 0 && self.find_path(source) {
                    self.send_along_path();
                    self.report(progress, watch)?;
                }
                if self.excess[source as usize] > 0 {
                    self.active.push_back(source);
                }
            }
        }
        Ok(())
    }

    /// A breadth-first search, which says whether it met a deficit.
    fn mark_levels(&mut self, progress: f64, watch: &mut Watch) -> Result<bool, Stop> {
        let (wanted, mut most) = (self.total_excess(), usize::MAX);
        let Levels { marks, reached, .. } = &mut self.levels;
        reached.drain(..).for_each(|node| marks[node as usize] = UNMARKED);
        reached.extend(&self.active);
        reached.iter().for_each(|&node| marks[node as usize].level = 0);
        let (mut scanned, mut found) = (0, 0);
        while scanned < most
            && let Some(&node) = reached.get(scanned)
        {
            self.arcs.prefetch_turn(reached, scanned);
            scanned += 1;
            if node < self.columns {
                found -= self.excess[node as usize].min(0);
            }
            if found >= wanted {
                most = most.min(OVERSHOOT * scanned);
            }
            let (level, arcs) = (marks[node as usize].level + 1, self.arcs.opened(node));
            for arc in arcs {
                if marks[arc.head as usize].level == NONE {
                    marks[arc.head as usize].level = level;
                    reached.push(arc.head);
                }
            }
            if arcs.is_empty() && node >= self.columns {
                // Most rows are such, and a path that tried one would wait for memory.
                marks[node as usize].level = DEAD_END;
            }
            watch.step(1 + arcs.len(), || progress)?;
        }
        Ok(found > 0)
    }

    /// A depth-first search through the levels. Each node on the path leaves by its next arc.
    fn find_path(&mut self, source: u32) -> bool {
        let Levels { marks, path, .. } = &mut self.levels;
        path.clear();
        path.push(source);
        while let Some(&node) = path.last() {
            if node < self.columns && self.excess[node as usize] < 0 {
                return true;
            }
            let Mark { level, next } = marks[node as usize];
            let arcs = &self.arcs.opened(node)[next as usize..];
            // If the next arc leads nowhere, those after it are tried soon.
            arcs.iter().skip(1).take(2).for_each(|arc| self.arcs.prefetch_block(arc.head));
            if let Some(skip) =
                arcs.iter().position(|arc| marks[arc.head as usize].level == level + 1)
            {
                marks[node as usize].next += skip as u32;
                path.push(arcs[skip].head);
            } else {
                marks[node as usize].level = NONE;
                path.pop();
            }
            self.steps += 1;
        }
        false
    }

    fn send_along_path(&mut self) {
        let path = std::mem::take(&mut self.levels.path);
        let (source, sink) = (path[0] as usize, path[path.len() - 1] as usize);
        let tails = &path[..path.len() - 1];
        let arc_of = |network: &Self, tail: u32| {
            network.arcs.opened(tail)[network.levels.marks[tail as usize].next as usize]
        };
        let wanted = self.excess[source].min(-self.excess[sink]) as u32;
        let rooms = tails.iter().map(|&tail| self.room(tail, &arc_of(self, tail)));
        let amount = rooms.fold(wanted, u32::min);
        for &tail in tails {
            let arc = arc_of(self, tail);
            if self.room(tail, &arc) == amount {
                self.arcs.remove_open(tail, self.levels.marks[tail as usize].next);
            }
            if self.book(tail, &arc, amount) {
                self.arcs.insert_open(arc.head, self.reversed(tail, &arc));
            }
        }
        self.excess[source] -= i64::from(amount);
        self.excess[sink] += i64::from(amount);
        self.levels.path = path;
    }
}
