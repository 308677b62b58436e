//! Stored forms. Version 1 is fixed for good: a field may not be renamed, added or moved.
//!
//! Each form is generic over its lists, which are borrowed for writing and owned for reading. No
//! count in a form sizes an allocation, so memory follows the size of the input.

mod capacities;
mod obstacle;
mod scalars;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use self::scalars::{Exact, Version};
use crate::{
    BipartiteGraph, Certificate, Graph, Instance, Matching, Number, OddSet, Pair, Problem, Weight,
};

/// Writes an iterator as a list.
struct List<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

fn exact_list<T: Copy>(values: &[T]) -> List<impl Iterator<Item = Exact<T>> + Clone> {
    List(values.iter().copied().map(Exact))
}

fn plain_list<T>(values: Vec<Exact<T>>) -> Vec<T> {
    values.into_iter().map(|value| value.0).collect()
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Graph", deny_unknown_fields)]
struct GraphForm<Ends, Weights> {
    version: Version,
    vertex_count: usize,
    ends: Ends,
    weights: Weights,
}

impl<W: Weight + Serialize> Serialize for Graph<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (vertex_count, ends) = (self.vertex_count(), self.ends());
        GraphForm { version: Version, vertex_count, ends, weights: exact_list(self.weights()) }
            .serialize(serializer)
    }
}

impl<'de, W: Weight + Deserialize<'de>> Deserialize<'de> for Graph<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let GraphForm { vertex_count, ends, weights, .. } = GraphForm::deserialize(deserializer)?;
        Graph::from_parts(vertex_count, ends, plain_list(weights)).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "BipartiteGraph", deny_unknown_fields)]
struct BipartiteForm<Ends, Weights> {
    version: Version,
    rows: usize,
    columns: usize,
    ends: Ends,
    weights: Weights,
}

impl<W: Weight + Serialize> Serialize for BipartiteGraph<W> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (rows, columns) = (self.rows(), self.columns());
        let ends = List(self.as_graph().ends().iter().map(|&[u, v]| [u, v - rows as u32]));
        BipartiteForm { version: Version, rows, columns, ends, weights: exact_list(self.weights()) }
            .serialize(serializer)
    }
}

impl<'de, W: Weight + Deserialize<'de>> Deserialize<'de> for BipartiteGraph<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = BipartiteForm::deserialize(deserializer)?;
        BipartiteGraph::from_parts(form.rows, form.columns, form.ends, plain_list(form.weights))
            .map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Matching", deny_unknown_fields)]
struct MatchingForm<Links> {
    version: Version,
    /// For each vertex `[mate, edge]`, or nothing.
    mates: Links,
}

impl Serialize for Matching {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mates = List((0..self.vertex_count()).map(|vertex| self.link(vertex)));
        MatchingForm { version: Version, mates }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Matching {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mates: Vec<Option<[u32; 2]>> = MatchingForm::deserialize(deserializer)?.mates;
        let mut matching = Matching::new(mates.len()).map_err(D::Error::custom)?;
        for (u, &link) in mates.iter().enumerate() {
            let Some([mate, edge]) = link else { continue };
            let v = mate as usize;
            if mates.get(v) != Some(&Some([u as u32, edge])) {
                let message = format!("vertex {u} is matched to {v} by edge {edge}, but not back");
                return Err(D::Error::custom(message));
            }
            if u <= v {
                matching.insert(Pair { u, v, edge: edge as usize }).map_err(D::Error::custom)?;
            }
        }
        Ok(matching)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Certificate", deny_unknown_fields)]
struct CertificateForm<Duals, Ids, Sets> {
    version: Version,
    problem: Problem,
    exponent: i32,
    vertex_duals: Duals,
    set_members: Ids,
    odd_sets: Sets,
    offset: Exact<i128>,
    barrier: Option<Ids>,
    limit: Option<Number>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "OddSet", deny_unknown_fields)]
struct OddSetForm {
    start: u32,
    len: u32,
    dual: Exact<i128>,
}

impl Serialize for Certificate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let set = |&OddSet { start, len, dual }| OddSetForm { start, len, dual: Exact(dual) };
        let form = CertificateForm {
            version: Version,
            problem: self.problem(),
            exponent: self.exponent(),
            vertex_duals: exact_list(self.vertex_duals()),
            set_members: self.set_members(),
            odd_sets: List(self.odd_sets().iter().map(set)),
            offset: Exact(self.offset()),
            barrier: self.barrier(),
            limit: self.limit(),
        };
        form.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Certificate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let form = CertificateForm::<_, _, Vec<_>>::deserialize(deserializer)?;
        let set = |OddSetForm { start, len, dual }| OddSet { start, len, dual: dual.0 };
        let mut proof =
            Certificate::new(form.problem, form.exponent, plain_list(form.vertex_duals))
                .with_odd_sets(form.set_members, form.odd_sets.into_iter().map(set).collect())
                .with_offset(form.offset.0);
        if let Some(barrier) = form.barrier {
            proof = proof.with_barrier(barrier);
        }
        Ok(form.limit.into_iter().fold(proof, Certificate::with_limit))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Number", rename_all = "kebab-case")]
enum NumberForm {
    Integer(Exact<i128>),
    Float(Exact<f64>),
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Number::Integer(value) => NumberForm::Integer(Exact(value)).serialize(serializer),
            Number::Float(value) => NumberForm::Float(Exact(value)).serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match NumberForm::deserialize(deserializer)? {
            NumberForm::Integer(value) => Number::Integer(value.0),
            NumberForm::Float(value) => Number::Float(value.0),
        })
    }
}
