//! A struct as a program's plain uniforms.

use super::{ProgramHandle, ProgramObject, linked};
use crate::driver::matching::{block_names::BlockNames, relink_guard::RelinkGuard};
use crate::driver::reflect::uniforms::LocatedUniform;
use crate::driver::uniforms::Call;
use crate::driver::{Backend, Error, Limit, Linked};
use crate::layout::block::pack::pack;
use crate::layout::block::static_assert::StaticAssert;
use crate::layout::{GlslType, Std140, Std140Layout};
use crate::objects::{checks::samplers, gpu::Gpu};
use crate::verify::block::rust_side;
use crate::verify::leaves::{self, Leaf, LeafKind, Matches};
use crate::verify::names;
use std::{cell::LazyCell, fmt, marker::PhantomData, ops::Range, rc::Rc};

/// The number of words from one vector to the next, in any std140 array or matrix of 32-bit components.
const VECTOR_WORDS: usize = 4;

/// Sets a program's plain uniforms from the fields of `T`. A plain uniform is one that is outside any block, such as
/// `uniform vec4 tint;`.
///
/// ```
/// use layout_runtime::{Gpu, PlainUniforms, Program, Std140};
///
/// #[derive(Std140)]
/// #[layout(prefix = "u_")]
/// struct Material { tint: [f32; 4], albedo: i32 }
///
/// # let gpu = Gpu::headless()?;
/// let shader = "#version 330
///     uniform vec4 u_tint; uniform sampler2D u_albedo;
///     out vec4 pixel;
///     void main() { pixel = u_tint * texture(u_albedo, gl_FragCoord.xy); }";
/// let program = Program::builder(&gpu).fragment(shader).build()?;
///
/// let material = PlainUniforms::<Material>::new(&gpu, &program)?; // verified once
/// material.set(&Material { tint: [1.0; 4], albedo: 2 })?; // `u_albedo` reads texture unit 2
/// # Ok::<(), layout_runtime::Error>(())
/// ```
///
/// - Fields are matched by name, in any order, through nested structs and arrays. Case and underscores are ignored.
/// - An `i32` or `u32` field gives a sampler its texture unit.
/// - A field with no uniform is passed over, since a driver removes the uniforms that a shader does not use.
/// - An active uniform with no field is an error. If other code sets it, use [`partial`](Self::partial).
/// - A sampler or an image needs no field, and may stay on unit 0. A misspelt field beside one of those is found
///   by the [checks at the draw](Gpu::check_draws).
///
/// It belongs to one program, and keeps a [`Program`](crate::Program) alive. After you relink or delete a
/// `glow::Program` of your own, make a new `PlainUniforms`. Some drivers give a deleted program's name to the next
/// one, and `set` notices that only while the checks at the draw are on.
pub struct PlainUniforms<T> {
    gpu: Gpu,
    program: glow::Program,
    owner: Owner,
    calls: Vec<UniformCall>,
    units: Vec<UnitWord>,
    /// The type is covariant in `T`, so that `set` takes a value with shorter lifetimes.
    marker: PhantomData<fn() -> T>,
}

/// Who owns the program. Ours is kept alive, and the user's may be relinked or deleted at any time.
enum Owner {
    Ours { _alive: Rc<ProgramObject> },
    User(Box<RelinkGuard>),
}

/// A word of the packed value that must be a texture or image unit.
struct UnitWord {
    word: usize,
    limit: Limit,
    name: String,
}

/// One call of `glUniform*`.
struct UniformCall {
    location: glow::UniformLocation,
    function: Call,
    by_row: bool,
    /// The uniform's words in the packed value, after `compact` has removed the padding.
    words: Range<usize>,
    /// The number of words in each vector, if there is padding between the vectors.
    padded: Option<usize>,
}

impl<T: Std140> PlainUniforms<T> {
    /// Verifies `T` against the program's plain uniforms, and keeps their locations.
    ///
    /// # Errors
    /// A uniform has no field or one of another type, or is of a 64-bit type, which glow cannot set; or a
    /// field names a member of a block.
    pub fn new(gpu: &Gpu, program: impl ProgramHandle) -> Result<Self, Error> {
        Self::partial(gpu, program, &[])
    }

    /// Like [`new`](Self::new), for a struct that holds only some of the program's uniforms. `others` names the
    /// rest: the uniforms that are **not** in `T`, and that other code sets.
    ///
    /// ```
    /// use layout_runtime::{Gpu, PlainUniforms, Program, Std140};
    ///
    /// #[derive(Std140)]
    /// struct PerFrame { time: f32 }
    /// #[derive(Std140)]
    /// struct PerObject { model: [[f32; 4]; 4] }
    ///
    /// # let gpu = Gpu::headless()?;
    /// let shader = "#version 330
    ///     uniform float time; uniform mat4 model;
    ///     void main() { gl_Position = model * vec4(time); }";
    /// let program = Program::builder(&gpu).vertex(shader).build()?;
    /// assert!(PlainUniforms::<PerFrame>::new(&gpu, &program).is_err()); // nothing would set `model`
    ///
    /// let per_frame = PlainUniforms::<PerFrame>::partial(&gpu, &program, &["model"])?;
    /// let per_object = PlainUniforms::<PerObject>::partial(&gpu, &program, &["time"])?;
    /// per_frame.set(&PerFrame { time: 0.5 })?; // leaves `model` as it is
    /// per_object.set(&PerObject { model: [[0.0; 4]; 4] })?;
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// - Write each name as the shader does, with any prefix. Case and underscores are ignored.
    /// - The name of a struct or an array stands for all that is in it.
    /// - A name that the program lacks is ignored, so one list can serve several programs.
    /// - Naming a uniform only excuses it from needing a field. If `T` has a field for it anyway, `set` sets it.
    ///
    /// # Errors
    /// As for [`new`](Self::new). A uniform that is neither in `T` nor in `others` is still an error.
    pub fn partial(gpu: &Gpu, program: impl ProgramHandle, others: &[&str]) -> Result<Self, Error> {
        let owner = program.handle().owner.cloned();
        let program = linked(gpu, &program)?;
        program.require_named_uniforms()?;
        let uniforms = program.uniforms();
        let leaves: Vec<_> = uniforms
            .iter()
            .map(|LocatedUniform { uniform, .. }| Leaf {
                path: &uniform.name,
                ty: uniform.ty,
                array_len: uniform.array_len,
            })
            .collect();
        let rust = rust_side(const { T::SHAPE.checked() }, None);
        let headline = format!("the program's plain uniforms do not match the Rust type `{}`", rust.name);
        let matches =
            leaves::find(headline, &rust.members, &leaves, &program.declared_uniforms(), LeafKind::Uniforms(others))?;

        refuse_block_members(&program, &matches, others)?;
        note_samplers(gpu, &program, &rust.name, &uniforms, &matches);

        let mut calls = Vec::new();
        let mut units = Vec::new();
        let mut in_use = Vec::new();
        for (LocatedUniform { uniform, index, location }, found) in uniforms.into_iter().zip(matches.found) {
            let Some(found) = found else { continue };
            let by_row = found.matrix.is_some_and(|matrix| matrix.majority.is_row_major());
            let vectors = if by_row { found.ty.rows } else { found.ty.columns };
            let len = if by_row { found.ty.columns } else { found.ty.rows };
            let start = found.offset / 4;
            let vectors = vectors * uniform.array_len.unwrap_or(1);
            if let Some(limit) = uniform.units(&program.driver)? {
                units.extend((0..vectors).map(|element| UnitWord {
                    word: start + element * VECTOR_WORDS,
                    limit,
                    name: uniform.name.clone(),
                }));
            }
            let padded = (vectors > 1 && len < VECTOR_WORDS).then_some(len);
            calls.push(UniformCall {
                location: Clone::clone(&location),
                function: uniform.call()?,
                by_row,
                words: start..start + vectors * len,
                padded,
            });
            in_use.push(LocatedUniform { uniform, index, location });
        }
        let owner = match owner {
            Some(object) => Owner::Ours { _alive: object },
            None => Owner::User(RelinkGuard::new(&program, in_use).into()),
        };
        Ok(Self { gpu: gpu.clone(), program: program.raw, owner, calls, units, marker: PhantomData })
    }

    /// Sets each uniform that has a field. The program need not be in use, and the one that is stays in use.
    ///
    /// # Errors
    /// The device has no such texture or image unit, or a program of your own was deleted or has changed. Nothing is set.
    #[inline]
    pub fn set(&self, value: &T) -> Result<(), Error> {
        self.gpu.scratch().with(StaticAssert::<Std140Layout, T>::FIXED_SIZE, |bytes| {
            pack::<Std140Layout, T>(value, bytes);
            self.upload(bytemuck::cast_slice_mut(bytes))
        })
    }

    fn upload(&self, words: &mut [u32]) -> Result<(), Error> {
        for UnitWord { word, limit, name } in &self.units {
            limit.allow_index(format_args!("the unit of `{name}`"), words[*word] as usize)?;
        }
        let driver = self.gpu.driver();
        match &self.owner {
            Owner::Ours { .. } => {}
            Owner::User(guard) if self.gpu.checks_are_on() => {
                let program = if driver.is_in_use(self.program) {
                    driver.running(self.program)
                } else {
                    Some(driver.linked(self.program)?)
                };
                program.map_or(Ok(()), |program| guard.require_unchanged(&program))?;
            }
            Owner::User(_) if driver.is_in_use(self.program) => {}
            Owner::User(_) => driver.require_still_linked(self.program)?,
        }
        // SAFETY: the program is linked, and each call was verified against its uniform.
        unsafe {
            driver.with_setter(self.program, |setter| {
                for call in &self.calls {
                    if let Some(len) = call.padded {
                        compact(&mut words[call.words.start..], call.words.len() / len, len);
                    }
                    setter.set(&call.location, call.function, call.by_row, &words[call.words.clone()]);
                }
            })
        }
    }
}

/// Refuses a field that is named like a block or one of its members, since `set` would silently skip it.
fn refuse_block_members(program: &Linked<'_>, matches: &Matches, others: &[&str]) -> Result<(), Error> {
    let blocks = LazyCell::new(|| BlockNames::of(program));
    let is_excused = |name| others.iter().any(|other| names::alike(other, name));
    for field in matches.unmatched.iter().filter(|field| field.is_top_level && !is_excused(&field.name)) {
        if let block @ Some(_) = blocks.with_field(field) {
            return Err(Error::NoSuchUniform { name: field.name.clone(), existing: Vec::new(), block });
        }
    }
    Ok(())
}

/// Tells the draw checks which samplers have a field, and which may have a misspelt one.
fn note_samplers(gpu: &Gpu, program: &Linked<'_>, rust: &str, uniforms: &[LocatedUniform], matches: &Matches) {
    let unmatched = Vec::from_iter(matches.unmatched.iter().filter(|field| field.is_undeclared && field.could_be_unit));
    let info = LazyCell::new(|| gpu.registry().programs.get(program));
    for (index, LocatedUniform { uniform, .. }) in uniforms.iter().enumerate() {
        if !matches!(uniform.ty, GlslType::Sampler(_) | GlslType::Image(_)) {
            continue;
        }
        if !matches.unset.contains(&index) {
            samplers::note_set(&info, &uniform.name);
        } else if !unmatched.is_empty() {
            samplers::note_unset(program, &info, uniform, rust, &unmatched);
        }
    }
}

/// Removes std140's padding between `vectors` vectors of `len` words, since `glUniform*` takes them tightly packed.
#[inline]
fn compact(words: &mut [u32], vectors: usize, len: usize) {
    for vector in 1..vectors {
        // Copying all four words is one move. The extra ones are overwritten by the next vector, or never read.
        words.copy_within(vector * VECTOR_WORDS..(vector + 1) * VECTOR_WORDS, vector * len);
    }
}

impl<T> fmt::Debug for PlainUniforms<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PlainUniforms").field("program", &self.program).field("uniforms", &self.calls.len()).finish()
    }
}
