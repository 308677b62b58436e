//! A general graph that happens to be bipartite: finding its sides, and translating the answer.

use mw_core::engine::{AnySolution, Gather, Grow, are_useful, reserved, zeros};
use mw_core::{Control, Error, Stop};
use mw_graph::{AnyGraph, Obstacle};

/// Edges between two looks at the clock.
const BATCH: usize = 1 << 16;

/// A graph whose vertices are renumbered with the rows first.
pub(crate) struct TwoSided<'a> {
    graph: AnyGraph<'a>,
    rows: usize,
    /// The new number of each vertex.
    places: Vec<u32>,
}

impl<'a> TwoSided<'a> {
    /// Gives up at the first odd cycle, which most graphs that have one show within a few edges.
    pub(crate) fn detect(graph: AnyGraph<'a>, control: &Control) -> Result<Option<Self>, Stop> {
        let mut sides = Sides::new(graph.vertex_count);
        for (index, batch) in graph.ends.chunks(BATCH).enumerate() {
            if index > 0 {
                let done = (index * BATCH) as f64 / graph.ends.len() as f64;
                control.check("looking for two sides", done)?;
            }
            if !batch.iter().all(|&[u, v]| u == v || sides.separate(u, v)) {
                return Ok(None);
            }
        }
        let mut places: Vec<u32> =
            (0..graph.vertex_count as u32).map(|vertex| sides.find(vertex).1).gather();
        let rows = places.iter().filter(|&&side| side == 0).count();
        let mut next = [0, rows as u32];
        for place in &mut places {
            let next = &mut next[*place as usize];
            *place = *next;
            *next += 1;
        }
        Ok(Some(TwoSided { graph, rows, places }))
    }

    /// Runs a solver for two-sided graphs, and gives its answer in the graph's own numbers.
    pub(crate) fn solve(
        &self,
        solve: impl FnOnce(AnyGraph) -> Result<AnySolution, Error>,
    ) -> Result<AnySolution, Error> {
        let mut ends = reserved(self.graph.ends.len());
        ends.put_all(self.graph.ends.iter().map(|ends| {
            let [u, v] = ends.map(|end| self.places[end as usize]);
            [u.min(v), u.max(v)]
        }));
        let renumbered = AnyGraph { rows: Some(self.rows), ends: &ends, ..self.graph };
        let result = solve(renumbered);
        let mut names = zeros(self.places.len());
        (0..).zip(&self.places).for_each(|(vertex, &place)| names[place as usize] = vertex);
        match result {
            Ok(solution) => Ok(solution.renumbered(&names, names.len())?),
            Err(Error::Infeasible(obstacle)) => {
                let set = neighbours(&renumbered, self.rows, &obstacle).into_iter();
                Err(Error::Infeasible(Obstacle::TutteSet(set.map(|v| names[v as usize]).gather())))
            }
            Err(error) => Err(error),
        }
    }
}

/// The neighbours of a Hall violator. Removing them isolates its members, which are more.
fn neighbours(graph: &AnyGraph, rows: usize, obstacle: &Obstacle) -> Vec<u32> {
    let (members, first) = match obstacle {
        Obstacle::HallRows(rows) => (rows, 0),
        Obstacle::HallColumns(columns) => (columns, rows),
        Obstacle::TutteSet(set) => return set.clone(),
        _ => unreachable!("the solvers for matchings give no other obstacle"),
    };
    let mut is_member = zeros::<bool>(graph.vertex_count);
    members.iter().for_each(|&member| is_member[first + member as usize] = true);
    let mut is_neighbour = zeros::<bool>(graph.vertex_count);
    for (&[u, v], is_finite) in graph.ends.iter().zip(are_useful(graph.weights, None)) {
        if is_finite && u != v {
            is_neighbour[u as usize] |= is_member[v as usize];
            is_neighbour[v as usize] |= is_member[u as usize];
        }
    }
    (0..).zip(is_neighbour).filter_map(|(vertex, is)| is.then_some(vertex)).gather()
}

/// A union–find structure that knows each vertex's side, relative to the root of its component.
///
/// A root holds its rank, so fresh zeroed memory is a valid start and an early odd cycle
/// leaves most of it untouched. Any other vertex holds `CHILD | parent << 1 | differs from parent`.
struct Sides(Vec<u32>);

const CHILD: u32 = 1 << 31;

impl Sides {
    fn new(vertex_count: usize) -> Self {
        Sides(zeros(vertex_count))
    }

    /// The root of `vertex`, and 1 if the two are on different sides. Halves the path.
    fn find(&mut self, mut vertex: u32) -> (u32, u32) {
        let mut side = 0;
        while self.0[vertex as usize] & CHILD != 0 {
            let mut link = self.0[vertex as usize];
            let above = self.0[((link ^ CHILD) >> 1) as usize];
            if above & CHILD != 0 {
                link = above ^ (link & 1);
                self.0[vertex as usize] = link;
            }
            (vertex, side) = ((link ^ CHILD) >> 1, side ^ (link & 1));
        }
        (vertex, side)
    }

    /// Puts two vertices on different sides, unless they are already known to share one.
    fn separate(&mut self, u: u32, v: u32) -> bool {
        let ((a, u_side), (b, v_side)) = (self.find(u), self.find(v));
        if a == b {
            return u_side != v_side;
        }
        let (a_rank, b_rank) = (self.0[a as usize], self.0[b as usize]);
        let (root, child) = if a_rank >= b_rank { (a, b) } else { (b, a) };
        self.0[root as usize] += u32::from(a_rank == b_rank);
        self.0[child as usize] = CHILD | root << 1 | (u_side ^ v_side ^ 1);
        true
    }
}
