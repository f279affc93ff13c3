//! The first call through a link: find the predicate, make its code, and point the link at it.

use super::dispatch::Flow;
use super::exceptions::CatchSlot;
use super::flags::{Dialect, Unknown};
use super::{Engine, Message};
use crate::compile::instruction::{self, *};
use crate::compile::operand::{LinkAddr, Live, MAX_BUILTIN_ARITY, PredicateId, X, Y};
use crate::compile::{
    Assembly, CodeAddr, Compiler, Declined, FreshArgs, Linker, Module, Options, Origin, Site,
    Source,
};
use crate::database::{ClauseCode, Definition, Link, Primitive, Slot};
use crate::term::{Cell, Error, Functor, Result, atom};
use crate::unify::CheckMethod;

/// A static predicate with more clauses than this is left to the database's indexes.
const MAX_COMPILED_CLAUSES: usize = 400;

impl Engine {
    /// The predicate that a goal in `module` calls. This may load a library.
    pub(crate) fn lookup(&mut self, module: Module, functor: Functor) -> Option<PredicateId> {
        let own = self
            .database
            .provided(module, functor)
            .or_else(|| self.in_namesake_library(module, functor));
        own.or_else(|| self.database.visible(module, functor)).or_else(|| self.autoload(functor))
    }

    pub(super) fn resolve(&mut self, addr: LinkAddr) -> Result<Flow> {
        let link = Link::at(addr);
        let (module, functor) =
            (self.database[link.predicate].module, self.database[link.predicate].functor);
        let Some(target) = self.lookup(module, functor) else {
            // After a last call, only `S` tells where it came from.
            self.p = CodeAddr::of(self.s.pointer::<u16>());
            return self.unknown_procedure(module, functor);
        };
        if self.is_watched(target) {
            return self.enter_tracer(module, functor);
        }
        self.point(addr, target)?;
        Ok(Flow::Goto(link.target()))
    }

    /// Makes the link lead to `target`.
    fn point(&mut self, addr: LinkAddr, target: PredicateId) -> Result<()> {
        let link = Link::at(addr);
        if link.is_resolved() {
            return Ok(());
        }
        let caller = &self.database[link.predicate];
        let (module, functor, imported) =
            (caller.module, caller.functor, caller.definition != Definition::Undefined);
        if target != link.predicate {
            self.database[target].aliases.push(addr);
            if !imported {
                self.database.note_borrowed(module, functor);
            }
        }
        let assembly = match (self.database[target].definition, &self.database[target].meta) {
            (Definition::Builtin(builtin), _) => {
                let args = std::array::from_fn::<_, MAX_BUILTIN_ARITY, _>(X::new);
                let run =
                    instruction::Builtin { builtin, arity: functor.arity() as u16, module, args };
                Assembly::of([run.into(), Proceed {}.into()])
            }
            (Definition::Primitive(primitive), _) => self.primitive(primitive, module, link),
            (_, Some(meta)) if !link.qualified => {
                let positions = meta.1.clone();
                let fresh = (0..link.registers).filter(|position| {
                    link.fresh.contains(*position) && !positions.contains(position)
                });
                let execute =
                    Execute { link: self.database.link_to(target, FreshArgs::of(fresh), true) };
                let qualify = |&position: &usize| Qualify { arg: X::new(position), module }.into();
                Assembly::of(positions.iter().map(qualify).chain([execute.into()]))
            }
            _ if target != link.predicate => {
                let own = self.database.link_to(target, link.fresh, false);
                self.point(own, target)?;
                link.resolve(Link::at(own).target(), false);
                return Ok(());
            }
            _ => self.compile_predicate(target, link.fresh)?,
        };
        link.resolve(self.database.code.install(assembly.finish()), true);
        Ok(())
    }

    fn primitive(&mut self, primitive: Primitive, module: Module, link: &Link) -> Assembly {
        Assembly::of(match primitive {
            Primitive::Call => {
                vec![CallGoal { arity: link.registers as u16, fresh: link.fresh, module }.into()]
            }
            Primitive::Scan(purpose) => vec![ScanFor { purpose, module }.into()],
            Primitive::EnterCleanup => vec![EnterCleanup {}.into(), Proceed {}.into()],
            Primitive::CutTo => vec![CutTo {}.into(), Proceed {}.into()],
            Primitive::Catch => {
                let call = self.database.link(module, Functor::new(atom::CALL, 1), FreshArgs::NONE);
                vec![
                    EnterCatch { module }.into(),
                    Allocate { slots: 1 }.into(),
                    Save { to: Y::new(0), from: CatchSlot::Exited.register() }.into(),
                    Call { link: call, live: Live::first(1) }.into(),
                    Load { to: X::new(0), from: Y::new(0) }.into(),
                    ExitCatch {}.into(),
                    Return {}.into(),
                ]
            }
        })
    }

    /// The code that a call of this predicate runs.
    pub(crate) fn compile_predicate(
        &mut self,
        id: PredicateId,
        fresh: FreshArgs,
    ) -> Result<Assembly> {
        let predicate = &self.database[id];
        let scan = Assembly::of([Scan { predicate: id }.into()]);
        if !predicate.compiles_whole()
            || !(1..=MAX_COMPILED_CLAUSES).contains(&predicate.clauses.count())
        {
            return Ok(scan);
        }
        let slots: Vec<_> = predicate.clauses.slots().collect();
        Ok(self
            .compiling(id, &slots, |compiler, sources| compiler.predicate(sources, fresh))?
            .unwrap_or(scan))
    }

    /// The code for one stored rule, if it is not too large.
    pub(crate) fn compile_clause(
        &mut self,
        id: PredicateId,
        slot: Slot,
    ) -> Result<Option<Assembly>> {
        Ok(self.compiling(id, &[slot], |compiler, sources| compiler.clause(&sources[0]))?.ok())
    }

    /// Compiles a rule that has been interpreted `tries` times, if that is likely to pay.
    #[cold]
    pub(super) fn install_clause(
        &mut self,
        id: PredicateId,
        slot: Slot,
        tries: u8,
    ) -> Result<ClauseCode> {
        // Only compiled code shows in a backtrace, so only rules asserted in bulk must earn it.
        const BULK: usize = 100;
        const TRIES: u8 = 12;
        let predicate = &mut self.database[id];
        let asserted = predicate.clauses[slot].origin == Origin::default();
        if asserted && predicate.rules_compiled >= BULK && tries < TRIES {
            predicate.clauses[slot].set_code(ClauseCode::NotCompiled(tries + 1));
            return Ok(ClauseCode::Interpreted);
        }
        predicate.rules_compiled += 1;
        let assembly = self.compile_clause(id, slot)?;
        let code = assembly.map_or(ClauseCode::Interpreted, |code| {
            ClauseCode::Compiled(self.database.code.install(code.finish()))
        });
        self.database[id].clauses[slot].set_code(code);
        Ok(code)
    }

    /// Runs the compiler on copies of these clauses, which are then freed.
    fn compiling(
        &mut self,
        id: PredicateId,
        slots: &[Slot],
        compile: impl FnOnce(&mut Compiler, &[Source]) -> std::result::Result<Assembly, Declined>,
    ) -> Result<std::result::Result<Assembly, Declined>> {
        let (heap, predicate) = (&mut self.store.heap, &self.database[id]);
        let top = heap.top();
        let source = |&slot: &Slot| {
            let clause = &predicate.clauses[slot];
            let term = heap.load(&clause.record)?;
            let [head, body] =
                heap.matching(term, atom::NECK).unwrap_or([term, Cell::from(atom::TRUE)]);
            Ok(Source {
                head,
                body,
                site: Site {
                    module: predicate.module,
                    functor: predicate.functor,
                    origin: clause.origin,
                },
            })
        };
        let sources = slots.iter().map(source).collect::<Result<Vec<_>>>()?;
        let options = Options {
            track_freshness: self.store.method != CheckMethod::Textbook,
            enumerating_arg: self.flags.dialect == Dialect::Swi
                && !self.database.is_built_in(predicate.module),
            keep_callers: self.polling.profile.is_some()
                && !self.database.is_built_in(predicate.module),
        };
        let mut compiler = Compiler {
            heap: &mut self.store.heap,
            atoms: &mut self.atoms,
            linker: &mut self.database,
            options,
        };
        let assembly = compile(&mut compiler, &sources);
        self.store.heap.set_top(top);
        Ok(assembly)
    }

    #[cold]
    pub(super) fn unknown_procedure(&mut self, module: Module, functor: Functor) -> Result<Flow> {
        let indicator = self.store.heap.indicator(functor);
        let culprit = match module {
            Module::USER | Module::SYSTEM => indicator,
            _ => self.store.heap.structure(atom::COLON, [module.0.into(), indicator]),
        };
        match self.flags.unknown {
            Unknown::Error => {
                let name = self.text(functor.name()).to_owned();
                let error = self
                    .ball(Error::Existence("procedure", culprit), Some((&name, functor.arity())));
                return Err(Error::Ball(error));
            }
            Unknown::Warning => {
                let text = format!("unknown procedure {}", self.show_predicate(module, functor));
                self.report(Message::warning(text));
            }
            Unknown::Fail => {}
        }
        Ok(Flow::Fail)
    }
}
