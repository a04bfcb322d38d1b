//! Compares with plain uniforms, and with blocks that a `ReflectedBuffer` fills. Names and types must match, but the
//! order does not matter. The derive sorts the declarations by name, as `Pairing` needs.

use super::mismatch::{FirstMismatch, Path};
use super::pairing::Pairing;
use super::variable::{Container, Coverage, Declared, Element};
use super::{Declarations, Shapes};
use crate::layout::block::rules::same_len;
use crate::layout::block::shape::{FieldShape, Kind, Shape};

impl FirstMismatch {
    /// Compares the type with the plain uniforms, or with a struct that only plain uniforms use.
    pub const fn uniforms(&mut self, shapes: Shapes, shader: &Declarations, coverage: Coverage) {
        let Some(shape) = self.comparable(shapes.either()) else { return };
        let paired_count = self.members_by_name(Container::Uniforms(coverage), None, shape.fields(), shader);
        if matches!((paired_count, coverage), (Some(0), Coverage::Partial)) {
            self.no_name_matches(shape.fields().len(), shader);
        }
    }

    /// Compares the type with a block whose offsets the driver chooses.
    pub const fn reflected_block(&mut self, shapes: Shapes, block: &Declarations) {
        let Some(shape) = shapes.either() else { return };
        match block.unwrapped(shape) {
            Some(inner) => self.reflected_struct(shapes, &inner),
            None => self.reflected_struct(shapes, block),
        }
    }

    /// Compares the type with a struct inside a block whose offsets the driver chooses.
    pub const fn reflected_struct(&mut self, shapes: Shapes, shader: &Declarations) {
        let Some(shape) = self.comparable(shapes.either()) else { return };
        self.members_by_name(Container::Block, None, shape.fields(), shader);
    }

    /// Pairs `fields` with the shader's members and compares each pair. Returns the number of pairs, or `None` after a
    /// mismatch.
    const fn members_by_name(
        &mut self,
        container: Container,
        outer: Option<&Path<'_>>,
        fields: &[FieldShape],
        shader: &Declarations,
    ) -> Option<usize> {
        let members = shader.members;
        let mut pairing = Pairing::new(members);
        let mut remaining = fields;
        while let [field, rest @ ..] = remaining {
            pairing.reserve(field.name);
            remaining = rest;
        }
        let mut count = 0;
        // The first field that has no member.
        let mut unmatched = None;
        let mut field_index = 0;
        while field_index < fields.len() {
            let path = Path::new(outer, fields[field_index].rust_name, field_index);
            match pairing.pair(fields[field_index].name) {
                Some(index) if !self.fits(container, &path, fields[field_index].shape, &members[index]) => return None,
                Some(_) => count += 1,
                None if unmatched.is_none() => unmatched = Some(path),
                None => {}
            }
            field_index += 1;
        }

        let mut index = 0;
        while index < members.len() && (pairing.is_taken(index) || !needs_field(container, &members[index])) {
            index += 1;
        }
        // A field with no plain uniform is allowed, since another stage's file may declare it.
        match (index < members.len(), &unmatched, container) {
            (true, Some(unmatched), _) => self.name_differs(unmatched, &members[index]),
            (true, None, _) => {
                let path = Path::new(outer, members[index].name, fields.len());
                self.missing_field(&path, &members[index], container);
            }
            (false, Some(unmatched), Container::Block) => self.missing_member(unmatched, shader),
            (false, ..) => return Some(count),
        }
        if matches!(container, Container::Uniforms(_)) {
            self.message.push(", or write `shader(.., partial)` if other code sets it", &[]);
        }
        None
    }

    /// Whether the field's shape, `whole`, matches the type of `member`. Records the mismatch if not.
    const fn fits(&mut self, container: Container, path: &Path<'_>, whole: &Shape, member: &Declared) -> bool {
        let mut shape = whole.innermost();
        let mut lengths = member.lengths;
        while let (Kind::Array { element, len }, [first, rest @ ..]) = (shape.kind, lengths) {
            // An unsized declaration matches any length, since an array of samplers may get its length from its use.
            if first.is_some() && !same_len(len, *first) {
                break;
            }
            shape = element.innermost();
            lengths = rest;
        }
        match (shape.kind, shape.value_type(), member.element, lengths) {
            (Kind::Struct(structure), _, Element::Struct(inner), []) => {
                self.members_by_name(container, Some(path), structure.fields, &Declarations::inside(inner)).is_some()
            }
            (_, Some(ty), _, []) if member.takes(ty, container) => true,
            _ => {
                self.type_differs(path, whole, member, container);
                false
            }
        }
    }
}

const fn needs_field(container: Container, member: &Declared) -> bool {
    match container {
        Container::Block | Container::Inputs => true,
        Container::Uniforms(Coverage::Whole) => member.has_values() && !member.has_initialiser,
        Container::Uniforms(Coverage::Partial) => false,
    }
}
