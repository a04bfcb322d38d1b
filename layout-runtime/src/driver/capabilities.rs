//! What a context has, and where it departs from the others, found once.

use super::{Api, Backend, Driver, Error, Feature, Version};
use glow::HasContext;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Capabilities {
    pub version: Version,
    /// Whether the context has each `Feature`, in the order of that enum.
    features: [bool; Feature::ALL.len()],
    pub quirks: Quirks,
    pub attributes: AttributeKinds,
}

/// Differences that no [`Feature`] names.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quirks {
    /// A storage block keeps the binding that its shader declares.
    pub fixed_storage_bindings: bool,
    /// An image keeps the unit that its shader declares.
    pub fixed_image_units: bool,
    /// A program takes one shader of each stage.
    pub one_shader_per_stage: bool,
    /// A program links without a vertex or a fragment shader only if it is separable.
    pub needs_both_stages: bool,
    /// Doubles in a vertex can feed a float input.
    pub rounds_doubles: bool,
    /// `GL_PRIMITIVE_RESTART_FIXED_INDEX` exists.
    pub has_fixed_index_restart: bool,
    /// `GL_PRIMITIVE_RESTART` exists.
    pub has_primitive_restart: bool,
    /// The largest index always restarts a primitive, and that cannot be disabled.
    pub always_restarts: bool,
    /// Patches restart as other primitives do.
    pub restarts_patches: bool,
    /// `glDrawElementsBaseVertex` exists.
    pub base_vertex: bool,
    /// `glDrawArraysInstancedBaseInstance` exists.
    pub base_instance: bool,
    /// ES has that function from `GL_EXT_base_instance`, with `EXT` at the end of its name.
    pub base_instance_extension: bool,
    /// `gl_InstanceID` wrongly starts at the base instance, as on ANGLE.
    pub instance_id_includes_base: bool,
    /// `glMultiDrawArraysIndirect` exists.
    #[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no indirect draws"))]
    pub multi_draw: bool,
    /// ES has that function from `GL_EXT_multi_draw_indirect`, with `EXT` at the end of its name.
    #[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no indirect draws"))]
    pub multi_draw_extension: bool,
    /// Attributes cannot be set up while no vertex array is bound.
    pub needs_vertex_array: bool,
    /// An attribute's offset and stride must be multiples of its component's size.
    pub aligned_attributes: bool,
    /// Asking for a buffer's size waits for the browser's GPU process. The browser checks every access against the real
    /// size, so it is safe not to ask.
    pub slow_size_query: bool,
    /// A buffer can hold indices only if it is first bound as such. That is WebGL's rule, which Emscripten passes on.
    pub first_target_is_final: bool,
    /// `glBufferSubData` may wait for the draws that read the buffer, as it does on Mali, Adreno and PowerVR.
    pub uploads_wait: bool,
    /// `layout(component = N)` and `GL_LOCATION_COMPONENT` exist.
    pub input_components: bool,
    /// `GL_MAX_IMAGE_UNITS` exists.
    pub image_units: bool,
    /// `glGetIntegeri_v` gives the textures of any unit.
    pub indexed_texture_bindings: bool,
    /// A sampler may hold a texture's handle in place of a unit.
    pub bindless_textures: bool,
    /// A draw needs a buffer for each active uniform block, even one that no shader reads. That is WebGL's rule.
    pub unused_blocks_need_buffers: bool,
    /// A shader that comes from the driver's cache has an empty log, as on Mesa and in Chromium.
    pub cache_drops_logs: bool,
    /// Files can be read, so a program may be reloaded. A browser has none.
    pub has_files: bool,
    /// KHR_debug is an extension whose functions end in `KHR`.
    #[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no labels"))]
    pub suffixed_debug_functions: bool,
    /// `GL_CONTEXT_FLAGS` exists.
    #[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no flags"))]
    pub context_flags: bool,
    /// ANGLE reports a storage block's structs as if their row-major matrices were column-major. Its
    /// shaders read them correctly.
    pub misreports_row_major_structs: bool,
}

/// The vertex attribute formats that a context has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AttributeKinds {
    pub integers: bool,
    /// 32-bit integers that are converted to floats.
    pub wide_integers: bool,
    pub halves: bool,
    pub packed: bool,
    /// `GL_UNSIGNED_INT_10F_11F_11F_REV`
    pub packed_floats: bool,
    pub bgra: bool,
    pub divisors: bool,
}

impl Capabilities {
    /// # Safety
    /// The context is current.
    pub(super) unsafe fn of(gl: &glow::Context) -> Self {
        let glow::Version { major, minor, is_embedded: is_es, .. } = *gl.version();
        let version = Version { api: if is_es { Api::Gles } else { Api::Gl }, major, minor };
        let has = |extension: &str| gl.supported_extensions().contains(extension);
        let mut features = [false; Feature::ALL.len()];
        Feature::ALL.into_iter().for_each(|feature| features[feature as usize] = feature.is_in(version, has));
        // SAFETY: each parameter is asked for only in a version that has it.
        let integer = |parameter| unsafe { gl.get_parameter_i32(parameter) };
        let restarts_patches =
            version.at_least((4, 4), Some((3, 2))) && integer(glow::PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED) != 0;
        let is_core = version.at_least((3, 2), None)
            && integer(glow::CONTEXT_PROFILE_MASK) as u32 & glow::CONTEXT_CORE_PROFILE_BIT != 0;
        // SAFETY: every version has it.
        let renderer = unsafe { gl.get_parameter_string(glow::RENDERER) };
        let quirks = Quirks {
            fixed_storage_bindings: is_es,
            fixed_image_units: is_es,
            one_shader_per_stage: is_es,
            needs_both_stages: is_es,
            rounds_doubles: !is_es,
            has_fixed_index_restart: !Driver::IS_WEB
                && (version.at_least((4, 3), Some((3, 0))) || has("GL_ARB_ES3_compatibility")),
            has_primitive_restart: !is_es,
            always_restarts: Driver::IS_WEB,
            restarts_patches,
            base_vertex: version.at_least((3, 2), Some((3, 2))),
            base_instance: version.at_least((4, 2), None) || has("GL_ARB_base_instance"),
            base_instance_extension: is_es && has("GL_EXT_base_instance"),
            instance_id_includes_base: renderer.contains("ANGLE"),
            multi_draw: version.at_least((4, 3), None) || has("GL_ARB_multi_draw_indirect"),
            multi_draw_extension: is_es && has("GL_EXT_multi_draw_indirect"),
            needs_vertex_array: is_core,
            aligned_attributes: Driver::IS_WEB,
            slow_size_query: Driver::IS_WEB,
            first_target_is_final: cfg!(target_family = "wasm"),
            uploads_wait: is_es,
            input_components: version.at_least((4, 4), None) || has("GL_ARB_enhanced_layouts"),
            image_units: version.at_least((4, 2), Some((3, 1))) || has("GL_ARB_shader_image_load_store"),
            indexed_texture_bindings: version.at_least((4, 5), None),
            bindless_textures: ["GL_ARB_bindless_texture", "GL_NV_bindless_texture"].into_iter().any(has),
            unused_blocks_need_buffers: cfg!(target_family = "wasm"),
            cache_drops_logs: cfg!(target_family = "wasm") || gl.version().vendor_info.contains("Mesa"),
            has_files: !Driver::IS_WEB,
            suffixed_debug_functions: is_es && !version.at_least((4, 3), Some((3, 2))),
            context_flags: version.at_least((3, 0), Some((3, 2))),
            misreports_row_major_structs: renderer.contains("ANGLE"),
        };
        let is_version_3 = version.at_least((3, 0), Some((3, 0)));
        let baseline = features[Feature::Baseline as usize];
        let attributes = AttributeKinds {
            integers: is_version_3,
            wide_integers: is_version_3 || !is_es,
            halves: is_version_3 || has("GL_ARB_half_float_vertex"),
            packed: baseline || has("GL_ARB_vertex_type_2_10_10_10_rev"),
            packed_floats: version.at_least((4, 4), None) || has("GL_ARB_vertex_type_10f_11f_11f_rev"),
            bgra: version.at_least((3, 2), None) || has("GL_ARB_vertex_array_bgra") || has("GL_EXT_vertex_array_bgra"),
            // Outside WebGL, the instancing extensions name their function in a way that glow does not load.
            divisors: baseline || (Driver::IS_WEB && has("ANGLE_instanced_arrays")),
        };
        Self { version, features, quirks, attributes }
    }

    #[inline]
    pub(crate) fn supports(&self, feature: Feature) -> bool {
        self.features[feature as usize]
    }

    #[inline]
    pub(crate) fn require(&self, feature: Feature) -> Result<(), Error> {
        if self.supports(feature) { Ok(()) } else { Err(Error::Unsupported { feature, version: self.version }) }
    }
}
