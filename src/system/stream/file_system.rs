//! The one way to files and the environment. A host may put its own in place of the operating
//! system's.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use jiff::tz::TimeZone;

use super::Mode;

/// An open file.
#[allow(dead_code, reason = "the operating system gives only the first kind")]
pub(crate) enum Handle {
    File(File),
    /// The whole content, for reading.
    Bytes(Arc<[u8]>),
    Reader(Box<dyn Read + Send>),
    Writer(Box<dyn Write + Send>),
}

impl Handle {
    /// Reads the content, or its first `limit` bytes.
    pub(crate) fn read_at_most(self, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match self {
            Self::File(file) => file.take(limit).read_to_end(&mut bytes),
            Self::Bytes(content) => content.take(limit).read_to_end(&mut bytes),
            Self::Reader(reader) => reader.take(limit).read_to_end(&mut bytes),
            Self::Writer(_) => refused(),
        }?;
        Ok(bytes)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    Directory,
    /// Such as a pipe or a terminal.
    Device,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub(crate) kind: Kind,
    pub(crate) size: u64,
    pub(crate) modified: Option<SystemTime>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
    Execute,
}

/// An effect on the file system, other than writing to a file.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change<'a> {
    RemoveFile(&'a Path),
    MakeDirectory(&'a Path),
    RemoveDirectory(&'a Path),
    Rename(&'a Path, &'a Path),
    /// Makes it the working directory.
    Enter(&'a Path),
}

pub(super) fn refused<T>() -> io::Result<T> {
    Err(io::ErrorKind::PermissionDenied.into())
}

/// The defaults describe a store of named files, with no directories, links or environment.
pub(crate) trait FileSystem: Send + Sync {
    fn open(&self, path: &Path, mode: Mode) -> io::Result<Handle>;

    fn facts(&self, path: &Path) -> io::Result<Facts>;

    fn change(&self, _change: Change) -> io::Result<()> {
        refused()
    }

    /// The names in a directory, without `.` and `..`.
    fn list(&self, _directory: &Path) -> io::Result<Vec<OsString>> {
        refused()
    }

    /// May the file be used so? One that does not exist may be written if it can be made.
    fn allows(&self, path: &Path, access: Access) -> bool {
        access == Access::Read && self.facts(path).is_ok()
    }

    /// With the default, which is empty, a relative path stays relative.
    fn working_directory(&self) -> io::Result<PathBuf> {
        Ok(PathBuf::new())
    }

    /// The one name of an existing file, by whichever path it is reached.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.facts(path)?;
        Ok(absolute_in(&self.working_directory()?, path))
    }

    /// A name that nobody can guess. A file that is later made under it is its owner's alone.
    fn temporary_name(&self, _word: &str) -> io::Result<PathBuf> {
        refused()
    }

    /// Makes a new file for its owner alone, and opens it for writing.
    fn create_temporary(&self, _suffix: &str) -> io::Result<(PathBuf, Handle)> {
        refused()
    }

    /// The value of an environment variable.
    fn variable(&self, _name: &str) -> Option<OsString> {
        None
    }

    fn time_zone(&self) -> TimeZone {
        TimeZone::UTC
    }
}

impl dyn FileSystem {
    /// `None` if nothing has this name.
    pub(crate) fn kind(&self, path: impl AsRef<Path>) -> Option<Kind> {
        self.facts(path.as_ref()).ok().map(|facts| facts.kind)
    }

    /// Resolves `.` and `..` by the text alone, so the file need not exist.
    pub(crate) fn absolute(&self, path: impl AsRef<Path>) -> io::Result<PathBuf> {
        Ok(absolute_in(&self.working_directory()?, path.as_ref()))
    }
}

fn absolute_in(directory: &Path, path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in directory.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(component),
        }
    }
    resolved
}

/// What a machine has where there is no operating system.
pub(super) struct NoFiles;

impl FileSystem for NoFiles {
    fn open(&self, path: &Path, mode: Mode) -> io::Result<Handle> {
        if mode == Mode::Read {
            self.facts(path)?;
        }
        refused()
    }

    fn facts(&self, _: &Path) -> io::Result<Facts> {
        Err(io::ErrorKind::NotFound.into())
    }
}

/// Another file system, in which nothing can be changed.
#[cfg(feature = "cli")]
pub(crate) struct ReadOnly(pub(crate) Arc<dyn FileSystem>);

#[cfg(feature = "cli")]
impl FileSystem for ReadOnly {
    fn open(&self, path: &Path, mode: Mode) -> io::Result<Handle> {
        if mode == Mode::Read { self.0.open(path, mode) } else { refused() }
    }

    fn facts(&self, path: &Path) -> io::Result<Facts> {
        self.0.facts(path)
    }

    fn list(&self, directory: &Path) -> io::Result<Vec<OsString>> {
        self.0.list(directory)
    }

    fn working_directory(&self) -> io::Result<PathBuf> {
        self.0.working_directory()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.0.canonical(path)
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        self.0.variable(name)
    }
}
