//! Faults that come from another language: SWI-Prolog's dicts and quasi-quotations, and the habits
//! of those who know Python, Java or Haskell.

use super::SyntaxError;
use super::diagnosis::{Case, Diagnosis};
use super::recovery::{LOOKAHEAD, clause_end};
use crate::kernel::syntax::chars::{is_alphanumeric, starts_name, starts_variable};
use crate::kernel::syntax::{Problem, Span, Token, TokenKind, line_end};

/// Other languages' operators, and Prolog's.
const OPERATORS: &[(&str, &str)] = &[
    ("<=", "`less than or equal` is written `=<`"),
    ("≤", "`less than or equal` is written `=<`"),
    ("=>", "`greater than or equal` is written `>=`, and a rule is written `Head :- Body`"),
    ("≥", "`greater than or equal` is written `>=`"),
    ("#<=", "the constraint `less than or equal` is written `#=<`"),
    ("#=>", "the constraint `greater than or equal` is written `#>=`, and `implies` `#==>`"),
    ("!=", NOT_EQUAL),
    ("!==", NOT_EQUAL),
    ("<>", NOT_EQUAL),
    ("/=", NOT_EQUAL),
    ("=/=", NOT_EQUAL),
    ("≠", NOT_EQUAL),
    ("&&", "`and` is written `,`"),
    ("&", "`and` is written `,`"),
    ("<-", "a rule is written `Head :- Body`"),
    (":=", "a rule is written `Head :- Body`, and arithmetic `X is Expression`"),
    ("+=", UPDATE),
    ("-=", UPDATE),
    ("*=", UPDATE),
    (
        "++",
        "a variable never changes: write `Next is N + 1`; lists are joined by `append(Front, Back, Whole)`",
    ),
    ("?", CONDITIONAL),
    ("===", "write `==` for identical terms, or `=:=` for equal numbers"),
    ("::", "a predicate has no type signature: remove the line, or start it with `%`"),
];
const UPDATE: &str =
    "a variable never changes: give the new value a new name, as in `Next is N + 1`";
const NOT_EQUAL: &str = r"write `\=` for terms that do not unify, or `=\=` for unequal numbers";

const CONDITIONAL: &str = "a choice is written `( Condition -> Then ; Else )`";
const LOOP: &str =
    "repeat by recursion, or with `forall(member(X, List), Goal)`, `maplist/2` or `between/3`";
const RULE: &str = "a predicate is defined by clauses such as `name(Arguments) :- Goal1, Goal2.`";

/// Words that start a statement in other languages, and what Prolog has instead.
const OPENING_WORDS: &[(&str, &str)] = &[
    ("if elif else", CONDITIONAL),
    ("for while", LOOP),
    ("def function void static", RULE),
    (
        "return",
        "a predicate gives its result in an argument: add one to the head, and bind it with `=` or `is`",
    ),
    (
        "let var int float double boolean",
        "a variable needs no declaration: write `X = Term` or `X is Expression`",
    ),
    ("lambda", "a lambda is written `[X, Result]>>Goal`"),
    ("data class", "terms need no declaration: write a fact for each case, such as `colour(red).`"),
    ("import", "a library is loaded by `:- use_module(library(Name)).`"),
    ("case switch", "write a clause for each case"),
];

/// The same, for words that stand between two terms.
const JOINING_WORDS: &[(&str, &str)] = &[
    ("then else", CONDITIONAL),
    ("and", "`and` is written `,`"),
    ("or", "`or` is written `;`"),
    ("if", "a rule is written `Head :- Body`, and a choice `( Condition -> Then ; Else )`"),
    ("where", "compute each value by a goal of its own, before the goal that uses it"),
    ("for", "collect the results with `findall(Result, Goal, List)`"),
];

pub(super) fn operator_advice(name: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|(foreign, _)| *foreign == name).map(|(_, help)| *help)
}

fn word_advice(table: &[(&str, &'static str)], word: &str) -> Option<&'static str> {
    table.iter().find(|(words, _)| words.split(' ').any(|known| known == word)).map(|row| row.1)
}

impl Case<'_> {
    /// `{|Syntax||Text|}`, whose text may hold anything.
    pub(super) fn quasi_quotation(&self, swi: bool) -> Option<Diagnosis> {
        let (text, start) = (self.around.text, self.touching()?.span.start);
        if !text[start..].starts_with("{|") {
            return None;
        }
        let message = "quasi-quotations such as `{|Syntax||Text|}` are not supported";
        let error = SyntaxError::new(Span::new(start, start + 2), "quasi_quotation", message)
            .help("write the text as a quoted atom or a string");
        Some(Diagnosis { error, resume: clause_end(text, start, swi) })
    }

    /// `Tag{Key: Value}`, or `Dict.key`.
    pub(super) fn dict(&self, swi: bool) -> Option<Diagnosis> {
        let (around, span) = (&self.around, self.fault.span);
        let tag = self.touching().filter(|_| self.fault.problem == Problem::OperatorExpected)?;
        let is_variable = tag.kind == TokenKind::Variable;
        let ahead = around.tokens_from(span.end).take_while(|token| token.kind != TokenKind::End);
        let mut ahead = ahead.take(LOOKAHEAD).map(|token| around.source(token));
        let form = match &around.text[span.range()] {
            "{" if is_variable || around.source(tag).starts_with(starts_name) => {
                let has_key = ahead.next()? == "}" || ahead.next()?.starts_with(':');
                (has_key || around.source(tag) == "_").then_some("Tag{Key: Value}")?
            }
            // Otherwise it is a full stop with the next clause too close behind.
            "." if is_variable && around.text[span.end..].starts_with(starts_name) => {
                let is_last = around.first == Some(tag) || !ahead.any(|word| word == ":-");
                is_last.then_some("Dict.key")?
            }
            _ => return None,
        };
        let message = format!("dicts and their notation `{form}` are not supported");
        let help = match form.contains('.') {
            true => {
                "there are no fields or methods: pass the term to a predicate as an argument, or use `library(assoc)`; if the `.` ends the clause, put a space after it"
            }
            false => "use `library(assoc)`, `library(record)` or a list of pairs",
        };
        let error = SyntaxError::new(tag.span.to(span), "dict", message).help(help);
        Some(Diagnosis { error, resume: clause_end(around.text, span.end, swi) })
    }

    pub(super) fn foreign_comment(&self, swi: bool) -> Option<Diagnosis> {
        let (before, mark) = self.around.comment_mark?;
        let source = self.around.source(mark);
        let bare =
            source.starts_with("//") || source == "--" || source.bytes().all(|byte| byte == b'#');
        let is_word = |token| self.around.source(token).starts_with(starts_name);
        let likely = match before.map(|token| self.around.source(token)) {
            None => bare || mark.span == self.fault.span || self.around.is_at_margin(mark),
            Some("," | ";" | ":-" | "->" | "-->") => bare,
            // After an operand, `//` divides unless prose follows.
            Some(_) if source == "--" => false,
            Some(_) => {
                let prose = || self.around.tokens_from(mark.span.end).take(2).all(is_word);
                bare && self.fault.problem == Problem::OperatorExpected
                    && (mark.span == self.fault.span || prose())
            }
        };
        if !likely {
            return None;
        }
        let opener = if source.starts_with('#') { "#" } else { &source[..2] };
        let error = SyntaxError::new(
            mark.span,
            "foreign_comment",
            format!("`{opener}` does not start a comment"),
        )
        .help("a comment starts with `%`, or stands between `/*` and `*/`");
        let end = line_end(self.around.text, mark.span.end);
        let resume = if before.is_none() { end } else { clause_end(self.around.text, end, swi) };
        Some(Diagnosis { error, resume })
    }

    /// The help for a clause that has lost its end to a comment such as `% 2.`, or to `++.`.
    pub(super) fn swallowed_full_stop(&self, last: Token) -> Option<&'static str> {
        let rest = self.around.text[last.span.end..].lines().next().unwrap_or_default().trim();
        let operand =
            rest.strip_prefix('%').map(str::trim_start).filter(|rest| rest.ends_with(['.', ',']));
        let is_operand = |text: &str| {
            let word = text.split(|c| !is_alphanumeric(c)).next().unwrap_or_default();
            let is_short = word.len() == 1
                && word.starts_with(starts_variable)
                && !text[1..].trim_start().starts_with(starts_name);
            is_short
                || (word.parse::<u64>().is_ok()
                    && !text[word.len()..].trim_start().starts_with(starts_name))
        };
        match self.around.source(last) {
            "++." | "--." => Some(UPDATE),
            _ => operand.is_some_and(is_operand).then_some(
                "`%` starts a comment: for a remainder write `mod`, and otherwise add a `.` here",
            ),
        }
    }

    /// The help for `A < B < C`.
    pub(super) fn chained_comparison(&self, earlier: Span) -> Option<&'static str> {
        let is_comparison =
            |span: Span| matches!(&self.around.text[span.range()], "<" | ">" | "=<" | ">=");
        (is_comparison(earlier) && is_comparison(self.fault.span))
            .then_some("comparisons do not chain: write `A < B, B < C`")
    }

    /// A keyword or a notation of another language, where two terms stand side by side.
    pub(super) fn foreign_construct(&self) -> Option<SyntaxError> {
        let (around, span) = (&self.around, self.fault.span);
        let previous =
            around.previous.filter(|_| self.fault.problem == Problem::OperatorExpected)?;
        let (before, here) = (around.source(previous), &around.text[span.range()]);
        let next = around.tokens_from(span.end).next();
        let is_followed = next.is_some_and(starts_term);
        let is_same_line = !around.text[previous.span.end..span.start].contains('\n');
        let keyword = |span: Span, help: &str| {
            let message = format!("{} is not a keyword in Prolog", self.cite(span));
            SyntaxError::new(span, "operator_expected", message).help(help)
        };
        let notation =
            |message: &str, help: &str| self.error("operator_expected", message).help(help);
        // Inside brackets, such a word is likelier to be data that lacks a comma.
        let is_goal = around.bracket.is_none_or(|bracket| bracket.kind == TokenKind::Open);
        if is_goal
            && is_same_line
            && let Some(help) = word_advice(OPENING_WORDS, before)
        {
            return Some(keyword(previous.span, help));
        } else if is_followed
            && (is_goal || here == "for")
            && let Some(help) = word_advice(JOINING_WORDS, here)
        {
            return Some(keyword(span, &format!("{help}; or declare an operator with op/3")));
        }
        let line = around.text[span.start..].lines().next().unwrap_or_default();
        let is_equation = line
            .split_once(" = ")
            .is_some_and(|(left, _)| left.chars().all(|c| c == ' ' || is_alphanumeric(c)));
        Some(match here {
            "not" if line.starts_with("not in ") => {
                notation("`not in` is not an operator", r"write `\+ member(X, List)`")
            }
            _ if before == "not" && around.text[..previous.span.start].ends_with(" is ") => {
                notation("`is not` is not an operator", NOT_EQUAL)
            }
            _ if around.first == Some(previous)
                && before.starts_with(starts_name)
                && is_same_line
                && is_equation =>
            {
                notation(
                    "a predicate is not defined by an equation",
                    &format!(
                        "its arguments go in parentheses, with one for the result: `{before}(X, Result) :- Result is ...`"
                    ),
                )
            }
            "[" if self.touching().is_some() && before.starts_with(starts_variable) => notation(
                "a list cannot be indexed with brackets",
                &format!("write `nth0(Index, {before}, Element)` as a goal of its own"),
            ),
            "{" if before == ")" && around.bracket.is_none() => {
                notation("braces do not enclose the body of a rule", RULE)
            }
            "`mod`" | "`div`" | "`rem`" => notation(
                "back quotes make a list of codes, not an operator",
                &format!("write {here} without the quotes"),
            ),
            "<-" if around.bracket.is_some_and(|bracket| bracket.kind == TokenKind::OpenList) => {
                notation(
                    "Prolog has no list comprehensions",
                    "write `findall(Result, member(X, List), Results)` as a goal of its own",
                )
            }
            _ => return None,
        })
    }
}

fn starts_term(token: Token) -> bool {
    use TokenKind::{Bar, Comma, End};
    token.kind.nesting() >= 0 && !matches!(token.kind, Comma | Bar | End)
}
