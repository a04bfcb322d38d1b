use layout_runtime::{Array, Field, Std140, Std140Layout, field, std140};
use layout_tests::assert_refused;

#[derive(Std140)]
#[layout(transparent)]
struct Meters(f32);

#[derive(Std140)]
#[layout(transparent)]
struct Height(Meters);

#[derive(Std140)]
struct Light {
    r#type: u32,
    color: glam::Vec3,
    height: Height,
}

#[derive(Std140)]
struct Scene {
    weights: Array<f32, 2>,
    lights: Box<[Light; 8]>,
    view: glam::Mat4,
    #[layout(row_major)]
    rows: [[f32; 3]; 2],
}

fn offset<F>(field: Field<Scene, F, Std140Layout>) -> usize {
    field.offset().unwrap()
}

#[test]
fn paths_reach_inside() {
    const COLOR: usize = std140::offset_of!(Scene, lights[3].color);
    assert_eq!(COLOR, 32 + 3 * 32 + 16);
    for i in 0..8 {
        assert_eq!(offset(field!(Scene, lights[i].r#type)), 32 + i * 32);
        assert_eq!(offset(field!(Scene, lights[7 - i].color.z)), 32 + (7 - i) * 32 + 24);
    }
    assert_eq!(offset(field!(Scene, weights[1])), 16);
    assert_eq!(offset(field!(Scene, weights.0[1])), 16);
    assert_eq!(offset(field!(Scene, lights[0].height.0.0)), 60);
    assert_eq!(offset(field!(Scene, view.w_axis.y)), 288 + 48 + 4);
    assert_eq!(offset(field!(Scene, rows[1][2])), 352 + 2 * 16 + 4);
    assert_eq!(std140::offset_of!([Light], [2].color), 80);
}

#[test]
fn an_index_is_evaluated_once() {
    let mut indices = 1..;
    assert_eq!(offset(field!(Scene, lights[indices.next().unwrap()])), 64);
    assert_eq!(indices.next(), Some(2));
}

#[test]
fn an_index_out_of_range_is_an_error() {
    for i in [8, usize::MAX] {
        let color: Field<_, _, Std140Layout> = field!(Scene, lights[i].color);
        assert_refused(color.offset(), &["`lights[i].color`", &format!("index {i}"), "length is 8"]);
    }
    let component: Field<_, _, Std140Layout> = field!(Scene, rows[0][3]);
    assert_refused(component.offset(), &["index 3", "length is 3"]);
}
