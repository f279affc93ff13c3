//! Evaluates a term with an explicit stack.
//!
//! A subterm met for the second time has its value remembered, so that a shared term costs time
//! in proportion to its graph. Meeting it again while that value is pending reveals a cycle.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::convert::extra_bytes;
use super::function::Ternary;
use super::{Binary, Constant, Evaluator, Unary};
use crate::kernel::term::{
    Addr, Atoms, Cell, Compound, Error, Functor, Heap, Number, Result, Seen, View, atom,
};

#[derive(Clone, Copy)]
enum Function {
    Constant(Constant),
    Unary(Unary),
    Binary(Binary),
    Ternary(Ternary),
}

/// What to do with the next value.
enum Task {
    Unary(Unary),
    /// It is the left operand; this is the right one.
    Right(Binary, Cell),
    /// It is the right operand; this is the left one.
    Binary(Binary, Number),
    /// It is one of three operands, to be set aside; this is the next one.
    Next(Cell),
    /// It is the last of three operands.
    Ternary(Ternary),
    Remember(Addr),
}

/// What an evaluator keeps between evaluations, to save work.
#[derive(Default)]
pub(super) struct Scratch {
    tasks: Vec<Task>,
    functions: FxHashMap<Functor, Function>,
}

/// How deep [`Scratch::small`] may recurse.
const SMALL_DEPTH: u32 = 6;

impl Scratch {
    /// The value of a shallow expression on machine integers, whose functions have been met before.
    fn small(&self, heap: &Heap, term: Cell, depth: u32) -> Option<i64> {
        let node = heap.as_compound(term).filter(|_| depth > 0)?;
        let &Function::Binary(op) = self.functions.get(&node.functor)? else {
            return None;
        };
        let operand = |index| {
            let cell = heap.arg(node, index);
            cell.as_int().or_else(|| self.small(heap, cell, depth - 1))
        };
        op.on_small(operand(0)?, operand(1)?)
    }

    #[inline]
    fn function(&mut self, functor: Functor, atoms: &mut Atoms) -> Result<Function> {
        if let Some(&function) = self.functions.get(&functor) {
            return Ok(function);
        }
        let name = atoms.text(functor.name());
        let function = match functor.arity() {
            0 => Constant::from_name(name).map(Function::Constant),
            1 => Unary::from_name(name).map(Function::Unary),
            2 => Binary::from_name(name).map(Function::Binary),
            3 => Ternary::from_name(name).map(Function::Ternary),
            _ => None,
        };
        let function = function.ok_or(Error::NotEvaluable(functor))?;
        atoms.pin(functor.name());
        self.functions.insert(functor, function);
        Ok(function)
    }
}

impl Evaluator {
    #[inline]
    pub(crate) fn evaluate(
        &mut self,
        heap: &mut Heap,
        atoms: &mut Atoms,
        term: Cell,
    ) -> Result<Number> {
        if let Some(number) = heap.as_number(term) {
            return Ok(number);
        }
        if let Some(value) = self.scratch.small(heap, term, SMALL_DEPTH) {
            return Ok(Number::Int(value));
        }
        let outcome = self.run(heap, atoms, term);
        self.scratch.tasks.clear();
        self.scratch.tasks.shrink_to(1024);
        outcome
    }

    fn run(&mut self, heap: &mut Heap, atoms: &mut Atoms, mut term: Cell) -> Result<Number> {
        let mut seen = Seen::after_grace();
        let mut remembered: FxHashMap<Addr, Option<Number>> = FxHashMap::default();
        let mut set_aside: Vec<Number> = Vec::new();
        // The memory of the big integers in `tasks`, `remembered` and `set_aside`.
        let mut held = 0;
        'terms: loop {
            let mut value = match heap.view(term) {
                View::Int(value) => Number::Int(value),
                View::Float(value) => Number::Float(value),
                View::Big(big) => heap.big_value(big).into(),
                View::Rational(boxed) => Number::Rational(heap.rational_value(boxed)),
                View::Var(_) => return Err(Error::Instantiation),
                View::String(string) => only_code(heap.string_text(string))
                    .ok_or(Error::Type("evaluable", heap.deref(term)))?,
                View::Atom(name) => match self.scratch.function(Functor::new(name, 0), atoms)? {
                    Function::Constant(constant) => self.constant(constant),
                    _ => unreachable!("a function of no arguments is a constant"),
                },
                View::Compound(node) => 'value: {
                    if !seen.insert(node.args) {
                        match remembered.entry(node.args) {
                            Entry::Occupied(entry) => {
                                let cyclic = Error::Type("acyclic_term", term);
                                break 'value entry.get().clone().ok_or(cyclic)?;
                            }
                            Entry::Vacant(entry) => entry.insert(None),
                        };
                        self.scratch.tasks.push(Task::Remember(node.args));
                    }
                    term = heap.arg(node, 0);
                    if node.functor == Functor::LIST {
                        break 'value element_code(heap, atoms, node, self.evaluates_chars)?;
                    }
                    let task = match self.scratch.function(node.functor, atoms)? {
                        Function::Unary(op) => Task::Unary(op),
                        Function::Binary(op) => Task::Right(op, heap.arg(node, 1)),
                        Function::Ternary(op) => {
                            let later = [Task::Ternary(op), Task::Next(heap.arg(node, 2))];
                            self.scratch.tasks.extend(later);
                            Task::Next(heap.arg(node, 1))
                        }
                        Function::Constant(_) => unreachable!("a compound term has arguments"),
                    };
                    self.scratch.tasks.push(task);
                    continue 'terms;
                }
            };
            term = loop {
                match self.scratch.tasks.pop() {
                    None => return Ok(value),
                    Some(Task::Unary(op)) => value = self.unary(op, value, heap)?,
                    Some(Task::Right(op, right)) => match right.as_int() {
                        Some(right) => value = self.binary(op, value, Number::Int(right), heap)?,
                        None => {
                            hold(&mut held, &value, heap)?;
                            self.scratch.tasks.push(Task::Binary(op, value));
                            break right;
                        }
                    },
                    Some(Task::Binary(op, left)) => {
                        held -= extra_bytes(&left);
                        value = self.binary(op, left, value, heap)?;
                    }
                    Some(Task::Next(next)) => {
                        hold(&mut held, &value, heap)?;
                        set_aside.push(value);
                        break next;
                    }
                    Some(Task::Ternary(op)) => {
                        let [y, x] = [(); 2].map(|()| set_aside.pop().expect("two were set aside"));
                        held -= extra_bytes(&x) + extra_bytes(&y);
                        value = op.apply([x, y, value], heap)?;
                    }
                    Some(Task::Remember(node)) => {
                        hold(&mut held, &value, heap)?;
                        remembered.insert(node, Some(value.clone()));
                    }
                }
            };
        }
    }
}

#[inline]
fn hold(held: &mut usize, value: &Number, heap: &Heap) -> Result<()> {
    if let Number::Big(_) | Number::Rational(_) = value {
        *held += extra_bytes(value);
        heap.ensure_room(*held)?;
    }
    Ok(())
}

fn only_code(text: &str) -> Option<Number> {
    let character: char = text.parse().ok()?;
    Some(Number::Int(u32::from(character).into()))
}

/// The value of `"a"`, read as `[97]` or, if `chars` count, as `[a]`.
fn element_code(heap: &Heap, atoms: &Atoms, pair: Compound, chars: bool) -> Result<Number> {
    let element = heap.arg(pair, 0);
    let code = match (heap.view(element), heap.view(heap.arg(pair, 1))) {
        (View::Var(_), _) | (_, View::Var(_)) => return Err(Error::Instantiation),
        (View::Atom(name), View::Atom(atom::NIL)) if chars => only_code(atoms.text(name)),
        (View::Int(code), View::Atom(atom::NIL)) => Some(Number::Int(code)),
        _ => None,
    };
    code.ok_or(Error::NotEvaluable(Functor::LIST))
}
