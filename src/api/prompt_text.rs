//! The text of an answer: equations and pending goals that can be pasted back as a query.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::kernel::term::{Cell, Result, View, atom};
use crate::system::engine::Engine;
use crate::system::syntax::WriteOptions;

/// A value with more nodes than this is shortened, unless it is asked for whole.
const LARGE_TERM: usize = 500;
/// The `max_depth` values to try on a large value, until it fits `SHORT_TEXT` bytes.
const SHORT_DEPTHS: [usize; 3] = [12, 6, 3];
const SHORT_TEXT: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Length {
    Shortened,
    Whole,
}

pub(crate) struct Text {
    /// Without the full stop.
    pub(crate) text: String,
    pub(crate) is_shortened: bool,
}

/// Writes an answer. `template` is `Values-Goals`, with one value for each of `names`.
pub(super) fn answer(
    engine: &Engine,
    names: &[String],
    template: Cell,
    length: Length,
) -> Result<Text> {
    let heap = engine.heap();
    let [values, goals] = heap.matching(template, atom::MINUS).expect("the template is a pair");
    let (values, goals) = (engine.list_arg(values)?, engine.list_arg(goals)?);
    let bindings = names.iter().zip(values.into_iter().map(|value| heap.deref(value)));
    let (hidden, shown): (Vec<_>, Vec<_>) = bindings.partition(|(name, _)| name.starts_with('_'));

    let mut writer = Writer::new(engine, names, length);
    let mut lines = Vec::new();
    // An unbound variable goes by the last of its names, so that `X = Y` reads as it was typed.
    let unbound = hidden.iter().chain(&shown).filter(|(_, value)| value.is_var());
    let mut variables: FxHashMap<Cell, String> =
        unbound.map(|&(name, value)| (value, name.clone())).collect();
    let roots: Vec<_> = shown.iter().map(|&(_, value)| value).chain(goals.clone()).collect();
    for variable in roots.iter().flat_map(|&root| heap.variables(root)) {
        variables.entry(variable).or_insert_with(|| writer.fresh_name());
    }
    let mut cycles = Vec::new();
    let mut entered = FxHashSet::default();
    for entry in roots.iter().flat_map(|&root| heap.cycle_entries(root)) {
        if entered.insert(entry) {
            let own = shown.iter().find(|&&(_, value)| value == entry);
            let name = own.map_or_else(|| writer.fresh_name(), |&(name, _)| name.clone());
            if own.is_none() {
                cycles.push((name.clone(), entry));
            }
            writer.options.cycle_names.push((entry, name));
        }
    }
    writer.options.variable_names = variables.into_iter().collect();

    for (index, &(name, value)) in shown.iter().enumerate() {
        if !value.is_var() {
            lines.push(format!("{name} = {}", writer.value(value)?));
        } else if let Some((alias, _)) = shown[index + 1..].iter().find(|other| other.1 == value) {
            lines.push(format!("{name} = {alias}"));
        }
    }
    for (name, value) in cycles {
        lines.push(format!("{name} = {}", writer.value(value)?));
    }
    for goal in goals {
        lines.push(writer.term(goal, 999)?);
    }
    let text = if lines.is_empty() { "true".to_owned() } else { lines.join(",\n") };
    Ok(Text { text, is_shortened: writer.has_shortened })
}

struct Writer<'a> {
    engine: &'a Engine,
    /// The query's own variable names.
    taken: &'a [String],
    options: WriteOptions,
    length: Length,
    names_made: usize,
    has_shortened: bool,
}

impl<'a> Writer<'a> {
    fn new(engine: &'a Engine, taken: &'a [String], length: Length) -> Self {
        let options = WriteOptions { quoted: true, ..WriteOptions::default() };
        Self { engine, taken, options, length, names_made: 0, has_shortened: false }
    }

    /// `_A`, `_B`, … `_Z`, `_A1`, …
    fn fresh_name(&mut self) -> String {
        loop {
            let letter = char::from(b'A' + (self.names_made % 26) as u8);
            let name = match self.names_made / 26 {
                0 => format!("_{letter}"),
                round => format!("_{letter}{round}"),
            };
            self.names_made += 1;
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }

    /// A term as the right operand of `=`.
    fn value(&mut self, value: Cell) -> Result<String> {
        let text = self.term(value, 699)?;
        let is_operator = matches!(
            self.engine.view(value), View::Atom(name) if self.engine.operators.is_operator(name)
        );
        Ok(if is_operator && !text.starts_with('(') { format!("({text})") } else { text })
    }

    fn term(&mut self, term: Cell, priority: u16) -> Result<String> {
        (self.options.priority, self.options.max_depth) = (priority, 0);
        if self.length == Length::Whole {
            return self.engine.term_text(term, &self.options);
        }
        let heap = self.engine.heap();
        let mut text = String::new();
        if heap.tree_size_at_most(term, LARGE_TERM) || !heap.is_acyclic(term) {
            text = self.engine.term_text(term, &self.options).unwrap_or_default();
        }
        for depth in SHORT_DEPTHS {
            if (1..=SHORT_TEXT).contains(&text.len()) {
                return Ok(text);
            }
            (self.options.max_depth, self.has_shortened) = (depth, true);
            text = self.engine.term_text(term, &self.options)?;
        }
        Ok(crate::system::report::clipped(text, SHORT_TEXT))
    }
}
