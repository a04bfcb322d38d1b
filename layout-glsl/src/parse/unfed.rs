//! Variables that Rust does not feed, such as outputs and the inputs of later stages.

use super::Parser;
use super::cursor::Cursor;
use super::qualifiers::Qualifiers;
use crate::Type;
use std::sync::Arc;

impl Parser<'_> {
    /// Reads such a declaration for what later ones may use: a struct that it declares, and the lengths of its arrays.
    pub(super) fn unfed_variables(&mut self, start: Cursor<'_>, cursor: Cursor<'_>) {
        let first = self.shader.structs.len();
        let is_vulkan = self.shader.vulkan;
        let _no_layout_depends_on_it = self.variables(start, cursor, &Qualifiers::default(), 0);
        // A subroutine's type may have a name such as `sampler`, which is no sign of Vulkan.
        self.shader.vulkan = is_vulkan;
        self.unfed_structs.extend(self.shader.structs[first..].iter().map(Arc::as_ptr));
    }

    /// Removes the structs of those declarations, unless something else holds them. Rust has no use for them, and their
    /// names could clash with the user's own types.
    pub(super) fn drop_unfed_structs(&mut self) {
        let shader = &mut self.shader;
        let unused = &mut self.unfed_structs;
        let struct_of = |ty: &Type| match ty {
            Type::Struct(inner) => Some(Arc::as_ptr(inner)),
            _ => None,
        };
        let members = shader.blocks.iter().flat_map(|block| &block.members);
        let types = members.chain(&shader.uniforms).chain(&shader.inputs).map(|variable| &variable.ty);
        for used in types.chain(shader.implicit_arrays.values().map(|array| &array.element)).filter_map(struct_of) {
            unused.remove(&used);
        }
        // A struct comes before all that hold it, so one pass from the end reaches every use.
        for outer in shader.structs.iter().rev() {
            if !unused.contains(&Arc::as_ptr(outer)) {
                for used in outer.members.iter().filter_map(|member| struct_of(&member.ty)) {
                    unused.remove(&used);
                }
            }
        }
        shader.structs.retain(|inner| !unused.contains(&Arc::as_ptr(inner)));
    }
}
