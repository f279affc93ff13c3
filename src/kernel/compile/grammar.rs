//! Grammar rules, translated to clauses.

use crate::kernel::term::{Addr, Atoms, Cell, Error, Heap, ListEnd, Result, View, atom};

/// Translates `Head --> Body`, where the head may have a pushback list.
pub(crate) fn translate_grammar_rule(
    heap: &mut Heap,
    atoms: &mut Atoms,
    head: Cell,
    body: Cell,
) -> Result<Cell> {
    let (start, end) = (heap.new_var(), heap.new_var());
    let (head, body) = match heap.matching(head, atom::COMMA) {
        Some([head, pushback]) => {
            let middle = heap.new_var();
            let parsed = translate(heap, atoms, [body, start, middle], true)?;
            let pushed = terminals(heap, pushback, end, middle)?;
            (head, heap.structure(atom::COMMA, [parsed, pushed]))
        }
        None => (head, translate(heap, atoms, [body, start, end], true)?),
    };
    let head = match heap.matching(head, atom::COLON) {
        Some([module, inner]) => {
            let inner = nonterminal(heap, inner, start, end)?;
            heap.structure(atom::COLON, [module, inner])
        }
        None => nonterminal(heap, head, start, end)?,
    };
    Ok(heap.structure(atom::NECK, [head, body]))
}

/// The goal that holds when `body` describes the list from `start` to `end`.
pub(crate) fn translate_grammar_body(
    heap: &mut Heap,
    atoms: &mut Atoms,
    body: Cell,
    start: Cell,
    end: Cell,
) -> Result<Cell> {
    translate(heap, atoms, [body, start, end], false)
}

fn translate(
    heap: &mut Heap,
    atoms: &mut Atoms,
    [body, start, end]: [Cell; 3],
    is_rule: bool,
) -> Result<Cell> {
    let root = heap.new_var().addr();
    let mut translation =
        Translation { heap, atoms, is_rule, pending: vec![(root, body, start, end)] };
    // Only a cyclic or heavily shared body has more parts than the heap has cells.
    let mut budget = translation.heap.index_of(root) + (1 << 20);
    while let Some((hole, part, start, end)) = translation.pending.pop() {
        budget = budget.checked_sub(1).ok_or(Error::Resource("body_size"))?;
        translation.heap.ensure_room(0)?;
        let goal = translation.one_level(part, start, end)?;
        translation.heap.set(hole, goal);
    }
    Ok(heap.get(root))
}

struct Translation<'a> {
    heap: &'a mut Heap,
    atoms: &'a mut Atoms,
    /// The body is a rule's, so the tail of a list of terminals may yet be bound.
    is_rule: bool,
    /// A cell to fill with the translation of a part, between two lists.
    pending: Vec<(Addr, Cell, Cell, Cell)>,
}

impl Translation<'_> {
    fn one_level(&mut self, part: Cell, start: Cell, end: Cell) -> Result<Cell> {
        let part = self.heap.deref(part);
        let node = match self.heap.view(part) {
            View::Var(_) => {
                return Ok(self.heap.structure(self.atoms.intern("phrase"), [part, start, end]));
            }
            View::Atom(atom::NIL) | View::String(_) => {
                return terminals(self.heap, part, start, end);
            }
            View::Atom(atom::CUT) => return Ok(self.consuming_nothing(part, start, end)),
            View::Atom(atom::BRACES) => return terminals(self.heap, Cell::NIL, start, end),
            View::Compound(node) => node,
            _ => return nonterminal(self.heap, part, start, end),
        };
        let first = self.heap.arg(node, 0);
        let last = self.heap.arg(node, node.arity() - 1);
        Ok(match (node.name(), node.arity()) {
            (atom::DOT, 2)
                if self.is_rule && matches!(self.heap.walk_list(part, |_| ()), ListEnd::Var(_)) =>
            {
                let goal = self.heap.structure(self.atoms.intern("append"), [part, end, start]);
                self.heap.structure(atom::COLON, [self.atoms.intern("lists").into(), goal])
            }
            (atom::DOT, 2) => terminals(self.heap, part, start, end)?,
            (name @ (atom::COMMA | atom::ARROW | atom::SOFT_ARROW), 2) => {
                let middle = self.heap.new_var();
                self.joining(name, [(first, start, middle), (last, middle, end)])
            }
            (atom::SEMICOLON | atom::BAR, 2) => {
                self.joining(atom::SEMICOLON, [(first, start, end), (last, start, end)])
            }
            (atom::NOT, 1) => {
                let rest = self.heap.new_var();
                let negation = self.joining(atom::NOT, [(first, start, rest)]);
                self.consuming_nothing(negation, start, end)
            }
            (atom::BRACES, 1) => self.consuming_nothing(first, start, end),
            (atom::COLON, 2) => {
                let goal = self.heap.structure(atom::COLON, [first, Cell::NIL]);
                self.pending.push((self.heap.node(goal).args.plus(1), last, start, end));
                goal
            }
            _ => nonterminal(self.heap, part, start, end)?,
        })
    }

    /// `name` applied to the translations of the parts.
    fn joining<const N: usize>(
        &mut self,
        name: crate::kernel::term::Atom,
        parts: [(Cell, Cell, Cell); N],
    ) -> Cell {
        let goal = self.heap.structure(name, [Cell::NIL; N]);
        let holes = self.heap.node(goal).args;
        for (index, (part, start, end)) in parts.into_iter().enumerate().rev() {
            self.pending.push((holes.plus(index), part, start, end));
        }
        goal
    }

    fn consuming_nothing(&mut self, goal: Cell, start: Cell, end: Cell) -> Cell {
        let same = self.heap.structure(atom::EQUALS, [start, end]);
        self.heap.structure(atom::COMMA, [goal, same])
    }
}

fn nonterminal(heap: &mut Heap, term: Cell, start: Cell, end: Cell) -> Result<Cell> {
    match heap.as_callable(term) {
        Some((functor, args)) => heap.compound(functor.name(), &[args, &[start, end]].concat()),
        None if heap.deref(term).is_var() => Err(Error::Instantiation),
        None => Err(Error::Type("callable", term)),
    }
}

/// `start = [T1, T2, ... | end]`.
fn terminals(heap: &mut Heap, list: Cell, start: Cell, end: Cell) -> Result<Cell> {
    let mut items = Vec::new();
    if let View::String(string) = heap.view(list) {
        items.extend(heap.string_text(string).chars().map(|code| Cell::count(code as usize)));
    } else {
        match heap.walk_list(list, |item| items.push(item)) {
            ListEnd::Nil => {}
            ListEnd::Var(_) => return Err(Error::Instantiation),
            ListEnd::Other(_) => return Err(Error::Type("list", list)),
        }
    }
    let prefix = heap.list_with_tail(items, end)?;
    Ok(heap.structure(atom::EQUALS, [start, prefix]))
}
