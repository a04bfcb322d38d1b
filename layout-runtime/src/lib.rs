//! std140, std430 and vertex layouts from plain structs, uploaded with [glow](https://docs.rs/glow) and
//! verified against the driver. Either the shader sees exactly your values, or you get an error that
//! names the member and the fix.
//!
//! ```
//! use layout_runtime::{Gpu, Primitive, Program, Std140, UniformBuffer, Vertex, VertexArray, VertexBuffer, field};
//!
//! #[derive(Std140)]
//! struct Paint { opacity: f32, color: [f32; 3] } // no padding by hand
//!
//! #[derive(Vertex)]
//! struct Corner { position: [f32; 2] }
//!
//! let gpu = Gpu::headless()?; // with a window, `Gpu::from_loader`
//! # // SAFETY: the context is current. A headless one has no framebuffer of its own.
//! # unsafe {
//! #     use layout_runtime::glow::{self, HasContext};
//! #     let gl = gpu.gl();
//! #     let color = gl.create_renderbuffer().ok();
//! #     gl.bind_renderbuffer(glow::RENDERBUFFER, color);
//! #     gl.renderbuffer_storage(glow::RENDERBUFFER, glow::RGBA8, 1, 1);
//! #     gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
//! #     gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, color);
//! # }
//! let program = Program::builder(&gpu)
//!     .header("#version 330 core")
//!     .vertex("in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }")
//!     .fragment("layout(std140) uniform Paint { float opacity; vec3 color; };
//!                out vec4 pixel; void main() { pixel = vec4(color, opacity); }")
//!     .build()?;
//!
//! // Once. `attach` and `build` verify each struct against the program.
//! let mut paint = UniformBuffer::new(&gpu, &Paint { opacity: 1.0, color: [1.0, 0.5, 0.0] })?;
//! paint.attach(&program, "Paint", 0)?;
//! let corners = [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]].map(|position| Corner { position });
//! let triangle = VertexArray::builder(&gpu).vertices(&VertexBuffer::new(&gpu, &corners)?).build(&program)?;
//!
//! // In each frame.
//! paint.set(field!(Paint, opacity), &0.5)?; // uploads those four bytes
//! program.bind();
//! triangle.draw(Primitive::Triangles)?;
//! # Ok::<(), layout_runtime::Error>(())
//! ```
//!
//! The crate gets data to shaders. Windows, textures, framebuffers and render state stay your own. In the repository,
//! `examples/cube` is a whole program with a window, and `docs/start.md` walks through it. `docs/from-raw-gl.md` has a
//! table from each GL call to ours.
//!
//! # Where to look
//!
//! Most programs need these:
//!
//! | to | use |
//! |---|---|
//! | give a struct a layout | [`#[derive(Std140)]`](derive@Std140), [`#[derive(Std430)]`](derive@Std430), [`#[derive(Vertex)]`](derive@Vertex) |
//! | wrap your GL context | [`Gpu`] |
//! | compile shaders | [`Program`], or keep your own `glow::Program` |
//! | feed a uniform block | [`UniformBuffer`], and [`field!`] to update one member |
//! | set uniforms outside blocks | [`PlainUniforms`], [`PlainUniforms::partial`], [`Program::set_uniform`] |
//! | make a mesh | [`VertexBuffer`], [`IndexBuffer`], [`VertexArray`] |
//! | draw all of it, or a part | [`VertexArray::draw`], [`VertexArray::draw_range`], [`VertexArray::draw_instances`] |
//! | handle a failure | [`Error`], and [`Report`] for a struct that differs from its shader |
//!
//! To find mistakes sooner:
//!
//! | to | use |
//! |---|---|
//! | check a struct against a shader file in `cargo check` | [`#[layout(shader = "..")]`](#attributes) |
//! | make the structs from the shader files | [`shader_types!`] |
//! | check a struct against the driver in a test | [`Headless`], [`Gpu::verify_uniform_block`], [`Gpu::verify_vertex`] |
//! | find a forgotten `attach`, uniform or texture, or the wrong program in use | [`Gpu::check_draws`], and [`Gpu::allow`] to waive one [`Check`] |
//!
//! To use less of the crate:
//!
//! | to | use |
//! |---|---|
//! | get bytes, offsets or GLSL, with no GL | [`std140`], [`std430`], [`vertex`] |
//! | keep your own buffers and vertex arrays | [`vertex::configure`], [`Gpu::attach_uniform_block`] |
//!
//! For particular needs:
//!
//! | to | use |
//! |---|---|
//! | give each object its own value of a block | [`UniformArray`] |
//! | feed and read storage blocks, and run compute shaders | [`StorageBuffer`], [`Program::dispatch`] |
//! | draw or dispatch from commands that a shader wrote | [`VertexArray::draw_indirect`], [`Program::dispatch_indirect`] |
//! | take an edit to a shader while the program runs | [`Program::reload`], [`Program::files`] |
//! | replace data every frame | [`UniformStream`], [`StorageStream`], [`VertexStream`], [`IndexStream`] |
//! | draw vertices whose format comes from a file | [`ByteBuffer`], [`Format::vector`] |
//! | feed a block that is not `layout(std140)` | [`ReflectedBuffer`] |
//! | keep several blocks or meshes in one GL buffer | [`SharedBuffer`] |
//! | choose the GL functions that set up a vertex array | [`AttributePath`] |
//! | look at a layout | [`std140::describe`] for a type's, [`Gpu::reflect`] for a program's |
//!
//! The items of [`description`], [`generic`] and [`vertex_format`] can also be named from the crate's root.
//!
//! # Types
//!
//! | Rust | GLSL |
//! |---|---|
//! | `f32` `f64` `i32` `u32` `bool` | `float` `double` `int` `uint` `bool` |
//! | `i64` `u64` | `int64_t` `uint64_t` |
//! | `[f32; 3]`, `[[f32; 3]; 2]` | `vec3`, `mat2x3`; likewise for each length from 2 to 4 |
//! | any other `[T; N]`, and [`Array<T, N>`] | an array |
//! | `Vec<T>` or `&[T]` as the last field or the whole value | a runtime-sized array, in a storage block |
//! | a derived struct, or fieldless `repr(u32)` or `repr(i32)` enum | a struct, `uint` or `int` |
//! | `Box<T>`; for writing only, `&T`, `Rc<T>`, `Arc<T>`, `Cow<T>` | `T` |
//!
//! A vertex may also hold 8 and 16-bit integers, `half::f16`, [`Int2_10_10_10`], [`UInt2_10_10_10`] and
//! [`UInt10F_11F_11F`].
//!
//! # Attributes
//!
//! All three derives read `#[layout(...)]`, as in `#[layout(normalized)] color: [u8; 4]`.
//!
//! | on | key | meaning |
//! |---|---|---|
//! | any field | `name = ".."` | its name in GLSL |
//! | any field | `skip` | the shader does not get it |
//! | any field | `as = Type` | it is cloned, and converted to that type with `Into` |
//! | a vertex's field | `normalized`, `cast` | integers arrive as floats: scaled to at most 1, or unscaled |
//! | a vertex's field | `location = N` | it feeds this location, whatever the input's name |
//! | a vertex's field | `bgra` | with `normalized`: the colour is stored blue first |
//! | a block's field | `row_major`, `offset = N`, `align = N` | as GLSL's qualifiers of those names |
//! | a struct | `shader = "path"` | it must match that file, or it does not compile. Needs the feature `shaders` |
//! | a struct | `name = ".."`, `prefix = ".."` | its name in GLSL; text before each field's name |
//! | a struct | `transparent` | it stands for its only field that is not skipped |
//! | a vertex | `mirror = Type` | it describes another crate's vertex, for [`vertex::mirror`] |
//! | a struct or an enum | `crate = "path"` | where `layout_runtime` is, if you renamed it |
//!
//! The longer form `shader("path", ..)` takes files, headers and macros as [`shader_types!`] does, and three flags.
//! `uniforms` says that the struct holds the plain uniforms, `partial` that other structs feed the remaining inputs or
//! uniforms, and `reflected` that a [`ReflectedBuffer`] fills the block.
//!
//! # Features
//!
//! | feature | gives |
//! |---|---|
//! | `gl` (default) | everything that calls GL. Without it the crate is `no_std` |
//! | `shaders` | `#[layout(shader = "..")]` and [`shader_types!`], which read shader files at compile time |
//! | `headless` | [`Headless`], a context with no window |
//! | `log` | warnings go to the `log` crate, and not to standard error or the browser's console |
//! | `glam-032`, `glam-033`, `glam-034`, `mint`, `nalgebra`, `half` | those libraries' types as fields |
//! | `glow-017` | glow 0.17 in place of 0.18, for an egui app |
//!
//! `layout_runtime::glow` is the glow that this crate uses: 0.18 in a new project, or 0.17 if your lockfile has that.
//! Only an application should turn on `glow-017`, since it changes that release for the whole build. A library should
//! not depend on glow itself, and should write `use layout_runtime::glow;`.
//!
// A link to an item that this build lacks leads to the table of features.
#![cfg_attr(not(feature = "headless"), doc = "[`Headless`]: #features")]
#![cfg_attr(not(feature = "shaders"), doc = "[`shader_types!`]: #features")]
#![cfg_attr(
    not(feature = "gl"),
    doc = "[`AttributePath`]: #features",
    doc = "[`ByteBuffer`]: #features",
    doc = "[`Check`]: #features",
    doc = "[`Error`]: #features",
    doc = "[`Gpu`]: #features",
    doc = "[`Gpu::allow`]: #features",
    doc = "[`Gpu::attach_uniform_block`]: #features",
    doc = "[`Gpu::check_draws`]: #features",
    doc = "[`Gpu::reflect`]: #features",
    doc = "[`Gpu::verify_uniform_block`]: #features",
    doc = "[`Gpu::verify_vertex`]: #features",
    doc = "[`IndexBuffer`]: #features",
    doc = "[`IndexStream`]: #features",
    doc = "[`PlainUniforms`]: #features",
    doc = "[`PlainUniforms::partial`]: #features",
    doc = "[`Program`]: #features",
    doc = "[`Program::dispatch`]: #features",
    doc = "[`Program::dispatch_indirect`]: #features",
    doc = "[`Program::files`]: #features",
    doc = "[`Program::reload`]: #features",
    doc = "[`Program::set_uniform`]: #features",
    doc = "[`ReflectedBuffer`]: #features",
    doc = "[`SharedBuffer`]: #features",
    doc = "[`StorageBuffer`]: #features",
    doc = "[`StorageStream`]: #features",
    doc = "[`UniformArray`]: #features",
    doc = "[`UniformBuffer`]: #features",
    doc = "[`UniformStream`]: #features",
    doc = "[`VertexArray`]: #features",
    doc = "[`VertexArray::draw`]: #features",
    doc = "[`VertexArray::draw_indirect`]: #features",
    doc = "[`VertexArray::draw_instances`]: #features",
    doc = "[`VertexArray::draw_range`]: #features",
    doc = "[`VertexBuffer`]: #features",
    doc = "[`VertexStream`]: #features",
    doc = "[`vertex::configure`]: #features"
)]
#![cfg_attr(not(feature = "gl"), no_std)]

extern crate alloc;

// This also makes `glow` mean that release in every module.
// It is hidden so that a reference built with every feature does not present glow 0.17 as the default.
#[cfg(feature = "glow-017")]
#[doc(hidden)]
pub extern crate layout_glow_017 as glow;
#[cfg(all(feature = "gl", not(feature = "glow-017")))]
pub use glow;

#[cfg(feature = "gl")]
mod constructors;
#[cfg(feature = "gl")]
mod driver;
mod glsl;
mod layout;
#[cfg(feature = "gl")]
mod objects;
mod standards;
mod verify;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use layout::{Array, DataError, Std140, Std430, Vertex};
/// Makes Rust structs from your shaders. Needs the `shaders` feature.
///
/// ```
/// mod tinted {
///     // For a file, write its path in place of `text(..)`.
///     layout_runtime::shader_types!(
///         text("layout(std140) uniform Paint { vec4 tint; }; in vec2 corner;
///               void main() { gl_Position = vec4(corner, tint.zw); }", stage = vertex),
///         header = "#version 330 core",
///         program,
///     );
/// }
///
/// # let gpu = layout_runtime::Gpu::headless()?;
/// let program = tinted::program(&gpu).build()?;
/// let paint = layout_runtime::UniformBuffer::new(&gpu, &tinted::Paint { tint: [1.0; 4] })?;
/// paint.attach(&program, "Paint", 0)?;
/// let vertex = tinted::Inputs { corner: [0.0, 1.0] };
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
#[cfg(feature = "shaders")]
pub use layout_derive::shader_types;
pub use layout_derive::{Std140, Std430, Vertex};
pub use standards::{std140, std430};
pub use verify::Report;

/// Bytes, pointers and GLSL text for vertex types with no GL, and `configure` for a bare glow context.
pub mod vertex {
    pub use crate::glsl::inputs::glsl;
    pub use crate::layout::vertex::bytes::bytes;
    pub use crate::layout::vertex::mirror::{Mirror, mirror};
    pub use crate::layout::vertex::pointer::{Pointer, PointerFunction, pointers};
    #[cfg(feature = "gl")]
    pub use crate::objects::configure::{ConfigureOptions, configure, configure_with};
}

#[cfg(feature = "headless")]
pub use objects::Headless;
#[cfg(feature = "gl")]
pub use {
    driver::Error,
    layout_glsl::Stage,
    objects::{
        BufferUsage, ByteBuffer, Check, DrawChecks, Gpu, IndexBuffer, IndexStream, PlainUniforms, Primitive, Program,
        ProgramBuilder, ReflectedBuffer, SharedBuffer, StorageBuffer, StorageStream, StreamMode, UniformArray,
        UniformBuffer, UniformStream, VertexArray, VertexArrayBuilder, VertexBuffer, VertexStream,
    },
};

/// Read-only descriptions of a type's layout, a linked program or a context, for tools and debugging.
///
/// Nothing here sends data to a shader. For that, see [where to look](crate#where-to-look). A description comes from
/// [`std140::describe`], `Gpu::reflect` or `Gpu::version`, and GLSL text from [`std140::glsl`].
pub mod description {
    #[cfg(feature = "gl")]
    pub use crate::driver::{Api, Feature, Reflection, Uniform, Version};
    pub use crate::glsl::{GlslError, GlslOptions};
    pub use crate::layout::{
        Attribute, Block, Content, Dimension, GlslType, Majority, MatrixLayout, Member, Scalar, ValueType,
    };
    pub use crate::verify::{BlockKind, Fault, Input};
}

/// The traits and marker types in our signatures. You name them only in generic code of your own.
pub mod generic {
    pub use crate::layout::{Elements, Field, Layout, Rules, Std140Layout, Std430Layout, VertexField};
    #[cfg(feature = "gl")]
    pub use crate::objects::{Index, ProgramHandle, VertexSet, VertexSource};
}

/// Packed vertex fields, and formats that are known only at run time. `#[derive(Vertex)]` works out all other formats.
pub mod vertex_format {
    pub use crate::layout::{Component, Conversion, Format, Int2_10_10_10, UInt2_10_10_10, UInt10F_11F_11F};
    #[cfg(feature = "gl")]
    pub use crate::objects::{AttributePath, ByteAttribute};
}

// Programs also name these items from the crate's root, where the reference would bury the few that most programs need.
#[doc(hidden)]
pub use {description::*, generic::*, vertex_format::*};
