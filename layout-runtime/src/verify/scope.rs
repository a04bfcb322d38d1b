//! The names that a program's source declares in one place, whether the driver kept them or not.

use super::names;
use layout_glsl::{Type, Variable};
use std::collections::{HashMap, HashSet};

#[derive(Clone)]
pub(crate) enum Scope<'a> {
    /// There is no source.
    Unknown,
    /// The source could not be read, so any of its words may be a declaration.
    Words(&'a HashSet<String>),
    Variables(HashMap<&'a str, &'a Variable>),
}

impl<'a> Scope<'a> {
    pub(crate) fn of(variables: impl IntoIterator<Item = &'a Variable>) -> Self {
        Self::Variables(variables.into_iter().map(|variable| (variable.name.as_str(), variable)).collect())
    }

    pub(crate) fn get(&self, name: &str) -> Option<&'a Variable> {
        if let Self::Variables(variables) = self { variables.get(name).copied() } else { None }
    }

    /// Whether `wanted` may stand for the active name `found`: it is that, or the name of nothing else.
    pub(crate) fn allows(&self, wanted: &str, found: &str) -> bool {
        wanted == found
            || !match self {
                Self::Unknown => false,
                Self::Words(words) => words.contains(wanted),
                Self::Variables(variables) => variables.contains_key(wanted),
            }
    }

    /// Whether something here is named like `name`. `None` if there is no telling.
    pub(crate) fn has(&self, name: &str) -> Option<bool> {
        match self {
            Self::Unknown => None,
            Self::Words(words) => (!words.iter().any(|word| names::alike(word, name))).then_some(false),
            Self::Variables(variables) => {
                Some(variables.contains_key(name) || variables.keys().any(|known| names::alike(known, name)))
            }
        }
    }

    /// The variable named exactly so, or else the only one that is named alike.
    pub(crate) fn find(&self, name: &str) -> Option<&'a Variable> {
        let Self::Variables(variables) = self else { return None };
        self.get(name)
            .or_else(|| names::find(&Vec::from_iter(variables.values().copied()), name, |known| &known.name).copied())
    }

    /// The members of the struct variable `name`.
    pub(crate) fn inside(&self, name: &str) -> Self {
        match (self, self.get(name).map(|variable| &variable.ty)) {
            (Self::Words(_), _) => self.clone(),
            (_, Some(Type::Struct(inner))) if inner.problem.is_none() => Self::of(&inner.members),
            _ => Self::Unknown,
        }
    }

    /// `allows` for each step of two paths that are alike.
    pub(crate) fn allows_path(&self, wanted: &str, found: &str) -> bool {
        let wanted = names::first_segment(wanted);
        let found = names::first_segment(found);
        self.allows(wanted.name, found.name)
            && (found.rest.is_empty() || self.inside(found.name).allows_path(wanted.rest, found.rest))
    }

    /// The variable at the end of one of the driver's paths.
    pub(crate) fn at(&self, path: &str) -> Option<&'a Variable> {
        let names::Segment { name, rest, .. } = names::first_segment(path);
        if rest.is_empty() { self.get(name) } else { self.inside(name).at(rest) }
    }

    /// The innermost declared length of the array at the end of `path`.
    pub(crate) fn length(&self, path: &str) -> Option<usize> {
        self.at(path)?.lengths.last()?.map(|len| len as usize)
    }
}
