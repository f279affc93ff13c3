//! Checks of a term's type, with the standard's errors. A variable gives an instantiation error.

use dashu_int::IBig;

use super::{Atom, Cell, Compound, Error, Functor, Heap, Number, Result};

impl Heap {
    /// The error for a term that is not of the `expected` type.
    #[cold]
    pub(crate) fn type_error(&self, expected: &'static str, culprit: Cell) -> Error {
        match self.deref(culprit) {
            var if var.is_var() => Error::Instantiation,
            culprit => Error::Type(expected, culprit),
        }
    }

    /// The error for a term outside the `expected` domain.
    #[cold]
    pub(crate) fn domain_error(&self, expected: &'static str, culprit: Cell) -> Error {
        match self.deref(culprit) {
            var if var.is_var() => Error::Instantiation,
            culprit => Error::Domain(expected, culprit),
        }
    }

    #[inline]
    pub(crate) fn bound_arg(&self, cell: Cell) -> Result<Cell> {
        match self.deref(cell) {
            var if var.is_var() => Err(Error::Instantiation),
            cell => Ok(cell),
        }
    }

    #[inline]
    pub(crate) fn atom_arg(&self, cell: Cell) -> Result<Atom> {
        let name = self.deref(cell).as_atom();
        name.ok_or_else(|| self.type_error("atom", cell))
    }

    /// An integer. One beyond the range of `i64` gives the nearest value within it.
    #[inline]
    pub(crate) fn integer_arg(&self, cell: Cell) -> Result<i64> {
        self.deref(cell).as_int().map_or_else(|| self.saturated_integer(cell), Ok)
    }

    #[cold]
    fn saturated_integer(&self, cell: Cell) -> Result<i64> {
        match self.as_number(cell) {
            Some(Number::Int(value)) => Ok(value),
            Some(Number::Big(value)) if value < IBig::ZERO => Ok(i64::MIN),
            Some(Number::Big(_)) => Ok(i64::MAX),
            _ => Err(self.type_error("integer", cell)),
        }
    }

    /// An integer that is not negative.
    #[inline]
    pub(crate) fn count_arg(&self, cell: Cell) -> Result<usize> {
        u64::try_from(self.integer_arg(cell)?)
            .map(|count| usize::try_from(count).unwrap_or(isize::MAX as usize))
            .map_err(|_| self.domain_error("not_less_than_zero", cell))
    }

    pub(crate) fn callable_arg(&self, cell: Cell) -> Result<Functor> {
        let callable = self.as_callable(cell).map(|(functor, _)| functor);
        callable.ok_or_else(|| self.type_error("callable", cell))
    }

    pub(crate) fn compound_arg(&self, cell: Cell) -> Result<Compound> {
        let node = self.as_compound(cell);
        node.ok_or_else(|| self.type_error("compound", cell))
    }

    pub(crate) fn arity_arg(&self, cell: Cell) -> Result<usize> {
        match self.count_arg(cell)? {
            arity if arity > Functor::MAX_ARITY => Err(Error::Representation("max_arity")),
            arity => Ok(arity),
        }
    }
}
