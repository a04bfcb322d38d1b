//! Runs the viewer on a small file, and reads what it says about the parts that it cannot draw.

use base64::Engine;
use gltf::json::{Value, deserialize};
use std::{fs, path::Path, process::Command};

const DRACO: &str = "KHR_draco_mesh_compression";
const MESHOPT: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

struct Outcome {
    is_drawn: bool,
    messages: String,
}

fn json(text: &str) -> Value {
    deserialize::from_str(text).unwrap()
}

fn triangle() -> Value {
    let positions = [0_f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0].map(f32::to_le_bytes);
    let data = base64::prelude::BASE64_STANDARD.encode(positions.as_flattened());
    let mut file = json(
        r#"{
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
            "materials": [{}],
            "accessors": [
                {"bufferView": 0, "count": 3, "type": "VEC3", "componentType": 5126, "min": [0, 0, 0], "max": [1, 1, 0]}
            ],
            "bufferViews": [{"buffer": 0, "byteLength": 36}],
            "buffers": [{"byteLength": 36}]
        }"#,
    );
    file["buffers"][0]["uri"] = format!("data:application/octet-stream;base64,{data}").into();
    file
}

/// The triangle, with an optional Draco copy of its plain data.
fn with_draco() -> Value {
    let mut file = triangle();
    file["extensionsUsed"] = vec![DRACO].into();
    file["meshes"][0]["primitives"][0]["extensions"][DRACO] =
        json(r#"{"bufferView": 0, "attributes": {"POSITION": 0}}"#);
    file
}

/// The triangle, with an optional meshopt copy of its plain data.
fn with_meshopt(extension: &str) -> Value {
    let mut file = triangle();
    file["extensionsUsed"] = vec![extension].into();
    let compressed = file["buffers"][0].clone();
    file["buffers"][0]["extensions"][extension] = json(r#"{"fallback": true}"#);
    file["buffers"].as_array_mut().unwrap().push(compressed);
    file["bufferViews"][0]["extensions"][extension] =
        json(r#"{"buffer": 1, "byteLength": 36, "byteStride": 12, "count": 3, "mode": "ATTRIBUTES"}"#);
    file
}

fn view(name: &str, file: &Value) -> Outcome {
    let model = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("gltf");
    fs::write(&model, file.to_string()).unwrap();
    let viewer = env!("CARGO_BIN_EXE_layout-gltf-example");
    let output = Command::new(viewer).arg(&model).arg(model.with_extension("png")).output().unwrap();
    // A driver may print lines of its own, and the path must not be taken for a part of a message.
    let stderr = String::from_utf8_lossy(&output.stderr).replace(&*model.to_string_lossy(), "MODEL");
    let own = stderr.lines().filter(|line| line.starts_with("note: ") || line.starts_with("error: "));
    Outcome { is_drawn: output.status.success(), messages: Vec::from_iter(own).join("\n") }
}

/// Checks the message for a file that has only compressed data, whether or not it says that it requires `extension`.
fn assert_refused(mut file: Value, extension: &str, plain_name: &str) {
    for required in [vec![], vec![extension], vec!["EXT_unknown", extension]] {
        file["extensionsRequired"] = required.into();
        let Outcome { is_drawn, messages } = view(&format!("only-{extension}"), &file);
        assert!(!is_drawn && messages.contains(&format!("compressed with {plain_name} ({extension})")), "{messages}");
    }
}

#[test]
fn textures_get_a_note() {
    let mut file = triangle();
    file["images"] = json(r#"[{"uri": "wood.png"}]"#);
    file["textures"] = json(r#"[{"source": 0}]"#);
    file["materials"][0]["pbrMetallicRoughness"] = json(r#"{"baseColorTexture": {"index": 0}}"#);
    let Outcome { is_drawn, messages } = view("textured", &file);
    assert!(is_drawn && messages.contains("without its textures") && messages.contains("white"), "{messages}");
}

#[test]
fn draco_is_named() {
    let mut file = with_draco();
    file["accessors"][0].as_object_mut().unwrap().remove("bufferView");
    assert_refused(file, DRACO, "Draco");
}

#[test]
fn meshopt_is_named() {
    for extension in MESHOPT {
        let mut file = with_meshopt(extension);
        file["buffers"][0].as_object_mut().unwrap().remove("uri");
        assert_refused(file, extension, "meshopt");
    }
}

#[test]
fn plain_data_is_drawn_with_no_note() {
    for file in [triangle(), with_draco(), with_meshopt(MESHOPT[0])] {
        let Outcome { is_drawn, messages } = view("plain", &file);
        assert!(is_drawn && messages.is_empty(), "{messages}");
    }
}

#[test]
fn optional_compression_is_not_blamed_for_another_fault() {
    let mut file = with_draco();
    file["accessors"][0]["count"] = 4.into();
    let Outcome { is_drawn, messages } = view("too-long", &file);
    assert!(!is_drawn && messages.contains("reaches past") && !messages.contains("Draco"), "{messages}");
}
