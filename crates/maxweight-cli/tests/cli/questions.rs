//! `verify` holds the question, and a certificate the reading.

use serde_json::json;

use crate::*;

/// A folder with `input`, and the `proof` that `solve` saves with these options.
fn proven(input: impl AsRef<[u8]>, options: &str) -> Folder {
    let folder = Folder::with(input);
    folder.run(&format!("solve in --certificate proof {options}"));
    folder
}

#[test]
fn the_proof_must_answer_the_problem_that_the_options_state() {
    let folder = proven(TRIANGLES, "--minimize --cardinality perfect");
    folder.run("verify in proof --minimize --cardinality perfect").ok();
    for other in ["--maximize", "--minimize", "--cardinality perfect", "--header yes"] {
        let ran = folder.run(&format!("verify in proof {other}"));
        assert_eq!(ran.ends(1, "is for (minimize, cardinality perfect)").out, "");
    }
    folder.run("verify in proof --minimize --maximize").ends(2, "cannot be used with");
}

#[test]
fn the_proof_must_be_as_close_as_the_options_ask() {
    let folder = proven(scattered(4000, 20_000), "--time-limit 0");
    folder.run("verify in proof").ok();
    folder.run("verify in proof --epsilon 0.9").ok();
    folder.run("verify in proof --epsilon 0.001").ends(1, "ratio");
    folder.run("verify in proof --maximize").ends(1, "ratio");
    proven(TRIANGLES, "").run("verify in proof --epsilon 0.001").ok();
}

#[test]
fn a_certificate_cannot_choose_the_graph_unseen() {
    let path = "a,b,100\nb,c,2\nc,d,1\n";
    for (reading, problem) in [
        ("--skip-lines 1", "--maximize"),
        ("--skip-lines 1", "--cardinality perfect"),
        ("--header yes", "--maximize"),
        ("--columns 1,2", "--maximize"),
        ("--weights unit", "--maximize"),
        ("--bipartite", "--maximize"),
    ] {
        let folder = proven(path, &format!("{reading} {problem}"));
        let verdict = folder.run("verify in proof").ok().out;
        assert!(verdict.ends_with(&format!("; read with {reading})\n")), "{verdict}");
        folder.run(&format!("verify in proof {problem} {reading}")).ok();
        folder.run(&format!("verify in proof {problem}")).ends(1, "and the question with");
    }
    assert!(proven(path, "").run("verify in proof").ok().out.ends_with("cardinality any)\n"));
}

#[test]
fn the_verdict_names_choices_that_only_later_rows_need() {
    let late = "a;b;1\n".repeat(300) + "c;d;1,234\n";
    for (input, options) in [
        (late.as_bytes(), "--decimal point"),
        (late.as_bytes(), "--decimal comma"),
        (b"\xc0\xed\xff,b,1\n", "--encoding windows-1251"),
        (b"a,b,1\na,b,2\n", "--duplicates sum"),
        (b",\n4,1\n", "--keep-empty no --format matrix"),
    ] {
        let verdict = proven(input, options).run("verify in proof").ok().out;
        assert!(options.split(" --").all(|option| verdict.contains(option)), "{verdict}");
    }
}

#[test]
fn a_certificate_leaves_nothing_to_detection() {
    let folder = proven(b"Crew\ncost;from;to\n1,5;Zo\xeb;Bob\n", "");
    let reading = json!({
        "format": "edges", "bipartite": false, "weights": "given", "columns": ["2", "3", "1"],
        "header": true, "row_names": null, "keep_empty": null, "delimiter": "semicolon",
        "decimal": "comma", "encoding": "windows-1252", "skip_lines": 1,
    });
    assert_eq!(serde_json::from_str::<Value>(&folder.read("proof")).unwrap()["input"], reading);
    folder.run("verify in proof").ok();
    for (name, text, options) in [
        ("a.tsv", "Ann Lee\t3\n", ""),
        ("a.col", "p edge 2 2\ne 1 2\n", ""),
        ("a", "% bip positive\n1 1 3 99\n", ""),
        ("a", "\"a\" \"b\"\n\"1\" \"x\" \"y\"\n", ""),
        ("a", "2\n4 1 2\n0\n", "--format matrix"),
        ("a", ",\nCosts,\n4,1\n,\n", "--format matrix --keep-empty yes"),
        ("a", "9007199254740993,inf\n2,1\n", "--format matrix --minimize"),
    ] {
        folder.write(name, text);
        let solved = folder.run(&format!("solve {name} --certificate proof {options}")).ok().err;
        let verdict = folder.pipe(text, "verify - proof").ok().out;
        assert!(solved.contains(&verdict["verified ".len()..verdict.find('(').unwrap()]), "{text}");
    }
}

/// The first release saved these for files that are now read in another way. Never save them anew.
#[test]
fn certificates_that_left_the_reading_open_keep_the_first_one() {
    let saved = fs::read_to_string(in_crate("tests/certificates/first-rules.jsonl")).unwrap();
    for case in saved.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let [name, text, with] =
            ["name", "text", "read_with"].map(|key| case[key].as_str().unwrap());
        let folder = Folder::with(case["certificate"].to_string());
        folder.write(name, text);
        let verdict = folder.run(&format!("verify {name} in")).ok().out;
        assert!(verdict.ends_with(&format!("; read with {with})\n")), "{name}: {verdict}");
        let asked = |options| folder.run(&format!("verify {name} in {options}"));
        match name {
            "gates.tsv" | "ids.csv" | "joined.csv" => asked("--maximize").ends(1, "rejected"),
            "inf.csv" => asked("--format matrix --minimize").ok(),
            _ => continue,
        };
    }
}

#[test]
fn a_certificate_is_held_to_the_size_of_its_graph_and_quoted_briefly() {
    let folder = proven(TRIANGLES, "");
    let proof = folder.read("proof");
    let long = "7".repeat(500_000);
    for (from, to, code, words) in [
        ("\"pairs\":[", format!("\"pairs\":[{}", "[0,1,0],".repeat(200_000)), 1, "too many"),
        ("\"weight\":\"", format!("\"weight\":\"{long}"), 1, "the stated weight"),
        ("\"optimal", format!("\"{long}"), 2, "unknown variant"),
        ("\"given", format!("\"{long}"), 2, "is not one of"),
        ("\"utf-8", format!("\"{long}"), 2, "is not known"),
        ("\"3\"]", format!("\"x{long}\"]"), 2, "--columns asks for"),
    ] {
        folder.write("forged", proof.replacen(from, &to, 1));
        assert!(folder.run("verify in forged").ends(code, words).err.len() < 1000, "{from}");
    }
}

#[test]
fn a_long_certificate_may_have_its_keys_in_any_order() {
    let folder = proven(scattered(120_000, 90_000), "--epsilon 0.5");
    let proof: Value = serde_json::from_str(&folder.read("proof")).unwrap();
    let sorted = serde_json::to_string_pretty(&proof).unwrap();
    assert!(sorted.find("\"input\"") > Some(1 << 20));
    folder.write("sorted", sorted);
    folder.run("verify in sorted").ok();
    folder.write("endless", format!("{{\"input\":{{\"format\":\"{}", "x".repeat(1 << 21)));
    folder.run("verify in endless").ends(2, "the first 1048576 bytes");
}
