//! The `layout-inspect` command.

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use layout_glsl::{AnyCompiler, Define, ErrorKind, Front, Header, Options, Piece, ProgramText, Source, Stage};
use layout_inspect::{Checked, Inspection};
use layout_runtime::{Api, Error, Headless};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const EXIT_CODES: &str = "Exit codes:
  0  success
  1  a shader or one of its blocks was refused, or the driver does not agree
  2  the command line is wrong
  3  --driver found no usable OpenGL
  4  a file could not be read, or the output could not be written";

/// Shows where each member of a GLSL block lies, with no GPU.
#[derive(Parser)]
#[command(version, after_help = EXIT_CODES)]
struct Cli {
    /// Shaders or headers
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A folder in which #include looks
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// A macro, which is 1 if it has no value
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]")]
    define: Vec<Define>,
    /// Text that the program puts before each stage, such as '#version 330 core'
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    header: Vec<String>,
    /// A file that the program puts before each stage
    #[arg(long, value_name = "FILE")]
    header_file: Vec<PathBuf>,
    /// vertex, tess-control, tess-evaluation, geometry, fragment or compute, where a file's name does not say or it has several
    #[arg(long, value_parser = stage)]
    stage: Option<Stage>,
    /// Use Vulkan's rules, even if the text has none of its syntax
    #[arg(long)]
    vulkan: bool,
    /// Print Rust structs that match
    #[arg(long, conflicts_with = "json")]
    rust: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also ask this machine's GL driver, and fail unless it agrees
    #[arg(long)]
    driver: bool,
}

fn stage(word: &str) -> Result<Stage, &'static str> {
    Stage::named(word).ok_or("use vertex, tess-control, tess-evaluation, geometry, fragment or compute")
}

#[derive(Clone, Copy)]
enum Status {
    Refused = 1,
    NoGl = 3,
    File = 4,
}

struct Failure {
    status: Status,
    message: String,
}

impl From<layout_glsl::Error> for Failure {
    fn from(error: layout_glsl::Error) -> Self {
        let status = if error.kind == ErrorKind::File { Status::File } else { Status::Refused };
        Self { status, message: error.to_string() }
    }
}

fn main() -> ExitCode {
    let mut failures = Vec::new();
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let stopped = program_text(&cli, &matches).and_then(|text| run(&cli, &text, &mut failures)).err();
    failures.extend(stopped);
    for Failure { message, .. } in failures.iter().filter(|failure| !failure.message.is_empty()) {
        let _nowhere_to_tell = writeln!(io::stderr(), "error: {message}");
    }
    failures.last().map_or(ExitCode::SUCCESS, |failure| ExitCode::from(failure.status as u8))
}

fn program_text(cli: &Cli, matches: &ArgMatches) -> Result<ProgramText, Failure> {
    let root = Path::new("");
    // The two kinds of header keep their order on the command line.
    let positions = |name| matches.indices_of(name).into_iter().flatten();
    let mut headers = BTreeMap::from_iter(positions("header").zip(cli.header.iter().cloned().map(Header::Text)));
    for (position, path) in positions("header_file").zip(&cli.header_file) {
        let file = Source::from_header_file(path, root).map_err(|unusable| unusable.about(path, root))?;
        headers.insert(position, Header::File(file));
    }
    Ok(ProgramText {
        pieces: cli.files.iter().map(|path| Source::load(path, root).map(Piece::new)).collect::<Result<_, _>>()?,
        headers: headers.into_values().collect(),
        options: Options {
            include: cli.include.clone(),
            defines: cli.define.clone(),
            stage: cli.stage,
            vulkan: cli.vulkan,
            front: Front::Tool,
            ..Options::default()
        },
    })
}

fn tell<'a>(notes: impl IntoIterator<Item = &'a layout_glsl::Error>) {
    for note in notes {
        let _nowhere_to_tell = writeln!(io::stderr(), "note: {note}");
    }
}

/// What spoils only a part goes to `failures`, and the rest is still printed.
fn run(cli: &Cli, text: &ProgramText, failures: &mut Vec<Failure>) -> Result<(), Failure> {
    let mut inspection = Inspection::new(text.read(&AnyCompiler)?);
    let checked = cli.driver.then(|| ask_driver(text, &mut inspection));
    let checked = checked.and_then(|checked| checked.map_err(|failure| failures.push(failure)).ok());
    tell(inspection.notes());
    let refused = |name: &str, cause: &dyn std::fmt::Display| Failure {
        status: Status::Refused,
        message: format!("`{name}`: {cause}"),
    };
    let verdicts = || checked.iter().flatten();
    failures.extend(verdicts().filter(|one| !one.verdict.has_passed()).map(|one| refused(&one.name, &one.verdict)));
    let passed = verdicts().filter(|one| one.verdict.has_passed()).map(|one| format!("{}: {}", one.name, one.verdict));

    let text = if cli.rust {
        let generated = inspection.rust();
        tell(&generated.notes);
        failures.extend(generated.missing.iter().map(|(name, cause)| refused(name, cause)));
        let comments: String = passed.map(|text| format!("// {}\n", text.replace('\n', "\n// "))).collect();
        let is_empty = generated.source.is_empty() && generated.missing.is_empty();
        comments
            + if is_empty { "// No blocks, structs, vertex inputs or plain uniforms.\n" } else { &generated.source }
    } else {
        failures.extend(inspection.problems().into_iter().map(|(name, cause)| refused(name, cause)));
        let passed: String = passed.map(|text| format!("\n{text}")).collect();
        if cli.json {
            inspection.json(checked.as_deref()) + "\n"
        } else {
            format!("{inspection}\n{passed}").trim().to_owned() + "\n"
        }
    };
    io::stdout().write_all(text.as_bytes()).map_err(|cause| {
        // Whoever closed the pipe has seen enough.
        let is_closed = cause.kind() == io::ErrorKind::BrokenPipe;
        Failure {
            status: Status::File,
            message: if is_closed { String::new() } else { format!("cannot print: {cause}") },
        }
    })
}

fn ask_driver(text: &ProgramText, inspection: &mut Inspection) -> Result<Vec<Checked>, Failure> {
    let context = Headless::new(Api::Gl).or_else(|error| Headless::new(Api::Gles).map_err(|_| error));
    let gpu = context.map_err(|error| Failure { status: Status::NoGl, message: error.to_string() })?.gpu().clone();
    let refused = |error: Error| Failure { status: Status::Refused, message: error.to_string() };

    let program = inspection.link(&gpu, text).map_err(refused)?;
    inspection.check(&gpu, program.as_ref()).map_err(refused)
}
