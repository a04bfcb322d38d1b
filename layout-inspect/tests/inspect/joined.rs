//! Text that a program puts together, and the notes on what was not read.

use serde_json::Value;
use std::{fs, process::Command};

struct Outcome {
    code: Option<i32>,
    json: Value,
    errors: String,
}

/// Inspects the first of `files`.
fn run(files: &[(&str, &str)], arguments: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_layout-inspect"));
    let output = command.current_dir(folder.path()).args(["--json", files[0].0]).args(arguments).output().unwrap();
    let json = serde_json::from_slice(&output.stdout).unwrap_or_default();
    Outcome { code: output.status.code(), json, errors: String::from_utf8(output.stderr).unwrap() }
}

impl Outcome {
    fn names(&self, list: &str) -> Vec<&str> {
        self.json[list].as_array().unwrap().iter().map(|entry| entry["name"].as_str().unwrap()).collect()
    }

    fn offsets(&self) -> Vec<u64> {
        let members = self.json["blocks"][0]["members"].as_array().unwrap();
        members.iter().map(|member| member["offset"].as_u64().unwrap()).collect()
    }

    #[track_caller]
    fn silently(self) -> Self {
        assert_eq!((self.code, &*self.errors), (Some(0), ""));
        assert_eq!(self.json["notes"], Value::Array(Vec::new()));
        self
    }

    #[track_caller]
    fn says(&self, code: i32, parts: &[&str]) {
        assert_eq!(self.code, Some(code), "{}", self.errors);
        for part in parts {
            assert!(self.errors.contains(part), "no {part:?} in {}", self.errors);
            assert!(code != 0 || self.json["notes"].to_string().contains(part), "no {part:?} in {}", self.json);
        }
    }
}

const LOOK: &str = "layout(std140) uniform Look {\nvec4 tint;\n#ifdef FOG\nvec4 fog;\n#endif\nfloat level[N];\n};";

#[test]
fn headers_come_in_the_order_given() {
    let files = [("a.frag", LOOK), ("fog.glsl", "#if N == 2\n#define FOG\n#endif")];
    let text = ["--header", "#version 330\n#define N 2"];
    let file = ["--header-file", "fog.glsl"];
    assert_eq!(run(&files, &[text, file].concat()).silently().offsets(), [0, 16, 32]);
    assert_eq!(run(&files, &[file, text].concat()).silently().offsets(), [0, 16]);
    run(&files, &["--header-file", "absent.glsl"]).says(4, &["cannot read absent.glsl"]);
}

#[test]
fn a_file_gives_all_its_stages_or_the_one_asked_for() {
    let text = "layout(std140) uniform Both { float b; };\n/*\n#type geometry\n*/\n#type vertex\nin vec2 corner;\n\
        #type pixel\nin vec2 uv;\nlayout(std140) uniform Paint { vec4 tint; };";
    let all = run(&[("a.glsl", text)], &[]).silently();
    assert_eq!((all.names("blocks"), all.names("inputs")), (vec!["Both", "Paint"], vec!["corner"]));
    assert_eq!(all.json["blocks"][1]["line"], 9);
    assert_eq!(run(&[("a.glsl", text)], &["--stage", "vertex"]).silently().names("blocks"), ["Both"]);
    run(&[("a.glsl", text)], &["--stage", "geometry"]).says(1, &["has no geometry shader"]);
    run(&[("a.glsl", "#type vertx")], &[]).says(1, &["a.glsl:1", "`vertx` is no stage"]);
    let guarded = "#if 1\n#pragma stage vertex\nin vec2 corner;\n#else\n#pragma stage fragment\n#endif";
    assert_eq!(run(&[("a.vert", guarded)], &[]).silently().names("inputs"), ["corner"]);
}

#[test]
fn names_and_includes_as_people_write_them() {
    assert_eq!(run(&[("a.v.glsl", "in vec2 corner;")], &[]).silently().names("inputs"), ["corner"]);
    assert!(run(&[("a.f.glsl", "in vec2 uv;")], &[]).silently().names("inputs").is_empty());
    let library = ("lib/1_fog.glsl", "uniform float fog;");
    for include in ["#include lib/1_fog", "#include lib/1_fog.glsl;", "#include \"lib/1_fog\""] {
        assert_eq!(run(&[("a.frag", include), library], &[]).silently().names("uniforms"), ["fog"]);
    }
    for include in ["#include \"mod:1_fog.glsl\"", "#include <res://1_fog>"] {
        let files = [("a.frag", include), library];
        run(&files, &[]).says(4, &["only your own loader knows", "give the folder that has `1_fog"]);
        assert_eq!(run(&files, &["-I", "lib"]).silently().names("uniforms"), ["fog"]);
    }
}

#[test]
fn an_include_with_a_prefix_sees_the_macros_above_it() {
    let files = [("a.frag", "#version 330\n#define N 2\n#define FOG\n#include \"mod:look\""), ("lib/look.glsl", LOOK)];
    assert_eq!(run(&files, &["-I", "lib"]).silently().offsets(), [0, 16, 32]);
}

#[test]
fn bare_names_come_in_lists_and_each_counts_once() {
    let files = [
        ("a.vert", "#include corner,fog"),
        ("corner.glsl", "in vec2 corner;"),
        ("fog.glsl", "#include corner\nin float fog;"),
    ];
    assert_eq!(run(&files, &[]).silently().names("inputs"), ["corner", "fog"]);
}

#[test]
fn a_loaders_pragma_is_noted() {
    run(&[("a.frag", "#pragma include \"fog.glsl\"")], &[]).says(0, &["is passed over", "--header-file"]);
}

#[test]
fn marks_of_two_words_and_glslcs_pragmas() {
    for [vertex, other] in [
        ["#shader vertex", "#shader tessellation control"],
        ["#pragma shader_stage(vertex)", "#pragma shader_stage(fragment)"],
    ] {
        let text = format!("{vertex}\nin vec2 corner;\n{other}\nin vec2 uv;");
        assert_eq!(run(&[("a.glsl", &text)], &[]).silently().names("inputs"), ["corner"]);
    }
}

#[test]
fn glslcs_pragmas_follow_the_rules_of_marks() {
    let text = |stage: &str| {
        format!(
            "#version 330\n#pragma shader_stage(vertex)\nin vec2 corner;\n#version 430\n#pragma shader_stage({stage})
            #if __VERSION__ == 430\nuniform float newer;\n#endif"
        )
    };
    assert_eq!(run(&[("a.glsl", &text("fragment"))], &[]).silently().names("uniforms"), ["newer"]);
    run(&[("a.glsl", &text("fragmnet"))], &[]).says(1, &["a.glsl:5", "`fragmnet` is no stage"]);
}

/// Each note's option makes it go away.
#[test]
fn what_was_not_read_is_said() {
    let cases: [(&str, &str, &[&str], &[&str]); 16] = [
        ("a.vert", "#version 330\n#ifdef __VERTEX__\nin vec2 c;\n#endif", &["-D __VERTEX__"], &["-D", "__VERTEX__"]),
        (
            "a.frag",
            "#version 330\n#ifndef F\nuniform float v;\nvoid main() {}\n#else\nuniform float f;\nvoid main() {}\n#endif",
            &["whole stage", "-D F"],
            &["-D", "F"],
        ),
        (
            "a.frag",
            "#version 330\n#if S == V\nuniform float v;\nvoid main() {}\n#else\nuniform float f;\nvoid main() {}\n#endif",
            &["whole stage", "-D S"],
            &["-D", "S=1", "-D", "V=1"],
        ),
        ("a.vert", "IN HIGH vec3 p;", &["`IN`", "-D IN="], &["-D", "IN=in", "-D", "HIGH=highp"]),
        ("a.vert", "CAMERA\nvoid main() {}", &["`CAMERA`"], &["-D", "CAMERA=uniform mat4 view;"]),
        ("a.vert", "CAMERA;", &["`CAMERA`"], &["-D", "CAMERA=uniform mat4 view"]),
        ("a.vert", "IN Corner p;", &["`IN`"], &["-D", "IN=in", "-D", "Corner=vec2"]),
        (
            "a.vert",
            "#version 330\n#ifdef V\nin vec3 p;\nvoid main() {}\n#else\nuniform float u;\nvoid main() {}\n#endif",
            &["whole stage"],
            &["-D", "V"],
        ),
        ("blur_v.glsl", "in vec2 corner;", &["`corner`", "--stage vertex"], &["--stage", "vertex"]),
        (
            "a.vert",
            "#version 330\n#if defined(ON)\nin vec2 c;\n#endif",
            &["nothing is declared", "-D ON"],
            &["-D", "ON"],
        ),
        (
            "a.vert",
            "#version 330\nuniform float u;\n#ifdef V\nvoid main() {}\n#endif",
            &["whole stage", "-D V"],
            &["-D", "V"],
        ),
        ("a.frag", &LOOK.replace("[N]", ""), &["members are left out", "--header-file"], &["-D", "FOG"]),
        (
            "a.vert",
            "#if __VERSION__ > 120\nin vec2 c;\n#endif",
            &["`__VERSION__`", "--header"],
            &["--header", "#version 330"],
        ),
        ("a.frag", "layout(binding = UNIT) uniform sampler2D t;", &["`UNIT`", "-D UNIT="], &["-D", "UNIT=5"]),
        ("a.frag", "layout(PACKING) uniform B { float b; };", &["`PACKING`", "-D PACKING="], &["-D", "PACKING=std140"]),
        ("a.vert", "layout(location = 0) IN vec3 p;", &["`IN`", "-D IN="], &["-D", "IN=in"]),
    ];
    for (name, text, parts, option) in cases {
        run(&[(name, text)], &[]).says(0, parts);
        run(&[(name, text)], option).silently();
    }
    let taps = [("a.frag", "uniform float w[TAPS];")];
    run(&taps, &[]).says(1, &["`TAPS`", "-D TAPS="]);
    run(&taps, &["-D", "TAPS=5"]).silently();
    let special =
        [("a.comp", "#version 450\nlayout(constant_id = 0) const int TAPS = 5;\nbuffer B { vec4 w[TAPS]; float t; };")];
    run(&special, &[]).says(1, &["specialization constant", "-D TAPS=5"]);
    assert_eq!(run(&special, &["-D", "TAPS=5"]).silently().offsets(), [0, 80]);
}

#[test]
fn other_languages_are_named() {
    let rust = "mod a { pub const V: &str = \"void main() {}\"; }\nfn main() {}";
    assert!(run(&[("a.rs", rust)], &[]).errors.contains("this is Rust"));
    run(&[("a.shader", "(\n  name: \"Plain\",\n)")], &[]).says(1, &["this is RON"]);
}

#[test]
fn the_driver_gets_the_header_or_a_likely_version() {
    let text = "layout(std140) uniform Frame { mat4 view; };\nlayout(location = 0) in vec4 p;\nvoid main() { gl_Position = view * p; }";
    let with_header = run(&[("a.vert", text)], &["--driver", "--header", "#version 330 core"]).silently();
    assert_eq!(with_header.json["driver"][0]["verdict"], "agrees");
    run(&[("a.vert", text)], &["--driver"]).says(0, &["the driver was given `#version 330 core`"]);
    run(&[("a.vert", "void main() { nope; }")], &["--driver"]).says(1, &["a.vert:1", "--header"]);
}

#[test]
fn the_limit_holds_for_the_text_with_its_headers() {
    let large = "// x\n".repeat(800_000);
    let headers = ["--header-file", "large.glsl"].repeat(5);
    run(&[("a.frag", "uniform float u;"), ("large.glsl", &large)], &headers).says(1, &["limit of 16 MiB"]);
}

#[test]
fn a_comment_in_a_legacy_code_page_is_left_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.frag");
    fs::write(&path, b"// Intensit\xe9\nuniform float gain = sqrt(2.0);").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_layout-inspect")).arg("--rust").arg(path).output().unwrap();
    let [rust, notes] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!rust.contains("Intensit") && rust.contains("differs from the shader's"), "{rust}");
    assert!(notes.contains("a.frag:2: comments such as this one are in a legacy code page"), "{notes}");
    assert!(notes.contains("`gain` has an initial value that cannot be worked out"), "{notes}");
}

#[test]
fn each_stage_has_its_part_of_the_push_constants() {
    let text = "#type vertex\nlayout(push_constant) uniform Push { mat4 place; } push;\n\
        #type fragment\nlayout(push_constant) uniform Push { layout(offset = 64) float alpha; } push;";
    let rust = crate::inspect(text).unwrap().unwrap().rust();
    assert!(rust.missing.is_empty(), "{:?}", rust.missing);
    assert!(rust.source.contains("pub struct Push {\n    pub place"), "{}", rust.source);
    assert!(
        rust.source.contains("pub struct PushBlock {\n    #[layout(offset = 64)]\n    pub alpha"),
        "{}",
        rust.source
    );
}

#[test]
fn lines_that_a_loader_fills_in() {
    let godot = [("a.glsl", "#[modes]\nplain =\n#[vertex]\n#version 450\n#VERSION_DEFINES\nin vec2 corner;")];
    run(&godot, &[]).says(1, &["`-D VERSION_DEFINES` drops the line"]);
    assert_eq!(run(&godot, &["-D", "VERSION_DEFINES"]).silently().names("inputs"), ["corner"]);
    for text in ["UNIFORM(float, x);", "DECLARE(x)\nvoid main() {}"] {
        run(&[("a.frag", text)], &[]).says(0, &["is not read", "--header-file"]);
    }
    let beside = [("fog.frag", "#include fog"), ("fog.glsl", "uniform float fog;")];
    assert_eq!(run(&beside, &[]).silently().names("uniforms"), ["fog"]);
}

#[test]
fn a_version_right_above_a_mark_is_that_stages() {
    let named = |stage| {
        format!(
            "#pragma stage : {stage}\n#if __VERSION__ == 330\nuniform float old_{stage};\n#endif\nuniform float u;\n"
        )
    };
    let text = format!("#version 330\n{}#version 430\n{}{}", named("vert"), named("frag"), named("geom"));
    assert_eq!(run(&[("a.glsl", &text)], &[]).silently().names("uniforms"), ["old_vert", "u", "old_geom"]);
    let with_extension = text.replace("430\n", "430\n#extension GL_EXT_any : enable\n");
    assert_eq!(run(&[("a.glsl", &with_extension)], &[]).silently().names("uniforms"), ["old_vert", "u", "old_geom"]);
    run(&[("a.glsl", &text.replace(": frag", ": fragmnt"))], &[]).says(1, &["`fragmnt` is no stage"]);
}

/// Section 4.1.10 of GLSL 4.60: an `int` becomes a `float` where one is wanted, and is then divided as one.
#[test]
fn integers_among_floats_are_converted() {
    for half in ["ODD[1] / 2", "(true ? 3 : 0.5) / 2"] {
        let text = format!(
            "const float ODD[2] = {{ 1, 3 }};\nlayout(std140) uniform B {{ float a[int({half} * 2)]; float z; }};"
        );
        assert_eq!(run(&[("a.frag", &text)], &[]).silently().offsets(), [0, 48]);
    }
}
