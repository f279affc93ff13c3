//! Delayed literals, and the conditional answers that rest on them.
//!
//! A clause that meets a negation which cannot be decided yet goes on all the same, and *delays* it.
//! So it does with an answer that has been found in that way. An answer with delayed literals is
//! *conditional*, and each of its proofs is kept as a rule. When its table is complete, the
//! well-founded model of those rules tells whether it is true, false or undefined.

use super::list::{List, trailed_number};
use super::model::{AtomId, Program, Truth};
use super::schedule::{Incomplete, Position, Span};
use super::tables::{State, TableId, Tables};
use super::terms::Word;
use crate::kernel::term::{Atom, Result};
use crate::kernel::vm::Vm;
use crate::system::extension::{Context, kept};

/// An answer of a table; or, with no row, that the table has none.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal {
    pub(super) table: TableId,
    row: u32,
}

impl Literal {
    pub(super) fn new(table: TableId, row: Option<u32>) -> Self {
        Self { table, row: row.unwrap_or(u32::MAX) }
    }

    pub(super) fn row(self) -> Option<u32> {
        (self.row != u32::MAX).then_some(self.row)
    }
}

/// A proof of a conditional answer of an incomplete table.
#[derive(Clone, Copy)]
struct Rule {
    owner: Position,
    row: u32,
    body: Span,
}

/// One literal of one of the rules of an undefined answer.
#[derive(Clone, Copy)]
pub(super) struct Condition {
    pub(super) row: u32,
    pub(super) starts_rule: bool,
    pub(super) literal: Literal,
}

/// The sizes of the lists when a run began.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    delayed: u32,
    rules: u32,
}

#[derive(Default)]
pub(super) struct Delays {
    /// The literals that the goals which are running have delayed, and after those some that
    /// backtracking has taken back.
    delayed: List<Literal>,
    /// The name of the trailed number that counts the former, once there has been one.
    name: Option<Atom>,
    rules: List<Rule>,
    bodies: List<Literal>,
}

kept!(plain Literal, Rule, Condition);
kept!(Delays { delayed, name, rules, bodies });

impl Delays {
    #[inline(always)]
    pub(super) fn is_idle(&self) -> bool {
        self.delayed.is_empty() && self.rules.is_empty()
    }

    #[inline]
    fn follow_backtracking(&mut self, vm: &Vm) {
        if let Some(name) = self.name.filter(|_| !self.delayed.is_empty()) {
            self.delayed.truncate(trailed_number(vm, name) as usize);
        }
    }

    #[inline]
    pub(super) fn mark(&mut self, vm: &Vm) -> Mark {
        self.follow_backtracking(vm);
        Mark { delayed: self.delayed.count(), rules: self.rules.count() }
    }

    /// The literals that have been delayed since the mark.
    #[inline]
    pub(super) fn since(&mut self, vm: &Vm, mark: Mark) -> &[Literal] {
        self.follow_backtracking(vm);
        self.delayed.get(mark.delayed as usize..).unwrap_or_default()
    }

    pub(super) fn delay(&mut self, m: &mut Context, literals: &[Literal]) -> Result<()> {
        let name = *self.name.get_or_insert_with(|| m.intern_static("$table_delays"));
        self.follow_backtracking(&m.vm);
        self.delayed.append(literals);
        m.set_trailed_number(name, self.delayed.count())
    }

    /// Notes a proof of the answer in `row`, from what has been delayed since the mark.
    pub(super) fn prove(
        &mut self,
        vm: &Vm,
        mark: Mark,
        (owner, table): (Position, &mut Incomplete),
        row: u32,
        is_first: bool,
    ) {
        let was_conditional = table.standing(row).is_conditional;
        let is_conditional = !self.since(vm, mark).is_empty() && (is_first || was_conditional);
        if is_conditional != was_conditional {
            table.standing_mut(row).is_conditional = is_conditional;
            table.conditional =
                table.conditional + u32::from(is_conditional) - u32::from(was_conditional);
        }
        if is_conditional {
            let start = self.bodies.count();
            self.bodies.append(&self.delayed[mark.delayed as usize..]);
            self.rules.push(Rule { owner, row, body: Span(start, self.bodies.count()) });
        }
    }

    #[inline]
    pub(super) fn has_rules_since(&self, mark: Mark) -> bool {
        self.rules.count() > mark.rules
    }

    /// Forgets the rules that have been added since the mark.
    #[inline]
    pub(super) fn truncate(&mut self, mark: Mark) {
        match self.rules.get(mark.rules as usize) {
            Some(_) if mark.rules == 0 => (self.rules, self.bodies) = Default::default(),
            Some(&Rule { body, .. }) => {
                self.bodies.truncate(body.0 as usize);
                self.rules.truncate(mark.rules as usize);
            }
            None => {}
        }
    }

    /// Every literal that is delayed or in a rule.
    pub(super) fn literals(&mut self, vm: &Vm) -> impl Iterator<Item = &Literal> {
        self.follow_backtracking(vm);
        self.delayed.shrink_to_fit();
        self.delayed.iter().chain(self.bodies.iter())
    }
}

/// What becomes of a table that has had conditional answers.
pub(super) struct Verdict {
    pub(super) table: TableId,
    /// The true answers, and then the undefined ones.
    pub(super) answers: List<Word>,
    pub(super) true_count: u32,
    pub(super) count: u32,
    /// In the order of their rows.
    pub(super) conditions: List<Condition>,
}

/// The tables that complete together, as a propositional program. A table has an atom that says
/// that it has an answer, and after that one for each answer that has a standing.
struct Component<'a> {
    tables: &'a Tables,
    leader: Position,
    first_atoms: List<u32>,
}

impl Component<'_> {
    fn atom_at(&self, owner: Position, row: Option<u32>) -> AtomId {
        AtomId(self.first_atoms[owner.index() - self.leader.index()] + row.map_or(0, |row| row + 1))
    }

    /// There is none for a literal of a complete table, which is undefined.
    fn atom(&self, literal: Literal) -> Option<AtomId> {
        let State::Incomplete(owner) = self.tables.catalogue[literal.table].state else {
            return None;
        };
        (owner >= self.leader).then(|| self.atom_at(owner, literal.row()))
    }

    fn truth(&self, program: &Program, literal: Literal) -> Truth {
        match (self.atom(literal).map(|atom| program.truth(atom)), literal.row()) {
            (Some(Truth::True), None) => Truth::False,
            (Some(Truth::False), None) => Truth::True,
            (truth, _) => truth.unwrap_or(Truth::Undefined),
        }
    }

    fn program(&self, atoms: u32, rules: &[Rule]) -> Program {
        let mut program = Program::new(atoms);
        for (owner, table) in
            (self.leader.0..).map(Position).zip(self.tables.schedule.component(self.leader))
        {
            let any = self.atom_at(owner, None);
            if table.has_true_answer() {
                program.add_rule(any);
            }
            for (row, standing) in (0..).zip(table.standings.iter()) {
                let atom = self.atom_at(owner, Some(row));
                let rule = program.add_rule(if standing.is_conditional { any } else { atom });
                if standing.is_conditional {
                    program.add_literal(rule, Some(atom), false);
                }
            }
        }
        for &Rule { owner, row, body } in rules {
            let rule = program.add_rule(self.atom_at(owner, Some(row)));
            for &literal in body.of(&self.tables.delays.bodies) {
                program.add_literal(rule, self.atom(literal), literal.row().is_none());
            }
        }
        program
    }
}

/// Decides the conditional answers of the tables from `leader` up.
pub(super) fn decide(
    m: &mut Context,
    tables: &Tables,
    leader: Position,
    mark: Mark,
) -> Result<List<Verdict>> {
    let (members, mut atoms) = (tables.schedule.component(leader), 0);
    let mut take_atoms = |table: &Incomplete| {
        atoms += 1 + table.standings.count();
        atoms - 1 - table.standings.count()
    };
    let component =
        Component { tables, leader, first_atoms: members.iter().map(&mut take_atoms).collect() };
    let rules = &tables.delays.rules[mark.rules as usize..];
    let mut program = component.program(atoms, rules);
    program.solve(|steps| m.tick(steps))?;

    // By atom: the verdict on its table, or the row that its answer gets.
    let (mut verdicts, mut places) = (List::default(), List::filled(atoms as usize, 0));
    for (owner, table) in (leader.0..).map(Position).zip(members).filter(|it| it.1.conditional > 0)
    {
        let (mut answers, mut counts) = (List::default(), [0; 2]);
        for (kind, wanted) in [Truth::True, Truth::Undefined].into_iter().enumerate() {
            counts[kind] = counts[0];
            for row in 0..table.answers.len() as u32 {
                let atom =
                    (row < table.standings.count()).then(|| component.atom_at(owner, Some(row)));
                if atom.map_or(Truth::True, |atom| program.truth(atom)) == wanted {
                    answers.append(table.answers.key(row as usize));
                    atom.inspect(|atom| places[atom.index()] = counts[kind]);
                    counts[kind] += 1;
                }
            }
        }
        places[component.atom_at(owner, None).index()] = verdicts.count();
        let ([true_count, count], conditions) = (counts, List::default());
        verdicts.push(Verdict { table: table.table, answers, true_count, count, conditions });
    }

    for &Rule { owner, row, body } in rules {
        let (head, body) = (component.atom_at(owner, Some(row)), body.of(&tables.delays.bodies));
        let truth = |literal: &Literal| component.truth(&program, *literal);
        m.tick(body.len())?;
        if program.truth(head) != Truth::Undefined
            || body.iter().any(|it| truth(it) == Truth::False)
        {
            continue;
        }
        let verdict = &mut verdicts[places[component.atom_at(owner, None).index()] as usize];
        for (index, &literal) in body.iter().filter(|it| truth(it) == Truth::Undefined).enumerate()
        {
            let moved = component.atom(literal).filter(|_| literal.row().is_some());
            let literal = Literal::new(
                literal.table,
                moved.map(|atom| places[atom.index()]).or(literal.row()),
            );
            verdict.conditions.push(Condition {
                row: places[head.index()],
                starts_rule: index == 0,
                literal,
            });
        }
    }
    verdicts
        .iter_mut()
        .for_each(|verdict| verdict.conditions.sort_by_key(|condition| condition.row));
    Ok(verdicts)
}
