//! The command line.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use layout_demo::{SceneName, Size};
use layout_runtime::Api;
use std::{num::NonZeroU64, path::PathBuf};

const EXIT_CODES: &str = "Exit codes:
  0  success
  1  a layout differs, or the driver refused a shader or scene
  2  the command line is wrong
  3  there is no usable OpenGL, or no display
  4  a file could not be read or written";

const DEFAULT_FOLDER: &str = "renders";

/// Proves derived GL layouts on a real driver.
///
/// With no command, it verifies every layout and renders every scene. It needs no display.
#[derive(Parser)]
#[command(version, after_help = EXIT_CODES)]
pub(crate) struct Cli {
    /// Desktop OpenGL or OpenGL ES
    #[arg(long, global = true, default_value = "gl")]
    pub api: ApiName,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Print each derived layout beside the driver's, and fail on any difference
    Verify,
    /// Render scenes to PNG files
    Render(Render),
    /// Animate a scene in a window; Escape closes it
    Show {
        #[arg(value_parser = scene_names())]
        scene: SceneName,
        /// The window's first size
        #[arg(long, value_name = "WxH", default_value_t)]
        size: Size,
        /// Close after this many frames
        #[arg(long, value_name = "N")]
        frames: Option<NonZeroU64>,
    },
    /// Link your own shaders, and print their attributes and blocks
    Inspect {
        /// Files named .vert, .tesc, .tese, .geom, .frag or .comp; one is enough
        #[arg(required = true, value_name = "SHADER")]
        shaders: Vec<PathBuf>,
        /// Print Rust structs that match, in place of the tables
        #[arg(long)]
        rust: bool,
    },
}

#[derive(Args)]
pub(crate) struct Render {
    /// All of them, if none is named
    #[arg(value_name = "SCENE", value_parser = scene_names())]
    pub scenes: Vec<SceneName>,
    /// The folder for the pictures, which is created if need be
    #[arg(long, value_name = "DIR", default_value = DEFAULT_FOLDER)]
    pub out: PathBuf,
    /// The size of each picture, at most 8192x8192
    #[arg(long, value_name = "WxH", default_value_t)]
    pub size: Size,
}

impl Default for Render {
    fn default() -> Self {
        Self { scenes: Vec::new(), out: DEFAULT_FOLDER.into(), size: Size::default() }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum ApiName {
    Gl,
    Gles,
}

impl From<ApiName> for Api {
    fn from(name: ApiName) -> Self {
        match name {
            ApiName::Gl => Self::Gl,
            ApiName::Gles => Self::Gles,
        }
    }
}

fn scene_names() -> impl TypedValueParser<Value = SceneName> {
    let names = SceneName::ALL.map(|scene| PossibleValue::new(scene.name()).help(scene.summary()));
    PossibleValuesParser::new(names).try_map(|name| SceneName::named(&name).ok_or("no such scene"))
}
