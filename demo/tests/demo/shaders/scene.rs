use layout_runtime::{Array, Std140, Std430, Vertex};

/// The GLSL struct `Cone`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Std140, Std430)]
pub struct Cone {
    pub angles: [f32; 2],
    pub falloff: Array<f32, 2>,
}

/// The GLSL struct `Light`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Std140)]
pub struct Light {
    pub position: [f32; 3],
    pub on: bool,
    pub cone: Cone,
    pub basis: [[f32; 3]; 2],
}

/// The std140 uniform block `scene_data`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Std140)]
#[layout(name = "scene_data")]
pub struct SceneData {
    pub weights: Array<f32, 3>,
    #[layout(name = "Kd")]
    pub kd: [f32; 3],
    #[layout(name = "kd")]
    pub kd2: f32,
    #[layout(row_major)]
    pub lights: [Light; 2],
    #[layout(offset = 512)]
    pub cells: [[[i32; 2]; 3]; 2],
    pub planes: Array<[f32; 4], 4>,
    pub r#type: u32,
    pub self_: i32,
    #[layout(name = "_2d")]
    pub field2d: f32,
}

/// The std140 uniform block `Vertex`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Std140)]
#[layout(name = "Vertex")]
pub struct VertexBlock {
    pub r#fn: [[f64; 2]; 2],
}

/// The std430 storage block `Cones`.
#[derive(Clone, Debug, Default, PartialEq, Std430)]
pub struct Cones {
    pub r#match: u32,
    pub cones: Vec<Cone>,
}

/// The std140 storage block `Samples`.
#[derive(Clone, Debug, Default, PartialEq, Std140)]
pub struct Samples {
    #[layout(row_major)]
    pub r#move: [[f32; 2]; 3],
    pub r#impl: Vec<f32>,
}

/// The vertex shader's inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Vertex)]
#[repr(C)]
pub struct Inputs {
    #[layout(name = "aPosition", location = 0)]
    pub a_position: [f32; 3],
    #[layout(location = 1)]
    pub r#ref: [[f32; 3]; 3],
    #[layout(name = "boneIds", location = 4)]
    pub bone_ids: Array<u32, 2>,
}

/// The uniforms outside blocks, for `PlainUniforms`. A sampler's field is its unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Std140)]
pub struct Uniforms {
    pub albedo: i32,
}
