//! The block that tutorials use to explain std140. A shader reads every member back.

use crate::{failure::Failure, host::Target};
use layout_demo::{Audit, Frame, Glsl, Row, Size};
use layout_runtime::{Array, Gpu, Primitive, Std140, UniformBuffer, VertexArray};

#[derive(Std140)]
struct ExampleBlock {
    value: f32,
    vector: [f32; 3],
    matrix: [[f32; 4]; 4],
    values: Array<f32, 3>,
    boolean: bool,
    integer: i32,
}

const SCALARS: u32 = 25;

const COVER: &str = "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }";

/// Pixel `i` shows the four bytes of scalar `i`.
const READER: &str = "
layout(std140) uniform ExampleBlock {
    float value; vec3 vector; mat4 matrix; float values[3]; bool boolean; int integer;
};
out vec4 pixel;
uint scalar(int i) {
    if (i < 1) return floatBitsToUint(value);
    if (i < 4) return floatBitsToUint(vector[i - 1]);
    if (i < 20) return floatBitsToUint(matrix[(i - 4) / 4][(i - 4) % 4]);
    if (i < 23) return floatBitsToUint(values[i - 20]);
    return i < 24 ? uint(boolean) : uint(integer);
}
void main() { pixel = vec4(uvec4(scalar(int(gl_FragCoord.x))) >> uvec4(0, 8, 16, 24) & 255u) / 255.0; }";

pub(super) fn check(gpu: &Gpu, audit: &mut Audit<'_>) -> Result<(), Failure> {
    let block = ExampleBlock {
        value: 0.1,
        vector: [-1.5, 2.5, 3.5],
        matrix: std::array::from_fn(|column| std::array::from_fn(|row| (column * 4 + row + 1) as f32)),
        values: Array([0.25, 0.5, 0.75]),
        boolean: true,
        integer: -16_777_217,
    };
    let size = Size { width: SCALARS, height: 1 };
    let program = Glsl::V330.program(gpu, COVER, READER)?;
    audit.uniform_block::<ExampleBlock>(&program, "ExampleBlock")?;

    let (buffer, target) = (UniformBuffer::new(gpu, &block)?, Target::new(gpu, size)?);
    buffer.attach(&program, "ExampleBlock", 0)?;
    Frame::begin(gpu, size, 0.0);
    program.bind();
    VertexArray::builder(gpu).build(&program)?.draw_range(Primitive::Triangles, 0..3)?;
    let words: Vec<u32> = target.pixels()?.into_iter().map(u32::from_le_bytes).collect();

    let floats: &[f32] = bytemuck::cast_slice(&words);
    let row = |name: &str, written: &dyn std::fmt::Debug, seen: &dyn std::fmt::Debug| Row {
        name: name.into(),
        derived: format!("{written:?}"),
        queried: format!("{seen:?}"),
    };
    let mut rows = vec![row("value", &block.value, &floats[0]), row("vector", &block.vector, &&floats[1..4])];
    rows.extend(
        (0..4).map(|column| row(&format!("matrix[{column}]"), &block.matrix[column], &&floats[4 + column * 4..][..4])),
    );
    rows.push(row("values", &block.values.0, &&floats[20..23]));
    rows.push(row("boolean", &block.boolean, &(words[23] == 1)));
    rows.push(row("integer", &block.integer, &(words[24] as i32)));
    audit.table("values of ExampleBlock", ["member", "written", "read by a shader"], rows);
    Ok(())
}
