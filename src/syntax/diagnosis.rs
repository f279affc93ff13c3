use super::error::{Fault, SyntaxError};
use super::lexer::{TokenKind, Tokens};

pub(super) struct Diagnosis {
    pub(super) error: SyntaxError,
    pub(super) resume: usize,
}

pub(super) fn diagnose(text: &str, start: usize, swi: bool, fault: Fault) -> Diagnosis {
    let end = Tokens::new(text, start, swi).find(|token| token.kind == TokenKind::End);
    let error = SyntaxError::new(fault.span, "malformed_term", format!("{:?}", fault.problem));
    Diagnosis {
        error,
        resume: end.map_or(text.len(), |token| token.span.end),
    }
}

pub(super) fn only_in_swi(_: &str, _: Fault, error: SyntaxError) -> SyntaxError {
    error.help("--dialect=swi accepts this")
}
