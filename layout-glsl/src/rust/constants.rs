//! The shaders' own constants, as Rust's.

use super::comment::escaped;
use super::{documentation, literal, names};
use crate::{Literal, NamedConstant, Shader};
use std::collections::HashMap;

/// What a name has in place of a value, so that using it says why.
const DIFFERS: &str = "ItsValueDiffersBetweenTheShaders";

/// A `pub const` for each, under its own name, unless Rust cannot have that or it is among `taken`.
pub fn constants(shaders: &[Shader], taken: &[&str]) -> String {
    let all = || shaders.iter().flat_map(|shader| &shader.constants);
    let mut namesakes = HashMap::<_, Vec<&NamedConstant>>::new();
    all().for_each(|constant| namesakes.entry(&constant.name).or_default().push(constant));
    let mut text = String::new();
    let mut any_differs = false;
    for constant in all().filter(|constant| !taken.contains(&&*constant.name)) {
        let (Some(namesakes), Some(name)) = (namesakes.remove(&constant.name), names::verbatim(&constant.name)) else {
            continue;
        };
        let length = match constant.value {
            Literal::Int(value) => u32::try_from(value).ok(),
            Literal::UInt(value) => Some(value),
            _ => None,
        };
        let typed = match length.filter(|_| namesakes.iter().any(|other| other.is_length)) {
            _ if namesakes.iter().any(|other| other.value != constant.value) => {
                any_differs = true;
                format!("{DIFFERS} = {DIFFERS} {{}}")
            }
            Some(length) => format!("::core::primitive::usize = {length}"),
            None => format!("::core::primitive::{} = {}", type_of(constant.value), literal(constant.value)),
        };
        let comment = Some(escaped(&constant.comment)).filter(|comment| !comment.is_empty());
        text += &documentation("", &comment.unwrap_or_else(|| format!("The shader's `{}`.", constant.name)));
        text += &format!("#[allow(non_upper_case_globals, clippy::approx_constant)]\npub const {name}: {typed};\n");
    }
    if any_differs {
        text += &format!("#[doc(hidden)]\n#[derive(Clone, Copy, Debug)]\npub struct {DIFFERS} {{}}\n");
    }
    text
}

fn type_of(value: Literal) -> &'static str {
    match value {
        Literal::Float(_) => "f32",
        Literal::Double(_) => "f64",
        Literal::Int(_) => "i32",
        Literal::UInt(_) => "u32",
        Literal::Bool(_) => "bool",
    }
}
