//! Whole frames on a hardware driver, beside raw glow and glium, with the driver's own thread off and on.
//!
//! `scenes` has the data and the shaders. `ours`, `raw` and `with_glium` each draw them, and `turn` times one of those.

mod drm_shim;
mod ours;
mod raw;
mod scenes;
mod turn;
mod with_glium;

use crate::harness::{Harness, Times};
use crate::report::{Report, ratio};
use clap::ValueEnum;
use layout_runtime::StreamMode::{Orphaning, Persistent};
use std::{env, process::Command};
use turn::Turn;

/// The driver that runs the frames.
#[derive(Clone, Copy, ValueEnum)]
pub enum Driver {
    /// Mesa's Radeon driver with no GPU behind it, which the scripts in .ci fetch on Debian 12
    Amdgpu,
    /// This machine's GPU, which must be its first EGL device
    System,
}

/// Runs [`in_this_process`] in two new processes, since a driver and its settings are chosen when a process starts.
pub fn on(driver: Driver, rounds: u32) -> String {
    let script = match driver {
        Driver::Amdgpu => r#". .ci/common && on_driver amdgpu "$@""#,
        Driver::System => r#""$@""#,
    };
    let table = |glthread| {
        let mut command = Command::new("bash");
        command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).args(["-c", script, "bash"]);
        command.arg(env::current_exe().unwrap()).args(["--frames-only", "--rounds", &rounds.to_string()]);
        command.args(["--driver", driver.to_possible_value().unwrap().get_name()]);
        let output = command.env("mesa_glthread", glthread).output().expect("bash runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    ["false", "true"].map(table).concat()
}

/// A contestant sets up its objects, and returns the seconds that one frame takes.
struct Entrant(&'static str, fn(&Turn) -> f64);

pub fn in_this_process(harness: &Harness, driver: Driver) -> Report {
    let renderer = Turn::new(driver).describe();
    assert!(
        !renderer.contains("llvmpipe"),
        "these frames are far too slow for a software driver, and this is {renderer}"
    );
    let race =
        |entrants: &[Entrant]| harness.in_turns(entrants, |entrant| entrant.0, |entrant| entrant.1(&Turn::new(driver)));
    let plain = race(&[
        Entrant("ours", ours::plain_uniforms),
        Entrant("reloaded", ours::reloaded_plain_uniforms),
        Entrant("raw", raw::plain_uniforms),
        Entrant("glium", with_glium::plain_uniforms),
    ]);
    let blocks = race(&[
        Entrant("ours", |turn| ours::uniform_stream(turn, Persistent)),
        Entrant("raw", raw::uniform_ring),
        Entrant("array", ours::uniform_array),
        Entrant("orphaning", |turn| ours::uniform_stream(turn, Orphaning)),
        Entrant("glium", with_glium::uniform_buffer),
    ]);
    let batches = race(&[
        Entrant("ours", |turn| ours::vertex_stream(turn, Persistent)),
        Entrant("raw", raw::vertex_ring),
        Entrant("rebound", raw::rebound_vertex_ring),
        Entrant("orphaning", |turn| ours::vertex_stream(turn, Orphaning)),
        Entrant("glium", with_glium::vertex_buffer),
    ]);
    let sprites =
        race(&[Entrant("ours", ours::sprites), Entrant("raw", raw::sprites), Entrant("glium", with_glium::sprites)]);
    let indirect = race(&[
        Entrant("ours", ours::indirect),
        Entrant("raw", |turn| raw::multi_draw(turn, true)),
        Entrant("no barrier", |turn| raw::multi_draw(turn, false)),
    ]);

    let mut report = Report::default();
    report.table(
        &format!("Frames, on {renderer}"),
        &["a frame of", "ours", "raw glow", "glium", "ours ÷ raw", "ours ÷ glium"],
    );
    let mut row = |title: &str, times: &Times, ours: &str, raw: &str| {
        let shown = [ours, raw, "glium"].map(|name| times.show(name));
        let ratios =
            [raw, "glium"].map(|other| if times.has(other) { ratio(times.ratio(ours, other)) } else { "-".into() });
        report.row([title.into()].into_iter().chain(shown).chain(ratios));
    };
    row("2,000 objects, each with `PlainUniforms::set` and a draw", &plain, "ours", "raw");
    row("the same, with a program from files that was reloaded", &plain, "reloaded", "raw");
    row("2,000 `UniformStream` writes and draws", &blocks, "ours", "raw");
    row("the same, orphaning", &blocks, "orphaning", "raw");
    row("the same, as one `UniformArray::write` and 2,000 binds", &blocks, "array", "raw");
    row("200 `VertexStream` batches of 10 kB", &batches, "ours", "raw");
    row("the same, where raw glow also points its array at each batch", &batches, "ours", "rebound");
    row("the same, orphaning", &batches, "orphaning", "raw");
    row("100 draws of 100,000 quads, with indices to spare", &sprites, "ours", "raw");
    row("one `draw_indirect` of 2,000 commands", &indirect, "ours", "raw");
    row("the same, where raw glow issues no barrier", &indirect, "ours", "no barrier");
    report
}
