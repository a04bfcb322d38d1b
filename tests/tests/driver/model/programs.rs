//! Programs that echo their inputs, blocks and plain uniforms, and the same arithmetic in Rust.

use super::dice::Dice;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Gpu, PlainUniforms, Program, Std140};
use layout_tests::{Canvas, Context};
use std::{collections::BTreeMap, fs, path::PathBuf};

/// A vertex input. Their types differ, so that the draw checks never take one for a misspelling of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Input {
    Number,
    Pair,
    Short,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Block {
    Single,
    /// The first element of an array of two blocks.
    Left,
    Right,
    /// A block with no layout qualifier. That means `shared`, except on WebGL, which has only std140.
    Loose,
    Stored,
    List,
    List140,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Target {
    Uniform,
    Storage,
}

/// A binding point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    target: Target,
    pub index: u32,
}

/// How a shader declares an input or a block, and the statement that mixes its words into `sum`.
struct Glsl {
    declaration: &'static str,
    echo: &'static str,
}

impl Input {
    pub(super) const ALL: [Self; 3] = [Self::Number, Self::Pair, Self::Short];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Pair => "pair",
            Self::Short => "low",
        }
    }

    fn glsl(self) -> Glsl {
        match self {
            Self::Number => Glsl { declaration: "in uint number;", echo: "MIX(number);" },
            Self::Pair => Glsl { declaration: "in ivec2 pair;", echo: "MIX(pair.x); MIX(pair.y);" },
            Self::Short => Glsl { declaration: "in float low;", echo: "MIX(low);" },
        }
    }

    /// The components that the shader gets from the element that was made of `word`.
    pub(super) fn components(self, word: u32) -> Vec<u32> {
        match self {
            Self::Number => vec![word],
            Self::Pair => vec![word, !word],
            Self::Short => vec![word & 0xffff],
        }
    }
}

impl Block {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Single => "Single",
            Self::Left => "Both[0]",
            Self::Right => "Both[1]",
            Self::Loose => "Loose",
            Self::Stored => "Stored",
            Self::List => "List",
            Self::List140 => "List140",
        }
    }

    fn glsl(self) -> Glsl {
        let glsl = |declaration, echo| Glsl { declaration, echo };
        match self {
            Self::Single => glsl("layout(std140) uniform Single { uint words[3]; } single;", "FIXED(single);"),
            Self::Left => glsl("layout(std140) uniform Both { uint words[3]; } both[2];", "FIXED(both[0]);"),
            Self::Right => glsl("", "FIXED(both[1]);"),
            Self::Loose => glsl("uniform Loose { uint words[3]; } loose;", "FIXED(loose);"),
            Self::Stored => {
                glsl("layout(std430, binding = 0) readonly buffer Stored { uint words[3]; } stored;", "FIXED(stored);")
            }
            Self::List => glsl(
                "struct Number { uint number; };
                layout(std430, binding = 1) readonly buffer List { uint count; Number items[]; } list;",
                "MIX(list.count); for (int i = 0; i < list.items.length(); i++) MIX(list.items[i].number);",
            ),
            Self::List140 => glsl(
                "struct Pair { ivec2 pair; };
                layout(std140, binding = 2) readonly buffer List140 { uint count; Pair items[]; } wide;",
                "MIX(wide.count); for (int i = 0; i < wide.items.length(); i++) MIX(wide.items[i].pair.x);",
            ),
        }
    }

    pub(super) fn target(self) -> Target {
        if matches!(self, Self::Stored | Self::List | Self::List140) { Target::Storage } else { Target::Uniform }
    }

    /// One of the binding points that this block may use. No other block uses them.
    pub(super) fn point(self, context: &Context, dice: &Dice) -> Point {
        let first = match self {
            Self::Single | Self::Stored => 0,
            Self::Left | Self::List => 1,
            Self::Right | Self::List140 => 2,
            Self::Loose => 3,
        };
        // ES cannot move a storage block from the binding point that its shader gives it.
        let can_move = self.target() == Target::Uniform || !context.profile.is_es();
        Point { target: self.target(), index: if can_move && dice.one_in(3) { first + 4 } else { first } }
    }
}

impl Point {
    /// The binding point of the compute shader's block. No other block uses it.
    pub(super) const OF_COMPUTE: Self = Self { target: Target::Storage, index: 3 };

    pub(super) fn next(self) -> Self {
        Self { index: self.index + 1, ..self }
    }
}

/// What `MIX` makes of these words.
pub(super) fn mix(words: impl IntoIterator<Item = u32>) -> u32 {
    words.into_iter().fold(1, |sum, word| sum.wrapping_mul(31).wrapping_add(word))
}

const MACROS: &str = "#define MIX(word) sum = sum * 31u + uint(word)
    #define FIXED(block) MIX(block.words[0]); MIX(block.words[1]); MIX(block.words[2])\n";

/// Pixels from one instance to the next. A long draw covers its own earlier points, as it does in the model.
pub(super) const INSTANCE_STRIDE: usize = 8;

/// The location of each input that a program has.
pub(super) type Locations = BTreeMap<Input, usize>;

/// What a program reads.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Interface {
    pub inputs: Locations,
    pub blocks: Vec<Block>,
}

impl Interface {
    pub(super) fn random(context: &Context, dice: &Dice) -> Self {
        // Most programs agree on the locations, so that one array can feed several of them.
        let locations = if dice.one_in(3) { dice.shuffled(0..5) } else { Vec::from_iter(0..5) };
        let inputs = Input::ALL.into_iter().zip(locations).filter(|_| !dice.one_in(3)).collect();
        use Block::*;
        let groups: [&[Block]; 6] = [&[Single], &[Left, Right], &[Loose], &[Stored], &[List], &[List140]];
        let blocks = groups.into_iter().filter(|_| dice.one_in(3)).flatten().copied();
        let blocks = blocks.filter(|block| context.profile.is_modern() || block.target() == Target::Uniform).collect();
        Self { inputs, blocks }
    }

    /// Each point goes to the pixel that its vertex and instance give, counted row by row from `origin`.
    fn vertex_shader(&self) -> String {
        let declare =
            |(input, location): (&Input, _)| format!("layout(location = {location}) {}", input.glsl().declaration);
        let declarations = String::from_iter(self.inputs.iter().map(declare));
        let echoes = String::from_iter(self.inputs.keys().map(|input| input.glsl().echo));
        let side = Canvas::SIDE;
        format!(
            "{MACROS} {declarations} uniform int origin; flat out uint inputs;
            void main() {{
                uint sum = 1u; {echoes} inputs = sum;
                int pixel = origin + gl_InstanceID * {INSTANCE_STRIDE} + gl_VertexID;
                gl_PointSize = 1.0;
                gl_Position = vec4((vec2(pixel % {side}, pixel / {side} % {side}) + 0.5) / {side}.0 * 2.0 - 1.0, 0, 1);
            }}"
        )
    }

    /// This stage reads the blocks, since it runs the latest and so is the likeliest to see a later write.
    fn fragment_shader(&self) -> String {
        let declarations = String::from_iter(self.blocks.iter().map(|block| block.glsl().declaration));
        let echoes = |target| {
            let blocks = self.blocks.iter().filter(|block| block.target() == target);
            String::from_iter(blocks.map(|block| block.glsl().echo))
        };
        let uniforms = echoes(Target::Uniform);
        let storage = echoes(Target::Storage);
        format!(
            "{MACROS} {declarations} uniform uint tint; flat in uint inputs; out uvec4 pixel;
            void main() {{
                uint sum = 1u; {uniforms} uint uniforms = sum;
                sum = 1u; {storage} pixel = uvec4(inputs, uniforms, sum, tint);
            }}"
        )
    }
}

#[derive(Std140)]
pub(super) struct Origin {
    pub origin: i32,
}

#[derive(Std140)]
pub(super) struct Tint {
    pub tint: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Maker {
    Strings,
    Files,
    RawCalls,
}

/// The two shaders of a program, in a temporary folder.
pub(super) struct ShaderFiles {
    folder: tempfile::TempDir,
}

impl ShaderFiles {
    pub(super) fn new(context: &Context, interface: &Interface) -> Self {
        let files = Self { folder: tempfile::tempdir().unwrap() };
        files.save(context, interface, "");
        files
    }

    /// Writes the shaders of `interface`, with `ending` after the fragment shader.
    pub(super) fn save(&self, context: &Context, interface: &Interface, ending: &str) {
        fs::write(self.path("echo.vert"), context.glsl(&interface.vertex_shader())).unwrap();
        fs::write(self.path("echo.frag"), context.glsl(&(interface.fragment_shader() + ending))).unwrap();
    }

    pub(super) fn build(&self, gpu: &Gpu) -> Program {
        Program::builder(gpu).file(self.path("echo.vert")).file(self.path("echo.frag")).build().unwrap()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}

/// A linked program.
pub(super) enum Linked {
    Ours(Program),
    Raw(glow::Program),
}

/// Evaluates `$call` with `$handle` as the `ProgramHandle` that a user of `$linked` would pass.
macro_rules! with_handle {
    ($linked:expr, $handle:ident => $call:expr) => {
        match $linked {
            $crate::model::programs::Linked::Ours($handle) => $call,
            $crate::model::programs::Linked::Raw($handle) => $call,
        }
    };
}
pub(super) use with_handle;

impl Linked {
    pub(super) fn of_strings(context: &Context, interface: &Interface) -> Self {
        Self::Ours(context.stages(&interface.vertex_shader(), &interface.fragment_shader()).build().unwrap())
    }

    pub(super) fn of_raw_calls(context: &Context, interface: &Interface) -> Self {
        let vertex = interface.vertex_shader();
        let fragment = interface.fragment_shader();
        let gl = context.gpu.gl();
        // SAFETY: the context is current. A shader that is deleted lives on while it is attached.
        unsafe {
            let raw = gl.create_program().unwrap();
            for (stage, text) in [(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, fragment)] {
                let shader = gl.create_shader(stage).unwrap();
                gl.shader_source(shader, &context.glsl(&text));
                gl.compile_shader(shader);
                gl.attach_shader(raw, shader);
                gl.delete_shader(shader);
            }
            gl.link_program(raw);
            assert!(gl.get_program_link_status(raw), "{}", gl.get_program_info_log(raw));
            Self::Raw(raw)
        }
    }

    /// The setter of the plain uniform in `T`. `other` names the program's other one.
    pub(super) fn plain<T: Std140>(&self, gpu: &Gpu, other: &str) -> PlainUniforms<T> {
        with_handle!(self, program => PlainUniforms::partial(gpu, program, &[other])).unwrap()
    }

    pub(super) fn bind(&self, gpu: &Gpu) {
        match self {
            Self::Ours(program) => program.bind(),
            // SAFETY: the program is linked.
            Self::Raw(raw) => unsafe { gpu.gl().use_program(Some(*raw)) },
        }
    }

    pub(super) fn delete(self, gpu: &Gpu, is_in_use: bool) {
        let Self::Raw(raw) = self else { return };
        // SAFETY: the context is current, and the program is not used again.
        unsafe {
            // GL would keep a program that is in use.
            if is_in_use {
                gpu.gl().use_program(None);
            }
            gpu.gl().delete_program(raw);
        }
    }
}
