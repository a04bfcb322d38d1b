//! Generated code repeats the user's tokens, and draws no lint on them.

use layout_runtime::{Std140, Std430, Vertex, std140};

const START: usize = 16;
const PLACE: u32 = 1;

#[test]
fn constants_in_attributes() {
    #[derive(Std140, Std430, Vertex)]
    struct Block {
        #[layout(offset = START, align = START, location = PLACE)]
        first: f32,
        #[layout(offset = 2 * START, location = PLACE + 1)]
        second: f32,
    }
    assert_eq!(std140::offset_of!(Block, second), 32);
    assert_eq!(Block::ATTRIBUTES[1].location, Some(2));
}

#[test]
fn dead_code_stays_dead() {
    #[derive(Vertex)]
    #[repr(u32)]
    enum Mode {
        Used,
        #[expect(dead_code)]
        Unused,
    }
    #[derive(Vertex)]
    struct Point {
        mode: Mode,
        #[expect(dead_code)]
        #[layout(skip)]
        note: u8,
    }
    #[expect(dead_code)]
    #[derive(Std140)]
    #[repr(u32)]
    enum Spare {
        Only,
    }
    let _point = Point { mode: Mode::Used, note: 0 };
    assert_eq!(Point::ATTRIBUTES.len(), 1);
}

#[test]
fn a_deprecated_type_may_be_allowed() {
    #[deprecated]
    struct Old;

    #[allow(deprecated)]
    #[derive(Vertex)]
    struct OnTheType {
        value: f32,
        #[layout(skip)]
        _old: Old,
    }
    #[derive(Vertex)]
    struct OnTheField {
        value: f32,
        #[expect(deprecated)]
        #[layout(skip)]
        _old: Old,
    }
    assert_eq!(OnTheType::ATTRIBUTES, OnTheField::ATTRIBUTES);
}

#[test]
fn lifetimes_and_parameters() {
    #[derive(Std140, Vertex)]
    struct Labelled<'a, T, const N: usize> {
        values: layout_runtime::Array<T, N>,
        #[layout(skip)]
        _label: &'a str,
    }
    assert_eq!(std140::size_of::<Labelled<'_, f32, 2>>(), 32);
}

#[test]
fn an_allowed_group_stays_allowed() {
    #[derive(Vertex)]
    struct Braced {
        position: f32,
        #[layout(skip)]
        #[allow(unused)]
        spare: layout_runtime::Array<f32, { 3 }>,
    }
    assert_eq!(Braced::ATTRIBUTES.len(), 1);
}
