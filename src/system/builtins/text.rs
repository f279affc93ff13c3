//! Text in its four forms: getting it from an argument, and making a term of it.

use std::borrow::Cow;
use std::ops::Range;

use compact_str::CompactString;

use crate::kernel::term::{Cell, Error, ListEnd, Result, Tag, View};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::syntax::format_float;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Atom,
    String,
    Codes,
    Chars,
}

impl Form {
    pub(crate) const NAMES: &[(&str, Self)] = &[
        ("atom", Self::Atom),
        ("string", Self::String),
        ("codes", Self::Codes),
        ("chars", Self::Chars),
    ];
}

/// A capacity that saves most texts from growing.
pub(crate) const SHORT_TEXT: usize = 56;

pub(crate) fn code_of(character: char) -> Cell {
    Cell::int(u32::from(character).into())
}

impl Engine {
    /// The text of an atom, a string or a number.
    #[inline]
    pub(crate) fn atomic_text(&self, cell: Cell) -> Option<Cow<'_, str>> {
        Some(match self.view(cell) {
            View::Atom(name) => self.text(name).into(),
            View::String(string) => self.heap().string_text(string).into(),
            View::Int(value) => value.to_string().into(),
            View::Big(big) => self.heap().big_value(big).to_string().into(),
            View::Rational(boxed) => self.heap().rational_value(boxed).to_string().into(),
            View::Float(value) if value.is_infinite() => value.to_string().into(),
            View::Float(value) => format_float(value).into(),
            View::Var(_) | View::Compound(_) => return None,
        })
    }

    /// Any text: something atomic, or a list of codes or characters. `[]` is the empty text.
    pub(crate) fn text_arg(&self, cell: Cell) -> Result<Cow<'_, str>> {
        let cell = self.deref(cell);
        if cell == Cell::NIL || cell.has(Tag::List) {
            let text = self.spelling(cell, Self::char_or_code_arg)?;
            return text.map(Cow::Owned).ok_or(Error::Instantiation);
        }
        (self.atomic_text(cell)).ok_or_else(|| self.type_error("text", cell))
    }

    /// What a predicate on atoms takes: an atom or a string, or any text if the flag says so.
    #[inline]
    pub(crate) fn name_arg(&self, cell: Cell) -> Result<Cow<'_, str>> {
        match self.view(cell) {
            View::Atom(name) => Ok(self.text(name).into()),
            View::String(string) => Ok(self.heap().string_text(string).into()),
            _ if self.flags.lenient_text => self.text_arg(cell),
            _ => Err(self.type_error("atom", cell)),
        }
    }

    /// What a predicate takes that works on, and makes, text of this form.
    #[inline]
    pub(crate) fn text_for(&self, form: Form, cell: Cell) -> Result<Cow<'_, str>> {
        match form {
            Form::Atom => self.name_arg(cell),
            _ => self.text_arg(cell),
        }
    }

    /// The text of a list of this form, or `None` if it is not instantiated enough to have one.
    pub(crate) fn spelled_arg(&self, form: Form, list: Cell) -> Result<Option<String>> {
        match (self.view(list), form) {
            (View::String(string), _) => Ok(Some(self.heap().string_text(string).to_owned())),
            (View::Var(_), _) => Ok(None),
            _ if self.flags.lenient_text => self.spelling(list, Self::char_or_code_arg),
            (_, Form::Codes) => self.spelling(list, Self::code_arg),
            _ => self.spelling(list, Self::char_arg),
        }
    }

    #[inline(always)]
    fn spelling(
        &self,
        list: Cell,
        element: impl Fn(&Self, Cell) -> Result<char>,
    ) -> Result<Option<String>> {
        let (mut text, mut complete, mut fault) = (String::with_capacity(SHORT_TEXT), true, None);
        let end = self.heap().walk_list(list, |item| match element(self, item) {
            Ok(character) => text.push(character),
            Err(Error::Instantiation) => complete = false,
            Err(error) => fault = fault.or(Some(error)),
        });
        match (end, fault) {
            (ListEnd::Other(_), _) => Err(self.type_error("list", list)),
            (_, Some(error)) => Err(error),
            _ => Ok((complete && end == ListEnd::Nil).then_some(text)),
        }
    }

    pub(crate) fn make_text(&mut self, form: Form, text: &str) -> Result<Cell> {
        self.make_text_with_tail(form, text, Cell::NIL)
    }

    /// Only a list has a tail.
    pub(crate) fn make_text_with_tail(
        &mut self,
        form: Form,
        text: &str,
        tail: Cell,
    ) -> Result<Cell> {
        let Parts { heap, atoms, .. } = self.vm.parts();
        match form {
            Form::Atom => {
                heap.ensure_room(2 * text.len())?;
                Ok(atoms.intern(text).into())
            }
            Form::String => heap.string(text),
            Form::Codes => heap.list_with_tail(text.chars().map(code_of), tail),
            Form::Chars => {
                let chars = text.chars().map(|character| atoms.intern_char(character));
                heap.list_with_tail(chars.map(Cell::atom), tail)
            }
        }
    }

    /// As `make_text`, for a part of the text of an atom or a string.
    #[inline]
    pub(crate) fn make_part(
        &mut self,
        form: Form,
        whole: Cell,
        bytes: Range<usize>,
    ) -> Result<Cell> {
        let whole = self.text_for(form, whole)?;
        let part = whole.get(bytes).unwrap_or_default();
        let known = match (form, part.as_bytes()) {
            (Form::Atom, &[byte]) => return Ok(self.atoms_mut().intern_char(byte.into()).into()),
            (Form::Atom, _) => self.atoms().find(part),
            _ => None,
        };
        match known {
            Some(name) => Ok(name.into()),
            None => {
                let part = CompactString::from(part);
                self.make_text(form, &part)
            }
        }
    }

    pub(crate) fn unify_text(&mut self, cell: Cell, form: Form, text: &str) -> Result<bool> {
        let term = self.make_text(form, text)?;
        self.unify(cell, term)
    }

    /// As `unify_text`, but what is given already may be the same text in another form.
    pub(crate) fn match_text(&mut self, cell: Cell, form: Form, text: &str) -> Result<bool> {
        match self.deref(cell).is_var() {
            true => self.unify_text(cell, form, text),
            false => Ok(self.text_for(form, cell)? == text),
        }
    }

    /// The most bytes that text under construction may take, leaving room to make it a term.
    pub(crate) fn text_limit(&self) -> usize {
        self.heap().room() / 4
    }
}
