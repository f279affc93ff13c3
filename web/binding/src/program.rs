//! The text in the editor with its switches, and places in it as the editor counts them.

use std::io;

use herbrand::{Builder, Location, Machine};
use serde::{Deserialize, Serialize};

/// The name under which the text is loaded.
pub const FILE: &str = "program.pl";

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum OccursCheck {
    False,
    True,
    Error,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    Iso,
    Swi,
}

impl From<Dialect> for herbrand::Dialect {
    fn from(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Iso => Self::Iso,
            Dialect::Swi => Self::Swi,
        }
    }
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Program {
    pub text: String,
    occurs_check: OccursCheck,
    dialect: Dialect,
}

/// A part of the text, in UTF-16 units.
#[derive(Serialize)]
pub struct Span {
    from: usize,
    to: usize,
}

impl Program {
    /// For a machine with these switches, no files, no input, and output that goes nowhere.
    pub fn builder(&self) -> Builder {
        let occurs_check = match self.occurs_check {
            OccursCheck::False => herbrand::OccursCheck::False,
            OccursCheck::True => herbrand::OccursCheck::True,
            OccursCheck::Error => herbrand::OccursCheck::Error,
        };
        let builder = Machine::builder().occurs_check(occurs_check).dialect(self.dialect.into());
        builder.file_access(false).input(io::empty()).output(io::sink()).error_output(io::sink())
    }

    /// Where the place is in this text, unless it is in another.
    pub fn span(&self, place: Option<&Location>) -> Option<Span> {
        let bytes = place.filter(|place| place.file() == FILE)?.span();
        let units = |end: usize| Some(self.text.get(..end)?.encode_utf16().count());
        Some(Span { from: units(bytes.start)?, to: units(bytes.end)? })
    }
}
