//! The library's typed buffers behind one trait, which takes and gives words.

use super::kinds::{BLOCK_WORDS, Kind, Memory, Width};
use super::programs::{Block, Input, Linked, Point, with_handle};
use layout_runtime::*;

pub(super) type Outcome<T = ()> = Result<T, Error>;

/// A buffer of any kind. An operation calls a method only if the buffer's [`Kind`] has it.
pub(super) trait Handle {
    fn write(&mut self, words: &[u32]) -> Outcome;

    fn write_at(&mut self, _first: usize, _words: &[u32]) -> Outcome {
        unreachable!("a stream is written only whole")
    }

    fn extend(&mut self, _words: &[u32]) -> Outcome {
        unreachable!("this kind cannot be extended")
    }

    fn read(&self) -> Outcome<Vec<u32>> {
        unreachable!("this kind cannot be read back")
    }

    fn read_at(&self, _first: usize, _len: usize) -> Outcome<Vec<u32>> {
        unreachable!("this kind cannot be read back")
    }

    fn connect(&self, _: Connection<'_>) -> Outcome {
        unreachable!("this kind holds no block")
    }

    fn give_vertices(&self, _: Input, _: Consumer<'_>) -> Outcome {
        unreachable!("this kind holds no vertices")
    }

    fn give_indices(&self, _: Consumer<'_>) -> Outcome {
        unreachable!("this kind holds no indices")
    }
}

/// A call that puts a buffer at a binding point.
#[derive(Clone, Copy)]
pub(super) enum Connection<'a> {
    Attach {
        program: &'a Linked,
        block: Block,
        point: Point,
    },
    /// Only a `UniformArray` has this call.
    AttachArray {
        program: &'a Linked,
        first: Point,
    },
    /// Only a `UniformArray` has a `value` other than 0.
    Bind {
        value: usize,
        point: Point,
    },
}

/// What takes a buffer of vertices or indices.
pub(super) enum Consumer<'a> {
    /// The divisor is `None` for a buffer that advances with each vertex.
    Builder {
        builder: &'a mut Option<VertexArrayBuilder>,
        divisor: Option<usize>,
    },
    Replace(&'a mut VertexArray),
}

impl Consumer<'_> {
    fn vertices(self, source: &impl VertexSource) -> Outcome {
        match self {
            Self::Builder { builder, divisor: None } => *builder = builder.take().map(|it| it.vertices(source)),
            Self::Builder { builder, divisor: Some(divisor) } => {
                *builder = builder.take().map(|it| it.instances(source, divisor as u32));
            }
            Self::Replace(array) => array.replace(source)?,
        }
        Ok(())
    }

    fn indices<I: Index>(self, indices: &IndexBuffer<I>) -> Outcome {
        match self {
            Self::Builder { builder, .. } => *builder = builder.take().map(|it| it.indices(indices)),
            Self::Replace(array) => array.replace_indices(indices)?,
        }
        Ok(())
    }
}

#[derive(Std140, Std430)]
struct Fixed {
    words: Array<u32, BLOCK_WORDS>,
}

#[derive(Std140, Std430)]
struct List<T> {
    count: u32,
    items: Vec<T>,
}

#[derive(Vertex, Std430)]
struct Number {
    number: u32,
}

#[derive(Vertex, Std140)]
struct Pair {
    pair: [i32; 2],
}

/// This vertex has an offset and padding, so the library packs it and does not upload the slice itself.
#[derive(Vertex)]
#[repr(C)]
struct Short {
    #[layout(skip)]
    _unused: u32,
    #[layout(cast)]
    low: u16,
}

/// A vertex or an index that is made of one word.
trait Element: 'static {
    fn of(word: u32) -> Self;
}

macro_rules! elements {
    ($($ty:ty: $word:ident => $value:expr;)*) => {$(
        impl Element for $ty {
            fn of($word: u32) -> Self {
                $value
            }
        }
    )*};
}

elements! {
    Number: word => Self { number: word };
    Pair: word => Self { pair: [word as i32, !word as i32] };
    Short: word => Self { low: word as u16, _unused: !word };
    u8: word => word as u8;
    u16: word => word as u16;
    u32: word => word;
}

fn elements<T: Element>(words: &[u32]) -> Vec<T> {
    words.iter().copied().map(T::of).collect()
}

fn fixed(words: &[u32]) -> Fixed {
    Fixed { words: Array(words.try_into().unwrap()) }
}

fn values(words: &[u32]) -> Vec<Fixed> {
    words.chunks(BLOCK_WORDS).map(fixed).collect()
}

fn list<T: Element>(words: &[u32]) -> List<T> {
    List { count: words.len() as u32, items: elements(words) }
}

/// Reads one element with `get`, and any other number with `get_at`.
fn get_elements<T: Element>(
    len: usize,
    get: impl FnOnce() -> Outcome<T>,
    get_at: impl FnOnce(&mut [T]) -> Outcome,
) -> Outcome<Vec<T>> {
    if len == 1 {
        return Ok(vec![get()?]);
    }
    let mut all = elements(&vec![u32::MAX; len]);
    get_at(&mut all)?;
    Ok(all)
}

const BYTE_STRIDE: usize = 16;

fn bytes(words: &[u32]) -> Vec<u8> {
    let components = words.iter().flat_map(|&word| Input::ALL.map(|input| input.components(word))).flatten();
    components.flat_map(u32::to_ne_bytes).collect()
}

/// Implements [`Handle`] for each type from how it converts words, the named method groups, and methods of its own.
macro_rules! handles {
    ($(impl$(<$generic:ident: $bound:ident>)? for $ty:ty: $convert:ident $(+ $group:ident)* { $($own:item)* })*) => {$(
        impl$(<$generic: $bound + Element>)? Handle for $ty {
            fn write(&mut self, words: &[u32]) -> Outcome {
                Self::write(self, &$convert(words))
            }
            $(handles!(@$group);)*
            $($own)*
        }
    )*};
    (@block) => {
        fn connect(&self, connection: Connection<'_>) -> Outcome {
            match connection {
                Connection::Attach { program, block, point } => {
                    with_handle!(program, program => self.attach(program, block.name(), point.index))
                }
                Connection::Bind { point, .. } => self.bind(point.index),
                Connection::AttachArray { .. } => unreachable!("this kind holds one value"),
            }
        }
    };
    (@set_words) => {
        fn write_at(&mut self, first: usize, words: &[u32]) -> Outcome {
            match words {
                [word] => self.set(field!(Fixed, words[first]), word),
                _ => self.set_at(field!(Fixed, words), first, words),
            }
        }
    };
    (@edit) => {
        fn write_at(&mut self, first: usize, words: &[u32]) -> Outcome {
            Self::write_at(self, first, &elements(words))
        }
        fn extend(&mut self, words: &[u32]) -> Outcome {
            Self::extend(self, &elements(words))
        }
    };
    (@vertices) => {
        fn give_vertices(&self, _: Input, consumer: Consumer<'_>) -> Outcome {
            consumer.vertices(self)
        }
    };
    (@indices) => {
        fn give_indices(&self, consumer: Consumer<'_>) -> Outcome {
            consumer.indices(self)
        }
    };
}

handles! {
    impl for UniformBuffer<Fixed>: fixed + block + set_words {}
    impl for ReflectedBuffer<Fixed>: fixed + block + set_words {}
    impl for UniformStream<Fixed>: fixed + block {}
    impl for StorageStream<Fixed>: fixed + block {}
    impl for StorageStream<List<Number>>: list + block {}
    impl<V: Vertex> for VertexBuffer<V>: elements + edit + vertices {}
    impl<V: Vertex> for VertexStream<V>: elements + vertices {}
    impl<I: Index> for IndexBuffer<I>: elements + edit + indices {}
    impl<I: Index> for IndexStream<I>: elements + indices {}

    impl for StorageBuffer<Fixed>: fixed + block + set_words {
        fn read(&self) -> Outcome<Vec<u32>> {
            Ok(Self::read(self)?.words.to_vec())
        }
        fn read_at(&self, first: usize, len: usize) -> Outcome<Vec<u32>> {
            get_elements(len, || self.get(field!(Fixed, words[first])), |all| self.get_at(field!(Fixed, words), first, all))
        }
    }

    impl for StorageBuffer<List<Number>>: list + block + vertices {
        fn write_at(&mut self, first: usize, words: &[u32]) -> Outcome {
            self.set_at(field!(List<Number>, items), first, &elements(words))
        }
        fn read(&self) -> Outcome<Vec<u32>> {
            Ok(Self::read(self)?.items.iter().map(|item| item.number).collect())
        }
        fn read_at(&self, first: usize, len: usize) -> Outcome<Vec<u32>> {
            let one = || self.get(field!(List<Number>, items[first]));
            let items = get_elements(len, one, |all| self.get_at(field!(List<Number>, items), first, all))?;
            Ok(items.iter().map(|item| item.number).collect())
        }
    }

    impl for StorageBuffer<List<Pair>, Std140Layout>: list + block + vertices {
        fn write_at(&mut self, first: usize, words: &[u32]) -> Outcome {
            self.set_at(field!(List<Pair>, items), first, &elements(words))
        }
        fn read(&self) -> Outcome<Vec<u32>> {
            Ok(Self::read(self)?.items.iter().map(|item| item.pair[0] as u32).collect())
        }
        fn read_at(&self, first: usize, len: usize) -> Outcome<Vec<u32>> {
            let one = || self.get(field!(List<Pair>, items[first]));
            let items = get_elements(len, one, |all| self.get_at(field!(List<Pair>, items), first, all))?;
            Ok(items.iter().map(|item| item.pair[0] as u32).collect())
        }
    }

    impl for UniformArray<Fixed>: values {
        fn write_at(&mut self, first: usize, words: &[u32]) -> Outcome {
            if first.is_multiple_of(BLOCK_WORDS) && words.len() == BLOCK_WORDS {
                return Self::write_at(self, first / BLOCK_WORDS, &fixed(words));
            }
            let set = |(at, word)| self.set(at / BLOCK_WORDS, field!(Fixed, words[at % BLOCK_WORDS]), word);
            (first..).zip(words).try_for_each(set)
        }
        fn connect(&self, connection: Connection<'_>) -> Outcome {
            match connection {
                Connection::Attach { program, block, point } => {
                    with_handle!(program, program => self.attach(program, block.name(), point.index))
                }
                Connection::AttachArray { program, first } => {
                    with_handle!(program, program => self.attach_array(program, "Both", first.index))
                }
                Connection::Bind { value, point } => self.bind(value, point.index),
            }
        }
    }

    impl for ByteBuffer: bytes {
        fn write_at(&mut self, first: usize, words: &[u32]) -> Outcome {
            Self::write_at(self, first * BYTE_STRIDE, &bytes(words))
        }
        fn give_vertices(&self, input: Input, consumer: Consumer<'_>) -> Outcome {
            let attribute = |component, rows, conversion| {
                self.attribute(input.name(), Format::vector(component, rows, conversion).unwrap()).stride(BYTE_STRIDE)
            };
            consumer.vertices(&match input {
                Input::Number => attribute(Component::U32, 1, Conversion::Exact),
                Input::Pair => attribute(Component::I32, 2, Conversion::Exact).offset(4),
                Input::Short => attribute(Component::U32, 1, Conversion::Cast).offset(12),
            })
        }
    }
}

/// What the constructors need beside the contents.
pub(super) struct Factory<'a> {
    pub gpu: &'a Gpu,
    pub shared: &'a SharedBuffer,
    /// A program with the block [`Block::Loose`], which a `ReflectedBuffer` needs.
    pub reflected: Option<&'a Linked>,
}

fn boxed(handle: Outcome<impl Handle + 'static>) -> Outcome<Box<dyn Handle>> {
    Ok(Box::new(handle?))
}

impl Factory<'_> {
    pub(super) fn make(&self, kind: Kind, words: &[u32]) -> Outcome<Box<dyn Handle>> {
        let gpu = self.gpu;
        let is_zeroed = kind.can_be_zeroed() && words.iter().all(|&word| word == 0);
        match kind {
            Kind::Storage(_) if is_zeroed => boxed(StorageBuffer::<Fixed>::zeroed(gpu, 0)),
            Kind::List(_) if is_zeroed => {
                let mut list = StorageBuffer::<List<Number>>::zeroed(gpu, words.len())?;
                list.set(field!(List<Number>, count), &(words.len() as u32))?;
                Ok(Box::new(list))
            }
            Kind::Uniform(Memory::Own) => boxed(UniformBuffer::new(gpu, &fixed(words))),
            Kind::Uniform(Memory::Shared) => boxed(self.shared.uniform(&fixed(words))),
            Kind::Uniform(Memory::Stream(mode)) => boxed(UniformStream::with_mode(gpu, &fixed(words), mode)),
            Kind::UniformArray => boxed(UniformArray::new(gpu, &values(words))),
            Kind::Reflected => with_handle!(self.reflected.unwrap(), program => {
                boxed(ReflectedBuffer::new(gpu, program, Block::Loose.name(), &fixed(words)))
            }),
            Kind::Storage(Memory::Own) => boxed(StorageBuffer::new(gpu, &fixed(words))),
            Kind::Storage(Memory::Shared) => boxed(self.shared.storage(&fixed(words))),
            Kind::Storage(Memory::Stream(mode)) => boxed(StorageStream::with_mode(gpu, &fixed(words), mode)),
            Kind::List(Memory::Stream(mode)) => boxed(StorageStream::with_mode(gpu, &list::<Number>(words), mode)),
            Kind::List(_) => boxed(StorageBuffer::new(gpu, &list::<Number>(words))),
            Kind::List140 => boxed(StorageBuffer::new_std140(gpu, &list::<Pair>(words))),
            Kind::Vertices(Input::Number, memory) => self.vertices::<Number>(memory, &elements(words)),
            Kind::Vertices(Input::Pair, memory) => self.vertices::<Pair>(memory, &elements(words)),
            Kind::Vertices(Input::Short, memory) => self.vertices::<Short>(memory, &elements(words)),
            Kind::Bytes => boxed(ByteBuffer::new(gpu, &bytes(words))),
            Kind::Indices(Width::U8, memory) => self.indices::<u8>(memory, &elements(words)),
            Kind::Indices(Width::U16, memory) => self.indices::<u16>(memory, &elements(words)),
            Kind::Indices(Width::U32, memory) => self.indices::<u32>(memory, &elements(words)),
        }
    }

    fn vertices<V: Vertex + Element>(&self, memory: Memory, vertices: &[V]) -> Outcome<Box<dyn Handle>> {
        match memory {
            Memory::Own => boxed(VertexBuffer::new(self.gpu, vertices)),
            Memory::Shared => boxed(self.shared.vertices(vertices)),
            Memory::Stream(mode) => boxed(VertexStream::with_mode(self.gpu, vertices, mode)),
        }
    }

    fn indices<I: Index + Element>(&self, memory: Memory, indices: &[I]) -> Outcome<Box<dyn Handle>> {
        match memory {
            Memory::Stream(mode) => boxed(IndexStream::with_mode(self.gpu, indices, mode)),
            _ => boxed(IndexBuffer::new(self.gpu, indices)),
        }
    }
}

/// Gives `input` the value of the element that is made of `word`.
pub(super) fn with_constant(builder: VertexArrayBuilder, input: Input, word: u32) -> VertexArrayBuilder {
    match input {
        Input::Number => builder.constant(input.name(), &word),
        Input::Pair => builder.constant(input.name(), &Pair::of(word).pair),
        Input::Short => builder.constant(input.name(), &f32::from(Short::of(word).low)),
    }
}
