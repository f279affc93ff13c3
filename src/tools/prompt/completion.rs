//! Tab completion: file names in quotes and where a file is loaded, and otherwise predicates.

use std::collections::BTreeSet;
use std::path::Path;

use rustyline::completion::Pair;

use crate::kernel::syntax::chars::is_alphanumeric;
use crate::kernel::syntax::{TokenKind, tokens};
use crate::system::syntax::atom_needs_quotes;

const LOADERS: [&str; 4] = ["consult(", "ensure_loaded(", "use_module(", "load_files("];

/// Where the word at the end of `typed` starts, and what could replace it.
pub(super) fn complete(typed: &str, predicates: &BTreeSet<String>) -> (usize, Vec<Pair>) {
    let pair = |name: &str, replacement| Pair { display: name.to_owned(), replacement };
    if let Some(last) = tokens(typed, false).last()
        && last.kind == TokenKind::UnfinishedQuote
    {
        let (quote, start) = (&typed[last.span.start..][..1], last.span.start + 1);
        let closed =
            |path: String| pair(&path, path.clone() + if path.ends_with('/') { "" } else { quote });
        return (start, paths(&typed[start..]).map(closed).collect());
    }
    let before = typed.trim_end_matches(|c| is_alphanumeric(c) || c == '/');
    let is_list_of_files = before.trim_start().starts_with('[') && !before.contains(']');
    if is_list_of_files
        || LOADERS.iter().any(|loader| before.trim_end_matches('[').ends_with(loader))
    {
        let written = |path: String| {
            let bare = path.strip_suffix(".pl").or(path.strip_suffix('/'))?;
            Some(match (bare.split('/').any(atom_needs_quotes), path.ends_with('/')) {
                (true, true) => pair(&path, format!("'{path}")),
                (true, false) => pair(&path, format!("'{bare}'")),
                (false, true) => pair(&path, path.clone()),
                (false, false) => pair(&path, bare.to_owned()),
            })
        };
        return (before.len(), paths(&typed[before.len()..]).filter_map(written).collect());
    }
    let start = typed.trim_end_matches(is_alphanumeric).len();
    let word = &typed[start..];
    let names = predicates.iter().filter(|name| {
        !word.is_empty() && name.starts_with(word) && !name.contains(char::is_control)
    });
    (start, names.map(|name| pair(name, name.clone())).collect())
}

/// The paths that begin with `prefix`, in order. Those of directories end in `/`.
fn paths(prefix: &str) -> impl Iterator<Item = String> {
    let (folder, start) = prefix.split_at(prefix.rfind('/').map_or(0, |slash| slash + 1));
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let found = entries.filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let is_wanted = name.starts_with(start)
            && !name.contains(char::is_control)
            && name.starts_with('.') == start.starts_with('.');
        is_wanted.then(|| format!("{folder}{name}{}", if entry.path().is_dir() { "/" } else { "" }))
    });
    found.collect::<BTreeSet<_>>().into_iter()
}
