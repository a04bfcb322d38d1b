//! x
#![cfg_attr(not(feature = "gl"), no_std)]

extern crate alloc;

#[cfg(all(feature = "gl", target_family = "wasm", not(target_os = "emscripten")))]
compile_error!("glow cannot reflect blocks on WebGL; use `default-features = false` and upload `std140::to_vec`");

mod layout;
#[cfg(feature = "gl")]
mod objects;
#[cfg(feature = "gl")]
mod reflect;
mod standards;
mod text;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use layout::block::error::DataError;
pub use layout::block::field::Field;
pub use layout::block::rules::{Rules, Std140Layout, Std430Layout};
pub use layout::block::traits::{Layout, Std140, Std430};
pub use layout::description::{Block, Content, Dimension, MatrixLayout, Member};
pub use layout::types::array::Array;
pub use layout::value_type::{GlslType, Majority, Scalar, ValueType};
pub use layout::vertex::Vertex;
pub use layout::vertex::attribute::Attribute;
pub use layout::vertex::format::{Component, Conversion, Format};
pub use layout::vertex::types::{Int2_10_10_10, UInt2_10_10_10, VertexField};
pub use layout_derive::{Std140, Std430, Vertex};
pub use standards::{std140, std430};
pub use text::glsl::{GlslError, block::GlslOptions};
pub use text::verify::block::BlockKind;
pub use text::verify::report::{Fault, Report};
pub use text::verify::vertex::Input;

/// GLSL text for vertex types, with no GL.
pub mod vertex {
    pub use crate::text::glsl::inputs::glsl;
}

#[cfg(feature = "headless")]
pub use objects::headless::Headless;
#[cfg(feature = "gl")]
pub use {
    glow,
    objects::buffer::{
        index::{Index, IndexBuffer},
        ring::StreamMode,
        shared::SharedBuffer,
        storage::StorageBuffer,
        stream::{StorageStream, UniformStream, VertexStream},
        uniform::UniformBuffer,
        uniform_array::UniformArray,
        vertex::VertexBuffer,
        vertex_data::VertexSource,
    },
    objects::error::Error,
    objects::gpu::Gpu,
    objects::program::{Program, ProgramHandle, builder::ProgramBuilder, stage::Stage},
    objects::verification::VertexSet,
    objects::vertex_array::{VertexArray, builder::VertexArrayBuilder, feed::AttributePath, primitive::Primitive},
    reflect::Reflection,
    reflect::device::{Api, Feature, Version},
    reflect::variables::Uniform,
};
