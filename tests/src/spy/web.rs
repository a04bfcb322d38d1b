//! The spy as methods that are put on one WebGL context.

use super::{Call, Device, LAST_UPLOAD, ObjectKind, record};
use crate::Context;
use wasm_bindgen::prelude::*;

/// An upload is recorded after it is made, since recording can grow the wasm memory, which empties every view of it.
const INSTALL: &str = "
    const { gl, record, alignment, memory } = settings;
    const spy = (name, before) => {
        const real = gl[name];
        gl[name] = (...given) => before(() => real.apply(gl, given), ...given);
    };
    spy('createBuffer', real => (record('create', 0, 0, 0), real()));
    spy('deleteBuffer', real => (record('delete', 0, 0, 0), real()));
    spy('bufferData', (real, _, data) => {
        const size = data.byteLength ?? data;
        if (!(size > memory)) real();
        record(size === data ? 'allocate' : 'replace', 0, size, 0);
    });
    spy('bufferSubData', (real, _, offset, data) => (real(), record('upload', offset, data.byteLength, data.byteOffset)));
    spy('getParameter', (real, name) => (name == gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT && alignment) || real());";

pub(super) fn open(_: &Context, device: Device) -> Context {
    let recorder = Closure::<dyn Fn(String, usize, usize, usize)>::new(|kind: String, offset, size, address| {
        record(match kind.as_str() {
            "create" => Call::Create,
            "delete" => Call::Delete,
            "allocate" => Call::Allocate(size),
            "replace" => Call::Replace(size),
            _ => {
                LAST_UPLOAD.set(address);
                Call::Upload { offset, size }
            }
        });
    });
    let owner: crate::platform::Owner = crate::new_canvas_context("webgl2");
    let settings = js_sys::Object::new();
    let alignment = device.alignment.unwrap_or(0) as f64;
    let memory = device.memory.map_or(f64::INFINITY, |bytes| bytes as f64);
    for (name, value) in [
        ("gl", owner.clone().into()),
        ("record", recorder.into_js_value()),
        ("alignment", alignment.into()),
        ("memory", memory.into()),
    ] {
        js_sys::Reflect::set(&settings, &name.into(), &value).unwrap();
    }
    js_sys::Function::new_with_args("settings", INSTALL).call1(&JsValue::NULL, &settings).unwrap();
    Context::of(owner)
}

/// Hides one method behind one that keeps its results, and returns the function that undoes that and gives them.
const COLLECT: &str = "
    const real = gl[method];
    const made = [];
    gl[method] = (...given) => (made.push(real.apply(gl, given)), made.at(-1));
    return () => (gl[method] = real, made);";

/// A GL object that the browser made. It is kept as JavaScript has it, since glow forgets one that is deleted.
pub(super) struct Object {
    pub kind: ObjectKind,
    value: JsValue,
}

impl Object {
    pub(super) fn is_alive(&self, context: &Context) -> bool {
        let gl = &context.owner;
        match self.kind {
            ObjectKind::Buffer => gl.is_buffer(Some(self.value.unchecked_ref())),
            ObjectKind::VertexArray => gl.is_vertex_array(Some(self.value.unchecked_ref())),
            ObjectKind::Program => gl.is_program(Some(self.value.unchecked_ref())),
            ObjectKind::Shader => gl.is_shader(Some(self.value.unchecked_ref())),
            ObjectKind::Sync => gl.is_sync(Some(self.value.unchecked_ref())),
        }
    }
}

pub(super) fn objects_made_by(context: &Context, work: impl FnOnce()) -> Vec<Object> {
    let collect = js_sys::Function::new_with_args("gl, method", COLLECT);
    let watch = |kind, method: &str| {
        let finish: js_sys::Function = collect.call2(&JsValue::NULL, &context.owner, &method.into()).unwrap().into();
        move || {
            let made: js_sys::Array = finish.call0(&JsValue::NULL).unwrap().into();
            made.into_iter().map(move |value| Object { kind, value })
        }
    };
    let watches = [
        watch(ObjectKind::Buffer, "createBuffer"),
        watch(ObjectKind::VertexArray, "createVertexArray"),
        watch(ObjectKind::Program, "createProgram"),
        watch(ObjectKind::Shader, "createShader"),
        watch(ObjectKind::Sync, "fenceSync"),
    ];
    work();
    watches.into_iter().flat_map(|finish| finish()).collect()
}
