//! The benchmark programs. Each has `run(N)`, and `Size: N` in a comment.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// In order of name.
pub fn in_folder(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pl"));
    paths.sort();
    Ok(paths)
}

pub fn size(program: &Path) -> io::Result<u64> {
    let text = fs::read_to_string(program)?;
    let digits = text
        .split_once("Size: ")
        .and_then(|(_, rest)| rest.split(|c: char| !c.is_ascii_digit()).next());
    let size = digits.and_then(|digits| digits.parse().ok());
    size.ok_or_else(|| io::Error::other(format!("{} gives no size", program.display())))
}
