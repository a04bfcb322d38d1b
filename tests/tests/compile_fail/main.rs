//! Each case is one mistake, and must give one error on the user's token.

use std::{fs, path::Path};

const CASES: &str = "tests/compile_fail/cases";

/// With no passing case, trybuild uses `cargo check`: these need no code generation to show.
#[test]
fn cargo_check_reports_each_mistake() {
    // trybuild compiles the cases in a crate of its own, where their paths start.
    let copies = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests/trybuild/layout-tests/shaders");
    fs::create_dir_all(&copies).unwrap();
    for shader in fs::read_dir("tests/compile_fail/shaders").unwrap().map(Result::unwrap) {
        fs::copy(shader.path(), copies.join(shader.file_name())).unwrap();
    }
    let cases = trybuild::TestCases::new();
    cases.compile_fail(format!("{CASES}/*.rs"));
    // A struct that has a `shader`, inside another that has, is compared twice. A generic vertex has no const
    // outside its impl that could report a field first.
    cases.compile_fail("tests/compile_fail/repeated/*.rs");
}

/// A passing case makes trybuild use `cargo build`, which evaluates the consts of generic code.
#[test]
fn cargo_build_reports_the_rest() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/compile_fail/passes.rs");
    cases.compile_fail("tests/compile_fail/built/*.rs");
}

#[test]
fn one_mistake_gives_one_error() {
    let mut checked = 0;
    for path in fs::read_dir(CASES).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "stderr") {
            let text = fs::read_to_string(&path).unwrap();
            let headlines = text
                .lines()
                .filter(|line| ["error", "warning", "note: erroneous"].iter().any(|start| line.starts_with(start)));
            assert_eq!(headlines.count(), 1, "{}", path.display());
            checked += 1;
        }
    }
    // rustc adds a note wherever a const that failed is used.
    for path in fs::read_dir("tests/compile_fail/built").unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "stderr") {
            let text = fs::read_to_string(&path).unwrap();
            assert_eq!(text.lines().filter(|line| line.starts_with("error")).count(), 1, "{}", path.display());
        }
    }
    assert!(checked > 0);
}
