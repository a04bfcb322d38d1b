//! Setting plain uniforms, with their types checked.

use super::Program;
use crate::layout::block::describe::{describe, is_bare};
use crate::layout::block::shape::{Kind, Shape};
use crate::text::verify::names;
use crate::{Api, Error, GlslType, Majority, Scalar, Std430, Uniform, ValueType, std430};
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
        self.gpu.scratch().with(std430::size_of_val(value), |bytes| {
            if std430::write(value, bytes)? == 0 {
                return Ok(());
            }
            let words = plain.compact(bytemuck::cast_slice_mut(bytes));
            self.check_units(uniform, words)?;
            self.while_in_use(|gl| upload(gl, &location, uniform.ty, plain, words));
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
            GlslType::Image(_) if self.gpu.version().api == Api::Gles => {
                return Err(Error::Usage(format!(
                    "OpenGL ES cannot change the unit of the image `{name}`; write `layout(binding = N)` in the shader"
                )));
            }
            GlslType::Image(_) => self.gpu.limits().image_units,
            _ => return Ok(()),
        };
        units.iter().try_for_each(|&unit| limit.allow_index(format_args!("the unit of `{name}`"), unit as usize))
    }

    fn while_in_use(&self, work: impl FnOnce(&glow::Context)) {
        let gl = self.gpu.gl();
        // SAFETY: this program is linked, and the other one is restored only if it still exists.
        unsafe {
            let previous = gl.get_parameter_program(glow::CURRENT_PROGRAM);
            if previous == Some(self.raw) {
                return work(gl);
            }
            gl.use_program(Some(self.raw));
            work(gl);
            gl.use_program(previous.filter(|&previous| gl.is_program(previous)));
        }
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

fn upload(gl: &glow::Context, location: &glow::UniformLocation, uniform: GlslType, plain: Plain, words: &[u32]) {
    let (at, by_row) = (Some(location), plain.row_major);
    let (floats, ints): (&[f32], &[i32]) = (bytemuck::cast_slice(words), bytemuck::cast_slice(words));
    let scalar = if matches!(uniform, GlslType::Value(_)) { plain.ty.scalar } else { Scalar::Int };
    // SAFETY: glow works out each count from the slice.
    unsafe {
        match (scalar, plain.ty.columns, plain.ty.rows) {
            (_, 2, 2) => gl.uniform_matrix_2_f32_slice(at, by_row, floats),
            (_, 2, 3) => gl.uniform_matrix_2x3_f32_slice(at, by_row, floats),
            (_, 2, _) => gl.uniform_matrix_2x4_f32_slice(at, by_row, floats),
            (_, 3, 2) => gl.uniform_matrix_3x2_f32_slice(at, by_row, floats),
            (_, 3, 3) => gl.uniform_matrix_3_f32_slice(at, by_row, floats),
            (_, 3, _) => gl.uniform_matrix_3x4_f32_slice(at, by_row, floats),
            (_, 4, 2) => gl.uniform_matrix_4x2_f32_slice(at, by_row, floats),
            (_, 4, 3) => gl.uniform_matrix_4x3_f32_slice(at, by_row, floats),
            (_, 4, _) => gl.uniform_matrix_4_f32_slice(at, by_row, floats),
            (Scalar::Float, _, 1) => gl.uniform_1_f32_slice(at, floats),
            (Scalar::Float, _, 2) => gl.uniform_2_f32_slice(at, floats),
            (Scalar::Float, _, 3) => gl.uniform_3_f32_slice(at, floats),
            (Scalar::Float, _, _) => gl.uniform_4_f32_slice(at, floats),
            (Scalar::UInt, _, 1) => gl.uniform_1_u32_slice(at, words),
            (Scalar::UInt, _, 2) => gl.uniform_2_u32_slice(at, words),
            (Scalar::UInt, _, 3) => gl.uniform_3_u32_slice(at, words),
            (Scalar::UInt, _, _) => gl.uniform_4_u32_slice(at, words),
            (_, _, 1) => gl.uniform_1_i32_slice(at, ints),
            (_, _, 2) => gl.uniform_2_i32_slice(at, ints),
            (_, _, 3) => gl.uniform_3_i32_slice(at, ints),
            (_, _, _) => gl.uniform_4_i32_slice(at, ints),
        }
    }
}
