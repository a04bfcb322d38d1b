//! The first mismatch between a type and its shaders: its message, and the field on which to show the compile error.

use super::Declarations;
use super::variable::{Container, Declared};
use crate::layout::block::shape::{Kind, Shape};
use crate::layout::message::Part::{Brackets, Text, Type};
use crate::layout::message::{Message, Part};
use crate::verify::rules::advice::Fix;

/// Runs any number of comparisons, and keeps the first mismatch that they find.
pub struct FirstMismatch {
    /// The index of the field with the mismatch. One past the last field means the type itself.
    field: Option<usize>,
    pub(super) message: Message,
}

/// The path from the type to a nested field, as a linked list from the innermost field outward.
#[derive(Clone, Copy)]
pub(super) struct Path<'a> {
    pub outer: Option<&'a Self>,
    /// The field's Rust name, or the shader's name for a member that has no field.
    pub name: &'a str,
    pub index: usize,
}

impl<'a> Path<'a> {
    pub(super) const fn new(outer: Option<&'a Self>, name: &'a str, index: usize) -> Self {
        Self { outer, name, index }
    }

    const fn spell(&self, out: &mut Message) {
        if let Some(outer) = self.outer {
            outer.spell(out);
            out.push(".", &[]);
        }
        out.push(self.name, &[]);
    }
}

impl FirstMismatch {
    /// The state before any comparison.
    pub const NONE: Self = Self { field: None, message: Message::EMPTY };

    /// Whether a mismatch has been found.
    pub const fn exists(&self) -> bool {
        self.field.is_some()
    }

    /// The description of the mismatch, and the fix.
    pub const fn message(&self) -> &str {
        self.message.text()
    }

    /// Stops compilation if the mismatch is in the field at this index. The derive calls it once with each field's
    /// span.
    #[track_caller]
    pub const fn report(&self, field: usize) {
        assert!(!matches!(self.field, Some(found) if found == field), "{}", self.message());
    }

    /// Returns `shape` if it should be compared: no mismatch has been found yet, and the type has no error of its own.
    pub(super) const fn comparable(&self, shape: Option<&'static Shape>) -> Option<&'static Shape> {
        match shape {
            Some(shape) if !self.exists() && !shape.reported => Some(shape),
            _ => None,
        }
    }

    pub(super) const fn on_field(&mut self, field: usize, template: &str, parts: &[Part<'_>]) {
        self.field = Some(field);
        self.message.push(template, parts);
    }

    /// Records a mismatch whose message starts with `path`. It is shown on the outermost field of the path.
    pub(super) const fn on_member(&mut self, path: &Path<'_>, template: &str, parts: &[Part<'_>]) {
        let mut top = path;
        while let Some(outer) = top.outer {
            top = outer;
        }
        self.on_field(top.index, "`", &[]);
        path.spell(&mut self.message);
        self.message.push("` ", &[]);
        self.message.push(template, parts);
    }

    /// Appends `fix` to the message.
    pub(super) const fn advise(&mut self, fix: Fix<'_>) {
        self.message.push("; {}", &[Text(fix.message().text())]);
    }

    pub(super) const fn type_differs(&mut self, path: &Path<'_>, ours: &Shape, theirs: &Declared, within: Container) {
        self.on_member(
            path,
            "is `{}` in {}, but `{}` here",
            &[Text(theirs.type_name().text()), Text(theirs.place), Text(type_name(ours).text())],
        );
        let rust = theirs.rust_type(within);
        self.advise(match (ours.innermost().kind, theirs.lengths) {
            (Kind::Array { len: None, .. }, [Some(_), ..]) => Fix::GiveLength { rust: rust.text() },
            _ => Fix::ChangeType { rust: Some(rust.text()) },
        });
    }

    /// Records a member of the shader that has no field. `path` ends in the member's GLSL name.
    pub(super) const fn missing_field(&mut self, path: &Path<'_>, theirs: &Declared, container: Container) {
        self.on_member(path, "is `{}` in {}, but missing here", &[Text(theirs.type_name().text()), Text(theirs.place)]);
        self.advise(Fix::AddField { member: theirs.name, rust: Some(theirs.rust_type(container).text()) });
    }

    pub(super) const fn missing_member(&mut self, path: &Path<'_>, shader: &Declarations) {
        self.on_member(path, "is not in {}", &[Text(shader.title)]);
        self.advise(Fix::AddMember { field: path.name });
    }

    /// Records a field and a declaration that both lack a partner, and suggests that they are the same.
    pub(super) const fn name_differs(&mut self, path: &Path<'_>, theirs: &Declared) {
        self.on_member(
            path,
            "is not in the shader, and `{}` in {} has no field",
            &[Text(theirs.name), Text(theirs.place)],
        );
        self.advise(Fix::Rename { field: path.name, member: theirs.name });
    }

    pub(super) const fn no_name_matches(&mut self, fields: usize, shader: &Declarations) {
        let template = "no field is among {}; check the names, the file and its `define`s";
        self.on_field(fields, template, &[Text(shader.title)]);
    }
}

/// The type as GLSL spells it.
const fn type_name(shape: &Shape) -> Message {
    let mut core = shape.innermost();
    let mut brackets = Message::EMPTY;
    while let Kind::Array { element, len } = core.kind {
        brackets.push_part(Brackets(len));
        core = element.innermost();
    }
    let element = match (core.kind, core.value_type()) {
        (Kind::Struct(inner), _) => Text(inner.name),
        (_, Some(ty)) => Type(ty),
        (_, None) => Text(""),
    };
    Message::of("{}{}", &[element, Text(brackets.text())])
}
