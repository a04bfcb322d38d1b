//! Checks a block's size against the device, packs its value or one of its members, and uploads the bytes.

use crate::driver::{Error, Feature};
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::shape::size::{Sizing, allocated_size};
use crate::layout::{Elements, Field, Layout, Majority, Rules, Scalar};
use crate::objects::{buffer::raw::RawBuffer, gpu::Gpu};
use crate::verify::BlockKind;

/// The number of bytes to bind for a `T` whose runtime-sized array has `tail_len` elements, if the context can take it
/// as a block of this kind.
#[inline]
pub(crate) fn block_size<R: Rules, T: Layout<R> + ?Sized>(
    gpu: &Gpu,
    kind: BlockKind,
    tail_len: usize,
) -> Result<usize, Error> {
    // A shader works out a runtime-sized array's length from the bound size, so that size must not be rounded up.
    let fixed = const { if T::SHAPE.runtime_sized { None } else { Some(allocated_size(T::SHAPE)) } };
    let size = fixed.unwrap_or(const { Sizing::of(T::SHAPE, Majority::ColumnMajor) }.with_tail(tail_len));
    require_block::<R, T>(gpu, kind, size).map(|()| size)
}

/// Refuses a block of `size` bytes if it is too large for the device, or needs a feature that the context lacks.
#[inline]
pub(super) fn require_block<R: Rules, T: Layout<R> + ?Sized>(
    gpu: &Gpu,
    kind: BlockKind,
    size: usize,
) -> Result<(), Error> {
    if kind == BlockKind::Storage {
        gpu.require(Feature::StorageBuffers)?;
    }
    if const { T::SHAPE.contains_scalar(Scalar::Double) } {
        gpu.require(Feature::Doubles)?;
    }
    if const { T::SHAPE.contains_scalar(Scalar::Int64) || T::SHAPE.contains_scalar(Scalar::UInt64) } {
        gpu.require(Feature::Int64)?;
    }
    gpu.limits().of_block(kind).size.allow(format_args!("the size in bytes of `{}`", std::any::type_name::<T>()), size)
}

/// Packs one member, and calls `put` with each contiguous run of its bytes and that run's offset in the block.
/// `tail_len` is the length of the block's runtime-sized array.
#[inline]
pub(super) fn with_runs<R: Rules, T: ?Sized, F: Layout<R> + ?Sized>(
    gpu: &Gpu,
    tail_len: usize,
    field: Field<T, F, R>,
    value: &F,
    mut put: impl FnMut(usize, &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let measured = field.measure(value);
    let mut runs = field.runs(tail_len)?;
    field.require_len(&measured, tail_len)?;
    let mut put = |bytes: &[u8]| runs.try_for_each(|(offset, run)| put(offset, &bytes[run]));
    match measured.packed().or(field.own_bytes(value)) {
        Some(bytes) => put(bytes),
        None => gpu.scratch().with(field.size(tail_len), |out| {
            field.pack(value, out);
            put(out)
        }),
    }
}

/// Packs `value`, and zeroes what is left of `out`.
#[inline]
pub(super) fn pack_padded<R: Rules, T: Layout<R> + ?Sized>(value: &Measured<'_, T, R>, out: &mut [u8]) {
    let (data, padding) = out.split_at_mut(value.size());
    value.pack(data);
    padding.fill(0);
}

/// Runs `work` on the bytes of `value`, padded to `size`. No copy is made if the value has that layout in memory.
#[inline]
pub(super) fn with_bytes<R: Rules, T: Layout<R> + ?Sized>(
    gpu: &Gpu,
    value: &Measured<'_, T, R>,
    size: usize,
    work: impl FnOnce(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    match value.bytes() {
        Some(bytes) if bytes.len() == size => work(bytes),
        _ => gpu.scratch().with(size, |out| {
            pack_padded::<R, T>(value, out);
            work(out)
        }),
    }
}

impl RawBuffer {
    /// Uploads a whole value with one `glBufferSubData`.
    #[inline]
    pub(super) fn upload_value<R: Rules, T: Layout<R> + ?Sized>(&self, offset: usize, value: &T) -> Result<(), Error> {
        let value = Measured::new(value);
        with_bytes::<R, T>(&self.gpu, &value, value.size(), |bytes| self.upload(offset, bytes))
    }

    /// Uploads one member of the block at `base`, whose runtime-sized array has `tail_len` elements.
    #[inline]
    pub(super) fn upload_field<R: Rules, T: ?Sized, F: Layout<R> + ?Sized>(
        &self,
        base: usize,
        tail_len: usize,
        field: Field<T, F, R>,
        value: &F,
    ) -> Result<(), Error> {
        with_runs(&self.gpu, tail_len, field, value, |offset, bytes| self.upload(base + offset, bytes))
    }

    /// Uploads the elements of an array member from `first` on.
    #[inline]
    pub(super) fn upload_elements<R: Rules, T: ?Sized, F: Layout<R> + Elements<Element: Layout<R>> + ?Sized>(
        &self,
        base: usize,
        tail_len: usize,
        field: Field<T, F, R>,
        first: usize,
        elements: &[F::Element],
    ) -> Result<(), Error> {
        self.upload_field(base, elements.len(), field.elements(first, elements.len(), tail_len)?, elements)
    }
}
