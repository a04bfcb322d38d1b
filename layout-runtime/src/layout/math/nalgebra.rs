//! `Layout` and `VertexField` for nalgebra's types. Its matrices are named rows by columns, the reverse of GLSL's
//! `matCxR`.

use super::bounds::{BlockFloat, BlockScalar, VertexFloat, VertexScalar};
use nalgebra::{ArrayStorage, Point, Quaternion, SMatrix, SVector, Unit};

macro_rules! with_rows {
    ($($rows:literal)*) => {$(
        block_type!(
            [T: BlockScalar<R>] SVector<T, $rows> as [T; $rows],
            in_order: true,
            |vector| vector.data.0[0],
            Self::from
        );
        block_type!(
            [T: BlockScalar<R>] Point<T, $rows> as [T; $rows],
            in_order: true,
            |point| point.coords.data.0[0],
            Self::from
        );
        block_type!(
            [T: BlockFloat<R>] Unit<SVector<T, $rows>> as [T; $rows],
            in_order: true,
            |unit| unit.as_ref().data.0[0],
            |components| Unit::new_unchecked(components.into())
        );
        vertex_type!([T: VertexScalar] SVector<T, $rows> as T, 1, $rows);
        vertex_type!([T: VertexScalar] Point<T, $rows> as T, 1, $rows);
        vertex_type!([T: VertexFloat] Unit<SVector<T, $rows>> as T, 1, $rows);
        matrices!($rows: 2 3 4);
    )*};
}

macro_rules! matrices {
    ($rows:literal: $($columns:literal)*) => {$(
        block_type!(
            [T: BlockFloat<R>] SMatrix<T, $rows, $columns> as [[T; $rows]; $columns],
            in_order: true,
            |matrix| matrix.data.0,
            |columns| Self::from_array_storage(ArrayStorage(columns))
        );
        vertex_type!([T: VertexFloat] SMatrix<T, $rows, $columns> as T, $columns, $rows);
    )*};
}

with_rows!(2 3 4);

block_type!(
    [T: BlockFloat<R>] Quaternion<T> as [T; 4],
    in_order: true,
    |quaternion| quaternion.coords.data.0[0],
    |components| Quaternion { coords: components.into() }
);
block_type!(
    [T: BlockFloat<R>] Unit<Quaternion<T>> as [T; 4],
    in_order: true,
    |unit| unit.as_ref().coords.data.0[0],
    |components| Unit::new_unchecked(Quaternion { coords: components.into() })
);
vertex_type!([T: VertexFloat] Quaternion<T> as T, 1, 4);
vertex_type!([T: VertexFloat] Unit<Quaternion<T>> as T, 1, 4);
