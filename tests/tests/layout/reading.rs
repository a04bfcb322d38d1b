use layout_runtime::{DataError, Std140, Std430, std140, std430};
use layout_tests::assert_refused;

#[derive(Std430, Clone, Copy, Debug, PartialEq)]
#[repr(i32)]
enum Kind {
    Point = -1,
    Spot = 4,
}

#[derive(Std430, Clone, Debug, PartialEq)]
struct Light {
    power: f32,
    kind: Kind,
    #[layout(skip)]
    label: String,
}

#[derive(Std430, Clone, Debug, PartialEq)]
struct Lights {
    on: bool,
    lights: Vec<Light>,
}

fn lights(count: usize, label: &str) -> Lights {
    let light = |index| Light { power: index as f32, kind: [Kind::Point, Kind::Spot][index % 2], label: label.into() };
    Lights { on: true, lights: (0..count).map(light).collect() }
}

#[test]
fn skipped_fields_are_default_in_a_new_value_and_kept_in_an_old_one() {
    let bytes = std430::to_vec(&lights(3, "written"));
    assert_eq!(std430::read(&bytes), Ok(lights(3, "")));

    let mut longer = lights(5, "kept");
    std430::read_into(&bytes, &mut longer).unwrap();
    assert_eq!(longer, lights(3, "kept"));

    let mut shorter = lights(1, "kept");
    std430::read_into(&bytes, &mut shorter).unwrap();
    let labels: Vec<_> = shorter.lights.iter().map(|light| (light.power, light.label.as_str())).collect();
    assert_eq!(labels, [(0.0, "kept"), (1.0, ""), (2.0, "")]);
}

#[test]
fn short_slices_are_refused_and_left_alone() {
    let bytes = std430::to_vec(&lights(2, ""));
    for len in 0..bytes.len() {
        let mut out = vec![7; len];
        assert!(matches!(std430::write(&lights(2, ""), &mut out), Err(DataError::TooShort { needed: 20, .. })));
        assert_eq!(out, vec![7; len]);
        // 4 and 12 bytes are whole values with fewer elements.
        assert_eq!(std430::read::<Lights>(&bytes[..len]).is_ok(), len == 4 || len == 12, "{len} bytes");
    }
    assert_refused(std140::read::<[f32; 4]>(&[0; 15]), &["16 bytes", "only 15"]);
}

#[test]
fn an_unknown_variant_is_named_and_changes_nothing() {
    let mut bytes = std430::to_vec(&lights(3, ""));
    bytes[24..28].copy_from_slice(&(-9_i32).to_ne_bytes());
    let mut value = Lights { on: false, lights: Vec::new() };
    assert_refused(std430::read_into(&bytes, &mut value), &["`lights[2].kind` holds -9", "`Kind`"]);
    assert_eq!(value, Lights { on: false, lights: Vec::new() });
    assert_refused(std430::read::<Vec<Kind>>(&[0; 4]), &["`data[0]` holds 0"]);
}

#[test]
fn any_word_but_zero_is_true() {
    assert_eq!(std430::read(&[0, 0, 0, 0, 0, 0, 2, 0]), Ok([false, true]));
}

#[test]
fn packed_structs_go_both_ways() {
    #[derive(Std140, Clone, Copy, Debug, PartialEq)]
    #[repr(C, packed)]
    struct Packed {
        flag: bool,
        value: [f64; 2],
    }
    let value = Packed { flag: true, value: [1.5, 2.5] };
    let bytes = std140::to_vec(&value);
    assert_eq!(bytes[16..24], 1.5_f64.to_ne_bytes());
    assert_eq!(std140::read(&bytes), Ok(value));
}

#[test]
fn four_megabytes_fit_a_small_stack() {
    const LEN: usize = 1 << 18;
    #[derive(Std140, Std430, PartialEq)]
    struct Huge {
        flag: bool,
        points: [[f32; 3]; LEN],
    }
    #[derive(Std140, PartialEq)]
    struct Outer {
        huge: Box<Huge>,
    }
    let work = || {
        let mut bytes = vec![0; 16 + 16 * LEN];
        let last = bytes.len() - 8;
        bytes[last..last + 4].copy_from_slice(&9.0_f32.to_ne_bytes());

        let mut outer: Outer = std140::read(&bytes).unwrap();
        assert_eq!(outer.huge.points[LEN - 1], [0.0, 0.0, 9.0]);
        assert!(std140::to_vec(&outer) == bytes);

        bytes[0] = 1;
        let address = &raw const *outer.huge;
        std140::read_into(&bytes, &mut outer).unwrap();
        assert!(outer.huge.flag && std::ptr::eq(address, &*outer.huge));
        std430::read_into(&vec![0; bytes.len()], &mut *outer.huge).unwrap();
        assert!(!outer.huge.flag);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_long_struct_reads_each_field_into_its_own_place() {
    macro_rules! long {
        ($($flag:ident $number:ident)*) => {
            // rustc moves the bools behind the numbers.
            #[derive(Std140, Std430)]
            struct Long<T> { $($flag: bool, $number: T,)* }

            let words: Vec<u32> = (0..36).flat_map(|index| [index % 2, 100 + index]).collect();
            let long: Long<u32> = std430::read(bytemuck::cast_slice(&words)).unwrap();
            assert_eq!([$(u32::from(long.$flag), long.$number),*][..], words);
        };
    }
    long! {
        f0 n0 f1 n1 f2 n2 f3 n3 f4 n4 f5 n5 f6 n6 f7 n7 f8 n8 f9 n9 f10 n10 f11 n11
        f12 n12 f13 n13 f14 n14 f15 n15 f16 n16 f17 n17 f18 n18 f19 n19 f20 n20 f21 n21 f22 n22 f23 n23
        f24 n24 f25 n25 f26 n26 f27 n27 f28 n28 f29 n29 f30 n30 f31 n31 f32 n32 f33 n33 f34 n34 f35 n35
    }
}

#[test]
fn a_packed_struct_keeps_the_skipped_fields_inside_it() {
    #[derive(Std430, Clone, Copy, Debug, PartialEq)]
    struct Inner {
        x: f32,
        #[layout(skip)]
        id: u32,
    }
    #[derive(Std430)]
    #[repr(C, packed)]
    struct Packed {
        flag: bool,
        inner: [Inner; 2],
    }
    let mut value = Packed { flag: false, inner: [Inner { x: 0.0, id: 42 }; 2] };
    std430::read_into(bytemuck::cast_slice(&[1.0_f32, 2.0, 3.0]), &mut value).unwrap();
    assert_eq!({ value.inner }, [2.0, 3.0].map(|x| Inner { x, id: 42 }));
}

#[test]
fn a_large_packed_block_fits_a_small_stack() {
    const LEN: usize = 1 << 18;
    #[derive(Std430)]
    #[repr(C, packed)]
    struct Misaligned {
        flag: bool,
        data: [u32; LEN],
    }
    #[derive(Std430)]
    #[repr(C, packed)]
    struct Aligned {
        data: [u32; LEN + 1],
    }
    let work = || {
        let words: Vec<u32> = (1..=LEN as u32 + 1).collect();
        let bytes: &[u8] = bytemuck::cast_slice(&words);
        assert!(std430::to_vec(&std430::read::<Box<Misaligned>>(bytes).unwrap()) == bytes);
        assert!(std430::to_vec(&std430::read::<Box<Aligned>>(bytes).unwrap()) == bytes);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn an_overaligned_enum_goes_both_ways() {
    #[derive(Std430, Clone, Copy, Debug, PartialEq)]
    #[repr(u32, align(16))]
    enum Wide {
        Five = 5,
    }
    assert_eq!(std430::to_vec(&[Wide::Five; 2]), bytemuck::cast_slice::<u32, u8>(&[5, 5]));
    assert_eq!(std430::read(&5_u32.to_ne_bytes()), Ok(Wide::Five));
}

#[test]
fn the_hidden_pack_stays_inside_its_slice() {
    use layout_runtime::__private::{ByRow, Order};
    use layout_runtime::{Layout, Majority, Std430Layout};
    struct ByColumn;
    impl Order for ByColumn {
        const MAJORITY: Majority = Majority::ColumnMajor;
    }
    for at in [usize::MAX, usize::MAX - 2, 1] {
        let mut words = [[0; 4]; 8];
        let pack = || <[u32; 4] as Layout<Std430Layout>>::pack::<ByRow>(&[7; 4], &mut words[3..7], at);
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(pack)).is_err());
        assert_eq!((&words[..3], words[7]), (&[[0; 4]; 3][..], [0; 4]));
    }
    for at in [usize::MAX, usize::MAX - 6, 1] {
        let mut words = [[0; 4]; 16];
        let pack = || <[[f32; 4]; 2] as Layout<Std430Layout>>::pack::<ByColumn>(&[[7.0; 4]; 2], &mut words[7..15], at);
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(pack)).is_err());
        assert_eq!((&words[..7], words[15]), (&[[0; 4]; 7][..], [0; 4]));
    }
}
