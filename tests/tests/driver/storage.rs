//! Storage blocks, written by compute shaders and read back.

use layout_runtime::{Check, Gpu, Program, SharedBuffer, Std140, Std430, StorageBuffer, StorageStream, field};
use layout_tests::{Context, assert_refused, on_every_context};

on_every_context!(
    a_converted_array_is_uploaded_at_one_length,
    exist_or_are_refused,
    both_layouts,
    lengths_follow,
    bindings,
    mismatches,
    a_block_of_the_other_kind,
    bad_enums
);

#[derive(Std140, Std430, Clone, Copy, Debug, PartialEq)]
struct Item {
    weight: f32,
    count: u32,
}

#[derive(Std140, Std430, Clone, Debug, PartialEq)]
struct Items {
    len: i32,
    items: Vec<Item>,
}

fn items(len: i32, counts: &[u32]) -> Items {
    Items { len, items: counts.iter().map(|&count| Item { weight: 0.5, count }).collect() }
}

/// Doubles each count, and notes the length that the shader sees.
fn doubler(context: &Context, layout: &str) -> Program {
    context.compute(&format!(
        "struct Item {{ float weight; uint count; }};
        layout({layout}, binding = 1) buffer Items {{ int len; Item items[]; }};
        void main() {{
            len = items.length();
            for (int i = 0; i < items.length(); i++) items[i].count *= 2u;
        }}"
    ))
}

fn exist_or_are_refused(context: &Context) {
    let gpu = &context.gpu;
    let needs = ["storage buffers need OpenGL 4.3 or OpenGL ES 3.1"];
    if context.profile.is_modern() {
        // SAFETY: the context stays current.
        let no_loader = unsafe { Gpu::new(gpu.gl().clone()) }.unwrap();
        let program = doubler(context, "std430");
        assert_refused(
            StorageBuffer::new(&no_loader, &items(0, &[])).unwrap().attach(program.raw(), "Items", 1),
            &["with_loader"],
        );
        assert_eq!(no_loader.reflect(program.raw()).unwrap().storage_blocks, None);
    } else {
        assert_refused(StorageBuffer::new(gpu, &1_u32), &needs);
        assert_refused(StorageStream::new(gpu, &1_u32), &needs);
        assert_refused(SharedBuffer::new(gpu).unwrap().storage(&1_u32), &needs);
        assert_refused(gpu.verify_storage_block::<u32>(&context.probe("", "0"), "B"), &needs);
    }
}

/// Runs `test` where the version has storage buffers, and checks the refusal elsewhere.
fn where_present(context: &Context, test: impl FnOnce(&Gpu)) {
    match StorageBuffer::new(&context.gpu, &0_u32) {
        Ok(_) if context.profile.is_modern() => test(&context.gpu),
        refusal => assert!(refusal.is_err() && !context.profile.is_modern()),
    }
}

fn both_layouts(context: &Context) {
    where_present(context, |gpu| {
        let program = doubler(context, "std430");
        let mut tight = StorageBuffer::new(gpu, &items(0, &[1, 2, 3])).unwrap();
        tight.attach(&program, "Items", 1).unwrap();
        tight.set(field!(Items, items[2].count), &10).unwrap();
        program.dispatch([1, 1, 1]).unwrap();
        assert_eq!(tight.read().unwrap(), items(3, &[2, 4, 20]));

        let program = doubler(context, "std140");
        let wide = StorageBuffer::new_std140(gpu, &items(0, &[1, 2, 3])).unwrap();
        wide.attach(&program, "Items", 1).unwrap();
        program.dispatch([1, 1, 1]).unwrap();
        let mut existing = items(0, &[]);
        wide.read_into(&mut existing).unwrap();
        assert_eq!(existing, items(3, &[2, 4, 6]));

        let program =
            context.compute("layout(std430, binding = 0) buffer B { uvec2 pair; }; void main() { pair = pair.yx; }");
        let shared = SharedBuffer::new(gpu).unwrap();
        let first = shared.storage(&[1_u32, 2]).unwrap();
        let second = shared.storage(&[3_u32, 4]).unwrap();
        second.attach(&program, "B", 0).unwrap();
        program.dispatch([1, 1, 1]).unwrap();
        assert_eq!((first.read().unwrap(), second.read().unwrap()), ([1, 2], [4, 3]));
    });
}

fn lengths_follow(context: &Context) {
    where_present(context, |gpu| {
        let program = doubler(context, "std430");
        let mut buffer = StorageBuffer::new(gpu, &items(-1, &[])).unwrap();
        buffer.attach(&program, "Items", 1).unwrap();
        for len in [0, 5, 1, 0, 2] {
            buffer.write(&items(-1, &vec![1; len])).unwrap();
            program.dispatch([1, 1, 1]).unwrap();
            assert_eq!(buffer.read().unwrap(), items(len as i32, &vec![2; len]));
        }
        assert_refused(buffer.set(field!(Items, items[2].count), &0), &["index 2", "length is 2"]);
        assert_refused(buffer.set(field!(Items, items), &Vec::new()), &["has 2 elements", "`write`"]);
        buffer.set(field!(Items, items), &items(0, &[8, 9]).items).unwrap();
        assert_eq!(buffer.read().unwrap(), items(2, &[8, 9]));

        let mut slice = StorageBuffer::<[u32]>::new(gpu, &[]).unwrap();
        slice.bind(0).unwrap();
        assert_eq!(slice.read().unwrap(), [0; 0]);
        slice.write(&[1, 2]).unwrap();
        slice.set(field!([u32], [1]), &3).unwrap();
        assert_eq!((slice.read().unwrap(), slice.runtime_len()), (vec![1, 3], 2));
    });
}

fn bindings(context: &Context) {
    where_present(context, |gpu| {
        let program = doubler(context, "std430");
        let buffer = StorageBuffer::new(gpu, &items(0, &[1])).unwrap();
        assert_refused(buffer.attach(&program, "Items", 9999), &["GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS"]);
        assert_refused(gpu.verify_uniform_block::<Item>(&program, "Items"), &["it has storage block `Items`"]);
        gpu.allow(&program, Check::OverriddenBinding).unwrap();
        let moved = buffer.attach(&program, "Items", 3);
        if context.profile.is_es() {
            return assert_refused(moved, &["has binding 1", "layout(binding = 3)"]);
        }
        program.dispatch([1, 1, 1]).unwrap();
        assert_eq!(buffer.read().unwrap(), items(1, &[2]));
    });
}

fn mismatches(context: &Context) {
    where_present(context, |gpu| {
        let refusal = gpu.verify_storage_block::<Items>(&doubler(context, "std140"), "Items");
        assert_refused(refusal, &["items[0].count", "the block is `std140`", "new_std140"]);
        let refusal = gpu.verify_storage_block_std140::<Items>(&doubler(context, "std430"), "Items");
        assert_refused(refusal, &["the block is `std430`", "`StorageBuffer::new`"]);
        assert_refused(gpu.verify_storage_block::<[Item]>(&doubler(context, "std430"), "Items"), &["`Item[]`", "len"]);
    });
}

fn bad_enums(context: &Context) {
    #[derive(Std430, Debug)]
    #[repr(u32)]
    enum State {
        Idle,
    }
    where_present(context, |gpu| {
        let program =
            context.compute("layout(std430, binding = 0) buffer B { uint states[]; }; void main() { states[1] = 8u; }");
        let buffer = StorageBuffer::new(gpu, &vec![State::Idle, State::Idle]).unwrap();
        buffer.attach(&program, "B", 0).unwrap();
        program.dispatch([1, 1, 1]).unwrap();
        assert_refused(buffer.read(), &["[1]` holds 8", "`State`"]);
    });
}

fn a_converted_array_is_uploaded_at_one_length(context: &Context) {
    /// Its `n`th conversion gives `n` elements.
    #[derive(Clone, Default)]
    struct Growing(std::rc::Rc<std::cell::Cell<u32>>);
    impl From<Growing> for Vec<u32> {
        fn from(Growing(count): Growing) -> Self {
            count.set(count.get() + 1);
            vec![count.get(); count.get() as usize]
        }
    }
    #[derive(Std430, Default)]
    struct Counted {
        #[layout(as = Vec<u32>)]
        items: Growing,
    }
    if !context.profile.is_modern() {
        return;
    }
    let gpu = &context.gpu;
    let program = context.compute(
        "layout(std430, binding = 0) buffer Counted { uint items[]; }; layout(std430, binding = 1) buffer Seen { uvec2 seen; };
        void main() { seen = uvec2(items.length(), items[items.length() - 1]); }",
    );
    let seen = StorageBuffer::new(gpu, &[0_u32; 2]).unwrap();
    seen.bind(1).unwrap();
    let look = || program.dispatch([1; 3]).and_then(|()| seen.read()).unwrap();
    let value = Counted::default();
    let mut buffer = StorageBuffer::new(gpu, &value).unwrap();
    buffer.bind(0).unwrap();
    assert_eq!((look(), buffer.runtime_len()), ([1, 1], 1));
    buffer.write(&value).unwrap();
    assert_eq!((look(), buffer.runtime_len()), ([2, 2], 2));
    let mut stream = StorageStream::new(gpu, &value).unwrap();
    stream.bind(0).unwrap();
    assert_eq!(look(), [3, 3]);
    stream.write(&value).unwrap();
    assert_eq!(look(), [4, 4]);
}

fn a_block_of_the_other_kind(context: &Context) {
    if context.profile.is_modern() {
        let refusal = context.gpu.verify_uniform_block::<Item>(&doubler(context, "std140"), "Items");
        assert_refused(refusal, &["no uniform block `Items`", "a `buffer` block a `StorageBuffer`"]);
    }
}
