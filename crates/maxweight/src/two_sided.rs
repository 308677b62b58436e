//! A general graph that happens to be bipartite: finding its sides, and translating the answer.

use mw_core::{Assignment, Control, Error, Solution, Stop};
use mw_graph::{BipartiteGraph, Certificate, Graph, Instance, Matching, Obstacle, Pair, Weight};

/// Edges between two looks at the clock.
const BATCH: usize = 1 << 16;

/// A graph whose vertices are renumbered with the rows first.
pub(crate) struct TwoSided<'a, W> {
    graph: &'a Graph<W>,
    rows: usize,
    /// The new number of each vertex.
    places: Vec<u32>,
}

impl<'a, W: Weight> TwoSided<'a, W> {
    /// Gives up at the first odd cycle, which most graphs that have one show within a few edges.
    pub(crate) fn detect(graph: &'a Graph<W>, control: &Control) -> Result<Option<Self>, Stop> {
        let mut sides = Sides::new(graph.vertex_count());
        for (index, batch) in graph.ends().chunks(BATCH).enumerate() {
            if index > 0 {
                let done = (index * BATCH) as f64 / graph.edge_count() as f64;
                control.check("looking for two sides", done)?;
            }
            if !batch.iter().all(|&[u, v]| u == v || sides.separate(u, v)) {
                return Ok(None);
            }
        }
        let mut places: Vec<u32> =
            (0..graph.vertex_count() as u32).map(|vertex| sides.find(vertex).1).collect();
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
        solve: impl FnOnce(&BipartiteGraph<W>) -> Result<Assignment<W>, Error>,
    ) -> Result<Solution<W>, Error> {
        let renumbered = self.renumbered()?;
        let result = solve(&renumbered);
        let names = Names::new(self, renumbered.edge_count());
        match result {
            Ok(assignment) => self.solution(&assignment, &names),
            Err(Error::InfiniteWeight { edge }) => {
                Err(Error::InfiniteWeight { edge: names.edge(edge) })
            }
            Err(Error::WeightTooLarge { edge, bits }) => {
                Err(Error::WeightTooLarge { edge: names.edge(edge), bits })
            }
            Err(Error::Infeasible(obstacle)) => {
                let set = names.vertices(&neighbours(&renumbered, &obstacle));
                Err(Error::Infeasible(Obstacle::TutteSet(set)))
            }
            Err(error) => Err(error),
        }
    }

    /// The edges in their order, without the self-loops.
    fn renumbered(&self) -> Result<BipartiteGraph<W>, Error> {
        let count = self.graph.edge_count();
        let (mut ends, mut weights) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for edge in self.graph.edges().filter(|edge| edge.u != edge.v) {
            let (u, v) = (self.places[edge.u], self.places[edge.v]);
            ends.push([u.min(v), u.max(v) - self.rows as u32]);
            weights.push(edge.weight);
        }
        Ok(BipartiteGraph::from_parts(self.rows, self.places.len() - self.rows, ends, weights)?)
    }

    fn solution(&self, found: &Solution<W>, names: &Names) -> Result<Solution<W>, Error> {
        let mut matching = Matching::new(self.places.len())?;
        for pair in found.matching().pairs() {
            let [u, v] = [pair.u, pair.v].map(|place| names.vertices[place] as usize);
            matching.insert(Pair { u, v, edge: names.edge(pair.edge) })?;
        }
        let proof = found.certificate();
        let duals = self.places.iter().map(|&place| proof.vertex_duals()[place as usize]).collect();
        let certificate = Certificate::new(proof.problem(), proof.exponent(), duals)
            .with_odd_sets(names.vertices(proof.set_members()), proof.odd_sets().to_vec())
            .with_offset(proof.offset());
        let barrier = proof.barrier().map(|barrier| names.vertices(barrier));
        let certificate = barrier.into_iter().fold(certificate, Certificate::with_barrier);
        let solution = Solution::new(self.graph, matching, certificate, found.method());
        Ok(found.stopped().into_iter().fold(solution, Solution::with_stop))
    }
}

/// The neighbours of a Hall violator. Removing them isolates its members, which are more.
fn neighbours<W: Weight>(graph: &BipartiteGraph<W>, obstacle: &Obstacle) -> Vec<u32> {
    let (members, first) = match obstacle {
        Obstacle::HallRows(rows) => (rows, 0),
        Obstacle::HallColumns(columns) => (columns, graph.rows()),
        Obstacle::TutteSet(set) => return set.clone(),
        _ => unreachable!("mw-graph is pinned to a version with three kinds of obstacle"),
    };
    let mut is_member = vec![false; graph.vertex_count()];
    members.iter().for_each(|&member| is_member[first + member as usize] = true);
    let mut is_neighbour = vec![false; graph.vertex_count()];
    for edge in graph.edges().filter(|edge| edge.weight.to_number().to_f64().is_finite()) {
        is_neighbour[edge.u] |= is_member[edge.v];
        is_neighbour[edge.v] |= is_member[edge.u];
    }
    (0..).zip(is_neighbour).filter_map(|(vertex, is)| is.then_some(vertex)).collect()
}

/// The graph's own numbers for those of the renumbered graph.
struct Names {
    vertices: Vec<u32>,
    /// For each self-loop, the number of other edges before it.
    loops: Vec<usize>,
}

impl Names {
    fn new<W: Weight>(sides: &TwoSided<W>, kept_edges: usize) -> Self {
        let mut vertices = vec![0; sides.places.len()];
        (0..).zip(&sides.places).for_each(|(vertex, &place)| vertices[place as usize] = vertex);
        let loops = sides.graph.edges().filter(|edge| edge.u == edge.v);
        let loops = loops.take(sides.graph.edge_count() - kept_edges).enumerate();
        Names { vertices, loops: loops.map(|(earlier, edge)| edge.id - earlier).collect() }
    }

    fn edge(&self, edge: usize) -> usize {
        edge + self.loops.partition_point(|&before| before <= edge)
    }

    fn vertices(&self, places: &[u32]) -> Vec<u32> {
        places.iter().map(|&place| self.vertices[place as usize]).collect()
    }
}

/// A union–find structure that knows each vertex's side, relative to the root of its component.
///
/// A root holds its rank, so fresh zeroed memory is a valid start and an early odd cycle
/// leaves most of it untouched. Any other vertex holds `CHILD | parent << 1 | differs from parent`.
struct Sides(Vec<u32>);

const CHILD: u32 = 1 << 31;

impl Sides {
    fn new(vertex_count: usize) -> Self {
        Sides(vec![0; vertex_count])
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
