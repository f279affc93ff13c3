//! What a library's predicate gets: its state, the meter, and terms.

use std::any::Any;

use super::State;
use crate::kernel::term::{Atom, Cell, CheckedHeap, Compound, Error, Number, Result};
use crate::system::builtins::text::Form;
use crate::system::engine::Engine;

/// The steps of a library's work that count as one inference.
const STEPS_PER_INFERENCE: usize = 4;
/// The steps between two looks at the limits.
const STEPS_BETWEEN_LOOKS: usize = 1 << 12;

/// The engine during one call of a library. It can be read freely, and changed only by the methods
/// here. The collector does not run meanwhile, so cells stay valid until the call returns.
pub(crate) struct Context<'a> {
    pub(in crate::system) engine: &'a mut Engine,
}

impl std::ops::Deref for Context<'_> {
    type Target = Engine;

    #[inline(always)]
    fn deref(&self) -> &Engine {
        self.engine
    }
}

impl Engine {
    /// Runs a library's code, and counts the work that it has done and the memory that it has kept.
    #[inline(always)]
    pub(crate) fn run_library<T>(
        &mut self,
        run: impl FnOnce(&mut Context) -> Result<T>,
    ) -> Result<T> {
        let mut context = Context { engine: self };
        let result = run(&mut context);
        match context.count() {
            Err(error) if result.is_ok() => Err(error),
            _ => result,
        }
    }

    /// The goal to run for a query of the prompt or the command line.
    pub(crate) fn wrap_query(&mut self, goal: Cell) -> Result<Cell> {
        (self.extensions.iter())
            .try_fold(goal, |goal, library| self.run_library(|cx| (library.wrap_query)(cx, goal)))
    }
}

/// The state and the meter.
impl Context<'_> {
    /// The same context, for a struct to hold.
    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> Context<'_> {
        Context { engine: self.engine }
    }

    #[inline(always)]
    pub(crate) fn with_args<const N: usize>(
        &mut self,
        run: impl FnOnce(&mut Self, [Cell; N]) -> Result<bool>,
    ) -> Result<bool> {
        run(self, self.vm.builtin_arguments())
    }

    #[inline(always)]
    pub(crate) fn with_state_and_args<S: State + Default, const N: usize>(
        &mut self,
        args: [Cell; N],
        run: impl FnOnce(&mut Self, &mut S, [Cell; N]) -> Result<bool>,
    ) -> Result<bool> {
        self.with_state(|context, state| run(context, state, args))
    }

    /// Lends `run` the machine's state of this type.
    #[inline(always)]
    pub(crate) fn with_state<S: State + Default, T>(
        &mut self,
        run: impl FnOnce(&mut Self, &mut S) -> T,
    ) -> T {
        let (position, mut state) = self.engine.states.lend::<S>();
        let own = (&mut *state as &mut dyn Any).downcast_mut().expect("it was found by its type");
        let result = run(self, own);
        self.engine.states.put_back(position, state);
        result
    }

    /// Counts steps of work, each of about the cost of a look at one cell. It fails once a limit
    /// has passed, the query is interrupted, or the libraries hold too much memory. Pass the error on.
    #[inline(always)]
    pub(crate) fn tick(&mut self, steps: usize) -> Result<()> {
        self.engine.states.steps += steps;
        if self.states.steps < STEPS_BETWEEN_LOOKS { Ok(()) } else { self.look_at_limits() }
    }

    #[cold]
    fn look_at_limits(&mut self) -> Result<()> {
        self.count()?;
        if self.vm.is_overdue() {
            return Err(Error::Overdue);
        }
        // Half of the atoms may be garbage, which is not swept during a call.
        let fits = self.atoms().bytes() / 2 <= self.vm.memory_limit();
        if fits { Ok(()) } else { Err(Error::OUT_OF_MEMORY) }
    }

    #[inline(always)]
    fn count(&mut self) -> Result<()> {
        let steps = std::mem::take(&mut self.engine.states.steps);
        self.engine.vm.charge((steps / STEPS_PER_INFERENCE) as u64);
        if self.engine.states.count_memory() { self.ensure_program_room(0) } else { Ok(()) }
    }

    /// Fails unless the libraries may hold `bytes` more. Ask before making a large container.
    #[inline(never)]
    pub(crate) fn ensure_program_room(&mut self, bytes: usize) -> Result<()> {
        self.engine.states.count_memory();
        self.engine.ensure_program_room(bytes)
    }
}

/// Building terms.
impl Context<'_> {
    #[inline(always)]
    pub(crate) fn heap_mut(&mut self) -> CheckedHeap<'_> {
        self.engine.heap_mut().checked()
    }

    pub(crate) fn atom(&mut self, text: &str) -> Cell {
        self.engine.atom(text)
    }

    pub(crate) fn intern(&mut self, text: &str) -> Atom {
        self.engine.atoms_mut().intern(text)
    }

    /// An atom that is never freed. It is private if it begins with `$`.
    pub(crate) fn intern_static(&mut self, text: &'static str) -> Atom {
        self.engine.atoms_mut().intern_static(text)
    }

    pub(crate) fn structure<const N: usize>(
        &mut self,
        name: &str,
        args: [Cell; N],
    ) -> Result<Cell> {
        let name = self.intern(name);
        self.heap_mut().structure(name, args)
    }

    #[inline]
    pub(crate) fn evaluate(&mut self, expression: Cell) -> Result<Number> {
        self.heap().ensure_room(0)?;
        self.engine.evaluate(expression)
    }

    /// The term that stands for `error`, raised by the predicate `context`.
    pub(crate) fn ball(&mut self, error: Error, context: Option<(&str, usize)>) -> Result<Cell> {
        self.engine.vm.ensure_trail_room().map(|()| self.engine.vm.ball(error, context))
    }
}

/// Changing terms. Backtracking undoes all but `overwrite_argument`.
impl Context<'_> {
    #[inline(always)]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        self.vm.ensure_trail_room()?;
        self.engine.unify(left, right)
    }

    pub(crate) fn unify_list(&mut self, cell: Cell, items: Vec<Cell>) -> Result<bool> {
        let list = self.heap_mut().list(items)?;
        self.unify(cell, list)
    }

    pub(crate) fn unify_text(&mut self, cell: Cell, form: Form, text: &str) -> Result<bool> {
        self.vm.ensure_trail_room()?;
        self.engine.unify_text(cell, form, text)
    }

    /// Gives the argument at `index`, counting from 0, a new value, with no occurs check.
    #[inline(always)]
    pub(crate) fn assign_argument(
        &mut self,
        node: Compound,
        index: usize,
        value: Cell,
    ) -> Result<()> {
        self.vm.ensure_trail_room()?;
        self.engine.vm.assign_argument(node, index, value);
        Ok(())
    }

    /// Gives an argument an atom or a small integer.
    #[inline(always)]
    pub(crate) fn overwrite_argument(&mut self, node: Compound, index: usize, value: Cell) {
        self.engine.vm.overwrite_argument(node, index, value);
    }

    /// Sets an attribute of an unbound variable. One that had none moves, so dereference it again.
    pub(crate) fn set_attribute(&mut self, var: Cell, module: Atom, value: Cell) -> Result<()> {
        self.heap().ensure_room(0)?;
        self.vm.ensure_trail_room()?;
        self.engine.vm.set_attribute(var, module, Some(value));
        Ok(())
    }

    /// Binds `var` to an atomic term, if it is unbound and has `attribute` for `module`. It wakes
    /// only if it has another attribute too.
    #[inline(always)]
    pub(crate) fn bind_for(
        &mut self,
        module: Atom,
        attribute: Cell,
        var: Cell,
        value: Cell,
    ) -> Result<()> {
        self.vm.ensure_trail_room()?;
        self.engine.vm.bind_for(module, attribute, var, value);
        Ok(())
    }
}
