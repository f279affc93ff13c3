//! The few pieces of code that the machine itself goes to, and the system's Prolog predicates
//! that it calls.

use crate::kernel::compile::instruction::*;
use crate::kernel::compile::operand::{LinkAddr, Live, Purpose};
use crate::kernel::compile::{Assembly, CodeAddr, FreshArgs, Linker, Module};
use crate::kernel::database::Database;
use crate::kernel::term::{Atoms, Functor};

pub(super) struct Fixtures {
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
    pub(super) rescan: [CodeAddr; 5],

    pub(super) interpret: LinkAddr,
    pub(super) wake: LinkAddr,
    pub(super) if_unify: LinkAddr,
    pub(super) if_not_unify: LinkAddr,
    pub(super) cleanup: LinkAddr,
    pub(super) cleanup_and_fail: LinkAddr,
    pub(super) cleanup_and_throw: LinkAddr,
    pub(super) cut_to: LinkAddr,
    pub(super) call: LinkAddr,
}

impl Fixtures {
    pub(super) fn new(database: &mut Database, atoms: &mut Atoms) -> Self {
        let mut link = |name, arity| {
            database.link(
                Module::SYSTEM,
                Functor::new(atoms.intern_static(name), arity),
                FreshArgs::NONE,
            )
        };
        let (interpret, wake, call) = (link("$interpret", 3), link("$wake", 1), link("call", 1));
        let (if_unify, if_not_unify) = (link("$if_unify", 3), link("$if_not_unify", 3));
        let (cleanup, cut_to) = (link("$cleanup", 1), link("$cut_to", 1));
        let (cleanup_and_fail, cleanup_and_throw) =
            (link("$cleanup_and_fail", 1), link("$cleanup_and_throw", 3));

        let mut code = |instructions: &[Instruction]| {
            database.code.install(Assembly::of(instructions.iter().copied()).finish())
        };
        // A continuation must follow a call, which says how many slots of the frame are live.
        let mut continuation = |slots, then: Instruction| {
            code(&[Call { link: call, live: Live::first(slots) }.into(), then])
                .plus(units_of::<Call>())
        };
        let (succeed, resume) =
            (continuation(0, Succeed {}.into()), continuation(2, Resume {}.into()));
        let pop = [Pop {}.into(), Fail {}.into()];
        let purposes = [
            Purpose::Call,
            Purpose::Inspect,
            Purpose::InspectAny,
            Purpose::Identify,
            Purpose::Retract,
        ];
        Self {
            proceed: code(&[Proceed {}.into()]),
            fail: code(&[Fail {}.into()]),
            succeed,
            exhausted: code(&[Exhausted {}.into()]),
            resume,
            disarmed: code(&pop),
            catch_marker: code(&pop),
            run_cleanup: code(&[RunCleanup {}.into()]),
            rescan: purposes.map(|purpose| code(&[Rescan { purpose }.into()])),
            interpret,
            wake,
            if_unify,
            if_not_unify,
            cleanup,
            cleanup_and_fail,
            cleanup_and_throw,
            cut_to,
            call,
        }
    }
}
