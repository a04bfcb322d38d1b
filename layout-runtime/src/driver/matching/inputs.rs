//! Matches vertex types with a program's inputs.

use crate::driver::{Error, Linked};
use crate::verify::vertex::{self, AttributeMap, Inputs};
use crate::verify::{Input, vertex_type::VertexType};

impl Linked<'_> {
    /// Decides which field of `types` feeds each input. The inputs that are named in `others` need no field.
    pub(crate) fn map_attributes(&self, types: &[VertexType], others: &[&str]) -> Result<AttributeMap, Error> {
        self.map_attributes_with(types, others, &[])
    }

    /// Like `map_attributes`, as if the `inactive` inputs were active too.
    pub(crate) fn map_attributes_with(
        &self,
        types: &[VertexType],
        others: &[&str],
        inactive: &[Input],
    ) -> Result<AttributeMap, Error> {
        types.iter().try_for_each(|ty| self.driver.require_vertex_type(ty))?;
        let lacks_stage = self.lacks_vertex_stage();
        if let (true, [first, ..]) = (lacks_stage, types) {
            let name = &first.name;
            return Err(Error::Usage(format!(
                "the program has no vertex shader to check `{name}` against; give the one that has it"
            )));
        }
        let active = if lacks_stage { Vec::new() } else { [&self.inputs()?, inactive].concat() };
        let map = vertex::map_attributes(types, &Inputs { active, declared: self.declared_inputs() }, others)?;
        // A field whose `location` is that of an input of another name is refused if the linker chose that location.
        match map.conflicts.iter().find(|conflict| self.linker_placed(&conflict.input.name)) {
            Some(conflict) => Err(conflict.report(types).into()),
            None => Ok(map),
        }
    }
}
