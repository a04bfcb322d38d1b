//! The first difference between a type and its shaders, and the field to show it on.

use super::Declared;
use crate::layout::Majority;
use crate::layout::block::shape::{Kind, Shape};
use crate::layout::message::Part::{Number, Text};
use crate::layout::message::{Message, Part};

/// Whether a type feeds all of a shader's inputs or uniforms.
#[derive(Clone, Copy, Debug)]
pub enum Coverage {
    /// It does.
    Whole,
    /// `partial`
    Partial,
}

/// Takes any number of comparisons, and keeps the first difference.
pub struct Finding {
    /// The index of a field. One past the last stands for the type itself.
    field: Option<usize>,
    pub(super) message: Message,
}

/// The way from the type to a member inside it.
#[derive(Clone, Copy)]
pub(super) struct Path<'a> {
    pub outer: Option<&'a Self>,
    /// In Rust.
    pub name: &'a str,
    pub index: usize,
    /// The member's type has its own comparison with this very GLSL struct, which reports names and types.
    pub reports_itself: bool,
}

impl<'a> Path<'a> {
    pub(super) const fn new(outer: Option<&'a Self>, name: &'a str, index: usize) -> Self {
        Self { outer, name, index, reports_itself: false }
    }

    const fn spell(&self, out: &mut Message) {
        if let Some(outer) = self.outer {
            outer.spell(out);
            out.push(".", &[]);
        }
        out.push(self.name, &[]);
    }
}

impl Finding {
    /// Before any comparison.
    pub const NONE: Self = Self { field: None, message: Message::EMPTY };

    /// Whether there is a difference.
    pub const fn exists(&self) -> bool {
        self.field.is_some()
    }

    /// The difference, and the fix.
    pub const fn message(&self) -> &str {
        self.message.text()
    }

    /// Stops compilation if the difference is in this field.
    #[track_caller]
    pub const fn report(&self, field: usize) {
        assert!(!matches!(self.field, Some(found) if found == field), "{}", self.message());
    }

    pub(super) const fn on_field(&mut self, field: usize, template: &str, parts: &[Part<'_>]) {
        self.field = Some(field);
        self.message.push(template, parts);
    }

    /// A message that starts with the member's path.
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

    /// The same, about a name or a type.
    pub(super) const fn on_declaration(&mut self, path: &Path<'_>, template: &str, parts: &[Part<'_>]) {
        let mut inner = path;
        while let Some(outer) = inner.outer {
            if outer.reports_itself {
                return;
            }
            inner = outer;
        }
        self.on_member(path, template, parts);
    }

    pub(super) const fn other_type(&mut self, path: &Path<'_>, ours: &Shape, theirs: &Declared) {
        let mut spelled = Message::EMPTY;
        let [glsl, rust] = theirs.spellings;
        spell(ours, &mut spelled);
        self.on_declaration(
            path,
            "is `{}` in {}, but `{}` here; change it there, or change the field to `{}`",
            &[Text(glsl), Text(theirs.place), Text(spelled.text()), Text(rust)],
        );
    }

    /// `path` ends in the shader's name for it.
    pub(super) const fn no_field(&mut self, path: &Path<'_>, theirs: &Declared, more: &str) {
        self.on_declaration(
            path,
            "is `{}` in {}, and has no field here; add one of type `{}`{}",
            &[Text(theirs.spellings[0]), Text(theirs.place), Text(theirs.spellings[1]), Text(more)],
        );
    }

    /// `subject` is the block or struct, and where it is.
    pub(super) const fn no_member(&mut self, path: &Path<'_>, subject: &str) {
        self.on_declaration(path, "is not in {}; add it there, or mark the field `#[layout(skip)]`", &[Text(subject)]);
    }

    /// Neither the field nor the declaration has a partner.
    pub(super) const fn other_name(&mut self, path: &Path<'_>, theirs: &Declared) {
        self.on_declaration(
            path,
            "is not in the shader, and `{}` in {} has no field; if they are the same, rename one or add \
             `#[layout(name = \"{}\")]`",
            &[Text(theirs.name), Text(theirs.place), Text(theirs.name)],
        );
    }

    pub(super) const fn nothing_shared(&mut self, fields: usize, subject: &str) {
        self.on_field(fields, "no field is among {}; check the names, the file and its `define`s", &[Text(subject)]);
    }
}

/// Adds the type as GLSL spells it.
const fn spell(shape: &Shape, out: &mut Message) {
    let mut core = shape.peeled(Majority::ColumnMajor).0;
    let mut brackets = Message::EMPTY;
    while let Kind::Array { element, len } = core.kind {
        match len {
            Some(len) => brackets.push("[{}]", &[Number(len)]),
            None => brackets.push("[]", &[]),
        }
        core = element.peeled(Majority::ColumnMajor).0;
    }
    match (core.kind, core.value_type()) {
        (Kind::Struct(inner), _) => out.push(inner.name, &[]),
        (_, Some(ty)) => ty.spell(out),
        _ => {}
    }
    out.push(brackets.text(), &[]);
}
