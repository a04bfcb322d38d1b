//! Compiles and links what WebGL 2 can, and says why the rest was not compiled.

use crate::findings::Findings;
use crate::html::{Parent, Tone};
use crate::shader::Shader;
use crate::stage_hint::StageHint;
use layout_glsl::Stage;
use layout_glsl::source::{clean, log};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Error, Gpu, Program};
use wasm_bindgen::JsValue;

pub(crate) const NO_CONTEXT: &str = "there is no WebGL 2 context";

enum Outcome {
    Compiles,
    Fails { log: String },
    Skipped { reason: String },
}

/// Reports on each shader. Returns their program, if they link.
pub(crate) fn report(
    findings: &mut Findings<'_>,
    gpu: Option<&Gpu>,
    shaders: &[Shader],
    hint: Option<StageHint>,
) -> Result<Option<Program>, JsValue> {
    let mut all_compile = true;
    for shader in shaders {
        let name = shader.stage.map_or("text".into(), |stage| stage.to_string());
        let outcome = compile(gpu, shader).unwrap_or_else(|reason| Outcome::Skipped { reason });
        all_compile &= matches!(outcome, Outcome::Compiles);
        match outcome {
            Outcome::Compiles => findings.summarize(format!("The {name} compiles in this browser.")),
            Outcome::Fails { log } => {
                let lacks_extension = log.contains("extension is not supported");
                let sentence = match lacks_extension {
                    true => format!("The {name} needs an extension that this browser lacks."),
                    false => format!("The {name} does not compile."),
                };
                // The text may be correct in another browser, or as another stage.
                let may_be_correct = lacks_extension || matches!(hint, Some(StageHint::NoPosition));
                let tone = if may_be_correct { Tone::Note } else { Tone::Bad };
                findings.say(tone, &sentence)?;
                findings.out.add_code(&log)?;
                findings.summarize(sentence);
            }
            Outcome::Skipped { reason } => {
                findings.summarize(format!("The {name} was not compiled."));
                let text = format!(
                    "The {name} was not compiled, because {reason}. Only its declarations were read, so a mistake in a \
                     function would not be found here."
                );
                findings.say(Tone::Note, &text)?;
            }
        }
    }
    match gpu {
        Some(gpu) if all_compile => link(findings, gpu, shaders),
        _ => Ok(None),
    }
}

/// The error is the reason why the shader cannot be compiled here.
fn compile(gpu: Option<&Gpu>, shader: &Shader) -> Result<Outcome, String> {
    let shader_type = match shader.stage.ok_or("it has no stage")? {
        Stage::Vertex => glow::VERTEX_SHADER,
        Stage::Fragment => glow::FRAGMENT_SHADER,
        other => return Err(format!("WebGL 2 has no {other}s")),
    };
    match shader.version().as_deref() {
        Some("300 es" | "100") => {}
        Some(other) => return Err(format!("it is `#version {other}`, and WebGL 2 compiles only `300 es` and `100`")),
        None => return Err("it has no `#version`; if your program adds one, give it under Header".into()),
    }
    if !shader.has(&["main", "("]) {
        return Err("it has no `main` function".into());
    }
    let gl = gpu.ok_or(NO_CONTEXT)?.gl();
    // Without `#line`, the numbers in the log lead to the lines in the boxes.
    let renumbered = shader.assembled.without_line_directives();
    let text = renumbered.as_ref().unwrap_or(&shader.assembled.text);
    // `ProgramBuilder` would need a second stage, whose errors could not be told from the user's.
    // SAFETY: WebGL 2 has both stages, and the shader is used only between its creation and its deletion.
    let failure = unsafe {
        let raw = gl.create_shader(shader_type).map_err(|_| NO_CONTEXT)?;
        gl.shader_source(raw, &clean::to_ascii(text));
        gl.compile_shader(raw);
        let failure = (!gl.get_shader_compile_status(raw)).then(|| gl.get_shader_info_log(raw));
        gl.delete_shader(raw);
        failure
    };
    match failure {
        None => Ok(Outcome::Compiles),
        // Only a lost context fails with no log.
        Some(log) if log.is_empty() => Err(NO_CONTEXT.into()),
        Some(log) => Ok(Outcome::Fails { log: log::annotate(&log, &shader.assembled).trim_start().into() }),
    }
}

/// A vertex shader by itself gets an empty fragment shader, so that the driver reports its blocks and inputs. A fragment
/// shader by itself is not linked, since it needs the outputs of its own vertex shader.
fn link(findings: &mut Findings<'_>, gpu: &Gpu, shaders: &[Shader]) -> Result<Option<Program>, JsValue> {
    let of = |stage| shaders.iter().find(|shader| shader.stage == Some(stage));
    let Some(vertex) = of(Stage::Vertex) else {
        findings.summarize("It was not linked with a vertex shader.");
        return Ok(None);
    };
    let fragment = of(Stage::Fragment).map(|shader| &shader.assembled.text);
    let empty = format!("#version {}\nvoid main() {{}}", vertex.version().unwrap_or_default());
    match Program::builder(gpu).vertex(&vertex.assembled.text).fragment(fragment.unwrap_or(&empty)).build() {
        Ok(program) => {
            if fragment.is_some() {
                findings.summarize("They link.");
            }
            Ok(Some(program))
        }
        Err(Error::Link { log, .. }) => {
            findings.summarize("The program does not link.");
            findings.say(Tone::Bad, "The program does not link.")?;
            findings.out.add_code(log.trim()).map(|_| None)
        }
        Err(other) => findings.say(Tone::Note, &format!("The program was not linked: {other}")).map(|()| None),
    }
}
