//! From a clause on the heap to the internal form: control constructs become choices and cuts,
//! and the built-ins that have instructions become those.

use rustc_hash::FxHashMap;

use super::body::{has_variable_goal, strip_module};
use super::goal::{Clause, Goal, Operation, Term, Test, Var, VarSet};
use super::operand::{BuiltinId, Relation, Types};
use super::{Compiler, Declined, MAX_REGISTER_ARITY, Meaning, Module, Source};
use crate::arith::{Binary, Unary};
use crate::term::{Attributes, Cell, Functor, Tag, View, atom};

/// A term of more nodes than this is copied from a record, not written by instructions.
const MAX_INLINE_NODES: usize = 64;
const MAX_INLINE_BOX_CELLS: usize = 8;
/// A clause beyond any of these limits is interpreted.
const MAX_NESTING: usize = 100;
const MAX_GOALS: usize = 3000;
const MAX_VARS: usize = 2500;

type Lowered<T = ()> = Result<T, Declined>;

pub(super) fn lower(compiler: &mut Compiler, source: &Source) -> Lowered<Clause> {
    let (_, args) = compiler.heap.as_callable(source.head).ok_or(Declined)?;
    if args.len() > MAX_REGISTER_ARITY {
        return Err(Declined);
    }
    let args = args.to_vec();
    let mut lowering = Lowering {
        compiler,
        vars: FxHashMap::default(),
        var_count: args.len() + 1,
        goal_count: 0,
        widest: args.len(),
        goals: Vec::new(),
    };
    let mut head = args.iter().map(|&arg| lowering.term(arg)).collect::<Lowered<Vec<_>>>()?;
    let prelude = std::mem::take(&mut lowering.goals);
    lowering
        .body(source.body, Scope { module: source.site.module, cut: Var(args.len()), depth: 0 })?;
    let Lowering { compiler, var_count, goal_count, widest, goals: mut body, .. } = lowering;
    let key = |&arg: &Cell| {
        let arg = compiler.heap.deref(arg);
        compiler.heap.key(arg).filter(|_| !arg.has(Tag::Boxed))
    };
    promote_unifications(&mut head, &prelude, &mut body);
    let keys = args.iter().zip(&head).map(|(arg, pattern)| pattern.key().or(key(arg))).collect();
    Ok(Clause { head, keys, prelude, body, var_count, goal_count, widest, site: source.site })
}

/// Turns `p(X) :- X = f(Y), ...` into `p(f(Y)) :- ...`, where indexing sees it. Grammar rules start so.
fn promote_unifications(head: &mut [Term], prelude: &[Goal], body: &mut Vec<Goal>) {
    while let [Goal::Unify(var, pattern), rest @ ..] = &body[..]
        && let Some(position) =
            head.iter().position(|arg| matches!(arg, Term::Var(arg) if arg == var))
        && head.iter().chain([pattern]).map(|term| term.occurrences(*var)).sum::<usize>() == 1
        && !VarSet::default().with(prelude).with(rest).contains(*var)
    {
        head[position] = pattern.clone();
        body.remove(0);
    }
}

#[derive(Clone, Copy)]
struct Scope {
    module: Module,
    /// The level that a cut returns to.
    cut: Var,
    depth: usize,
}

struct Lowering<'a, 'b> {
    compiler: &'a mut Compiler<'b>,
    vars: FxHashMap<Cell, Var>,
    var_count: usize,
    goal_count: usize,
    widest: usize,
    /// The sequence being added to.
    goals: Vec<Goal>,
}

/// Terms.
impl Lowering<'_, '_> {
    fn new_var(&mut self) -> Lowered<Var> {
        self.var_count += 1;
        if self.var_count > MAX_VARS { Err(Declined) } else { Ok(Var(self.var_count - 1)) }
    }

    fn var(&mut self, cell: Cell) -> Lowered<Var> {
        if let Some(&var) = self.vars.get(&cell) {
            return Ok(var);
        }
        let var = self.new_var()?;
        self.vars.insert(cell, var);
        Ok(var)
    }

    fn term(&mut self, cell: Cell) -> Lowered<Term> {
        if self.compiler.heap.tree_size_at_most(cell, MAX_INLINE_NODES) {
            self.small_term(cell)
        } else {
            self.recorded_term(cell)
        }
    }

    fn small_term(&mut self, cell: Cell) -> Lowered<Term> {
        let heap = &*self.compiler.heap;
        let cell = heap.deref(cell);
        Ok(match cell.tag() {
            Tag::Ref => Term::Var(self.var(cell)?),
            Tag::Boxed if heap.box_cells(cell).len() > MAX_INLINE_BOX_CELLS => {
                self.recorded_term(cell)?
            }
            Tag::Boxed => Term::Boxed(heap.box_cells(cell).to_vec()),
            Tag::Structure | Tag::List => {
                let node = heap.node(cell);
                let args = (0..node.arity())
                    .map(|index| self.small_term(self.compiler.heap.arg(node, index)));
                Term::Compound(node.functor, args.collect::<Lowered<_>>()?)
            }
            _ => Term::Const(cell),
        })
    }

    /// Records the term beside its variables, which are unified with the clause's after copying.
    fn recorded_term(&mut self, cell: Cell) -> Lowered<Term> {
        let mut parts = self.compiler.heap.variables(cell);
        parts.insert(0, cell);
        let fields = parts.iter().map(|_| self.new_var()).collect::<Lowered<Vec<_>>>()?;
        let tuple = self.compiler.heap.compound(atom::BRACES, &parts).map_err(|_| Declined)?;
        let tuple = self.compiler.heap.record(tuple, Attributes::Drop);
        self.goals.push(Goal::Instantiate { tuple, fields: fields.clone() });
        for (&variable, &field) in parts.iter().zip(&fields).skip(1) {
            let var = self.var(variable)?;
            self.goals.push(Goal::Unify(var, Term::Var(field)));
        }
        Ok(Term::Var(fields[0]))
    }

    fn held(&mut self, term: Term) -> Lowered<Var> {
        if let Term::Var(var) = term {
            return Ok(var);
        }
        let var = self.new_var()?;
        self.goals.push(Goal::Unify(var, term));
        Ok(var)
    }

    /// A variable that holds the term.
    fn operand(&mut self, cell: Cell) -> Lowered<Var> {
        let term = self.term(cell)?;
        self.held(term)
    }

    fn compute(&mut self, operation: Operation) -> Lowered<Var> {
        let result = self.new_var()?;
        self.goals.push(Goal::Compute(result, operation));
        Ok(result)
    }

    fn unify_with(&mut self, var: Var, cell: Cell) -> Lowered {
        let term = self.term(cell)?;
        self.goals.push(Goal::Unify(var, term));
        Ok(())
    }

    fn compute_into(&mut self, operation: Operation, result: Cell) -> Lowered {
        let value = self.compute(operation)?;
        self.unify_with(value, result)
    }

    fn unify(&mut self, left: Term, right: Term) -> Lowered {
        match (left, right) {
            (Term::Var(var), term) | (term, Term::Var(var)) => {
                self.goals.push(Goal::Unify(var, term))
            }
            (left, right) => {
                let var = self.held(left)?;
                self.goals.push(Goal::Unify(var, right));
            }
        }
        Ok(())
    }
}

/// Arithmetic.
impl Lowering<'_, '_> {
    /// The operation at the root of an expression, on variables that hold its operands.
    fn operation(&mut self, expression: Term) -> Lowered<Operation> {
        if let Term::Compound(functor, args) = &expression {
            let name = self.compiler.atoms.text(functor.name());
            let addend = match (functor.name(), &args[..]) {
                (atom::PLUS, [_, Term::Const(right)]) => right.as_int(),
                (atom::MINUS, [_, Term::Const(right)]) => {
                    right.as_int().and_then(|value| Cell::try_int(-value)?.as_int())
                }
                _ => None,
            };
            match (&args[..], addend, Unary::from_name(name), Binary::from_name(name)) {
                ([left, _], Some(addend), ..) if addend != 0 => {
                    return Ok(Operation::AddConst(self.value(left.clone())?, addend));
                }
                ([arg], _, Some(function), _) => {
                    return Ok(Operation::Unary(function, self.value(arg.clone())?));
                }
                ([left, right], _, _, Some(function)) => {
                    let left = self.value(left.clone())?;
                    return Ok(Operation::Binary(function, left, self.value(right.clone())?));
                }
                _ => {}
            }
        }
        Ok(Operation::Evaluate(self.held(expression)?))
    }

    /// A variable that holds the value of the expression, or something that evaluates to it.
    fn value(&mut self, expression: Term) -> Lowered<Var> {
        match self.operation(expression)? {
            Operation::Evaluate(var) => Ok(var),
            operation => self.compute(operation),
        }
    }

    fn comparison(&mut self, left: Cell, relation: Relation, right: Cell) -> Lowered<Test> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        let constant =
            |term: &Term| if let Term::Const(cell) = term { cell.as_int() } else { None };
        Ok(match (constant(&left), constant(&right)) {
            (_, Some(bound)) => Test::CompareConst(self.value(left)?, relation, bound),
            (Some(bound), _) => Test::CompareConst(self.value(right)?, relation.mirrored(), bound),
            _ => Test::Compare(self.value(left)?, relation, self.value(right)?),
        })
    }
}

/// Control.
impl Lowering<'_, '_> {
    fn sequence(&mut self, fill: impl FnOnce(&mut Self) -> Lowered) -> Lowered<Vec<Goal>> {
        let outer = std::mem::take(&mut self.goals);
        fill(self)?;
        Ok(std::mem::replace(&mut self.goals, outer))
    }

    /// `first` gets the level below the choice point.
    fn choice(
        &mut self,
        first: impl FnOnce(&mut Self, Var) -> Lowered,
        second: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        let level = self.new_var()?;
        let first = self.sequence(|this| first(this, level))?;
        let second = self.sequence(second)?;
        self.goals.push(Goal::Choice { level, first, second });
        Ok(())
    }

    fn body(&mut self, body: Cell, scope: Scope) -> Lowered {
        let scope = Scope { depth: scope.depth + 1, ..scope };
        let mut pending = vec![(scope.module, body)];
        while let Some((module, goal)) = pending.pop() {
            self.goal_count += 1;
            if scope.depth > MAX_NESTING || self.goal_count > MAX_GOALS {
                return Err(Declined);
            }
            let (module, goal) =
                strip_module(self.compiler.heap, module, goal).map_err(|_| Declined)?;
            match self.compiler.heap.matching(goal, atom::COMMA) {
                Some([first, second]) => pending.extend([(module, second), (module, first)]),
                None => self.goal(goal, Scope { module, ..scope })?,
            }
        }
        Ok(())
    }

    /// A body whose cuts stay inside it.
    fn opaque(&mut self, body: Cell, scope: Scope) -> Lowered {
        let cut = self.new_var()?;
        let goals = self.sequence(|this| this.body(body, Scope { cut, ..scope }))?;
        if VarSet::default().with(&goals).contains(cut) {
            self.goals.push(Goal::Mark(cut));
        }
        self.goals.extend(goals);
        Ok(())
    }

    /// `call/1` of a term, inlined if its shape as a body is already certain.
    fn called(&mut self, goal: Cell, scope: Scope) -> Lowered {
        match has_variable_goal(self.compiler.heap, goal) {
            Ok(false) => self.opaque(goal, scope),
            _ => self.call(scope.module, Functor::new(atom::CALL, 1), &[goal]),
        }
    }

    fn negation(&mut self, goal: impl FnOnce(&mut Self) -> Lowered) -> Lowered {
        let goals = self.sequence(goal)?;
        if let [Goal::Test(test)] = goals[..]
            && let Some(opposite) = test.negated()
        {
            self.goals.push(Goal::Test(opposite));
            return Ok(());
        }
        let level = self.new_var()?;
        let first = goals.into_iter().chain([Goal::Cut(level), Goal::Fail]).collect();
        self.goals.push(Goal::Choice { level, first, second: Vec::new() });
        Ok(())
    }

    /// `Left ; Right`, where the left may be a condition and its consequence.
    fn disjunction(&mut self, left: Cell, right: Cell, scope: Scope) -> Lowered {
        let heap = &*self.compiler.heap;
        let hard =
            heap.matching(left, atom::ARROW).map(|parts| (parts, Goal::Cut as fn(Var) -> Goal));
        let soft = heap.matching(left, atom::SOFT_ARROW).map(|parts| (parts, Goal::SoftCut as _));
        self.choice(
            |this, level| match hard.or(soft) {
                Some(([condition, then], commit)) => {
                    this.opaque(condition, scope)?;
                    this.goals.push(commit(level));
                    this.body(then, scope)
                }
                None => this.body(left, scope),
            },
            |this| this.body(right, scope),
        )
    }

    fn once_or(&mut self, goal: Cell, otherwise: Option<Goal>, scope: Scope) -> Lowered {
        self.choice(
            |this, level| this.called(goal, scope).map(|()| this.goals.push(Goal::Cut(level))),
            |this| {
                this.goals.extend(otherwise);
                Ok(())
            },
        )
    }

    fn call(&mut self, module: Module, functor: Functor, args: &[Cell]) -> Lowered {
        self.widest = self.widest.max(args.len());
        let args = args.iter().map(|&arg| self.term(arg)).collect::<Lowered<_>>()?;
        self.goals.push(Goal::Call { module, functor, args });
        Ok(())
    }

    fn goal(&mut self, goal: Cell, scope: Scope) -> Lowered {
        let callable = self.compiler.heap.as_callable(goal);
        let Some((functor, args)) = callable.filter(|(functor, args)| {
            args.len() <= MAX_REGISTER_ARITY && *functor != Functor::new(atom::COLON, 2)
        }) else {
            return self.call(scope.module, Functor::new(atom::CALL, 1), &[goal]);
        };
        let args = args.to_vec();
        match self.compiler.linker.meaning(scope.module, functor) {
            Meaning::Builtin(builtin) => self.builtin(builtin, scope.module, &args),
            Meaning::System if self.inline(goal, functor, &args, scope)? => Ok(()),
            _ => self.call(scope.module, functor, &args),
        }
    }

    /// Lowers a system predicate that needs no call. Tells whether this is one.
    fn inline(
        &mut self,
        goal: Cell,
        functor: Functor,
        args: &[Cell],
        scope: Scope,
    ) -> Lowered<bool> {
        let name = self.compiler.atoms.text(functor.name()).to_owned();
        match (name.as_str(), args) {
            ("true", []) => {}
            ("fail" | "false", []) => self.goals.push(Goal::Fail),
            ("!", []) => self.goals.push(Goal::Cut(scope.cut)),
            (";" | "|", &[left, right]) => self.disjunction(left, right, scope)?,
            ("->" | "*->", [_, _]) => self.disjunction(goal, atom::FAIL.into(), scope)?,
            ("\\+" | "not", &[goal]) => self.negation(|this| this.called(goal, scope))?,
            ("once", &[goal]) => self.once_or(goal, Some(Goal::Fail), scope)?,
            ("ignore", &[goal]) => self.once_or(goal, None, scope)?,
            ("forall", &[each, check]) => self.negation(|this| {
                this.called(each, scope)?;
                this.negation(|this| this.called(check, scope))
            })?,
            ("findall", &[template, goal, list]) => {
                self.findall(template, goal, list, Cell::NIL, scope)?
            }
            ("findall", &[template, goal, list, tail]) => {
                self.findall(template, goal, list, tail, scope)?
            }
            ("$level", &[level]) => {
                let mark = self.new_var()?;
                self.goals.push(Goal::Mark(mark));
                self.unify_with(mark, level)?;
            }
            ("=", &[left, right]) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                self.unify(left, right)?;
            }
            ("is", &[result, expression]) => {
                let expression = self.term(expression)?;
                let operation = self.operation(expression)?;
                self.compute_into(operation, result)?;
            }
            ("arg", [_, _, _]) if self.compiler.options.enumerating_arg => {
                let enumerating = self.compiler.atoms.intern_static("$enumerate_arg");
                self.call(Module::SYSTEM, Functor::new(enumerating, 3), args)?;
            }
            ("arg", &[position, term, arg]) => {
                let operation =
                    Operation::Arg { position: self.operand(position)?, term: self.operand(term)? };
                self.compute_into(operation, arg)?;
            }
            ("functor", &[term, name, arity]) => self.functor(term, name, arity)?,
            ("compare", &[order, left, right]) => {
                let order = self.validated("$must_be_order", order)?;
                let operation = Operation::Order(self.operand(left)?, self.operand(right)?);
                let result = self.compute(operation)?;
                self.goals.push(Goal::Unify(result, Term::Var(order)));
            }
            _ => match self.test(&name, args)? {
                Some(test) => self.goals.push(Goal::Test(test)),
                None => return Ok(false),
            },
        }
        Ok(true)
    }
}

/// Built-ins.
impl Lowering<'_, '_> {
    fn builtin(&mut self, builtin: BuiltinId, module: Module, args: &[Cell]) -> Lowered {
        let args = args.iter().map(|&arg| self.operand(arg)).collect::<Lowered<_>>()?;
        self.goals.push(Goal::Builtin { builtin, module, args });
        Ok(())
    }

    fn builtin_named(&mut self, name: &'static str, arity: usize) -> Lowered<BuiltinId> {
        let functor = Functor::new(self.compiler.atoms.intern_static(name), arity);
        match self.compiler.linker.meaning(Module::SYSTEM, functor) {
            Meaning::Builtin(builtin) => Ok(builtin),
            _ => Err(Declined),
        }
    }

    fn validated(&mut self, check: &'static str, arg: Cell) -> Lowered<Var> {
        let (check, var) = (self.builtin_named(check, 1)?, self.operand(arg)?);
        self.goals.push(Goal::Validate(check, var));
        Ok(var)
    }

    fn test(&mut self, name: &str, args: &[Cell]) -> Lowered<Option<Test>> {
        Ok(Some(match *args {
            [term] => {
                let types = match name {
                    "var" => Types::VAR,
                    "nonvar" => Types::VAR.complement(),
                    "atom" => Types::ATOM,
                    "integer" => Types::INTEGER,
                    "float" => Types::FLOAT,
                    "number" => Types::INTEGER.or(Types::FLOAT),
                    "atomic" => Types::VAR.or(Types::COMPOUND).complement(),
                    "compound" => Types::COMPOUND,
                    "callable" => Types::ATOM.or(Types::COMPOUND),
                    _ => return Ok(None),
                };
                Test::Type(self.operand(term)?, types)
            }
            [left, right] => match (Relation::arithmetic(name), Relation::standard(name)) {
                (Some(relation), _) => self.comparison(left, relation, right)?,
                (_, Some(relation)) => {
                    Test::Ordered(self.operand(left)?, relation, self.operand(right)?)
                }
                _ if name == "\\=" => Test::NotUnify(self.operand(left)?, self.operand(right)?),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    fn findall(
        &mut self,
        template: Cell,
        goal: Cell,
        list: Cell,
        tail: Cell,
        scope: Scope,
    ) -> Lowered {
        let list = match self.compiler.heap.view(tail) {
            View::Atom(atom::NIL) => self.validated("$must_be_partial_list", list)?,
            _ => self.operand(list)?,
        };
        let (open, add) =
            (self.builtin_named("$open_bag", 0)?, self.builtin_named("$add_to_bag", 1)?);
        self.builtin(open, Module::SYSTEM, &[])?;
        self.choice(
            |this, _| {
                this.called(goal, scope)?;
                this.builtin(add, Module::SYSTEM, &[template])?;
                this.goals.push(Goal::Fail);
                Ok(())
            },
            |_| Ok(()),
        )?;
        let tail = self.operand(tail)?;
        let answers = self.compute(Operation::Collect { tail })?;
        self.goals.push(Goal::Unify(answers, Term::Var(list)));
        Ok(())
    }

    fn functor(&mut self, term: Cell, name: Cell, arity: Cell) -> Lowered {
        let term = self.operand(term)?;
        self.choice(
            |this, level| {
                let (found_name, found_arity) = (this.new_var()?, this.new_var()?);
                this.goals.extend([
                    Goal::Test(Test::Type(term, Types::VAR.complement())),
                    Goal::Cut(level),
                    Goal::Decompose { term, name: found_name, arity: found_arity },
                ]);
                this.unify_with(found_name, name)?;
                this.unify_with(found_arity, arity)
            },
            |this| {
                let operation =
                    Operation::Skeleton { name: this.operand(name)?, arity: this.operand(arity)? };
                let skeleton = this.compute(operation)?;
                this.goals.push(Goal::Unify(skeleton, Term::Var(term)));
                Ok(())
            },
        )
    }
}
