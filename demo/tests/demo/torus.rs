//! Compares the rendered torus with Ld * Kd * max(dot(s, n), 0), worked out here along each pixel's ray.

use crate::{BACKGROUND, Picture, Rgb};
use glam::{Quat, Vec3, vec3};
use std::collections::HashSet;
use std::ops::Range;

const LIGHT: Vec3 = vec3(3.0, 4.0, 2.0);
const KD: Vec3 = vec3(0.9, 0.5, 0.3);
const LD: Vec3 = vec3(1.0, 0.95, 0.9);
const CENTER: Vec3 = vec3(0.0, 0.0, -2.8);

/// The colour at a point of a picture, from 0 to 255; `None` off the torus.
fn diffuse(picture: &Picture, x: f32, y: f32) -> Option<Vec3> {
    let pixel_size = 2.0 * 22.5_f32.to_radians().tan() / picture.height as f32;
    let ray = vec3((x - picture.width as f32 / 2.0) * pixel_size, (picture.height as f32 / 2.0 - y) * pixel_size, -1.0)
        .normalize();
    let axis = Quat::from_rotation_x(-0.8) * Vec3::Z;
    let mut distance = 1.5;
    while distance < 4.0 {
        let local = ray * distance - CENTER;
        let from_ring = local - local.reject_from_normalized(axis).normalize() * 0.7;
        let gap = from_ring.length() - 0.3;
        if gap < 1e-4 {
            return Some(LD * KD * (LIGHT - ray * distance).normalize().dot(from_ring.normalize()).max(0.0) * 255.0);
        }
        distance += gap;
    }
    None
}

/// For each pixel in `columns` that no outline crosses, how far its worst channel is from the equation.
fn errors(picture: &Picture, columns: Range<usize>) -> Vec<f32> {
    let error = |(x, y): (usize, usize)| {
        let at = |dx: f32, dy: f32| diffuse(picture, x as f32 + 0.5 + dx, y as f32 + 0.5 + dy);
        let expected = at(0.0, 0.0)?;
        let is_smooth = |(dx, dy)| at(dx, dy).is_some_and(|near| near.distance(expected) < 20.0);
        let seen = Vec3::from(picture.pixels[y * picture.width + x].map(f32::from));
        [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)]
            .into_iter()
            .all(is_smooth)
            .then(|| (seen - expected).abs().max_element())
    };
    let pixels = columns.step_by(2).flat_map(|x| (0..picture.height).step_by(2).map(move |y| (x, y)));
    pixels.filter_map(error).collect()
}

#[track_caller]
fn assert_follows_the_equation(picture: &Picture, columns: Range<usize>) {
    let errors = errors(picture, columns);
    let mean = errors.iter().sum::<f32>() / errors.len() as f32;
    let worst = errors.iter().copied().fold(0.0, f32::max);
    // Interpolating between vertices rounds off the corner of `max` at the edge of the shadow.
    assert!(errors.len() > 2000 && mean < 1.0 && worst < 6.0, "{} pixels, mean {mean}, worst {worst}", errors.len());
}

#[test]
fn four_tori() {
    for picture in Picture::from_both_apis("torus") {
        let [diffuse, smooth, cut, flat] = [0, 1, 2, 3].map(|index| picture.quarter(index));
        assert_follows_the_equation(&diffuse, 0..diffuse.width);

        let highlight = |[_, green, blue]: Rgb| green > 200 && blue > 170;
        assert!(smooth.share(highlight) > 0.0005 && diffuse.share(highlight) == 0.0);
        let black = |pixel| pixel == [0; 3];
        assert!(diffuse.share(black) > 0.01 && smooth.share(black) == 0.0, "ambient light lifts the shadow");

        let teal = |[red, green, _]: Rgb| green > 80 && red < green / 2;
        assert!(cut.share(teal) > 0.05 && smooth.share(teal) == 0.0, "only the cut torus shows back faces");

        let same_as_neighbour = |picture: &Picture| {
            picture
                .pixels
                .windows(3)
                .filter(|run| run[0] != BACKGROUND && run.iter().collect::<HashSet<_>>().len() == 1)
                .count()
        };
        assert!(same_as_neighbour(&flat) > 4 * same_as_neighbour(&smooth), "facets are of one colour");
    }
}

#[test]
fn mismatch_is_wrong_on_the_left_only() {
    for picture in Picture::from_both_apis("mismatch") {
        assert_follows_the_equation(&picture, picture.width / 2..picture.width);
        let left = errors(&picture, 0..picture.width / 2);
        assert!(left.iter().filter(|&&error| error > 20.0).count() > left.len() / 2);
    }
}
