//! Each random block that could be a struct, as one: wrapped in a block, and as the element of an array. The shader
//! has either standard, whichever the type has, so that about half of them differ.

use crate::glsl::{self, Layout};
use crate::model::{Field, Struct, Type};
use crate::{Case, all_facts, cases, facts, link, reflected, text};
use layout_runtime::{Content, Member};
use layout_tests::{Context, note};

struct Holder {
    declaration: String,
    /// As the driver reports it.
    member: Member,
    program: layout_runtime::Program,
}

fn structs(context: &Context) -> impl Iterator<Item = Case> {
    let is_plain = |field: &Field| {
        !field.row_major && field.offset.or(field.align).is_none() && !matches!(field.ty, Type::RuntimeArray(_))
    };
    cases(context).filter(move |case| case.model.fields.iter().all(is_plain))
}

fn layouts(context: &Context) -> &'static [Layout] {
    if context.profile.is_modern() { &[Layout::Std140, Layout::Std430] } else { &[Layout::Std140] }
}

/// A block of the type's name, with only `Inner held` and the `brackets` after it.
fn hold(context: &Context, model: &Struct, qualifiers: &str, keyword: &str, brackets: &str) -> Holder {
    let mut structs = String::new();
    let members = glsl::members(model, &mut structs);
    let name = &model.name;
    let declaration = format!(
        "{structs}struct Inner {{\n{members}}};\nlayout({qualifiers}) {keyword} {name} {{ Inner held{brackets}; }};"
    );
    let first = format!("held{}.{}", brackets.replace('2', "1"), glsl::scalars(model, false)[0].0);
    let program = link(context, &declaration, &first).unwrap_or_else(|error| panic!("{declaration}\n{error}"));
    Holder { member: reflected(&context.gpu, &program).members.remove(0), declaration, program }
}

fn has_our_members(case: &Case, member: &Member) -> bool {
    let Content::Struct { members, .. } = &member.content else { panic!("{member:?} is no struct") };
    let mut theirs = Vec::new();
    facts(members, &mut theirs);
    theirs == all_facts(&case.derived.description)
}

fn assert_both_outcomes(what: &str, outcomes: &[bool], context: &Context) {
    let right = outcomes.iter().filter(|is_right| **is_right).count();
    note(&format!("{what}: {right} accepted, {} refused", outcomes.len() - right));
    assert!(right > 0 && (right < outcomes.len() || !context.profile.is_modern()), "only one outcome was tried");
}

pub(crate) fn a_wrapped_struct_is_judged_as_the_driver_lays_it_out(context: &Context) {
    let mut outcomes = Vec::new();
    for case in structs(context) {
        // The derived side has fixed the kind of block, and a uniform block cannot be std430.
        let is_uniform = glsl::is_uniform(&case.model, case.derived.layout);
        let keyword = if is_uniform { "uniform" } else { "buffer" };
        let layouts = if is_uniform { &[Layout::Std140] } else { layouts(context) };
        let is_misreported = !is_uniform && context.renderer().contains("ANGLE");
        let majorities = if is_misreported { &["column_major"][..] } else { &["column_major", "row_major"] };
        for (layout, majority) in
            layouts.iter().flat_map(|layout| majorities.iter().map(move |majority| (layout, majority)))
        {
            let held = hold(context, &case.model, &format!("{layout}, {majority}"), keyword, "");
            let is_right = has_our_members(&case, &held.member);
            let at_compile_time = text::compile_error(&case, &held.declaration);
            let on_the_driver = (case.derived.verify)(&context.gpu, &held.program, &case.model);
            // A struct whose one member is a struct stands for the block, with that member under another name.
            if matches!(&case.model.fields[..], [only] if matches!(only.ty.core(), Type::Struct(_))) {
                assert_eq!(at_compile_time.is_none(), on_the_driver.is_ok(), "{}\n{}", case.label, held.declaration);
                continue;
            }
            assert_eq!(
                at_compile_time.is_none(),
                is_right,
                "{}\n{}\n{at_compile_time:?}",
                case.label,
                held.declaration
            );
            assert_eq!(on_the_driver.is_ok(), is_right, "{}\n{}\n{on_the_driver:?}", case.label, held.declaration);
            outcomes.push(is_right);
        }
    }
    assert_both_outcomes("wrapped", &outcomes, context);
}

pub(crate) fn a_struct_on_its_own_is_judged_as_the_driver_lays_it_out(context: &Context) {
    let mut outcomes = Vec::new();
    let keyword = if context.profile.is_modern() { "buffer" } else { "uniform" };
    for case in structs(context) {
        for layout in layouts(context) {
            let held = hold(context, &case.model, &layout.to_string(), keyword, "[2]");
            let has_our_stride = held.member.dimensions[0].stride == Some(case.derived.description.size);
            let is_right = has_our_stride && has_our_members(&case, &held.member);
            let verdict = text::compile_error_as_element(&case, &held.declaration);
            assert_eq!(verdict.is_none(), is_right, "{}\n{}\n{verdict:?}", case.label, held.declaration);
            outcomes.push(is_right);
        }
    }
    assert_both_outcomes("as elements", &outcomes, context);
}
