//! From a clause on the heap to the internal form.

mod arithmetic;
mod builtins;
mod control;
mod expansion;
mod inline;
mod terms;

use expansion::Integers;
pub(crate) use expansion::{Expansion, Occurrence};
pub(crate) use inline::Inlines;

use rustc_hash::FxHashMap;

use super::goal::{Clause, Goal, Setting, Term, Var, VarSet};
use super::{Compiler, Declined, FreshArgs, MAX_REGISTER_ARITY, Module, Source};
use crate::kernel::term::{Cell, Functor};

/// A clause beyond any of these limits is interpreted.
const MAX_NESTING: usize = 100;
const MAX_GOALS: usize = 20_000;
const MAX_VARS: usize = 2500;

type Lowered<T = ()> = Result<T, Declined>;

/// The arguments at the positions `integers` are known to be integers.
pub(super) fn lower(
    compiler: &mut Compiler,
    source: &Source,
    fresh: FreshArgs,
    integers: &[usize],
) -> Lowered<Clause> {
    let (_, args) = compiler.heap.as_callable(source.head).ok_or(Declined)?;
    if args.len() > MAX_REGISTER_ARITY {
        return Err(Declined);
    }
    let args: Vec<_> = args.iter().map(|&arg| compiler.heap.deref(arg)).collect();
    let known = integers.iter().map(|&position| args[position]).collect();
    let mut lowering = Lowering {
        compiler,
        vars: FxHashMap::default(),
        var_count: args.len() + 1,
        goal_count: 0,
        widest: args.len(),
        goals: Vec::new(),
        setting: Setting::default(),
        temporaries: Vec::new(),
        spare: Vec::new(),
        integers: Integers { known, tested: Vec::new() },
    };
    let mut head = args.iter().map(|&arg| lowering.term(arg)).collect::<Lowered<Vec<_>>>()?;
    let prelude = std::mem::take(&mut lowering.goals);
    lowering
        .body(source.body, Scope { module: source.site.module, cut: Var(args.len()), depth: 0 })?;
    let Lowering { compiler, mut var_count, goal_count, widest, goals: mut body, integers, .. } =
        lowering;
    let tested = (0..args.len())
        .filter(|&at| !fresh.contains(at) && integers.tested.contains(&args[at]))
        .collect();
    // Moving a unification must not move an error of the occurs check.
    let may_move = |pattern: &Term| {
        !compiler.options.check_throws
            || (source.horizon.is_none() && pattern.is_list_of_constants())
    };
    promote_unifications(&mut head, &prelude, &mut body, fresh, may_move);
    let key = |(&arg, pattern): (&Cell, &Term)| pattern.key().or(compiler.heap.key(arg));
    let mut keys: Vec<_> = args.iter().zip(&head).map(key).collect();
    // The arguments beyond the horizon are unified in the body, where no switch sees them.
    let beyond = source.horizon.map_or(args.len(), |[position, _]| position + 1)..args.len();
    for position in beyond.rev().filter(|&position| !fresh.contains(position)) {
        let pattern = std::mem::replace(&mut head[position], Term::Var(Var(var_count)));
        body.insert(0, Goal::Unify(Var(var_count), pattern));
        (keys[position], var_count) = (None, var_count + 1);
    }
    Ok(Clause {
        head,
        keys,
        horizon: source.horizon,
        prelude,
        body,
        var_count,
        goal_count,
        widest,
        tested,
        site: source.site,
    })
}

/// Turns `p(X) :- X = f(Y), ...` into `p(f(Y)) :- ...`, unless the head could wake a goal that
/// must run first. The terminals that start a grammar rule count as part of its head.
fn promote_unifications(
    head: &mut [Term],
    prelude: &[Goal],
    body: &mut Vec<Goal>,
    fresh: FreshArgs,
    may_move: impl Fn(&Term) -> bool,
) {
    while let [Goal::RunWoken, Goal::Unify(var, pattern), rest @ ..] = &body[..]
        && let Some(position) =
            head.iter().position(|arg| matches!(arg, Term::Var(arg) if arg == var))
        && head.iter().chain([pattern]).map(|term| term.occurrences(*var)).sum::<usize>() == 1
        && !VarSet::default().with(prelude).with(rest).contains(*var)
    {
        let is_terminal =
            position + 2 == head.len() && matches!(pattern, Term::Compound(Functor::LIST, _));
        let inputs =
            head.iter().enumerate().filter(|&(at, _)| !fresh.contains(at)).map(|(_, arg)| arg);
        let is_quiet = prelude.is_empty() && Term::are_distinct_vars(inputs);
        if !(((is_terminal || is_quiet) && may_move(pattern)) || fresh.contains(position)) {
            return;
        }
        head[position] = pattern.clone();
        body.drain(..2);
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
    setting: Setting,
    /// The variables made for no variable of the source, and those that an earlier arm has done with.
    temporaries: Vec<Var>,
    spare: Vec<Var>,
    integers: Integers,
}
