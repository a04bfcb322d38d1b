//! Random sequences of calls to the safe API. Shaders echo what they read, and a model in main memory says what that
//! should be. A sequence also fails on a GL error, a wrong refusal, a missing refusal and a leaked GL object.
//!
//! `LAYOUT_SEED` is the first sequence's seed, and each later one has the next. `LAYOUT_COUNT` is the number of draws
//! on each context, rounded up to whole sequences.
//!
//! A new operation is a function and a row in `operations.rs`. A new kind of buffer is a variant of `Kind`, an
//! entry in `Kind::all`, and a `Handle` in `handles.rs`.

mod dice;
mod draws;
mod handles;
mod indirect;
mod kinds;
mod operations;
mod programs;
mod quirks;
mod world;

use dice::Dice;
use layout_runtime::DrawChecks;
use layout_runtime::glow::{self, HasContext};
use layout_tests::spy::{Device, ObjectKind};
use layout_tests::{Canvas, Context, on_every_context};
use operations::OPERATIONS;
use std::cell::{Cell, RefCell};
use std::{env, panic};
use world::World;

on_every_context!(sequences, each_kind_of_leak_is_seen);
#[cfg(not(target_family = "wasm"))]
layout_tests::on_every_context_reusing_names!(sequences_with_names_reused);

const DRAWS_IN_A_SEQUENCE: u64 = 280;

thread_local! {
    /// The operations of the current sequence so far.
    static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static SEED: Cell<u64> = const { Cell::new(0) };
}

fn log(line: String) {
    LOG.with_borrow_mut(|log| log.push(line));
}

/// This is a hook and not a guard, since a panic in a browser runs no destructor.
fn report_the_sequence_on_panic(renderer: String) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let seed = SEED.get();
        layout_tests::note(&format!(
            "{}\nThe sequence of seed {seed} failed on {renderer}, after the operations above. To run it again:\n\
             LAYOUT_SEED={seed} LAYOUT_COUNT=1 cargo test -p layout-tests --test driver model::sequences",
            LOG.take().join("\n")
        ));
        report(panic);
    }));
}

fn sequences(context: &Context) {
    // The defaults are the build script's, since Cargo puts those in the environment of each test that it runs.
    // A browser has no environment, so it always takes the values from the build.
    let setting = |name, built: &str| env::var(name).as_deref().unwrap_or(built).parse::<u64>().unwrap();
    let first = setting("LAYOUT_SEED", env!("LAYOUT_SEED"));
    let count = setting("LAYOUT_COUNT", env!("LAYOUT_COUNT")).div_ceil(DRAWS_IN_A_SEQUENCE);
    report_the_sequence_on_panic(context.renderer());
    context.spied(Device::default(), |context| {
        let canvas = Canvas::new(&context.gpu);
        for seed in first..first + count {
            // This line is all that names the seed if the driver crashes.
            eprintln!("seed {seed}");
            SEED.set(seed);
            LOG.take();
            let leaks = context.leaks_of(|| run_sequence(context, &canvas, seed));
            context.assert_no_error();
            assert!(leaks.is_empty(), "these GL objects are alive after everything was dropped: {leaks:?}");
        }
    });
}

#[cfg(not(target_family = "wasm"))]
fn sequences_with_names_reused(context: &Context) {
    sequences(context);
}

fn run_sequence(context: &Context, canvas: &Canvas, seed: u64) {
    let dice = Dice::new(seed, context.profile);
    // Each sequence favours other operations, which makes a long run of a few of them likely.
    let tickets = OPERATIONS.iter().flat_map(|operation| vec![operation; operation.weight * dice.one_of([1, 1, 4])]);
    let tickets = Vec::from_iter(tickets);
    let checks = if seed.is_multiple_of(2) { DrawChecks::Off } else { DrawChecks::Strict };
    let mut world = World::new(context, canvas, &dice, checks);
    while world.draws < DRAWS_IN_A_SEQUENCE {
        let operation = dice.one_of(&tickets);
        for _ in 0..=dice.up_to(operation.most_repeats) {
            (operation.run)(&mut world);
            context.assert_no_error();
        }
    }
    draws::compare_pixels(&mut world);
    operations::drop_everything(world);
}

fn each_kind_of_leak_is_seen(context: &Context) {
    context.spied(Device::default(), |context| {
        let gl = context.gpu.gl();
        // SAFETY: the context is current, and each object is alive when it is bound.
        let leaks = context.leaks_of(|| unsafe {
            gl.bind_buffer(glow::ARRAY_BUFFER, gl.create_buffer().ok());
            gl.bind_vertex_array(gl.create_vertex_array().ok());
            gl.create_program().unwrap();
            gl.create_shader(glow::VERTEX_SHADER).unwrap();
            gl.fence_sync(glow::SYNC_GPU_COMMANDS_COMPLETE, 0).unwrap();
        });
        use ObjectKind::*;
        assert_eq!(leaks, [Buffer, VertexArray, Program, Shader, Sync]);
    });
}
