//! The names that a program's source declares in one scope, including those that the driver has optimised out.

use super::names;
use layout_glsl::{Type, Variable};
use std::collections::{HashMap, HashSet};

#[derive(Clone)]
pub(crate) enum Scope<'a> {
    /// The source is not available.
    Unknown,
    /// The source could not be parsed, so any of its words may be a declaration.
    Words(&'a HashSet<String>),
    Variables(HashMap<&'a str, &'a Variable>),
}

impl<'a> Scope<'a> {
    /// Of a variable that several stages declare, only one may have the initialiser or a qualifier. That one is kept.
    /// An initialiser or a `binding` counts for more than a `location`, since the variable then needs no value from Rust.
    pub(crate) fn of(variables: impl IntoIterator<Item = &'a Variable>) -> Self {
        let rank = |it: &Variable| (it.initial.is_some() || it.binding.is_some(), it.location.is_some());
        let mut by_name = HashMap::new();
        for variable in variables {
            let known = by_name.entry(variable.name.as_str()).or_insert(variable);
            if rank(variable) >= rank(known) {
                *known = variable;
            }
        }
        Self::Variables(by_name)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&'a Variable> {
        if let Self::Variables(variables) = self { variables.get(name).copied() } else { None }
    }

    /// The declarations that are known, in no particular order.
    pub(crate) fn variables(&self) -> impl Iterator<Item = &'a Variable> {
        let known = if let Self::Variables(variables) = self { Some(variables) } else { None };
        known.into_iter().flat_map(|variables| variables.values().copied())
    }

    /// Whether the name `wanted` may match the active variable `found`, which is named alike. It may not if the source
    /// declares another variable that is called exactly `wanted`.
    pub(crate) fn allows(&self, wanted: &str, found: &str) -> bool {
        wanted == found
            || !match self {
                Self::Unknown => false,
                Self::Words(words) => words.contains(wanted),
                Self::Variables(variables) => variables.contains_key(wanted),
            }
    }

    /// Whether the scope declares a name like `name`, ignoring case and underscores. `None` if that cannot be known.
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
        self.get(name).or_else(|| names::find(&Vec::from_iter(self.variables()), name, |known| &known.name).copied())
    }

    /// The scope of the members of the struct variable `name`.
    pub(crate) fn inside(&self, name: &str) -> Self {
        match (self, self.get(name).map(|variable| &variable.ty)) {
            (Self::Words(_), _) => self.clone(),
            (_, Some(Type::Struct(inner))) if inner.problem.is_none() => Self::of(&inner.members),
            _ => Self::Unknown,
        }
    }

    /// Applies `allows` to each segment of two paths that are named alike.
    pub(crate) fn allows_path(&self, wanted: &str, found: &str) -> bool {
        let wanted = names::first_segment(wanted);
        let found = names::first_segment(found);
        self.allows(wanted.name, found.name)
            && (found.rest.is_empty() || self.inside(found.name).allows_path(wanted.rest, found.rest))
    }

    /// The declaration that a driver's path, such as `lights[1].color`, starts with.
    pub(crate) fn root(&self, path: &str) -> Option<&'a Variable> {
        self.get(names::first_segment(path).name)
    }

    /// The declaration that such a path ends in.
    pub(crate) fn at(&self, path: &str) -> Option<&'a Variable> {
        let names::Segment { name, rest, .. } = names::first_segment(path);
        if rest.is_empty() { self.get(name) } else { self.inside(name).at(rest) }
    }

    /// The innermost declared length of the array at the end of `path`.
    pub(crate) fn length(&self, path: &str) -> Option<usize> {
        self.at(path)?.lengths.last()?.map(|len| len as usize)
    }
}
