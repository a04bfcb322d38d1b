//! Uniform blocks, in every arrangement.

use crate::{bits, firsts};
use layout_runtime::{Array, SharedBuffer, Std140, UniformArray, UniformBuffer, field};
use layout_tests::spy::{self, Call, Device};
use layout_tests::{Canvas, Context, assert_refused, on_every_context};

on_every_context!(
    set_uploads_only_its_member,
    row_major_members,
    many_values,
    arrays_of_blocks,
    ranges_of_one_buffer,
    loose_names,
    absent_blocks
);

#[derive(Std140, Clone, Copy, Default)]
struct Light {
    color: [f32; 3],
    radius: f32,
}

#[derive(Std140, Default)]
struct Scene {
    on: bool,
    lights: [Light; 3],
}

#[derive(Std140)]
struct Object {
    id: u32,
}

const SCENE: &str =
    "struct Light { vec3 color; float radius; }; layout(std140) uniform Scene { bool on; Light lights[3]; };";
const OBJECT: &str = "layout(std140) uniform Object { uint id; };";

fn set_uploads_only_its_member(context: &Context) {
    context.spied(Device::default(), |context| {
        let canvas = Canvas::new(&context.gpu);
        let program =
            context.probe(SCENE, "on ? bits(vec4(lights[gl_VertexID].color, lights[gl_VertexID].radius)) : uvec4(0)");
        let mut scene = UniformBuffer::new(&context.gpu, &Scene::default()).unwrap();
        scene.attach(&program, "Scene", 2).unwrap();
        scene.write(&Scene { on: false, lights: [Light { color: [0.0; 3], radius: 9.0 }; 3] }).unwrap();
        spy::take_calls();

        scene.set(field!(Scene, on), &true).unwrap();
        for i in 1..3 {
            scene.set(field!(Scene, lights[i].color), &[i as f32; 3]).unwrap();
        }
        let past = 3;
        assert_refused(scene.set(field!(Scene, lights[past].color), &[5.0; 3]), &["index 3", "`lights[past].color`"]);
        let uploads = [(0, 4), (32, 12), (48, 12)].map(|(offset, size)| Call::Upload { offset, size });
        assert_eq!(spy::take_calls(), uploads);
        assert_eq!(canvas.probe(&program, 3), [0.0, 1.0, 2.0].map(|color| bits([color, color, color, 9.0])));
    });
}

fn row_major_members(context: &Context) {
    #[derive(Std140, Default)]
    struct Rows {
        #[layout(row_major)]
        m: [[[f32; 3]; 2]; 2],
    }
    let canvas = Canvas::new(&context.gpu);
    let declaration = "layout(std140, row_major) uniform Rows { mat2x3 m[2]; };";
    let program = context.probe(declaration, "bits(m[gl_VertexID / 2][gl_VertexID % 2]), 0");
    let mut rows = UniformBuffer::new(&context.gpu, &Rows::default()).unwrap();
    rows.attach(&program, "Rows", 0).unwrap();
    rows.set(field!(Rows, m[0]), &[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]).unwrap();
    rows.set(field!(Rows, m[1][1]), &[7.0, 8.0, 9.0]).unwrap();
    rows.set(field!(Rows, m[1][0][2]), &10.0).unwrap();
    let columns = [[1.0, 2.0, 3.0, 0.0], [4.0, 5.0, 6.0, 0.0], [0.0, 0.0, 10.0, 0.0], [7.0, 8.0, 9.0, 0.0]];
    assert_eq!(canvas.probe(&program, 4), columns.map(bits));
}

fn on_both_alignments(context: &Context, test: impl Fn(&Context, usize)) {
    let least = context.state(layout_runtime::glow::UNIFORM_BUFFER_OFFSET_ALIGNMENT).max(16).into();
    for alignment in [least, 256] {
        context.spied(Device { alignment: Some(alignment), ..Device::default() }, |context| {
            test(context, alignment as usize)
        });
    }
}

fn many_values(context: &Context) {
    on_both_alignments(context, |context, alignment| {
        let canvas = Canvas::new(&context.gpu);
        let program = context.probe(OBJECT, "id");
        let mut objects = UniformArray::new(&context.gpu, &[10, 11, 12].map(|id| Object { id })).unwrap();
        let size = 3 * alignment;
        assert_eq!(spy::take_calls(), [Call::Create, Call::Allocate(size), Call::Upload { offset: 0, size }]);
        objects.attach(&program, "Object", 1).unwrap();
        let seen = |objects: &UniformArray<Object>| -> Vec<u32> {
            (0..objects.len())
                .map(|index| objects.bind(index, 1).map(|()| canvas.probe(&program, 1)[0][0]).unwrap())
                .collect()
        };
        objects.write_at(1, &Object { id: 21 }).unwrap();
        objects.set(2, field!(Object, id), &22).unwrap();
        assert_eq!(seen(&objects), [10, 21, 22]);
        assert_refused(objects.bind(3, 1), &["3..4", "holds 3"]);
        assert_refused(objects.write_at(usize::MAX, &Object { id: 0 }), &["holds 3"]);
        objects.write(&[1, 2, 3, 4, 5].map(|id| Object { id })).unwrap();
        assert_eq!(seen(&objects), [1, 2, 3, 4, 5]);
    });
}

fn arrays_of_blocks(context: &Context) {
    on_both_alignments(context, |context, _| {
        let gpu = &context.gpu;
        let declaration = "layout(std140) uniform Object { uint id; } objects[3];";
        let canvas = Canvas::new(gpu);
        let program = context.probe(declaration, "objects[0].id, objects[1].id, objects[2].id, 0");
        let objects = UniformArray::new(gpu, &[10, 11, 12].map(|id| Object { id })).unwrap();
        objects.attach_array(&program, "Object", 4).unwrap();
        assert_eq!(canvas.probe(&program, 1), [[10, 11, 12, 0]]);

        let single = UniformBuffer::new(gpu, &Object { id: 99 }).unwrap();
        single.attach(&program, "Object[1]", 0).unwrap();
        assert_refused(single.attach(&program, "Object", 0), &["`Object[0]`", "`Object[2]`"]);
        assert_refused(
            UniformArray::new(gpu, &[Object { id: 0 }]).unwrap().attach_array(&program, "Object", 4),
            &["holds 1"],
        );
        assert_refused(
            UniformArray::new(gpu, &[Light::default(); 3]).unwrap().attach_array(&program, "Object", 4),
            &["radius"],
        );
        assert_refused(objects.attach_array(&program, "Object", u32::MAX), &["GL_MAX_UNIFORM_BUFFER_BINDINGS"]);
        assert_eq!(canvas.probe(&program, 1), [[10, 99, 12, 0]]);
    });
}

fn ranges_of_one_buffer(context: &Context) {
    on_both_alignments(context, |context, alignment| {
        let canvas = Canvas::new(&context.gpu);
        let program = context.probe(&format!("{OBJECT} {SCENE}"), "id, on, lights[2].radius, 0");
        let shared = SharedBuffer::new(&context.gpu).unwrap();
        let object = shared.uniform(&Object { id: 7 }).unwrap();
        // Attached before the buffer grows.
        object.attach(&program, "Object", 0).unwrap();
        let mut scene = shared.uniform(&Scene { on: true, ..Scene::default() }).unwrap();
        scene.attach(&program, "Scene", 1).unwrap();
        scene.set(field!(Scene, lights[2].radius), &5.0).unwrap();
        assert_eq!((scene.raw(), scene.offset()), (object.raw(), alignment));
        assert_eq!(canvas.probe(&program, 1), [[7, 1, 5, 0]]);
    });
}

fn loose_names(context: &Context) {
    #[derive(Std140)]
    struct Material {
        model_view: u32,
        kd: u32,
        #[layout(name = "Kd")]
        other: u32,
    }
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let declarations = "layout(std140) uniform MaterialInfo { uint ModelView; uint kd; uint Kd; } m;
        layout(std140) uniform Weights { uint weights[2]; };
        struct O { uint id; }; layout(std140) uniform Wrapped { O object; };";
    let program = context.probe(declarations, "m.ModelView + m.kd + m.Kd + weights[1] + object.id");
    let material = UniformBuffer::new(gpu, &Material { model_view: 1, kd: 2, other: 4 }).unwrap();
    material.attach(&program, "material_info", 0).unwrap();
    let bare = UniformBuffer::new(gpu, &Array([0_u32, 8])).unwrap();
    bare.attach(&program, "Weights", 1).unwrap();
    let wrapped = UniformBuffer::new(gpu, &Object { id: 16 }).unwrap();
    wrapped.attach(program.raw(), "Wrapped", 2).unwrap();
    assert_eq!(firsts(canvas.probe(&program, 1)), [31]);
}

fn absent_blocks(context: &Context) {
    let program = context.probe(&format!("{OBJECT} {SCENE}"), "id, on, 0, 0");
    let object = UniformBuffer::new(&context.gpu, &Object { id: 0 }).unwrap();
    for name in ["Objekt", "", "Object\0"] {
        assert_refused(object.attach(&program, name, 0), &["no uniform block", "`Object`", "`Scene`"]);
    }
    assert_refused(object.attach(&context.probe("", "0"), "Object", 0), &["it has none"]);
}
