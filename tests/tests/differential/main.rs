//! Random blocks, through the real derive, against the real driver.
//!
//! `LAYOUT_SEED` and `LAYOUT_COUNT` choose the blocks when the test is built. `LAYOUT_THOROUGH=1`
//! gives every block the checks that are otherwise made on the first ones only.

mod derived;
#[path = "../../random/generate.rs"]
mod generate;
mod glsl;
mod glslang;
#[path = "../../random/model.rs"]
mod model;
mod mutations;
#[allow(clippy::redundant_allocation, clippy::type_complexity, clippy::vec_box, reason = "the types are random")]
mod blocks {
    include!(concat!(env!("OUT_DIR"), "/random_blocks.rs"));
}

use derived::{Counter, Derived, Numbered};
use layout_runtime::{Block, Content, Error, Gpu, Member, Program, StorageBuffer};
use model::Struct;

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

/// Mesa 22.3 refuses `offset` and `align` on a runtime-sized array, and after an `align` below the
/// base alignment it may refuse the block or overlap its members. The specification allows both, so
/// such blocks are checked against glslang alone.
fn trips_mesa(block: &Struct) -> bool {
    block.fields.iter().any(|field| match field.ty {
        model::Type::RuntimeArray(_) => field.offset.is_some() || field.align.is_some(),
        _ => field.align.is_some_and(|align| align < generate::safe_alignment(&field.ty)),
    })
}

fn cases() -> impl Iterator<Item = Case> {
    all_cases().filter(|case| !trips_mesa(&case.model))
}

fn all_cases() -> impl Iterator<Item = Case> {
    let (seed, count) = (env!("LAYOUT_SEED").parse().unwrap(), env!("LAYOUT_COUNT").parse().unwrap());
    let thorough = std::env::var_os("LAYOUT_THOROUGH").is_some();
    let (models, derived) = (generate::blocks(seed, count), blocks::derived());
    assert_eq!((models.len(), derived.len()), (count, count));
    models.into_iter().zip(derived).enumerate().flat_map(move |(index, (model, both))| {
        both.map(|derived| Case {
            label: format!("block {index} of seed {seed}, {}", derived.layout),
            model: model.clone(),
            derived,
            instance: index % 2 == 1,
            is_among_first: thorough || index < FIRST,
        })
    })
}

/// Links a declaration into a program that uses the block.
fn link(gpu: &Gpu, declaration: &str, first_scalar: &str) -> Result<Program, Error> {
    let main = format!("void main() {{ gl_Position = vec4(float({first_scalar})); }}");
    Program::builder(gpu).vertex(&format!("#version 450\n{declaration}\n{main}")).build()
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

#[test]
fn the_driver_lays_out_both_declarations_as_derived() {
    let (gpu, mut failures) = (Gpu::headless().unwrap(), Vec::new());
    for case in cases() {
        let independent = glsl::declaration(&case.model, case.derived.layout, case.instance);
        let generated = (case.derived.glsl)(case.instance).unwrap();
        for declaration in [independent, generated] {
            let program = link(&gpu, &declaration, &glsl::scalars(&case.model, case.instance)[0].0);
            let program = program.unwrap_or_else(|error| panic!("{}\n{declaration}\n{error}", case.label));
            let (theirs, ours) = (reflected(&gpu, &program), &case.derived.description);
            let (mut their_facts, mut our_facts) = (Vec::new(), Vec::new());
            facts(&theirs.members, &mut their_facts);
            facts(&ours.members, &mut our_facts);
            let verdict = (case.derived.verify)(&gpu, &program, &case.model);
            if their_facts != our_facts || verdict.is_err() {
                failures.push(format!("{}\n{declaration}\ndriver: {theirs}\nderived: {ours}\n{verdict:?}", case.label));
            }
        }
    }
    assert_none_failed(&failures);
    println!("{} blocks, in both layouts", cases().count() / 2);
}

#[test]
fn a_shader_reads_back_every_scalar() {
    let (gpu, mut failures) = (Gpu::headless().unwrap(), Vec::new());
    for case in cases().filter(|case| case.is_among_first) {
        let (shader, expected) = glsl::reader(&case.model, case.derived.layout, case.instance);
        let program = Program::builder(&gpu).compute(&shader).build().unwrap();
        let seen = StorageBuffer::new(&gpu, &vec![0_u32; expected.len()]).unwrap();
        seen.attach(&program, "Seen", 1).unwrap();
        let outcome = (case.derived.upload)(&gpu, &program, &case.model).map(|_buffer| {
            program.dispatch([1, 1, 1]).unwrap();
            seen.read().unwrap()
        });
        if outcome.as_ref().ok() != Some(&expected) {
            failures.push(format!("{}\n{shader}\nexpected {expected:?}\nseen {outcome:?}", case.label));
        }
    }
    assert_none_failed(&failures);
    println!("{} blocks read back, in both layouts", cases().filter(|case| case.is_among_first).count() / 2);
}

#[test]
fn bytes_have_zero_padding_and_read_back() {
    for case in all_cases() {
        let written = (case.derived.round_trip)(&case.label);
        let (_, words) = glsl::reader(&case.model, case.derived.layout, false);
        let sorted_nonzero = |words: &[u32]| {
            let mut words: Vec<_> = words.iter().copied().filter(|&word| word != 0).collect();
            words.sort_unstable();
            words
        };
        let written: Vec<_> = written.chunks(4).map(bytemuck::pod_read_unaligned).collect();
        assert_eq!(sorted_nonzero(&written), sorted_nonzero(&words), "{}", case.label);
    }
}

#[test]
fn the_verifier_catches_every_single_change() {
    let (gpu, mut failures) = (Gpu::headless().unwrap(), Vec::new());
    let (mut caught, mut rng) = (std::collections::BTreeMap::new(), fastrand::Rng::with_seed(0));
    for case in cases() {
        let mut mutants = mutations::all(&case.model);
        if !case.is_among_first {
            rng.shuffle(&mut mutants);
            mutants.sort_by_key(|mutant| mutant.change);
            mutants.dedup_by_key(|mutant| mutant.change);
        }
        for mutant in mutants {
            let declaration = glsl::declaration(&mutant.block, case.derived.layout, case.instance);
            let program = match link(&gpu, &declaration, &glsl::scalars(&mutant.block, case.instance)[0].0) {
                // A change can push a member onto a later `offset`, and then there is no shader.
                Err(error) if error.to_string().contains("offset") => continue,
                linked => linked.unwrap(),
            };
            let names_it = |path: &str| {
                path.rsplit('.').next().is_some_and(|name| mutant.members.iter().any(|member| member == name))
            };
            match (case.derived.verify)(&gpu, &program, &mutant.block) {
                Err(Error::Mismatch(report)) if report.faults().iter().any(|fault| names_it(&fault.member)) => {
                    *caught.entry(mutant.change).or_insert(0) += 1;
                }
                verdict => failures.push(format!(
                    "{}: {:?} of {:?}\n{declaration}\n{verdict:?}",
                    case.label, mutant.change, mutant.members
                )),
            }
        }
    }
    assert_none_failed(&failures);
    println!("caught: {caught:?}");
    assert_eq!(caught.len(), 6, "a kind of change was never tried");
}
