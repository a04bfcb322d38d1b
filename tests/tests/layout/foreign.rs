//! Types that cannot take the derive, and data that is only borrowed.

use crate::floats;
use layout_runtime::vertex::PointerFunction;
use layout_runtime::{Field, Std140, Std140Layout, Std430, Vertex, field, std140, std430, vertex};
use std::{borrow::Cow, rc::Rc, sync::Arc};

/// Stored back to front, so that a copy of its bytes shows.
#[derive(Clone, Debug, PartialEq)]
struct Backwards(Vec<f32>);

impl From<Backwards> for [f32; 3] {
    fn from(Backwards(zyx): Backwards) -> Self {
        [zyx[2], zyx[1], zyx[0]]
    }
}

impl From<[f32; 3]> for Backwards {
    fn from([x, y, z]: [f32; 3]) -> Self {
        Self(vec![z, y, x])
    }
}

#[derive(Debug, PartialEq)]
struct NoDefault(u8);

#[test]
fn as_converts_both_ways() {
    #[derive(Std140, Debug, PartialEq)]
    struct Frame {
        time: f32,
        #[layout(as = [f32; 3])]
        eye: Backwards,
    }
    let mut frame = Frame { time: 9.0, eye: Backwards(vec![3.0, 2.0, 1.0]) };
    let bytes = std140::to_vec(&frame);
    assert_eq!(floats(&bytes), [9.0, 0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 0.0]);
    assert_eq!(std140::read(&bytes).as_ref(), Ok(&frame));
    std140::read_into(&[0; 32], &mut frame).unwrap();
    assert_eq!(frame.eye.0, [0.0; 3]);

    let eye: Field<_, _, Std140Layout> = field!(Frame, eye as [f32; 3]);
    assert_eq!((eye.offset(), std140::offset_of!(Frame, eye)), (Ok(16), 16));
}

#[test]
fn as_is_never_one_copy_and_works_with_parameters() {
    #[derive(Clone, Copy)]
    struct Half(f32);
    impl From<Half> for f32 {
        fn from(half: Half) -> Self {
            half.0 / 2.0
        }
    }
    #[derive(Std430)]
    #[repr(C, packed)]
    struct Packed<T: Copy> {
        #[layout(as = f32)]
        value: T,
    }
    assert_eq!(floats(&std430::to_vec(&[Packed { value: Half(8.0) }, Packed { value: Half(2.0) }])), [4.0, 1.0]);
    assert_eq!(floats(&std430::to_vec(&Packed { value: 7_u8 })), [7.0]);
}

#[test]
fn pointers_are_written_as_what_they_point_to() {
    #[derive(Std430)]
    struct Frame<'a> {
        a: &'a f32,
        b: Rc<f32>,
        c: Arc<[f32; 2]>,
        d: Cow<'a, f32>,
        #[layout(skip)]
        _handle: NoDefault,
        rest: &'a [f32],
    }
    let frame = Frame {
        a: &1.0,
        b: 2.0.into(),
        c: [3.0, 4.0].into(),
        d: Cow::Owned(5.0),
        _handle: NoDefault(0),
        rest: &[6.0, 7.0],
    };
    assert_eq!(floats(&std430::to_vec(&frame)), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
    assert_eq!(std430::offset_of!(Frame<'_>, rest[1]), 24);

    let pair = &[1.0_f32, 2.0][..];
    let all = [
        std140::to_vec(&Box::<[f32]>::from(pair)),
        std140::to_vec(&Rc::<[f32]>::from(pair)),
        std140::to_vec(&Arc::<[f32]>::from(pair)),
        std140::to_vec(&Cow::from(pair)),
    ];
    assert!(all.iter().all(|bytes| floats(bytes) == [1.0, 0.0, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0]));
    let mut boxed: Box<[f32]> = std140::read(&all[0]).unwrap();
    assert_eq!(*boxed, *pair);
    std140::read_into(&all[0][16..], &mut boxed).unwrap();
    assert_eq!(*boxed, [2.0]);
}

#[test]
fn read_into_needs_no_default() {
    #[derive(Std430, Debug, PartialEq)]
    struct Material {
        shine: f32,
        #[layout(skip)]
        texture: NoDefault,
    }
    let mut material = Material { shine: 0.0, texture: NoDefault(4) };
    std430::read_into(&2.0_f32.to_ne_bytes(), &mut material).unwrap();
    assert_eq!(material, Material { shine: 2.0, texture: NoDefault(4) });
}

#[test]
fn bitflags_work_as_the_error_says() {
    #[derive(Std140, Vertex)]
    #[layout(transparent)]
    struct Flags(u32);
    bitflags::bitflags! {
        impl Flags: u32 {
            const LIT = 1;
            const FOGGED = 4;
        }
    }
    assert_eq!(std140::to_vec(&(Flags::LIT | Flags::FOGGED)), 5_u32.to_ne_bytes());
}

#[test]
fn wide_integers_lie_as_doubles_do() {
    #[derive(Std140, Debug, PartialEq)]
    struct Handles {
        count: u32,
        first: u64,
        three: glam::I64Vec3,
        last: [u64; 2],
    }
    let value = Handles { count: 1, first: u64::MAX - 1, three: glam::I64Vec3::new(-1, 2, 3), last: [4, 5] };
    let block = std140::describe::<Handles>();
    let facts: Vec<_> =
        block.members.iter().map(|member| format!("{} {}", member.type_name(), member.offset)).collect();
    assert_eq!(facts, ["uint 0", "uint64_t 8", "i64vec3 32", "u64vec2 64"]);
    assert_eq!(std140::to_vec(&value)[8..16], value.first.to_ne_bytes());
    assert_eq!(std140::read(&std140::to_vec(&value)), Ok(value));
}

#[test]
fn pointers_and_bytes_need_no_gl() {
    #[derive(Vertex)]
    #[repr(C)]
    struct Instance {
        far: f64,
        #[layout(location = 2)]
        twist: [[f32; 3]; 2],
        ids: [i16; 2],
        #[layout(normalized)]
        tint: [u8; 4],
    }
    let facts: Vec<_> = vertex::pointers::<Instance>()
        .map(|p| (p.name, p.size, p.gl_type, p.normalized, p.stride, p.offset, p.function, p.location, p.index))
        .collect();
    use layout_runtime::glow::{DOUBLE, FLOAT, SHORT, UNSIGNED_BYTE};
    assert_eq!(
        facts,
        [
            ("far", 1, DOUBLE, false, 40, 0, PointerFunction::Double, None, 0),
            ("twist", 3, FLOAT, false, 40, 8, PointerFunction::Float, Some(2), 0),
            ("twist", 3, FLOAT, false, 40, 20, PointerFunction::Float, Some(3), 1),
            ("ids", 2, SHORT, false, 40, 32, PointerFunction::Integer, None, 0),
            ("tint", 4, UNSIGNED_BYTE, true, 40, 36, PointerFunction::Float, None, 0),
        ]
    );
    let instances = [Instance { far: 0.0, twist: [[0.0; 3]; 2], ids: [0; 2], tint: [0; 4] }];
    assert!(
        matches!(vertex::bytes(&instances), Cow::Borrowed(bytes) if bytes.as_ptr() == instances.as_ptr().cast() && bytes.len() == 40)
    );
}

#[test]
fn a_converted_vertex_has_a_layout_of_its_own() {
    #[derive(Vertex)]
    struct Point {
        #[layout(as = [f32; 3])]
        position: Backwards,
        flag: u8,
        #[layout(as = f32)]
        size: u8,
    }
    assert!(vertex::pointers::<Point>().map(|p| (p.offset, p.stride)).eq([(0, 20), (12, 20), (16, 20)]));
    let points = [5, 6].map(|size| Point { position: Backwards(vec![3.0, 2.0, 1.0]), flag: 0, size });
    assert_eq!(floats(&vertex::bytes(&points)), [1.0, 2.0, 3.0, 0.0, 5.0, 1.0, 2.0, 3.0, 0.0, 6.0]);
}

#[test]
fn a_mirror_is_the_same_memory() {
    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[repr(C)]
    struct Theirs {
        pos: [u32; 2],
        color: u32,
    }
    #[derive(Vertex)]
    #[repr(C)]
    #[layout(mirror = Theirs, prefix = "a_")]
    struct Ours {
        pos: [u32; 2],
        #[layout(normalized)]
        color: [u8; 4],
    }
    let theirs = [Theirs { pos: [1, 2], color: u32::from_ne_bytes([3, 4, 5, 6]) }; 2];
    let ours = vertex::mirror::<Ours>(&theirs);
    assert_eq!((ours[1].pos, ours[1].color), ([1, 2], [3, 4, 5, 6]));
    assert_eq!(vertex::bytes(ours).as_ptr(), theirs.as_ptr().cast());
}
