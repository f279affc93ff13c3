//! Interned names. Each machine has its own table.
//!
//! The collector frees an atom that no term mentions. Rust code that keeps an [`Atom`] in a
//! table of its own, beyond one call of a built-in, must [`pin`](Atoms::pin) it.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom(u32);

impl Atom {
    #[inline(always)]
    pub(crate) const fn from_index(index: u32) -> Self {
        Self(index)
    }

    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Declares the atoms that have the same index in every table.
macro_rules! well_known {
    ($($constant:ident = $text:literal,)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant,)* }
        $(pub(crate) const $constant: Atom = Atom(Position::$constant as u32);)*
        const WELL_KNOWN: &[&str] = &[$($text,)*];
    };
}

well_known! {
    NIL = "[]",
    DOT = ".",
    BRACES = "{}",
    COMMA = ",",
    BAR = "|",
    SEMICOLON = ";",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NOT = "\\+",
    CUT = "!",
    NECK = ":-",
    QUERY = "?-",
    GRAMMAR_ARROW = "-->",
    COLON = ":",
    PLUS = "+",
    MINUS = "-",
    STAR = "*",
    SLASH = "/",
    DOUBLE_SLASH = "//",
    CARET = "^",
    EQUALS = "=",
    LESS = "<",
    GREATER = ">",
    NUMBERED_VAR = "$VAR",
    STREAM = "$stream",
    USER_INPUT = "user_input",
    USER_OUTPUT = "user_output",
    USER_ERROR = "user_error",
    SYSTEM_ERROR = "system_error",
    TRUE = "true",
    FALSE = "false",
    FAIL = "fail",
    CALL = "call",
    ERROR = "error",
    END_OF_FILE = "end_of_file",
    USER = "user",
    SYSTEM = "system",
}

struct Entry {
    /// `None` marks a free entry.
    text: Option<Cow<'static, str>>,
    /// Settles most comparisons without a look at the text: see [`prefix`].
    prefix: u64,
    chars: u32,
    pinned: bool,
}

/// The first eight bytes, padded with zeros, as a number that orders as they do.
#[inline]
fn prefix(text: &str) -> u64 {
    match text.as_bytes().first_chunk() {
        Some(&bytes) => u64::from_be_bytes(bytes),
        None => {
            (text.bytes().zip((0..8).rev())).map(|(byte, at)| u64::from(byte) << (8 * at)).sum()
        }
    }
}

impl Entry {
    fn text(&self) -> &str {
        self.text.as_deref().unwrap_or_default()
    }

    fn bytes(&self) -> usize {
        const OVERHEAD: usize = size_of::<Entry>() + 32;
        OVERHEAD + self.text().len()
    }
}

pub(crate) struct Atoms {
    entries: Vec<Entry>,
    by_text: HashTable<Atom>,
    /// The pinned atoms of one ASCII character that have been asked for.
    ascii: [Option<Atom>; 128],
    free: Vec<Atom>,
    bytes: usize,
}

impl Default for Atoms {
    fn default() -> Self {
        const EXPECTED: usize = 1024;
        let mut atoms = Self {
            entries: Vec::with_capacity(EXPECTED),
            by_text: HashTable::with_capacity(EXPECTED),
            ascii: [None; 128],
            free: Vec::new(),
            bytes: 0,
        };
        for text in WELL_KNOWN {
            atoms.intern_static(text);
        }
        atoms
    }
}

impl Atoms {
    pub(crate) fn intern(&mut self, text: &str) -> Atom {
        self.find(text).unwrap_or_else(|| self.add(text.to_owned().into()))
    }

    /// Interns and pins a name that is part of the system.
    pub(crate) fn intern_static(&mut self, text: &'static str) -> Atom {
        let atom = self.find(text).unwrap_or_else(|| self.add(text.into()));
        self.pin(atom)
    }

    /// The atom whose name is one character.
    #[inline]
    pub(crate) fn intern_char(&mut self, character: char) -> Atom {
        if let Some(&Some(atom)) = self.ascii.get(character as usize) {
            return atom;
        }
        let atom = self.intern(character.encode_utf8(&mut [0; 4]));
        if character.is_ascii() {
            self.ascii[character as usize] = Some(self.pin(atom));
        }
        atom
    }

    /// The character that is the whole name, if there is one.
    #[inline]
    pub(crate) fn as_char(&self, atom: Atom) -> Option<char> {
        let entry = &self.entries[atom.index()];
        (entry.chars == 1).then(|| entry.text().chars().next())?
    }

    /// The alphabetical order of two names.
    #[inline]
    pub(crate) fn compare(&self, left: Atom, right: Atom) -> Ordering {
        let (a, b) = (&self.entries[left.index()], &self.entries[right.index()]);
        match a.prefix.cmp(&b.prefix) {
            Ordering::Equal if left != right => a.text().cmp(b.text()),
            order => order,
        }
    }

    /// The atom with this name, if it exists already.
    #[inline]
    pub(crate) fn find(&self, text: &str) -> Option<Atom> {
        let prefix = prefix(text);
        let is_named = |atom: &Atom| {
            let entry = &self.entries[atom.index()];
            (entry.prefix, entry.text().len()) == (prefix, text.len())
                && (text.len() <= size_of_val(&prefix) || entry.text() == text)
        };
        self.by_text.find(FxBuildHasher.hash_one(text), is_named).copied()
    }

    fn add(&mut self, text: Cow<'static, str>) -> Atom {
        let hash = FxBuildHasher.hash_one(&*text);
        let entry = Entry {
            prefix: prefix(&text),
            chars: u32::try_from(text.chars().count()).unwrap_or(u32::MAX),
            pinned: false,
            text: Some(text),
        };
        self.bytes += entry.bytes();
        let atom = if let Some(atom) = self.free.pop() {
            self.entries[atom.index()] = entry;
            atom
        } else {
            self.entries.push(entry);
            Atom(self.entries.len() as u32 - 1)
        };
        let rehash = |atom: &Atom| FxBuildHasher.hash_one(self.entries[atom.index()].text());
        self.by_text.insert_unique(hash, atom, rehash);
        atom
    }

    /// Keeps `atom` for the life of the table.
    pub(crate) fn pin(&mut self, atom: Atom) -> Atom {
        self.entries[atom.index()].pinned = true;
        atom
    }

    pub(crate) fn text(&self, atom: Atom) -> &str {
        self.entries[atom.index()].text()
    }

    /// The length in characters, in constant time.
    pub(crate) fn char_count(&self, atom: Atom) -> usize {
        self.entries[atom.index()].chars as usize
    }

    /// One more than the highest index in use.
    pub(crate) fn capacity(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn count(&self) -> usize {
        self.by_text.len()
    }

    /// The memory that the table holds, roughly.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Frees every atom that is neither pinned nor marked in `used`, which has one flag an index.
    pub(crate) fn sweep(&mut self, used: &[bool]) {
        self.by_text.retain(|&mut atom| {
            let entry = &mut self.entries[atom.index()];
            let keep = entry.pinned || used[atom.index()];
            if !keep {
                self.bytes -= entry.bytes();
                entry.text = None;
                self.free.push(atom);
            }
            keep
        });
    }
}
