//! Which extensions keep a model from being drawn, and which only change how it looks.

use crate::Result;
use gltf::json::Root;

const QUANTIZATION: &str = "KHR_mesh_quantization";
/// Required extensions that change nothing but textures and shading may be passed over.
const HARMLESS: [&str; 5] = [QUANTIZATION, "KHR_materials_", "KHR_texture_", "EXT_texture_", "KHR_lights_"];

#[derive(Clone, Copy)]
enum Compression {
    Draco,
    Meshopt,
}

impl Compression {
    fn of(extension: &str) -> Option<Self> {
        match extension {
            "KHR_draco_mesh_compression" => Some(Self::Draco),
            "EXT_meshopt_compression" | "KHR_meshopt_compression" => Some(Self::Meshopt),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Draco => "Draco",
            Self::Meshopt => "meshopt",
        }
    }

    /// Whether the file lacks the plain copy of its data that must go with an optional compression.
    fn lacks_plain_data(self, json: &Root, has_blob: bool) -> bool {
        match self {
            Self::Draco => {
                json.accessors.iter().any(|accessor| accessor.buffer_view.is_none() && accessor.sparse.is_none())
            }
            // Only the first buffer can be the one that a `.glb` file holds.
            Self::Meshopt => json.buffers.iter().skip(usize::from(has_blob)).any(|buffer| buffer.uri.is_none()),
        }
    }
}

/// Fails if the model cannot be drawn without an extension. `has_blob` says that the file holds a buffer of its own.
pub fn require_supported(json: &Root, has_blob: bool) -> Result<()> {
    for extension in json.extensions_required.iter().chain(&json.extensions_used) {
        let Some(compression) = Compression::of(extension) else { continue };
        // Some exporters write only compressed data, and still list the extension as optional.
        if json.extensions_required.contains(extension) || compression.lacks_plain_data(json, has_blob) {
            let name = compression.name();
            return Err(format!(
                "it is compressed with {name} ({extension}), which this viewer cannot read; export it with no compression"
            )
            .into());
        }
    }
    match json.extensions_required.iter().find(|name| !HARMLESS.iter().any(|start| name.starts_with(start))) {
        Some(name) => Err(format!("it needs {name}, which this viewer lacks; export it without that extension").into()),
        None => Ok(()),
    }
}

/// Whether the picture may differ for want of this extension. A compressed model is drawn from its plain copy.
pub fn changes_the_look(extension: &str) -> bool {
    extension != QUANTIZATION && Compression::of(extension).is_none()
}
