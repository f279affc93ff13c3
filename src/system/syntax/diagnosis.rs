//! Explains a fault: guesses from its surroundings what the author meant, and says how to mend it.

use super::SyntaxError;
use super::foreign;
use super::recovery::{Surroundings, clause_end};
use crate::kernel::syntax::chars::{is_alphanumeric, is_curly_quote, is_symbol, starts_name};
use crate::kernel::syntax::{Fault, Problem, Span, Token, TokenKind};

pub(super) struct Diagnosis {
    pub(super) error: SyntaxError,
    /// Where the next clause is likely to start.
    pub(super) resume: usize,
}

/// Explains the fault in the clause that starts at `start`.
pub(super) fn diagnose(text: &str, start: usize, swi: bool, fault: Fault) -> Diagnosis {
    if fault.problem == Problem::OutOfMemory {
        let message = "this term does not fit in the memory limit";
        let error = SyntaxError::new(fault.span, SyntaxError::OUT_OF_MEMORY, message);
        return Diagnosis { error, resume: clause_end(text, start, swi) };
    }
    let around = Surroundings::new(text, start, fault.span.start, swi);
    let case = Case { around, fault };
    case.quasi_quotation(swi)
        .or_else(|| case.dict(swi))
        .or_else(|| case.foreign_comment(swi))
        .or_else(|| case.stray_comment_end(swi))
        .or_else(|| case.clause_boundary(swi))
        .or_else(|| case.open_quote())
        .unwrap_or_else(|| Diagnosis {
            error: case.local_error(),
            resume: clause_end(text, start, swi),
        })
}

/// Explains the fault in a clause that is known to end where it seems to.
pub(super) fn explain_locally(text: &str, start: usize, fault: Fault) -> SyntaxError {
    Case { around: Surroundings::new(text, start, fault.span.start, false), fault }.local_error()
}

/// A fault with its surroundings. Each method tries one explanation.
pub(super) struct Case<'t> {
    pub(super) around: Surroundings<'t>,
    pub(super) fault: Fault,
}

/// Mistakes that also move the end of the clause.
impl Case<'_> {
    fn stray_comment_end(&self, swi: bool) -> Option<Diagnosis> {
        let around = &self.around;
        let is_end = |span: &Span| {
            around.text[span.range()]
                .strip_suffix("*/")
                .is_some_and(|s| s.chars().all(|c| c == '*'))
        };
        let span = self.suspects().find(is_end)?;
        let error = SyntaxError::new(span, "unopened_comment", "this `*/` closes no comment")
            .help("remove it, or open the comment with `/*`; comments do not nest");
        let is_first = around.first.is_some_and(|first| first.span == span);
        let resume = if is_first { span.end } else { clause_end(around.text, span.end, swi) };
        Some(Diagnosis { error, resume })
    }

    /// A full stop that is missing, or that is not meant as one.
    fn clause_boundary(&self, swi: bool) -> Option<Diagnosis> {
        let (around, Fault { problem, span }) = (&self.around, self.fault);
        let token = Token { kind: TokenKind::Name, span };
        let (error, resume) = match problem {
            Problem::EndOfText => {
                (self.unclosed_bracket().or_else(|| self.missing_full_stop())?, around.text.len())
            }
            Problem::OperatorExpected
                if around.source(token) == "." && around.bracket.is_none() =>
            {
                let message = "a full stop ends a clause only if a space or a new line follows it";
                (
                    SyntaxError::new(span, "missing_full_stop", message)
                        .help("put a space after the `.`"),
                    span.end,
                )
            }
            Problem::OperatorExpected
                if around.source(token).bytes().all(|byte| byte == b'.')
                    && around.bracket.is_none()
                    && around.ends_line(token) =>
            {
                let message = "a clause ends with just one full stop";
                let error = SyntaxError::new(span, "unexpected_full_stop", message);
                (error.help("remove the extra `.`"), span.end)
            }
            Problem::OperatorExpected if around.is_at_margin(token) => {
                match self.unclosed_bracket() {
                    Some(error) if !around.bracket_closes_after(span.start) => (error, span.start),
                    None if around.at_margin.is_none() => (self.missing_full_stop()?, span.start),
                    _ => return None,
                }
            }
            // A second neck belongs to the next clause.
            Problem::PriorityClash(earlier) if matches!(around.source(token), ":-" | "-->") => {
                if around.is_at_margin(token) {
                    (self.missing_full_stop()?, span.start)
                } else {
                    let (last, head) =
                        around.at_margin.filter(|(last, _)| last.span.start > earlier.start)?;
                    let message = format!(
                        "this clause ends with {} instead of a full stop",
                        self.cite(last.span)
                    );
                    let error = SyntaxError::new(last.span, "missing_full_stop", message);
                    (error.help("replace it with `.`"), head.span.start)
                }
            }
            Problem::Unexpected(TokenKind::End)
                if around.bracket.is_some() && around.bracket_closes_after(span.end) =>
            {
                let message = "this full stop ends the clause inside brackets";
                let error = SyntaxError::new(span, "unexpected_full_stop", message);
                (
                    error.help("replace it with `,`, or remove it"),
                    clause_end(around.text, span.end, swi),
                )
            }
            _ => return None,
        };
        Some(Diagnosis { error, resume })
    }

    /// A quote that is never closed, or only by the quote that was meant to open something else.
    fn open_quote(&self) -> Option<Diagnosis> {
        use TokenKind::{
            BackQuoted, DoubleQuoted, Integer, QuotedName, UnclosedQuote, UnfinishedQuote,
        };
        const CLOSE: &str = r"close it on the same line, and write a line break as `\n`";
        const DOUBLE: &str = "close it, or double a quote that is part of the text, as in 'don''t'";
        let Fault { problem, span } = self.fault;
        let unclosed = matches!(problem, Problem::Unexpected(UnclosedQuote | UnfinishedQuote));
        let (start, help) = match self.touching() {
            _ if let Some(quoted) = self.around.runaway_quote => (quoted.span.start, CLOSE),
            Some(Token { kind: Integer, .. }) => return None,
            Some(word) if unclosed && self.around.source(word).ends_with(is_alphanumeric) => {
                (span.start, DOUBLE)
            }
            _ if unclosed => (span.start, CLOSE),
            Some(Token { kind: QuotedName | DoubleQuoted | BackQuoted, span })
                if problem == Problem::OperatorExpected =>
            {
                (span.start, DOUBLE)
            }
            _ => return None,
        };
        let message = "this quote is not closed where it should be";
        let error = SyntaxError::new(Span::new(start, start + 1), "unclosed_quote", message);
        Some(Diagnosis {
            error: error.help(help),
            resume: clause_end(self.around.text, start, false),
        })
    }
}

/// Mistakes within a clause.
impl Case<'_> {
    fn local_error(&self) -> SyntaxError {
        if let Some(error) = self.foreign_construct() {
            return error;
        }
        let it = self.cite(self.fault.span);
        match self.fault.problem {
            Problem::Unexpected(kind) => self.unexpected(kind),
            Problem::OperatorExpected => self.operator_expected(),
            Problem::BadEscape => self.bad_escape(),
            Problem::ControlInQuotes => self
                .error("control_character", "a tab or another control character is inside quotes")
                .help(r"write it as an escape, such as `\t`"),
            Problem::BadNumber => {
                self.error("illegal_number", "this number is too large for a float")
            }
            Problem::NoLeftOperand => {
                self.error("term_expected", format!("a term is missing before {it}"))
            }
            Problem::NoRightOperand => {
                self.error("term_expected", format!("a term is missing after {it}"))
            }
            Problem::OperatorAsOperand => self
                .error(
                    "operator_as_operand",
                    format!("the operator {it} stands where a term should"),
                )
                .help(format!("if it is meant as an atom, write `({})`", it.trim_matches('`'))),
            Problem::PriorityClash(earlier) => self
                .error(
                    "priority_clash",
                    format!("the priorities of {} and {it} clash", self.cite(earlier)),
                )
                .help(
                    self.chained_comparison(earlier)
                        .unwrap_or("add parentheses to show which operator applies first"),
                ),
            Problem::ArgumentPriority => match self.unclosed_bracket() {
                Some(error) if !self.around.bracket_closes_after(self.fault.span.end) => error,
                _ => self
                    .error(
                        "priority_clash",
                        format!("the priority of {it} is too high for an argument or an element"),
                    )
                    .help("put parentheses around the term that it builds"),
            },
            Problem::EndOfText | Problem::OutOfMemory => {
                self.error("unexpected_end_of_file", "the clause is cut short")
            }
        }
    }

    fn unexpected(&self, kind: TokenKind) -> SyntaxError {
        use TokenKind::*;
        let it = self.cite(self.fault.span);
        let source = &self.around.text[self.fault.span.range()];
        let previous = self.around.previous.map(|token| token.kind);
        let pair = (self.around.bracket.map(|token| token.kind), kind);
        let paired = matches!(
            pair,
            (Some(Open | OpenCall), Close)
                | (Some(OpenList), CloseList)
                | (Some(OpenBrace), CloseBrace)
        );
        match kind {
            OpenCall | UnclosedQuote | UnfinishedQuote => self.operator_expected(),
            UnfinishedComment => {
                let opener = Span::new(self.fault.span.start, self.fault.span.start + 2);
                SyntaxError::new(opener, "unclosed_comment", "this comment is not closed")
                    .help("end it with `*/`")
            }
            Illegal if source.starts_with(is_curly_quote) => self
                .error(
                    "illegal_character",
                    format!("{it} is a curly quote, as word processors make them"),
                )
                .help("type a straight quote, `'` or `\"`, at both ends"),
            Illegal => {
                let code = source.chars().next().map_or(0, u32::from);
                self.error(
                    "illegal_character",
                    format!("the character U+{code:04X} may stand only inside quotes"),
                )
            }
            End | Close | CloseList | CloseBrace
                if !paired && let Some(error) = self.unclosed_bracket() =>
            {
                error
            }
            Close | CloseList | CloseBrace if !paired => {
                self.error("unopened_bracket", format!("this {it} has no opening bracket"))
            }
            Close if previous == Some(OpenCall) => self
                .error("term_expected", "there is no argument between these parentheses")
                .help("a name without arguments is written without `()`"),
            Bar if previous == Some(Bar) => {
                self.error("term_expected", "`||` is not an operator").help("`or` is written `;`")
            }
            Comma | Bar
                if !matches!(
                    previous,
                    None | Some(Comma | Bar | Open | OpenCall | OpenList | OpenBrace)
                ) =>
            {
                self.error("malformed_list", "only one term may follow the `|` of a list")
                    .help("the elements come first and the tail last, as in `[A, B | Tail]`")
            }
            End | Close | CloseList | CloseBrace | Comma if previous == Some(Comma) => self
                .error("term_expected", format!("a term is missing before {it}"))
                .help("remove the extra comma"),
            _ => self.error("term_expected", format!("a term is missing before {it}")),
        }
    }

    /// Two terms stand side by side.
    fn operator_expected(&self) -> SyntaxError {
        let (text, span) = (self.around.text, self.fault.span);
        let previous = self
            .around
            .previous
            .unwrap_or(Token { kind: TokenKind::Illegal, span: Span::at(span.start) });
        let source = &text[span.range()];
        let name = self.cite(previous.span);
        let number = self.foreign_number().or_else(|| self.bare_fraction());
        if let Some(error) = number.or_else(|| self.inner_dot()).or_else(|| self.unknown_operator())
        {
            return error;
        }
        let same_line = !text[previous.span.end..span.start].contains('\n');
        match (previous.kind, source) {
            (TokenKind::Name | TokenKind::QuotedName, "(") => {
                let gap = Span::new(previous.span.end, span.start);
                SyntaxError::new(
                    gap,
                    "space_before_bracket",
                    format!("there is a space between {name} and its `(`"),
                )
                .help("remove the space")
            }
            (TokenKind::Variable, "(") => SyntaxError::new(
                previous.span,
                "variable_as_functor",
                format!("the variable {name} cannot have arguments"),
            )
            .help("start the name with a lower-case letter, or use call/N to call a variable"),
            _ if same_line && matches!(self.around.source(previous), "not" | "!" | "~" | "¬") => {
                let cut = if name == "`!`" { "; after a cut, add a `,`" } else { "" };
                let message = format!("{name} is not a prefix operator");
                SyntaxError::new(previous.span, "operator_expected", message)
                    .help(format!(r"negation is written `\+ Goal`{cut}"))
            }
            _ => {
                let message = format!(
                    "a comma or an operator is missing between {name} and {}",
                    self.cite(span)
                );
                let mut help = "add a `,` here".to_owned();
                if let Some(words) = self.spaced_name() {
                    help += &format!(", or quote a name that has spaces, as in `'{words}'`");
                }
                if same_line
                    && source.starts_with(starts_name)
                    && !text[span.end..].starts_with(['(', ')', ']', ',', '.'])
                {
                    help += ", or declare the operator with op/3";
                }
                SyntaxError::new(Span::at(previous.span.end), "operator_expected", message)
                    .help(help)
            }
        }
    }

    /// The words around the fault, if they make up the rest of an argument.
    fn spaced_name(&self) -> Option<&str> {
        const LONGEST: usize = 60;
        let start = self.around.bracket.and(self.around.previous)?.span.start;
        let rest = &self.around.text[start..];
        let mut ahead = rest.char_indices().take(LONGEST);
        let (length, next) = ahead.find(|&(_, c)| !is_alphanumeric(c) && c != ' ')?;
        let words = rest[..length].trim_end();
        let is_whole = start + length >= self.fault.span.end && matches!(next, ',' | ')' | ']');
        (is_whole && words.contains(' ') && words.contains(char::is_lowercase)).then_some(words)
    }

    /// A `.` between brackets, with no space after it.
    fn inner_dot(&self) -> Option<SyntaxError> {
        let (text, span) = (self.around.text, self.fault.span);
        self.around.bracket.filter(|_| &text[span.range()] == ".")?;
        let is_in_name = |c: char| is_alphanumeric(c) || "./-~".contains(c);
        let start = text[..span.start].trim_end_matches(is_in_name).len();
        let end = text.len() - text[span.end..].trim_start_matches(is_in_name).len();
        let name = self.cite(Span::new(start, end)).replace('`', "'");
        let help = match text[span.end..end].rsplit('.').next() {
            _ if !text[span.end..].starts_with(is_alphanumeric) => {
                "remove it: the full stop comes after the closing bracket".to_owned()
            }
            Some("pl" | "pro" | "prolog" | "txt" | "csv" | "json") => {
                format!("put the file's name in single quotes: `{name}`")
            }
            _ => format!("quote a name that has a `.`, as in `{name}`, or replace it with `,`"),
        };
        Some(self.error("unexpected_full_stop", "this `.` is inside brackets").help(help))
    }

    /// A float such as `.5`.
    fn bare_fraction(&self) -> Option<SyntaxError> {
        let text = self.around.text;
        let dot = self.suspects().find(|span| {
            text[span.range()].ends_with('.')
                && text[span.end..].starts_with(|c: char| c.is_ascii_digit())
                && !text[..span.end - 1].ends_with(|c| c == '.' || is_alphanumeric(c))
        })?;
        let digits = self.around.tokens_from(dot.end).next()?.span;
        let span = Span::new(dot.end - 1, digits.end);
        let error = SyntaxError::new(span, "illegal_number", "a float starts with a digit");
        Some(error.help(format!("write `0{}", &self.cite(span)[1..])))
    }

    fn unknown_operator(&self) -> Option<SyntaxError> {
        let (text, start) = (self.around.text, self.fault.span.start);
        let rest = &text[start..];
        let marks = if rest.starts_with("!=") { &rest[1..] } else { rest };
        let span = Span::new(start, text.len() - marks.trim_start_matches(is_symbol).len());
        let name = &text[span.range()];
        let help = match foreign::operator_advice(name) {
            _ if name.is_empty() || name == r"\+" => return None,
            Some(help) => help,
            None if name.contains(['–', '—', '−']) => "type a plain `-` for the dash",
            None if name.starts_with('#') => {
                "it needs a constraint library, or a declaration with op/3"
            }
            None if name.chars().count() > 1 => {
                "put a space between symbols that are separate, or declare it with op/3"
            }
            None => "declare it with op/3",
        };
        let message = format!("{} is not an infix operator", self.cite(span));
        Some(SyntaxError::new(span, "operator_expected", message).help(help))
    }

    /// An integer that runs on in a form that the standard lacks.
    fn foreign_number(&self) -> Option<SyntaxError> {
        let digits = self.touching().filter(|token| token.kind == TokenKind::Integer)?;
        let help = match self.around.text.as_bytes()[self.fault.span.start..] {
            [b'\'', ..] if self.around.source(digits) == "0" => {
                r"write a character code as in `0'a`, `0'''` or `0'\n`"
            }
            [b'\'', ..] => "write the number in decimal, or after `0b`, `0o` or `0x`",
            [b'_', b'0'..=b'9', ..] => "write the digits without `_`",
            [b'e' | b'E', b'0'..=b'9' | b'+' | b'-', ..] => {
                "give the float a fraction, as in `1.0e10`"
            }
            _ => return None,
        };
        let span = Span::new(digits.span.start, self.fault.span.start + 1);
        Some(SyntaxError::new(span, "illegal_number", "this is not a standard number").help(help))
    }

    fn bad_escape(&self) -> SyntaxError {
        let help = match self.around.text.as_bytes()[self.fault.span.start + 1..] {
            [b'e', ..] => r"write the escape character as `\33\`",
            [b's', ..] => "write a plain space",
            [b'u' | b'U' | b'x' | b'0'..=b'7', ..] => {
                r"write a character's code between backslashes, as in `\xe9\` or `\351\`"
            }
            _ => r"write `\\` for a backslash",
        };
        self.error(
            "illegal_escape",
            format!("{} is not a valid escape", self.cite(self.fault.span)),
        )
        .help(help)
    }

    fn missing_full_stop(&self) -> Option<SyntaxError> {
        let last = self.around.previous?;
        let help = match self.around.source(last) {
            "," => "replace the `,` with `.`",
            _ if let Some(help) = self.swallowed_full_stop(last) => help,
            symbols if symbols.ends_with('.') => "put a space between the symbols and the `.`",
            _ => "add a `.` here",
        };
        let message = "a full stop is missing at the end of this clause";
        Some(SyntaxError::new(Span::at(last.span.end), "missing_full_stop", message).help(help))
    }

    fn unclosed_bracket(&self) -> Option<SyntaxError> {
        let open = self.around.bracket?;
        let close = match open.kind {
            TokenKind::OpenList => ']',
            TokenKind::OpenBrace => '}',
            _ => ')',
        };
        let message = format!("this {} is not closed", self.cite(open.span));
        Some(
            SyntaxError::new(open.span, "unclosed_bracket", message)
                .help(format!("add the matching `{close}`")),
        )
    }

    /// The token before the fault, and the fault.
    fn suspects(&self) -> impl Iterator<Item = Span> {
        self.around.previous.map(|token| token.span).into_iter().chain([self.fault.span])
    }

    /// The token before the fault, if no layout comes between.
    pub(super) fn touching(&self) -> Option<Token> {
        self.around.previous.filter(|token| token.span.end == self.fault.span.start)
    }

    pub(super) fn error(&self, name: &'static str, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.fault.span, name, message)
    }

    /// The start of the text at `span`, in back quotes.
    pub(super) fn cite(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let source = &self.around.text[span.range()];
        let shown: String = source.chars().take(LONGEST).take_while(|c| !c.is_control()).collect();
        format!("`{shown}{}`", if shown.len() < source.len() { "..." } else { "" })
    }
}
