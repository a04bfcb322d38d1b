//! The runtime on a real driver, on each of five versions and in a browser. Expected values come from the shader.
#![cfg_attr(
    target_family = "wasm",
    allow(clippy::arc_with_non_send_sync, reason = "a `Gpu` takes the `Arc` that eframe has")
)]

mod advice;
mod allocations;
mod arrays;
mod bindings;
mod blocks;
mod borrowed;
mod bytes;
mod checks;
#[cfg(not(target_family = "wasm"))]
mod checks_native;
mod defines;
#[cfg(not(target_family = "wasm"))]
mod devices;
mod doubts;
mod draws;
mod false_alarms;
#[cfg(not(target_family = "wasm"))]
mod files;
mod findings;
mod formats;
mod from_raw_gl;
#[cfg(not(target_family = "wasm"))]
mod generated;
#[cfg(not(target_family = "wasm"))]
mod indirect;
#[cfg(not(target_family = "wasm"))]
mod inputs;
#[cfg(not(target_family = "wasm"))]
mod lagging;
#[cfg(not(target_family = "wasm"))]
mod legacy;
mod mismatches;
mod model;
mod orphaning;
mod own_objects;
mod plain;
mod programs;
mod readback;
mod readme;
mod recipes;
mod reflected;
#[cfg(not(target_family = "wasm"))]
mod reloading;
#[cfg(not(target_family = "wasm"))]
mod reports;
mod robustness;
mod samplers;
mod sources;
#[cfg(not(target_family = "wasm"))]
mod state_queries;
mod storage;
mod streams;
mod structs;
mod text;
mod uniforms;
mod unset;
#[cfg(target_family = "wasm")]
mod warm_frames;
#[cfg(target_family = "wasm")]
mod webgl;

use layout_runtime::{Error, Gpu, Report, Vertex, VertexBuffer};

#[derive(Vertex, Clone, Copy)]
struct Id {
    id: u32,
}

#[derive(Vertex, Clone, Copy)]
struct Tag {
    tag: u16,
}

fn ids(gpu: &Gpu, ids: impl IntoIterator<Item = u32>) -> VertexBuffer<Id> {
    VertexBuffer::new(gpu, &ids.into_iter().map(|id| Id { id }).collect::<Vec<_>>()).unwrap()
}

fn tags(gpu: &Gpu, tags: impl IntoIterator<Item = u16>) -> VertexBuffer<Tag> {
    VertexBuffer::new(gpu, &tags.into_iter().map(|tag| Tag { tag }).collect::<Vec<_>>()).unwrap()
}

fn bits(floats: [f32; 4]) -> [u32; 4] {
    floats.map(f32::to_bits)
}

/// The first component of each pixel.
fn firsts(pixels: Vec<[u32; 4]>) -> Vec<u32> {
    pixels.into_iter().map(|pixel| pixel[0]).collect()
}

#[track_caller]
fn report_of<T>(outcome: Result<T, Error>) -> Report {
    match outcome {
        Err(Error::Mismatch(report)) => report,
        Err(other) => panic!("no mismatch, but: {other}"),
        Ok(_) => panic!("accepted"),
    }
}
