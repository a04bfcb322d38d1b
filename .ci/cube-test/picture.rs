//! A window's pixels, held against the model. When they were drawn is unknown, so that is found from the pixels.

use crate::model::{Face, Model, PERIOD, Sight};
use crate::screen::Size;
use glam::{Vec2, Vec3};
use std::collections::{BTreeMap, BTreeSet};

/// How far a channel may be off, of 255.
const COLOR_TOLERANCE: f32 = 2.0;
/// A face counts as seen once it fills this share of the window, and so is more than an edge.
const SEEN_SHARE: f32 = 0.01;

pub struct Picture {
    pub size: Size,
    /// Row by row from the top, from 0 to 255.
    pub colors: Vec<Vec3>,
}

struct Pixel {
    /// Its centre, as `Model::look` takes it.
    point: Vec2,
    color: Vec3,
}

impl Picture {
    fn pixel_width(&self) -> f32 {
        2.0 / f32::from(self.size.height)
    }

    /// Each `step`th pixel of each `step`th row.
    fn pixels(&self, step: usize) -> impl Iterator<Item = Pixel> {
        let width = usize::from(self.size.width);
        let height = usize::from(self.size.height);
        (0..height).step_by(step).flat_map(move |row| {
            (0..width).step_by(step).map(move |column| {
                let right = column as f32 + 0.5 - width as f32 / 2.0;
                let up = height as f32 / 2.0 - row as f32 - 0.5;
                Pixel { point: Vec2::new(right, up) * self.pixel_width(), color: self.colors[row * width + column] }
            })
        })
    }

    /// Of `moments`, the one that is most like the picture on about `rows` of its rows.
    fn closest(&self, moments: impl Iterator<Item = f32>, rows: u16) -> f32 {
        let pixels: Vec<_> = self.pixels(usize::from(self.size.height / rows).max(1)).collect();
        let difference = |seconds| {
            let model = Model::at(seconds);
            pixels.iter().map(|pixel| model.look(pixel.point).color.distance(pixel.color)).sum::<f32>() as u64
        };
        moments.min_by_key(|&seconds| difference(seconds)).unwrap()
    }

    /// Searches the whole spin coarsely, and then ever closer to the best moment.
    pub fn likeliest_moment(&self) -> f32 {
        const MOMENTS: u16 = 100;
        let mut step = PERIOD / f32::from(MOMENTS);
        let mut best = self.closest((0..MOMENTS).map(|index| f32::from(index) * step), 20);
        while step > self.pixel_width() / 4.0 {
            step /= 2.0;
            best = self.closest([best, best - step, best + step].into_iter(), 60);
        }
        best
    }

    /// Whether the model has an edge within a pixel of `point`. A driver may draw that a little elsewhere.
    fn near_an_edge(&self, model: &Model, point: Vec2) -> bool {
        let face = model.look(point).face;
        let shifts = [-self.pixel_width(), 0.0, self.pixel_width()];
        shifts.iter().any(|&x| shifts.iter().any(|&y| model.look(point + Vec2::new(x, y)).face != face))
    }

    /// The faces in view, if every pixel away from an edge has the model's colour.
    pub fn compare(&self, model: &Model) -> Result<BTreeSet<Face>, String> {
        let mut areas = BTreeMap::<Face, usize>::new();
        for Pixel { point, color } in self.pixels(1) {
            let Sight { face, color: expected } = model.look(point);
            let right = color.abs_diff_eq(expected, COLOR_TOLERANCE);
            if !right && !self.near_an_edge(model, point) {
                let seconds = model.seconds;
                return Err(format!(
                    "at the closest moment, {seconds:.2} s, {point:.2} should be {expected:.0} but is {color}"
                ));
            }
            if right && let Some(face) = face {
                *areas.entry(face).or_default() += 1;
            }
        }
        areas.retain(|_, area| *area as f32 >= SEEN_SHARE * self.colors.len() as f32);
        Ok(areas.into_keys().collect())
    }
}
