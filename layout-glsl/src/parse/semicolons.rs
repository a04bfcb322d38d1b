//! Finds a missing `;`, after which the next declaration would pass for a part of this one.
//!
//! Only GLSL's own words count as signs of a new declaration. Any other name may be a vendor's qualifier, or a macro
//! that the program supplies.

use super::Parser;
use super::cursor::Cursor;
use super::qualifiers::is_auxiliary;
use crate::{Error, limits};

/// A declaration has at most one of these, except for the pairs that some drivers take.
const STORAGE: [&str; 8] = ["const", "uniform", "buffer", "shared", "in", "out", "attribute", "varying"];

/// Layout qualifiers that mean nothing for a variable. They belong to a block, or to a declaration such as
/// `layout(..) in;`.
const NOT_FOR_VARIABLES: &str = "std140 std430 shared packed local_size_x local_size_y local_size_z points lines \
    triangles quads isolines lines_adjacency triangles_adjacency line_strip triangle_strip max_vertices vertices \
    invocations early_fragment_tests";

/// The part of a statement from its type on.
struct Typed<'a> {
    /// Starts at the type, or at the `{` of a block.
    rest: Cursor<'a>,
    /// The name of the struct that the statement declares.
    own_type: Option<&'a str>,
}

pub(super) fn missing_after(mut statement: Cursor<'_>, last: usize) -> Error {
    statement.split_off(last);
    Error::at(&statement.place(), "this declaration has no `;`")
}

impl Parser<'_> {
    /// Checks a declaration without its `;`, or a function without its body.
    pub(super) fn require_one_declaration(&self, statement: Cursor<'_>) -> Result<(), Error> {
        self.check_qualifiers(statement)?.map_or(Ok(()), |typed| self.check_declarators(&typed, 0))
    }

    /// Checks the words before the type. Returns `None` if no known type follows them.
    fn check_qualifiers<'a>(&self, statement: Cursor<'a>) -> Result<Option<Typed<'a>>, Error> {
        let mut storage = None::<usize>;
        let mut has_layout = false;
        let mut is_for_variables = true;
        let mut previous = "";
        for (index, text) in statement.outermost() {
            let mut rest = statement;
            rest.split_off(index);
            let is_type = text == "void" || self.is_type(text);
            // Older GLSL may give a variable or a block the name `buffer` or `shared`.
            let is_name = matches!(text, "buffer" | "shared")
                && (is_type || rest.text_at(1) == "{" || (previous != ")" && !is_followed_by_name(rest)));
            let is_storage = STORAGE.contains(&text) && !is_name;
            // `invariant gl_Position` has no type, and the type of a subroutine uniform is no known one.
            let is_redeclared = matches!(previous, "invariant" | "precise") && self.is_variable(rest) && !is_storage;
            let is_subroutine = previous == "uniform" && index >= 2 && statement.text_at(index - 2) == "subroutine";
            let is_variable = (is_type && rest.text_at(1) != "{") || is_redeclared || is_subroutine;
            if let Some(first) = storage {
                let ends_line = statement.rest[first].line != statement.rest[first + 1].line;
                let looks_complete = ends_line && !is_for_variables;
                let is_pair = || !looks_complete && is_storage_pair(statement, first, index, has_layout);
                // Some drivers take `layout(std140) uniform mat4 m`, and `buffer N` declares a buffer reference.
                let is_stray =
                    looks_complete && statement.text_at(first) != "uniform" && is_variable && is_followed_by_name(rest);
                let is_function = rest.text_at(2) == "(";
                let cannot_be_qualified = matches!(text, "precision" | "void")
                    || is_redeclared
                    || is_stray
                    || (is_variable && ends_line && is_function);
                if (is_storage && !is_pair()) || (has_layout && cannot_be_qualified) {
                    return Err(missing_after(statement, first));
                }
            }
            if is_variable || matches!(text, "struct" | "{") {
                let own_type = Some(rest.text_at(1)).filter(|&name| text == "struct" && name != "{");
                return Ok(Some(Typed { rest, own_type }));
            }
            if is_storage {
                storage = Some(index);
            } else if text == "(" && previous == "layout" {
                has_layout = true;
                is_for_variables &= rest.group("(")?.is_none_or(suits_variables);
            }
            previous = text;
        }
        Ok(None)
    }

    /// Checks the words after the type, and the members of a struct or a block that is `depth` levels deep.
    fn check_declarators(&self, typed: &Typed<'_>, depth: usize) -> Result<(), Error> {
        let statement = typed.rest;
        let mut has_value = false;
        for (index, text) in statement.outermost() {
            let mut rest = statement;
            rest.split_off(index);
            has_value |= text == "=";
            if text == "{" && !has_value && depth < limits::NESTING {
                rest.group("{")?.map_or(Ok(()), |body| self.check_members(body, depth + 1))?;
            } else if let Some(last) = index.checked_sub(1) {
                let is_first_word = self.can_start_declaration(text) || typed.own_type == Some(text);
                let starts_declaration = text == "struct" || (is_first_word && is_followed_by_name(rest));
                // After an operator or a comma, a type's name is a constructor.
                let follows_operator = statement.text_at(last).starts_with(|first| "=,+-*/%<>&|^!~?:".contains(first));
                if starts_declaration && !follows_operator {
                    return Err(missing_after(statement, last));
                }
            }
        }
        Ok(())
    }

    fn check_members(&self, mut body: Cursor<'_>, depth: usize) -> Result<(), Error> {
        let has_last_semicolon = body.rest.len().checked_sub(1).is_none_or(|last| body.text_at(last) == ";");
        while !body.rest.is_empty() {
            let member = body.until(";");
            let Some(typed) = self.check_qualifiers(member)? else { continue };
            self.check_declarators(&typed, depth)?;
            if body.rest.is_empty() && !has_last_semicolon {
                return Err(missing_after(member, member.rest.len() - 1));
            }
        }
        Ok(())
    }

    fn can_start_declaration(&self, word: &str) -> bool {
        matches!(word, "layout" | "precision" | "void" | "subroutine" | "inout")
            || STORAGE.contains(&word)
            || is_auxiliary(word)
            || self.is_type(word)
    }

    fn is_variable(&self, cursor: Cursor<'_>) -> bool {
        cursor.peek().starts_with("gl_") || self.constants.contains_key(&cursor.token().word)
    }
}

/// Whether the storage qualifiers at `first` and `second` can belong to one declaration.
fn is_storage_pair(mut statement: Cursor<'_>, first: usize, second: usize, has_layout: bool) -> bool {
    match [first, second].map(|index| statement.text_at(index)) {
        ["varying", "in" | "out"] | ["in" | "out", "varying"] | ["const", "uniform"] | ["uniform", "const"] => {
            let mut between = statement.split_off(second);
            between.split_off(first + 1);
            between.outermost().all(|(_, text)| is_auxiliary(text) || matches!(text, "layout" | "(" | ")"))
        }
        // The uniform would pass for an output or the like, and would be lost.
        [_, "uniform"] => false,
        _ => first + 1 == second && !has_layout,
    }
}

/// Whether a variable can have all the qualifiers in this `layout(..)`.
fn suits_variables(mut list: Cursor<'_>) -> bool {
    let mut names = std::iter::from_fn(|| (!list.rest.is_empty()).then(|| list.until(",").peek()));
    !names.any(|name| NOT_FOR_VARIABLES.split(' ').any(|other| other == name))
}

/// Whether a name follows the first token and any `(..)` or `[..]`. A word that older GLSL allows as a variable's name,
/// such as `sample`, is never followed by one.
fn is_followed_by_name(cursor: Cursor<'_>) -> bool {
    let mut later = cursor.outermost().skip(1).filter(|(_, text)| !matches!(*text, "(" | ")" | "[" | "]"));
    later.next().is_some_and(|(index, _)| cursor.rest[index].is_name())
}
