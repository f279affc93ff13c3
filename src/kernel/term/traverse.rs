//! Walks over one term: its leaves, its cycles, and the spine of a list.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::{Addr, Cell, Heap, Seen, Tag};

/// How a chain of list pairs ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListEnd {
    Nil,
    /// An unbound variable: the list is partial.
    Var(Cell),
    /// Any other term; for a cyclic list, one of its pairs.
    Other(Cell),
}

impl Heap {
    /// Shows `visit` the variables of `term`, depth first and left to right, perhaps repeatedly.
    pub(crate) fn visit_variables(
        &self,
        term: Cell,
        mut visit: impl FnMut(Cell) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        // A node met twice costs only its walk, which is cheaper than remembering it.
        let mut seen = Seen::ignoring(2048);
        let mut pending: SmallVec<[&[Cell]; 16]> = SmallVec::new();
        let mut siblings = std::slice::from_ref(&term);
        loop {
            while let Some(&first) = siblings.split_off_first() {
                let cell = self.deref(first);
                if !cell.is_pointer() {
                    continue;
                } else if cell.is_var() {
                    visit(cell)?;
                } else if !cell.has(Tag::Boxed) && seen.insert(cell.addr()) {
                    if !siblings.is_empty() {
                        pending.push(siblings);
                    }
                    siblings = self.args(self.node(cell));
                }
            }
            let Some(outer) = pending.pop() else { return ControlFlow::Continue(()) };
            siblings = outer;
        }
    }

    pub(crate) fn is_ground(&self, term: Cell) -> bool {
        let is_constant = |&cell: &Cell| !self.deref(cell).is_pointer();
        let parts =
            self.as_compound(term).map_or(std::slice::from_ref(&term), |node| self.args(node));
        parts.iter().all(is_constant)
            || self.visit_variables(term, |_| ControlFlow::Break(())).is_continue()
    }

    /// The distinct variables of `term`, in order of first occurrence.
    pub(crate) fn variables(&self, term: Cell) -> Vec<Cell> {
        const FEW: usize = 16;
        let mut variables = Vec::new();
        let mut later = Seen::default();
        let _ = self.visit_variables(term, |var| {
            let first_few = &variables[..variables.len().min(FEW)];
            if !first_few.contains(&var) && (variables.len() < FEW || later.insert(var.addr())) {
                variables.push(var);
            }
            ControlFlow::Continue(())
        });
        variables
    }

    pub(crate) fn is_acyclic(&self, term: Cell) -> bool {
        self.tree_size_at_most(term, 256) || self.cycle_entries(term).is_empty()
    }

    /// Has `term`, written out as a tree, at most `limit` nodes?
    pub(crate) fn tree_size_at_most(&self, term: Cell, limit: usize) -> bool {
        let mut size = 1;
        let mut pending: SmallVec<[Cell; 16]> = SmallVec::from_slice(&[term]);
        while let Some(cell) = pending.pop() {
            if let Some(node) = self.as_compound(cell) {
                size += node.arity();
                if size > limit {
                    return false;
                }
                pending.extend_from_slice(self.args(node));
            }
        }
        size <= limit
    }

    /// The subterms at which a depth-first walk re-enters a cycle. Every cycle has one.
    pub(crate) fn cycle_entries(&self, term: Cell) -> Vec<Cell> {
        let (mut entries, mut listed) = (Vec::new(), Seen::default());
        self.search_for_cycles([term], |entry, _| {
            entries.extend(listed.insert(entry.addr()).then_some(entry));
            ControlFlow::Continue(())
        });
        entries
    }

    /// Walks all that the roots reach, depth first, and returns the number of cells visited. Each
    /// time that it meets a term which it is inside, `found` gets that and the path from the root:
    /// the open terms, each with the address after the argument by which the walk went on.
    pub(in crate::kernel) fn search_for_cycles(
        &self,
        roots: impl IntoIterator<Item = Cell>,
        mut found: impl FnMut(Cell, &[(Cell, Addr)]) -> ControlFlow<()>,
    ) -> u64 {
        // A compound term has two cells at least. The first marks it as entered, the second as left.
        let (mut marks, mut path, mut visited) = (Seen::default(), Vec::<(Cell, Addr)>::new(), 0);
        let mut roots = roots.into_iter();
        loop {
            let cell = self.deref(match path.last_mut() {
                None => match roots.next() {
                    Some(root) => root,
                    None => return visited,
                },
                Some(&mut (term, next))
                    if self.node(term).args.plus(self.node(term).arity()) == next =>
                {
                    marks.insert(term.addr().plus(1));
                    path.pop();
                    continue;
                }
                Some((_, next)) => self.get(std::mem::replace(next, next.plus(1))),
            });
            visited += 1;
            if !cell.is_compound() {
                continue;
            } else if marks.insert(cell.addr()) {
                path.push((cell, self.node(cell).args));
            } else if !marks.contains(cell.addr().plus(1)) && found(cell, &path).is_break() {
                return visited;
            }
        }
    }

    /// Shows `visit` each dereferenced element of `list`. Brent's method stops it on a cycle.
    #[inline]
    pub(crate) fn walk_list(&self, list: Cell, visit: impl FnMut(Cell)) -> ListEnd {
        self.walk_prefix(list, usize::MAX, visit)
    }

    /// The same, but stops after `most` elements.
    #[inline]
    pub(crate) fn walk_prefix(
        &self,
        list: Cell,
        most: usize,
        mut visit: impl FnMut(Cell),
    ) -> ListEnd {
        let mut rest = self.deref(list);
        let (mut landmark, mut steps) = (rest, 0_usize);
        while rest.has(Tag::List) && steps < most {
            let pair = rest.untagged(Tag::List);
            visit(self.deref(self.get(pair)));
            rest = self.deref(self.get(pair.plus(1)));
            if rest == landmark {
                break;
            }
            steps += 1;
            if steps.is_power_of_two() {
                landmark = rest;
            }
        }
        match rest {
            Cell::NIL => ListEnd::Nil,
            _ if rest.is_var() => ListEnd::Var(rest),
            _ => ListEnd::Other(rest),
        }
    }
}
