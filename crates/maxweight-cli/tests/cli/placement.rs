//! People's choices, courses that nobody chose, and those who are left out.

use serde_json::json;

use crate::*;

const FORM: &str = "pupil,first,second\nP,Art,Law\nQ,Art,\nR,Art,\nS,Law,Art\n";
const PLACED: &str = "--format choices --column-capacities courses";

fn school(courses: &str) -> Folder {
    let folder = Folder::with(FORM);
    folder.write("courses", courses);
    folder
}

/// Runs the commands of the page's `console` blocks. There, `...` stands for any text.
#[test]
fn the_walk_through_prints_what_the_manual_says() {
    /// How the lines begin that depend on which of several optima is found.
    const TIED: [&str; 4] = ["8 columns:", "left out: 15 rows", "choices granted:", "Student "];
    let folder = Folder::with("");
    fs::create_dir(folder.path("samples")).unwrap();
    for name in ["samples/sign-ups.xlsx", "samples/courses.csv"] {
        fs::copy(in_crate("../..").join(name), folder.path(name)).unwrap();
    }
    let page = fs::read_to_string(in_crate("../../docs/course-placement.md")).unwrap();
    let page = page.replace("\r\n", "\n").replace("\\\n", "");
    let blocks = page.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let steps: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(steps.len() >= 4);
    for step in steps {
        let (command, expected) = step.split_once('\n').unwrap();
        let shown = match command.split_once(' ').unwrap() {
            ("cat", name) => folder.read(name),
            ("maxweight", arguments) => {
                let ran = folder.run(arguments).ok();
                ran.err + &ran.out
            }
            _ => panic!("cannot run {command}"),
        };
        let mut lines = shown.lines();
        for line in expected.lines().filter(|&line| line != "...") {
            let start = TIED.into_iter().find(|start| line.starts_with(start));
            let start = start.or(line.strip_suffix("..."));
            let fits = |found: &str| start.map_or(found == line, |start| found.starts_with(start));
            assert!(lines.any(fits), "{line}\nis not in\n{shown}");
        }
    }

    let lists = folder.read("classes.csv");
    let rows: Vec<Vec<_>> = lists.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let mut students: Vec<_> = rows.iter().map(|row| row[0]).filter(|it| !it.is_empty()).collect();
    students.sort_unstable();
    assert_eq!(students, Vec::from_iter((1..=120).map(|number| format!("Student {number:03}"))));
    for course in folder.read("samples/courses.csv").lines().skip(1) {
        let [name, _, least, most] = course.split(',').collect::<Vec<_>>()[..] else { panic!() };
        let size = rows.iter().filter(|row| row[1] == name && !row[0].is_empty()).count();
        assert!((least.parse().unwrap()..=most.parse().unwrap()).contains(&size), "{name}");
    }
}

#[test]
fn choices_are_minimized_counted_and_grouped_by_course() {
    let folder = school("Art,2\nLaw,2\n");
    let ran = folder.run(&format!("solve in {PLACED} --certificate proof"));
    let ran =
        ran.ends(0, "choices granted: 3 first, 1 second\noptimal: 4 pairs, 0 unmatched, weight 5");
    assert_eq!(ran.out, "row,column,weight\nQ,Art,1\nR,Art,1\nP,Law,2\nS,Law,1\n");
    assert!(folder.run("verify in proof").ok().out.contains("read with --format choices"));
    folder.run(&format!("verify in proof {PLACED}")).ok();
    folder
        .run(&format!("verify in proof {PLACED} --maximize"))
        .ends(1, "the question is (maximize");
    folder.run(&format!("solve in {PLACED} --maximize")).ends(0, "(maximize");
}

#[test]
fn a_workbook_that_is_written_reads_back_with_its_text_and_digits() {
    let folder = Folder::with("u,v,weight\n=1+1,007,9007199254740993\nÅ,<b>,2\n");
    folder.run("solve in --output pairs.XLSX").ok();
    assert!(fs::read(folder.path("pairs.XLSX")).unwrap().starts_with(b"PK"));
    let pairs = |file| folder.run(&format!("solve {file} --json")).ok().json()["pairs"].clone();
    assert_eq!(pairs("pairs.XLSX"), pairs("in"));
    assert_eq!(pairs("in")[0], serde_json::json!(["=1+1", "007", 9_007_199_254_740_993_u64]));
    folder.write("in", format!("u,v\n{},b\n", "a".repeat(40_000)));
    folder.run("solve in --output long.xlsx").ends(2, "row 2 does not fit a workbook");
}

#[test]
fn a_course_that_nobody_chose_is_a_column_without_edges() {
    let folder = school("course,min,max\nArt,0,2\nChess,1,1\nLaw,0,1\n");
    for (options, code, words) in [
        ("", 0, "3 columns: 2 full, 0 partly filled, 1 empty"),
        ("--cardinality perfect", 3, "\"Chess\""),
        ("--column-minimums courses", 3, "\"Chess\""),
    ] {
        let ran = folder.run(&format!("solve in {PLACED} {options} --certificate proof"));
        let err = ran.ends(code, "note: only a table names column \"Chess\"").err;
        assert!(err.split_once("spelling").unwrap().1.contains(words), "{err}");
        assert!(folder.read("proof").starts_with(r#"{"version":4,"#));
        assert!(folder.run("verify in proof").ok().out.contains("1 added column (\"Chess\")"));
        folder.run(&format!("verify in proof {PLACED} {options}")).ok();
    }
    // The proof of infeasibility does not pass for a question without that course.
    folder.write("courses", "course,min,max\nArt,0,2\nLaw,0,1\n");
    folder.run(&format!("verify in proof {PLACED} --column-minimums courses")).ends(1, "rejected");
    folder.write("courses", "Art,2\nLwa,1\n");
    folder.run(&format!("solve in {PLACED}")).ends(2, "no capacity for column \"Law\"");
}

#[test]
fn rows_are_added_too_but_not_to_a_matrix() {
    let folder = Folder::with("a,x,4\nb,y,5\n");
    folder.write("masses", "b,2\nc,1\na,1\n");
    let options = "--bipartite --row-masses masses --column-masses 2 --unmatched";
    let ran = folder.run(&format!("solve in {options} --certificate proof")).ok();
    assert_eq!(ran.out, "row,column,weight,amount\na,x,4,1\nb,y,5,2\nc,,,\n");
    assert!(folder.run("verify in proof").ok().out.contains("weight 14"));
    folder.write("in", ",x,y\na,4,\nb,,5\n");
    folder
        .run("solve in --format matrix --row-masses masses")
        .ends(2, "the input has no row \"c\"");
}

#[test]
fn a_zero_heads_the_counts_of_pandas_unless_its_name_is_a_course() {
    let run = |courses| school(courses).run(&format!("solve in {PLACED}"));
    run("course,0\nArt,2\nLaw,2\n").ends(0, "line 1 is the header, since").ends(0, "4 pairs");
    run("Art,0\nLaw,2\n").ends(0, "2 pairs");
}

#[test]
fn the_unmatched_are_named_and_listed() {
    let list = "pilot,plane,hours\na,x,4\n=b,x,3\na,y,0\n";
    let ran = solve(list, "--bipartite").ends(0, "left out: row \"=b\" and column \"y\"");
    assert_eq!(ran.out, "row,column,weight\na,x,4\n");
    let out = solve(list, "--bipartite --unmatched --input-names").ok().out;
    assert_eq!(out, "pilot,plane,hours\na,x,4\n'=b,,\n,y,\n");
    let found = solve(list, "--bipartite --unmatched --json").ok().json();
    assert_eq!(
        [&found["unmatched_rows"], &found["unmatched_columns"]],
        [&json!(["=b"]), &json!(["y"])]
    );

    let path = "p edge 3 2\ne 1 2 8\ne 2 3 9\n";
    assert_eq!(solve(path, "--unmatched --input-names").ok().out, "u,v,weight\n2,3,9\n1,,\n");
    assert_eq!(solve(path, "--unmatched --json").ok().json()["unmatched"], json!([1]));
    solve("p edge 900000 1\ne 1 2\n", "--unmatched").ends(2, "--unmatched cannot list");
}

/// Never save these anew.
#[test]
fn saved_certificates_of_choices_still_verify() {
    let saved = |name: &str| fs::read(in_crate("tests/certificates").join(name)).unwrap();
    let folder = Folder::with(saved("choices.csv"));
    for (name, verdict) in [
        ("added-column.json", "verified optimal: 3 pairs, 1 unmatched, weight 4"),
        ("added-column-shortage.json", "column \"Chess\" needs 1 pair"),
    ] {
        folder.write("proof", saved(name));
        let out = folder.run("verify in proof").ok().out;
        assert!(out.contains(verdict), "{out}");
    }
}
