//! The error of everything that touches GL.

use crate::driver::{Feature, Version};
use crate::glsl::GlslError;
use crate::layout::DataError;
use crate::verify::{BlockKind, Report, names, report::MOST_LINES};
use layout_glsl::Stage;
use std::{cmp::Reverse, fmt, io, ops::Range, path::PathBuf};

/// Why a call was refused. Every call that touches GL and can fail returns this type.
///
/// Most programs pass it up with `?` and print it. The message says what is wrong and, where it can, what to change.
/// `Debug` prints the same text as `Display`, so `unwrap`, a failed test and a `main` that returns it all show a
/// readable report. To handle one case, match on it:
///
/// ```
/// use layout_runtime::{Error, Gpu, Program, Std140, UniformBuffer};
///
/// #[derive(Std140)]
/// struct Camera { eye: [f32; 3] }
///
/// # let gpu = Gpu::headless()?;
/// let shader = "#version 330
///     layout(std140) uniform Camera { vec4 eye; };
///     void main() { gl_Position = eye; }";
/// let program = Program::builder(&gpu).vertex(shader).build()?;
/// let camera = UniformBuffer::new(&gpu, &Camera { eye: [0.0; 3] })?;
///
/// let mut wrong_members = Vec::new();
/// match camera.attach(&program, "Camera", 0) {
///     Ok(()) => {}
///     Err(Error::NoSuchBlock { name, .. }) => println!("this shader does not use `{name}`"),
///     Err(Error::Mismatch(report)) => {
///         eprintln!("{report}"); // a table of the differences, and then the fixes
///         wrong_members.extend(report.faults().iter().map(|fault| fault.member.clone()));
///     }
///     Err(other) => return Err(other),
/// }
/// assert_eq!(wrong_members, ["eye"]);
/// # Ok::<(), Error>(())
/// ```
///
/// Later releases may add variants and fields, so a `match` needs a last arm for the rest, and a pattern with named
/// fields needs `..`. The type implements [`std::error::Error`], and is `Send` and `Sync`.
///
/// | when | you will most likely meet |
/// |---|---|
/// | making a `Gpu` | [`Unsupported`](Self::Unsupported), [`NoContext`](Self::NoContext) |
/// | building a program | [`Compile`](Self::Compile), [`Link`](Self::Link), [`Io`](Self::Io), [`Preprocess`](Self::Preprocess) |
/// | connecting a struct to a program | [`Mismatch`](Self::Mismatch), [`NoSuchBlock`](Self::NoSuchBlock), [`NeedsLoader`](Self::NeedsLoader) |
/// | setting one uniform | [`NoSuchUniform`](Self::NoSuchUniform), [`UniformType`](Self::UniformType) |
/// | uploading | [`OutOfRange`](Self::OutOfRange), [`Data`](Self::Data), [`Limit`](Self::Limit), [`OutOfMemory`](Self::OutOfMemory) |
/// | drawing | [`OutOfRange`](Self::OutOfRange); where the [checks](crate::Gpu::check_draws) refuse, also [`Mismatch`](Self::Mismatch) and [`Usage`](Self::Usage) |
#[non_exhaustive]
pub enum Error {
    /// A Rust type and a shader differ. The [`Report`] lists each difference, and how to fix it on either side.
    Mismatch(Report),
    /// A value and its bytes do not fit together, as when an index in a [`field!`](crate::field) path is out of range.
    Data(DataError),
    /// A name is not one that GLSL allows, or a type has no declaration in GLSL. Change what the message names.
    Glsl(GlslError),
    /// The program has no block of that name. Check the spelling. If the program's source is not known, also check
    /// that a shader uses the block: a linker may remove one that none does.
    #[non_exhaustive]
    NoSuchBlock {
        /// The kind asked for.
        kind: BlockKind,
        /// The name asked for.
        name: String,
        /// The blocks that it has.
        existing: Vec<(BlockKind, String)>,
        /// What the name stands for instead, or which name is nearest.
        help: String,
    },
    /// The program has no active uniform of that name outside a block. Check the spelling. If it is a member of a
    /// block, set it through that block's buffer.
    #[non_exhaustive]
    NoSuchUniform {
        /// The name asked for.
        name: String,
        /// The uniforms that it has.
        existing: Vec<String>,
        /// The block that has a member of that name.
        block: Option<(BlockKind, String)>,
    },
    /// A value is not of a plain uniform's type. A common cause is a bare literal: `0.5` is an `f64`, so write
    /// `0.5_f32`.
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
    /// The context lacks a feature. Create a newer context, or ask [`Gpu::supports`](crate::Gpu::supports) first and
    /// do without.
    #[non_exhaustive]
    Unsupported {
        /// What it lacks.
        feature: Feature,
        /// Its version.
        version: Version,
    },
    /// A number is past one of the device's limits. Use a smaller one; `max` is the largest that works.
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
    /// A draw or an update reaches past the end of a buffer, or its range runs backwards. Nothing was drawn or
    /// written. Correct the range or the indices, or upload more data first.
    #[non_exhaustive]
    OutOfRange {
        /// What the range counts, such as ``vertices of `Point` ``.
        what: String,
        /// The range asked for.
        range: Range<usize>,
        /// How many there are.
        len: usize,
    },
    /// An object belongs to another [`Gpu`](crate::Gpu). Make one `Gpu` for a context, and clone it.
    OtherGpu,
    /// Storage blocks, SPIR-V inputs and inputs whose names the driver cuts short cannot be verified through glow
    /// alone. Make the `Gpu` with `Gpu::with_loader` or `Gpu::from_loader`.
    NeedsLoader,
    /// The driver, or the process, has no memory for this many bytes. Free something or upload less, and try again.
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the request.
        bytes: usize,
    },
    /// A shader file could not be read. A relative path starts at the working directory of the running program.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The cause.
        cause: io::Error,
    },
    /// A file or string cannot be used as a shader: it is empty, too large or not GLSL text, or its stage is unknown.
    #[non_exhaustive]
    Source {
        /// The file's path, or the stage of a string.
        origin: String,
        /// The cause.
        reason: &'static str,
    },
    /// A shader does not compile. Correct the lines that `log` names.
    #[non_exhaustive]
    Compile {
        /// Its stage.
        stage: Stage,
        /// The driver's messages, each with the file, the line and its text.
        log: String,
    },
    /// A program does not link, as when one stage reads a variable that the stage before it does not declare.
    #[non_exhaustive]
    Link {
        /// The driver's messages.
        log: String,
    },
    /// A call makes no sense as it was made. The text says why, and what to do.
    Usage(String),
    /// The driver failed at something that should work. The text has what is known of the cause.
    Driver(String),
    /// No windowless context could be made. The text has the cause, and the printed message says what to do.
    NoContext(String),
    /// The context was lost, as after a GPU reset. Make a new context, a new `Gpu` and new objects.
    ContextLost,
    /// In a browser, glow alone cannot do this. Make the `Gpu` with `Gpu::with_webgl`.
    #[non_exhaustive]
    NeedsWebGl {
        /// What glow alone cannot do.
        what: &'static str,
    },
    /// A shader's includes or macros cannot be put together. The text has the file and the line.
    Preprocess(String),
}

/// Joins `items`. Of too many, it shows those that start most like the `wanted` name, and counts the rest.
fn list<T>(items: &[T], wanted: &str, name: impl Fn(&T) -> &str, show: impl Fn(&T) -> String) -> String {
    let mut shown = Vec::from_iter(items);
    let mut rest = String::new();
    if items.len() > MOST_LINES {
        let shared =
            |item| name(item).bytes().zip(wanted.bytes()).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
        shown.sort_by_key(|item| Reverse(shared(item)));
        shown.truncate(MOST_LINES);
        rest = format!(", and {} more", items.len() - MOST_LINES);
    }
    if items.is_empty() { "none".into() } else { Vec::from_iter(shown.into_iter().map(show)).join(", ") + &rest }
}

/// The advice for a name that the program lacks, among those that it has.
pub(crate) fn spelling_help<'a>(name: &str, existing: impl IntoIterator<Item = &'a str>) -> String {
    match names::nearest(name, existing.into_iter().filter(|other| *other != name)) {
        Some(nearest) => format!("the nearest name is `{nearest}`"),
        None => "check the name. If the program's source is not known, the linker may also have removed it because no \
                 shader uses it"
            .into(),
    }
}

/// The advice for a name that is not among the `existing` plain uniforms.
fn uniform_help(name: &str, existing: &[String]) -> String {
    let is_inside = |other: &String| {
        other.strip_prefix(name).is_some_and(|rest| rest.contains('.') && rest.starts_with(['.', '[']))
    };
    if existing.iter().any(is_inside) {
        return "that is a struct; give a struct with its members, or set each by its own name".into();
    }
    let without_indices = |path: &str| String::from_iter(path.split(['[', ']']).step_by(2));
    let wanted = without_indices(name);
    if existing.iter().any(|other| other.contains('[') && without_indices(other) == wanted) {
        return "check that each array has an index, and that the index is less than the array's length".into();
    }
    // An array is listed with its length, which is no index of it.
    let paths = existing.iter().map(|path| names::split_element(path).map_or(path.as_str(), |(array, _)| array));
    spelling_help(name, paths.flat_map(names::stems))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mismatch(report) => write!(f, "{report}"),
            Self::Data(error) => write!(f, "{error}"),
            Self::Glsl(error) => write!(f, "{error}"),
            Self::NoSuchBlock { kind, name, existing, help } => {
                let existing = list(existing, name, |(_, name)| name, |(kind, name)| format!("{kind} `{name}`"));
                write!(f, "the program has no {kind} `{}`; it has {existing}\nhelp: {help}", name.escape_debug())
            }
            Self::NoSuchUniform { name, block: Some((kind, block)), .. } => write!(
                f,
                "`{}` is {}the {kind} `{block}`, not a plain uniform; put it in a buffer, and `attach` that to `{block}`",
                name.escape_debug(),
                if name == block { "" } else { "a member of " }
            ),
            Self::NoSuchUniform { name, existing, block: None } => {
                let help = uniform_help(name, existing);
                let existing = list(existing, name, |name| name, |name| format!("`{name}`"));
                write!(f, "the program has no plain uniform `{}`; it has {existing}\nhelp: {help}", name.escape_debug())
            }
            Self::UniformType { name, rust, shader, help } => {
                write!(f, "uniform `{name}` is `{shader}` in the shader, but the value is `{rust}`; {help}")
            }
            Self::Unsupported { feature, version } => {
                write!(f, "{}, but this context is {version}", feature.requirement())
            }
            Self::Limit { what, value, limit, max } => {
                write!(f, "{what} is {value}, but {limit} allows at most {max}")?;
                if !limit.contains("TEXTURE_IMAGE_UNITS") {
                    return Ok(());
                }
                match value.checked_sub(glow::TEXTURE0 as usize).filter(|unit| unit <= max) {
                    Some(unit) => write!(f, "\nhelp: give {unit}, not GL_TEXTURE{unit}, which is only for `active_texture`"),
                    None if *value > i32::MAX as usize => f.write_str("\nhelp: a unit cannot be negative"),
                    None => Ok(()),
                }
            }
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
                "storage blocks and SPIR-V inputs cannot be verified through glow alone, nor can an input whose name the \
                 driver cuts short; create the `Gpu` with `Gpu::with_loader` or `Gpu::from_loader`, and a loader that \
                 finds `glGetProgramResourceiv`",
            ),
            Self::OutOfMemory { bytes } => write!(f, "out of memory for a buffer of {bytes} bytes"),
            Self::Io { path, cause } => {
                let path = path.to_string_lossy();
                if path.contains(';') && path.contains('{') {
                    f.write_str("a shader's text was given as a path; text goes to `vertex`, `fragment`, `source` or `header`")
                } else {
                    write!(f, "cannot read {path}: {cause}")
                }
            }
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
            Self::NoContext(text) => write!(f, "no windowless OpenGL context: {text}"),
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
