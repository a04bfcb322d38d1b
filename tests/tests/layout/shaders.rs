//! Types that match their shader files. That this compiles is most of the test; the mismatches are among the
//! compile-fail cases.
#![deny(warnings)]

use layout_runtime::{Array, Std140, Std430, Vertex, std140, std430};

#[derive(Std140)]
#[layout(shader("shaders/mesh.vert", include = "shaders/lib", define = "LIGHTS=2"), shader = "shaders/lib/light.glsl")]
struct PointLight {
    position: glam::Vec3,
    falloff: Array<f32, 2>,
    basis: [[f32; 3]; 2],
}

#[derive(Std140)]
#[layout(name = "SceneData", shader("shaders/mesh.vert", include = "shaders/lib", define = "LIGHTS=1 + 2"))]
struct Scene<'a> {
    #[layout(row_major)]
    lights: &'a [PointLight; 3],
    #[layout(row_major, as = glam::Mat4)]
    view_projection: glam::Affine3A,
    #[layout(skip)]
    _note: String,
    r#type: bool,
}

/// The block has nothing but a struct of these members.
#[derive(Std140)]
#[layout(shader("shaders/mesh.vert", include = "shaders/lib"))]
struct Sun {
    position: [f32; 3],
    falloff: Array<f32, 2>,
    basis: [[f32; 3]; 2],
}

#[derive(Std140)]
#[layout(shader("shaders/mesh.vert", include = "shaders/lib", reflected))]
struct Loose {
    gain: Array<f32, 3>,
    jitter: [f32; 2],
}

#[derive(Std140)]
struct Coat {
    tint: [f32; 3],
}

#[derive(Std140)]
#[layout(shader("shaders/mesh.vert", "shaders/mesh.frag", include = "shaders/lib", uniforms))]
struct Material {
    coats: [Coat; 2],
    time: f32,
}

#[derive(Std140)]
#[layout(shader("shaders/mesh.frag", uniforms, partial))]
struct Clock {
    time: f32,
}

#[derive(Vertex)]
#[layout(prefix = "a_", shader("shaders/mesh.vert", include = "shaders/lib", define = "SKINNED"))]
#[layout(shader("shaders/mesh.vert", include = "shaders/lib", stage = vertex))]
struct Skinned {
    position: [f32; 2],
    #[layout(name = "bones")]
    joints: [u8; 4],
}

/// Two vectors feed the matrix.
#[derive(Vertex)]
#[layout(shader("shaders/swarm.vert", partial))]
struct Turn {
    #[layout(location = 0)]
    first: [f32; 2],
    #[layout(location = 1)]
    second: [f32; 2],
}

#[derive(Std140, Std430, Vertex)]
#[layout(shader("shaders/swarm.vert", partial))]
struct Bird {
    place: [f32; 3],
    wing: Array<f32, 2>,
}

#[derive(Std140, Std430)]
#[layout(shader = "shaders/swarm.vert")]
struct Swarm {
    count: u32,
    birds: Vec<Bird>,
}

#[derive(Std430)]
#[layout(shader = "shaders/push.glsl")]
struct Push {
    early: [f32; 3],
    #[layout(offset = 16)]
    late: Array<f32, 2>,
}

mod mesh {
    layout_runtime::shader_types!(
        "shaders/mesh.vert",
        "shaders/mesh.frag",
        include = "shaders/lib",
        define = "LIGHTS=3",
        math = glam
    );
}

mod swarm {
    layout_runtime::shader_types!("shaders/swarm.vert", "shaders/push.glsl");
}

fn offsets(block: layout_runtime::Block) -> Vec<usize> {
    block.members.iter().map(|member| member.offset).collect()
}

#[test]
fn checked_types_have_the_shader_s_layout() {
    // A light is 16 + 32 bytes, and three rows of 16 or two columns.
    assert_eq!(offsets(std140::describe::<Scene<'_>>()), [0, 288, 352]);
    assert_eq!(offsets(std140::describe::<Sun>()), [0, 16, 48]);
    assert_eq!(offsets(std430::describe::<Swarm>()), [0, 16]);
    assert_eq!(offsets(std430::describe::<Push>()), [0, 16]);
    assert_eq!([std140::size_of::<Loose>(), std140::size_of::<Material>(), std140::size_of::<Clock>()], [64, 48, 16]);
    assert_eq!([Skinned::ATTRIBUTES[0].name, Turn::ATTRIBUTES[1].name], ["a_position", "second"]);
}

#[test]
fn generated_types_have_the_shader_s_names() {
    let light = mesh::PointLight { position: glam::Vec3::X, falloff: Array([1.0, 2.0]), ..Default::default() };
    let scene = mesh::SceneData { lights: [light; 3], view_projection: glam::Mat4::IDENTITY, r#type: true };
    assert_eq!(crate::floats(&std140::to_vec(&scene))[96 / 4..][..9], [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 2.0]);
    assert_eq!(offsets(std140::describe::<mesh::SceneData>()), [0, 288, 352]);
    assert_eq!(std140::describe::<mesh::SceneData>().members[0].type_name(), "point_light[3]");
    let uniforms = mesh::Uniforms { time: 1.0, coats: [mesh::Coat { map: 2, tint: glam::Vec3::ONE }; 2] };
    assert_eq!(std140::to_vec(&uniforms).len(), 80);

    let locations = swarm::Inputs::ATTRIBUTES.iter().map(|attribute| (attribute.name, attribute.location));
    assert_eq!(Vec::from_iter(locations), [("turn", Some(0)), ("place", Some(2))]);
    let odd = swarm::Vec { self_: vec![swarm::Option { result: 7 }] };
    assert_eq!(std430::to_vec(&odd), 7_i32.to_ne_bytes());
    assert_eq!(offsets(std140::describe::<swarm::Twins>()), [0, 8]);
    assert_eq!(offsets(std430::describe::<swarm::Push>()), [0, 16]);
}

#[test]
fn a_struct_is_checked_against_joined_text() {
    #[derive(layout_runtime::Std140)]
    #[layout(shader(
        text("layout(std140) uniform Two { Lamp lamps[PAIRS]; };"),
        header_file = "shaders/joined/common.glsl"
    ))]
    struct Two {
        lamps: [Lamp; 2],
    }
    #[derive(layout_runtime::Std140)]
    #[layout(shader(file("shaders/joined/both.glsl", stage = fragment)))]
    struct Lamp {
        place: [f32; 3],
        power: u32,
    }
    #[derive(layout_runtime::Vertex)]
    #[layout(shader = "shaders/joined/both.glsl")]
    struct Point {
        id: u32,
    }
    assert_eq!(layout_runtime::std140::size_of::<Two>(), 32);
    assert_eq!(layout_runtime::vertex::bytes(&[Point { id: 1 }]).len(), 4);
}

/// The struct compiles although the shader has other uniforms, since those have initialisers.
#[test]
fn a_uniform_with_an_initialiser_needs_no_field() {
    #[derive(Std140)]
    #[layout(shader(text("uniform float tint; uniform float gain = 1.0;", stage = fragment), uniforms))]
    struct Look {
        tint: f32,
    }
    assert_eq!(std140::to_vec(&Look { tint: 1.0 })[..4], 1.0_f32.to_ne_bytes());
}
