//! Looks for an order of members with less padding. Every size and alignment comes from `lay_out`.

use crate::Inspected;
use layout_glsl::{Block, Scalar, Struct, Type, Value, Variable};
use layout_runtime::__private::lay_out;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::{cmp::Reverse, fmt, sync::Arc};

/// A smaller form of a block. Displays as advice.
#[derive(Debug)]
pub struct Reordering {
    /// Each struct or block that changes, and its members' new order.
    pub orders: Vec<(String, Vec<String>)>,
    /// In bytes. A runtime-sized array counts as one element.
    pub size: usize,
    /// In bytes.
    pub saving: usize,
}

impl Reordering {
    /// `None` if no order was found that is smaller. Members with an `offset` or `align` are where they should be.
    pub fn of(block: &Inspected) -> Option<Self> {
        let before = block.layout.as_ref().ok()?.as_ref()?.size;
        let declared = &block.declared;
        if block.vulkan && declared.members.iter().any(|member| member.offset.is_some()) {
            return None;
        }
        let empty = Block { members: Vec::new(), comment: String::new(), ..declared.clone() };
        let mut search = Search { empty, orders: Vec::new(), done: HashMap::new() };
        let members = search.smallest(&declared.name, &declared.members);
        let size = search.size(&members)?;
        (size < before).then(|| Self { orders: search.orders, size, saving: before - size })
    }
}

struct Search {
    /// The block's qualifiers.
    empty: Block,
    orders: Vec<(String, Vec<String>)>,
    done: HashMap<*const Struct, Arc<Struct>>,
}

impl Search {
    fn lay_out(&self, members: Vec<Variable>) -> Option<layout_runtime::Block> {
        lay_out(&Block { members, ..self.empty.clone() }, false).ok()?
    }

    fn size(&self, members: &[Variable]) -> Option<usize> {
        self.lay_out(members.into()).map(|block| block.size)
    }

    fn smallest(&mut self, name: &str, members: &[Variable]) -> Vec<Variable> {
        let members: Vec<_> = members.iter().map(|member| self.with_smallest_struct(member)).collect();
        let is_placed = members.iter().any(|member| member.offset.is_some() || member.align.is_some());
        match self
            .packed(&members)
            .filter(|packed| !is_placed && self.size(packed).is_some_and(|size| Some(size) < self.size(&members)))
        {
            Some(packed) => {
                self.orders.push((name.into(), packed.iter().map(|member| member.name.clone()).collect()));
                packed
            }
            None => members,
        }
    }

    fn with_smallest_struct(&mut self, member: &Variable) -> Variable {
        let Type::Struct(inner) = &member.ty else { return member.clone() };
        let smallest = self.done.get(&Arc::as_ptr(inner)).cloned().unwrap_or_else(|| {
            let name = if inner.name.is_empty() { &member.name } else { &inner.name };
            let inherited = inner.members.iter().map(|own| Variable { row_major: member.row_major, ..own.clone() });
            Arc::new(inner.with_members(self.smallest(name, &Vec::from_iter(inherited))))
        });
        self.done.insert(Arc::as_ptr(inner), smallest.clone());
        Variable { ty: Type::Struct(smallest), ..member.clone() }
    }

    /// Next comes the member that needs the least padding, and of those the most aligned.
    fn packed(&self, members: &[Variable]) -> Option<Vec<Variable>> {
        let (fixed, tail) = members.split_at(members.len() - usize::from(members.last()?.lengths.contains(&None)));
        let mut by_alignment = BTreeMap::<usize, VecDeque<_>>::new();
        for member in fixed {
            // Between two floats, a member shows its alignment and its size.
            let ty = Type::Value(Value { scalar: Scalar::Float, columns: 1, rows: 1 });
            let float = Variable { ty, lengths: Vec::new(), ..member.clone() };
            let placed = self.lay_out(vec![float.clone(), member.clone(), float])?.members;
            by_alignment.entry(placed[1].offset).or_default().push_back((member, placed[2].offset - placed[1].offset));
        }
        let mut order = Vec::new();
        let mut end = 0_usize;
        loop {
            let left = by_alignment.iter_mut().filter(|(_, members)| !members.is_empty());
            let Some((align, members)) =
                left.min_by_key(|(align, _)| (end.next_multiple_of(**align), Reverse(**align)))
            else {
                break;
            };
            let (member, size) = members.pop_front()?;
            end = end.next_multiple_of(*align) + size;
            order.push(member.clone());
        }
        Some([order, tail.into()].concat())
    }
}

impl fmt::Display for Reordering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Another order saves {} bytes, and leaves {}:", self.saving, self.size)?;
        self.orders.iter().try_for_each(|(name, members)| write!(f, "\n  {name}: {}", members.join(", ")))
    }
}
