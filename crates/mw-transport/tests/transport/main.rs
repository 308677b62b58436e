//! The solver against its own proofs, brute force and the expanded graph.

mod tables;
