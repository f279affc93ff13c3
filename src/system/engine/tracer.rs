//! The tracer's state and its ports. The goals themselves are run by `prolog/lib/tracer.pl`.
//!
//! The links to a watched predicate are kept unresolved, so that every call of it comes through
//! the engine's hook, which hands it to the tracer. Other calls never meet any of this.

use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;

use super::Engine;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, strip_module};
use crate::kernel::term::{Atom, Cell, Functor, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::load::embedded::LibraryId;
use crate::system::stream::StreamId;

const COMMANDS: &str = "\
c, space, Enter  creep: go to the next port
s                skip: run this goal without stopping inside it
l                leap: run on to the next spy point
n                notrace: run on, and leave trace mode
a                abort the query
";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Pace {
    /// Stops only at spy points.
    #[default]
    Leap,
    Creep,
    /// Stops nowhere deeper than this.
    Skip(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Port {
    Call,
    Exit,
    Redo,
    Fail,
    Exception,
}

/// A bit for each [`Port`].
#[derive(Clone, Copy)]
pub(crate) struct Ports(pub(crate) u8);

impl Default for Ports {
    fn default() -> Self {
        Self(u8::MAX)
    }
}

impl Ports {
    fn contains(self, port: Port) -> bool {
        self.0 >> port as u8 & 1 == 1
    }
}

#[derive(Default)]
pub(crate) struct Tracer {
    /// Between `trace/0` and `notrace/0`.
    pub(crate) is_on: bool,
    pace: Pace,
    /// The ports that are shown, and those at which the tracer also waits for a command.
    pub(crate) visible: Ports,
    pub(crate) leashed: Ports,
    /// The number of traced goals that are running.
    pub(crate) depth: usize,
    /// Their names are pinned.
    pub(crate) spy_points: FxHashSet<Functor>,
}

impl Tracer {
    pub(crate) fn is_creeping(&self) -> bool {
        self.pace == Pace::Creep
    }

    fn stops_at(&self, functor: Functor) -> bool {
        self.is_creeping() || (self.pace == Pace::Leap && self.spy_points.contains(&functor))
    }
}

impl Engine {
    pub(crate) fn set_tracing(&mut self, is_on: bool) {
        self.tracer.is_on = is_on;
        self.set_pace(if is_on { Pace::Creep } else { Pace::Leap });
    }

    fn set_pace(&mut self, pace: Pace) {
        if std::mem::replace(&mut self.tracer.pace, pace) != pace {
            self.unlink_watched();
        }
    }

    pub(crate) fn unlink_watched(&mut self) {
        for id in self.database().ids() {
            if self.is_watched(id) {
                self.database_mut().relink(id);
            }
        }
    }

    pub(super) fn is_watched(&self, id: PredicateId) -> bool {
        let predicate = &self.database()[id];
        self.tracer.stops_at(predicate.functor) && !self.database().is_built_in(predicate.module)
    }

    /// A predicate of the tracer's library, that takes a goal and its module.
    pub(super) fn tracer_entry(&mut self, name: &'static str) -> (Module, Atom) {
        let tracer = self.load_library(LibraryId::named("tracer").expect("it is embedded"));
        (tracer, self.atoms_mut().intern_static(name))
    }

    /// Starts the tracer afresh for a query, and gives the goal to run for it.
    pub(crate) fn traced_query(&mut self, goal: Cell) -> Cell {
        self.tracer.depth = 0;
        self.set_tracing(self.tracer.is_on);
        let first = self.heap().matching(goal, atom::COMMA).map(|[first, _]| first);
        if self.tracer.is_on || first.is_some_and(|first| self.atom_text(first) == Some("trace")) {
            let (tracer, name) = self.tracer_entry("query");
            let goal = self.heap_mut().structure(name, [goal, Module::USER.0.into()]);
            return self.heap_mut().structure(atom::COLON, [tracer.0.into(), goal]);
        }
        goal
    }

    /// If `goal` is watched: its predicate's module, and the goal as that predicate receives it.
    pub(crate) fn watched_goal(&mut self, goal: Cell) -> Result<Option<(Module, Cell)>> {
        let (module, goal) = strip_module(self.heap(), self.vm.context(), goal)?;
        let Some((functor, args)) = self.heap().as_callable(goal) else {
            return Ok(None);
        };
        let Some(id) = self.database().visible(module, functor).filter(|&id| self.is_watched(id))
        else {
            return Ok(None);
        };
        let mut args = args.to_vec();
        let Parts { heap, database, .. } = self.vm.parts();
        let predicate = &database[id];
        let Some(meta) = &predicate.meta else {
            return Ok(Some((predicate.module, goal)));
        };
        for &position in &meta.1 {
            if heap.matching::<2>(args[position], atom::COLON).is_none() {
                args[position] = heap.structure(atom::COLON, [module.0.into(), args[position]]);
            }
        }
        Ok(Some((predicate.module, heap.compound(functor.name(), &args)?)))
    }

    /// Passes a port of the goal at `depth`, and stops there if the pace says so.
    pub(crate) fn pass_port(&mut self, port: Port, depth: usize, goal: Cell) -> Result<()> {
        let is_entering = matches!(port, Port::Call | Port::Redo);
        self.tracer.depth = if is_entering { depth } else { depth.saturating_sub(1) };
        let functor = self.callable_arg(goal)?;
        let ends_skip = matches!(self.tracer.pace, Pace::Skip(level) if depth <= level);
        if !ends_skip && !self.tracer.stops_at(functor) {
            return Ok(());
        }
        let mark = if self.tracer.spy_points.contains(&functor) { '*' } else { ' ' };
        let line =
            format!(" {mark} {port:?}: ({depth}) {}", self.scene().show_with(goal, Vec::new()));
        if !self.tracer.visible.contains(port) || !self.tracer.leashed.contains(port) {
            if self.tracer.visible.contains(port) {
                self.write_on_new_line(&format!("{line}\n"));
            }
            self.set_pace(Pace::Creep);
            return Ok(());
        }
        let question = format!("{line} ? ");
        loop {
            self.write_on_new_line(&question);
            let (name, pace) = match self.read_command()? {
                'c' | ' ' | '\n' => ("creep", Pace::Creep),
                's' => ("skip", if is_entering { Pace::Skip(depth) } else { Pace::Creep }),
                'l' => ("leap", Pace::Leap),
                'n' => {
                    self.tracer.is_on = false;
                    ("notrace", Pace::Leap)
                }
                'a' => {
                    self.abort();
                    ("abort", Pace::Skip(0))
                }
                _ => {
                    self.streams.write_error(&format!("help\n{COMMANDS}"));
                    continue;
                }
            };
            self.streams.write_error(&format!("{name}\n"));
            self.set_pace(pace);
            return Ok(());
        }
    }

    /// A key, or the next line of a pipe. A line that is no command, such as the next query, stays.
    fn read_command(&mut self) -> Result<char> {
        if let Some(read_key) = self.streams.read_key {
            return Ok(read_key().unwrap_or('a'));
        }
        let input = self.streams.input(StreamId::INPUT)?;
        let line = input.peek_line()?;
        let command = match line.trim_ascii() {
            b"" => 'c',
            word @ ([_] | b"creep" | b"skip" | b"leap" | b"notrace" | b"abort") => word[0].into(),
            _ => return Ok('c'),
        };
        (0..line.len()).try_for_each(|_| input.get_char().map(drop))?;
        Ok(command)
    }

    /// Stops the query at its next call.
    pub(crate) fn abort(&mut self) {
        self.vm.interrupt_flag().store(true, Ordering::Relaxed);
        self.vm.request_poll();
    }
}
