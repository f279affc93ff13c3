//! The engine's answers to what the abstract machine asks.

use super::Engine;
use super::flags::Unknown;
use crate::kernel::compile::Module;
use crate::kernel::compile::operand::{BuiltinId, PredicateId};
use crate::kernel::term::{Atom, Functor, Record, Result};
use crate::kernel::vm::{Effect, Host, Roots, Vm};
use crate::system::message::Message;

impl Host for Engine {
    #[inline(always)]
    fn vm(&mut self) -> &mut Vm {
        &mut self.vm
    }

    #[inline(always)]
    fn run_builtin(&mut self, builtin: BuiltinId) -> Result<bool> {
        (self.builtins[usize::from(builtin.0)].run)(self)
    }

    fn builtin_context(&self, builtin: BuiltinId) -> (&'static str, usize) {
        self.builtins[usize::from(builtin.0)].context
    }

    fn builtin_effect(&self, builtin: BuiltinId) -> Effect {
        self.builtins[usize::from(builtin.0)].effect
    }

    fn find_predicate(&mut self, module: Module, functor: Functor) -> Option<PredicateId> {
        self.callee(module, functor)
    }

    fn interceptor(&mut self, id: PredicateId) -> Option<(Module, Atom)> {
        let id = self.loading.behind_stub(id);
        let found = self.states.iter().find_map(|state| state.interceptor(self.database(), id))?;
        self.load_interceptor(found)
    }

    fn refuses_unknown(&mut self, module: Module, functor: Functor) -> bool {
        if self.flags.unknown == Unknown::Warning {
            let text = format!("unknown procedure {}", self.show_predicate(module, functor));
            self.report(Message::warning(text));
        }
        self.flags.unknown == Unknown::Error
    }

    #[inline(always)]
    fn held_bytes(&self) -> usize {
        self.streams.bytes() + self.loading.bytes() + self.states.bytes()
    }

    fn roots(&self) -> Roots {
        let cells = self.loading.records().flat_map(Record::cells);
        let mut roots =
            Roots { atoms: cells.filter_map(|cell| cell.named_atom()).collect(), code: Vec::new() };
        self.states.iter().for_each(|state| state.add_roots(&mut roots));
        roots
    }

    fn take_changes(&mut self) {
        let changes = std::mem::take(&mut self.database_mut().changes);
        self.states.tell(|state| state.predicates_changed(&self.vm, &changes));
    }

    fn unwound(&mut self) {
        self.states.tell(|state| state.unwound(&self.vm));
    }
}
