//! Writes terms as text that reads back as the same term, with the fewest brackets and spaces
//! that the standard allows. An explicit stack of tasks takes the place of recursion.

use std::fmt;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::chars::{atom_needs_quotes, is_alphanumeric, is_symbol, starts_name};
use super::numbers::format_float;
use super::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY, Operator, Operators};
use super::quoted::write_escaped;
use crate::term::{Atom, Atoms, Cell, Compound, Functor, Heap, Number, Seen, Tag, View, atom};

#[derive(Clone, Debug)]
pub(crate) struct WriteOptions {
    pub(crate) quoted: bool,
    /// Writes operators, lists and braces in functional notation.
    pub(crate) ignore_ops: bool,
    /// Writes `'$VAR'(0)` as `A`, and so on.
    pub(crate) numbervars: bool,
    /// Puts a space after each comma, and before each operator that is a word.
    pub(crate) spacing: bool,
    /// Ends with a full stop, after a space if the term needs one.
    pub(crate) full_stop: bool,
    /// Writes `...` for what is nested deeper, or is further along a list. 0 sets no limit.
    pub(crate) max_depth: usize,
    /// A term of higher priority is bracketed. Below 999, so is an atom that is an operator.
    pub(crate) priority: u16,
    /// A variable takes the first name that is given for it.
    pub(crate) variable_names: Vec<(Cell, String)>,
    /// Compound terms to write by name, except at the root. Any other cycle is cut with `...`.
    pub(crate) cycle_names: Vec<(Cell, String)>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            quoted: false,
            ignore_ops: false,
            numbervars: false,
            spacing: false,
            full_stop: false,
            max_depth: 0,
            priority: MAX_PRIORITY,
            variable_names: Vec::new(),
            cycle_names: Vec::new(),
        }
    }
}

impl WriteOptions {
    pub(crate) fn write() -> Self {
        Self { numbervars: true, ..Self::default() }
    }

    pub(crate) fn writeq() -> Self {
        Self { quoted: true, ..Self::write() }
    }

    pub(crate) fn canonical() -> Self {
        Self { quoted: true, ignore_ops: true, ..Self::default() }
    }
}

/// Writes `term`, and stops as soon as `out` fails.
pub(crate) fn write_term(
    out: &mut dyn fmt::Write,
    term: Cell,
    heap: &Heap,
    atoms: &Atoms,
    operators: &Operators,
    options: &WriteOptions,
) -> fmt::Result {
    const SURELY_ACYCLIC: usize = 256;
    let variables = options.variable_names.iter().filter(|(cell, _)| heap.deref(*cell).is_var());
    let names = variables.chain(&options.cycle_names).rev();
    let mut writer = Writer {
        out,
        heap,
        atoms,
        operators,
        options,
        names: names.map(|(cell, name)| (heap.deref(*cell), name.as_str())).collect(),
        ancestors: (!heap.tree_size_at_most(term, SURELY_ACYCLIC)).then(Seen::default),
        tasks: Vec::new(),
        last: ' ',
        after_prefix: false,
    };
    let priority = options.priority;
    let slot =
        if priority < ARGUMENT_PRIORITY { Slot::Operand(priority) } else { Slot::Alone(priority) };
    writer.term(term, slot, 1)?;
    while let Some(task) = writer.tasks.pop() {
        writer.perform(task)?;
    }
    if options.full_stop { writer.token(".") } else { Ok(()) }
}

/// Where a term stands, with the highest priority that needs no brackets there.
#[derive(Clone, Copy)]
enum Slot {
    /// Between brackets or commas, where an operator may be an atom.
    Alone(u16),
    Operand(u16),
    /// The left operand of this operator.
    Before(Operator),
}

const ARGUMENT: Slot = Slot::Alone(ARGUMENT_PRIORITY);

#[derive(Clone, Copy)]
enum Notation {
    Functional,
    List,
    Braces,
    Prefix(Operator),
    Infix(Operator),
    Postfix(Operator),
}

impl Slot {
    fn needs_brackets(self, notation: Notation) -> bool {
        let (Notation::Prefix(inner) | Notation::Infix(inner) | Notation::Postfix(inner)) =
            notation
        else {
            return false;
        };
        match self {
            Self::Alone(priority) | Self::Operand(priority) => inner.priority > priority,
            // An operand that is open to the right would take in the operator that follows.
            Self::Before(outer) => {
                inner.priority > outer.left_priority() || inner.right_priority() >= outer.priority
            }
        }
    }
}

enum Task {
    Term {
        term: Cell,
        slot: Slot,
        depth: usize,
    },
    /// The arguments from `index` on, each after a comma, and the closing bracket.
    Arguments {
        node: Compound,
        index: u32,
        depth: usize,
    },
    /// What follows the element of `pair`, which is the last of `count` pairs from `first`.
    Elements {
        first: Cell,
        pair: Cell,
        count: usize,
        depth: usize,
    },
    Infix(Atom),
    Postfix(Atom),
    Close(&'static str),
    /// Removes from the ancestors this term and, in a list, the rest of its `count` pairs.
    Leave {
        first: Cell,
        count: usize,
    },
}

struct Writer<'w> {
    out: &'w mut dyn fmt::Write,
    heap: &'w Heap,
    atoms: &'w Atoms,
    operators: &'w Operators,
    options: &'w WriteOptions,
    names: FxHashMap<Cell, &'w str>,
    /// The compound terms that are being written, unless there can be no cycle.
    ancestors: Option<Seen>,
    tasks: Vec<Task>,
    /// The last character written.
    last: char,
    after_prefix: bool,
}

/// Tokens.
impl Writer<'_> {
    /// Writes a space if a token that starts with `first` would join the one before.
    fn separate(&mut self, first: char) -> fmt::Result {
        let joins = match first {
            '(' => self.after_prefix,
            '\'' => self.last == '\'' || self.last.is_ascii_digit(),
            _ if is_alphanumeric(first) => is_alphanumeric(self.last),
            _ => is_symbol(first) && is_symbol(self.last),
        };
        self.after_prefix = false;
        if joins { self.out.write_char(' ') } else { Ok(()) }
    }

    fn token(&mut self, text: &str) -> fmt::Result {
        let (Some(first), Some(last)) = (text.chars().next(), text.chars().next_back()) else {
            return Ok(());
        };
        self.separate(first)?;
        self.last = last;
        self.out.write_str(text)
    }

    fn quotation(&mut self, text: &str, quote: char) -> fmt::Result {
        self.separate(quote)?;
        self.last = quote;
        self.out.write_char(quote)?;
        write_escaped(self.out, text, quote)?;
        self.out.write_char(quote)
    }

    fn name(&mut self, name: Atom) -> fmt::Result {
        let text = self.atoms.text(name);
        if self.options.quoted && atom_needs_quotes(text) {
            self.quotation(text, '\'')
        } else {
            self.token(text)
        }
    }

    fn comma(&mut self) -> fmt::Result {
        self.token(if self.options.spacing { ", " } else { "," })
    }

    fn infix(&mut self, name: Atom) -> fmt::Result {
        match name {
            atom::COMMA => self.comma(),
            atom::BAR => self.token(" | "),
            _ if self.atoms.text(name).starts_with(starts_name) => {
                self.token(if self.options.spacing { " " } else { "" })?;
                self.name(name)?;
                self.token(" ")
            }
            _ => self.name(name),
        }
    }

    fn open(&mut self, open: &str, close: &'static str) -> fmt::Result {
        self.tasks.push(Task::Close(close));
        self.token(open)
    }
}

/// Terms.
impl Writer<'_> {
    fn perform(&mut self, task: Task) -> fmt::Result {
        match task {
            Task::Term { term, slot, depth } => self.term(term, slot, depth),
            Task::Arguments { node, index, .. } if index as usize == node.arity() => {
                self.token(")")
            }
            Task::Arguments { node, index, depth } => {
                self.tasks.push(Task::Arguments { node, index: index + 1, depth });
                self.comma()?;
                self.term(self.heap.arg(node, index as usize), ARGUMENT, depth)
            }
            Task::Elements { first, pair, count, depth } => {
                self.elements(first, pair, count, depth)
            }
            Task::Infix(name) => self.infix(name),
            Task::Postfix(name) => self.name(name),
            Task::Close(bracket) => self.token(bracket),
            Task::Leave { mut first, count } => {
                if let Some(ancestors) = &mut self.ancestors {
                    ancestors.remove(first.addr());
                    for _ in 1..count {
                        first = self.heap.arg(self.heap.node(first), 1);
                        ancestors.remove(first.addr());
                    }
                }
                Ok(())
            }
        }
    }

    fn too_deep(&self, depth: usize) -> bool {
        self.options.max_depth != 0 && depth > self.options.max_depth
    }

    /// Makes `term` an ancestor, unless it is one already.
    fn enter(&mut self, term: Cell) -> bool {
        self.ancestors.as_mut().is_none_or(|ancestors| ancestors.insert(term.addr()))
    }

    fn term(&mut self, term: Cell, slot: Slot, depth: usize) -> fmt::Result {
        let term = self.heap.deref(term);
        if let Some(name) = self.names.get(&term).filter(|_| depth > 1 || term.is_var()) {
            return self.token(name);
        }
        match self.heap.view(term) {
            _ if self.too_deep(depth) => self.token("..."),
            View::Var(addr) => self.token(&format!("_{}", self.heap.index_of(addr))),
            View::Int(value) => self.token(&value.to_string()),
            View::Big(big) => self.token(&self.heap.big_value(big).to_string()),
            View::Float(value) => self.token(&format_float(value)),
            View::String(text) if self.options.quoted => {
                self.quotation(self.heap.string_text(text), '"')
            }
            View::String(text) => self.token(self.heap.string_text(text)),
            View::Atom(name) => {
                if !matches!(slot, Slot::Alone(_)) && self.operators.is_operator(name) {
                    self.open("(", ")")?;
                }
                self.name(name)
            }
            View::Compound(node) => match self.numbered_variable(node) {
                Some(name) => self.token(&name),
                None if self.enter(term) => self.compound(term, slot, depth + 1),
                None => self.token("..."),
            },
        }
    }

    fn numbered_variable(&self, node: Compound) -> Option<String> {
        if !self.options.numbervars || node.functor != Functor::new(atom::NUMBERED_VAR, 1) {
            return None;
        }
        let number = match self.heap.as_number(self.heap.arg(node, 0))? {
            Number::Int(number) if number >= 0 => IBig::from(number),
            Number::Big(number) if number > IBig::ZERO => number,
            _ => return None,
        };
        let letter = ('A'..='Z').nth((&number % 26_i32) as usize)?;
        let round = number / 26_i32;
        Some(if round.is_zero() { letter.to_string() } else { format!("{letter}{round}") })
    }

    fn notation(&self, node: Compound) -> Notation {
        let name = node.name();
        let special = match (name, node.arity()) {
            _ if self.options.ignore_ops => None,
            (atom::DOT, 2) => Some(Notation::List),
            (atom::BRACES, 1) => Some(Notation::Braces),
            (_, 1) => {
                let postfix = self.operators.postfix(name).map(Notation::Postfix);
                postfix.or(self.operators.prefix(name).map(Notation::Prefix))
            }
            (_, 2) => self.operators.infix(name).map(Notation::Infix),
            _ => None,
        };
        special.unwrap_or(Notation::Functional)
    }

    /// Starts a compound term whose arguments are at `depth`.
    fn compound(&mut self, term: Cell, slot: Slot, depth: usize) -> fmt::Result {
        let node = self.heap.node(term);
        let notation = self.notation(node);
        if self.ancestors.is_some() && !matches!(notation, Notation::List) {
            self.tasks.push(Task::Leave { first: term, count: 1 });
        }
        if slot.needs_brackets(notation) {
            self.open("(", ")")?;
        }
        let first = self.heap.arg(node, 0);
        let first_slot = match notation {
            Notation::Functional => {
                self.name(node.name())?;
                self.token("(")?;
                self.tasks.push(Task::Arguments { node, index: 1, depth });
                ARGUMENT
            }
            Notation::List => {
                self.token("[")?;
                self.tasks.push(Task::Elements { first: term, pair: term, count: 1, depth });
                ARGUMENT
            }
            Notation::Braces => {
                self.open("{", "}")?;
                Slot::Alone(MAX_PRIORITY)
            }
            Notation::Prefix(operator) => {
                self.name(node.name())?;
                self.after_prefix = true;
                if node.name() == atom::MINUS && self.could_take_sign(first) {
                    self.open("(", ")")?;
                    Slot::Alone(MAX_PRIORITY)
                } else {
                    Slot::Operand(operator.right_priority())
                }
            }
            Notation::Infix(operator) => {
                let slot = Slot::Operand(operator.right_priority());
                self.tasks.push(Task::Term { term: self.heap.arg(node, 1), slot, depth });
                self.tasks.push(Task::Infix(node.name()));
                Slot::Before(operator)
            }
            Notation::Postfix(operator) => {
                self.tasks.push(Task::Postfix(node.name()));
                Slot::Before(operator)
            }
        };
        self.tasks.push(Task::Term { term: first, slot: first_slot, depth });
        Ok(())
    }

    /// Might `operand` start with digits, which a minus before it would make a negative number?
    fn could_take_sign(&self, operand: Cell) -> bool {
        match self.heap.view(operand) {
            View::Int(value) => value >= 0,
            View::Big(big) => self.heap.big_value(big) > IBig::ZERO,
            View::Float(value) => value.is_sign_positive(),
            View::Compound(node) => {
                matches!(self.notation(node), Notation::Infix(_) | Notation::Postfix(_))
            }
            _ => false,
        }
    }

    fn elements(&mut self, first: Cell, pair: Cell, count: usize, depth: usize) -> fmt::Result {
        let tail = self.heap.arg(self.heap.node(pair), 1);
        let depth = depth + 1;
        if tail.has(Tag::List)
            && !self.too_deep(depth)
            && !self.names.contains_key(&tail)
            && self.enter(tail)
        {
            self.tasks.push(Task::Elements { first, pair: tail, count: count + 1, depth });
            self.comma()?;
            return self.term(self.heap.arg(self.heap.node(tail), 0), ARGUMENT, depth);
        }
        self.tasks.push(Task::Leave { first, count });
        if tail == Cell::NIL {
            return self.token("]");
        }
        self.open("|", "]")?;
        self.term(tail, ARGUMENT, depth)
    }
}
