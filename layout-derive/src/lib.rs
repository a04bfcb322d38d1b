//! The derives of [`layout-runtime`](https://docs.rs/layout-runtime). Depend on that crate, which
//! re-exports and documents them.

mod attributes;
mod editions;
mod expand;
mod fragments;
mod item;
mod model;
#[cfg_attr(not(feature = "shaders"), path = "no_shader.rs")]
mod shader;
mod validate;
mod values;

use expand::Standard;
use proc_macro::TokenStream;

/// Gives a struct or a fieldless enum a std140 layout, worked out at compile time.
///
/// Use it for a `layout(std140)` block, a struct inside one, or plain uniforms. Write the fields in the shader's order,
/// with no padding. The struct needs no `repr(C)` or `Copy`, and an enum needs `repr(u32)` or `repr(i32)`.
///
/// The front page of `layout_runtime` has an example, the types that a field may have, and the keys of `#[layout(..)]`.
#[proc_macro_derive(Std140, attributes(layout))]
pub fn derive_std140(input: TokenStream) -> TokenStream {
    expand::block(input.into(), Standard::Std140).into()
}

/// Gives a struct or a fieldless enum a std430 layout, worked out at compile time.
///
/// Use it for a `layout(std430)` storage block, or a struct inside one. The last field of a block may be a `Vec`, for a
/// runtime-sized array. The rest is as for [`Std140`](derive@Std140), and one type may derive both.
#[proc_macro_derive(Std430, attributes(layout))]
pub fn derive_std430(input: TokenStream) -> TokenStream {
    expand::block(input.into(), Standard::Std430).into()
}

/// Describes a struct's fields as vertex attributes.
///
/// Each field feeds the vertex shader's input of the same name, or the one at its `#[layout(location = N)]`. An integer
/// field feeds an integer input, unless `#[layout(normalized)]` or `#[layout(cast)]` makes it a float.
///
/// On a `#[layout(transparent)]` newtype or a fieldless enum, the derive makes a type that such a field can have.
#[proc_macro_derive(Vertex, attributes(layout))]
pub fn derive_vertex(input: TokenStream) -> TokenStream {
    expand::vertex(input.into()).into()
}

/// Writes a struct for each block and GLSL struct in the shaders that it is given.
///
/// Their names are in UpperCamelCase, and their fields are public and in snake_case. `Inputs` holds the vertex
/// inputs, and `Uniforms` the uniforms outside blocks. The entries below are separated by commas. Paths start in the
/// folder of your `Cargo.toml`.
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
