//! Setting plain uniforms, with their types checked.

use super::Program;
use super::uniform_cache::CachedUniform;
use crate::driver::Error;
use crate::driver::matching::uniforms::{ArrayExtent, UniformTarget};
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::shape::to_description::{describe, is_not_struct};
use crate::layout::block::shape::{Kind, Shape};
use crate::layout::{GlslType, Majority, Scalar, Std430, Std430Layout, ValueType};
use crate::objects::checks::values;
use crate::objects::registry::uniforms::UniformState;
use crate::objects::registry::uses::{ProgramUses, SetBy};

/// A type that `glUniform*` can take: a scalar, vector or matrix, or an array of them.
#[derive(Clone, Copy)]
pub(crate) struct PlainType {
    pub ty: ValueType,
    pub array_len: Option<usize>,
    pub row_major: bool,
}

impl PlainType {
    /// Returns `None` for any other type. A runtime-sized array gets a length of 0.
    pub(crate) const fn of(shape: &Shape) -> Option<Self> {
        let (shape, majority) = shape.without_newtypes(Majority::ColumnMajor);
        let ((element, majority), array_len) = match shape.kind {
            Kind::Array { element, len: None } => (element.without_newtypes(majority), Some(0)),
            Kind::Array { element, len } => (element.without_newtypes(majority), len),
            _ => ((shape, majority), None),
        };
        let Some(ty) = element.value_type() else { return None };
        Some(Self { ty, array_len, row_major: majority.is_row_major() && ty.is_matrix() })
    }

    /// Removes std430's padding, which follows only vectors of three.
    #[inline]
    pub(crate) fn compact(self, words: &mut [u32]) -> &[u32] {
        let ValueType { columns, rows, .. } = self.ty;
        let components = columns * rows * self.array_len.unwrap_or(1);
        if (if self.row_major { columns } else { rows }) == 3 {
            for vector in 1..components / 3 {
                words.copy_within(vector * 4..vector * 4 + 3, vector * 3);
            }
        }
        &words[..components]
    }
}

impl Program {
    /// Sets a uniform that is outside any block, once its type is found to be that of `value`.
    ///
    /// Types are as in a block, less doubles. A sampler or image takes its unit as an `i32` or `u32`. An array takes an
    /// array of its declared length, or a shorter slice. `"weights[2]"` takes one element, or a slice that sets the
    /// array from there. Name a struct's member as GLSL does, `"lights[1].color"`, or set the whole struct:
    ///
    /// ```
    /// use layout_runtime::{Gpu, Program, Std430};
    ///
    /// #[derive(Std430)]
    /// struct Material { diffuse: i32, shininess: f32 }
    ///
    /// # let gpu = Gpu::headless()?;
    /// let program = Program::builder(&gpu).fragment("#version 330
    ///     struct Material { sampler2D diffuse; float shininess; };
    ///     uniform Material material;
    ///     out vec4 pixel;
    ///     void main() { pixel = material.shininess * texture(material.diffuse, gl_FragCoord.xy); }").build()?;
    /// program.set_uniform("material", &Material { diffuse: 1, shininess: 32.0 })?;
    /// # Ok::<(), layout_runtime::Error>(())
    /// ```
    ///
    /// The struct derives `Std430`, and its fields are matched as those of [`PlainUniforms`](crate::PlainUniforms) are.
    ///
    /// A uniform that the shader declares and does not use is passed over, since some drivers remove it.
    ///
    /// Leaves the program in use as it was.
    ///
    /// # Errors
    /// The program has no such uniform, the type differs, or the device has no such unit. Nothing is set.
    #[inline]
    pub fn set_uniform<T: Std430 + ?Sized>(&self, name: &str, value: &T) -> Result<(), Error> {
        let value = Measured::<T, Std430Layout>::new(value);
        let outcome = self.set_measured(name, &value);
        match self.info.uses.get() {
            Some(uses) => keep_for_reload(uses, name, &value, outcome),
            None => outcome,
        }
    }

    #[inline]
    fn set_measured<T: Std430 + ?Sized>(&self, name: &str, value: &Measured<'_, T, Std430Layout>) -> Result<(), Error> {
        let gpu = &self.object.gpu;
        if const { has_structs(T::SHAPE) } {
            return gpu.scratch().with(value.size(), |bytes| {
                value.pack(bytes);
                let words = bytemuck::try_cast_slice_mut(bytes).unwrap_or_default();
                self.set_struct(name, T::SHAPE, value.tail_len, words)
            });
        }
        let cached = self.uniforms.find(gpu, self.object.raw.get(), name)?;
        let plain = verified(name, &cached.target, T::SHAPE, const { PlainType::of(T::SHAPE) }, value.tail_len)?;
        let own_words = value.bytes().filter(|_| value.packed().is_none());
        match own_words.and_then(|bytes| bytemuck::try_cast_slice(bytes).ok()) {
            Some(words) => self.upload(name, &cached, plain, words),
            None => gpu.scratch().with(value.size(), |bytes| {
                value.pack(bytes);
                let words = plain.compact(bytemuck::try_cast_slice_mut(bytes).unwrap_or_default());
                self.upload(name, &cached, plain, words)
            }),
        }
    }

    /// `set_uniform` for a value that is packed already. `len` is its length if it is a slice.
    pub(super) fn set_packed(
        &self,
        name: &str,
        shape: &'static Shape,
        len: usize,
        words: &mut [u32],
    ) -> Result<(), Error> {
        if has_structs(shape) {
            return self.set_struct(name, shape, len, words);
        }
        let cached = self.uniforms.find(&self.object.gpu, self.object.raw.get(), name)?;
        let plain = verified(name, &cached.target, shape, PlainType::of(shape), len)?;
        self.upload(name, &cached, plain, plain.compact(words))
    }

    #[inline]
    fn upload(&self, name: &str, cached: &CachedUniform, plain: PlainType, words: &[u32]) -> Result<(), Error> {
        let CachedUniform { target, call, units, state, .. } = cached;
        if let Some(limit) = units {
            words
                .iter()
                .try_for_each(|&unit| limit.allow_index(format_args!("the unit of `{name}`"), unit as usize))?;
        }
        let active_words = target.extent.map_or(1, |extent| extent.active) * plain.ty.columns * plain.ty.rows;
        let active = &words[..words.len().min(active_words)];
        let Some(location) = target.location.as_ref().filter(|_| !active.is_empty()) else {
            // An empty slice says that no element is in use.
            state.set(UniformState::Set);
            return Ok(());
        };
        // SAFETY: the program is linked, and the uniform has this type.
        unsafe {
            let driver = self.object.gpu.driver();
            driver.with_setter(self.object.raw.get(), |setter| setter.set(location, *call, plain.row_major, active))?;
        }
        state.set(values::state_after(plain.ty.is_matrix(), active));
        Ok(())
    }

    /// `words` is the packed value, and `len` its length if it is a slice.
    fn set_struct(&self, name: &str, shape: &'static Shape, len: usize, words: &mut [u32]) -> Result<(), Error> {
        let gpu = &self.object.gpu;
        let found = self.uniforms.find_struct(gpu, self.object.raw.get(), name, shape)?;
        if shape.runtime_sized && len > found.capacity {
            return Err(Error::UniformType {
                name: name.into(),
                rust: format!("a slice of {len}"),
                shader: format!("an array of {}", found.capacity),
                help: "make the shader's array longer, or give fewer".into(),
            });
        }
        // SAFETY: the calls were made for this program, which stays linked.
        unsafe { found.calls.upload(gpu, gpu.driver(), self.object.raw.get(), words) }
    }
}

/// Keeps a value that was set with this `outcome`. It also takes one for a uniform that a reload has removed, so that
/// the user's code goes on running until the edit back.
#[inline]
fn keep_for_reload<T: Std430 + ?Sized>(
    uses: &ProgramUses,
    name: &str,
    value: &Measured<'_, T, Std430Layout>,
    outcome: Result<(), Error>,
) -> Result<(), Error> {
    match outcome {
        Err(Error::NoSuchUniform { .. }) if uses.had_uniform(name) => {}
        other => other?,
    }
    let kept = uses.value(name, SetBy::SetUniform(T::SHAPE), value.tail_len);
    uses.keep(&kept, value.size(), |bytes| value.pack(bytes));
    Ok(())
}

/// Whether the type is a struct, or an array of them.
const fn has_structs(shape: &Shape) -> bool {
    match shape.innermost().kind {
        Kind::Array { element, .. } => has_structs(element),
        kind => matches!(kind, Kind::Struct(_)),
    }
}

/// The type of a value of this `shape`, if `target` takes it. `plain` is `PlainType::of(shape)`, and `len` the value's
/// length if it is a slice.
#[inline(always)]
fn verified(
    name: &str,
    target: &UniformTarget,
    shape: &Shape,
    plain: Option<PlainType>,
    len: usize,
) -> Result<PlainType, Error> {
    let is_slice = shape.runtime_sized;
    let plain = plain.map(|plain| if is_slice { PlainType { array_len: Some(len), ..plain } } else { plain });
    plain.filter(|plain| takes(target, plain, is_slice)).ok_or_else(|| wrong_type(name, target, shape, len))
}

/// Whether a value of this type can be set on `target`.
#[inline]
fn takes(target: &UniformTarget, value: &PlainType, is_slice: bool) -> bool {
    let same_length = match (value.array_len, target.extent) {
        (None, extent) => extent.is_none_or(|extent| extent.is_indexed),
        (Some(_), None) => false,
        (Some(ours), Some(ArrayExtent { active, declared, is_indexed })) if is_slice || is_indexed => {
            ours <= active || declared.is_none_or(|declared| ours <= declared)
        }
        // A driver may trim an array's unused end, and only the source tells how long it was.
        (Some(ours), Some(ArrayExtent { active, declared, .. })) => {
            ours == active || declared.map_or(ours > active, |declared| ours == declared)
        }
    };
    same_length && target.uniform.ty.takes_as_uniform(value.ty)
}

#[cold]
fn wrong_type(name: &str, target: &UniformTarget, shape: &Shape, tail_len: usize) -> Error {
    let block = describe(shape);
    let is_array = PlainType::of(shape).is_some_and(|plain| plain.array_len.is_some());
    let extent = target.extent.filter(|extent| is_array || !extent.is_indexed);
    let len = extent.map(|extent| extent.declared.unwrap_or(extent.active));
    let rust = if is_not_struct(shape) {
        block.members[0].type_name().replace("[]", &format!("[{tail_len}]"))
    } else {
        block.name
    };
    let wanted = GlslType::Value(target.uniform.value_type());
    let literal = match (PlainType::of(shape).map(|plain| plain.ty.scalar), wanted) {
        (Some(Scalar::Double), GlslType::Value(ValueType { scalar: Scalar::Float, .. })) => {
            "; a bare literal is an `f64`, so write `0.5_f32`"
        }
        (Some(Scalar::Int), GlslType::Value(ValueType { scalar: Scalar::UInt, .. })) => {
            "; a bare literal is an `i32`, so write `1_u32`"
        }
        _ => "",
    };
    let help = format!(
        "change the shader, or give a `{}`{literal}",
        wanted.rust_type(len.map(Some).into_iter()).unwrap_or_default()
    );
    Error::UniformType { name: name.into(), rust, shader: target.uniform.ty.with_length(len), help }
}
