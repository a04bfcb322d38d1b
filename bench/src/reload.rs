//! Thousands of reloads of one program, with the time of each and the memory that the process then holds.

use crate::report::{Report, time};
use layout_runtime::glow::HasContext;
use layout_runtime::{Gpu, PlainUniforms, Program, Std140, UniformBuffer, Vertex, VertexArray, VertexBuffer};
use std::{fs, path::Path, time::Instant};
use tempfile::NamedTempFile;

const RELOADS_IN_A_ROW: u32 = 1000;
const ROWS: u32 = 3;

const VERTEX: &str = "#version 330
layout(std140) uniform Camera { mat4 view; };
uniform vec4 offset;
uniform float scale;
in vec4 position;
void main() { gl_Position = view * position * scale + offset; }";

#[derive(Std140)]
struct Camera {
    view: [[f32; 4]; 4],
}

#[derive(Std140)]
struct Placement {
    offset: [f32; 4],
}

#[derive(Vertex)]
struct Corner {
    position: [f32; 4],
}

/// A vertex shader in a temporary file.
pub struct ShaderFile {
    file: NamedTempFile,
    text: String,
}

impl ShaderFile {
    pub fn new(text: String) -> Self {
        let file = NamedTempFile::with_suffix(".vert").unwrap();
        fs::write(&file, &text).unwrap();
        Self { file, text }
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// The text gets `edit` and the file's random name, so that no cache of the driver has it.
    pub fn edit_and_reload(&self, program: &mut Program, edit: u32) {
        fs::write(&self.file, format!("{}\n// {edit} {:?}", self.text, self.path().file_name())).unwrap();
        assert!(program.reload().unwrap());
    }
}

pub fn run() -> Report {
    let gpu = &Gpu::headless().unwrap();
    let file = ShaderFile::new(VERTEX.into());
    let fragment = "#version 330\nout vec4 pixel; void main() { pixel = vec4(1); }";
    let mut program = Program::builder(gpu).file(file.path()).fragment(fragment).build().unwrap();
    program.bind();
    let camera = UniformBuffer::new(gpu, &Camera { view: [[1.0; 4]; 4] }).unwrap();
    camera.attach(&program, "Camera", 1).unwrap();
    let placement = PlainUniforms::partial(gpu, &program, &["scale"]).unwrap();
    let corners = VertexBuffer::new(gpu, &[Corner { position: [0.0; 4] }]).unwrap();
    let _mesh = VertexArray::builder(gpu).vertices(&corners).build(&program).unwrap();

    let mut report = Report::default();
    report.table("Reloading", &["reloads", "time of each", "resident memory after them", "live programs and shaders"]);
    for first in (0..ROWS).map(|row| row * RELOADS_IN_A_ROW) {
        let end = first + RELOADS_IN_A_ROW;
        let start = Instant::now();
        for edit in first..end {
            placement.set(&Placement { offset: [edit as f32; 4] }).unwrap();
            program.set_uniform("scale", &(edit as f32)).unwrap();
            file.edit_and_reload(&mut program, edit);
        }
        let each = time(start.elapsed().as_secs_f64() / f64::from(RELOADS_IN_A_ROW));
        report.row([format!("{} to {end}", first + 1), each, resident_memory(), live_objects(gpu, end).to_string()]);
    }
    report
}

fn resident_memory() -> String {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).map_or("-", str::trim).into()
}

/// Asks the driver about every name that `reloads` can have used, since each makes only a few objects.
fn live_objects(gpu: &Gpu, reloads: u32) -> usize {
    let gl = gpu.gl();
    let names = (1..20 * reloads).filter_map(std::num::NonZeroU32::new);
    // SAFETY: the context is current, and both calls take any number.
    let is_alive = |&name: &_| unsafe {
        gl.is_program(layout_runtime::glow::NativeProgram(name))
            || gl.is_shader(layout_runtime::glow::NativeShader(name))
    };
    names.filter(is_alive).count()
}
