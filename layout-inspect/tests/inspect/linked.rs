//! What several stages say about one uniform, and what cannot become a struct.

use layout_inspect::Inspection;
use serde_json::{Value, json};

fn inspect(text: &str) -> Inspection {
    crate::inspect(text).unwrap().unwrap()
}

fn in_both_orders(first: &str, second: &str) -> [Inspection; 2] {
    [[first, second], [second, first]]
        .map(|[vertex, fragment]| inspect(&format!("#type vertex\n{vertex}\n#type fragment\n{fragment}")))
}

fn json(inspection: &Inspection) -> Value {
    serde_json::from_str(&inspection.json(None)).unwrap()
}

fn missing(inspection: &Inspection) -> Vec<String> {
    inspection.rust().missing.into_iter().map(|(name, _)| name).collect()
}

#[test]
fn a_binding_in_one_stage_is_the_default() {
    let plain = "uniform sampler2D one; uniform sampler2D grid[2][2]; uniform image2D picture; uniform B { int i; };";
    for inspection in in_both_orders(plain, &plain.replace("uniform", "layout(binding = 2) uniform")) {
        let source = inspection.rust().source;
        assert!(source.contains("one: 2,") && source.contains("grid: [Array([2, 3]), Array([4, 5])],"), "{source}");
        // An image has no field, so nothing moves it.
        assert!(!source.contains("picture"), "{source}");
        assert_eq!(json(&inspection)["blocks"][0]["binding"], 2);
    }
}

#[test]
fn a_location_and_an_initialiser_may_come_from_different_stages() {
    for inspection in in_both_orders("layout(location = 3) uniform float gain;", "uniform float gain = 2.5;") {
        assert!(inspection.rust().source.contains("gain: 2.5,"));
        assert_eq!(Vec::from_iter(inspection.uniforms().iter().map(|uniform| uniform.location)), [Some(3)]);
    }
    for inspection in in_both_orders("layout(location = 3) uniform float a;", "layout(location = 4) uniform float a;") {
        assert_eq!(missing(&inspection), ["Uniforms"]);
    }
}

/// Section 4.1.9 of GLSL 4.60. A driver also wants the stages that use the array to agree, which is left to it.
#[test]
fn the_highest_index_of_any_stage_gives_an_implicit_length() {
    for (other, ty) in [
        ("", "vec4[3]"),
        ("uniform vec4 a[];", "vec4[3]"),
        ("uniform vec4 a[]; const int N = 3; vec4 never_called() { return a[2 * N]; }", "vec4[7]"),
        ("uniform vec4 a[]; void main() { vec4 a[9]; a[8]; }", "vec4[3]"),
        ("uniform vec4 a[]; uniform vec4 a[6];", "vec4[6]"),
        ("uniform vec4 a[5];", "vec4[5]"),
    ] {
        for inspection in in_both_orders("uniform vec4 a[]; void main() { a[2] + a[0]; }", other) {
            assert_eq!(
                Vec::from_iter(inspection.uniforms().iter().map(|uniform| uniform.type_name())),
                [ty],
                "{other}"
            );
            assert!(missing(&inspection).is_empty() && inspection.notes().is_empty(), "{other}");
        }
    }
}

#[test]
fn an_array_of_samplers_with_no_length_has_a_note_in_place_of_a_field() {
    let indexed = "uniform sampler2D s[]; uniform float f; void main() { texture(s[1], vec2(f)); }";
    for inspection in in_both_orders(indexed, "uniform sampler2D s[];") {
        assert_eq!(json(&inspection)["uniforms"][0]["type"], "sampler2D[2]");
        let generated = inspection.rust();
        assert!(generated.source.contains("pub f:") && !generated.source.contains("pub s:"));
        assert!(matches!(&generated.notes[..], [note] if note.message.contains("`s` has no field")));
    }
    for inspection in in_both_orders(indexed, "uniform sampler2D s[2];") {
        let generated = inspection.rust();
        assert!(generated.source.contains("pub s:") && generated.notes.is_empty());
    }
    let never_indexed = json(&inspect("uniform sampler2D s[];"));
    assert_eq!((&never_indexed["uniforms"][0]["type"], &never_indexed["errors"]), (&json!("sampler2D[]"), &json!([])));
}

#[test]
fn a_uniform_of_unknown_type_is_an_error_of_its_own() {
    for text in [
        "uniform vec4 a[];",
        "uniform vec4 a[]; const int N = 1; void main() { a[0]; const int N = 5; a[N]; }",
        "uniform sampler2D a[gl_MaxTextureImageUnits];",
        "uniform Undeclared a;",
    ] {
        let said = json(&inspect(&format!("uniform float good; {text}")));
        assert_eq!((&said["errors"][0]["name"], &said["notes"]), (&json!("a"), &json!([])), "{text}");
        assert_eq!(said["uniforms"].as_array().unwrap().len(), 1, "{text}");
    }
}

#[test]
fn a_struct_that_would_not_compile_is_left_out() {
    for (text, name) in [
        ("layout(location = 0) in vec4 a; layout(location = 0) in vec4 b;", "Inputs"),
        ("layout(location = 8) in vec4 a; layout(location = 1) in mat4 b[2];", "Inputs"),
        ("uniform float a[200000000];", "Uniforms"),
        ("struct Huge { mat4 a[2000000000][2000000000]; };", "Huge"),
        ("layout(packed) uniform Loose { layout(offset = 3) vec4 a; };", "Loose"),
    ] {
        let inspection = inspect(&format!("layout(std140) uniform Good {{ float f; }}; {text}"));
        assert_eq!(missing(&inspection), [name]);
        assert!(inspection.rust().source.contains("pub struct Good"));
    }
    assert!(missing(&inspect("layout(location = 9) in vec4 a; layout(location = 1) in mat4 b[2];")).is_empty());
}
