//! The one indirection between a call and the code that it runs.

use std::cell::Cell;

use crate::kernel::compile::instruction::{Execute, Opcode, Resolve};
use crate::kernel::compile::operand::{LinkAddr, PredicateId};
use crate::kernel::compile::{CodeAddr, FreshArgs};
use crate::kernel::term::Addr;

/// A link lives as long as its database, and never moves.
#[repr(C)]
pub(crate) struct Link {
    target: Cell<CodeAddr>,
    /// The instruction at which an unresolved link points.
    stub: Stub<Resolve>,
    /// An instruction that calls through this link.
    call: Stub<Execute>,
    /// Was the target made for this link alone?
    owns_target: Cell<bool>,
    /// The entry in the calling module.
    pub(crate) predicate: PredicateId,
    pub(crate) fresh: FreshArgs,
    pub(crate) qualified: bool,
    /// The number of registers that the call fills.
    pub(crate) registers: usize,
}

#[repr(C)]
struct Stub<I>(Opcode, I);

impl Link {
    pub(super) fn new(
        predicate: PredicateId,
        fresh: FreshArgs,
        qualified: bool,
        registers: usize,
    ) -> Box<Self> {
        let mut link = Box::new(Self {
            target: Cell::default(),
            stub: Stub(Opcode::Resolve, Resolve { link: LinkAddr(Addr::NULL) }),
            call: Stub(Opcode::Execute, Execute { link: LinkAddr(Addr::NULL) }),
            owns_target: Cell::new(false),
            predicate,
            fresh,
            qualified,
            registers,
        });
        link.stub.1 = Resolve { link: link.addr() };
        link.call.1 = Execute { link: link.addr() };
        link.reset();
        link
    }

    /// A link that looks like this one, but always leads to `target`.
    pub(in crate::kernel) fn diverted(&self, target: CodeAddr) -> Box<Self> {
        let link = Self::new(self.predicate, self.fresh, self.qualified, self.registers);
        link.resolve(target, false);
        link
    }

    pub(in crate::kernel) fn addr(&self) -> LinkAddr {
        LinkAddr(Addr::of(self))
    }

    /// The link at an address that the running machine's database gave out.
    #[inline(always)]
    pub(in crate::kernel) fn at<'a>(addr: LinkAddr) -> &'a Self {
        // SAFETY: only `addr` makes these addresses, and they do not outlive the database.
        unsafe { &*addr.0.pointer() }
    }

    #[inline(always)]
    pub(crate) fn target(&self) -> CodeAddr {
        self.target.get()
    }

    /// Code that goes to whatever the target is by then.
    pub(crate) fn entry(&self) -> CodeAddr {
        CodeAddr::of(&raw const self.call)
    }

    pub(crate) fn is_resolved(&self) -> bool {
        self.target() != CodeAddr::of(&raw const self.stub)
    }

    pub(in crate::kernel) fn resolve(&self, target: CodeAddr, owned: bool) {
        self.target.set(target);
        self.owns_target.set(owned);
    }

    /// Makes it unresolved, and returns the code that it owned.
    pub(super) fn reset(&self) -> Option<CodeAddr> {
        let previous = self.target.replace(CodeAddr::of(&raw const self.stub));
        self.owns_target.take().then_some(previous)
    }
}
