//! Vertices whose format is known only at run time. Expected values follow section 2.3.5 of the OpenGL 4.6
//! specification.

use crate::checks::assert_no_draw;
use crate::{bits, firsts, tags};
use Component::{F32, I8, I16, U8, U16, U32};
use Conversion::{Cast, Exact, Normalized};
use layout_runtime::*;
use layout_tests::{Canvas, Context, Profile, assert_refused, on_every_context, spy};

on_every_context!(
    every_format_of_gltf,
    every_matrix_of_gltf,
    integers_that_are_converted_for_an_integer_input,
    an_offset_past_the_first_write,
    random_layouts_give_what_the_derive_gives,
    no_number_is_trusted,
    it_follows_writes_and_programs,
    advice_speaks_of_formats,
    bgra,
    packed_floats,
);

const PATHS: [Option<AttributePath>; 2] = [None, Some(AttributePath::Pointer)];

fn builder(gpu: &Gpu, path: Option<AttributePath>) -> VertexArrayBuilder {
    path.into_iter().fold(VertexArray::builder(gpu), VertexArrayBuilder::path)
}

fn uint() -> Format {
    Format::vector(U32, 1, Exact).unwrap()
}

fn words(gpu: &Gpu, words: &[u32]) -> ByteBuffer {
    ByteBuffer::new(gpu, bytemuck::cast_slice(words)).unwrap()
}

struct Stored {
    component: Component,
    /// Four values that include the type's ends.
    values: [f64; 4],
    bytes: fn(f64) -> Vec<u8>,
}

macro_rules! stored {
    ($component:ident, $ty:ty, $values:expr) => {
        Stored { component: $component, values: $values, bytes: |value| (value as $ty).to_ne_bytes().into() }
    };
}

fn every_format_of_gltf(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let all = [
        stored!(I8, i8, [127.0, -127.0, -128.0, 42.0]),
        stored!(U8, u8, [255.0, 0.0, 51.0, 1.0]),
        stored!(I16, i16, [32767.0, -32767.0, -32768.0, 1234.0]),
        stored!(U16, u16, [65535.0, 0.0, 13107.0, 1.0]),
        stored!(F32, f32, [1.5, -0.25, 1e20, 3.0]),
    ];
    let floats = context.probe("in vec4 v;", "bits(v)");
    let unsigned = context.probe("in uvec4 v;", "v");
    for Stored { component, values, bytes } in all {
        let conversions = match component {
            F32 => &[Exact][..],
            U8 | U16 => &[Exact, Normalized, Cast],
            _ => &[Normalized, Cast],
        };
        for (&conversion, len) in conversions.iter().flat_map(|conversion| (1..=4).map(move |len| (conversion, len))) {
            // Two elements, of which the last ends the buffer.
            let element = Vec::from_iter(values[..len].iter().flat_map(|value| bytes(*value)));
            let mut data = vec![0xaa; 28];
            data[8..8 + element.len()].copy_from_slice(&element);
            data.extend(&element);
            let format = Format::vector(component, len, conversion).unwrap();
            let attribute = ByteBuffer::new(gpu, &data).unwrap().attribute("v", format).offset(8).stride(20);
            let is_integer = conversion == Exact && component != F32;
            let expected: [f64; 4] = std::array::from_fn(|index| match conversion {
                _ if index >= len => f64::from(u8::from(index == 3)),
                Normalized => (values[index] / values[0]).max(-1.0),
                _ => values[index],
            });
            let program = if is_integer { &unsigned } else { &floats };
            program.bind();
            for path in PATHS {
                let seen = canvas.points(&builder(gpu, path).vertices(&attribute).build(program).unwrap());
                assert_eq!(seen.len(), 2, "{format:?}");
                for (seen, expected) in seen.as_flattened().iter().zip(expected.iter().cycle()) {
                    let seen = if is_integer { f64::from(*seen) } else { f32::from_bits(*seen).into() };
                    // A driver may multiply by the reciprocal, which rounds twice.
                    let slack = if conversion == Normalized { f64::from(f32::EPSILON) } else { 0.0 };
                    assert!((seen - f64::from(*expected as f32)).abs() <= slack, "{format:?}: {seen} for {expected}");
                }
            }
        }
    }
}

/// Section 3.6.2.4 of glTF 2.0: each column starts at a multiple of four bytes.
fn every_matrix_of_gltf(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let values = [1.0, 2.0, 3.0, 4.0];
    let all = [
        stored!(I8, i8, values),
        stored!(U8, u8, values),
        stored!(I16, i16, values),
        stored!(U16, u16, values),
        stored!(F32, f32, values),
    ];
    for side in 2..=4 {
        let last = side - 1;
        let program = context
            .probe(&format!("in mat{side} m;"), &format!("m[0][0], m[0][{last}], m[{last}][0], m[{last}][{last}]"));
        for Stored { component, values, bytes } in &all {
            let size = bytes(0.0).len();
            let padded_rows = (side * size).next_multiple_of(4) / size;
            let cell = |column: usize, row: usize| if row < side { 10.0 * values[column] + values[row] } else { 99.0 };
            let cells = (0..side).flat_map(|column| (0..padded_rows).map(move |row| cell(column, row)));
            let buffer = ByteBuffer::new(gpu, &Vec::from_iter(cells.flat_map(bytes))).unwrap();
            let conversion = if *component == F32 { Exact } else { Cast };
            let matrix = buffer.attribute("m", Format::matrix(*component, side, padded_rows, conversion).unwrap());
            let side = side as u32;
            for path in PATHS {
                let array = builder(gpu, path).vertices(&matrix).build(&program).unwrap();
                assert_eq!(canvas.points(&array), [[11, 10 + side, 10 * side + 1, 11 * side]], "{component}");
            }
        }
    }
}

fn integers_that_are_converted_for_an_integer_input(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe("in uvec4 joints;", "joints");
    let buffer = ByteBuffer::new(gpu, &[1, 2, 3, 4]).unwrap();
    let build = |component, conversion| {
        let joints = buffer.attribute("joints", Format::vector(component, 4, conversion).unwrap());
        VertexArray::builder(gpu).vertices(&joints).build(&program)
    };
    assert_refused(build(I8, Cast), &["convert the bytes themselves"]);
    assert_refused(build(U8, Cast), &["use `Conversion::Exact` in its format"]);
    assert_eq!(Canvas::new(gpu).points(&build(U8, Exact).unwrap()), [[1, 2, 3, 4]]);
}

fn an_offset_past_the_first_write(context: &Context) {
    let gpu = &context.gpu;
    let program = context.probe("in uint v;", "v");
    let mut buffer = words(gpu, &[]);
    let array = VertexArray::builder(gpu).vertices(&buffer.attribute("v", uint()).offset(100)).build(&program).unwrap();
    buffer.write(&[0; 16]).unwrap();
    assert_refused(array.draw(Primitive::Points), &["`v`", "holds 0"]);
}

#[derive(Vertex, Clone, Copy)]
struct Mixed {
    position: [f32; 3],
    #[layout(normalized)]
    color: [u8; 4],
    #[layout(cast)]
    cell: [i16; 2],
    bones: [u16; 3],
    turn: [[f32; 2]; 2],
}

fn random_layouts_give_what_the_derive_gives(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let inputs = "in vec3 position; in vec4 color; in vec2 cell; in uvec3 bones; in mat2 turn;
        uint mixed(uvec4 words) { return words.x + words.y * 3u + words.z * 5u + words.w * 7u; }";
    let value = "mixed(bits(vec4(position, cell.x))), mixed(bits(color)), mixed(uvec4(bones, bits(cell.y))), \
        mixed(bits(vec4(turn[0], turn[1])))";
    let program = context.probe(inputs, value);
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let count = rng.usize(1..9);
        let vertices = Vec::from_iter((0..count).map(|_| Mixed {
            position: std::array::from_fn(|_| rng.f32()),
            color: std::array::from_fn(|_| rng.u8(..)),
            cell: std::array::from_fn(|_| rng.i16(..)),
            bones: std::array::from_fn(|_| rng.u16(..)),
            turn: std::array::from_fn(|_| [rng.f32(), rng.f32()]),
        }));
        let column = |bytes: fn(&Mixed) -> &[u8]| Vec::from_iter(vertices.iter().map(bytes));
        let mut fields = [
            ("position", Format::vector(F32, 3, Exact), column(|vertex| bytemuck::bytes_of(&vertex.position))),
            ("color", Format::vector(U8, 4, Normalized), column(|vertex| &vertex.color)),
            ("cell", Format::vector(I16, 2, Cast), column(|vertex| bytemuck::bytes_of(&vertex.cell))),
            ("bones", Format::vector(U16, 3, Exact), column(|vertex| bytemuck::bytes_of(&vertex.bones))),
            ("turn", Format::matrix(F32, 2, 2, Exact), column(|vertex| bytemuck::bytes_of(&vertex.turn))),
        ];
        rng.shuffle(&mut fields);

        // Runs of fields are interleaved, with gaps in and between them.
        let mut bytes = vec![0xaa; 4096];
        let mut buffer = ByteBuffer::new(gpu, &bytes).unwrap();
        let mut attributes = Vec::new();
        let mut start = 4 * rng.usize(..8);
        for run in fields.chunks(rng.usize(1..=5)) {
            let rooms = Vec::from_iter(
                run.iter().map(|(.., elements)| elements[0].len().next_multiple_of(4) + 4 * rng.usize(..3)),
            );
            let stride = rooms.iter().sum::<usize>();
            let mut offset = start;
            for ((name, format, elements), room) in run.iter().zip(rooms) {
                for (index, element) in elements.iter().enumerate() {
                    bytes[offset + index * stride..][..element.len()].copy_from_slice(element);
                }
                attributes
                    .push(buffer.attribute(name, format.clone().unwrap()).offset(offset).stride(stride).count(count));
                offset += room;
            }
            start += stride * count + 4 * rng.usize(..8);
        }
        buffer.write_at(0, &bytes).unwrap();

        let typed = VertexBuffer::new(gpu, &vertices).unwrap();
        let per_instance = rng.bool();
        let draw = |builder: VertexArrayBuilder| {
            let elements = if per_instance { 0..1 } else { 0..count };
            builder.build(&program).unwrap().draw_range(Primitive::Points, elements).unwrap();
            canvas.take_drawn()
        };
        let start = builder(gpu, PATHS[rng.usize(..2)]);
        let ours = attributes.iter().fold(start, |builder, attribute| {
            if per_instance { builder.instances(attribute, 1) } else { builder.vertices(attribute) }
        });
        let derived = VertexArray::builder(gpu);
        let expected = draw(if per_instance { derived.instances(&typed, 1) } else { derived.vertices(&typed) });
        assert_eq!(expected.len(), count);
        assert_eq!(draw(ours), expected, "seed {seed}");
    }
}

fn no_number_is_trusted(context: &Context) {
    context.spied(spy::Device::default(), |context| {
        let gpu = &context.gpu;
        let program = context.probe("in uint id;", "id");
        let buffer = words(gpu, &[0; 6]);
        let id = || buffer.attribute("id", uint());
        let build = |attribute: &ByteAttribute| VertexArray::builder(gpu).vertices(attribute).build(&program);
        let mut array = build(&id()).unwrap();
        for wrong in [
            id().offset(24),
            id().offset(28).count(0),
            id().offset(usize::MAX),
            id().offset(usize::MAX - 3).count(2),
            id().count(7),
            id().count(usize::MAX),
            id().stride(8).count(4),
            id().stride(8).count(usize::MAX / 8 + 2),
            id().stride(usize::MAX),
            id().stride(1 << 20).count(1),
            id().location(u32::MAX),
        ] {
            assert_refused(build(&wrong), &["`id`"]);
            assert_refused(array.replace(&wrong), &["`id`"]);
        }
        assert_refused(build(&id().stride(8).count(4)), &["bytes 0..28 are needed, but the buffer holds 24"]);
        for right in
            [id().offset(20), id().offset(24).count(0), id().offset(4).stride(8).count(3), id().stride(0).count(6)]
        {
            build(&right).unwrap();
        }
        if context.profile.is_es() {
            assert_refused(
                build(&buffer.attribute("id", Format::vector(Component::F64, 1, Cast).unwrap())),
                &["`id`", "doubles"],
            );
        }
        if cfg!(target_family = "wasm") {
            assert_refused(build(&id().offset(2)), &["`id`", "multiples of 4"]);
        }
    });
    for (format, reason) in [
        (Format::vector(F32, 0, Exact), "1 to 4"),
        (Format::vector(F32, usize::MAX, Exact), "1 to 4"),
        (Format::vector(F32, 3, Normalized), "floats already"),
        (Format::vector(Component::Int2_10_10_10, 3, Normalized), "has 4 components"),
        (Format::vector(Component::Int2_10_10_10, 4, Exact), "only as floats"),
        (Format::vector(Component::UInt10F_11F_11F, 4, Exact), "has 3 components"),
        (Format::matrix(F32, 1, 4, Exact), "2 to 4"),
        (Format::matrix(U8, 4, 4, Exact), "no matrix of integers"),
        (Format::vector(U8, 4, Cast).and_then(Format::bgra), "BGRA"),
    ] {
        assert_refused(format, &["no such vertex format", reason]);
    }
}

fn it_follows_writes_and_programs(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let other = context.probe("layout(location = 3) in uint id; layout(location = 0) in uint tag;", "id + tag");
    let program = context.probe("layout(location = 0) in uint id; layout(location = 1) in uint tag;", "id + tag");
    let mut buffer = words(gpu, &[1, 2, 3]);
    let with =
        |attribute| VertexArray::builder(gpu).vertices(&attribute).instances(&tags(gpu, [100]), 1).build(&program);
    let mut open = with(buffer.attribute("id", uint()).stride(8)).unwrap();
    let counted = with(buffer.attribute("anything", uint()).location(0).count(3)).unwrap();
    assert_eq!(firsts(canvas.points(&open)), [101, 103]);

    buffer.write(bytemuck::cast_slice(&[4_u32, 5, 6, 7, 8])).unwrap();
    buffer.write_at(8, &9_u32.to_ne_bytes()).unwrap();
    assert_refused(buffer.write_at(17, &[0; 4]), &["bytes 17..21"]);
    assert_eq!(firsts(canvas.points(&open)), [104, 109, 108]);
    assert_eq!(firsts(canvas.points(&counted)), [104, 105, 109]);

    buffer.write(bytemuck::cast_slice(&[1_u32, 2])).unwrap();
    assert_eq!(firsts(canvas.points(&open)), [101]);
    assert_refused(counted.draw(Primitive::Points), &["`anything` 0..3 are needed, but the buffer holds 2"]);

    other.bind();
    assert_no_draw(&canvas, &open, &["other locations"]);
    open.relink(&other).unwrap();
    assert_refused(open.replace(&buffer.attribute("id", uint()).location(3)), &["the same format and location"]);
    open.replace(&buffer.attribute("id", uint())).unwrap();
    drop(buffer);
    assert_eq!(firsts(canvas.points(&open)), [101, 102]);
}

fn advice_speaks_of_formats(context: &Context) {
    let gpu = &context.gpu;
    let buffer = words(gpu, &[0; 16]);
    let program = context.probe("layout(location = 1) in vec2 uv;", "bits(uv), 0, 0");
    let uv = |format: Result<Format, DataError>| buffer.attribute("uv", format.unwrap());
    let floats = || uv(Format::vector(F32, 2, Exact));
    for (attributes, advice) in [
        (vec![uv(Format::vector(U16, 2, Exact))], "`Conversion::Normalized` or `Conversion::Cast`"),
        (vec![uv(Format::matrix(F32, 2, 2, Exact))], "`Format::vector(Component::F32, 2, Conversion::Exact)`"),
        (vec![buffer.attribute("st", uint())], "add an attribute named `uv`"),
        (vec![floats().location(0)], "the attribute `uv` says `location = 0`"),
        (vec![floats(), floats()], "both feed location 1"),
    ] {
        let builder =
            attributes.iter().fold(VertexArray::builder(gpu), |builder, attribute| builder.vertices(attribute));
        let report = builder.build(&program).unwrap_err().to_string();
        assert!(report.contains(advice) && !report.contains("field") && !report.contains("#[layout"), "{report}");
    }

    // No name feeds an array, which ES does not have among its inputs.
    if !context.profile.is_es() {
        let program = context.probe("layout(location = 1) in vec2 uvs[2];", "bits(uvs[0] + uvs[1]), 0, 0");
        let unfed = VertexArray::builder(gpu).vertices(&floats()).build(&program);
        assert_refused(unfed, &["each element of `uvs` an attribute with a `.location(N)`, from 1 on"]);
        let [first, second] = [1, 2].map(|location| floats().location(location));
        VertexArray::builder(gpu).vertices(&first).vertices(&second).build(&program).unwrap();
    }
    // `Conversion::Exact` alone would give a `uvec2`, which is no better.
    let program = context.probe("layout(location = 1) in ivec2 uv;", "uvec2(uv), 0, 0");
    let builder = VertexArray::builder(gpu).vertices(&uv(Format::vector(U16, 2, Conversion::Normalized)));
    let report = builder.build(&program).unwrap_err().to_string();
    assert!(report.contains("`Format::vector(Component::I32, 2, Conversion::Exact)`"), "{report}");
}

fn bgra(context: &Context) {
    #[derive(Vertex)]
    struct Painted {
        #[layout(normalized, bgra)]
        color: [u8; 4],
        #[layout(normalized, bgra)]
        deep: UInt2_10_10_10,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in vec4 color; in vec4 deep;", "bits(color + 2.0 * deep)");
    let vertices = [Painted { color: [255, 0, 0, 255], deep: UInt2_10_10_10::from_normalized([0.0, 0.0, 1.0, 0.0]) }];
    let typed = VertexBuffer::new(gpu, &vertices);
    let buffer = ByteBuffer::new(gpu, &vertex::bytes(&vertices)).unwrap();
    let [color, deep] = [U8, Component::UInt2_10_10_10]
        .map(|component| Format::vector(component, 4, Normalized).unwrap().bgra().unwrap());
    let at = |index: usize| Painted::ATTRIBUTES[index].offset;
    let color = buffer.attribute("color", color).offset(at(0)).count(1);
    let deep = buffer.attribute("deep", deep).offset(at(1)).count(1);
    for path in PATHS {
        let described = builder(gpu, path).vertices(&color).vertices(&deep).build(&program);
        if context.profile.is_es() {
            assert_refused(typed.as_ref(), &["BGRA order needs desktop OpenGL", "`Painted.color`"]);
            return assert_refused(described, &["BGRA order needs desktop OpenGL", "`color`"]);
        }
        for array in [described, builder(gpu, path).vertices(typed.as_ref().unwrap()).build(&program)] {
            assert_eq!(canvas.points(&array.unwrap()), [bits([2.0, 0.0, 1.0, 1.0])]);
        }
    }
}

fn packed_floats(context: &Context) {
    #[derive(Vertex)]
    struct Lit {
        light: UInt10F_11F_11F,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let program = context.probe("in vec3 light;", "bits(light), 0");
    let given = [[1.0, 0.5, 65000.0], [-1.0, 1.0 + 1.0 / 64.0, 1.0 + 1.0 / 32.0], [1.0 / 32768.0, 3.01, f32::INFINITY]];
    let expected = [[1.0, 0.5, 64512.0], [0.0, given[1][1], given[1][2]], [given[2][0], 3.0, f32::INFINITY]];
    let vertices = given.map(|light| Lit { light: UInt10F_11F_11F::from_floats(light) });
    let typed = VertexBuffer::new(gpu, &vertices);
    let format = Format::vector(Component::UInt10F_11F_11F, 3, Exact).unwrap();
    let attribute = ByteBuffer::new(gpu, &vertex::bytes(&vertices)).unwrap().attribute("light", format);
    for path in PATHS {
        let described = builder(gpu, path).vertices(&attribute).build(&program);
        if context.profile != Profile::Gl45 && !context.has("GL_ARB_vertex_type_10f_11f_11f_rev") {
            assert_refused(typed.as_ref(), &["need OpenGL 4.4", "`Lit.light`"]);
            return assert_refused(described, &["need OpenGL 4.4", "`light`"]);
        }
        for array in [described, builder(gpu, path).vertices(typed.as_ref().unwrap()).build(&program)] {
            assert_eq!(canvas.points(&array.unwrap()), expected.map(|[x, y, z]| bits([x, y, z, 0.0])));
        }
    }
}
