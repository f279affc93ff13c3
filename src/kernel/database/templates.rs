//! Code shared by asserted rules that differ only in their constants.
//!
//! Rules that are asserted in bulk mostly come from a few terms in the program's text. Such a
//! *template* is compiled once, with the rule's atoms and small integers as extra arguments.

use super::{Clause, Database, Generation, Slot};
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{CodeAddr, MAX_REGISTER_ARITY};
use crate::kernel::term::{Cell, Functor, Record, Tag, atom};

/// How many templates are remembered.
const MAX_TEMPLATES: usize = 16;
/// A rule with more cells has no template.
const MAX_CELLS: usize = 512;
/// So many rules earn a template its code.
const RULES_TO_EARN: u32 = 16;

pub(crate) struct Template {
    predicate: PredicateId,
    pub(super) example: Record,
    /// Where the constants lie in a record, in order.
    pub(crate) holes: Vec<usize>,
    /// How many rules have been found to fit it.
    rules: u32,
    /// When the last of those was added. It is likely to be called again.
    latest: Generation,
    /// It takes the constants, then the goal's arguments, then the cut level.
    pub(crate) code: Option<CodeAddr>,
}

/// May a variable stand in for this cell? The atoms that mean control must stay in sight.
#[inline]
fn is_parameter(cell: Cell) -> bool {
    let stays = |name| matches!(name, atom::CUT | atom::TRUE | atom::FAIL | atom::NIL);
    cell.has(Tag::Int) || cell.as_atom().is_some_and(|name| !stays(name))
}

impl Template {
    fn of(predicate: PredicateId, rule: &Clause) -> Option<Self> {
        /// The term, its functor, and the cells for the whole head and the whole body.
        const ROOT_CELLS: usize = 4;
        let cells = Some(rule.record.cells()).filter(|cells| cells.len() <= MAX_CELLS)?;
        let (mut holes, mut at) = (Vec::new(), ROOT_CELLS);
        while let Some(&cell) = cells.get(at) {
            let is_module = cells[at - 1] == Functor::new(atom::COLON, 2).cell();
            if is_parameter(cell) && !is_module {
                holes.push(at);
            }
            at += 1 + if cell.has(Tag::Header) { cell.box_words() } else { 0 };
        }
        (rule.head().len() + holes.len() <= MAX_REGISTER_ARITY).then(|| Self {
            predicate,
            example: rule.record.clone(),
            holes,
            rules: 1,
            latest: rule.added(),
            code: None,
        })
    }

    #[inline]
    fn fits(&self, predicate: PredicateId, rule: &Clause) -> bool {
        let (cells, example) = (rule.record.cells(), self.example.cells());
        if predicate != self.predicate || cells.len() != example.len() {
            return false;
        }
        let count = |differing: usize, (own, other)| differing + usize::from(own != other);
        let in_holes = self.holes.iter().map(|&at| (&cells[at], &example[at]));
        cells.iter().zip(example).fold(0, count) == in_holes.fold(0, count)
            && self.holes.iter().all(|&at| is_parameter(cells[at]))
    }
}

impl Database {
    /// The template that a rule of this predicate fits, if one is remembered.
    #[inline]
    pub(crate) fn template_for(&self, id: PredicateId, rule: &Clause) -> Option<&Template> {
        let fits =
            |template: &&Template| template.latest == rule.added() || template.fits(id, rule);
        self.templates.iter().find(fits)
    }

    /// Notes that a rule is being tried for the first time. If that earns its template code,
    /// returns the holes, and [`Self::give_template_code`] should follow.
    pub(crate) fn meet_rule(&mut self, id: PredicateId, slot: Slot) -> Option<Vec<usize>> {
        let rule = &self.predicates[id.0 as usize].clauses[slot];
        let Some(position) = self.templates.iter().position(|known| known.fits(id, rule)) else {
            self.templates.insert(0, Template::of(id, rule)?);
            self.keep_templates(MAX_TEMPLATES);
            return None;
        };
        self.templates[..=position].rotate_right(1);
        let template = &mut self.templates[0];
        (template.rules, template.latest) = (template.rules.saturating_add(1), rule.added());
        (template.rules == RULES_TO_EARN).then(|| template.holes.clone())
    }

    /// Gives code to the template of the rule last met.
    pub(crate) fn give_template_code(&mut self, start: CodeAddr) {
        self.templates[0].code = Some(start);
    }

    /// Forgets all but so many of the templates last met.
    pub(super) fn keep_templates(&mut self, count: usize) {
        let forgotten = self.templates.drain(count.min(self.templates.len())..);
        forgotten.filter_map(|template| template.code).for_each(|start| self.code.retire(start));
    }
}
