//! Resolves a `field!` path against a shape in const evaluation. Only the index values are left for run time.

use crate::layout::block::shape::{Kind, Shape};
use crate::layout::block::{rules::Rules, traits::Layout};
use crate::layout::message::{Part::Text, bytes_eq, fail};
use crate::layout::value_type::{Majority, ValueType};
use core::marker::PhantomData;

/// One step of a path.
#[derive(Clone, Copy)]
pub enum PathStep {
    /// `.name`
    Name(&'static str),
    /// `[index]`
    Index,
}

/// The stride that one step's index is multiplied by, and the length that it is checked against. A `.name` step has a
/// stride of 0.
#[derive(Clone, Copy)]
pub(crate) struct Subscript {
    pub stride: usize,
    /// `None` for a runtime-sized array.
    pub len: Option<usize>,
}

/// How the member at the end of a path is stored.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MemberLayout {
    /// In one range of bytes, with its matrices in this order.
    Contiguous(Majority),
    /// A column of a row-major matrix: its components lie this many bytes apart.
    Scattered(usize),
}

/// Ties a path to its block, member and rules without owning any of them.
pub(crate) type PathTypes<T, F, R> = PhantomData<fn(&T, &F, R)>;

/// A resolved path of `N` steps from a block `T` to a member `F`.
pub struct ResolvedPath<T: ?Sized, F: ?Sized, R, const N: usize> {
    pub(crate) path: &'static str,
    /// The offset when every index is 0.
    pub(crate) base: usize,
    pub(crate) subscripts: [Subscript; N],
    pub(crate) member_layout: MemberLayout,
    types: PathTypes<T, F, R>,
}

/// What the steps so far have led to.
#[derive(Clone, Copy)]
enum Position {
    /// A value that has a shape of its own.
    At(&'static Shape, Majority),
    /// A column of a matrix or a component of a vector, with the stride between its components in bytes.
    Inside(ValueType, usize),
}

/// Follows a path one step at a time, and sums the offsets.
struct Resolver {
    path: &'static str,
    position: Position,
    offset: usize,
    /// The last step was to an `as` field.
    converted: bool,
}

impl<T: Layout<R> + ?Sized, F: Layout<R> + ?Sized, R: Rules, const N: usize> ResolvedPath<T, F, R, N> {
    /// Resolves a path. Fails to compile unless the member that it leads to has the layout of `F`.
    #[track_caller]
    pub const fn resolve(path: &'static str, steps: [PathStep; N]) -> Self {
        Self::walk(path, steps, Some((F::SHAPE, false)))
    }

    /// Like `resolve`, for a path that ends in `as F`.
    #[track_caller]
    pub const fn resolve_as(path: &'static str, steps: [PathStep; N]) -> Self {
        Self::walk(path, steps, Some((F::SHAPE, true)))
    }
}

impl<T: Layout<R> + ?Sized, F: ?Sized, R: Rules, const N: usize> ResolvedPath<T, F, R, N> {
    /// Resolves a path for `offset_of!`, where the member's Rust type does not matter.
    #[track_caller]
    pub const fn locate(path: &'static str, steps: [PathStep; N]) -> Self {
        Self::walk(path, steps, None)
    }

    /// `value` is the shape of the type that will be written to the member, and whether the path names it with `as`.
    #[track_caller]
    const fn walk(path: &'static str, steps: [PathStep; N], value: Option<(&Shape, bool)>) -> Self {
        let position = Position::At(T::SHAPE.checked(), Majority::ColumnMajor);
        let mut resolver = Resolver { path, position, offset: 0, converted: false };
        let mut subscripts = [Subscript { stride: 0, len: Some(1) }; N];
        let mut index = 0;
        while index < N && !T::SHAPE.reported {
            if resolver.converted {
                fail("`{}` reaches inside a field that is converted with `as`; set the whole field", &[Text(path)]);
            }
            match steps[index] {
                PathStep::Name(name) => resolver.names(name.as_bytes()),
                PathStep::Index => subscripts[index] = resolver.index(),
            }
            index += 1;
        }
        if let (Some((shape, is_named)), false) = (value, T::SHAPE.reported) {
            resolver.check_type(shape, is_named);
        }
        Self { path, base: resolver.offset, subscripts, member_layout: resolver.member_layout(), types: PhantomData }
    }
}

impl Resolver {
    /// Follows one name token, which may be a raw identifier (`r#type`) or two tuple indices (`0.1`).
    #[track_caller]
    const fn names(&mut self, token: &[u8]) {
        let mut dot = 0;
        while dot < token.len() && token[dot] != b'.' {
            dot += 1;
        }
        let (first, rest) = token.split_at(dot);
        match first {
            [b'r', b'#', name @ ..] | name => self.name(name),
        }
        if let [_, rest @ ..] = rest {
            if self.converted {
                self.refuse();
            }
            self.names(rest);
        }
    }

    #[track_caller]
    const fn name(&mut self, name: &[u8]) {
        if let Position::At(shape, majority) = self.position {
            let fields = shape.fields();
            let mut index = 0;
            while index < fields.len() {
                let field = &fields[index];
                if bytes_eq(field.rust_name.as_bytes(), name) {
                    self.offset += field.start(majority);
                    self.converted = field.converted.is_some();
                    self.position = Position::At(field.shape, field.majority(majority));
                    return;
                }
                index += 1;
            }
            if matches!((shape.kind, name), (Kind::Array { .. }, b"0")) {
                return; // The field of `Array`.
            }
        }
        // Math libraries name components `x` to `w`, and columns `x_axis` to `w_axis`.
        let letter = match (self.value_type(), name) {
            (Some(ty), [letter]) if ty.is_vector() => *letter,
            (Some(ty), [letter, suffix @ ..]) if ty.is_matrix() && bytes_eq(suffix, b"_axis") => *letter,
            _ => self.refuse(),
        };
        let index = match letter {
            b'x'..=b'z' => (letter - b'x') as usize,
            b'w' => 3,
            _ => self.refuse(),
        };
        self.offset += self.index().stride * index;
    }

    #[track_caller]
    const fn index(&mut self) -> Subscript {
        let (ty, stride, majority) = match self.position {
            Position::At(shape, majority) => match shape.kind {
                Kind::Array { element, len } => {
                    self.position = Position::At(element, majority);
                    return Subscript { stride: shape.extent(majority).stride, len };
                }
                Kind::Value(ty) => (ty, shape.extent(majority).stride, majority),
                _ => self.refuse(),
            },
            Position::Inside(ty, stride) => (ty, stride, Majority::ColumnMajor),
        };
        let scalar = ty.scalar.size();
        if !ty.is_matrix() {
            self.position = Position::Inside(ValueType::new(ty.scalar, 1, 1), scalar);
            return Subscript { stride, len: Some(ty.rows) };
        }
        let (between_columns, between_rows) = if majority.is_row_major() { (scalar, stride) } else { (stride, scalar) };
        self.position = Position::Inside(ValueType::new(ty.scalar, 1, ty.rows), between_rows);
        Subscript { stride: between_columns, len: Some(ty.columns) }
    }

    /// Checks that the member has the layout of `value`. A `Deref` or `Index` impl can make Rust infer another type
    /// than the block stores there.
    #[track_caller]
    const fn check_type(&self, value: &Shape, is_named: bool) {
        if self.converted && !is_named {
            fail(
                "`{}` is converted with `as`; end the path with the same `as Type`, and give a value of that type",
                &[Text(self.path)],
            );
        }
        let agree = match (self.position, value.value_type()) {
            (Position::At(shape, majority), _) => shape.same_layout(value, majority),
            (Position::Inside(found, _), Some(expected)) => found.same_as(expected),
            (Position::Inside(..), None) => false,
        };
        match (agree, is_named) {
            (true, _) => {}
            (false, true) => {
                fail("in `{}`, the type after `as` is not the one that the block stores there", &[Text(self.path)])
            }
            (false, false) => self.refuse(),
        }
    }

    const fn member_layout(&self) -> MemberLayout {
        match self.position {
            Position::At(_, majority) => MemberLayout::Contiguous(majority),
            Position::Inside(ty, stride) if stride == ty.scalar.size() => {
                MemberLayout::Contiguous(Majority::ColumnMajor)
            }
            Position::Inside(_, stride) => MemberLayout::Scattered(stride),
        }
    }

    const fn value_type(&self) -> Option<ValueType> {
        match self.position {
            Position::At(shape, _) => shape.value_type(),
            Position::Inside(ty, _) => Some(ty),
        }
    }

    #[track_caller]
    const fn refuse(&self) -> ! {
        fail(
            "`{}` is not a member of the block: it is skipped, or reached through a `Deref` or `Index` impl; name \
             the fields themselves, or set the member around it",
            &[Text(self.path)],
        )
    }
}
