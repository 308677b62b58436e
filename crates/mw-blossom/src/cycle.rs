use mw_graph::memory::copied;
use smallvec::SmallVec;

/// An edge of the original graph, with a direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// The vertex that it leaves.
    pub from: u32,
    /// The vertex that it enters.
    pub to: u32,
    /// The solver's name for the edge.
    pub edge: u32,
}

impl Link {
    /// The same edge in the other direction.
    #[inline]
    #[must_use]
    pub fn reversed(self) -> Self {
        Link { from: self.to, to: self.from, edge: self.edge }
    }
}

/// One node of a blossom's cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Child {
    /// The node's leader.
    pub leader: u32,
    /// The edge from this node to the next one of the cycle.
    pub link: Link,
}

/// The odd cycle of a blossom. Which edges are matched depends on the child that has the base:
///
/// ```text
///         1 ═══ 2
///       ╱       │        base 0: the links 1→2 and 3→4 are matched.
///     0         │        The even path from 2 is 2═1─0, and from 1 it is 1═2─3═4─0.
///       ╲       │
///         4 ═══ 3
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cycle {
    pub(crate) children: SmallVec<[Child; 3]>,
}

impl Cycle {
    #[inline]
    pub(crate) fn new(children: &[Child]) -> Self {
        let triangle = children.try_into().map(SmallVec::from_buf);
        Cycle { children: triangle.unwrap_or_else(|_| copied(children).into()) }
    }

    /// The children, in the order of the cycle.
    #[inline]
    pub fn children(&self) -> &[Child] {
        &self.children
    }

    /// The place of the child with this leader.
    #[inline]
    pub fn position(&self, leader: u32) -> Option<usize> {
        self.children.iter().position(|child| child.leader == leader)
    }

    /// The places of the children whose links are matched when the child at `base` has the base.
    /// Each such link joins its child to the next.
    #[inline]
    pub(crate) fn matched_places(&self, base: usize) -> impl Iterator<Item = usize> + use<> {
        let len = self.children.len();
        (base + 1..base + len).step_by(2).map(move |place| wrap(place, len))
    }

    /// The links that are matched when the child at `base` has the base.
    #[inline]
    pub fn matched_links(&self, base: usize) -> impl Iterator<Item = Link> + '_ {
        self.matched_places(base).map(|place| self.children[place].link)
    }

    /// The path of even length from the child at `entry` to the one at `base`. Its first link is
    /// matched, its second is not, and so on.
    #[inline]
    pub fn even_path(&self, entry: usize, base: usize) -> impl Iterator<Item = Link> + '_ {
        let len = self.children.len();
        let ahead = wrap(base + len - entry, len);
        let forward = ahead.is_multiple_of(2);
        (0..if forward { ahead } else { len - ahead }).map(move |step| {
            if forward {
                self.children[wrap(entry + step, len)].link
            } else {
                self.children[wrap(entry + len - 1 - step, len)].link.reversed()
            }
        })
    }
}

/// `place % len`, for a place below `2 * len`.
#[inline]
pub(crate) fn wrap(place: usize, len: usize) -> usize {
    if place >= len { place - len } else { place }
}
