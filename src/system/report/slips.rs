//! Slips of punctuation that leave a clause legal, but not the one that was meant.

use super::{Location, Message, Scene};
use crate::kernel::compile::{FileId, Module};
use crate::kernel::syntax::chars::{is_alphanumeric, starts_name};
use crate::kernel::syntax::{Span, TokenKind, Tokens, Variable, tokens};
use crate::kernel::term::{Cell, Functor, Heap, atom};
use crate::system::syntax::ReadTerm;

/// Goals that are seldom the start of a rule's body.
const DIRECTIVES: &[&str] = &[
    "discontiguous",
    "dynamic",
    "ensure_loaded",
    "include",
    "initialization",
    "multifile",
    "op",
    "set_prolog_flag",
    "use_module",
];

/// The place between the head of a clause and its body, with the two tokens that follow the head.
struct Neck<'t> {
    head_end: usize,
    words: [&'t str; 2],
    spans: [Span; 2],
    /// The layout and comments before each word.
    gaps: [&'t str; 2],
}

impl<'a> Scene<'a> {
    pub(crate) fn source_text(self, place: Location) -> Option<&'a str> {
        self.0.database().files.get(place.file)?.text.get(place.span.range())
    }

    fn neck(&self, clause: Location) -> Option<Neck<'_>> {
        let text = self.source_text(clause)?;
        let mut rest = tokens(text, self.flags.extended_syntax)
            .filter(|token| !matches!(token.kind, TokenKind::Layout | TokenKind::Comment))
            .peekable();
        let (mut end, mut depth) = (rest.next()?.span.end, 0);
        while let Some(token) = rest.next_if(|token| depth > 0 || token.kind == TokenKind::OpenCall)
        {
            (end, depth) = (token.span.end, depth + token.kind.nesting());
        }
        let [first, second] = [rest.next()?.span, rest.next()?.span];
        let start = clause.span.start;
        Some(Neck {
            head_end: start + end,
            words: [first, second].map(|span| &text[span.range()]),
            spans: [first, second].map(|span| Span::new(start + span.start, start + span.end)),
            gaps: [&text[end..first.start], &text[first.end..second.start]],
        })
    }

    /// The warning for a split `:-`, or for a directive that has become the body of a fact.
    pub(crate) fn neck_warning(&self, read: &ReadTerm, file: FileId) -> Option<Message> {
        let clause = Location { file, span: read.span };
        match self.heap().as_compound(read.term)?.name() {
            atom::COLON => return self.split_neck(clause).or_else(|| self.colon_for_neck(clause)),
            atom::NECK if self.source_text(clause)?.contains("\n:-") => {}
            _ => return None,
        }
        let Neck { head_end, words: [neck, goal], gaps: [gap, _], .. } = self.neck(clause)?;
        let is_apart = gap.matches('\n').count() > 1;
        (neck == ":-" && gap.ends_with('\n') && (is_apart || DIRECTIVES.contains(&goal))).then(
            || {
                Message::warning("the directive below is read as the body of this clause")
                    .at(Location { file, span: Span::at(head_end) })
                    .help(Some("if this is a fact, add a `.` here"))
            },
        )
    }

    /// The warning for a head and a colon on a line of their own, as Python has them.
    fn colon_for_neck(&self, clause: Location) -> Option<Message> {
        let Neck { head_end, spans: [colon, _], gaps, .. } = self.neck(clause)?;
        let has_arguments =
            self.source_text(clause)?[..head_end - clause.span.start].ends_with(')');
        (has_arguments && gaps[0].is_empty() && gaps[1].contains('\n')).then(|| {
            Message::warning("this is a fact of (:)/2, and not a rule")
                .at(Location { span: colon, ..clause })
                .help(Some("a rule is written `Head :- Body`"))
        })
    }

    pub(crate) fn split_neck(&self, clause: Location) -> Option<Message> {
        let Neck { spans: [colon, minus], .. } =
            self.neck(clause).filter(|neck| neck.words == [":", "-"])?;
        let message = Message::warning("this is not a rule, since `:` and `-` are apart");
        Some(
            message
                .at(Location { span: colon.to(minus), ..clause })
                .help(Some("write `:-` without a space")),
        )
    }

    /// The error for a clause that starts with a variable where its predicate's name should be.
    pub(crate) fn variable_as_head(&self, clause: Location) -> Option<Message> {
        let text = self.source_text(clause)?;
        let mut tokens = Tokens::new(text, 0, true).significant();
        let first = tokens.next().filter(|token| token.kind == TokenKind::Variable)?;
        let name = &text[first.span.range()];
        matches!(&text[tokens.next()?.span.range()], ":-" | "." | "=>").then(|| {
            let span = Span::new(clause.span.start, clause.span.start + name.len());
            let example =
                Some(uncapitalised(name)).filter(|name| name.starts_with(char::is_lowercase));
            let example = example.map_or(String::new(), |name| format!(": write `{name}`"));
            Message::error(format!("`{name}` is a variable, so it cannot be the head of a clause"))
                .at(Location { span, ..clause })
                .help(Some(format!(
                    "the name of a predicate starts with a lower-case letter{example}"
                )))
        })
    }

    /// The warning for a head such as `grand-parent(X, Y)`.
    pub(crate) fn hyphenated_name(&self, term: Cell, clause: Location) -> Option<Message> {
        let sides = |name| self.heap().matching::<2>(term, name);
        let rule = sides(atom::NECK).or_else(|| sides(atom::GRAMMAR_ARROW));
        let [_, last] = self.heap().matching(rule.map_or(term, |[head, _]| head), atom::MINUS)?;
        let text = self.source_text(clause)?;
        let name = &text[..text.find(|c| c != '-' && !is_alphanumeric(c))?];
        let is_words =
            name.contains('-') && name.split('-').all(|word| word.starts_with(starts_name));
        (is_words && (rule.is_some() || last.is_compound())).then(|| {
            let span = Span::new(clause.span.start, clause.span.start + name.len());
            Message::warning("a name cannot hold a hyphen, so this is a clause of (-)/2")
                .at(Location { span, ..clause })
                .help(Some(format!("write `{}`", name.replace('-', "_"))))
        })
    }

    /// The warning for a rule that is followed by more of its goals: they are indented, have no
    /// neck, and share with it a variable that one of the two has only once.
    pub(crate) fn early_full_stop(&self, rule: &ReadTerm, clause: Location) -> Option<Message> {
        /// How many tokens of the next clause are looked at.
        const LOOKAHEAD: usize = 200;
        self.heap().matching::<2>(rule.term, atom::NECK)?;
        let text = &self.database().files.get(clause.file)?.text;
        let indentation = |offset: usize| {
            let before = text[..offset].trim_end_matches([' ', '\t']);
            (before.is_empty() || before.ends_with('\n')).then_some(offset - before.len())
        };
        let mut next = Tokens::new(text, clause.span.end, true).significant().peekable();
        (indentation(next.peek()?.span.start)? > indentation(clause.span.start)?).then_some(())?;
        let next = next.take_while(|token| token.kind != TokenKind::End).take(LOOKAHEAD);
        let words: Vec<_> = next.map(|token| &text[token.span.range()]).collect();
        let is_parted = |variable: &Variable| {
            let later = words.iter().filter(|&&word| word == variable.name).count();
            !variable.name.starts_with('_')
                && (later == 1 || (later > 1 && variable.occurrences == 1))
        };
        let has_neck = words.iter().any(|word| matches!(*word, ":-" | "-->" | "=>"));
        (!has_neck && rule.variables.iter().any(is_parted)).then(|| {
            Message::warning(
                "this full stop ends the rule, so the line below is a clause of its own",
            )
            .at(Location { span: Span::new(clause.span.end - 1, clause.span.end), ..clause })
            .help(Some("if the rule goes on, this `.` should be a `,`"))
        })
    }

    /// The double-quoted texts that are the whole argument of `write/1` or `writeln/1`.
    pub(crate) fn written_strings(&self, clause: Location) -> Vec<Span> {
        use TokenKind::{Close, DoubleQuoted, Name, OpenCall};
        let Some(file) = self.database().files.get(clause.file) else { return Vec::new() };
        let text = &file.text[..clause.span.end];
        if !text[clause.span.start..].contains('"') {
            return Vec::new();
        }
        let tokens: Vec<_> = Tokens::new(text, clause.span.start, true).significant().collect();
        let calls = tokens.windows(4).filter(|call| {
            call.iter().map(|token| token.kind).eq([Name, OpenCall, DoubleQuoted, Close])
                && matches!(&text[call[0].span.range()], "write" | "writeln")
        });
        calls.map(|call| call[2].span).collect()
    }

    /// The help for a clause that defines a control construct because of what follows its head.
    pub(crate) fn mistyped_neck(&self, clause: Location) -> Option<String> {
        let Neck { words, spans, gaps, .. } = self.neck(clause)?;
        match words {
            [",", _] if gaps[1].ends_with('\n') => {
                let line = self.excerpt(Location { span: spans[0], ..clause })?.line;
                Some(format!("if line {line} is a fact, its `,` should be a `.`"))
            }
            ["=" | "is", _] if self.source_text(clause)?.starts_with(starts_name) => {
                Some("a predicate gives its result in an argument: write `name(X, Result) :- Result is ...`".into())
            }
            ["->", _] => Some("a grammar rule is written with `-->`, and a rule with `:-`".into()),
            [":" | ";", "-"] | ["-" | ":", _] => Some("a rule is written `Head :- Body`".into()),
            _ => None,
        }
    }

    /// The help for an unknown procedure whose rule was read as a fact such as `Head - Body`.
    pub(super) fn rule_taken_for_fact(&self, module: Module, wanted: Functor) -> Option<String> {
        /// How many facts of each operator are looked at.
        const EXAMINED: usize = 1000;
        let found = [atom::MINUS, atom::COLON].into_iter().find_map(|name| {
            let database = self.database();
            let clauses = &database[database.find(module, Functor::new(name, 2))?].clauses;
            let facts = || clauses.slots().take(EXAMINED).map(|slot| &clauses[slot]);
            let bytes: usize = facts().map(|fact| fact.record.bytes()).sum();
            let mut heap = Heap::new(2 * bytes).ok()?;
            let fact = facts().find(|fact| {
                let fact = heap.load(&fact.record).ok();
                let head =
                    fact.and_then(|fact| heap.as_callable(heap.matching::<2>(fact, name)?[0]));
                head.is_some_and(|(functor, _)| functor == wanted)
            })?;
            Some((name, fact.origin))
        });
        let (name, origin) = found?;
        let line = self.show_line(origin.into())?;
        Some(format!(
            "if the clause at {line} is its rule, write `:-` for the `{}`",
            self.text(name)
        ))
    }
}

/// The atom that a variable's name would be with a lower-case initial.
pub(super) fn uncapitalised(name: &str) -> String {
    let mut characters = name.chars();
    characters.next().into_iter().flat_map(char::to_lowercase).chain(characters).collect()
}
