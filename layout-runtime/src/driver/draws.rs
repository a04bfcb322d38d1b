//! The draw calls, and the choice among those that a context has.

use super::{Backend, Driver};
use crate::layout::block::path::field::ArrayPlace;
use glow::HasContext;

/// The functions of `GL_EXT_base_instance`, which glow does not load.
#[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no base instance"))]
pub(crate) struct BaseInstanceFunctions {
    pub arrays: unsafe extern "system" fn(u32, i32, i32, i32, u32),
    pub elements: unsafe extern "system" fn(u32, i32, u32, usize, i32, i32, u32),
}

/// `glMultiDrawArraysIndirect` and `glMultiDrawElementsIndirect`, which glow does not have.
#[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no indirect draws"))]
pub(crate) struct MultiDrawFunctions {
    pub arrays: unsafe extern "system" fn(u32, usize, i32, i32),
    pub elements: unsafe extern "system" fn(u32, u32, usize, i32, i32),
}

/// The arguments of one draw.
#[derive(Clone, Copy)]
pub(crate) struct Draw {
    pub mode: u32,
    /// The `GLenum` of the indices' type, if the draw has indices.
    pub index_type: Option<u32>,
    /// The first index's offset in bytes, or else the first vertex.
    pub first: i32,
    pub count: i32,
    pub instance_count: i32,
    pub base_vertex: i32,
    pub base_instance: u32,
}

impl Driver<'_> {
    /// Whether a [`Draw`] can have a base instance, while `gl_InstanceID` still counts from 0.
    #[inline]
    pub(crate) fn has_base_instance(self) -> bool {
        let quirks = &self.capabilities.quirks;
        !quirks.instance_id_includes_base && (quirks.base_instance || self.base_instance_functions().is_some())
    }

    /// Makes the simplest draw call that takes all of `draw`.
    ///
    /// # Safety
    /// - Every index, vertex and instance that the draw reads lies in its buffer.
    /// - The base vertex and the base instance are 0 unless the context has them.
    #[inline(always)]
    pub(crate) unsafe fn draw(self, draw: Draw) {
        let Draw { mode, index_type, first, count, instance_count, base_vertex, base_instance } = draw;
        let gl = self.gl;
        // SAFETY: the caller's promise.
        unsafe {
            match (index_type, instance_count) {
                _ if base_instance > 0 => self.draw_from_base_instance(draw),
                (None, 1) => gl.draw_arrays(mode, first, count),
                (None, _) => gl.draw_arrays_instanced(mode, first, count, instance_count),
                (Some(ty), _) if base_vertex > 0 => {
                    gl.draw_elements_instanced_base_vertex(mode, count, ty, first, instance_count, base_vertex)
                }
                (Some(ty), 1) => gl.draw_elements(mode, count, ty, first),
                (Some(ty), _) => gl.draw_elements_instanced(mode, count, ty, first, instance_count),
            }
        }
    }

    /// Draws the `commands` in the bound `GL_DRAW_INDIRECT_BUFFER`, with one call if the context allows that.
    ///
    /// # Safety
    /// The context has indirect draws, and no command reads past a buffer.
    #[inline]
    pub(crate) unsafe fn draw_indirect(self, mode: u32, index_type: Option<u32>, commands: ArrayPlace) {
        let ArrayPlace { offset, stride, len } = commands;
        let offsets = (0..len).map(|index| (offset + index * stride) as i32);
        let gl = self.gl;
        // SAFETY: the caller's promise.
        unsafe {
            match (index_type, self.multi_draw_functions()) {
                (None, Some(loaded)) => (loaded.arrays)(mode, offset, len as i32, stride as i32),
                (Some(ty), Some(loaded)) => (loaded.elements)(mode, ty, offset, len as i32, stride as i32),
                (None, None) => offsets.for_each(|offset| gl.draw_arrays_indirect_offset(mode, offset)),
                (Some(ty), None) => offsets.for_each(|offset| gl.draw_elements_indirect_offset(mode, ty, offset)),
            }
        }
    }

    /// # Safety
    /// As for [`draw`](Self::draw), and the context has a base instance.
    unsafe fn draw_from_base_instance(self, draw: Draw) {
        let Draw { mode, index_type, first, count, instance_count, base_vertex, base_instance } = draw;
        let gl = self.gl;
        // SAFETY: the caller's promise.
        unsafe {
            match (index_type, self.base_instance_functions()) {
                (None, None) => {
                    gl.draw_arrays_instanced_base_instance(mode, first, count, instance_count, base_instance)
                }
                (None, Some(loaded)) => (loaded.arrays)(mode, first, count, instance_count, base_instance),
                (Some(ty), None) => gl.draw_elements_instanced_base_vertex_base_instance(
                    mode,
                    count,
                    ty,
                    first,
                    instance_count,
                    base_vertex,
                    base_instance,
                ),
                (Some(ty), Some(loaded)) => {
                    (loaded.elements)(mode, count, ty, first as usize, instance_count, base_vertex, base_instance)
                }
            }
        }
    }
}
