//! A context of one version, and the shaders that the tests build on it.

use crate::platform::Owner;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Api, Gpu, Program, ProgramBuilder};

/// A version that the tests run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    /// OpenGL 4.5
    Gl45,
    /// OpenGL 3.3
    Gl33,
    /// OpenGL ES 3.2
    Es32,
    /// OpenGL ES 3.1
    Es31,
    /// OpenGL ES 3.0, or WebGL 2
    Es30,
}

/// A current context of one profile.
pub struct Context {
    /// Its version.
    pub profile: Profile,
    /// Its handle.
    pub gpu: Gpu,
    /// What made it.
    pub owner: Owner,
}

impl Profile {
    pub(crate) fn facts(self) -> (Api, &'static str, &'static str) {
        match self {
            Self::Gl45 => (Api::Gl, "4.5", "450"),
            Self::Gl33 => (Api::Gl, "3.3", "330"),
            Self::Es32 => (Api::Gles, "3.2", "320 es"),
            Self::Es31 => (Api::Gles, "3.1", "310 es"),
            Self::Es30 => (Api::Gles, "3.0", "300 es"),
        }
    }

    /// Whether it is an ES version.
    pub fn is_es(self) -> bool {
        self.facts().0 == Api::Gles
    }

    /// Whether the specification gives it compute shaders, storage buffers and separate formats.
    pub fn is_modern(self) -> bool {
        matches!(self, Self::Gl45 | Self::Es32 | Self::Es31)
    }
}

impl Context {
    /// The fragment shader of a [`probe`](Self::probe), with no `#version`.
    pub const PROBE_FRAGMENT: &str = "flat in uvec4 probed; out uvec4 pixel; void main() { pixel = probed; }";

    /// `body` as a shader for this version.
    pub fn glsl(&self, body: &str) -> String {
        let precision = if self.profile.is_es() { "precision highp float; precision highp int;" } else { "" };
        format!("#version {}\n{precision}\n{body}", self.profile.facts().2)
    }

    /// A program of two shaders from the manual, with this context's `#version` in place of `330 core`.
    pub fn desktop_program(&self, vertex: &str, fragment: &str) -> Program {
        let version = "#version 330 core";
        self.stages(vertex.strip_prefix(version).unwrap(), fragment.strip_prefix(version).unwrap()).build().unwrap()
    }

    /// A builder with these two stages.
    pub fn stages(&self, vertex: &str, fragment: &str) -> ProgramBuilder {
        Program::builder(&self.gpu).vertex(&self.glsl(vertex)).fragment(&self.glsl(fragment))
    }

    /// A compute program of one invocation for each work group.
    pub fn compute(&self, body: &str) -> Program {
        Program::builder(&self.gpu)
            .compute(&self.glsl(&format!("layout(local_size_x = 1) in;\n{body}")))
            .build()
            .unwrap()
    }

    /// The stages of a program that draws points, and writes the `uvec4` `value` to the pixel at
    /// (vertex, instance) of a [`Canvas`](crate::Canvas). `bits` turns floats into their bits.
    pub fn probe_stages(&self, declarations: &str, value: &str) -> ProgramBuilder {
        self.stages(&probe_vertex(declarations, value), Self::PROBE_FRAGMENT)
    }

    /// The text of that program's vertex shader.
    pub fn probe_vertex_text(&self, declarations: &str, value: &str) -> String {
        self.glsl(&probe_vertex(declarations, value))
    }

    /// [`probe_stages`](Self::probe_stages), linked and in use.
    pub fn probe(&self, declarations: &str, value: &str) -> Program {
        let program = self.probe_stages(declarations, value).build().unwrap();
        program.bind();
        program
    }

    /// Whether the driver lists this extension.
    pub fn has(&self, extension: &str) -> bool {
        self.gpu.gl().supported_extensions().contains(extension)
    }

    /// The driver's name for itself.
    pub fn renderer(&self) -> String {
        // SAFETY: the context is current.
        [glow::VERSION, glow::RENDERER].map(|name| unsafe { self.gpu.gl().get_parameter_string(name) }).join(", ")
    }

    /// A program of the user's own with the stages of a [`probe`](Self::probe), which keeps its shaders.
    /// `prepare` is called before it is linked.
    pub fn raw_probe(&self, declarations: &str, value: &str, prepare: impl FnOnce(glow::Program)) -> glow::Program {
        let gl = self.gpu.gl();
        // SAFETY: the context is current.
        unsafe {
            let program = gl.create_program().unwrap();
            for (ty, text) in [
                (glow::VERTEX_SHADER, &*probe_vertex(declarations, value)),
                (glow::FRAGMENT_SHADER, Self::PROBE_FRAGMENT),
            ] {
                let shader = gl.create_shader(ty).unwrap();
                gl.shader_source(shader, &self.glsl(text));
                gl.compile_shader(shader);
                gl.attach_shader(program, shader);
            }
            prepare(program);
            gl.link_program(program);
            assert!(gl.get_program_link_status(program), "{}", gl.get_program_info_log(program));
            gl.use_program(Some(program));
            program
        }
    }

    /// Fails if a GL error was left behind.
    pub fn assert_no_error(&self) {
        // SAFETY: the context is current.
        assert_eq!(unsafe { self.gpu.gl().get_error() }, 0, "a GL error was left behind");
    }

    /// One integer of GL state.
    pub fn state(&self, parameter: u32) -> i32 {
        // SAFETY: the context is current, and the tests ask only for single integers.
        unsafe { self.gpu.gl().get_parameter_i32(parameter) }
    }
}

fn probe_vertex(declarations: &str, value: &str) -> String {
    let side = crate::Canvas::SIDE;
    format!(
        "#define bits floatBitsToUint
            {declarations}
            flat out uvec4 probed;
            void main() {{
                probed = uvec4({value});
                gl_PointSize = 1.0;
                gl_Position = vec4((vec2(gl_VertexID, gl_InstanceID) + 0.5) / {side}.0 * 2.0 - 1.0, 0, 1);
            }}"
    )
}
