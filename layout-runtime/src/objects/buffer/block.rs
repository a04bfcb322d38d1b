//! What uniform and storage buffers share: a block's place in a buffer, and uploads to it.

use super::binding::Binding;
use super::store::Store;
use crate::driver::{Error, Feature};
use crate::layout::block::pack::own_bytes;
use crate::layout::block::pack::{pack, size_of_val};
use crate::layout::block::shape::size::allocated_size;
use crate::layout::block::traits::ByColumn;
use crate::layout::{Field, Layout, Rules};
use crate::objects::Gpu;
use crate::verify::BlockKind;
use std::rc::Rc;

/// The bytes to bind for `value`, if the context can take it as a block of this kind.
#[inline]
pub(super) fn admit<R: Rules, T: Layout<R> + ?Sized>(gpu: &Gpu, kind: BlockKind, value: &T) -> Result<usize, Error> {
    // A shader works out a runtime array's length from the bound size, so that must be exact.
    let fixed = const { if T::SHAPE.runtime_sized { None } else { Some(allocated_size(T::SHAPE)) } };
    let size = fixed.unwrap_or_else(|| size_of_val::<R, T>(value));
    admit_size::<R, T>(gpu, kind, size).map(|()| size)
}

#[inline]
pub(super) fn admit_size<R: Rules, T: Layout<R> + ?Sized>(
    gpu: &Gpu,
    kind: BlockKind,
    size: usize,
) -> Result<(), Error> {
    if kind == BlockKind::Storage {
        gpu.require(Feature::StorageBuffers)?;
    }
    if const { T::SHAPE.holds(crate::layout::Scalar::Double) } {
        gpu.require(Feature::Doubles)?;
    }
    gpu.limits().of_block(kind).size.allow(format_args!("the size in bytes of `{}`", std::any::type_name::<T>()), size)
}

/// Packs `value`, and zeroes what is left of `out`.
#[inline]
pub(super) fn pack_padded<R: Rules, T: Layout<R> + ?Sized>(value: &T, out: &mut [u8]) {
    let (data, padding) = out.split_at_mut(size_of_val::<R, T>(value));
    pack::<R, T>(value, data);
    padding.fill(0);
}

/// Lends the bytes of `value`, padded to `size`, without a copy if they are its own.
#[inline]
pub(super) fn with_bytes<R: Rules, T: Layout<R> + ?Sized>(
    gpu: &Gpu,
    value: &T,
    size: usize,
    work: impl FnOnce(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    match own_bytes::<R, T, ByColumn>(value) {
        Some(bytes) if bytes.len() == size => work(bytes),
        _ => gpu.scratch().with(size, |out| {
            pack_padded::<R, T>(value, out);
            work(out)
        }),
    }
}

impl Store {
    /// One `glBufferSubData` of the whole value.
    #[inline]
    pub(super) fn upload_value<R: Rules, T: Layout<R> + ?Sized>(&self, offset: usize, value: &T) -> Result<(), Error> {
        with_bytes::<R, T>(&self.gpu, value, size_of_val::<R, T>(value), |bytes| self.upload(offset, bytes))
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
        let mut runs = field.runs(value, tail_len)?;
        let mut upload = |bytes: &[u8]| runs.try_for_each(|(offset, run)| self.upload(base + offset, &bytes[run]));
        match field.own_bytes(value) {
            Some(bytes) => upload(bytes),
            None => self.gpu.scratch().with(field.size(value), |out| {
                field.pack(value, out);
                upload(out)
            }),
        }
    }
}

/// Where one block lies.
#[derive(Debug)]
pub(super) struct Region {
    pub store: Rc<Store>,
    pub offset: usize,
    /// `None` if it has the buffer to itself.
    pub size: Option<usize>,
}

impl Region {
    /// A buffer of its own, holding `value`.
    pub(super) fn own<R: Rules, T: Layout<R> + ?Sized>(gpu: &Gpu, kind: BlockKind, value: &T) -> Result<Self, Error> {
        let size = admit::<R, T>(gpu, kind, value)?;
        let store = Rc::new(Store::new(gpu, super::store::Usage::Dynamic, size)?);
        Self { store, offset: 0, size: None }.filled::<R, T>(value)
    }

    pub(super) fn filled<R: Rules, T: Layout<R> + ?Sized>(self, value: &T) -> Result<Self, Error> {
        let (gpu, size) = (&self.store.gpu, self.size.unwrap_or(self.store.size()));
        gpu.scratch()
            .transient(|| with_bytes::<R, T>(gpu, value, size, |bytes| self.store.upload(self.offset, bytes)))?;
        Ok(self)
    }

    pub(super) fn bind(&self, binding: Binding) -> Result<(), Error> {
        match self.size {
            Some(size) => return binding.bind_range(&self.store, self.offset..self.offset + size),
            None => binding.bind_whole(&self.store),
        }
        Ok(())
    }
}
