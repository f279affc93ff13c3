//! Destructive assignment: to arguments, and to global variables.

use super::Vm;
use crate::kernel::term::{Addr, Atom, Attributes, Cell, Compound, Result};

/// How long an assignment holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lasting {
    UntilBacktracking,
    /// A copy of the value is stored, which backtracking leaves alone.
    ForGood,
}

#[inline(always)]
fn argument_cell(node: Compound, index: usize) -> Addr {
    assert!(index < node.arity());
    node.args.plus(index)
}

impl Vm {
    /// Gives the argument at `index`, counting from 0, a value until backtracking.
    #[inline(always)]
    pub(crate) fn assign_argument(&mut self, node: Compound, index: usize, value: Cell) {
        self.assign(argument_cell(node, index), value);
    }

    /// Gives an argument an atom or a small integer, which backtracking leaves.
    #[inline(always)]
    pub(crate) fn overwrite_argument(&mut self, node: Compound, index: usize, value: Cell) {
        assert!(!value.is_pointer());
        self.store.heap.set(argument_cell(node, index), value);
    }

    /// `setarg/3` and `nb_setarg/3`.
    pub(crate) fn set_argument(
        &mut self,
        node: Compound,
        index: usize,
        value: Cell,
        lasting: Lasting,
    ) -> Result<bool> {
        let cell = argument_cell(node, index);
        // A value that lasts is a copy, which cannot hold the cell.
        if lasting == Lasting::UntilBacktracking
            && !self.store.admits_assignment(node.term(), cell, value)?
        {
            return Ok(false);
        }
        self.set_cell(cell, value, lasting).map(|()| true)
    }

    /// Gives a variable of a goal that has just been read its value.
    pub(crate) fn set_parameter(&mut self, var: Cell, value: Cell) {
        assert!(var.is_var());
        self.store.overwrite(var.addr(), value);
    }

    #[inline]
    pub(crate) fn global(&self, name: Atom) -> Option<Cell> {
        self.globals.get(&name).map(|pair| self.deref(self.heap().get(pair.addr())))
    }

    pub(crate) fn set_global(&mut self, name: Atom, value: Cell, lasting: Lasting) -> Result<()> {
        if !self.globals.contains_key(&name) {
            self.ensure_program_room(0)?;
            let pair = self.store.heap.cons(Cell::NIL, Cell::NIL);
            self.freeze_heap();
            self.globals.insert(name, pair);
        }
        self.set_cell(self.globals[&name].addr(), value, lasting)
    }

    pub(crate) fn delete_global(&mut self, name: Atom) {
        self.globals.remove(&name);
    }

    pub(crate) fn global_names(&self) -> impl Iterator<Item = Atom> {
        self.globals.keys().copied()
    }

    fn set_cell(&mut self, cell: Addr, mut value: Cell, lasting: Lasting) -> Result<()> {
        if lasting == Lasting::UntilBacktracking {
            self.assign(cell, value);
            return Ok(());
        }
        self.keep_from_being_unbound(cell);
        if value.is_pointer() {
            value = self.copy(value, Attributes::Keep)?;
            self.freeze_heap();
        }
        self.overwrite(cell, value);
        Ok(())
    }

    /// An argument that was a variable may have been bound to another one, by the very `arg/3` that
    /// found it. Undoing that must not undo the lasting value that takes its place.
    #[inline]
    fn keep_from_being_unbound(&mut self, cell: Addr) {
        let held = self.heap().get(cell);
        if !held.is_var() || held == Cell::var(cell) {
            return;
        }
        let (stand_in, mut end) = (self.store.heap.new_var().addr(), self.store.trail.mark());
        for choice in self.choices() {
            let (start, heap_top) = (choice.header().trail, choice.header().heap_top);
            if heap_top.max(self.memory.frozen_top) <= cell {
                return;
            } else if self.store.trail.redirect(start, end, cell, stand_in) {
                return self.freeze_heap();
            }
            end = start;
        }
    }

    #[inline(always)]
    fn assign(&mut self, cell: Addr, value: Cell) {
        // A dereferenced value cannot close a loop of references.
        let value = self.deref(value);
        if value != Cell::var(cell) {
            self.store.assign(cell, value);
        }
    }
}
