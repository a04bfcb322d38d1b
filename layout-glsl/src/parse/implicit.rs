//! Plain uniform arrays with no length, such as `uniform vec4 offsets[];`. Their highest constant index gives it.

use super::Parser;
use super::cursor::Cursor;
use crate::link::{ImplicitArray, Indices};
use crate::preprocess::words::Word;
use crate::{Error, Type, Variable};
use std::collections::HashMap;

/// The most tokens in an index. The limit keeps the work linear where indices are nested.
const LONGEST_INDEX: usize = 256;

impl Parser<'_> {
    /// Adds a plain uniform. An array with no length has an unknown type until the stages are linked, because the code
    /// that indexes it may be in another shader. An array of samplers or images needs no length, so it keeps its type.
    pub(super) fn add_uniform(&mut self, mut uniform: Variable) {
        let is_implicit = matches!(&uniform.lengths[..], [None, inner @ ..] if !inner.contains(&None));
        if is_implicit && uniform.problem().is_none() {
            let message = format!(
                "`{}` has no length, and no constant index that can be worked out gives it one; write the length between \
                 its brackets",
                uniform.name
            );
            let problem = Error::at(&uniform.place, message);
            let element = uniform.ty.clone();
            if !matches!(element, Type::Opaque(_)) {
                uniform.ty = Type::Unknown(problem.clone());
            }
            let array = ImplicitArray { element, indices: Indices::Below(0), len: None, linked_len: None, problem };
            self.shader.implicit_arrays.insert(uniform.name.clone(), array);
            self.shader.uniforms.push(uniform);
        } else {
            // A later declaration may give the length.
            self.shader
                .implicit_arrays
                .entry(uniform.name.clone())
                .and_modify(|array| array.len = uniform.lengths.first().copied().flatten());
            self.shader.uniforms.push(super::sized(uniform));
        }
    }

    /// Records how the code indexes each of those arrays. A driver counts the functions that are never called too.
    pub(super) fn find_indices(&mut self) {
        let words = &self.output.words;
        let names = self.shader.implicit_arrays.keys().filter_map(|name| words.has(name));
        let mut found: HashMap<Word, Indices> = names.map(|word| (word, Indices::Below(0))).collect();
        if found.is_empty() {
            return;
        }
        self.code.visit_all_global_names(words, |tokens, locals| {
            let Some(indices) = found.get_mut(&tokens[0].word) else { return };
            let mut after = Cursor::new(self.output, &tokens[1..], &tokens[0]).split_off(LONGEST_INDEX);
            let index = after.group("[").ok().flatten();
            let index = index.filter(|index| !index.rest.iter().any(|token| locals.hides(token.word)));
            let index = index.and_then(|index| self.count(index, "the index").ok());
            *indices = (*indices).max(index.map_or(Indices::Unknown, |index| Indices::Below(index + 1)));
        });
        for (word, indices) in found {
            self.shader.implicit_arrays.entry(words.text(word).into()).and_modify(|array| array.indices = indices);
        }
    }
}
