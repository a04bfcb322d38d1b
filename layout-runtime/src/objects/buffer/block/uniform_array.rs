//! Many values of one uniform block in one buffer.

use super::range::{BlockRange, BoundSize, WHOLE_BUFFER};
use super::upload::{pack_padded, require_block};
use crate::driver::matching::find_block::BlockElement;
use crate::driver::{Error, error::within};
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::shape::size::allocated_size;
use crate::layout::block::static_assert::StaticAssert;
use crate::layout::{Elements, Field, Std140, Std140Layout};
use crate::objects::buffer::raw::{BufferUsage, Purpose, RawBuffer, require_buffer_size};
use crate::objects::gpu::Gpu;
use crate::objects::program::{ProgramHandle, linked};
use crate::objects::registry::blocks::{ArrayValues, BlockLayout};
use crate::verify::{BlockKind, block::Expected};
use std::{fmt, marker::PhantomData};

/// Many values of one uniform block in one buffer, such as one for each object that you draw.
///
/// ```
/// use layout_runtime::{Gpu, Program, Std140, UniformArray};
///
/// #[derive(Std140)]
/// struct Object { place: [f32; 4] }
///
/// # let gpu = Gpu::headless()?;
/// # let program = Program::builder(&gpu).vertex("#version 330
/// # layout(std140) uniform Object { vec4 place; }; void main() { gl_Position = place; }").build()?;
/// let objects: Vec<_> = (0..100).map(|i| Object { place: [i as f32, 0.0, 0.0, 1.0] }).collect();
/// let blocks = UniformArray::new(&gpu, &objects)?; // one upload
/// blocks.attach(&program, "Object", 1)?;
/// for index in 0..blocks.len() {
///     blocks.bind(index, 1)?;
///     // draw object `index`
/// }
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - The shader declares an ordinary block, and sees the value that [`bind`](Self::bind) chose.
/// - The values are spaced at the device's offset alignment, which [`stride`](Self::stride) includes.
/// - Uploads change only the `GL_COPY_WRITE_BUFFER` binding.
pub struct UniformArray<T> {
    range: BlockRange,
    stride: usize,
    len: usize,
    marker: PhantomData<fn(&T)>,
}

impl<T: Std140> UniformArray<T> {
    const BLOCK_SIZE: usize = allocated_size(T::SHAPE);

    /// Uploads `values` to a new buffer, in one call.
    ///
    /// # Errors
    /// `T` is too large for the device or has 64-bit types that it lacks, or memory is short.
    pub fn new(gpu: &Gpu, values: &[T]) -> Result<Self, Error> {
        let _ = StaticAssert::<Std140Layout, T>::FIXED_SIZE;
        let mut array = Self::with_capacity(gpu, values.len(), BufferUsage::Dynamic)?;
        gpu.scratch().transient(|| array.write(values)).map(|()| array)
    }

    /// An empty buffer with room for `capacity` values, and a hint for the driver.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_capacity(gpu: &Gpu, capacity: usize, usage: BufferUsage) -> Result<Self, Error> {
        let _ = StaticAssert::<Std140Layout, T>::FIXED_SIZE;
        require_block::<Std140Layout, T>(gpu, BlockKind::Uniform, Self::BLOCK_SIZE)?;
        let stride = Self::BLOCK_SIZE.next_multiple_of(gpu.limits().uniform.offset_alignment);
        let buffer = RawBuffer::new(gpu, Purpose::data::<Self>(usage), stride.saturating_mul(capacity))?;
        let layout = BlockLayout::Standard(Expected::of::<T, Std140Layout>(BlockKind::Uniform));
        let range = BlockRange::register(buffer, WHOLE_BUFFER, layout, BoundSize::Fixed(Self::BLOCK_SIZE));
        Ok(Self { range, stride, len: 0, marker: PhantomData })
    }

    /// Replaces all the values, with one upload. Their number may change.
    ///
    /// # Errors
    /// The buffer would be too large, or memory is short.
    pub fn write(&mut self, values: &[T]) -> Result<(), Error> {
        self.replace(values)
    }

    /// [`write`](Self::write), from another type with the same members: `T` with shorter lifetimes, or a twin
    /// that borrows what `T` owns. Does not compile for any other.
    ///
    /// # Errors
    /// As for `write`.
    #[inline]
    pub fn write_from<U: Std140>(&mut self, values: &[U]) -> Result<(), Error> {
        let () = StaticAssert::<Std140Layout, T, U>::SAME_LAYOUT;
        self.replace(values)
    }

    fn replace<U: Std140>(&mut self, values: &[U]) -> Result<(), Error> {
        let size = self.stride.saturating_mul(values.len());
        require_buffer_size(size)?;
        self.range.buffer.gpu.scratch().with(size, |out| {
            for (value, out) in values.iter().zip(out.chunks_exact_mut(self.stride)) {
                pack_padded::<Std140Layout, U>(&Measured::new(value), out);
            }
            self.range.buffer.replace(out)
        })?;
        self.len = values.len();
        self.range.info.array.set(Some(ArrayValues { stride: self.stride, len: self.len }));
        Ok(())
    }

    /// Replaces the value at `index`.
    ///
    /// # Errors
    /// `index` is out of range.
    #[inline]
    pub fn write_at(&mut self, index: usize, value: &T) -> Result<(), Error> {
        self.range.buffer.upload_value::<Std140Layout, T>(self.offset(index)?, value)
    }

    /// Replaces one member of the value at `index`, uploading only its bytes.
    ///
    /// # Errors
    /// `index`, or an index in the path, is out of range.
    #[inline]
    pub fn set<F: Std140>(&mut self, index: usize, field: Field<T, F, Std140Layout>, value: &F) -> Result<(), Error> {
        self.range.buffer.upload_field(self.offset(index)?, 0, field, value)
    }

    /// Replaces the elements of an array in the value at `index`, from `first` on, with one `glBufferSubData`.
    ///
    /// # Errors
    /// They reach past the array's end, or an index is out of range.
    #[inline]
    pub fn set_at<F: Std140 + Elements<Element: Std140> + ?Sized>(
        &mut self,
        index: usize,
        field: Field<T, F, Std140Layout>,
        first: usize,
        elements: &[F::Element],
    ) -> Result<(), Error> {
        self.range.buffer.upload_elements(self.offset(index)?, 0, field, first, elements)
    }

    /// Verifies `T` against the program's block `name` and points that at `binding`, where the first
    /// value is then bound, if there is one.
    ///
    /// # Errors
    /// As for [`UniformBuffer::attach`](crate::UniformBuffer::attach).
    pub fn attach(&self, program: impl ProgramHandle, name: &str, binding: u32) -> Result<(), Error> {
        self.range.assign(&program, name, binding)?;
        if self.is_empty() { Ok(()) } else { self.bind(0, binding) }
    }

    /// Feeds an array of blocks, `uniform Name { .. } blocks[N]`: verifies each element `i`, and binds
    /// it and value `i` to `first_binding + i`. An array of arrays counts row by row.
    ///
    /// # Errors
    /// As for [`attach`](Self::attach), or there are fewer values than blocks. Nothing is bound.
    pub fn attach_array(&self, program: impl ProgramHandle, name: &str, first_binding: u32) -> Result<(), Error> {
        let gpu = &self.range.buffer.gpu;
        let program = linked(gpu, &program)?;
        let mut elements = program.find_block_array(name)?;
        let binding = |index: usize| first_binding.saturating_add(index as u32);
        // The binding points of elements that the driver has left out may be in other use, unless all are left out.
        if elements.iter().any(|element| element.block.active().is_some()) {
            elements.retain(|element| element.block.active().is_some());
        }
        for BlockElement { index, block } in &elements {
            gpu.limits().require_binding(BlockKind::Uniform, binding(*index))?;
            self.offset(*index)?;
            self.range.verify(&program, block, binding(*index))?;
        }
        elements.into_iter().try_for_each(|BlockElement { index, block }| {
            self.range.assign_verified(&program, &block, binding(index))?;
            self.bind(index, binding(index))
        })
    }

    /// Binds the value at `index` to `binding`, with one `glBindBufferRange`.
    ///
    /// Changes that binding point and the `GL_UNIFORM_BUFFER` binding.
    ///
    /// # Errors
    /// `index` is out of range, or the device has no such binding.
    #[inline]
    pub fn bind(&self, index: usize, binding: u32) -> Result<(), Error> {
        self.range.bind_from(self.offset(index)?, binding)
    }

    /// The number of values that fit before the buffer has to grow.
    pub fn capacity(&self) -> usize {
        self.range.buffer.size() / self.stride
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Bytes from one value to the next on this device.
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// The GL buffer, which stays the same for life.
    pub fn raw(&self) -> glow::Buffer {
        self.range.buffer.raw()
    }

    #[inline]
    fn offset(&self, index: usize) -> Result<usize, Error> {
        within(|| "blocks".into(), index..index.saturating_add(1), self.len).map(|()| index * self.stride)
    }
}

impl<T> fmt::Debug for UniformArray<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UniformArray").field("buffer", &self.range.buffer).field("len", &self.len).finish()
    }
}
