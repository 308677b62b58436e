//! Points as input.

use serde_json::json;

use crate::*;

/// The nearest two, b and c, are no pair in the best pairing.
const TOWNS: &str = "name,x,y\na,0,0\nb,3,4\nc,4,4\nd,9,16\n";
const DEPOTS: &str = "name,x,y\np,9,12\nq,0,1\n";

fn with_depots() -> Folder {
    let folder = Folder::with(TOWNS);
    folder.write("depots", DEPOTS);
    folder
}

fn sample(name: &str) -> String {
    fs::read_to_string(in_crate("../../samples").join(name)).unwrap()
}

/// Points of the plane with scattered coordinates.
fn cloud(count: u64) -> String {
    let point = |at: u64| format!("{}.5,{}.25\n", at * at * 7919 % 1009, at * at * at % 997);
    (1..=count).map(point).collect()
}

#[test]
fn one_set_is_paired_within_itself() {
    let ran = solve(TOWNS, "--format points").ends(0, "as points: 4 points in 2 dimensions");
    let ran = ran.ends(0, "optimal: 2 pairs, 0 unmatched, weight 18.0,");
    assert_eq!(ran.out, "u,v,weight\na,b,5.0\nc,d,13.0\n");
    let found = solve(TOWNS, "--format points --json --timings").ok().json();
    assert_eq!(found["pairs"], json!([["a", "b", 5.0], ["c", "d", 13.0]]));
    assert!(found["status"] == "optimal" && found["seconds"]["solve"].is_f64());
}

#[test]
fn an_odd_count_names_the_point_that_is_left_out() {
    let ran = solve(format!("{TOWNS}e,-90,0\n"), "--format points");
    assert_eq!(ran.ends(0, r#"point "e" on line 6 is left out"#).out.lines().count(), 3);
}

#[test]
fn the_smaller_of_two_sets_is_assigned_in_full() {
    let folder = with_depots();
    let ran = folder.run("solve in --against depots").ends(0, "2 pairs, 2 unmatched");
    assert_eq!(ran.out, "row,column,weight\na,q,1.0\nd,p,4.0\n");
    let ran = folder.pipe(TOWNS, "solve depots --against - --metric sqeuclidean").ok();
    assert_eq!(ran.out, "row,column,weight\np,d,16\nq,a,1\n");
}

#[test]
fn every_metric_has_its_cost_and_a_proof() {
    let costs = [13_f64.sqrt(), 13.0, 5.0, 3.0, 4.0, 4.0];
    for (metric, cost) in maxweight::Metric::ALL.iter().zip(costs) {
        let folder = Folder::with("x,y\n0,0\n2,3\n");
        let ran = folder.run(&format!("solve in --metric {metric} --json --certificate proof"));
        assert_eq!(ran.ok().json()["weight"].as_f64(), Some(cost), "{metric}");
        assert!(folder.run("verify in proof").ok().out.contains(&format!("metric {metric};")));
    }
}

#[test]
fn a_tsplib_file_is_detected_and_states_its_metric() {
    let holes = sample("holes.tsp");
    for options in ["", "--format tsplib", "--format points"] {
        solve(&holes, options).ends(0, "weight 218, bound 218 (minimize, metric euclidean-round");
    }
    solve(&holes, "--metric cityblock").ends(0, "metric cityblock");
    let folder = Folder::with(&holes);
    folder.write("other", holes.replace("EUC_2D", "CEIL_2D"));
    folder.run("solve in --against other").ends(2, "choose with --metric");
}

#[test]
fn none_one_and_repeated_points_are_ordinary() {
    for (input, pairs) in [("", 0), ("x,y\n", 0), ("3,4\n", 0), ("3,4\n3,4\n3,4\n", 1)] {
        let folder = Folder::with(input);
        folder.write("depots", DEPOTS);
        let ran = folder.run("solve in --format points --certificate proof --svg svg").ok();
        assert_eq!(ran.out.lines().count(), 1 + pairs, "{input:?}");
        assert!(folder.run("verify in proof").ok().out.starts_with("verified optimal"));
        assert!(!folder.read("svg").contains("NaN"));
        folder.run("solve in --against depots --certificate proof --svg svg").ok();
        folder.run("verify in proof --against depots").ok();
    }
}

#[test]
fn a_bad_point_is_named_with_its_file_and_line() {
    for (depots, words) in [
        ("name,x,y\np,1,2\nq,nan,3\n", r#"depots: line 3: column "x" of point "q" is NaN"#),
        ("name,x,y\np,1,2\nq,1e200,3\n", r#"depots: line 3: point "q" lies so far"#),
        ("name,x,y,z\np,1,2,3\n", r#"depots: line 2: point "p" has 3 coordinates, but those of"#),
    ] {
        let folder = Folder::with(TOWNS);
        folder.write("depots", depots);
        assert_eq!(folder.run("solve in --against depots").ends(2, words).out, "");
    }
}

#[test]
fn two_files_with_their_columns_in_another_order_are_not_mixed_up() {
    let folder = Folder::with("age,dose\n30,1.5\n60,2.5\n");
    folder.write("other", "Dose,Age\n2.5,60\n1.5,30\n");
    folder.run("solve in --against other --row-names no").ends(0, "weight 0.0");
    let ran = folder.run("solve in --against other --columns age,dose").ok();
    assert_eq!(ran.out, "row,column,weight\n1,2,0.0\n2,1,0.0\n");

    folder.write("in", "lat,lon\n30.5,1.5\n");
    folder.write("other", "Longitude,Latitude\n1.5,30.5\n");
    folder.run("solve in --against other").ends(0, "weight 0.0");
    folder.write("other", "30.5,1.5\n");
    folder.run("solve in --against other").ends(2, "in another order");
    folder.run("solve in --against other --columns 1,2").ends(0, "weight 0.0");

    folder.write("in", "age,dose\n30.5,1.5\n");
    folder.write("other", "dose,years\n1.5,30.5\n");
    folder.run("solve in --against other").ends(2, "--against-columns");
    folder.run("solve in --against other --against-columns years,dose").ends(0, "weight 0.0");
}

#[test]
fn latitude_meets_latitude_and_comes_first_for_haversine() {
    let folder = Folder::with("stop_name,stop_lat,stop_lon\nP,60,100\n");
    for other in
        ["lon,lat\n100,61\n", "# lat,lon\n61,100\n", "decimalLongitude,decimalLatitude\n100,61\n"]
    {
        folder.write("other", other);
        // One degree of latitude is 111.195 kilometres.
        for (options, weight) in [
            ("", "weight 1.0"),
            ("--columns 2,3 --against-columns 1,2", "weight 1.0"),
            ("--metric haversine", "weight 111.195"),
            ("--metric haversine --columns 3,2 --against-columns 2,1", "weight 111.195"),
        ] {
            folder
                .run(&format!("solve in --against other {options} --certificate proof"))
                .ends(0, weight);
            for options in ["", options] {
                let out =
                    folder.run(&format!("verify in proof --against other {options}")).ok().out;
                assert!(out.contains(weight), "{out}");
            }
        }
    }
    // A file without a header may follow the first file, or the metric.
    folder.write("in", "lon,lat\n10,60\n");
    folder.write("other", "10,61\n");
    let run =
        |options| folder.run(&format!("solve in --against other --metric haversine {options}"));
    for options in ["", "--columns 1,2", "--columns 1,2 --against-columns 1,2"] {
        run(options).ends(2, "in another order");
    }
    run("--columns 2,1").ends(0, "weight 111.195");
    solve("x,y\n10,60\n10,61\n", "--metric haversine").ends(2, "which column is the latitude");
    solve("x,y\n10,60\n10,61\n", "--metric haversine --columns y,x").ends(0, "weight 111.195");
}

#[test]
fn options_for_graphs_are_refused_by_name() {
    for option in [
        "--maximize",
        "--epsilon 0.1",
        "--cardinality any",
        "--algorithm scaling",
        "--dot drawing",
        "--bipartite",
        "--weights abs",
    ] {
        let flag = option.split(' ').next().unwrap();
        solve(TOWNS, &format!("--format points {option}")).ends(2, flag).ends(2, "does not apply");
        solve(sample("holes.tsp"), option).ends(2, flag).ends(2, "does not apply");
    }
    solve(TOWNS, "--format points --row-capacities 2").ends(2, "a second set with --against");
    solve(TOWNS, "--format points --minimize --cardinality perfect").ok();
    solve(TOWNS, "--format points --cardinality full").ends(2, "needs --against");
    with_depots().run("solve in --against depots --cardinality perfect").ends(2, "differ in size");
    solve(TOWNS, "--format matrix --metric cityblock").ends(2, "holds no points");
    solve(TOWNS, "--metric manhattan").ends(2, "cityblock");
    solve(TRIANGLES, "--svg picture").ends(2, "draw a graph with --dot");
    solve("x,y,z\n1,2,3\n", "--format points --svg picture").ends(2, "these have 3 coordinates");
    Folder::with("").run("solve - --against -").ends(2, "only one");
}

#[test]
fn the_second_set_is_never_overwritten() {
    let folder = with_depots();
    for flag in ["--output", "--certificate", "--svg"] {
        folder.run(&format!("solve in --against depots {flag} depots")).ends(2, flag);
    }
    assert_eq!(folder.read("depots"), DEPOTS);
}

#[test]
fn out_of_time_gives_a_proven_pairing_or_nothing() {
    let folder = Folder::with(cloud(600));
    let ran = folder.run("solve in --format points --time-limit 0 --certificate proof");
    let ran = ran.ends(4, "out of time");
    if ran.out.is_empty() {
        ran.ends(4, "no complete pairing yet");
        assert_eq!(folder.names(), ["in"]);
    } else {
        assert!(folder.run("verify in proof").ok().out.contains("approximate: 300 pairs"));
        folder.run("verify in proof --format points").ends(1, "rejected");
    }
}

#[test]
fn a_proof_is_held_to_the_users_question() {
    let folder = with_depots();
    folder.run("solve in --metric cityblock --certificate one").ok();
    folder.run("solve in --against depots --certificate two").ok();
    folder.write("graph", TRIANGLES);
    folder.run("solve graph --certificate of-graph").ok();
    for (arguments, code, words) in [
        ("one --metric cityblock", 0, ""),
        ("one --format points", 1, "the question is (minimize, metric euclidean)"),
        ("one --metric cityblock --columns x", 1, "the certificate reads the file with"),
        ("one --against depots", 1, "for one set of points"),
        ("one --format matrix", 1, "the options read a graph"),
        ("one --metric cityblock --maximize", 2, "--maximize does not apply"),
        ("two --against depots --metric euclidean", 0, ""),
        ("two", 2, "name the second with --against"),
        ("two --format points", 1, "for two sets"),
        ("two --against in", 1, "rejected"),
        ("of-graph --format points", 1, "for a graph or a matrix"),
    ] {
        folder.run(&format!("verify in {arguments}")).ends(code, words);
    }
}

/// The numbers of each line in the paths of a class.
fn marks(picture: &str, class: &str) -> Vec<[i64; 4]> {
    let paths = picture.lines().filter(|line| line.contains(&format!(r#"class="{class}""#)));
    let data = paths.map(|path| path.rsplit('"').nth(1).unwrap());
    let numbers = |mark: &str| mark.split([' ', 'l']).map(|it| it.parse().unwrap()).collect();
    let lines = data.flat_map(|data| data.split('M').skip(1)).map(numbers);
    lines.map(|numbers: Vec<_>| numbers.try_into().unwrap()).collect()
}

#[test]
fn the_picture_joins_the_pairs_to_scale_with_y_upwards() {
    let folder = with_depots();
    folder.write("in", TOWNS.replace("a,0", "<a>&,0"));
    folder.run("solve in --format points --svg picture").ok();
    let picture = folder.read("picture");
    let steps: Vec<_> = marks(&picture, "pairs").iter().map(|&[.., x, y]| [x, y]).collect();
    let unit = steps[0][0] / 3;
    assert_eq!(steps, [[3 * unit, -4 * unit], [5 * unit, -12 * unit]]);
    assert!(unit > 0 && picture.contains(">&lt;a&gt;&amp;</text>"));

    folder.run("solve in --against depots --svg picture").ok();
    let classes = ["pairs", "first matched", "first free", "second matched", "second free"];
    assert_eq!(classes.map(|class| marks(&folder.read("picture"), class).len()), [2, 2, 2, 2, 0]);
}
