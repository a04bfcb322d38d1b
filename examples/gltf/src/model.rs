//! A glTF file with its buffers, and the few things that the CPU has to read of them.

use crate::parse::{self, Parsed};
use crate::{Result, extensions};
use base64::Engine;
use glam::Mat4;
use gltf::accessor::{DataType, Dimensions};
use gltf::buffer::{Source, View};
use gltf::{Accessor, Document, material::AlphaMode};
use std::{collections::BTreeSet, fs, path::Path};

pub struct Model {
    pub document: Document,
    pub buffers: Vec<Vec<u8>>,
}

impl Model {
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = fs::read(path)?;
        let Parsed { json, blob } =
            parse::file(&bytes).map_err(|error| format!("it is damaged, or not glTF 2.0: {error}"))?;
        Self::new(json, blob, path.parent().unwrap_or(path))
    }

    pub fn new(mut json: gltf::json::Root, mut blob: Option<Vec<u8>>, folder: &Path) -> Result<Self> {
        extensions::require_supported(&json, blob.is_some())?;
        // The crate would refuse even the harmless ones.
        json.extensions_required.clear();
        // The crate's validation panics on this.
        let mut used = json.meshes.iter().flat_map(|mesh| &mesh.primitives).flat_map(|part| part.attributes.values());
        if used.any(|accessor| accessor.value() >= json.accessors.len()) {
            return Err("a mesh names an accessor that does not exist".into());
        }
        let document = Document::from_json(json)?;
        let load = |buffer: gltf::Buffer<'_>| match buffer.source() {
            Source::Bin => Ok(blob.take().ok_or("a buffer has no data")?),
            Source::Uri(uri) => read_uri(uri, folder),
        };
        Ok(Self { buffers: document.buffers().map(load).collect::<Result<_>>()?, document })
    }

    /// The transform of each node that is in the scene.
    pub fn world_matrices(&self) -> Result<Vec<Option<Mat4>>> {
        let scene = self.document.default_scene().or(self.document.scenes().next()).ok_or("the file has no scene")?;
        let mut world = vec![None; self.document.nodes().len()];
        let mut pending = Vec::from_iter(scene.nodes().map(|node| (node, Mat4::IDENTITY)));
        while let Some((node, parent)) = pending.pop() {
            let matrix = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
            if world[node.index()].replace(matrix).is_some() {
                return Err(format!("node {} has two parents, or is its own ancestor", node.index()).into());
            }
            pending.extend(node.children().map(|child| (child, matrix)));
        }
        Ok(world)
    }

    /// `I` has the size of the accessor's elements.
    pub fn indices<I: TryFrom<u32>>(&self, accessor: &Accessor<'_>) -> Result<Vec<I>> {
        Ok(self.elements(accessor)?.filter_map(|bytes| little_endian(bytes).try_into().ok()).collect())
    }

    /// Says what will not look as its author meant.
    pub fn note_omissions(&self) {
        if self.document.textures().len() > 0 {
            eprintln!("note: the model is drawn without its textures, so textured parts are one colour, usually white");
        }
        for name in self.document.extensions_used().filter(|name| extensions::changes_the_look(name)) {
            eprintln!("note: the model is drawn without {name}");
        }
        if self.document.materials().any(|material| material.alpha_mode() != AlphaMode::Opaque) {
            eprintln!("note: transparent materials are drawn opaque");
        }
        if self.document.meshes().any(|mesh| mesh.primitives().any(|part| part.morph_targets().len() > 0)) {
            eprintln!("note: the model is drawn without its morph targets");
        }
    }

    /// The joints that move some vertex.
    pub fn weighted_joints(&self, joints: &Accessor<'_>, weights: &Accessor<'_>) -> Result<BTreeSet<usize>> {
        let vertices = self.elements(joints)?.zip(self.elements(weights)?);
        let pairs = vertices.flat_map(|(joint_bytes, weight_bytes)| {
            joint_bytes.chunks(joints.data_type().size()).zip(weight_bytes.chunks(weights.data_type().size()))
        });
        let weighted = pairs.filter(|(_, weight)| little_endian(weight) != 0);
        Ok(weighted.map(|(joint, _)| little_endian(joint) as usize).collect())
    }

    pub fn matrices(&self, accessor: &Accessor<'_>) -> Result<Vec<Mat4>> {
        if accessor.dimensions() != Dimensions::Mat4 || accessor.data_type() != DataType::F32 {
            return Err(format!("accessor {} holds no matrices", accessor.index()).into());
        }
        let matrix = |bytes: &[u8]| {
            Mat4::from_cols_array(&std::array::from_fn(|at| f32::from_le_bytes(bytes.as_chunks().0[at])))
        };
        Ok(self.elements(accessor)?.map(matrix).collect())
    }

    fn elements(&self, accessor: &Accessor<'_>) -> Result<impl Iterator<Item = &[u8]>> {
        let view = view_of(accessor)?;
        let size = accessor.size();
        let start = view.offset().saturating_add(accessor.offset());
        let bytes = self.buffers[view.buffer().index()].get(start..).unwrap_or_default();
        let elements = bytes.windows(size).step_by(view.stride().unwrap_or(size)).take(accessor.count());
        if elements.len() < accessor.count() {
            return Err(format!("accessor {} reaches past its buffer", accessor.index()).into());
        }
        Ok(elements)
    }
}

/// Where an accessor's elements lie, if they lie there as they are.
pub fn view_of<'a>(accessor: &Accessor<'a>) -> Result<View<'a>> {
    let index = accessor.index();
    match (accessor.sparse(), accessor.view()) {
        (None, Some(view)) => {
            let later = accessor.count().saturating_sub(1).saturating_mul(view.stride().unwrap_or(accessor.size()));
            // What lies behind the view is in the buffer, so no other check would mind.
            let end = accessor.offset().saturating_add(later).saturating_add(accessor.size());
            if end <= view.length() {
                Ok(view)
            } else {
                Err(format!("accessor {index} reaches past its buffer view").into())
            }
        }
        (Some(_), _) => Err(format!("accessor {index} is sparse, so its buffer cannot be drawn as it is").into()),
        (None, None) => Err(format!("accessor {index} has no data of its own, as in a compressed mesh").into()),
    }
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u32::from(byte))
}

fn read_uri(uri: &str, folder: &Path) -> Result<Vec<u8>> {
    match uri.split_once(";base64,") {
        Some((_, data)) if uri.starts_with("data:") => Ok(base64::prelude::BASE64_STANDARD.decode(data)?),
        _ => {
            let path = folder.join(&*urlencoding::decode(uri)?);
            // A device could be read for ever.
            let bytes = if path.is_file() { fs::read(&path) } else { Err(std::io::ErrorKind::NotFound.into()) };
            Ok(bytes.map_err(|error| format!("cannot read {}: {error}", path.display()))?)
        }
    }
}
