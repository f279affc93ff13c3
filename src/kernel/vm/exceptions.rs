//! Throwing and catching, cleanup goals, and backtraces.
//!
//! `catch/3` leaves a marked choice point, and binds a variable in it when its goal exits. So a
//! catch is active exactly while that variable is unbound, and backtracking revives it for free.

use super::stack::{Choice, Frame};
use super::{Outcome, Pause, Vm};
use crate::kernel::compile::operand::X;
use crate::kernel::compile::{CodeAddr, FileId, Site};
use crate::kernel::database::Link;
use crate::kernel::term::{Attributes, Cell, Error, Functor, Record, atom};

/// How many return addresses a throw remembers.
const BACKTRACE_DEPTH: usize = 48;

/// The arguments saved in the choice point of a `catch/3`.
#[derive(Clone, Copy)]
pub(super) enum CatchSlot {
    Catcher = 1,
    Recovery,
    Module,
    /// The number of `findall/3` calls that were running.
    Bags,
    Exited,
}

impl CatchSlot {
    pub(super) const COUNT: usize = Self::Exited as usize + 1;

    pub(super) const fn register(self) -> X {
        X::new(self as usize)
    }

    #[inline(always)]
    pub(super) fn of(self, choice: Choice) -> Cell {
        choice.argument(self as usize).get()
    }
}

/// The arguments saved in a choice point that holds a cleanup goal.
pub(super) enum CleanupSlot {
    Goal,
    /// The level of the next older such choice point.
    Previous,
}

impl CleanupSlot {
    pub(super) const COUNT: usize = Self::Previous as usize + 1;
}

#[derive(Default)]
pub(super) struct Throwing {
    /// Where the last new ball was thrown, innermost first.
    addresses: Vec<CodeAddr>,
    /// The backtraces of the balls that are waiting for a cleanup goal.
    suspended: Vec<Vec<CodeAddr>>,
    /// Set while a ball is thrown on after a cleanup goal: no newer catch may take it.
    ceiling: Option<Choice>,
    /// The ball in flight is for want of memory, and none has been freed yet.
    out_of_memory: bool,
}

impl Throwing {
    pub(super) fn awaits_cleanup(&self) -> bool {
        !self.suspended.is_empty()
    }
}

impl Vm {
    #[inline(always)]
    pub(super) fn is_catch(&self, choice: Choice) -> bool {
        choice.header().alternative == self.routines.catch_marker
    }

    /// Removes the newest choice point that holds a cleanup goal, and all later ones. Returns the
    /// goal, for which the limits now wait.
    pub(super) fn take_cleanup(&mut self) -> Cell {
        let choice = self.cleanup;
        self.cleanup = Choice::at_level(choice.argument(CleanupSlot::Previous as usize).get());
        self.cut_to(choice.header().previous);
        self.hold_limits();
        choice.argument(CleanupSlot::Goal as usize).get()
    }

    /// The error that goes on throwing `ball`, after its cleanup goal, to the catch at `level`.
    pub(crate) fn rethrow(&mut self, ball: Cell, level: Cell) -> Error {
        self.throwing.ceiling = Some(self.choice_at_or_below(level));
        Error::Ball(ball)
    }

    /// Sends the next ball to the catch at `level`, past any newer one.
    pub(super) fn throw_only_to(&mut self, level: Cell) {
        self.throwing.ceiling = Some(self.choice_at_or_below(level));
        let backtrace = self.return_addresses(self.p).take(BACKTRACE_DEPTH).collect();
        self.throwing.suspended.push(backtrace);
    }

    /// The term that stands for `error`, raised by the predicate `context`.
    pub(crate) fn ball(&mut self, error: Error, context: Option<(&str, usize)>) -> Cell {
        let mut atom = |text: &str| Cell::from(self.atoms.intern(text));
        let (name, args) = match error {
            Error::Ball(ball) => return ball,
            Error::Halt(status) => return self.structure("halt", [Cell::int(status.into())]),
            Error::Formal(formal) => ("", vec![formal]),
            Error::Instantiation => ("instantiation_error", vec![]),
            Error::Uninstantiation(culprit) => ("uninstantiation_error", vec![culprit]),
            Error::Type(expected, culprit) => ("type_error", vec![atom(expected), culprit]),
            Error::NotEvaluable(functor) => {
                ("type_error", vec![atom("evaluable"), self.store.heap.indicator(functor)])
            }
            Error::Domain(expected, culprit) => ("domain_error", vec![atom(expected), culprit]),
            Error::Existence(kind, culprit) => ("existence_error", vec![atom(kind), culprit]),
            Error::Permission((action, kind), culprit) => {
                ("permission_error", vec![atom(action), atom(kind), culprit])
            }
            Error::Representation(flag) => ("representation_error", vec![atom(flag)]),
            Error::Evaluation(cause) => ("evaluation_error", vec![atom(cause)]),
            Error::Resource(resource) => ("resource_error", vec![atom(resource)]),
            Error::Overdue => ("resource_error", vec![atom("time")]),
            Error::NoInput => ("io_error", vec![atom("read"), atom("no input is ready")]),
            Error::OccursCheck(var, term) => ("occurs_check", vec![var, term]),
        };
        let formal = match args[..] {
            [formal] if name.is_empty() => formal,
            [a] => self.structure(name, [a]),
            [a, b] => self.structure(name, [a, b]),
            [a, b, c] => self.structure(name, [a, b, c]),
            _ => self.atom(name),
        };
        let context = match context {
            Some((name, arity)) => {
                self.store.heap.indicator(Functor::new(self.atoms.intern(name), arity))
            }
            None => self.store.heap.new_var(),
        };
        self.store.heap.structure(atom::ERROR, [formal, context])
    }

    #[cold]
    pub(super) fn throw(&mut self, error: Error, context: Option<(&str, usize)>) {
        if !self.confirm_speculation() {
            return;
        }
        let error = match (error, self.limits.guard()) {
            (Error::Halt(status), None) => {
                self.finish(Outcome::Halted(status));
                return;
            }
            (Error::Halt(status), Some(level)) => {
                self.throw_only_to(level);
                let name = self.atoms.intern_static("$halted");
                Error::Ball(self.store.heap.structure(name, [Cell::int(status.into())]))
            }
            (Error::NoInput, _) if self.query.pause_at.is_some() => {
                return self.pause(Pause::Input);
            }
            (Error::Overdue, _) => match self.enforce_limits(0) {
                Ok(_) => return,
                Err(error) => error,
            },
            _ => error,
        };
        let ceiling = self.throwing.ceiling.take();
        if ceiling.is_some() {
            self.throwing.addresses = self.throwing.suspended.pop().unwrap_or_default();
        } else {
            let mut addresses = std::mem::take(&mut self.throwing.addresses);
            addresses.clear();
            addresses.extend(self.return_addresses(self.p).take(BACKTRACE_DEPTH));
            self.throwing.addresses = addresses;
        }
        self.throwing.out_of_memory = matches!(error, Error::Resource("memory"));
        let ball = self.ball(error, context);
        let ball = self.store.heap.record(ball, Attributes::Keep);
        self.unwind(ball, ceiling.unwrap_or(self.b));
    }

    /// Offers the ball to each active catch from `ceiling` down.
    fn unwind(&mut self, mut ball: Record, mut ceiling: Choice) {
        let base = self.query.base();
        loop {
            let active = |choice: Choice| {
                self.is_catch(choice) && self.deref(CatchSlot::Exited.of(choice)).is_var()
            };
            let find = || self.choices().find(|&choice| choice <= ceiling && active(choice));
            // A ceiling below a cleanup goal is the outcome of an earlier search.
            let target = if ceiling < self.cleanup { ceiling } else { find().unwrap_or(base) };
            let stop = target.max(self.cleanup);
            self.cut_to(stop);
            self.drop_delimiters_above(stop);
            self.release_limits_from(stop);
            self.backtrack();
            if stop == base {
                if std::mem::take(&mut self.throwing.out_of_memory) {
                    // The host may still read the ball, so the next query frees the atoms.
                    self.request_sweep();
                }
                self.finish(Outcome::Threw(ball));
                return;
            }
            if stop == target {
                self.bags.truncate(CatchSlot::Bags.of(stop).as_int().unwrap_or_default() as usize);
            }
            let copy = self.load_ball(&mut ball);
            if stop != target {
                self.throwing.suspended.truncate(BACKTRACE_DEPTH);
                self.throwing.suspended.push(self.throwing.addresses.clone());
                let goal = self.take_cleanup();
                self.set_arguments(0, [goal, copy, target.level()]);
                self.p = Link::at(self.routines.cleanup_and_throw).target();
                return;
            }
            self.pop_choice();
            let copy = self.in_swi_form(copy, CatchSlot::Catcher.of(stop)).unwrap_or(copy);
            let caught = self.unify(CatchSlot::Catcher.of(stop), copy);
            self.profile_checks(self.cp);
            match caught {
                Ok(true) => {
                    let recovery = [CatchSlot::Module.of(stop), CatchSlot::Recovery.of(stop)];
                    let goal = self.store.heap.structure(atom::COLON, recovery);
                    self.set_arguments(0, [goal]);
                    self.p = Link::at(self.routines.call).target();
                    return;
                }
                Ok(false) => {}
                Err(error) => {
                    let replacement = self.ball(error, Some(("catch", 3)));
                    ball = self.store.heap.record(replacement, Attributes::Keep);
                }
            }
            ceiling = self.b;
        }
    }

    /// In the `swi` dialect, a catcher `error(_, context(P, _))` sees `error(Formal, Name/Arity)` as
    /// `error(Formal, context(Name/Arity, _))`, with `system:` in front if `P` has a module.
    fn in_swi_form(&mut self, ball: Cell, catcher: Cell) -> Option<Cell> {
        let heap = &mut self.store.heap;
        let [_, wanted] = heap.matching(catcher, atom::ERROR).filter(|_| self.dialect.is_swi)?;
        let [predicate, _] = heap.matching(wanted, atom::CONTEXT)?;
        let [formal, mut indicator] = heap.matching(ball, atom::ERROR)?;
        heap.matching::<2>(indicator, atom::SLASH)?;
        if heap.matching::<2>(predicate, atom::COLON).is_some() {
            indicator = heap.structure(atom::COLON, [atom::SYSTEM.into(), indicator]);
        }
        let message = heap.new_var();
        let context = heap.structure(atom::CONTEXT, [indicator, message]);
        Some(heap.structure(atom::ERROR, [formal, context]))
    }

    /// Puts the ball on the heap, first freeing what the abandoned work held if memory is short.
    fn load_ball(&mut self, ball: &mut Record) -> Cell {
        if std::mem::take(&mut self.throwing.out_of_memory) {
            self.recover_memory();
        }
        let start = self.heap().top();
        self.store.heap.load(ball).inspect(|_| self.log_copies(start)).unwrap_or_else(|error| {
            let replacement = self.ball(error, None);
            *ball = self.store.heap.record(replacement, Attributes::Keep);
            replacement
        })
    }

    /// `p`, then where each enclosing call returns to.
    pub(super) fn return_addresses(&self, p: CodeAddr) -> impl Iterator<Item = CodeAddr> + use<> {
        let bottom = Frame::bottom(&self.stack);
        let frames = std::iter::successors(Some(self.e), |frame| Some(frame.header().parent));
        let outer = frames.take_while(move |frame| frame.header().parent != bottom);
        // In a clause that has a frame, the continuation register only repeats what is known.
        let repeated = self.cp == self.e.header().continuation;
        let continuation = (!repeated).then_some(self.cp);
        [p].into_iter().chain(continuation).chain(outer.map(|frame| frame.header().continuation))
    }

    fn user_site(&self, addr: CodeAddr) -> Option<Site> {
        let site = self.database.code.containing(addr)?.site(addr)?;
        (site.origin.file != FileId::NONE || !self.database.is_built_in(site.module))
            .then_some(site)
    }

    /// The user's clauses that are running, starting with the one at `p`.
    pub(super) fn user_sites(&self, p: CodeAddr) -> impl Iterator<Item = Site> {
        self.return_addresses(p).take(BACKTRACE_DEPTH).filter_map(|addr| self.user_site(addr))
    }

    /// The user's clauses that wait for the running built-in, or for the paused query to go on.
    pub(crate) fn running_sites(&self) -> Vec<Site> {
        self.user_sites(self.p).collect()
    }

    /// What ran above the user's clauses at the last throw, unless one of those threw.
    pub(crate) fn library_run(&self) -> Option<LibraryRun> {
        let addresses = &self.throwing.addresses;
        let user = addresses.iter().position(|&addr| self.user_site(addr).is_some());
        let site = |&addr: &CodeAddr| self.database.code.containing(addr)?.site(addr);
        let (inner, outer) = addresses.split_at(user.unwrap_or(addresses.len()));
        Some(LibraryRun {
            thrower: site(inner.first()?),
            clauses: inner.iter().filter_map(site).collect(),
            caller: outer.first().and_then(|addr| Some((site(addr)?, self.link_before(*addr)))),
            is_cut_short: inner.len() == BACKTRACE_DEPTH,
        })
    }

    /// The link of the call that returns to `addr`.
    fn link_before(&self, addr: CodeAddr) -> Option<crate::kernel::compile::operand::LinkAddr> {
        use crate::kernel::compile::instruction::Call;
        let call = addr.pointer::<Call>().wrapping_sub(1);
        let is_inside = self.database.code.containing(addr)?.range().contains(&CodeAddr::of(call));
        // SAFETY: the operands lie in that block, and any bits make an address.
        is_inside.then(|| unsafe { (&raw const (*call).link).read_unaligned() })
    }

    /// The user's clauses that were running at the last throw, innermost first. A clause that made
    /// its last call is not among them.
    pub(crate) fn backtrace(&self) -> Vec<Site> {
        let addresses = &self.throwing.addresses;
        let mut sites: Vec<_> = addresses.iter().map(|&addr| self.user_site(addr)).collect();
        // After a call has returned, the continuation register points into the clause itself.
        if let ([here, continuation, ..], [first, second, ..]) = (&addresses[..], &sites[..])
            && first == second
            && continuation <= here
        {
            sites.remove(1);
        }
        sites.into_iter().flatten().collect()
    }
}

/// The library's part of a backtrace.
pub(crate) struct LibraryRun {
    /// `None` if no clause threw, but a built-in that was called through a link.
    pub(crate) thrower: Option<Site>,
    /// Innermost first.
    pub(crate) clauses: Vec<Site>,
    /// The user's clause that waits for these, and the link through which it called.
    pub(crate) caller: Option<(Site, Option<crate::kernel::compile::operand::LinkAddr>)>,
    /// The backtrace ends before it shows whether there is such a clause.
    pub(crate) is_cut_short: bool,
}
