//! The files and the environment of the operating system.

use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::{env, io};

use jiff::tz::TimeZone;

use super::Mode;
use super::file_system::{Access, Change, Facts, FileSystem, Handle, Kind};

/// How the name of every temporary file begins.
const TEMPORARY_PREFIX: &str = "herbrand_";

pub(super) struct SystemFiles;

impl FileSystem for SystemFiles {
    fn open(&self, path: &Path, mode: Mode) -> io::Result<Handle> {
        let mut options = File::options();
        match mode {
            Mode::Read if path.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Mode::Read => options.read(true),
            Mode::Write => options.write(true).create(true).truncate(true),
            Mode::Update => options.write(true).create(true),
            Mode::Append => options.append(true).create(true),
        };
        if mode != Mode::Read && is_temporary(path) && !path.exists() {
            options.create_new(true);
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        options.open(path).map(Handle::File)
    }

    fn facts(&self, path: &Path) -> io::Result<Facts> {
        let data = fs::metadata(path)?;
        let kind = match data.is_dir() {
            true => Kind::Directory,
            false if data.is_file() => Kind::File,
            false => Kind::Device,
        };
        Ok(Facts { kind, size: data.len(), modified: data.modified().ok() })
    }

    fn change(&self, change: Change) -> io::Result<()> {
        match change {
            Change::RemoveFile(path) => fs::remove_file(path),
            #[cfg(unix)]
            Change::MakeDirectory(path) if is_temporary(path) => {
                std::os::unix::fs::DirBuilderExt::mode(&mut fs::DirBuilder::new(), 0o700)
                    .create(path)
            }
            Change::MakeDirectory(path) => fs::create_dir(path),
            Change::RemoveDirectory(path) => fs::remove_dir(path),
            Change::Rename(from, to) => fs::rename(from, to),
            Change::Enter(path) => env::set_current_dir(path),
        }
    }

    fn list(&self, directory: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(directory)?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn allows(&self, path: &Path, access: Access) -> bool {
        let Ok(data) = fs::metadata(path) else {
            let parent = path.parent().map(|parent| Path::new(".").join(parent));
            return access == Access::Write
                && parent.is_some_and(|parent| parent.is_dir() && self.allows(&parent, access));
        };
        // Only a regular file can be opened just to try: a pipe would wait for its other end.
        match access {
            Access::Read if data.is_file() => File::open(path).is_ok(),
            Access::Read => !data.is_dir() || fs::read_dir(path).is_ok(),
            Access::Write if data.is_file() => File::options().append(true).open(path).is_ok(),
            Access::Write => !data.permissions().readonly(),
            Access::Execute => is_executable(&data),
        }
    }

    fn working_directory(&self) -> io::Result<PathBuf> {
        env::current_dir()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn temporary_name(&self, word: &str) -> io::Result<PathBuf> {
        // The keys of a `RandomState` come from the operating system.
        let secret = RandomState::new().hash_one(word);
        Ok(env::temp_dir().join(format!("{TEMPORARY_PREFIX}{word}_{secret:016x}")))
    }

    fn create_temporary(&self, suffix: &str) -> io::Result<(PathBuf, Handle)> {
        let mut builder = tempfile::Builder::new();
        let made = builder.prefix(TEMPORARY_PREFIX).rand_bytes(12).suffix(suffix).tempfile()?;
        let (file, path) = made.keep()?;
        Ok((path, Handle::File(file)))
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        env::var_os(name)
    }

    fn time_zone(&self) -> TimeZone {
        TimeZone::system()
    }
}

/// Is this a name from `temporary_name`, perhaps with something added, such as an extension?
fn is_temporary(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(TEMPORARY_PREFIX))
        && path.parent() == Some(&env::temp_dir())
        && path.to_string_lossy().rsplit('_').any(|part| {
            part.bytes().take_while(u8::is_ascii_hexdigit).count() >= 2 * size_of::<u64>()
        })
}

#[cfg(unix)]
fn is_executable(data: &Metadata) -> bool {
    std::os::unix::fs::PermissionsExt::mode(&data.permissions()) & 0o111 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &Metadata) -> bool {
    true
}
