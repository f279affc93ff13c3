//! The tracer's state and its ports. The goals themselves are run by `prolog/lib/tracer.pl`.
//!
//! The links to a watched predicate are kept unresolved, so that every call of it comes through
//! the engine's hook, which hands it to the tracer. Other calls never meet any of this.

use crate::kernel::compile::Module;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::Database;
use crate::kernel::term::{Cell, Functor, Result, atom};
use crate::system::extension::{Context, Interceptor, State, counted, kept};
use crate::system::stream::StreamId;

const COMMANDS: &str = "\
c, space, Enter  creep: go to the next port
s                skip: run this goal without stopping inside it
l                leap: run on to the next spy point
r                retry: go back to the Call port of this goal; its effects stay
f                fail: make this goal fail
g                goals: show this goal and those that wait for it
v                variables: show the bindings of the clause that this goal is in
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

/// A port of one goal.
pub(super) struct Stop {
    pub(super) port: Port,
    pub(super) depth: usize,
    pub(super) functor: Functor,
    /// The goal and its place.
    pub(super) text: String,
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
    pub(crate) spy_points: counted::HashMap<Functor, ()>,
}

kept!(plain Pace, Ports);
kept!(Tracer { is_on, pace, visible, leashed, spy_points });

impl State for Tracer {
    fn interceptor(&self, database: &Database, id: PredicateId) -> Option<Interceptor> {
        self.is_watched(database, id).then_some(Interceptor { library: "tracer", name: "box" })
    }

    fn interprets_goals(&self) -> bool {
        self.is_on || !self.spy_points.is_empty()
    }
}

/// Starts the tracer afresh for a query, and gives the goal to run for it.
pub(super) fn traced_query(m: &mut Context, goal: Cell) -> Result<Cell> {
    let first = m.heap().matching(goal, atom::COMMA).map(|[first, _]| first);
    let is_on = m.states.get::<Tracer>().is_some()
        && m.with_state(|m, tracer: &mut Tracer| {
            tracer.set_tracing(m, tracer.is_on);
            tracer.interprets_goals()
        });
    if (is_on || first.is_some_and(|first| m.atom_text(first) == Some("trace")))
        && let Some((tracer, name)) =
            m.load_interceptor(Interceptor { library: "tracer", name: "query" })
    {
        let goal = m.heap_mut().structure(name, [goal, Module::USER.0.into()])?;
        return m.heap_mut().structure(atom::COLON, [tracer.0.into(), goal]);
    }
    Ok(goal)
}

impl Tracer {
    fn stops_at(&self, functor: Functor) -> bool {
        self.pace == Pace::Creep
            || (self.pace == Pace::Leap && self.spy_points.contains_key(&functor))
    }

    pub(super) fn stops_at_goal(&self, m: &Context, goal: Cell) -> bool {
        m.heap().as_callable(goal).is_some_and(|(functor, _)| self.stops_at(functor))
    }

    pub(super) fn ends_skip(&self, depth: usize) -> bool {
        matches!(self.pace, Pace::Skip(level) if depth <= level)
    }

    pub(crate) fn set_tracing(&mut self, m: &mut Context, is_on: bool) {
        self.is_on = is_on;
        self.set_pace(m, if is_on { Pace::Creep } else { Pace::Leap });
    }

    fn set_pace(&mut self, m: &mut Context, pace: Pace) {
        if std::mem::replace(&mut self.pace, pace) != pace {
            self.unlink_watched(m);
        }
    }

    pub(crate) fn unlink_watched(&mut self, m: &mut Context) {
        for id in m.database().ids() {
            if self.is_watched(m.database(), id) {
                m.database_mut().relink(id);
            }
        }
    }

    fn is_watched(&self, database: &Database, id: PredicateId) -> bool {
        let predicate = &database[id];
        self.stops_at(predicate.functor) && !database.is_built_in(predicate.module)
    }

    /// Shows the port, and waits there if it is leashed. Gives `proceed`, or else the command that
    /// the Prolog part is to carry out.
    pub(super) fn pass_port(&mut self, m: &mut Context, stop: &Stop) -> Result<&'static str> {
        const PROCEED: &str = "proceed";
        let &Stop { port, depth, functor, ref text } = stop;
        let mark = if self.spy_points.contains_key(&functor) { '*' } else { ' ' };
        let line = format!(" {mark} {port:?}: ({depth}) {text}");
        if !self.visible.contains(port) || !self.leashed.contains(port) {
            if self.visible.contains(port) {
                m.write_on_new_line(&format!("{line}\n"));
            }
            self.set_pace(m, Pace::Creep);
            return Ok(PROCEED);
        }
        let is_entering = matches!(port, Port::Call | Port::Redo);
        loop {
            m.write_on_new_line(&format!("{line} ? "));
            let (name, pace, command) = match self.read_command(m)? {
                'c' | ' ' | '\n' => ("creep", Pace::Creep, PROCEED),
                's' => ("skip", if is_entering { Pace::Skip(depth) } else { Pace::Creep }, PROCEED),
                'l' => ("leap", Pace::Leap, PROCEED),
                'r' => ("retry", Pace::Creep, "retry"),
                'f' => ("fail", Pace::Creep, "fail"),
                'g' => ("goals", self.pace, "goals"),
                'v' => ("variables", self.pace, "bindings"),
                'n' => {
                    self.is_on = false;
                    ("notrace", Pace::Leap, PROCEED)
                }
                'a' => {
                    m.abort();
                    ("abort", Pace::Skip(0), PROCEED)
                }
                _ => {
                    m.streams_mut().write_error(&format!("help\n{COMMANDS}"));
                    continue;
                }
            };
            m.streams_mut().write_error(&format!("{name}\n"));
            self.set_pace(m, pace);
            return Ok(command);
        }
    }

    /// A key, or the next line of a pipe. A line that is no command, such as the next query, stays.
    fn read_command(&mut self, m: &mut Context) -> Result<char> {
        if let Some(read_key) = m.streams.read_key {
            return Ok(read_key().unwrap_or('a'));
        }
        let input = m.streams_mut().input(StreamId::INPUT)?;
        let line = input.peek_line()?;
        let command = match line.trim_ascii() {
            b"" => 'c',
            word @ ([_]
            | b"creep"
            | b"skip"
            | b"leap"
            | b"notrace"
            | b"abort"
            | b"retry"
            | b"fail"
            | b"goals"
            | b"variables") => word[0].into(),
            _ => return Ok('c'),
        };
        (0..line.len()).try_for_each(|_| input.get_char().map(drop))?;
        Ok(command)
    }
}
