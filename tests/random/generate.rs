//! Seeded random blocks.

use super::model::{Dialect, Field, Library, PREFIX, RUNTIME_LEN, Scalar, Struct, Type, Wrapper};
use fastrand::Rng;

/// Keeps a shader that reads every scalar quick to compile.
const MAX_SCALARS: usize = 160;

/// Half of them use all that `most` has, and the others keep to each lesser dialect.
pub(crate) fn blocks(seed: u64, count: usize, most: Dialect) -> Vec<Struct> {
    let mut rng = Rng::with_seed(seed);
    let dialects = [Dialect::Desktop, Dialect::Es31, Dialect::Desktop, Dialect::Es30].into_iter().cycle();
    let block = |dialect| {
        let dialect = if dialect < most { dialect } else { most };
        let mut candidates = std::iter::repeat_with(|| Generator { dialect, rng: rng.fork(), names: 0 }.block());
        candidates.find(|block| block.dialect() <= dialect && scalars(&Type::Struct(block.clone())) <= MAX_SCALARS)
    };
    dialects.filter_map(block).take(count).collect()
}

/// A browser gets only the blocks that it can compile.
pub(crate) fn most(is_web: bool) -> Dialect {
    if is_web { Dialect::Es30 } else { Dialect::Desktop }
}

struct Generator {
    dialect: Dialect,
    rng: Rng,
    names: usize,
}

impl Generator {
    /// The same on every machine, unlike `Rng::usize`: the build script and the test may differ in width.
    fn among(&mut self, range: std::ops::RangeInclusive<usize>) -> usize {
        self.rng.u64(*range.start() as u64..=*range.end() as u64) as usize
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.rng.u32(..chances) == 0
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn block(&mut self) -> Struct {
        let mut block = self.structure(0);
        if self.one_in(6) {
            let last = block.fields.last_mut().unwrap();
            last.ty = Type::RuntimeArray(last.ty.clone().into());
        }
        // Explicit offsets are chosen past a generous bound, so that no layout rule is needed here.
        let mut bound = 0;
        for field in &mut block.fields {
            field.row_major = self.one_in(3);
            if self.dialect < Dialect::Desktop {
                continue;
            }
            if self.one_in(8) {
                bound += safe_alignment(&field.ty) * self.among(0..=3);
                field.offset = Some(bound);
            }
            field.align = self
                .one_in(10)
                .then(|| if self.one_in(6) { 4 } else { safe_alignment(&field.ty) } << self.rng.u32(..3));
            bound = (bound + field.align.unwrap_or(0) + size_bound(&field.ty)).next_multiple_of(32);
        }
        block
    }

    fn structure(&mut self, depth: usize) -> Struct {
        let prefixed = self.one_in(8);
        let field = |this: &mut Self| {
            let name = this.name(&if prefixed { format!("{PREFIX}m") } else { "m".into() });
            Field { name, ty: this.any(depth), renamed: this.one_in(10), row_major: false, offset: None, align: None }
        };
        let fields = (0..self.among(1..=6 - 2 * depth)).map(|_| field(self)).collect();
        let renamed = self.one_in(8);
        let has_skipped_field = self.one_in(6);
        let generic = self.one_in(6);
        Struct { name: self.name("S"), fields, renamed, prefixed, has_skipped_field, generic }
    }

    fn any(&mut self, depth: usize) -> Type {
        match self.rng.u32(..20) {
            0..4 => Type::Array(self.any(depth).into(), self.among(1..=5)),
            4..7 if depth < 2 => Type::Struct(self.structure(depth + 1)),
            7 => Type::Wrapped(if self.rng.bool() { Wrapper::Box } else { Wrapper::Newtype }, self.any(depth).into()),
            8 => Type::Enum { signed: self.rng.bool() },
            _ => self.value(),
        }
    }

    fn value(&mut self) -> Type {
        use Scalar::*;
        let (scalar, columns, rows) = match self.rng.u32(..4) {
            0 => (if self.one_in(3) { Double } else { Float }, self.among(2..=4), self.among(2..=4)),
            _ => ([Float, Float, Double, Int, UInt, Bool][self.among(0..=5)], 1, self.among(1..=4)),
        };
        let scalar = if scalar == Double && self.dialect < Dialect::Desktop { Float } else { scalar };
        let in_glam = columns == 1 || columns == rows;
        let library = match self.rng.u32(..10) {
            _ if rows == 1 => Library::Plain,
            0..3 if in_glam && scalar == Float && rows == 3 => Library::GlamAligned,
            0 | 3 if in_glam => Library::Glam,
            4 => Library::Mint,
            5 if columns > 1 => Library::MintByRow,
            6 => Library::Nalgebra,
            _ => Library::Plain,
        };
        Type::Value { scalar, columns, rows, library }
    }
}

fn scalars(ty: &Type) -> usize {
    total(ty, 0, &|columns, rows| columns * rows)
}

/// No vector takes more than 32 bytes, with the padding before it.
fn size_bound(ty: &Type) -> usize {
    32 + total(ty, 32, &|columns, _| if columns > 1 { 4 * 32 } else { 32 })
}

fn total(ty: &Type, per_struct: usize, per_value: &dyn Fn(usize, usize) -> usize) -> usize {
    let inner = |ty| total(ty, per_struct, per_value);
    match ty {
        Type::Value { columns, rows, .. } => per_value(*columns, *rows),
        Type::Enum { .. } => per_value(1, 1),
        Type::Array(element, len) => inner(element) * len,
        Type::RuntimeArray(element) => inner(element) * RUNTIME_LEN,
        Type::Wrapped(_, wrapped) => inner(wrapped),
        Type::Struct(structure) => per_struct + structure.fields.iter().map(|field| inner(&field.ty)).sum::<usize>(),
    }
}

/// A multiple of the base alignment in both layouts.
pub(crate) fn safe_alignment(ty: &Type) -> usize {
    match ty {
        Type::Value { scalar, columns: 1, rows: rows @ (1 | 2), .. } => {
            rows * if *scalar == Scalar::Double { 8 } else { 4 }
        }
        _ => 32,
    }
}
