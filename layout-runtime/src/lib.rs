//! std140, std430 and vertex layouts from plain structs, uploaded with [glow](https://docs.rs/glow) and
//! verified against the driver. Either the shader sees exactly your values, or you get an error that
//! names the member and the fix.
//!
//! ```
//! use layout_runtime::{Gpu, Primitive, Std140, UniformBuffer, Vertex, VertexArray, VertexBuffer, field, glow};
//! use std::sync::Arc;
//!
//! #[derive(Std140)]
//! struct Matrices { projection: [[f32; 4]; 4], view: [[f32; 4]; 4] }
//!
//! #[derive(Vertex)]
//! struct CubeVertex { position: [f32; 3], #[layout(normalized)] color: [u8; 4] }
//!
//! # let owner = Gpu::headless()?;
//! # let linked = layout_runtime::Program::builder(&owner).vertex("#version 330
//! # layout(std140) uniform Matrices { mat4 projection; mat4 view; }; in vec3 position; in vec4 color;
//! # void main() { gl_Position = projection * view * vec4(position, color.a); }").build()?;
//! # let (gl, program): (Arc<glow::Context>, glow::Program) = (owner.gl().clone(), linked.raw());
//! # let (projection, view) = ([[0.0; 4]; 4], [[0.0; 4]; 4]);
//! # let cube_vertices: [CubeVertex; 0] = [];
//! // SAFETY: the context stays current on this thread.
//! let gpu = unsafe { Gpu::new(gl.clone()) }?;
//!
//! let mut matrices = UniformBuffer::new(&gpu, &Matrices { projection, view })?;
//! matrices.attach(program, "Matrices", 0)?; // verifies, then binds both sides
//! matrices.set(field!(Matrices, view), &view)?; // 64 bytes at offset 64
//!
//! let vertices = VertexBuffer::new(&gpu, &cube_vertices)?;
//! let cube = VertexArray::builder(&gpu).vertices(&vertices).build(program)?; // verified too
//! // SAFETY: the program is linked.
//! unsafe { glow::HasContext::use_program(&*gl, Some(program)) };
//! cube.draw(Primitive::Triangles)?;
//! # Ok::<(), layout_runtime::Error>(())
//! ```
//!
//! # Where to look
//!
//! | to | use |
//! |---|---|
//! | get bytes, offsets or GLSL, with no GL | [`std140`], [`std430`], [`vertex`] |
//! | check a struct against a shader file in `cargo check` | `#[layout(shader = "..")]`, `shader_types!` |
//! | keep your own buffers and vertex arrays | `vertex::configure`, `Gpu::attach_uniform_block` |
//! | set uniforms outside blocks | `PlainUniforms` |
//! | feed uniform blocks | `UniformBuffer`, `UniformArray`, `SharedBuffer`, `ReflectedBuffer` |
//! | feed and read storage blocks | `StorageBuffer` |
//! | draw | `VertexBuffer`, `IndexBuffer`, `VertexArray` |
//! | draw vertices whose format comes from a file | `ByteBuffer`, [`Format::vector`] |
//! | find a forgotten `attach` or the wrong program at the draw | `Gpu::check_draws` |
//! | replace data every frame | `UniformStream`, `StorageStream`, `VertexStream`, `IndexStream` |
//! | check a struct against a shader in a test | `Gpu::headless`, `Program`, `Gpu::verify_uniform_block` |
//!
//! # Types
//!
//! | Rust | GLSL |
//! |---|---|
//! | `f32` `f64` `i32` `u32` `bool` | `float` `double` `int` `uint` `bool` |
//! | `i64` `u64` | `int64_t` `uint64_t` |
//! | `[f32; 3]`, `[[f32; 3]; 2]` | `vec3`, `mat2x3`; likewise for each length from 2 to 4 |
//! | any other `[T; N]`, and [`Array<T, N>`] | an array |
//! | `Vec<T>` or `&[T]` as the last field or the whole value | a runtime-sized array |
//! | a derived struct, or fieldless `repr(u32)` or `repr(i32)` enum | a struct, `uint` or `int` |
//! | `Box<T>`; for writing only, `&T`, `Rc<T>`, `Arc<T>`, `Cow<T>` | `T` |
//!
//! A vertex may also hold 8 and 16-bit integers, `half::f16`, [`Int2_10_10_10`], [`UInt2_10_10_10`] and
//! [`UInt10F_11F_11F`].
//!
//! # Attributes
//!
//! | on | keys of `#[layout(...)]` |
//! |---|---|
//! | a struct | `name = ".."`, `prefix = ".."`, `transparent`, `crate = "path"`, `mirror = Type`, `shader = "file"` |
//! | in `shader("file", ..)` | `file(..)`, `text(..)`, `header = ".."`, `header_file = ".."`, `include = ".."`, `define = ".."`, `stage = vertex`, `vulkan`, `uniforms`, `partial`, `reflected` |
//! | any field | `name = ".."`, `skip`, `as = Type` |
//! | a block's field | `row_major`, `offset = N`, `align = N` |
//! | a vertex's field | `location = N`, `normalized`, `cast`, `bgra` |
//!
//! # Features
//!
//! `gl` is the default; without it the crate is `no_std`. `headless` adds a context with no window.
//! `shaders` reads shader files at compile time. `glow-017` chooses that release of glow, as egui needs.
//! `glam-032`, `glam-033`, `glam-034`, `mint`, `nalgebra` and `half` add those libraries' types.
#![cfg_attr(not(feature = "gl"), no_std)]

extern crate alloc;

// This also makes `glow` mean that release in every module.
#[cfg(feature = "glow-017")]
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

pub use glsl::{GlslError, GlslOptions};
pub use layout::{
    Array, Attribute, Block, Component, Content, Conversion, DataError, Dimension, Elements, Field, Format, GlslType,
    Int2_10_10_10, Layout, Majority, MatrixLayout, Member, Rules, Scalar, Std140, Std140Layout, Std430, Std430Layout,
    UInt2_10_10_10, UInt10F_11F_11F, ValueType, Vertex, VertexField,
};
#[cfg(feature = "shaders")]
pub use layout_derive::shader_types;
pub use layout_derive::{Std140, Std430, Vertex};
pub use standards::{std140, std430};
pub use verify::{BlockKind, Fault, Input, Report};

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
    driver::{Api, Error, Feature, Reflection, Uniform, Version},
    layout_glsl::Stage,
    objects::{
        AttributePath, BufferUsage, ByteAttribute, ByteBuffer, DrawChecks, Gpu, Index, IndexBuffer, IndexStream,
        PlainUniforms, Primitive, Program, ProgramBuilder, ProgramHandle, ReflectedBuffer, SharedBuffer, StorageBuffer,
        StorageStream, StreamMode, UniformArray, UniformBuffer, UniformStream, VertexArray, VertexArrayBuilder,
        VertexBuffer, VertexSet, VertexSource, VertexStream,
    },
};
