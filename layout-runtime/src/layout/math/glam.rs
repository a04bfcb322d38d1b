//! `Layout` and `VertexField` for glam's types, in each supported release.

macro_rules! vectors {
    ($glam:ident: $($scalar:ty => $($name:ident $rows:literal)+;)*) => {$($(
        block_type!([] $glam::$name as [$scalar; $rows], in_order: true, |vector| (*vector).into(), Self::from_array);
        vertex_type!([] $glam::$name as $scalar, 1, $rows);
    )+)*};
}

macro_rules! matrices {
    ($glam:ident: $($scalar:ty => $($name:ident $size:literal)+;)*) => {$($(
        block_type!(
            [] $glam::$name as [[$scalar; $size]; $size],
            in_order: true,
            Self::to_cols_array_2d,
            |columns| Self::from_cols_array_2d(&columns)
        );
        vertex_type!([] $glam::$name as $scalar, $size, $size);
    )+)*};
}

macro_rules! vertex_only {
    ($glam:ident: $($scalar:ty => $($name:ident $rows:literal)+;)*) => {$($(
        vertex_type!([] $glam::$name as $scalar, 1, $rows);
    )+)*};
}

macro_rules! block_only {
    ($glam:ident: $($scalar:ty => $($name:ident $rows:literal)+;)*) => {$($(
        block_type!([] $glam::$name as [$scalar; $rows], in_order: true, |vector| (*vector).into(), Self::from_array);
    )+)*};
}

macro_rules! release {
    ($glam:ident) => {
        vectors! { $glam:
            f32 => Vec2 2 Vec3 3 Vec3A 3 Vec4 4 Quat 4;
            f64 => DVec2 2 DVec3 3 DVec4 4 DQuat 4;
            i32 => IVec2 2 IVec3 3 IVec4 4;
            u32 => UVec2 2 UVec3 3 UVec4 4;
            bool => BVec2 2 BVec3 3 BVec4 4;
        }
        matrices! { $glam:
            f32 => Mat2 2 Mat3 3 Mat3A 3 Mat4 4;
            f64 => DMat2 2 DMat3 3 DMat4 4;
        }
        vertex_only! { $glam:
            i8 => I8Vec2 2 I8Vec3 3 I8Vec4 4;
            u8 => U8Vec2 2 U8Vec3 3 U8Vec4 4;
            i16 => I16Vec2 2 I16Vec3 3 I16Vec4 4;
            u16 => U16Vec2 2 U16Vec3 3 U16Vec4 4;
        }
        block_only! { $glam:
            i64 => I64Vec2 2 I64Vec3 3 I64Vec4 4;
            u64 => U64Vec2 2 U64Vec3 3 U64Vec4 4;
        }
        const _: () = {
            use $glam as glam;
            crate::layout::types::unsupported::convertible! {
                glam::Affine2 => glam::Mat3, glam::Affine3 => glam::Mat4, glam::Affine3A => glam::Mat4,
                glam::DAffine2 => glam::DMat3, glam::DAffine3 => glam::DMat4,
                glam::I8Vec2 => glam::IVec2, glam::I8Vec3 => glam::IVec3, glam::I8Vec4 => glam::IVec4,
                glam::U8Vec2 => glam::UVec2, glam::U8Vec3 => glam::UVec3, glam::U8Vec4 => glam::UVec4,
                glam::I16Vec2 => glam::IVec2, glam::I16Vec3 => glam::IVec3, glam::I16Vec4 => glam::IVec4,
                glam::U16Vec2 => glam::UVec2, glam::U16Vec3 => glam::UVec3, glam::U16Vec4 => glam::UVec4,
            }
        };
        // SIMD masks, whose bits are not a vertex format.
        block_type!([] $glam::BVec3A as [bool; 3], in_order: false, |mask| (*mask).into(), Self::from_array);
        block_type!([] $glam::BVec4A as [bool; 4], in_order: false, |mask| (*mask).into(), Self::from_array);
    };
}

#[cfg(feature = "glam-032")]
release!(glam_032);
#[cfg(feature = "glam-033")]
release!(glam_033);
#[cfg(feature = "glam-034")]
release!(glam_034);
