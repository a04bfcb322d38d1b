//! Writes the random blocks as Rust source, so that the differential test goes through the real derive.
//! Copies out the examples of the README and of two pages of the manual.

#[path = "random/generate.rs"]
mod generate;
#[path = "random/glsl.rs"]
mod glsl;
#[expect(dead_code, reason = "the test uses the rest")]
#[path = "random/model.rs"]
mod model;
#[path = "random/rust.rs"]
mod rust;

use glsl::Layout;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    let value =
        env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")));
    println!("cargo::rustc-env={name}={value}");
    value
}

/// Writes each block of plain Rust or GLSL in `page` to a file of its own, for the driver tests to run: `{name}0.rs`,
/// `{name}0.glsl` and so on.
fn copy_examples(page: &str, name: &str, out: &Path) {
    println!("cargo::rerun-if-changed={page}");
    let text = fs::read_to_string(page).unwrap().replace("\r\n", "\n");
    for (language, ending) in [("rust", "rs"), ("glsl", "glsl")] {
        for (index, rest) in text.split(&format!("\n```{language}\n")).skip(1).enumerate() {
            let (example, _) = rest.split_once("\n```").unwrap();
            fs::write(out.join(format!("{name}{index}.{ending}")), example).unwrap();
        }
    }
}

fn main() {
    println!("cargo::rerun-if-changed=random");
    let blocks = generate::blocks(
        setting("LAYOUT_SEED", 1),
        setting("LAYOUT_COUNT", 560) as usize,
        generate::most(env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm")),
    );
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    copy_examples("../README.md", "readme", &out);
    copy_examples("../docs/recipes.md", "recipes", &out);
    copy_examples("../docs/from-raw-gl.md", "from-raw-gl", &out);
    // Every third block also names a file with its declaration, so that the test does not compile if they differ.
    let shader = |(index, block): (usize, &model::Struct)| {
        let path = out.join(format!("block{index}.glsl"));
        let layout = [Layout::Std140, Layout::Std430][index % 2];
        (index % 3 == 0 && !block.generic).then(|| {
            fs::write(&path, glsl::declaration(block, layout, false)).unwrap();
            path
        })
    };
    let shaders: Vec<_> = blocks.iter().enumerate().map(shader).collect();
    fs::write(out.join("random_blocks.rs"), rust::source(&blocks, &shaders)).unwrap();
}
