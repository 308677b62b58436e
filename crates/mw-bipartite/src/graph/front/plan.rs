//! The reduction of every cardinality to one or two [`GainProblem`]s.

use mw_core::Stop;
use mw_core::engine::{Gather, Grid, Grow, NONE, Watch, filled, zeros};
use mw_graph::Weights;

use super::Engine;
use super::task::{GainOptimum, GainProblem, Goal, Unsolved};
use crate::graph::hopcroft_karp::MaximumMatching;
use crate::graph::pattern::Pattern;

/// Tasks that together solve a problem. A plan does not depend on the weights' precision.
pub(super) enum Plan {
    /// One task on the whole graph.
    Whole(Goal),
    /// The most edges: every such matching covers the rows of the first block and the columns of
    /// the second, and has no edge between them.
    Split(Box<[Block; 2]>),
}

/// A part of the graph, turned so that its rows are the side that must be covered.
pub(super) struct Block {
    pattern: Pattern,
    /// The vertex of the whole graph that each row is, then each column.
    vertices: Vec<u32>,
    covering: Vec<u32>,
}

/// An optimum of the whole graph, whose columns are numbered after its rows.
pub(super) struct Optimum {
    pub(super) edges: Vec<u32>,
    pub(super) duals: Vec<i128>,
    pub(super) offset: i128,
    /// A minimum vertex cover, if the plan is a split.
    pub(super) cover: Option<Vec<u32>>,
}

impl Plan {
    /// The plan for the best of the matchings with the most edges.
    pub(super) fn split(pattern: &Pattern, watch: &mut Watch) -> Result<Self, Stop> {
        let matching = MaximumMatching::new(pattern, watch)?;
        let rows = pattern.rows();
        let mates = matching.column_of().iter().map(|&column| column.saturating_add(rows as u32));
        let mates = mates.chain(matching.row_of().iter().copied()).gather();

        let mut in_tall = zeros::<bool>(mates.len());
        for row in matching.spare_rows(pattern) {
            in_tall[row as usize] = true;
            if let Some(column) = in_tall.get_mut(mates[row as usize] as usize) {
                *column = true;
            }
        }
        let blocks = [false, true].map(|tall| Block::new(pattern, &mates, &in_tall, tall));
        Ok(Plan::Split(Box::new(blocks)))
    }

    pub(super) fn solve(
        &self,
        pattern: &Pattern,
        (weights, grid): (Weights, &Grid),
        engine: &mut Engine,
        watch: &mut Watch,
    ) -> Result<Optimum, Unsolved> {
        let bits = grid.bits();
        let mut run = |pattern: &Pattern, goal, covering: Option<&[u32]>| {
            if pattern.rows() == 0 {
                return Ok(GainOptimum { arcs: Vec::new(), duals: zeros(pattern.columns()) });
            }
            engine(&GainProblem { pattern, goal, bits, grid, weights, covering }, watch)
        };
        let blocks = match self {
            Plan::Whole(goal) => {
                let answer = run(pattern, *goal, None)?;
                let edges = answer.entries(pattern).map(|[.., edge]| edge).gather();
                return Ok(Optimum { edges, duals: answer.duals, offset: 0, cover: None });
            }
            Plan::Split(blocks) => blocks,
        };

        let (mut edges, mut cover) = (Vec::new(), Vec::new());
        let mut duals = zeros(pattern.rows() + pattern.columns());
        for block in blocks.iter() {
            let answer = run(&block.pattern, Goal::CoverRows, Some(&block.covering))?;
            edges.put_all(answer.entries(&block.pattern).map(|[.., edge]| edge));
            let rows = block.pattern.rows();
            cover.put_all(block.vertices[..rows].iter().copied());
            // Only a square block has negative column duals, and there the shift costs nothing.
            let shift = answer.duals[rows..].iter().fold(0, |least, &dual| dual.min(least));
            for (place, (&vertex, &dual)) in block.vertices.iter().zip(&answer.duals).enumerate() {
                duals[vertex as usize] = if place < rows { dual + shift } else { dual - shift };
            }
        }
        // Each matched edge has one end in the cover, and each edge between the blocks has two.
        // So lifting the cover against the offset covers those edges and fixes the signs for free.
        let deficit = |block: &Block| {
            let covered = &block.vertices[..block.pattern.rows()];
            covered.iter().map(|&vertex| -duals[vertex as usize]).max()
        };
        let lift = match [deficit(&blocks[0]), deficit(&blocks[1])] {
            [Some(first), Some(second)] => (first + second + (1 << bits)).max(first).max(second),
            [first, second] => first.or(second).unwrap_or(0),
        };
        cover.iter().for_each(|&vertex| duals[vertex as usize] += lift);
        Ok(Optimum { edges, duals, offset: -lift, cover: Some(cover) })
    }
}

impl Block {
    /// The vertices whose mark in `in_tall` is `tall`, with the sides exchanged if that is true.
    fn new(whole: &Pattern, mates: &[u32], in_tall: &[bool], tall: bool) -> Self {
        let first_column = whole.rows();
        let mut sides = [0..first_column, first_column..mates.len()];
        sides.rotate_left(usize::from(tall));
        let mut vertices = Vec::new();
        let mut places = filled(mates.len(), NONE);
        let [rows, columns] = sides.map(|side| {
            let before = vertices.len();
            for vertex in side.filter(|&vertex| in_tall[vertex] == tall) {
                places[vertex] = (vertices.len() - before) as u32;
                vertices.put(vertex as u32);
            }
            vertices.len() - before
        });
        let covering =
            vertices[..rows].iter().map(|&v| places[mates[v as usize] as usize]).gather();
        let pattern = if vertices.len() == mates.len() && !tall {
            whole.copy()
        } else {
            let entries = whole.entries().take(if rows == 0 { 0 } else { usize::MAX });
            let entries = entries.filter_map(|[row, column, edge]| {
                let (row, column) = (places[row as usize], places[first_column + column as usize]);
                let entry = if tall { [column, row, edge] } else { [row, column, edge] };
                (row != NONE && column != NONE).then_some(entry)
            });
            Pattern::new(rows, columns, entries)
        };
        Block { pattern, vertices, covering }
    }
}
