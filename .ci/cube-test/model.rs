//! What the example should show, by casting rays at a cube. Its numbers are the example's; it shares no code with it.

use glam::{Mat3, Vec2, Vec3};
use std::f32::consts::TAU;

/// The seconds after which the spin repeats.
pub const PERIOD: f32 = 2.0 * TAU;

const EYE: Vec3 = Vec3::new(0.0, 0.0, 6.0);
const FIELD_OF_VIEW: f32 = 45_f32.to_radians();
const TO_LIGHT: Vec3 = Vec3::new(1.0, 2.0, 3.0);
const AMBIENT: f32 = 0.3;
const BACKGROUND: Vec3 = Vec3::new(0.1, 0.1, 0.15);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Face {
    Right,
    Top,
    Front,
    Left,
    Bottom,
    Back,
}

impl Face {
    pub const ALL: [Self; 6] = [Self::Right, Self::Top, Self::Front, Self::Left, Self::Bottom, Self::Back];

    fn normal(self) -> Vec3 {
        match self {
            Self::Right => Vec3::X,
            Self::Top => Vec3::Y,
            Self::Front => Vec3::Z,
            Self::Left => Vec3::NEG_X,
            Self::Bottom => Vec3::NEG_Y,
            Self::Back => Vec3::NEG_Z,
        }
    }

    fn color(self) -> Vec3 {
        match self {
            Self::Right => Vec3::new(230.0, 70.0, 60.0),
            Self::Top => Vec3::new(90.0, 200.0, 90.0),
            Self::Front => Vec3::new(70.0, 130.0, 240.0),
            Self::Left => Vec3::new(60.0, 200.0, 210.0),
            Self::Bottom => Vec3::new(200.0, 90.0, 210.0),
            Self::Back => Vec3::new(240.0, 200.0, 60.0),
        }
    }
}

/// What a ray meets.
#[derive(Clone, Copy)]
pub struct Sight {
    pub face: Option<Face>,
    /// From 0 to 255.
    pub color: Vec3,
}

/// One moment of the spin, in the cube's own space, where it reaches from -1 to 1.
pub struct Model {
    pub seconds: f32,
    to_cube: Mat3,
    eye: Vec3,
    to_light: Vec3,
    facing_the_eye: Vec<Face>,
}

impl Model {
    pub fn at(seconds: f32) -> Self {
        let to_cube = Mat3::from_rotation_x(-seconds / 2.0) * Mat3::from_rotation_y(-seconds);
        let eye = to_cube * EYE;
        let facing_the_eye = Face::ALL.into_iter().filter(|face| face.normal().dot(eye) > 1.0).collect();
        Self { seconds, to_cube, eye, to_light: to_cube * TO_LIGHT.normalize(), facing_the_eye }
    }

    /// `point` is measured from the window's centre, with its top edge at a `y` of 1.
    pub fn look(&self, point: Vec2) -> Sight {
        let ray = self.to_cube * (point * (FIELD_OF_VIEW / 2.0).tan()).extend(-1.0);
        for &face in &self.facing_the_eye {
            let normal = face.normal();
            let distance = (1.0 - normal.dot(self.eye)) / normal.dot(ray);
            let from_middle = self.eye + ray * distance - normal;
            if from_middle.abs().max_element() <= 1.0 {
                let light = AMBIENT + (1.0 - AMBIENT) * normal.dot(self.to_light).max(0.0);
                return Sight { face: Some(face), color: face.color() * light };
            }
        }
        Sight { face: None, color: BACKGROUND * 255.0 }
    }
}
