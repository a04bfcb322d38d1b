//! The derives of [`layout-runtime`](https://docs.rs/layout-runtime). Depend on that crate, which
//! re-exports and documents them.

mod attributes;
mod expand;
mod fragments;
mod model;
#[cfg_attr(not(feature = "shaders"), path = "no_shader.rs")]
mod shader;

mod validate;
mod values;

use expand::Standard;
use proc_macro::TokenStream;

/// Gives a struct or a fieldless enum a std140 layout, worked out at compile time.
#[proc_macro_derive(Std140, attributes(layout))]
pub fn derive_std140(input: TokenStream) -> TokenStream {
    expand::block(input.into(), Standard::Std140).into()
}

/// Gives a struct or a fieldless enum a std430 layout, worked out at compile time.
#[proc_macro_derive(Std430, attributes(layout))]
pub fn derive_std430(input: TokenStream) -> TokenStream {
    expand::block(input.into(), Standard::Std430).into()
}

/// Describes a struct's fields as vertex attributes. A transparent newtype or a fieldless enum
/// becomes a type that such a field can have.
#[proc_macro_derive(Vertex, attributes(layout))]
pub fn derive_vertex(input: TokenStream) -> TokenStream {
    expand::vertex(input.into()).into()
}

/// Writes the structs that match some shader files.
///
/// There is one for each block and GLSL struct, in UpperCamelCase with public snake_case fields; `Inputs` for
/// the vertex inputs; and `Uniforms` for the plain uniforms. Paths start beside `Cargo.toml`.
///
/// ```text
/// shader_types!("shaders/mesh.vert", "shaders/mesh.frag", header = "#version 330 core", constants, program);
/// ```
///
/// | entry | meaning |
/// |---|---|
/// | `"path"` | a file. Its name or its marks, such as `#type vertex`, give the stage |
/// | `file("path", stage = fragment, define = "NAME")` | a file with options of its own |
/// | `text("..", stage = vertex)` | GLSL in a string, with the same options |
/// | `header = ".."`, `header_file = "path"` | text before each stage, in this order |
/// | `include = "folder"`, `define = "NAME=VALUE"`, `stage = vertex`, `vulkan` | for all the pieces |
/// | `program` | adds `fn program(&Gpu) -> ProgramBuilder`, with that text and its includes built in |
/// | `constants` | adds a `const` for each macro and `const` with a scalar value. An array's length is a `usize` |
/// | `derive(Trait, ..)` | more derives for each struct |
/// | `math = glam` | glam's types in place of arrays |
/// | `crate = "path"` | where `layout_runtime` is |
#[cfg(feature = "shaders")]
#[proc_macro]
pub fn shader_types(input: TokenStream) -> TokenStream {
    shader::shader_types(input.into()).into()
}
