//! What the name of a global variable stands for in a constant expression.

use super::Parser;
use super::qualifiers::Qualifiers;
use crate::constant::Constant;
use crate::{Type, Variable};
use std::rc::Rc;

impl Parser<'_> {
    /// Converts the value after a variable's `=` to the variable's type.
    pub(super) fn declared_value(
        &self,
        name: &str,
        value: &Constant,
        ty: &Type,
        lengths: &[Option<u32>],
        qualifiers: &Qualifiers,
    ) -> Constant {
        if !qualifiers.specialization {
            return value.with_type(ty, lengths, &self.budget);
        }
        let default = value.integer().map_or("VALUE".into(), |default| default.to_string());
        Constant::unknown(format!(
            "`{name}` is a specialization constant, which is set only when the pipeline is made; give the value that \
             yours sets with {}",
            self.output.front.define(&format!("{name}={default}"))
        ))
    }

    /// Records a variable that is no constant. A constant expression may still ask for its `length()`.
    pub(super) fn declare_variable(&mut self, name: &str, ty: &Type, lengths: &[Option<u32>]) {
        self.declare_shape(name, self.shape(name, ty, lengths));
    }

    /// Records a block's instance, or its members if it has no instance name.
    pub(super) fn declare_block(&mut self, instance: Option<&str>, lengths: &[Option<u32>], members: &[Variable]) {
        let Some(instance) = instance else {
            return members.iter().for_each(|member| self.declare_variable(&member.name, &member.ty, &member.lengths));
        };
        let shape = |member: &Variable| (member.name.clone(), self.shape(&member.name, &member.ty, &member.lengths));
        let block = Constant::Struct(Rc::new(members.iter().map(shape).collect()));
        let array = |element: Constant, &len| Constant::Repeated { len, element: element.into() };
        self.declare_shape(instance, lengths.iter().rev().fold(block, array));
    }

    fn shape(&self, name: &str, ty: &Type, lengths: &[Option<u32>]) -> Constant {
        let unknown = match ty {
            Type::Unknown(problem) => Constant::Unknown(Rc::from(&*problem.message)),
            _ => Constant::unknown(format!("`{name}` is a variable, and not a `const`")),
        };
        unknown.with_type(ty, lengths, &self.budget)
    }

    fn declare_shape(&mut self, name: &str, shape: Constant) {
        if let Some(word) = self.output.words.has(name) {
            self.constants.insert(word, shape);
        }
    }
}

/// Takes the lengths that a declaration leaves open from its initialiser.
pub(super) fn fill_open_lengths(lengths: &mut [Option<u32>], value: &Constant) {
    if let [outer, inner @ ..] = lengths {
        *outer = outer.or(value.len().filter(|&len| len > 0));
        fill_open_lengths(inner, &value.element(&Constant::Int(0)));
    }
}
