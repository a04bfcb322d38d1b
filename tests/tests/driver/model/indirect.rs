//! The calls that take their numbers from a storage buffer.

use super::handles::{Connection, Outcome};
use super::kinds::{BLOCK_WORDS, Kind, Memory};
use super::operations::judge;
use super::programs::Point;
use super::world::World;
use super::{draws::Call, log, quirks};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::{Primitive::Points, Program, Std430, StorageBuffer, VertexArray, field};
use layout_tests::Context;

#[derive(Std430)]
struct Command {
    count: u32,
    instance_count: u32,
    first: u32,
    /// The base vertex, or for an array with no indices the base instance.
    fourth: u32,
    /// The base instance, which GL does not read for an array with no indices.
    fifth: u32,
}

#[derive(Std430)]
struct Queue {
    groups: [u32; 3],
    commands: Vec<Command>,
}

/// Makes `call` as two commands that share its elements, between commands of zeros.
pub(super) fn draw_indirect(world: &World<'_>, array: &VertexArray, has_indices: bool, call: &Call) -> Outcome {
    let Call { instances, base, .. } = call;
    let commands = call.parts().map(|part| Command {
        count: part.len() as u32,
        instance_count: instances.len() as u32,
        first: part.start as u32,
        fourth: if has_indices { *base } else { instances.start } as u32,
        fifth: if has_indices { instances.start as u32 } else { u32::MAX },
    });
    let first = world.dice.up_to(3);
    let mut queue = StorageBuffer::<Queue>::zeroed(&world.context.gpu, first + 3)?;
    queue.set_at(field!(Queue, commands), first, &commands)?;
    let range = world.dice.up_to(first)..first + 2 + world.dice.up_to(1);
    // SAFETY: a sequence gives a command that is out of range only while the checks are strict.
    unsafe { array.draw_indirect(Points, &queue, field!(Queue, commands), range) }
}

/// A program whose work groups each invert one word of the block at [`Point::OF_COMPUTE`].
fn inverter(context: &Context) -> Program {
    context.compute(&format!(
        "layout(std430, binding = {}) buffer Stored {{ uint words[3]; }};
        void main() {{ words[gl_WorkGroupID.x] = ~words[gl_WorkGroupID.x]; }}",
        Point::OF_COMPUTE.index
    ))
}

/// Lets a shader change the first words of a buffer, which later draws and reads must then see.
pub(super) fn dispatch_indirect(world: &mut World<'_>) -> Option<()> {
    let buffer = world.pick_buffer(|kind| matches!(kind, Kind::Storage(Memory::Own | Memory::Shared)))?;
    let count = world.dice.up_to(BLOCK_WORDS);
    log(format!("dispatch_indirect of {count} groups, which invert words of {buffer:?}"));
    let gpu = &world.context.gpu;
    let queue = judge(StorageBuffer::new(gpu, &Queue { groups: [count as u32, 1, 1], commands: Vec::new() }), true)?;
    judge(world.handles[&buffer].connect(Connection::Bind { value: 0, point: Point::OF_COMPUTE }), true)?;
    let inverter = world.inverter.get_or_init(|| inverter(world.context));
    quirks::use_no_program(world.context);
    // SAFETY: the context has storage buffers and so barriers, and every device allows three groups.
    let outcome = unsafe {
        // GL orders a shader's writes after the reads of earlier draws only across a barrier.
        gpu.gl().memory_barrier(glow::SHADER_STORAGE_BARRIER_BIT);
        inverter.dispatch_indirect(&queue, field!(Queue, groups))
    };
    judge(outcome, true)?;
    quirks::use_no_program(world.context);
    world.in_use = None;
    world.contents.get_mut(&buffer)?.words[..count].iter_mut().for_each(|word| *word = !*word);
    Some(())
}
