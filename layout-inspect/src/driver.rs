//! Holds what was read against what a driver reports.

use crate::leaves::members_of;
use crate::{Inspected, Inspection, probe};
use layout_runtime::{Block, Content, Error, Gpu, Majority, Member, Program, Reflection};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// What a driver says about one block, or about the vertex inputs.
#[derive(Debug)]
pub struct Checked {
    /// The block's.
    pub name: String,
    /// Whether it agrees.
    pub verdict: Verdict,
}

/// Displays as a sentence about the driver.
#[derive(Debug)]
pub enum Verdict {
    /// In the user's own program.
    Agrees,
    /// In a program that was made from the declaration.
    AgreesAlone,
    /// The layout is the driver's to choose, and is this.
    Chosen(Block),
    /// Each difference.
    Differs(Vec<String>),
    /// The cause.
    NotAsked(String),
}

impl Verdict {
    /// A check that could not run has not passed.
    pub fn has_passed(&self) -> bool {
        !matches!(self, Self::Differs(_) | Self::NotAsked(_))
    }

    fn of(differences: Vec<String>, otherwise: Self) -> Self {
        if differences.is_empty() { otherwise } else { Self::Differs(differences) }
    }
}

impl Inspection {
    /// One verdict for each block that could be read. `program` is made of the same files, where they compile.
    /// A block that it lacks is compiled alone.
    ///
    /// # Errors
    /// The driver cannot reflect `program`.
    pub fn check(&self, gpu: &Gpu, program: Option<&Program>) -> Result<Vec<Checked>, Error> {
        let reflection = program.map(|program| gpu.reflect(program)).transpose()?;
        let mut active = reflection.as_ref().map(blocks).unwrap_or_default();
        let mut checked = Vec::new();
        for block in &self.blocks {
            let name = block.declared.name.clone();
            let theirs = active.remove(&*block.declared.name);
            let verdict = match theirs {
                _ if block.layout.is_err() => continue,
                Some(theirs) => compare(block, theirs, Verdict::Agrees),
                None => alone(gpu, block).unwrap_or_else(|error| Verdict::NotAsked(error.to_string())),
            };
            checked.push(Checked { name, verdict });
        }
        let unread =
            || Verdict::Differs(vec!["it has this block, and the reader found none; check the defines".into()]);
        checked.extend(active.into_keys().map(|name| Checked { name: name.into(), verdict: unread() }));
        checked.extend(reflection.as_ref().and_then(|reflection| self.check_inputs(reflection)));
        Ok(checked)
    }

    fn check_inputs(&self, reflection: &Reflection) -> Option<Checked> {
        let ours = self.inputs();
        let difference = |theirs: &layout_runtime::Input| {
            let input = ours.iter().find(|input| theirs.name == input.name);
            // A driver may list only a part of an array.
            let is_there = |input: &&&layout_glsl::Variable| {
                !input.lengths.is_empty() || input.location.is_none_or(|location| location == theirs.location)
            };
            let agrees = input.filter(is_there).is_some_and(|input| input.ty.to_string() == theirs.ty.to_string());
            (!agrees)
                .then(|| format!("it has `{} {}` at location {}", theirs.type_name(), theirs.name, theirs.location))
        };
        let verdict = Verdict::of(reflection.attributes.iter().filter_map(difference).collect(), Verdict::Agrees);
        (!reflection.attributes.is_empty()).then(|| Checked { name: "vertex inputs".into(), verdict })
    }
}

/// One of each array of blocks.
fn blocks(reflection: &Reflection) -> BTreeMap<&str, &Block> {
    let all = reflection.uniform_blocks.iter().chain(reflection.storage_blocks.iter().flatten());
    all.map(|block| (block.name.split('[').next().unwrap_or_default(), block)).collect()
}

fn alone(gpu: &Gpu, block: &Inspected) -> Result<Verdict, Error> {
    let reflection = gpu.reflect(&probe::program(gpu, &block.declared)?)?;
    let theirs =
        blocks(&reflection).into_values().next().ok_or_else(|| Error::Driver("it lists no such block".into()))?;
    Ok(compare(block, theirs, Verdict::AgreesAlone))
}

fn compare(block: &Inspected, theirs: &Block, agreement: Verdict) -> Verdict {
    let Ok(Some(ours)) = &block.layout else { return Verdict::Chosen(theirs.clone()) };
    let facts_of = |block: &Block| {
        let mut all = BTreeMap::new();
        facts("", &block.members, &mut all);
        all
    };
    let ours = facts_of(ours);
    let theirs = facts_of(theirs);
    let paths: BTreeSet<_> =
        ours.keys().chain(theirs.keys()).filter(|path| ours.get(*path) != theirs.get(*path)).collect();
    let difference = |path: &String| {
        let ours = ours.get(path).map_or("missing", String::as_str);
        let theirs = theirs.get(path).map_or("missing", String::as_str);
        format!("`{path}` is {ours}, but the driver says {theirs}")
    };
    Verdict::of(paths.into_iter().map(difference).collect(), agreement)
}

/// All that both sides can tell of each member.
fn facts(prefix: &str, members: &[Member], all: &mut BTreeMap<String, String>) {
    for member in members {
        let path = format!("{prefix}{}", member.name);
        let mut text = match member.content {
            Content::Value { .. } => format!("{} at {}", member.type_name(), member.offset),
            _ => format!("struct{}", member.type_name().trim_start_matches(|character| character != '[')),
        };
        let strides = member.dimensions.iter().filter(|dimension| dimension.len != Some(1));
        text.extend(strides.filter_map(|dimension| Some(format!(", stride {}", dimension.stride?))));
        if let Content::Value { matrix: Some(matrix), .. } = member.content {
            let vectors = if matrix.majority == Majority::RowMajor { "row" } else { "column" };
            text += &format!(", {vectors} stride {}", matrix.stride);
        }
        facts(
            &format!("{path}{}.", "[0]".repeat(member.dimensions.len())),
            members_of(member).unwrap_or_default(),
            all,
        );
        all.insert(path, text);
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Agrees => f.write_str("the driver agrees"),
            Self::AgreesAlone => f.write_str("the driver agrees, given the declaration alone"),
            Self::Chosen(block) => write!(f, "this driver chose these offsets, and another may not\n{block}"),
            Self::Differs(all) => write!(f, "the driver differs\n  {}", all.join("\n  ")),
            Self::NotAsked(cause) => write!(f, "the driver could not be asked: {cause}"),
        }
    }
}
