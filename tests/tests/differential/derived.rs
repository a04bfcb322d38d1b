//! The derived side of a random block, with its type erased.

use crate::glsl::{Layout, is_uniform};
use crate::model::Struct;
use layout_runtime::__private::Shape;
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{
    Block, Error, GlslError, GlslOptions, Gpu, Program, Std140, Std430, StorageBuffer, std140, std430,
};
use std::any::Any;

/// Numbers a value's scalars 1, 2, 3 and so on.
#[derive(Default)]
pub(crate) struct Counter(u32);

/// A scalar made from its number, so that a value in the wrong place shows.
pub(crate) trait Numbered {
    fn numbered(n: u32) -> Self;
}

macro_rules! numbered {
    ($($ty:ty: $make:expr,)*) => {$(
        impl Numbered for $ty {
            fn numbered(n: u32) -> Self {
                $make(n)
            }
        }
    )*};
}

numbered! {
    f32: |n| n as f32 + 0.25,
    f64: |n| f64::from(n) + 0.1,
    i32: |n| -(n as i32),
    u32: |n| n | 0x8000_0000,
    bool: |n| n % 3 != 0,
}

impl Counter {
    pub(crate) fn next<T: Numbered>(&mut self) -> T {
        self.0 += 1;
        T::numbered(self.0)
    }

    pub(crate) fn vector<T: Numbered, const ROWS: usize>(&mut self) -> [T; ROWS] {
        core::array::from_fn(|_| self.next())
    }

    pub(crate) fn matrix<T: Numbered, const ROWS: usize, const COLUMNS: usize>(&mut self) -> [[T; ROWS]; COLUMNS] {
        core::array::from_fn(|_| self.vector())
    }
}

type RoundTrip = Box<dyn Fn(&str) -> Vec<u8>>;
type OnProgram<T> = Box<dyn Fn(&Gpu, &Program, &Struct) -> Result<T, Error>>;

pub(crate) struct Derived {
    pub layout: Layout,
    pub description: Block,
    pub shape: &'static Shape,
    pub glsl: fn(bool) -> Result<String, GlslError>,
    pub verify: fn(&Gpu, &Program, &Struct) -> Result<(), Error>,
    /// Attaches the value at binding 0, and returns the buffer.
    pub upload: OnProgram<Box<dyn Any>>,
    /// Asserts that the bytes read back, and returns them.
    pub round_trip: RoundTrip,
}

fn options(instance: bool) -> GlslOptions<'static> {
    if instance { GlslOptions::new().instance("block").binding(0) } else { GlslOptions::new() }
}

macro_rules! round_trip {
    ($module:ident, $make:ident) => {
        Box::new(move |label| {
            let value = $make(&mut Counter::default());
            let mut bytes = vec![0xaa; $module::size_of_val(&value)];
            assert!($module::write(&value, &mut bytes) == Ok(bytes.len()), "{label}");
            assert!($module::read(&bytes).is_ok_and(|read: T| read == value), "{label}");
            bytes
        })
    };
}

impl Derived {
    pub(crate) fn both<T: Std140 + Std430 + PartialEq + 'static>(make: fn(&mut Counter) -> T) -> [Self; 2] {
        let std140 = Self {
            layout: Layout::Std140,
            description: std140::describe::<T>(),
            shape: <T as layout_runtime::Layout<layout_runtime::Std140Layout>>::SHAPE,
            glsl: |instance| std140::glsl_with::<T>(&options(instance)),
            verify: |gpu, program, block| {
                if is_uniform(block, Layout::Std140) {
                    gpu.verify_uniform_block::<T>(program, &block.name)
                } else {
                    gpu.verify_storage_block_std140::<T>(program, &block.name)
                }
            },
            upload: Box::new(move |gpu, program, block| {
                let value = make(&mut Counter::default());
                if is_uniform(block, Layout::Std140) {
                    // `UniformBuffer<T>` does not compile for every `T` here.
                    let mut bytes = vec![0; gpu.attach_uniform_block::<T>(program, &block.name, 0)?];
                    std140::write(&value, &mut bytes)?;
                    return Ok(Box::new(RawBuffer::bind(gpu, &bytes)));
                }
                let buffer = StorageBuffer::new_std140(gpu, &value)?;
                buffer.attach(program, &block.name, 0)?;
                Ok(Box::new(buffer))
            }),
            round_trip: round_trip!(std140, make),
        };
        let std430 = Self {
            layout: Layout::Std430,
            description: std430::describe::<T>(),
            shape: <T as layout_runtime::Layout<layout_runtime::Std430Layout>>::SHAPE,
            glsl: |instance| std430::glsl_with::<T>(&options(instance)),
            verify: |gpu, program, block| gpu.verify_storage_block::<T>(program, &block.name),
            upload: Box::new(move |gpu, program, block| {
                let buffer = StorageBuffer::new(gpu, &make(&mut Counter::default()))?;
                buffer.attach(program, &block.name, 0)?;
                Ok(Box::new(buffer))
            }),
            round_trip: round_trip!(std430, make),
        };
        [std140, std430]
    }
}

struct RawBuffer(Gpu, glow::Buffer);

impl RawBuffer {
    fn bind(gpu: &Gpu, bytes: &[u8]) -> Self {
        let gl = gpu.gl();
        // SAFETY: the context is current.
        unsafe {
            let buffer = gl.create_buffer().unwrap();
            gl.bind_buffer_base(glow::UNIFORM_BUFFER, 0, Some(buffer));
            gl.buffer_data_u8_slice(glow::UNIFORM_BUFFER, bytes, glow::STATIC_DRAW);
            Self(gpu.clone(), buffer)
        }
    }
}

impl Drop for RawBuffer {
    fn drop(&mut self) {
        // SAFETY: the context is current, and the name is ours.
        unsafe { self.0.gl().delete_buffer(self.1) }
    }
}
