//! Why the program stops, and with which exit code.

use layout_runtime::Error;
use std::{io, path::PathBuf};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Gl(#[from] Error),
    #[error("{0} rows differ between the derived layouts and the driver's")]
    Differences(usize),
    #[error("{0}")]
    Refused(String),
    #[error(
        "cannot open a window: {0}\nhelp: `show` needs a display; `render` writes the same scenes to PNG without one"
    )]
    NoWindow(String),
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("cannot print: {0}")]
    Print(io::Error),
}

/// Exit codes. clap gives 2 for a wrong command line.
pub(crate) enum Status {
    Refused = 1,
    NoGl = 3,
    File = 4,
}

impl Failure {
    pub(crate) fn status(&self) -> Status {
        match self {
            Self::Gl(Error::NoContext(_) | Error::Unsupported { feature: layout_runtime::Feature::Baseline, .. })
            | Self::NoWindow(_) => Status::NoGl,
            Self::Gl(Error::Io { .. } | Error::Source { .. }) | Self::Write { .. } | Self::Print(_) => Status::File,
            Self::Gl(_) | Self::Differences(_) | Self::Refused(_) => Status::Refused,
        }
    }
}
