//! The items that the API reference shows in modules can be named from the crate's root too.
#![expect(unused_imports, reason = "the imports are the test")]

use layout_runtime::{
    Api, Attribute, AttributePath, Block, BlockKind, ByteAttribute, Component, Content, Conversion, Dimension,
    Elements, Fault, Feature, Field, Format, GlslError, GlslOptions, GlslType, Index, Input, Int2_10_10_10, Layout,
    Majority, MatrixLayout, Member, ProgramHandle, Reflection, Rules, Scalar, Std140Layout, Std430Layout,
    UInt2_10_10_10, UInt10F_11F_11F, Uniform, ValueType, Version, VertexField, VertexSet, VertexSource,
};
