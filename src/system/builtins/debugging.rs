//! The terminal and the tracer's switches, and the steps that `prolog/lib/tracer.pl` and `messages.pl` need.

use crate::kernel::term::{Cell, Result, atom};
use crate::system::builtins::text::Form;
use crate::system::engine::{Builtin, Engine, Port, builtins};
use crate::system::report::{Message, Severity};
use crate::system::stream::StreamId;

pub(super) const TABLE: &[Builtin] = builtins! {
    "trace" / 0 => |m, []| {
        m.set_tracing(true);
        Ok(true)
    },
    "notrace" / 0 => |m, []| {
        m.set_tracing(false);
        Ok(true)
    },
    "$tracing" / 0 => |m, []| Ok(m.tracer.is_on),
    "$ports" / 3 => ports,
    "prompt" / 2 => |m, [old, new]| {
        let usual = m.streams.prompts.with(|prompts| prompts.usual.clone());
        if !m.unify_text(old, Form::Atom, &usual)? {
            return Ok(false);
        }
        let text = m.name_arg(new)?.into_owned();
        m.streams.prompts.with(|prompts| prompts.usual = text);
        Ok(true)
    },
    "prompt1" / 1 => |m, [text]| {
        let text = m.text_arg(text)?.into_owned();
        m.streams.prompts.with(|prompts| prompts.next = Some(text));
        Ok(true)
    },
    "$abort" / 0 => |m, []| {
        m.abort();
        Ok(true)
    },
    "get_single_char" / 1 => get_single_char,
    "$creeping" / 0 => |m, []| Ok(m.tracer.is_creeping()),
    "$trace_depth" / 1 => |m, [depth]| m.unify(depth, Cell::count(m.tracer.depth + 1)),
    "$trace_port" / 3 => trace_port,
    "$watched" / 3 => |m, [goal, module, head]| match m.watched_goal(goal)? {
        Some((home, received)) => Ok(m.unify(module, home.0.into())? && m.unify(head, received)?),
        None => Ok(false),
    },
    "$add_spy_point" / 1 as "spy" / 1 => |m, [indicator]| {
        let functor = m.indicator_arg(indicator)?;
        m.atoms_mut().pin(functor.name());
        m.tracer.spy_points.insert(functor);
        m.unlink_watched();
        Ok(true)
    },
    "$remove_spy_point" / 1 as "nospy" / 1 => |m, [indicator]| {
        let functor = m.indicator_arg(indicator)?;
        m.tracer.spy_points.remove(&functor);
        Ok(true)
    },
    "nospyall" / 0 => |m, []| {
        m.tracer.spy_points.clear();
        Ok(true)
    },
    "$error_sentence" / 2 => |m, [ball, text]| {
        let sentence = m.describe(ball).text;
        m.unify_text(text, Form::Atom, &sentence)
    },
    "$print_message" / 2 as "print_message" / 2 => print_message,
};

/// Gets and sets the bits of the ports that are `leashed` or `visible`.
fn ports(m: &mut Engine, [purpose, old, new]: [Cell; 3]) -> Result<bool> {
    let is_leash = m.atom_text(purpose) == Some("leashed");
    let current = if is_leash { m.tracer.leashed } else { m.tracer.visible };
    if !m.unify(old, Cell::count(current.0.into()))? {
        return Ok(false);
    }
    let bits = m.count_arg(m.deref(new))? as u8;
    let ports = if is_leash { &mut m.tracer.leashed } else { &mut m.tracer.visible };
    ports.0 = bits;
    Ok(true)
}

fn trace_port(m: &mut Engine, [port, depth, goal]: [Cell; 3]) -> Result<bool> {
    const PORTS: &[(&str, Port)] = &[
        ("call", Port::Call),
        ("exit", Port::Exit),
        ("redo", Port::Redo),
        ("fail", Port::Fail),
        ("exception", Port::Exception),
    ];
    let port = m.choice(port, PORTS).ok_or_else(|| m.domain_error("port", port))?;
    m.pass_port(port, m.count_arg(depth)?, goal).map(|()| true)
}

/// At a terminal, it neither waits for Enter nor echoes.
fn get_single_char(m: &mut Engine, [code]: [Cell; 1]) -> Result<bool> {
    let read_key = m.streams.read_key;
    let input = m.streams.input(StreamId::INPUT)?;
    let key = read_key.map_or_else(|| input.get_char(), |read_key| Ok(read_key()))?;
    m.unify(code, Cell::int(key.map_or(-1, |key| u32::from(key).into())))
}

/// `content` is an error term, or the text itself.
fn print_message(m: &mut Engine, [kind, content]: [Cell; 2]) -> Result<bool> {
    let severity = if kind == atom::ERROR.into() { Severity::Error } else { Severity::Warning };
    let message = match m.atom_text(content) {
        Some(text) => Message::new(severity, text.trim_end()),
        None => Message { severity, ..m.describe(content) },
    };
    m.emit(&message.at(m.loading.location()));
    Ok(true)
}
