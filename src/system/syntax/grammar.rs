//! Grammar rules, translated to clauses.

use smallvec::SmallVec;

use crate::kernel::term::{Atom, Atoms, Cell, Error, Functor, Heap, ListEnd, Result, View, atom};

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
            let pushed = match heap.walk_list(pushback, |_| ()) {
                ListEnd::Var(_) => translate(heap, atoms, [pushback, end, middle], true)?,
                _ => terminals(heap, pushback, end, middle)?,
            };
            (head, heap.structure(atom::COMMA, [parsed, pushed]))
        }
        None => (head, translate(heap, atoms, [body, start, end], true)?),
    };
    let (module, head) = match heap.matching(head, atom::COLON) {
        Some([module, inner]) => (Some(module), inner),
        None => (None, head),
    };
    if heap.as_callable(head).is_some_and(|(functor, _)| is_grammar_control(functor)) {
        return Err(Error::Permission(&("define", "dcg_nonterminal"), head));
    }
    let head = nonterminal(heap, head, start, end)?;
    let head = module.map_or(head, |module| heap.structure(atom::COLON, [module, head]));
    Ok(heap.structure(atom::NECK, [head, body]))
}

/// Has it a meaning of its own in the body of a rule? Then no body could call a rule for it.
fn is_grammar_control(functor: Functor) -> bool {
    use atom::{ARROW, BAR, BRACES, COMMA, CUT, DOT, NIL, NOT, SEMICOLON, SOFT_ARROW};
    matches!(
        (functor.name(), functor.arity()),
        (NIL | CUT | BRACES, 0)
            | (NOT | BRACES, 1)
            | (DOT | COMMA | SEMICOLON | BAR | ARROW | SOFT_ARROW, 2)
    )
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
    // Only a cyclic or heavily shared body has more parts than the heap has cells.
    let mut budget = heap.index_of(heap.top()) + (1 << 20);
    let mut translation =
        Translation { heap, atoms, is_rule, steps: SmallVec::new(), goals: SmallVec::new() };
    translation.part(body, start, end)?;
    while let Some(step) = translation.steps.pop() {
        budget = budget.checked_sub(1).ok_or(Error::Resource("body_size"))?;
        translation.heap.ensure_room(size_of_val(&translation.steps[..]))?;
        translation.take(step)?;
    }
    Ok(translation.last_goal())
}

#[derive(Clone, Copy)]
enum Step {
    /// Translates a part of the body, between two lists.
    Part(Cell, Cell, Cell),
    /// Joins the last two goals by a control construct.
    Join(Atom),
    /// Negates the last goal, and has it consume nothing between two lists.
    Negate(Cell, Cell),
}

struct Translation<'a> {
    heap: &'a mut Heap,
    atoms: &'a mut Atoms,
    /// The body is a rule's, so the tail of a list of terminals may yet be bound.
    is_rule: bool,
    /// What is left to do, the next step last.
    steps: SmallVec<[Step; 8]>,
    /// The parts that have been translated and not yet joined.
    goals: SmallVec<[Cell; 8]>,
}

impl Translation<'_> {
    fn last_goal(&mut self) -> Cell {
        self.goals.pop().expect("a part comes before the step that uses it")
    }

    fn take(&mut self, step: Step) -> Result<()> {
        let goal = match step {
            Step::Part(part, start, end) => return self.part(part, start, end),
            Step::Join(name) => {
                let (right, left) = (self.last_goal(), self.last_goal());
                self.heap.structure(name, [left, right])
            }
            Step::Negate(start, end) => {
                let goal = self.last_goal();
                let negation = self.heap.structure(atom::NOT, [goal]);
                self.consuming_nothing(negation, start, end)
            }
        };
        self.goals.push(goal);
        Ok(())
    }

    /// Translates a part that has no parts of its own, or else plans the steps for one that has.
    fn part(&mut self, part: Cell, start: Cell, end: Cell) -> Result<()> {
        use Step::{Join, Negate, Part};
        match self.heap.as_callable(part).map(|(functor, args)| (functor.name(), args)) {
            Some((name @ (atom::COMMA | atom::ARROW | atom::SOFT_ARROW), &[left, right])) => {
                let middle = self.heap.new_var();
                self.steps.extend([
                    Join(name),
                    Part(right, middle, end),
                    Part(left, start, middle),
                ]);
            }
            Some((atom::SEMICOLON | atom::BAR, &[left, right])) => {
                let [left, right] = [left, right].map(|branch| Part(branch, start, end));
                self.steps.extend([Join(atom::SEMICOLON), right, left]);
            }
            Some((atom::NOT, &[inner])) => {
                self.steps.extend([Negate(start, end), Part(inner, start, self.heap.new_var())]);
            }
            Some((atom::COLON, &[module, inner])) => {
                self.goals.push(module);
                self.steps.extend([Join(atom::COLON), Part(inner, start, end)]);
            }
            Some((atom::BRACES, &[goal])) => {
                let goal = self.consuming_nothing(goal, start, end);
                self.goals.push(goal);
            }
            _ => {
                let goal = self.simple_part(self.heap.deref(part), start, end)?;
                self.goals.push(goal);
            }
        }
        Ok(())
    }

    fn simple_part(&mut self, part: Cell, start: Cell, end: Cell) -> Result<Cell> {
        let is_list = self.heap.matching::<2>(part, atom::DOT).is_some();
        match self.heap.view(part) {
            View::Var(_) => {
                Ok(self.heap.structure(self.atoms.intern("phrase"), [part, start, end]))
            }
            View::Atom(atom::NIL) | View::String(_) => terminals(self.heap, part, start, end),
            View::Atom(atom::CUT) => Ok(self.consuming_nothing(part, start, end)),
            View::Atom(atom::BRACES) => terminals(self.heap, Cell::NIL, start, end),
            _ if !is_list => nonterminal(self.heap, part, start, end),
            _ if self.is_rule && matches!(self.heap.walk_list(part, |_| ()), ListEnd::Var(_)) => {
                let goal = self.heap.structure(self.atoms.intern("append"), [part, end, start]);
                Ok(self.heap.structure(atom::COLON, [self.atoms.intern("lists").into(), goal]))
            }
            _ => terminals(self.heap, part, start, end),
        }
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
