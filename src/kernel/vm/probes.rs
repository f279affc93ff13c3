//! Counting for the profiler. Only code that is compiled while it is on has *probes*, the two
//! instructions that count, so other code pays nothing.
//!
//! Each call goes through a link of its own, whose target counts it and goes on to the real one.
//! After each return, the machine looks for choice points that the callee has left. For each it
//! pushes a *marker*: a choice point that counts a redo and fails. A marker's argument is the level
//! at which that look ended, so no choice point is looked at twice for one exit.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rustc_hash::FxHashMap;

use super::Vm;
use super::dispatch::{Cpu, Flow, Mode, Semantics};
use super::stack::Choice;
use crate::kernel::compile::instruction::{CountCall, CountReturn, Pop};
use crate::kernel::compile::operand::{LinkAddr, X};
use crate::kernel::compile::{Assembly, CodeAddr, Module};
use crate::kernel::database::Link;
use crate::kernel::term::Functor;

/// The most frames that a sample looks at.
const SAMPLED_FRAMES: usize = 2048;

pub(crate) type Name = (Module, Functor);

/// What a counter counts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    /// The caller of a goal that was built at run time is not known.
    Call {
        caller: Option<Name>,
        callee: Name,
    },
    /// An exit after which a choice point of the predicate remains.
    Leave(Name),
    Redo(Name),
}

#[derive(Clone, Copy)]
enum ChoiceKind {
    Marker,
    /// The counter for leaving it, and the code of its markers.
    Counted(usize, CodeAddr),
    /// The machine's own, such as that of `catch/3`.
    Other,
}

/// Counters and links are never removed, since code that uses them may still be running.
#[derive(Default)]
pub(crate) struct Probes {
    is_on: bool,
    pub(crate) counts: Vec<u64>,
    pub(crate) events: Vec<Event>,
    /// For each stack of predicates, innermost first, the ticks during which it was running.
    pub(crate) samples: FxHashMap<Vec<Name>, u64>,
    /// A timer adds to this, and the next probe takes a sample.
    pub(crate) ticks: Arc<AtomicU32>,
    /// A counter of the predicate that was last called, redone or returned to.
    latest: usize,
    counters: FxHashMap<Event, usize>,
    /// By the caller, and the entry of the link that each stands in for.
    links: FxHashMap<(Option<Name>, CodeAddr), Box<Link>>,
    by_alternative: FxHashMap<CodeAddr, ChoiceKind>,
    by_owner: FxHashMap<Name, ChoiceKind>,
}

impl Vm {
    /// Has all code compiled again, with or without probes. Returns what they have counted.
    pub(crate) fn set_probing(&mut self, is_on: bool) -> &mut Probes {
        self.probes.is_on = is_on;
        self.probes.by_alternative.retain(|_, kind| matches!(kind, ChoiceKind::Marker));
        self.call_cache = Default::default();
        self.database.ids().for_each(|id| self.database.forget_code(id));
        &mut self.probes
    }

    pub(super) fn add_probes(&mut self, assembly: &mut Assembly) {
        if self.probes.is_on {
            assembly.probe_calls(|site, link| {
                let caller = (site.module, site.functor);
                let counter = self.counter(Event::Leave(caller)) as u64;
                (self.probed_link(Some(caller), link), CountReturn { counter }.into())
            });
        }
    }

    /// The link for `caller` to use in place of `link`.
    pub(super) fn probed_link(&mut self, caller: Option<Name>, link: LinkAddr) -> LinkAddr {
        if !self.probes.is_on {
            return link;
        }
        let key = (caller, Link::at(link).entry());
        if let Some(known) = self.probes.links.get(&key) {
            return known.addr();
        }
        let counter = self.counter(Event::Call { caller, callee: self.linked_name(link) }) as u64;
        let target = self.install(Assembly::of([CountCall { counter, link }.into()]));
        self.probes.links.entry(key).or_insert(Link::at(link).diverted(target)).addr()
    }

    fn counter(&mut self, event: Event) -> usize {
        let Probes { counters, counts, events, .. } = &mut self.probes;
        *counters.entry(event).or_insert_with(|| {
            counts.push(0);
            events.push(event);
            events.len() - 1
        })
    }

    #[inline]
    fn choice_kind(&mut self, choice: Choice) -> ChoiceKind {
        let alternative = choice.header().alternative;
        if let Some(&kind) = self.probes.by_alternative.get(&alternative) {
            return kind;
        } else if let Some(id) = self.scanned_predicate(choice) {
            return self.kind_owned_by((self.database[id].module, self.database[id].functor));
        }
        let owner = self.name_at(alternative);
        let kind = owner.map_or(ChoiceKind::Other, |owner| self.kind_owned_by(owner));
        *self.probes.by_alternative.entry(alternative).or_insert(kind)
    }

    fn kind_owned_by(&mut self, owner: Name) -> ChoiceKind {
        if let Some(&kind) = self.probes.by_owner.get(&owner) {
            return kind;
        }
        let link = Link::at(self.routines.call).diverted(self.routines.fail);
        let redo =
            CountCall { counter: self.counter(Event::Redo(owner)) as u64, link: link.addr() };
        self.probes.links.insert((Some(owner), link.entry()), link);
        let marker = self.install(Assembly::of([Pop {}.into(), redo.into()]));
        self.probes.by_alternative.insert(marker, ChoiceKind::Marker);
        let kind = ChoiceKind::Counted(self.counter(Event::Leave(owner)), marker);
        *self.probes.by_owner.entry(owner).or_insert(kind)
    }

    fn name_at(&self, addr: CodeAddr) -> Option<Name> {
        self.database.code.containing(addr)?.site(addr).map(|site| (site.module, site.functor))
    }

    #[cold]
    fn sample(&mut self, p: CodeAddr) {
        let latest = self.probes.events.get(self.probes.latest).map(|event| match *event {
            Event::Call { callee: name, .. } | Event::Leave(name) | Event::Redo(name) => name,
        });
        let mut addresses: Vec<_> = self.return_addresses(p).take(SAMPLED_FRAMES).collect();
        addresses.dedup();
        let waiting = addresses.into_iter().filter_map(|addr| self.name_at(addr));
        let mut stack: Vec<_> = latest.into_iter().chain(waiting).collect();
        stack.dedup();
        let ticks = self.probes.ticks.swap(0, Relaxed);
        *self.probes.samples.entry(stack).or_default() += u64::from(ticks);
    }
}

impl Cpu<'_> {
    #[inline(always)]
    fn count_call(&mut self, probe: CountCall) -> Flow {
        self.m.probes.latest = probe.counter as usize;
        self.m.probes.counts[probe.counter as usize] += 1;
        Flow::Goto(Link::at(probe.link).target())
    }

    /// Was it pushed during the call that has just returned here?
    #[inline(always)]
    fn is_callees(&self, choice: Choice) -> bool {
        choice.end() > self.e.end()
            && (choice.header().frame != self.e || choice.header().continuation == self.p)
    }

    fn mark_exit(&mut self) {
        let (newest, mut choice) = (self.m.b, self.m.b);
        self.m.cp = self.p;
        while self.is_callees(choice) && self.m.b.end() < self.m.stack_trigger {
            let mut older = choice.header().previous;
            match self.m.choice_kind(choice) {
                ChoiceKind::Marker => older = Choice::at_level(choice.argument(0).get()),
                ChoiceKind::Counted(counter, marker) => {
                    self.m.probes.counts[counter] += 1;
                    self.m.set(X::new(0), older.level());
                    self.m.push_choice_with(self.e, self.h, 1, marker);
                }
                ChoiceKind::Other => {}
            }
            choice = older;
        }
        if self.m.b != newest || matches!(self.m.choice_kind(newest), ChoiceKind::Marker) {
            self.m.b.argument(0).set(choice.level());
        }
    }
}

impl Semantics for CountCall {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        if cpu.m.probes.ticks.load(Relaxed) > 0 { Flow::More } else { cpu.count_call(*self) }
    }

    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        cpu.m.e = cpu.e;
        cpu.m.sample(cpu.p);
        cpu.count_call(*self)
    }
}

impl Semantics for CountReturn {
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        if cpu.is_callees(cpu.m.b) || cpu.m.probes.ticks.load(Relaxed) > 0 {
            return Flow::More;
        }
        cpu.m.probes.latest = self.counter as usize;
        Flow::Next
    }

    fn execute_more<const MODE: Mode>(&self, cpu: &mut Cpu) -> Flow {
        if cpu.m.probes.ticks.load(Relaxed) > 0 {
            cpu.m.e = cpu.e;
            cpu.m.sample(cpu.p);
        }
        cpu.m.probes.latest = self.counter as usize;
        if cpu.is_callees(cpu.m.b) {
            cpu.mark_exit();
        }
        Flow::Next
    }
}
