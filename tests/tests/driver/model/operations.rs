//! The operations of a sequence. Each logs itself, calls the library and makes the same change to the model.

use super::handles::{Connection, Consumer, Factory, Outcome, with_constant};
use super::kinds::{BLOCK_WORDS, Kind, Memory};
use super::programs::{Block, Input, Interface, Linked, Maker, ShaderFiles, Tint, with_handle};
use super::world::{Array, ArrayId, Bound, BufferId, Contents, Feed, Program, ProgramId, World};
use super::{draws, indirect, log, quirks};
use crate::formats::paths;
use layout_runtime::{AttributePath, Check, SharedBuffer, StreamMode, VertexArray};
use layout_tests::Profile;
use std::collections::BTreeMap;

pub(super) struct Operation {
    pub weight: usize,
    /// How often it may be repeated at once. A GL name comes back only after several calls.
    pub most_repeats: usize,
    /// It returns `None` if the sequence has no object to run it on.
    pub run: fn(&mut World<'_>) -> Option<()>,
}

/// New programs and arrays are rare, since a software driver compiles code for each pair of them that draws.
pub(super) const OPERATIONS: &[Operation] = &[
    Operation { weight: 20, most_repeats: 0, run: |world| new_buffer(world, |_| true).map(drop) },
    Operation { weight: 120, most_repeats: 4, run: write },
    Operation { weight: 15, most_repeats: 1, run: write_much },
    Operation { weight: 60, most_repeats: 0, run: write_at },
    Operation { weight: 20, most_repeats: 4, run: extend },
    Operation { weight: 20, most_repeats: 0, run: read },
    Operation { weight: 20, most_repeats: 0, run: read_at },
    Operation { weight: 20, most_repeats: 0, run: indirect::dispatch_indirect },
    Operation { weight: 40, most_repeats: 0, run: |world| drop_buffer(world, world.pick_buffer(|_| true)?) },
    Operation { weight: 4, most_repeats: 0, run: new_shared_buffer },
    Operation { weight: 40, most_repeats: 0, run: attach_any },
    Operation { weight: 20, most_repeats: 0, run: attach_array },
    Operation { weight: 60, most_repeats: 0, run: bind },
    Operation { weight: 1, most_repeats: 0, run: new_program },
    Operation { weight: 3, most_repeats: 1, run: reload },
    Operation { weight: 20, most_repeats: 0, run: set_tint },
    Operation { weight: 1, most_repeats: 0, run: new_array },
    Operation { weight: 250, most_repeats: 4, run: replace },
    Operation { weight: 20, most_repeats: 0, run: replace_indices },
    Operation { weight: 80, most_repeats: 0, run: |world| relink(world, world.pick_array()?, world.pick_program()?) },
    Operation { weight: 150, most_repeats: 1, run: draws::draw },
];

const MOST_BUFFERS: usize = 12;
pub(super) const PROGRAMS: usize = 3;
pub(super) const ARRAYS: usize = 2;

/// Fails unless the library accepts just the calls that the model holds to be right. Returns the value of such a call.
#[track_caller]
pub(super) fn judge<T>(outcome: Outcome<T>, is_right: bool) -> Option<T> {
    match outcome {
        Ok(_) if !is_right => panic!("a wrong call was accepted"),
        Err(error) if is_right => panic!("a right call was refused: {error}"),
        Ok(value) => Some(value),
        Err(_) => {
            log("    refused, as it should be".into());
            None
        }
    }
}

fn new_buffer(world: &mut World<'_>, fits: impl Fn(Kind) -> bool) -> Option<BufferId> {
    if world.handles.len() >= MOST_BUFFERS {
        drop_buffer(world, world.pick_buffer(|_| true)?);
    }
    let buffer = BufferId(world.new_id());
    let reflected = world.dice.pick(world.programs.values().filter(|it| it.interface.blocks.contains(&Block::Loose)));
    let can_be_made = |kind| kind != Kind::Reflected || reflected.is_some();
    let kind = world.dice.pick(world.kinds.iter().copied().filter(|&kind| fits(kind) && can_be_made(kind)))?;
    let words = world.whole_contents(kind);
    log(format!("{buffer:?} = {kind:?} of {words:x?}"));
    let factory = Factory { gpu: &world.context.gpu, shared: &world.shared, reflected: reflected.map(|it| &it.linked) };
    world.handles.insert(buffer, judge(factory.make(kind, &words), true)?);
    world.contents.insert(buffer, Contents { kind, words });
    Some(buffer)
}

/// An old or a new buffer, of a kind that `fits`.
fn some_buffer(world: &mut World<'_>, fits: impl Fn(Kind) -> bool) -> Option<BufferId> {
    world.pick_buffer(&fits).filter(|_| world.dice.one_in(2)).or_else(|| new_buffer(world, fits))
}

/// Drops the handle. That unbinds a block, while an array keeps its vertices and indices.
fn drop_buffer(world: &mut World<'_>, buffer: BufferId) -> Option<()> {
    log(format!("drop {buffer:?}"));
    world.bound.retain(|_, bound| bound.buffer != buffer);
    world.handles.remove(&buffer).map(drop)
}

fn new_shared_buffer(world: &mut World<'_>) -> Option<()> {
    log("drop the SharedBuffer, and make another".into());
    world.shared = judge(SharedBuffer::new(&world.context.gpu), true)?;
    Some(())
}

fn write(world: &mut World<'_>) -> Option<()> {
    let buffer = world.dice.pick_again(&world.last_written, world.handles.keys().copied())?;
    write_to(world, buffer)
}

/// Gives a persistent stream so much that it wraps or grows, and then contents of the usual length.
fn write_much(world: &mut World<'_>) -> Option<()> {
    let buffer = world.pick_buffer(|kind| kind.memory() == Some(Memory::Stream(StreamMode::Persistent)))?;
    let kind = world.contents[&buffer].kind;
    let words = if kind.has_fixed_size() { BLOCK_WORDS } else { 1 << world.dice.up_to(14) };
    let count = 1 + world.dice.up_to((40_000 / words).min(2000));
    log(format!("{count} times: {buffer:?}.write of {words} zeros"));
    let zeros = vec![0; words];
    let handle = world.handles.get_mut(&buffer)?;
    judge((0..count).try_for_each(|_| handle.write(&zeros)), true)?;
    write_to(world, buffer)
}

fn write_to(world: &mut World<'_>, buffer: BufferId) -> Option<()> {
    let words = world.whole_contents(world.contents[&buffer].kind);
    log(format!("{buffer:?}.write({words:x?})"));
    // A whole write gives every other kind new memory.
    if world.contents[&buffer].kind.memory() == Some(Memory::Shared) {
        quirks::wait_before_upload(world.context, world.contents[&buffer].kind);
    }
    judge(world.handles.get_mut(&buffer)?.write(&words), true)?;
    world.contents.get_mut(&buffer)?.words = words;
    Some(())
}

fn write_at(world: &mut World<'_>) -> Option<()> {
    let buffer = world.pick_buffer(|kind| !kind.is_stream())?;
    let Contents { kind, words: old } = &world.contents[&buffer];
    let first = world.dice.up_to(old.len());
    // A write at the very end is one word too long.
    let words = world.words(*kind, world.dice.up_to(old.len() - first).clamp(1, 6));
    log(format!("{buffer:?}.write_at({first}, {words:x?})"));
    quirks::wait_before_upload(world.context, world.contents[&buffer].kind);
    judge(world.handles.get_mut(&buffer)?.write_at(first, &words), first < old.len())?;
    world.contents.get_mut(&buffer)?.words[first..][..words.len()].copy_from_slice(&words);
    Some(())
}

fn extend(world: &mut World<'_>) -> Option<()> {
    let buffer = world.pick_buffer(Kind::can_extend)?;
    let words = world.words(world.contents[&buffer].kind, world.dice.up_to(6));
    log(format!("{buffer:?}.extend({words:x?})"));
    judge(world.handles.get_mut(&buffer)?.extend(&words), true)?;
    world.contents.get_mut(&buffer)?.words.extend(words);
    Some(())
}

fn read(world: &mut World<'_>) -> Option<()> {
    let buffer = world.pick_buffer(|kind| kind.is_storage() && !kind.is_stream())?;
    log(format!("{buffer:?}.read()"));
    assert_eq!(judge(world.handles[&buffer].read(), true)?, world.contents[&buffer].words);
    Some(())
}

fn read_at(world: &mut World<'_>) -> Option<()> {
    let buffer = world.pick_buffer(|kind| kind.is_storage() && !kind.is_stream())?;
    let words = &world.contents[&buffer].words;
    let first = world.dice.up_to(words.len());
    let len = world.dice.up_to(3);
    log(format!("{buffer:?}.read_at({first}, {len})"));
    let expected = words.get(first..first + len);
    assert_eq!(judge(world.handles[&buffer].read_at(first, len), expected.is_some())?, expected?);
    Some(())
}

fn attach_any(world: &mut World<'_>) -> Option<()> {
    let program = world.pick_program()?;
    attach(world, program, *world.dice.pick(&world.programs[&program].interface.blocks)?)
}

pub(super) fn attach(world: &mut World<'_>, id: ProgramId, block: Block) -> Option<()> {
    let buffer = some_buffer(world, |kind| kind.blocks().contains(&block))?;
    let point = block.point(world.context, world.dice);
    let program = world.programs.get_mut(&id)?;
    log(format!("{buffer:?}.attach({id:?}, {block:?}, {})", point.index));
    judge(world.handles[&buffer].connect(Connection::Attach { program: &program.linked, block, point }), true)?;
    program.points.insert(block, point);
    let Contents { kind, words } = &world.contents[&buffer];
    // An empty `UniformArray` has no first value to bind.
    if *kind != Kind::UniformArray || !words.is_empty() {
        world.bound.insert(point, Bound { buffer, value: 0 });
    }
    Some(())
}

fn attach_array(world: &mut World<'_>) -> Option<()> {
    let id = world.pick_program().filter(|id| world.programs[id].interface.blocks.contains(&Block::Left))?;
    let buffer = some_buffer(world, |kind| kind == Kind::UniformArray)?;
    let first = Block::Left.point(world.context, world.dice);
    let program = world.programs.get_mut(&id)?;
    log(format!("{buffer:?}.attach_array({id:?}, {})", first.index));
    let outcome = world.handles[&buffer].connect(Connection::AttachArray { program: &program.linked, first });
    judge(outcome, world.contents[&buffer].words.len() >= 2 * BLOCK_WORDS)?;
    program.points.extend([(Block::Left, first), (Block::Right, first.next())]);
    world.bound.extend([(first, Bound { buffer, value: 0 }), (first.next(), Bound { buffer, value: 1 })]);
    Some(())
}

fn bind(world: &mut World<'_>) -> Option<()> {
    let buffer = world.pick_buffer(|kind| !kind.blocks().is_empty())?;
    let Contents { kind, words } = &world.contents[&buffer];
    let point = world.dice.one_of(kind.blocks()).point(world.context, world.dice);
    let values = (*kind == Kind::UniformArray).then_some(words.len() / BLOCK_WORDS);
    let value = values.map_or(0, |values| world.dice.up_to(values));
    log(format!("{buffer:?}.bind(value {value}, {})", point.index));
    judge(world.handles[&buffer].connect(Connection::Bind { value, point }), value < values.unwrap_or(1))?;
    world.bound.insert(point, Bound { buffer, value });
    Some(())
}

fn drop_program(world: &mut World<'_>, id: ProgramId) -> Option<()> {
    log(format!("drop {id:?}"));
    let Program { linked, tint_setter, .. } = world.programs.remove(&id)?;
    let is_in_use = world.in_use.take_if(|in_use| *in_use == id).is_some();
    let is_ours = matches!(linked, Linked::Ours(_));
    linked.delete(&world.context.gpu, is_in_use);
    // A `PlainUniforms` keeps a `Program` alive, but not a program of the user's own.
    if is_ours { judge(tint_setter.set(&Tint { tint: world.dice.word() }), true) } else { Some(()) }
}

/// Makes a program, in place of an old one once there are enough.
pub(super) fn new_program(world: &mut World<'_>) -> Option<()> {
    if world.programs.len() == PROGRAMS {
        drop_program(world, world.pick_program()?);
    }
    let id = ProgramId(world.new_id());
    let interface = Interface::random(world.context, world.dice);
    // A browser has no files, and ES 3.0 has to repeat its sequences.
    let usual = if world.context.profile == Profile::Es30 { Maker::Strings } else { Maker::Files };
    let maker = world.dice.one_of([usual, usual, Maker::Strings, Maker::RawCalls, Maker::RawCalls]);
    log(format!("{id:?} = {interface:?} by {maker:?}"));
    let files = matches!(maker, Maker::Files).then(|| ShaderFiles::new(world.context, &interface));
    let linked = match (&files, maker) {
        (Some(files), _) => Linked::Ours(files.build(&world.context.gpu)),
        (None, Maker::RawCalls) => Linked::of_raw_calls(world.context, &interface),
        (None, _) => Linked::of_strings(world.context, &interface),
    };
    // The sequences do both of these on purpose.
    for check in [Check::DroppedProgram, Check::OverriddenBinding] {
        with_handle!(&linked, program => world.context.gpu.allow(program, check)).unwrap();
    }
    let origin_setter = linked.plain(&world.context.gpu, "tint");
    let tint_setter = linked.plain(&world.context.gpu, "origin");
    tint_setter.set(&Tint { tint: 0 }).unwrap();
    world.programs.insert(
        id,
        Program {
            linked,
            files,
            origin_setter,
            tint_setter,
            interface,
            was_reloaded: false,
            points: [].into(),
            tint: 0,
        },
    );
    Some(())
}

/// Edits a program's shaders and reloads it. The model changes only the interface, since all else must be kept.
fn reload(world: &mut World<'_>) -> Option<()> {
    let id = world.dice.pick(world.programs.iter().filter(|(_, it)| it.files.is_some()).map(|(id, _)| *id))?;
    let Program { linked: Linked::Ours(program), files: Some(files), interface, was_reloaded, .. } =
        world.programs.get_mut(&id)?
    else {
        return None;
    };
    let edited = if world.dice.one_in(5) { interface.clone() } else { Interface::random(world.context, world.dice) };
    let mistake = if world.dice.one_in(5) { "a syntax error" } else { "" };
    log(format!("{id:?}.reload() as {edited:?} {mistake}"));
    files.save(world.context, &edited, mistake);
    let mut arrays = world.arrays.values().filter(|array| array.program == id);
    let is_fed = arrays.all(|array| edited.inputs.keys().all(|input| array.feeds.contains_key(input)));
    *was_reloaded = true;
    let has_changed = judge(program.reload(), is_fed && mistake.is_empty())?;
    assert_eq!(has_changed, edited != *interface);
    *interface = edited;
    Some(())
}

fn set_tint(world: &mut World<'_>) -> Option<()> {
    let id = world.pick_program()?;
    let program = world.programs.get_mut(&id)?;
    let tint = world.dice.word();
    program.tint = tint;
    match &program.linked {
        Linked::Ours(ours) if world.dice.one_in(2) => {
            log(format!("{id:?}.set_uniform({tint:x})"));
            judge(ours.set_uniform("tint", &tint), true)
        }
        _ => {
            log(format!("the PlainUniforms of {id:?}.set({tint:x})"));
            judge(program.tint_setter.set(&Tint { tint }), true)
        }
    }
}

fn drop_array(world: &mut World<'_>, id: ArrayId) -> Option<()> {
    log(format!("drop {id:?}"));
    world.arrays.remove(&id).map(drop)
}

/// Builds an array, in place of an old one once there are enough.
pub(super) fn new_array(world: &mut World<'_>) -> Option<()> {
    let dice = world.dice;
    let program = world.pick_program()?;
    if world.arrays.len() == ARRAYS {
        drop_array(world, world.pick_array()?);
    }
    // The arrays take different paths where the context has both, so that every sequence tries both.
    let is_taken = |path: &_| world.arrays.values().any(|array| array.handle.path() == *path);
    let path =
        dice.pick(paths(world.context).into_iter().filter(|path| !is_taken(path))).unwrap_or(AttributePath::Pointer);
    let mut builder = Some(VertexArray::builder(&world.context.gpu).path(path));
    let mut feeds = Vec::new();
    for input in dice.shuffled(Input::ALL) {
        if dice.one_in(12) {
            continue;
        }
        if dice.one_in(6) {
            let word = dice.word();
            builder = builder.map(|builder| with_constant(builder, input, word));
            feeds.push((input, Feed::Constant(word)));
            continue;
        }
        let buffer = some_buffer(world, |kind| kind.description(input).is_some())?;
        let divisor = dice.one_in(3).then(|| *dice.one_of(quirks::divisors(world.context, path, input)));
        judge(world.handles[&buffer].give_vertices(input, Consumer::Builder { builder: &mut builder, divisor }), true)?;
        feeds.push((input, Feed::Buffer { buffer, divisor }));
    }
    let indices = if dice.one_in(3) { some_buffer(world, Kind::is_indices) } else { None };
    if let Some(indices) = indices {
        judge(world.handles[&indices].give_indices(Consumer::Builder { builder: &mut builder, divisor: None }), true)?;
    }
    let id = ArrayId(world.new_id());
    log(format!("{id:?} = {feeds:?} with indices {indices:?}, on {path:?} for {program:?}"));
    let feeds = BTreeMap::from_iter(feeds);
    let Program { linked, interface, was_reloaded, .. } = &world.programs[&program];
    let outcome = with_handle!(linked, program => builder?.build(program));
    let handle = judge(outcome, interface.inputs.keys().all(|input| feeds.contains_key(input)))?;
    world.arrays.insert(
        id,
        Array { handle, feeds, indices, program, linked_for: interface.inputs.clone(), may_feed_more: *was_reloaded },
    );
    Some(())
}

fn replace(world: &mut World<'_>) -> Option<()> {
    let id = world.pick_array()?;
    let input = world.pick_input();
    let Feed::Buffer { buffer: old, divisor } = *world.arrays[&id].feeds.get(&input)? else { return None };
    let description = world.contents[&old].kind.description(input);
    let buffer = some_buffer(world, |kind| kind.description(input) == description)?;
    let array = world.arrays.get_mut(&id)?;
    log(format!("{id:?}.replace({buffer:?}) for {input:?}"));
    judge(world.handles[&buffer].give_vertices(input, Consumer::Replace(&mut array.handle)), true)?;
    array.feeds.insert(input, Feed::Buffer { buffer, divisor });
    // Users often leave the array as a buffer's only owner.
    if world.dice.one_in(4) { Some(()) } else { drop_buffer(world, buffer) }
}

fn replace_indices(world: &mut World<'_>) -> Option<()> {
    // An array cannot lose its indices, so one without any seldom gains them.
    let id = world.pick_array().filter(|id| world.arrays[id].indices.is_some() || world.dice.one_in(10))?;
    let buffer = some_buffer(world, Kind::is_indices)?;
    let array = world.arrays.get_mut(&id)?;
    log(format!("{id:?}.replace_indices({buffer:?})"));
    array.indices = Some(buffer);
    judge(world.handles[&buffer].give_indices(Consumer::Replace(&mut array.handle)), true)
}

pub(super) fn relink(world: &mut World<'_>, id: ArrayId, program: ProgramId) -> Option<()> {
    let array = world.arrays.get_mut(&id)?;
    let Program { linked, interface, was_reloaded, .. } = &world.programs[&program];
    log(format!("{id:?}.relink({program:?})"));
    let outcome = with_handle!(linked, program => array.handle.relink(program));
    judge(outcome, interface.inputs.keys().all(|input| array.feeds.contains_key(input)))?;
    array.program = program;
    array.may_feed_more = *was_reloaded;
    array.linked_for = interface.inputs.clone();
    Some(())
}

/// Drops the buffers, the programs and the arrays, in a random order.
pub(super) fn drop_everything(mut world: World<'_>) {
    while !(world.handles.is_empty() && world.programs.is_empty() && world.arrays.is_empty()) {
        match world.dice.up_to(5) {
            0 => world.pick_program().and_then(|program| drop_program(&mut world, program)),
            1 => world.pick_array().and_then(|array| drop_array(&mut world, array)),
            _ => world.pick_buffer(|_| true).and_then(|buffer| drop_buffer(&mut world, buffer)),
        };
    }
}
