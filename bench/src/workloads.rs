//! The same structs for each library, once with its plainest types and once with glam's.

#![expect(non_local_definitions, reason = "from the derive of glsl-layout")]

use std::array::from_fn;

/// Numbers a value's scalars from 1 on, so that every library packs the same data and none of it is 0.
pub trait Make {
    fn make(counter: &mut u32) -> Self;
}

pub fn many<T: Make>(count: usize) -> Vec<T> {
    let mut counter = 0;
    (0..count).map(|_| T::make(&mut counter)).collect()
}

impl Make for u32 {
    fn make(counter: &mut u32) -> Self {
        *counter += 1;
        *counter
    }
}

impl Make for f32 {
    fn make(counter: &mut u32) -> Self {
        u32::make(counter) as f32
    }
}

impl<T: Make, const N: usize> Make for [T; N] {
    fn make(counter: &mut u32) -> Self {
        from_fn(|_| T::make(counter))
    }
}

macro_rules! make_from {
    ($($ty:ty: $plain:ty = $convert:expr;)*) => {$(
        impl Make for $ty {
            fn make(counter: &mut u32) -> Self {
                $convert(<$plain>::make(counter))
            }
        }
    )*};
}

macro_rules! make_family {
    ($vec2:ty, $vec3:ty, $vec4:ty, $mat3:ty, $mat4:ty, $matrix:expr, $matrix4:expr) => {
        make_from! {
            $vec2: [f32; 2] = Self::from;
            $vec3: [f32; 3] = Self::from;
            $vec4: [f32; 4] = Self::from;
            $mat3: [[f32; 3]; 3] = $matrix;
            $mat4: [[f32; 4]; 4] = $matrix4;
        }
    };
}

macro_rules! make_glam {
    ($($glam:ident)*) => {$(
        make_family!($glam::Vec2, $glam::Vec3, $glam::Vec4, $glam::Mat3, $glam::Mat4, |m| Self::from_cols_array_2d(&m), |m| Self::from_cols_array_2d(&m));
    )*};
}

make_glam!(glam glam_022);
make_family!(
    mint::Vector2<f32>,
    mint::Vector3<f32>,
    mint::Vector4<f32>,
    mint::ColumnMatrix3<f32>,
    mint::ColumnMatrix4<f32>,
    Self::from,
    Self::from
);
make_family!(
    glsl_layout::vec2,
    glsl_layout::vec3,
    glsl_layout::vec4,
    glsl_layout::mat3,
    glsl_layout::mat4,
    Self::from,
    Self::from
);

/// To encase a plain array is an array, so it needs newtypes to see vectors and matrices.
macro_rules! encase_newtypes {
    ($($name:ident($plain:ty) $kind:ident($($size:literal),+);)*) => {$(
        #[derive(Clone, Copy, Default)]
        pub struct $name($plain);

        impl AsRef<$plain> for $name {
            fn as_ref(&self) -> &$plain {
                &self.0
            }
        }

        impl AsMut<$plain> for $name {
            fn as_mut(&mut self) -> &mut $plain {
                &mut self.0
            }
        }

        impl From<$plain> for $name {
            fn from(plain: $plain) -> Self {
                Self(plain)
            }
        }

        make_from!($name: $plain = Self;);
        encase::$kind!($($size,)+ $name, f32; using AsRef AsMut From);
    )*};
}

encase_newtypes! {
    V2([f32; 2]) impl_vector(2);
    V3([f32; 3]) impl_vector(3);
    V4([f32; 4]) impl_vector(4);
    M3([[f32; 3]; 3]) impl_matrix(3, 3);
    M4([[f32; 4]; 4]) impl_matrix(4, 4);
}

macro_rules! structs {
    ($derives:tt $($name:ident { $($field:ident: $ty:ty),* })*) => {$(
        #[derive $derives]
        pub struct $name { $(pub $field: $ty),* }

        impl super::Make for $name {
            fn make(counter: &mut u32) -> Self {
                Self { $($field: super::Make::make(counter)),* }
            }
        }
    )*};
}

macro_rules! family {
    ($module:ident $derives:tt: $vec2:ty, $vec3:ty, $vec4:ty, $mat3:ty, $mat4:ty) => {
        pub mod $module {
            pub type Matrix = $mat4;
            structs! { $derives
                Camera { view: $mat4, projection: $mat4, eye: $vec3, exposure: f32 }
                Light { position: $vec3, radius: f32, color: $vec3, power: f32, direction: $vec3, cone: $vec2 }
                Particle { position: $vec3, velocity: $vec3, age: f32, color: $vec4 }
                Instance { model: $mat4, normal: $mat3, id: u32 }
            }
        }
    };
}

family!(plain (Clone, Copy, layout_runtime::Std140, layout_runtime::Std430): [f32; 2], [f32; 3], [f32; 4], [[f32; 3]; 3], [[f32; 4]; 4]);
family!(plain_crevice (Clone, Copy, crevice::std140::AsStd140, crevice::std430::AsStd430):
    mint::Vector2<f32>, mint::Vector3<f32>, mint::Vector4<f32>, mint::ColumnMatrix3<f32>, mint::ColumnMatrix4<f32>);
family!(plain_encase (Clone, Copy, encase::ShaderType): super::V2, super::V3, super::V4, super::M3, super::M4);
family!(plain_glsl_layout (Clone, Copy, glsl_layout::Uniform):
    glsl_layout::vec2, glsl_layout::vec3, glsl_layout::vec4, glsl_layout::mat3, glsl_layout::mat4);
family!(with_glam (Clone, Copy, layout_runtime::Std140, layout_runtime::Std430, crevice::std140::AsStd140, crevice::std430::AsStd430, encase::ShaderType):
    glam::Vec2, glam::Vec3, glam::Vec4, glam::Mat3, glam::Mat4);
family!(glam_glsl_layout (Clone, Copy, glsl_layout::Uniform): glam_022::Vec2, glam_022::Vec3, glam_022::Vec4, glam_022::Mat3, glam_022::Mat4);
