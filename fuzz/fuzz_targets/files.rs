//! Reads any bytes in every format.

#![no_main]

use std::path::Path;

use mw_io::certificate_file::Reading;
use mw_io::{
    Data, Duplicates, Format, Input, Instance, Objective, Options, Shape, Weight, Weights,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the options, so that the samples serve as seeds just as they are.
    let transforms =
        [Weights::Given, Weights::Given, Weights::LogAbs, Weights::Given, Weights::Abs];
    let options = Options::new()
        .with_objective((bytes.len() % 13 != 0).then_some(Objective::Minimize))
        .with_duplicates((bytes.len() % 4 == 3).then_some(Duplicates::Sum))
        .with_weights(transforms[bytes.len() % transforms.len()])
        .with_bipartite(bytes.len() % 3 == 2)
        .with_header([None, None, None, None, None, Some(true), Some(false)][bytes.len() % 7]);
    let named = [Format::Metis, Format::Edges, Format::Matrix, Format::Choices];
    for format in [None].into_iter().chain(named.map(Some)) {
        let options = options.clone().with_format(format);
        let Ok(input) = options.read(bytes) else { continue };
        check_replay(&input, bytes);
        match input.data() {
            Data::I64(shape) => check_shape(&input, shape),
            Data::U64(shape) => check_shape(&input, shape),
            Data::F64(shape) => check_shape(&input, shape),
        }
        let Ok(text) = str::from_utf8(bytes) else { continue };
        // Other spacing could move bzip2's signature to its place.
        if text.contains(['\r', '\0']) || text.contains("1AY&SY") {
            continue;
        }
        assert_eq!(options.read(text.replace('\n', "\r\n").as_bytes()).as_ref(), Ok(&input));
        let has_labels = [Format::Edges, Format::Matrix, Format::NetworkX, Format::Choices];
        if !has_labels.contains(&input.format()) {
            // Double spaces take the careful path through the same lines.
            assert_eq!(options.read(text.replace(' ', "  ").as_bytes()).as_ref(), Ok(&input));
        }
    }
});

/// The reading that a certificate records gives the same graph, whatever the file is called.
fn check_replay(input: &Input, bytes: &[u8]) {
    let reading = Reading::of(input);
    let (again, _) = reading.replay(bytes, Path::new("other.tsv"), Objective::Minimize).unwrap();
    assert_eq!((again.data(), Reading::of(&again)), (input.data(), reading));
    assert!((0..64).all(|vertex| again.name(vertex) == input.name(vertex)));
}

fn check_shape<W: Weight>(input: &Input, shape: &Shape<W>) {
    match shape {
        Shape::General(graph) => check(input, graph),
        Shape::Bipartite(graph) => check(input, graph),
        Shape::Dense(matrix) => check(input, &matrix.costs()),
    }
}

fn check(input: &Input, instance: &impl Instance) {
    let vertices = instance.vertex_count();
    assert!(vertices <= input.vertex_count() && input.name(vertices).is_none());
    assert!(vertices == 0 || input.name(vertices - 1).is_some());
    assert_eq!(instance.edge_count(), input.edge_count());
    for edge in instance.edges() {
        assert!(input.line(edge.id).is_some() && !edge.weight.to_number().to_f64().is_nan());
        assert!(input.name(edge.u).is_some() && input.name(edge.v).is_some());
    }
}
