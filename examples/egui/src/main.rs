//! Paints one egui frame with our painter and with egui_glow's, and fails unless every pixel is the same.
//!
//! `cargo run -- picture.png` also saves it.

mod painter;

use egui::{Color32, Rect, Slider, pos2, vec2};
use layout_runtime::Gpu;
use layout_runtime::glow::{self, HasContext};
use std::{collections::HashSet, error::Error, fs::File};

const SIZE: [u32; 2] = [720, 480];
const SCALE: f32 = 1.5;

fn interface(context: &egui::Context) {
    egui::Window::new("Painted by layout-runtime").default_pos([20.0, 20.0]).default_width(250.0).show(context, |ui| {
        ui.heading("Text, shapes and clipping");
        ui.checkbox(&mut true, "epaint::Vertex, as it is");
        ui.add(Slider::new(&mut 0.7, 0.0..=1.0).text("a slider"));
        egui::ScrollArea::vertical().max_height(105.0).show(ui, |ui| {
            for line in 0..20 {
                ui.colored_label(
                    Color32::from_rgb(255, 90 + 8 * line, 40),
                    format!("Line {line}, until the list cuts one off"),
                );
            }
        });
    });
    egui::Window::new("In front").fixed_pos([240.0, 150.0]).show(context, |ui| {
        let (response, painter) = ui.allocate_painter(vec2(170.0, 90.0), egui::Sense::hover());
        painter.circle_filled(response.rect.center(), 70.0, Color32::from_rgba_unmultiplied(60, 160, 255, 170));
    });
}

/// Clears the framebuffer, paints, and returns the pixels from the bottom row up.
fn picture(
    gl: &glow::Context,
    paint: impl FnOnce() -> Result<(), layout_runtime::Error>,
) -> Result<Vec<[u8; 4]>, Box<dyn Error>> {
    let [width, height] = SIZE.map(|side| side as i32);
    let mut pixels = vec![[0; 4]; (SIZE[0] * SIZE[1]) as usize];
    // SAFETY: the context is current, and `pixels` has room.
    unsafe {
        gl.clear_color(0.2, 0.25, 0.3, 1.0);
        gl.clear(glow::COLOR_BUFFER_BIT);
        paint()?;
        let out = glow::PixelPackData::Slice(Some(pixels.as_flattened_mut()));
        gl.read_pixels(0, 0, width, height, glow::RGBA, glow::UNSIGNED_BYTE, out);
        assert_eq!(gl.get_error(), glow::NO_ERROR);
    }
    Ok(pixels)
}

fn main() -> Result<(), Box<dyn Error>> {
    let gpu = Gpu::headless()?;
    gpu.check_draws(layout_runtime::DrawChecks::Strict);
    let gl = gpu.gl();
    // SAFETY: the context is current.
    unsafe {
        let color = Some(gl.create_renderbuffer()?);
        gl.bind_renderbuffer(glow::RENDERBUFFER, color);
        gl.renderbuffer_storage(glow::RENDERBUFFER, glow::RGBA8, SIZE[0] as i32, SIZE[1] as i32);
        gl.bind_framebuffer(glow::FRAMEBUFFER, Some(gl.create_framebuffer()?));
        gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, color);
    }
    let mut ours = painter::Painter::new(&gpu)?;
    let mut theirs = egui_glow::Painter::new(gl.clone(), "", None, false)?;

    let context = egui::Context::default();
    let mut primitives = Vec::new();
    context.set_pixels_per_point(SCALE);
    // Windows take some frames to find their size and fade in.
    for second in 0..5 {
        let screen = Rect::from_min_max(pos2(0.0, 0.0), pos2(SIZE[0] as f32, SIZE[1] as f32) / SCALE);
        let input = egui::RawInput {
            screen_rect: Some(screen),
            time: Some(second.into()),
            predicted_dt: 1.0,
            ..Default::default()
        };
        let mut output = context.run_ui(input, |ui| interface(ui.ctx()));
        // Both painters use the textures that egui_glow uploads.
        for (id, changes) in output.textures_delta.set.drain() {
            changes.iter().for_each(|change| theirs.set_texture(id, change));
        }
        output.textures_delta.free.clear();
        primitives = context.tessellate(std::mem::take(&mut output.shapes), SCALE);
    }

    let seen = picture(gl, || ours.paint(SIZE, SCALE, &primitives, |id| theirs.texture(id)))?;
    let expected = picture(gl, || {
        theirs.paint_primitives(SIZE, SCALE, &primitives);
        Ok(())
    })?;
    theirs.destroy();

    if let Some(path) = std::env::args_os().nth(1) {
        let mut encoder = png::Encoder::new(File::create(path)?, SIZE[0], SIZE[1]);
        encoder.set_color(png::ColorType::Rgba);
        let rows: Vec<_> = seen.chunks(SIZE[0] as usize).rev().collect();
        encoder.write_header()?.write_image_data(rows.concat().as_flattened())?;
    }
    let differing = seen.iter().zip(&expected).filter(|(seen, expected)| seen != expected).count();
    let colors = expected.iter().collect::<HashSet<_>>().len();
    println!(
        "{} meshes, {colors} colours; {differing} of {} pixels differ from egui_glow's",
        primitives.len(),
        seen.len()
    );
    // Two empty pictures would be equal too.
    if differing == 0 && primitives.len() > 3 && colors > 1000 {
        Ok(())
    } else {
        Err("the pictures differ, or are empty".into())
    }
}
