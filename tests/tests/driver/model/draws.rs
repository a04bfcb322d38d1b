//! Draws: which of them the documentation says are refused, and which pixels the others give.

use super::operations::{ARRAYS, PROGRAMS, attach, judge, new_array, new_program, relink};
use super::programs::{INSTANCE_STRIDE, Input, Origin, Target, mix};
use super::world::{Array, ArrayId, Feed, ProgramId, World};
use super::{indirect, log, quirks};
use layout_runtime::{DrawChecks, Error, Primitive::Points};
use layout_tests::{Canvas, Profile};
use std::{iter::repeat, ops::Range};

const PIXELS: usize = Canvas::SIDE * Canvas::SIDE;

/// What the model expects in one pixel, and the number of the draw that wrote it.
pub(super) struct Pixel {
    color: [u32; 4],
    draw: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Draw,
    DrawRange,
    DrawInstances,
    DrawBaseVertex,
    DrawBaseVertexInstances,
    DrawIndirect,
}

/// A draw call, with the values that its method takes for granted filled in.
#[derive(Debug)]
pub(super) struct Call {
    method: Method,
    pub elements: Range<usize>,
    pub instances: Range<usize>,
    pub base: usize,
    /// Where an indirect draw divides `elements` between its two commands. Other draws have 0 here.
    split: usize,
}

impl Call {
    /// The elements of each command, in the order in which they are drawn.
    pub(super) fn parts(&self) -> [Range<usize>; 2] {
        let middle = self.elements.start + self.split;
        [self.elements.start..middle, middle..self.elements.end]
    }

    /// The element that `instance` reads from a buffer with this divisor.
    fn element_of(&self, instance: usize, divisor: usize) -> usize {
        match self.method {
            // GL does not divide a command's base instance.
            Method::DrawIndirect => self.instances.start + (instance - self.instances.start) / divisor,
            _ => instance / divisor,
        }
    }
}

/// One buffer of an array.
struct Source {
    len: usize,
    divisor: Option<usize>,
    /// A buffer that feeds no input is counted by `draw`, but never read.
    is_read: bool,
}

/// Draws with any array and program. Most of the time it first sets up what that pair lacks.
pub(super) fn draw(world: &mut World<'_>) -> Option<()> {
    if world.programs.len() < PROGRAMS {
        return new_program(world);
    }
    if world.arrays.len() < ARRAYS {
        return new_array(world);
    }
    let id = world.pick_array()?;
    let program = world.pick_program()?;
    for block in world.programs[&program].interface.blocks.clone() {
        let is_attached = world.programs[&program].points.contains_key(&block);
        if !is_attached || (world.block_words(program, block).is_none() && !world.dice.one_in(8)) {
            attach(world, program, block);
        }
    }
    if !world.is_linked_for(id, program) && !world.dice.one_in(8) {
        relink(world, id, program);
    }
    let call = world.random_call(&world.arrays[&id]);
    checked_draw(world, id, program, call)
}

fn checked_draw(world: &mut World<'_>, id: ArrayId, program: ProgramId, call: Call) -> Option<()> {
    let is_indirect = call.method == Method::DrawIndirect;
    let first_id =
        if is_indirect { quirks::first_indirect_instance_id(world.context, call.instances.start) } else { 0 };
    // Each draw gets pixels of its own, so that many can be made before the canvas is read.
    let room = (first_id + call.instances.len()) * INSTANCE_STRIDE + Canvas::SIDE;
    if world.origin + room > PIXELS {
        compare_pixels(world);
    }
    let origin = world.origin;
    let array = &world.arrays[&id];
    let is_in_range = world.is_in_range(array, &call);
    let uniforms = world.block_echo(program, Target::Uniform);
    let storage = world.block_echo(program, Target::Storage);
    let is_set_up = uniforms.is_some() && storage.is_some() && world.is_linked_for(id, program);
    let is_right = is_in_range && is_set_up;
    let is_empty = call.elements.is_empty() || call.instances.is_empty();
    // The documentation promises nothing of an empty draw that is also wrong, or of wrong state with the checks off.
    let needs_checks = !is_set_up || (is_indirect && !is_in_range);
    if (is_empty && !is_right) || (needs_checks && world.checks == DrawChecks::Off) {
        return None;
    }
    if array.may_feed_more && !world.is_linked_for(id, program) {
        return None;
    }
    if world.in_use.replace(program) != Some(program) {
        log(format!("{program:?}.bind()"));
        world.programs[&program].linked.bind(&world.context.gpu);
    }
    judge(world.programs[&program].origin_setter.set(&Origin { origin: origin as i32 }), true)?;
    world.draws += 1;
    log(format!("draw {} from pixel {origin}: {id:?}.{call:?}", world.draws));
    let elements = call.elements.clone();
    let outcome = match call.method {
        Method::Draw => array.handle.draw(Points),
        Method::DrawRange => array.handle.draw_range(Points, elements),
        Method::DrawInstances => array.handle.draw_instances(Points, elements, call.instances.clone()),
        Method::DrawBaseVertex => array.handle.draw_base_vertex(Points, elements, call.base),
        Method::DrawBaseVertexInstances => {
            array.handle.draw_base_vertex_instances(Points, elements, call.base, call.instances.clone())
        }
        Method::DrawIndirect => indirect::draw_indirect(world, &array.handle, array.indices.is_some(), &call),
    };
    let has_index_stream = array.indices.is_some_and(|indices| world.contents[&indices].kind.is_stream());
    match &outcome {
        Err(Error::OutOfRange { .. }) if !is_in_range && !is_indirect => {}
        Err(Error::Usage(text)) if !is_in_range && is_indirect && text.ends_with("Check::IndirectCommand") => {}
        Err(Error::Mismatch(_)) if !is_set_up => {}
        // The model does not know where in its buffer a stream is.
        Err(Error::Usage(text)) if is_indirect && has_index_stream && text.contains("`IndexBuffer`") => return None,
        Err(error) => panic!("a draw was refused for a fault that it does not have: {error}"),
        Ok(()) => {}
    }
    judge(outcome, is_right)?;

    let tint = world.programs[&program].tint;
    let base_is_in_id = is_indirect || !matches!(world.context.profile, Profile::Es30 | Profile::Es31);
    let instances = || (first_id..).zip(call.instances.clone());
    for (part, (instance_id, instance)) in call.parts().iter().flat_map(|part| repeat(part).zip(instances())) {
        for vertex in world.vertices(array, part.clone(), call.base)? {
            let inputs = world.programs[&program].interface.inputs.keys();
            let echo = mix(inputs.flat_map(|&input| world.input_words(array, input, &call, vertex, instance)));
            let vertex_id = if base_is_in_id { vertex } else { vertex - call.base };
            let pixel = Pixel { color: [echo, uniforms?, storage?, tint], draw: world.draws };
            world.pixels.insert((origin + instance_id * INSTANCE_STRIDE + vertex_id) % PIXELS, pixel);
        }
    }
    world.origin += room;
    if quirks::reads_after_each_draw(world.context) {
        compare_pixels(world);
    }
    Some(())
}

/// Reads the canvas, which must hold all that was drawn since the last time and nothing else.
pub(super) fn compare_pixels(world: &mut World<'_>) {
    log("read the canvas".into());
    world.origin = 0;
    for (index, actual) in world.canvas.take().into_iter().enumerate() {
        match world.pixels.remove(&index) {
            Some(Pixel { color, draw }) => assert!(
                actual == color,
                "draw {draw} echoed {actual:x?} in pixel {index}, and the model has {color:x?}; \
                 these are the inputs, the uniform blocks, the storage blocks and the plain uniform"
            ),
            None => assert!(actual == Canvas::BLANK, "pixel {index} should be blank, and holds {actual:x?}"),
        }
    }
}

impl World<'_> {
    /// Whether the array feeds each input of the program, at the location that the program gives it.
    fn is_linked_for(&self, array: ArrayId, program: ProgramId) -> bool {
        let linked_for = &self.arrays[&array].linked_for;
        self.programs[&program].interface.inputs.iter().all(|(input, location)| linked_for.get(input) == Some(location))
    }

    /// The echo of the program's blocks of one target, or `None` if one of them has no value.
    fn block_echo(&self, program: ProgramId, target: Target) -> Option<u32> {
        let blocks = self.programs[&program].interface.blocks.iter().filter(|block| block.target() == target);
        Some(mix(blocks.map(|&block| self.block_words(program, block)).collect::<Option<Vec<_>>>()?.concat()))
    }

    fn input_words(&self, array: &Array, input: Input, call: &Call, vertex: usize, instance: usize) -> Vec<u32> {
        input.components(match array.feeds[&input] {
            Feed::Buffer { buffer, divisor } => {
                self.contents[&buffer].words[divisor.map_or(vertex, |divisor| call.element_of(instance, divisor))]
            }
            Feed::Constant(word) => word,
        })
    }

    fn sources(&self, array: &Array) -> Vec<Source> {
        let source = |(input, feed): (&Input, &Feed)| {
            let Feed::Buffer { buffer, divisor } = *feed else { return None };
            Some(Source {
                len: self.contents[&buffer].words.len(),
                divisor,
                is_read: array.linked_for.contains_key(input),
            })
        };
        array.feeds.iter().filter_map(source).collect()
    }

    /// The vertices that these elements draw, or `None` if they reach past the indices.
    fn vertices(&self, array: &Array, elements: Range<usize>, base: usize) -> Option<Vec<usize>> {
        let Some(indices) = array.indices else { return Some(elements.collect()) };
        let indices = self.contents[&indices].words.get(elements)?;
        Some(indices.iter().map(|&index| index as usize + base).collect())
    }

    fn is_in_range(&self, array: &Array, call: &Call) -> bool {
        let Some(vertices) = self.vertices(array, call.elements.clone(), call.base) else { return false };
        let needed = match array.indices {
            Some(_) => vertices.into_iter().max().map_or(call.base, |last| last + 1),
            None => call.elements.end,
        };
        let instance_elements = |by| call.instances.clone().last().map_or(0, |last| call.element_of(last, by) + 1);
        let fits = |source: &Source| source.divisor.map_or(needed, instance_elements) <= source.len;
        self.sources(array).iter().filter(|source| source.is_read).all(fits)
    }

    fn random_call(&self, array: &Array) -> Call {
        let dice = self.dice;
        let sources = self.sources(array);
        let longest = |divisor| sources.iter().filter(|it| it.divisor == divisor).map(|it| it.len).max();
        let all_elements = array.indices.map(|indices| self.contents[&indices].words.len()).or(longest(None));
        let divisors = sources.iter().filter_map(|source| source.divisor);
        let all_instances = divisors.clone().min().and_then(|least| Some(least * longest(Some(least))?)).unwrap_or(1);
        // Most ranges end within the usual length. The others end at the end, or just past it.
        let part_of = |len: usize, step: usize| {
            let end = if dice.one_in(4) { len + dice.up_to(1) } else { dice.up_to(len.min(self.usual_len)).max(1) };
            dice.up_to(end.saturating_sub(1)) / step * step..end
        };
        let can_be_indirect =
            self.context.profile.is_modern() && divisors.clone().all(|by| quirks::draws_indirectly(self.context, by));
        let methods = [
            all_elements.map(|_| Method::Draw),
            Some(Method::DrawRange),
            Some(Method::DrawInstances),
            array.indices.map(|_| Method::DrawBaseVertex),
            array.indices.map(|_| Method::DrawBaseVertexInstances),
            can_be_indirect.then_some(Method::DrawIndirect),
        ];
        let method = dice.one_of(methods.into_iter().flatten());
        let len = all_elements.unwrap_or(self.usual_len);
        let part = Call { method, elements: part_of(len, 1), instances: 0..all_instances, base: 0, split: 0 };
        // A direct draw's instances must start at a multiple of every divisor.
        let instances = || part_of(all_instances.max(3), divisors.clone().product());
        let base = || if array.indices.is_some() { dice.up_to(3) } else { 0 };
        match method {
            Method::Draw => Call { elements: 0..len, ..part },
            Method::DrawRange => part,
            Method::DrawInstances => Call { instances: instances(), ..part },
            Method::DrawBaseVertex => Call { base: base(), ..part },
            Method::DrawBaseVertexInstances => Call { base: base(), instances: instances(), ..part },
            Method::DrawIndirect => {
                let has_base_instance = !self.context.profile.is_es() || self.context.has("GL_EXT_base_instance");
                let any = part_of(all_instances.max(3), 1);
                let instances = if has_base_instance { any } else { 0..any.end };
                Call { base: base(), instances, split: dice.up_to(part.elements.len()), ..part }
            }
        }
    }
}
