//! Attributed variables. The attributes are a chain `att(Module, Value, Rest)` that ends in `[]`.

use smallvec::SmallVec;

use super::Vm;
use crate::kernel::term::{Addr, Atom, Cell, Compound, Tag, atom};

impl Vm {
    /// Might any variable have attributes?
    pub(crate) fn has_attributes(&self) -> bool {
        self.store.has_attributes
    }

    /// Has an attributed variable been bound whose hooks have yet to run?
    #[inline(always)]
    pub(crate) fn has_woken(&self) -> bool {
        !self.store.woken.is_empty()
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
        self.log_attributed(var);
    }

    pub(crate) fn delete_attributes(&mut self, var: Cell) {
        if let Some(slot) = var.is_var().then(|| self.heap().attribute_slot(var.addr())).flatten() {
            self.store.assign(slot, Cell::NIL);
        }
    }

    /// The term `log(List)`, while `call_residue_vars/2` keeps one in a global variable.
    fn attribute_log(&self) -> Option<Compound> {
        self.heap().as_compound(self.global(atom::ATTRIBUTE_LOG)?)
    }

    fn log_attributed(&mut self, var: Cell) {
        if let Some(log) = self.attribute_log() {
            let longer = self.store.heap.cons(var, self.store.heap.arg(log, 0));
            self.assign_argument(log, 0, longer);
        }
    }

    /// Logs the attributed variables among the copies that have just been made from `start` up.
    #[inline]
    pub(super) fn log_copies(&mut self, mut start: Addr) {
        let end = self.heap().top();
        if !self.store.has_attributes || self.attribute_log().is_none() {
            return;
        }
        while start < end {
            let cell = self.heap().get(start);
            if cell == Cell::ATTRIBUTED {
                self.log_attributed(Cell::var(start.minus(1)));
            }
            start = start.plus(1 + if cell.has(Tag::Header) { cell.box_words() } else { 0 });
        }
    }

    /// Binds `var` to an atomic term, if it is unbound and has `attribute` for `module`. The hooks
    /// run only if another module has an attribute on it, and then that of `module` runs too.
    #[inline]
    pub(crate) fn bind_for(&mut self, module: Atom, attribute: Cell, var: Cell, value: Cell) {
        assert!(!value.is_var() && !value.is_compound());
        if !var.is_var() || self.heap().get(var.addr()) != var {
            return;
        }
        let first = self.heap().as_compound(self.attribute_chain(var));
        if first.is_some_and(|link| self.heap().args(link) == [module.into(), attribute, Cell::NIL])
        {
            self.store.bind::<false>(var.addr(), value);
        } else if self.attribute(var, module) == Some(attribute) {
            self.store.bind::<true>(var.addr(), value);
        }
    }
}
