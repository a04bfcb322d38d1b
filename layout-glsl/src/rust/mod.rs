//! Rust structs that match some shaders.

mod comment;
mod constants;
mod defaults;
mod items;
mod names;
mod size;
mod types;

pub use constants::constants;
pub(crate) use names::words;
pub use names::{letters, upper_camel_case};
pub use types::{Holder, Math, type_of};

use crate::{Error, Initial, Literal, Shader, Variable, limits};
use comment::{escaped, is_garbled};
use defaults::Field;
use items::{Derive, Item, Items, Origin};
use names::Scope;
use std::collections::{BTreeSet, HashMap};
use types::Spelling;

/// What each struct has of itself, where it can.
pub const STANDARD_TRAITS: [&str; 5] = ["Clone", "Copy", "Debug", "Default", "PartialEq"];

/// Names that pasted code must leave alone: the prelude's, and layout-runtime's.
const IN_USE: &str = "Api Array Attribute Block Box Clone Component Content Copy Debug Default Error Feature Field \
    Format Gpu Index IndexBuffer IndexStream Input Layout Member Option PlainUniforms Primitive Program \
    ReflectedBuffer Reflection Report Result Rules Scalar SharedBuffer Stage Std140 Std430 StorageBuffer \
    StorageStream String Uniform UniformArray UniformBuffer UniformStream Vec Version Vertex VertexArray VertexBuffer \
    VertexStream";

/// Where the code is going.
#[derive(Clone, Copy, Debug)]
pub enum Destination<'a> {
    /// To be pasted beside the user's own: it has imports, and avoids the names that those bring.
    Pasted,
    /// The expansion of a macro. It imports nothing.
    Macro {
        /// The path to layout-runtime.
        runtime: &'a str,
        /// The paths of the user's own derives.
        derives: &'a [String],
        /// Every struct derives `Std430`, which `set_uniform` needs.
        all_std430: bool,
    },
}

/// What [`generate`] gives.
#[derive(Debug)]
pub struct Generated {
    /// The structs.
    pub source: String,
    /// The name that each struct which could not be made would have had, and the cause.
    pub missing: Vec<(String, Error)>,
    /// What the structs lack of the shaders.
    pub notes: Vec<Error>,
}

/// A struct for each block and GLSL struct, `Inputs` for the vertex inputs, and `Uniforms` for the plain uniforms.
pub fn generate(shaders: &[Shader], math: Math, destination: Destination<'_>) -> Generated {
    let items = Items::of(shaders);
    let mut writer = Writer {
        names: type_names(&items.all, destination),
        items: &items,
        math,
        destination,
        problems: Vec::new(),
        imports: BTreeSet::new(),
    };
    let mut structs = Vec::new();
    let mut missing = Vec::new();
    for (item, name) in items.all.iter().zip(writer.names.clone()) {
        let inner = || item.members.iter().find_map(|member| writer.problems.get(items.struct_of(member)?)?.clone());
        let problem = item.problem.clone().or_else(|| too_many_fields(item, &name)).or_else(inner);
        match &problem {
            None => structs.push(writer.structure(item, &name)),
            Some(problem) => missing.push((name, problem.clone())),
        }
        writer.problems.push(problem);
    }
    match (destination, &Vec::from_iter(writer.imports)[..]) {
        (Destination::Macro { .. }, _) | (_, []) => {}
        (_, [only]) => structs.insert(0, format!("use layout_runtime::{only};\n")),
        (_, several) => structs.insert(0, format!("use layout_runtime::{{{}}};\n", several.join(", "))),
    }
    Generated { source: structs.join("\n"), missing, notes: notes(&items) }
}

fn too_many_fields(item: &Item<'_>, name: &str) -> Option<Error> {
    let first_too_many = item.members.get(limits::GENERATED_FIELDS)?;
    let message = format!(
        "`{name}` would have {} fields, and the limit is {}; put members of one type into an array",
        item.members.len(),
        limits::GENERATED_FIELDS
    );
    Some(Error::at(&first_too_many.place, message))
}

/// The most fields for which `PartialEq` is derived. That derive nests one expression for each field, and some thousands
/// more overflow rustc's stack.
const MOST_DERIVED_COMPARISONS: usize = 4096;

fn partial_eq_impl(name: &str, fields: &[Field<'_>]) -> String {
    let lines = String::from_iter(
        fields.iter().map(|Field { name, .. }| format!("            self.{name} == other.{name},\n")),
    );
    format!(
        "\nimpl ::core::cmp::PartialEq for {name} {{\n    fn eq(&self, other: &Self) -> bool {{\n        \
         ![\n{lines}        ].contains(&false)\n    }}\n}}\n"
    )
}

const UNKNOWN_INITIAL: &str =
    "has an initial value that cannot be worked out here, so its `Default` differs from the shader's";

fn notes(items: &Items<'_>) -> Vec<Error> {
    let members = || items.all.iter().flat_map(|item| &item.members);
    let own = items.all.iter().filter_map(|item| match item.origin {
        Origin::Block(block) => Some((&block.comment, &block.place)),
        Origin::Struct(inner) => Some((&inner.comment, &inner.place)),
        Origin::Inputs | Origin::Uniforms => None,
    });
    let mut comments = own.chain(members().map(|member| (&member.comment, &member.place)));
    let garbled = comments.find(|(comment, _)| is_garbled(comment)).map(|(_, place)| {
        Error::at(
            place,
            "comments such as this one are in a legacy code page, and are left out; save the file as UTF-8",
        )
    });
    let unknown = members().filter(|member| matches!(member.initial, Some(Initial::Unknown)));
    let unknown = unknown.map(|member| Error::at(&member.place, format!("`{}` {UNKNOWN_INITIAL}", member.name)));
    let open = items.open_samplers.iter().map(|sampler| {
        let message = format!(
            "the sampler array `{}` has no field in `Uniforms`; to get one, write its length between its brackets",
            sampler.name
        );
        Error::at(&sampler.place, message)
    });
    garbled.into_iter().chain(unknown).chain(open).collect()
}

fn fields<'a>(item: &Item<'a>) -> Vec<Field<'a>> {
    let mut scope = Scope::default();
    item.members.iter().map(|&member| Field { name: scope.claim(&names::snake_case(&member.name)), member }).collect()
}

/// As Rust spells it, where the type is known.
fn literal(value: Literal) -> String {
    match value {
        Literal::Float(value) => format!("{value:?}"),
        Literal::Double(value) => format!("{value:?}"),
        Literal::Int(value) => value.to_string(),
        Literal::UInt(value) => value.to_string(),
        Literal::Bool(value) => value.to_string(),
    }
}

/// `Inputs` and `Uniforms` pick first, then the structs, then the blocks.
fn type_names(items: &[Item<'_>], destination: Destination<'_>) -> Vec<String> {
    let mut scope = Scope::default();
    let mut names = vec![String::new(); items.len()];
    if matches!(destination, Destination::Pasted) {
        IN_USE.split(' ').for_each(|name| drop(scope.claim(name)));
    }
    let mut order: Vec<_> = (0..items.len()).collect();
    order.sort_by_key(|&index| !matches!(items[index].origin, Origin::Inputs | Origin::Uniforms));
    for index in order {
        let wanted = names::upper_camel_case(items[index].name);
        let suffix = match items[index].origin {
            _ if !scope.is_taken(&wanted) => "",
            Origin::Block(_) => "Block",
            _ => "Data",
        };
        names[index] = scope.claim(&(wanted + suffix));
    }
    names
}

struct Writer<'a> {
    items: &'a Items<'a>,
    names: Vec<String>,
    math: Math,
    destination: Destination<'a>,
    /// For each item so far.
    problems: Vec<Option<Error>>,
    imports: BTreeSet<String>,
}

impl Writer<'_> {
    /// The path of one of layout-runtime's names.
    fn path(&self, name: &str) -> String {
        match self.destination {
            Destination::Pasted => name.rsplit("::").next().unwrap_or(name).into(),
            Destination::Macro { runtime, .. } => format!("{runtime}::{name}"),
        }
    }

    fn structure(&mut self, item: &Item<'_>, name: &str) -> String {
        let is_sized = !item.members.iter().any(|member| member.lengths.contains(&None));
        let can_derive = |derive: &&str| match *derive {
            "Copy" => is_sized,
            "Default" => defaults::can_be_derived(item),
            "PartialEq" => item.members.len() <= MOST_DERIVED_COMPARISONS,
            _ => true,
        };
        let mut ours = item.derives.clone();
        if let Destination::Macro { all_std430: true, .. } = self.destination {
            ours.insert(Derive::Std430);
        }
        let ours: Vec<_> = ours.iter().map(|derive| format!("{derive:?}")).collect();
        let derives: Vec<_> = STANDARD_TRAITS
            .into_iter()
            .filter(can_derive)
            .map(String::from)
            .chain(ours.iter().map(|derive| self.path(derive)))
            .chain(self.users_derives().iter().cloned())
            .collect();
        self.imports.extend(ours);

        let mut text = documentation("", &description(item)) + &format!("#[derive({})]\n", derives.join(", "));
        let mut keys = Vec::new();
        if matches!(item.origin, Origin::Block(_) | Origin::Struct(_)) && item.name != name && !item.name.is_empty() {
            keys.push(format!("name = {:?}", item.name));
        }
        if let Destination::Macro { runtime, .. } = self.destination {
            keys.push(format!("crate = {runtime}"));
        }
        text += &attribute("", &keys);
        if item.derives.contains(&Derive::Vertex) {
            text += "#[repr(C)]\n";
        }
        text += &format!("pub struct {name} {{\n");

        let fields = fields(item);
        let mut namesakes = HashMap::<_, usize>::new();
        item.members.iter().for_each(|member| *namesakes.entry(letters(&member.name)).or_default() += 1);
        for Field { name: field, member } in &fields {
            let is_found = letters(field) == letters(&member.name) && namesakes[&letters(&member.name)] == 1;
            let location = member.location.filter(|_| matches!(item.origin, Origin::Inputs));
            // A vertex input may be bound by its name, which GL takes only as it is spelt.
            let needs_name =
                (!is_found || matches!(item.origin, Origin::Inputs)) && field.trim_start_matches("r#") != member.name;
            let in_block = matches!(item.origin, Origin::Block(_));
            let keys = [
                needs_name.then(|| format!("name = {:?}", member.name)),
                location.map(|location| format!("location = {location}")),
                (in_block && member.row_major && member.has_matrix()).then(|| "row_major".into()),
                member.offset.filter(|_| in_block).map(|offset| format!("offset = {offset}")),
                member.align.filter(|_| in_block).map(|align| format!("align = {align}")),
            ];
            let mut comment = match self.destination {
                Destination::Macro { .. } if member.comment.is_empty() => {
                    format!("`{} {}`", member.type_name(), member.name)
                }
                _ => escaped(&member.comment),
            };
            if matches!(member.initial, Some(Initial::Unknown)) {
                comment = format!("{comment}\n\nIt {UNKNOWN_INITIAL}.").trim().into();
            }
            text +=
                &(documentation("    ", &comment) + &attribute("    ", &Vec::from_iter(keys.into_iter().flatten())));
            text += &format!("    pub {field}: {},\n", self.ty(member, item.in_block));
        }
        text += "}\n";
        if !defaults::can_be_derived(item) {
            text += &self.default_impl(name, &fields);
        }
        if !can_derive(&"PartialEq") {
            text += &partial_eq_impl(name, &fields);
        }
        text
    }

    fn users_derives(&self) -> &[String] {
        if let Destination::Macro { derives, .. } = self.destination { derives } else { &[] }
    }

    fn glam(&self) -> &'static str {
        if matches!(self.destination, Destination::Pasted) { "glam" } else { "::glam" }
    }

    fn element(&self, member: &Variable, in_block: bool) -> Spelling {
        let value = if in_block { Holder::Block } else { Holder::Uniform }.value_of(member);
        match self.items.struct_of(member) {
            Some(inner) => Spelling { text: self.names[inner].clone(), would_merge: false },
            None => Spelling::value(value, self.math, self.glam()),
        }
    }

    fn ty(&mut self, member: &Variable, in_block: bool) -> String {
        let element = self.element(member, in_block);
        if element.would_merge && matches!(member.lengths.last(), Some(Some(2..=4))) {
            self.imports.insert("Array".into());
        }
        element.within(&member.lengths, &self.path("Array"), &self.path("__private::Vec"))
    }
}

fn description(item: &Item<'_>) -> String {
    let (comment, summary) = match item.origin {
        Origin::Inputs => ("", "The vertex shader's inputs.".into()),
        Origin::Uniforms => {
            ("", "The uniforms outside blocks, for `PlainUniforms`. A sampler's field is its unit.".into())
        }
        Origin::Struct(inner) => (&*inner.comment, format!("The GLSL struct `{}`.", item.name)),
        Origin::Block(block) => {
            let mut summary = format!("The {} {} `{}`.", block.packing, block.interface, block.name);
            if block.interface == crate::Interface::PushConstant {
                summary += &format!(" It is the one in {}.", escaped(&block.place.file));
            }
            if block.packing.is_open() {
                summary += "\n\nWarning: the driver chooses its offsets. Add `layout(std140)` to the block";
                summary += if block.interface == crate::Interface::Uniform {
                    ",\nor fill it with a `ReflectedBuffer`."
                } else {
                    "."
                };
            }
            (&*block.comment, summary)
        }
    };
    if comment.is_empty() { summary } else { format!("{}\n\n{summary}", escaped(comment)) }
}

fn documentation(indent: &str, text: &str) -> String {
    text.lines().map(|line| format!("{indent}/// {line}").trim_end().to_owned() + "\n").collect()
}

fn attribute(indent: &str, keys: &[String]) -> String {
    if keys.is_empty() { String::new() } else { format!("{indent}#[layout({})]\n", keys.join(", ")) }
}
