//! What a program's text declares, which a driver forgets: names that it removed, arrays that it
//! shortened, and qualifiers.

use super::Linked;
use crate::verify::scope::Scope;
use glow::HasContext;
use layout_glsl::{Block, Options, Shader, Source, Stage, Variable};
use std::{cell::OnceCell, collections::HashSet, rc::Rc};

pub(crate) struct Sources {
    texts: Vec<(Stage, String)>,
    /// No shader is missing, as one that was detached would be.
    is_whole: bool,
    /// The extensions that the text mentions and the context has.
    extensions: Vec<String>,
    /// Read when first needed. If the text cannot be read, its words.
    shaders: OnceCell<Result<Vec<Shader>, HashSet<String>>>,
}

impl Sources {
    pub(crate) fn new(gl: &glow::Context, texts: Vec<(Stage, String)>, is_whole: bool) -> Self {
        let extensions = texts.iter().flat_map(|(_, text)| extensions_in(gl, text)).collect();
        Self { texts, is_whole, extensions, shaders: OnceCell::new() }
    }

    pub(crate) fn shared(gl: &glow::Context, texts: Vec<(Stage, String)>) -> Rc<Self> {
        Rc::new(Self::new(gl, texts, true))
    }

    pub(super) fn has(&self, stage: Stage) -> bool {
        self.texts.iter().any(|(own, _)| *own == stage)
    }

    pub(super) fn is_whole(&self) -> bool {
        self.is_whole
    }

    fn shaders(&self) -> Result<&[Shader], &HashSet<String>> {
        let read = |(stage, text): &(Stage, String)| {
            let options = Options { stage: Some(*stage), extensions: self.extensions.clone(), ..Options::default() };
            layout_glsl::read(&Source::from_text("", text).ok()?, &options).ok()
        };
        let words = || self.texts.iter().flat_map(|(_, text)| words(text)).map(String::from).collect();
        self.shaders.get_or_init(|| self.texts.iter().map(read).collect::<Option<_>>().ok_or_else(words)).as_deref()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
}

/// The driver defines a macro for each of its extensions.
pub(crate) fn extensions_in(gl: &glow::Context, text: &str) -> Vec<String> {
    let names = text.match_indices("GL_").filter_map(|(start, _)| words(&text[start..]).next());
    let has = |name: &&str| [*name, &name[3..]].iter().any(|name| gl.supported_extensions().contains(*name));
    names.filter(has).map(String::from).collect()
}

impl Linked<'_> {
    fn scope<'a>(&'a self, variables: fn(&Shader) -> &[Variable]) -> Scope<'a> {
        match self.sources().map(Sources::shaders) {
            None => Scope::Unknown,
            Some(Err(words)) => Scope::Words(words),
            Some(Ok(shaders)) => Scope::of(shaders.iter().flat_map(variables)),
        }
    }

    pub(crate) fn declared_uniforms(&self) -> Scope<'_> {
        self.scope(|shader| &shader.uniforms)
    }

    pub(crate) fn declared_inputs(&self) -> Scope<'_> {
        self.scope(|shader| &shader.inputs)
    }

    /// `None` if the text is not to be had or cannot be read.
    pub(crate) fn declared_blocks(&self) -> Option<impl Iterator<Item = &Block>> {
        Some(self.sources()?.shaders().ok()?.iter().flat_map(|shader| &shader.blocks))
    }

    /// Whether the text is known to have no storage block.
    pub(crate) fn declares_no_storage(&self) -> bool {
        let is_storage = |block: &Block| block.interface == layout_glsl::Interface::Storage;
        self.sources().is_some_and(Sources::is_whole)
            && self.declared_blocks().is_some_and(|mut blocks| !blocks.any(is_storage))
    }

    /// Whether the text has a block of exactly this name.
    pub(crate) fn declares_block(&self, name: &str) -> bool {
        match self.sources().map(Sources::shaders) {
            None => false,
            Some(Err(words)) => words.contains(name),
            Some(Ok(shaders)) => shaders.iter().flat_map(|shader| &shader.blocks).any(|block| block.name == name),
        }
    }
}
