//! The derives ask no more of a type than they need.

use layout_runtime::{Component, Std140, Vertex, std140};
use std::marker::PhantomData;

const THREE: usize = 3;

#[test]
fn an_enum_in_a_vertex_may_have_a_destructor() {
    #[derive(Vertex)]
    #[repr(u32)]
    enum Mode {
        Only,
    }
    impl Drop for Mode {
        fn drop(&mut self) {}
    }
    #[derive(Vertex)]
    struct Point {
        mode: Mode,
    }
    let _point = Point { mode: Mode::Only };
    assert_eq!(Point::ATTRIBUTES[0].format.component(), Component::U32);
}

#[test]
fn a_skipped_reference_with_a_default_is_read() {
    #[derive(Std140)]
    struct Inline<'a, T: ?Sized> {
        value: f32,
        #[layout(skip)]
        label: &'a T,
    }
    #[derive(Std140)]
    struct InAClause<'a, T>
    where
        T: ?Sized,
    {
        value: f32,
        #[layout(skip)]
        all: &'a T,
    }
    assert_eq!(std140::read::<Inline<'_, str>>(&[0; 16]).unwrap().label, "");
    assert!(std140::read::<InAClause<'_, [u8]>>(&[0; 16]).unwrap().all.is_empty());
}

#[test]
fn a_named_length_that_is_not_stored_is_no_mistake() {
    trait Scalar {
        type Is;
    }
    impl<T> Scalar for Option<T> {
        type Is = f32;
    }
    #[derive(Std140)]
    #[layout(transparent)]
    struct Id<T>(u32, #[layout(skip)] PhantomData<T>);

    #[derive(Std140)]
    struct Block {
        projected: <Option<[f32; THREE]> as Scalar>::Is,
        tagged: Id<(u8, [f32; THREE])>,
    }
    assert_eq!(std140::offset_of!(Block, tagged), 4);
}

#[test]
fn a_length_may_be_the_type_s_own_constant() {
    #[derive(Vertex)]
    struct Point {
        weights: [f32; Self::LEN],
    }
    impl Point {
        const LEN: usize = 5;
    }
    assert_eq!(Point::ATTRIBUTES[0].format.array_len(), Some(5));
}

#[test]
fn a_last_field_may_name_its_own_struct_or_a_sum_of_traits() {
    trait Tagged {
        type Tag;
    }
    impl<V: Vertex> Tagged for V {
        type Tag = u8;
    }
    #[derive(Vertex)]
    struct Cyclic {
        position: f32,
        #[layout(skip)]
        tag: <Cyclic as Tagged>::Tag,
    }
    type Tag = <ByAlias as Tagged>::Tag;
    #[derive(Vertex)]
    struct ByAlias {
        tag: Tag,
    }
    const NAME_LEN: usize = ByLength::NAME.len();
    #[derive(Vertex)]
    struct ByLength {
        position: f32,
        #[layout(skip)]
        _name: Option<Box<[u8; NAME_LEN]>>,
    }
    assert_eq!(ByAlias::ATTRIBUTES.len(), ByLength::ATTRIBUTES.len());
    macro_rules! declare {
        ($object:ty) => {
            #[derive(Vertex)]
            struct Named {
                position: f32,
                #[layout(skip)]
                name: &'static $object,
            }
        };
    }
    declare!(dyn std::fmt::Display + Sync);
    assert_eq!(Cyclic { position: 0.0, tag: 3 }.tag, 3);
    assert_eq!(Named { position: 0.0, name: &7 }.name.to_string(), "7");
}

#[test]
fn generic_code_names_the_restart_index() {
    fn restart<I: layout_runtime::Index>() -> I {
        I::MAX
    }
    assert_eq!(restart::<u16>(), 0xffff);
}
