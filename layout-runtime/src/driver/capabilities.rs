//! What a context has, and where it departs from the others, found once.

use super::{Api, Error, Feature, Version};
use glow::HasContext;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Capabilities {
    pub version: Version,
    /// Indexed by `Feature`.
    features: [bool; Feature::ALL.len()],
    pub quirks: Quirks,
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
    pub fixed_restart_switch: bool,
    /// `GL_PRIMITIVE_RESTART` exists.
    pub chosen_restart_switch: bool,
}

impl Capabilities {
    pub(super) fn of(gl: &glow::Context) -> Self {
        let glow::Version { major, minor, is_embedded: is_es, .. } = *gl.version();
        let version = Version { api: if is_es { Api::Gles } else { Api::Gl }, major, minor };
        let es_buffer_storage = gl.supported_extensions().contains("GL_EXT_buffer_storage");
        let mut features = [false; Feature::ALL.len()];
        for feature in Feature::ALL {
            let (_, gl, es) = feature.facts();
            features[feature as usize] =
                version.at_least(gl, es.filter(|_| feature != Feature::PersistentMapping || es_buffer_storage));
        }
        let quirks = Quirks {
            fixed_storage_bindings: is_es,
            fixed_image_units: is_es,
            one_shader_per_stage: is_es,
            needs_both_stages: is_es,
            rounds_doubles: !is_es,
            fixed_restart_switch: version.at_least((4, 3), Some((3, 0))),
            chosen_restart_switch: !is_es,
        };
        Self { version, features, quirks }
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
