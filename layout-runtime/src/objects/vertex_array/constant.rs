//! One value for an input that no buffer feeds.

use crate::driver::Error;
use crate::layout::block::pack::pack;
use crate::layout::{Scalar, Std430, Std430Layout, ValueType};
use crate::objects::program::uniforms::PlainType;
use glow::HasContext;

#[derive(Clone, Debug)]
pub(super) struct Constant {
    pub name: String,
    pub ty: ValueType,
    /// The bits of each column, filled up to four components with GL's defaults.
    columns: [[u32; 4]; 4],
}

impl Constant {
    pub(super) fn new<T: Std430>(name: &str, value: &T) -> Result<Self, Error> {
        let plain = const { PlainType::of(T::SHAPE) }
            .filter(|plain| plain.array_len.is_none() && !plain.row_major && plain.ty.scalar.size() == 4);
        let Some(plain @ PlainType { ty, .. }) = plain else {
            return Err(Error::Usage(format!(
                "the constant for `{name}` must be a scalar, vector or matrix of `f32`, `i32`, `u32` or `bool`; a bare `0.5` is an `f64`, so write `0.5_f32`"
            )));
        };
        let mut words = [0_u32; 16];
        pack::<Std430Layout, T>(value, bytemuck::cast_slice_mut(&mut words));
        let mut columns = [[0, 0, 0, if ty.scalar == Scalar::Float { 1.0_f32.to_bits() } else { 1 }]; 4];
        for (column, given) in columns.iter_mut().zip(plain.compact(&mut words).chunks(ty.rows)) {
            column[..ty.rows].copy_from_slice(given);
        }
        let scalar = if ty.scalar == Scalar::Bool { Scalar::UInt } else { ty.scalar };
        Ok(Self { name: name.into(), ty: ValueType { scalar, ..ty }, columns })
    }

    /// Sets the value at the locations from `first` on. GL keeps it in the context and not in the array, so each draw
    /// does this.
    pub(super) fn apply(&self, gl: &glow::Context, first: u32) {
        for (location, &[x, y, z, w]) in (first..).zip(&self.columns[..self.ty.columns]) {
            // SAFETY: the location is that of an active input of this kind.
            unsafe {
                match self.ty.scalar {
                    Scalar::Float => gl.vertex_attrib_4_f32_slice(location, &[x, y, z, w].map(f32::from_bits)),
                    Scalar::Int => gl.vertex_attrib_4_i32(location, x as i32, y as i32, z as i32, w as i32),
                    _ => gl.vertex_attrib_4_u32(location, x, y, z, w),
                }
            }
        }
    }
}
