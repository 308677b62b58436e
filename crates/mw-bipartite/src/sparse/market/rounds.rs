//! Kuhn's Hungarian method in rounds, each for all waiting vertices at once.
//!
//! A round is one run of Dijkstra's algorithm, which gives every waiting vertex of one side a tight
//! path to where it can end (Goldberg and Kennedy's global price update), and then a maximal set of
//! disjoint such paths. It takes at most two passes, and settles at least one vertex.
//!
//! A bid carries a change of prices over one arc, and each phase of an auction has to carry it
//! anew. A round carries it exactly, and across the whole graph. So the rounds are few where few
//! vertices must find a mate far away, as in a long, thin graph, or where many paths tie.

use mw_core::engine::{Grow, Int, NONE, filled, reserved};

use super::heap::Heap;
use super::{Arcs, Halt, Meter, Side};

/// The memory of the rounds. In a round, the *heads* are the side whose waiting vertices are
/// settled and whose duals fall. The *tails* are the other side.
pub(super) struct Rounds<I> {
    heap: Heap<I>,
    /// The least dual of each head that the floor and the scanned tails allow.
    least: Vec<I>,
    /// The heads whose fall is final, in the order of their falls.
    settled: Vec<u32>,
    /// When each tail was scanned. It is [`NONE`] if it was not, or if a path has tried it.
    ranks: Vec<u32>,
    /// The waiting heads, in the order in which they were reached.
    reached: Vec<u32>,
}

impl<I: Int> Rounds<I> {
    /// For sides of at most so many vertices.
    pub(super) fn new(vertices: usize) -> Self {
        Rounds {
            heap: Heap::new(vertices),
            least: filled(vertices, I::ZERO),
            settled: reserved(vertices),
            ranks: filled(vertices, NONE),
            reached: Vec::new(),
        }
    }

    /// Settles some of the waiting vertices of `heads`, which must be in its queue. No vertex may
    /// be loose. The arcs are those of the heads, then those of the tails.
    pub(super) fn run(
        &mut self,
        [heads, tails]: [&mut Side<I>; 2],
        [backward, forward]: [&Arcs<I>; 2],
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let radius = self.search([heads, tails], forward, meter)?;
        for ((dual, &mate), &least) in heads.duals.iter_mut().zip(&heads.mates).zip(&self.least) {
            let fall = radius.min(*dual - least);
            *dual -= fall;
            if let Some(dual) = tails.duals.get_mut(mate as usize) {
                *dual += fall;
            }
        }
        self.augment([heads, tails], backward, meter)
    }

    /// Finds how far each head's dual can fall, while its mate's rises and those of the free tails
    /// stay. It stops at the greatest fall of a waiting head, and returns that.
    fn search(
        &mut self,
        [heads, tails]: [&Side<I>; 2],
        arcs: &Arcs<I>,
        meter: &mut Meter,
    ) -> Result<I, Halt> {
        self.heap.clear();
        self.settled.clear();
        self.reached.clear();
        self.least.fill(heads.floor);
        self.ranks.fill(NONE);
        let (mut radius, mut scanned, mut steps) = (I::ZERO, 0, heads.duals.len());
        for (tail, _) in (0..).zip(&tails.mates).filter(|&(_, &mate)| mate == NONE) {
            self.ranks[tail as usize] = 0;
            steps += self.scan(arcs.of(tail), tails.duals[tail as usize], radius, heads);
        }
        // A deep floor is seldom reached. Until it is, the heap holds only the frontier.
        let mut to_floor = heads.duals.iter().min().map(|&least| least - heads.floor);
        while self.reached.len() < heads.queue.len() {
            meter.step(std::mem::take(&mut steps))?;
            if let Some(&head) = self.settled.get(scanned) {
                scanned += 1;
                let tail = heads.mates[head as usize];
                if let Some(&dual) = tails.duals.get(tail as usize) {
                    self.ranks[tail as usize] = scanned as u32;
                    steps += self.scan(arcs.of(tail), dual + radius, radius, heads);
                } else if heads.duals[head as usize] > heads.floor {
                    self.reached.put(head);
                }
            } else if to_floor.take_if(|&mut fall| fall <= self.heap.least()).is_some() {
                self.queue_by_floor(heads);
            } else {
                let (fall, head) = self.heap.pop().expect("every head has its floor");
                if fall == heads.duals[head as usize] - self.least[head as usize] {
                    radius = fall;
                    self.settled.put(head);
                }
            }
        }
        meter.step(steps).map(|()| radius)
    }

    /// Limits the falls of the heads of a tail with this new `dual`. Returns the steps.
    #[inline(always)]
    fn scan(
        &mut self,
        arcs: impl ExactSizeIterator<Item = (u32, I)>,
        dual: I,
        radius: I,
        heads: &Side<I>,
    ) -> usize {
        let steps = arcs.len() + 1;
        let least = &mut self.least[..];
        for (head, gain) in arcs {
            if gain - dual <= least[head as usize] {
                continue;
            }
            least[head as usize] = gain - dual;
            let fall = heads.duals[head as usize] - (gain - dual);
            if fall == radius {
                // Any entry that it has in the heap is now out of date.
                self.settled.put(head);
            } else {
                self.heap.push(fall, head);
            }
        }
        steps
    }

    /// Queues the heads that no tail limits yet.
    fn queue_by_floor(&mut self, heads: &Side<I>) {
        for (head, (&dual, &least)) in (0..).zip(heads.duals.iter().zip(&self.least)) {
            if least == heads.floor {
                self.heap.push(dual - least, head);
            }
        }
    }

    /// Searches by depth from each waiting head, over tight arcs and through no tail twice. It
    /// tries the tail first that was scanned first, which keeps paths short and leaves room for more.
    fn augment(
        &mut self,
        [heads, tails]: [&mut Side<I>; 2],
        arcs: &Arcs<I>,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        // The pairs that the path would match, and the arcs left to try with their place in it.
        let (mut path, mut untried) = (Vec::new(), Vec::new());
        for &start in &self.reached {
            let mut head = start;
            while let Some(&dual) = heads.duals.get(head as usize) {
                if dual == heads.floor {
                    heads.mates[head as usize] = NONE;
                    break;
                }
                meter.step(arcs.of(head).len() + 1)?;
                let first = untried.len();
                let tight = arcs.of(head).filter(|&(tail, gain)| {
                    gain - dual == tails.duals[tail as usize] && self.ranks[tail as usize] != NONE
                });
                untried.put_all(tight.map(|(tail, _)| (path.len(), head, tail)));
                let rank = |&place: &usize| self.ranks[untried[place].2 as usize];
                if let Some(earliest) = (first..untried.len()).min_by_key(rank) {
                    let last = untried.len() - 1;
                    untried.swap(earliest, last);
                }
                let mut next = std::iter::from_fn(|| untried.pop());
                let Some((place, from, tail)) = next.find(|arc| self.ranks[arc.2 as usize] != NONE)
                else {
                    path.clear();
                    break;
                };
                self.ranks[tail as usize] = NONE;
                path.truncate(place);
                path.put((from, tail));
                head = tails.mates[tail as usize];
            }
            untried.clear();
            for (head, tail) in path.drain(..) {
                (heads.mates[head as usize], tails.mates[tail as usize]) = (tail, head);
            }
        }
        Ok(())
    }
}
