//! Replies, and errors as the page shows them.

use herbrand::{Diagnostic, Error, Severity};
use serde::Serialize;
use serde_json::{Value, json};

use crate::program::Program;

const MOST_DIAGNOSTICS: usize = 100;

pub type Reply = Result<Value, Problem>;

/// Why a request could not be served.
#[derive(Serialize)]
pub struct Problem {
    message: String,
    diagnostics: Value,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), diagnostics: json!([]) }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self { message: error.to_string(), diagnostics: diagnostics(error.diagnostics(), None) }
    }
}

/// Those that are in `program` get their spans.
pub fn diagnostics(all: &[Diagnostic], program: Option<&Program>) -> Value {
    let describe = |diagnostic: &Diagnostic| {
        json!({
            "severity": if diagnostic.severity() == Severity::Error { "error" } else { "warning" },
            "message": diagnostic.message(),
            "help": diagnostic.help(),
            "rendered": diagnostic.render(),
            "span": program.and_then(|program| program.span(diagnostic.location())),
        })
    };
    all.iter().take(MOST_DIAGNOSTICS).map(describe).collect()
}

/// The errors and warnings of a load that came to its end.
pub fn problems_of_load(loaded: Result<Vec<Diagnostic>, Error>, program: &Program) -> Reply {
    match loaded {
        Ok(warnings) => Ok(diagnostics(&warnings, Some(program))),
        Err(error @ Error::Load { .. }) => Ok(diagnostics(error.diagnostics(), Some(program))),
        Err(error) => Err(error.into()),
    }
}
