//! Adding the clauses that a source gives, and the hooks that it may define.

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Module, Origin, is_control};
use crate::kernel::database::{Definition, is_iso};
use crate::kernel::term::{Attributes, Cell, Functor, Result};
use crate::kernel::vm::NewClause;
use crate::system::engine::Engine;
use crate::system::report::{Location, Message};

/// The hooks that rewrite terms and goals. Each has the arities 4 and 2.
const EXPANSIONS: [&str; 2] = ["term_expansion", "goal_expansion"];

impl Engine {
    /// Is it one of the predicates by which programs extend the system? They are multifile and dynamic.
    fn is_hook(&self, module: Module, functor: Functor) -> bool {
        match (self.text(module.0), self.text(functor.name()), functor.arity()) {
            (_, name, 2 | 4) if EXPANSIONS.contains(&name) => true,
            ("user", "portray" | "library_directory", 1) => true,
            ("user", "file_search_path", 2) => true,
            ("user", "message_hook", 3) | ("prolog", "message", 3) => true,
            _ => false,
        }
    }

    /// The hooks of this name that have a say in `module`, nearest first: their modules and arities.
    pub(crate) fn hooks(&self, module: Module, name: &str) -> Vec<(Module, usize)> {
        let (database, mut hooks) = (self.database(), Vec::new());
        let Some(name) = self.atoms().find(name) else { return hooks };
        for home in
            database.lineage(module).filter(|&home| home != Module::USER).chain([Module::USER])
        {
            let is_defined = |&arity: &usize| self.has_a_clause(home, Functor::new(name, arity));
            hooks.extend([4, 2].into_iter().filter(is_defined).map(|arity| (home, arity)));
        }
        hooks
    }

    fn has_a_clause(&self, module: Module, functor: Functor) -> bool {
        self.database()
            .provided(module, functor)
            .is_some_and(|id| self.database()[id].clauses.count() > 0)
    }

    /// Might a hook of the program's or a library's rewrite what loads into `module`?
    pub(crate) fn has_expansion_hooks(&mut self, module: Module) -> bool {
        let own = ["$term_hook", "$goal_hook"]
            .map(|name| Functor::new(self.atoms_mut().intern_static(name), 3));
        own.into_iter().any(|functor| self.has_a_clause(Module::SYSTEM, functor))
            || EXPANSIONS.iter().any(|name| !self.hooks(module, name).is_empty())
    }

    /// The help for the clause being loaded, supposing that it was meant as a goal.
    fn goal_taken_for_clause(&mut self) -> Option<String> {
        let reader =
            self.loading.sources.last()?.readers.last().filter(|reader| !reader.is_rule)?;
        self.full_stop_for_comma(Location { file: reader.file, span: reader.previous_rule? })
    }

    /// Adds a clause that the current source has given.
    pub(crate) fn add_source_clause(&mut self, module: Module, term: Cell) -> Result<()> {
        let clause = self.vm.new_clause(module, term)?;
        match self.receiver(clause)? {
            Some(id) if self.loading.current()?.matching.contains(&id) => self.refuse_mixture(id),
            Some(id) => self.store_source_clause(id, clause)?,
            None => {}
        }
        Ok(())
    }

    /// Adds a clause that an expansion has made. It does not part the clauses around it.
    pub(crate) fn add_auxiliary_clause(&mut self, module: Module, term: Cell) -> Result<()> {
        let last = self.loading.current()?.last;
        let clause = self.vm.new_clause(module, term)?;
        self.loading.current()?.last =
            self.database().provided(clause.module, clause.functor).filter(|id| {
                self.loading.sources.last().is_some_and(|source| source.defined.contains(id))
            });
        let added = self.add_source_clause(module, term);
        self.loading.current()?.last = last;
        added
    }

    /// Adds the translation of a `=>` rule, and keeps the clause `last` behind it.
    pub(crate) fn add_rule_before(&mut self, module: Module, rule: Cell, last: Cell) -> Result<()> {
        let (rule, last) = (self.vm.new_clause(module, rule)?, self.vm.new_clause(module, last)?);
        let Some(id) = self.receiver(rule)? else { return Ok(()) };
        let record = self.heap_mut().record(last.term, Attributes::Drop);
        let clauses = &self.database()[id].clauses;
        let is_last = |&slot: &_| clauses[slot].record.cells() == record.cells();
        if let Some(slot) =
            clauses.newest().filter(is_last).or_else(|| clauses.slots().find(is_last))
        {
            self.database_mut().erase_clause(id, slot);
        } else if clauses.count() > 0 {
            self.refuse_mixture(id);
            return Ok(());
        }
        self.loading.current()?.matching.insert(id);
        self.store_source_clause(id, rule)?;
        self.store_source_clause(id, last)
    }

    /// The predicate that is to have the clause. If none may, that is reported.
    fn receiver(&mut self, clause: NewClause) -> Result<Option<PredicateId>> {
        let database = self.database();
        let is_open = |&id: &PredicateId| {
            database[id].multifile || database[id].definition == Definition::Dynamic
        };
        let shared = database.provided(clause.module, clause.functor).filter(is_open);
        let Some(id) = shared.or_else(|| self.vm.own_predicate(clause.module, clause.functor).ok())
        else {
            self.refuse_clause(clause.functor);
            return Ok(None);
        };
        if self.loading.current()?.last.replace(id) != Some(id) {
            let file = self.loading.current()?.file();
            if self.database()[id].has_clauses() && self.database()[id].file != file {
                self.states.tell(|state| state.program_reloaded());
            }
            if self.is_hook(self.database()[id].module, clause.functor) {
                self.database_mut()[id].multifile = true;
                self.database_mut().define(id, Definition::Dynamic);
            }
            self.check_new_run(id)?;
        }
        Ok(Some(id))
    }

    fn store_source_clause(&mut self, id: PredicateId, clause: NewClause) -> Result<()> {
        if !self.database()[id].has_clauses() {
            self.database_mut().define(id, Definition::Static);
        }
        self.database_mut()[id].file = self.loading.current()?.file();
        let location = self.loading.location();
        let origin = location.map(|at| Origin { file: at.file, offset: at.span.start as u32 });
        self.vm.add_clause(id, clause, origin.unwrap_or_default(), false)
    }

    fn refuse_mixture(&mut self, id: PredicateId) {
        let name = self.show_predicate(self.database()[id].module, self.database()[id].functor);
        let message =
            Message::error(format!("{name} cannot have both `=>` rules and other clauses"));
        let help = "write them all alike; as a `=>` rule, a fact is `Head => true`";
        self.report(message.at(self.loading.location()).help(Some(help)));
    }

    /// Reports a clause for a predicate that no program may define.
    fn refuse_clause(&mut self, functor: Functor) {
        let name = self.show_predicate(Module::SYSTEM, functor);
        let kind = if is_iso(self.text(functor.name()), functor.arity()) { "ISO " } else { "" };
        let clause = self.loading.location().filter(|_| is_control(functor));
        let slip = clause.and_then(|clause| self.scene().mistyped_neck(clause));
        let column = clause.and_then(|clause| self.excerpt(clause)).map(|excerpt| excerpt.column);
        let goal = self.goal_taken_for_clause();
        let help = if column == Some(1) { slip.or(goal) } else { goal.or(slip) };
        let help = help.unwrap_or_else(|| {
            "give the predicate another name; or, to run a goal, put `:-` before it".to_owned()
        });
        let text = format!("no permission to redefine the {kind}built-in predicate {name}");
        self.report(Message::error(text).at(self.loading.location()).help(Some(help)));
    }

    /// Looks at a clause whose predicate is not that of the clause before it.
    fn check_new_run(&mut self, id: PredicateId) -> Result<()> {
        let is_checked = self.loading.style.discontiguous;
        let location = self.loading.location();
        let (source, predicate) = (self.loading.current()?, &self.vm.database()[id]);
        let is_first = source.defined.insert(id);
        let is_plain = predicate.definition == Definition::Static && !predicate.multifile;
        let message = if is_plain && is_first && predicate.clauses.count() > 0 {
            let message = self.redefinition_warning(id);
            self.vm.erase_clauses(id, |_| true);
            message
        } else if is_plain && !is_first {
            if !is_checked || predicate.discontiguous || !source.scattered.insert(id) {
                return Ok(());
            }
            self.discontiguous_warning(id)
        } else if !predicate.has_clauses()
            && let (functor, Some(location)) = (predicate.functor, location)
            && self.database().provided(Module::SYSTEM, functor).is_some()
            && self.excerpt(location).is_some_and(|excerpt| excerpt.column > 1)
            && let help @ Some(_) = self.goal_taken_for_clause()
        {
            let name = self.show_predicate(Module::SYSTEM, functor);
            Message::warning(format!("this fact replaces the built-in predicate {name}")).help(help)
        } else {
            return Ok(());
        };
        self.report(message.at(location));
        Ok(())
    }
}
