//! Detects that a name which the user gave as a plain uniform's belongs to a block, so that the error can say so.

use crate::driver::Linked;
use crate::verify::{BlockKind, leaves::UnmatchedField, names};
use layout_glsl::Interface;

/// The names in all of a program's blocks, asked for once for any number of lookups.
pub(crate) struct BlockNames(Vec<Names>);

struct Names {
    kind: BlockKind,
    name: String,
    members: Vec<String>,
    has_instance: bool,
    /// The instance name, which only the source tells.
    instance: Option<String>,
}

impl BlockNames {
    pub(crate) fn of(program: &Linked<'_>) -> Self {
        let describe = |block| {
            let variables = program.block_variables(&block).unwrap_or_default();
            let mut members =
                Vec::from_iter(variables.iter().map(|variable| names::first_segment(&variable.name).name.to_owned()));
            members.dedup();
            Names {
                members,
                has_instance: program.block_has_instance(&block).unwrap_or(true),
                instance: program.declaration(&block).and_then(|declared| declared.instance.clone()),
                kind: block.kind,
                name: block.name,
            }
        };
        let mut all = Vec::from_iter(program.listable_blocks().into_iter().map(describe));
        if program.blocks(BlockKind::Storage).is_err() {
            let declared = program.declared_blocks().into_iter().flatten();
            all.extend(declared.filter(|block| block.interface == Interface::Storage).map(Names::of_storage));
        }
        Self(all)
    }

    /// The block that `path` is a member of, written with or without the name of the block or its instance.
    pub(crate) fn with_path(&self, path: &str) -> Option<(BlockKind, String)> {
        let first = names::first_segment(path);
        let second = names::first_segment(first.rest);
        self.find(|known| known.has_member(first.name) || known.has_member(second.name))
    }

    /// The block whose own name is `name`.
    pub(crate) fn with_name(&self, name: &str) -> Option<(BlockKind, String)> {
        self.find(|known| names::alike(&known.name, name))
    }

    /// The block that a top-level field is certainly meant for.
    pub(crate) fn with_field(&self, field: &UnmatchedField) -> Option<(BlockKind, String)> {
        let name = field.name.as_str();
        self.find(|known| {
            if !field.is_undeclared {
                // The field may be for a plain uniform that the driver has removed. That is impossible only if a
                // block with no instance name has a member of the same name.
                return !known.has_instance && known.members.iter().any(|member| member == name);
            }
            let mut whole = known.instance.as_deref().into_iter().chain([names::first_segment(&known.name).name]);
            known.has_member(name) || whole.any(|whole| names::alike(whole, name))
        })
    }

    fn find(&self, test: impl Fn(&Names) -> bool) -> Option<(BlockKind, String)> {
        self.0.iter().find(|known| test(known)).map(|known| (known.kind, known.name.clone()))
    }
}

impl Names {
    /// Takes a storage block's names from the source, for a context that cannot list such blocks.
    fn of_storage(block: &layout_glsl::Block) -> Self {
        Self {
            kind: BlockKind::Storage,
            name: block.name.clone(),
            members: block.members.iter().map(|member| member.name.clone()).collect(),
            has_instance: block.instance.is_some(),
            instance: block.instance.clone(),
        }
    }

    fn has_member(&self, name: &str) -> bool {
        !name.is_empty() && self.members.iter().any(|member| names::alike(member, name))
    }
}
