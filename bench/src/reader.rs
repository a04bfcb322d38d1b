//! The shader reader and its tool beside glslang, on the same files at three sizes.

use crate::harness::{Harness, contestant};
use crate::report::{Report, ratio};
use layout_glsl::{AnyCompiler, Header, Options, Piece, ProgramText, Source};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, hint::black_box};

/// Each part has a macro, a struct, a block and a function, in some 500 bytes.
fn shader(parts: usize) -> String {
    let part = |n| {
        format!(
            "#define COUNT{n} (2 + {n} % 5)
// The lights of part {n}.
struct Light{n} {{ vec3 position; float radius; vec4 color; mat3 basis; }};
#if COUNT{n} > 1
layout(std140) uniform Part{n} {{ mat4 transform; Light{n} lights[COUNT{n}]; }} part{n};
#endif
vec3 shade{n}(vec3 normal) {{
    vec3 sum = vec3(0.0);
    for (int i = 0; i < COUNT{n}; i++) {{
        Light{n} light = part{n}.lights[i];
        sum += light.color.rgb * max(dot(light.basis * normal, light.position), 0.0) / light.radius;
    }}
    return sum;
}}
"
        )
    };
    format!(
        "#version 450\n{}void main() {{ gl_Position = vec4(shade0(vec3(1)), 1); }}\n",
        (0..parts).map(part).collect::<String>()
    )
}

/// The same text as one of two marked stages, with its `#version` in a header and a macro from outside.
fn in_pieces(text: &str) -> ProgramText {
    let (version, body) = text.split_once('\n').unwrap();
    let marked = format!("#type vertex\n{body}#type fragment\nvoid main() {{}}\n");
    ProgramText {
        pieces: vec![Piece::new(Source::from_text("marked", &marked).unwrap())],
        headers: vec![Header::Text(version.into())],
        options: Options { defines: vec!["QUALITY=2".parse().unwrap()], ..Options::default() },
    }
}

fn succeed(command: &mut Command) {
    let status = command.stdout(Stdio::null()).status();
    assert!(status.unwrap_or_else(|error| panic!("{command:?}: {error}; is glslang-tools installed?")).success());
}

fn build_tool(folder: &Path) -> PathBuf {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/../layout-inspect/Cargo.toml");
    succeed(
        Command::new(env!("CARGO"))
            .args(["build", "--quiet", "--release", "--manifest-path", manifest, "--target-dir"])
            .arg(folder),
    );
    folder.join("release/layout-inspect")
}

pub fn run(harness: &Harness) -> Report {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/reader");
    let tool = build_tool(&folder);
    let mut report = Report::default();
    report.table(
        "Reading shaders",
        &[
            "file",
            "reader",
            "for each kB",
            "assembling, for each kB",
            "`layout-inspect`",
            "glslang",
            "glslang ÷ reader",
            "glslang ÷ tool",
        ],
    );
    for parts in [10, 100, 1000] {
        let path = folder.join(format!("{parts}.vert"));
        let text = shader(parts);
        fs::write(&path, &text).unwrap();
        let read = |_: &mut ()| {
            let shader = layout_glsl::read_file(&path, &Options::default()).unwrap();
            assert_eq!(black_box(shader).blocks.len(), parts);
        };
        let pieces = in_pieces(&text);
        let assemble = |_: &mut ()| {
            for unit in pieces.units().unwrap() {
                black_box(unit.assemble(&AnyCompiler).unwrap());
            }
        };
        let mut contestants = [
            contestant("assembling", assemble),
            contestant("reader", read),
            contestant("tool", |()| succeed(Command::new(&tool).arg(&path))),
            contestant("glslang", |()| succeed(Command::new("glslangValidator").arg(&path))),
        ];
        let times = harness.race(&format!("read {parts}"), &mut (), &mut contestants);
        let kilobytes = text.len() as f64 / 1000.0;
        let cells = [
            format!("{kilobytes:.0} kB"),
            times.show("reader"),
            crate::report::time(times.median("reader") / kilobytes),
            crate::report::time(times.median("assembling") / kilobytes),
        ];
        let ratios = ["reader", "tool"].map(|name| ratio(times.ratio("glslang", name)));
        report.row(cells.into_iter().chain(["tool", "glslang"].map(|name| times.show(name))).chain(ratios));
    }
    report
}
