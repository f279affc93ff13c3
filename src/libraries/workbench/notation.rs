//! Remembers how the input spelt what reading turns into something else, such as `0'a` and `"ab"`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Run;
use super::terms::{Symbol, Term};
use crate::kernel::syntax::tokens;
use crate::kernel::term::{Cell, Functor, Heap, atom};

#[derive(Default)]
pub(super) struct Spellings {
    /// For each small integer that was not written in decimal, how it was.
    integers: FxHashMap<i64, String>,
    /// The lists of codes that were written in quotes.
    texts: FxHashSet<Vec<i64>>,
}

impl Spellings {
    /// The tokens of `text` that may need remembering.
    pub(super) fn candidates(text: &str, is_swi: bool) -> Vec<&str> {
        const MARKS: [&str; 6] = ["\"", "`", "0'", "0x", "0o", "0b"];
        if !MARKS.iter().any(|mark| text.contains(mark)) {
            return Vec::new();
        }
        let words = tokens(text, is_swi).map(|token| &text[token.span.range()]);
        words.filter(|word| MARKS.iter().any(|mark| word.starts_with(mark))).collect()
    }

    /// Notes that `word` is read as `term`.
    pub(super) fn add(&mut self, word: &str, mut term: Cell, heap: &Heap) {
        if let Some(value) = term.as_int() {
            self.integers.insert(value, word.to_owned());
        }
        let mut codes = Vec::new();
        while let Some([head, tail]) = heap.matching(term, atom::DOT) {
            codes.extend(head.as_int());
            term = tail;
        }
        if term == Cell::NIL {
            self.texts.insert(codes);
        }
    }
}

impl Run<'_> {
    pub(super) fn is_list_pair(&self, term: Term) -> bool {
        self.terms.symbol(term) == Symbol::Function(Functor::LIST)
    }

    fn integer(&self, term: Term) -> Option<i64> {
        if let Symbol::Constant(cell) = self.terms.symbol(term) { cell.as_int() } else { None }
    }

    /// The codes of a list that holds nothing else.
    fn codes(&self, mut list: Term) -> Option<Vec<i64>> {
        let mut codes = Vec::new();
        while let (true, &[head, tail]) = (self.is_list_pair(list), self.terms.arguments(list)) {
            codes.push(self.integer(head)?);
            list = tail;
        }
        (self.terms.symbol(list) == Symbol::Constant(Cell::NIL)).then_some(codes)
    }

    /// Was this whole list written as text in quotes?
    pub(super) fn is_quoted_text(&self, list: Term) -> bool {
        self.codes(list).is_some_and(|codes| self.problem.spellings.texts.contains(&codes))
    }

    /// What a clash calls a term of the input. That is `Name/Arity` only if it was written as
    /// `Name(...)`. `is_in_text` tells whether it is a character or a tail of a text in quotes.
    pub(super) fn as_typed(&self, term: Term, is_in_text: bool) -> String {
        const BRIEF_CHARS: usize = 60;
        let character = |code: i64| u32::try_from(code).ok().and_then(char::from_u32);
        if let Some(value) = self.integer(term) {
            return match (character(value), self.problem.spellings.integers.get(&value)) {
                (Some(character), _) if is_in_text => format!("{character:?} (code {value})"),
                (_, Some(word)) => word.clone(),
                _ => value.to_string(),
            };
        } else if let Some(codes) = self.codes(term)
            && (is_in_text || self.is_quoted_text(term))
        {
            let more = if codes.len() > BRIEF_CHARS { "..." } else { "" };
            let text: String = codes.into_iter().take(BRIEF_CHARS).filter_map(character).collect();
            return format!("{text:?}{more}");
        }
        let has_own_syntax = |functor: Functor| {
            [Functor::LIST, Functor::new(atom::BRACES, 1)].contains(&functor)
                || (functor.arity() <= 2 && self.problem.operators.is_operator(functor.name()))
        };
        match self.terms.symbol(term) {
            Symbol::Function(functor) if has_own_syntax(functor) => self.show(term),
            _ => self.show_symbol(term),
        }
    }
}
