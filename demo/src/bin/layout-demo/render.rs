//! The `render` command.

use crate::{cli::Render, failure::Failure, host::Target};
use layout_demo::{Frame, Opened, SceneName, Size};
use layout_runtime::Gpu;
use std::{fs, io, path::Path};

pub(crate) fn run(gpu: &Gpu, options: &Render) -> Result<(), Failure> {
    let scenes = if options.scenes.is_empty() { &SceneName::ALL[..] } else { &options.scenes };
    let target = Target::new(gpu, options.size)?;
    fs::create_dir_all(&options.out).map_err(|cause| Failure::Write { path: options.out.clone(), cause })?;
    for &name in scenes {
        let mut scene = match name.open(gpu)? {
            Opened::Scene(scene) => scene,
            Opened::LeftOut(why) => {
                say!("{why}")?;
                continue;
            }
        };
        scene.draw(&Frame::begin(gpu, options.size, 0.0))?;
        let path = options.out.join(format!("{name}.png"));
        let path = std::path::absolute(&path).unwrap_or(path);
        save(&path, options.size, &target.pixels()?).map_err(|cause| Failure::Write { path: path.clone(), cause })?;
        say!("{name}: {}", path.display())?;
    }
    Ok(())
}

fn save(path: &Path, size: Size, pixels: &[[u8; 4]]) -> io::Result<()> {
    let top_down = pixels.chunks(size.width as usize).rev().flatten();
    let rgb: Vec<u8> = top_down.flat_map(|&[red, green, blue, _]| [red, green, blue]).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.width, size.height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb)?;
    writer.finish()?;
    fs::write(path, file)
}
