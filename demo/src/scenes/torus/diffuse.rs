//! A block with the members that std140 pads most: vec3 and mat3.

use crate::Frame;
use glam::{Mat3, Mat4, Vec3, Vec4, vec3, vec4};
use layout_runtime::Std140;

#[derive(Std140, Default)]
#[layout(shader = "shaders/diffuse.vert")]
pub(in crate::scenes) struct Diffuse {
    pub model_view: Mat4,
    pub projection: Mat4,
    /// In eye space.
    pub light_position: Vec4,
    pub kd: Vec3,
    pub ld: Vec3,
    pub normal_matrix: Mat3,
}

impl Diffuse {
    pub(in crate::scenes) fn at(frame: &Frame<'_>) -> Self {
        let turn = Mat4::from_rotation_y(0.5 * frame.time) * Mat4::from_rotation_x(-0.8);
        let model_view = Mat4::from_translation(Vec3::NEG_Z * 2.8) * turn;
        Self {
            model_view,
            projection: frame.projection(),
            light_position: vec4(3.0, 4.0, 2.0, 1.0),
            kd: vec3(0.9, 0.5, 0.3),
            ld: vec3(1.0, 0.95, 0.9),
            normal_matrix: Mat3::from_mat4(model_view).inverse().transpose(),
        }
    }
}
