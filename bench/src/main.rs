//! Runs layout-runtime beside its peers, and prints each figure.

mod checks;
mod compile;
mod foreign;
mod frames;
mod gl;
mod hand;
mod harness;
mod pack;
mod program;
mod reader;
mod reload;
mod report;
mod uniforms;
mod workloads;

use clap::{Parser, ValueEnum};
use harness::Harness;
use report::Report;
use std::process::Command;

#[derive(Parser)]
#[command(about)]
struct Cli {
    /// All of them, if none is named
    sections: Vec<Section>,
    /// How many turns each contestant gets
    #[arg(long, default_value_t = 21)]
    rounds: u32,
    /// Only the packing workloads whose name has this in it
    #[arg(long, default_value = "")]
    only: String,
    /// The driver for `frames`
    #[arg(long, default_value = "amdgpu")]
    driver: frames::Driver,
    /// Runs the frames on the driver that this process has; `frames` starts such a process
    #[arg(long, hide = true)]
    frames_only: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Section {
    /// Packing and unpacking, in a release build
    Pack,
    /// Packing and building a program, in a debug build
    Debug,
    /// Whole frames on a hardware driver, beside raw glow and glium
    Frames,
    /// Single uploads and draws, on the system's driver
    Gl,
    /// Thousands of reloads of one program, on the system's driver
    Reload,
    /// The shader reader, beside glslang
    Read,
    /// Compile times and code size
    Compile,
}

fn main() {
    let Cli { sections, rounds, only, driver, frames_only } = Cli::parse();
    let harness = Harness::new(rounds);
    if cfg!(debug_assertions) {
        assert!(matches!(sections[..], [Section::Debug]), "run with --release; it starts the debug build itself");
        return print!("{}{}", pack::debug(&harness), gl::debug(&harness));
    }
    if frames_only {
        return print!("{}", frames::in_this_process(&harness, driver));
    }
    let run = |section: &Section| match section {
        Section::Pack => pack::release(&harness, &only).to_string(),
        Section::Debug => in_new_process(&["--", "debug", "--rounds", &rounds.to_string()]),
        Section::Frames => frames::on(driver, rounds),
        Section::Gl => gl::release(&harness).to_string(),
        // The other sections would add to the resident memory.
        Section::Reload if sections.len() != 1 => in_new_process(&["--release", "--", "reload"]),
        Section::Reload => reload::run().to_string(),
        Section::Read => reader::run(&harness).to_string(),
        // A child process inherits its parent's peak memory, which packing has raised.
        Section::Compile if sections.len() != 1 => {
            in_new_process(&["--release", "--", "compile", "--rounds", &rounds.to_string()])
        }
        Section::Compile => compile::run(&harness).to_string(),
    };
    let sections = if sections.is_empty() { Section::value_variants() } else { &sections };
    print!("{}", sections.iter().map(run).collect::<String>());
}

/// The tables of `cargo run` with these arguments, without the harness's progress before them.
fn in_new_process(arguments: &[&str]) -> String {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(env!("CARGO_MANIFEST_DIR")).args(["run", "--quiet"]).args(arguments);
    let output = cargo.output().expect("cargo runs");
    let text = String::from_utf8_lossy(&output.stdout);
    let start = text.find(Report::HEADING).unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    text[start..].into()
}
