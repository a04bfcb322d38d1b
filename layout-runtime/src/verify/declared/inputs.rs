//! Compares with a vertex shader's inputs. Each needs one field of a fitting type, found by location or by name.

use super::Declarations;
use super::mismatch::{FirstMismatch, Path};
use super::pairing::Pairing;
use super::variable::{Container, Coverage, Declared, Element};
use crate::layout::Attribute;
use crate::layout::message::Message;
use crate::layout::message::Part::{Brackets, Number, Text, Type};
use crate::verify::rules::advice::Fix;
use crate::verify::rules::fit::{InputType, MessageParts, Misfit};

impl FirstMismatch {
    /// Compares a vertex type with the shader's inputs. A field that feeds no input is fine.
    ///
    /// The inputs are sorted by name. `order` has their indices in the order of declaration, in which they are checked.
    pub const fn inputs<const N: usize>(
        &mut self,
        fields: &[Attribute],
        shader: &Declarations,
        order: [usize; N],
        coverage: Coverage,
    ) {
        let field_of = fields_by_name::<N>(fields, shader.members);
        let mut fed = 0;
        let mut index = 0;
        while index < N && !self.exists() {
            let input = &shader.members[order[index]];
            let by_location = field_at(fields, input.location);
            let by_name = field_of[order[index]];
            index += 1;
            match (by_location, by_name) {
                (Some(located), Some(field)) if fields[field].location.is_none() => {
                    let parts = [Text(fields[located].name), Text(fields[field].name), Text(input.place)];
                    self.on_field(field, "`{}` and `{}` both feed the input in {}", &parts);
                    self.advise(Fix::OneFieldPerLocation);
                }
                (Some(field), _) => self.check_input(fields, field, input),
                (None, Some(field)) => match (fields[field].location, input.location) {
                    (Some(ours), Some(theirs)) => {
                        let parts = [Text(input.name), Number(theirs), Text(input.place), Number(ours as usize)];
                        self.on_field(field, "`{}` has `location = {}` in {}, but {} here", &parts);
                        self.advise(Fix::SameLocation);
                    }
                    _ => self.check_input(fields, field, input),
                },
                (None, None) if matches!(coverage, Coverage::Partial) => continue,
                (None, None) => self.input_has_no_field(fields, input, shader),
            }
            fed += 1;
        }
        if fed == 0 && !self.exists() && matches!(coverage, Coverage::Partial) {
            self.no_name_matches(fields.len(), shader);
        }
    }

    /// Checks the type of every field that feeds `input`. `first` is the index of the field at its first location.
    const fn check_input(&mut self, fields: &[Attribute], first: usize, input: &Declared) {
        let Element::Value(ty) = input.element else { return };
        let mut array_len = None;
        let mut lengths = input.lengths;
        while let [Some(len), rest @ ..] = lengths {
            array_len = Some(if let Some(outer) = array_len { len.saturating_mul(outer) } else { *len });
            lengths = rest;
        }
        let wanted = InputType { ty, array_len, component: input.component };
        let mut field = first;
        let mut done = 0;
        let misfit = loop {
            let attribute = &fields[field];
            let (start_together, end) = match (attribute.location, input.location) {
                (Some(ours), Some(theirs)) => {
                    (ours as usize == theirs, ours as usize + attribute.format.locations() - theirs)
                }
                _ => (true, attribute.format.locations()),
            };
            // A field whose type has no format has an error already.
            if attribute.format.columns == 0 {
                return;
            }
            if let Some(misfit) = wanted.misfit(attribute, start_together) {
                break misfit;
            }
            done = if end > done { end } else { done + 1 };
            if done >= wanted.locations() {
                return;
            }
            field = match input.location {
                Some(location) if attribute.location.is_some() => match field_at(fields, Some(location + done)) {
                    Some(next) => next,
                    None => break Misfit::Shape,
                },
                _ => break Misfit::Shape,
            };
        };
        let attribute = &fields[field];
        let mut declared = Message::of(
            "`{}` in {}, but `{}",
            &[Text(input.type_name().text()), Text(input.place), Type(attribute.format.value_type())],
        );
        if attribute.format.array_len.is_some() {
            declared.push_part(Brackets(attribute.format.array_len));
        }
        declared.push("` here", &[]);
        let rust = input.rust_type(Container::Inputs);
        let message_parts =
            MessageParts { field: attribute.name, name: input.name, declared: declared.text(), rust: rust.text() };
        self.on_field(field, "", &[]);
        misfit.explain(&mut self.message, &attribute.format, wanted, message_parts);
        if !matches!(misfit, Misfit::Shape) {
            self.message.push(" ({})", &[Text(input.place)]);
        }
    }

    const fn input_has_no_field(&mut self, fields: &[Attribute], input: &Declared, shader: &Declarations) {
        let mut unmatched = 0;
        while unmatched < fields.len() && (fields[unmatched].location.is_some() || shader.has(fields[unmatched].name)) {
            unmatched += 1;
        }
        if unmatched == fields.len() {
            self.missing_field(&Path::new(None, input.name, unmatched), input, Container::Inputs);
        } else {
            self.name_differs(&Path::new(None, fields[unmatched].name, unmatched), input);
        }
        self.message.push(", or write `shader(.., partial)` if another struct feeds it", &[]);
    }
}

/// The index of the field whose explicit locations include `location`.
const fn field_at(fields: &[Attribute], location: Option<usize>) -> Option<usize> {
    let Some(location) = location else { return None };
    let mut index = 0;
    while index < fields.len() {
        let Attribute { location: first, format, .. } = &fields[index];
        let count = if format.columns == 0 { 1 } else { format.locations() };
        if matches!(*first, Some(first) if first as usize <= location && location - (first as usize) < count) {
            return Some(index);
        }
        index += 1;
    }
    None
}

/// For each of the `N` inputs, the index of the field that pairs with it by name.
const fn fields_by_name<const N: usize>(fields: &[Attribute], inputs: &'static [Declared]) -> [Option<usize>; N] {
    let mut pairing = Pairing::new(inputs);
    let mut field_of = [None; N];
    let mut exact_count = 0;
    let mut index = 0;
    while index < fields.len() {
        if let Some(input) = pairing.reserve(fields[index].name) {
            field_of[input] = Some(index);
            exact_count += 1;
        }
        index += 1;
    }
    // Most vertices name every input exactly, and const evaluation is slow, so they skip the second pass.
    index = 0;
    while exact_count < N && index < fields.len() {
        if let Some(input) = pairing.pair(fields[index].name) {
            field_of[input] = Some(index);
        }
        index += 1;
    }
    field_of
}
