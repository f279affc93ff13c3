//! Keeps `docs/wam.md` true: runs its program on the bare kernel, one instruction at a time, and
//! looks for each token list, trace and drawing in the page.

mod drawing;

use std::sync::mpsc;

use super::{Effect, Host, Roots, Vm};
use crate::kernel::compile::instruction::Opcode;
use crate::kernel::compile::operand::{BuiltinId, PredicateId};
use crate::kernel::compile::{Module, Origin};
use crate::kernel::database::{Definition, Primitive};
use crate::kernel::syntax::{DoubleQuotes, Operators, ParseOptions, TokenKind, parse, tokens};
use crate::kernel::term::{Atom, Attributes, Cell, Functor, Result, atom};

const GUIDE: &str = include_str!("../../../../docs/wam.md");

/// A host with no built-ins and no library.
struct Bare(Box<Vm>);

impl Host for Bare {
    fn vm(&mut self) -> &mut Vm {
        &mut self.0
    }

    fn run_builtin(&mut self, _: BuiltinId) -> Result<bool> {
        unreachable!("there are no built-ins")
    }

    fn builtin_context(&self, _: BuiltinId) -> (&'static str, usize) {
        unreachable!("there are no built-ins")
    }

    fn builtin_effect(&self, _: BuiltinId) -> Effect {
        Effect::Any
    }

    fn find_predicate(&mut self, module: Module, functor: Functor) -> Option<PredicateId> {
        self.0.database.visible(module, functor)
    }

    fn interceptor(&mut self, _: PredicateId) -> Option<(Module, Atom)> {
        None
    }

    fn refuses_unknown(&mut self, _: Module, _: Functor) -> bool {
        true
    }

    fn held_bytes(&self) -> usize {
        0
    }

    fn roots(&self) -> Roots {
        Roots::default()
    }

    fn unwound(&mut self) {}

    fn take_changes(&mut self) {}
}

fn program() -> impl Iterator<Item = &'static str> {
    let (_, rest) = GUIDE.split_once("```prolog\n").unwrap();
    rest.split_once("```").unwrap().0.lines().filter(|line| !line.is_empty())
}

fn read(vm: &mut Vm, text: &str) -> Cell {
    let options =
        ParseOptions { double_quotes: DoubleQuotes::Codes, swi: false, needs_full_stop: true };
    let operators = Operators::standard(&mut vm.atoms);
    let parsed = parse(text, 0, &mut vm.store.heap, &mut vm.atoms, &operators, options);
    parsed.ok().flatten().expect("the guide's program has no syntax error").term
}

fn machine() -> Bare {
    let mut vm = Box::new(Vm::new(1 << 20, Vec::new()).unwrap());
    vm.memory.stress = false;
    let call = vm.database.entry(Module::SYSTEM, Functor::new(atom::CALL, 1));
    vm.database.define(call, Definition::Primitive(Primitive::Call));
    // The body of a fact. The compiler inlines it, if it is the system's.
    let truth = vm.database.entry(Module::SYSTEM, Functor::new(atom::TRUE, 0));
    vm.database.define(truth, Definition::Static);
    for clause in program() {
        let term = read(&mut vm, clause);
        let head = vm.heap().matching(term, atom::NECK).map_or(term, |[head, _]| head);
        let id = vm.database.entry(Module::USER, vm.heap().callable_arg(head).unwrap());
        let record = vm.store.heap.record(term, Attributes::Drop);
        vm.database.define(id, Definition::Static);
        vm.database.add_clause(id, record, Origin::default(), false);
        vm.store.truncate(vm.heap().base());
    }
    Bare(vm)
}

fn assert_shown(blocks: &[String]) {
    let is_missing = |block: &&String| !GUIDE.contains(&format!("```text\n{block}```"));
    let missing: Vec<_> = blocks.iter().filter(is_missing).cloned().collect();
    assert!(missing.is_empty(), "docs/wam.md should show:\n{}", missing.join("\n"));
}

#[test]
fn the_guide_shows_the_tokens_and_the_cells_of_a_clause() {
    let (clause, Bare(mut vm)) = (program().next().unwrap(), machine());
    let line = |token: crate::kernel::syntax::Token| {
        format!("{:<8}{:?}\n", &clause[token.span.start..token.span.end], token.kind)
    };
    let tokens = tokens(clause, false).filter(|token| token.kind != TokenKind::Layout);
    let term = read(&mut vm, clause);
    let cells = format!("term: {}\n{}", vm.draw_cell(term), vm.draw_heap().join("\n") + "\n");
    assert_shown(&[tokens.map(line).collect(), cells]);
}

#[test]
fn the_guide_shows_what_the_machine_does() {
    let mut host = machine();
    let goal = read(&mut host.0, "first(Head).");
    let (sender, executed) = mpsc::channel();
    // An observer makes the machine return to its loop after each instruction.
    host.0.profile_mut().insert(Box::default()).observer =
        Some(Box::new(move |_, instruction| sender.send(instruction.opcode()).unwrap()));
    host.0.open_query(goal, goal);
    let mut steps = Vec::new();
    while let super::query::State::Running = host.0.query.state {
        host.0.run_handlers();
        super::host::serve(&mut host);
        steps.extend(executed.try_iter().map(|opcode| (opcode, host.0.draw())));
    }
    let after = |wanted| steps.iter().find(|(opcode, _)| *opcode == wanted).unwrap().1.clone();
    let mut trace = String::new();
    for (opcode, _) in steps.iter().filter(|(opcode, _)| *opcode != Opcode::Resolve) {
        use Opcode::{Call, CallGoal, Execute, Proceed, Succeed};
        let is_last = matches!(opcode, Call | CallGoal | Execute | Proceed | Succeed);
        trace += &format!("{opcode:?}{}", if is_last { "\n" } else { " " });
    }
    let moments = [Opcode::Call, Opcode::Proceed, Opcode::Trust, Opcode::Succeed];
    assert_shown(&[&[trace][..], &moments.map(after)].concat());
}
