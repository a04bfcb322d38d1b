//! GLSL's preprocessor, with `#include`.

mod conditions;
mod include;
pub(crate) mod lexer;
mod macros;
mod output;
mod predefined;
pub(crate) mod words;

pub(crate) use output::{Directive, MacroValue, Numbering, Output, Run, Skipped};

use crate::{AnyCompiler, Compiler, Error, Options, Source, Stage, limits};
use conditions::Conditions;
use lexer::Line;
use std::{collections::HashSet, path::PathBuf};
use words::{Kind, Token};

/// What messages call the macros that come from outside.
pub(crate) const DEFINES: &str = "<defines>";

/// The extensions for `#include` and for a file's name in `#line`. A driver is given neither directive, so it needs none
/// of these, and it may lack them.
const INCLUDE_EXTENSIONS: [&str; 3] =
    ["GL_GOOGLE_include_directive", "GL_GOOGLE_cpp_style_line_directive", "GL_ARB_shading_language_include"];

struct Preprocessor<'a> {
    options: &'a Options,
    compiler: &'a dyn Compiler,
    output: Output,
    /// By `Word`.
    macros: Vec<macros::Entry>,
    predefined: predefined::Predefined,
    /// A macro from outside that stands for `true` or `false`, and was expanded last.
    outside_truth: Option<words::Word>,
    has_expanded_version: bool,
    /// The macros in the operands of an `#if`, an `#elif` or a `#line` are being expanded.
    is_in_condition: bool,
    numbering: Numbering,
    known: include::Known,
    only_once: HashSet<usize>,
    /// The files that have been included by a bare name.
    imported: HashSet<usize>,
    /// The file that is the shader's own. Those before it are headers.
    body: usize,
    body_has_code: bool,
    includes: usize,
    size: usize,
    expanded: usize,
}

/// Preprocesses `roots` one after another, as one shader.
pub(crate) fn run(roots: &[&Source], options: &Options, compiler: &dyn Compiler) -> Result<Output, Error> {
    run_listing_includes(roots, options, compiler, &mut Vec::new())
}

/// Like [`run`], and adds the files that were included to `includes`, also after an error.
pub(crate) fn run_listing_includes(
    roots: &[&Source],
    options: &Options,
    compiler: &dyn Compiler,
    includes: &mut Vec<PathBuf>,
) -> Result<Output, Error> {
    let mut this = Preprocessor::new(options, compiler);
    let outcome = this.roots(roots);
    includes.extend_from_slice(&this.output.includes);
    outcome?;
    let counts_lines = ["__LINE__", "__FILE__"].iter().any(|name| this.output.words.has(name).is_some());
    this.output.line_directive_shift = counts_lines.then(|| -i64::from(this.line_names_itself()));
    if options.constants {
        this.output.macros = this.macro_values()?;
    }
    Ok(this.output)
}

/// The same, with the links of the includes that another compiler or other macros would carry out.
pub(crate) fn reachable(roots: &[&Source], options: &Options) -> Result<Output, Error> {
    let mut this = Preprocessor::new(options, &AnyCompiler);
    this.roots(roots)?;
    this.link_skipped_includes();
    Ok(this.output)
}

impl<'a> Preprocessor<'a> {
    fn new(options: &'a Options, compiler: &'a dyn Compiler) -> Self {
        Self {
            options,
            compiler,
            output: Output { front: options.front, ..Output::default() },
            macros: Vec::new(),
            predefined: Default::default(),
            outside_truth: None,
            has_expanded_version: false,
            is_in_condition: false,
            numbering: Numbering::default(),
            known: Default::default(),
            only_once: HashSet::new(),
            imported: HashSet::new(),
            body: 0,
            body_has_code: false,
            includes: 0,
            size: 0,
            expanded: 0,
        }
    }

    fn roots(&mut self, roots: &[&Source]) -> Result<(), Error> {
        let defines: String = self.options.defines.iter().map(|define| format!("{define}\n")).collect();
        self.size = defines.len() + roots.iter().map(|root| root.text.len()).sum::<usize>();
        if self.size > limits::TOTAL_SIZE {
            return Err(Error::in_text("the shader, its headers and its macros are past the limit of 16 MiB"));
        }
        let roots = roots.iter().map(|&root| self.add(root.clone())).collect::<Result<Vec<_>, _>>()?;
        self.body = roots.len() - 1;
        if self.options.vulkan {
            self.predefine("VULKAN", 100);
        }
        // A header that comes before the `#version` line must see its macros too.
        for &root in &roots {
            let tokens = self.output.files[root].tokens.clone();
            match lexer::lines(&tokens).map(|line| line.tokens).find(|line| !line.is_empty()) {
                Some([hash, name, rest @ ..]) if self.text(hash) == "#" && self.text(name) == "version" => {
                    self.version(name, rest)?;
                }
                _ => {}
            }
        }
        if self.output.version.is_none() {
            self.define_version(self.compiler.default_version(), "");
        }
        let defines = self.add(Source { name: DEFINES.into(), path: None, text: defines.into() })?;
        self.file(defines, 0)?;
        self.output.runs.clear();
        for root in roots {
            if !self.only_once.contains(&root) {
                self.file(root, 0)?;
            }
        }
        Ok(())
    }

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
        let mut run = Run { file, lines: 1..u32::MAX, numbering: self.numbering };
        for Line { tokens: line, numbers } in lexer::lines(&tokens) {
            let Some(first) = line.first() else { continue };
            if self.text(first) != "#" {
                if !conditions.is_active() {
                    self.note_skipped(&mut conditions, line);
                    continue;
                }
                if self.output.first_code.is_none() {
                    self.cut(&mut run, numbers.start..numbers.start);
                    self.output.first_code = Some(self.output.runs.len());
                }
                // What a file's stages share comes before each, as a header does.
                self.body_has_code |= file == self.body && !self.options.is_section;
                code.extend(line);
                continue;
            }
            let [_, name, rest @ ..] = line else { continue };
            if self.conditional(&mut conditions, name, rest)? {
                continue;
            }
            if !conditions.is_active() {
                self.note_skipped(&mut conditions, line);
                continue;
            }
            self.flush(&mut code)?;
            if self.text(name) == "line" {
                let operands = self.operands(rest)?;
                self.renumber(name, &operands, numbers.end)?;
                // A driver takes a file's name only with an extension. The next run carries the new line number.
                if operands.last().is_some_and(|last| last.kind == Kind::Quoted) {
                    self.cut(&mut run, numbers);
                }
                continue;
            }
            if self.is_ours_alone(name, rest) {
                self.cut(&mut run, numbers);
            } else if self.text(name) == "extension" && self.output.first_code.is_some() && !self.body_has_code {
                // It was in its place until a header or an included file came before it.
                self.cut(&mut run, numbers);
                self.output.late_extensions.push(self.output.directive(name, rest));
            }
            self.directive(name, rest, depth)?;
        }
        if let Some(start) = conditions.unclosed() {
            return Err(self.error(start, format!("this `#{}` has no `#endif`", self.text(start))));
        }
        self.flush(&mut code)?;
        self.output.runs.push(run);
        self.numbering = outer;
        Ok(())
    }

    /// Ends `run` before the lines that are `left_out`, and starts it again after them.
    fn cut(&mut self, run: &mut Run, left_out: std::ops::Range<u32>) {
        let next = Run { file: run.file, lines: left_out.end..u32::MAX, numbering: self.numbering };
        run.lines.end = left_out.start;
        self.output.runs.push(std::mem::replace(run, next));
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
            _ => self.is_placeholder(name) && self.is_defined(name.word),
        }
    }

    /// A line such as Godot's `#VERSION_DEFINES`, which a loader replaces.
    fn is_placeholder(&self, name: &Token) -> bool {
        name.is_name() && !self.text(name).contains(|letter: char| letter.is_ascii_lowercase())
    }

    fn directive(&mut self, name: &Token, rest: &[Token], depth: usize) -> Result<(), Error> {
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
            ("version", _) => {
                self.output.has_late_version |= self.output.version.is_none();
                self.version(name, rest)?;
            }
            ("error", _) => return Err(self.error(name, format!("#error {}", self.output.words.spell(rest)))),
            ("extension", ["all", ":", _] | [_, ":", "disable"]) => {}
            ("extension", [_, ":", _]) => self.enable(&rest[0]),
            ("extension", _) => return Err(self.error(name, "write `#extension NAME : enable`")),
            ("pragma", ["once"]) => self.only_once.extend([usize::from(name.file)]),
            ("pragma", ["shader_stage", "(", stage, ")"]) => self.output.stage = Stage::named(stage),
            ("pragma", ["include" | "import" | "glslify", ..]) => {
                self.output.loader_pragmas.push(self.output.directive(name, rest));
            }
            ("pragma", _) => {}
            _ if self.is_placeholder(name) && self.is_defined(name.word) => {}
            (other, _) if self.is_placeholder(name) => {
                let front = self.options.front;
                let message = format!(
                    "`#{other}` is no directive of GLSL; if your loader replaces it, {} drops the line, and {} gives \
                     what it stands for",
                    front.define(other),
                    front.header_file()
                );
                return Err(self.error(name, message));
            }
            (other, _) if other.contains("import") => {
                let message = format!(
                    "`#{other}` is no directive of GLSL; write `#include`, and give its folder as an include path"
                );
                return Err(self.error(name, message));
            }
            (other, _) => return Err(self.error(name, format!("`#{other}` is no directive of GLSL"))),
        }
        Ok(())
    }

    fn macro_name<'t>(&self, directive: &Token, rest: &'t [Token]) -> Result<&'t Token, Error> {
        let name = rest.first().filter(|name| name.is_name());
        name.ok_or_else(|| self.error(directive, format!("`#{}` needs the name of a macro", self.text(directive))))
    }

    /// `#line N`, `#line N STRING` or `#line N "file"`
    fn renumber(&mut self, directive: &Token, operands: &[Token], next_line: u32) -> Result<(), Error> {
        let line = match operands {
            [line @ .., Token { kind: Kind::Quoted, .. }] => line,
            [line @ .., string] if self.number(directive, operands).is_err() => {
                self.numbering.string = self.number(directive, &[*string])?;
                line
            }
            line => line,
        };
        self.numbering.shift =
            self.number(directive, line)? + i64::from(self.line_names_itself()) - i64::from(next_line);
        Ok(())
    }
}
