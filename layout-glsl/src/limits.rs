//! Input past these is refused, so that no file costs much time or memory.

/// Bytes in one file.
pub const FILE_SIZE: usize = 4 << 20;

/// Bytes in a shader and its includes, each counted as often as it is included.
pub const TOTAL_SIZE: usize = 16 << 20;

/// `#include`s that are carried out for one shader.
pub const INCLUDES: usize = 4096;

/// Files that include one another.
pub const INCLUDE_DEPTH: usize = 32;

/// Levels of structs, conditionals, macro arguments or expressions. An array has half as many dimensions.
pub const NESTING: usize = 64;

/// Tokens that the macros of one shader take in and give out.
pub const EXPANSION: usize = 1_000_000;

/// Characters in a name or a number.
pub const TOKEN_LENGTH: usize = 1024;

/// Members of a shader's blocks and uniforms, with a struct's counted wherever it is used.
pub const MEMBERS: usize = 250_000;

/// Fields in a Rust struct that is made from a shader. rustc's memory grows with the square of their number.
pub const GENERATED_FIELDS: usize = 16_384;

/// Fields in a user's struct that is checked against a shader.
pub const CHECKED_FIELDS: usize = 65_536;
