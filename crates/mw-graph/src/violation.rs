use crate::{Cardinality, GraphError, Number, Problem};

/// The constraint that a matching, a certificate or an obstacle fails, as `mw-verify` reports it.
///
/// Ids count from 0. A two-sided instance numbers its vertices in one range, the rows first, and
/// an odd set's id is its place in [`Certificate::odd_sets`](crate::Certificate::odd_sets).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Violation {
    /// The problem or the obstacle speaks of rows and columns, and the graph has none.
    #[error("the proof is for a two-sided instance, but this is a general graph")]
    NotTwoSided,
    /// The checker does not know this kind of problem or obstacle.
    #[error("the proof is of a kind that this version cannot check")]
    UnknownKind,
    /// A weight is NaN or the infinity that the objective seeks.
    #[error("edge {edge} has the weight {weight}, which no dual can cover")]
    InvalidWeight { edge: usize, weight: Number },

    /// The matching belongs to another instance.
    #[error("the matching is on {found} vertices, but the instance has {expected}")]
    MatchingSize { expected: usize, found: usize },
    /// A pair's edge is not in the instance, or has other ends.
    #[error("the instance has no edge {edge} between the vertices {u} and {v}")]
    NoSuchEdge { edge: usize, u: usize, v: usize },
    /// A pair's weight is the infinity that means "no edge".
    #[error("edge {edge} is matched, but its infinite weight forbids it")]
    ForbiddenEdge { edge: usize },
    /// A vertex is in two pairs, or in a self-loop.
    #[error("vertex {vertex} is matched twice")]
    SharedVertex { vertex: usize },
    /// A vertex that the cardinality requires is free.
    #[error("vertex {vertex} must be matched, but is free")]
    FreeVertex { vertex: usize },

    /// The certificate belongs to another instance.
    #[error("the certificate has {found} vertex duals, but the instance has {expected} vertices")]
    DualCount { expected: usize, found: usize },
    /// The unit of the duals is far outside the range of any weight.
    #[error("the exponent {exponent} is outside ±{}", Violation::MAX_EXPONENT)]
    ExponentOutOfRange { exponent: i32 },
    /// A vertex that may stay free has a negative dual.
    #[error("vertex {vertex} may stay free, but has the negative dual {dual}")]
    NegativeVertexDual { vertex: usize, dual: i128 },
    /// The offset is not 0, though the problem has no use for one.
    #[error("the offset is {offset}, but must be 0 for the cardinality `{cardinality}`")]
    UnexpectedOffset { offset: i128, cardinality: Cardinality },
    /// The offset would make pairs look better than the limit does.
    #[error("the offset {offset} is above the gain of the limit {limit}")]
    OffsetAboveLimit { offset: i128, limit: Number },
    /// The limit does not fit the problem or the weights.
    #[error("the limit {limit} {reason}")]
    InvalidLimit { limit: Number, reason: &'static str },

    /// A list in the proof names a vertex, row or column that does not exist.
    #[error("the list of {list} names {id}, but there are only {count} to choose from")]
    IdOutOfRange { list: &'static str, id: usize, count: usize },
    /// A list in the proof names a vertex, row or column twice.
    #[error("the list of {list} names {id} twice")]
    RepeatedId { list: &'static str, id: usize },
    /// An odd set's run passes the end of the members.
    #[error("odd set {set} reaches past the {members} set members")]
    SetOutOfRange { set: usize, members: usize },
    /// A set has an even number of vertices.
    #[error("odd set {set} has {len} vertices, an even number")]
    EvenSet { set: usize, len: usize },
    /// An odd set has a negative dual.
    #[error("odd set {set} has the negative dual {dual}")]
    NegativeSetDual { set: usize, dual: i128 },
    /// Two odd sets are neither nested nor disjoint.
    #[error("the odd sets {first} and {second} cross")]
    CrossingSets { first: usize, second: usize },

    /// The duals on an edge add up to less than its gain.
    #[error(
        "edge {edge}, between the vertices {u} and {v}, has the weight {weight}, but its duals \
         cover only a gain of {cover} × 2^{exponent}"
    )]
    UncoveredEdge { edge: usize, u: usize, v: usize, weight: Number, cover: i128, exponent: i32 },
    /// A dual value or a sum of them is too large.
    #[error("{what} overflows")]
    Overflow { what: &'static str },

    /// Nothing proves that the matching has the most edges.
    #[error("the cardinality `max` needs a barrier")]
    MissingBarrier,
    /// There is a barrier, though the problem has no use for one.
    #[error("the cardinality `{cardinality}` takes no barrier")]
    UnexpectedBarrier { cardinality: Cardinality },
    /// The barrier leaves room for a larger matching.
    #[error("the matching has {pairs} edges, but the barrier allows up to {allowed}")]
    WeakBarrier { pairs: usize, allowed: usize },

    /// The obstacle shows that some vertex stays free, but the problem allows that.
    #[error("the cardinality `{cardinality}` does not require these vertices to be matched")]
    IrrelevantObstacle { cardinality: Cardinality },
    /// A supposed Hall violator has enough neighbours.
    #[error("the {size} members of the Hall set have {neighbours} neighbours, which is enough")]
    NotHallViolator { size: usize, neighbours: usize },
    /// A supposed Tutte set leaves too few odd components.
    #[error("removing the {size} vertices leaves only {odd_components} components of odd size")]
    NotTutteSet { size: usize, odd_components: usize },

    /// A list of capacities has another length than its side.
    #[error("there are {expected} {side}, but {found} capacities for them")]
    CapacityCount { side: &'static str, expected: usize, found: usize },
    /// A row and a column are paired more than once.
    #[error("the vertices {u} and {v} are paired twice")]
    RepeatedPair { u: usize, v: usize },
    /// A vertex is in more pairs than its capacity.
    #[error("vertex {vertex} is in {pairs} pairs, but its capacity is {capacity}")]
    OverCapacity { vertex: usize, pairs: u64, capacity: u64 },
    /// A vertex that the cardinality requires to be full is not.
    #[error("vertex {vertex} must be in {capacity} pairs, but is in {pairs}")]
    UnderCapacity { vertex: usize, pairs: u64, capacity: u64 },
    /// A proof for capacities has odd sets.
    #[error("a proof for capacities takes no odd sets")]
    UnexpectedOddSets,
    /// The members of a supposed shortage can get what they need.
    #[error("the supposed shortage needs {demand} pairs and can get {available}, which is enough")]
    NoShortage { demand: u128, available: u128 },
    /// The obstacle is of a kind that says nothing about this question.
    #[error(
        "the obstacle is for another kind of question: compare their capacities, masses and total"
    )]
    OtherKindOfObstacle,
    /// The answer is for other capacities than the question.
    #[error("the proof gives vertex {vertex} the capacity {proven}, but the question {asked}")]
    OtherCapacity { vertex: usize, asked: u64, proven: u64 },

    /// A pair names a point that does not exist, one point twice, or two on one side.
    #[error("the points {u} and {v} cannot be paired")]
    NoSuchPair { u: usize, v: usize },
    /// The duals on a pair of points add up to less than its gain, which is minus its cost.
    #[error(
        "the points {u} and {v} cost {cost:?} as a pair, but their duals cover only a gain of \
         {cover} × 2^{exponent}"
    )]
    UncoveredPair { u: usize, v: usize, cost: f64, cover: i128, exponent: i32 },
    /// The question has a part that makes no sense for points.
    #[error("a question about points cannot have {what}")]
    NotForPoints { what: &'static str },

    /// The certificate speaks of another objective or cardinality than the question.
    #[error(
        "the proof is for `{}` with the cardinality `{}`, but the question is `{}` with `{}`",
        proven.objective(), proven.cardinality(), asked.objective(), asked.cardinality()
    )]
    OtherProblem { asked: Problem, proven: Problem },
    /// The certificate speaks of another cost limit than the question.
    #[error("the proof is for {}, but the question has {}", describe(*proven), describe(*asked))]
    OtherLimit { asked: Option<Number>, proven: Option<Number> },
    /// The proof is valid, but leaves a wider gap than the question allows.
    #[error("the proof shows a ratio of {ratio}, but the question asks for {}", demand(*epsilon))]
    WeakBound { ratio: f64, epsilon: Option<f64> },
    /// The question's ε is NaN or out of range.
    #[error("the question's epsilon must be from 0 to 1, but is {epsilon}")]
    InvalidEpsilon { epsilon: f64 },
    /// The proof holds, but the solution that carries it says something else of this input.
    #[error("the solution's {what} is not true of this input")]
    Misstated { what: &'static str },
    /// The system refused the memory for the check, so nothing is known.
    #[error("there is not enough memory to check a proof on {vertices} vertices")]
    OutOfMemory { vertices: usize },

    /// The question's minimums, masses or total do not fit each other or the instance.
    #[error("the question is not valid: {0}")]
    InvalidLoads(GraphError),
    /// A vertex is in fewer pairs than its minimum.
    #[error("vertex {vertex} is in {pairs} pairs, but its minimum is {minimum}")]
    UnderMinimum { vertex: usize, pairs: u64, minimum: u64 },
    /// The amounts at a vertex add up to more than its mass, or to less where it must be full.
    #[error("the amounts at vertex {vertex} add up to {load}, but its mass is {mass}")]
    OtherMass { vertex: usize, load: Number, mass: Number },
    /// An amount is not a positive number of the masses' kind.
    #[error("the vertices {u} and {v} cannot carry the amount {amount}")]
    InvalidAmount { u: usize, v: usize, amount: Number },
    /// The amounts do not add up to the total that was asked for.
    #[error("the answer has a total of {found}, but the question asks for {asked}")]
    OtherTotal { asked: Number, found: Number },
    /// Two vertices are paired, though their weight does not beat the limit.
    #[error("the vertices {u} and {v} are paired, but do not beat the limit")]
    BeyondLimit { u: usize, v: usize },
    /// The rows and columns that a proof names do not keep two vertices from moving more mass.
    #[error("the proof's cut does not account for the mass between the vertices {u} and {v}")]
    LeakyCut { u: usize, v: usize },
    /// The figures of a supposed conflict do not contradict each other.
    #[error("the supposed conflict needs {needed} where {possible} is possible, which is enough")]
    NoConflict { needed: Number, possible: Number },
}

impl Violation {
    /// Floats reach from `2^−1074` to `2^1024`, so no useful unit of duals comes near this.
    #[doc(hidden)]
    pub const MAX_EXPONENT: i32 = 2000;
}

fn describe(limit: Option<Number>) -> String {
    limit.map_or("no limit".into(), |limit| format!("the limit {limit}"))
}

fn demand(epsilon: Option<f64>) -> String {
    epsilon.map_or("an optimum".into(), |epsilon| format!("at least {}", 1.0 - epsilon))
}
