//! A struct as a program's plain uniforms.

use super::calls::UniformCalls;
use super::{ProgramHandle, ProgramObject, linked};
use crate::driver::matching::{block_names::BlockNames, relink_guard::RelinkGuard};
use crate::driver::{Backend, Error, Linked};
use crate::layout::block::pack::pack;
use crate::layout::block::{shape::Shape, static_assert::StaticAssert};
use crate::layout::{Std140, Std140Layout};
use crate::objects::checks::finding::Findings;
use crate::objects::checks::list::{Check, CheckedCall};
use crate::objects::gpu::Gpu;
use crate::objects::registry::uses::{KeptValue, PlainUse, ProgramUses, SetBy};
use crate::verify::block::rust_side;
use crate::verify::leaves::{self, LeafKind, Matches, UnmatchedField};
use crate::verify::names;
use std::cell::{LazyCell, RefCell};
use std::{fmt, marker::PhantomData, rc::Rc};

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
/// - A sampler, an image or a uniform with an initialiser needs no field. A misspelt field beside one of those is
///   found by the [checks at the draw](Gpu::check_draws).
///
/// It belongs to one program, keeps a [`Program`](crate::Program) alive, and follows it through a
/// [`reload`](crate::Program::reload). After you build another in its place, or relink or delete a `glow::Program` of
/// your own, make a new `PlainUniforms`. Some drivers give a deleted program's name to the next one. `set` notices these
/// mistakes only while the checks at the draw are on.
pub struct PlainUniforms<T> {
    gpu: Gpu,
    /// A reload replaces this. It is boxed so that `PlainUniforms` keeps the auto trait `Freeze`, which is part of its
    /// public API.
    target: Box<RefCell<Target>>,
    /// This is `None` unless the program may be reloaded.
    reloading: Option<Reloading>,
    /// The type is covariant in `T`, so that `set` takes a value with shorter lifetimes.
    marker: PhantomData<fn() -> T>,
}

/// One GL program, and the calls that set its uniforms.
pub(super) struct Target {
    program: glow::Program,
    owner: Owner,
    calls: UniformCalls,
    /// The names of the fields that the shader does not declare.
    undeclared: Vec<String>,
    /// The number of reloads that came before this program.
    reloads: u64,
}

/// Who owns the program. Ours is kept alive, and the user's may be relinked or deleted at any time.
enum Owner {
    Ours(Rc<ProgramObject>),
    User(RelinkGuard),
}

struct Reloading {
    uses: Rc<ProgramUses>,
    /// The entry by which a reload knows this type, with the last value that was set.
    kept: Rc<KeptValue>,
}

// The bound is on each constructor, because only there does rustc show the advice for a type that lacks the derive.
impl<T> PlainUniforms<T> {
    /// Verifies `T` against the program's plain uniforms, and keeps their locations.
    ///
    /// # Errors
    /// A uniform has no field or one of another type, or is of a 64-bit type, which glow cannot set; or a
    /// field names a member of a block.
    pub fn new(gpu: &Gpu, program: impl ProgramHandle) -> Result<Self, Error>
    where
        T: Std140,
    {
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
    /// per_object.set(&PerObject { model: [[1.0; 4]; 4] })?;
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
    pub fn partial(gpu: &Gpu, program: impl ProgramHandle, others: &[&str]) -> Result<Self, Error>
    where
        T: Std140,
    {
        let owner = program.handle().owner.cloned();
        let program = linked(gpu, &program)?;
        let shape = const { T::SHAPE.checked() };
        let target = Target::new(gpu, &program, owner, shape, others, &|_| true)?;
        let reloading = gpu.registry().programs.uses(program.raw).map(|uses| {
            let others = others.iter().map(|&name| name.into()).collect();
            let made_with = PlainUse { shape, others, undeclared: target.undeclared.clone() };
            Reloading { kept: uses.value("", SetBy::PlainUniforms(made_with), 0), uses }
        });
        Ok(Self { gpu: gpu.clone(), target: Box::new(RefCell::new(target)), reloading, marker: PhantomData })
    }
}

impl<T: Std140> PlainUniforms<T> {
    /// Sets each uniform that has a field. The program need not be in use, and the one that is stays in use.
    ///
    /// # Errors
    /// The device has no such texture or image unit, a program of your own was deleted or has changed, or the
    /// [checks](Gpu::check_draws) refuse. Nothing is set.
    #[inline]
    pub fn set(&self, value: &T) -> Result<(), Error> {
        let size = StaticAssert::<Std140Layout, T>::FIXED_SIZE;
        if let Some(reloading) =
            self.reloading.as_ref().filter(|own| own.uses.reloads.get() != self.target.borrow().reloads)
        {
            reloading.follow(&self.gpu, &mut self.target.borrow_mut())?;
        }
        self.gpu.scratch().with(size, |bytes| {
            pack::<Std140Layout, T>(value, bytes);
            self.target.borrow().upload(&self.gpu, bytemuck::cast_slice_mut(bytes))
        })?;
        if let Some(Reloading { uses, kept }) = &self.reloading {
            uses.keep(kept, size, |bytes| pack::<Std140Layout, T>(value, bytes));
        }
        Ok(())
    }
}

impl Reloading {
    /// Replaces `target` with one for the program that the last reload has made, and has verified the type against.
    #[cold]
    fn follow(&self, gpu: &Gpu, target: &mut Target) -> Result<(), Error> {
        let SetBy::PlainUniforms(PlainUse { shape, others, .. }) = &self.kept.set_by else { return Ok(()) };
        let owner = if let Owner::Ours(object) = &target.owner { Some(object.clone()) } else { None };
        let others = Vec::from_iter(others.iter().map(String::as_str));
        let program = gpu.driver().linked(self.uses.program.get())?;
        *target = Target::new(gpu, &program, owner, shape, &others, &|_| false)?;
        Ok(())
    }
}

impl Target {
    /// Verifies the Rust type `shape` against the program's plain uniforms, of which `others` need no field. A field
    /// that has no uniform is reported only if it `may_be_mistake`.
    pub(super) fn new(
        gpu: &Gpu,
        program: &Linked<'_>,
        owner: Option<Rc<ProgramObject>>,
        shape: &'static Shape,
        others: &[&str],
        may_be_mistake: &dyn Fn(&UnmatchedField) -> bool,
    ) -> Result<Self, Error> {
        program.require_named_uniforms()?;
        let uniforms = program.uniforms();
        let leaves = Vec::from_iter(uniforms.iter().map(|located| located.uniform.as_leaf()));
        let rust = rust_side(shape, None);
        let headline = format!("the program's plain uniforms do not match the Rust type `{}`", rust.name);
        let mut matches = leaves::find(
            headline,
            &rust.members,
            &leaves,
            &program.declared_uniforms(),
            LeafKind::Uniforms(Some(others)),
        )?;
        matches.unmatched.retain(may_be_mistake);
        let undeclared = matches.unmatched.iter().filter(|field| field.is_undeclared);
        let undeclared = undeclared.map(|field| field.name.clone()).collect();

        refuse_block_members(program, &matches, others)?;
        let calls = UniformCalls::new(gpu, program, &rust.name, &uniforms, &matches)?;
        let owner = owner.map(Owner::Ours).unwrap_or_else(|| {
            let in_use =
                uniforms.into_iter().zip(matches.found).filter_map(|(uniform, found)| found.and(Some(uniform)));
            Owner::User(RelinkGuard::new(program, in_use.collect()))
        });
        let reloads = gpu.registry().programs.uses(program.raw).map_or(0, |uses| uses.reloads.get());
        Ok(Self { program: program.raw, owner, calls, undeclared, reloads })
    }

    pub(super) fn upload(&self, gpu: &Gpu, words: &mut [u32]) -> Result<(), Error> {
        let driver = gpu.driver();
        match &self.owner {
            Owner::Ours(object) if gpu.checks_are_on() && object.is_dropped.get() => report_dropped(object)?,
            Owner::Ours(_) => {}
            Owner::User(guard) if gpu.checks_are_on() => {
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
        // SAFETY: the program is ours and kept alive, or was just found to be linked.
        unsafe { self.calls.upload(gpu, driver, self.program, words) }
    }
}

#[cold]
fn report_dropped(object: &ProgramObject) -> Result<(), Error> {
    let info = object.gpu.registry().programs.get(&object.gpu.driver().linked(object.raw.get())?);
    let mut findings = Findings::about(&info);
    findings.add(Check::DroppedProgram, || {
        "the `Program` of this `PlainUniforms` was dropped, so its values do not reach a program that replaced it; make a \
         new `PlainUniforms` for the new program"
            .to_owned()
    });
    findings.report(object.gpu.draw_checks().get(), CheckedCall::SetUp)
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

impl<T> fmt::Debug for PlainUniforms<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Target { program, calls, .. } = &*self.target.borrow();
        f.debug_struct("PlainUniforms").field("program", program).field("uniforms", &calls.len()).finish()
    }
}
