//! The code for a rule that a walk has selected: its own, a template's, or none as yet.

use super::Vm;
use crate::kernel::compile::operand::{PredicateId, X};
use crate::kernel::compile::{Assembly, CodeAddr, Declined, Origin, Source, to_body};
use crate::kernel::database::{ClauseCode, Slot, Template};
use crate::kernel::term::{Cell, Result};

/// Only compiled code shows in a backtrace, so asserted rules are compiled at once until so many
/// have been, of one predicate or in all.
const BULK_OF_ONE: usize = 100;
const BULK_OF_ALL: usize = 1000;
/// After that, a rule is tried so often before it gets code of its own. By then compiling adds
/// little to what it has cost, even if it is retracted at once.
const TRIES: u8 = 250;

impl Vm {
    /// The code to run for a rule, with the registers made ready. The goal has `arity` arguments.
    /// A cut returns to `level`. `None` if the rule is to be interpreted.
    #[inline(always)]
    pub(super) fn enter_rule(
        &mut self,
        id: PredicateId,
        slot: Slot,
        arity: usize,
        level: Cell,
    ) -> Result<Option<CodeAddr>> {
        match self.database[id].clauses[slot].code() {
            ClauseCode::Compiled(start) => {
                self.set(X::new(arity), level);
                Ok(Some(start))
            }
            ClauseCode::Interpreted => Ok(None),
            ClauseCode::NotCompiled(tries) => self.enter_new_rule(id, slot, tries, arity, level),
        }
    }

    #[inline(never)]
    fn enter_new_rule(
        &mut self,
        id: PredicateId,
        slot: Slot,
        tries: u8,
        arity: usize,
        level: Cell,
    ) -> Result<Option<CodeAddr>> {
        let predicate = &self.database[id];
        let in_bulk = predicate.clauses[slot].origin == Origin::default()
            && (predicate.rules_compiled >= BULK_OF_ONE
                || self.database.asserted_rules_compiled >= BULK_OF_ALL);
        if !in_bulk || tries == TRIES {
            self.install_rule(id, slot)?;
            self.set(X::new(arity), level);
            let code = self.database[id].clauses[slot].code();
            return Ok(if let ClauseCode::Compiled(start) = code { Some(start) } else { None });
        }
        self.database[id].clauses[slot].set_code(ClauseCode::NotCompiled(tries + 1));
        if tries == 0
            && let Some(holes) = self.database.meet_rule(id, slot)
        {
            self.install_template(id, slot, &holes)?;
        }
        let rule = &self.database[id].clauses[slot];
        let Some(Template { holes, code: Some(start), .. }) = self.database.template_for(id, rule)
        else {
            return Ok(None);
        };
        let constants = holes.iter().map(|&at| rule.record.cells()[at]);
        let values = constants.chain(self.goal_args.iter().copied()).chain([level]);
        values.enumerate().for_each(|(position, value)| self.x.set(X::new(position), value));
        Ok(Some(*start))
    }

    /// The code for one stored rule, if it is not too large.
    pub(crate) fn compile_clause(
        &mut self,
        id: PredicateId,
        slot: Slot,
    ) -> Result<Option<Assembly>> {
        Ok(self.compiling(id, &[slot], |compiler, sources| compiler.clause(&sources[0]))?.ok())
    }

    #[cold]
    fn install_rule(&mut self, id: PredicateId, slot: Slot) -> Result<()> {
        let code = self.compile_clause(id, slot)?.map_or(ClauseCode::Interpreted, |code| {
            ClauseCode::Compiled(self.database.code.install(code.finish()))
        });
        let predicate = &mut self.database[id];
        predicate.clauses[slot].set_code(code);
        predicate.rules_compiled += 1;
        let is_asserted = predicate.clauses[slot].origin == Origin::default();
        self.database.asserted_rules_compiled += usize::from(is_asserted);
        Ok(())
    }

    /// Compiles a rule with a new argument in place of each constant in the `holes` of its record.
    /// Those come first, so that the head binds the goal's variables in the usual order.
    #[cold]
    fn install_template(&mut self, id: PredicateId, slot: Slot, holes: &[usize]) -> Result<()> {
        // The copy that is compiled will start here.
        let start = self.heap().top();
        let compiled = self.compiling(id, &[slot], |compiler, sources| {
            let (heap, rule) = (&mut *compiler.heap, sources[0]);
            let parameters = holes.iter().map(|&at| Cell::var(start.plus(at)));
            parameters.clone().for_each(|parameter| heap.set(parameter.addr(), parameter));
            let (functor, args) = heap.as_callable(rule.head).ok_or(Declined)?;
            let args: Vec<_> = parameters.chain(args.iter().copied()).collect();
            let head = heap.compound(functor.name(), &args).map_err(|_| Declined)?;
            let body = to_body(heap, rule.body).map_err(|_| Declined)?;
            compiler.clause(&Source { head, body, ..rule })
        })?;
        if let Ok(code) = compiled {
            let start = self.database.code.install(code.finish());
            self.database.give_template_code(start);
        }
        Ok(())
    }
}
