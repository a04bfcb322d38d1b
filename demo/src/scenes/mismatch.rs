//! What goes wrong without a derived layout. One shader gets the same values twice: left of the
//! middle as the bytes of a `repr(C)` struct, and right of it through `Std140`.

use super::Scene;
use super::torus::Diffuse;
use crate::glsl::{Glsl, shader};
use crate::{Audit, Frame, meshes::Mesh};
use bytemuck::NoUninit;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Array, Error, Gpu, Primitive, Program, Std140, UniformBuffer, VertexArray, std140};

/// Right in C, and wrong in std140 from `ld` on: nothing pads the vec3s or the mat3's columns.
#[derive(Clone, Copy, NoUninit)]
#[repr(C)]
struct Naive {
    model_view: [f32; 16],
    projection: [f32; 16],
    light_position: [f32; 4],
    kd: [f32; 3],
    ld: [f32; 3],
    normal_matrix: [f32; 9],
}

/// Mistakes that a derived struct can still have, for the verifier to find. With a `shader`, it would not compile.
#[derive(Std140)]
struct Careless {
    projection: [[f32; 4]; 4],
    model_view: [[f32; 4]; 4],
    light_position: [f32; 4],
    kd: Array<f32, 3>,
    ld: [f32; 3],
}

/// A buffer of plain glow, of which no check can tell more than the size.
struct RawBuffer {
    gpu: Gpu,
    raw: glow::Buffer,
}

impl RawBuffer {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        // SAFETY: the context is current.
        Ok(Self { gpu: gpu.clone(), raw: unsafe { gpu.gl().create_buffer() }.map_err(Error::Driver)? })
    }

    fn fill_and_bind(&self, value: &Naive) {
        let mut bytes = [0; std140::size_of::<Diffuse>()];
        bytes[..size_of::<Naive>()].copy_from_slice(bytemuck::bytes_of(value));
        let gl = self.gpu.gl();
        // SAFETY: the buffer is alive.
        unsafe {
            gl.bind_buffer_base(glow::UNIFORM_BUFFER, 0, Some(self.raw));
            gl.buffer_data_u8_slice(glow::UNIFORM_BUFFER, &bytes, glow::STREAM_DRAW);
        }
    }
}

impl Drop for RawBuffer {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gpu.gl().delete_buffer(self.raw) }
    }
}

pub(super) struct Mismatch {
    program: Program,
    naive: RawBuffer,
    derived: UniformBuffer<Diffuse>,
    torus: VertexArray,
    report: Option<Error>,
}

impl Scene for Mismatch {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = Glsl::V330.program(gpu, shader!("diffuse.vert"), shader!("half.frag"))?;
        let naive = RawBuffer::new(gpu)?;
        let derived = UniformBuffer::new(gpu, &Diffuse::default())?;
        derived.attach(&program, "Diffuse", 0)?;
        let report = gpu.verify_uniform_block::<Careless>(&program, "Diffuse").err();
        Ok(Self { torus: Mesh::torus(128, 64).upload(gpu, &program)?, program, naive, derived, report })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        let values = Diffuse::at(frame);
        let naive = Naive {
            model_view: values.model_view.to_cols_array(),
            projection: values.projection.to_cols_array(),
            light_position: values.light_position.into(),
            kd: values.kd.into(),
            ld: values.ld.into(),
            normal_matrix: values.normal_matrix.to_cols_array(),
        };

        self.derived.write(&values)?;

        self.program.bind();
        self.program.set_uniform("middle", &(frame.size.width as f32 / 2.0))?;
        for right in [false, true] {
            if right {
                self.derived.bind(0)?;
            } else {
                self.naive.fill_and_bind(&naive);
            }
            self.program.set_uniform("right", &right)?;
            self.torus.draw(Primitive::Triangles)?;
        }
        Ok(())
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.uniform_block::<Diffuse>(&self.program, "Diffuse")
    }

    fn remark(&self) -> Option<String> {
        self.report.as_ref().map(|report| {
            format!("A sample of the verifier's report, on a struct that is wrong on purpose:\n\n{report}")
        })
    }
}
