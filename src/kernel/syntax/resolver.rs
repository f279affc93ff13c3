//! Applies the operator table to runs of names and operands, by operator precedence.
//!
//! A name may be a prefix, infix or postfix operator or a plain atom, and which it is can depend
//! on what follows. So operator names wait until the next operand or the end of the run, and are
//! then given their roles together. Nested runs share the stacks.

use smallvec::SmallVec;

use super::builder::Name;
use super::error::{Fault, Problem};
use super::operators::{MAX_PRIORITY, Operator, Roles};
use super::span::Span;
use crate::kernel::term::{Atom, Cell, Heap, atom};

/// What follows the waiting names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Operand,
    /// A numeric token, which a minus sign before it would join.
    Number,
    /// A comma or a bar that is an operator.
    Separator,
    End,
}

impl Next {
    fn is_operand(self) -> bool {
        matches!(self, Self::Operand | Self::Number)
    }
}

#[derive(Clone, Copy)]
struct Operand {
    term: Cell,
    priority: u16,
    /// Its principal operator, if it has one.
    span: Span,
}

/// A prefix or infix operator whose right operand is not complete.
#[derive(Clone, Copy)]
struct Incomplete {
    name: Name,
    left: Option<Cell>,
    operator: Operator,
}

/// The limits of one run.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// How many incomplete operators belong to the runs around it.
    base: usize,
    priority: u16,
}

pub(super) struct Resolver {
    swi: bool,
    scope: Scope,
    waiting: SmallVec<[(Name, Roles); 4]>,
    incomplete: SmallVec<[Incomplete; 16]>,
    /// The term just read. Without one, an operand is expected.
    operand: Option<Operand>,
}

impl Resolver {
    pub(super) fn new(swi: bool) -> Self {
        let scope = Scope { base: 0, priority: MAX_PRIORITY };
        Self { swi, scope, waiting: SmallVec::new(), incomplete: SmallVec::new(), operand: None }
    }

    /// The memory that its stacks take.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.waiting[..]) + size_of_val(&self.incomplete[..])
    }

    /// Starts a nested run of at most `priority`, and returns the scope to go back to.
    pub(super) fn enter(&mut self, priority: u16) -> Scope {
        std::mem::replace(&mut self.scope, Scope { base: self.incomplete.len(), priority })
    }

    pub(super) fn leave(&mut self, outer: Scope) {
        self.scope = outer;
    }

    pub(super) fn push_name(&mut self, name: Name, roles: Roles) {
        self.waiting.push((name, roles));
    }

    /// Prepares for an operand that starts at `span`.
    #[inline]
    pub(super) fn expect_operand(&mut self, span: Span, heap: &mut Heap) -> Result<(), Fault> {
        self.assign_roles(Next::Operand, heap)?;
        self.refuse_second_operand(span)
    }

    /// Prepares for the numeric token at `span`, and tells whether a minus sign belongs to it.
    pub(super) fn expect_number(&mut self, span: Span, heap: &mut Heap) -> Result<bool, Fault> {
        // In SWI-Prolog the sign must touch the digits.
        let apart =
            self.swi && self.waiting.last().is_some_and(|(name, _)| name.span.end < span.start);
        let negative = self.assign_roles(if apart { Next::Operand } else { Next::Number }, heap)?;
        self.refuse_second_operand(span)?;
        Ok(negative)
    }

    fn refuse_second_operand(&self, span: Span) -> Result<(), Fault> {
        match self.operand {
            Some(_) => Err(Problem::OperatorExpected.at(span)),
            None => Ok(()),
        }
    }

    pub(super) fn push_operand(&mut self, term: Cell) {
        self.operand = Some(Operand { term, priority: 0, span: Span::default() });
    }

    pub(super) fn has_operand(&self) -> bool {
        self.operand.is_some()
    }

    /// Gives each waiting name its role, and tells whether the last is the sign of a number.
    #[inline]
    pub(super) fn assign_roles(&mut self, next: Next, heap: &mut Heap) -> Result<bool, Fault> {
        if self.waiting.is_empty() { Ok(false) } else { self.assign_each_role(next, heap) }
    }

    fn assign_each_role(&mut self, next: Next, heap: &mut Heap) -> Result<bool, Fault> {
        let mut negative = false;
        for index in 0..self.waiting.len() {
            let (name, roles) = self.waiting[index];
            if self.has_operand() {
                match (roles.infix, roles.postfix) {
                    (Some(_), Some(operator)) if !self.operand_follows(index, next) => {
                        self.postfix(name, operator, heap)?;
                    }
                    (Some(operator), _) => self.infix(name, operator, heap)?,
                    (_, Some(operator)) => self.postfix(name, operator, heap)?,
                    _ => return Err(Problem::OperatorExpected.at(name.span)),
                }
            } else if self.is_sign(index, next) {
                negative = true;
            } else if let Some(operator) = self.as_prefix(index, next) {
                self.prefix(name, operator)?;
            } else {
                self.plain_atom(index, next)?;
            }
        }
        self.waiting.clear();
        Ok(negative)
    }

    /// Could an operand start after this waiting name?
    fn operand_follows(&self, index: usize, next: Next) -> bool {
        let following = self.waiting.get(index + 1);
        following.map_or(next.is_operand(), |(_, roles)| roles.prefix.is_some())
    }

    fn is_sign(&self, index: usize, next: Next) -> bool {
        next == Next::Number
            && matches!(self.waiting[index..], [(Name { atom: atom::MINUS, .. }, _)])
    }

    /// Decides whether a name in the place of an operand is a prefix operator. Wherever the
    /// standard allows a reading, this is that reading.
    fn as_prefix(&self, index: usize, next: Next) -> Option<Operator> {
        let roles = self.waiting[index].1;
        let operator = roles.prefix?;
        let applies = match self.waiting[index + 1..] {
            [] => next.is_operand(),
            [(_, second), ..] if !second.follows_operand() => true,
            // `- - a`, but not `X = dynamic - a`.
            [(_, second), ..] if second.prefix.is_some() || self.is_sign(index + 1, next) => {
                !roles.extension || operator.priority <= self.room()
            }
            // `\+ =`, but not `- = a`.
            [_] => !next.is_operand(),
            // Not `- = *`.
            [_, _] if !next.is_operand() => false,
            // `dynamic mod/2`, but not `- = - a`.
            [_, (_, third), ..] => third.follows_operand() && third.prefix.is_none(),
        };
        applies.then_some(operator)
    }

    fn innermost(&self) -> Option<&Incomplete> {
        self.incomplete[self.scope.base..].last()
    }

    /// The highest priority that the expected operand may have.
    fn room(&self) -> u16 {
        self.innermost().map_or(self.scope.priority, |outer| outer.operator.right_priority())
    }

    /// The standard lets an operator be an atom only if it is the whole run.
    fn plain_atom(&mut self, index: usize, next: Next) -> Result<(), Fault> {
        let (name, roles) = self.waiting[index];
        let last = index + 1 == self.waiting.len();
        if last && next.is_operand() && roles.follows_operand() {
            return Err(Problem::NoLeftOperand.at(name.span));
        }
        let alone = last && next == Next::End && self.innermost().is_none();
        if roles.any() && !(alone || self.swi || roles.extension) {
            return Err(Problem::OperatorAsOperand.at(name.span));
        }
        self.push_operand(name.atom.into());
        Ok(())
    }

    fn prefix(&mut self, name: Name, mut operator: Operator) -> Result<(), Fault> {
        if let Some(outer) = self.innermost()
            && operator.priority > self.room()
        {
            if !self.swi {
                return Err(Problem::PriorityClash(outer.name.span).at(name.span));
            }
            operator.priority = self.room().max(1);
        }
        self.incomplete.push(Incomplete { name, left: None, operator });
        Ok(())
    }

    pub(super) fn infix(
        &mut self,
        name: Name,
        operator: Operator,
        heap: &mut Heap,
    ) -> Result<(), Fault> {
        let left = Some(self.left_operand(name, operator, heap)?);
        self.incomplete.push(Incomplete { name, left, operator });
        Ok(())
    }

    fn postfix(&mut self, name: Name, operator: Operator, heap: &mut Heap) -> Result<(), Fault> {
        let left = self.left_operand(name, operator, heap)?;
        let term = apply(name.atom, None, left, heap).ok_or(Problem::OutOfMemory.at(name.span))?;
        self.operand = Some(Operand { term, priority: operator.priority, span: name.span });
        Ok(())
    }

    fn left_operand(
        &mut self,
        name: Name,
        operator: Operator,
        heap: &mut Heap,
    ) -> Result<Cell, Fault> {
        let left = self.complete_below(operator.priority, heap)?;
        if left.priority > operator.left_priority() {
            return Err(Problem::PriorityClash(left.span).at(name.span));
        }
        Ok(left.term)
    }

    /// Takes the operand, with the operators applied that have no room for `priority`.
    #[inline]
    fn complete_below(&mut self, priority: u16, heap: &mut Heap) -> Result<Operand, Fault> {
        let Some(mut operand) = self.operand.take() else {
            let span = self.innermost().map(|outer| outer.name.span);
            return Err(Problem::NoRightOperand.at(span.unwrap_or_default()));
        };
        while let Some(&Incomplete { name, left, operator }) = self.innermost()
            && operator.right_priority() < priority
        {
            self.incomplete.pop();
            let term = apply(name.atom, left, operand.term, heap);
            let term = term.ok_or(Problem::OutOfMemory.at(name.span))?;
            operand = Operand { term, priority: operator.priority, span: name.span };
        }
        Ok(operand)
    }

    /// Ends the run and gives its term.
    #[inline]
    pub(super) fn finish(&mut self, heap: &mut Heap) -> Result<Cell, Fault> {
        self.assign_roles(Next::End, heap)?;
        let whole = self.complete_below(u16::MAX, heap)?;
        if whole.priority > self.scope.priority && !self.swi {
            return Err(Problem::ArgumentPriority.at(whole.span));
        }
        Ok(whole.term)
    }
}

/// Builds an operator's term, unless the heap is full.
fn apply(name: Atom, left: Option<Cell>, last: Cell, heap: &mut Heap) -> Option<Cell> {
    heap.ensure_room(0).ok()?;
    Some(match left {
        Some(left) => heap.structure(name, [left, last]),
        None => heap.structure(name, [last]),
    })
}
