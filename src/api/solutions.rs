//! Rust iterators as predicates. `prolog/system/host.pl` drives them, and its cleanup goal drops them.

use std::sync::Arc;

use super::closure::Shared;
use super::host::{self, guarded};
use super::term::VariableId;
use super::transfer::Variables;
use super::{Call, Error, Machine, Term};
use crate::kernel::term::{self, Cell, atom};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$host_cursors" / 1 => |engine, [count]| engine.unify(count, Cell::count(engine.host.cursors.len())),
    "$host_next" / 5 => next,
    "$host_close" / 1 => |engine, [cursor]| close_from(engine, engine.count_arg(cursor)?).map(|()| true),
};

fn next(engine: &mut Engine, [cursor, rest @ ..]: [Cell; 5]) -> term::Result<bool> {
    let index = engine.count_arg(cursor)?;
    let mut cursors = std::mem::take(&mut engine.host.cursors);
    let outcome = cursors.get_mut(index).map_or(Ok(false), |advance| advance(engine, rest));
    engine.host.cursors = cursors;
    // It may have taken any time.
    engine.vm.request_poll();
    outcome
}

/// Drops this iterator and all later ones, the newest first.
pub(super) fn close_from(engine: &mut Engine, first: usize) -> term::Result<()> {
    let closed = engine.host.cursors.split_off(first.min(engine.host.cursors.len()));
    let outcomes = closed.into_iter().rev().map(|cursor| guarded(engine, || drop(cursor)));
    outcomes.fold(Ok(()), Result::and)
}

/// A call that has more solutions to give.
struct Cursor<I> {
    solutions: I,
    args: Vec<Term>,
    /// The variables of the arguments, in the order of `term_variables/2`.
    variables: Vec<VariableId>,
}

impl<I, S> Cursor<I>
where
    I: Iterator<Item = Result<S, Error>>,
    S: IntoIterator<Item: Into<Term>>,
{
    fn advance(&mut self, engine: &mut Engine, cells: [Cell; 4]) -> term::Result<bool> {
        let [head, variables, solution, is_last] = cells;
        // The collector may have moved the variables since the last solution.
        let variables = Variables::pairing(&self.variables, engine.list_arg(variables)?);
        let mut call = Call::resume(engine, head, self.args.clone(), variables)?;
        let found = call.run(|_| {
            let Some(values) = self.solutions.next().transpose()? else { return Ok(None) };
            // One too many is enough to tell.
            let values: Vec<Term> =
                values.into_iter().take(self.args.len() + 1).map(Into::into).collect();
            Ok(Some((values, self.solutions.size_hint().1 == Some(0))))
        })?;
        let Some((values, is_known_last)) = found else {
            return Ok(false);
        };
        if values.len() != self.args.len() {
            let cause = engine.atom("a solution must have one value for each argument");
            return Err(term::Error::Formal(engine.structure("system_error", [cause])));
        }
        let values = call.import_arguments(&values)?;
        let name = engine.callable_arg(head)?.name();
        let values = engine.heap_mut().compound(name, &values)?;
        let verdict = if is_known_last { atom::TRUE } else { atom::FALSE };
        Ok(engine.unify(solution, values)? && engine.unify(is_last, verdict.into())?)
    }
}

impl Machine {
    /// Makes a closure the predicate `name/arity`, as [`define`](Self::define) does, with any number
    /// of solutions.
    ///
    /// The closure returns an iterator. Each item has a value for every argument, and is a solution
    /// if they all unify. For an input, give the argument itself or a [new variable](Term::variable).
    /// An `Err` throws. Panics are treated as for `define`.
    ///
    /// An item is taken only when Prolog asks for another solution. The iterator is dropped as soon
    /// as it ends, is cut off, or is left by an exception or by the end of the query. If its
    /// [`size_hint`](Iterator::size_hint) tells that an item was the last, no choice point is left.
    ///
    /// ```
    /// use herbrand::Machine;
    ///
    /// let mut machine = Machine::new()?;
    /// machine.define_many("divisor", 2, |call| {
    ///     let number: u64 = call.get(0)?;
    ///     Ok((1..=number).filter(move |d| number % d == 0).map(move |d| Ok([number, d])))
    /// })?;
    /// let answer = machine.query("findall(D, divisor(12, D), Ds)").first()?.unwrap();
    /// assert_eq!(answer.get::<Vec<u64>>("Ds")?, [1, 2, 3, 4, 6, 12]);
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// An [`Error::Exception`] if the standard reserves the name.
    pub fn define_many<F, I, S>(
        &mut self,
        name: &str,
        arity: usize,
        closure: F,
    ) -> Result<(), Error>
    where
        F: FnMut(&Call<'_>) -> Result<I, Error> + Send + 'static,
        I: IntoIterator<Item = Result<S, Error>, IntoIter: Send + 'static>,
        S: IntoIterator<Item: Into<Term>>,
    {
        self.define_many_in("user", name, arity, closure)
    }

    /// As [`define_many`](Self::define_many), but in a module, as for [`define_in`](Self::define_in).
    ///
    /// # Errors
    /// An [`Error::Exception`] if the standard reserves the name, or the module is `system`.
    pub fn define_many_in<F, I, S>(
        &mut self,
        module: &str,
        name: &str,
        arity: usize,
        closure: F,
    ) -> Result<(), Error>
    where
        F: FnMut(&Call<'_>) -> Result<I, Error> + Send + 'static,
        I: IntoIterator<Item = Result<S, Error>, IntoIter: Send + 'static>,
        S: IntoIterator<Item: Into<Term>>,
    {
        let closure = Shared::new(closure);
        let open = move |engine: &mut Engine, head| {
            let mut call = Call::begin(engine, head)?;
            let solutions =
                call.run(|call| Ok(closure.with(|closure| closure(call))?.into_iter()))?;
            let (args, variables) = call.suspend(head);
            let mut cursor = Cursor { solutions, args, variables };
            engine.host.cursors.push(Box::new(move |engine, cells @ [head, ..]| {
                cursor.advance(engine, cells).map_err(|error| host::blame(engine, head, error))
            }));
            Ok(true)
        };
        self.install([module, name], arity, "$host_solutions", Arc::new(open))
    }
}
