//! What the page says about a pasted shader.

use crate::html::Parent;
use layout_glsl::{AnyCompiler, Error, Front, Header, Options, Piece, ProgramText, Source, Stage};
use layout_inspect::{ByteMap, Inspected, Inspection, Reordering, Verdict};
use layout_runtime::__private::builder;
use layout_runtime::{Gpu, Program};
use wasm_bindgen::prelude::*;
use web_sys::Element;

/// More than this would make the page slow, and no one would read them.
const MOST_BLOCKS: usize = 64;

const EMPTY_FRAGMENT: &str = "#version 300 es\nvoid main() {}";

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
    /// `macros` are `NAME` or `NAME=VALUE`, with spaces between them.
    #[wasm_bindgen(constructor)]
    pub fn new(shader: String, stage: String, header: String, macros: String) -> Self {
        Self { shader, stage, header, macros }
    }
}

impl Pasted {
    fn text(&self) -> Result<ProgramText, String> {
        let source = Source::from_text("shader", &self.shader)
            .map_err(|problem| format!("This is no shader: {}.", problem.reason()))?;
        let defines = self.macros.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        let mut text = ProgramText {
            pieces: vec![Piece::new(source)],
            headers: vec![Header::Text(self.header.clone())],
            options: Options { defines, front: Front::Page, ..Options::default() },
        };
        // A text with marks shows all its stages.
        if text.units().is_ok_and(|units| units[0].stage().is_none()) {
            text.options.stage = Stage::named(&self.stage);
        }
        Ok(text)
    }
}

pub(crate) fn show(pasted: &Pasted, gpu: Option<&Gpu>, out: &Element) -> Result<(), JsValue> {
    out.set_text_content(None);
    let text = match pasted.text() {
        Ok(text) => text,
        Err(message) => return out.add_verdict("p", &message, false).map(drop),
    };
    let source = text.pieces[0].source.clone();
    let inspection = match text.read(&AnyCompiler) {
        Ok(shaders) if shaders.iter().map(|shader| shader.blocks.len()).sum::<usize>() > MOST_BLOCKS => {
            let message = format!("This page shows at most {MOST_BLOCKS} blocks; layout-inspect has no such limit.");
            return out.add_verdict("p", &message, false).map(drop);
        }
        Ok(shaders) => Inspection::new(shaders),
        Err(error) => return add_error(out, &error, &source),
    };
    inspection.notes().into_iter().try_for_each(|note| add_error(out, note, &source))?;
    let program = gpu.map(|gpu| link(gpu, &text, out)).transpose()?.flatten();
    let checked =
        gpu.map(|gpu| inspection.check(gpu, program.as_ref())).transpose().map_err(crate::thrown)?.unwrap_or_default();
    let unasked = Verdict::NotAsked("there is no WebGL 2 context".into());
    let mut verdicts = checked.iter().map(|checked| &checked.verdict);
    for block in &inspection.blocks {
        out.add("h3", &block.title())?;
        match &block.layout {
            Err(error) => add_error(out, error, &source)?,
            Ok(_) => add_block(out, block, verdicts.next().unwrap_or(&unasked))?,
        }
    }
    for other in checked.iter().skip(checked.len() - verdicts.len()) {
        out.add_verdict("p", &format!("{}: {}", other.name, other.verdict), other.verdict.has_passed())?;
    }
    let rust = inspection.rust();
    let is_shown = |error: &Error| inspection.blocks.iter().any(|block| block.layout.as_ref().err() == Some(error));
    rust.missing
        .iter()
        .filter(|(_, error)| !is_shown(error))
        .try_for_each(|(_, error)| add_error(out, error, &source))?;
    rust.notes.iter().try_for_each(|note| add_error(out, note, &source))?;
    if !rust.source.is_empty() {
        out.add("h3", "Rust")?;
        out.add_code(&rust.source)?.set_id("rust");
    } else if !out.has_child_nodes() {
        out.add("p", "It has no blocks, structs, vertex inputs or plain uniforms.")?;
    }
    Ok(())
}

/// The text as it stands, if it has a vertex shader in the browser's own GLSL. Any other needs a partner, or a
/// translation.
fn link(gpu: &Gpu, text: &ProgramText, out: &Element) -> Result<Option<Program>, JsValue> {
    let units = text.units().unwrap_or_default();
    let of = |stage| units.iter().find(|unit| unit.stage() == Some(stage));
    let vertex = of(Stage::Vertex).and_then(|unit| unit.assemble(&AnyCompiler).ok());
    if !vertex.is_some_and(|vertex| vertex.text.split_whitespace().take(3).eq(["#version", "300", "es"])) {
        return Ok(None);
    }
    let program = builder(gpu, text.clone());
    match if of(Stage::Fragment).is_some() { program } else { program.fragment(EMPTY_FRAGMENT) }.build() {
        Ok(program) => Ok(Some(program)),
        Err(error) => out.add_code(&error.to_string()).map(|code| code.set_class_name("bad")).map(|()| None),
    }
}

fn add_error(out: &Element, error: &Error, source: &Source) -> Result<(), JsValue> {
    let Some(place) = error.place.as_ref().filter(|place| place.file == source.name) else {
        return out.add_verdict("p", &error.to_string(), false).map(drop);
    };
    out.add_verdict("p", &format!("Line {}: {}", place.line, error.message), false)?;
    let line = source.text.lines().nth((place.line as usize).saturating_sub(1)).unwrap_or_default();
    out.add_code(&format!("{} | {}", place.line, String::from_iter(line.chars().take(300)))).map(drop)
}

fn add_block(out: &Element, block: &Inspected, verdict: &Verdict) -> Result<(), JsValue> {
    block.advice().map(|advice| out.add("p", advice)).transpose()?;
    let (layout, sentence) = match (&block.layout, verdict) {
        (_, Verdict::Chosen(chosen)) => {
            (Some(chosen), "this driver chose the offsets below, and another may not".into())
        }
        (layout, _) => (layout.as_ref().ok().and_then(Option::as_ref), verdict.to_string()),
    };
    out.add_verdict("p", &format!("In this browser, {sentence}"), verdict.has_passed())?;
    let Some(layout) = layout else { return Ok(()) };
    let caption = format!("{} bytes, of which {} are padding", layout.size, layout.padding());
    let body = out.add_table(&caption, &["byte", "+0", "+4", "+8", "+12"])?;
    body.parent_element().inspect(|table| table.set_class_name("map"));
    for row in ByteMap::of(layout).rows {
        let line = body.add("tr", "")?;
        line.add("th", &row.offset.to_string())?.set_attribute("scope", "row")?;
        for cell in row.cells {
            let text = Some(cell.text()).filter(|text| !text.is_empty());
            let element = line.add("td", text.as_deref().unwrap_or("padding"))?;
            element.set_attribute("colspan", &cell.words().to_string())?;
            element.set_class_name(if cell.label.is_some() { "value" } else { "padding" });
        }
    }
    Reordering::of(block).map(|smaller| out.add_code(&smaller.to_string())).transpose().map(drop)
}
