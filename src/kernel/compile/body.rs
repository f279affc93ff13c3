//! The one decoder of control constructs, and the standard's conversion of a term to a body
//! (ISO 7.6.2). The compiler, `call/N` and every interpreter read bodies through it.

use smallvec::SmallVec;

use super::Module;
use crate::kernel::term::{Atom, Cell, Error, Functor, Heap, Result, Tag, atom};

/// A body, taken apart one level. The parts are dereferenced.
#[derive(Clone, Copy)]
pub(crate) enum Control {
    And(Cell, Cell),
    Or(Cell, Cell),
    /// `->`, or `*->` if it is soft, with or without an else-branch.
    If {
        condition: Cell,
        then: Cell,
        otherwise: Option<Cell>,
        is_soft: bool,
    },
    Cut,
    /// `Module:Body`. A cut passes through it.
    In(Module, Cell),
    /// A variable, or a qualified goal that a binding could turn into a control construct. It means
    /// `call/1` of itself, so a cut that it comes to hold is local.
    Variable,
    /// A call of a predicate, or a term that is not callable.
    Goal,
}

impl Control {
    #[inline(always)]
    pub(crate) fn of(heap: &Heap, body: Cell) -> Self {
        let body = heap.deref(body);
        let Some((name, left, right)) = binary(heap, body) else {
            return match body.as_atom() {
                Some(atom::CUT) => Self::Cut,
                _ if body.is_var() => Self::Variable,
                _ => Self::Goal,
            };
        };
        let conditional = |name, condition, then, otherwise| {
            let is_soft = name == atom::SOFT_ARROW;
            (is_soft || name == atom::ARROW).then_some(Self::If {
                condition,
                then,
                otherwise,
                is_soft,
            })
        };
        match name {
            atom::COMMA => Self::And(left, right),
            atom::SEMICOLON | atom::BAR => binary(heap, left)
                .and_then(|(name, condition, then)| conditional(name, condition, then, Some(right)))
                .unwrap_or(Self::Or(left, right)),
            atom::COLON => match left.as_atom() {
                Some(module) if !right.is_var() => Self::In(Module(module), right),
                _ if right.is_var() || (left.is_var() && may_cut(heap, right)) => Self::Variable,
                _ => Self::Goal,
            },
            _ => conditional(name, left, right, None).unwrap_or(Self::Goal),
        }
    }
}

/// The name and arguments of a dereferenced structure of arity 2.
#[inline(always)]
fn binary(heap: &Heap, term: Cell) -> Option<(Atom, Cell, Cell)> {
    let node = term.has(Tag::Structure).then(|| heap.structure_node(term))?;
    (node.arity() == 2).then(|| (node.name(), heap.arg(node, 0), heap.arg(node, 1)))
}

fn may_cut(heap: &Heap, goal: Cell) -> bool {
    goal == atom::CUT.into()
        || binary(heap, goal)
            .is_some_and(|(name, ..)| name == atom::COLON || is_control(Functor::new(name, 2)))
}

/// Is this a connective: a construct of two bodies?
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

/// Checks that every goal in `term` is callable or a [`Control::Variable`]. Tells whether any is
/// the latter.
pub(super) fn has_variable_goal(heap: &Heap, term: Cell) -> Result<bool> {
    // Only a cyclic or heavily shared body has more goals than the heap has cells.
    let mut budget = heap.index_of(heap.top()) + (1 << 20);
    let mut found = false;
    let mut pending: SmallVec<[Cell; 16]> = SmallVec::new();
    let mut next = Some(term);
    while let Some(goal) = next.take().or_else(|| pending.pop()) {
        match Control::of(heap, goal) {
            Control::Variable => found = true,
            Control::Cut | Control::Goal if heap.as_callable(goal).is_some() => {}
            Control::Cut | Control::Goal => return Err(Error::Type("callable", term)),
            _ => {
                budget = budget.checked_sub(1).ok_or(Error::Resource("body_size"))?;
                // The module of a qualified body is an atom, and so passes for a goal.
                let parts = heap.args(heap.node(heap.deref(goal)));
                next = Some(parts[0]);
                pending.push(parts[1]);
            }
        }
    }
    Ok(found)
}

/// Returns `term` ready to run, with `call/1` around each [`Control::Variable`].
pub(crate) fn to_body(heap: &mut Heap, term: Cell) -> Result<Cell> {
    wrap_variables(heap, term, |_| true)
}

/// The same for a rule that is to be stored. A qualified goal stays as it is written, which is how
/// `clause/2` shows it, so [`to_body`] must follow before the head is unified.
pub(crate) fn to_stored_body(heap: &mut Heap, term: Cell) -> Result<Cell> {
    wrap_variables(heap, term, Cell::is_var)
}

fn wrap_variables(heap: &mut Heap, term: Cell, is_wrapped: fn(Cell) -> bool) -> Result<Cell> {
    if !has_variable_goal(heap, term)? {
        return Ok(heap.deref(term));
    }
    let root = heap.cons(term, Cell::NIL).addr();
    let mut pending = vec![root];
    while let Some(slot) = pending.pop() {
        let goal = heap.deref(heap.get(slot));
        let copy = match Control::of(heap, goal) {
            Control::Variable if is_wrapped(goal) => heap.compound(atom::CALL, &[goal])?,
            Control::Variable | Control::Cut | Control::Goal => continue,
            _ => {
                let node = heap.node(goal);
                let copy = heap.compound(node.name(), &[heap.arg(node, 0), heap.arg(node, 1)])?;
                pending.extend([0, 1].map(|index| heap.node(copy).args.plus(index)));
                copy
            }
        };
        heap.set(slot, copy);
    }
    Ok(heap.get(root))
}
