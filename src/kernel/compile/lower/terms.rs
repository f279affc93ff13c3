//! Terms, and the variables that hold them.

use super::{Lowered, Lowering, MAX_VARS};
use crate::kernel::compile::Declined;
use crate::kernel::compile::goal::{Goal, Operation, Term, Var};
use crate::kernel::term::{Attributes, Cell, Tag, atom};

/// A term of more nodes than this is copied from a record, not written by instructions.
const MAX_INLINE_NODES: usize = 64;
const MAX_INLINE_BOX_CELLS: usize = 8;

impl Lowering<'_, '_> {
    pub(super) fn new_var(&mut self) -> Lowered<Var> {
        let var = self.spare.pop().map_or_else(|| self.unused_var(), Ok)?;
        self.temporaries.push(var);
        Ok(var)
    }

    fn unused_var(&mut self) -> Lowered<Var> {
        self.var_count += 1;
        if self.var_count > MAX_VARS { Err(Declined) } else { Ok(Var(self.var_count - 1)) }
    }

    pub(super) fn var(&mut self, cell: Cell) -> Lowered<Var> {
        if let Some(&var) = self.vars.get(&cell) {
            return Ok(var);
        }
        let var = self.unused_var()?;
        self.vars.insert(cell, var);
        Ok(var)
    }

    pub(super) fn term(&mut self, cell: Cell) -> Lowered<Term> {
        if self.compiler.heap.tree_size_at_most(cell, MAX_INLINE_NODES) {
            self.small_term(cell)
        } else {
            self.recorded_term(cell)
        }
    }

    pub(super) fn small_term(&mut self, cell: Cell) -> Lowered<Term> {
        let heap = &*self.compiler.heap;
        let cell = heap.deref(cell);
        Ok(match cell.tag() {
            Tag::Ref => Term::Var(self.var(cell)?),
            Tag::Boxed if heap.box_cells(cell).len() > MAX_INLINE_BOX_CELLS => {
                self.recorded_term(cell)?
            }
            Tag::Boxed => Term::Boxed(heap.box_cells(cell).to_vec()),
            Tag::Structure | Tag::List => {
                let node = heap.node(cell);
                let args = (0..node.arity())
                    .map(|index| self.small_term(self.compiler.heap.arg(node, index)));
                Term::Compound(node.functor, args.collect::<Lowered<_>>()?)
            }
            _ => Term::Const(cell),
        })
    }

    /// Records the term beside its variables, which are unified with the clause's after copying.
    pub(super) fn recorded_term(&mut self, cell: Cell) -> Lowered<Term> {
        let mut parts = self.compiler.heap.variables(cell);
        parts.insert(0, cell);
        let fields = parts.iter().map(|_| self.new_var()).collect::<Lowered<Vec<_>>>()?;
        let tuple = self.compiler.heap.compound(atom::BRACES, &parts).map_err(|_| Declined)?;
        let tuple = self.compiler.heap.record(tuple, Attributes::Drop);
        self.goals.push(Goal::Instantiate { tuple, fields: fields.clone() });
        for (&variable, &field) in parts.iter().zip(&fields).skip(1) {
            let var = self.var(variable)?;
            self.goals.push(Goal::Unify(var, Term::Var(field)));
        }
        Ok(Term::Var(fields[0]))
    }

    pub(super) fn held(&mut self, term: Term) -> Lowered<Var> {
        if let Term::Var(var) = term {
            return Ok(var);
        }
        let var = self.new_var()?;
        self.goals.push(Goal::Unify(var, term));
        Ok(var)
    }

    /// A variable that holds the term.
    pub(super) fn operand(&mut self, cell: Cell) -> Lowered<Var> {
        let term = self.term(cell)?;
        self.held(term)
    }

    pub(super) fn compute(&mut self, operation: Operation) -> Lowered<Var> {
        let result = self.new_var()?;
        self.goals.push(Goal::Compute(result, operation, self.setting.clone()));
        Ok(result)
    }

    pub(super) fn unify_with(&mut self, var: Var, cell: Cell) -> Lowered {
        let term = self.term(cell)?;
        self.goals.push(Goal::Unify(var, term));
        Ok(())
    }

    pub(super) fn compute_into(&mut self, operation: Operation, result: Cell) -> Lowered {
        let value = self.compute(operation)?;
        self.unify_with(value, result)
    }

    pub(super) fn unify(&mut self, left: Term, right: Term) -> Lowered {
        match (left, right) {
            (Term::Var(var), term) | (term, Term::Var(var)) => {
                self.goals.push(Goal::Unify(var, term))
            }
            (left, right) => {
                let var = self.held(left)?;
                self.goals.push(Goal::Unify(var, right));
            }
        }
        Ok(())
    }
}
