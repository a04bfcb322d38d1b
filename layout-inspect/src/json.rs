//! `--json`

use crate::leaves::{Leaf, leaves};
use crate::{Checked, Inspected, Inspection, Reordering, Verdict};
use layout_glsl::{Interface, Variable};
use layout_runtime::{Content, Majority};
use serde_json::{Value, json};

impl Inspection {
    /// Everything as one JSON object, with what a driver said if one was asked.
    pub fn json(&self, checked: Option<&[Checked]>) -> String {
        let error = |(name, error): (&str, &layout_glsl::Error)| {
            let place = error.place.as_ref();
            json!({"name": name, "file": place.map(|place| &*place.file), "line": place.map(|place| place.line), "message": &*error.message})
        };
        let note = |note: &layout_glsl::Error| {
            let place = note.place.as_ref();
            json!({"file": place.map(|place| &*place.file), "line": place.map(|place| place.line), "message": &*note.message})
        };
        let mut all = json!({
            "blocks": Vec::from_iter(self.blocks.iter().filter_map(block)),
            "inputs": Vec::from_iter(self.inputs().into_iter().filter(|input| input.problem().is_none()).map(variable)),
            "uniforms": Vec::from_iter(self.uniforms().into_iter().filter(|uniform| uniform.problem().is_none()).map(variable)),
            "errors": Vec::from_iter(self.problems().into_iter().map(error)),
            "notes": Vec::from_iter(self.notes().into_iter().map(note)),
        });
        if let Some(checked) = checked {
            all["driver"] = checked.iter().map(verdict).collect();
        }
        format!("{all:#}")
    }
}

fn block(block: &Inspected) -> Option<Value> {
    let declared = &block.declared;
    let layout = block.layout.as_ref().ok()?.as_ref();
    let kind = match declared.interface {
        Interface::Uniform => "uniform",
        Interface::Storage => "buffer",
        Interface::PushConstant => "push_constant",
    };
    Some(json!({
        "name": declared.name,
        "kind": kind,
        "layout": declared.packing.to_string(),
        "binding": declared.binding,
        "file": &*declared.place.file,
        "line": declared.place.line,
        "size": layout.map(|layout| layout.size),
        "padding": layout.map(layout_runtime::Block::padding),
        "smallest_size": layout.map(|layout| Reordering::of(block).map_or(layout.size, |smaller| smaller.size)),
        "members": Vec::from_iter(leaves(&declared.members, layout.map(|layout| &*layout.members)).iter().map(member)),
    }))
}

fn member(Leaf { path, declared, placed }: &Leaf<'_>) -> Value {
    let matrix =
        placed.and_then(|placed| if let Content::Value { matrix, .. } = placed.content { matrix } else { None });
    json!({
        "path": path,
        "type": declared.type_name(),
        "offset": placed.map(|placed| placed.offset),
        "array_strides": placed.map(|placed| Vec::from_iter(placed.dimensions.iter().map(|dimension| dimension.stride))),
        "matrix_stride": matrix.map(|matrix| matrix.stride),
        "row_major": matrix.map(|matrix| matrix.majority == Majority::RowMajor),
    })
}

fn variable(variable: &Variable) -> Value {
    let Variable { name, location, place, .. } = variable;
    json!({"name": name, "type": variable.type_name(), "location": location, "file": &*place.file, "line": place.line})
}

fn verdict(Checked { name, verdict }: &Checked) -> Value {
    let word = match verdict {
        Verdict::Agrees | Verdict::AgreesAlone => "agrees",
        Verdict::Chosen(_) => "chosen",
        Verdict::Differs(_) => "differs",
        Verdict::NotAsked(_) => "not asked",
    };
    json!({"name": name, "verdict": word, "message": verdict.to_string()})
}
