//! The names of a program's uniforms, inputs and uniform blocks.
//!
//! Some drivers state too small a length for a name, and glow then gets the name cut short. With a loader, each name is
//! read with no regard to that length. Without one, the whole name is found by asking the driver for the index of each
//! name that it could be.

use crate::driver::{Backend, Driver, Linked};
use crate::verify::{BlockKind, names};
use glow::HasContext;
use layout_glsl::{Type, Variable};
use std::{cell::OnceCell, collections::HashMap, ffi::c_char};

/// The type of `glGetActiveUniform` and `glGetActiveAttrib`.
type GetActive = unsafe extern "system" fn(u32, u32, i32, *mut i32, *mut i32, *mut u32, *mut c_char);

/// The queries for names, for one linked program of a context that is current.
#[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL returns whole strings"))]
pub(crate) struct NameQueries {
    pub program: u32,
    pub get_attribute: GetActive,
    pub get_uniform: GetActive,
    pub get_block_name: unsafe extern "system" fn(u32, u32, i32, *mut i32, *mut c_char),
}

/// An active uniform or input, as the driver lists it.
#[derive(Default)]
pub(super) struct Listed {
    pub name: String,
    /// The `GLenum` of its type.
    pub ty: u32,
    pub size: i32,
}

/// The most names that are taken from a source, which may declare an unused array of any length.
const MOST_DECLARED_NAMES: usize = 1 << 16;

/// Reads a string of any length. `read` gets the size and the address of a buffer, which it fills as GL does.
pub(crate) fn whole_text(likely_len: usize, mut read: impl FnMut(i32, *mut c_char)) -> String {
    let mut room = likely_len + 2;
    loop {
        let mut bytes = vec![0_u8; room];
        read(i32::try_from(room).unwrap_or(i32::MAX), bytes.as_mut_ptr().cast());
        let len = bytes.iter().position(|&byte| byte == 0).unwrap_or(room);
        // A text that fills the buffer may have been cut.
        if len + 1 < room {
            return String::from_utf8_lossy(&bytes[..len]).into_owned();
        }
        room *= 2;
    }
}

/// [`whole_text`], for a name.
pub(super) fn whole_name(read: impl FnMut(i32, *mut c_char)) -> String {
    whole_text(126, read)
}

impl NameQueries {
    fn listed(&self, get: GetActive, index: u32) -> Listed {
        let mut ty = 0;
        let mut size = 0;
        // SAFETY: the driver writes three integers, and at most `room` bytes.
        let name = whole_name(|room, out| unsafe { get(self.program, index, room, &mut 0, &mut size, &mut ty, out) });
        Listed { name, ty, size }
    }
}

impl Linked<'_> {
    /// Whether a name may come from a buffer that glow has sized by the driver's word.
    pub(crate) fn may_cut_names(&self) -> bool {
        !Driver::IS_WEB && self.driver.name_queries(self).is_none()
    }

    /// The size of the buffer that glow will read a name into, if that may cut it. glow must not be asked when this is 0,
    /// since it then passes a dangling pointer, through which a driver may still write the NUL.
    fn stated_room(&self, parameter: u32) -> Option<i32> {
        // SAFETY: the program is linked, and the parameter is one integer.
        (!Driver::IS_WEB).then(|| unsafe { self.driver.gl.get_program_parameter_i32(self.raw, parameter) }.max(0))
    }

    /// The active input at `index`. Its name is whole unless [`may_cut_names`](Self::may_cut_names).
    pub(super) fn listed_attribute(&self, index: u32) -> Option<Listed> {
        match self.driver.name_queries(self) {
            Some(queries) => Some(queries.listed(queries.get_attribute, index)),
            None => self.attribute_by_glow(index),
        }
    }

    /// The active input at `index`, whose name may be cut short.
    pub(super) fn attribute_by_glow(&self, index: u32) -> Option<Listed> {
        if self.stated_room(glow::ACTIVE_ATTRIBUTE_MAX_LENGTH) == Some(0) {
            return Some(Listed::default());
        }
        // SAFETY: the program is linked, and GL checks the index.
        let active = unsafe { self.driver.gl.get_active_attribute(self.raw, index) }?;
        Some(Listed { name: before_nul(active.name), ty: active.atype, size: active.size })
    }

    /// A function that gives the active uniform at an index. A name that is cut short and cannot be completed is empty.
    pub(super) fn uniform_list(&self) -> impl Fn(u32) -> Option<Listed> {
        let gl = self.driver.gl;
        let queries = self.driver.name_queries(self);
        let room = if queries.is_none() { self.stated_room(glow::ACTIVE_UNIFORM_MAX_LENGTH) } else { None };
        let declared = OnceCell::new();
        move |index| {
            if let Some(queries) = &queries {
                return Some(queries.listed(queries.get_uniform, index));
            }
            let mut listed = if room == Some(0) {
                let query = self.driver.uniform_query(self).ok()?;
                let ty = query(index, glow::UNIFORM_TYPE) as u32;
                Listed { name: String::new(), ty, size: query(index, glow::UNIFORM_SIZE) }
            } else {
                // SAFETY: the program is linked, and GL checks the index.
                let active = unsafe { gl.get_active_uniform(self.raw, index) }?;
                Listed { name: before_nul(active.name), ty: active.utype, size: active.size }
            };
            let fills_room = room.is_some_and(|room| listed.name.len() + 1 >= room as usize);
            if fills_room && self.uniform_index(&listed.name) != Some(index) {
                let declared: &HashMap<_, _> = declared.get_or_init(|| self.declared_names_by_index());
                listed.name = declared.get(&index).cloned().unwrap_or_else(|| self.completed(index, &listed.name));
            }
            Some(listed)
        }
    }

    fn uniform_index(&self, name: &str) -> Option<u32> {
        // SAFETY: neither the driver's names nor the source's have a NUL.
        unsafe { self.driver.gl.get_uniform_indices(self.raw, &[name])[0] }
    }

    /// Completes the name of the uniform at `index` without the source. The result is empty if too much is missing.
    fn completed(&self, index: u32, name: &str) -> String {
        let whole = one_longer(name).find(|longer| self.uniform_index(longer) == Some(index));
        whole.unwrap_or_else(|| {
            let with_nul = self.driver.uniform_query(self).map(|query| query(index, glow::UNIFORM_NAME_LENGTH));
            if with_nul.is_ok_and(|len| len == name.len() as i32 + 1) { name.into() } else { String::new() }
        })
    }

    /// The name of the active uniform block at `index`, for a context that has no program interface queries.
    pub(super) fn uniform_block_name(&self, index: u32) -> String {
        if let Some(NameQueries { program, get_block_name, .. }) = self.driver.name_queries(self) {
            // SAFETY: the driver writes one integer, and at most `room` bytes.
            return whole_name(|room, out| unsafe { get_block_name(program, index, room, &mut 0, out) });
        }
        // SAFETY: the index is below the driver's count. glow's query clears one of the caller's GL errors.
        let name = unsafe { self.driver.gl.get_active_uniform_block_name(self.raw, index) };
        let is_whole = |name: &String| self.block_index(BlockKind::Uniform, name) == Some(index);
        if !self.may_cut_names() || is_whole(&name) {
            return name;
        }
        let declared = self.declared_blocks().into_iter().flatten().flat_map(element_names);
        let whole = declared.take(MOST_DECLARED_NAMES).chain(one_longer(&name)).find(is_whole);
        whole.unwrap_or(name)
    }

    /// The index of the block of exactly this name, which has no NUL. The context has blocks of this kind.
    pub(crate) fn block_index(&self, kind: BlockKind, name: &str) -> Option<u32> {
        // SAFETY: the program is linked.
        unsafe {
            match kind {
                BlockKind::Uniform => self.driver.gl.get_uniform_block_index(self.raw, name),
                BlockKind::Storage => self.driver.gl.get_shader_storage_block_index(self.raw, name),
            }
        }
    }

    /// The name of each active uniform that the source declares, block members included.
    fn declared_names_by_index(&self) -> HashMap<u32, String> {
        let mut all = Vec::new();
        self.declared_uniforms().variables().for_each(|variable| add_names(&mut all, "", variable));
        for block in self.declared_blocks().into_iter().flatten() {
            let prefix = if block.instance.is_some() { format!("{}.", block.name) } else { String::new() };
            block.members.iter().for_each(|member| add_names(&mut all, &prefix, member));
        }
        all.into_iter().filter_map(|name| Some((self.uniform_index(&name)?, name))).collect()
    }
}

/// The name of a block, or of each element of an array of blocks, row by row.
pub(crate) fn element_names(block: &layout_glsl::Block) -> impl Iterator<Item = String> {
    names::subscripts(lengths(&block.lengths)).map(|subscript| format!("{}{subscript}", block.name))
}

fn lengths(declared: &[Option<u32>]) -> Vec<usize> {
    declared.iter().map(|len| len.unwrap_or(1) as usize).collect()
}

fn add_names(all: &mut Vec<String>, prefix: &str, variable: &Variable) {
    let mut lengths = lengths(&variable.lengths);
    // An array of values is listed once, under the name of its first element.
    if let (Some(innermost), false) = (lengths.last_mut(), matches!(variable.ty, Type::Struct(_))) {
        *innermost = 1;
    }
    for subscript in names::subscripts(lengths) {
        let name = format!("{prefix}{}{subscript}", variable.name);
        match &variable.ty {
            _ if all.len() >= MOST_DECLARED_NAMES => return,
            Type::Struct(inner) => inner.members.iter().for_each(|member| add_names(all, &format!("{name}."), member)),
            _ => all.push(name),
        }
    }
}

/// The names that become `name` when the stated length leaves no room for the NUL.
fn one_longer(name: &str) -> impl Iterator<Item = String> {
    ('a'..='z').chain('A'..='Z').chain('0'..='9').chain(['_', ']']).map(move |last| format!("{name}{last}"))
}

/// glow keeps the NUL if the driver counts it in a name's length, and panics when it is given such a name.
fn before_nul(mut name: String) -> String {
    name.truncate(name.find('\0').unwrap_or(name.len()));
    name
}
