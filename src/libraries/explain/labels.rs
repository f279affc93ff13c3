//! Terms as short texts in which every variable has a name.
//!
//! Names are lists of `Name = Term`. A variable goes by the first name that it has.

use std::fmt;

use rustc_hash::FxHashSet;

use super::unify_atom;
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::system::extension::Context;
use crate::system::syntax::{WriteOptions, write_term};

/// The most bytes in a label, and so the most variables.
const LONGEST: usize = 200;
/// The values of `max_depth` to try, until the label fits.
const DEPTHS: [usize; 6] = [0, 12, 8, 5, 3, 2];

#[derive(Clone, Copy)]
struct Naming {
    equation: Cell,
    name: Cell,
    value: Cell,
}

fn names_arg(m: &Context, list: Cell) -> Result<Vec<Naming>> {
    let naming = |equation| {
        let sides = m.heap().matching(equation, atom::EQUALS);
        let [name, value] = sides.ok_or(Error::Type("pair", equation))?;
        Ok(Naming { equation, name, value })
    };
    m.list_arg(list)?.into_iter().map(naming).collect()
}

/// Does the term contain itself? Only a name can show where.
fn is_knot(m: &Context, term: Cell) -> bool {
    !m.heap().is_acyclic(term) && m.heap().cycle_entries(term).contains(&term)
}

/// `names` is `known` without the names that can no longer show, and with `_A`, `_B` and so on for
/// those of the first variables of `term` that had none. `own` has one name for each in `term`.
pub(super) fn name_variables(
    m: &mut Context,
    [term, known, names, own]: [Cell; 4],
) -> Result<bool> {
    let mut namings = names_arg(m, known)?;
    let variables = m.heap().variables(term);
    let mut unnamed: FxHashSet<Cell> = variables.iter().copied().collect();
    let used = namings.iter().filter(|naming| unnamed.remove(&naming.value));
    let mut used: Vec<Cell> = used.map(|naming| naming.equation).collect();

    let taken: FxHashSet<Cell> = namings.iter().map(|naming| naming.name).collect();
    let mut count = 0;
    for value in variables.into_iter().take(LONGEST).filter(|variable| unnamed.contains(variable)) {
        let name = loop {
            count += 1;
            let name = m.atom(&made_up_name(count));
            if !taken.contains(&name) {
                break name;
            }
        };
        let equation = m.heap_mut().structure(atom::EQUALS, [name, value])?;
        namings.push(Naming { equation, name, value });
        used.push(equation);
    }
    // A name that was made up stays, so that it is not made up again.
    namings.retain(|naming| {
        let is_made_up = m.atom_text(naming.name).is_some_and(|name| name.starts_with('_'));
        naming.value.is_var() || is_made_up || is_knot(m, naming.value)
    });
    let kept = namings.iter().map(|naming| naming.equation).collect();
    Ok(m.unify_list(names, kept)? && m.unify_list(own, used)?)
}

/// `_A` for 1, up to `_Z`, and then `_AA`.
fn made_up_name(mut count: usize) -> String {
    let mut name = String::from("_");
    while count > 0 {
        name.insert(1, char::from(b'A' + ((count - 1) % 26) as u8));
        count = (count - 1) / 26;
    }
    name
}

/// The writer would take a subscript for a symbol, and put a space between it and an operator.
/// So it gets each name with this after it.
const PADDING: char = '_';

/// Takes text up to the length of a label.
struct Label<'n> {
    text: String,
    padded_names: FxHashSet<&'n str>,
}

impl fmt::Write for Label<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let name = text.strip_suffix(PADDING).filter(|_| self.padded_names.contains(text));
        let (text, room) = (name.unwrap_or(text), LONGEST - self.text.len());
        self.text.push_str(&text[..text.floor_char_boundary(room)]);
        if text.len() > room { Err(fmt::Error) } else { Ok(()) }
    }
}

pub(super) fn term_label(
    m: &mut Context,
    [term, names, priority, text]: [Cell; 4],
) -> Result<bool> {
    let namings = names_arg(m, names)?;
    let entry =
        |naming: &Naming| Some((naming.value, format!("{}{PADDING}", m.atom_text(naming.name)?)));
    let named: Vec<_> = namings.iter().filter_map(entry).collect();
    let nameless = m.heap().variables(term).into_iter().map(|variable| (variable, "_".to_owned()));
    let is_cyclic = !m.heap().is_acyclic(term);
    let knots = namings.iter().filter(|naming| is_cyclic && is_knot(m, naming.value));
    let mut options = WriteOptions {
        quoted: true,
        spacing: true,
        priority: m.count_arg(priority)? as u16,
        variable_names: named.iter().cloned().chain(nameless).collect(),
        cycle_names: knots.filter_map(entry).collect(),
        ..WriteOptions::default()
    };
    let padded_names = named.iter().map(|(_, name)| name.as_str()).collect();
    let mut label = Label { text: String::new(), padded_names };
    let fits = DEPTHS.into_iter().any(|depth| {
        label.text.clear();
        options.max_depth = depth;
        write_term(&mut label, term, m.heap(), m.atoms(), &m.operators, &options).is_ok()
    });
    unify_atom(m, text, &(label.text + if fits { "" } else { "..." }))
}
