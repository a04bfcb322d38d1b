//! Each vertex format reaches the shader exactly: past the first vertex and instance, on both paths.

use crate::{bits, ids};
use half::f16;
use layout_runtime::{
    Array, AttributePath, Int2_10_10_10, Primitive, UInt2_10_10_10, Vertex, VertexArray, VertexBuffer,
};
use layout_tests::{Canvas, Context, Profile, assert_refused, on_every_context};

on_every_context!(
    integers,
    converted_integers,
    floats,
    doubles,
    several_locations,
    struct_layouts,
    math_types,
    loose_fits
);

pub(crate) fn paths(context: &Context) -> Vec<AttributePath> {
    let newer = context.profile.is_modern().then_some(AttributePath::SeparateFormat);
    newer.into_iter().chain([AttributePath::Pointer]).collect()
}

/// What `value` is in the shader for the last of `elements`, both as a vertex and as an instance.
#[track_caller]
fn seen<V: Vertex>(context: &Context, elements: [V; 3], inputs: &str, value: &str) -> [u32; 4] {
    let gpu = &context.gpu;
    let mut results = Vec::new();
    let canvas = Canvas::new(gpu);
    let program = context.probe(inputs, value);
    let buffer = VertexBuffer::new(gpu, &elements).unwrap();
    for path in paths(context) {
        let builder = || VertexArray::builder(gpu).path(path);
        results.push(canvas.points(&builder().vertices(&buffer).build(&program).unwrap())[2]);
        let instanced = builder().vertices(&ids(gpu, [0])).instances(&buffer, 1).build(&program).unwrap();
        results.push(canvas.points(&instanced)[2]);
        instanced.draw_instances(Primitive::Points, 0..1, 2..3).unwrap();
        results.push(canvas.take_drawn()[0]);
    }
    assert!(results.iter().all(|result| *result == results[0]), "{inputs}: {results:?}");
    results[0]
}

/// What the shader sees of one field, `a`, which has other data before and behind it.
macro_rules! seen {
    ($context:ident, $(#[$key:ident])? $ty:ty = $data:expr, $glsl:literal, $value:literal) => {{
        #[derive(Vertex, Default)]
        #[repr(C)]
        struct V {
            before: u8,
            $(#[layout($key)])?
            a: $ty,
            behind: u8,
        }
        seen($context, [V::default(), V::default(), V { before: 0xff, a: $data, behind: 0xff }], concat!("in ", $glsl, " a;"), $value)
    }};
}

#[track_caller]
fn assert_near(seen: [u32; 4], expected: [f32; 4]) {
    let seen = seen.map(f32::from_bits);
    assert!(
        seen.iter().zip(expected).all(|(seen, expected)| (seen - expected).abs() <= 2.0 * f32::EPSILON),
        "{seen:?} for {expected:?}"
    );
}

fn integers(context: &Context) {
    let signed = |values: [i32; 4]| values.map(|value| value as u32);
    assert_eq!(seen!(context, u32 = 16_777_217, "uint", "a"), [16_777_217; 4]);
    assert_eq!(seen!(context, [u32; 4] = [u32::MAX, 1, 2, 3], "uvec4", "a"), [u32::MAX, 1, 2, 3]);
    assert_eq!(
        seen!(context, [i32; 2] = [i32::MIN, -16_777_217], "ivec2", "a, 0, 0"),
        signed([i32::MIN, -16_777_217, 0, 0])
    );
    assert_eq!(seen!(context, [u16; 3] = [65535, 1, 2], "uvec3", "a, 0"), [65535, 1, 2, 0]);
    assert_eq!(seen!(context, [i16; 4] = [-32768, 32767, -1, 2], "ivec4", "a"), signed([-32768, 32767, -1, 2]));
    assert_eq!(seen!(context, [u8; 4] = [255, 128, 1, 0], "uvec4", "a"), [255, 128, 1, 0]);
    assert_eq!(seen!(context, [i8; 3] = [-128, 127, -1], "ivec3", "a, 0"), signed([-128, 127, -1, 0]));
    assert_eq!(seen!(context, [bool; 2] = [true, false], "uvec2", "a, 0, 0"), [1, 0, 0, 0]);

    #[derive(Vertex)]
    #[repr(i32)]
    enum Side {
        Left = -3,
        Right,
    }
    #[derive(Vertex)]
    struct Sided {
        side: Side,
    }
    assert_eq!(
        seen(context, [Side::Right, Side::Right, Side::Left].map(|side| Sided { side }), "in int side;", "side"),
        signed([-3; 4])
    );
}

fn converted_integers(context: &Context) {
    assert_eq!(
        seen!(
            context,
            #[cast]
            [i16; 2] = [-32768, 77],
            "vec2",
            "bits(a), 0, 0"
        ),
        bits([-32768.0, 77.0, 0.0, 0.0])
    );
    assert_eq!(
        seen!(
            context,
            #[cast]
            u16 = 65535,
            "float",
            "bits(a)"
        ),
        bits([65535.0; 4])
    );
    assert_eq!(
        seen!(
            context,
            #[cast]
            i8 = -128,
            "float",
            "bits(a)"
        ),
        bits([-128.0; 4])
    );
    assert_eq!(
        seen!(
            context,
            #[cast]
            u8 = 200,
            "float",
            "bits(a)"
        ),
        bits([200.0; 4])
    );
    assert_eq!(
        seen!(
            context,
            #[cast]
            i32 = -16_777_216,
            "float",
            "bits(a)"
        ),
        bits([-16_777_216.0; 4])
    );
    assert_eq!(
        seen!(
            context,
            #[cast]
            u32 = 16_777_216,
            "float",
            "bits(a)"
        ),
        bits([16_777_216.0; 4])
    );

    assert_near(
        seen!(
            context,
            #[normalized]
            [u8; 4] = [255, 0, 51, 102],
            "vec4",
            "bits(a)"
        ),
        [1.0, 0.0, 0.2, 0.4],
    );
    assert_near(
        seen!(
            context,
            #[normalized]
            [u16; 2] = [65535, 13107],
            "vec2",
            "bits(a), 0, 0"
        ),
        [1.0, 0.2, 0.0, 0.0],
    );
    assert_near(
        seen!(
            context,
            #[normalized]
            [u32; 2] = [u32::MAX, u32::MAX / 5],
            "vec2",
            "bits(a), 0, 0"
        ),
        [1.0, 0.2, 0.0, 0.0],
    );
    // GL 4.2 changed the formula for signed values, but not where its ends lie.
    assert_near(
        seen!(
            context,
            #[normalized]
            [i8; 2] = [127, -128],
            "vec2",
            "bits(max(a, -1.0)), 0, 0"
        ),
        [1.0, -1.0, 0.0, 0.0],
    );
    assert_near(
        seen!(
            context,
            #[normalized]
            [i16; 2] = [32767, -32768],
            "vec2",
            "bits(max(a, -1.0)), 0, 0"
        ),
        [1.0, -1.0, 0.0, 0.0],
    );
    assert_near(
        seen!(
            context,
            #[normalized]
            [i32; 2] = [i32::MAX, i32::MIN],
            "vec2",
            "bits(a), 0, 0"
        ),
        [1.0, -1.0, 0.0, 0.0],
    );

    let signed = Int2_10_10_10(511 | 0x200 << 10 | 511 << 20 | 1 << 30);
    let unsigned = UInt2_10_10_10(1023 | 341 << 20 | 2 << 30);
    assert_eq!(
        seen!(
            context,
            #[cast]
            Int2_10_10_10 = signed,
            "vec4",
            "bits(a)"
        ),
        bits([511.0, -512.0, 511.0, 1.0])
    );
    assert_eq!(
        seen!(
            context,
            #[cast]
            UInt2_10_10_10 = unsigned,
            "vec4",
            "bits(a)"
        ),
        bits([1023.0, 0.0, 341.0, 2.0])
    );
    assert_near(
        seen!(
            context,
            #[normalized]
            Int2_10_10_10 = signed,
            "vec3",
            "bits(max(a, -1.0)), 0"
        ),
        [1.0, -1.0, 1.0, 0.0],
    );
    assert_near(
        seen!(
            context,
            #[normalized]
            UInt2_10_10_10 = unsigned,
            "vec4",
            "bits(a)"
        ),
        [1.0, 0.0, 1.0 / 3.0, 2.0 / 3.0],
    );
}

fn floats(context: &Context) {
    assert_eq!(seen!(context, f32 = 0.1, "float", "bits(a)"), bits([0.1; 4]));
    assert_eq!(seen!(context, [f32; 4] = [0.1, -2e30, 3.0, 4.0], "vec4", "bits(a)"), bits([0.1, -2e30, 3.0, 4.0]));
    assert_eq!(
        seen!(context, [f16; 3] = [0.5, -65504.0, 3.25].map(f16::from_f32), "vec3", "bits(a), 0"),
        bits([0.5, -65504.0, 3.25, 0.0])
    );
}

fn doubles(context: &Context) {
    #[derive(Vertex)]
    struct Exact {
        a: f64,
    }
    #[derive(Vertex)]
    struct Rounded {
        #[layout(cast)]
        a: f64,
    }
    let words = |first: f64, second: f64| bytemuck::cast::<_, [u32; 4]>([first, second]);
    if context.profile == Profile::Gl45 {
        assert_eq!(seen!(context, f64 = 0.1, "double", "unpackDouble2x32(a), 0, 0"), words(0.1, 0.0));
        assert_eq!(
            seen!(context, [f64; 4] = [0.1, 0.2, 0.3, 0.4], "dvec4", "unpackDouble2x32(a.y), unpackDouble2x32(a.w)"),
            words(0.2, 0.4)
        );
        let matrix = [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]];
        assert_eq!(
            seen!(context, [[f64; 3]; 2] = matrix, "dmat2x3", "unpackDouble2x32(a[0].z), unpackDouble2x32(a[1].z)"),
            words(0.3, 0.6)
        );
    } else {
        assert_refused(VertexBuffer::new(&context.gpu, &[Exact { a: 0.0 }]), &["doubles", "OpenGL 4.1"]);
    }
    if context.profile.is_es() {
        assert_refused(VertexBuffer::new(&context.gpu, &[Rounded { a: 0.0 }]), &["doubles", "OpenGL ES"]);
    } else {
        assert_eq!(
            seen!(
                context,
                #[cast]
                [f64; 2] = [0.5, -3.25],
                "vec2",
                "bits(a), 0, 0"
            ),
            bits([0.5, -3.25, 0.0, 0.0])
        );
    }
}

fn several_locations(context: &Context) {
    let matrix = core::array::from_fn(|column| core::array::from_fn(|row| (column * 4 + row) as f32));
    assert_eq!(
        seen!(context, [[f32; 4]; 4] = matrix, "mat4", "bits(vec4(a[0].y, a[1].z, a[2].w, a[3].x))"),
        bits([1.0, 6.0, 11.0, 12.0])
    );
    let narrow = [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]];
    assert_eq!(
        seen!(context, [[f32; 2]; 3] = narrow, "mat3x2", "bits(vec4(a[0].x, a[1].y, a[2]))"),
        bits([1.0, 4.0, 5.0, 6.0])
    );

    #[derive(Vertex, Default)]
    struct Split {
        #[layout(location = 3)]
        model: [[f32; 4]; 4],
    }
    let columns = "layout(location = 4) in vec4 second; layout(location = 6) in vec4 fourth;";
    assert_eq!(
        seen(
            context,
            [[[0.0; 4]; 4], [[0.0; 4]; 4], matrix].map(|model| Split { model }),
            columns,
            "bits(vec4(second.xy, fourth.zw))"
        ),
        bits([4.0, 5.0, 14.0, 15.0])
    );

    // GLSL ES has no arrays as vertex inputs.
    if !context.profile.is_es() {
        assert_eq!(seen!(context, [u32; 5] = [1, 2, 3, 4, 5], "uint[5]", "a[0]"), [1; 4]);
        assert_eq!(
            seen!(context, Array<f32, 2> = Array([7.0, 8.0]), "float[2]", "bits(vec2(a[0], a[1])), 0, 0"),
            bits([7.0, 8.0, 0.0, 0.0])
        );
        assert_eq!(
            seen!(context, [[u8; 2]; 3] = [[1, 2], [3, 4], [5, 6]], "uvec2[3]", "a[0].x, a[1].y, a[2]"),
            [1, 4, 5, 6]
        );
        assert_eq!(
            seen!(context, [[[f32; 2]; 3]; 2] = [[[0.0; 2]; 3], narrow], "mat3x2[2]", "bits(vec4(a[1][0], a[1][2]))"),
            bits([1.0, 2.0, 5.0, 6.0])
        );
    }
    if context.profile == Profile::Gl45 {
        assert_eq!(
            seen!(context, [Array<u32, 2>; 2] = [Array([1, 2]), Array([3, 4])], "uint[2][2]", "a[0][0], a[0][1], a[1][0], a[1][1]"),
            [1, 2, 3, 4]
        );
    }
}

fn struct_layouts(context: &Context) {
    #[derive(Vertex, Default)]
    struct Reordered {
        a: u8,
        b: u32,
        #[layout(skip)]
        _label: String,
        c: u16,
    }
    assert!(!Reordered::ATTRIBUTES.is_sorted_by_key(|attribute| attribute.offset), "rustc kept the order");
    let last = Reordered { a: 1, b: 2, _label: "on the heap".into(), c: 3 };
    let inputs = "in uint a; in uint b; in uint c;";
    assert_eq!(seen(context, [Reordered::default(), Reordered::default(), last], inputs, "a, b, c, 0"), [1, 2, 3, 0]);

    #[derive(Vertex, Default)]
    #[repr(C, packed)]
    struct Packed {
        a: u8,
        b: u32,
        c: u16,
    }
    if cfg!(target_family = "wasm") {
        return assert_refused(
            VertexBuffer::<Packed>::new(&context.gpu, &[]),
            &["`Packed.b`", "multiples of 4", "1 and 7"],
        );
    }
    assert_eq!(
        seen(context, [Packed::default(), Packed::default(), Packed { a: 1, b: 2, c: 3 }], inputs, "a, b, c, 0"),
        [1, 2, 3, 0]
    );
}

fn math_types(context: &Context) {
    #[derive(Vertex, Default)]
    struct Padded {
        position: glam::Vec3,
        color: glam::Vec4,
    }
    assert_eq!(size_of::<Padded>(), 32);
    let last = Padded { position: glam::vec3(1.0, 2.0, 3.0), color: glam::vec4(4.0, 5.0, 6.0, 7.0) };
    let inputs = "in vec3 position; in vec4 color;";
    let value = "bits(vec4(position.xz, color.xw))";
    assert_eq!(seen(context, [Padded::default(), Padded::default(), last], inputs, value), bits([1.0, 3.0, 4.0, 7.0]));

    let columns = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 9.0]];
    let corners = bits([1.0, 3.0, 7.0, 9.0]);
    assert_eq!(
        seen!(context, glam::Mat3A = glam::Mat3A::from_cols_array_2d(&columns), "mat3", "bits(vec4(a[0].xz, a[2].xz))"),
        corners
    );
    assert_eq!(
        seen!(context, nalgebra::Matrix3<f32> = columns.into(), "mat3", "bits(vec4(a[0].xz, a[2].xz))"),
        corners
    );
    assert_eq!(seen!(context, glam::Quat = glam::Quat::from_xyzw(1.0, 3.0, 7.0, 9.0), "vec4", "bits(a)"), corners);

    #[derive(Vertex)]
    struct Mint {
        a: mint::ColumnMatrix3<f32>,
    }
    assert_eq!(
        seen(
            context,
            [[[0.0; 3]; 3], [[0.0; 3]; 3], columns].map(|a| Mint { a: a.into() }),
            "in mat3 a;",
            "bits(vec4(a[0].xz, a[2].xz))"
        ),
        corners
    );
}

fn loose_fits(context: &Context) {
    assert_eq!(seen!(context, [f32; 3] = [2.0, 3.0, 4.0], "vec4", "bits(a)"), bits([2.0, 3.0, 4.0, 1.0]));
    assert_eq!(seen!(context, [f32; 4] = [2.0, 3.0, 4.0, 5.0], "vec2", "bits(a), 0, 0"), bits([2.0, 3.0, 0.0, 0.0]));

    #[derive(Vertex, Default)]
    struct Spare {
        removed: f32,
        tex_coord: u32,
    }
    let elements = [Spare::default(), Spare::default(), Spare { removed: 1.0, tex_coord: 9 }];
    assert_eq!(seen(context, elements, "in float removed; in uint TexCoord;", "TexCoord"), [9; 4]);
}
