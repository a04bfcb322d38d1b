use crate::{BACKGROUND, Picture, Rgb, assert_near};
use std::collections::HashSet;

/// Which channels are lit.
fn hue(pixel: Rgb) -> [bool; 3] {
    pixel.map(|channel| channel > 60)
}

#[test]
fn triangle_blends_three_corners() {
    // The triangle's plane is 2.5 from a camera that sees 45 degrees from top to bottom.
    let half_height = 2.5 * 22.5_f32.to_radians().tan();
    for picture in Picture::from_both_apis("triangle") {
        for [red, green, blue] in [[0.9, 0.05, 0.05], [0.05, 0.9, 0.05], [0.05, 0.05, 0.9], [0.3, 0.3, 0.4]] {
            let x = 0.9 * (green - red);
            let y = 0.85 * blue - 0.7 * (red + green);
            let seen = picture.at(0.5 + x / half_height * 0.375, 0.5 - y / half_height * 0.5);
            assert_near(seen, [red, green, blue].map(|weight: f32| weight * 255.0), 3.0);
        }
        assert_eq!(picture.at(0.1, 0.1), BACKGROUND);
    }
}

#[test]
fn interleaved_shows_the_three_near_faces() {
    // Each is its colour times 0.7 + 0.3 n.l. The far faces are drawn later, so depth must hide them.
    let faces =
        [((0.65, 0.55), [240, 80, 60], 0.36), ((0.5, 0.3), [110, 220, 90], 0.8), ((0.4, 0.6), [70, 130, 250], 0.48)];
    for picture in Picture::from_both_apis("interleaved") {
        for ((x, y), color, facing) in faces {
            assert_near(picture.at(x, y), color.map(|channel: u8| f32::from(channel) * (0.7 + 0.3 * facing)), 1.0);
        }
    }
}

#[test]
fn ubo_cubes_has_a_colour_in_each_quadrant() {
    let hues = [[true, false, false], [false, true, false], [false, false, true], [true, true, false]];
    for picture in Picture::from_both_apis("ubo-cubes") {
        for (index, expected) in hues.into_iter().enumerate() {
            let quarter = picture.quarter(index);
            assert!(quarter.share(|pixel| hue(pixel) == expected) > 0.15, "quarter {index}");
            assert!(
                quarter.share(|pixel| hue(pixel) == expected || hue(pixel) == [false; 3]) > 0.999,
                "quarter {index}"
            );
        }
    }
}

#[test]
fn terrain_rises_from_sea_through_grass_to_snow() {
    for picture in Picture::from_both_apis("terrain") {
        let light = 0.35 + 0.65 * 0.7;
        assert_near(picture.at(0.55, 0.8), [0.1, 0.35, 0.7].map(|sea| sea * light * 255.0), 1.0);
        let [red, green, blue] = picture.at(0.5, 0.58).map(u16::from);
        assert!(green > 2 * red && green > 2 * blue, "no grass");
        let [red, green, blue] = picture.at(0.49, 0.31);
        assert!(red > 150 && red == green && green == blue, "no snow");
    }
}

#[test]
fn instances_each_have_their_own_place_and_tint() {
    for picture in Picture::from_both_apis("instances") {
        assert!((0.2..0.4).contains(&picture.share(|pixel| pixel != BACKGROUND)));
        assert!(picture.pixels.iter().collect::<HashSet<_>>().len() > 10_000);
        // Red grows along x and blue along z, which run to the right and to the left.
        let [left_red, _, left_blue] = picture.at(0.12, 0.5);
        let [right_red, _, right_blue] = picture.at(0.85, 0.41);
        assert!(left_blue > left_red.saturating_mul(2) && right_red > right_blue.saturating_mul(2));
    }
}

#[test]
fn particles_have_flown_and_are_shaded() {
    for picture in Picture::from_both_apis("particles") {
        // They all start at one point, so only the compute shader can spread them.
        for index in 0..4 {
            assert!(picture.quarter(index).share(|pixel| pixel != BACKGROUND) > 0.05, "quarter {index}");
        }
        assert!(picture.share(|[red, green, blue]| red > 200 && green > 140 && blue < 110) > 0.002, "no lit gold");
        assert!(picture.share(|[red, _, blue]| red < 35 && (60..130).contains(&blue)) > 0.001, "no shaded blue");
    }
}

#[test]
fn culling_draws_what_the_direct_draws_do() {
    for picture in Picture::from_both_apis("culling") {
        let halves = picture.pixels.chunks(picture.width).map(|row| row.split_at(picture.width / 2));
        let pairs = halves.flat_map(|(indirect, direct)| indirect.iter().zip(direct));
        // A driver may round an edge differently in the two viewports. A whole mesh is many more pixels.
        let different = pairs.filter(|(left, right)| left.iter().zip(*right).any(|(a, b)| a.abs_diff(*b) > 1));
        assert!(different.count() < 10);
        // The viewer faces the camera, so the far half of the field is culled.
        assert!(picture.quarter(2).share(|pixel| pixel != BACKGROUND) > 0.1);
        assert!(picture.quarter(0).share(|pixel| pixel != BACKGROUND) < 0.02);
    }
}
