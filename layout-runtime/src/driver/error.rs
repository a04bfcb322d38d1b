//! The error of everything that touches GL.

use crate::driver::{Feature, Version};
use crate::glsl::GlslError;
use crate::layout::DataError;
use crate::verify::{BlockKind, Report};
use layout_glsl::Stage;
use std::{fmt, io, ops::Range, path::PathBuf};

/// Why a call was refused. `Debug` prints the same text as `Display`, so that `unwrap` and a failed
/// test show a readable report.
#[non_exhaustive]
pub enum Error {
    /// A Rust type and a shader differ.
    Mismatch(Report),
    /// A value and its bytes do not fit together.
    Data(DataError),
    /// A name is not one that GLSL allows, or a type has no declaration.
    Glsl(GlslError),
    /// The program has no active block of that name.
    #[non_exhaustive]
    NoSuchBlock {
        /// The kind asked for.
        kind: BlockKind,
        /// The name asked for.
        name: String,
        /// The blocks that it has.
        existing: Vec<(BlockKind, String)>,
    },
    /// The program has no active plain uniform of that name.
    #[non_exhaustive]
    NoSuchUniform {
        /// The name asked for.
        name: String,
        /// The uniforms that it has.
        existing: Vec<String>,
        /// The block that has a member of that name.
        block: Option<(BlockKind, String)>,
    },
    /// A value is not of a plain uniform's type.
    #[non_exhaustive]
    UniformType {
        /// The uniform.
        name: String,
        /// The value's GLSL type.
        rust: String,
        /// The uniform's type.
        shader: String,
        /// What to give it instead.
        help: String,
    },
    /// The context lacks something.
    #[non_exhaustive]
    Unsupported {
        /// What it lacks.
        feature: Feature,
        /// Its version.
        version: Version,
    },
    /// A number is past one of the device's limits.
    #[non_exhaustive]
    Limit {
        /// What the number counts.
        what: String,
        /// The number.
        value: usize,
        /// The limit's name, such as `GL_MAX_UNIFORM_BLOCK_SIZE`.
        limit: &'static str,
        /// The largest number allowed.
        max: usize,
    },
    /// A draw or an update reaches past the end of a buffer.
    #[non_exhaustive]
    OutOfRange {
        /// What the range counts, such as ``vertices of `Point` ``.
        what: String,
        /// The range asked for.
        range: Range<usize>,
        /// How many there are.
        len: usize,
    },
    /// An object belongs to another [`Gpu`](crate::Gpu).
    OtherGpu,
    /// Storage blocks and SPIR-V inputs cannot be verified without `Gpu::with_loader`.
    NeedsLoader,
    /// The driver, or the process, has no memory for this many bytes.
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the request.
        bytes: usize,
    },
    /// A shader file could not be read.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The cause.
        cause: io::Error,
    },
    /// A file or string is not a shader that can be compiled.
    #[non_exhaustive]
    Source {
        /// The file's path, or the stage of a string.
        origin: String,
        /// The cause.
        reason: &'static str,
    },
    /// A shader does not compile.
    #[non_exhaustive]
    Compile {
        /// Its stage.
        stage: Stage,
        /// The driver's messages, each with the file, the line and its text.
        log: String,
    },
    /// A program does not link.
    #[non_exhaustive]
    Link {
        /// The driver's messages.
        log: String,
    },
    /// A call makes no sense as it was made. The text says why, and what to do.
    Usage(String),
    /// The driver failed at something that should work.
    Driver(String),
    /// No windowless context could be made. The text has the cause.
    NoContext(String),
    /// The context was lost, as after a GPU reset. Every object has to be made again, on a new one.
    ContextLost,
    /// In a browser, this needs `Gpu::with_webgl`.
    #[non_exhaustive]
    NeedsWebGl {
        /// What glow alone cannot do.
        what: &'static str,
    },
    /// A shader's includes or macros cannot be put together. The text has the file and the line.
    Preprocess(String),
}

fn list<T>(items: &[T], name: impl Fn(&T) -> String) -> String {
    if items.is_empty() { "none".into() } else { items.iter().map(name).collect::<Vec<_>>().join(", ") }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const UNUSED: &str = "help: check the name; a linker also removes what no shader uses";
        match self {
            Self::Mismatch(report) => write!(f, "{report}"),
            Self::Data(error) => write!(f, "{error}"),
            Self::Glsl(error) => write!(f, "{error}"),
            Self::NoSuchBlock { kind, name, existing } => {
                let existing = list(existing, |(kind, name)| format!("{kind} `{name}`"));
                write!(f, "the program has no {kind} `{}`; it has {existing}\n{UNUSED}", name.escape_debug())
            }
            Self::NoSuchUniform { name, block: Some((kind, block)), .. } => write!(
                f,
                "`{}` is a member of the {kind} `{block}`, not a plain uniform; put it in a buffer, and `attach` that to `{block}`",
                name.escape_debug()
            ),
            Self::NoSuchUniform { name, existing, block: None } => {
                let existing = list(existing, |name| format!("`{name}`"));
                write!(f, "the program has no plain uniform `{}`; it has {existing}\n{UNUSED}", name.escape_debug())
            }
            Self::UniformType { name, rust, shader, help } => {
                write!(f, "uniform `{name}` is `{shader}` in the shader, but the value is `{rust}`; {help}")
            }
            Self::Unsupported { feature, version } => {
                write!(f, "{}, but this context is {version}", feature.requirement())
            }
            Self::Limit { what, value, limit, max } => write!(f, "{what} is {value}, but {limit} allows at most {max}"),
            Self::OutOfRange { what, range, .. } if range.start > range.end => {
                write!(f, "the range {range:?} of {what} ends before it starts")
            }
            Self::OutOfRange { what, range, len } => {
                write!(f, "{what} {range:?} are needed, but the buffer holds {len}")
            }
            Self::OtherGpu => {
                f.write_str("the object belongs to another `Gpu`; make one `Gpu` for a context, and clone it")
            }
            Self::NeedsLoader => f.write_str(
                "storage blocks and SPIR-V inputs cannot be verified through glow alone; create the `Gpu` with \
                 `Gpu::with_loader` or `Gpu::from_loader`, and a loader that finds `glGetProgramResourceiv`",
            ),
            Self::OutOfMemory { bytes } => write!(f, "out of memory for a buffer of {bytes} bytes"),
            Self::Io { path, cause } => write!(f, "cannot read {}: {cause}", path.display()),
            Self::Source { origin, reason } => write!(f, "cannot use {origin}: {reason}"),
            Self::Compile { stage, log } => write!(f, "the {stage} does not compile\n{log}"),
            Self::Link { log } => write!(f, "the program does not link\n{log}"),
            Self::ContextLost => {
                f.write_str("the GL context was lost; make a new `Gpu` and new objects once there is a context again")
            }
            Self::NeedsWebGl { what } => {
                write!(f, "on WebGL, glow alone cannot {what}; create the `Gpu` with `Gpu::with_webgl`")
            }
            Self::Usage(text) | Self::Preprocess(text) => f.write_str(text),
            Self::Driver(text) => write!(f, "the driver failed: {text}"),
            Self::NoContext(cause) => write!(
                f,
                "no windowless OpenGL context: {cause}\n\
                 help: install EGL and Mesa, which need no GPU or display\n  \
                 Debian, Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri\n  \
                 Fedora: dnf install mesa-libEGL mesa-dri-drivers\n  \
                 Arch: pacman -S mesa"
            ),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<Report> for Error {
    fn from(report: Report) -> Self {
        Self::Mismatch(report)
    }
}

impl From<DataError> for Error {
    fn from(error: DataError) -> Self {
        Self::Data(error)
    }
}

impl From<GlslError> for Error {
    fn from(error: GlslError) -> Self {
        Self::Glsl(error)
    }
}

/// Refuses a range that is not within `0..len`.
#[inline(always)]
pub(crate) fn within(what: impl FnOnce() -> String, range: Range<usize>, len: usize) -> Result<(), Error> {
    if range.start <= range.end && range.end <= len {
        Ok(())
    } else {
        Err(Error::OutOfRange { what: what(), range, len })
    }
}
