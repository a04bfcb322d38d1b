//! Moves particles on the GPU and reads them back: `cargo run --example compute --features headless`

use layout_runtime::{
    DrawChecks, Error, Gpu, Program, Std140, Std430, StorageBuffer, UniformBuffer, field, std140, std430,
};

#[derive(Std140)]
struct Step {
    wind: [f32; 3],
    seconds: f32,
}

#[derive(Std430, Debug)]
struct Particle {
    position: [f32; 3],
    frozen: bool,
}

const MAIN: &str = "
layout(local_size_x = 1) in;
void main() {
    uint i = gl_GlobalInvocationID.x;
    if (!data[i].frozen) data[i].position += wind * seconds;
}";

fn main() -> Result<(), Error> {
    let gpu = Gpu::headless()?;
    gpu.check_draws(DrawChecks::Strict);
    let shader = format!("#version 430\n{}{}{MAIN}", std140::glsl::<Step>()?, std430::glsl::<Vec<Particle>>()?);
    let program = Program::builder(&gpu).compute(&shader).build()?;

    let mut step = UniformBuffer::new(&gpu, &Step { wind: [1.0, 0.0, 2.0], seconds: 0.0 })?;
    step.attach(&program, "Step", 0)?;
    step.set(field!(Step, seconds), &0.5)?;

    let start = Vec::from([false, true].map(|frozen| Particle { position: [0.0; 3], frozen }));
    let particles = StorageBuffer::new(&gpu, &start)?;
    particles.attach(&program, "Block", 0)?;

    program.dispatch([2, 1, 1])?;
    let moved = particles.read()?;
    println!("{moved:?}");
    assert_eq!(moved[0].position, [0.5, 0.0, 1.0]);
    assert_eq!(moved[1].position, [0.0; 3]);
    Ok(())
}
