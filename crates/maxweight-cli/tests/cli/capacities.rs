//! Capacities and the limit, from the flags to the certificate.

use serde_json::json;

use crate::*;

const SEATED: &str = "--bipartite --minimize --column-capacities seats";

/// The sample of students and courses as `in`, and its seats.
fn school() -> Folder {
    let sample = |name| fs::read(in_crate("../../samples").join(name)).unwrap();
    let folder = Folder::with(sample("wishes.csv"));
    folder.write("seats", sample("seats.csv"));
    folder
}

#[test]
fn courses_are_filled_and_priced() {
    let ran = school().run(&format!("solve in {SEATED} --json"));
    let ran = ran.ends(0, "3 columns: 2 full, 1 partly filled, 0 empty; 6 of 8 places taken");
    let json = ran.ends(0, "optimal: 6 pairs, 0 unmatched, weight 9, bound 9").json();
    assert_eq!(
        json["columns"],
        json!([["Robotics", 2, 2, -2], ["Pottery", 2, 2, -1], ["Choir", 2, 4, 0]])
    );
    assert_eq!(json["rows"].as_array().unwrap().len(), 6);

    let twice =
        school().run("solve in --bipartite --row-capacities 2 --column-capacities 1e9 --dot dot");
    twice.ends(0, "12 pairs, 0 unmatched, weight 21");
    let numbered = Folder::with("%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n5\n");
    numbered.write("seats", "2 2\n1 0\n");
    let out = numbered.run("solve in --bipartite --column-capacities seats").ok().out;
    assert_eq!(out, "row,column,weight\n1,2,3\n2,2,5\n");
}

#[test]
fn a_limit_leaves_poor_pairs_out() {
    let run = |options| school().run(&format!("solve in --bipartite --minimize {options}"));
    run("--limit 2")
        .ends(0, "2 pairs, 5 unmatched, weight 2, bound 2 (minimize, cardinality any, limit 2");
    run("--limit 2 --column-capacities seats").ends(0, "4 pairs");
    run("--limit inf")
        .ends(0, "3 pairs, 3 unmatched, weight 4, bound 4 (minimize, cardinality max");
    run("--limit -inf").ends(2, "better than any weight");
    run("--limit 2.5").ends(2, "--limit 2.5 has a fraction");
    run("--limit 2 --cardinality full").ends(2, "--cardinality full");
    solve("a,x,2.0\nb,y,3\n", "--bipartite --minimize --limit 2.5").ends(0, "1 pair,");
    // Less 7 each, a-c and d-f gain 5 together, and the three pairs of the best matching only 2.
    assert_eq!(solve(TRIANGLES, "--limit 7").ok().out, "u,v,weight\na,c,10\nd,f,9\n");
}

#[test]
fn bad_capacities_are_named() {
    for (table, words) in [
        (
            "Robotics,2\nPottery,-2\nChoir,4",
            r#"line 2: the capacity of column "Pottery" cannot be used: -2 is negative"#,
        ),
        ("Robotics,2.5\nPottery,2\nChoir,4", "2.5 is not a whole number"),
        ("Robotics,2\nChoir,4", r#"no capacity for column "Pottery""#),
        (
            "Choir,1\nRobotics,2\nPottery,2\nChoir,4",
            r#"line 4: column "Choir" has its capacity on line 1"#,
        ),
    ] {
        let folder = school();
        folder.write("seats", table);
        folder.run(&format!("solve in {SEATED}")).ends(2, words);
    }
    for (options, words) in [
        ("--bipartite --row-capacities -1", "-1 is negative"),
        ("--bipartite --row-capacities 1.5", "1.5 is not a whole number"),
        ("--bipartite --row-capacities 1e30", "does not fit in 64 bits"),
        ("--bipartite --row-capacities absent", "absent: "),
        ("--row-capacities 2", "general graph; pass --bipartite"),
        ("--bipartite --column-capacities seats --output seats", "--output seats"),
    ] {
        school().run(&format!("solve in {options}")).ends(2, words);
    }
    let vast = "%%MatrixMarket matrix coordinate integer general\n2 900000 1\n1 1 5\n";
    solve(vast, "--column-capacities 2")
        .ends(0, "900000 columns: 0 full, 1 partly filled, 899999 empty");
    solve(vast, "--column-capacities 2 --cardinality full").ends(2, "without any edge");
}

#[test]
fn the_new_flags_are_part_of_the_question() {
    let folder = school();
    folder.run(&format!("solve in {SEATED} --limit 3 --certificate proof")).ok();
    assert!(folder.read("proof").starts_with(r#"{"version":2,"#));
    let verify = |options: &str| folder.run(&format!("verify in proof {options}"));
    assert!(verify("").ok().out.contains("limit 3, listed column capacities"));
    verify(&format!("{SEATED} --limit 3")).ok();
    verify(&format!("{SEATED} --limit 4")).ends(1, "limit");
    verify(&format!("{SEATED} --cardinality any")).ends(1, "limit of 3");
    verify("--bipartite --minimize --limit 3")
        .ends(1, r#"gives column "Robotics" the capacity 2, but the question 1"#);
    verify(&format!("{SEATED} --limit 3 --row-capacities 2")).ends(1, r#"gives row "Ada""#);

    folder.run("solve in --bipartite --certificate proof").ok();
    assert!(folder.read("proof").starts_with(r#"{"version":1,"#));
    verify("--bipartite --column-capacities 1").ok();
    verify("--bipartite --column-capacities 2").ends(1, "the capacity 1, but the question 2");
}

/// Verifies a saved certificate of `wishes.csv`, perhaps with one value changed.
fn forge(name: &str, change: Option<(&str, Value)>) -> Ran {
    let saved = |name: &str| fs::read_to_string(in_crate("tests/certificates").join(name)).unwrap();
    let mut certificate: Value = serde_json::from_str(&saved(&format!("{name}.json"))).unwrap();
    if let Some((pointer, value)) = change {
        *certificate.pointer_mut(&pointer.replace('~', "/answer/matching")).unwrap() = value;
    }
    let folder = Folder::with(saved("wishes.csv"));
    folder.write("proof", certificate.to_string());
    folder.run("verify in proof")
}

/// Never save these anew.
#[test]
fn version_2_of_every_kind_still_verifies() {
    for (name, verdict) in [
        (
            "capacities",
            "optimal: 6 pairs, 0 unmatched, weight 9, bound 9 (minimize, cardinality max",
        ),
        (
            "limit",
            "optimal: 2 pairs, 5 unmatched, weight 2, bound 2 (minimize, cardinality any, limit 2",
        ),
        ("row-shortage", "need 12 pairs, and 3 columns"),
        (
            "column-shortage",
            r#"column "Choir" needs 4 pairs, and 3 rows ("Ben", "Dara", "Eli") can give only 3"#,
        ),
    ] {
        let out = forge(name, None).ok().out;
        assert!(out.contains(verdict), "{name}: {out}");
    }
}

#[test]
fn damaged_certificates_are_rejected() {
    for (name, pointer, value, words) in [
        (
            "capacities",
            "/capacities/columns/each/0",
            json!("1"),
            r#"column "Robotics" is in 2 pairs"#,
        ),
        ("capacities", "/capacities/columns/each/0", json!("3"), "the stated bound"),
        ("capacities", "/capacities/columns/each", json!([]), "3 columns, but 0 capacities"),
        ("capacities", "~/dual/vertex_duals/6", json!("0"), "does not cover"),
        ("capacities", "~/dual/barrier", json!([]), "allows up to 12"),
        ("limit", "/limit/integer", json!("3"), "limit"),
        ("limit", "/problem/cardinality", json!("full"), "does not go with"),
        ("row-shortage", "/answer/infeasible/members", json!([0]), "enough"),
        (
            "column-shortage",
            "/answer/infeasible/kind/column-shortage/available",
            json!("0"),
            "shortage",
        ),
    ] {
        forge(name, Some((pointer, value))).ends(1, words);
    }
    forge("capacities", Some(("/version", json!(1)))).ends(2, "version 1 has neither");
}
