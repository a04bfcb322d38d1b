//! `cargo run -- [MODEL.gltf | MODEL.glb] [OUT.png]` draws a model in its rest pose and base colours.

mod extensions;
mod model;
mod parse;
mod sample;
mod scene;
mod target;

use layout_runtime::{DrawChecks, Gpu};
use model::Model;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use target::Picture;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let (mut outputs, mut models): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).map(PathBuf::from).partition(|path| path.extension().is_some_and(|it| it == "png"));
    let output = outputs.pop().unwrap_or("model.png".into());
    let model = models.pop();
    if !models.is_empty() || !outputs.is_empty() {
        eprintln!("usage: layout-gltf-example [MODEL.gltf | MODEL.glb] [OUT.png]");
        return ExitCode::from(2);
    }
    match run(model.as_deref(), &output) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(path: Option<&Path>, output: &Path) -> Result<()> {
    let model = match path {
        Some(path) => Model::open(path).map_err(|error| format!("cannot use {}: {error}", path.display()))?,
        None => sample::model()?,
    };
    let picture = render(&model)?;
    model.note_omissions();
    if picture.pixels.iter().all(|pixel| *pixel == target::BACKGROUND) {
        eprintln!("note: the picture is blank; the model has no area, wrong bounds, or lies too far from the origin");
    }
    picture.save(output).map_err(|error| format!("cannot write {}: {error}", output.display()))?;
    println!("wrote {}", output.display());
    Ok(())
}

fn render(model: &Model) -> Result<Picture> {
    let gpu = Gpu::headless()?;
    gpu.check_draws(DrawChecks::Strict);
    Picture::of(&gpu, || scene::draw(&gpu, model))
}
