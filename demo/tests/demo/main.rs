//! The demo, run as a user runs it.

mod commands;
mod inspect;
mod pictures;
mod torus;

use std::{fs::File, io::BufReader, path::Path, process::Command};

struct Outcome {
    code: Option<i32>,
    out: String,
    errors: String,
}

/// Runs the program in `folder`, with no display.
fn demo_in(folder: &Path, arguments: &[&str], environment: &[(&str, &str)]) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_layout-demo"));
    command.current_dir(folder).args(arguments).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    let output = command.envs(environment.iter().copied()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), out: text(output.stdout), errors: text(output.stderr) }
}

impl Outcome {
    #[track_caller]
    fn expect(self, code: i32, parts: &[&str]) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.out, self.errors);
        let text = if code == 0 { &self.out } else { &self.errors };
        for part in parts {
            assert!(text.contains(part), "no {part:?} in:\n{text}");
        }
        self
    }
}

type Rgb = [u8; 3];

const BACKGROUND: Rgb = [16, 18, 26];

/// Row by row from the top.
struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<Rgb>,
}

impl Picture {
    fn load(path: &Path) -> Self {
        let mut reader = png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
        let width = reader.info().width as usize;
        let height = reader.info().height as usize;
        let mut pixels = vec![[0; 3]; width * height];
        reader.next_frame(pixels.as_flattened_mut()).unwrap();
        Self { width, height, pixels }
    }

    /// The scene at 480x360, from GL and from ES.
    fn from_both_apis(scene: &str) -> [Self; 2] {
        ["gl", "gles"].map(|api| {
            let folder = tempfile::tempdir().unwrap();
            demo_in(folder.path(), &["render", scene, "--api", api, "--out", ".", "--size", "480x360"], &[])
                .expect(0, &[]);
            Self::load(&folder.path().join(format!("{scene}.png")))
        })
    }

    /// The pixel at fractions of the width and height.
    fn at(&self, x: f32, y: f32) -> Rgb {
        self.pixels[(y * self.height as f32) as usize * self.width + (x * self.width as f32) as usize]
    }

    /// One quarter, counted in reading order.
    fn quarter(&self, index: usize) -> Self {
        let width = self.width / 2;
        let height = self.height / 2;
        let rows = self.pixels.chunks(self.width).skip(index / 2 * height).take(height);
        Self { width, height, pixels: rows.flat_map(|row| &row[index % 2 * width..][..width]).copied().collect() }
    }

    /// The fraction of the pixels that pass `test`.
    fn share(&self, test: impl Fn(Rgb) -> bool) -> f32 {
        self.pixels.iter().filter(|&&pixel| test(pixel)).count() as f32 / self.pixels.len() as f32
    }
}

#[track_caller]
fn assert_near(seen: Rgb, expected: [f32; 3], tolerance: f32) {
    let is_near = seen.iter().zip(expected).all(|(&seen, expected)| (f32::from(seen) - expected).abs() <= tolerance);
    assert!(is_near, "{seen:?} for {expected:?}");
}
