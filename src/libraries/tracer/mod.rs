//! The tracer's switches, and the steps that `prolog/lib/tracer.pl` needs.

mod ports;

use ports::Port;
pub(crate) use ports::Tracer;

use crate::kernel::term::{Cell, Result};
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
    "$creeping" / 0 => |_, tracer, []| Ok(tracer.is_creeping()),
    "$trace_depth" / 1 => |m, tracer, [depth]| m.unify(depth, Cell::count(tracer.depth + 1)),
    "$trace_port" / 3 => trace_port,
    "$watched" / 3 => |m, tracer, [goal, module, head]| match tracer.watched_goal(m, goal)? {
        Some((home, received)) => Ok(m.unify(module, home.0.into())? && m.unify(head, received)?),
        None => Ok(false),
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

fn trace_port(m: &mut Context, tracer: &mut Tracer, [port, depth, goal]: [Cell; 3]) -> Result<bool> {
    const PORTS: &[(&str, Port)] = &[
        ("call", Port::Call),
        ("exit", Port::Exit),
        ("redo", Port::Redo),
        ("fail", Port::Fail),
        ("exception", Port::Exception),
    ];
    let port = m.choice(port, PORTS).ok_or_else(|| m.domain_error("port", port))?;
    tracer.pass_port(m, port, m.count_arg(depth)?, goal).map(|()| true)
}
