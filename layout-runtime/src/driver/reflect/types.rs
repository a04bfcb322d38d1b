//! The driver's type codes.

use crate::layout::{GlslType, Scalar, ValueType};

/// From `GL_OES_EGL_image_external`, which glow does not list.
const SAMPLER_EXTERNAL_OES: u32 = 0x8D66;

// These are from `GL_ARB_gpu_shader_int64`, which glow does not list either.
const INT64: u32 = 0x140E;
const UNSIGNED_INT64: u32 = 0x140F;
const INT64_VEC2: u32 = 0x8FE9;
const INT64_VEC4: u32 = 0x8FEB;
const UNSIGNED_INT64_VEC2: u32 = 0x8FF5;
const UNSIGNED_INT64_VEC4: u32 = 0x8FF7;

pub(super) fn glsl_type(code: u32) -> GlslType {
    macro_rules! values {
        ($($scalar:ident: $($code:ident $columns:literal $rows:literal),+;)*) => {
            match code {
                $($(glow::$code => return GlslType::Value(ValueType::new(Scalar::$scalar, $columns, $rows)),)+)*
                _ => {}
            }
        };
    }
    macro_rules! opaque {
        ($kind:ident: $($code:ident $name:literal,)*) => {
            match code {
                $(glow::$code => return GlslType::$kind($name),)*
                _ => {}
            }
        };
    }
    values! {
        Float: FLOAT 1 1, FLOAT_VEC2 1 2, FLOAT_VEC3 1 3, FLOAT_VEC4 1 4;
        Float: FLOAT_MAT2 2 2, FLOAT_MAT2x3 2 3, FLOAT_MAT2x4 2 4;
        Float: FLOAT_MAT3x2 3 2, FLOAT_MAT3 3 3, FLOAT_MAT3x4 3 4;
        Float: FLOAT_MAT4x2 4 2, FLOAT_MAT4x3 4 3, FLOAT_MAT4 4 4;
        Double: DOUBLE 1 1, DOUBLE_VEC2 1 2, DOUBLE_VEC3 1 3, DOUBLE_VEC4 1 4;
        Double: DOUBLE_MAT2 2 2, DOUBLE_MAT2x3 2 3, DOUBLE_MAT2x4 2 4;
        Double: DOUBLE_MAT3x2 3 2, DOUBLE_MAT3 3 3, DOUBLE_MAT3x4 3 4;
        Double: DOUBLE_MAT4x2 4 2, DOUBLE_MAT4x3 4 3, DOUBLE_MAT4 4 4;
        Int: INT 1 1, INT_VEC2 1 2, INT_VEC3 1 3, INT_VEC4 1 4;
        UInt: UNSIGNED_INT 1 1, UNSIGNED_INT_VEC2 1 2, UNSIGNED_INT_VEC3 1 3, UNSIGNED_INT_VEC4 1 4;
        Bool: BOOL 1 1, BOOL_VEC2 1 2, BOOL_VEC3 1 3, BOOL_VEC4 1 4;
    }
    opaque! { Sampler:
        SAMPLER_1D "sampler1D", SAMPLER_2D "sampler2D", SAMPLER_3D "sampler3D", SAMPLER_CUBE "samplerCube",
        SAMPLER_2D_RECT "sampler2DRect", SAMPLER_BUFFER "samplerBuffer", SAMPLER_1D_ARRAY "sampler1DArray",
        SAMPLER_2D_ARRAY "sampler2DArray", SAMPLER_CUBE_MAP_ARRAY "samplerCubeArray",
        SAMPLER_2D_MULTISAMPLE "sampler2DMS", SAMPLER_2D_MULTISAMPLE_ARRAY "sampler2DMSArray",
        INT_SAMPLER_1D "isampler1D", INT_SAMPLER_2D "isampler2D", INT_SAMPLER_3D "isampler3D",
        INT_SAMPLER_CUBE "isamplerCube", INT_SAMPLER_2D_RECT "isampler2DRect",
        INT_SAMPLER_BUFFER "isamplerBuffer", INT_SAMPLER_1D_ARRAY "isampler1DArray",
        INT_SAMPLER_2D_ARRAY "isampler2DArray", INT_SAMPLER_CUBE_MAP_ARRAY "isamplerCubeArray",
        INT_SAMPLER_2D_MULTISAMPLE "isampler2DMS", INT_SAMPLER_2D_MULTISAMPLE_ARRAY "isampler2DMSArray",
        UNSIGNED_INT_SAMPLER_1D "usampler1D", UNSIGNED_INT_SAMPLER_2D "usampler2D",
        UNSIGNED_INT_SAMPLER_3D "usampler3D", UNSIGNED_INT_SAMPLER_CUBE "usamplerCube",
        UNSIGNED_INT_SAMPLER_2D_RECT "usampler2DRect", UNSIGNED_INT_SAMPLER_BUFFER "usamplerBuffer",
        UNSIGNED_INT_SAMPLER_1D_ARRAY "usampler1DArray", UNSIGNED_INT_SAMPLER_2D_ARRAY "usampler2DArray",
        UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY "usamplerCubeArray",
        UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE "usampler2DMS",
        UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY "usampler2DMSArray", SAMPLER_1D_SHADOW "sampler1DShadow",
        SAMPLER_2D_SHADOW "sampler2DShadow", SAMPLER_CUBE_SHADOW "samplerCubeShadow",
        SAMPLER_2D_RECT_SHADOW "sampler2DRectShadow", SAMPLER_1D_ARRAY_SHADOW "sampler1DArrayShadow",
        SAMPLER_2D_ARRAY_SHADOW "sampler2DArrayShadow", SAMPLER_CUBE_MAP_ARRAY_SHADOW "samplerCubeArrayShadow",
    }
    opaque! { Image:
        IMAGE_1D "image1D", IMAGE_2D "image2D", IMAGE_3D "image3D", IMAGE_CUBE "imageCube",
        IMAGE_2D_RECT "image2DRect", IMAGE_BUFFER "imageBuffer", IMAGE_1D_ARRAY "image1DArray",
        IMAGE_2D_ARRAY "image2DArray", IMAGE_CUBE_MAP_ARRAY "imageCubeArray", IMAGE_2D_MULTISAMPLE "image2DMS",
        IMAGE_2D_MULTISAMPLE_ARRAY "image2DMSArray", INT_IMAGE_1D "iimage1D", INT_IMAGE_2D "iimage2D",
        INT_IMAGE_3D "iimage3D", INT_IMAGE_CUBE "iimageCube", INT_IMAGE_2D_RECT "iimage2DRect",
        INT_IMAGE_BUFFER "iimageBuffer", INT_IMAGE_1D_ARRAY "iimage1DArray", INT_IMAGE_2D_ARRAY "iimage2DArray",
        INT_IMAGE_CUBE_MAP_ARRAY "iimageCubeArray", INT_IMAGE_2D_MULTISAMPLE "iimage2DMS",
        INT_IMAGE_2D_MULTISAMPLE_ARRAY "iimage2DMSArray", UNSIGNED_INT_IMAGE_1D "uimage1D",
        UNSIGNED_INT_IMAGE_2D "uimage2D", UNSIGNED_INT_IMAGE_3D "uimage3D", UNSIGNED_INT_IMAGE_CUBE "uimageCube",
        UNSIGNED_INT_IMAGE_2D_RECT "uimage2DRect", UNSIGNED_INT_IMAGE_BUFFER "uimageBuffer",
        UNSIGNED_INT_IMAGE_1D_ARRAY "uimage1DArray", UNSIGNED_INT_IMAGE_2D_ARRAY "uimage2DArray",
        UNSIGNED_INT_IMAGE_CUBE_MAP_ARRAY "uimageCubeArray", UNSIGNED_INT_IMAGE_2D_MULTISAMPLE "uimage2DMS",
        UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY "uimage2DMSArray",
    }
    match code {
        INT64 => GlslType::Value(ValueType::new(Scalar::Int64, 1, 1)),
        UNSIGNED_INT64 => GlslType::Value(ValueType::new(Scalar::UInt64, 1, 1)),
        INT64_VEC2..=INT64_VEC4 => GlslType::Value(ValueType::new(Scalar::Int64, 1, (code - INT64_VEC2) as usize + 2)),
        UNSIGNED_INT64_VEC2..=UNSIGNED_INT64_VEC4 => {
            GlslType::Value(ValueType::new(Scalar::UInt64, 1, (code - UNSIGNED_INT64_VEC2) as usize + 2))
        }
        SAMPLER_EXTERNAL_OES => GlslType::Sampler("samplerExternalOES"),
        _ => GlslType::Other(code),
    }
}
