//! The block that tutorials use to explain std140. A shader reads every member back, and
//! again from a `shared` block, whose offsets the driver chooses.

use crate::{failure::Failure, host::Target};
use layout_demo::{Audit, Frame, Glsl, Row, Size};
use layout_runtime::{Array, Gpu, Primitive, Program, ReflectedBuffer, Std140, UniformBuffer, VertexArray};

#[derive(Std140)]
#[layout(shader = "shaders/example.frag")]
struct ExampleBlock {
    value: f32,
    vector: [f32; 3],
    matrix: [[f32; 4]; 4],
    values: Array<f32, 3>,
    boolean: bool,
    integer: i32,
}

const SCALARS: u32 = 25;
const HEADINGS: [&str; 3] = ["member", "written", "read by a shader"];

pub(super) fn check(gpu: &Gpu, audit: &mut Audit<'_>) -> Result<(), Failure> {
    let block = ExampleBlock {
        value: 0.1,
        vector: [-1.5, 2.5, 3.5],
        matrix: std::array::from_fn(|column| std::array::from_fn(|row| (column * 4 + row + 1) as f32)),
        values: Array([0.25, 0.5, 0.75]),
        boolean: true,
        integer: -16_777_217,
    };
    let link = |packing| {
        let builder = Glsl::V330.builder(gpu).define("PACKING", packing);
        builder
            .vertex(include_str!("../../../../shaders/cover.vert"))
            .fragment(include_str!("../../../../shaders/example.frag"))
            .build()
    };
    let program = link("std140")?;
    audit.uniform_block::<ExampleBlock>(&program, "ExampleBlock")?;
    let buffer = UniformBuffer::new(gpu, &block)?;
    buffer.attach(&program, "ExampleBlock", 0)?;
    audit.table("values of ExampleBlock", HEADINGS, read_back(gpu, &program, &block)?);

    let program = link("shared")?;
    let buffer = ReflectedBuffer::new(gpu, &program, "ExampleBlock", &block)?;
    buffer.attach(&program, "ExampleBlock", 1)?;
    audit.table(
        "values of ExampleBlock as a shared block, in a ReflectedBuffer",
        HEADINGS,
        read_back(gpu, &program, &block)?,
    );
    Ok(())
}

fn read_back(gpu: &Gpu, program: &Program, block: &ExampleBlock) -> Result<Vec<Row>, Failure> {
    let size = Size { width: SCALARS, height: 1 };
    let target = Target::new(gpu, size)?;
    gpu.verify_bindings(program)?;
    Frame::begin(gpu, size, 0.0);
    program.bind();
    VertexArray::builder(gpu).build(program)?.draw_range(Primitive::Triangles, 0..3)?;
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
    Ok(rows)
}
