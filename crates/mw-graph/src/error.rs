use crate::{MAX_EDGES, MAX_VERTICES, Weight};

/// Why a graph, a matrix, a set of points or a matching could not be built. Ids count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum GraphError {
    /// An edge ends at a vertex that the graph does not have.
    #[error("edge {edge} names vertex {vertex}, but there are only {count} vertices")]
    VertexOutOfRange { edge: usize, vertex: usize, count: usize },
    /// An edge of a bipartite graph lies outside its rows and columns.
    #[error("edge {edge} joins row {row} and column {column}, outside {rows} × {columns}")]
    EntryOutOfRange { edge: usize, row: usize, column: usize, rows: usize, columns: usize },
    /// An edge's weight is NaN.
    #[error("the weight of edge {edge} is NaN")]
    NanWeight { edge: usize },
    /// A matrix entry is NaN.
    #[error("the entry in row {row}, column {column} is NaN")]
    NanEntry { row: usize, column: usize },
    /// There are more than [`MAX_VERTICES`] vertices.
    #[error("{count} vertices are more than the limit of {MAX_VERTICES}")]
    TooManyVertices { count: usize },
    /// There are more than [`MAX_EDGES`] edges.
    #[error("{count} edges are more than the limit of {MAX_EDGES}")]
    TooManyEdges { count: usize },
    /// The number of weights is not the number of edges or matrix entries.
    #[error("expected {expected} weights, but found {found}")]
    WeightCount { expected: usize, found: usize },
    /// The rows of a matrix differ in length.
    #[error("row {row} has {found} entries, but row 0 has {expected}")]
    RowLength { row: usize, expected: usize, found: usize },
    /// A list of capacities has another length than its side.
    #[error("there are {expected} {side}, but {found} capacities for them")]
    CapacityCount { side: &'static str, expected: usize, found: usize },
    /// A matching names an edge that the graph does not have.
    #[error("edge {edge} is matched, but there are only {count} edges")]
    EdgeOutOfRange { edge: usize, count: usize },
    /// A matching uses a vertex twice, in two edges or in a self-loop.
    #[error("vertex {vertex} is matched twice")]
    SharedVertex { vertex: usize },
    /// The offset and the strides of a matrix lead outside its slice.
    #[error("the entry in row {row}, column {column} lies outside the slice of {len} entries")]
    EntryOutsideSlice { row: usize, column: usize, len: usize },
    /// An edge ends at a negative number.
    #[error("edge {edge} names vertex {vertex}, but vertices count from 0")]
    NegativeVertex { edge: usize, vertex: i128 },
    /// The system refused the memory for a value on each vertex.
    #[error(
        "there is not enough memory for {vertices} vertices: number them without large holes, as \
         `GraphBuilder` does"
    )]
    OutOfMemory { vertices: usize },
    /// A point has too few or too many coordinates.
    #[error("point {point} has {found} coordinates, but should have {expected}")]
    PointLength { point: usize, expected: usize, found: usize },
    /// A coordinate is NaN or infinite.
    #[error("coordinate {axis} of point {point} is NaN or infinite")]
    NonFiniteCoordinate { point: usize, axis: usize },
    /// The points of two sets have different numbers of coordinates.
    #[error(
        "point 0 of the second set has {second} coordinates, but those of the first have {first}"
    )]
    UnequalDimensions { first: usize, second: usize },
    /// A point lies so far from the others that costs overflow.
    #[error(
        "point {point}{} lies so far from the others that distances overflow: scale the \
         coordinates down",
        if *in_second { " of the second set" } else { "" }
    )]
    DistanceOverflow { point: usize, in_second: bool },
    /// The metric has no cost for a point: a zero vector under `cosine`, or under `haversine`
    /// anything but a latitude and a longitude.
    #[error("point {point}{} {fault}", if *in_second { " of the second set" } else { "" })]
    OutsideMetric { point: usize, in_second: bool, fault: &'static str },
    /// The system refused the memory for an array that grows with the input.
    #[error("the input does not fit in memory: the system refused {bytes} more bytes")]
    AllocationRefused { bytes: usize },
    /// A list of minimums or masses has another length than its side.
    #[error("there are {expected} {side}s, but {found} {what} for them")]
    LoadCount { what: &'static str, side: &'static str, expected: usize, found: usize },
    /// A mass is negative, infinite or NaN.
    #[error("the mass of {side} {index} is negative, infinite or NaN")]
    InvalidMass { side: &'static str, index: usize },
    /// A row or a column must be in more pairs than it may be.
    #[error(
        "{side} {index} has the minimum {minimum}, which is above its capacity of {capacity}: \
         raise the capacity, which is 1 unless you give one"
    )]
    MinimumAboveCapacity { side: &'static str, index: usize, minimum: u64, capacity: u64 },
    /// The total is out of range, or masses are given beside capacities or minimums.
    #[error("{0}")]
    InvalidLoads(&'static str),
}

/// Refuses sizes that 32-bit ids cannot hold.
pub(crate) fn check_size(vertices: usize, edges: usize) -> Result<(), GraphError> {
    if vertices > MAX_VERTICES {
        return Err(GraphError::TooManyVertices { count: vertices });
    }
    if edges > MAX_EDGES {
        return Err(GraphError::TooManyEdges { count: edges });
    }
    Ok(())
}

/// The place of the first NaN.
pub(crate) fn find_nan<W: Weight>(weights: &[W]) -> Option<usize> {
    let is_nan = |weight: &W| weight.to_number().is_nan();
    // A pass that cannot stop early vectorizes; the second runs on bad input only.
    let any = weights.iter().fold(false, |any, weight| any | is_nan(weight));
    if any { weights.iter().position(is_nan) } else { None }
}
