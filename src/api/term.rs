//! Terms that a Rust program owns.
//!
//! A compound term is a position in a flat, immutable, shared [`Graph`]. Edges within a graph are
//! positions, so they may form cycles; edges between graphs lead only to older ones.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use dashu_int::IBig;

use super::{Error, FromTerm};
use crate::kernel::term::Rational;

/// A Prolog term that belongs to no machine.
///
/// It is immutable and cheap to clone. It may be of any depth, share its parts or be cyclic:
/// building, comparing, printing and dropping it never recurse.
///
/// `==` is Prolog's `==`. `Display` writes as `writeq/1` does with the standard operators, and
/// `FromStr` reads standard syntax. `Display` puts `...` in place of a cycle, and of the rest of
/// the text once shared parts have made it vastly larger than the term.
///
/// ```
/// use herbrand::{Term, View};
///
/// let point = Term::compound("point", [Term::from(3), Term::list(["a", "B"])]);
/// assert_eq!(point.to_string(), "point(3,[a,'B'])");
/// assert_eq!(point, "point(3, [a, 'B'])".parse()?);
///
/// let View::Compound(compound) = point.view() else { unreachable!() };
/// assert_eq!((compound.name(), compound.arity()), ("point", 2));
/// assert_eq!(compound.arg(0).unwrap().get::<i64>()?, 3);
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Clone)]
pub struct Term(pub(super) Repr);

/// The pointer is thin, so that a term takes two words.
pub(super) type Text = Arc<String>;

#[derive(Clone)]
pub(super) enum Repr {
    Variable(VariableId),
    Integer(i64),
    /// Never within the range of `i64`.
    Big(Arc<IBig>),
    Rational(Arc<Rational>),
    Float(f64),
    Atom(Text),
    String(Text),
    /// The position is that of a [`Slot::Functor`].
    Compound(Arc<Graph>, u32),
}

/// Unique within the process.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct VariableId(pub(super) u64);

impl VariableId {
    pub(super) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

pub(super) struct Graph {
    pub(super) slots: Vec<Slot>,
    /// Some position is reached by more than one way, so there may be a cycle.
    pub(super) has_joins: bool,
}

pub(super) enum Slot {
    /// A name and an arity. The arguments follow.
    Functor(Text, u32),
    /// An argument that is the compound term at this position of the same graph.
    Inner(u32),
    Outer(Term),
}

impl Drop for Graph {
    /// Takes apart, one after another, the graphs that only this one keeps alive.
    fn drop(&mut self) {
        let mut slots = std::mem::take(&mut self.slots);
        while let Some(slot) = slots.pop() {
            if let Slot::Outer(Term(Repr::Compound(graph, _))) = slot
                && let Some(mut graph) = Arc::into_inner(graph)
            {
                slots.append(&mut graph.slots);
            }
        }
    }
}

/// The outermost layer of a [`Term`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// An unbound variable. `==` on the terms tells whether two are the same.
    Variable,
    /// An integer that fits an `i64`.
    Integer(i64),
    /// Any other integer. Convert the term to an `i128`, or take its digits from `to_string`.
    BigInteger,
    /// A float.
    Float(f64),
    /// An atom. The empty list is the atom `[]`.
    Atom(&'a str),
    /// A string.
    String(&'a str),
    /// A compound term. A list that is not empty is `'.'(Head, Tail)`.
    Compound(Compound<'a>),
    /// A rational number that is not an integer. Convert the term to an `f64`, or take its
    /// numerator and denominator from `to_string`, which gives `1r3` for a third.
    Rational,
}

/// The name and the arguments of a compound [`Term`].
#[derive(Clone, Copy)]
pub struct Compound<'a> {
    graph: &'a Arc<Graph>,
    name: &'a str,
    args: &'a [Slot],
}

impl<'a> Compound<'a> {
    /// The name of the principal functor.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The number of arguments, which is at least 1.
    pub fn arity(&self) -> usize {
        self.args.len()
    }

    /// The argument at `index`, counting from 0.
    pub fn arg(&self, index: usize) -> Option<Term> {
        self.args.get(index).map(|slot| self.term_in(slot))
    }

    /// The arguments, from left to right.
    pub fn args(&self) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator + use<'a> {
        let compound = *self;
        self.args.iter().map(move |slot| compound.term_in(slot))
    }

    fn term_in(&self, slot: &Slot) -> Term {
        match slot {
            Slot::Inner(position) => Term(Repr::Compound(self.graph.clone(), *position)),
            Slot::Outer(term) => term.clone(),
            Slot::Functor(..) => unreachable!("a functor is no argument"),
        }
    }
}

/// A borrowed term, for walks that count no references.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    /// Never a [`Repr::Compound`].
    Leaf(&'a Repr),
    Compound(Compound<'a>),
}

impl Part<'_> {
    /// What identifies a part that has storage of its own, if a walk may come to that again.
    pub(super) fn shared_address(self) -> Option<usize> {
        fn if_shared<T>(storage: &Arc<T>) -> Option<usize> {
            (Arc::strong_count(storage) > 1).then(|| Arc::as_ptr(storage).addr())
        }
        match self {
            Self::Compound(node) => node.may_be_shared().then(|| node.address()),
            Self::Leaf(Repr::String(text)) => if_shared(text),
            Self::Leaf(Repr::Big(value)) => if_shared(value),
            Self::Leaf(Repr::Rational(value)) => if_shared(value),
            Self::Leaf(_) => None,
        }
    }
}

impl<'a> Compound<'a> {
    fn at(graph: &'a Arc<Graph>, position: u32) -> Self {
        match &graph.slots[position as usize..] {
            [Slot::Functor(name, arity), rest @ ..] => {
                Self { graph, name, args: &rest[..*arity as usize] }
            }
            _ => unreachable!("a compound term starts with its functor"),
        }
    }

    pub(super) fn part(&self, index: usize) -> Part<'a> {
        match &self.args[index] {
            Slot::Inner(position) => Part::Compound(Self::at(self.graph, *position)),
            Slot::Outer(term) => term.part(),
            Slot::Functor(..) => unreachable!("a functor is no argument"),
        }
    }

    /// What identifies this node while it lives.
    pub(super) fn address(&self) -> usize {
        self.args.as_ptr().addr()
    }

    pub(super) fn may_be_in_cycle(&self) -> bool {
        self.graph.has_joins
    }

    /// If not, a walk comes here only as often as it comes to the parent.
    pub(super) fn may_be_shared(&self) -> bool {
        self.graph.has_joins || Arc::strong_count(self.graph) > 1
    }
}

impl std::fmt::Debug for Compound<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}/{}", self.name, self.arity())
    }
}

impl Term {
    /// A new variable, distinct from every other.
    pub fn variable() -> Self {
        Self(Repr::Variable(VariableId::fresh()))
    }

    /// The atom with exactly this text. `Term::from` makes the same of a `&str` or a `String`.
    pub fn atom(text: impl Into<String>) -> Self {
        Self(Repr::Atom(Arc::new(text.into())))
    }

    /// A string: what double quotes make in [`Dialect::Swi`](crate::Dialect::Swi).
    pub fn string(text: impl Into<String>) -> Self {
        Self(Repr::String(Arc::new(text.into())))
    }

    /// A compound term; with no arguments, an atom.
    pub fn compound(name: impl Into<String>, args: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::node(Arc::new(name.into()), args.into_iter().map(Into::into))
    }

    /// A list of these items.
    pub fn list(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        let items: Vec<Self> = items.into_iter().map(Into::into).collect();
        let dot = Arc::new(".".to_owned());
        items
            .into_iter()
            .rfold(Self::atom("[]"), |tail, head| Self::node(dot.clone(), [head, tail]))
    }

    fn node(name: Text, args: impl IntoIterator<Item = Self>) -> Self {
        let functor = std::iter::once(Slot::Inner(0));
        let mut slots: Vec<_> = functor.chain(args.into_iter().map(Slot::Outer)).collect();
        match u32::try_from(slots.len() - 1).expect("an arity is below 2^32") {
            0 => return Self(Repr::Atom(name)),
            arity => slots[0] = Slot::Functor(name, arity),
        }
        Self(Repr::Compound(Arc::new(Graph { slots, has_joins: false }), 0))
    }

    /// Takes the term apart one level.
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            Repr::Variable(_) => View::Variable,
            Repr::Integer(value) => View::Integer(*value),
            Repr::Big(_) => View::BigInteger,
            Repr::Rational(_) => View::Rational,
            Repr::Float(value) => View::Float(*value),
            Repr::Atom(text) => View::Atom(text),
            Repr::String(text) => View::String(text),
            Repr::Compound(graph, position) => View::Compound(Compound::at(graph, *position)),
        }
    }

    /// Is it an unbound variable?
    pub fn is_variable(&self) -> bool {
        matches!(self.0, Repr::Variable(_))
    }

    /// Converts the term to a Rust value; [`FromTerm`] lists the types.
    ///
    /// # Errors
    /// [`Error::Conversion`] if the term is not of that type.
    pub fn get<T: FromTerm>(&self) -> Result<T, Error> {
        T::from_term(self)
    }

    pub(super) fn part(&self) -> Part<'_> {
        match &self.0 {
            Repr::Compound(graph, position) => Part::Compound(Compound::at(graph, *position)),
            leaf => Part::Leaf(leaf),
        }
    }

    /// What identifies the storage of a term that has any. It holds while the term lives.
    pub(super) fn identity(&self) -> Option<(usize, u32)> {
        match &self.0 {
            Repr::Compound(graph, position) => Some((Arc::as_ptr(graph).addr(), *position)),
            Repr::String(text) => Some((Arc::as_ptr(text).addr(), 0)),
            Repr::Rational(value) => Some((Arc::as_ptr(value).addr(), 0)),
            Repr::Big(value) => Some((Arc::as_ptr(value).addr(), 0)),
            _ => None,
        }
    }
}
