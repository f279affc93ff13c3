//! The standard's conversion of a term to a body (ISO 7.6.2).

use smallvec::SmallVec;

use super::Module;
use crate::kernel::term::{Cell, Compound, Error, Functor, Heap, Result, atom};

/// Is this one of the constructs through which a cut passes?
#[inline]
pub(crate) fn is_control(functor: Functor) -> bool {
    functor.arity() == 2
        && matches!(
            functor.name(),
            atom::COMMA | atom::SEMICOLON | atom::ARROW | atom::SOFT_ARROW | atom::BAR
        )
}

/// Removes the prefixes `Atom:`, and returns the innermost module with the dereferenced rest.
#[inline]
pub(crate) fn strip_module(heap: &Heap, mut module: Module, term: Cell) -> Result<(Module, Cell)> {
    let mut rest = heap.deref(term);
    let mut steps = 0;
    while let Some([prefix, inner]) = heap.matching(rest, atom::COLON)
        && let Some(name) = prefix.as_atom()
    {
        (module, rest) = (Module(name), inner);
        steps += 1;
        if steps > heap.index_of(heap.top()) {
            return Err(Error::Representation("acyclic_term"));
        }
    }
    Ok((module, rest))
}

/// The parts of a control construct, and how many leading ones are not goals.
#[inline(always)]
fn control_node(heap: &Heap, term: Cell) -> Option<(Compound, usize)> {
    let node = heap.as_compound(term)?;
    if node.functor == Functor::new(atom::COLON, 2) {
        let qualified = heap.arg(node, 0).as_atom().is_some();
        return (qualified && !heap.arg(node, 1).is_var()).then_some((node, 1));
    }
    is_control(node.functor).then_some((node, 0))
}

/// Checks that every goal in `term` is callable or a variable. Tells whether any is a variable.
pub(super) fn has_variable_goal(heap: &Heap, term: Cell) -> Result<bool> {
    // Only a cyclic or heavily shared body has more goals than the heap has cells.
    let mut budget = heap.index_of(heap.top()) + (1 << 20);
    let mut found = false;
    let mut pending: SmallVec<[Cell; 16]> = SmallVec::new();
    let mut next = Some(term);
    while let Some(goal) = next.take().or_else(|| pending.pop()) {
        let goal = heap.deref(goal);
        if let Some((node, skipped)) = control_node(heap, goal) {
            budget = budget.checked_sub(1).ok_or(Error::Resource("body_size"))?;
            next = Some(heap.args(node)[skipped]);
            if skipped == 0 {
                pending.push(heap.args(node)[1]);
            }
        } else if goal.is_var() {
            found = true;
        } else if !goal.is_compound() && goal.as_atom().is_none() {
            return Err(Error::Type("callable", term));
        }
    }
    Ok(found)
}

/// Returns `term` with `call/1` around each variable that stands for a goal.
pub(crate) fn to_body(heap: &mut Heap, term: Cell) -> Result<Cell> {
    if !has_variable_goal(heap, term)? {
        return Ok(heap.deref(term));
    }
    let root = heap.cons(term, Cell::NIL).addr();
    let mut pending = vec![root];
    while let Some(slot) = pending.pop() {
        let goal = heap.deref(heap.get(slot));
        if goal.is_var() {
            let call = heap.structure(atom::CALL, [goal]);
            heap.set(slot, call);
        } else if let Some((node, skipped)) = control_node(heap, goal) {
            let copy = heap.compound(node.name(), &[heap.arg(node, 0), heap.arg(node, 1)])?;
            heap.set(slot, copy);
            pending.extend((skipped..2).map(|index| heap.node(copy).args.plus(index)));
        }
    }
    Ok(heap.get(root))
}
