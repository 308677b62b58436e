//! Output files are replaced whole or not at all, and never the input.

use crate::*;

#[test]
fn files_are_replaced_and_no_draft_stays() {
    let folder = Folder::with(TRIANGLES);
    folder.write("out", "an older and much longer result ".repeat(9));
    assert_eq!(folder.run("solve in --output out --certificate proof --dot dot").ok().out, "");
    assert_eq!(folder.read("out"), PAIRS);
    assert_eq!(folder.names(), ["dot", "in", "out", "proof"]);
    assert_eq!(folder.run("solve in --output out --dot -").ok().out, folder.read("dot"));
}

#[test]
fn a_failed_run_changes_nothing() {
    let folder = Folder::with("p edge 2 2\ne 1 2\n");
    folder.write("out", "old");
    folder.run("solve in --output out --certificate proof").ends(2, "cut off");
    assert_eq!((folder.read("out"), folder.names().len()), ("old".into(), 2));
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::with(TRIANGLES);
    fs::hard_link(folder.path("in"), folder.path("twin")).unwrap();
    for option in ["--output in", "--certificate ./in", "--dot twin"] {
        folder.run(&format!("solve in {option}")).ends(2, "that is the input");
    }
    let open = || fs::File::options().read(true).append(true).open(folder.path("in")).unwrap();
    let from_input = folder.command("solve - --output in").stdin(open()).output();
    let onto_input = folder.command("solve in").stdout(open()).output();
    for output in [from_input, onto_input] {
        Ran::from(output.unwrap()).ends(2, "that is the input");
    }
    assert_eq!(folder.read("in"), TRIANGLES);
}

#[test]
fn a_bad_destination_is_refused_before_the_input_is_read() {
    let folder = Folder::with("not a graph");
    folder.run("solve in --output no/out").ends(2, "--output no/out: ");
    folder.run("solve in --dot .").ends(2, "directory");
    folder.run("solve in --dot new/").ends(2, "directory");
    folder.run("solve in --output out --certificate ./out").ends(2, "--output goes there too");
    folder.run("solve in --certificate -").ends(2, "move them with --output");
    assert_eq!(folder.names(), ["in"]);
}

#[cfg(unix)]
#[test]
fn links_devices_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(TRIANGLES);
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    let set_mode = |mode| fs::set_permissions(folder.path("out"), fs::Permissions::from_mode(mode));
    symlink("out", folder.path("link")).unwrap();
    folder.run("solve in --output link --certificate /dev/null").ok();
    assert!(folder.path("link").is_symlink());
    assert_eq!((folder.read("out"), mode("out")), (PAIRS.into(), mode("in")));
    set_mode(0o640).unwrap();
    folder.run("solve in --output out").ok();
    assert_eq!(mode("out"), 0o640);
    set_mode(0o440).unwrap();
    folder.run("solve in --output out").ends(2, "read-only");
    symlink("in", folder.path("back")).unwrap();
    folder.run("solve in --output back").ends(2, "that is the input");
}

#[cfg(target_os = "linux")]
#[test]
fn if_one_output_fails_no_file_is_replaced() {
    let folder = Folder::with(TRIANGLES);
    folder.run("solve in --certificate proof --output /dev/full").ends(2, "cannot write /dev/full");
    assert_eq!(folder.names(), ["in"]);
}

/// Runs a shell script in which `$0` is the program.
#[cfg(target_os = "linux")]
fn shell(folder: &Folder, script: &str) -> Ran {
    Command::new("sh").args(["-c", script, PROGRAM]).current_dir(&folder.0).output().unwrap().into()
}

#[cfg(target_os = "linux")]
#[test]
fn a_descriptor_is_written_to_and_its_file_kept() {
    let folder = Folder::with(TRIANGLES);
    shell(&folder, "{ echo a >&3; $0 solve in -o /dev/fd/3; echo z >&3; } 3>log").ok();
    shell(&folder, "$0 solve in -o /proc/self/fd/4 4<>log").ok();
    let log = format!("a\n{PAIRS}z\n{PAIRS}");
    assert_eq!(folder.read("log"), log);
    shell(&folder, "$0 solve in -o /dev/fd/3 3<log").ends(2, "cannot write");
    shell(&folder, "$0 solve in -o /dev/fd/3 3>&-").ends(2, "no such descriptor");
    shell(&folder, "$0 solve in -o /dev/fd/3 --dot log 3>>log").ends(2, "goes there too");
    assert_eq!(folder.read("log"), log);
}

#[cfg(target_os = "linux")]
#[test]
fn standard_output_takes_one_output_under_any_name() {
    let folder = Folder::with(TRIANGLES);
    for path in ["/dev/stdout", "/dev/fd/1", "/dev/fd/3 3>&1"] {
        let ran = shell(&folder, &format!("$0 solve in --certificate {path}"));
        assert_eq!(ran.ends(2, "move them with --output").out, "");
    }
    assert_eq!(folder.run("solve in --certificate /dev/stdout -o out").ok().json()["version"], 1);
    shell(&folder, "$0 solve in --certificate /dev/null --dot /dev/null >/dev/null").ok();
}

/// Only the superuser can give files away, and so set this up.
#[cfg(unix)]
#[test]
fn a_file_keeps_its_owner_and_needs_the_right_to_write_it() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;

    let folder = Folder::with(TRIANGLES);
    folder.write("out", "old");
    if chown(folder.path("out"), Some(4001), Some(4002)).is_err() {
        return;
    }
    let set_mode = |name, mode| {
        fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap()
    };
    let owner = || fs::metadata(folder.path("out")).map(|file| (file.uid(), file.gid())).unwrap();
    folder.run("solve in -o out").ok();
    assert_eq!((owner(), folder.read("out")), ((4001, 4002), PAIRS.into()));

    assert!(
        Command::new("cp").arg(PROGRAM).arg(folder.path("program")).status().unwrap().success()
    );
    set_mode("", 0o777);
    set_mode("in", 0o644);
    let as_another = || {
        let mut command = Command::new("sh");
        command.args(["-c", "./program solve in --json -o out"]).current_dir(&folder.0);
        Ran::from(command.uid(4003).gid(4003).output().unwrap())
    };
    set_mode("out", 0o644);
    as_another().ends(2, "Permission denied");
    assert_eq!(folder.read("out"), PAIRS);
    set_mode("out", 0o666);
    as_another().ok();
    assert!(owner() == (4001, 4002) && folder.read("out").starts_with('{'));
}
