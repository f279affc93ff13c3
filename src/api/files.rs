//! Files that the host supplies, in place of the operating system's.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Component, Path};

use crate::system::stream::{Facts, FileSystem, Handle, Kind, Mode};

/// A store that can only be read, through the closure of [`Builder::files`](super::Builder::files).
pub(super) struct HostFiles<F>(pub(super) F);

impl<F: Fn(&str) -> io::Result<Vec<u8>>> HostFiles<F> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let name = plain_name(path).ok_or(io::ErrorKind::NotFound)?;
        catch_unwind(AssertUnwindSafe(|| self.0(&name)))
            .unwrap_or_else(|_| Err(io::Error::other("the host's file store panicked")))
    }
}

/// The path from the top of the store, which is both the root and the working directory. `None` if
/// it leads above the top or names no file.
fn plain_name(path: &Path) -> Option<String> {
    let mut parts = Vec::new();
    for component in path.components() {
        match component {
            Component::Normal(part) => parts.push(part.to_str()?),
            Component::ParentDir => _ = parts.pop()?,
            Component::CurDir | Component::RootDir => {}
            Component::Prefix(_) => return None,
        }
    }
    (!parts.is_empty()).then(|| parts.join("/"))
}

impl<F: Fn(&str) -> io::Result<Vec<u8>> + Send + Sync> FileSystem for HostFiles<F> {
    fn open(&self, path: &Path, mode: Mode) -> io::Result<Handle> {
        match mode {
            Mode::Read => Ok(Handle::Bytes(self.read(path)?.into())),
            _ => Err(io::ErrorKind::PermissionDenied.into()),
        }
    }

    fn facts(&self, path: &Path) -> io::Result<Facts> {
        Ok(Facts { kind: Kind::File, size: self.read(path)?.len() as u64, modified: None })
    }
}
