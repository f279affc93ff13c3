//! The few pieces of code that the machine itself goes to, and the system's Prolog predicates
//! that it calls.

use crate::kernel::compile::instruction::*;
use crate::kernel::compile::operand::{LinkAddr, Live, Purpose};
use crate::kernel::compile::{Assembly, CodeAddr, FreshArgs, Linker, Module};
use crate::kernel::database::{Database, Definition, Primitive};
use crate::kernel::term::{Atoms, Functor};

pub(super) struct Routines {
    pub(super) proceed: CodeAddr,
    pub(super) fail: CodeAddr,
    /// The continuation and the last alternative of a query.
    pub(super) succeed: CodeAddr,
    pub(super) exhausted: CodeAddr,
    /// The continuation of a goal that has interrupted a clause.
    pub(super) resume: CodeAddr,
    /// Alternatives that only pop their choice point. The second also marks it as a `catch/3`.
    pub(super) disarmed: CodeAddr,
    pub(super) catch_marker: CodeAddr,
    pub(super) run_cleanup: CodeAddr,
    /// One for each [`Purpose`].
    pub(super) rescan: [CodeAddr; 6],

    /// The interpreter of bodies, and its control constructs.
    pub(super) body: LinkAddr,
    pub(super) and: LinkAddr,
    pub(super) or: LinkAddr,
    /// Hard, then soft; each without an else-branch, then with one.
    pub(super) conditionals: [[LinkAddr; 2]; 2],
    pub(super) wake: LinkAddr,
    pub(super) if_unify: LinkAddr,
    pub(super) if_not_unify: LinkAddr,
    pub(super) cleanup: LinkAddr,
    pub(super) cleanup_and_fail: LinkAddr,
    pub(super) cleanup_and_throw: LinkAddr,
    pub(super) cut_to: LinkAddr,
    pub(super) call: LinkAddr,
}

impl Routines {
    pub(super) fn new(database: &mut Database, atoms: &mut Atoms) -> Self {
        for (name, arity, primitive) in
            [("$body", 3, Primitive::Interpret), ("$rule", 2, Primitive::Scan(Purpose::Unfold))]
        {
            let id = database.entry(Module::SYSTEM, Functor::new(atoms.intern_static(name), arity));
            database.define(id, Definition::Primitive(primitive));
        }
        let mut store = std::mem::take(&mut database.code);
        let mut link = |name, arity| {
            let functor = Functor::new(atoms.intern_static(name), arity);
            database.link(Module::SYSTEM, functor, FreshArgs::NONE)
        };
        let mut code = |instructions: &[Instruction]| {
            store.install(Assembly::of(instructions.iter().copied()).finish())
        };
        // A continuation must follow a call, which says how many slots of the frame are live.
        let call = link("call", 1);
        let after_call = |slots| Call { link: call, live: Live::first(slots) }.into();
        let pop = [Pop {}.into(), Fail {}.into()];
        let routines = Self {
            proceed: code(&[Proceed {}.into()]),
            fail: code(&[Fail {}.into()]),
            succeed: code(&[after_call(0), Succeed {}.into()]).plus(units_of::<Call>()),
            exhausted: code(&[Exhausted {}.into()]),
            resume: code(&[after_call(2), Resume {}.into()]).plus(units_of::<Call>()),
            disarmed: code(&pop),
            catch_marker: code(&pop),
            run_cleanup: code(&[RunCleanup {}.into()]),
            rescan: Purpose::ALL.map(|purpose| code(&[Rescan { purpose }.into()])),
            body: link("$body", 3),
            and: link("$and", 4),
            or: link("$or", 4),
            conditionals: ["$if", "$soft_if"].map(|name| [link(name, 4), link(name, 5)]),
            wake: link("$wake", 1),
            if_unify: link("$if_unify", 3),
            if_not_unify: link("$if_not_unify", 3),
            cleanup: link("$cleanup", 1),
            cleanup_and_fail: link("$cleanup_and_fail", 1),
            cleanup_and_throw: link("$cleanup_and_throw", 3),
            cut_to: link("$cut_to", 1),
            call,
        };
        database.code = store;
        routines
    }
}
