//! Random blocks, through the real derive, against the real driver.
//!
//! `LAYOUT_SEED` and `LAYOUT_COUNT` choose the blocks when the test is built. `LAYOUT_THOROUGH=1`
//! gives every block the checks that are otherwise made on the first ones only. `LAYOUT_API=gles` runs
//! those that ES can compile on an ES context.

#[path = "../../random/glsl.rs"]
mod declare;
mod derived;
#[path = "../../random/generate.rs"]
mod generate;
mod glsl;
#[cfg(not(target_family = "wasm"))]
mod glslang;
#[path = "../../random/model.rs"]
mod model;
mod mutations;
mod shaders;
mod structs;
mod text;
#[allow(clippy::redundant_allocation, clippy::type_complexity, clippy::vec_box, reason = "the types are random")]
mod blocks {
    include!(concat!(env!("OUT_DIR"), "/random_blocks.rs"));
}

use derived::{Counter, Derived, Numbered};
use layout_runtime::{Block, Content, Error, Gpu, Member, Program};
use layout_tests::{Context, note};
use model::Struct;
use shaders::{link, read_back};
use structs::{
    a_struct_on_its_own_is_judged_as_the_driver_lays_it_out, a_wrapped_struct_is_judged_as_the_driver_lays_it_out,
};

/// Declares each `fn(&Context)` as a test on the newest context, or on a browser's.
macro_rules! on_the_driver {
    ($($test:ident),*) => {
        #[cfg(target_family = "wasm")]
        layout_tests::on_every_context!($($test),*);
        #[cfg(not(target_family = "wasm"))]
        mod on_the_driver {$(
            #[test]
            fn $test() {
                let is_es = std::env::var("LAYOUT_API").is_ok_and(|api| api == "gles");
                let context = layout_tests::Context::newest(if is_es { layout_runtime::Api::Gles } else { layout_runtime::Api::Gl });
                super::$test(&context);
                context.assert_no_error();
            }
        )*}
    };
}

on_the_driver!(
    the_driver_lays_out_both_declarations_as_derived,
    a_shader_reads_back_every_scalar,
    the_verifier_catches_every_single_change,
    a_wrapped_struct_is_judged_as_the_driver_lays_it_out,
    a_struct_on_its_own_is_judged_as_the_driver_lays_it_out
);

/// How many blocks a shader reads back, and how many get every possible change.
const FIRST: usize = 115;

struct Case {
    label: String,
    model: Struct,
    derived: Derived,
    /// Blocks reflect differently with an instance name, so half of them have one.
    instance: bool,
    is_among_first: bool,
}

/// Mesa refuses `offset` and `align` on a runtime-sized array, and after an `align` below the
/// base alignment it may refuse the block or overlap its members. The specification allows both, so
/// such blocks are checked against glslang alone.
fn trips_mesa(block: &Struct) -> bool {
    block.fields.iter().any(|field| match field.ty {
        model::Type::RuntimeArray(_) => field.offset.is_some() || field.align.is_some(),
        _ => field.align.is_some_and(|align| align < generate::safe_alignment(&field.ty)),
    })
}

/// Those that the context can compile.
fn cases(context: &Context) -> impl Iterator<Item = Case> {
    all_cases()
        .filter(|case| !trips_mesa(&case.model) && shaders::can_declare(context, &case.model, case.derived.layout))
}

fn all_cases() -> impl Iterator<Item = Case> {
    let seed = env!("LAYOUT_SEED").parse().unwrap();
    let count = env!("LAYOUT_COUNT").parse().unwrap();
    let thorough = std::env::var_os("LAYOUT_THOROUGH").is_some();
    let models = generate::blocks(seed, count, generate::most(cfg!(target_family = "wasm")));
    let derived = blocks::derived();
    assert_eq!((models.len(), derived.len()), (count, count));
    models.into_iter().zip(derived).enumerate().flat_map(move |(index, (model, both))| {
        both.map(|derived| Case {
            label: format!("block {index} of seed {seed}, {}", derived.layout),
            model: model.clone(),
            derived,
            instance: index % 2 == 1,
            is_among_first: thorough || cfg!(target_family = "wasm") || index < FIRST,
        })
    })
}

/// Every fact about every member, compared without the verifier's help.
fn facts(members: &[Member], out: &mut Vec<String>) {
    for member in members {
        let lens: Vec<_> = member.dimensions.iter().map(|dimension| dimension.len).collect();
        let strides = member.dimensions.iter().filter(|dimension| dimension.len != Some(1));
        let strides: Vec<_> = strides.map(|dimension| dimension.stride).collect();
        out.push(format!("{} at {}, lengths {lens:?}, strides {strides:?}", member.name, member.offset));
        match &member.content {
            Content::Struct { members, .. } => facts(members, out),
            value => out.push(format!("{value:?}")),
        }
    }
}

fn all_facts(block: &Block) -> Vec<String> {
    let mut all = Vec::new();
    facts(&block.members, &mut all);
    all
}

fn reflected(gpu: &Gpu, program: &Program) -> Block {
    let reflection = gpu.reflect(program).unwrap();
    let blocks = [reflection.uniform_blocks, reflection.storage_blocks.unwrap()].concat();
    <[Block; 1]>::try_from(blocks).map(|[block]| block).unwrap()
}

fn assert_none_failed(failures: &[String]) {
    assert!(
        failures.is_empty(),
        "{} failures; the first:\n{}",
        failures.len(),
        failures[..failures.len().min(3)].join("\n\n")
    );
}

fn the_driver_lays_out_both_declarations_as_derived(context: &Context) {
    let gpu = &context.gpu;
    let mut failures = Vec::new();
    let mut misreported = 0;
    for case in cases(context) {
        let independent = glsl::declaration(&case.model, case.derived.layout, case.instance);
        let generated = (case.derived.glsl)(case.instance).unwrap();
        for declaration in [independent, generated] {
            let program = link(context, &declaration, &glsl::scalars(&case.model, case.instance)[0].0);
            let program = program.unwrap_or_else(|error| panic!("{}\n{declaration}\n{error}", case.label));
            let theirs = reflected(gpu, &program);
            let ours = &case.derived.description;
            let their_facts = all_facts(&theirs);
            let our_facts = all_facts(ours);
            let verdict = (case.derived.verify)(gpu, &program, &case.model);
            assert_eq!(all_facts(&text::layout(&declaration).unwrap()), our_facts, "{}\n{declaration}", case.label);
            assert_eq!(text::compile_error(&case, &declaration), None, "{}\n{declaration}", case.label);
            // Where the driver's account differs, only what its shader reads can tell who is right.
            let is_misreported = their_facts != our_facts && read_back(context, &case).is_ok();
            misreported += usize::from(is_misreported);
            if (their_facts != our_facts && !is_misreported) || verdict.is_err() {
                failures.push(format!("{}\n{declaration}\ndriver: {theirs}\nderived: {ours}\n{verdict:?}", case.label));
            }
        }
    }
    assert_none_failed(&failures);
    assert!(misreported == 0 || context.renderer().contains("ANGLE"), "{misreported} declarations are misreported");
    note(&format!("driver: {}", context.renderer()));
    note(&format!(
        "reflected: {} layouts; {misreported} declarations misreported but read correctly",
        cases(context).count()
    ));
}

fn a_shader_reads_back_every_scalar(context: &Context) {
    let outcomes: Vec<_> =
        cases(context).filter(|case| case.is_among_first).map(|case| read_back(context, &case)).collect();
    note(&format!("read back: {} layouts", outcomes.len()));
    assert_none_failed(&Vec::from_iter(outcomes.into_iter().filter_map(Result::err)));
}

#[test]
fn bytes_have_zero_padding_and_read_back() {
    for case in all_cases() {
        let written = (case.derived.round_trip)(&case.label);
        let words = Vec::from_iter(glsl::words(&case.model, false).into_iter().map(|(_, bits)| bits));
        let sorted_nonzero = |words: &[u32]| {
            let mut words: Vec<_> = words.iter().copied().filter(|&word| word != 0).collect();
            words.sort_unstable();
            words
        };
        let written: Vec<_> = written.chunks(4).map(bytemuck::pod_read_unaligned).collect();
        assert_eq!(sorted_nonzero(&written), sorted_nonzero(&words), "{}", case.label);
    }
}

fn the_verifier_catches_every_single_change(context: &Context) {
    let gpu = &context.gpu;
    let mut failures = Vec::new();
    let mut caught = std::collections::BTreeMap::new();
    let mut rng = fastrand::Rng::with_seed(0);
    for case in cases(context) {
        let mut mutants = mutations::all(&case.model);
        if !case.is_among_first {
            rng.shuffle(&mut mutants);
            mutants.sort_by_key(|mutant| mutant.change);
            mutants.dedup_by_key(|mutant| mutant.change);
        }
        for mutant in mutants {
            let declaration = glsl::declaration(&mutant.block, case.derived.layout, case.instance);
            let program = match link(context, &declaration, &glsl::scalars(&mutant.block, case.instance)[0].0) {
                // A change can push a member onto a later `offset`, and then there is no shader.
                Err(error) if error.to_string().contains("offset") => continue,
                linked => linked.unwrap(),
            };
            let names_it = |path: &str| {
                path.rsplit('.').next().is_some_and(|name| mutant.members.iter().any(|member| member == name))
            };
            // ANGLE misreports some, and Mesa misplaces what has too small an `align`.
            if !context.renderer().contains("ANGLE") && !trips_mesa(&mutant.block) {
                let read = text::layout(&declaration).map(|block| all_facts(&block));
                assert_eq!(read, Ok(all_facts(&reflected(gpu, &program))), "{declaration}");
            }
            let fails_to_compile = text::compile_error(&case, &declaration).is_some();
            match (case.derived.verify)(gpu, &program, &mutant.block) {
                Err(Error::Mismatch(report))
                    if fails_to_compile && report.faults().iter().any(|fault| names_it(&fault.member)) =>
                {
                    *caught.entry(mutant.change).or_insert(0) += 1;
                }
                verdict => failures.push(format!(
                    "{}: {:?} of {:?}\n{declaration}\n{verdict:?}\nfails to compile: {fails_to_compile}",
                    case.label, mutant.change, mutant.members
                )),
            }
        }
    }
    assert_none_failed(&failures);
    note(&format!("caught: {} changes, {caught:?}", caught.values().sum::<usize>()));
    assert_eq!(caught.len(), 6, "a kind of change was never tried");
}
