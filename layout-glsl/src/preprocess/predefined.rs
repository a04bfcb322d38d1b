//! The macros that come from the version, and from the compiler.

use super::Preprocessor;
use super::words::{Token, Word};
use crate::{Error, Question, Topic};
use std::collections::HashSet;

#[derive(Default)]
pub(super) struct Predefined {
    /// What follows `#version`.
    version: Option<String>,
    /// The names that the compiler has answered for, or that the text has defined itself.
    pub settled: HashSet<Word>,
    enabled: HashSet<Word>,
    has_old_line_rule: bool,
}

impl Preprocessor<'_> {
    /// The first one counts.
    pub(super) fn version(&mut self, directive: &Token, rest: &[Token]) -> Result<(), Error> {
        if self.output.version.is_some() {
            return Ok(());
        }
        let number = rest.first().and_then(|number| self.text(number).parse::<u32>().ok());
        let Some(number @ 100..=460) = number else {
            let message = format!(
                "`#version` needs a number from 100 to 460; if your loader fills it in, give {}",
                self.options.front.header("#version 330 core")
            );
            return Err(self.error(directive, message));
        };
        let profile = rest.get(1).map_or("", |profile| self.text(profile));
        let profile = ["es", "core", "compatibility"].into_iter().find(|known| *known == profile).unwrap_or("");
        self.define_version(number, profile);
        self.predefined.version = Some(format!("{number} {profile}"));
        self.output.version = Some(self.output.directive(directive, rest));
        Ok(())
    }

    pub(super) fn define_version(&mut self, number: u32, profile: &str) {
        let is_es = number == 100 || profile == "es";
        self.predefine("__VERSION__", number);
        if is_es {
            self.predefine("GL_ES", 1);
        } else if number >= 150 {
            self.predefine("GL_core_profile", 1);
            if profile == "compatibility" {
                self.predefine("GL_compatibility_profile", 1);
            }
        }
        if is_es || number >= 130 {
            self.predefine("GL_FRAGMENT_PRECISION_HIGH", 1);
        }
        self.predefined.has_old_line_rule = !is_es && number < 330;
    }

    /// Enabling an extension that the compiler lacks is only a warning.
    pub(super) fn enable(&mut self, extension: &Token) {
        if self.predefined.enabled.insert(extension.word) && !self.is_defined(extension.word) {
            self.predefined.settled.remove(&extension.word);
            self.ask(extension);
        }
    }

    /// Lets the compiler decide about each reserved name among `tokens`.
    pub(super) fn settle(&mut self, tokens: &[Token]) {
        for token in tokens {
            let name = self.text(token);
            let is_built_in = matches!(name, "__VERSION__" | "__LINE__" | "__FILE__");
            if token.is_name() && (name.starts_with("GL_") || name.starts_with("__")) && !is_built_in {
                self.ask(token);
            }
        }
    }

    fn ask(&mut self, name: &Token) {
        if !self.predefined.settled.insert(name.word) {
            return;
        }
        let text = self.text(name).to_owned();
        let topic = Topic::Macro { name: text.clone(), is_enabled: self.predefined.enabled.contains(&name.word) };
        if self.compiler_affirms(topic, self.is_defined(name.word)) {
            self.predefine(&text, 1);
        } else {
            self.undefine(name.word);
        }
    }

    pub(super) fn line_names_itself(&self) -> bool {
        self.predefined.has_old_line_rule && self.compiler_affirms(Topic::LineNamesItself, true)
    }

    pub(super) fn compiler_affirms(&self, topic: Topic, standard_answer: bool) -> bool {
        let version = self.predefined.version.clone();
        self.compiler.affirms(Question { topic, version, stage: self.options.stage, standard_answer })
    }
}
