//! Follows the advice of each message, as `advice.txt` spells it out.

use crate::{cases_in, copy_shaders_to, message_of};
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

pub(crate) const FOLDERS: [&str; 3] = ["cases", "repeated", "built"];

/// One way to mend a case.
struct Advice {
    case: PathBuf,
    /// The words of the message that are followed.
    quote: &'static str,
    edits: Vec<Edit>,
}

struct Edit {
    /// `None` for the case itself.
    shader: Option<&'static str>,
    old: String,
    new: &'static str,
}

impl Edit {
    fn parse(line: &'static str) -> Self {
        let in_shader = line.strip_prefix('@').and_then(|rest| rest.split_once(' '));
        let change = in_shader.map_or(line, |(_, change)| change);
        let (old, new) = change.split_once("=>").unwrap_or_else(|| panic!("no `=>` in {line}"));
        Self { shader: in_shader.map(|(shader, _)| shader), old: old.trim().replace("\\n", "\n"), new: new.trim() }
    }

    fn apply(&self, text: &str) -> String {
        assert_eq!(text.matches(&self.old).count(), 1, "`{}` must stand once in:\n{text}", self.old);
        text.replace(&self.old, self.new)
    }
}

fn table() -> Vec<Advice> {
    let mut all = Vec::<Advice>::new();
    for line in include_str!("advice.txt").lines().filter(|line| !line.is_empty() && !line.starts_with("//")) {
        if let Some(edit) = line.strip_prefix("    ") {
            all.last_mut().expect("an edit follows a case").edits.push(Edit::parse(edit));
        } else {
            let (case, quote) = line.split_once(": ").unwrap_or_else(|| panic!("no `: ` in {line}"));
            all.push(Advice { case: case.into(), quote, edits: Vec::new() });
        }
    }
    all
}

impl Advice {
    /// The mended case. It gets its own copies of the shaders, in `folder`.
    fn follow(&self, folder: &str) -> String {
        let mut source = fs::read_to_string(self.case.with_extension("rs")).unwrap();
        let shaders = copy_shaders_to(folder);
        for edit in &self.edits {
            match edit.shader.map(|shader| shaders.join(shader)) {
                Some(path) => fs::write(&path, edit.apply(&fs::read_to_string(&path).unwrap())).unwrap(),
                None => source = edit.apply(&source),
            }
        }
        source.replace("\"shaders/", &format!("\"{folder}/"))
    }
}

/// One program with every mended case as a module. Code is generated for each `main`, but none runs.
pub(crate) fn followed() -> String {
    let mut program = String::from("#![allow(warnings)]\n");
    let mut mains = String::new();
    for (index, advice) in table().iter().enumerate() {
        let module = format!("{}_{index}", advice.case.file_name().unwrap().display());
        let source = advice.follow(&format!("followed/{module}"));
        program += &format!("mod {module} {{\n{source}pub const MAIN: fn() = main;\n}}\n");
        mains += &format!("{module}::MAIN,\n");
    }
    program + &format!("fn main() {{ std::hint::black_box([{mains}]); }}\n")
}

#[test]
fn each_case_has_advice_in_its_own_words() {
    let listed = BTreeSet::from_iter(table().into_iter().map(|advice| advice.case));
    let cases = BTreeSet::from_iter(FOLDERS.into_iter().flat_map(cases_in));
    let unpaired = Vec::from_iter(listed.symmetric_difference(&cases));
    assert!(unpaired.is_empty(), "advice.txt and the cases differ in {unpaired:?}");
    for Advice { case, quote, .. } in table() {
        assert!(message_of(&case).contains(quote), "{} does not say: {quote}", case.display());
    }
}
