//! What the first release did not have, or got wrong.

use layout_runtime::{Array, Std140, Vertex, std140};
use std::marker::PhantomData;

#[test]
fn a_fragment_keeps_its_precedence() {
    macro_rules! same {
        ($($any:tt)*) => { $($any)* };
    }
    macro_rules! declare {
        ($two:expr, $signed:expr) => {
            #[derive(Std140, Vertex)]
            struct Block {
                #[layout(location = $two * 4, offset = 8 * $two)]
                first: f32,
                long: [f32; $two * 3],
                #[layout(location = same!($two * 10))]
                argument: Array<f32, { $two * 2 }>,
                #[layout(location = $signed.unsigned_abs())]
                negated: f32,
                #[layout(location = $two)]
                alone: f32,
            }
        };
    }
    declare!(1 + 1, -3_i32);
    let locations = Vec::from_iter(Block::ATTRIBUTES.iter().map(|attribute| attribute.location));
    assert_eq!(locations, [Some(8), None, Some(20), Some(3), Some(2)]);
    assert_eq!(std140::offset_of!(Block, first), 16);
    assert_eq!(Block::ATTRIBUTES[1].format.array_len(), Some(6));
    assert_eq!(Block::ATTRIBUTES[2].format.array_len(), Some(4));
}

#[test]
fn a_fragment_with_a_prefix_keeps_its_precedence_and_one_alone_is_untouched() {
    const PLACES: &[u32; 2] = &[7, 8];
    macro_rules! declare {
        ($array:expr, $reference:expr, $sum:expr) => {
            #[derive(Vertex)]
            struct Point {
                #[layout(location = $array[1])]
                indexed: f32,
                #[layout(location = $reference.len() as u32)]
                borrowed: f32,
                #[layout(location = stringify!($sum).len() as u32)]
                spelt: f32,
            }
        };
    }
    declare!(*PLACES, &[0; 2], 1 + 1);
    let locations = Vec::from_iter(Point::ATTRIBUTES.iter().map(|attribute| attribute.location));
    assert_eq!(locations, [Some(8), Some(2), Some(5)]);
}

#[test]
fn a_marker_may_name_the_length_that_its_newtype_stores() {
    const THREE: usize = 3;
    #[derive(Std140)]
    #[layout(transparent)]
    struct Place<T>([f32; 3], #[layout(skip)] PhantomData<T>);
    #[derive(Std140)]
    struct Block {
        scale: f32,
        place: Place<[f32; THREE]>,
    }
    assert_eq!(std140::offset_of!(Block, place), 16);
}

pub(crate) use layout_runtime as renamed;

#[test]
fn shader_types_takes_a_path_from_a_macro() {
    macro_rules! declare {
        () => {
            layout_runtime::shader_types!("shaders/camera.vert", crate = $crate::newer::renamed);
        };
    }
    mod camera {
        declare!();
    }
    assert_eq!(std140::size_of::<camera::Camera>(), 80);
}

#[test]
fn an_allowed_lint_stays_allowed_on_a_member() {
    #[deprecated]
    type Old = f32;

    #[derive(Std140, Vertex)]
    struct Block {
        #[expect(deprecated)]
        old: Old,
        #[allow(unused_qualifications)]
        long: layout_runtime::Array<f32, 1>,
    }
    assert_eq!(std140::offset_of!(Block, long), 16);
}

#[test]
fn a_skipped_field_or_a_variant_need_not_be_used() {
    #[derive(Vertex)]
    #[repr(u32)]
    enum Mode {
        Never,
    }
    #[derive(Vertex)]
    struct Point {
        mode: Mode,
        #[layout(skip)]
        note: u8,
    }
    assert_eq!(Point::ATTRIBUTES.len(), 1);
}

#[test]
fn a_skipped_reference_needs_no_default_to_be_written() {
    #[derive(Std140)]
    struct Block<'a, T> {
        value: f32,
        #[layout(skip)]
        _source: &'a T,
    }
    assert_eq!(std140::to_vec(&Block { value: 0.0, _source: &1 }).len(), 16);
}

#[test]
fn a_marker_s_array_is_not_the_field_s() {
    const THREE: usize = 3;
    #[derive(Std140)]
    #[layout(transparent)]
    struct Id<T>(u32, #[layout(skip)] PhantomData<T>);
    #[derive(Std140)]
    struct Block {
        id: Id<[f32; THREE]>,
    }
    assert_eq!(std140::describe::<Block>().members[0].type_name(), "uint");
}

#[test]
fn a_blanket_trait_captures_nothing_in_a_shader_check() {
    #[expect(dead_code, clippy::wrong_self_convention, reason = "they are only here to be in the way")]
    trait InTheWay: Sized {
        const HAS_DEFAULT: u8 = 0;
        const REVERSIBLE: u8 = 0;
        fn block(self) {}
        fn exists(self) {}
        fn is_some(self) {}
    }
    impl<T> InTheWay for T {}
    struct NoDefault;

    #[derive(Std140)]
    #[layout(shader = "shaders/camera.vert")]
    struct Camera {
        view: [[f32; 4]; 4],
        #[layout(as = [f32; 4])]
        eye: (f32, f32, f32, f32),
        #[layout(skip)]
        _handle: NoDefault,
    }
    assert_eq!(std140::offset_of!(Camera, eye), 64);
}

#[test]
fn the_field_of_exactly_a_name_comes_first() {
    #[derive(Vertex)]
    #[layout(shader("compile_fail/shaders/namesakes.vert", partial))]
    struct Point {
        _pos: u32,
        pos: [f32; 3],
    }
    #[derive(Std140)]
    #[layout(shader("compile_fail/shaders/namesakes.vert", uniforms))]
    struct Material {
        k_d: i32,
        kd: f32,
    }
    assert_eq!(Point::ATTRIBUTES[1].name, "pos");
    assert_eq!(std140::offset_of!(Material, kd), 4);
}

#[test]
fn as_implies_that_the_field_is_clone() {
    #[derive(Std140)]
    struct Wrapped<T: Clone> {
        value: T,
    }
    impl<T: Clone> From<T> for Wrapped<T> {
        fn from(value: T) -> Self {
            Self { value }
        }
    }
    #[derive(Std140)]
    struct Block<T> {
        #[layout(as = Wrapped<T>)]
        member: T,
    }
    assert_eq!(std140::to_vec(&Block { member: 7_u32 })[..4], 7_u32.to_ne_bytes());
}
