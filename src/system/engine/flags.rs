//! The Prolog flags, and the dialects, which are bundles of them.

use rustc_hash::FxHashMap;

use super::Engine;
use crate::kernel::syntax::{DoubleQuotes, Specifier};
use crate::kernel::vm::DialectFlags;
use crate::system::syntax::ReadOptions;

/// What calling an undefined predicate does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unknown {
    #[default]
    Error,
    Fail,
    Warning,
}

/// Whose habits the system follows where Prolog systems differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// The ISO standard.
    #[default]
    Iso,
    /// SWI-Prolog: double quotes make strings, `/` and `**` give integers where they are exact,
    /// text predicates take any text, more escapes are read, and `clause/2` sees static code.
    Swi,
}

impl Dialect {
    pub(crate) fn double_quotes(self) -> DoubleQuotes {
        match self {
            Self::Iso => DoubleQuotes::Codes,
            Self::Swi => DoubleQuotes::String,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Flags {
    pub(crate) unknown: Unknown,
    pub(crate) dialect: Dialect,
    pub(crate) double_quotes: DoubleQuotes,
    /// Does the reader take SWI-Prolog's escapes, and newlines in quotes?
    pub(crate) extended_syntax: bool,
    /// Do the predicates on atoms take any text or number?
    pub(crate) lenient_text: bool,
    pub(crate) debug: bool,
    pub(crate) char_conversion: bool,
    /// The table of `char_conversion/2`, without the characters that stay as they are.
    pub(crate) conversions: FxHashMap<char, char>,
    pub(crate) argv: Vec<String>,
    /// The flags that the program has made up.
    pub(crate) invented: FxHashMap<String, InventedFlag>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct InventedFlag {
    /// As `write_canonical/1` writes it.
    pub(crate) value: String,
    pub(crate) kind: FlagKind,
    pub(crate) is_read_only: bool,
}

/// The values that a program's own flag may have.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum FlagKind {
    Boolean,
    Atom,
    Integer,
    Float,
    #[default]
    Term,
}

/// The operators on which the dialects differ, with their priorities in `Iso` and in `Swi`.
const DIALECT_OPERATORS: [(&str, Specifier, u16, u16); 2] =
    [("xor", Specifier::Yfx, 500, 400), ("thread_local", Specifier::Fx, 0, 1150)];

impl Engine {
    pub(crate) fn set_dialect(&mut self, dialect: Dialect) {
        let swi = dialect == Dialect::Swi;
        if std::mem::replace(&mut self.flags.dialect, dialect) != dialect {
            for (name, specifier, in_iso, in_swi) in DIALECT_OPERATORS {
                let priority = if swi { in_swi } else { in_iso };
                self.operators.set(self.vm.atoms_mut().intern_static(name), priority, specifier);
            }
        }
        self.flags.double_quotes = dialect.double_quotes();
        self.flags.extended_syntax = swi;
        self.flags.lenient_text = swi;
        *self.vm.dialect_mut() = DialectFlags { static_clauses_visible: swi, is_swi: swi };
        let evaluator = self.vm.evaluator_mut();
        evaluator.prefer_integers = swi;
        evaluator.rounds_away_from_zero = swi;
        evaluator.evaluates_chars = swi;
        self.heap_mut().orders_by_value = swi;
    }

    /// How the next term of the current source is to be read, or else the next query.
    pub(crate) fn program_read_options(&self) -> ReadOptions {
        let mut options = ReadOptions { lenient: true, ..self.read_options() };
        if let Some(source) = self.loading.sources.last()
            && let Some(dialect) = source.expected_dialect
        {
            options.swi = dialect == Dialect::Swi;
            if !source.sets_double_quotes {
                options.double_quotes = dialect.double_quotes();
            }
        }
        options
    }

    /// How the flags say that text is to be read now.
    pub(crate) fn read_options(&self) -> ReadOptions {
        ReadOptions {
            double_quotes: self.flags.double_quotes,
            swi: self.flags.extended_syntax,
            lenient: false,
            conversions: match self.flags.char_conversion {
                true => self.flags.conversions.clone(),
                false => FxHashMap::default(),
            },
        }
    }
}
