//! Minimums, masses and a total, from the flags to the certificate.

use serde_json::json;

use crate::*;

const SHIPPED: &str = "--bipartite --minimize --row-masses mills --column-masses bakeries";

/// The sample of routes as `in`, and its two tables of masses.
fn routes() -> Folder {
    let sample = |name| fs::read(in_crate("../../samples").join(name)).unwrap();
    let folder = Folder::with(sample("routes.csv"));
    folder.write("mills", sample("mills.csv"));
    folder.write("bakeries", sample("bakeries.csv"));
    folder
}

#[test]
fn the_output_has_the_amounts() {
    let ran = routes().run(&format!("solve in {SHIPPED}"));
    let ran = ran.ends(0, "2 rows: 2 full, 0 partly filled, 0 empty; 50 of 50 in mass moved");
    assert_eq!(
        ran.ends(0, "optimal: 4 pairs, 0 unmatched, weight 105, bound 105").out,
        "row,column,weight,amount\nNorth,Elm,4,5\nNorth,Harbour,1,15\nNorth,Market,3,10\nSouth,Elm,2,20\n"
    );
    let json = routes().run(&format!("solve in {SHIPPED} --total 17.5 --json")).ok().json();
    assert_eq!(json["pairs"], json!([["North", "Harbour", 1, 15.0], ["South", "Elm", 2, 2.5]]));
    assert_eq!((&json["weight"], &json["pair_price"]), (&json!(20.0), &json!(2)));
    assert_eq!(json["rows"][1].as_array().unwrap()[..3], [json!("South"), json!(2.5), json!(20)]);
}

#[test]
fn each_question_is_verified_and_held_apart_from_the_others() {
    let questions = [
        SHIPPED.to_owned(),
        format!("{SHIPPED} --total 20"),
        format!("{SHIPPED} --limit 3"),
        "--bipartite --minimize --row-masses 0.1 --column-masses bakeries".into(),
        "--bipartite --minimize --row-capacities 2 --row-minimums 1 --cardinality any".into(),
        "--bipartite --minimize --row-capacities 2 --column-minimums 1 --cardinality any".into(),
        "--bipartite --minimize --total 1".into(),
    ];
    let folder = routes();
    for question in &questions {
        folder.run(&format!("solve in {question} --certificate proof")).ok();
        assert!(folder.run("verify in proof").ok().out.starts_with("verified optimal"));
        for other in &questions {
            folder.run(&format!("verify in proof {other}")).ends(i32::from(other != question), "");
        }
    }
}

#[test]
fn an_infeasible_question_names_who_is_at_fault() {
    let folder = routes();
    folder.write("thirsty", "Elm,5\nHarbour,35\nMarket,5\n");
    folder.write("south", "North,0\nSouth,3\n");
    for (options, words) in [
        (
            "--row-masses mills --column-masses thirsty",
            r#"column "Harbour" must get 35, and row "North" can send only 30"#,
        ),
        ("--row-capacities 3 --row-minimums south", r#"row "South" needs 3 pairs"#),
        ("--total 3", "the total is 3, but"),
        ("--total 1 --row-minimums 1", r#"minimums of 2 rows ("North", "South") need 2 pairs"#),
    ] {
        let question = format!("--bipartite --minimize {options}");
        folder.run(&format!("solve in {question} --certificate proof")).ends(3, words);
        assert!(folder.run(&format!("verify in proof {question}")).ok().out.contains(words));
    }
}

#[test]
fn bad_values_are_named() {
    let folder = routes();
    folder.write("negative", "North,1.5\nSouth,-2\n");
    folder.write("short", "North,1\n");
    for (options, words) in [
        ("--row-masses negative", r#"line 2: the mass of row "South" cannot be used"#),
        ("--row-masses short", r#"there is no mass for row "South""#),
        ("--row-masses nan", "the mass NaN is not a number"),
        ("--column-minimums 0.5", "the minimum 0.5 is not a whole number"),
        (
            "--column-minimums 2",
            r#"column "Elm" has the minimum 2, which is above its capacity of 1"#,
        ),
        ("--row-masses 2 --column-capacities 2", "masses do not go with capacities"),
        ("--total -1", "from 0 up"),
        ("--total 1.5", "must be a whole number"),
        ("--total 1 --cardinality max", "cannot be used with"),
        ("--row-masses mills --output mills", "--output mills"),
    ] {
        folder.run(&format!("solve in --bipartite {options}")).ends(2, words);
    }
    folder.run("solve in --total 1").ends(2, "needs rows and columns; pass --bipartite");
}

#[test]
fn points_take_every_question() {
    let folder = Folder::with("name,x,y\na,0,0\nb,4,0\nc,9,0\n");
    folder.write("depots", "name,x,y\nd,1,0\ne,6,0\n");
    folder.write("stock", "d,2.5\ne,0.5\n");
    for (options, words) in [
        ("--format points --limit 4.5", "1 pair, 1 unmatched, weight 4.0,"),
        ("--against depots --limit 2", "1 pair, 3 unmatched, weight 1.0,"),
        ("--against depots --column-capacities 2", "3 pairs, 0 unmatched, weight 6.0,"),
        (
            "--against depots --column-masses stock --svg picture",
            "4 pairs, 0 unmatched, weight 9.5,",
        ),
        ("--against depots --total 1", "1 pair, 3 unmatched, weight 1.0,"),
    ] {
        folder.run(&format!("solve in {options} --certificate proof")).ends(0, words);
        let options = options.trim_end_matches("--svg picture");
        assert!(folder.run(&format!("verify in proof {options}")).ok().out.contains(words));
    }
    folder.run("solve in --against depots --row-minimums 1").ends(3, "need 3 pairs");
}

#[test]
fn a_seed_lets_each_of_three_equal_rows_win() {
    let folder = Folder::with("Ann,art,1\nBo,art,1\nCy,art,1\n");
    let draw = |seed| folder.run(&format!("solve in --bipartite --seed {seed}")).ok().out;
    let winners: std::collections::BTreeSet<_> = (0..20).map(draw).collect();
    assert_eq!(winners.len(), 3, "{winners:?}");
    assert_eq!(draw(4), draw(4));
}
