use crate::floats;
use layout_runtime::{Array, Std140, Std430, std140, std430};

#[derive(Std140, Std430)]
struct Then<T> {
    first: T,
    float: f32,
}

#[derive(Std140, Std430)]
struct Pair {
    a: f32,
    b: f32,
}

macro_rules! offsets {
    ($ty:ty, $($path:tt)+) => {
        (std140::offset_of!($ty, $($path)+), std430::offset_of!($ty, $($path)+))
    };
}

fn sizes<T: Std140 + Std430>() -> (usize, usize) {
    (std140::size_of::<T>(), std430::size_of::<T>())
}

#[test]
fn a_float_follows_each_kind_of_member() {
    assert_eq!(offsets!(Then<[f32; 3]>, float), (12, 12));
    assert_eq!(offsets!(Then<[[f32; 2]; 2]>, float), (32, 16));
    assert_eq!(offsets!(Then<[[f32; 3]; 3]>, float), (48, 48));
    assert_eq!(offsets!(Then<Pair>, float), (16, 8));
    assert_eq!(offsets!(Then<[f64; 3]>, float), (24, 24));
    assert_eq!(offsets!(Then<[bool; 2]>, float), (8, 8));
}

#[test]
fn arrays_have_their_own_strides() {
    assert_eq!(sizes::<Array<u32, 3>>(), (48, 12));
    assert_eq!(sizes::<[f32; 1]>(), (16, 4));
    assert_eq!(sizes::<[f32; 5]>(), (80, 20));
    assert_eq!(sizes::<[[i32; 2]; 2]>(), (32, 16));
    assert_eq!(sizes::<[[f32; 5]; 2]>(), (160, 40));
    assert_eq!(sizes::<[[[f32; 4]; 4]; 2]>(), (128, 128));
}

#[test]
fn the_tutorial_block() {
    #[derive(Std140)]
    struct ExampleBlock {
        value: f32,
        vector: [f32; 3],
        matrix: [[f32; 4]; 4],
        values: Array<f32, 3>,
        boolean: bool,
        integer: i32,
    }
    const SIZE: usize = std140::size_of::<ExampleBlock>();
    const LAST_VALUE: usize = std140::offset_of!(ExampleBlock, values[2]);
    assert_eq!((SIZE, LAST_VALUE), (160, 128));
    assert_eq!(
        std140::describe::<ExampleBlock>().to_string(),
        "ExampleBlock: 160 bytes, 60 wasted on padding
  member    type       offset   size   padding
  value     float      0        4      12
  vector    vec3       16       12     4
  matrix    mat4       32       64     0         column stride 16
  values    float[3]   96       48     0         stride 16
  boolean   bool       144      4      0
  integer   int        148      4      8"
    );
}

#[test]
fn row_major_stores_rows() {
    #[derive(Std140)]
    struct Rows {
        #[layout(row_major)]
        matrix: [[f32; 3]; 2],
    }
    assert_eq!(std140::size_of::<[[f32; 3]; 2]>(), 32);
    let bytes = std140::to_vec(&Rows { matrix: [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]] });
    assert_eq!(floats(&bytes), [1.0, 4.0, 0.0, 0.0, 2.0, 5.0, 0.0, 0.0, 3.0, 6.0, 0.0, 0.0]);
}

#[test]
fn a_runtime_array_ends_the_block_exactly() {
    #[derive(Std140, Std430)]
    struct Tail {
        head: [f32; 4],
        tail: Vec<u32>,
    }
    let value = Tail { head: [0.0; 4], tail: vec![1, 2, 3] };
    assert_eq!((std140::to_vec(&value).len(), std430::to_vec(&value).len()), (64, 28));
    assert_eq!(std430::size_of_val(&Tail { head: [0.0; 4], tail: vec![] }), 16);
    assert_eq!(floats(&std430::to_vec(&[[1.0_f32; 3]; 2][..])), [1.0, 1.0, 1.0, 0.0, 1.0, 1.0, 1.0, 0.0]);
}

#[test]
fn a_parameter_moves_its_member() {
    #[derive(Std140, Std430)]
    struct S<T>
    where
        T: Copy,
    {
        tag: u32,
        value: T,
    }
    assert_eq!(offsets!(S<f32>, value), (4, 4));
    assert_eq!(offsets!(S<[f32; 4]>, value), (16, 16));
}

#[test]
fn offset_and_align_leave_zeroed_gaps() {
    const STARTS: [usize; 1] = [8];
    #[derive(Std430)]
    struct Placed {
        #[layout(offset = STARTS[0])]
        a: f32,
        #[layout(offset = 12)]
        b: f32,
        #[layout(offset = 20, align = 16)]
        c: f32,
    }
    let mut bytes = [0xff; 41];
    assert_eq!(std430::write(&Placed { a: 1.0, b: 2.0, c: 3.0 }, &mut bytes[1..]), Ok(36));
    assert_eq!(floats(&bytes[1..37]), [0.0, 0.0, 1.0, 2.0, 0.0, 0.0, 0.0, 0.0, 3.0]);
    assert_eq!((bytes[0], bytes[37]), (0xff, 0xff));
}

#[test]
fn one_copy_is_not_taken_for_a_struct_that_rustc_reorders() {
    #[derive(Std430)]
    struct Reordered {
        a: f32,
        b: f32,
        c: f64,
    }
    #[derive(Std430)]
    #[repr(C, align(16))]
    struct Overaligned(#[layout(name = "a")] f32);

    let bytes = std430::to_vec(&[Reordered { a: 1.0, b: 2.0, c: 0.0 }]);
    assert_eq!(floats(&bytes), [1.0, 2.0, 0.0, 0.0]);
    assert_eq!(floats(&std430::to_vec(&[Overaligned(1.0), Overaligned(2.0)])), [1.0, 2.0]);
}

#[test]
fn a_very_large_copy_is_whole() {
    let numbers: Vec<u32> = (0..(5 << 20) + 3).collect();
    let mut out = vec![0xff; size_of_val(&numbers[..])];
    std430::write(&numbers, &mut out).unwrap();
    assert!(out == bytemuck::cast_slice::<u32, u8>(&numbers));
}

#[test]
fn every_bit_pattern_survives_packing() {
    // As floats, these are a signalling NaN and a denormal.
    let elements = [[0x7fa0_0001_u32, 1, u32::MAX]; 5];
    let bytes = std430::to_vec(&elements);
    assert_eq!(bytes, bytemuck::cast_slice::<_, u8>(&[[0x7fa0_0001_u32, 1, u32::MAX, 0]; 5]));
}
