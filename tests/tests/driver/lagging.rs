//! Persistent streams on a played GPU that is two frames behind. The draws are played too, so nothing is read back.

use crate::Id;
use layout_runtime::{Feature, Gpu, StreamMode, UniformStream, VertexStream, glow};
use layout_tests::spy::{Device, ObjectKind, lag};
use layout_tests::{Context, assert_refused, on_every_context};
use std::time::{Duration, Instant};
use std::{collections::VecDeque, ops::Range, thread};

on_every_context!(
    a_warm_stream_never_waits,
    one_small_write_a_frame_is_warm_at_once,
    many_small_streams_stay_cheap,
    many_streams_with_several_writes_share_their_fences,
    a_slow_stream_does_not_grow,
    larger_streams_share_their_fences,
    the_newest_fence_is_never_polled,
    writes_of_any_size_leave_pending_draws_alone,
    at_its_limit_a_stream_waits,
    without_more_memory_a_stream_waits,
    short_lived_streams_leave_few_fences,
);

const MIB: usize = 1 << 20;

/// The usual offset alignment of uniform blocks on a GPU.
fn aligned() -> Device {
    Device { alignment: Some(256), ..Device::default() }
}

fn with_lag(context: &Context, device: Device, test: impl FnOnce(&Context)) {
    context.spied(device, |context| {
        if !context.gpu.supports(Feature::PersistentMapping) {
            return assert_refused(UniformStream::with_mode(&context.gpu, &0_u32, StreamMode::Persistent), &["4.4"]);
        }
        lag::start(2);
        test(context);
    });
}

/// The draws from one stream that may not have run yet, oldest first.
#[derive(Default)]
struct PendingDraws {
    buffer: Option<glow::Buffer>,
    draws: VecDeque<Draw>,
}

struct Draw {
    number: usize,
    bytes: Range<usize>,
}

impl PendingDraws {
    /// Fails if the write to `bytes` came before a draw that reads them was known to be finished. Then draws from them.
    fn draw(&mut self, buffer: glow::Buffer, bytes: Range<usize>) {
        if self.buffer.replace(buffer) != Some(buffer) {
            self.draws.clear();
        }
        let finished = self.draws.partition_point(|draw| draw.number < lag::finished_draws());
        self.draws.drain(..finished);
        // A write that follows its predecessor can only run into the oldest pending draw.
        let is_in_order = self.draws.back().is_none_or(|last| last.bytes.end <= bytes.start);
        assert!(is_in_order || bytes.start == 0, "a write to {bytes:?} is out of order");
        for draw in self.draws.iter().take(if self.draws.len() > 200 && is_in_order { 1 } else { usize::MAX }) {
            let is_apart = draw.bytes.end <= bytes.start || bytes.end <= draw.bytes.start;
            assert!(is_apart, "a write to {bytes:?} overwrote {:?}, which draw {} reads", draw.bytes, draw.number);
        }
        self.draws.push_back(Draw { number: lag::draw(), bytes });
    }
}

/// A stream of vertices that is drawn after each write.
struct Batcher {
    stream: VertexStream<Id>,
    pending: PendingDraws,
    vertices: Vec<Id>,
}

impl Batcher {
    fn new(gpu: &Gpu) -> Self {
        Self { stream: VertexStream::new(gpu, &[]).unwrap(), pending: PendingDraws::default(), vertices: Vec::new() }
    }

    fn draw(&mut self, bytes: usize) {
        self.vertices.resize(self.vertices.len().max(bytes / 4), Id { id: 0 });
        self.stream.write(&self.vertices[..bytes / 4]).unwrap();
        let offset = self.stream.offset();
        self.pending.draw(self.stream.raw(), offset..offset + bytes);
    }
}

/// A stream of one small uniform block that is drawn after each write.
struct SmallBlock {
    stream: UniformStream<u32>,
    pending: PendingDraws,
}

impl SmallBlock {
    fn new(gpu: &Gpu) -> Self {
        Self { stream: UniformStream::new(gpu, &0).unwrap(), pending: PendingDraws::default() }
    }

    fn draw(&mut self) {
        self.stream.write(&1).unwrap();
        let offset = self.stream.offset();
        self.pending.draw(self.stream.raw(), offset..offset + 16);
    }
}

fn frames(count: usize, mut frame: impl FnMut()) -> lag::Activity {
    for _ in 0..count {
        frame();
        lag::swap();
    }
    lag::take_activity()
}

#[track_caller]
fn assert_warm(activity: &lag::Activity, frames: usize) {
    assert!(activity.waits == 0 && activity.early_polls == 0 && activity.allocations.is_empty(), "{activity:?}");
    assert!(activity.fences <= 2 * frames, "{activity:?}");
}

fn a_warm_stream_never_waits(context: &Context) {
    with_lag(context, aligned(), |context| {
        for (writes, size) in [(2000, 64), (200, 10_000), (3, 300_000), (1, 2_000_004), (1, 40_000)] {
            let mut batcher = Batcher::new(&context.gpu);
            let mut frame = || (0..writes).for_each(|_| batcher.draw(size));
            let cold = frames(12, &mut frame);
            assert_eq!(cold.waits, 0);
            assert_eq!(cold.storage_flags, glow::MAP_WRITE_BIT | glow::MAP_PERSISTENT_BIT | glow::MAP_COHERENT_BIT);
            let memory = *cold.allocations.last().unwrap();
            assert!(memory <= 16 * writes * size, "{memory} bytes for {writes} writes of {size}");
            assert_warm(&frames(30, &mut frame), 30);
        }

        let mut block = SmallBlock::new(&context.gpu);
        let mut frame = || (0..2000).for_each(|_| block.draw());
        assert_eq!(frames(12, &mut frame).waits, 0);
        assert_warm(&frames(20, &mut frame), 20);
    });
}

fn one_small_write_a_frame_is_warm_at_once(context: &Context) {
    with_lag(context, aligned(), |context| {
        let mut block = SmallBlock::new(&context.gpu);
        lag::take_activity();
        let activity = frames(5000, || block.draw());
        assert_warm(&activity, 20);
    });
}

fn many_small_streams_stay_cheap(context: &Context) {
    with_lag(context, aligned(), |context| {
        let mut blocks = Vec::from_iter((0..10_000).map(|_| SmallBlock::new(&context.gpu)));
        let memory: usize = lag::take_activity().allocations.iter().sum();
        assert!(memory < 25 * MIB, "{memory} bytes");
        let activity = frames(20, || blocks.iter_mut().for_each(SmallBlock::draw));
        assert_warm(&activity, 20);
    });
}

fn many_streams_with_several_writes_share_their_fences(context: &Context) {
    with_lag(context, aligned(), |context| {
        for writes in [2, 4] {
            let mut blocks = Vec::from_iter((0..2000).map(|_| SmallBlock::new(&context.gpu)));
            let mut frame = || blocks.iter_mut().for_each(|block| (0..writes).for_each(|_| block.draw()));
            assert_eq!(frames(20, &mut frame).waits, 0);
            let start = Instant::now();
            let activity = frames(10, &mut frame);
            // A slow machine may add a fence for each 10 ms.
            let by_time = start.elapsed().as_millis() as usize / 10;
            assert!(activity.fences <= 21 + by_time, "{activity:?}");
            assert!(activity.waits == 0 && activity.early_polls == 0, "{activity:?}");
        }
    });
}

/// The last of many streams has room for only eight writes, and the others write nothing.
fn a_slow_stream_does_not_grow(context: &Context) {
    with_lag(context, aligned(), |context| {
        let mut blocks = Vec::from_iter((0..200).map(|_| SmallBlock::new(&context.gpu)));
        let block = blocks.last_mut().unwrap();
        lag::take_activity();
        let activity = frames(30, || {
            thread::sleep(Duration::from_millis(16));
            block.draw();
        });
        assert_warm(&activity, 30);
    });
}

fn larger_streams_share_their_fences(context: &Context) {
    with_lag(context, Device::default(), |context| {
        let mut batchers = Vec::from_iter((0..20).map(|_| Batcher::new(&context.gpu)));
        let mut frame = || batchers.iter_mut().for_each(|batcher| batcher.draw(100_004));
        frames(1, &mut frame);
        assert_warm(&frames(30, &mut frame), 30);
    });
}

/// The third stream starts with so little memory that it wraps after its first fence.
fn the_newest_fence_is_never_polled(context: &Context) {
    with_lag(context, aligned(), |context| {
        let mut streams = Vec::from_iter((0..3).map(|_| UniformStream::new(&context.gpu, &0_u32).unwrap()));
        let activity = frames(3000, || streams[2].write(&1).unwrap());
        assert!(activity.fences > 5 && activity.polls_of_newest == 0, "{activity:?}");
    });
}

fn writes_of_any_size_leave_pending_draws_alone(context: &Context) {
    // With little memory, the streams also have to wait.
    for memory in [None, Some(100_000)] {
        with_lag(context, Device { memory, ..Device::default() }, |context| {
            let mut rng = fastrand::Rng::with_seed(7);
            let mut batchers = Vec::from_iter((0..3).map(|_| Batcher::new(&context.gpu)));
            let activity = frames(400, || {
                for _ in 0..rng.usize(..30) {
                    let batcher = &mut batchers[rng.usize(..3)];
                    if rng.usize(..500) == 0 {
                        *batcher = Batcher::new(&context.gpu);
                    }
                    let most = 20_000 >> rng.usize(..10);
                    batcher.draw(4 * rng.usize(1..most));
                }
            });
            assert_eq!(activity.waits > 0, memory.is_some(), "{activity:?}");
        });
    }
}

fn at_its_limit_a_stream_waits(context: &Context) {
    with_lag(context, Device::default(), |context| {
        let mut batcher = Batcher::new(&context.gpu);
        // The frame never ends, so only a wait frees memory.
        let activity = frames(1, || (0..100).for_each(|_| batcher.draw(MIB)));
        assert!(activity.waits > 0, "{activity:?}");
        assert_eq!(activity.allocations.last().unwrap() / MIB, 32);

        // Each of these writes is more than a quarter of that.
        frames(1, || batcher.draw(9 * MIB));
        assert_warm(&frames(10, || batcher.draw(9 * MIB)), 10);
    });
}

fn without_more_memory_a_stream_waits(context: &Context) {
    with_lag(context, Device { memory: Some(MIB), ..Device::default() }, |context| {
        let mut batcher = Batcher::new(&context.gpu);
        let mut frame = || (0..100).for_each(|_| batcher.draw(10_000));
        frames(5, &mut frame);
        let activity = frames(5, &mut frame);
        assert!(activity.waits > 0 && activity.allocations.is_empty(), "{activity:?}");

        // There is memory for only one such write, so each waits for the draw before it.
        frames(1, || batcher.draw(900_000));
        assert_eq!(frames(5, || batcher.draw(900_000)).waits, 5);
        let offset = batcher.stream.offset();
        assert_refused(batcher.stream.write(&vec![Id { id: 0 }; MIB / 4]), &["out of memory"]);
        assert_eq!((batcher.stream.offset(), batcher.stream.len()), (offset, 225_000));
    });
}

fn short_lived_streams_leave_few_fences(context: &Context) {
    with_lag(context, Device::default(), |context| {
        let _keeps_the_fences = Batcher::new(&context.gpu);
        let vertices = [Id { id: 0 }; 1 << 14];
        let frame = || {
            let mut stream = VertexStream::new(&context.gpu, &vertices).unwrap();
            (0..2).for_each(|_| stream.write(&vertices).unwrap());
        };
        let alive = context.leaks_of(|| assert_eq!(frames(1500, frame).fences, 1500));
        assert_eq!(alive, [ObjectKind::Sync; 1024]);
    });
}
