//! `Program::reload`. After each edit, the pixels show what the shader got.

mod blocks;
mod files;
mod inputs;
mod uniforms;

use crate::ids;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Api, Check, DrawChecks, Error, PlainUniforms, Program, Std140, UniformBuffer, VertexArray};
use layout_tests::spy::{Device, take_calls};
use layout_tests::{Canvas, Context, assert_refused, on_every_context, printed_by};
use std::{fs, path::PathBuf};

on_every_context!(everything_goes_on_working, a_failure_changes_nothing, only_the_program_in_use_stays_in_use);
layout_tests::on_every_context_reusing_names!(many_reloads_leave_nothing);

/// A builder with only the fragment shader of a [probe](Context::probe).
fn fragment_stage(context: &Context) -> layout_runtime::ProgramBuilder {
    Program::builder(&context.gpu).fragment(&context.glsl(Context::PROBE_FRAGMENT))
}

/// A [probe](Context::probe) whose vertex shader is a file.
pub(crate) struct Edited<'a> {
    context: &'a Context,
    folder: tempfile::TempDir,
    pub program: Program,
}

impl<'a> Edited<'a> {
    /// The program is in use.
    pub(crate) fn new(context: &'a Context, declarations: &str, value: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("probe.vert");
        fs::write(&path, context.probe_vertex_text(declarations, value)).unwrap();
        let program = fragment_stage(context).file(path).build().unwrap();
        program.bind();
        Self { context, folder, program }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Saves the shader and reloads it.
    pub(crate) fn edit(&mut self, declarations: &str, value: &str) -> Result<bool, Error> {
        fs::write(self.path("probe.vert"), self.context.probe_vertex_text(declarations, value)).unwrap();
        self.program.reload()
    }

    /// The pixel after an edit that is taken, for a shader with no inputs.
    #[track_caller]
    fn pixel_after(&mut self, canvas: &Canvas, declarations: &str, value: &str) -> [u32; 4] {
        assert!(self.edit(declarations, value).unwrap());
        self.pixel(canvas)
    }

    #[track_caller]
    fn pixel(&self, canvas: &Canvas) -> [u32; 4] {
        canvas.probe(&self.program, 1)[0]
    }
}

#[derive(Std140)]
struct Fog {
    density: u32,
}

#[derive(Std140)]
struct Material {
    tint: u32,
}

const ALL: &str = "in uint id; layout(std140) uniform Fog { uint density; }; uniform uint tint, time;";

/// A program with one use of each kind.
struct Scene<'a> {
    shader: Edited<'a>,
    array: VertexArray,
    fog: UniformBuffer<Fog>,
    material: PlainUniforms<Material>,
}

impl<'a> Scene<'a> {
    fn new(context: &'a Context) -> Self {
        let gpu = &context.gpu;
        let shader = Edited::new(context, ALL, "id, density, tint, time");
        let program = &shader.program;
        let fog = UniformBuffer::new(gpu, &Fog { density: 2 }).unwrap();
        fog.attach(program, "Fog", 5).unwrap();
        let material = PlainUniforms::partial(gpu, program, &["time"]).unwrap();
        material.set(&Material { tint: 3 }).unwrap();
        program.set_uniform("time", &4_u32).unwrap();
        let array = VertexArray::builder(gpu).vertices(&ids(gpu, [1])).build(program).unwrap();
        Self { shader, array, fog, material }
    }
}

fn everything_goes_on_working(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let Scene { mut shader, array, mut fog, material } = Scene::new(context);
    assert!(!shader.program.reload().unwrap());
    assert!(shader.edit(ALL, "time, tint, density, id").unwrap());
    assert_eq!(canvas.points(&array), [[4, 3, 2, 1]]);
    assert!(!shader.program.reload().unwrap());

    fog.write(&Fog { density: 20 }).unwrap();
    material.set(&Material { tint: 30 }).unwrap();
    shader.program.set_uniform("time", &40_u32).unwrap();
    assert_eq!(canvas.points(&array), [[40, 30, 20, 1]]);

    // An edit stops using all four, and another removes their declarations.
    for declarations in [ALL, ""] {
        assert!(shader.edit(declarations, "9").unwrap());
        assert_eq!(canvas.points(&array), [[9; 4]]);
        assert!(shader.edit(ALL, "id, density, tint, time").unwrap());
        assert_eq!(canvas.points(&array), [[1, 20, 30, 40]]);
    }
}

fn a_failure_changes_nothing(context: &Context) {
    let canvas = Canvas::new(&context.gpu);
    let Scene { mut shader, array, material, fog: _fog } = Scene::new(context);
    let raw = shader.program.raw();
    let cases: [(&str, &str, &[&str]); 6] = [
        ("uniform uint tint,", "uniform uint oops tint,", &["does not compile", "probe.vert:4"]),
        ("in uint id", "in float id", &["do not match `Id`"]),
        ("{ uint density; }", "{ uint start, density; }", &["`Fog`", "start"]),
        ("uniform uint tint,", "uniform float tint; uniform uint", &["`Material`", "tint"]),
        ("tint, time", "tint; uniform float time", &["`time`", "float"]),
        ("tint, time;", "tint; uniform Clock { uint time; };", &["`time`", "Clock"]),
    ];
    for (old, new, parts) in cases {
        assert_refused(shader.edit(&ALL.replace(old, new), "time, tint, density, id"), parts);
        assert_eq!(shader.program.raw(), raw);
        material.set(&Material { tint: 3 }).unwrap();
        assert_eq!(canvas.points(&array), [[1, 2, 3, 4]]);
    }
    assert!(!shader.edit(ALL, "id, density, tint, time").unwrap());
}

fn only_the_program_in_use_stays_in_use(context: &Context) {
    let gpu = &context.gpu;
    let canvas = Canvas::new(gpu);
    let mut shader = Edited::new(context, "uniform uint unset, set;", "unset, set, 0, 0");
    gpu.allow(&shader.program, Check::UnsetUniform).unwrap();
    shader.program.set_uniform("set", &5_u32).unwrap();
    let other = context.probe("", "7");
    assert!(shader.edit("uniform uint unset, set;", "set, unset, 0, 0").unwrap());
    assert_eq!(canvas.probe(&other, 1), [[7; 4]]);
    shader.program.bind();
    assert_eq!(shader.pixel(&canvas), [5, 0, 0, 0]);

    let old = shader.program.raw();
    assert_eq!(shader.pixel_after(&canvas, "", "8"), [8; 4]);
    // SAFETY: `glIsProgram` takes any name.
    assert!(!unsafe { gpu.gl().is_program(old) });
    assert_eq!(context.state(glow::CURRENT_PROGRAM) as u32, shader.program.raw().0.get());
}

/// Bytes are counted exactly, so a short run shows any growth. The benchmark has a long one.
fn many_reloads_leave_nothing(context: &Context) {
    context.spied(Device::default(), |context| {
        let gpu = &context.gpu;
        let canvas = Canvas::new(gpu);
        let round = |scene: &mut Scene<'_>, number: u32| {
            assert!(scene.shader.edit("", "9").unwrap());
            scene.shader.program.set_uniform("time", &number).unwrap();
            assert!(scene.shader.edit(&ALL.replace("uint id", "float id"), "id").is_err());
            assert!(scene.shader.edit(ALL, "id, density, tint, time").unwrap());
            scene.fog.attach(&scene.shader.program, "Fog", 5).unwrap();
            scene.array.relink(&scene.shader.program).unwrap();
            scene.material = PlainUniforms::partial(gpu, &scene.shader.program, &["time"]).unwrap();
            assert_eq!(canvas.points(&scene.array), [[1, 2, 3, number]]);
            take_calls();
            crate::allocations::live_bytes()
        };
        let leaks = context.leaks_of(|| {
            let mut scene = Scene::new(context);
            (0..3).for_each(|number| _ = round(&mut scene, number));
        });
        assert_eq!(leaks, []);

        let mut scene = Scene::new(context);
        let lowest = |scene: &mut Scene<'_>| (0..16).map(|number| round(scene, number)).min().unwrap();
        lowest(&mut scene);
        let early = lowest(&mut scene);
        let late = lowest(&mut scene);
        assert!(late <= early, "from {early} to {late} bytes");
    });
}

#[test]
fn a_warning_says_what_an_edit_needs() {
    #[derive(layout_runtime::Vertex)]
    struct Point {
        id: u32,
        tag: u32,
    }
    let Some(printed) = printed_by("reloading::a_warning_says_what_an_edit_needs") else {
        let context = Context::newest(Api::Gles);
        let gpu = &context.gpu;
        gpu.check_draws(DrawChecks::Off);
        let Scene { mut shader, array, fog: _fog, material } = Scene::new(&context);
        drop((array, material));
        let points = layout_runtime::VertexBuffer::new(gpu, &[Point { id: 1, tag: 2 }]).unwrap();
        let mut array = VertexArray::builder(gpu).vertices(&points).build(&shader.program).unwrap();
        let more = format!("{ALL} in uint tag; uniform uint speed; layout(std140) uniform Sky {{ uint sky; }};");
        shader.edit("", "9").unwrap();
        shader.edit(&more, "time, tint, density, id").unwrap();
        let value = "id + tag, density + sky, tint + speed, time";
        shader.edit(&more, value).unwrap();
        // The edit back brings nothing new.
        array.relink(&shader.program).unwrap();
        shader.edit("", "9").unwrap();
        array.relink(&shader.program).unwrap();
        shader.edit(&more, value).unwrap();
        return;
    };
    assert_eq!(printed.matches("warning: ").count(), 3, "{printed}");
    for part in ["`relink` each vertex array", "tag", "the new block `Sky`; `attach`", "until you set them: `speed`\n"]
    {
        assert!(printed.contains(part), "no {part:?} in:\n{printed}");
    }
}
