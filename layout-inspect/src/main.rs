//! The `layout-inspect` command.

use clap::Parser;
use layout_glsl::{Define, ErrorKind, Options, Shader, Stage};
use layout_inspect::{Checked, Inspection};
use layout_runtime::{Api, Error, Headless, Program};
use std::io::{self, Write};
use std::path::PathBuf;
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
    /// vertex, tess-control, tess-evaluation, geometry, fragment or compute, where a file's name does not say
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

struct Failure(Status, String);

impl From<layout_glsl::Error> for Failure {
    fn from(error: layout_glsl::Error) -> Self {
        Self(if error.kind == ErrorKind::File { Status::File } else { Status::Refused }, error.to_string())
    }
}

fn main() -> ExitCode {
    let mut failures = Vec::new();
    let stopped = run(&Cli::parse(), &mut failures).err();
    failures.extend(stopped);
    for Failure(_, message) in failures.iter().filter(|Failure(_, message)| !message.is_empty()) {
        let _nowhere_to_tell = writeln!(io::stderr(), "error: {message}");
    }
    failures.last().map_or(ExitCode::SUCCESS, |Failure(status, _)| ExitCode::from(*status as u8))
}

/// What spoils only a part goes to `failures`, and the rest is still printed.
fn run(cli: &Cli, failures: &mut Vec<Failure>) -> Result<(), Failure> {
    let include = cli.include.clone();
    let defines = cli.define.clone();
    let options = Options { include, defines, stage: cli.stage, vulkan: cli.vulkan, ..Options::default() };
    let shaders = cli.files.iter().map(|path| layout_glsl::read_file(path, &options)).collect::<Result<Vec<_>, _>>()?;
    let inspection = Inspection::new(shaders.clone());
    let checked = cli
        .driver
        .then(|| ask_driver(cli, &shaders, &inspection))
        .and_then(|checked| checked.map_err(|failure| failures.push(failure)).ok());
    let refused = |name: &str, cause: &dyn std::fmt::Display| Failure(Status::Refused, format!("`{name}`: {cause}"));
    let verdicts = || checked.iter().flatten();
    failures.extend(verdicts().filter(|one| !one.verdict.has_passed()).map(|one| refused(&one.name, &one.verdict)));
    let passed = verdicts().filter(|one| one.verdict.has_passed()).map(|one| format!("{}: {}", one.name, one.verdict));

    let text = if cli.rust {
        let generated = inspection.rust();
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
        Failure(
            Status::File,
            if cause.kind() == io::ErrorKind::BrokenPipe { String::new() } else { format!("cannot print: {cause}") },
        )
    })
}

fn ask_driver(cli: &Cli, shaders: &[Shader], inspection: &Inspection) -> Result<Vec<Checked>, Failure> {
    let context = Headless::new(Api::Gl).or_else(|error| Headless::new(Api::Gles).map_err(|_| error));
    let gpu = context.map_err(|error| Failure(Status::NoGl, error.to_string()))?.gpu().clone();
    let refused = |error: Error| Failure(Status::Refused, error.to_string());

    // GL compiles neither a header nor Vulkan's GLSL.
    let compilable = cli.files.iter().zip(shaders).filter(|(_, shader)| !shader.vulkan);
    let files: Vec<_> = compilable.filter_map(|(path, shader)| Some((shader.stage?, path))).collect();
    let mut builder = cli.include.iter().fold(Program::builder(&gpu), |builder, folder| builder.include(folder));
    builder = cli.define.iter().fold(builder, |builder, define| builder.define(define.name(), define.value()));
    builder = files.iter().fold(builder, |builder, (stage, path)| builder.file_as(*stage, path));
    let program = (!files.is_empty()).then(|| builder.build()).transpose().map_err(refused)?;
    inspection.check(&gpu, program.as_ref()).map_err(refused)
}
