//! The data and the shaders that every contestant draws. Each triangle is tiny, so that a real GPU has little to do.

use bytemuck::NoUninit;
use layout_runtime::{Std140, Std430, Vertex};

pub const OBJECTS: usize = 2000;
pub const BATCHES: usize = 200;
pub const SPRITE_DRAWS: usize = 100;
const QUADS: usize = 100_000;
/// A sprite batcher fills its index buffer once, for more quads than it draws.
const INDEXED_QUADS: u32 = 1 << 17;
pub const DRAWN_INDICES: usize = 6 * QUADS;

#[derive(Std140, Clone, Copy, NoUninit)]
#[repr(C)]
pub struct Object {
    pub model: [[f32; 4]; 4],
    pub tint: [f32; 4],
}

#[derive(Vertex, Clone, Copy, NoUninit)]
#[repr(C)]
pub struct Corner {
    pub position: [f32; 2],
    pub uv: [f32; 2],
    #[layout(normalized)]
    pub color: [u8; 4],
}

#[derive(Std430, Clone, Copy, NoUninit)]
#[repr(C)]
pub struct Command {
    count: u32,
    instance_count: u32,
    first_index: u32,
    base_vertex: i32,
    base_instance: u32,
}

/// A command for each object, which draws one of the [`quads`].
pub fn commands() -> Vec<Command> {
    let command =
        |quad| Command { count: 6, instance_count: 1, first_index: 6 * quad, base_vertex: 0, base_instance: 0 };
    (0..OBJECTS as u32).map(command).collect()
}

/// Each differs from the one before, since a driver may skip a value that it has.
pub fn objects() -> Vec<Object> {
    let object = |index| {
        let place = index as f32 / OBJECTS as f32;
        let model = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [place, -place, 0.0, 1.0]];
        Object { model, tint: [place; 4] }
    };
    (0..OBJECTS).map(object).collect()
}

fn corners(count: usize) -> Vec<Corner> {
    let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let corner = |uv: [f32; 2]| Corner { position: uv.map(|side| side / 50.0), uv, color: [255; 4] };
    square.into_iter().cycle().take(count).map(corner).collect()
}

/// The mesh of each object.
pub fn triangle() -> Vec<Corner> {
    corners(3)
}

/// 10,020 bytes.
pub fn batch() -> Vec<Corner> {
    corners(501)
}

pub fn quads() -> Vec<Corner> {
    corners(4 * QUADS)
}

pub fn quad_indices() -> Vec<u32> {
    (0..INDEXED_QUADS).flat_map(|quad| [0, 1, 2, 2, 3, 0].map(|corner| 4 * quad + corner)).collect()
}

/// Where a shader gets its `Object` from.
#[derive(Clone, Copy)]
pub enum Uniforms {
    Plain,
    Block,
    None,
}

pub fn vertex_shader(uniforms: Uniforms) -> String {
    let declarations = match uniforms {
        Uniforms::Plain => "uniform mat4 model; uniform vec4 tint;",
        Uniforms::Block => "layout(std140) uniform Object { mat4 model; vec4 tint; };",
        Uniforms::None => "const mat4 model = mat4(1); const vec4 tint = vec4(1);",
    };
    format!(
        "#version 330
        {declarations}
        layout(location = 0) in vec2 position;
        layout(location = 1) in vec2 uv;
        layout(location = 2) in vec4 color;
        out vec4 shade;
        void main() {{
            shade = tint * color * vec4(uv, 1, 1);
            gl_Position = model * vec4(position, 0, 1);
        }}"
    )
}

pub const FRAGMENT_SHADER: &str = "#version 330\nin vec4 shade; out vec4 pixel; void main() { pixel = shade; }";
