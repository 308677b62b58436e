//! Every file form and every refusal, through the public interface.

mod choices;
mod dimacs;
mod doubts;
mod duplicates;
mod edge_lists;
mod large;
mod matrices;
mod matrix_market;
mod metis;
mod named_numbers;
mod other_formats;
mod points;
mod saved_forms;
mod statements;
mod tsplib;
mod weights;
#[cfg(feature = "workbook")]
mod workbooks;

use mw_graph::Weight;
use mw_io::{Data, Error, ErrorKind, Format, Input, Instance, Options, Shape};

fn auto() -> Options {
    Options::new()
}

fn named(format: Format) -> Options {
    Options::new().with_format(format)
}

#[track_caller]
fn read(options: &Options, text: impl AsRef<[u8]>) -> Input {
    options.read(text.as_ref()).unwrap_or_else(|error| panic!("refused: {error}"))
}

#[track_caller]
fn read_as(name: &str, text: &str) -> Input {
    auto().read_named(text.as_bytes(), name).unwrap_or_else(|error| panic!("refused: {error}"))
}

/// The edges as `u-v:weight`, in the file's names.
fn listing(input: &Input) -> String {
    fn of_instance(input: &Input, instance: &impl Instance) -> Vec<String> {
        let name = |vertex| input.name(vertex).unwrap();
        let edges = instance.edges();
        edges.map(|edge| format!("{}-{}:{:?}", name(edge.u), name(edge.v), edge.weight)).collect()
    }
    fn of_shape<W: Weight>(input: &Input, shape: &Shape<W>) -> Vec<String> {
        match shape {
            Shape::General(graph) => of_instance(input, graph),
            Shape::Bipartite(graph) => of_instance(input, graph),
            Shape::Dense(matrix) => of_instance(input, &matrix.costs()),
        }
    }
    let edges = match input.data() {
        Data::I64(shape) => of_shape(input, shape),
        Data::U64(shape) => of_shape(input, shape),
        Data::F64(shape) => of_shape(input, shape),
    };
    edges.join(" ")
}

#[track_caller]
fn assert_edges(options: &Options, text: impl AsRef<[u8]>, expected: &str) -> Input {
    let input = read(options, &text);
    assert_eq!(listing(&input), expected, "{}", String::from_utf8_lossy(text.as_ref()));
    input
}

#[track_caller]
fn assert_note(input: &Input, words: &str) {
    assert!(input.notes().iter().any(|note| note.contains(words)), "{:?}", input.notes());
}

/// A `line` of 0 stands for none.
#[track_caller]
fn assert_error(error: &Error, kind: ErrorKind, line: u64, words: &str) {
    assert_eq!((error.kind(), error.line().unwrap_or(0)), (kind, line), "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

#[track_caller]
fn assert_refused(
    options: &Options,
    text: impl AsRef<[u8]>,
    kind: ErrorKind,
    line: u64,
    words: &str,
) {
    match options.read(text.as_ref()) {
        Ok(input) => panic!("accepted as {}", listing(&input)),
        Err(error) => assert_error(&error, kind, line, words),
    }
}
