//! Slips of punctuation that leave a clause legal, but not the one that was meant.

use super::{Location, Message, Scene};
use crate::kernel::compile::{FileId, Module};
use crate::kernel::syntax::{Span, TokenKind, Tokens, tokens};
use crate::kernel::term::{Functor, Heap, atom};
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

impl Scene<'_> {
    fn neck(&self, clause: Location) -> Option<Neck<'_>> {
        let text = self.database().files.get(clause.file)?.text.get(clause.span.range())?;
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
        let name = self.heap().as_compound(read.term)?.name();
        let text = self.database().files.get(file)?.text.get(read.span.range())?;
        if name != atom::COLON && !(name == atom::NECK && text.contains("\n:-")) {
            return None;
        }
        let Neck { head_end, words, spans, gaps } =
            self.neck(Location { file, span: read.span })?;
        let is_apart = gaps[0].matches('\n').count() > 1;
        let (text, span, help) = match words {
            [":", "-"] => (
                "this is not a rule, since `:` and `-` are apart",
                Span::new(spans[0].start, spans[1].end),
                "write `:-` without a space",
            ),
            [":-", goal] if gaps[0].ends_with('\n') && (is_apart || DIRECTIVES.contains(&goal)) => {
                (
                    "the directive below is read as the body of this clause",
                    Span::at(head_end),
                    "if this is a fact, add a `.` here",
                )
            }
            _ => return None,
        };
        Some(Message::warning(text).at(Location { file, span }).help(Some(help)))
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
