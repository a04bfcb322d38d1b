//! Setting plain uniforms, with their types checked.

use super::Program;
use crate::driver::{Error, Uniform};
use crate::layout::block::shape::to_description::{describe, is_bare};
use crate::layout::block::shape::{Kind, Shape};
use crate::layout::{GlslType, Majority, Scalar, Std430, ValueType};
use crate::layout::{Std430Layout, block::pack};
use crate::verify::names;
use glow::HasContext;

/// A value as `glUniform*` can take it: a scalar, vector or matrix, or an array of them.
#[derive(Clone, Copy)]
struct Plain {
    ty: ValueType,
    array_len: Option<usize>,
    row_major: bool,
}

impl Plain {
    fn of(shape: &Shape, tail_len: usize) -> Option<Self> {
        let (shape, majority) = shape.peeled(Majority::ColumnMajor);
        let ((element, majority), array_len) = match shape.kind {
            Kind::Array { element, len } => (element.peeled(majority), Some(len.unwrap_or(tail_len))),
            _ => ((shape, majority), None),
        };
        element.value_type().map(|ty| Self { ty, array_len, row_major: majority.is_row_major() && ty.is_matrix() })
    }

    /// Removes std430's padding, which follows only vectors of three.
    fn compact(self, words: &mut [u32]) -> &[u32] {
        let ValueType { columns, rows, .. } = self.ty;
        let components = columns * rows * self.array_len.unwrap_or(1);
        if (if self.row_major { columns } else { rows }) == 3 {
            for vector in 1..components / 3 {
                words.copy_within(vector * 4..vector * 4 + 3, vector * 3);
            }
        }
        &words[..components]
    }
}

impl Program {
    /// Sets a uniform that is outside any block, once its type is found to be that of `value`.
    ///
    /// Types are as in a block, less doubles and structs; name a struct's member as GLSL does,
    /// `"lights[1].color"`. A sampler or image takes its unit as an `i32` or `u32`. An array takes an
    /// array of its length, a shorter slice, or one element by name: `"weights[2]"`.
    ///
    /// Leaves the program in use as it was.
    ///
    /// # Errors
    /// The program has no such active uniform, the type differs, or the device has no such unit.
    pub fn set_uniform<T: Std430 + ?Sized>(&self, name: &str, value: &T) -> Result<(), Error> {
        let (uniform, location, array_len) = self.find_uniform(name)?;
        let fits = |plain: &Plain| {
            let same_length = match (plain.array_len, array_len) {
                (Some(ours), Some(theirs)) if T::SHAPE.runtime_sized => ours <= theirs,
                (ours, theirs) => ours == theirs,
            };
            same_length && takes(uniform.ty, plain.ty)
        };
        let Some(plain) = Plain::of(T::SHAPE, value.tail_len()).filter(fits) else {
            let rust = type_name(T::SHAPE, value.tail_len());
            return Err(Error::UniformType { name: name.into(), rust, shader: uniform.ty.with_length(array_len) });
        };
        if plain.ty.scalar == Scalar::Double {
            return Err(Error::Usage(format!("glow cannot set `{name}`, a uniform of doubles; move it into a block")));
        }
        self.gpu.scratch().with(pack::size_of_val::<Std430Layout, T>(value), |bytes| {
            if pack::write::<Std430Layout, T>(value, bytes)? == 0 {
                return Ok(());
            }
            let words = plain.compact(bytemuck::cast_slice_mut(bytes));
            self.check_units(uniform, words)?;
            let ty =
                if matches!(uniform.ty, GlslType::Value(_)) { plain.ty } else { ValueType::new(Scalar::Int, 1, 1) };
            // SAFETY: the program is linked, and the uniform has this type.
            unsafe { self.gpu.driver().set_uniform(self.raw, &location, ty, plain.row_major, words) };
            Ok(())
        })
    }

    /// The uniform, where `name` starts in it, and the array length that is left to set.
    fn find_uniform(&self, name: &str) -> Result<(&Uniform, glow::UniformLocation, Option<usize>), Error> {
        let find = |name| names::find(&self.uniforms, name, |(uniform, _)| &uniform.name);
        if let Some((uniform, location)) = find(name) {
            return Ok((uniform, *location, uniform.array_len));
        }
        let element = names::split_element(name).and_then(|(array, index)| {
            let (uniform, _) =
                find(array).filter(|(uniform, _)| uniform.array_len.is_some_and(|len| (index as usize) < len))?;
            // SAFETY: the name is the driver's own, with a number.
            let location =
                unsafe { self.gpu.gl().get_uniform_location(self.raw, &format!("{}[{index}]", uniform.name)) };
            Some((uniform, location?, None))
        });
        element.ok_or_else(|| {
            let spell = |(uniform, _): &(Uniform, _)| match uniform.array_len {
                Some(len) => format!("{}[{len}]", uniform.name),
                None => uniform.name.clone(),
            };
            Error::NoSuchUniform { name: name.into(), existing: self.uniforms.iter().map(spell).collect() }
        })
    }

    fn check_units(&self, uniform: &Uniform, units: &[u32]) -> Result<(), Error> {
        let name = &uniform.name;
        let limit = match uniform.ty {
            GlslType::Sampler(_) => self.gpu.limits().texture_units,
            GlslType::Image(_) if self.gpu.quirks().fixed_image_units => {
                return Err(Error::Usage(format!(
                    "OpenGL ES cannot change the unit of the image `{name}`; write `layout(binding = N)` in the shader"
                )));
            }
            GlslType::Image(_) => self.gpu.limits().image_units,
            _ => return Ok(()),
        };
        units.iter().try_for_each(|&unit| limit.allow_index(format_args!("the unit of `{name}`"), unit as usize))
    }
}

fn takes(uniform: GlslType, value: ValueType) -> bool {
    match uniform {
        GlslType::Value(ty) => ty == value,
        GlslType::Sampler(_) | GlslType::Image(_) => {
            value.rows == 1 && matches!(value.scalar, Scalar::Int | Scalar::UInt)
        }
        GlslType::Other(_) => false,
    }
}

fn type_name(shape: &Shape, tail_len: usize) -> String {
    let block = describe(shape);
    if is_bare(shape) { block.members[0].type_name().replace("[]", &format!("[{tail_len}]")) } else { block.name }
}
