use layout_runtime::{Array, Std140, Std430, Vertex};

/// The uniform block `Vertex`.
#[derive(Clone, Debug, Std140)]
pub struct VertexData {
    pub r#fn: [[f64; 2]; 2],
}

#[derive(Clone, Debug, Std140, Std430)]
pub struct Cone {
    pub angles: [f32; 2],
    pub falloff: Array<f32, 2>,
}

#[derive(Clone, Debug, Std140)]
pub struct Light {
    pub position: [f32; 3],
    pub on: bool,
    pub cone: Cone,
    pub basis: [[f32; 3]; 2],
}

/// The uniform block `scene_data`.
#[derive(Clone, Debug, Std140)]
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

/// The storage block `Cones`.
#[derive(Clone, Debug, Std430)]
pub struct Cones {
    pub r#match: u32,
    pub cones: Vec<Cone>,
}

/// The storage block `Samples`.
#[derive(Clone, Debug, Std140)]
pub struct Samples {
    #[layout(row_major)]
    pub r#move: [[f32; 2]; 3],
    pub r#impl: Vec<f32>,
}

/// The vertex shader's active inputs, matched by name.
#[derive(Clone, Debug, Vertex)]
pub struct VertexInput {
    pub a_position: [f32; 3],
    pub r#ref: [[f32; 3]; 3],
    pub bone_ids: Array<u32, 2>,
}
