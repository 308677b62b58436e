//! `verify` opens what each version saved, and believes none of it.

use serde_json::json;

use crate::*;

/// Each saved certificate, the input that it belongs to, and what it proves. Never save these anew.
const SAVED: [(&str, &str, &str); 15] = [
    ("odd-sets", "triangles.dimacs", "optimal: 3 pairs, 0 unmatched, weight 23, bound 23"),
    ("approximate", "triangles.dimacs", "approximate: 2 pairs, 2 unmatched, weight 19, bound 29"),
    ("barrier", "costs.csv", "optimal: 2 pairs, 1 unmatched, weight 3, bound 3 (minimize"),
    ("floats", "costs.csv", "optimal: 2 pairs, 1 unmatched, weight 2.7080502011022096,"),
    ("sparse-numbers", "sparse.dimacs", "weight 36893488147419103229, bound 36893488147419103229"),
    ("hall-rows", "crowded.csv", r#"infeasible: there is no full matching: 2 rows ("Ann", "Bob")"#),
    ("hall-columns", "costs.csv", "infeasible: there is no perfect matching: 3 columns"),
    ("tutte-set", "crowded.csv", "infeasible: there is no perfect matching: without"),
    ("points-odd", "wells.csv", "optimal: 6 pairs, 1 unmatched, weight 14.842321221116379,"),
    ("points-tsplib", "holes.tsp", "optimal: 5 pairs, 0 unmatched, weight 218, bound 218"),
    (
        "masses",
        "wishes.csv",
        "weight 4.5, bound 4.5 (minimize, row mass 1, column mass 1.5, total 3.75;",
    ),
    ("minimums", "wishes.csv", "(minimize, cardinality any, column minimum 2, column capacity 3;"),
    ("total-too-high", "wishes.csv", "infeasible: there is no such matching: the total is 4"),
    ("far-limit", "wishes.csv", "optimal: 3 pairs, 3 unmatched, weight 0.6931471805599453,"),
    ("points-limit", "wells.csv", "(minimize, metric euclidean, limit 2;"),
];

fn saved(name: &str) -> String {
    fs::read_to_string(in_crate("tests/certificates").join(name)).unwrap()
}

fn verify(input: &str, certificate: &str) -> Ran {
    let folder = Folder::with(input);
    folder.write("proof", certificate);
    folder.run("verify in proof")
}

/// Verifies a saved certificate with the values at some JSON pointers changed.
fn forge(name: &str, changes: &[(&str, Value)]) -> Ran {
    let mut certificate: Value = serde_json::from_str(&saved(&format!("{name}.json"))).unwrap();
    for (pointer, value) in changes {
        let pointer = pointer.replace('~', "/answer/matching");
        *certificate.pointer_mut(&pointer).unwrap() = value.clone();
    }
    let (_, input, _) = SAVED.iter().find(|saved| saved.0 == name).unwrap();
    verify(&saved(input), &certificate.to_string())
}

#[test]
fn every_saved_kind_still_verifies() {
    for (name, _, verdict) in SAVED {
        let out = forge(name, &[]).ok().out;
        assert!(out.contains(verdict), "{name}: {out}");
    }
}

#[test]
fn a_saved_proof_of_two_sets_still_verifies() {
    let folder = Folder::with(saved("wells.csv"));
    folder.write("proof", saved("points-two.json"));
    let verdict = folder.pipe(&saved("pumps.csv"), "verify in proof --against -").ok().out;
    assert!(verdict.contains("optimal: 5 pairs, 8 unmatched, weight 21.520000000000003,"));
}

#[test]
fn a_forged_proof_of_points_is_rejected_with_their_names() {
    for (pointer, value, words) in [
        ("~/pairs/1", json!([0, 3, 0]), "point 1 on line 7 is matched twice"),
        ("~/pairs/0", json!([0, 99, 0]), "the unknown point id 99"),
        ("~/dual/vertex_duals/4", json!("-900"), "point 5 on line 11"),
        ("~/dual/vertex_duals", json!([]), "is for 0 points"),
        ("~/weight", json!("217"), "the pairs weigh 218"),
        ("/problem/objective", json!("maximize"), "the problem is (maximize"),
        (
            "/answer",
            json!({"infeasible": {"version": 1, "kind": "tutte-set", "members": []}}),
            "always have one",
        ),
    ] {
        assert_eq!(forge("points-tsplib", &[(pointer, value)]).ends(1, words).out, "");
    }
    forge("points-odd", &[("/input/metric", json!("chebyshev"))]).ends(1, "does not cover");
    forge("points-odd", &[("/input/metric", json!("hamming"))]).ends(2, "is not known");
    forge("points-odd", &[("/version", json!(1))]).ends(2, "version 3 is for points");
    // The two points that move together are no pair of the saved answer.
    let moved = saved("holes.tsp").replace("9 70 120", "9 139 0");
    verify(&moved, &saved("points-tsplib.json")).ends(1, "does not cover");
}

#[test]
fn either_file_may_be_standard_input() {
    let [input, proof] = ["triangles.dimacs", "odd-sets.json"].map(saved);
    Folder::with(&input).pipe(&format!("\u{feff}{proof}"), "verify in -").ok();
    Folder::with(&proof).pipe(&input, "verify - in").ok();
}

#[test]
fn no_stated_total_is_trusted() {
    forge("odd-sets", &[("~/weight", json!("24"))]).ends(1, "the pairs weigh 23");
    forge("approximate", &[("~/bound", json!("1"))]).ends(1, "the stated bound is 1");
    forge("approximate", &[("~/status", json!("optimal"))]).ends(1, "the stated status");
    forge("approximate", &[("~/epsilon", json!(1e-9))]).ends(1, "the stated epsilon");
    for epsilon in [-1, 0, 1] {
        forge("odd-sets", &[("~/epsilon", json!(epsilon))]).ends(1, "not between 0 and 1");
    }
    let nothing = [("~/pairs", json!([])), ("~/weight", json!("0"))];
    forge("odd-sets", &nothing).ends(1, "the stated status is optimal");
}

#[test]
fn the_constraint_that_fails_is_named() {
    for (pointer, value, words) in [
        ("~/pairs/1", json!([0, 2, 1]), "vertex 1 is matched twice"),
        ("~/pairs/0/2", json!(1), "the edge from vertex 1 to vertex 3 on line 3"),
        ("~/pairs/0", json!([0, 99, 99]), "the unknown edge id 99"),
        ("~/dual/vertex_duals/5", json!("0"), "does not cover the edge from vertex 4 to vertex 6"),
        ("~/dual/vertex_duals/0", json!("-1"), "vertex 1 may stay unmatched"),
        ("~/dual/vertex_duals", json!([]), "is for 0 vertices"),
        ("~/dual/odd_sets/0/len", json!(2), "even"),
        ("~/dual/limit", json!({"integer": "5"}), "limit of 5"),
        ("/problem/objective", json!("minimize"), "the dual is for (maximize"),
    ] {
        assert_eq!(forge("odd-sets", &[(pointer, value)]).ends(1, words).out, "");
    }
    forge("barrier", &[("~/dual/barrier", Value::Null)]).ends(1, "needs a barrier");
    forge("hall-rows", &[("/answer/infeasible/members", json!([0]))]).ends(1, "enough");
    forge("tutte-set", &[("/answer/infeasible/members", json!([99]))]).ends(1, "names 99");
    forge("tutte-set", &[("/problem/cardinality", json!("max"))]).ends(1, "does not require");
}

#[test]
fn a_changed_input_is_rejected() {
    let heavier = saved("triangles.dimacs").replace("e 1 3 10", "e 1 3 30");
    verify(&heavier, &saved("odd-sets.json")).ends(1, "on line 3: it weighs 30");
}

#[test]
fn what_is_no_certificate_is_bad_input() {
    let [input, proof] = ["triangles.dimacs", "odd-sets.json"].map(saved);
    verify(&input, &proof[..proof.len() / 2]).ends(2, "proof: the certificate is cut off");
    verify(&input, &proof.replacen(":1,", ":5,\"new\":0,", 1)).ends(2, "format version 5");
    verify(&input, &proof.repeat(2)).ends(2, "trailing characters");
    verify(&proof, &input).ends(2, "no certificate");
    verify(&input, &"[".repeat(100_000)).ends(2, "no certificate");
    forge("odd-sets", &[("/input/weights", json!("cubed"))]).ends(2, "\"cubed\" is not one of");
}
