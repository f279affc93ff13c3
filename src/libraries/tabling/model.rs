//! The well-founded model of a propositional program.
//!
//! *Simplification* makes an atom true when all the literals of one of its rules are, and drops a
//! rule when one is false. *Answer completion* makes false the atoms that are left with no proof but
//! a circular one. For that each open atom keeps a *support*: a rule whose positive literals have
//! supports of their own, found earlier. Only atoms that lose theirs are looked at again.

use super::list::{List, numbers};
use crate::kernel::term::Result;

numbers! {
    AtomId;
    RuleId;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Truth {
    True,
    #[default]
    Undefined,
    False,
}

#[derive(Clone, Copy, Default)]
struct Atom {
    truth: Truth,
    support: Option<RuleId>,
    /// The starts of two linked lists: its rules, and the literals that name it.
    rules: Option<RuleId>,
    uses: Option<u32>,
}

struct Rule {
    head: AtomId,
    /// The number of its literals that are not true.
    open: u32,
    /// The number of its positive literals whose atoms have no support.
    unsupported: u32,
    is_dropped: bool,
    next: Option<RuleId>,
}

#[derive(Clone, Copy)]
struct Use {
    rule: RuleId,
    is_negated: bool,
    next: Option<u32>,
}

#[derive(Default)]
pub(super) struct Program {
    atoms: List<Atom>,
    rules: List<Rule>,
    uses: List<Use>,
    /// Atoms that have become true or false, and whose literals have yet to hear of it.
    decided: List<AtomId>,
    /// Atoms whose support has gone.
    shaken: List<AtomId>,
    steps: usize,
}

/// Building.
impl Program {
    pub(super) fn new(atoms: u32) -> Self {
        Self { atoms: List::filled(atoms as usize, Atom::default()), ..Self::default() }
    }

    /// Starts a rule with an empty body.
    pub(super) fn add_rule(&mut self, head: AtomId) -> RuleId {
        let id = RuleId(self.rules.count());
        let next = self.atoms[head.index()].rules.replace(id);
        self.rules.push(Rule { head, open: 0, unsupported: 0, is_dropped: false, next });
        id
    }

    /// Adds a literal to a rule. With no atom, it is one that is known to be undefined.
    pub(super) fn add_literal(&mut self, rule: RuleId, atom: Option<AtomId>, is_negated: bool) {
        self.rules[rule.index()].open += 1;
        if let Some(atom) = atom {
            self.rules[rule.index()].unsupported += u32::from(!is_negated);
            let next = self.atoms[atom.index()].uses.replace(self.uses.count());
            self.uses.push(Use { rule, is_negated, next });
        }
    }
}

/// Solving.
impl Program {
    pub(super) fn truth(&self, atom: AtomId) -> Truth {
        self.atoms[atom.index()].truth
    }

    /// `tick` hears of the work, and may stop it.
    pub(super) fn solve(&mut self, mut tick: impl FnMut(usize) -> Result<()>) -> Result<()> {
        let mut unsupported: List<_> = (0..self.atoms.count()).map(AtomId).collect();
        let mut facts: List<_> =
            self.rules.iter().filter(|it| it.open == 0).map(|it| it.head).collect();
        while !unsupported.is_empty() {
            unsupported.iter().for_each(|&atom| self.find_support(atom));
            for atom in unsupported.drain(..) {
                if self.atoms[atom.index()].support.is_none() {
                    self.decide(atom, Truth::False);
                }
            }
            facts.drain(..).for_each(|atom| self.decide(atom, Truth::True));
            while let Some(atom) = self.decided.pop() {
                self.simplify(atom);
            }
            while let Some(atom) = self.shaken.pop() {
                if self.withdraw_support(atom) {
                    unsupported.push(atom);
                }
            }
            tick(std::mem::take(&mut self.steps))?;
        }
        Ok(())
    }

    fn each_use(&mut self, atom: AtomId, mut visit: impl FnMut(&mut Self, Use)) {
        let mut next = self.atoms[atom.index()].uses;
        while let Some(literal) = next.map(|index| self.uses[index as usize]) {
            self.steps += 1;
            visit(self, literal);
            next = literal.next;
        }
    }

    fn decide(&mut self, atom: AtomId, truth: Truth) {
        if self.truth(atom) == Truth::Undefined {
            self.atoms[atom.index()].truth = truth;
            self.decided.push(atom);
        }
    }

    fn simplify(&mut self, atom: AtomId) {
        let is_true = self.truth(atom) == Truth::True;
        self.each_use(atom, |this, literal| {
            let rule = &mut this.rules[literal.rule.index()];
            let head = rule.head;
            if is_true == literal.is_negated {
                rule.is_dropped = true;
                this.shake(head, literal.rule);
            } else {
                rule.open -= 1;
                if rule.open == 0 {
                    this.decide(head, Truth::True);
                }
            }
        });
    }

    /// `rule` can no longer support its head.
    fn shake(&mut self, head: AtomId, rule: RuleId) {
        if self.atoms[head.index()].support == Some(rule) {
            self.shaken.push(head);
        }
    }

    /// Tells whether the atom is open and had a support.
    fn withdraw_support(&mut self, atom: AtomId) -> bool {
        if self.truth(atom) != Truth::Undefined || self.atoms[atom.index()].support.take().is_none()
        {
            return false;
        }
        self.each_use(atom, |this, literal| {
            if !literal.is_negated {
                let rule = &mut this.rules[literal.rule.index()];
                rule.unsupported += 1;
                let head = rule.head;
                this.shake(head, literal.rule);
            }
        });
        true
    }

    /// Gives an atom a support if it can have one now, and then those that were waiting for it.
    fn find_support(&mut self, atom: AtomId) {
        let (mut before, mut next) = (None::<RuleId>, self.atoms[atom.index()].rules);
        while let Some(id) = next.filter(|_| self.atoms[atom.index()].support.is_none()) {
            let rule = &self.rules[id.index()];
            next = rule.next;
            self.steps += 1;
            match before {
                _ if !rule.is_dropped && rule.unsupported == 0 => return self.spread_support(id),
                _ if !rule.is_dropped => before = Some(id),
                Some(before) => self.rules[before.index()].next = next,
                None => self.atoms[atom.index()].rules = next,
            }
        }
    }

    fn spread_support(&mut self, rule: RuleId) {
        let (mut usable, mut next) = (List::default(), Some(rule));
        while let Some(id) = next.take().or_else(|| usable.pop()) {
            let head = self.rules[id.index()].head;
            if self.atoms[head.index()].support.is_some() {
                continue;
            }
            self.atoms[head.index()].support = Some(id);
            self.each_use(head, |this, literal| {
                let rule = &mut this.rules[literal.rule.index()];
                rule.unsupported -= u32::from(!literal.is_negated);
                if !literal.is_negated && rule.unsupported == 0 && !rule.is_dropped {
                    usable.push(literal.rule);
                }
            });
        }
    }
}
