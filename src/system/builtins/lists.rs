//! The length of a list, and sorting.

use std::cmp::Ordering;

use super::terms::plainly_clash;
use crate::kernel::term::{Cell, Error, Heap, ListEnd, Result, atom};
use crate::kernel::unify::OccursCheck;
use crate::system::engine::flags::Dialect;
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$skip_list" / 3 [pure] => skip_list,
    "$skip_mismatches" / 3 as "memberchk" / 2 [pure] => skip_mismatches,
    "$length" / 4 as "length" / 2 [pure] => length,
    "sort" / 2 [pure] => |engine, [list, sorted]| sort_terms(engine, list, sorted, Order::SET),
    "msort" / 2 [pure] => |engine, [list, sorted]| sort_terms(engine, list, sorted, Order::BAG),
    "keysort" / 2 [pure] => keysort,
    "sort" / 4 [pure] => sort_on_key,
    "$ground_keys" / 1 [pure] => ground_keys,
};

fn spine(engine: &Engine, list: Cell) -> (usize, ListEnd) {
    let mut length = 0;
    let end = engine.heap().walk_list(list, |_| length += 1);
    (length, end)
}

fn skip_list(engine: &mut Engine, [length, list, tail]: [Cell; 3]) -> Result<bool> {
    let (count, rest) = match spine(engine, list) {
        (count, ListEnd::Nil) => (count, Cell::NIL),
        (count, ListEnd::Var(rest) | ListEnd::Other(rest)) => (count, rest),
    };
    Ok(engine.unify(length, Cell::count(count))? && engine.unify(tail, rest)?)
}

/// `rest` is the list from its first element that may unify with `term`. The search stops early in
/// a long list, which may be cyclic.
fn skip_mismatches(engine: &mut Engine, [term, mut list, rest]: [Cell; 3]) -> Result<bool> {
    const MOST_SKIPPED: usize = 1 << 16;
    let (heap, looks_on) = (engine.heap(), engine.vm.occurs_check() != OccursCheck::Error);
    for _ in 0..MOST_SKIPPED {
        match heap.matching(list, atom::DOT) {
            Some([item, tail]) if plainly_clash(heap, [term, item], looks_on) => list = tail,
            _ => break,
        }
    }
    Ok(list != Cell::NIL && engine.unify(rest, list)?)
}

/// Leaves `open` as `[]`, unless lengths must be enumerated: then it is the list's unbound tail,
/// which follows `known` elements.
fn length(engine: &mut Engine, [list, length, open, known]: [Cell; 4]) -> Result<bool> {
    let wanted = engine.optional(length, Engine::count_arg)?;
    let mut count = 0;
    let end = engine.heap().walk_prefix(list, wanted.unwrap_or(usize::MAX), |_| count += 1);
    let holds = match (end, wanted) {
        // The list is longer, or endless.
        (ListEnd::Other(rest), Some(_))
            if engine.heap().matching::<2>(rest, atom::DOT).is_some() =>
        {
            false
        }
        (ListEnd::Nil, _) => engine.unify(length, Cell::count(count))?,
        (ListEnd::Other(_), _) => return Err(Error::Type("list", list)),
        (ListEnd::Var(tail), None) if tail == length => {
            return Err(Error::Resource("finite_memory"));
        }
        (ListEnd::Var(tail), None) => {
            return Ok(engine.unify(open, tail)? && engine.unify(known, Cell::count(count))?);
        }
        (ListEnd::Var(tail), Some(wanted)) => {
            let rest = engine.heap_mut().fresh_list(wanted - count)?;
            engine.unify(tail, rest)?
        }
    };
    Ok(holds && engine.unify(open, Cell::NIL)?)
}

#[derive(Clone, Copy)]
struct Order {
    descending: bool,
    /// Of the elements with equal keys, keep only the first.
    distinct: bool,
}

impl Order {
    const SET: Self = Self::new(false, true);
    const BAG: Self = Self::new(false, false);
    const NAMES: &[(&str, Self)] = &[
        ("@<", Self::SET),
        ("@=<", Self::BAG),
        ("@>", Self::new(true, true)),
        ("@>=", Self::new(true, false)),
        ("<", Self::SET),
        ("=<", Self::BAG),
        (">", Self::new(true, true)),
        (">=", Self::new(true, false)),
    ];

    const fn new(descending: bool, distinct: bool) -> Self {
        Self { descending, distinct }
    }

    /// A stable sort.
    fn apply<T: Copy>(self, engine: &Engine, items: &mut Vec<T>, key: impl Fn(&T) -> Cell) {
        let compare = |a: &T, b: &T| engine.heap().compare(key(a), key(b), engine.atoms());
        if self.descending {
            items.reverse();
        }
        if items.iter().all(|item| key(item).as_int().is_some()) {
            // Small integers share one tag, so their bits are in the order of their values.
            items.sort_by_key(|item| key(item).bits() as i64);
        } else if items.iter().all(|item| !key(item).is_compound()) {
            items.sort_by(compare);
        } else {
            sort_compounds(engine.heap(), items, 0, &key, &compare);
        }
        if self.descending {
            items.reverse();
        }
        if self.distinct {
            items.dedup_by(|a, b| {
                key(a) == key(b) || (key(a).is_pointer() && compare(a, b).is_eq())
            });
        }
    }
}

/// The keys agree before the argument at `position`. Pairs and tuples often go on with integers,
/// which are much quicker to sort by.
fn sort_compounds<T: Copy>(
    heap: &Heap,
    items: &mut [T],
    position: usize,
    key: &impl Fn(&T) -> Cell,
    compare: &impl Fn(&T, &T) -> Ordering,
) {
    const FEW_ITEMS: usize = 8;
    const FIRST_ARGUMENTS: usize = 4;
    let functor =
        items.first().and_then(|item| heap.as_compound(key(item))).map(|node| node.functor);
    let number = |item: &T| {
        let node = heap.as_compound(key(item)).filter(|node| Some(node.functor) == functor)?;
        Some((heap.deref(*heap.args(node).get(position)?).as_int()?, *item))
    };
    let is_worthwhile = items.len() > FEW_ITEMS && position < FIRST_ARGUMENTS;
    let numbered: Option<Vec<_>> =
        is_worthwhile.then(|| items.iter().map(number).collect()).flatten();
    let Some(mut numbered) = numbered else {
        return merge_sort(items, &mut Vec::new(), compare);
    };
    numbered.sort_by_key(|&(number, _)| number);
    items.iter_mut().zip(&numbered).for_each(|(item, sorted)| *item = sorted.1);
    let mut start = 0;
    for run in numbered.chunk_by(|a, b| a.0 == b.0) {
        if run.len() > 1 {
            sort_compounds(heap, &mut items[start..][..run.len()], position + 1, key, compare);
        }
        start += run.len();
    }
}

/// Cyclic terms have no total order, and the sorts of the standard library may panic without one.
fn merge_sort<T: Copy>(items: &mut [T], spare: &mut Vec<T>, compare: &impl Fn(&T, &T) -> Ordering) {
    if items.len() < 2 {
        return;
    }
    let middle = items.len() / 2;
    merge_sort(&mut items[..middle], spare, compare);
    merge_sort(&mut items[middle..], spare, compare);
    if middle > 4 && compare(&items[middle - 1], &items[middle]).is_le() {
        return;
    }
    spare.clear();
    spare.extend_from_slice(&items[..middle]);
    let (mut left, mut right) = (0, middle);
    while left < middle {
        let next = left + right - middle;
        if right < items.len() && compare(&spare[left], &items[right]).is_gt() {
            items[next] = items[right];
            right += 1;
        } else {
            items[next] = spare[left];
            left += 1;
        }
    }
}

/// The standard wants an error for a result that cannot be a list, where SWI-Prolog just fails.
fn check_result(engine: &Engine, sorted: Cell) -> Result<()> {
    match engine.flags.dialect {
        Dialect::Iso => engine.partial_list_arg(sorted),
        Dialect::Swi => Ok(()),
    }
}

fn sort_terms(engine: &mut Engine, list: Cell, sorted: Cell, order: Order) -> Result<bool> {
    let mut items = engine.list_arg(list)?;
    check_result(engine, sorted)?;
    order.apply(engine, &mut items, |&item| item);
    engine.unify_list(sorted, items)
}

fn sorted_by(
    engine: &mut Engine,
    list: Cell,
    order: Order,
    key_of: impl Fn(&mut Engine, Cell) -> Result<Cell>,
) -> Result<Cell> {
    let mut keyed = Vec::with_capacity(engine.list_length_arg(list)?);
    (engine.heap()).walk_list(list, |item| keyed.push((item, item)));
    for (key, item) in &mut keyed {
        *key = key_of(engine, *item)?;
    }
    order.apply(engine, &mut keyed, |&(key, _)| key);
    // Collecting in place and shrinking frees the keys before the result takes memory.
    let mut items: Vec<Cell> = keyed.into_iter().map(|(_, item)| item).collect();
    items.shrink_to_fit();
    engine.heap_mut().list(items)
}

fn pair_key(engine: &Engine, pair: Cell) -> Result<Cell> {
    let key = engine.heap().matching(pair, atom::MINUS).map(|[key, _]| key);
    key.ok_or_else(|| engine.type_error("pair", pair))
}

fn ground_keys(engine: &mut Engine, [pairs]: [Cell; 1]) -> Result<bool> {
    let (heap, mut are_ground) = (engine.heap(), true);
    let has_ground_key = |pair| pair_key(engine, pair).is_ok_and(|key| heap.is_ground(key));
    heap.walk_list(pairs, |pair| are_ground = are_ground && has_ground_key(pair));
    Ok(are_ground)
}

fn keysort(engine: &mut Engine, [pairs, sorted]: [Cell; 2]) -> Result<bool> {
    let result = sorted_by(engine, pairs, Order::BAG, |engine, pair| pair_key(engine, pair))?;
    check_result(engine, sorted)?;
    let mut given = Ok(None);
    (engine.heap()).walk_list(sorted, |pair| given = given.and(engine.optional(pair, pair_key)));
    given?;
    engine.unify(sorted, result)
}

fn sort_on_key(engine: &mut Engine, [key, order, list, sorted]: [Cell; 4]) -> Result<bool> {
    let path = if engine.heap().matching::<2>(key, atom::DOT).is_some() {
        engine.list_arg(key)?
    } else {
        vec![key]
    };
    let positions = path.iter().map(|&step| engine.count_arg(step)).collect::<Result<Vec<_>>>()?;
    engine.atom_arg(order)?;
    let order = (engine.choice(order, Order::NAMES)).ok_or(Error::Domain("order", order))?;
    if positions == [0] {
        return sort_terms(engine, list, sorted, order);
    }
    let result = sorted_by(engine, list, order, |engine, item| {
        positions.iter().try_fold(item, |term, &position| {
            let node = engine.compound_arg(term)?;
            if !(1..=node.arity()).contains(&position) {
                let missing = [engine.atom("argument"), key, term];
                return Err(Error::Formal(engine.structure("existence_error", missing)));
            }
            Ok(engine.heap().arg(node, position - 1))
        })
    })?;
    engine.unify(sorted, result)
}
