//! Which names GLSL lets a program declare.

use super::GlslError;
use alloc::vec::Vec;

/// The longest identifier that GLSL ES allows. Desktop compilers have the same limit.
const MAX_LEN: usize = 1024;

/// Keywords and reserved words of GLSL 4.60 and GLSL ES 3.20, apart from the type names that `is_type_name` matches.
const RESERVED: &str = "\
    active asm atomic_uint attribute bool break buffer case cast centroid class coherent common const continue \
    default discard do double else enum extern external false filter fixed flat float for goto half highp if in \
    inline inout input int interface invariant layout long lowp mediump namespace noinline noperspective out \
    output packed partition patch precise precision public readonly resource restrict return row_major sample \
    sampler samplerExternalOES samplerShadow shared short sizeof smooth static struct subroutine superp switch \
    template this true typedef uint uniform union unsigned using varying void volatile while writeonly";

fn is_type_name(name: &str) -> bool {
    let after = |prefixes: &[&str]| prefixes.iter().find_map(|prefix| name.strip_prefix(prefix));
    let vector = after(&["vec", "bvec", "dvec", "fvec", "hvec", "ivec", "uvec"]).map(str::as_bytes);
    let matrix = after(&["mat", "dmat"]).map(str::as_bytes);
    let opaque = after(&["sampler", "isampler", "usampler", "image", "iimage", "uimage"]);
    let is_texture_shape = |shape: &str| {
        let shape = shape.strip_suffix("Shadow").unwrap_or(shape);
        let shape = shape.strip_suffix("Array").unwrap_or(shape);
        matches!(shape, "1D" | "2D" | "3D" | "Cube" | "2DRect" | "3DRect" | "2DMS" | "Buffer")
    };
    matches!(vector, Some([b'2'..=b'4']))
        || matches!(matrix, Some([b'2'..=b'4'] | [b'2'..=b'4', b'x', b'2'..=b'4']))
        || opaque.is_some_and(is_texture_shape)
}

/// Refuses anything but an identifier that a shader may declare.
pub(crate) fn check(name: &str) -> Result<(), GlslError> {
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let reason = if !is_word || name.bytes().next().is_none_or(|first| first.is_ascii_digit()) {
        "is not a GLSL identifier: ASCII letters, digits and `_`, with no digit first"
    } else if name.len() > MAX_LEN {
        "is longer than the 1024 characters that GLSL allows"
    } else if name.starts_with("gl_") || name.starts_with("GL_") {
        "starts with a prefix that GLSL reserves"
    } else if name.contains("__") {
        "has two underscores in a row, which GLSL reserves"
    } else if RESERVED.split(' ').any(|word| word == name) || is_type_name(name) {
        "is a reserved word in GLSL"
    } else {
        return Ok(());
    };
    Err(GlslError::BadName { name: name.chars().take(MAX_LEN).collect(), reason })
}

/// The names that a shader declares at global scope, each with a description for the error on a collision.
pub(super) struct Globals<'a>(Vec<(&'a str, &'static str)>);

impl<'a> Globals<'a> {
    pub(super) fn new() -> Self {
        Self(alloc::vec![("main", "the shader's entry point")])
    }

    pub(super) fn declare(&mut self, name: &'a str, what: &'static str) -> Result<(), GlslError> {
        check(name)?;
        if let Some(&(_, earlier)) = self.0.iter().find(|(taken, _)| *taken == name) {
            return Err(GlslError::Collision { name: name.into(), between: [earlier, what] });
        }
        self.0.push((name, what));
        Ok(())
    }
}
