//! One value as a uniform block.

use super::range::BlockRange;
use crate::driver::Error;
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::static_assert::StaticAssert;
use crate::layout::{Elements, Field, Std140, Std140Layout};
use crate::objects::buffer::raw::{BufferUsage, Purpose};
use crate::objects::{gpu::Gpu, program::ProgramHandle};
use crate::verify::BlockKind;
use std::{fmt, marker::PhantomData};

/// A buffer that holds one `T` as a `layout(std140) uniform` block.
///
/// ```
/// use layout_runtime::{Gpu, Program, Std140, UniformBuffer, field};
///
/// #[derive(Std140)]
/// struct Fog { color: [f32; 3], density: f32 }
///
/// # let gpu = Gpu::headless()?;
/// let shader = "#version 330
///     layout(std140) uniform Fog { vec3 color; float density; };
///     out vec4 pixel;
///     void main() { pixel = vec4(color, density); }";
/// let program = Program::builder(&gpu).fragment(shader).build()?;
///
/// let mut fog = UniformBuffer::new(&gpu, &Fog { color: [0.5; 3], density: 0.1 })?;
/// fog.attach(&program, "Fog", 0)?;
/// fog.set(field!(Fog, color), &[1.0, 0.8, 0.6])?; // 12 bytes; `density` stays
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - Call [`attach`](Self::attach) once for each program that has the block. After that, [`write`](Self::write) and
///   [`set`](Self::set) are all that a frame needs.
/// - Keep the buffer for as long as you draw with it. Dropping it deletes the GL buffer.
/// - A uniform block has a fixed size, so `T` cannot hold a `Vec`. Use `[T; MAX]` and a count, and upload the
///   elements in use with [`set_at`](Self::set_at).
/// - `new`, `write` and `set` change only the `GL_COPY_WRITE_BUFFER` binding.
pub struct UniformBuffer<T> {
    range: BlockRange,
    marker: PhantomData<fn(&T)>,
}

impl<T: Std140> UniformBuffer<T> {
    /// Uploads `value` to a new buffer. Does not compile for a type with a runtime-sized array.
    ///
    /// # Errors
    /// `T` is too large for the device or has 64-bit types that it lacks, or memory is short.
    pub fn new(gpu: &Gpu, value: &T) -> Result<Self, Error> {
        let _ = StaticAssert::<Std140Layout, T>::FIXED_SIZE;
        Self::in_new_buffer(gpu, value, BufferUsage::Dynamic)
    }

    /// Like [`new`](Self::new), with a hint for the driver.
    ///
    /// # Errors
    /// As for `new`.
    pub fn with_usage(gpu: &Gpu, value: &T, usage: BufferUsage) -> Result<Self, Error> {
        let _ = StaticAssert::<Std140Layout, T>::FIXED_SIZE;
        Self::in_new_buffer(gpu, value, usage)
    }

    fn in_new_buffer(gpu: &Gpu, value: &T, usage: BufferUsage) -> Result<Self, Error> {
        let purpose = Purpose::data::<Self>(usage);
        BlockRange::in_new_buffer::<Std140Layout, T>(gpu, BlockKind::Uniform, &Measured::new(value), purpose)
            .map(Self::in_range)
    }

    pub(crate) fn in_range(range: BlockRange) -> Self {
        Self { range, marker: PhantomData }
    }

    /// Replaces the whole value, with one upload.
    ///
    /// # Errors
    /// Memory is short.
    #[inline]
    pub fn write(&mut self, value: &T) -> Result<(), Error> {
        self.range.write::<Std140Layout, T>(value)
    }

    /// [`write`](Self::write), from another type with the same members: `T` with shorter lifetimes, or a twin
    /// that borrows what `T` owns. Does not compile for any other.
    ///
    /// # Errors
    /// As for `write`.
    #[inline]
    pub fn write_from<U: Std140>(&mut self, value: &U) -> Result<(), Error> {
        let () = StaticAssert::<Std140Layout, T, U>::SAME_LAYOUT;
        self.range.write::<Std140Layout, U>(value)
    }

    /// Replaces one member, uploading only its bytes. That is one `glBufferSubData`, or one for each
    /// component of a row-major matrix's column.
    ///
    /// # Errors
    /// An index in the path is out of range.
    #[inline]
    pub fn set<F: Std140>(&mut self, field: Field<T, F, Std140Layout>, value: &F) -> Result<(), Error> {
        self.range.buffer.upload_field(self.range.offset, 0, field, value)
    }

    /// Replaces the elements of an array from `first` on, with one `glBufferSubData`.
    ///
    /// ```
    /// use layout_runtime::{Gpu, Std140, UniformBuffer, field};
    ///
    /// const MAX: usize = 64;
    ///
    /// #[derive(Std140)]
    /// struct Lights { positions: [[f32; 4]; MAX], count: u32 }
    ///
    /// # let gpu = Gpu::headless()?;
    /// let mut lights = UniformBuffer::new(&gpu, &Lights { positions: [[0.0; 4]; MAX], count: 0 })?;
    ///
    /// let visible = vec![[0.0, 3.0, 0.0, 1.0], [5.0, 3.0, 0.0, 1.0]];
    /// lights.set_at(field!(Lights, positions), 0, &visible)?; // 32 bytes
    /// lights.set(field!(Lights, count), &(visible.len() as u32))?;
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Data`], if they reach past the array's end or an index is out of range.
    #[inline]
    pub fn set_at<F: Std140 + Elements<Element: Std140> + ?Sized>(
        &mut self,
        field: Field<T, F, Std140Layout>,
        first: usize,
        elements: &[F::Element],
    ) -> Result<(), Error> {
        self.range.buffer.upload_elements(self.range.offset, 0, field, first, elements)
    }

    /// Verifies `T` against the program's block `name`, then binds both to `binding`.
    ///
    /// `name` is the block's own name, `Fog` in `uniform Fog { .. } fog;`. `binding` is a binding point of your
    /// choice. Give each block that a program uses a different one.
    ///
    /// Changes the block's binding in the program, and what [`bind`](Self::bind) changes. One element
    /// of an array of blocks is named as in GLSL: `"Lights[1]"`.
    ///
    /// # Errors
    /// The block is absent or differs from `T`, or the device has no such binding. Nothing is bound.
    pub fn attach(&self, program: impl ProgramHandle, name: &str, binding: u32) -> Result<(), Error> {
        self.range.attach(&program, name, binding)
    }

    /// Binds the buffer to `binding` with no verification, to switch between attached buffers.
    ///
    /// Changes that binding point and the `GL_UNIFORM_BUFFER` binding.
    ///
    /// # Errors
    /// The device has no such binding.
    pub fn bind(&self, binding: u32) -> Result<(), Error> {
        self.range.bind(binding)
    }

    /// The GL buffer, which stays the same for life.
    pub fn raw(&self) -> glow::Buffer {
        self.range.buffer.raw()
    }

    /// Where the block starts in [`raw`](Self::raw): 0 unless it is in a [`SharedBuffer`](crate::SharedBuffer).
    pub fn offset(&self) -> usize {
        self.range.offset
    }
}

impl<T> fmt::Debug for UniformBuffer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("UniformBuffer").field(&self.range).finish()
    }
}
