//! Pipes, signals and memory caps.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;

use crate::*;

#[test]
fn a_closed_pipe_ends_the_program_quietly_and_keeps_the_certificate() {
    let folder = Folder::with(TRIANGLES);
    let closed = || std::io::pipe().unwrap().1;
    for arguments in ["solve in --certificate proof", "verify in proof"] {
        let ran = Ran::from(folder.command(arguments).stdout(closed()).output().unwrap()).ok();
        assert!(!ran.err.contains("error") && !ran.err.contains("panic"), "{}", ran.err);
    }
    let ran = Ran::from(folder.command("solve in").stderr(closed()).output().unwrap());
    assert_eq!(ran.ok().out, PAIRS);
}

#[test]
fn ctrl_c_leaves_the_old_files_and_no_temporary_one() {
    let folder = Folder::with(scattered(100_000, 60_000));
    folder.write("proof", "old");
    let mut child = folder.command("solve in --certificate proof").spawn().unwrap();
    // The pairs are more than a pipe holds, so the program waits with its certificate written.
    let mut pairs = BufReader::new(child.stdout.take().unwrap());
    pairs.read_line(&mut String::new()).unwrap();
    assert_eq!(folder.names().len(), 3);
    let interrupt = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!((folder.read("proof"), folder.names().len()), ("old".into(), 2));
}

#[cfg(target_os = "linux")]
#[test]
fn memory_follows_the_file_and_a_lack_of_it_is_an_error() {
    let capped = |source: &str, options: &str| {
        let script = format!("ulimit -v 200000; {source} | '{PROGRAM}' solve - {options}");
        Ran::from(Command::new("sh").args(["-c", &script]).output().unwrap())
    };
    let sparse = capped("printf 'p edge 4000000000 1\\ne 1 4000000000 5\\n'", "").ok();
    assert_eq!(sparse.out, "u,v,weight\n1,4000000000,5\n");
    capped("printf 'p edge 1000000000 2000000000\\ne 1 2 5\\n'", "").ends(2, "cut off");
    capped("yes 1,2,3,4,5,6,7,8,9", "--format matrix").ends(2, "does not fit in memory");
}
