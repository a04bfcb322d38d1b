//! Links the text that was read, for a driver to be asked about it.

use crate::Inspection;
use layout_glsl::{AnyCompiler, Error as Note, ErrorKind, Header, Piece, ProgramText};
use layout_runtime::__private::builder;
use layout_runtime::{Api, Error, Gpu, Program};

impl Inspection {
    /// The stages of `text` as one program. `None` if it has only what GL does not compile: files of declarations,
    /// and Vulkan's GLSL.
    ///
    /// Text with no `#version` that fails as it is gets one, and a note that says so.
    ///
    /// # Errors
    /// It does not compile or link.
    pub fn link(&mut self, gpu: &Gpu, text: &ProgramText) -> Result<Option<Program>, Error> {
        let unreadable = |error: Note| Error::Preprocess(error.to_string());
        let mut compilable = ProgramText { pieces: Vec::new(), ..text.clone() };
        let mut has_version = true;
        for piece in &text.pieces {
            for unit in text.units_of(piece).map_err(unreadable)? {
                let shader = unit.read(&AnyCompiler).map_err(unreadable)?;
                if shader.stage.is_some() && !shader.vulkan {
                    has_version &= shader.has_version;
                    compilable.pieces.push(Piece { stage: shader.stage, ..piece.clone() });
                }
            }
        }
        if compilable.pieces.is_empty() {
            return Ok(None);
        }
        let failure = match builder(gpu, compilable.clone()).build() {
            Err(failure @ Error::Compile { .. }) if !has_version => failure,
            outcome => return outcome.map(Some),
        };
        for version in likely_versions(gpu) {
            let mut guessed = compilable.clone();
            let precision = if version.ends_with("es") { "\nprecision highp float;" } else { "" };
            guessed.headers.insert(0, Header::Text(format!("{version}{precision}")));
            let Ok(program) = builder(gpu, guessed).build() else { continue };
            let message = format!(
                "there is no `#version`, so the driver was given `{version}`; give the program's own, as in {}",
                text.options.front.header(&version)
            );
            self.shaders[0].notes.push(Note { kind: ErrorKind::Text, place: None, message: message.into() });
            return Ok(Some(program));
        }
        let header = text.options.front.header("#version 330 core");
        Err(Error::Usage(format!(
            "{failure}\nhelp: there is no `#version`; give all that the program puts first, as in {header}"
        )))
    }
}

/// The commonest, and the newest that the driver has.
fn likely_versions(gpu: &Gpu) -> [String; 2] {
    let version = gpu.version();
    let newest = version.major * 100 + version.minor * 10;
    match version.api {
        Api::Gles => ["#version 300 es".into(), format!("#version {newest} es")],
        _ => ["#version 330 core".into(), format!("#version {newest} core")],
    }
}
