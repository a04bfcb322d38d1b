//! The derives compile, and lay out correctly, wherever users put them.
#![deny(warnings, missing_docs, unused, clippy::pedantic, unused_qualifications)]
#![forbid(unsafe_code)]

use layout_runtime::{Vertex, std140, std430};

#[no_implicit_prelude]
mod hostile {
    #![expect(non_camel_case_types, non_upper_case_globals, dead_code, reason = "names that could capture ours")]

    pub(super) mod core {}
    pub(super) mod layout_runtime {}
    struct usize;
    struct u32;
    struct str;
    struct Option;
    struct Some;
    struct None;
    struct Default;
    struct Layout;
    const out: () = ();
    const at: () = ();
    const place: () = ();
    const words: () = ();
    const shape: () = ();

    #[derive(::layout_runtime::Std140, ::layout_runtime::Std430, ::layout_runtime::Vertex)]
    pub(super) struct Shape<Order, Target, Rules, const N: ::core::primitive::usize> {
        out: Order,
        at: Target,
        #[layout(location = 7)]
        place: Rules,
        r#fn: ::layout_runtime::Array<f32, N>,
        #[layout(skip)]
        words: (),
    }

    #[derive(::layout_runtime::Std140, ::layout_runtime::Vertex)]
    #[repr(u32)]
    pub(super) enum r#Word {
        r#Only,
    }

    #[derive(::layout_runtime::Std140, ::layout_runtime::Vertex)]
    pub(super) struct Slot {
        #[layout(location = 1, offset = 4)]
        pack: Word,
        long: [f32; Self::LEN],
    }

    impl Slot {
        const LEN: ::core::primitive::usize = 5;
    }
}

pub(crate) mod engine {
    pub(crate) use layout_runtime as gpu;
}

macro_rules! declare {
    ($name:ident { $field:ident: [$ty:ty; $len:expr] at $offset:expr }) => {
        #[derive($crate::guest::engine::gpu::Std140)]
        #[layout(crate = $crate::guest::engine::gpu)]
        struct $name {
            #[layout(offset = $offset)]
            $field: [$ty; $len],
            own: f32,
        }
    };
}

declare!(FromMacro { passed: [f32; 3] at 16 });

#[derive(engine::gpu::Std430, engine::gpu::Vertex)]
#[layout(crate = "engine::gpu")]
struct Reexported {
    #[deprecated]
    old: f32,
    #[layout(normalized, align = 16)]
    new: u32,
}

#[derive(layout_runtime::Std140)]
struct Private(#[layout(name = "x")] f32);

trait Precision {
    type Real;
}

impl Precision for () {
    type Real = f64;
}

#[derive(layout_runtime::Std140)]
pub(crate) struct Defaulted<T = f32> {
    hidden: Private,
    value: T,
}

#[derive(layout_runtime::Std140)]
struct Associated<P: Precision> {
    value: [P::Real; 2],
    #[layout(skip)]
    marker: core::marker::PhantomData<P>,
}

#[test]
fn layouts_are_right_in_each_setting() {
    type Hostile = hostile::Shape<f32, [f32; 2], i32, 2>;
    assert_eq!((std140::size_of::<Hostile>(), std430::size_of::<Hostile>()), (64, 32));
    assert_eq!(Hostile::ATTRIBUTES[3].name, "fn");
    assert_eq!(std140::size_of::<hostile::Slot>(), 96);
    assert_eq!(std140::offset_of!(FromMacro, own), 28);
    assert_eq!(std430::offset_of!(Reexported, new), 16);
    assert_eq!(std140::offset_of!(Defaulted, value), 16);
    assert_eq!(std140::size_of::<Associated<()>>(), 16);
}
