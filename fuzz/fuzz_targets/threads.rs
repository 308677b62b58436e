//! Reads any lines on one thread and on three, spread over many blocks.

#![no_main]

use std::sync::LazyLock;

use mw_io::{Duplicates, Objective, Options, Weights};
use rayon::{ThreadPool, ThreadPoolBuilder};

static POOL: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(3).build().unwrap());

/// A comment in every format, as long as a block.
static GAP: LazyLock<Vec<u8>> = LazyLock::new(|| [&[b'%'; 1 << 18][..], b"\n"].concat());

/// More than two batches of blocks.
const MOST_GAPS: usize = 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options::new()
        .with_objective(Objective::Minimize)
        .with_duplicates((bytes.len() % 5 == 4).then_some(Duplicates::Sum))
        .with_weights([Weights::Given, Weights::Given, Weights::LogAbs][bytes.len() % 3]);
    let mut text = Vec::new();
    // The first lines stay together, for detection.
    for (index, line) in bytes.split_inclusive(|&byte| byte == b'\n').enumerate() {
        if (3..3 + MOST_GAPS).contains(&index) {
            text.extend_from_slice(&GAP);
        }
        text.extend_from_slice(line);
    }
    let parallel = POOL.install(|| options.clone().with_parallel(true).read(&text[..]));
    assert_eq!(parallel, options.read(&text[..]));
});
