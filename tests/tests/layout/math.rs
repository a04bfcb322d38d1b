use crate::floats;
use layout_runtime::{Std140, Std430, Vertex, std140, std430, vertex};
use std::fmt::Debug;

/// `value` has the GLSL type and the bytes of the plain array, also as an array's element.
#[track_caller]
fn same<T: Std140 + Std430 + Copy + PartialEq + Debug, P: Std140 + Std430 + Copy>(value: T, plain: P) {
    assert_eq!(std140::describe::<T>(), std140::describe::<P>());
    assert_eq!(std140::to_vec(&value), std140::to_vec(&plain));
    assert_eq!(std430::to_vec(&[value; 5]), std430::to_vec(&[plain; 5]));
    assert_eq!(std430::read(&std430::to_vec(&[plain; 5])), Ok([value; 5]));
}

const COLUMNS: [[f32; 3]; 3] = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 9.0]];
const MAT2X3: [[f32; 3]; 2] = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];

macro_rules! glam_releases {
    ($($glam:ident)*) => {$(
        #[test]
        fn $glam() {
            use $glam::*;
            same(Vec2::new(1.0, 2.0), [1.0_f32, 2.0]);
            same(Vec3::new(1.0, 2.0, 3.0), COLUMNS[0]);
            // The fourth lane must not reach the padding.
            same(Vec3A::from_vec4(Vec4::new(1.0, 2.0, 3.0, 99.0)), COLUMNS[0]);
            same(Quat::from_xyzw(1.0, 2.0, 3.0, 4.0), [1.0_f32, 2.0, 3.0, 4.0]);
            same(Mat2::from_cols_array(&[1.0, 2.0, 3.0, 4.0]), [[1.0_f32, 2.0], [3.0, 4.0]]);
            same(Mat3::from_cols_array_2d(&COLUMNS), COLUMNS);
            same(Mat3A::from_cols_array_2d(&COLUMNS), COLUMNS);
            same(DMat2::from_cols_array(&[1.0, 2.0, 3.0, 4.0]), [[1.0_f64, 2.0], [3.0, 4.0]]);
            same(DVec3::new(1.0, 2.0, 3.0), [1.0_f64, 2.0, 3.0]);
            same(IVec3::new(-1, 2, 3), [-1_i32, 2, 3]);
            same(UVec2::new(1, 2), [1_u32, 2]);
            same(BVec3::new(true, false, true), [true, false, true]);
            same(BVec4A::new(true, false, false, true), [true, false, false, true]);
            assert_eq!(floats(&std140::to_vec(&Mat4::from_translation(Vec3::X)))[12..], [1.0, 0.0, 0.0, 1.0]);
            assert_eq!(std140::describe::<[Vec4; 4]>().members[0].type_name(), "vec4[4]");

            #[derive(Vertex)]
            struct V {
                a: Vec3A,
                b: Mat3A,
                #[layout(normalized)]
                c: U8Vec4,
                d: I16Vec2,
                e: BVec2,
            }
            assert_eq!(vertex::glsl::<V>().unwrap(), "in vec3 a;\nin mat3 b;\nin vec4 c;\nin ivec2 d;\nin uvec2 e;\n");
        }
    )*};
}

glam_releases!(glam glam_033 glam_032);

#[test]
fn mint() {
    use mint::*;
    same(Vector3 { x: 1.0_f32, y: 2.0, z: 3.0 }, COLUMNS[0]);
    same(Point2 { x: 1_u32, y: 2 }, [1_u32, 2]);
    same(Quaternion { v: Vector3 { x: 1.0_f32, y: 2.0, z: 3.0 }, s: 4.0 }, [1.0_f32, 2.0, 3.0, 4.0]);
    same(ColumnMatrix3x2 { x: MAT2X3[0].into(), y: MAT2X3[1].into() }, MAT2X3);
    same(RowMatrix3x2::<f32> { x: [1.0, 4.0].into(), y: [2.0, 5.0].into(), z: [3.0, 6.0].into() }, MAT2X3);
}

#[test]
fn nalgebra() {
    use nalgebra::*;
    same(Vector3::new(1.0_f32, 2.0, 3.0), COLUMNS[0]);
    same(Point2::new(1_i32, 2), [1_i32, 2]);
    same(Unit::new_unchecked(Vector2::new(0.0_f64, 1.0)), [0.0_f64, 1.0]);
    same(Quaternion::new(4.0_f32, 1.0, 2.0, 3.0), [1.0_f32, 2.0, 3.0, 4.0]);
    same(UnitQuaternion::new_unchecked(Quaternion::new(1.0_f32, 0.0, 0.0, 0.0)), [0.0_f32, 0.0, 0.0, 1.0]);
    same(Matrix3x2::new(1.0_f32, 4.0, 2.0, 5.0, 3.0, 6.0), MAT2X3);
}
