//! Types, and the names that are declared with them.

use super::Parser;
use super::cursor::Cursor;
use super::qualifiers::{Qualifiers, Storage};
use super::types::{self, Builtin};
use super::values::fill_open_lengths;
use crate::constant::basic;
use crate::{Error, Struct, Type, Variable, limits};
use std::sync::Arc;

impl Parser<'_> {
    pub(super) fn is_type(&self, name: &str) -> bool {
        self.types.contains_key(name) || types::builtin(name).is_some()
    }

    /// `type name[..] = value, name..` up to the end of `cursor`. `start` is where its qualifiers began.
    pub(super) fn variables(
        &mut self,
        start: Cursor<'_>,
        mut cursor: Cursor<'_>,
        qualifiers: &Qualifiers,
        depth: usize,
    ) -> Result<Vec<Variable>, Error> {
        let ty = self.ty(start, &mut cursor, depth)?;
        let inner_lengths = self.lengths(&mut cursor)?;
        let mut variables = Vec::new();
        while !cursor.rest.is_empty() {
            let mut declarator = cursor.until(",");
            let token = declarator.token();
            let name = declarator.name("a name")?;
            let outer_lengths = self.lengths(&mut declarator)?;
            let mut expression = declarator;
            expression.take();
            let value = match declarator.take() {
                "" => None,
                "=" => Some(self.evaluate(declarator)),
                other => {
                    let message =
                        format!("`{other}` cannot follow `{name}`; is a `;` missing, or a macro not defined?");
                    return Err(Error::at(&self.output.place(token), message));
                }
            };
            let written = || outer_lengths.iter().chain(&inner_lengths);
            // A length that cannot be worked out counts as open here, so that a `const` array keeps its elements.
            let mut lengths = Vec::from_iter(written().map(|len| *len.as_ref().unwrap_or(&None)));
            if let Some(value) = &value {
                fill_open_lengths(&mut lengths, value);
            }
            let value = value.map(|value| self.declared_value(name, &value, &ty, &lengths, qualifiers));
            let (ty, lengths) = match written().find_map(|len| len.as_ref().err()).or(qualifiers.problem.as_ref()) {
                Some(problem) => (Type::Unknown(problem.clone()), Vec::new()),
                None => (ty.clone(), lengths),
            };
            let initial = value.as_ref().filter(|_| qualifiers.storage == Storage::Uniform);
            let initial = initial.map(|value| self.initial(value, &ty));
            match (qualifiers.storage, value) {
                (Storage::Const, Some(value)) => {
                    self.constants.insert(token.word, value);
                    if self.consts.is_some() && !qualifiers.specialization {
                        let basic = self.evaluate_basic(expression);
                        let basic = basic::declared(basic, &ty, !lengths.is_empty(), expression.rest.len());
                        self.basic_constants.insert(token.word, basic);
                    }
                    self.declare_const(start.token(), token, expression);
                }
                _ if depth == 0 => self.declare_variable(name, &ty, &lengths),
                _ => {}
            }
            let is_wanted =
                depth > 0 || matches!(qualifiers.storage, Storage::Uniform | Storage::In | Storage::Attribute);
            variables.push(Variable {
                name: name.into(),
                ty,
                lengths,
                row_major: qualifiers.row_major == Some(true),
                offset: qualifiers.offset,
                align: qualifiers.align,
                location: qualifiers.location,
                component: qualifiers.component.unwrap_or(0),
                binding: qualifiers.binding,
                initial,
                place: self.output.place(token),
                comment: if is_wanted { self.comment(start.token(), token) } else { String::new() },
            });
        }
        Ok(variables)
    }

    fn ty(&mut self, start: Cursor<'_>, cursor: &mut Cursor<'_>, depth: usize) -> Result<Type, Error> {
        if cursor.takes("struct") {
            return self.structure(start, cursor, depth);
        }
        let place = cursor.place();
        let name = cursor.name("a type")?;
        if let Some(known) = self.types.get(name) {
            return Ok(known.clone());
        }
        self.shader.vulkan |= types::is_vulkan_only(name);
        Ok(match types::builtin(name) {
            Some(Builtin::Value(value)) => Type::Value(value),
            Some(Builtin::Opaque) => Type::Opaque(name.into()),
            Some(Builtin::Narrow) => Type::Unknown(Error::at(
                &place,
                format!("`{name}` has 8 or 16-bit components, which have no layout here; use a 32-bit type"),
            )),
            None => Type::Unknown(Error::at(
                &place,
                format!(
                    "the type `{name}` is not declared; {}",
                    self.output.front.for_undefined(&format!("{name}=TYPE"))
                ),
            )),
        })
    }

    fn structure(&mut self, start: Cursor<'_>, cursor: &mut Cursor<'_>, depth: usize) -> Result<Type, Error> {
        let token = cursor.token();
        let place = cursor.place();
        let too_deep = || Error::at(&place, "structs and arrays are nested past the limit of 64 levels");
        if depth >= limits::NESTING {
            return Err(too_deep());
        }
        let name = if cursor.peek() == "{" { "" } else { cursor.name("the struct's name")? };
        let comment = self.comment(start.token(), token);
        let body = cursor.group("{")?.ok_or_else(|| cursor.expected("`{`"))?;
        self.bodies.push(super::notes::Body::between(token, cursor.token()));
        let (mut members, mut problem) = self.members(body, &Qualifiers::default(), depth + 1);
        let open = members.iter().find(|member| member.lengths.contains(&None));
        problem = problem.or(open.map(open_length));
        let placed = members.iter().find(|member| member.row_major || member.offset.or(member.align).is_some());
        problem = problem.or(placed.map(|member| {
            Error::at(&member.place, "GLSL allows `layout(..)` on a block's own members, not in a struct")
        }));

        let levels = |member: &Variable| {
            member.lengths.len() + if let Type::Struct(inner) = &member.ty { inner.depth } else { 0 }
        };
        let depth = 1 + members.iter().map(levels).max().unwrap_or(0);
        let mut weight = members.iter().map(Variable::weight).fold(0, usize::saturating_add);
        if depth > limits::NESTING {
            problem = Some(too_deep());
        } else if weight > limits::MEMBERS {
            problem = Some(Error::at(&place, "this struct is past the limit of 250,000 members"));
        }
        if problem.is_some() {
            // Nothing walks a struct that is too deep or too large.
            members.clear();
            weight = 0;
        }
        let structure = Arc::new(Struct { name: name.into(), members, place, comment, problem, weight, depth });
        self.shader.structs.push(structure.clone());
        self.types.insert(name.into(), Type::Struct(structure.clone()));
        Ok(Type::Struct(structure))
    }

    /// The members of a struct or a block, and the first thing that spoils them.
    pub(super) fn members(
        &mut self,
        mut body: Cursor<'_>,
        outer: &Qualifiers,
        depth: usize,
    ) -> (Vec<Variable>, Option<Error>) {
        let mut members = Vec::new();
        let place = body.place();
        while !body.rest.is_empty() {
            let start = body.until(";");
            if start.rest.is_empty() {
                continue;
            }
            let mut cursor = start;
            let read = self.qualifiers(&mut cursor).and_then(|own| {
                self.note_unknown_layout(&own, true);
                let row_major = own.row_major.or(outer.row_major);
                let align = own.align.or(outer.align);
                self.variables(start, cursor, &Qualifiers { row_major, align, storage: Storage::None, ..own }, depth)
            });
            match read {
                Ok(none) if none.is_empty() => {
                    return (members, Some(Error::at(&start.place(), "this member has no name")));
                }
                Ok(more) => members.extend(more),
                Err(problem) => return (members, Some(self.unknown_qualifier(start).unwrap_or(problem))),
            }
        }
        let mut names = std::collections::HashSet::new();
        let repeated = members.iter().find(|member| !names.insert(&member.name));
        let problem = (members.iter().find_map(Variable::problem).cloned())
            .or(repeated.map(|member| Error::at(&member.place, format!("`{}` is declared twice", member.name))))
            .or(members.is_empty().then(|| Error::at(&place, "GLSL allows no struct or block without members")));
        (members, problem)
    }

    /// Any `[..]`. An inner error spoils only what has these lengths.
    pub(super) fn lengths(&self, cursor: &mut Cursor<'_>) -> Result<Vec<Result<Option<u32>, Error>>, Error> {
        let mut lengths = Vec::new();
        while let Some(inside) = cursor.group("[")? {
            if lengths.len() >= limits::NESTING / 2 {
                return Err(Error::at(&inside.place(), "this array is past the limit of 32 dimensions"));
            }
            lengths.push(match self.count(inside, "the array length") {
                _ if inside.rest.is_empty() => Ok(None),
                Ok(0) => Err(Error::at(&inside.place(), "an array needs a length of at least 1")),
                length => length.map(Some),
            });
        }
        Ok(lengths)
    }
}

pub(super) fn open_length(member: &Variable) -> Error {
    let message = format!(
        "`{}` needs a length: only the outermost one of a storage block's last member may be open",
        member.name
    );
    Error::at(&member.place, message)
}
