//! The size of a picture.

use std::{fmt, str::FromStr};

/// In pixels.
#[derive(Clone, Copy)]
pub struct Size {
    /// Across.
    pub width: u32,
    /// Down.
    pub height: u32,
}

impl Size {
    const MAX_SIDE: u32 = 8192;
}

impl Default for Size {
    fn default() -> Self {
        Self { width: 960, height: 720 }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=Self::MAX_SIDE).contains(side));
        let size = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| Some(Self { width: side(width)?, height: side(height)? }));
        size.ok_or_else(|| format!("write a width and a height from 1 to {}, such as 960x720", Self::MAX_SIDE))
    }
}
