//! The first call through a link: find the predicate, make its code, and point the link at it.

use super::Vm;
use super::dispatch::Flow;
use super::exceptions::CatchSlot;
use crate::kernel::compile::instruction::{self, *};
use crate::kernel::compile::operand::{LinkAddr, Live, MAX_BUILTIN_ARITY, PredicateId, X, Y};
use crate::kernel::compile::{
    Assembly, CodeAddr, Compiler, Declined, FreshArgs, Linker, MAX_REGISTER_ARITY, Module, Options,
    Site, Source, Target,
};
use crate::kernel::database::{Definition, Link, Primitive, Slot};
use crate::kernel::optimisations::Optimisation;
use crate::kernel::term::{Atom, Error, Functor, Result, atom};
use crate::kernel::unify::{CheckMethod, OccursCheck};

impl Vm {
    /// Switches off an optimisation, for a test. Tells whether the name is that of one.
    pub(crate) fn switch_off(&mut self, name: &str) -> bool {
        self.store.optimisations.switch_off(name)
    }

    /// The module from which a link calls, and the name.
    pub(super) fn linked_name(&self, addr: LinkAddr) -> (Module, Functor) {
        let entry = &self.database[Link::at(addr).predicate];
        (entry.module, entry.functor)
    }

    /// Goes on with a call through a link that turns out to mean `target`.
    pub(super) fn resolve(&mut self, addr: LinkAddr, target: PredicateId) -> Result<Flow> {
        self.point(addr, target)?;
        Ok(Flow::Goto(Link::at(addr).target()))
    }

    /// Gives a call from `module`, whose arguments are in the registers, to another predicate.
    #[cold]
    pub(super) fn hand_over(
        &mut self,
        (home, name): (Module, Atom),
        module: Module,
        functor: Functor,
    ) -> Result<Flow> {
        let goal = match functor.arity() {
            arity @ 0..=MAX_REGISTER_ARITY => {
                let args: Vec<_> = (0..arity).map(|position| self.argument(position)).collect();
                self.store.heap.compound(functor.name(), &args)?
            }
            _ => self.argument(0),
        };
        self.set_arguments(0, [goal, module.0.into()]);
        self.call_by_name((home, Functor::new(name, 2), FreshArgs::NONE))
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
                let (arity, fresh) = (functor.arity() as u16, link.fresh);
                let run = instruction::Builtin { builtin, arity, fresh, module, args };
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
            (Definition::Unwrapped(inner), _) => {
                self.database[inner].aliases.push(addr);
                self.compile_predicate(inner, link.fresh)?
            }
            _ => match self.database[target].wrapper.or(self.database[target].observer) {
                Some(wrapper) => {
                    let link = self.database.link_to(wrapper, link.fresh, true);
                    Assembly::of([Execute { link }.into()])
                }
                None => self.compile_predicate(target, link.fresh)?,
            },
        };
        link.resolve(self.install(assembly), true);
        Ok(())
    }

    pub(super) fn install(&mut self, mut assembly: Assembly) -> CodeAddr {
        self.add_probes(&mut assembly);
        self.database.code.install(assembly.finish())
    }

    fn primitive(&mut self, primitive: Primitive, module: Module, link: &Link) -> Assembly {
        Assembly::of(match primitive {
            Primitive::Call => {
                vec![CallGoal { arity: link.registers as u16, fresh: link.fresh, module }.into()]
            }
            Primitive::Scan(purpose) => vec![ScanFor { purpose, module }.into()],
            Primitive::Interpret => vec![Interpret {}.into()],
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
        let is_worth_compiling = self.database[id].is_worth_compiling();
        let id = self.database[id].stand_in.unwrap_or(id);
        let predicate = &self.database[id];
        let scan = Assembly::of([Scan { predicate: id }.into()]);
        if !is_worth_compiling {
            return Ok(scan);
        }
        let target = Target {
            predicate: id,
            fresh,
            is_dynamic: predicate.definition == Definition::Dynamic,
        };
        let slots: Vec<_> = predicate.clauses.slots().collect();
        Ok(self
            .compiling(id, &slots, fresh, |compiler, sources| compiler.predicate(sources, target))?
            .unwrap_or(scan))
    }

    /// Runs the compiler on copies of these clauses, which are then freed.
    pub(super) fn compiling(
        &mut self,
        id: PredicateId,
        slots: &[Slot],
        fresh: FreshArgs,
        compile: impl FnOnce(&mut Compiler, &[Source]) -> std::result::Result<Assembly, Declined>,
    ) -> Result<std::result::Result<Assembly, Declined>> {
        self.database.clauses_compiled += slots.len() as u64;
        let (heap, predicate) = (&mut self.store.heap, &self.database[id]);
        let (top, module, functor) = (heap.top(), predicate.module, predicate.functor);
        let check_throws = self.store.occurs_check == OccursCheck::Error;
        let source = |&slot: &Slot| {
            let clause = &predicate.clauses[slot];
            let [head, body] = clause.load(heap)?;
            let repeat = check_throws.then(|| clause.first_repeat(fresh)).flatten();
            let horizon =
                repeat.map(|path| [0, 1].map(|depth| path.get(depth).map_or(0, |&at| at as usize)));
            Ok(Source {
                head,
                body,
                site: Site { module, functor, origin: clause.origin },
                horizon,
            })
        };
        let sources = slots.iter().map(source).collect::<Result<Vec<_>>>()?;
        let (optimisations, is_users) =
            (self.store.optimisations, !self.database.is_built_in(module));
        let profile = self.polling.profile.as_ref();
        let options = Options {
            optimisations,
            check_throws,
            track_freshness: self.store.method != CheckMethod::Textbook
                && optimisations.has(Optimisation::FreshArguments),
            enumerating_arg: is_users && self.dialect.is_swi,
            is_users,
            keep_callers: is_users && profile.is_some_and(|profile| profile.observer.is_none()),
        };
        let mut compiler = Compiler {
            heap: &mut self.store.heap,
            atoms: &mut self.atoms,
            linker: &mut self.database,
            inlines: &self.inlines,
            expansions: &self.expansions,
            options,
        };
        let assembly = compile(&mut compiler, &sources);
        self.store.heap.set_top(top);
        Ok(assembly)
    }

    #[cold]
    pub(super) fn unknown_procedure(&mut self, module: Module, functor: Functor) -> Error {
        let indicator = self.store.heap.indicator(functor);
        let culprit = match module == Module::USER || self.database.is_built_in(module) {
            true => indicator,
            false => self.store.heap.structure(atom::COLON, [module.0.into(), indicator]),
        };
        let name = self.atoms.text(functor.name()).to_owned();
        Error::Ball(
            self.ball(Error::Existence("procedure", culprit), Some((&name, functor.arity()))),
        )
    }
}
