//! Finds out what the driver's preprocessor does, by compiling tiny shaders.
//!
//! The list of extensions is only a guess at which macros are defined: it has the extensions of every GLSL version, and
//! WebGL spells them in its own way.

use super::{Api, Driver};
use glow::HasContext;
use layout_glsl::{Compiler, Question, Stage, Topic};
use std::{cell::RefCell, collections::HashMap};

/// Questions beyond this count get the guess, so that no shader can cause many compilations.
const MOST_QUESTIONS: usize = 512;

#[derive(Default)]
pub(super) struct CachedAnswers(RefCell<HashMap<Question, bool>>);

impl Compiler for Driver<'_> {
    fn default_version(&self) -> u32 {
        if self.capabilities.version.api == Api::Gles { 100 } else { 110 }
    }

    fn affirms(&self, question: Question) -> bool {
        let listed = self.gl.supported_extensions();
        let is_listed =
            |name: &str| name.strip_prefix("GL_").is_some_and(|bare| listed.contains(name) || listed.contains(bare));
        let guess = question.standard_answer || matches!(&question.topic, Topic::Macro { name, .. } if is_listed(name));
        let mut answers = self.preprocessor.0.borrow_mut();
        // A shader can have any number of `#if` conditions, so they get only half of the cache.
        let most = if matches!(question.topic, Topic::Condition(_)) { MOST_QUESTIONS / 2 } else { MOST_QUESTIONS };
        if answers.len() >= most && !answers.contains_key(&question) {
            return guess;
        }
        // The guess is tried first, since each shader that fails is reported to the user's debug callback.
        let ask = |question: &Question| [guess, !guess].into_iter().find(|&answer| self.confirms(question, answer));
        *answers.entry(question).or_insert_with_key(|question| ask(question).unwrap_or(guess))
    }
}

impl Driver<'_> {
    /// Compiles a shader that is valid only if `answer` is right.
    fn confirms(self, question: &Question, answer: bool) -> bool {
        let Question { topic, version, stage, .. } = question;
        let version = version.as_ref().map(|version| format!("#version {version}\n")).unwrap_or_default();
        let test = match topic {
            Topic::Macro { name, is_enabled: true } => format!("#extension {name} : enable\n#ifdef {name}"),
            Topic::Macro { name, is_enabled: false } => format!("#ifdef {name}"),
            Topic::Condition(condition) => format!("#if {condition}"),
            Topic::LineNamesItself => "#line 10\n#if __LINE__ == 11".into(),
        };
        let branches = if answer { "#else\n#error" } else { "#error" };
        let text = format!("{version}{test}\n{branches}\n#endif\nvoid main() {{}}\n");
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
