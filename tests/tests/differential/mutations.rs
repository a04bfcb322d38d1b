//! Every single change to the shader's side of a block.

use crate::model::{Field, Scalar, Struct, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    Swap,
    Retype,
    Resize,
    Insert,
    Delete,
    FlipMajority,
}

pub(crate) struct Mutant {
    pub change: Change,
    /// The report must name one of these.
    pub members: Vec<String>,
    pub block: Struct,
}

pub(crate) fn all(block: &Struct) -> Vec<Mutant> {
    let mut mutants = within(block);
    for (index, field) in block.fields.iter().enumerate().filter(|(_, field)| field.ty.has_matrix()) {
        let mut block = block.clone();
        block.fields[index].row_major ^= true;
        mutants.push(Mutant { change: Change::FlipMajority, members: names_within(field), block });
    }
    mutants
}

fn within(structure: &Struct) -> Vec<Mutant> {
    let mut mutants = Vec::new();
    let mut add = |change, members: Vec<String>, edit: &dyn Fn(&mut Vec<Field>)| {
        let mut block = structure.clone();
        edit(&mut block.fields);
        mutants.push(Mutant { change, members, block });
    };
    let is_open = |field: &Field| matches!(field.ty, Type::RuntimeArray(_));
    let name = "inserted".to_owned();
    let ty = Type::plain(Scalar::Float, 1, 1);
    let inserted = Field { name, ty, renamed: false, row_major: false, offset: None, align: None };
    for (index, field) in structure.fields.iter().enumerate() {
        let named = || vec![field.name.clone()];
        add(Change::Insert, vec![inserted.name.clone()], &|fields| fields.insert(index, inserted.clone()));
        add(Change::Resize, named(), &|fields| resize(&mut fields[index].ty));
        add(Change::Retype, named(), &|fields| retype(core_mut(&mut fields[index].ty)));
        if structure.fields.len() > 1 {
            add(Change::Delete, named(), &|fields| drop(fields.remove(index)));
        }
        match structure.fields.get(index + 1) {
            Some(next) if !is_open(next) => {
                add(Change::Swap, [names_within(field), names_within(next)].concat(), &|fields| {
                    fields.swap(index, index + 1)
                });
            }
            None if !is_open(field) => {
                add(Change::Insert, vec![inserted.name.clone()], &|fields| fields.push(inserted.clone()))
            }
            _ => {}
        }
        if let Type::Struct(inner) = field.ty.core() {
            for Mutant { change, members, block } in within(inner) {
                add(change, members, &|fields| *core_mut(&mut fields[index].ty) = Type::Struct(block.clone()));
            }
        }
    }
    mutants
}

fn names_within(field: &Field) -> Vec<String> {
    let inner = match field.ty.core() {
        Type::Struct(inner) => inner.fields.iter().flat_map(names_within).collect(),
        _ => Vec::new(),
    };
    [vec![field.name.clone()], inner].concat()
}

fn core_mut(ty: &mut Type) -> &mut Type {
    match ty {
        Type::Array(inner, _) | Type::RuntimeArray(inner) | Type::Wrapped(_, inner) => core_mut(inner),
        _ => ty,
    }
}

/// Where possible to a type of the same size, so that nothing else moves.
fn retype(ty: &mut Type) {
    *ty = match *ty {
        Type::Value { scalar: Scalar::Int, rows, .. } => Type::plain(Scalar::UInt, 1, rows),
        Type::Value { columns: 1, rows, .. } => Type::plain(Scalar::Int, 1, rows),
        Type::Value { scalar, columns, rows, .. } => Type::plain(scalar, columns, if rows == 4 { 3 } else { rows + 1 }),
        _ => Type::plain(Scalar::Float, 1, 1),
    };
}

fn resize(ty: &mut Type) {
    match ty {
        Type::Array(_, len) => *len += 1,
        Type::Wrapped(_, inner) => resize(inner),
        Type::RuntimeArray(element) => *ty = Type::Array(element.clone(), 2),
        _ => *ty = Type::Array(ty.clone().into(), 1),
    }
}
