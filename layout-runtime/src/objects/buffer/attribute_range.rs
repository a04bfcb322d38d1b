//! The bytes that one attribute of a `ByteBuffer` reads. The numbers come from the user's files, so any of them may be
//! large enough to overflow.

use crate::driver::Error;

#[derive(Clone, Copy, Debug)]
pub(super) struct AttributeRange {
    pub offset: usize,
    /// Bytes from one element to the next, and never 0.
    pub stride: usize,
    /// The bytes of one element.
    pub size: usize,
    /// The number of elements, or `None` for as many as fit.
    pub count: Option<usize>,
}

impl AttributeRange {
    /// How many elements lie within a buffer of this many bytes.
    pub(super) fn fitting(self, bytes: usize) -> usize {
        let after_first = bytes.checked_sub(self.offset).and_then(|rest| rest.checked_sub(self.size));
        after_first.map_or(0, |rest| rest / self.stride + 1).min(self.count.unwrap_or(usize::MAX))
    }

    /// How many elements a buffer of this many bytes must hold. An empty buffer needs none unless a count was
    /// given, since it may be waiting for its first `write`.
    pub(super) fn needed(self, bytes: usize) -> usize {
        self.count.unwrap_or(usize::from(bytes > 0))
    }

    /// Refuses a range that reaches past the buffer.
    pub(super) fn require_within(self, name: &str, bytes: usize) -> Result<(), Error> {
        let Self { offset, stride, size, count } = self;
        let needed = self.needed(bytes);
        let is_waiting = count.is_none() && bytes == 0;
        if (offset <= bytes || is_waiting) && self.fitting(bytes) >= needed {
            return Ok(());
        }
        let elements = needed.checked_sub(1).map_or(0, |later| later.saturating_mul(stride).saturating_add(size));
        Err(Error::OutOfRange {
            what: format!(
                "the attribute `{name}`, with a count of {needed} and a stride of {stride}, does not fit: bytes"
            ),
            range: offset..offset.saturating_add(elements),
            len: bytes,
        })
    }
}
