//! The lenient reading of a program: what the standard refuses, but has one clear meaning.
//!
//! It is tried only on a clause that the strict reading has refused, so it changes the meaning of
//! no other. For the same reason `table`, `as`, `=>` and the like are *latent* operators: they are
//! in no table that `current_op/3` consults, and `read/1` tries them only in the `swi` dialect.

use super::SyntaxError;
use super::diagnosis::{self, Diagnosis};
use super::reader::{ReadOptions, ReadTerm, Reader};
use crate::kernel::syntax::{
    Fault, OperatorTable, Problem, Span, Specifier::*, Token, TokenKind, Tokens,
};
use crate::kernel::term::{Atom, Cell, atom};

/// In a directive these need no warning. Elsewhere `table X` is likelier to lack a comma.
const DECLARATIONS: OperatorTable = &[
    (1150, Fx, "table public volatile module_transparent thread_local thread_initialization"),
    (700, Xfx, "as"),
];

const OTHERS: OperatorTable = &[
    (1200, Xfx, "=>"),
    (900, Fy, "tnot"),
    (800, Xfx, ":="),
    (700, Xfx, "as :< >:<"),
    (400, Yfx, "rdiv"),
    (1, Fx, "$"),
];

/// What it took to read a clause.
#[derive(Clone, Debug, Default)]
pub(crate) struct Liberties {
    pub(crate) latent_operators: bool,
    /// What the standard has against it, unless the options ask for SWI-Prolog's syntax.
    pub(crate) objection: Option<Box<SyntaxError>>,
    /// A quote whose text seems to span lines only because its closing quote was forgotten.
    pub(crate) open_quote: Option<Span>,
}

impl Reader<'_> {
    /// Reads the clause at `start`, whose strict reading has met with `fault`.
    pub(super) fn read_leniently(
        &mut self,
        text: &str,
        start: usize,
        options: &ReadOptions,
        fault: Fault,
    ) -> Result<ReadTerm, Diagnosis> {
        let first = Tokens::new(text, start, options.swi).significant().next();
        let opening = first.map_or("", |token| &text[token.span.range()]);
        let is_directive =
            matches!(opening, ":-" | "?-") || (opening == "table" && !self.needs_full_stop);
        let all: &[OperatorTable] =
            if is_directive || options.swi { &[DECLARATIONS, OTHERS] } else { &[OTHERS] };
        let attempts = [
            is_directive.then_some((options.swi, &[DECLARATIONS][..])),
            (!options.swi).then_some((true, &[][..])),
            Some((true, all)),
        ];
        // A second neck is the start of the next clause.
        let is_neck = matches!(fault.problem, Problem::PriorityClash(_))
            && matches!(&text[fault.span.range()], ":-" | "?-");
        let mut furthest = fault;
        for (swi, latent) in attempts.into_iter().flatten().filter(|_| !is_neck) {
            let mut operators = self.operators.clone();
            latent.iter().for_each(|table| operators.extend(table, self.atoms));
            match self.parse_with(&operators, text, start, &ReadOptions { swi, ..options.clone() })
            {
                Ok(Some(mut read)) => {
                    let is_doubtful = (!options.swi && has_likely_slip(text, read.span))
                        || (options.lenient && self.misuses_latent_operator(read.term, options));
                    if !is_doubtful {
                        let objection = || Box::new(objection(text, start, fault));
                        let is_foreign = swi != options.swi;
                        read.liberties = Liberties {
                            latent_operators: !latent.is_empty(),
                            objection: is_foreign.then(objection),
                            open_quote: is_foreign.then(|| open_quote(text, read.span)).flatten(),
                        };
                        return Ok(read);
                    }
                }
                Err(later) if later.span.start > furthest.span.start => furthest = later,
                _ => {}
            }
        }
        // What would have been let pass is not the error, unless it is the sign of a larger slip.
        let strict = diagnosis::diagnose(text, start, options.swi, fault);
        let is_slip = matches!(
            strict.error.name,
            "unclosed_quote"
                | "unclosed_bracket"
                | "missing_full_stop"
                | "foreign_comment"
                | "dict"
                | "quasi_quotation"
        );
        Err(match furthest == fault || is_slip {
            true => strict,
            false => diagnosis::diagnose(text, start, true, furthest),
        })
    }

    /// Does `=>` stand where `>=` was meant, or `:=` where `is` or `:-` was? A clause in the SWI
    /// dialect is taken at its word.
    fn misuses_latent_operator(&self, clause: Cell, options: &ReadOptions) -> bool {
        let is_latent = |name: Atom, text| {
            self.atoms.text(name) == text && self.operators.infix(name).is_none()
        };
        let mut goals = match self.heap.as_callable(clause) {
            _ if options.swi && self.needs_full_stop => return false,
            Some((functor, &[body] | &[_, body])) if functor.name() == atom::NECK => vec![body],
            _ if !self.needs_full_stop => vec![clause],
            Some((functor, &[_, body])) if is_latent(functor.name(), "=>") => vec![body],
            Some((functor, [_, _])) => return is_latent(functor.name(), ":="),
            _ => return false,
        };
        while let Some(goal) = goals.pop() {
            let Some((functor, args)) = self.heap.as_callable(goal) else { continue };
            match functor.name() {
                atom::COMMA | atom::SEMICOLON | atom::ARROW | atom::SOFT_ARROW | atom::NOT => {
                    goals.extend(args);
                }
                name if args.len() == 2 && (is_latent(name, "=>") || is_latent(name, ":=")) => {
                    return true;
                }
                _ => {}
            }
        }
        false
    }
}

/// Why the standard refuses a clause that has a lenient reading.
fn objection(text: &str, start: usize, fault: Fault) -> SyntaxError {
    let quote = Span::new(fault.span.start, fault.span.start + 1);
    match fault.problem {
        Problem::Unexpected(TokenKind::UnclosedQuote)
            if !text[..quote.start].ends_with(|c: char| c.is_ascii_digit()) =>
        {
            SyntaxError::new(quote, "unclosed_quote", "this quoted text holds a line break")
                .help(r"write it as `\n`")
        }
        _ => diagnosis::explain_locally(text, start, fault),
    }
}

fn tokens_in(text: &str, clause: Span) -> impl Iterator<Item = Token> {
    let tokens = Tokens::new(text, clause.start, true).significant();
    tokens.take_while(move |token| token.span.start < clause.end)
}

/// Has the clause `name()`, or digits with a space between them? Outside SWI-Prolog's dialect,
/// the first is a habit from another language and the second is a missing comma.
fn has_likely_slip(text: &str, clause: Span) -> bool {
    let mut previous = TokenKind::End;
    tokens_in(text, clause).any(|Token { kind, span }| {
        let source = &text[span.range()];
        match (std::mem::replace(&mut previous, kind), kind) {
            (TokenKind::OpenCall, TokenKind::Close) => true,
            (_, TokenKind::Integer) => source.contains(' ') && !source.contains(['_', '\'']),
            _ => false,
        }
    })
}

/// The first quote whose text spans lines, and whose first line holds what should have come after
/// a closing quote.
fn open_quote(text: &str, clause: Span) -> Option<Span> {
    let mut depth = 0;
    let quotation = tokens_in(text, clause).find(|token| {
        depth += token.kind.nesting();
        let Some((line, rest)) = text[token.span.range()].split_once('\n') else {
            return false;
        };
        let line = line.trim_end();
        let is_code = |line: &str| {
            line.trim_start().starts_with('%') || line.contains(":-") || line.ends_with(").")
        };
        match depth {
            0 => line.ends_with('.') && rest.lines().any(is_code),
            _ => closes_outer_bracket(line),
        }
    })?;
    Some(Span::new(quotation.span.start, quotation.span.start + 1))
}

/// Does the line close a bracket that it has not opened, as a goal ends and a list item does not?
fn closes_outer_bracket(line: &str) -> bool {
    let mut depth = 0;
    line.char_indices().any(|(offset, character)| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        let after = || line[offset + 1..].trim_start();
        let is_unopened = depth < 0;
        depth = depth.max(0);
        is_unopened && [",", ".", ";", "->", ":-"].iter().any(|mark| after().starts_with(mark))
    })
}
