//! Reads one member of a block, from exactly the bytes that `Field::runs` selects.

use super::field::Field;
use crate::layout::block::traits::{ByColumn, ByRow, Existing, Fresh, Word};
use crate::layout::block::unpack::{Reader, as_words, enums::check_enums, unpack_new};
use crate::layout::{DataError, Layout, Majority, Rules};

impl<R: Rules, F: Layout<R>> Reader<R, F, Fresh> {
    pub(crate) fn read_member<T: ?Sized>(self, field: Field<T, F, R>, bytes: &[u8]) -> Result<F, DataError> {
        let words = checked_words(field, bytes, 0)?;
        // SAFETY: new values can be read, and `checked_words` has checked the enums in the same order.
        Ok(unsafe {
            match field.majority() {
                Majority::RowMajor => unpack_new::<R, F, ByRow>(words, 0),
                Majority::ColumnMajor => unpack_new::<R, F, ByColumn>(words, 0),
            }
        })
    }
}

impl<R: Rules, E: Layout<R>> Reader<R, E, Existing> {
    /// `first` is the index of the first element in the whole array, which only a message needs.
    pub(crate) fn read_elements<T: ?Sized>(
        self,
        field: Field<T, [E], R>,
        first: usize,
        bytes: &[u8],
        elements: &mut [E],
    ) -> Result<(), DataError> {
        let words = checked_words(field, bytes, first)?;
        // SAFETY: each element is valid and can be read into, and `checked_words` has checked the enums in the same order.
        unsafe {
            match field.majority() {
                Majority::RowMajor => <[E]>::unpack::<ByRow, Existing>(elements, words, 0),
                Majority::ColumnMajor => <[E]>::unpack::<ByColumn, Existing>(elements, words, 0),
            }
        }
        Ok(())
    }
}

fn checked_words<T: ?Sized, F: Layout<R> + ?Sized, R: Rules>(
    field: Field<T, F, R>,
    bytes: &[u8],
    first: usize,
) -> Result<&[Word], DataError> {
    let words = as_words(bytes);
    if const { F::SHAPE.has_enum } {
        check_enums(F::SHAPE, field.majority(), words, first)
            .map_err(|invalid| invalid.into_error(Some(field.path)))?;
    }
    Ok(words)
}
