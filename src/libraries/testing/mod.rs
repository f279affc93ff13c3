//! The Rust part of `library(plunit)`: messages about tests, the `log` of their results, the `seal`
//! that keeps a program from changing them, and the `coverage` of clauses.
//!
//! A place is `place(File, Start, End)`: the number of a source file, and the bytes of a head.

mod coverage;
mod log;
mod seal;

pub(crate) use coverage::Coverage;
pub(crate) use log::{Log, Verdict};

use crate::kernel::compile::{FileId, strip_module};
use crate::kernel::syntax::{Span, tokens};
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::system::builtins::text::Form;
use crate::system::extension::{Context, Library, Predicate, predicates};
use crate::system::report::{Location, Message, Severity};

pub(super) const LIBRARY: Library = Library { predicates: PREDICATES, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    "$clause_place" / 1 => clause_place,
    "$place_line" / 3 => place_line,
    "$thrown_details" / 2 => thrown_details,
    "$report_at" / 4 => report_at,
    "$report_line" / 1 => |m, [text]| {
        m.write_on_new_line(&format!("% {}\n", m.text_arg(text)?));
        Ok(true)
    },
    "$load_errors" / 1 => |m, [count]| m.unify(count, Cell::count(m.reporter.errors)),
    "$is_programs" / 1 => is_programs,
    "$programs_names" / 1 => programs_names,
    "$clear_log" / 0 => |m, args| m.with_state_and_args(args, log::clear),
    "$start_log_entry" / 0 => |m, args| m.with_state_and_args(args, log::start),
    "$stop_log_entry" / 0 => |m, args| m.with_state_and_args(args, log::stop),
    "$skip_log_entry" / 0 => |m, args| m.with_state_and_args(args, log::skip),
    "$show_logged_output" / 0 => |m, args| m.with_state_and_args(args, log::show_output),
    "$log_result" / 5 => |m, args| m.with_state_and_args(args, log::add),
    "$seal" / 1 => |m, args| m.with_state_and_args(args, seal::seal),
    "$abort_test" / 0 as "abort" / 0 => |m, []| Err(Error::Ball(m.atom("$aborted"))),
    "$breach" / 1 => |m, args| m.with_state_and_args(args, seal::breach),
    "$protect" / 2 => seal::protect,
    "$mark_database" / 0 => |m, args| m.with_state_and_args(args, seal::mark),
    "$roll_back_database" / 0 => |m, args| m.with_state_and_args(args, seal::roll_back),
    "$is_nearly_full" / 0 => seal::is_nearly_full,
    "$count_clauses" / 0 => |m, args| m.with_state_and_args(args, coverage::start),
    "$counts_clauses" / 0 => |m, []| Ok(m.states.get::<Coverage>().is_some()),
    "$clause_entered" / 1 => |m, args| m.with_state_and_args(args, coverage::entered),
    "$clause_exited" / 1 => |m, args| m.with_state_and_args(args, coverage::exited),
};

/// Would the goal call a predicate of the program, and not one of the system or the library?
fn is_programs(m: &mut Context, [goal]: [Cell; 1]) -> Result<bool> {
    let (module, goal) = strip_module(m.heap(), m.vm.context(), goal)?;
    let found = m.database().visible(module, m.callable_arg(goal)?);
    Ok(found.is_some_and(|id| !m.database().is_built_in(m.database()[id].module)))
}

/// The indicator of each predicate of the program, in whichever module.
fn programs_names(m: &mut Context, [list]: [Cell; 1]) -> Result<bool> {
    let database = m.database();
    let predicates = database.ids().map(|id| &database[id]);
    let own = predicates.filter(|it| it.has_clauses() && !database.is_built_in(it.module));
    let names: Vec<_> = own.map(|predicate| predicate.functor).collect();
    let names =
        names.into_iter().map(|name| m.heap_mut().indicator(name)).collect::<Result<_>>()?;
    m.unify_list(list, names)
}

/// The place of the clause that is being loaded.
fn clause_place(m: &mut Context, [place]: [Cell; 1]) -> Result<bool> {
    let Some(Location { file, span }) = m.loading.location() else {
        return m.unify(place, Cell::NIL);
    };
    let text = m.database().files.get(file).and_then(|file| file.text.get(span.range()));
    let text = text.unwrap_or_default();
    let neck = tokens(text, true).find(|token| &text[token.span.range()] == ":-");
    let head = neck.map_or(text, |neck| text[..neck.span.start].trim_end());
    let parts = [file.0 as usize, span.start, span.start + head.len()].map(Cell::count);
    let term = m.structure("place", parts)?;
    m.unify(place, term)
}

/// `None` for a term that is not a place.
fn location(m: &Context, place: Cell) -> Option<Location> {
    let (_, &[file, start, end]) = m.heap().as_callable(place)? else {
        return None;
    };
    let [file, start, end] = [file, start, end].map(|part| m.count_arg(m.deref(part)).ok());
    Some(Location { file: FileId(file?.try_into().ok()?), span: Span::new(start?, end?) })
}

fn place_line(m: &mut Context, [place, file, line]: [Cell; 3]) -> Result<bool> {
    let excerpt = location(m, place).and_then(|location| m.excerpt(location));
    let (name, number) = excerpt.map(|excerpt| (excerpt.name, excerpt.line)).unwrap_or_default();
    Ok(m.unify_text(file, Form::Atom, &name)? && m.unify(line, Cell::count(number))?)
}

/// What a message would say of the ball last thrown: `cause-Text`, `help-Text` and `note-Text`.
fn thrown_details(m: &mut Context, [ball, list]: [Cell; 2]) -> Result<bool> {
    let Message { text, help, notes, .. } = m.describe_thrown(ball);
    // Any other ball has no explanation but itself.
    let cause = m.heap().matching::<2>(ball, atom::ERROR).map(|_| ("cause", text));
    let notes = notes.into_iter().map(|note| ("note", note));
    let details = cause.into_iter().chain(help.map(|help| ("help", help))).chain(notes);
    let details = details.map(|(kind, text)| {
        let pair = [m.atom(kind), m.atom(&text)];
        m.heap_mut().structure(atom::MINUS, pair)
    });
    let details = details.collect::<Result<_>>()?;
    m.unify_list(list, details)
}

/// Kind is `warning`, `error`, `load_error`, or `quiet` for an error that only the log gets. A test
/// that fails while a file loads counts as an error of loading.
fn report_at(m: &mut Context, [kind, place, text, details]: [Cell; 4]) -> Result<bool> {
    let is = |name| m.atom_text(kind) == Some(name);
    let (is_quiet, counts) = (is("quiet"), is("load_error") || m.loading.location().is_some());
    let severity = if is("warning") { Severity::Warning } else { Severity::Error };
    let mut message = Message::new(severity, m.text_arg(text)?).at(location(m, place));
    for detail in m.list_arg(details)? {
        let [kind, text] =
            m.heap().matching(detail, atom::MINUS).ok_or(Error::Type("pair", detail))?;
        let text = m.text_arg(text)?.into_owned();
        match m.atom_text(kind) {
            Some("cause") => message.text += &format!(": {text}"),
            Some("help") => message.help = Some(text),
            _ => message.notes.push(text),
        }
    }
    if severity == Severity::Error {
        m.with_state(|_, log: &mut Log| log.note_failure(&message));
    }
    match counts {
        _ if is_quiet => {}
        true => m.report(message),
        false => m.emit(&message),
    }
    Ok(true)
}
