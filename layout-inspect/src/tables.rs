//! An inspection as text.

use crate::leaves::leaves;
use crate::{ByteMap, Inspected, Inspection, Reordering};
use layout_glsl::Variable;
use std::fmt;

impl fmt::Display for Inspection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = [("vertex inputs", self.inputs()), ("plain uniforms", self.uniforms())];
        let variables =
            variables.into_iter().filter(|(_, all)| !all.is_empty()).map(|(title, all)| variable_table(title, &all));
        let sections: Vec<_> = self.blocks.iter().filter_map(block_section).chain(variables).collect();
        if sections.is_empty() && self.blocks.is_empty() {
            return f.write_str("no blocks, vertex inputs or plain uniforms");
        }
        f.write_str(&sections.join("\n\n"))
    }
}

fn block_section(block: &Inspected) -> Option<String> {
    let Some(layout) = block.layout.as_ref().ok()? else {
        let rows = leaves(&block.declared.members, None).into_iter().map(|leaf| [leaf.path, leaf.declared.type_name()]);
        return Some(format!("{}\n{}\n{}", block.title(), block.advice()?, table(["member", "type"], rows)));
    };
    let mut sorted = layout.clone();
    sorted.members.sort_by_key(|member| member.offset);
    let smaller = Reordering::of(block).map(|smaller| format!("\n\n{smaller}")).unwrap_or_default();
    Some(format!("{}\n{sorted}\n\n{}{smaller}", block.title(), ByteMap::of(layout)))
}

fn variable_table(title: &str, variables: &[&Variable]) -> String {
    let row = |variable: &&Variable| {
        let location = variable.location.map_or("-".into(), |location| location.to_string());
        [variable.name.clone(), variable.type_name(), location, variable.place.to_string()]
    };
    format!("{title}\n{}", table(["name", "type", "location", "declared in"], variables.iter().map(row)))
}

fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = [headings.map(String::from)].into_iter().chain(rows).collect();
    // A name may be longer than `format!` can pad.
    let width = |column: usize| rows.iter().map(|row| row[column].len().min(200)).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    let line = |row: &[String; N]| {
        let cells: Vec<_> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        format!("  {}", cells.join("   ").trim_end())
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
