//! The program interface queries of GL 4.3 and ES 3.1, which glow does not wrap in a usable way.
//!
//! An *interface* is one of a program's lists, such as `GL_UNIFORM_BLOCK`. A *resource* is one entry of such a list.

use super::names::whole_name;
use crate::driver::hash::Digest;
use std::ffi::c_char;

/// The queries, for one linked program of a context that is current and has them.
#[cfg_attr(target_family = "wasm", allow(dead_code, reason = "WebGL has no such queries"))]
pub(crate) struct Resources {
    pub program: u32,
    pub get_interface: unsafe extern "system" fn(u32, u32, u32, *mut i32),
    pub get_name: unsafe extern "system" fn(u32, u32, u32, i32, *mut i32, *mut c_char),
    pub get_properties: unsafe extern "system" fn(u32, u32, u32, i32, *const u32, i32, *mut i32, *mut i32),
}

/// GL answers an interface, index or property that does not exist with an error, and writes nothing.
impl Resources {
    /// The number of active resources in `interface`.
    pub(super) fn count(&self, interface: u32) -> u32 {
        let mut count = 0;
        // SAFETY: the query writes one integer.
        unsafe { (self.get_interface)(self.program, interface, glow::ACTIVE_RESOURCES, &mut count) };
        count.max(0) as u32
    }

    /// Fills `out` with the values of `properties`, one after another.
    pub(super) fn values(&self, interface: u32, index: u32, properties: &[u32], out: &mut [i32]) {
        let count = properties.len() as i32;
        let room = out.len() as i32;
        let get = self.get_properties;
        // SAFETY: the driver reads `count` properties, and writes at most `room` integers.
        unsafe { get(self.program, interface, index, count, properties.as_ptr(), room, &mut 0, out.as_mut_ptr()) }
    }

    pub(super) fn value(&self, interface: u32, index: u32, property: u32) -> i32 {
        let mut value = [0];
        self.values(interface, index, &[property], &mut value);
        value[0]
    }

    pub(super) fn name(&self, interface: u32, index: u32) -> String {
        // SAFETY: the driver writes one integer, and at most `room` bytes.
        whole_name(|room, out| unsafe { (self.get_name)(self.program, interface, index, room, &mut 0, out) })
    }

    /// Hashes the start of a resource's name and up to eight of its properties, without allocating.
    pub(super) fn digest(&self, interface: u32, index: u32, properties: &[u32]) -> Digest {
        let mut values = [0; 8];
        self.values(interface, index, properties, &mut values);
        Digest::of((self.name_in(interface, index, &mut [0; 128]), values))
    }

    /// Reads as much of a resource's name as fits into `room`.
    fn name_in<'a>(&self, interface: u32, index: u32, room: &'a mut [u8]) -> &'a [u8] {
        let mut len = 0;
        // SAFETY: the driver writes at most `room.len()` bytes.
        unsafe {
            (self.get_name)(self.program, interface, index, room.len() as i32, &mut len, room.as_mut_ptr().cast())
        };
        &room[..room.len().min(len.max(0) as usize)]
    }
}
