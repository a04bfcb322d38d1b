//! Reads a `.gltf` or `.glb` file, without the valid parts that the `gltf` crate refuses and the viewer never draws.

use crate::Result;
use gltf::Glb;
use gltf::json::{Root, Value, deserialize};

const GLB_HEADER_LEN: u32 = 12;

pub struct Parsed {
    pub json: Root,
    /// The buffer that a `.glb` file holds.
    pub blob: Option<Vec<u8>>,
}

pub fn file(bytes: &[u8]) -> Result<Parsed> {
    if !bytes.starts_with(b"glTF") {
        return Ok(Parsed { json: json(bytes)?, blob: None });
    }
    // The crate subtracts the header from the stated length unchecked.
    if bytes.as_chunks().0.get(2).is_some_and(|len| u32::from_le_bytes(*len) < GLB_HEADER_LEN) {
        return Err("its header states a length that is too short".into());
    }
    let glb = Glb::from_slice(bytes)?;
    Ok(Parsed { json: json(&glb.json)?, blob: glb.bin.map(Into::into) })
}

pub fn json(bytes: &[u8]) -> Result<Root> {
    let mut root: Value = deserialize::from_slice(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes))?;
    root.as_object_mut().ok_or("it holds no JSON object")?.remove("animations");
    for scene in items(&mut root, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    for mesh in items(&mut root, "meshes") {
        if let Some(Value::Array(parts)) = mesh.get_mut("primitives") {
            // glTF says to skip these.
            parts.retain(|part| part.pointer("/attributes/POSITION").is_some());
        }
        for attributes in items(mesh, "primitives").filter_map(|part| part["attributes"].as_object_mut()) {
            attributes.retain(|name, _| !name.starts_with('_'));
        }
    }
    Ok(deserialize::from_value(root)?)
}

fn items<'a>(object: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    object.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten()
}
