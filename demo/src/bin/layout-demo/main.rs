//! Scenes that prove `layout-runtime` on a real driver.

/// `println!` that returns an error where that would panic, as on a closed pipe.
macro_rules! say {
    ($($argument:tt)*) => {{
        use std::io::Write;
        writeln!(std::io::stdout(), $($argument)*).map_err($crate::failure::Failure::Print)
    }};
}

mod cli;
mod failure;
mod host;
mod inspect;
mod render;
mod show;
mod verify;

use clap::Parser;
use cli::{Cli, Command, Render};
use failure::Failure;
use host::Host;
use std::{io::ErrorKind, process::ExitCode};

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever was reading has seen enough.
        Err(Failure::Print(error)) if error.kind() == ErrorKind::BrokenPipe => {
            ExitCode::from(failure::Status::File as u8)
        }
        Err(failure) => {
            eprintln!("error: {failure}");
            ExitCode::from(failure.status() as u8)
        }
    }
}

fn run(Cli { api, command }: Cli) -> Result<(), Failure> {
    let open = || Host::offscreen(api.into());
    let announced = || open().and_then(|host| host.announce().map(|()| host));
    match command {
        None => {
            let host = announced()?;
            say!("{}\n", verify::run(&host.gpu)?)?;
            render::run(&host.gpu, &Render::default())
        }
        Some(Command::Verify) => say!("{}", verify::run(&announced()?.gpu)?),
        Some(Command::Render(options)) => render::run(&announced()?.gpu, &options),
        Some(Command::Show { scene, size, frames }) => show::run(api.into(), scene, size, frames),
        Some(Command::Inspect { shaders, rust }) => inspect::run(&open()?.gpu, &shaders, rust),
    }
}
