//! What `library(explain)` needs from Rust: the program as it was written, and drawing.
//!
//! The library's observers describe a search or a proof as a [`Diagram`] of finished texts.
//! A program that asks for no explanation pays nothing.

mod clauses;
mod diagram;
mod dot;
pub(crate) mod history;
mod labels;
mod layout;
mod outline;
mod source;
mod svg;
mod wrap;

use std::io::{self, IsTerminal};

use diagram::Diagram;

use crate::kernel::term::{Cell, Result};
use crate::system::extension::{Context, Library, Predicate, predicates};
use crate::system::report::{printable, similar};
use crate::system::stream::StreamId;

pub(super) const LIBRARY: Library = Library { predicates: PREDICATES, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    "$control" / 2 => clauses::control,
    "$goal_kind" / 3 => clauses::goal_kind,
    "$stored_clauses" / 4 => clauses::stored_clauses,
    "$as_body" / 2 as "call" / 1 => clauses::as_body,
    "$clause_place" / 3 => source::clause_place,
    "$clause_extent" / 2 => source::clause_extent,
    "$clause_spelling" / 4 => source::clause_spelling,
    "$typed_term" / 3 => source::typed_term,
    "$last_query" / 3 => history::last_query,
    "$answer_fingerprint" / 2 => |m, [values, number]| {
        m.unify(number, Cell::int(history::fingerprint(m, values).into()))
    },
    "$name_variables" / 4 => labels::name_variables,
    "$term_label" / 4 => labels::term_label,
    "$tree_size_at_most" / 2 => |m, [term, limit]| Ok(m.heap().tree_size_at_most(term, m.count_arg(limit)?)),
    "$spelt_alike" / 2 => |m, [one, other]| {
        Ok(!similar(m.text(m.atom_arg(one)?), [(m.text(m.atom_arg(other)?), ())]).is_empty())
    },
    "$error_words" / 3 => |m, [ball, cause, help]| {
        let message = m.describe(ball);
        Ok(unify_atom(m, cause, &message.text)? && unify_atom(m, help, &message.help.unwrap_or_default())?)
    },
    "$screen_width" / 1 => |m, [width]| m.unify(width, Cell::count(screen_width(m))),
    "$wrapped" / 3 => |m, [text, width, lines]| {
        let wrapped = wrap::hanging(&printable(&m.text_arg(text)?), m.count_arg(width)?);
        let wrapped = wrapped.iter().map(|line| m.atom(line)).collect();
        m.unify_list(lines, wrapped)
    },
    "$draw" / 4 => draw,
};

fn unify_atom(m: &mut Context, cell: Cell, text: &str) -> Result<bool> {
    let atom = m.atom(text);
    m.unify(cell, atom)
}

/// `format` is `svg`, `dot`, or the width for a terminal.
fn draw(m: &mut Context, [format, nodes, caption, drawing]: [Cell; 4]) -> Result<bool> {
    let diagram = Diagram::from_terms(m, nodes, caption)?;
    let text = match m.atom_text(format) {
        Some("svg") => svg::draw(&diagram),
        Some("dot") => dot::draw(&diagram),
        _ => outline::draw(&diagram, m.count_arg(format)?),
    };
    let text = m.heap_mut().string(&text)?;
    m.unify(drawing, text)
}

/// Of the current output.
fn screen_width(m: &Context) -> usize {
    const USUAL: usize = 80;
    #[cfg(feature = "cli")]
    let columns = || crossterm::terminal::size().map_or(0, |(columns, _)| columns.into());
    #[cfg(not(feature = "cli"))]
    let columns = || 0;
    let is_screen = m.streams.current_output == StreamId::OUTPUT && io::stdout().is_terminal();
    is_screen.then(columns).filter(|&columns| columns > 0).unwrap_or(USUAL)
}
