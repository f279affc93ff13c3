//! Writing terms with names for their variables, and finding the source's own names for a binding.
//!
//! Compiled code has no names. So the clause is read again and its unifications are tried: if they
//! are refused a binding that the real one is an instance of, its names are the right ones.

use std::fmt;

use super::fingerprint::fingerprint;
use crate::kernel::term::{Cell, atom};
use crate::kernel::unify::OccursCheck;
use crate::system::engine::Engine;
use crate::system::syntax::{ReadTerm, WriteOptions, write_term};

/// How much of a long text is kept.
pub(super) const KEPT_BYTES: usize = 160;

/// Keeps the start of a text.
struct Start(String);

impl fmt::Write for Start {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = KEPT_BYTES - self.0.len();
        self.0.push_str(&text[..text.floor_char_boundary(room)]);
        if text.len() > room { Err(fmt::Error) } else { Ok(()) }
    }
}

/// Each term, briefly, as the right side of an equation. Variables that are not `named` get letters.
pub(super) fn readable(engine: &Engine, terms: &[Cell], named: &[(Cell, String)]) -> Vec<String> {
    let heap = engine.heap();
    let letters = (0..).map(|index| match (char::from(b'A' + (index % 26) as u8), index / 26) {
        (letter, 0) => letter.to_string(),
        (letter, round) => format!("{letter}{round}"),
    });
    let mut letters = letters.filter(|letter| named.iter().all(|(_, name)| name != letter));
    let mut variable_names: Vec<_> =
        named.iter().map(|(cell, name)| (heap.deref(*cell), name.clone())).collect();
    for variable in terms.iter().flat_map(|&term| heap.variables(term).into_iter().take(KEPT_BYTES))
    {
        if variable_names.iter().all(|(known, _)| *known != variable) {
            variable_names.push((variable, letters.next().unwrap_or_default()));
        }
    }
    let cycles: Vec<_> = terms.iter().flat_map(|&term| heap.cycle_entries(term)).collect();
    let cycle_names =
        variable_names.iter().filter(|(cell, _)| cycles.contains(cell)).cloned().collect();
    let options =
        WriteOptions { variable_names, cycle_names, priority: 699, ..WriteOptions::writeq() };
    let text = |&term: &Cell| {
        let mut start = Start(String::new());
        match write_term(&mut start, term, heap, engine.atoms(), &engine.operators, &options) {
            Ok(()) => start.0,
            Err(_) => start.0 + "...",
        }
    };
    terms.iter().map(text).collect()
}

/// The two sides of `binding`, which is `Variable = Term`, in the words of `source` if they fit.
/// `call` holds the arguments of the last call before the binding, which may have been to this clause.
pub(super) fn name_binding(
    engine: &mut Engine,
    binding: Cell,
    source: Option<&ReadTerm>,
    call: &[Cell],
) -> Vec<String> {
    let sides = engine.heap().matching(binding, atom::EQUALS).unwrap_or([binding; 2]);
    let named = source.and_then(|source| {
        let heap = engine.heap();
        let head =
            heap.matching::<2>(source.term, atom::NECK).map_or(source.term, |[head, _]| head);
        let parameters = heap.as_callable(head).map_or(&[][..], |(_, args)| args);
        let entry = parameters.iter().zip(call).map(|(&parameter, &arg)| [parameter, arg]);
        let entry: Vec<_> = entry.filter(|_| parameters.len() == call.len()).collect();
        let body = equations(engine, source.term);
        let whole = [entry, body.clone()].concat();
        let mut attempts = [&whole[..], &body].into_iter().chain(body.chunks(1));
        attempts.find_map(|equations| {
            let checkpoint = engine.vm.checkpoint();
            let named = attempt(engine, equations, source, binding, sides);
            engine.vm.rollback(checkpoint);
            named
        })
    });
    named.unwrap_or_else(|| readable(engine, &sides, &[]))
}

/// The sides of every `=` and `\=` in a term that has just been read, from left to right.
fn equations(engine: &Engine, term: Cell) -> Vec<[Cell; 2]> {
    let (heap, mut found, mut pending) = (engine.heap(), Vec::new(), vec![term]);
    while let Some(cell) = pending.pop() {
        let Some(node) = heap.as_compound(cell) else { continue };
        if let ("=" | "\\=", &[left, right]) = (engine.text(node.name()), heap.args(node)) {
            found.push([left, right]);
        }
        pending.extend(heap.args(node).iter().rev());
    }
    found
}

fn attempt(
    engine: &mut Engine,
    equations: &[[Cell; 2]],
    source: &ReadTerm,
    binding: Cell,
    sides: [Cell; 2],
) -> Option<Vec<String>> {
    let vm = &mut engine.vm;
    vm.take_refused();
    let (variable, term) = equations.iter().find_map(|&[left, right]| {
        let _ = vm.unify_with(left, right, OccursCheck::True);
        vm.take_refused()
    })?;
    let mut named: Vec<_> =
        source.variables.iter().map(|each| (engine.deref(each.cell), each.name.clone())).collect();
    // A name that was matched with both sides stands for the variable as well as for the term.
    if named.iter().all(|(cell, _)| *cell != variable)
        && let Some((cell, _)) = named.iter_mut().find(|(cell, _)| *cell == term)
    {
        *cell = variable;
    }
    let before = fingerprint(engine, binding);
    let unified = [variable, term].into_iter().zip(sides).all(|(pattern, side)| {
        engine.vm.unify_with(pattern, side, OccursCheck::False).unwrap_or(false)
    });
    (unified && fingerprint(engine, binding) == before).then(|| readable(engine, &sides, &named))
}
