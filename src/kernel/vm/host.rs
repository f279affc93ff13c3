//! What the machine needs from the system around it, and the loop that asks for it.
//!
//! No instruction calls out of the machine. One that needs a built-in or a library leaves a
//! [`Request`] and returns to the loop in [`run`], which serves it and goes on.

use super::dispatch::Flow;
use super::execute::Callee;
use super::{Effect, Vm, query::State};
use crate::kernel::compile::instruction::{self, units_of};
use crate::kernel::compile::operand::{BuiltinId, LinkAddr, PredicateId};
use crate::kernel::compile::{CodeAddr, FreshArgs, Module};
use crate::kernel::term::{Atom, Functor, Result};

pub(crate) trait Host {
    fn vm(&mut self) -> &mut Vm;

    /// Runs a built-in on [`Vm::builtin_arguments`].
    fn run_builtin(&mut self, builtin: BuiltinId) -> Result<bool>;

    /// The predicate that the built-in's errors name.
    fn builtin_context(&self, builtin: BuiltinId) -> (&'static str, usize);

    fn builtin_effect(&self, builtin: BuiltinId) -> Effect;

    /// The predicate that a goal in `module` calls. This may load a library.
    fn find_predicate(&mut self, module: Module, functor: Functor) -> Option<PredicateId>;

    /// The predicate `Module:Name(Goal, CallingModule)` that takes this call in place of `id`, if any.
    fn interceptor(&mut self, id: PredicateId) -> Option<(Module, Atom)>;

    /// Tells whether a call of a predicate that does not exist is an error. If not, it fails.
    fn refuses_unknown(&mut self, module: Module, functor: Functor) -> bool;

    /// The memory that the host holds for the program. Asked before every built-in.
    fn held_bytes(&self) -> usize;

    fn roots(&self) -> Roots;

    /// A throw or the end of the query may have removed delimiters.
    fn unwound(&mut self);

    /// Takes the database's log of changes to watched predicates.
    fn take_changes(&mut self);
}

/// What the host's tables mention, and a sweep must therefore keep.
#[derive(Default)]
pub(crate) struct Roots {
    pub(crate) atoms: Vec<Atom>,
    pub(crate) code: Vec<CodeAddr>,
}

#[derive(Clone, Copy)]
pub(super) enum Request {
    Resolve(LinkAddr),
    /// A call by a name that has no entry.
    Call(Callee),
    /// Free unused code, and perhaps atoms. The first `arity` registers are live.
    Sweep {
        arity: usize,
        atoms: bool,
    },
    Unwound,
    Changed,
}

impl Vm {
    fn is_linked_to_own(&self, link: LinkAddr) -> bool {
        let (module, functor) = self.linked_name(link);
        self.database.provided(module, functor).is_some()
    }

    #[inline(always)]
    pub(super) fn ask(&mut self, request: Request) -> Flow {
        self.query.request = Some(request);
        Flow::Pause
    }
}

/// Executes instructions until the query has an outcome.
pub(super) fn run(host: &mut impl Host) {
    host.vm().memory.held_by_host = host.held_bytes();
    host.vm().limit_native_stack();
    while let State::Running = host.vm().query.state {
        host.vm().run_handlers();
        if let Some(builtin) = host.vm().query.builtin.take() {
            run_builtin(host, builtin);
        }
        // Serving one request may poll or throw, and so make another.
        while host.vm().query.request.is_some() {
            serve(host);
        }
    }
}

#[inline(always)]
fn run_builtin(host: &mut impl Host, builtin: BuiltinId) {
    let vm = host.vm();
    if let Some(functor) = vm.database.shadowing(builtin, vm.context)
        && vm.call_in_place_of_builtin(functor)
    {
        return;
    }
    if host.vm().watches_effects() {
        let effect = host.builtin_effect(builtin);
        if !host.vm().permit_effect(effect) {
            host.vm().fresh_outputs = FreshArgs::NONE;
            return;
        }
    }
    let succeeded = host.run_builtin(builtin);
    let held = host.held_bytes();
    let vm = host.vm();
    (vm.memory.held_by_host, vm.fresh_outputs) = (held, FreshArgs::NONE);
    if vm.count_step() {
        vm.request_poll();
    }
    if vm.polling.profile.is_some() {
        vm.profile_checks(vm.p);
    }
    let error = match (vm.check_memory(), succeeded) {
        (Ok(()), Ok(true)) => return vm.go_on(Flow::Next, units_of::<instruction::Builtin>()),
        (Ok(()), Ok(false)) => return vm.go_on(Flow::Goto(vm.routines.fail), 0),
        (Err(error), _) | (_, Err(error)) => error,
    };
    let context = host.builtin_context(builtin);
    host.vm().throw(error, Some(context));
}

#[inline(never)]
pub(super) fn serve(host: &mut impl Host) {
    let Some(request) = host.vm().query.request.take() else { return };
    let outcome = match request {
        Request::Unwound => {
            host.unwound();
            host.vm().memory.held_by_host = host.held_bytes();
            return;
        }
        Request::Changed => return host.take_changes(),
        Request::Resolve(link) if host.vm().is_linked_to_own(link) => resolve(host, link),
        // Finding any other predicate may load a library.
        _ if !host.vm().confirm_speculation() => return,
        Request::Resolve(link) => resolve(host, link),
        Request::Call(callee) => call_new_name(host, callee),
        Request::Sweep { arity, atoms } => {
            host.take_changes();
            let roots = host.roots();
            host.vm().sweep(arity, atoms, &roots)
        }
    };
    match outcome {
        Ok(flow) => host.vm().go_on(flow, 0),
        Err(error) => host.vm().throw(error, None),
    }
}

fn resolve(host: &mut impl Host, link: LinkAddr) -> Result<Flow> {
    let (module, functor) = host.vm().linked_name(link);
    let Some(target) = host.find_predicate(module, functor) else {
        // After a last call, only `S` tells where it came from.
        host.vm().p = CodeAddr::of(host.vm().s.pointer::<u16>());
        return unknown_procedure(host, module, functor);
    };
    match host.interceptor(target) {
        Some(interceptor) => host.vm().hand_over(interceptor, module, functor),
        None => host.vm().resolve(link, target),
    }
}

/// Makes no entry for a name that means nothing, since a program can think up any number.
fn call_new_name(host: &mut impl Host, callee: Callee) -> Result<Flow> {
    let (module, functor, _) = callee;
    if host.find_predicate(module, functor).is_none() {
        return unknown_procedure(host, module, functor);
    }
    let vm = host.vm();
    // There is no end to new modules either, but a full program must still call goals.
    if module != Module::USER && !vm.database.modules.contains_key(&module) {
        vm.ensure_program_room(0)?;
    }
    vm.database.entry(module, functor);
    vm.call_by_name(callee)
}

#[cold]
fn unknown_procedure(host: &mut impl Host, module: Module, functor: Functor) -> Result<Flow> {
    if host.refuses_unknown(module, functor) {
        return Err(host.vm().unknown_procedure(module, functor));
    }
    Ok(Flow::Fail)
}
