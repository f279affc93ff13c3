//! Adding the clauses that a source gives, and the hooks that it may define.

use smallvec::SmallVec;

use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{Linker, Module, Origin, is_control};
use crate::kernel::database::{Definition, is_iso};
use crate::kernel::term::{Cell, Error, Functor, Result, atom};
use crate::kernel::vm::NewClause;
use crate::system::engine::Engine;
use crate::system::message::{Location, Message, Severity};

/// The hooks that rewrite terms and goals. Each has the arities 4 and 2.
const EXPANSIONS: [&str; 2] = ["term_expansion", "goal_expansion"];

impl Engine {
    /// Is it one of the predicates by which programs extend the system? They are multifile and dynamic.
    fn is_hook(&self, module: Module, functor: Functor) -> bool {
        match (self.text(module.0), self.text(functor.name()), functor.arity()) {
            (_, name, 2 | 4) if EXPANSIONS.contains(&name) => true,
            ("user", "portray" | "library_directory", 1) => true,
            ("user", "file_search_path", 2) => true,
            ("user", "message_hook", 3) | ("prolog", "message" | "error_message", 3) => true,
            _ => false,
        }
    }

    /// The hooks of this name that have a say in `module`, nearest first: their modules and arities.
    pub(crate) fn hooks(&self, module: Module, name: &str) -> Vec<(Module, usize)> {
        let (database, mut hooks) = (self.database(), Vec::new());
        let Some(name) = self.atoms().find(name) else { return hooks };
        let own = database.lineage(module).filter(|&home| home != Module::USER);
        for home in own.chain([Module::USER]).chain(self.loading.system_hooks) {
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

    /// The module and the sides of a `=>` rule that the current source has given. One that is
    /// written `=>(A, B)` is a fact.
    pub(crate) fn as_source_rule(&self, module: Module, term: Cell) -> Option<(Module, [Cell; 2])> {
        let rule = self.as_matching_rule(module, term)?;
        let is_functional =
            self.loading.sources.last().is_some_and(|source| !source.used_latent_operators())
                && self
                    .loading
                    .location()
                    .and_then(|at| self.scene().source_text(at))
                    .is_some_and(|text| text.starts_with("=>"));
        (!is_functional).then_some(rule)
    }

    /// Adds a clause that the current source has given.
    pub(crate) fn add_source_clause(&mut self, module: Module, term: Cell) -> Result<()> {
        let rule = self.as_source_rule(module, term);
        let clause = match rule {
            Some((module, sides)) => self.translate_matching_rule(module, sides),
            None => self.vm.new_clause(module, term),
        };
        if let Err(Error::Instantiation) = clause
            && let Some(message) =
                self.loading.location().and_then(|at| self.scene().variable_as_head(at))
        {
            self.report(message);
            return Ok(());
        }
        let clause = clause?;
        let Some(id) = self.receiver(clause)? else { return Ok(()) };
        if self.database()[id].clauses.count() > 0 && self.has_matching_rules(id) != rule.is_some()
        {
            self.refuse_mixture(id);
            return Ok(());
        } else if !self.database()[id].has_clauses() {
            self.database_mut().define(id, Definition::Static);
        }
        self.database_mut()[id].file = self.loading.current()?.file();
        let location = self.loading.location();
        let origin = location.map(|at| Origin { file: at.file, offset: at.span.start as u32 });
        let clause = self.with_determinism_guard(id, clause)?;
        if rule.is_some() {
            return self.add_matching_rule(id, clause, origin.unwrap_or_default(), false).map(drop);
        } else if self.loading.traits(id).is_matching {
            self.set_traits(id, |traits| traits.is_matching = false);
        }
        self.vm.add_clause(id, clause, origin.unwrap_or_default(), false)
    }

    /// Turns the body `A, $, B` into `A, !, $(B, Name/Arity)`, unless the program has its own `$/0`.
    fn with_determinism_guard(&mut self, id: PredicateId, clause: NewClause) -> Result<NewClause> {
        let Some([head, body]) = self.heap().matching(clause.term, atom::NECK) else {
            return Ok(clause);
        };
        let Some(dollar) = self.atoms().find("$") else { return Ok(clause) };
        let (mut before, mut rest) = (SmallVec::<[Cell; 16]>::new(), body);
        while let Some([goal, after]) = self.heap().matching(rest, atom::COMMA) {
            rest = after;
            if goal != dollar.into()
                || self.database().is_users(clause.module, Functor::new(dollar, 0))
            {
                before.push(goal);
                continue;
            }
            let name = self.predicate_term(id);
            let heap = self.heap_mut();
            heap.ensure_room(3 * size_of_val(&before[..]))?;
            let guarded = heap.structure(dollar, [rest, name]);
            let goals = before.into_iter().chain([atom::CUT.into()]).rev();
            let body = goals.fold(guarded, |rest, goal| heap.structure(atom::COMMA, [goal, rest]));
            return Ok(NewClause { term: heap.structure(atom::NECK, [head, body]), ..clause });
        }
        Ok(clause)
    }

    /// Adds a clause that an expansion has made. It does not part the clauses around it.
    pub(crate) fn add_auxiliary_clause(&mut self, module: Module, term: Cell) -> Result<()> {
        let last = self.loading.current()?.last;
        let clause = match self.as_source_rule(module, term) {
            Some((module, sides)) => self.translate_matching_rule(module, sides)?,
            None => self.vm.new_clause(module, term)?,
        };
        self.loading.current()?.last =
            self.database().provided(clause.module, clause.functor).filter(|id| {
                self.loading.sources.last().is_some_and(|source| source.defined.contains(id))
            });
        let added = self.add_source_clause(module, term);
        self.loading.current()?.last = last;
        added
    }

    /// The predicate that is to have the clause. If none may, that is reported.
    fn receiver(&mut self, mut clause: NewClause) -> Result<Option<PredicateId>> {
        if clause.module == Module::SYSTEM && EXPANSIONS.contains(&self.text(clause.functor.name()))
        {
            clause.module = Module(self.atoms_mut().intern_static("$system_hooks"));
            self.loading.system_hooks = Some(clause.module);
        }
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
        self.save_predicate(id);
        if self.loading.traits(id).is_transparent {
            self.drop_stubs(|behind| behind == id);
        }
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
        let is_equation = matches!((self.text(functor.name()), functor.arity()), ("=" | "is", 2));
        let clause = self.loading.location().filter(|_| is_control(functor) || is_equation);
        if let Some(message) = clause.and_then(|clause| self.scene().split_neck(clause)) {
            return self.report(Message { severity: Severity::Error, ..message });
        }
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
        let is_run_on =
            self.loading.current()?.readers.last().is_some_and(|reader| reader.is_run_on);
        let is_checked = self.loading.style.discontiguous && !is_run_on;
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
            let is_indented =
                location.and_then(|at| self.excerpt(at)).is_some_and(|at| at.column > 1);
            let slip = self.goal_taken_for_clause().filter(|_| is_indented);
            self.discontiguous_warning(id).note(slip)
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
