//! The matching, and the nearly tight edges: all that the next few steps can touch.

use mw_core::engine::{NONE, filled};

use crate::graph::frontier::visit;

/// The slack of a free vertex: above any matched edge's, so that no test takes it as ineligible.
pub(super) const FREE: u8 = 4;

/// An edge, as one of its ends lists it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SlackArc {
    pub(super) head: u32,
    /// `(y(e) − w_i(e))/δ_i` when the subgraph was built.
    pub(super) slack: u32,
}

/// Which matched edges are eligible. An unmatched edge is eligible if it is tight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Eligibility {
    /// The paper's `G[1, 3]`, for Phases I and II: edges with a slack of 2 or 3 are bad.
    Loose = 1,
    /// The paper's `G[0, 1]`, for Phase III: edges with a slack of 1 are bad.
    All = 0,
}

impl Eligibility {
    /// Whether a path may enter a vertex whose matched edge has this slack, or that is free.
    #[inline]
    pub(super) fn admits(self, slack: u8) -> bool {
        slack >= self as u8
    }

    /// The steps by which a matched edge with this slack may loosen before it is eligible.
    #[inline]
    pub(super) fn room(self, slack: u8) -> u32 {
        u32::from(!self.admits(slack))
    }

    /// The paper's `f(e)`.
    #[inline]
    pub(super) fn badness(self, slack: u8) -> u8 {
        (slack % FREE).saturating_sub(self as u8)
    }
}

/// The state of one scale, counted in steps of `δ_i` from the moment when it was built.
///
/// It lists only the edges whose slack was at most its *reach*. No other edge turns tight before
/// the deepest fall of a row's dual and that of a column's add up to more, and no step goes so far.
pub(super) struct Subgraph {
    pub(super) rows: u32,
    /// Whether any dual must stay at or above 0. None must if every vertex is to be matched.
    pub(super) has_floors: bool,
    /// Where each vertex's edges begin.
    pub(super) starts: Vec<u32>,
    pub(super) arcs: Vec<SlackArc>,
    /// How far each dual has moved.
    pub(super) shifts: Vec<i32>,
    /// The shift at which a dual is 0, or a value that no shift comes to.
    pub(super) floors: Vec<i32>,
    pub(super) mates: Vec<u32>,
    /// The slack of each vertex's matched edge, or [`FREE`].
    pub(super) slacks: Vec<u8>,
    pub(super) reach: u32,
    /// The least shift so far among the rows, and among the columns.
    pub(super) lowest: [i32; 2],
}

impl Subgraph {
    pub(super) fn new(rows: usize, vertices: usize, edges: usize, has_floors: bool) -> Self {
        Subgraph {
            rows: rows as u32,
            has_floors,
            starts: filled(vertices + 1, 0),
            arcs: filled(2 * edges, SlackArc::default()),
            shifts: filled(vertices, 0),
            floors: filled(vertices, i32::MIN),
            mates: filled(vertices, NONE),
            slacks: filled(vertices, FREE),
            reach: 0,
            lowest: [0; 2],
        }
    }

    /// Lists the rows' edges once more, from their columns.
    pub(super) fn list_from_columns(&mut self) {
        let rows = self.rows as usize;
        let listed = self.starts[rows] as usize;
        let (from_rows, from_columns) = self.arcs.split_at_mut(listed);
        // `starts[c + 1]` is the cursor of column `c`, and ends as the next start.
        self.starts[rows + 1..].fill(0);
        from_rows.iter().for_each(|arc| self.starts[arc.head as usize + 1] += 1);
        let mut total = listed as u32;
        for start in &mut self.starts[rows + 1..] {
            total += std::mem::replace(start, total);
        }
        for row in 0..rows {
            for arc in &from_rows[self.starts[row] as usize..self.starts[row + 1] as usize] {
                let cursor = &mut self.starts[arc.head as usize + 1];
                from_columns[*cursor as usize - listed] = SlackArc { head: row as u32, ..*arc };
                *cursor += 1;
            }
        }
    }

    /// The listed edges of `vertex`, each as its other end and its slack now.
    #[inline]
    pub(super) fn edges(&self, vertex: u32) -> impl ExactSizeIterator<Item = (u32, u32)> + '_ {
        let vertex = vertex as usize;
        let (shifts, shift) = (&self.shifts[..], self.shifts[vertex]);
        let arcs = &self.arcs[self.starts[vertex] as usize..self.starts[vertex + 1] as usize];
        arcs.iter().map(move |arc| {
            (arc.head, arc.slack.wrapping_add_signed(shift + shifts[arc.head as usize]))
        })
    }

    /// Yields `vertices`, and fetches the edges of those that come soon.
    #[inline]
    pub(super) fn visit<'a>(&'a self, vertices: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
        visit(vertices, &self.starts, &self.arcs)
    }

    /// How much of the reach is used up.
    pub(super) fn spent(&self) -> u32 {
        self.lowest[0].unsigned_abs() + self.lowest[1].unsigned_abs()
    }

    /// Takes `steps` off the dual of `vertex`.
    #[inline]
    pub(super) fn lower(&mut self, vertex: u32, steps: u32) {
        let shift = &mut self.shifts[vertex as usize];
        *shift -= steps as i32;
        let lowest = &mut self.lowest[usize::from(vertex >= self.rows)];
        *lowest = (*shift).min(*lowest);
    }

    /// Adds `steps` to the dual of `vertex`.
    #[inline]
    pub(super) fn raise(&mut self, vertex: u32, steps: u32) {
        self.shifts[vertex as usize] += steps as i32;
    }

    /// `y(vertex)/δ_i`, or more than the reach has left if the dual is that large or has no floor.
    #[inline]
    pub(super) fn height(&self, vertex: u32) -> u32 {
        self.shifts[vertex as usize].abs_diff(self.floors[vertex as usize])
    }

    /// Records the slack of the matched edge at `vertex`.
    #[inline]
    pub(super) fn set_slack(&mut self, vertex: u32, slack: u8) {
        self.slacks[vertex as usize] = slack;
        self.slacks[self.mates[vertex as usize] as usize] = slack;
    }

    /// Matches the first vertex of an alternating path to the second along a tight edge, the
    /// third to the fourth, and so on. A vertex that is left over becomes free.
    pub(super) fn rematch(&mut self, path: &[u32]) {
        let (pairs, rest) = path.as_chunks();
        for &[u, v] in pairs {
            (self.mates[u as usize], self.mates[v as usize]) = (v, u);
            (self.slacks[u as usize], self.slacks[v as usize]) = (0, 0);
        }
        for &vertex in rest {
            (self.mates[vertex as usize], self.slacks[vertex as usize]) = (NONE, FREE);
        }
    }
}
