//! GLSL's preprocessor, with `#include`.

mod conditions;
mod include;
mod lexer;
mod macros;
mod predefined;
pub(crate) mod words;

use crate::{Compiler, Error, Options, Place, Source, Stage};
use conditions::Conditions;
use lexer::File;
use std::collections::{HashMap, HashSet};
use std::{ops::Range, path::PathBuf};
use words::{Kind, Token, Words};

/// What messages call the macros that come from outside.
pub(crate) const DEFINES: &str = "<defines>";

/// A driver that is given the included text needs none of these, and may lack them.
const INCLUDE_EXTENSIONS: [&str; 2] = ["GL_GOOGLE_include_directive", "GL_ARB_shading_language_include"];

#[derive(Default)]
pub(crate) struct Output {
    pub tokens: Vec<Token>,
    pub words: Words,
    pub files: Vec<File>,
    pub includes: Vec<PathBuf>,
    /// `#pragma shader_stage(..)`
    pub stage: Option<Stage>,
    /// The `#version` line that counts.
    pub version: Option<Piece>,
    /// The other lines, in the order in which a driver must get them.
    pub pieces: Vec<Piece>,
}

/// Some lines of one file.
pub(crate) struct Piece {
    pub file: usize,
    pub lines: Range<u32>,
}

impl Output {
    pub(crate) fn place(&self, token: &Token) -> Place {
        Place { file: self.files[usize::from(token.file)].source.name.clone(), line: token.line }
    }
}

/// What `#line` has made of `__LINE__` and `__FILE__`.
#[derive(Clone, Copy, Default)]
struct Numbering {
    shift: i64,
    string: i64,
}

struct Preprocessor<'a> {
    options: &'a Options,
    compiler: &'a dyn Compiler,
    predefined: predefined::Predefined,
    /// A macro from outside that stands for `true` or `false`, and was expanded last.
    outside_truth: Option<words::Word>,
    output: Output,
    /// By `Word`.
    macros: Vec<macros::Entry>,
    numbering: Numbering,
    /// Before GLSL 3.30, `#line N` names its own line and not the next.
    line_names_itself: bool,
    loaded: HashMap<PathBuf, usize>,
    only_once: HashSet<usize>,
    includes: usize,
    size: usize,
    expanded: usize,
}

/// Preprocesses `roots` one after another, as one shader.
pub(crate) fn run(roots: &[&Source], options: &Options, compiler: &dyn Compiler) -> Result<Output, Error> {
    let mut this = Preprocessor {
        options,
        compiler,
        predefined: Default::default(),
        outside_truth: None,
        output: Output::default(),
        macros: Vec::new(),
        numbering: Numbering::default(),
        line_names_itself: true,
        loaded: HashMap::new(),
        only_once: HashSet::new(),
        includes: 0,
        size: roots.iter().map(|root| root.text.len()).sum(),
        expanded: 0,
    };
    let roots = roots.iter().map(|&root| this.add(root.clone())).collect::<Result<Vec<_>, _>>()?;

    if options.vulkan {
        this.predefine("VULKAN", 100);
    }
    // A header that comes before the `#version` line must see its macros too.
    for &root in &roots {
        let tokens = this.output.files[root].tokens.clone();
        let first = tokens.split_inclusive(|token| token.kind == Kind::LineEnd).find(|line| line.len() > 1);
        match first {
            Some([hash, name, rest @ .., end]) if this.text(hash) == "#" && this.text(name) == "version" => {
                this.version(name, rest, Piece { file: root, lines: hash.line..end.line + 1 })?;
            }
            _ => {}
        }
    }
    if this.output.version.is_none() {
        this.define_version(compiler.default_version(), "");
    }
    let text: String = options.defines.iter().map(|define| format!("{define}\n")).collect();
    let defines = this.add(Source { name: DEFINES.into(), path: None, text: text.into() })?;
    this.file(defines, 0)?;
    this.output.pieces.clear();
    roots.into_iter().try_for_each(|root| this.file(root, 0))?;
    Ok(this.output)
}

impl Preprocessor<'_> {
    fn text(&self, token: &Token) -> &str {
        self.output.words.text(token.word)
    }

    fn error(&self, at: &Token, message: impl AsRef<str>) -> Error {
        Error::at(&self.output.place(at), message)
    }

    fn file(&mut self, file: usize, depth: usize) -> Result<(), Error> {
        let tokens = self.output.files[file].tokens.clone();
        let outer = std::mem::take(&mut self.numbering);
        // Lines wait here, since the arguments of a macro may span several.
        let mut code = Vec::new();
        let mut conditions = Conditions::default();
        let mut unsent = 1;
        let mut next_line = 1;
        for line in tokens.split_inclusive(|token| token.kind == Kind::LineEnd) {
            let [line @ .., end] = line else { continue };
            let lines = std::mem::replace(&mut next_line, end.line + 1)..next_line;
            if line.first().is_none_or(|hash| self.text(hash) != "#") {
                code.extend(if conditions.is_active() { line } else { &[] });
                continue;
            }
            let [_, name, rest @ ..] = line else { continue };
            if self.conditional(&mut conditions, name, rest)? || !conditions.is_active() {
                continue;
            }
            self.flush(&mut code)?;
            if self.is_ours_alone(name, rest) {
                self.output.pieces.push(Piece { file, lines: std::mem::replace(&mut unsent, lines.end)..lines.start });
            }
            self.directive(name, rest, Piece { file, lines }, depth)?;
        }
        if let Some(start) = conditions.unclosed() {
            return Err(self.error(start, format!("this `#{}` has no `#endif`", self.text(start))));
        }
        self.flush(&mut code)?;
        self.output.pieces.push(Piece { file, lines: unsent..u32::MAX });
        self.numbering = outer;
        Ok(())
    }

    fn flush(&mut self, code: &mut Vec<Token>) -> Result<(), Error> {
        let mut out = std::mem::take(&mut self.output.tokens);
        self.expand(code, &mut out, 0)?;
        self.output.tokens = out;
        code.clear();
        Ok(())
    }

    /// Whether a driver must not get this directive where it stands.
    fn is_ours_alone(&self, name: &Token, rest: &[Token]) -> bool {
        match (self.text(name), rest.first().map_or("", |first| self.text(first))) {
            ("include" | "version", _) | ("pragma", "once") => true,
            ("extension", extension) => INCLUDE_EXTENSIONS.contains(&extension),
            _ => false,
        }
    }

    fn directive(&mut self, name: &Token, rest: &[Token], piece: Piece, depth: usize) -> Result<(), Error> {
        let words: Vec<_> = rest.iter().take(4).map(|token| self.text(token)).collect();
        match (self.text(name), &words[..]) {
            ("define", _) => {
                let defined = self.macro_name(name, rest)?;
                self.predefined.settled.insert(defined.word);
                self.settle(&rest[1..]);
                self.define(defined, &rest[1..])?;
            }
            ("undef", _) => {
                let undefined = self.macro_name(name, rest)?.word;
                self.predefined.settled.insert(undefined);
                self.undefine(undefined);
            }
            ("include", _) => self.include(name, rest, depth)?,
            ("version", _) => self.version(name, rest, piece)?,
            ("line", _) => self.renumber(name, rest, piece.lines.end)?,
            ("error", _) => return Err(self.error(name, format!("#error {}", self.output.words.spell(rest)))),
            ("extension", ["all", ":", _] | [_, ":", "disable"]) => {}
            ("extension", [_, ":", _]) => self.enable(&rest[0]),
            ("extension", _) => return Err(self.error(name, "write `#extension NAME : enable`")),
            ("pragma", ["once"]) => self.only_once.extend([piece.file]),
            ("pragma", ["shader_stage", "(", stage, ")"]) => self.output.stage = Stage::named(stage),
            ("pragma", _) => {}
            (other, _) => return Err(self.error(name, format!("`#{other}` is no directive of GLSL"))),
        }
        Ok(())
    }

    fn macro_name<'t>(&self, directive: &Token, rest: &'t [Token]) -> Result<&'t Token, Error> {
        let name = rest.first().filter(|name| name.is_name());
        name.ok_or_else(|| self.error(directive, format!("`#{}` needs the name of a macro", self.text(directive))))
    }

    /// `#line N`, `#line N STRING` or `#line N "file"`
    fn renumber(&mut self, directive: &Token, rest: &[Token], next_line: u32) -> Result<(), Error> {
        let operands = self.operands(rest)?;
        let line = match &operands[..] {
            [line @ .., Token { kind: Kind::Quoted, .. }] => line,
            [line @ .., string] if self.number(directive, &operands).is_err() => {
                self.numbering.string = self.number(directive, &[*string])?;
                line
            }
            line => line,
        };
        self.numbering.shift = self.number(directive, line)? + i64::from(self.line_names_itself) - i64::from(next_line);
        Ok(())
    }
}
