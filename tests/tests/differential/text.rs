//! What the reader and the comparison at compile time make of a declaration.

use crate::Case;
use crate::glsl::Layout;
use layout_glsl::rust::letters;
use layout_glsl::{Options, Packing, Source, Type, Variable};
use layout_runtime::__private::{
    Declarations, Declared, DeclaredStruct, FirstMismatch, Scalar, Shapes, Standard, StructUse, lay_out,
};
use layout_runtime::{Block, Majority};

fn read(declaration: &str) -> layout_glsl::Block {
    let source = Source::from_text("random.glsl", &format!("#version 450\n{declaration}")).unwrap();
    layout_glsl::read(&source, &Options::default()).unwrap().blocks.remove(0)
}

pub(crate) fn layout(declaration: &str) -> Result<Block, layout_glsl::Error> {
    lay_out(&read(declaration), false).map(Option::unwrap)
}

/// Runs the const functions that `shader` calls. Changed shaders are too many to compile a crate for each.
pub(crate) fn compile_error(case: &Case, declaration: &str) -> Option<String> {
    let block = read(declaration);
    let mut mismatch = FirstMismatch::NONE;
    mismatch.block(
        shapes(case),
        &Declarations { title: "the block", members: declared(&block.members) },
        standard(&block),
    );
    mismatch.exists().then(|| mismatch.message().into())
}

/// The same where the type is named after the struct of which the block has an array.
pub(crate) fn compile_error_as_element(case: &Case, declaration: &str) -> Option<String> {
    let block = read(declaration);
    let Type::Struct(inner) = &block.members[0].ty else { panic!("no struct in {declaration}") };
    let used = StructUse { standard: standard(&block), majority: Majority::ColumnMajor, is_element: true };
    let mut mismatch = FirstMismatch::NONE;
    mismatch.structure(shapes(case), &Declarations { title: "the struct", members: declared(&inner.members) }, &[used]);
    mismatch.exists().then(|| mismatch.message().into())
}

fn standard(block: &layout_glsl::Block) -> Standard {
    if block.packing == Packing::Std140 { Standard::Std140 } else { Standard::Std430 }
}

/// As if the type had only the case's derive.
fn shapes(case: &Case) -> Shapes {
    let under = |layout| (case.derived.layout == layout).then_some(case.derived.shape);
    Shapes { std140: under(Layout::Std140), std430: under(Layout::Std430) }
}

fn declared(variables: &[Variable]) -> &'static [Declared] {
    let one = |variable: &Variable| {
        let name = variable.name.clone().leak();
        let mut declared = match &variable.ty {
            Type::Struct(inner) => {
                let ty = DeclaredStruct { name: "", rust_name: "", members: declared(&inner.members) };
                Declared::structure(name, "", Box::leak(ty.into()))
            }
            Type::Value(value) => {
                let all = [Scalar::Float, Scalar::Double, Scalar::Int, Scalar::UInt, Scalar::Bool];
                let scalar = all.into_iter().find(|scalar| format!("{scalar:?}") == format!("{:?}", value.scalar));
                Declared::value(name, "", scalar.unwrap(), value.columns.into(), value.rows.into())
            }
            other => panic!("no random block has a {other}"),
        };
        declared =
            declared.lengths(Vec::from_iter(variable.lengths.iter().map(|len| len.map(|len| len as usize))).leak());
        declared = variable.offset.map_or(declared, |offset| declared.offset(offset as usize));
        declared = variable.align.map_or(declared, |align| declared.align(align as usize));
        if variables.iter().filter(|other| letters(&other.name) == letters(&variable.name)).count() > 1 {
            declared = declared.has_similar_name();
        }
        if variable.row_major { declared.row_major() } else { declared }
    };
    Vec::from_iter(variables.iter().map(one)).leak()
}
