//! Random preprocessor input, against `glslangValidator -E`. `LAYOUT_SEED` and `LAYOUT_COUNT` choose it.

use crate::{setting, source};
use fastrand::Rng;
use std::{fs, process::Command};

const OBJECTS: [&str; 4] = ["A", "B", "C", "D"];
/// Each takes as many arguments as it has letters.
const FUNCTIONS: [&str; 3] = ["F", "GG", "HHH"];
const NUMBERS: [&str; 3] = ["X", "Y", "Z"];

struct Generator(Rng);

impl Generator {
    fn pick(&mut self, words: &[&str]) -> String {
        words[self.0.usize(..words.len())].into()
    }

    /// Uses only the macros before `below`, counting the functions first. glslang departs from the standard
    /// where a macro that names itself is an argument.
    fn tokens(&mut self, depth: u32, below: usize, parameters: &[&str]) -> String {
        let token = |_| match self.0.u32(..10) {
            0..=2 if !parameters.is_empty() => self.pick(parameters),
            0 | 3 if below > FUNCTIONS.len() => self.pick(&OBJECTS[..below - FUNCTIONS.len()]),
            4 | 5 if depth > 0 && below > 0 => {
                let name = self.pick(&FUNCTIONS[..below.min(FUNCTIONS.len())]);
                let arguments = Vec::from_iter(name.chars().map(|_| self.tokens(depth - 1, below, parameters)));
                format!("{name}{}({})", self.pick(&["", " "]), arguments.join(","))
            }
            6 if depth > 0 => format!("({}, y)", self.tokens(depth - 1, below, parameters)),
            7 if depth > 0 => format!("JOIN({}, {})", self.pick(&["v", "Z", "X"]), self.pick(&["w", "Y", "_1"])),
            8 => self.pick(&["/* , ) */ z", "\\\n z", "__VERSION__", "X", "Y"]),
            _ => self.pick(&["x", "vec3", "12", "3u", "+", "<<", "==", ";", "[", "]", "{", "}"]),
        };
        let count = 1 + depth;
        Vec::from_iter((0..count).map(token)).join(" ")
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.0.u32(..if depth == 0 { 3 } else { 9 }) {
            0 => self.pick(&["0", "1", "2", "7", "0x10", "010", "__VERSION__"]),
            1 => self.pick(&NUMBERS),
            2 => self.pick(&[
                "defined A",
                "defined(B)",
                "defined ( X )",
                "defined GG",
                "defined GL_ES",
                "defined GL_core_profile",
            ]),
            3 => format!("{} {}", self.pick(&["!", "-", "~", "+"]), self.condition(depth - 1)),
            4 => format!("({})", self.condition(depth - 1)),
            5 => format!("(({}) {})", self.condition(depth - 1), self.pick(&["/ 2", "% 3", "<< 2", ">> 1"])),
            _ => {
                let operator = self.pick(&["+", "-", "*", "<", ">", "<=", ">=", "==", "!=", "&", "|", "^", "&&", "||"]);
                format!("{} {operator} {}", self.condition(depth - 1), self.condition(depth - 1))
            }
        }
    }

    fn definition(&mut self, name: &str) -> String {
        let rest = match FUNCTIONS.iter().position(|function| *function == name) {
            Some(index) => {
                let parameters = &["p", "q", "r"][..name.len()];
                format!("({}) {}", parameters.join(", "), self.tokens(2, index, parameters))
            }
            None if NUMBERS.contains(&name) => format!(" {}", self.pick(&["0", "3", "1 + 1", "(4 - 5)"])),
            None => {
                format!(" {}", self.tokens(1, FUNCTIONS.len() + OBJECTS.partition_point(|object| *object < name), &[]))
            }
        };
        format!("#undef {name}\n#define {name}{rest}\n")
    }

    fn lines(&mut self, depth: u32) -> String {
        let count = self.0.u32(1..6);
        let line = |_| match self.0.u32(..9) {
            0 | 1 => {
                let name = self.pick(&[&OBJECTS[..], &FUNCTIONS, &NUMBERS].concat());
                self.definition(&name)
            }
            2 => format!("#undef {}\n", self.pick(&OBJECTS)),
            3 | 4 if depth > 0 => {
                let conditions = [self.condition(3), self.condition(2)];
                let [first, second, third] = [(); 3].map(|()| self.lines(depth - 1));
                format!("#if {}\n{first}# elif {}\n{second}#else // no\n{third}#endif\n", conditions[0], conditions[1])
            }
            5 if depth > 0 => format!(
                "#{} {}\n{}#endif\n",
                self.pick(&["ifdef", "ifndef"]),
                self.pick(&OBJECTS),
                self.lines(depth - 1)
            ),
            6 => "__LINE__\n".into(),
            _ => self.tokens(2, FUNCTIONS.len() + OBJECTS.len(), &[]) + "\n",
        };
        (0..count).map(line).collect()
    }

    fn shader(&mut self) -> String {
        let version = self.pick(&["420 core", "450", "300 es", "320 es"]);
        // ES has no `##`.
        let join = if version.ends_with("es") { "a b" } else { "a ## b" };
        let definitions: String = FUNCTIONS.iter().chain(&NUMBERS).map(|name| self.definition(name)).collect();
        format!("#version {version}\n#define JOIN(a, b) {join}\n{definitions}{}{}", self.lines(3), self.lines(3))
    }
}

/// Words, and single marks.
fn split(text: &str) -> Vec<String> {
    let spaced = |character: char| {
        if character.is_ascii_alphanumeric() || character == '_' { character.into() } else { format!(" {character} ") }
    };
    text.chars().map(spaced).collect::<String>().split_whitespace().map(String::from).collect()
}

#[test]
#[ignore = "needs glslangValidator; `.ci/run` installs and runs it"]
fn glslang_gives_the_same_tokens() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("random.vert");
    let first = setting("LAYOUT_SEED", 1);
    let count = setting("LAYOUT_COUNT", 300);
    let mut compared = 0;
    for seed in first..first + count {
        let text = Generator(Rng::with_seed(seed)).shader();
        fs::write(&file, &text).unwrap();
        let output = Command::new("glslangValidator").arg("-E").arg(&file).output().expect("install glslang-tools");
        if !output.status.success() {
            continue;
        }
        let theirs = String::from_utf8(output.stdout).unwrap();
        let theirs = Vec::from_iter(theirs.lines().filter(|line| !line.trim_start().starts_with('#'))).join("\n");
        let ours =
            layout_glsl::tokens(&source(&text), &Default::default()).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(split(&ours.join(" ")).join(" "), split(&theirs).join(" "), "seed {seed}:\n{text}");
        compared += 1;
    }
    println!("{compared} of {count} inputs compared; glslang refused the others");
    assert!(compared * 10 > count * 9);
}
