use layout_runtime::{Array, Component, Conversion, Int2_10_10_10, Std140, Std430, UInt2_10_10_10, Vertex, vertex};

#[test]
fn attributes_lie_at_the_real_offsets() {
    #[derive(Vertex)]
    #[repr(C)]
    struct V<'a> {
        #[layout(normalized, location = 4)]
        color: [u8; 3],
        #[layout(skip)]
        label: &'a str,
        position: [f32; 3],
    }
    let [color, position] = V::ATTRIBUTES else { panic!("{:?}", V::ATTRIBUTES) };
    assert_eq!((color.name, color.offset, color.location), ("color", 0, Some(4)));
    assert_eq!((color.format.component(), color.format.conversion()), (Component::U8, Conversion::Normalized));
    assert_eq!((position.offset, position.location), (3 * size_of::<usize>(), None));
    assert_eq!(V { color: [0; 3], label: "kept", position: [0.0; 3] }.label, "kept");
}

#[test]
fn inputs_are_declared_as_the_shader_receives_them() {
    #[derive(Vertex, Std140, Std430)]
    #[repr(u32)]
    enum Kind {
        Only,
    }
    #[derive(Vertex)]
    #[layout(transparent)]
    struct Color(#[layout(normalized)] [u8; 4]);
    #[derive(Vertex)]
    #[layout(prefix = "a_")]
    struct V<T> {
        #[layout(location = 1)]
        model: [[f32; 3]; 4],
        weights: Array<f32, 2>,
        bones: [[u16; 4]; 2],
        colors: [Color; 2],
        kind: Kind,
        #[layout(cast, name = "Far")]
        far: [f64; 2],
        uv: [T; 2],
    }
    assert_eq!(
        vertex::glsl::<V<half::f16>>().unwrap(),
        "layout(location = 1) in mat4x3 a_model;\nin float a_weights[2];\nin uvec4 a_bones[2];\nin vec4 a_colors[2];\n\
         in uint a_kind;\nin vec2 Far;\nin vec2 a_uv;\n"
    );
}

#[test]
fn packed_components_round_and_clamp() {
    assert_eq!(Int2_10_10_10::from_normalized([1.0, -7.0, 0.5, -1.0]).0, 511 | 0x201 << 10 | 256 << 20 | 3 << 30);
    assert_eq!(UInt2_10_10_10::from_normalized([1.0, -7.0, f32::NAN, 0.7]).0, 1023 | 2 << 30);
}

#[test]
fn padding_is_zero_wherever_it_lies() {
    #[derive(Vertex)]
    #[repr(C)]
    struct AtTheEnd {
        weights: [u16; 2],
        id: u8,
        #[layout(skip)]
        _mark: u8,
    }
    let vertices = [1, 2].map(|id| AtTheEnd { weights: [0x0303, 0x0404], id, _mark: 9 });
    assert_eq!(*vertex::bytes(&vertices), [3, 3, 4, 4, 1, 0, 3, 3, 4, 4, 2, 0]);

    macro_rules! between_fields {
        ($($byte:ident $short:ident),*) => {{
            #[derive(Vertex)]
            #[repr(C)]
            struct Between { $($byte: u8, $short: u16),* }
            vertex::bytes(&[Between { $($byte: 1, $short: 0x0202),* }]).into_owned()
        }};
    }
    assert_eq!(between_fields!(a b, c d, e f), [1, 0, 2, 2].repeat(3));
    assert_eq!(between_fields!(a b, c d, e f, g h, i j, k l, m n, o p, q r), [1, 0, 2, 2].repeat(9));
}

#[test]
fn padding_inside_a_matrix_is_zero() {
    #[derive(Vertex)]
    struct Instance {
        basis: glam::Mat3A,
    }
    let column = glam::Vec3A::from_vec4(glam::Vec4::new(1.0, 2.0, 3.0, 9.0));
    let instances = [Instance { basis: glam::Mat3A::from_cols(column, column, column) }];
    assert_eq!(*vertex::bytes(&instances), *bytemuck::cast_slice::<f32, u8>(&[1.0, 2.0, 3.0, 0.0].repeat(3)));
}
