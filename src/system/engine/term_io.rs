//! Terms to and from streams, as built-ins, the loader and messages all need them.

use std::fmt;

use super::Engine;
use super::flags::Dialect;
use crate::kernel::syntax::Operators;
use crate::kernel::term::{Atoms, Cell, Heap, Result, View};
use crate::system::stream::{Output, StreamId, io_failure};
use crate::system::syntax::{self, ClauseScanner, ReadOptions, WriteOptions};

pub(crate) fn put_term(
    output: &mut Output,
    term: Cell,
    (heap, atoms, operators, dialect): (&Heap, &Atoms, &Operators, Dialect),
    options: &WriteOptions,
    give_up: &dyn Fn() -> bool,
) -> std::io::Result<()> {
    match heap.view(term) {
        View::Atom(name) if !options.quoted && !options.full_stop && options.priority > 999 => {
            return output.put_str(atoms.text(name));
        }
        View::Compound(_) if options.max_depth == 0 => {
            // Each node takes a byte at least, and counting nodes is far quicker than writing them.
            let exceeds = |limit| !heap.tree_size_at_most(term, limit);
            let cannot_fit = |limit| exceeds(1 << 16) && heap.is_acyclic(term) && exceeds(limit);
            if output.limit().is_some_and(cannot_fit) {
                return Err(std::io::ErrorKind::OutOfMemory.into());
            }
        }
        _ => {}
    }
    let in_dialect =
        (dialect == Dialect::Swi).then(|| WriteOptions { swi: true, ..options.clone() });
    let options = in_dialect.as_ref().unwrap_or(options);
    let cycles = if options.defines_cycles { heap.cycle_entries(term) } else { Vec::new() };
    let write = |out: &mut dyn fmt::Write, term: Cell, options: &WriteOptions| {
        syntax::write_term(out, term, heap, atoms, operators, options)
    };
    output.put_formatted(
        |out| match cycles.is_empty() {
            true => write(out, term, options),
            false => write_factorized(out, heap.deref(term), &cycles, options, write),
        },
        give_up,
    )
}

/// Writes `@(Term, [S1 = Cycle, ...])`, in which a variable stands for each of the `cycles`.
fn write_factorized(
    out: &mut dyn fmt::Write,
    term: Cell,
    cycles: &[Cell],
    options: &WriteOptions,
    write: impl Fn(&mut dyn fmt::Write, Cell, &WriteOptions) -> fmt::Result,
) -> fmt::Result {
    let is_free = |name: &String| options.variable_names.iter().all(|given| given.1 != *name);
    let names = (1..).map(|number| format!("S{number}")).filter(is_free);
    let cycle_names: Vec<_> = cycles.iter().copied().zip(names).collect();
    let inner = WriteOptions { cycle_names, priority: 699, full_stop: false, ..options.clone() };
    out.write_str("@(")?;
    match inner.cycle_names.iter().find(|(cycle, _)| *cycle == term) {
        Some((_, name)) => out.write_str(name)?,
        None => write(out, term, &inner)?,
    }
    for (index, (cycle, name)) in inner.cycle_names.iter().enumerate() {
        // The space keeps `=` from joining a symbol that starts the term.
        write!(out, "{}{name} = ", if index == 0 { ",[" } else { "," })?;
        write(out, *cycle, &inner)?;
    }
    out.write_str(if options.full_stop { "])." } else { "])" })
}

impl Engine {
    /// The written form of a term, if the memory limit has room for it.
    pub(crate) fn term_text(&self, term: Cell, options: &WriteOptions) -> Result<String> {
        let mut output = Output::to_memory(self.text_limit());
        let tables = (self.heap(), self.atoms(), &self.operators, self.flags.dialect);
        put_term(&mut output, term, tables, options, &|| false).map_err(io_failure)?;
        Ok(output.take_text())
    }

    /// Takes the text of the next clause from an input stream: up to its full stop, or else to the
    /// end of the stream. It is empty only at the end. As in a source file, a lone CR is a
    /// newline, and a Ctrl-Z at the end is dropped.
    pub(crate) fn read_clause_text(
        &mut self,
        id: StreamId,
        options: &ReadOptions,
    ) -> Result<String> {
        const CTRL_Z: char = '\x1a';
        let mut scanner = ClauseScanner::default();
        let input = self.streams.input(id)?;
        input.begin_read();
        let mut text = input.take_text(self.vm.heap(), |text, next| {
            let after_lone_return = text.ends_with('\r') && next != '\n';
            if after_lone_return {
                text.replace_range(text.len() - 1.., "\n");
            }
            let may_end = after_lone_return
                || next == '\n'
                || (text.ends_with('.') && (next == '%' || next.is_whitespace()));
            if !may_end {
                return false;
            }
            // The scanner is shown the next character, which stays in the stream.
            text.push(next);
            let is_complete = scanner.scan(text, options).is_some();
            text.pop();
            is_complete
        })?;
        if let Some(before) = text.trim_end().strip_suffix(CTRL_Z) {
            text.truncate(before.trim_end_matches(CTRL_Z).len());
        }
        Ok(text)
    }
}
