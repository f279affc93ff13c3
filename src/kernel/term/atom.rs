//! Interned names. Each machine has its own table.
//!
//! The collector frees an atom that no term mentions. Rust code that keeps an [`Atom`] in a
//! table of its own, beyond one call of a built-in, must [`pin`](Atoms::pin) it.
//!
//! The system's own names, such as `'$cut_to'`, are *private*: only the embedded sources and
//! [`intern_static`](Atoms::intern_static) reach them. A program that spells one gets another atom.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use compact_str::CompactString;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::text::{self, MAX_UNMARKED, Text};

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
    GRAMMAR_ARROW = "-->",
    COLON = ":",
    PLUS = "+",
    MINUS = "-",
    SLASH = "/",
    DOUBLE_SLASH = "//",
    EQUALS = "=",
    LESS = "<",
    GREATER = ">",
    NUMBERED_VAR = "$VAR",
    STREAM = "$stream",
    CLAUSE_REFERENCE = "$clause_reference",
    USER_INPUT = "user_input",
    USER_OUTPUT = "user_output",
    USER_ERROR = "user_error",
    SYSTEM_ERROR = "system_error",
    TRUE = "true",
    FALSE = "false",
    FAIL = "fail",
    CALL = "call",
    ERROR = "error",
    CONTEXT = "context",
    END_OF_FILE = "end_of_file",
    USER = "user",
    SYSTEM = "system",
    ATT = "att",
    ATTRIBUTE_LOG = "$attribute_log",
    UNEXPANDED = "$unexpanded",
}

#[derive(Clone)]
struct Entry {
    /// Empty in a free entry.
    text: CompactString,
    /// Decides most comparisons without a look at the text: see [`prefix`].
    prefix: u64,
    chars: u32,
    pinned: bool,
    private: bool,
}

/// Is this one of the system's own names? Those of terms that programs see are not.
fn is_internal(text: &str) -> bool {
    matches!(text.as_bytes(), [b'$', b'a'..=b'z', ..])
        && !matches!(text, "$stream" | "$stream_position" | "$record" | "$clause_reference")
}

/// The first eight bytes, padded with zeros, as a number that orders as they do.
#[inline]
fn prefix(text: &str) -> u64 {
    match text.as_bytes().first_chunk() {
        Some(&bytes) => u64::from_be_bytes(bytes),
        None => text.bytes().zip((0..8).rev()).map(|(byte, at)| u64::from(byte) << (8 * at)).sum(),
    }
}

fn hash(text: &str) -> u32 {
    FxBuildHasher.hash_one(text) as u32
}

impl Entry {
    fn has_marks(&self) -> bool {
        self.text.len() > MAX_UNMARKED && self.text.len() != self.chars as usize
    }

    fn bytes(&self) -> usize {
        const OVERHEAD: usize = size_of::<Entry>() + 16;
        OVERHEAD + if self.text.is_heap_allocated() { self.text.len() } else { 0 }
    }
}

/// An atom with the hash of its text, so that growing the table reads no entries.
#[derive(Clone, Copy)]
struct Hashed(Atom, u32);

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Clone)]
pub(crate) struct Atoms {
    entries: Vec<Entry>,
    by_text: HashTable<Hashed>,
    /// The atoms of one ASCII character that have been asked for, pinned.
    ascii: [Option<Atom>; 128],
    /// Those of the long names that are not ASCII.
    marks: FxHashMap<Atom, Vec<u64>>,
    free: Vec<Atom>,
    bytes: usize,
    /// Set while an embedded source is read.
    pub(crate) reads_system_text: bool,
}

impl Default for Atoms {
    fn default() -> Self {
        const EXPECTED: usize = 1024;
        let mut atoms = Self {
            entries: Vec::with_capacity(EXPECTED),
            by_text: HashTable::with_capacity(EXPECTED),
            ascii: [None; 128],
            marks: FxHashMap::default(),
            free: Vec::new(),
            bytes: 0,
            reads_system_text: false,
        };
        for text in WELL_KNOWN {
            atoms.intern_static(text);
        }
        atoms
    }
}

impl Atoms {
    pub(crate) fn intern(&mut self, text: &str) -> Atom {
        self.intern_as(text, self.reads_system_text && is_internal(text))
    }

    #[inline]
    fn intern_as(&mut self, text: &str, private: bool) -> Atom {
        let hash = hash(text);
        self.find_as(text, hash, private).unwrap_or_else(|| self.add(text, hash, private))
    }

    /// The atom that a program means by this name, if it exists already.
    #[inline]
    pub(crate) fn find(&self, text: &str) -> Option<Atom> {
        self.find_as(text, hash(text), false)
    }

    #[inline]
    fn find_as(&self, text: &str, hash: u32, private: bool) -> Option<Atom> {
        let same = |&Hashed(atom, other): &Hashed| {
            other == hash && self.text(atom) == text && self.is_private(atom) == private
        };
        self.by_text.find(widen(hash), same).map(|hashed| hashed.0)
    }

    pub(crate) fn is_private(&self, atom: Atom) -> bool {
        self.entries[atom.index()].private
    }

    /// The private atom `'$name'`, which is what the module of the library `name` is called.
    pub(crate) fn library_module(&mut self, name: &str) -> Atom {
        let atom = self.intern_as(&format!("${name}"), true);
        self.pin(atom)
    }

    /// The name under which programs know a module.
    pub(crate) fn module_name(&self, module: Atom) -> &str {
        &self.text(module)[usize::from(self.is_private(module))..]
    }

    /// The character that is the whole name, if there is one.
    #[inline]
    pub(crate) fn as_char(&self, atom: Atom) -> Option<char> {
        let entry = &self.entries[atom.index()];
        (entry.chars == 1).then(|| entry.text.chars().next())?
    }

    /// The alphabetical order of two names.
    #[inline]
    pub(crate) fn compare(&self, left: Atom, right: Atom) -> Ordering {
        let (a, b) = (&self.entries[left.index()], &self.entries[right.index()]);
        match a.prefix.cmp(&b.prefix) {
            Ordering::Equal if left != right => (&a.text, a.private).cmp(&(&b.text, b.private)),
            order => order,
        }
    }

    /// Interns and pins a name that is part of the system.
    pub(crate) fn intern_static(&mut self, text: &'static str) -> Atom {
        let atom = self.intern_as(text, is_internal(text));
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

    fn add(&mut self, text: &str, hash: u32, private: bool) -> Atom {
        let chars = if text.is_ascii() { text.len() } else { text.chars().count() };
        let entry = Entry {
            text: text.into(),
            prefix: prefix(text),
            chars: u32::try_from(chars).unwrap_or(u32::MAX),
            pinned: false,
            private,
        };
        self.bytes += entry.bytes();
        let atom = if let Some(atom) = self.free.pop() {
            self.entries[atom.index()] = entry;
            atom
        } else {
            self.entries.push(entry);
            Atom(self.entries.len() as u32 - 1)
        };
        if self.entries[atom.index()].has_marks() {
            self.marks.insert(atom, text::marks(text));
        }
        self.by_text.insert_unique(widen(hash), Hashed(atom, hash), |&Hashed(_, hash)| widen(hash));
        atom
    }

    /// Keeps `atom` for the life of the table.
    pub(crate) fn pin(&mut self, atom: Atom) -> Atom {
        self.entries[atom.index()].pinned = true;
        atom
    }

    pub(crate) fn text(&self, atom: Atom) -> &str {
        &self.entries[atom.index()].text
    }

    /// The name, for access by position.
    #[inline]
    pub(crate) fn positions(&self, atom: Atom) -> Text<'_> {
        let entry = &self.entries[atom.index()];
        if entry.has_marks() {
            Text::marked(&entry.text, &self.marks[&atom])
        } else {
            Text::unmarked(&entry.text, entry.chars as usize)
        }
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
        // Refilling the table leaves no tombstones to slow the searches that follow.
        let keep = |atom: Atom| self.entries[atom.index()].pinned || used[atom.index()];
        let mut dead = vec![false; used.len()];
        let mut kept = Vec::new();
        for hashed in self.by_text.drain() {
            if keep(hashed.0) { kept.push(hashed) } else { dead[hashed.0.index()] = true }
        }
        for hashed in kept {
            self.by_text.insert_unique(widen(hashed.1), hashed, |&Hashed(_, hash)| widen(hash));
        }
        for (index, entry) in
            self.entries.iter_mut().enumerate().rev().filter(|&(index, _)| dead[index])
        {
            self.bytes -= entry.bytes();
            if entry.has_marks() {
                self.marks.remove(&Atom(index as u32));
            }
            entry.text = CompactString::default();
            self.free.push(Atom(index as u32));
        }
    }
}
