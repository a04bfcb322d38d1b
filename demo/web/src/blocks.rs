//! Shows each block's byte map, and whether the browser's driver agrees with it.

use crate::compile::NO_CONTEXT;
use crate::findings::Findings;
use crate::html::{Parent, Tone};
use layout_glsl::{Interface, Packing, Scalar, Type, Variable};
use layout_inspect::{ByteMap, Checked, Inspected, Inspection, Reordering, Verdict};
use layout_runtime::{Block, Gpu, Program};
use wasm_bindgen::JsValue;
use web_sys::Element;

pub(crate) fn report(
    findings: &mut Findings<'_>,
    gpu: Option<&Gpu>,
    inspection: &Inspection,
    program: Option<&Program>,
) -> Result<(), JsValue> {
    let checked = gpu.map(|gpu| inspection.check(gpu, program)).transpose().map_err(crate::thrown)?;
    // The verdicts of the blocks that could be read come first, in their order.
    let mut checked = checked.into_iter().flatten();
    let mut compared = 0;
    for block in &inspection.blocks {
        findings.out.add("h3", &block.title())?;
        match &block.layout {
            Err(error) => findings.quote(Tone::Bad, error)?,
            Ok(layout) => {
                let verdict = checked.next().map(|checked| checked.verdict);
                compared +=
                    usize::from(matches!(verdict, Some(Verdict::Agrees | Verdict::AgreesAlone | Verdict::Differs(_))));
                add_block(findings, block, layout.as_ref(), verdict.as_ref())?;
            }
        }
    }
    match inspection.blocks.len() {
        0 => {}
        1 if compared == 1 => findings.summarize("The block's layout was checked against the driver."),
        1 => findings.summarize("The block's layout was not checked against the driver."),
        all => findings.summarize(format!("Blocks checked against the driver: {compared} of {all}.")),
    }
    checked.try_for_each(|Checked { name, verdict }| findings.say(tone(&verdict), &format!("{name}: {verdict}")))
}

fn tone(verdict: &Verdict) -> Tone {
    match verdict {
        Verdict::Agrees | Verdict::AgreesAlone => Tone::Good,
        Verdict::Differs(_) => Tone::Bad,
        Verdict::Chosen(_) | Verdict::NotAsked(_) => Tone::Note,
    }
}

/// `verdict` is `None` if there is no driver.
fn add_block(
    findings: &mut Findings<'_>,
    block: &Inspected,
    layout: Option<&Block>,
    verdict: Option<&Verdict>,
) -> Result<(), JsValue> {
    let out = findings.out;
    block.advice().map(|advice| out.add("p", advice)).transpose()?;
    let unchecked = |reason: &str| {
        let origin = if layout.is_some() { " The offsets below come from the rules of GLSL." } else { "" };
        format!("Not checked against the driver, because {reason}.{origin}")
    };
    let sentence = match verdict {
        None => unchecked(NO_CONTEXT),
        // The verdict's own cause quotes the shader that was made to ask the driver, which the user never sees.
        Some(Verdict::NotAsked(_)) => unchecked(why_webgl_refuses(&block.declared)),
        Some(Verdict::Chosen(_)) => "In this browser, this driver chose the offsets below, and another may not.".into(),
        Some(verdict) => format!("In this browser, {verdict}"),
    };
    findings.say(verdict.map_or(Tone::Note, tone), &sentence)?;
    let shown = if let Some(Verdict::Chosen(chosen)) = verdict { Some(chosen) } else { layout };
    shown.map(|layout| add_byte_map(out, layout)).transpose()?;
    Reordering::of(block).map(|smaller| out.add_code(&smaller.to_string())).transpose().map(drop)
}

fn why_webgl_refuses(block: &layout_glsl::Block) -> &'static str {
    match (block.interface, block.packing) {
        (Interface::Storage, _) => "WebGL 2 has no storage blocks",
        (Interface::PushConstant, _) => "WebGL 2 has no push constants",
        (_, Packing::Std430) => "WebGL 2 has no `std430` layout",
        (_, Packing::Packed) => "WebGL 2 has no `packed` layout",
        _ => missing_feature(&block.members)
            .unwrap_or("WebGL 2 does not accept it; it may be too large, or have a name that WebGL reserves"),
    }
}

fn missing_feature(members: &[Variable]) -> Option<&'static str> {
    members.iter().find_map(|member| match &member.ty {
        _ if member.offset.or(member.align).is_some() => Some("WebGL 2 has no `offset` or `align` qualifier"),
        _ if member.lengths.len() > 1 => Some("WebGL 2 has no arrays of arrays"),
        Type::Value(value) if value.scalar == Scalar::Double => Some("WebGL 2 has no doubles"),
        Type::Value(value) if matches!(value.scalar, Scalar::Int64 | Scalar::UInt64) => {
            Some("WebGL 2 has no 64-bit integers")
        }
        Type::Opaque(_) => Some("WebGL 2 has no samplers or images in blocks"),
        Type::Struct(inner) => missing_feature(&inner.members),
        _ => None,
    })
}

fn add_byte_map(out: &Element, layout: &Block) -> Result<(), JsValue> {
    let caption = format!("{} bytes, of which {} are padding", layout.size, layout.padding());
    let body = out.add_table(&caption, &["byte", "+0", "+4", "+8", "+12"])?;
    body.parent_element().inspect(|table| table.set_class_name("map"));
    for row in ByteMap::of(layout).rows {
        let line = body.add("tr", "")?;
        line.add("th", &row.offset.to_string())?.set_attribute("scope", "row")?;
        for cell in row.cells {
            let text = Some(cell.text()).filter(|text| !text.is_empty());
            let element = line.add("td", text.as_deref().unwrap_or("padding"))?;
            element.set_attribute("colspan", &cell.words().to_string())?;
            element.set_class_name(if cell.label.is_some() { "value" } else { "padding" });
        }
    }
    Ok(())
}
