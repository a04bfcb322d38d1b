//! Contexts from EGL. A driver reads its version overrides once for a process, so each test runs in a
//! process of its own.

use crate::{Context, Profile};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Api, ByteBuffer, DrawChecks, Headless};
use std::{env, path::Path, process::Command};

const CHILD: &str = "LAYOUT_TEST_CHILD";
const MESA_VENDOR_FILE: &str = "/usr/share/glvnd/egl_vendor.d/50_mesa.json";

/// Hides what would give Mesa's GL 3.3 the features of later versions.
const NO_EXTENSIONS: &str = "-GL_ARB_shader_storage_buffer_object -GL_ARB_compute_shader -GL_ARB_tessellation_shader \
    -GL_ARB_gpu_shader_fp64 -GL_ARB_vertex_attrib_64bit -GL_ARB_buffer_storage -GL_ARB_gpu_shader_int64 -GL_ARB_bindless_texture \
    -GL_ARB_ES3_compatibility";

pub(crate) type Owner = Headless;

/// Whether a new GL object gets the name of a deleted one.
#[derive(Clone, Copy, PartialEq)]
enum Names {
    AsTheDriverLikes,
    Reused,
}

pub(crate) fn print(text: &str) {
    eprintln!("{text}");
}

pub(crate) fn expect_warning(_: &str) {}

/// Runs `test`, whose full path is `path`, in a process whose contexts are of this version.
pub fn in_own_process(path: &str, api: Api, version: &str, test: impl FnOnce()) {
    in_process_with(path, api, version, Names::AsTheDriverLikes, test);
}

/// Runs the test `name` again in a process of its own, and returns its standard error. In that process it returns `None`.
pub fn printed_by(name: &str) -> Option<String> {
    if env::var_os(CHILD).is_some() {
        return None;
    }
    let output = only_test(name).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{}{printed}", String::from_utf8_lossy(&output.stdout));
    Some(printed.into())
}

/// The command that runs one test of this program as a child.
fn only_test(name: &str) -> Command {
    // An emulator does not follow a program into its children.
    let runner = env::var("LAYOUT_TEST_RUNNER").unwrap_or_default();
    let executable = env::current_exe().unwrap();
    let mut words = runner.split_whitespace().map(Path::new).chain([executable.as_path()]);
    let mut command = Command::new(words.next().unwrap());
    command.args(words).args([name, "--exact", "--nocapture"]).env(CHILD, "1");
    command
}

fn in_process_with(path: &str, api: Api, version: &str, names: Names, test: impl FnOnce()) {
    if env::var_os(CHILD).is_some() {
        return test();
    }
    let (_crate, name) = path.split_once("::").unwrap();
    let mut command = only_test(name);
    match api {
        Api::Gles => command.env("MESA_GLES_VERSION_OVERRIDE", version).env("LAYOUT_ES_VERSION", version),
        _ => command.env("MESA_GL_VERSION_OVERRIDE", version),
    };
    if version == "3.3" {
        command.env("MESA_EXTENSION_OVERRIDE", NO_EXTENSIONS);
    }
    if names == Names::Reused {
        // Mesa 22 needs this option. Mesa 25 and ANGLE reuse names without it.
        command.env("force_gl_names_reuse", "true");
    }
    if Path::new(MESA_VENDOR_FILE).exists() && env::var_os("__EGL_VENDOR_LIBRARY_FILENAMES").is_none() {
        command.env("__EGL_VENDOR_LIBRARY_FILENAMES", MESA_VENDOR_FILE);
    }
    let output = command.output().unwrap();
    let out = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && out.contains("ok. 1 passed"), "{}\n{errors}", output.status);
    print!("{errors}");
}

impl Profile {
    /// Runs `test`, whose full path is `path`, and fails if it leaves a GL error behind.
    pub fn run(self, path: &str, test: fn(&Context)) {
        self.run_with(path, Names::AsTheDriverLikes, test);
    }

    /// Like [`run`](Self::run), with a driver that gives a deleted object's name to a new one. It fails on a driver
    /// that cannot be made to do so.
    pub fn run_reusing_names(self, path: &str, test: fn(&Context)) {
        self.run_with(path, Names::Reused, test);
    }

    fn run_with(self, path: &str, names: Names, test: fn(&Context)) {
        let (api, number, _) = self.facts();
        in_process_with(path, api, number, names, || {
            let context = Context::newest(api);
            let version = context.gpu.version();
            assert!(
                version.to_string().ends_with(number),
                "these tests need a driver that gives {self:?} when asked, such as Mesa; got {version}"
            );
            if names == Names::Reused {
                context.assert_names_are_reused();
            }
            // The spy hides the extensions that Mesa cannot.
            if self == Self::Gl33 {
                context.spied(crate::spy::Device::default(), test)
            } else {
                test(&context)
            }
            context.assert_no_error();
        });
    }
}

impl Context {
    /// The newest context of this kind that the driver gives.
    pub fn newest(api: Api) -> Self {
        let owner = Headless::new(api).unwrap();
        let gpu = owner.gpu().clone();
        gpu.check_draws(DrawChecks::Strict);
        let version = owner.gpu().version();
        let profile = match (api, version.major, version.minor) {
            (Api::Gles, _, 0) => Profile::Es30,
            (Api::Gles, _, 1) => Profile::Es31,
            (Api::Gles, ..) => Profile::Es32,
            (_, 3, _) => Profile::Gl33,
            _ => Profile::Gl45,
        };
        Self { profile, gpu, owner }
    }

    fn assert_names_are_reused(&self) {
        let name_of_a_dropped_buffer = || ByteBuffer::new(&self.gpu, &[0]).unwrap().raw();
        let first = name_of_a_dropped_buffer();
        let second = name_of_a_dropped_buffer();
        assert_eq!(first, second, "this test needs a driver that reuses GL names; got {}", self.renderer());
    }

    /// The object that a piece of GL state names.
    pub fn object(&self, parameter: u32) -> Option<i32> {
        Some(self.state(parameter)).filter(|&name| name != 0)
    }

    /// The first bytes of a buffer.
    pub fn bytes_of(&self, buffer: glow::Buffer, len: usize) -> Vec<u8> {
        let gl = self.gpu.gl();
        let target = glow::COPY_READ_BUFFER;
        // SAFETY: the context is current, and the buffer has that many bytes.
        unsafe {
            gl.bind_buffer(target, Some(buffer));
            let bytes = std::slice::from_raw_parts(gl.map_buffer_range(target, 0, len as i32, glow::MAP_READ_BIT), len)
                .to_vec();
            gl.unmap_buffer(target);
            bytes
        }
    }
}
