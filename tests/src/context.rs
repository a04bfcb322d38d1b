//! Mesa reads its version overrides once for a process, so each test runs in a process of its own.

use layout_runtime::glow::HasContext;
use layout_runtime::{Api, Gpu, Headless, Program, ProgramBuilder};
use std::{env, path::Path, process::Command};

const CHILD: &str = "LAYOUT_TEST_CHILD";
const MESA_VENDOR_FILE: &str = "/usr/share/glvnd/egl_vendor.d/50_mesa.json";

/// A version that the tests run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    /// OpenGL 4.5
    Gl45,
    /// OpenGL 3.3
    Gl33,
    /// OpenGL ES 3.2
    Es32,
    /// OpenGL ES 3.0
    Es30,
}

/// A current context of one profile.
pub struct Context {
    /// Its version.
    pub profile: Profile,
    /// Its handle.
    pub gpu: Gpu,
    /// Its owner, and its loader.
    pub headless: Headless,
}

impl Profile {
    fn facts(self) -> (Api, &'static str, &'static str) {
        match self {
            Self::Gl45 => (Api::Gl, "4.5", "450"),
            Self::Gl33 => (Api::Gl, "3.3", "330"),
            Self::Es32 => (Api::Gles, "3.2", "320 es"),
            Self::Es30 => (Api::Gles, "3.0", "300 es"),
        }
    }

    /// Whether it is an ES version.
    pub fn is_es(self) -> bool {
        self.facts().0 == Api::Gles
    }

    /// Whether the specification gives it compute shaders, storage buffers and separate formats.
    pub fn is_modern(self) -> bool {
        matches!(self, Self::Gl45 | Self::Es32)
    }

    /// Runs `test`, whose full path is `path`, and fails if it leaves a GL error behind.
    pub fn run(self, path: &str, test: fn(&Context)) {
        let (api, number, _) = self.facts();
        if env::var_os(CHILD).is_some() {
            let headless = Headless::new(api).unwrap();
            let context = Context { profile: self, gpu: headless.gpu().clone(), headless };
            let version = context.gpu.version();
            assert!(
                version.api == api && version.to_string().ends_with(number),
                "these tests need Mesa; got {version} for {self:?}"
            );
            test(&context);
            return context.assert_no_error();
        }
        let (_crate, name) = path.split_once("::").unwrap();
        let mut command = Command::new(env::current_exe().unwrap());
        command.args([name, "--exact", "--nocapture"]).env(CHILD, "1");
        command.env(if self.is_es() { "MESA_GLES_VERSION_OVERRIDE" } else { "MESA_GL_VERSION_OVERRIDE" }, number);
        if Path::new(MESA_VENDOR_FILE).exists() && env::var_os("__EGL_VENDOR_LIBRARY_FILENAMES").is_none() {
            command.env("__EGL_VENDOR_LIBRARY_FILENAMES", MESA_VENDOR_FILE);
        }
        let output = command.output().unwrap();
        let (out, errors) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.success() && out.contains("ok. 1 passed"), "{}\n{errors}", output.status);
        print!("{errors}");
    }
}

impl Context {
    /// `body` as a shader for this version.
    pub fn glsl(&self, body: &str) -> String {
        let precision = if self.profile.is_es() { "precision highp float; precision highp int;" } else { "" };
        format!("#version {}\n{precision}\n{body}", self.profile.facts().2)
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
        let side = crate::Canvas::SIDE;
        let vertex = format!(
            "#define bits floatBitsToUint
            {declarations}
            flat out uvec4 probed;
            void main() {{
                probed = uvec4({value});
                gl_PointSize = 1.0;
                gl_Position = vec4((vec2(gl_VertexID, gl_InstanceID) + 0.5) / {side}.0 * 2.0 - 1.0, 0, 1);
            }}"
        );
        self.stages(&vertex, "flat in uvec4 probed; out uvec4 pixel; void main() { pixel = probed; }")
    }

    /// [`probe_stages`](Self::probe_stages), linked and in use.
    pub fn probe(&self, declarations: &str, value: &str) -> Program {
        let program = self.probe_stages(declarations, value).build().unwrap();
        program.bind();
        program
    }

    pub(crate) fn assert_no_error(&self) {
        // SAFETY: the context is current.
        assert_eq!(unsafe { self.gpu.gl().get_error() }, 0, "a GL error was left behind");
    }

    /// One integer of GL state.
    pub fn state(&self, parameter: u32) -> i32 {
        // SAFETY: the context is current, and the tests ask only for single integers.
        unsafe { self.gpu.gl().get_parameter_i32(parameter) }
    }
}
