//! `Layout` and `VertexField` for mint's types. Its matrices are named rows by columns, the reverse of GLSL's `matCxR`.

use super::bounds::{BlockFloat, BlockScalar, VertexFloat, VertexScalar};

macro_rules! vectors {
    ($($name:ident $rows:literal,)*) => {$(
        block_type!(
            [T: BlockScalar<R>] mint::$name<T> as [T; $rows],
            in_order: true,
            |vector| (*vector).into(),
            Self::from
        );
        vertex_type!([T: VertexScalar] mint::$name<T> as T, 1, $rows);
    )*};
}

// A row matrix is the same matrix to the shader, so packing transposes it. A vertex is uploaded without conversion and
// GL reads columns, so only column matrices can be attributes.
macro_rules! matrices {
    ($($by_column:ident $by_row:ident $rows:literal x $columns:literal,)*) => {$(
        block_type!(
            [T: BlockFloat<R>] mint::$by_column<T> as [[T; $rows]; $columns],
            in_order: true,
            |matrix| (*matrix).into(),
            Self::from
        );
        block_type!(
            [T: BlockFloat<R>] mint::$by_row<T> as [[T; $rows]; $columns],
            in_order: false,
            |matrix| mint::$by_column::from(*matrix).into(),
            |columns| mint::$by_column::from(columns).into()
        );
        vertex_type!([T: VertexFloat] mint::$by_column<T> as T, $columns, $rows);
    )*};
}

vectors! { Vector2 2, Vector3 3, Vector4 4, Point2 2, Point3 3, Quaternion 4, }

matrices! {
    ColumnMatrix2 RowMatrix2 2 x 2,
    ColumnMatrix2x3 RowMatrix2x3 2 x 3,
    ColumnMatrix2x4 RowMatrix2x4 2 x 4,
    ColumnMatrix3x2 RowMatrix3x2 3 x 2,
    ColumnMatrix3 RowMatrix3 3 x 3,
    ColumnMatrix3x4 RowMatrix3x4 3 x 4,
    ColumnMatrix4x2 RowMatrix4x2 4 x 2,
    ColumnMatrix4x3 RowMatrix4x3 4 x 3,
    ColumnMatrix4 RowMatrix4 4 x 4,
}
