use serde_json::{Value, json};
use std::{fs, process::Command};

const LIGHTS: &str = "#version 430
#include <light.glsl>
layout(std140) uniform Lights { int count; Light lights[COUNT]; };
uniform Loose { vec3 tint; };
layout(location = 1) in vec3 position;
in vec2 uv;
void main() { gl_Position = vec4(position * tint, uv.x * lights[0].weights[count]); }";

const LIGHT: &str = "struct Light { float power; vec3 color; float weights[3]; };";

struct Outcome {
    code: Option<i32>,
    out: String,
    errors: String,
}

fn run_with(shader: &str, arguments: &str, environment: &[(&str, &str)]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, text) in [("a.vert", shader), ("a.glsl", shader), ("lib/light.glsl", LIGHT)] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_layout-inspect"));
    let output = command
        .current_dir(folder.path())
        .args(arguments.split(' '))
        .envs(environment.iter().copied())
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), out: text(output.stdout), errors: text(output.stderr) }
}

/// With no driver to be had.
fn run(shader: &str, arguments: &str) -> Outcome {
    run_with(shader, arguments, &[("__EGL_VENDOR_LIBRARY_FILENAMES", "/nonexistent")])
}

impl Outcome {
    #[track_caller]
    fn expect(self, code: i32, parts: &[&str]) -> Self {
        let all = format!("{}{}", self.out, self.errors);
        assert_eq!(self.code, Some(code), "{all}");
        parts.iter().for_each(|part| assert!(all.contains(part), "no {part:?} in:\n{all}"));
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

fn columns(list: &Value, keys: [&str; 3]) -> Value {
    list.as_array().unwrap().iter().map(|item| Value::from_iter(keys.map(|key| item[key].clone()))).collect()
}

#[test]
fn json_has_the_leaves() {
    let said = run(LIGHTS, "--json a.vert -I lib -D COUNT=2").expect(0, &[]).json();
    assert_eq!(
        columns(&said["blocks"], ["name", "layout", "size"]),
        json!([["Lights", "std140", 176], ["Loose", "shared", null]])
    );
    let members = |block: usize| columns(&said["blocks"][block]["members"], ["path", "type", "offset"]);
    let lights = json!([
        ["count", "int", 0],
        ["lights[0].power", "float", 16],
        ["lights[0].color", "vec3", 32],
        ["lights[0].weights", "float[3]", 48]
    ]);
    assert_eq!((members(0), members(1)), (lights, json!([["tint", "vec3", null]])));
    assert_eq!(
        columns(&said["inputs"], ["name", "type", "location"]),
        json!([["position", "vec3", 1], ["uv", "vec2", null]])
    );
}

#[test]
fn a_stage_can_be_given() {
    let inputs = |more: &str| {
        run(LIGHTS, &format!("--json a.glsl -Ilib -DCOUNT{more}")).expect(0, &[]).json()["inputs"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!([inputs(""), inputs(" --stage vertex"), inputs(" --stage frag")], [0, 2, 0]);
    assert_eq!(run(LIGHTS, "--json a.vert -Ilib -DCOUNT --vulkan").json()["blocks"][1]["layout"], "std140");
}

#[test]
fn the_map_marks_padding_and_a_better_order() {
    run(LIGHTS, "a.vert -I lib -D COUNT=9").expect(
        0,
        &[
            "    0 |count            |.....................................................|\n",
            "   32 |lights[0].color                                      |.................|\n",
            "  176 |lights[2] to [8]: 560 bytes",
            "saves 144 bytes, and leaves 592:\n  Light: color, power, weights",
            "`ReflectedBuffer`",
        ],
    );
}

#[test]
fn one_bad_block_leaves_the_others() {
    let said = run(LIGHTS, "--json a.vert -I lib").expect(1, &["error: `Lights`: a.vert:3", "COUNT"]).json();
    assert_eq!((&said["blocks"][0]["name"], &said["errors"][0]["line"]), (&json!("Loose"), &json!(3)));
    run(LIGHTS, "--rust a.vert -I lib").expect(1, &["pub struct Loose", "a.vert:3"]);
    run("layout(std140) uniform B { layout(offset = 2) vec4 v; };", "--rust a.vert").expect(1, &["multiple of 16"]);
}

#[test]
fn rust_keeps_the_shader_s_names_and_layouts() {
    let shader = "#version 430
        struct Matrices { mat4 m; };
        layout(std140) buffer UniformBuffer { Matrices matrices[2]; vec4 in_AABBs[]; };
        uniform Loose { float f; };
        in vec2 unused;";
    let parts = [
        "Std140)]\n#[layout(name = \"UniformBuffer\")]\npub struct UniformBufferBlock",
        "[Matrices; 2]",
        "pub in_aabbs:",
        "Warning",
        "pub unused:",
    ];
    assert!(!run(shader, "--rust a.vert").expect(0, &parts).out.contains("Std430"));
}

#[test]
fn the_driver_is_asked() {
    let ask = |shader, file: &str| run_with(shader, &format!("--driver {file} -I lib -D COUNT=2"), &[]);
    ask(LIGHTS, "a.vert")
        .expect(0, &["Lights: the driver agrees\n", "Loose: this driver chose", "vertex inputs: the driver agrees"]);
    ask(LIGHTS, "a.glsl").expect(0, &["Lights: the driver agrees, given the declaration alone"]);
    ask("#version 450\nlayout(push_constant) uniform P { float a[2]; };", "a.vert")
        .expect(0, &["P: the driver agrees"]);
    ask("#version 330\nvoid main() { nope; }", "a.vert").expect(1, &["a.vert:2"]);
    // Only a driver defines the macro of an extension that is not enabled.
    let guessed =
        "#version 330\nlayout(std140) uniform B {\n#ifdef GL_ARB_texture_rectangle\nfloat extra;\n#endif\nvec4 v; };
        void main() { gl_Position = v; }";
    ask(guessed, "a.vert").expect(1, &["`v` is vec4 at 0, but the driver says vec4 at 16"]);
    run(LIGHTS, "--driver a.vert -I lib -D COUNT").expect(3, &["libegl1"]);
}

#[test]
fn exit_codes() {
    run(LIGHTS, "gone.vert").expect(4, &["cannot read gone.vert"]);
    run(LIGHTS, "a.vert").expect(4, &["a.vert:2", "light.glsl"]);
    run("\x7fELF\x02\x01\0\0\x03", "a.vert").expect(4, &["binary"]);
    run("#error stop", "a.vert").expect(1, &["a.vert:1", "stop"]);
    for wrong in ["a.vert --json --rust", "a.vert -D 1x", "a.vert --stage pixel", "--json"] {
        run(LIGHTS, wrong).expect(2, &[]);
    }
}
