//! Taking terms apart, copying them, and questions about their variables.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use smallvec::{SmallVec, smallvec};

use crate::kernel::compile::{Module, strip_module};
use crate::kernel::term::{Attributes, Cell, Error, Heap, ListEnd, Result, Tag, View, atom};
use crate::kernel::unify::OccursCheck;
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "=.." / 2 [pure] => univ,
    "compound_name_arguments" / 3 [pure] => compound_name_arguments,
    "compound_name_arity" / 3 [pure] => compound_name_arity,
    "copy_term" / 2 [pure] => |engine, [term, copy]| copy_term(engine, term, copy, Attributes::Keep),
    "duplicate_term" / 2 [pure] => |engine, [term, copy]| copy_term(engine, term, copy, Attributes::Keep),
    "copy_term_nat" / 2 [pure] => |engine, [term, copy]| copy_term(engine, term, copy, Attributes::Drop),
    "term_variables" / 2 [pure] => term_variables,
    "term_variables" / 3 [pure] => term_variables_with_tail,
    "$substitute" / 4 as "foreach" / 2 [pure] => substitute,
    "$bagof_goal" / 5 as "bagof" / 3 [pure] => bag_goal,
    "$setof_goal" / 5 as "setof" / 3 [pure] => bag_goal,
    "term_hash" / 2 [pure] => term_hash,
    "ground" / 1 [pure] => |engine, [term]| Ok(engine.heap().is_ground(term)),
    "acyclic_term" / 1 [pure] => |engine, [term]| Ok(engine.heap().is_acyclic(term)),
    "cyclic_term" / 1 [pure] => |engine, [term]| Ok(!engine.heap().is_acyclic(term)),
    "is_list" / 1 [pure] => |engine, [term]| Ok(engine.heap().walk_list(term, |_| ()) == ListEnd::Nil),
    "string" / 1 [pure] => |engine, [term]| Ok(matches!(engine.view(term), View::String(_))),
    "=@=" / 2 [pure] => |engine, [a, b]| Ok(engine.heap().is_variant(a, b, engine.atoms())),
    "\\=@=" / 2 [pure] => |engine, [a, b]| Ok(!engine.heap().is_variant(a, b, engine.atoms())),
    "?=" / 2 [pure] => is_decided,
    "subsumes_term" / 2 [pure] => subsumes_term,
    "unifiable" / 3 [pure] => unifiable,
    "same_term" / 2 [pure] => same_term,
    "numbervars" / 1 [pure] => |engine, [term]| number_variables(engine, term, 0).map(|_| true),
    "numbervars" / 3 [pure] => numbervars,
};

fn univ(engine: &mut Engine, [term, list]: [Cell; 2]) -> Result<bool> {
    if let Some(node) = engine.heap().as_compound(term)
        && let Some([name, args]) = engine.heap().matching(list, atom::DOT)
        && args.is_var()
    {
        let rest = engine.heap_mut().argument_list(None, node)?;
        return Ok(engine.unify(name, node.name().into())? && engine.unify(args, rest)?);
    } else if !term.is_var() {
        engine.partial_list_arg(list)?;
        let heap = engine.heap_mut();
        let parts = match heap.as_compound(term) {
            Some(node) => heap.argument_list(Some(node.name().into()), node)?,
            None => heap.cons(term, Cell::NIL),
        };
        return engine.unify(list, parts);
    } else if let Some([name, args]) = engine.heap().matching(list, atom::DOT)
        && let Some(name) = name.as_atom()
        && let Some(built) = engine.heap_mut().small_compound_of_list(name, args)
    {
        return engine.unify(term, built);
    }
    let length = engine.list_length_arg(list)?;
    let [name, args] =
        (engine.heap().matching(list, atom::DOT)).ok_or(Error::Domain("non_empty_list", list))?;
    let built = match length {
        1 if name.is_var() || name.is_compound() => return Err(engine.type_error("atomic", name)),
        1 => name,
        _ => {
            let name = engine.atom_arg(name)?;
            engine.heap_mut().compound_of_list(name, length - 1, args)?
        }
    };
    engine.unify(term, built)
}

fn compound_name_arguments(engine: &mut Engine, [term, name, args]: [Cell; 3]) -> Result<bool> {
    if term.is_var() {
        let built = match (engine.atom_arg(name)?, engine.list_length_arg(args)?) {
            (_, 0) => return Err(Error::Domain("non_empty_list", args)),
            (name, arity) => engine.heap_mut().compound_of_list(name, arity, args)?,
        };
        return engine.unify(term, built);
    }
    let node = engine.compound_arg(term)?;
    let list = engine.heap_mut().argument_list(None, node)?;
    Ok(engine.unify(name, node.name().into())? && engine.unify(args, list)?)
}

fn compound_name_arity(engine: &mut Engine, [term, name, arity]: [Cell; 3]) -> Result<bool> {
    if term.is_var() {
        let built = match (engine.atom_arg(name)?, engine.arity_arg(arity)?) {
            (_, 0) => return Err(Error::Domain("not_less_than_one", arity)),
            (name, arity) => engine.heap_mut().skeleton(name, arity)?,
        };
        return engine.unify(term, built);
    }
    let node = engine.compound_arg(term)?;
    Ok(engine.unify(name, node.name().into())? && engine.unify(arity, Cell::count(node.arity()))?)
}

fn copy_term(engine: &mut Engine, term: Cell, copy: Cell, attributes: Attributes) -> Result<bool> {
    if !term.is_var() && !term.is_compound() {
        return engine.unify(copy, term);
    }
    let fresh = engine.vm.copy(term, attributes)?;
    engine.unify(copy, fresh)
}

/// `instance` is the acyclic `term` with the values in place of the variables. It shares every
/// subterm that has none of them, so that `setarg/3` on one of those changes the original.
fn substitute(engine: &mut Engine, [variables, values, term, instance]: [Cell; 4]) -> Result<bool> {
    let mut made: FxHashMap<Cell, Cell> =
        engine.list_arg(variables)?.into_iter().zip(engine.list_arg(values)?).collect();
    let heap = engine.heap_mut();
    // Each compound comes up twice: before its arguments, and after them.
    let mut pending = vec![(term, false)];
    while let Some((cell, is_ready)) = pending.pop() {
        let Some(node) = heap.as_compound(cell).filter(|_| !made.contains_key(&cell)) else {
            continue;
        };
        let old = heap.args(node).iter().map(|&arg| heap.deref(arg));
        if is_ready {
            let new: Vec<_> =
                old.clone().map(|arg| made.get(&arg).copied().unwrap_or(arg)).collect();
            let is_same = old.eq(new.iter().copied());
            made.insert(cell, if is_same { cell } else { heap.compound(node.name(), &new)? });
        } else {
            pending.push((cell, true));
            pending.extend(old.filter(|arg| arg.is_compound()).map(|arg| (arg, false)));
        }
    }
    engine.unify(instance, made.get(&term).copied().unwrap_or(term))
}

fn term_variables(engine: &mut Engine, [term, list]: [Cell; 2]) -> Result<bool> {
    engine.partial_list_arg(list)?;
    engine.unify_list(list, engine.heap().variables(term))
}

/// Takes `Variables^Goal` apart, through any module prefixes. `witness` holds the free variables
/// of the goal, those that are neither quantified nor in the template, and is `[]` if it has none.
fn bag_goal(
    engine: &mut Engine,
    [template, quantified, result, goal, witness]: [Cell; 5],
) -> Result<bool> {
    /// A longer chain may be an endless one.
    const SURELY_FINITE: usize = 1000;
    let mut bound: SmallVec<[Cell; 4]> = smallvec![template];
    let (mut module, mut plain) = strip_module(engine.heap(), Module::USER, quantified)?;
    while let Some(node) = engine.heap().as_compound(plain)
        && node.arity() == 2
        && engine.text(node.name()) == "^"
    {
        bound.push(engine.heap().arg(node, 0));
        if bound.len() == SURELY_FINITE && !engine.heap().is_acyclic(plain) {
            return Err(Error::Type("acyclic_term", plain));
        }
        (module, plain) = strip_module(engine.heap(), module, engine.heap().arg(node, 1))?;
    }
    engine.partial_list_arg(result)?;
    let heap = engine.heap_mut();
    let bound = heap.list(bound)?;
    let (skipped, both) = (heap.variables(bound).len(), heap.cons(bound, plain));
    let free = match heap.variables(both)[skipped..] {
        [] => Cell::NIL,
        [only] => only,
        ref several => heap.compound(atom::MINUS, several)?,
    };
    let qualified = heap.structure(atom::COLON, [module.0.into(), plain]);
    Ok(engine.unify(goal, qualified)? && engine.unify(witness, free)?)
}

fn term_variables_with_tail(engine: &mut Engine, [term, list, tail]: [Cell; 3]) -> Result<bool> {
    let variables = engine.heap().variables(term);
    let variables = engine.heap_mut().list_with_tail(variables, tail)?;
    engine.unify(list, variables)
}

/// Leaves `hash` unbound unless the term is ground. Only the first nodes of a huge tree count.
fn term_hash(engine: &mut Engine, [term, hash]: [Cell; 2]) -> Result<bool> {
    const MOST_NODES: usize = 1 << 14;
    let heap = engine.heap();
    if !heap.is_ground(term) {
        return Ok(true);
    }
    let mut hasher = FxHasher::default();
    let (mut nodes, mut next): (SmallVec<[Cell; 32]>, _) = (smallvec![term], 0);
    while let Some(&cell) = nodes.get(next) {
        match heap.as_callable(cell) {
            Some((functor, args)) => {
                (engine.text(functor.name()), args.len()).hash(&mut hasher);
                nodes.extend_from_slice(&args[..args.len().min(MOST_NODES - nodes.len())]);
            }
            None => heap.key(heap.deref(cell)).hash(&mut hasher),
        }
        next += 1;
    }
    engine.unify(hash, Cell::int((hasher.finish() as u32 >> 1).into()))
}

/// Can no later binding change whether the terms are identical?
fn is_decided(engine: &mut Engine, [a, b]: [Cell; 2]) -> Result<bool> {
    Ok(engine.heap().compare(a, b, engine.atoms()).is_eq() || !engine.vm.can_unify(a, b)?)
}

fn subsumes_term(engine: &mut Engine, [general, specific]: [Cell; 2]) -> Result<bool> {
    if plainly_clash(engine.heap(), [general, specific], true) {
        return Ok(false);
    }
    let variables = engine.heap().variables(specific);
    let checkpoint = engine.vm.checkpoint();
    // A binding that made a cycle would be of one of `variables`, so no check is needed.
    let unified = engine.vm.unify_with(general, specific, OccursCheck::False);
    let mut distinct = FxHashSet::default();
    let untouched = variables.iter().all(|&var| engine.deref(var) == var)
        || (variables.iter().map(|&var| engine.deref(var)))
            .all(|var| var.is_var() && distinct.insert(var));
    engine.vm.rollback(checkpoint);
    Ok(unified? && untouched)
}

fn same_term(engine: &mut Engine, terms: [Cell; 2]) -> Result<bool> {
    let heap = engine.heap();
    let [a, b] = terms.map(|term| heap.deref(term));
    Ok(a == b || (a.has(Tag::Boxed) && b.has(Tag::Boxed) && heap.box_cells(a) == heap.box_cells(b)))
}

fn unifiable(engine: &mut Engine, [a, b, unifier]: [Cell; 3]) -> Result<bool> {
    let checkpoint = engine.vm.checkpoint();
    let unified = engine.unify(a, b);
    let bindings = engine.vm.bindings_since(&checkpoint);
    engine.vm.rollback(checkpoint);
    if !unified? {
        return Ok(false);
    }
    let heap = engine.heap_mut();
    heap.ensure_room(3 * Cell::SIZE * bindings.len())?;
    let equation = |sides| heap.structure(atom::EQUALS, sides);
    let equations = bindings.into_iter().map(equation).collect();
    engine.unify_list(unifier, equations)
}

/// Returns the first number that it did not use.
fn number_variables(engine: &mut Engine, term: Cell, mut next: i64) -> Result<i64> {
    let variables = engine.heap().variables(term);
    (engine.heap()).ensure_room(2 * Cell::SIZE * variables.len())?;
    for var in variables {
        let number = engine.heap_mut().integer(next);
        let name = engine.heap_mut().structure(atom::NUMBERED_VAR, [number]);
        engine.unify(var, name)?;
        next += 1;
    }
    Ok(next)
}

fn numbervars(engine: &mut Engine, [term, start, end]: [Cell; 3]) -> Result<bool> {
    engine.integer_arg(start)?;
    engine.optional(end, Engine::integer_arg)?;
    let start = start.as_int().ok_or(Error::Representation("max_integer"))?;
    let next = number_variables(engine, term, start)?;
    let next = engine.heap_mut().integer(next);
    engine.unify(end, next)
}

/// Do the outer layers of two terms show that they do not unify? `looks_on` is as for [`likeness`].
#[inline]
pub(super) fn plainly_clash(heap: &Heap, terms: [Cell; 2], looks_on: bool) -> bool {
    const DEPTH: usize = 3;
    likeness(heap, terms, DEPTH, looks_on) == Likeness::Clash
}

/// What a look at the outer layers of two terms tells of their unification.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Likeness {
    Identical,
    /// It fails, and before it could raise an error.
    Clash,
    Unknown,
}

/// Looks `depth` levels into two terms, from left to right. Past a pair that may bind a variable
/// it goes on only if `looks_on`, since the occurs check may throw there.
#[inline]
fn likeness(heap: &Heap, terms: [Cell; 2], depth: usize, looks_on: bool) -> Likeness {
    let [a, b] = terms.map(|term| heap.deref(term));
    if a == b {
        Likeness::Identical
    } else if a.is_var() || b.is_var() {
        Likeness::Unknown
    } else if a.tag() != b.tag() || !a.is_pointer() {
        Likeness::Clash
    } else {
        inner_likeness(heap, [a, b], depth, looks_on)
    }
}

fn inner_likeness(heap: &Heap, [a, b]: [Cell; 2], depth: usize, looks_on: bool) -> Likeness {
    const MOST_ARGUMENTS: usize = 8;
    let (Some(left), Some(right)) = (heap.as_compound(a), heap.as_compound(b)) else {
        return if heap.box_cells(a) == heap.box_cells(b) {
            Likeness::Identical
        } else {
            Likeness::Clash
        };
    };
    if left.functor != right.functor {
        return Likeness::Clash;
    } else if depth == 0 || left.arity() > MOST_ARGUMENTS {
        return Likeness::Unknown;
    }
    let mut whole = Likeness::Identical;
    for (&x, &y) in heap.args(left).iter().zip(heap.args(right)) {
        match likeness(heap, [x, y], depth - 1, looks_on) {
            Likeness::Identical => {}
            Likeness::Unknown if looks_on => whole = Likeness::Unknown,
            verdict => return verdict,
        }
    }
    whole
}
