//! What uniform and storage buffers share: a block's place in a buffer, and uploads to it.

use super::binding::Binding;
use super::store::{Purpose, Store};
use super::tenants::{Holds, Tenant};
use crate::driver::{Error, Feature};
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::shape::size::allocated_size;
use crate::layout::{Elements, Field, Layout, Rules, Scalar};
use crate::objects::{Gpu, ProgramHandle};
use crate::verify::{BlockKind, block::Expected};
use std::rc::Rc;

/// The bytes to bind for `value`, if the context can take it as a block of this kind.
#[inline]
pub(super) fn admit<R: Rules, T: Layout<R> + ?Sized>(
    gpu: &Gpu,
    kind: BlockKind,
    value: &Measured<'_, T, R>,
) -> Result<usize, Error> {
    // A shader works out a runtime array's length from the bound size, so that must be exact.
    let fixed = const { if T::SHAPE.runtime_sized { None } else { Some(allocated_size(T::SHAPE)) } };
    let size = fixed.unwrap_or_else(|| value.size());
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
    if const { T::SHAPE.holds(Scalar::Double) } {
        gpu.require(Feature::Doubles)?;
    }
    if const { T::SHAPE.holds(Scalar::Int64) || T::SHAPE.holds(Scalar::UInt64) } {
        gpu.require(Feature::Int64)?;
    }
    gpu.limits().of_block(kind).size.allow(format_args!("the size in bytes of `{}`", std::any::type_name::<T>()), size)
}

/// Hands `put` each run of bytes of one member, with its offset in a block whose runtime-sized array has
/// `tail_len` elements.
#[inline]
pub(super) fn with_runs<R: Rules, T: ?Sized, F: Layout<R> + ?Sized>(
    gpu: &Gpu,
    tail_len: usize,
    field: Field<T, F, R>,
    value: &F,
    mut put: impl FnMut(usize, &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let measured = field.measure(value);
    let mut runs = field.runs(&measured, tail_len)?;
    let mut put = |bytes: &[u8]| runs.try_for_each(|(offset, run)| put(offset, &bytes[run]));
    match measured.packed().or(field.own_bytes(value)) {
        Some(bytes) => put(bytes),
        None => gpu.scratch().with(field.size(&measured), |out| {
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

/// Lends the bytes of `value`, padded to `size`, without a copy if they are its own.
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

impl Store {
    /// One `glBufferSubData` of the whole value.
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

    /// The same, for some elements of an array.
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

/// Where one block lies.
#[derive(Debug)]
pub(super) struct Region {
    pub store: Rc<Store>,
    pub offset: usize,
    /// `None` if it is runtime-sized, and so has the buffer to itself.
    size: Option<usize>,
    expected: Expected,
    tenant: Rc<Tenant>,
}

impl Region {
    /// A buffer of its own, holding `value`.
    pub(super) fn own<R: Rules, T: Layout<R> + ?Sized>(
        gpu: &Gpu,
        kind: BlockKind,
        value: &Measured<'_, T, R>,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        let size = admit::<R, T>(gpu, kind, value)?;
        Self::new::<R, T>(Store::new(gpu, purpose, size)?, kind, 0, size, value)
    }

    /// Puts `value` into `size` bytes of `store`.
    pub(super) fn new<R: Rules, T: Layout<R> + ?Sized>(
        store: Rc<Store>,
        kind: BlockKind,
        offset: usize,
        size: usize,
        value: &Measured<'_, T, R>,
    ) -> Result<Self, Error> {
        let gpu = &store.gpu;
        let expected = Expected::of::<T, R>(kind);
        gpu.scratch().transient(|| with_bytes::<R, T>(gpu, value, size, |bytes| store.upload(offset, bytes)))?;
        let size = (!T::SHAPE.runtime_sized).then_some(size);
        let tenant =
            Tenant::new(&store, size.map_or(Tenant::WHOLE, |size| offset..offset + size), Holds::Standard(expected));
        Ok(Self { store, offset, size, expected, tenant })
    }

    pub(super) fn attach(&self, program: &impl ProgramHandle, name: &str, binding: u32) -> Result<(), Error> {
        self.bind_to(Binding::attach(&self.store.gpu, program, name, binding, &self.tenant, self.expected)?)
    }

    #[inline]
    pub(super) fn bind(&self, binding: u32) -> Result<(), Error> {
        self.bind_to(Binding::new(&self.store.gpu, self.expected.kind, binding)?)
    }

    fn bind_to(&self, binding: Binding) -> Result<(), Error> {
        match self.size {
            Some(size) => binding.bind_block(&self.store, self.offset, size),
            None => binding.bind_whole(&self.store),
        }
    }
}
