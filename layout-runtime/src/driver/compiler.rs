//! Which macros the driver's compiler defines. The list of extensions is only a guess at that: it has those of
//! every GLSL version, and WebGL spells them in its own way.

use super::{Api, Driver};
use glow::HasContext;
use layout_glsl::{Compiler, Question, Stage};
use std::{cell::RefCell, collections::HashMap};

/// Past this many, a guess has to do, so that no text costs much time.
const MOST_QUESTIONS: usize = 512;

#[derive(Default)]
pub(super) struct Answers(RefCell<HashMap<Question, bool>>);

impl Compiler for Driver<'_> {
    fn default_version(&self) -> u32 {
        if self.capabilities.version.api == Api::Gles { 100 } else { 110 }
    }

    fn defines(&self, question: Question) -> bool {
        let listed = self.gl.supported_extensions();
        let bare = question.name.strip_prefix("GL_");
        let guess =
            question.is_standard || bare.is_some_and(|bare| listed.contains(&question.name) || listed.contains(bare));
        let mut answers = self.macros.0.borrow_mut();
        if answers.len() >= MOST_QUESTIONS && !answers.contains_key(&question) {
            return guess;
        }
        // The guess is tried first, since a debug callback hears of each shader that fails.
        let ask = |question: &Question| [guess, !guess].into_iter().find(|&answer| self.confirms(question, answer));
        *answers.entry(question).or_insert_with_key(|question| ask(question).unwrap_or(guess))
    }
}

impl Driver<'_> {
    /// Compiles a shader that is valid only if `answer` is right.
    fn confirms(self, question: &Question, answer: bool) -> bool {
        let Question { name, version, stage, is_enabled, .. } = question;
        let version = version.as_ref().map(|version| format!("#version {version}\n")).unwrap_or_default();
        let extension = if *is_enabled { format!("#extension {name} : enable\n") } else { String::new() };
        let unless = if answer { "ifndef" } else { "ifdef" };
        let text = format!("{version}{extension}#{unless} {name}\n#error\n#endif\nvoid main() {{}}\n");
        // An empty shader of another stage would need layout qualifiers, or an extension.
        let ty = if *stage == Some(Stage::Fragment) { glow::FRAGMENT_SHADER } else { glow::VERTEX_SHADER };
        // SAFETY: every context has these stages, and the shader is ours.
        unsafe {
            let Ok(shader) = self.gl.create_shader(ty) else { return false };
            self.gl.shader_source(shader, &text);
            self.gl.compile_shader(shader);
            let compiles = self.gl.get_shader_compile_status(shader);
            self.gl.delete_shader(shader);
            compiles
        }
    }
}
