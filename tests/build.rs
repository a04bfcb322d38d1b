//! Writes the random blocks as Rust source, so that the differential test goes through the real derive.
//! Copies out the README's example.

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
use std::{env, fs, path::PathBuf};

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    let value =
        env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")));
    println!("cargo::rustc-env={name}={value}");
    value
}

/// The README's one block of plain Rust, which the driver tests run.
fn readme_example() -> String {
    println!("cargo::rerun-if-changed=../README.md");
    let readme = fs::read_to_string("../README.md").unwrap();
    let block = readme.lines().skip_while(|line| *line != "```rust").skip(1).take_while(|line| *line != "```");
    block.collect::<Vec<_>>().join("\n")
}

fn main() {
    println!("cargo::rerun-if-changed=random");
    let blocks = generate::blocks(
        setting("LAYOUT_SEED", 1),
        setting("LAYOUT_COUNT", 560) as usize,
        generate::most(env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm")),
    );
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::write(out.join("readme.rs"), readme_example()).unwrap();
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
