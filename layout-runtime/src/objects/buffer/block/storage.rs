//! One value as a shader storage block.

use super::range::BlockRange;
use super::upload::{block_size, with_bytes};
use crate::driver::Error;
use crate::layout::block::static_assert::StaticAssert;
use crate::layout::block::{pack::measured::Measured, shape::size::Sizing, unpack::Reader};
use crate::layout::vertex::stored::StoredVertices;
use crate::layout::{DataError, Elements, Field, Layout, Majority, Rules, Std140, Std140Layout, Std430, Std430Layout};
use crate::objects::buffer::raw::{BufferUsage, Purpose, RawBuffer, element_range::ElementRange};
use crate::objects::buffer::vertex_data::{VertexData, sealed::Source};
use crate::objects::{gpu::Gpu, program::ProgramHandle};
use crate::verify::{BlockKind, vertex_type::VertexType};
use std::{cell::OnceCell, fmt, marker::PhantomData, rc::Rc};

/// A buffer that holds one `T` as a storage block (`buffer` in GLSL), which shaders can write and Rust can read back.
///
/// ```
/// use layout_runtime::{Gpu, Program, StorageBuffer};
///
/// # let gpu = Gpu::headless()?;
/// let shader = "#version 430
///     layout(local_size_x = 1) in;
///     layout(std430) buffer Numbers { uint numbers[]; };
///     void main() { numbers[gl_GlobalInvocationID.x] *= 2u; }";
/// let program = Program::builder(&gpu).compute(shader).build()?;
///
/// let numbers = StorageBuffer::new(&gpu, &vec![1_u32, 2, 3])?;
/// numbers.attach(&program, "Numbers", 0)?;
/// program.dispatch([3, 1, 1])?;
/// assert_eq!(numbers.read()?, [2, 4, 6]);
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - `T` may be a `Vec`, or end in one. In GLSL that is a runtime-sized array, such as `numbers[]`.
/// - It needs GL 4.3 or ES 3.1, and a [`Gpu`] that was made with a loader.
/// - If that array holds structs, a [`VertexArray`](crate::VertexArray) takes the buffer as vertices or instances, and
///   reads their fields at the block's offsets.
/// - Uploads and reads change only the `GL_COPY_WRITE_BUFFER` binding.
pub struct StorageBuffer<T: ?Sized, R = Std430Layout> {
    pub(super) range: BlockRange,
    /// The length of the runtime-sized array.
    tail_len: usize,
    /// This is made when a vertex array first draws from the buffer.
    vertices: OnceCell<Rc<VertexData>>,
    marker: PhantomData<fn(&T, R)>,
}

impl<T: Std430 + ?Sized> StorageBuffer<T> {
    /// Uploads `value` to a new buffer, for a `layout(std430)` block.
    ///
    /// # Errors
    /// The context has no storage buffers, `value` is too large for it, or memory is short.
    pub fn new(gpu: &Gpu, value: &T) -> Result<Self, Error> {
        Self::with_usage(gpu, value, BufferUsage::Dynamic)
    }

    /// Like [`new`](Self::new), with a hint for the driver.
    ///
    /// # Errors
    /// As for `new`.
    pub fn with_usage(gpu: &Gpu, value: &T, usage: BufferUsage) -> Result<Self, Error> {
        Self::in_new_buffer(gpu, value, usage)
    }
}

impl<T: Std140 + ?Sized> StorageBuffer<T, Std140Layout> {
    /// Uploads `value` to a new buffer, for a `layout(std140)` block.
    ///
    /// # Errors
    /// As for [`new`](StorageBuffer::new).
    pub fn new_std140(gpu: &Gpu, value: &T) -> Result<Self, Error> {
        Self::in_new_buffer(gpu, value, BufferUsage::Dynamic)
    }
}

impl<T: Layout<R> + ?Sized, R: Rules> StorageBuffer<T, R> {
    /// A buffer of zeros for a shader to fill, whose runtime-sized array has `runtime_len` elements. No value is made
    /// in main memory. Changes the `GL_COPY_READ_BUFFER` binding.
    ///
    /// ```
    /// use layout_runtime::{Gpu, Std430, StorageBuffer, field};
    ///
    /// #[derive(Std430)]
    /// struct Hits { count: u32, positions: Vec<[f32; 4]> }
    ///
    /// # let gpu = Gpu::headless()?;
    /// let hits = StorageBuffer::<Hits>::zeroed(&gpu, 10_000)?;
    /// assert_eq!(hits.get(field!(Hits, count))?, 0);
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// For a `layout(std140)` block, write `StorageBuffer::<Hits, Std140Layout>::zeroed`.
    ///
    /// # Errors
    /// As for [`new`](StorageBuffer::new), or `T` has no runtime-sized array and `runtime_len` is not 0.
    pub fn zeroed(gpu: &Gpu, runtime_len: usize) -> Result<Self, Error> {
        if runtime_len > 0 && !T::SHAPE.runtime_sized {
            let name = std::any::type_name::<T>();
            return Err(Error::Usage(format!(
                "`{name}` has no runtime-sized array to give {runtime_len} elements; pass 0, or end the type in a `Vec`"
            )));
        }
        let size = block_size::<R, T>(gpu, BlockKind::Storage, runtime_len)?;
        let buffer = RawBuffer::zeroed(gpu, Purpose::block::<Self>(BlockKind::Storage, BufferUsage::Dynamic), size)?;
        Ok(Self::in_range(BlockRange::holding::<R, T>(buffer, 0..size, BlockKind::Storage), runtime_len))
    }

    fn in_new_buffer(gpu: &Gpu, value: &T, usage: BufferUsage) -> Result<Self, Error> {
        let value = Measured::new(value);
        let purpose = Purpose::block::<Self>(BlockKind::Storage, usage);
        let range = BlockRange::in_new_buffer::<R, T>(gpu, BlockKind::Storage, &value, purpose)?;
        Ok(Self::in_range(range, value.tail_len))
    }

    pub(crate) fn in_range(range: BlockRange, tail_len: usize) -> Self {
        Self { range, tail_len, vertices: OnceCell::new(), marker: PhantomData }
    }

    /// Replaces the whole value. A runtime-sized array may change its length; bindings follow.
    ///
    /// # Errors
    /// `value` is too large for the device, or memory is short.
    #[inline]
    pub fn write(&mut self, value: &T) -> Result<(), Error> {
        self.replace(value)
    }

    /// [`write`](Self::write), from another type with the same members: `T` with shorter lifetimes, or a twin
    /// that borrows what `T` owns. Does not compile for any other.
    ///
    /// # Errors
    /// As for `write`.
    #[inline]
    pub fn write_from<U: Layout<R> + ?Sized>(&mut self, value: &U) -> Result<(), Error> {
        let () = StaticAssert::<R, T, U>::SAME_LAYOUT;
        self.replace(value)
    }

    #[inline]
    fn replace<U: Layout<R> + ?Sized>(&mut self, value: &U) -> Result<(), Error> {
        let buffer = &self.range.buffer;
        if const { !T::SHAPE.runtime_sized } {
            return self.range.write::<R, U>(value);
        }
        let value = &Measured::new(value);
        let size = block_size::<R, U>(&buffer.gpu, BlockKind::Storage, value.tail_len)?;
        with_bytes::<R, U>(&buffer.gpu, value, size, |bytes| buffer.replace_exactly(bytes))?;
        self.tail_len = value.tail_len;
        self.vertices.get().inspect(|vertices| vertices.range.set_len(self.tail_len));
        Ok(())
    }

    /// Replaces one member, uploading only its bytes.
    ///
    /// # Errors
    /// An index in the path is out of range, or a runtime-sized array would change its length.
    #[inline]
    pub fn set<F: Layout<R> + ?Sized>(&mut self, field: Field<T, F, R>, value: &F) -> Result<(), Error> {
        self.range.buffer.upload_field(self.range.offset, self.tail_len, field, value)
    }

    /// Replaces the elements of an array from `first` on, with one `glBufferSubData`.
    ///
    /// # Errors
    /// They reach past the array's end, or an index is out of range.
    #[inline]
    pub fn set_at<F: Layout<R> + Elements<Element: Layout<R>> + ?Sized>(
        &mut self,
        field: Field<T, F, R>,
        first: usize,
        elements: &[F::Element],
    ) -> Result<(), Error> {
        self.range.buffer.upload_elements(self.range.offset, self.tail_len, field, first, elements)
    }

    /// Waits for the shaders that write the buffer, with a memory barrier, and reads back only the bytes of one member.
    ///
    /// # Errors
    /// An index in the path is out of range, a shader wrote an unknown enum value, or memory is short.
    pub fn get<F: Layout<R>>(&self, field: Field<T, F, R>) -> Result<F, Error> {
        let reader = Reader::<R, F, _>::CHECKED;
        self.download_member(field, self.tail_len, |bytes| reader.read_member(field, bytes))
    }

    /// Like [`get`](Self::get), for as many elements of an array as `elements` holds, from `first` on.
    ///
    /// # Errors
    /// As for `get`, or they reach past the array's end. `elements` is then untouched.
    pub fn get_at<F: Layout<R> + Elements<Element: Layout<R>> + ?Sized>(
        &self,
        field: Field<T, F, R>,
        first: usize,
        elements: &mut [F::Element],
    ) -> Result<(), Error> {
        let reader = Reader::<R, F::Element, _>::CHECKED;
        let slice = field.elements(first, elements.len(), self.tail_len)?;
        self.download_member(slice, elements.len(), |bytes| reader.read_elements(slice, first, bytes, elements))
    }

    /// Verifies `T` against the program's block `name`, then binds both to `binding`.
    ///
    /// Changes the block's binding in the program, and what [`bind`](Self::bind) changes. ES cannot
    /// change a storage block's binding, so there `binding` must be the one in the shader.
    ///
    /// # Errors
    /// The block is absent or differs from `T`, the binding is not possible, or the `Gpu` has no
    /// loader. Nothing is bound.
    pub fn attach(&self, program: impl ProgramHandle, name: &str, binding: u32) -> Result<(), Error> {
        self.range.attach(&program, name, binding)
    }

    /// Binds the buffer to `binding` with no verification, to switch between attached buffers.
    ///
    /// Changes that binding point and the `GL_SHADER_STORAGE_BUFFER` binding.
    ///
    /// # Errors
    /// The device has no such binding.
    pub fn bind(&self, binding: u32) -> Result<(), Error> {
        self.range.bind(binding)
    }

    /// The number of elements in the runtime-sized array; 0 if `T` has none.
    pub fn runtime_len(&self) -> usize {
        self.tail_len
    }

    /// The GL buffer, which stays the same for life.
    pub fn raw(&self) -> glow::Buffer {
        self.range.buffer.raw()
    }

    /// Where the block starts in [`raw`](Self::raw): 0 unless it is in a [`SharedBuffer`](crate::SharedBuffer).
    pub fn offset(&self) -> usize {
        self.range.offset
    }

    fn download<U>(&self, unpack: impl FnOnce(&[u8]) -> Result<U, DataError>) -> Result<U, Error> {
        let size = const { Sizing::of(T::SHAPE, Majority::ColumnMajor) }.with_tail(self.tail_len);
        self.range.download(size, [(0, 0..size)], unpack)
    }

    /// `tail_len` is the length of the runtime-sized array that `field` leads into or ends in.
    fn download_member<F: Layout<R> + ?Sized, U>(
        &self,
        field: Field<T, F, R>,
        tail_len: usize,
        unpack: impl FnOnce(&[u8]) -> Result<U, DataError>,
    ) -> Result<U, Error> {
        self.range.download(field.size(tail_len), field.runs(tail_len)?, unpack)
    }
}

impl<T: Layout<R>, R: Rules> StorageBuffer<T, R> {
    /// Waits for the shaders that write the buffer, with a memory barrier, and reads it back.
    ///
    /// # Errors
    /// A shader wrote an unknown enum value, or memory is short.
    pub fn read(&self) -> Result<T, Error> {
        let reader = Reader::<R, T, _>::CHECKED;
        self.download(|bytes| reader.read(bytes))
    }

    /// Like [`read`](Self::read), into an existing value whose allocations are reused.
    ///
    /// # Errors
    /// As for `read`. The value is then untouched.
    pub fn read_into(&self, value: &mut T) -> Result<(), Error> {
        let reader = Reader::<R, T, _>::CHECKED;
        self.download(|bytes| reader.read_into(bytes, value))
    }
}

impl<T: Layout<R>, R: Rules> StorageBuffer<[T], R> {
    /// Waits for the shaders that write the buffer, with a memory barrier, and reads it back.
    ///
    /// # Errors
    /// A shader wrote an unknown enum value, or memory is short.
    pub fn read(&self) -> Result<Vec<T>, Error> {
        let reader = Reader::<R, Vec<T>, _>::CHECKED;
        self.download(|bytes| reader.read(bytes))
    }

    /// Like `read`, into an existing `Vec` whose allocation is reused.
    ///
    /// # Errors
    /// As for `read`. The `Vec` is then untouched.
    pub fn read_into(&self, elements: &mut Vec<T>) -> Result<(), Error> {
        let reader = Reader::<R, Vec<T>, _>::CHECKED;
        self.download(|bytes| reader.read_into(bytes, elements))
    }
}

impl<T: Layout<R> + ?Sized, R: Rules> Source for StorageBuffer<T, R> {
    fn data(&self) -> &Rc<VertexData> {
        self.vertices.get_or_init(|| {
            let ty = VertexType::stored(const { StoredVertices::of(T::SHAPE, Majority::ColumnMajor) });
            let elements = ElementRange::new(self.range.buffer.clone(), T::SHAPE.least_size(), ty.stride);
            elements.set_len(self.tail_len);
            VertexData::new(ty, elements, None)
        })
    }
}

impl<T: ?Sized, R> fmt::Debug for StorageBuffer<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StorageBuffer").field(&self.range).finish()
    }
}
