//! The code for a rule that a walk has selected: its own, or none as yet.

use super::Vm;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Assembly, CodeAddr, FreshArgs, Origin};
use crate::kernel::database::{ClauseCode, Slot};
use crate::kernel::term::Result;

/// Only compiled code shows in a backtrace, so asserted rules are compiled at once until this many
/// have been, of one predicate or in all.
const BULK_OF_ONE: usize = 100;
const BULK_OF_ALL: usize = 1000;
/// After that, a rule is tried this often before it gets code of its own. By then compiling adds
/// little to what it has cost, even if it is retracted at once.
const TRIES: u8 = 250;

impl Vm {
    /// The code to run for a rule. `None` if the rule is to be interpreted.
    #[inline(always)]
    pub(super) fn rule_code(&mut self, id: PredicateId, slot: Slot) -> Result<Option<CodeAddr>> {
        match self.database[id].clauses[slot].code() {
            ClauseCode::Compiled(start) => Ok(Some(start)),
            ClauseCode::Interpreted => Ok(None),
            ClauseCode::NotCompiled(tries) => self.consider_compiling(id, slot, tries),
        }
    }

    #[inline(never)]
    fn consider_compiling(
        &mut self,
        id: PredicateId,
        slot: Slot,
        tries: u8,
    ) -> Result<Option<CodeAddr>> {
        let is_asserted = self.database[id].clauses[slot].origin == Origin::default();
        let is_bulk = self.database[id].rules_compiled >= BULK_OF_ONE
            || self.database.asserted_rules_compiled >= BULK_OF_ALL;
        if is_asserted && is_bulk && tries < TRIES {
            self.database[id].clauses[slot].set_code(ClauseCode::NotCompiled(tries + 1));
            return Ok(None);
        }
        let assembly = self.compile_clause(id, slot)?;
        let start = assembly.map(|assembly| self.install(assembly));
        let code = start.map_or(ClauseCode::Interpreted, ClauseCode::Compiled);
        self.database[id].clauses[slot].set_code(code);
        self.database[id].rules_compiled += 1;
        self.database.asserted_rules_compiled += usize::from(is_asserted);
        Ok(start)
    }

    /// The code for one stored rule, if it is not too large.
    pub(crate) fn compile_clause(
        &mut self,
        id: PredicateId,
        slot: Slot,
    ) -> Result<Option<Assembly>> {
        Ok(self
            .compiling(id, &[slot], FreshArgs::NONE, |compiler, sources| {
                compiler.clause(&sources[0])
            })?
            .ok())
    }
}
