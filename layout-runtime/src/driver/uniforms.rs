//! `glUniform*`

use super::Driver;
use crate::layout::{Scalar, ValueType};
use glow::HasContext;

impl Driver<'_> {
    /// Leaves the program in use as it was.
    pub(crate) unsafe fn set_uniform(
        self,
        program: glow::Program,
        location: &glow::UniformLocation,
        ty: ValueType,
        by_row: bool,
        words: &[u32],
    ) {
        let (gl, at) = (self.gl, Some(location));
        let (floats, ints): (&[f32], &[i32]) = (bytemuck::cast_slice(words), bytemuck::cast_slice(words));
        // SAFETY: glow works out each count from the slice.
        unsafe {
            self.while_in_use(program, || match (ty.scalar, ty.columns, ty.rows) {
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
            })
        }
    }
}
