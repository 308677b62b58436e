//! The soak and the corpus, run as programs.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Whether the check passes, and all that it prints.
fn checks(arguments: &[&str]) -> (bool, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_checks")).args(arguments).output().unwrap();
    let printed = [output.stdout, output.stderr].concat();
    (output.status.success(), String::from_utf8(printed).unwrap())
}

/// A triangle with a tail. As a general graph its optimum is 15, and with two sides 30.
fn corpus(name: &str, rows: &str) -> (bool, String) {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let matrix =
        "%%MatrixMarket matrix coordinate integer symmetric\n4 4 4\n2 1 8\n3 2 9\n3 1 10\n4 3 7\n";
    let table = format!("file\tweights\tsides\tcardinality\toptimum\n{rows}");
    fs::create_dir_all(&directory).unwrap();
    fs::write(directory.join("a.mtx"), matrix).unwrap();
    fs::write(directory.join("expected.tsv"), table).unwrap();
    checks(&["corpus", directory.to_str().unwrap()])
}

#[test]
fn a_slice_of_the_soak_finds_nothing() {
    let (passed, printed) = checks(&["soak", "--count", "500"]);
    assert!(passed && printed.contains("500 instances"), "{printed}");
}

#[test]
fn the_corpus_accepts_the_true_optima() {
    let (passed, printed) =
        corpus("true", "a.mtx\tgiven\tone\tany\t15\na.mtx\tabs\ttwo\tfull\t30\n");
    assert!(passed && printed.contains("All 2 rows"), "{printed}");
}

#[test]
fn the_corpus_names_each_bad_row() {
    for (row, cause) in [
        ("a.mtx\tgiven\tone\tany\t14.999", "the weight is 15"),
        ("a.mtx\tgiven\tone\tany\t15.001", "the weight is 15"),
        ("a.mtx\tgiven\tone\tany\tinf", "`optimum` must be a number"),
        ("b.mtx\tgiven\tone\tany\t15", "cannot open"),
        ("a.mtx\tgiven\tthree\tany\t15", "`sides`"),
        ("a.mtx\tgiven", "2 cells"),
    ] {
        let (passed, printed) = corpus("bad", row);
        assert!(!passed && printed.contains("line 2") && printed.contains(cause), "{printed}");
    }
    assert!(!corpus("empty", "").0);
}

#[test]
fn the_corpus_takes_points_from_a_directory_below() {
    let below = Path::new(env!("CARGO_TARGET_TMPDIR")).join("points/below");
    let run = |optimum: &str, unlisted: &str| {
        let file = |last| {
            format!(
                "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n\
                 1 0 0\n2 9 1\n3 3 4\n4 9 {last}\nEOF\n"
            )
        };
        fs::create_dir_all(&below).unwrap();
        fs::write(below.join("a.tsp"), file("3")).unwrap();
        fs::write(below.join("b.tsp"), file(unlisted)).unwrap();
        fs::write(below.join("expected.tsv"), format!("file\toptimum\na.tsp\t{optimum}\n"))
            .unwrap();
        corpus("points", "a.mtx\tgiven\tone\tany\t15\n")
    };
    let (passed, printed) = run("7", "5");
    assert!(passed && printed.contains("All 2 rows"), "{printed}");
    assert!(printed.contains("b.tsp\tpoints: 4, proven optimum: 9"), "{printed}");
    for (optimum, unlisted, cause) in
        [("6", "5", "the weight is 7"), ("8", "5", "the weight is 7"), ("7", "nan", "NaN")]
    {
        let (passed, printed) = run(optimum, unlisted);
        assert!(!passed && printed.contains(cause), "{printed}");
    }
}
