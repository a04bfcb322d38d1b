//! Makes and validates formats that are known only at run time. The derive's checks share its rules.

use super::format::{Component, Conversion, Format};
use crate::layout::DataError;

impl Format {
    /// A scalar, or a vector of `len` components.
    ///
    /// ```
    /// use layout_runtime::{Component, Conversion, Format};
    ///
    /// let uv = Format::vector(Component::U16, 2, Conversion::Normalized)?;
    /// assert_eq!(uv.value_type().to_string(), "vec2");
    /// assert!(Format::vector(Component::F32, 5, Conversion::Exact).is_err());
    /// # Ok::<(), layout_runtime::DataError>(())
    /// ```
    ///
    /// # Errors
    /// GL has no such format: `len` is not from 1 to 4 or not that of a packed type, or the conversion does not apply.
    pub fn vector(component: Component, len: usize, conversion: Conversion) -> Result<Self, DataError> {
        let reason = match (component, len) {
            (Component::UInt10F_11F_11F, 3) | (Component::Int2_10_10_10 | Component::UInt2_10_10_10, 4) => {
                return Self::new(component, 1, len, 4).converted(conversion);
            }
            (Component::UInt10F_11F_11F, _) => "that packed type has 3 components",
            (Component::Int2_10_10_10 | Component::UInt2_10_10_10, _) => "that packed type has 4 components",
            (_, 1..=4) => return Self::new(component, 1, len, len * component.size()).converted(conversion),
            _ => "a vector has 1 to 4 components",
        };
        Err(DataError::NoSuchFormat { reason })
    }

    /// A matrix of `columns` vectors with `rows` components each, one right after another. It takes a location for
    /// each column.
    ///
    /// Where a file pads each column, as glTF does to four bytes, count the padding among the `rows`. The shader's
    /// matrix takes only the rows that it has.
    ///
    /// # Errors
    /// GL has no such format: a side is not from 2 to 4, the shader would get integers, or a column is no
    /// [`vector`](Self::vector).
    pub fn matrix(
        component: Component,
        columns: usize,
        rows: usize,
        conversion: Conversion,
    ) -> Result<Self, DataError> {
        let reason = match (columns, rows) {
            (2..=4, 2..=4) if component.is_float() || conversion != Conversion::Exact => {
                return Ok(Self { columns, ..Self::vector(component, rows, conversion)? });
            }
            (2..=4, 2..=4) => "GLSL has no matrix of integers; use `Conversion::Normalized` or `Conversion::Cast`",
            _ => "a matrix has 2 to 4 columns and rows",
        };
        Err(DataError::NoSuchFormat { reason })
    }

    /// The same components, stored as blue, green, red and alpha: `#[layout(bgra)]`. Desktop GL only.
    ///
    /// # Errors
    /// They are not four normalized `U8`s, or a normalized 2-10-10-10 type.
    pub fn bgra(self) -> Result<Self, DataError> {
        if self.can_be_bgra() {
            Ok(self.__bgra())
        } else {
            Err(DataError::NoSuchFormat {
                reason: "BGRA order is for four normalized `U8`s, or a normalized 2-10-10-10 type",
            })
        }
    }

    /// Whether the components are stored as blue, green, red and alpha.
    pub const fn is_bgra(&self) -> bool {
        self.is_bgra
    }

    pub(super) const fn can_be_bgra(&self) -> bool {
        matches!(self.component, Component::U8 | Component::Int2_10_10_10 | Component::UInt2_10_10_10)
            && self.rows == 4
            && matches!(self.conversion, Conversion::Normalized)
    }

    /// Whether `normalized` or `cast` is applied to floats, where it has no effect. Only doubles can be cast.
    pub(super) const fn converts_floats(&self) -> bool {
        match self.conversion {
            Conversion::Exact => false,
            Conversion::Normalized => self.component.is_float(),
            Conversion::Cast => self.component.is_float() && !matches!(self.component, Component::F64),
        }
    }

    /// Whether these are packed integers with neither `normalized` nor `cast`. GL delivers those only as floats.
    pub(super) const fn lacks_conversion(&self) -> bool {
        self.component.is_packed() && !self.component.is_float() && matches!(self.conversion, Conversion::Exact)
    }

    fn converted(self, conversion: Conversion) -> Result<Self, DataError> {
        let reason = match self.__converted(conversion) {
            format if format.converts_floats() => "these components are floats already; use `Conversion::Exact`",
            format if format.lacks_conversion() => {
                "packed integers arrive only as floats; use `Conversion::Normalized` or `Conversion::Cast`"
            }
            format => return Ok(format),
        };
        Err(DataError::NoSuchFormat { reason })
    }
}
