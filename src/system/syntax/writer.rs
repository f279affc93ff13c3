//! Writes terms as text that reads back as the same term, with the fewest brackets and spaces
//! that the standard allows. An explicit stack of tasks takes the place of recursion.

use std::fmt;
use std::sync::Arc;

use dashu_int::IBig;

use super::spelling::{atom_needs_quotes, format_float, write_escaped};
use super::terms::{OnHeap, Shape, Terms};
use crate::kernel::syntax::chars::{is_alphanumeric, is_symbol, starts_name, starts_variable};
use crate::kernel::syntax::{ARGUMENT_PRIORITY, MAX_PRIORITY, Operator, Operators, Specifier};
use crate::kernel::term::{Atoms, Cell, Heap};

#[derive(Clone, Debug)]
pub(crate) struct WriteOptions {
    pub(crate) quoted: bool,
    /// Follows SWI-Prolog where `docs/differences.md` says that its output differs.
    pub(crate) swi: bool,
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
    /// Asks the caller to write a cyclic term as `@(Term, [S1 = Cycle, ...])`.
    pub(crate) defines_cycles: bool,
    /// The operators to use for a term on a heap, in place of the current ones.
    pub(crate) operators: Option<Arc<Operators>>,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            quoted: false,
            swi: false,
            ignore_ops: false,
            numbervars: false,
            spacing: false,
            full_stop: false,
            max_depth: 0,
            priority: MAX_PRIORITY,
            variable_names: Vec::new(),
            cycle_names: Vec::new(),
            defines_cycles: false,
            operators: None,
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
    let operators = options.operators.as_deref().unwrap_or(operators);
    write_from(out, heap.deref(term), OnHeap::new(term, heap, atoms, operators, options), options)
}

/// The same, for a term in any store.
pub(crate) fn write_from<'t, T: Terms<'t>>(
    out: &mut dyn fmt::Write,
    term: T::Term,
    terms: T,
    options: &WriteOptions,
) -> fmt::Result {
    let mut writer =
        Writer { out, terms, options, tasks: Vec::new(), last: ' ', after_prefix: false };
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

const RULE_ARROW: Operator = Operator { priority: MAX_PRIORITY, specifier: Specifier::Xfx };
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

enum Task<Term, Name> {
    Term {
        term: Term,
        slot: Slot,
        depth: usize,
    },
    /// The arguments from `index` on, each after a comma, and the closing bracket.
    Arguments {
        term: Term,
        index: u32,
        arity: u32,
        depth: usize,
    },
    /// What follows the element of `pair`, which is the last of `count` pairs from `first`.
    Elements {
        first: Term,
        pair: Term,
        count: usize,
        depth: usize,
    },
    Infix(Name),
    Postfix(Name),
    Close(&'static str),
    /// Leaves this term and, in a list, the rest of its `count` pairs.
    Leave {
        first: Term,
        count: usize,
    },
}

struct Writer<'w, 't, T: Terms<'t>> {
    out: &'w mut dyn fmt::Write,
    terms: T,
    options: &'w WriteOptions,
    tasks: Vec<Task<T::Term, T::Name>>,
    /// The last character written.
    last: char,
    after_prefix: bool,
}

/// Tokens.
impl<'t, T: Terms<'t>> Writer<'_, 't, T> {
    /// Writes a space if a token that starts with `first` would join the one before.
    fn separate(&mut self, first: char) -> fmt::Result {
        let joins = match first {
            '(' => self.after_prefix,
            '0'..='9' if self.after_prefix && self.last == '-' && self.options.swi => true,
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
        write_escaped(self.out, text, quote, self.options.swi)?;
        self.out.write_char(quote)
    }

    fn name(&mut self, name: T::Name) -> fmt::Result {
        let text = self.terms.text(name);
        if self.options.quoted && atom_needs_quotes(text) {
            self.quotation(text, '\'')
        } else {
            self.token(text)
        }
    }

    fn comma(&mut self) -> fmt::Result {
        self.token(if self.options.spacing { ", " } else { "," })
    }

    fn infix(&mut self, name: T::Name) -> fmt::Result {
        match self.terms.text(name) {
            "," => self.comma(),
            "|" => self.token(if self.options.swi { "|" } else { " | " }),
            text if text.starts_with(starts_name) => {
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
impl<'t, T: Terms<'t>> Writer<'_, 't, T> {
    fn perform(&mut self, task: Task<T::Term, T::Name>) -> fmt::Result {
        match task {
            Task::Term { term, slot, depth } => self.term(term, slot, depth),
            Task::Arguments { index, arity, .. } if index == arity => self.token(")"),
            Task::Arguments { term, index, arity, depth } => {
                self.tasks.push(Task::Arguments { term, index: index + 1, arity, depth });
                self.comma()?;
                self.term(self.terms.arg(term, index as usize), ARGUMENT, depth)
            }
            Task::Elements { first, pair, count, depth } => {
                self.elements(first, pair, count, depth)
            }
            Task::Infix(name) => self.infix(name),
            Task::Postfix(name) => self.name(name),
            Task::Close(bracket) => self.token(bracket),
            Task::Leave { mut first, count } => {
                self.terms.leave(first);
                for _ in 1..count {
                    first = self.terms.arg(first, 1);
                    self.terms.leave(first);
                }
                Ok(())
            }
        }
    }

    fn too_deep(&self, depth: usize) -> bool {
        self.options.max_depth != 0 && depth > self.options.max_depth
    }

    fn leave_later(&mut self, first: T::Term, count: usize) {
        if self.terms.may_have_cycles() {
            self.tasks.push(Task::Leave { first, count });
        }
    }

    fn term(&mut self, term: T::Term, slot: Slot, depth: usize) -> fmt::Result {
        let shape = self.terms.shape(term);
        if let Some(name) = self.terms.given_name(term)
            && (depth > 1 || matches!(shape, Shape::Variable(_)))
        {
            return self.token(name);
        }
        match shape {
            _ if self.too_deep(depth) => self.token("..."),
            Shape::Variable(number) => self.token(&format!("_{number}")),
            Shape::Int(value) => self.token(&value.to_string()),
            Shape::Big(value) => self.token(&value.to_string()),
            Shape::Rational(value) => self.token(&value.to_string()),
            Shape::Float(value) if value.is_infinite() && !self.options.quoted => {
                self.token(&value.to_string())
            }
            Shape::Float(value) => self.token(&format_float(value)),
            Shape::String(text) if self.options.quoted => self.quotation(text, '"'),
            Shape::String(text) => self.token(text),
            Shape::Atom(name) => {
                if !matches!(slot, Slot::Alone(_)) && self.terms.roles(name).any() {
                    self.open("(", ")")?;
                }
                self.name(name)
            }
            Shape::Compound(name, arity) => match self.numbered_variable(term, name, arity) {
                Some(name) => self.token(&name),
                None if self.terms.enter(term) => self.compound(term, name, arity, slot, depth + 1),
                None => self.token("..."),
            },
        }
    }

    fn numbered_variable(&self, term: T::Term, name: T::Name, arity: usize) -> Option<String> {
        if !self.options.numbervars || arity != 1 || self.terms.text(name) != "$VAR" {
            return None;
        }
        let number = match self.terms.shape(self.terms.arg(term, 0)) {
            Shape::Int(number) if number >= 0 => IBig::from(number),
            Shape::Big(number) if number > IBig::ZERO => number,
            Shape::Atom(name) if self.options.swi => {
                let text = self.terms.text(name);
                let is_variable =
                    text.starts_with(starts_variable) && text.chars().all(is_alphanumeric);
                return is_variable.then(|| text.to_owned());
            }
            _ => return None,
        };
        let letter = ('A'..='Z').nth((&number % 26_i32) as usize)?;
        let round = number / 26_i32;
        Some(if round.is_zero() { letter.to_string() } else { format!("{letter}{round}") })
    }

    fn notation(&self, term: T::Term, name: T::Name, arity: usize) -> Notation {
        let special = match arity {
            2 if self.options.swi && self.terms.is_list_pair(term) => Some(Notation::List),
            _ if self.options.ignore_ops => None,
            1 if self.terms.text(name) == "{}" => Some(Notation::Braces),
            1 => {
                let roles = self.terms.roles(name);
                let (prefix, postfix) =
                    (roles.prefix.map(Notation::Prefix), roles.postfix.map(Notation::Postfix));
                if self.options.swi { prefix.or(postfix) } else { postfix.or(prefix) }
            }
            2 if self.terms.is_list_pair(term) => Some(Notation::List),
            2 => {
                let is_arrow = || self.options.swi && self.terms.text(name) == "=>";
                let infix = self.terms.roles(name).infix;
                infix.or_else(|| is_arrow().then_some(RULE_ARROW)).map(Notation::Infix)
            }
            _ => None,
        };
        special.unwrap_or(Notation::Functional)
    }

    /// Starts a compound term whose arguments are at `depth`.
    fn compound(
        &mut self,
        term: T::Term,
        name: T::Name,
        arity: usize,
        slot: Slot,
        depth: usize,
    ) -> fmt::Result {
        let notation = self.notation(term, name, arity);
        if !matches!(notation, Notation::List) {
            self.leave_later(term, 1);
        }
        if slot.needs_brackets(notation) {
            self.open("(", ")")?;
        }
        let first = self.terms.arg(term, 0);
        let first_slot = match notation {
            Notation::Functional => {
                self.name(name)?;
                self.token("(")?;
                self.tasks.push(Task::Arguments { term, index: 1, arity: arity as u32, depth });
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
                self.name(name)?;
                self.after_prefix = true;
                if self.terms.text(name) == "-" && !self.options.swi && self.could_take_sign(first)
                {
                    self.open("(", ")")?;
                    Slot::Alone(MAX_PRIORITY)
                } else {
                    Slot::Operand(operator.right_priority())
                }
            }
            Notation::Infix(operator) => {
                let slot = Slot::Operand(operator.right_priority());
                self.tasks.push(Task::Term { term: self.terms.arg(term, 1), slot, depth });
                self.tasks.push(Task::Infix(name));
                Slot::Before(operator)
            }
            Notation::Postfix(operator) => {
                self.tasks.push(Task::Postfix(name));
                Slot::Before(operator)
            }
        };
        self.tasks.push(Task::Term { term: first, slot: first_slot, depth });
        Ok(())
    }

    /// Might `operand` start with digits, which a minus before it would make a negative number?
    fn could_take_sign(&self, operand: T::Term) -> bool {
        match self.terms.shape(operand) {
            Shape::Int(value) => value >= 0,
            Shape::Big(value) => value > IBig::ZERO,
            Shape::Rational(value) => *value.numerator() > IBig::ZERO,
            Shape::Float(value) => value.is_sign_positive(),
            Shape::Compound(name, arity) => matches!(
                self.notation(operand, name, arity),
                Notation::Infix(_) | Notation::Postfix(_)
            ),
            _ => false,
        }
    }

    fn elements(
        &mut self,
        first: T::Term,
        pair: T::Term,
        count: usize,
        depth: usize,
    ) -> fmt::Result {
        let tail = self.terms.arg(pair, 1);
        let depth = depth + 1;
        if self.terms.is_list_pair(tail)
            && !self.too_deep(depth)
            && self.terms.given_name(tail).is_none()
            && self.terms.enter(tail)
        {
            self.tasks.push(Task::Elements { first, pair: tail, count: count + 1, depth });
            self.comma()?;
            return self.term(self.terms.arg(tail, 0), ARGUMENT, depth);
        }
        self.leave_later(first, count);
        if matches!(self.terms.shape(tail), Shape::Atom(name) if self.terms.text(name) == "[]") {
            return self.token("]");
        }
        self.open("|", "]")?;
        self.term(tail, ARGUMENT, depth)
    }
}
