//! Calls, and the filling of registers with their arguments.

use rustc_hash::FxHashMap;

use super::Generator;
use crate::kernel::compile::goal::{Term, Var, VarSet};
use crate::kernel::compile::instruction::{Builtin, Call, Execute, Move};
use crate::kernel::compile::operand::{BuiltinId, MAX_BUILTIN_ARITY, X};
use crate::kernel::compile::{FreshArgs, Module};
use crate::kernel::term::Functor;

impl Generator<'_> {
    pub(super) fn call(
        &mut self,
        module: Module,
        functor: Functor,
        args: &[Term],
        live_after: &VarSet,
        last: bool,
    ) {
        let is_fresh = |&position: &usize| match args[position] {
            Term::Var(var) if self.options.track_freshness && self.state.is_unbound(var) => {
                args.iter().map(|arg| arg.occurrences(var)).sum::<usize>() == 1
            }
            _ => false,
        };
        let fresh = FreshArgs::of((0..args.len()).filter(is_fresh));
        let link = self.linker.link(module, functor, fresh);

        if !last {
            self.save(live_after);
        }
        let registers: Vec<_> = (0..args.len()).map(X::new).collect();
        self.fill(&registers, args, live_after);
        self.check_memory();
        if last {
            self.deallocate();
            self.emit(Execute { link });
            self.state.reachable = false;
            return;
        }
        let live = self.live_slots(live_after);
        self.emit(Call { link, live });
        args.iter().for_each(|arg| self.expose(arg));
        self.state.clear_registers();
        self.state.may_have_woken = false;
        (self.state.unchecked_cells, self.state.run) = (0, 0);
    }

    /// Puts each term in its register, as if all at once. New variables in `to_save` are saved.
    pub(super) fn fill(&mut self, registers: &[X], terms: &[Term], to_save: &VarSet) {
        const SEARCHED: usize = 12;
        let floor = registers.iter().map(|register| register.index() + 1).max().unwrap_or(0);
        let first_temporary = self.first_temporary;
        self.first_temporary = first_temporary.max(floor);
        let mut unfilled: Vec<_> = registers.iter().copied().zip(terms).collect();
        unfilled.retain(|&(register, term)| !matches!(*term, Term::Var(var) if self.state.holder(register) == Some(var)));
        let mut uses = FxHashMap::<Var, usize>::default();
        unfilled
            .iter()
            .for_each(|(_, term)| term.each_var(&mut |var| *uses.entry(var).or_default() += 1));
        let mut freed = None;
        while !unfilled.is_empty() {
            // A register is blocked while another term needs the variable that only it holds.
            let blocker = |index: usize| {
                let (register, term) = unfilled[index];
                let var = self.state.holder(register).filter(|&var| !self.state[var].saved)?;
                (*uses.get(&var)? > term.occurrences(var)).then_some(var)
            };
            // In a wide call, only a few are worth a look: the likeliest is the one just unblocked.
            let unblocked = || unfilled.iter().position(|&(register, _)| Some(register) == freed);
            let index = (0..unfilled.len().min(SEARCHED)).find(|&index| blocker(index).is_none());
            let others = || unblocked().into_iter().chain([unfilled.len() - 1]);
            let index =
                index.or_else(|| others().find(|&index| blocker(index).is_none())).unwrap_or(0);
            if let Some(var) = blocker(index) {
                let (to, from) = (self.scratch(), unfilled[index].0);
                self.emit(Move { to, from });
                self.state.assign(var, to);
            }
            let (register, term) = unfilled.remove(index);
            term.each_var(&mut |var| {
                *uses.entry(var).or_default() -= 1;
                freed = self.state[var].register;
            });
            let mut needed = to_save.clone();
            term.each_var(&mut |var| needed.extend((uses[&var] > 0).then_some(&var)));
            self.build(register, term, &needed);
            if !matches!(*term, Term::Var(var) if self.state.holder(register) == Some(var)) {
                self.state.reserve(register);
            }
            if to_save.iter().next().is_some() {
                self.save(to_save);
            }
        }
        self.first_temporary = first_temporary;
    }

    pub(super) fn builtin(
        &mut self,
        builtin: BuiltinId,
        module: Module,
        vars: &[Var],
        live: &VarSet,
    ) {
        let mut args = [X::new(0); MAX_BUILTIN_ARITY];
        for (arg, &var) in args.iter_mut().zip(vars) {
            *arg = self.fetch(var);
        }
        let is_fresh = |var: Var| {
            self.state[var].fresh && vars.iter().filter(|&&other| other == var).count() == 1
        };
        let fresh = FreshArgs::of((0..vars.len()).filter(|&position| is_fresh(vars[position])));
        vars.iter().for_each(|&var| self.state[var].fresh = false);
        if self.options.is_users && module != Module::SYSTEM {
            // The program may define this name while the clause runs.
            self.wake_point(live);
        }
        self.emit(Builtin { builtin, arity: vars.len() as u16, fresh, module, args });
        self.state.may_have_woken = true;
        self.state.types.clear();
    }

    pub(super) fn validate(&mut self, builtin: BuiltinId, var: Var) {
        if !self.state.is_unbound(var) {
            let args = [self.fetch(var); MAX_BUILTIN_ARITY];
            self.emit(Builtin {
                builtin,
                arity: 1,
                fresh: FreshArgs::NONE,
                module: Module::SYSTEM,
                args,
            });
        }
    }
}
