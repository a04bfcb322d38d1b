//! The rules of matching. Each is a `const fn`, which the check at compile time and the check against the
//! driver both call. Which value a member or a uniform takes is on `GlslType`.

pub(crate) mod advice;
pub(crate) mod fit;
pub(crate) mod names;
pub(crate) mod wrapper;
