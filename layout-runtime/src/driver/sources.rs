//! What a program's source text declares. A driver's reflection leaves out unused names, the unused ends of arrays,
//! and most qualifiers.

use super::{Backend, Driver, Linked};
use crate::verify::{names, scope::Scope};
use layout_glsl::{Block, Options, Shader, Source, Stage, Unit, Variable};
use std::{cell::OnceCell, collections::HashSet, rc::Rc};

/// The text that the driver was given for one shader.
pub(crate) struct ShaderText {
    pub stage: Stage,
    pub text: String,
    /// What it declares, if that is already known.
    pub declarations: Option<Shader>,
}

/// A location that is given to an input or an output before linking.
#[derive(Clone, Debug)]
pub(crate) struct BoundLocation {
    pub name: String,
    pub location: u32,
}

pub(crate) struct Sources {
    texts: Vec<ShaderText>,
    /// Every shader's text is here. In a program of the user's own, some may have been detached.
    is_whole: bool,
    /// The inputs that were given a location before linking. `None` if that is not known.
    bound_inputs: Option<Vec<BoundLocation>>,
    /// The declarations, which are read on first use. If the text cannot be parsed, the error holds its identifiers.
    shaders: OnceCell<Result<Vec<Shader>, HashSet<String>>>,
}

impl Sources {
    pub(crate) fn new(texts: Vec<ShaderText>) -> Self {
        Self { texts, is_whole: false, bound_inputs: None, shaders: OnceCell::new() }
    }

    pub(crate) fn built(texts: Vec<ShaderText>, bound_inputs: Vec<BoundLocation>) -> Rc<Self> {
        Rc::new(Self { is_whole: true, bound_inputs: Some(bound_inputs), ..Self::new(texts) })
    }

    pub(crate) fn has(&self, stage: Stage) -> bool {
        self.texts.iter().any(|shader| shader.stage == stage)
    }

    /// Whether the shaders have exactly these stages and texts.
    pub(crate) fn are<'a>(&'a self, texts: impl Iterator<Item = (Stage, &'a str)>) -> bool {
        self.texts.iter().map(|shader| (shader.stage, shader.text.as_str())).eq(texts)
    }

    pub(super) fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Whether each stage's code is here, and in one shader. Shaders of one stage can call each other's functions.
    fn has_all_code(&self) -> bool {
        let is_complete =
            self.is_whole || self.has(Stage::Compute) || (self.has(Stage::Vertex) && self.has(Stage::Fragment));
        let is_alone = |shader: &ShaderText| self.texts.iter().filter(|other| other.stage == shader.stage).count() == 1;
        is_complete && self.texts.iter().all(is_alone)
    }

    fn shaders(&self, driver: Driver<'_>) -> Result<&[Shader], &HashSet<String>> {
        let read = |ShaderText { stage, text, declarations }: &ShaderText| {
            let options = Options { stage: Some(*stage), ..Options::default() };
            declarations.clone().or_else(|| Unit::of(&Source::from_text("", text).ok()?, &options).read(&driver).ok())
        };
        let words = || self.texts.iter().flat_map(|shader| words(&shader.text)).map(String::from).collect();
        self.shaders.get_or_init(|| self.texts.iter().map(read).collect::<Option<_>>().ok_or_else(words)).as_deref()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
}

impl Linked<'_> {
    /// The declarations, or the identifiers of a text that cannot be parsed, or `None` if the text is unknown.
    fn shaders(&self) -> Option<Result<&[Shader], &HashSet<String>>> {
        Some(self.sources()?.shaders(self.driver))
    }

    fn scope<'a>(&'a self, variables: fn(&Shader) -> &[Variable]) -> Scope<'a> {
        match self.shaders() {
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

    /// Whether it is certain that the linker chose the location of this input.
    pub(crate) fn linker_placed(&self, input: &str) -> bool {
        let bound = self.sources().and_then(|sources| sources.bound_inputs.as_ref());
        bound.is_some_and(|bound| !bound.iter().any(|bound| names::alike(&bound.name, input)))
            && self.declared_inputs().get(input).is_some_and(|variable| variable.location.is_none())
    }

    /// The location that the source or the builder gives an input.
    pub(crate) fn given_location(&self, input: &Variable) -> Option<u32> {
        let bound = || names::find(self.sources()?.bound_inputs.as_ref()?, &input.name, |bound| &bound.name);
        input.location.or_else(|| Some(bound()?.location))
    }

    /// The blocks that the source declares, or `None` if the text is unknown or cannot be parsed.
    pub(crate) fn declared_blocks(&self) -> Option<impl Iterator<Item = &Block>> {
        Some(self.shaders()?.ok()?.iter().flat_map(|shader| &shader.blocks))
    }

    /// Whether the source shows that no shader reads or writes the block `name`.
    pub(crate) fn never_uses_block(&self, name: &str) -> bool {
        let named = self.declared_blocks().into_iter().flatten().filter(|block| block.name == name);
        self.sources().is_some_and(Sources::has_all_code) && named.map(|block| block.is_used).max() == Some(false)
    }

    /// Whether the program certainly has no storage block. This is for a context whose blocks cannot be listed.
    pub(crate) fn is_known_to_lack_storage(&self) -> bool {
        let is_storage = |block: &Block| block.interface == layout_glsl::Interface::Storage;
        let declares_none = self.sources().is_some_and(Sources::is_whole)
            && self.declared_blocks().is_some_and(|mut blocks| !blocks.any(is_storage));
        declares_none || self.driver.lacks_storage_blocks(self)
    }

    /// Whether the samplers may hold textures' handles, and so have no units.
    pub(crate) fn may_be_bindless(&self) -> bool {
        let is_enabled =
            |sources: &Sources| sources.texts.iter().any(|shader| shader.text.contains("_bindless_texture"));
        self.driver.capabilities.quirks.bindless_textures && self.sources().is_none_or(is_enabled)
    }

    /// Whether the text of a shader has this identifier.
    pub(super) fn mentions(&self, name: &str) -> bool {
        let mut texts = self.sources().into_iter().flat_map(|sources| &sources.texts);
        texts.any(|shader| words(&shader.text).any(|word| word == name))
    }

    /// Whether `ProgramBuilder` built the program, which therefore is never relinked.
    pub(crate) fn was_built_here(&self) -> bool {
        self.driver.sources.borrow().contains_key(&self.raw)
    }

    /// Whether the text has a block of exactly this name.
    pub(crate) fn declares_block(&self, name: &str) -> bool {
        match self.shaders() {
            None => false,
            Some(Err(words)) => words.contains(name),
            Some(Ok(shaders)) => shaders.iter().flat_map(|shader| &shader.blocks).any(|block| block.name == name),
        }
    }
}
