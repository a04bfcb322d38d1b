//! One contestant's turn, on a context of its own: glium assumes that nothing else changes GL's state.

use super::{Driver, drm_shim};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Api, DrawChecks, Gpu, Headless};
use std::time::{Duration, Instant};
use std::{collections::VecDeque, ffi::CStr, fs, rc::Rc, sync::Arc};

/// The width and height of the framebuffer.
pub const SIDE: u32 = 64;

/// How many frames a swap chain lets the GPU fall behind.
const FRAMES_BEHIND: usize = 2;

const LEAST_FRAMES: u32 = 8;
const MEASURED_TIME: Duration = Duration::from_millis(40);
const MOST_WARM_UP_RUNS: usize = 10;

pub struct Turn {
    /// As a renderer has it: the `Gpu` of `headless` would also check for its context before each call.
    pub gpu: Gpu,
    pub headless: Rc<Headless>,
}

impl Turn {
    pub fn new(driver: Driver) -> Self {
        let headless = Rc::new(Headless::new(Api::Gl).unwrap());
        let loader = |name: &CStr| match driver {
            Driver::Amdgpu => drm_shim::proc_address(&headless, name),
            Driver::System => headless.proc_address(name),
        };
        // SAFETY: the loader is that of the current context.
        let gl = unsafe { glow::Context::from_loader_function_cstr(loader) };
        // SAFETY: the context stays current, and is dropped after `gpu`.
        let gpu = unsafe { Gpu::with_loader(Arc::new(gl), loader) }.unwrap();
        gpu.check_draws(DrawChecks::Off);
        Self { gpu, headless }
    }

    /// Binds a framebuffer, since a headless context has none. glium makes its own.
    pub fn bind_framebuffer(&self) {
        let gl = self.gpu.gl();
        let side = SIDE as i32;
        // SAFETY: the context is current.
        unsafe {
            let color = gl.create_renderbuffer().ok();
            gl.bind_renderbuffer(glow::RENDERBUFFER, color);
            gl.renderbuffer_storage(glow::RENDERBUFFER, glow::RGBA8, side, side);
            gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
            gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, color);
            gl.viewport(0, 0, side, side);
        }
    }

    /// The renderer's name, and whether Mesa really started its thread, whose name ends in "gl0".
    pub fn describe(&self) -> String {
        let threads = fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
        let mut names = threads.filter_map(|thread| fs::read_to_string(thread.path().join("comm")).ok());
        let glthread = if names.any(|name| name.trim_end().ends_with(":gl0")) { "on" } else { "off" };
        // SAFETY: the context is current.
        let renderer = unsafe { self.gpu.gl().get_parameter_string(glow::RENDERER) };
        format!("{renderer}, with `mesa_glthread` {glthread}")
    }

    /// The seconds that one warm frame takes.
    pub fn time(&self, mut frame: impl FnMut()) -> f64 {
        // A ring is warm once it has stopped growing and has touched all its memory.
        for _ in 0..MOST_WARM_UP_RUNS {
            let before = page_faults();
            self.run(Duration::ZERO, &mut frame);
            if page_faults() - before <= LEAST_FRAMES.into() {
                break;
            }
        }
        let seconds = self.run(MEASURED_TIME, &mut frame);
        // SAFETY: the context is current.
        assert_eq!(unsafe { self.gpu.gl().get_error() }, glow::NO_ERROR);
        seconds
    }

    /// Each frame ends as a swap would end it: with a flush, and a wait for an earlier frame.
    fn run(&self, least_time: Duration, frame: &mut dyn FnMut()) -> f64 {
        let gl = self.gpu.gl();
        let mut in_flight = VecDeque::new();
        let mut frames = 0;
        let start = Instant::now();
        while frames < LEAST_FRAMES || start.elapsed() < least_time {
            frame();
            in_flight.push_back(Fence::new(gl));
            // SAFETY: the context is current.
            unsafe { gl.flush() };
            let too_old = in_flight.len().saturating_sub(FRAMES_BEHIND);
            in_flight.drain(..too_old).for_each(Fence::wait);
            frames += 1;
        }
        // The time must include what the driver's threads still have queued.
        in_flight.into_iter().for_each(Fence::wait);
        start.elapsed().as_secs_f64() / f64::from(frames)
    }
}

pub struct Fence<'a>(&'a glow::Context, glow::Fence);

impl<'a> Fence<'a> {
    pub fn new(gl: &'a glow::Context) -> Self {
        // SAFETY: the context is current.
        Self(gl, unsafe { gl.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0) }.unwrap())
    }

    pub fn wait(self) {
        let Self(gl, fence) = self;
        // SAFETY: the context is current, and the fence is not used again.
        unsafe {
            while gl.client_wait_sync(fence, glow::SYNC_FLUSH_COMMANDS_BIT, i32::MAX) == glow::TIMEOUT_EXPIRED {}
            gl.delete_sync(fence);
        }
    }
}

fn page_faults() -> libc::c_long {
    // SAFETY: zeros are a valid `rusage`, and the call writes only to it.
    unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage.ru_minflt
    }
}
