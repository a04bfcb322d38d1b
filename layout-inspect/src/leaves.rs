//! The members that are no structs, with the first element of each array of structs.

use layout_glsl::{Type, Variable};
use layout_runtime::{Content, Member};

pub(crate) struct Leaf<'a> {
    /// Such as `lights[0].color`.
    pub path: String,
    pub declared: &'a Variable,
    /// `None` where the driver chooses.
    pub placed: Option<&'a Member>,
}

/// `placed` has the order of `declared`.
pub(crate) fn leaves<'a>(declared: &'a [Variable], placed: Option<&'a [Member]>) -> Vec<Leaf<'a>> {
    let mut found = Vec::new();
    collect("", declared, placed, &mut found);
    found
}

fn collect<'a>(prefix: &str, declared: &'a [Variable], placed: Option<&'a [Member]>, found: &mut Vec<Leaf<'a>>) {
    for (index, declared) in declared.iter().enumerate() {
        let path = format!("{prefix}{}", declared.name);
        let placed = placed.map(|members| &members[index]);
        match &declared.ty {
            Type::Struct(inner) => {
                let prefix = format!("{path}{}.", "[0]".repeat(declared.lengths.len()));
                collect(&prefix, &inner.members, placed.and_then(members_of), found);
            }
            _ => found.push(Leaf { path, declared, placed }),
        }
    }
}

pub(crate) fn members_of(member: &Member) -> Option<&[Member]> {
    if let Content::Struct { members, .. } = &member.content { Some(members) } else { None }
}
