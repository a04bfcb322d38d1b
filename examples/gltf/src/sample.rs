//! The model that is drawn when none is given: an orange post, 2 high, whose upper joint bends it to the left, and a
//! plate with coloured corners that it stands on.

use crate::Result;
use crate::model::Model;
use glam::{Mat4, Vec3};

const RINGS: u16 = 9;

/// Interleaved and quantized, in 16 bytes: a normalized `i16` position, `u8` joints and normalized `u8` weights.
fn post_vertices() -> Vec<u8> {
    let mut bytes = Vec::new();
    for ring in 0..RINGS {
        let height = f32::from(ring) / f32::from(RINGS - 1);
        let upper = ((height * 4.0 - 1.5).clamp(0.0, 1.0) * 255.0) as u8;
        for [x, z] in [[-0.1, -0.1], [0.1, -0.1], [0.1, 0.1], [-0.1, 0.1]] {
            bytes.extend([x, height, z, 0.0].iter().flat_map(|value| ((value * 32767.0) as i16).to_le_bytes()));
            bytes.extend([0, 1, 0, 0, 255 - upper, upper, 0, 0]);
        }
    }
    bytes
}

fn post_indices() -> Vec<u8> {
    let face = |corner: u16| {
        let next = corner / 4 * 4 + (corner + 1) % 4;
        [corner, next, next + 4, corner, next + 4, corner + 4]
    };
    (0..(RINGS - 1) * 4).flat_map(face).flat_map(u16::to_le_bytes).collect()
}

fn floats(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn json(views: &[Vec<u8>]) -> String {
    let mut end = 0;
    let views = views.iter().enumerate().map(|(index, bytes)| {
        let stride = if index == 0 { r#", "byteStride": 16"# } else { "" };
        end += bytes.len();
        format!(r#"{{"buffer": 0, "byteOffset": {}, "byteLength": {}{stride}}}"#, end - bytes.len(), bytes.len())
    });
    let views = Vec::from_iter(views).join(", ");
    include_str!("sample.json").replace("\"VIEWS\"", &views).replace("\"LENGTH\"", &end.to_string())
}

fn with_json(edit: impl FnOnce(String) -> String) -> Result<Model> {
    // These also undo the quantization, which has halved the post.
    let double = Mat4::from_scale(Vec3::splat(2.0));
    let inverse_binds = [double, Mat4::from_translation(Vec3::NEG_Y) * double].map(|matrix| matrix.to_cols_array());
    let views = [
        post_vertices(),
        post_indices(),
        floats(inverse_binds.as_flattened()),
        floats(&[-1.0, 0.0, -1.0, 1.0, 0.0, -1.0, 1.0, 0.0, 1.0, -1.0, 0.0, 1.0]),
        [[255, 255, 255, 255], [255, 255, 255, 255], [0, 0, 255, 255], [0, 255, 0, 255]].concat(),
    ];
    Model::new(crate::parse::json(edit(json(&views)).as_bytes())?, Some(views.concat()), "".as_ref())
}

pub fn model() -> Result<Model> {
    with_json(|json| json)
}

#[cfg(test)]
mod tests {
    use crate::target::{BACKGROUND, SIDE};

    #[test]
    fn the_post_is_bent_and_the_plate_has_its_colours() {
        let picture = crate::render(&super::model().unwrap()).unwrap();
        let at = |point: [f32; 3]| {
            let place = (picture.view_projection.project_point3(point.into()) + 1.0) / 2.0 * SIDE as f32;
            picture.pixels[place.y as usize * SIDE + place.x as usize]
        };
        // The base colour (1, 0.25, 0) on a face that looks along z: times 0.2 + 0.8 * 0.8, to the power 1 / 2.2.
        for on_the_post in [[0.0, 0.4, 0.2], [-0.8, 1.0, 0.2]] {
            let [red, green, blue, _] = at(on_the_post);
            assert!(red.abs_diff(236) <= 1 && green.abs_diff(125) <= 1 && blue == 0, "{:?}", at(on_the_post));
        }
        assert_eq!(at([0.0, 1.8, 0.2]), BACKGROUND);
        let [_, green, blue, _] = at([0.95, 0.0, 0.95]);
        assert!(blue > 180 && green < 60, "{green} {blue}");
        let [_, green, blue, _] = at([-0.95, 0.0, 0.95]);
        assert!(green > 180 && blue < 60, "{green} {blue}");
    }

    #[test]
    fn what_is_never_drawn_changes_nothing() {
        let plain = crate::render(&super::model().unwrap()).unwrap();
        let pointer = r#"{"sampler": 0, "target": {"path": "pointer"}}"#;
        for (old, new) in [
            (r#""POSITION": 0"#, r#""_BATCHID": 0, "POSITION": 0"#),
            (r#""primitives": ["#, r#""primitives": [{"attributes": {}}, "#),
            (r#""asset":"#, r#""textures": [{"extensions": {"EXT_texture_webp": {"source": 0}}}], "asset":"#),
            (r#""asset":"#, &format!(r#""animations": [{{"channels": [{pointer}]}}], "asset":"#)),
        ] {
            let edit = |json: String| {
                assert!(json.contains(old), "{old}");
                json.replace(old, new)
            };
            assert!(crate::render(&super::with_json(edit).unwrap()).unwrap().pixels == plain.pixels, "{new}");
        }
    }

    #[test]
    fn a_length_within_the_header_is_refused() {
        let error = crate::parse::file(b"glTF\x02\0\0\0\x04\0\0\0").err().unwrap();
        assert!(error.to_string().contains("too short"));
    }

    #[test]
    fn what_cannot_be_drawn_is_named() {
        let sparse = r#""sparse": {"count": 1, "indices": {"bufferView": 1, "componentType": 5123}, "values": {"bufferView": 3}},"#;
        for (old, new, message) in [
            (r#""count": 4,"#, r#""count": 5,"#, "accessor 5 reaches past its buffer view"),
            (r#"{"buffer": 0, "byteOffset": 0,"#, r#"{"buffer": 0, "byteOffset": 4000,"#, "the attribute `position`"),
            (r#""count": 192"#, r#""count": 19200"#, "accessor 3 reaches past its buffer"),
            (r#""count": 36,"#, r#""count": 35,"#, "indexed vertices"),
            (r#"{"bufferView": 3,"#, &format!(r#"{{{sparse} "bufferView": 3,"#), "accessor 5 is sparse"),
            ("KHR_mesh_quantization", "EXT_mesh_gpu_instancing", "it needs EXT_mesh_gpu_instancing"),
            (r#""POSITION": 0"#, r#""POSITION": 99"#, "does not exist"),
            (r#""children": [3]"#, r#""children": [3, 2]"#, "its own ancestor"),
        ] {
            let outcome = super::with_json(|json| json.replace(old, new)).and_then(|model| crate::render(&model));
            let error = outcome.err().unwrap_or_else(|| panic!("{new} was drawn")).to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}
