//! Wrong structs are refused, with the member and the fix named.

use crate::{Id, Tag, ids};
use layout_runtime::glow;
use layout_runtime::{Array, Error, Std140, UniformBuffer, Vertex, VertexArray};
use layout_tests::{Context, assert_refused, on_every_context};

on_every_context!(blocks, shared_and_packed_blocks, the_whole_report, vertices, two_fields_for_one_input);

type Mat4 = [[f32; 4]; 4];

/// Attaches a struct of these fields to a block of these members, and expects a refusal.
macro_rules! refused {
    ($context:ident, { $($(#[$key:meta])* $field:ident: $ty:ty),* }, $members:literal, $faults:expr, $help:literal) => {{
        #[derive(Std140, Default)]
        struct B { $($(#[$key])* $field: $ty),* }
        let program = $context.probe(concat!("layout(std140) uniform B { ", $members, " };"), "0");
        let buffer = UniformBuffer::new(&$context.gpu, &B::default()).unwrap();
        let Err(Error::Mismatch(report)) = buffer.attach(&program, "B", 0) else { panic!("{} was accepted", $members) };
        assert_eq!(report.faults().iter().map(|fault| fault.member.as_str()).collect::<Vec<_>>(), $faults, "{report}");
        assert!(matches!(report.help(), [help] if help.contains($help)), "{report}");
        assert_eq!($context.object(glow::UNIFORM_BUFFER_BINDING), None, "a refused buffer was bound");
    }};
}

fn blocks(context: &Context) {
    refused!(context, { view: Mat4, projection: Mat4 }, "mat4 projection; mat4 view;", ["view", "projection"], "order: `projection`, `view`");
    refused!(context, { a: f32 }, "float a; float b;", ["b"], "add a field for `b` of type `f32`");
    refused!(context, { a: f32, b: f32 }, "float a;", ["b"], "#[layout(skip)]");
    refused!(context, { a: [f32; 3] }, "float a[3];", ["a"], "write `Array<f32, 3>`");
    refused!(context, { a: [f32; 5] }, "float a[6];", ["a"], "`[f32; 6]`");
    refused!(context, { a: Array<[f32; 4], 4> }, "mat4 a;", ["a"], "`[[f32; 4]; 4]`");
    refused!(context, { a: i32 }, "float a;", ["a"], "`f32`");
    refused!(context, { a: u32 }, "bool a;", ["a"], "`bool`");
    refused!(context, { a: Mat4 }, "layout(row_major) mat4 a;", ["a"], "`row_major`");
    refused!(context, { colour: f32 }, "float color;", ["colour", "color"], "name = \"color\"");
    refused!(context, { #[layout(offset = 16)] a: f32 }, "float a;", ["a"], "the same `offset` and `align`");
}

fn shared_and_packed_blocks(context: &Context) {
    // WebGL has only std140.
    let layouts = if cfg!(target_family = "wasm") { &[""][..] } else { &["", "layout(shared)", "layout(packed)"] };
    for layout in layouts {
        let program = context.probe(&format!("{layout} uniform B {{ float weights[5]; }};"), "weights[gl_VertexID]");
        // llvmpipe packs these tightly; another driver may happen to choose std140.
        let stride = context.gpu.reflect(&program).unwrap().uniform_blocks[0].members[0].dimensions[0].stride;
        match context.gpu.verify_uniform_block::<[f32; 5]>(&program, "B") {
            verdict if stride == Some(16) => verdict.unwrap(),
            verdict => assert_refused(verdict, &["weights", "add `layout(std140)`", "`ReflectedBuffer`"]),
        }
    }
}

fn the_whole_report(context: &Context) {
    #[derive(Std140)]
    struct Light {
        power: f32,
        cone: [f32; 2],
    }
    #[derive(Std140)]
    struct Lights {
        lights: [Light; 2],
        weights: [f32; 3],
    }
    let declaration = "struct Light { float power; vec3 cone; }; layout(std140) uniform Lights { Light lights[2]; float weights[3]; };";
    assert_eq!(
        context.gpu.verify_uniform_block::<Lights>(&context.probe(declaration, "0"), "Lights").unwrap_err().to_string(),
        "uniform block `Lights` does not match the Rust type `Lights`
  member           Rust                       shader
  lights           Light[2] at 0, stride 16   struct[2] at 0, stride 32
  lights[0].cone   vec2 at 8                  vec3 at 16
  weights          vec3 at 32                 float[3] at 64, stride 16
help: `lights[0].cone` is `vec3` in the shader; change it there, or change the field to `[f32; 3]`
help: `[f32; 3]` is a vec3; write `Array<f32, 3>` for an array"
    );
}

fn vertices(context: &Context) {
    macro_rules! refused {
        ($(#[$key:meta])* $ty:ty, $input:literal, $value:literal, $parts:expr) => {{
            #[derive(Vertex)]
            struct V { $(#[$key])* a: $ty }
            assert_refused(context.gpu.verify_vertex::<V>(&context.probe($input, $value)), &$parts);
        }};
    }
    refused!(
        f32,
        "in float a; in vec3 normal;",
        "a, normal",
        ["normal", "missing", "add a field `normal` of type `[f32; 3]`"]
    );
    refused!(f32, "in int a;", "a", ["float a at", "change `a` to `i32`"]);
    refused!(u32, "in int a;", "a", ["uint a at", "`i32`"]);
    refused!([u8; 4], "in vec4 a;", "a", ["`a` holds integers", "normalized"]);
    refused!(
        #[layout(normalized)]
        u8,
        "in uint a;",
        "a",
        ["remove it"]
    );
    refused!(Mat4, "in mat3 a;", "a[0] + a[2], 0", ["mat4 a at", "`[[f32; 3]; 3]`"]);
    refused!([f32; 4], "in mat4 a;", "a[0] + a[3]", ["vec4 a at", "mat4 at"]);
    refused!(
        #[layout(location = 1)]
        f32,
        "layout(location = 2) in float a;",
        "a",
        ["`location = 1`", "at 2"]
    );
    refused!(Array<f32, 3>, "in vec3 a;", "a, 0", ["float a[3] at", "`[f32; 3]`"]);
    refused!([f32; 5], "in float a;", "a", ["float a[5] at"]);
    refused!(#[layout(location = 0)] Array<f32, 3>, "layout(location = 0) in vec3 a;", "a, 0", ["float a[3] at"]);
    if !context.profile.is_es() {
        refused!(Array<f32, 2>, "in float a[3];", "a[0] + a[2]", ["float a[2] at", "`Array<f32, 3>`"]);
    }
    if context.profile == layout_tests::Profile::Gl45 {
        refused!(f64, "in float a;", "a", ["holds doubles", "cast"]);
        refused!(f32, "in double a;", "a", ["`f64`"]);
    }

    let gpu = &context.gpu;
    let program = context.probe("in uint id; in uint tag;", "id, tag, gl_VertexID, 0");
    gpu.verify_vertex::<(Id, Tag)>(&program).unwrap();
    assert_refused(VertexArray::builder(gpu).vertices(&ids(gpu, [0])).build(&program), &["do not match `Id`", "`tag`"]);
}

fn two_fields_for_one_input(context: &Context) {
    #[derive(Vertex)]
    struct Again {
        id: u32,
    }
    #[derive(Vertex)]
    struct Located {
        #[layout(location = 0)]
        other: u32,
    }
    let gpu = &context.gpu;
    let program = context.probe("layout(location = 0) in uint id;", "id");
    assert_refused(gpu.verify_vertex::<(Id, Again)>(&program), &["`Id.id` and `Again.id` both feed location 0"]);
    assert_refused(gpu.verify_vertex::<(Id, Located)>(&program), &["`Located.other` and `Id.id`"]);
}
