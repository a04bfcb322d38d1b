//! Asks what is bound to a texture unit or an image unit.

use super::{Backend, Driver};
use glow::HasContext;

/// From `GL_OES_EGL_image_external`, which glow does not list.
const TEXTURE_BINDING_EXTERNAL_OES: u32 = 0x8D67;

/// The kind of texture that a sampler reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TextureTarget {
    /// The target's name, such as `GL_TEXTURE_2D`.
    pub name: &'static str,
    /// The `glGet` parameter for the texture that is bound to it.
    binding: u32,
}

impl TextureTarget {
    /// The target of a sampler type, such as `usampler2DArray`.
    pub(crate) fn of(sampler: &str) -> Option<Self> {
        let target = |name, binding| Some(Self { name, binding });
        match sampler.split_once("sampler")?.1.trim_end_matches("Shadow") {
            "1D" => target("GL_TEXTURE_1D", glow::TEXTURE_BINDING_1D),
            "2D" => target("GL_TEXTURE_2D", glow::TEXTURE_BINDING_2D),
            "3D" => target("GL_TEXTURE_3D", glow::TEXTURE_BINDING_3D),
            "Cube" => target("GL_TEXTURE_CUBE_MAP", glow::TEXTURE_BINDING_CUBE_MAP),
            "2DRect" => target("GL_TEXTURE_RECTANGLE", glow::TEXTURE_BINDING_RECTANGLE),
            "Buffer" => target("GL_TEXTURE_BUFFER", glow::TEXTURE_BINDING_BUFFER),
            "1DArray" => target("GL_TEXTURE_1D_ARRAY", glow::TEXTURE_BINDING_1D_ARRAY),
            "2DArray" => target("GL_TEXTURE_2D_ARRAY", glow::TEXTURE_BINDING_2D_ARRAY),
            "CubeArray" => target("GL_TEXTURE_CUBE_MAP_ARRAY", glow::TEXTURE_BINDING_CUBE_MAP_ARRAY),
            "2DMS" => target("GL_TEXTURE_2D_MULTISAMPLE", glow::TEXTURE_BINDING_2D_MULTISAMPLE),
            "2DMSArray" => target("GL_TEXTURE_2D_MULTISAMPLE_ARRAY", glow::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY),
            "ExternalOES" => target("GL_TEXTURE_EXTERNAL_OES", TEXTURE_BINDING_EXTERNAL_OES),
            _ => None,
        }
    }
}

impl Driver<'_> {
    /// Whether a texture unit that exists has a texture at `target`. It leaves the active unit as it was.
    #[inline]
    pub(crate) fn has_texture(self, unit: u32, target: TextureTarget) -> bool {
        let gl = self.gl;
        // SAFETY: a program has a sampler for this target, so the context has it. Each parameter is one integer.
        unsafe {
            // Changing the active unit makes Mesa validate its textures again at the next draw, so that comes second.
            let is_indexed = self.capabilities.quirks.indexed_texture_bindings;
            if is_indexed && gl.get_parameter_indexed_i32(target.binding, unit) != 0 {
                return true;
            }
            let previous = gl.get_parameter_i32(glow::ACTIVE_TEXTURE) as u32;
            gl.active_texture(glow::TEXTURE0 + unit);
            let is_bound = self.is_bound(target.binding);
            gl.active_texture(previous);
            is_bound
        }
    }

    /// Whether an image unit that exists has a texture.
    pub(crate) fn has_image(self, unit: u32) -> bool {
        // SAFETY: a program has an image, so the context has the parameter, which is one integer.
        unsafe { self.gl.get_parameter_indexed_i32(glow::IMAGE_BINDING_NAME, unit) != 0 }
    }
}
