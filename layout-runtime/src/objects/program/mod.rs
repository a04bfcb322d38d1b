//! Programs, and their plain uniforms.
//!
//! A `ProgramObject` owns one GL program. The user's `Program` holds it in an `Rc`, and so does each `PlainUniforms`
//! that was made for it. Other modules take any `ProgramHandle`, which may also be a `glow::Program` that the user owns,
//! and call [`linked`] on it.
//!
//! - `builder` collects the sources, `shader` compiles one stage, and `link` links them. `embedded` holds the text that
//!   `shader_types!` compiles in.
//! - `reload` builds the program again from its `files`, and puts the result inside the same `ProgramObject`. It gives
//!   that the uses which the registry has recorded, and `kept_values` does so for the plain uniforms.
//! - `uniforms` is `set_uniform`, with its `uniform_cache` and its `structs`, and `plain` is `PlainUniforms`. Both set
//!   a struct's fields through `calls`.
//!
//! Start reading at `ProgramBuilder::build`.

pub(crate) mod builder;
mod calls;
#[cfg(feature = "shaders")]
pub(crate) mod embedded;
mod files;
mod kept_values;
mod link;
pub(crate) mod plain;
mod reload;
mod shader;
mod structs;
mod uniform_cache;
pub(crate) mod uniforms;

use crate::driver::{Backend, Error, Linked, hash::Digest};
use crate::objects::checks::{InputCheck, list::CheckedCall};
use crate::objects::{gpu::Gpu, registry::programs::ProgramInfo};
use builder::ProgramBuilder;
use glow::HasContext;
use std::{cell::Cell, rc::Rc};

/// A linked shader program, which is deleted when it is dropped.
///
/// ```
/// use layout_runtime::{Gpu, Program};
///
/// # let gpu = Gpu::headless()?;
/// let program = Program::builder(&gpu)
///     .vertex("#version 330\nuniform mat4 model; in vec4 p; void main() { gl_Position = model * p; }")
///     .fragment("#version 330\nout vec4 color; void main() { color = vec4(1); }")
///     .build()?;
/// program.set_uniform("model", &[[1.0_f32; 4]; 4])?;
/// assert!(program.set_uniform("model", &[0.0_f32; 4]).is_err());
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - [`ProgramBuilder`] also takes files, headers, macros and include folders.
/// - Call [`bind`](Self::bind) before you draw with it.
/// - One that was built from files can [`reload`](Self::reload) them.
/// - It is a convenience: whatever takes a `&Program` also takes a `glow::Program` of your own.
#[derive(Debug)]
pub struct Program {
    object: Rc<ProgramObject>,
    /// The program's entry in the registry.
    info: Rc<ProgramInfo>,
    is_compute: bool,
    uniforms: uniform_cache::UniformCache,
    /// This is `None` if the program was built from strings alone.
    files: Option<Box<files::ProgramFiles>>,
}

/// Owns the GL program, and deletes it when dropped.
#[derive(Debug)]
pub struct ProgramObject {
    pub(crate) gpu: Gpu,
    raw: Cell<glow::Program>,
    /// The `Program` is gone, and only a `PlainUniforms` keeps this alive.
    is_dropped: Cell<bool>,
    /// A hash of the program's inputs, by which `configure` tells it from another context's program of the same name.
    pub(crate) inputs: Cell<Option<Digest>>,
}

impl Program {
    /// Starts a program.
    pub fn builder(gpu: &Gpu) -> ProgramBuilder {
        ProgramBuilder::new(gpu, Default::default())
    }

    /// Makes this the program in use, as `glUseProgram` does.
    #[doc(alias = "use_program")]
    #[inline]
    pub fn bind(&self) {
        // SAFETY: the program is linked.
        unsafe { self.object.gpu.driver().use_program(self.object.raw.get()) }
    }

    /// Runs a compute program over this many work groups, and leaves it in use.
    ///
    /// A full memory barrier follows, so that every later draw, upload and read sees what it wrote.
    ///
    /// # Errors
    /// The program has no compute shader, a count is past the device's limit, or the
    /// [checks](Gpu::check_draws) refuse.
    pub fn dispatch(&self, groups: [u32; 3]) -> Result<(), Error> {
        self.require_compute()?;
        self.require_work_groups(groups)?;
        let [x, y, z] = groups;
        // SAFETY: the context has compute shaders, since this one was built.
        self.checked_dispatch(&|_, _, _| {}, |gl| unsafe { gl.dispatch_compute(x, y, z) })
    }

    /// Refuses a program with no compute shader, and otherwise returns its `Gpu`.
    pub(crate) fn require_compute(&self) -> Result<&Gpu, Error> {
        let refusal = || Error::Usage("only a program with a compute shader can be dispatched".into());
        self.is_compute.then_some(&self.object.gpu).ok_or_else(refusal)
    }

    pub(crate) fn require_work_groups(&self, groups: [u32; 3]) -> Result<(), Error> {
        let mut counts = self.object.gpu.limits().work_groups.iter().zip(groups);
        counts.try_for_each(|(limit, count)| limit.allow("the number of work groups", count as usize))
    }

    /// Puts this compute program in use, makes the checks, calls `dispatch`, and issues the barrier.
    #[inline]
    pub(crate) fn checked_dispatch(
        &self,
        check_command: InputCheck<'_>,
        dispatch: impl FnOnce(&glow::Context),
    ) -> Result<(), Error> {
        self.bind();
        let driver = self.object.gpu.driver();
        self.object.gpu.check(driver, CheckedCall::Dispatch, check_command)?;
        dispatch(driver.gl);
        // SAFETY: a context with compute shaders has barriers.
        unsafe { driver.gl.memory_barrier(glow::ALL_BARRIER_BITS) };
        Ok(())
    }

    /// What the compiler and the linker said, such as warnings. It is often empty, and some drivers report success.
    ///
    /// Mesa and Chromium say nothing about a shader that they have cached. So while the [checks](Gpu::check_draws) are
    /// on, [`build`](ProgramBuilder::build) makes them compile it anew.
    pub fn log(&self) -> &str {
        self.info.log.get().map_or("", String::as_str)
    }

    /// The GL program. A [`reload`](Self::reload) deletes it and makes another, so ask again after one.
    ///
    /// Raw calls can then set its uniforms, so the [checks](Gpu::check_draws) no longer take a zero for a uniform that
    /// nothing has set, unless it is a whole matrix.
    pub fn raw(&self) -> glow::Program {
        self.info.is_exposed.set(true);
        self.object.raw.get()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.object.is_dropped.set(true);
    }
}

impl Drop for ProgramObject {
    fn drop(&mut self) {
        let gl = self.gpu.gl();
        let raw = self.raw.get();
        self.gpu.driver().sources.borrow_mut().remove(&raw);
        self.gpu.registry().programs.remove(raw);
        // SAFETY: the name is ours, and is not used again.
        unsafe {
            // GL does not free a program while it is in use.
            if self.gpu.driver().is_in_use(raw) {
                gl.use_program(None);
            }
            gl.delete_program(raw);
        }
    }
}

/// A `glow::Program`, or a reference to one or to a [`Program`]. Sealed.
pub trait ProgramHandle: sealed::Handle {}

impl<T: sealed::Handle> ProgramHandle for T {}

mod sealed {
    use super::{Program, ProgramObject, Rc};

    pub struct Parts<'a> {
        pub raw: glow::Program,
        /// This is `None` for a program of the user's own.
        pub owner: Option<&'a Rc<ProgramObject>>,
    }

    pub trait Handle {
        fn handle(&self) -> Parts<'_>;
    }

    impl Handle for crate::driver::RawProgram {
        fn handle(&self) -> Parts<'_> {
            Parts { raw: *self, owner: None }
        }
    }

    impl Handle for &crate::driver::RawProgram {
        fn handle(&self) -> Parts<'_> {
            Parts { raw: **self, owner: None }
        }
    }

    impl Handle for &Program {
        fn handle(&self) -> Parts<'_> {
            Parts { raw: self.object.raw.get(), owner: Some(&self.object) }
        }
    }
}

/// Refuses all but a linked program of this `Gpu`.
pub(crate) fn linked<'a>(gpu: &'a Gpu, program: &impl ProgramHandle) -> Result<Linked<'a>, Error> {
    let sealed::Parts { raw, owner } = program.handle();
    owner.map_or(Ok(()), |owner| gpu.require_same(&owner.gpu))?;
    gpu.driver().linked(raw)
}
