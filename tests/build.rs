//! Writes the random blocks as Rust source, so that the differential test goes through the real derive.

#[path = "random/generate.rs"]
mod generate;
#[expect(dead_code, reason = "the test uses the rest")]
#[path = "random/model.rs"]
mod model;
#[path = "random/rust.rs"]
mod rust;

use std::{env, fs, path::Path};

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    let value =
        env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")));
    println!("cargo::rustc-env={name}={value}");
    value
}

fn main() {
    println!("cargo::rerun-if-changed=random");
    let blocks = generate::blocks(
        setting("LAYOUT_SEED", 1),
        setting("LAYOUT_COUNT", 560) as usize,
        generate::most(env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm")),
    );
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join("random_blocks.rs"), rust::source(&blocks)).unwrap();
}
