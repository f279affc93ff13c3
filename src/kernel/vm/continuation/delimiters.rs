//! Delimiters, and what a library may see and change of the choice points above one.

use crate::kernel::term::{Atom, Cell};
use crate::kernel::unify::TrailEntry;
use crate::kernel::vm::Vm;
use crate::kernel::vm::host::Request;
use crate::kernel::vm::stack::Choice;

impl Vm {
    /// Makes the newest choice point a delimiter. Until [`Self::pop_delimiter`], no goal of the
    /// program may run without it.
    #[inline]
    pub(crate) fn push_delimiter(&mut self) {
        self.delimiters.push(self.b);
    }

    #[inline]
    pub(crate) fn pop_delimiter(&mut self) {
        self.delimiters.pop();
    }

    pub(in crate::kernel::vm) fn drop_delimiters_above(&mut self, choice: Choice) {
        while self.delimiters.pop_if(|delimiter| *delimiter > choice).is_some() {
            self.ask(Request::Unwound);
        }
    }

    #[inline]
    pub(crate) fn delimiter_count(&self) -> usize {
        self.delimiters.len()
    }

    /// The first argument saved in a delimiter, counting those from the outermost.
    #[inline]
    pub(crate) fn delimiter_argument(&self, depth: usize) -> Cell {
        self.delimiters.get(depth).map_or(Cell::NIL, |choice| self.deref(choice.argument(0).get()))
    }

    /// The innermost delimiter, or else the first choice point of the query.
    #[inline]
    pub(super) fn delimiter(&self) -> Choice {
        self.delimiters.last().copied().unwrap_or_else(|| self.query.base())
    }

    pub(crate) fn delimiter_level(&self) -> Cell {
        self.delimiter().level()
    }

    /// The level of the newest choice point.
    pub(crate) fn level(&self) -> Cell {
        self.b.level()
    }

    /// Removes the choice points above the innermost delimiter, unless one holds a cleanup goal.
    #[inline]
    pub(crate) fn cut_to_delimiter(&mut self) -> bool {
        let is_free = self.cleanup < self.delimiter();
        if is_free {
            self.cut_to(self.delimiter());
        }
        is_free
    }

    /// Removes the newest choice point, if it is the innermost delimiter.
    #[inline]
    pub(crate) fn remove_delimiter_choice(&mut self) {
        if self.delimiters.last() == Some(&self.b) {
            self.pop_choice();
        }
    }

    /// Every term that a choice point has saved.
    pub(crate) fn saved_arguments(&self) -> impl Iterator<Item = Cell> {
        let arguments = |choice: Choice| {
            (0..choice.header().arity).map(move |position| choice.argument(position).get())
        };
        self.choices().flat_map(arguments).map(|cell| self.deref(cell))
    }

    /// Changes a global variable that holds a small integer, as if that had been done just after the
    /// choice point at `level` was pushed. So only backtracking to that one undoes it.
    pub(crate) fn amend_global(
        &mut self,
        name: Atom,
        level: Cell,
        mut amend: impl FnMut(Cell) -> u32,
    ) {
        let newer = || self.choices().take_while(|&choice| choice > Choice::at_level(level));
        let (newer, cell) = (newer().collect::<Vec<_>>(), self.globals.get(&name));
        let (Some(oldest), Some(cell)) = (newer.last(), cell.map(|pair| pair.addr())) else {
            return;
        };
        let (mark, mut amend) = (oldest.header().trail, |old| Cell::int(amend(old).into()));
        let (trail, now) = (&mut self.store.trail, self.store.heap.get(cell));
        let (entries, mut first): (Vec<_>, _) = (trail.entries(mark, trail.mark()).collect(), None);
        trail.truncate(mark);
        for entry in entries.into_iter().rev() {
            trail.push_entry(match entry {
                TrailEntry::Assignment(addr, old) if addr == cell => {
                    first.get_or_insert(old);
                    TrailEntry::Assignment(addr, amend(old))
                }
                other => other,
            });
        }
        let mut below = trail.entries(Choice::at_level(level).header().trail, mark);
        let is_logged = below.any(|entry| entry.addr() == cell);
        drop(below);
        self.store.overwrite(cell, amend(now));
        if !is_logged {
            self.store.backdate_assignment(mark, cell, first.unwrap_or(now));
            newer.iter().for_each(|choice| choice.edit(|it| it.trail = it.trail.plus(2)));
        }
    }
}
