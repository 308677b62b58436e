//! What `solve` prints.

use serde_json::json;

use crate::*;

#[test]
fn pairs_go_to_standard_output_and_the_summary_to_standard_error() {
    let ran = solve(format!("{TRIANGLES}f,f,99\n"), "");
    let ran = ran.ends(0, "general graph, 6 vertices, 7 edges, 1 self-loop ignored");
    assert_eq!(ran.ends(0, "optimal: 3 pairs, 0 unmatched, weight 23, bound 23").out, PAIRS);
    assert_eq!(Folder::with("").pipe(TRIANGLES, "solve -").ends(0, "standard input").out, PAIRS);
}

#[test]
fn every_sample_has_its_optimum_and_a_proof() {
    for (name, options, weight) in [
        ("teams.csv", "", 26.0),
        ("shifts.csv", "--bipartite", 10.0),
        ("costs.csv", "--format matrix --minimize", 5.0),
        ("triangles.dimacs", "--minimize --cardinality perfect", 23.0),
        ("jobs.asn", "--minimize", 27.0),
        ("pivots.mtx", "--weights abs --cardinality full", 26.5),
        ("square.txt", "--minimize --cardinality perfect", 5.0),
        ("assign3.txt", "--minimize", 7.0),
        ("friends.edgelist", "", 7.0),
        ("grid.graph", "--algorithm scaling", 15.0),
    ] {
        let folder = Folder::with(fs::read(in_crate("../../samples").join(name)).unwrap());
        let ran = folder.run(&format!("solve in --json --certificate proof {options}")).ok();
        assert_eq!(ran.json()["weight"].as_f64(), Some(weight), "{name}");
        assert!(folder.run("verify in proof").ok().out.starts_with("verified optimal"));
    }
}

#[test]
fn json_has_numbers_for_numbers_and_text_for_labels() {
    let mut found = solve("p edge 3 2\ne 1 2 8\ne 3 2 9\n", "--json").ok().json();
    assert!(found.as_object_mut().unwrap().remove("algorithm").unwrap().is_string());
    assert_eq!(found, json!({"status": "optimal", "weight": 9, "bound": 9, "pairs": [[3, 2, 9]]}));
    let found = solve("007,7,0.5\n", "--json --timings").ends(0, "seconds: read").json();
    assert_eq!(found["pairs"], json!([["007", "7", 0.5]]));
    assert!(found["seconds"]["read"].is_f64() && found["seconds"]["solve"].is_f64());
    assert_eq!(solve("p edge 0 0\n", "--json").ok().json()["pairs"], json!([]));
}

#[test]
fn a_matrix_without_names_counts_from_one() {
    let ran = solve("4,1,3\n2,0,5\n", "--format matrix --minimize").ends(0, "2 rows, 3 columns");
    assert_eq!(ran.out, "row,column,weight\n1,2,1\n2,1,2\n");
}

#[test]
fn integers_are_exact_over_their_whole_range() {
    for (first, second, options) in [
        (u64::MAX as i128, u64::MAX as i128 - 1, ""),
        (i64::MIN.into(), i64::MIN as i128 + 1, "--minimize"),
        (i64::MAX.into(), i64::MIN.into(), "--cardinality perfect"),
    ] {
        let folder = Folder::with(format!("p edge 4 2\ne 1 2 {first}\ne 3 4 {second}\n"));
        let out = folder.run(&format!("solve in --json --certificate proof {options}")).ok().out;
        let total: i128 = first + second;
        assert!(out.contains(&format!(r#""weight":{total},"bound":{total},"#)), "{out}");
        assert!(out.contains(&format!("[[1,2,{first}],[3,4,{second}]]")), "{out}");
        assert!(folder.run("verify in proof").ok().out.contains(&format!("weight {total},")));
    }
}

#[test]
fn a_total_past_the_range_of_floats_is_still_json() {
    let folder = Folder::with("a,b,1.5e308\nc,d,1.5e308\n");
    let ran = folder.run("solve in --json --certificate proof").ends(0, "weight inf");
    assert_eq!(ran.json()["weight"], Value::Null);
    folder.run("verify in proof").ok();
}

#[test]
fn labels_stay_text() {
    let input = "u,v,weight\n=1+1,@x,1\n'=1+1,-5,2\n+A1,\"a,\"\"b\"\"\",3\n\"#x\",\" y\",4\n";
    let expected =
        "u,v,weight\n'=1+1,'@x,1\n''=1+1,-5,2\n'+A1,\"a,\"\"b\"\"\",3\n\"#x\",\" y\",4\n";
    assert_eq!(solve(input, "").ends(0, "put ' before 4 labels").out, expected);
    let pairs =
        json!([["=1+1", "@x", 1], ["'=1+1", "-5", 2], ["+A1", "a,\"b\"", 3], ["#x", " y", 4]]);
    assert_eq!(solve(input, "--json").ok().json()["pairs"], pairs);
}

#[test]
fn epsilon_gives_a_proven_share_and_threads_change_nothing() {
    let folder = Folder::with(scattered(4000, 20_000));
    let best = folder.run("solve in --json").ok().json()["weight"].as_f64().unwrap();
    for algorithm in ["auto", "scaling"] {
        let command = format!("solve in --json --epsilon 0.05 --algorithm {algorithm}");
        let ran = folder.run(&format!("{command} --certificate proof")).ok();
        let [weight, bound] = ["weight", "bound"].map(|key| ran.json()[key].as_f64().unwrap());
        assert!(0.95 * bound <= weight && weight <= best && best <= bound);
        assert!(algorithm == "auto" || ran.json()["algorithm"] == "scaling");
        folder.run("verify in proof").ok();
        assert_eq!(folder.run(&format!("{command} --threads 100000")).ok().out, ran.out);
    }
}

#[test]
fn out_of_time_gives_the_best_so_far_where_there_is_one() {
    let folder = Folder::with(scattered(4000, 20_000));
    let ran = folder.run("solve in --json --time-limit 0 --certificate proof");
    let found = ran.ends(4, "best matching so far").json();
    assert_eq!(found["status"], "approximate");
    assert!(found["weight"].as_u64() > Some(0));
    assert!(folder.run("verify in proof").ok().out.starts_with("verified approximate"));
    let ran = folder.run("solve in --minimize --time-limit 0").ends(4, "--cardinality any");
    assert_eq!(ran.out, "");
    folder.run("solve in --time-limit 1e300").ends(0, "optimal");
}

#[test]
fn the_drawing_marks_the_matched_edges() {
    let folder = Folder::with("\"a\"\"\\\",b&c,1\nb&c,d,2\nb&c,d,3\n");
    folder.run("solve in --dot drawing").ok();
    let expected = r#"graph matching {
  edge [color=gray60, fontcolor=gray40];
  0 [label="a\"\\", style=dashed];
  1 [label="b&amp;c"];
  2 [label="d"];
  0 -- 1 [label="1"];
  1 -- 2 [label="2"];
  1 -- 2 [label="3", color=red, fontcolor=red, penwidth=3];
}
"#;
    assert_eq!(folder.read("drawing"), expected);
}

#[test]
fn help_has_examples_and_every_algorithm() {
    for arguments in ["--help", "solve --help", "verify --help"] {
        assert!(Folder::with("").run(arguments).ok().out.contains("maxweight verify teams.csv"));
    }
    let help = Folder::with("").run("solve --help").out;
    assert!(maxweight::Algorithm::ALL.iter().all(|name| help.contains(&format!("- {name}:"))));
}

#[test]
fn control_characters_stay_out_of_drawings_and_json_but_in_piped_csv() {
    let folder = Folder::with("a\x1b[2J,b\u{9b}\x7f,1\n");
    assert_eq!(folder.run("solve in --dot dot").ok().out, "u,v,weight\na\x1b[2J,b\u{9b}\x7f,1\n");
    let ran = folder.run("solve in --json").ok();
    assert_eq!(ran.json()["pairs"], json!([["a\x1b[2J", "b\u{9b}\x7f", 1]]));
    assert!(!(ran.out + &folder.read("dot")).replace('\n', "").contains(char::is_control));
    assert!(folder.read("dot").contains(r"a\\u{1b}[2J"));
}

#[test]
fn no_edge_leaves_a_file_of_integers_exact() {
    let costs = "inf,1700000000000001,1700000000000002\n1700000000000003,inf,1700000000000005\n";
    let found = solve(costs, "--format matrix --minimize --json").ok().json();
    assert_eq!(found["weight"].as_u64(), Some(3_400_000_000_000_004));
}
