//! Argument checking: typed accessors that give a Rust value or the standard's error.
//!
//! Each `x_arg` takes a cell that need not be dereferenced, and throws an instantiation error
//! for a variable. [`Engine::optional`] turns any of them into "unbound, or else an x".

use crate::kernel::term::{
    Atom, Cell, Compound, Error, Functor, ListEnd, Number, Result, View, atom,
};
use crate::system::engine::Engine;
use crate::system::engine::flags::Dialect;

/// Offers the heap's checks as methods of the engine.
macro_rules! heap_checks {
    ($($name:ident($($parameter:ident: $kind:ty),*) -> $result:ty;)*) => {
        $(#[inline]
        pub(crate) fn $name(&self, $($parameter: $kind),*) -> $result {
            self.heap().$name($($parameter),*)
        })*
    };
}

impl Engine {
    heap_checks! {
        type_error(expected: &'static str, culprit: Cell) -> Error;
        domain_error(expected: &'static str, culprit: Cell) -> Error;
        bound_arg(cell: Cell) -> Result<Cell>;
        atom_arg(cell: Cell) -> Result<Atom>;
        integer_arg(cell: Cell) -> Result<i64>;
        count_arg(cell: Cell) -> Result<usize>;
        callable_arg(cell: Cell) -> Result<Functor>;
        compound_arg(cell: Cell) -> Result<Compound>;
        arity_arg(cell: Cell) -> Result<usize>;
    }

    /// `None` for a variable; otherwise what `accessor` makes of the term.
    #[inline]
    pub(crate) fn optional<'a, T>(
        &'a self,
        cell: Cell,
        accessor: impl FnOnce(&'a Self, Cell) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.deref(cell) {
            var if var.is_var() => Ok(None),
            cell => accessor(self, cell).map(Some),
        }
    }

    pub(crate) fn unbound_arg(&self, cell: Cell) -> Result<()> {
        match self.deref(cell) {
            var if var.is_var() => Ok(()),
            culprit => Err(Error::Uninstantiation(culprit)),
        }
    }

    /// The text of an atom, or `None` for any other term.
    pub(crate) fn atom_text(&self, cell: Cell) -> Option<&str> {
        self.deref(cell).as_atom().map(|name| self.text(name))
    }

    /// The value that `choices` gives for an atom's name.
    pub(crate) fn choice<T: Copy>(&self, cell: Cell, choices: &[(&str, T)]) -> Option<T> {
        let name = self.atom_text(cell)?;
        let entry = choices.iter().find(|entry| entry.0 == name)?;
        Some(entry.1)
    }

    pub(crate) fn as_bool(&self, cell: Cell) -> Option<bool> {
        self.choice(cell, BOOLEANS)
    }

    pub(crate) fn number_arg(&self, cell: Cell) -> Result<Number> {
        let number = self.heap().as_number(cell);
        number.ok_or_else(|| self.type_error("number", cell))
    }

    /// The value of an arithmetic expression.
    #[inline]
    pub(crate) fn evaluate(&mut self, cell: Cell) -> Result<Number> {
        self.vm.evaluate(cell)
    }

    /// `Name/Arity`, or `Name//Arity` for a grammar rule.
    pub(crate) fn indicator_arg(&self, cell: Cell) -> Result<Functor> {
        let parts = |name, hidden| Some((self.heap().matching(cell, name)?, hidden));
        let ([name, arity], hidden) = parts(atom::SLASH, 0)
            .or_else(|| parts(atom::DOUBLE_SLASH, 2))
            .ok_or_else(|| self.type_error("predicate_indicator", cell))?;
        self.bound_arg(arity)?;
        let name = self.atom_arg(name)?;
        let arity = self.arity_arg(Cell::count(self.arity_arg(arity)? + hidden))?;
        Ok(Functor::new(name, arity))
    }

    /// The character that a one-character atom names.
    #[inline]
    pub(crate) fn as_char(&self, cell: Cell) -> Option<char> {
        self.atoms().as_char(self.deref(cell).as_atom()?)
    }

    #[inline(always)]
    pub(crate) fn char_arg(&self, cell: Cell) -> Result<char> {
        (self.as_char(cell)).ok_or_else(|| self.type_error("character", cell))
    }

    #[inline]
    pub(crate) fn code_arg(&self, cell: Cell) -> Result<char> {
        let code = u32::try_from(self.integer_arg(cell)?).ok();
        (code.and_then(char::from_u32)).ok_or(Error::Representation("character_code"))
    }

    /// A character, given either as itself or as its code.
    pub(crate) fn char_or_code_arg(&self, cell: Cell) -> Result<char> {
        match self.view(cell) {
            View::Int(_) | View::Big(_) => self.code_arg(cell),
            _ => self.char_arg(cell),
        }
    }

    /// The length of a proper list.
    pub(crate) fn list_length_arg(&self, list: Cell) -> Result<usize> {
        let mut length = 0;
        match self.heap().walk_list(list, |_| length += 1) {
            ListEnd::Nil => Ok(length),
            ListEnd::Var(_) => Err(Error::Instantiation),
            ListEnd::Other(_) => Err(self.type_error("list", list)),
        }
    }

    /// The dereferenced elements of a proper list.
    pub(crate) fn list_arg(&self, list: Cell) -> Result<Vec<Cell>> {
        let mut items = Vec::with_capacity(self.list_length_arg(list)?);
        self.heap().walk_list(list, |item| items.push(item));
        Ok(items)
    }

    /// Checks for a list or a partial list, as an output argument must be.
    pub(crate) fn partial_list_arg(&self, list: Cell) -> Result<()> {
        match self.heap().walk_list(list, |_| ()) {
            ListEnd::Other(_) => Err(self.type_error("list", list)),
            _ => Ok(()),
        }
    }

    /// A list of terms `name(Value)`, or in the SWI dialect `name = Value`. Any other element is outside `domain`.
    pub(crate) fn options_arg(&self, list: Cell, domain: &'static str) -> Result<Vec<Opt>> {
        let terms = self.list_arg(list)?;
        for &term in &terms {
            self.bound_arg(term)?;
        }
        let parse = |term| match self.heap().as_compound(term) {
            Some(node) if node.arity() == 1 => Ok(Opt {
                name: node.name(),
                value: self.heap().arg(node, 0),
                invalid: Error::Domain(domain, term),
            }),
            _ if self.flags.dialect == Dialect::Swi
                && let Some([name, value]) = self.heap().matching(term, atom::EQUALS)
                && let Some(name) = name.as_atom() =>
            {
                Ok(Opt { name, value, invalid: Error::Domain(domain, term) })
            }
            _ => Err(Error::Domain(domain, term)),
        };
        terms.into_iter().map(parse).collect()
    }

    /// The list of those candidates that would unify with `pattern`, for `'$one_of'/2`.
    pub(crate) fn matches_among(&mut self, pattern: Cell, candidates: Vec<Cell>) -> Result<Cell> {
        let mut matches = Vec::new();
        for candidate in candidates {
            if self.vm.can_unify(pattern, candidate)? {
                matches.push(candidate);
            }
        }
        self.heap_mut().list(matches)
    }

    pub(crate) fn unify_list(&mut self, cell: Cell, items: Vec<Cell>) -> Result<bool> {
        let list = self.heap_mut().list(items)?;
        self.unify(cell, list)
    }

    pub(crate) fn unify_number(&mut self, cell: Cell, number: &Number) -> Result<bool> {
        let number = self.heap_mut().number(number)?;
        self.unify(cell, number)
    }
}

/// The name of `value` in a table for [`Engine::choice`]: the first, if it has several.
pub(crate) fn name_of<T: PartialEq>(value: T, choices: &[(&'static str, T)]) -> &'static str {
    let entry = choices.iter().find(|entry| entry.1 == value);
    entry.expect("the table names every value").0
}

pub(crate) const BOOLEANS: &[(&str, bool)] = &[("true", true), ("false", false)];

/// One element of an option list.
#[derive(Clone, Copy)]
pub(crate) struct Opt {
    pub(crate) name: Atom,
    pub(crate) value: Cell,
    /// The error for an unknown name or a wrong value.
    pub(crate) invalid: Error,
}

impl Opt {
    /// Accepts what a parser made of the value, or gives the error that the value deserves.
    pub(crate) fn require<T>(self, parsed: Option<T>) -> Result<T> {
        parsed.ok_or(if self.value.is_var() { Error::Instantiation } else { self.invalid })
    }
}
