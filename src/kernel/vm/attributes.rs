//! Attributed variables. The attributes are a chain `att(Module, Value, Rest)` that ends in `[]`.

use smallvec::SmallVec;

use super::Vm;
use crate::kernel::term::{Atom, Cell, atom};

impl Vm {
    /// Might any variable have attributes?
    pub(crate) fn has_attributes(&self) -> bool {
        self.store.has_attributes
    }

    /// The chain of a dereferenced term: `[]` unless that is an attributed variable.
    #[inline]
    pub(crate) fn attribute_chain(&self, var: Cell) -> Cell {
        let slot = var.is_var().then(|| self.heap().attribute_slot(var.addr())).flatten();
        slot.map_or(Cell::NIL, |slot| self.heap().get(slot))
    }

    /// Each module and its value. Programs get only copies of a chain, so none is cyclic.
    #[inline]
    pub(crate) fn attributes(&self, var: Cell) -> impl Iterator<Item = [Cell; 2]> {
        let link = |chain: Cell| self.heap().matching::<3>(chain, atom::ATT);
        std::iter::successors(link(self.attribute_chain(var)), move |&[.., rest]| link(rest))
            .map(|[module, value, _]| [module, value])
    }

    #[inline]
    pub(crate) fn attribute(&self, var: Cell, module: Atom) -> Option<Cell> {
        self.attributes(var).find(|entry| entry[0] == module.into()).map(|[_, value]| value)
    }

    /// Sets an attribute of an unbound variable, or with `None` takes it away. A variable that had
    /// none moves, so dereference it again.
    pub(crate) fn set_attribute(&mut self, var: Cell, module: Atom, value: Option<Cell>) {
        assert!(var.is_var() && self.deref(var) == var);
        let mut entries: SmallVec<[_; 4]> = self.attributes(var).collect();
        match (entries.iter().position(|entry| entry[0] == module.into()), value) {
            (Some(index), Some(value)) => entries[index][1] = value,
            (Some(index), None) => _ = entries.remove(index),
            (None, Some(value)) => entries.push([module.into(), value]),
            (None, None) => return,
        }
        let heap = &mut self.store.heap;
        let chain = (entries.iter().rev()).fold(Cell::NIL, |rest, &[module, value]| {
            heap.structure(atom::ATT, [module, value, rest])
        });
        if let Some(slot) = heap.attribute_slot(var.addr()) {
            self.store.assign(slot, chain);
        } else {
            let attributed = heap.new_attributed_var(chain);
            self.store.bind::<true>(var.addr(), attributed);
            self.store.has_attributes = true;
        }
        // While a global variable holds `log(List)`, the variable joins that list.
        if let Some(log) =
            self.global(atom::ATTRIBUTE_LOG).and_then(|log| self.heap().as_compound(log))
        {
            let longer = self.store.heap.cons(var, self.store.heap.arg(log, 0));
            self.assign_argument(log, 0, longer);
        }
    }

    /// Binds an unbound variable to an atomic term, on behalf of `module`. The hooks run only if
    /// another module has an attribute on it, and then that of `module` runs too.
    #[inline]
    pub(crate) fn bind_for(&mut self, module: Atom, var: Cell, value: Cell) {
        assert!(var.is_var() && self.deref(var) == var && !value.is_var() && !value.is_compound());
        if self.attributes(var).all(|entry| entry[0] == module.into()) {
            self.store.bind::<false>(var.addr(), value);
        } else {
            self.store.bind::<true>(var.addr(), value);
        }
    }
}
