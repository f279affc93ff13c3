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

/// In a folder of which half is held out, the half that the fused runs may be fitted to: every other
/// everyday program, and elsewhere those that say so.
pub fn fitted(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = in_folder(folder)?.into_iter();
    if folder.ends_with("everyday") {
        return Ok(paths.step_by(2).collect());
    }
    let says_so = |text: String| text.contains("% Fused runs: fitted");
    Ok(paths.filter(|path| fs::read_to_string(path).is_ok_and(says_so)).collect())
}
