//! The tracer's switches, and the steps that `prolog/lib/tracer.pl` needs.

mod ports;

pub(crate) use ports::Tracer;
use ports::{Port, Stop};

use crate::kernel::term::{Cell, Result, atom};
use crate::system::builtins::text::Form;
use crate::system::extension::{Context, Library, Predicate, predicates};

pub(super) const LIBRARY: Library =
    Library { predicates: PREDICATES, wrap_query: ports::traced_query, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    for Tracer;
    "trace" / 0 => |m, tracer, []| {
        tracer.set_tracing(m, true);
        Ok(true)
    },
    "notrace" / 0 => |m, tracer, []| {
        tracer.set_tracing(m, false);
        Ok(true)
    },
    "$tracing" / 0 => |_, tracer, []| Ok(tracer.is_on),
    "$ports" / 3 => ports,
    "$stops_at" / 1 => |m, tracer, [goal]| Ok(tracer.stops_at_goal(m, goal)),
    "$reaches_port" / 2 => |m, tracer, [depth, goal]| {
        Ok(tracer.ends_skip(m.count_arg(depth)?) || tracer.stops_at_goal(m, goal))
    },
    "$trace_port" / 6 => trace_port,
    "$goal_text" / 3 => |m, _, [goal, names, text]| {
        let words = goal_text(m, goal, names)?;
        m.unify_text(text, Form::Atom, &words)
    },
    "$compiled_callers" / 1 => |m, _, [list]| {
        let callers = m.running_clauses().iter().map(|text| m.atom(text)).collect();
        m.unify_list(list, callers)
    },
    "$add_spy_point" / 1 as "spy" / 1 => |m, tracer, [indicator]| {
        tracer.spy_points.insert(m.indicator_arg(indicator)?, ());
        tracer.unlink_watched(m);
        Ok(true)
    },
    "$remove_spy_point" / 1 as "nospy" / 1 => |m, tracer, [indicator]| {
        tracer.spy_points.remove(&m.indicator_arg(indicator)?);
        Ok(true)
    },
    "nospyall" / 0 => |_, tracer, []| {
        tracer.spy_points.clear();
        Ok(true)
    },
};

/// Gets and sets the bits of the ports that are `leashed` or `visible`.
fn ports(m: &mut Context, tracer: &mut Tracer, [purpose, old, new]: [Cell; 3]) -> Result<bool> {
    let is_leash = m.atom_text(purpose) == Some("leashed");
    let ports = if is_leash { &mut tracer.leashed } else { &mut tracer.visible };
    if !m.unify(old, Cell::count(ports.0.into()))? {
        return Ok(false);
    }
    ports.0 = m.count_arg(m.deref(new))? as u8;
    Ok(true)
}

/// `names` is a list of `Name = Variable`.
fn goal_text(m: &Context, goal: Cell, names: Cell) -> Result<String> {
    let naming = |equation| {
        let [name, variable] = m.heap().matching(equation, atom::EQUALS)?;
        Some((variable, m.atom_text(name)?.to_owned()))
    };
    Ok(m.scene().show_with(goal, m.list_arg(names)?.into_iter().filter_map(naming).collect()))
}

/// Shows a port, and gives the command that is left for the caller to carry out.
fn trace_port(
    m: &mut Context,
    tracer: &mut Tracer,
    [port, depth, goal, names, place, command]: [Cell; 6],
) -> Result<bool> {
    const PORTS: &[(&str, Port)] = &[
        ("call", Port::Call),
        ("exit", Port::Exit),
        ("redo", Port::Redo),
        ("fail", Port::Fail),
        ("exception", Port::Exception),
    ];
    let port = m.choice(port, PORTS).ok_or_else(|| m.domain_error("port", port))?;
    let text = goal_text(m, goal, names)? + m.text(m.atom_arg(place)?);
    let stop = Stop { port, depth: m.count_arg(depth)?, functor: m.callable_arg(goal)?, text };
    let chosen = tracer.pass_port(m, &stop)?;
    m.unify_text(command, Form::Atom, chosen)
}
