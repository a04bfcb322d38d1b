//! A program's text as `shader_types!(.., program)` embeds it in the user's binary.

use super::{builder::ProgramBuilder, files::EmbeddedPaths};
use crate::driver::Error;
use crate::objects::gpu::Gpu;
use layout_glsl::source::library::{Library, Link};
use layout_glsl::{Define, Header, Options, Piece, ProgramText, Source, Stage};

/// A `ProgramText` that can be a const. Each `usize` is an index into `files`.
#[allow(missing_docs, reason = "they mirror those of `ProgramText`")]
pub struct Embedded {
    pub files: &'static [EmbeddedFile],
    pub pieces: &'static [EmbeddedPiece],
    pub headers: &'static [EmbeddedHeader],
    /// Each is `NAME=VALUE`.
    pub defines: &'static [&'static str],
    pub links: &'static [EmbeddedLink],
    pub root: &'static str,
    pub include: &'static [&'static str],
}

#[allow(missing_docs, reason = "it mirrors `Source`")]
pub struct EmbeddedFile {
    pub name: &'static str,
    pub text: &'static str,
    pub path: Option<&'static str>,
}

#[allow(missing_docs, reason = "it mirrors `Piece`")]
pub struct EmbeddedPiece {
    pub file: usize,
    pub stage: Option<Stage>,
    pub defines: &'static [&'static str],
}

#[allow(missing_docs, reason = "it mirrors `Header`")]
pub enum EmbeddedHeader {
    Text(&'static str),
    File(usize),
}

#[allow(missing_docs, reason = "it mirrors `Link`")]
pub struct EmbeddedLink {
    pub from: &'static str,
    pub operand: &'static str,
    pub file: usize,
}

impl Embedded {
    /// A builder that holds this text.
    pub fn builder(&self, gpu: &Gpu) -> ProgramBuilder {
        match self.text() {
            Ok(text) => ProgramBuilder::new(gpu, text).embedded_from(self.paths()),
            Err(message) => ProgramBuilder::new(gpu, ProgramText::default()).failing(Error::Usage(message)),
        }
    }

    fn paths(&self) -> EmbeddedPaths {
        EmbeddedPaths {
            root: self.root.into(),
            include: self.include.iter().map(Into::into).collect(),
            by_name: self.files.iter().filter_map(|file| Some((file.name, file.path?.into()))).collect(),
        }
    }

    fn text(&self) -> Result<ProgramText, String> {
        let source = |file: &EmbeddedFile| Source { name: file.name.into(), path: None, text: file.text.into() };
        let files = Vec::from_iter(self.files.iter().map(source));
        let defines = |all: &[&str]| all.iter().map(|define| define.parse()).collect::<Result<Vec<Define>, _>>();
        let piece = |piece: &EmbeddedPiece| {
            Ok(Piece { source: files[piece.file].clone(), stage: piece.stage, defines: defines(piece.defines)? })
        };
        let header = |header: &EmbeddedHeader| match *header {
            EmbeddedHeader::Text(text) => Header::Text(text.into()),
            EmbeddedHeader::File(file) => Header::File(files[file].clone()),
        };
        let link = |link: &EmbeddedLink| {
            (Link { from: link.from.into(), operand: link.operand.into() }, files[link.file].clone())
        };
        let library = Library { links: self.links.iter().map(link).collect() }.into();
        Ok(ProgramText {
            pieces: self.pieces.iter().map(piece).collect::<Result<_, String>>()?,
            headers: self.headers.iter().map(header).collect(),
            options: Options { defines: defines(self.defines)?, library, ..Options::default() },
        })
    }
}
