//! Each case is one mistake, and must give one error on the user's token, with advice that works.

mod advice;

use std::fs;
use std::path::{Path, PathBuf};

/// The cases of a folder, without their endings.
fn cases_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|ending| ending == "rs")).map(|path| path.with_extension(""))
}

fn message_of(case: &Path) -> String {
    fs::read_to_string(case.with_extension("stderr")).unwrap()
}

/// trybuild compiles the cases in a crate of its own, where their paths start. Returns the copy.
fn copy_shaders_to(folder: &str) -> PathBuf {
    let copies =
        Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests/trybuild/layout-compile-fail").join(folder);
    fs::create_dir_all(&copies).unwrap();
    for shader in fs::read_dir("shaders").unwrap().map(Result::unwrap) {
        fs::copy(shader.path(), copies.join(shader.file_name())).unwrap();
    }
    copies
}

/// With no passing case, trybuild uses `cargo check`: these need no code generation to show.
#[test]
fn cargo_check_reports_each_mistake() {
    copy_shaders_to("shaders");
    let cases = trybuild::TestCases::new();
    cases.compile_fail("cases/*.rs");
    // A struct that has a `shader`, inside another that has, is compared twice. A generic vertex has no const
    // outside its impl that could report a field first. A slice behind an alias is left to rustc.
    cases.compile_fail("repeated/*.rs");
}

/// A passing case makes trybuild use `cargo build`, which evaluates the consts of generic code.
#[test]
fn cargo_build_reports_the_rest_and_takes_all_advice() {
    let followed = Path::new(env!("CARGO_TARGET_TMPDIR")).join("followed.rs");
    fs::write(&followed, advice::followed()).unwrap();
    let cases = trybuild::TestCases::new();
    cases.pass(followed);
    cases.compile_fail("built/*.rs");
}

#[test]
fn one_mistake_gives_one_error() {
    let mut checked = 0;
    for case in cases_in("cases") {
        let text = message_of(&case);
        let headlines = text
            .lines()
            .filter(|line| ["error", "warning", "note: erroneous"].iter().any(|start| line.starts_with(start)));
        assert_eq!(headlines.count(), 1, "{}", case.display());
        checked += 1;
    }
    // rustc adds a note wherever a const that failed is used.
    for case in cases_in("built") {
        let errors = message_of(&case).lines().filter(|line| line.starts_with("error")).count();
        assert_eq!(errors, 1, "{}", case.display());
    }
    assert!(checked > 0);
}

#[test]
fn each_message_shows_a_line_of_the_users() {
    for case in advice::FOLDERS.into_iter().flat_map(cases_in) {
        assert!(message_of(&case).contains(&format!("--> {}.rs:", case.display())), "{}", case.display());
    }
}
