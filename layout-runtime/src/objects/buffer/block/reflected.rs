//! A uniform block whose layout the driver chooses.

use super::range::{BlockRange, BoundSize, WHOLE_BUFFER};
use super::upload::{require_block, with_bytes, with_runs};
use crate::driver::Error;
use crate::driver::matching::word_offsets::{WordOffset, scatter, word_offsets};
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::rules::Standard;
use crate::layout::block::static_assert::StaticAssert;
use crate::layout::{Elements, Field, Std140, Std140Layout};
use crate::objects::buffer::raw::{BufferUsage, Purpose, RawBuffer};
use crate::objects::gpu::Gpu;
use crate::objects::program::{ProgramHandle, linked};
use crate::objects::registry::blocks::BlockLayout;
use crate::verify::BlockKind;
use std::{fmt, marker::PhantomData, rc::Rc};

/// A buffer that holds one `T` as a `shared` or `packed` uniform block, where each driver chooses its own offsets. A
/// block with no layout qualifier is `shared`.
///
/// ```
/// use layout_runtime::{Gpu, Program, ReflectedBuffer, Std140, field};
///
/// #[derive(Std140)]
/// struct Blob { color: [f32; 4], radii: [f32; 5] }
///
/// # let gpu = Gpu::headless()?;
/// let shader = "#version 330
///     uniform Blob { vec4 color; float radii[5]; };
///     out vec4 pixel;
///     void main() { pixel = color * radii[4]; }";
/// let program = Program::builder(&gpu).fragment(shader).build()?;
///
/// let mut blob = ReflectedBuffer::new(&gpu, &program, "Blob", &Blob { color: [1.0; 4], radii: [0.5; 5] })?;
/// blob.attach(&program, "Blob", 0)?;
/// blob.set(field!(Blob, radii[4]), &0.25)?;
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - If you can add `layout(std140)` to the shader, use a [`UniformBuffer`](crate::UniformBuffer) instead.
/// - Fields are matched by name, in any order. One that the driver has removed from a `packed` block is passed over.
/// - A block that the driver has left out whole gets the layout of std140, which another program's may differ from.
/// - The block is also kept in main memory, so that `set` is one upload.
/// - Uploads change only the `GL_COPY_WRITE_BUFFER` binding.
pub struct ReflectedBuffer<T> {
    range: BlockRange,
    offsets: Rc<[WordOffset]>,
    /// A copy of the block's bytes, in the driver's layout.
    copy: Vec<u8>,
    marker: PhantomData<fn(&T)>,
}

impl<T: Std140> ReflectedBuffer<T> {
    /// Verifies `T` against the program's uniform block `name`, and uploads `value` in its layout.
    ///
    /// # Errors
    /// The block is absent, one of its members has no field or one of another type, or memory is short.
    pub fn new(gpu: &Gpu, program: impl ProgramHandle, name: &str, value: &T) -> Result<Self, Error> {
        let _ = StaticAssert::<Std140Layout, T>::FIXED_SIZE;
        let program = linked(gpu, &program)?;
        let block = program.find_block(BlockKind::Uniform, name)?;
        let offsets =
            gpu.registry().buffers.share_offsets(word_offsets(&program, &block, const { T::SHAPE.checked() })?.into());
        let block_size = program.found_block_size(&block, Standard::Std140)?;
        let size = offsets.iter().map(|word| word.to + 4).fold(block_size, usize::max);
        require_block::<Std140Layout, T>(gpu, BlockKind::Uniform, size)?;
        let buffer = RawBuffer::new(gpu, Purpose::data::<Self>(BufferUsage::Dynamic), size)?;
        let layout = BlockLayout::Reflected { shape: T::SHAPE, offsets: offsets.clone() };
        let range = BlockRange::register(buffer, WHOLE_BUFFER, layout, BoundSize::Whole);
        let mut buffer = Self { range, offsets, copy: vec![0; size], marker: PhantomData };
        buffer.write(value).map(|()| buffer)
    }

    /// Replaces the whole value, with one upload.
    ///
    /// # Errors
    /// Memory is short.
    pub fn write(&mut self, value: &T) -> Result<(), Error> {
        self.write_from(value)
    }

    /// [`write`](Self::write), from another type with the same members: `T` with shorter lifetimes, or a twin
    /// that borrows what `T` owns. Does not compile for any other.
    ///
    /// # Errors
    /// As for `write`.
    #[inline]
    pub fn write_from<U: Std140>(&mut self, value: &U) -> Result<(), Error> {
        let () = StaticAssert::<Std140Layout, T, U>::SAME_LAYOUT;
        with_bytes::<Std140Layout, U>(
            &self.range.buffer.gpu,
            &Measured::new(value),
            StaticAssert::<Std140Layout, U>::FIXED_SIZE,
            |bytes| {
                scatter(&self.offsets, 0, bytes, &mut self.copy);
                self.range.buffer.replace_block(0, &self.copy)
            },
        )
    }

    /// Replaces one member, uploading only the bytes from its first to its last.
    ///
    /// # Errors
    /// An index in the path is out of range.
    pub fn set<F: Std140>(&mut self, field: Field<T, F, Std140Layout>, value: &F) -> Result<(), Error> {
        self.patch(0, field, value)
    }

    /// Replaces the elements of an array from `first` on, with one `glBufferSubData`.
    ///
    /// # Errors
    /// They reach past the array's end, or an index is out of range.
    #[inline]
    pub fn set_at<F: Std140 + Elements<Element: Std140> + ?Sized>(
        &mut self,
        field: Field<T, F, Std140Layout>,
        first: usize,
        elements: &[F::Element],
    ) -> Result<(), Error> {
        self.patch(elements.len(), field.elements(first, elements.len(), 0)?, elements)
    }

    fn patch<F: Std140 + ?Sized>(
        &mut self,
        tail_len: usize,
        field: Field<T, F, Std140Layout>,
        value: &F,
    ) -> Result<(), Error> {
        with_runs(&self.range.buffer.gpu, tail_len, field, value, |offset, bytes| {
            let changed = scatter(&self.offsets, offset, bytes, &mut self.copy);
            self.range.buffer.upload(changed.start, &self.copy[changed])
        })
    }

    /// Checks that the program's block `name` has this buffer's layout, then binds both to `binding`.
    ///
    /// GL gives a `shared` block one layout in every program, and makes no such promise for a `packed` one.
    ///
    /// # Errors
    /// The block is absent or differs, or the device has no such binding. Nothing is bound.
    pub fn attach(&self, program: impl ProgramHandle, name: &str, binding: u32) -> Result<(), Error> {
        self.range.attach(&program, name, binding)
    }

    /// Binds the buffer to `binding` with no verification, to switch between attached buffers.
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
}

impl<T> fmt::Debug for ReflectedBuffer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReflectedBuffer").field(&self.range.buffer).finish()
    }
}
