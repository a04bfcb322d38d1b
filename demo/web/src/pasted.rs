//! Takes a pasted shader through each step: reading it, compiling it, checking its blocks and writing its Rust.

use crate::findings::{Findings, SHADER_NAME};
use crate::html::{Parent, Tone};
use crate::shader::Shader;
use crate::stage_hint::StageHint;
use crate::{blocks, compile, macros};
use layout_glsl::{AnyCompiler, Error, Front, Header, Options, Piece, ProgramText, Source, Stage};
use layout_inspect::Inspection;
use layout_runtime::Gpu;
use wasm_bindgen::prelude::*;
use web_sys::Element;

/// More than this would make the page slow, and no one would read them.
const MOST_BLOCKS: usize = 64;

/// What the boxes hold.
#[wasm_bindgen]
pub struct Pasted {
    shader: String,
    stage: String,
    header: String,
    macros: String,
}

#[wasm_bindgen]
impl Pasted {
    /// `stage` is empty for an include file.
    #[wasm_bindgen(constructor)]
    pub fn new(shader: String, stage: String, header: String, macros: String) -> Self {
        Self { shader, stage, header, macros }
    }
}

impl Pasted {
    fn text(&self) -> Result<ProgramText, String> {
        let source = Source::from_text(SHADER_NAME, &self.shader)
            .map_err(|problem| format!("This is no shader: {}.", problem.reason()))?;
        let defines = macros::parse(&self.macros).map_err(|problem| format!("Under Macros, {problem}."))?;
        let mut text = ProgramText {
            pieces: vec![Piece::new(source)],
            headers: vec![Header::Text(self.header.clone())],
            options: Options { defines, front: Front::Page, ..Options::default() },
        };
        // A text with marks shows all its stages.
        if text.units().is_ok_and(|units| units.iter().all(|unit| unit.stage().is_none())) {
            text.options.stage = Stage::named(&self.stage);
        }
        Ok(text)
    }
}

/// Fills `out`, and returns the summary.
pub(crate) fn show(pasted: &Pasted, gpu: Option<&Gpu>, out: &Element) -> Result<String, JsValue> {
    let mut findings = Findings::new(out, &pasted.shader);
    match pasted.text() {
        Ok(text) => report(&mut findings, gpu, text)?,
        Err(message) => findings.say(Tone::Bad, &message)?,
    }
    Ok(findings.into_summary())
}

fn report(findings: &mut Findings<'_>, gpu: Option<&Gpu>, mut text: ProgramText) -> Result<(), JsValue> {
    if !text.options.defines.is_empty() {
        let directives = Vec::from_iter(text.options.defines.iter().map(ToString::to_string));
        findings.out.add("p", "The macros were read as:")?;
        findings.out.add_code(&directives.join("\n"))?.set_id("defines");
    }
    let hint = text.options.stage.and_then(|_| StageHint::of(Shader::all(&text).ok()?.first()?));
    if let Some(StageHint::Certain { stage, .. }) = hint {
        text.options.stage = Some(stage);
    }
    hint.map(|hint| findings.say(Tone::Note, &hint.to_string())).transpose()?;

    let declarations = match text.read(&AnyCompiler) {
        Ok(declarations) => declarations,
        Err(error) => return findings.quote(Tone::Bad, &error),
    };
    let shaders = match Shader::all(&text) {
        Ok(shaders) => shaders,
        Err(error) => return findings.quote(Tone::Bad, &error),
    };
    if declarations.iter().map(|shader| shader.blocks.len()).sum::<usize>() > MOST_BLOCKS {
        let message = format!("This page shows at most {MOST_BLOCKS} blocks; layout-inspect has no such limit.");
        return findings.say(Tone::Note, &message);
    }
    if hint.is_some() {
        findings.summarize("Check the stage.");
    }
    let inspection = Inspection::new(declarations);
    let rust = inspection.rust();
    // What keeps a struct from being written is shown below, as a problem.
    let is_problem = |note: &Error| rust.missing.iter().any(|(_, error)| error == note);
    for note in inspection.notes().into_iter().filter(|note| !is_problem(note)) {
        findings.quote(Tone::Note, note)?;
    }
    let program = compile::report(findings, gpu, &shaders, hint)?;
    blocks::report(findings, gpu, &inspection, program.as_ref())?;

    let is_shown = |error: &Error| inspection.blocks.iter().any(|block| block.layout.as_ref().err() == Some(error));
    for (_, error) in rust.missing.iter().filter(|(_, error)| !is_shown(error)) {
        findings.quote(Tone::Bad, error)?;
    }
    rust.notes.iter().try_for_each(|note| findings.quote(Tone::Note, note))?;
    if !rust.source.is_empty() {
        findings.out.add("h3", "Rust")?;
        findings.out.add_code(&rust.source)?.set_id("rust");
    } else if rust.missing.is_empty() && inspection.blocks.is_empty() {
        findings
            .out
            .add("p", "No blocks, structs, vertex inputs or plain uniforms were found, so there is no Rust.")?;
    }
    Ok(())
}
