use crate::memory::{Gather, copied, zeroed};
use crate::{GraphError, Number, Problem};

/// A set of vertices with a dual value: the run `start..start + len` of
/// [`Certificate::set_members`]. Nested sets share their members, so any depth takes linear space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OddSet {
    /// Where the run begins.
    pub start: u32,
    /// The number of vertices, which must be odd.
    pub len: u32,
    /// The dual value `z`, which must not be negative.
    pub dual: i128,
}

/// A solution of the dual linear program, which bounds the weight of every matching.
///
/// This is plain data: nothing here is true until `mw-verify` has accepted it.
///
/// An edge's *gain* is its weight when maximizing, and minus its weight when minimizing. All dual
/// values count in units of `2^exponent`. They must cover every edge `uv`:
///
/// ```text
/// y(u) + y(v) + Σ z(B) over the sets B that hold both + offset  ≥  gain(uv)
/// ```
///
/// No matching of `k` edges then gains more than `Σ y + Σ z(B)·(|B| − 1)/2 + k·offset`.
///
/// | cardinality | `y` may be negative | offset | barrier |
/// | --- | --- | --- | --- |
/// | `Any` | nowhere | 0, or with a limit at most the limit's gain | |
/// | `Any` with a limit that asks for the most pairs | nowhere | at least the limit's gain | required |
/// | `Max` | nowhere | any | required |
/// | `Perfect` | everywhere | 0 | |
/// | `Full` | on a side that must be covered | 0 | |
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Certificate {
    problem: Problem,
    exponent: i32,
    vertex_duals: Vec<i128>,
    set_members: Vec<u32>,
    odd_sets: Vec<OddSet>,
    offset: i128,
    barrier: Option<Vec<u32>>,
    limit: Option<Number>,
}

impl Certificate {
    /// A certificate with one dual value for each vertex, in units of `2^exponent`.
    pub fn new(problem: Problem, exponent: i32, vertex_duals: Vec<i128>) -> Self {
        Certificate { problem, exponent, vertex_duals, ..Self::default() }
    }

    /// Replaces the vertex duals.
    #[must_use]
    #[doc(hidden)]
    pub fn with_vertex_duals(self, vertex_duals: Vec<i128>) -> Self {
        Certificate { vertex_duals, ..self }
    }

    /// Replaces the vertex duals, and returns the old ones.
    #[doc(hidden)]
    pub fn swap_vertex_duals(&mut self, vertex_duals: Vec<i128>) -> Vec<i128> {
        std::mem::replace(&mut self.vertex_duals, vertex_duals)
    }

    /// Replaces the problem.
    #[must_use]
    #[doc(hidden)]
    pub fn with_problem(self, problem: Problem) -> Self {
        Certificate { problem, ..self }
    }

    /// Adds odd sets, as runs of `members`. Two runs must be nested or disjoint.
    #[must_use]
    pub fn with_odd_sets(self, members: Vec<u32>, sets: Vec<OddSet>) -> Self {
        Certificate { set_members: members, odd_sets: sets, ..self }
    }

    /// Sets the [offset](Self::offset), which is otherwise 0.
    #[must_use]
    pub fn with_offset(self, offset: i128) -> Self {
        Certificate { offset, ..self }
    }

    /// Adds a [barrier](Self::barrier), which the cardinality `Max` needs.
    #[must_use]
    pub fn with_barrier(self, barrier: Vec<u32>) -> Self {
        Certificate { barrier: Some(barrier), ..self }
    }

    /// Adds a [limit](Self::limit), in the units of the weights.
    #[must_use]
    pub fn with_limit(self, limit: Number) -> Self {
        Certificate { limit: Some(limit), ..self }
    }

    /// The problem that the certificate speaks of.
    pub fn problem(&self) -> Problem {
        self.problem
    }

    /// All dual values count in units of two to this power.
    pub fn exponent(&self) -> i32 {
        self.exponent
    }

    /// The dual value `y` of each vertex.
    pub fn vertex_duals(&self) -> &[i128] {
        &self.vertex_duals
    }

    /// The vertices that lie in odd sets, each once, ordered so that every set is a run.
    pub fn set_members(&self) -> &[u32] {
        &self.set_members
    }

    /// The odd sets, in any order.
    pub fn odd_sets(&self) -> &[OddSet] {
        &self.odd_sets
    }

    /// The dual value of the number of edges: it counts once for every edge.
    pub fn offset(&self) -> i128 {
        self.offset
    }

    /// A set `S` that proves that no matching has more edges (the Tutte–Berge formula).
    ///
    /// If removing `S` leaves `q` components of odd size, every matching leaves at least `q − |S|`
    /// vertices free. In a bipartite graph a minimum vertex cover is such a set.
    pub fn barrier(&self) -> Option<&[u32]> {
        self.barrier.as_deref()
    }

    /// The weight at which a pair is as good as no pair, if that is not 0. Only for `Any`.
    ///
    /// Matchings are then compared by the sum of `weight − limit` over their edges. The duals need
    /// not cover an edge that does not beat the limit, nor a matched one: the checker adds what that
    /// lacks to the bound.
    pub fn limit(&self) -> Option<Number> {
        self.limit
    }

    /// The same proof on `vertex_count` vertices, where vertex `v` is called `names[v]`. Those that
    /// no name stands for have the dual 0. A refusal of memory may unwind.
    #[doc(hidden)]
    pub fn renumbered(&self, names: &[u32], vertex_count: usize) -> Result<Self, GraphError> {
        let mut vertex_duals = zeroed(vertex_count)?;
        for (&name, &dual) in names.iter().zip(&self.vertex_duals) {
            vertex_duals[name as usize] = dual;
        }
        let named = |vertices: &[u32]| vertices.iter().map(|&v| names[v as usize]).gather();
        let (set_members, barrier) = (named(&self.set_members), self.barrier().map(named));
        let odd_sets = copied(&self.odd_sets);
        Ok(Certificate { vertex_duals, set_members, odd_sets, barrier, ..*self })
    }

    /// Gives back the vertex duals and the barrier, so that their memory can serve again.
    #[doc(hidden)]
    pub fn into_buffers(self) -> (Vec<i128>, Vec<u32>) {
        (self.vertex_duals, self.barrier.unwrap_or_default())
    }
}
