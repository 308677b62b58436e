use mw_graph::memory::{Grow, filled};

use crate::{Child, Cycle, Layout, NONE};

/// [`Member::led`] of a vertex that leads no blossom, but lies in one.
const ENCLOSED: u32 = NONE - 1;

/// Why [`Forest::try_shrink`] refused a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadCycle {
    /// The cycle has this many children, which is even or 1.
    #[error("a blossom needs an odd cycle of at least 3 nodes, but this one has {0}")]
    Length(usize),
    /// This vertex is out of range, leads no node, or stands twice in the cycle.
    #[error("vertex {0} is not the leader of a node, or stands twice in the cycle")]
    Leader(u32),
}

/// Nested blossoms over the vertices `0..n`, each with a value `Z`, such as its dual.
///
/// Every method that takes a `leader` wants that of a node: a vertex in no blossom, or an
/// outermost blossom. It may panic on any other.
#[derive(Clone, Debug)]
pub struct Forest<Z> {
    pub(crate) members: Vec<Member>,
    pub(crate) blossoms: Vec<Blossom<Z>>,
    vacant: Vec<u32>,
}

/// A node's vertices form a list that begins at its leader. Every blossom inside is a run of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    next: u32,
    /// The largest blossom that this vertex leads. Without one, [`ENCLOSED`] or [`NONE`].
    pub(crate) led: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Blossom<Z> {
    /// Empty in a vacant slot.
    pub(crate) cycle: Cycle,
    pub(crate) leader: u32,
    /// The child that has the same leader, if it is a blossom.
    pub(crate) heir: u32,
    last: u32,
    pub(crate) size: u32,
    pub(crate) outermost: bool,
    pub(crate) value: Z,
}

impl<Z: Copy> Forest<Z> {
    /// A forest without blossoms.
    pub fn new(vertex_count: usize) -> Self {
        let members = filled(vertex_count, Member { next: NONE, led: NONE });
        Forest { members, blossoms: Vec::new(), vacant: Vec::new() }
    }

    #[inline]
    fn blossom(&self, leader: u32) -> Option<&Blossom<Z>> {
        self.blossoms.get(self.members[leader as usize].led as usize)
    }

    #[inline]
    fn blossom_mut(&mut self, leader: u32) -> Option<&mut Blossom<Z>> {
        self.blossoms.get_mut(self.members[leader as usize].led as usize)
    }

    /// The number of vertices in a node.
    #[inline]
    pub fn size(&self, leader: u32) -> u32 {
        self.blossom(leader).map_or(1, |blossom| blossom.size)
    }

    /// The value of a node, or `None` if it is a single vertex.
    #[inline]
    pub fn value(&self, leader: u32) -> Option<Z> {
        self.blossom(leader).map(|blossom| blossom.value)
    }

    /// The value of a node, to change, or `None` if it is a single vertex.
    #[inline]
    pub fn value_mut(&mut self, leader: u32) -> Option<&mut Z> {
        self.blossom_mut(leader).map(|blossom| &mut blossom.value)
    }

    /// The vertices of a node, beginning with its leader.
    #[inline]
    pub fn vertices(&self, leader: u32) -> Vertices<'_> {
        Vertices { members: &self.members, next: leader }
    }

    /// The vertex after this one in [`Forest::vertices`] of its node.
    #[inline]
    pub fn next_vertex(&self, vertex: u32) -> Option<u32> {
        Some(self.members[vertex as usize].next).filter(|&next| next != NONE)
    }

    /// The leaders of the outermost blossoms.
    pub fn outermost(&self) -> impl Iterator<Item = u32> + '_ {
        self.blossoms.iter().filter(|blossom| blossom.outermost).map(|blossom| blossom.leader)
    }

    /// The cycles of all blossoms, at every depth.
    pub fn cycles(&self) -> impl Iterator<Item = &Cycle> {
        let cycles = self.blossoms.iter().map(|blossom| &blossom.cycle);
        cycles.filter(|cycle| !cycle.children.is_empty())
    }

    /// Makes one node of an odd cycle of nodes, and returns its leader.
    ///
    /// Calls `rename(vertex, leader)` for each vertex whose leader changes.
    ///
    /// # Panics
    ///
    /// Where [`Forest::try_shrink`] returns an error.
    pub fn shrink(&mut self, cycle: &[Child], value: Z, rename: impl FnMut(u32, u32)) -> u32 {
        self.try_shrink(cycle, value, rename).unwrap_or_else(|error| panic!("{error}"))
    }

    /// As [`Forest::shrink`], for a cycle that may be wrong.
    ///
    /// # Errors
    ///
    /// Unless the children are an odd number of different nodes, at least three. The forest is then
    /// unchanged. Links are not checked, since only the solver knows each vertex's node.
    pub fn try_shrink(
        &mut self,
        cycle: &[Child],
        value: Z,
        mut rename: impl FnMut(u32, u32),
    ) -> Result<u32, BadCycle> {
        if cycle.len() < 3 || cycle.len().is_multiple_of(2) {
            return Err(BadCycle::Length(cycle.len()));
        }
        let leaders = cycle.iter().map(|child| child.leader);
        if let Some(place) = leaders.clone().position(|child| !self.enclose(child)) {
            leaders.take(place).for_each(|child| self.expose(child));
            return Err(BadCycle::Leader(cycle[place].leader));
        }
        let leader = leaders.clone().max_by_key(|&leader| self.size(leader)).expect("a cycle");
        let (mut last, mut size) = (self.last(leader), self.size(leader));
        for child in leaders.filter(|&child| child != leader) {
            self.vertices(child).for_each(|vertex| rename(vertex, leader));
            self.members[last as usize].next = child;
            last = self.last(child);
            size += self.size(child);
        }
        let heir = self.members[leader as usize].led;
        let cycle = Cycle::new(cycle);
        let blossom = Blossom { cycle, leader, heir, last, size, outermost: true, value };
        self.members[leader as usize].led = match self.vacant.pop() {
            Some(slot) => {
                self.blossoms[slot as usize] = blossom;
                slot
            }
            None => {
                self.blossoms.put(blossom);
                self.blossoms.len() as u32 - 1
            }
        };
        Ok(leader)
    }

    /// The last vertex of a node.
    #[inline]
    fn last(&self, leader: u32) -> u32 {
        self.blossom(leader).map_or(leader, |blossom| blossom.last)
    }

    /// Marks a node as nested. Returns false, and changes nothing, if `leader` names no node.
    #[inline]
    fn enclose(&mut self, leader: u32) -> bool {
        let Some(member) = self.members.get_mut(leader as usize) else { return false };
        match self.blossoms.get_mut(member.led as usize) {
            Some(blossom) => std::mem::replace(&mut blossom.outermost, false),
            None => std::mem::replace(&mut member.led, ENCLOSED) == NONE,
        }
    }

    /// Undoes [`Forest::enclose`].
    #[inline]
    fn expose(&mut self, leader: u32) {
        match self.blossom_mut(leader) {
            Some(blossom) => blossom.outermost = true,
            None => self.members[leader as usize].led = NONE,
        }
    }

    /// Makes nodes of an outermost blossom's children, and returns its cycle.
    ///
    /// Calls `rename(vertex, leader)` for each vertex whose leader changes. After that, a vertex's
    /// leader tells which child holds it.
    ///
    /// # Panics
    ///
    /// If `leader` is not that of an outermost blossom.
    pub fn dissolve(&mut self, leader: u32, mut rename: impl FnMut(u32, u32)) -> Cycle {
        let slot = self.members[leader as usize].led;
        let Some(blossom) = self.blossom_mut(leader).filter(|blossom| blossom.outermost) else {
            panic!("vertex {leader} is not the leader of an outermost blossom");
        };
        blossom.outermost = false;
        let cycle = std::mem::take(&mut blossom.cycle);
        self.members[leader as usize].led = blossom.heir;
        self.vacant.put(slot);
        for child in cycle.children() {
            self.expose(child.leader);
            let last = self.last(child.leader);
            self.members[last as usize].next = NONE;
            if child.leader != leader {
                self.vertices(child.leader).for_each(|vertex| rename(vertex, child.leader));
            }
        }
        cycle
    }

    /// Lays the blossoms out as runs of one list, in linear time.
    pub fn layout(&self) -> Layout<'_, Z> {
        Layout::new(self)
    }
}

/// The vertices of one node.
#[derive(Clone, Debug)]
pub struct Vertices<'a> {
    members: &'a [Member],
    next: u32,
}

impl Iterator for Vertices<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let vertex = self.next;
        self.next = self.members.get(vertex as usize)?.next;
        Some(vertex)
    }
}
