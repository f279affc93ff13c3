//! Why a query succeeds or fails, as data: what `sld_tree/1`, `why/1` and `why_not/1` show.
//!
//! ```
//! use herbrand::Machine;
//! use herbrand::explain::Question;
//!
//! let mut machine = Machine::new()?;
//! machine.load("rules", "may_enter(P) :- has_key(P).\nhas_key(ann).")?;
//! let proof = machine.query("may_enter(P)").bind("P", "ann").explain(Question::proofs())?;
//! let used = proof.nodes().iter().filter_map(|node| Some((node.text(), node.clause()?.line())));
//! assert_eq!(used.collect::<Vec<_>>(), [("may_enter(ann)", 1), ("has_key(ann)", 2)]);
//!
//! let causes = machine.query("may_enter(bob)").explain(Question::failure())?;
//! assert!(causes.to_string().contains("has_key(bob) fails"));
//! # Ok::<(), herbrand::Error>(())
//! ```

use std::fmt;

use super::transfer::{Variables, export, import};
use super::{Error, Location, Query, Term, View};
use crate::kernel::compile::Origin;
use crate::kernel::term::{self, Cell, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::syntax::ReadTerm;

/// What to explain, and how much of it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Question {
    kind: &'static str,
    /// As `sld_tree/2` takes them. The first of a name counts.
    options: Vec<Term>,
}

impl Question {
    /// The search: each list of goals that remained, and the clauses that were tried for it.
    pub fn search_tree() -> Self {
        Self { kind: "tree", options: Vec::new() }
    }

    /// The proof of each answer, or the causes of the failure if there is no answer.
    pub fn proofs() -> Self {
        Self { kind: "proofs", options: Vec::new() }
    }

    /// The causes of the failure. If the goal succeeds, the explanation has no nodes.
    pub fn failure() -> Self {
        Self { kind: "failure", options: Vec::new() }
    }

    /// The most steps in a branch, or levels in a proof. The default is 40.
    pub fn depth(self, steps: usize) -> Self {
        self.with("depth", steps.into())
    }

    /// The most nodes, apart from those that mark the end of a branch. The default is 200.
    pub fn nodes(self, count: usize) -> Self {
        self.with("nodes", count.into())
    }

    /// Has a search tree also show each head that does not unify, with the reason.
    pub fn clashes(self, shown: bool) -> Self {
        self.with("clashes", shown.into())
    }

    fn with(mut self, name: &str, value: Term) -> Self {
        self.options.insert(0, Term::compound(name, [value]));
        self
    }

    /// The goal that answers it, and the variable for the explanation.
    fn goal(&self, engine: &mut Engine, read: ReadTerm) -> term::Result<[Cell; 2]> {
        let Parts { heap, atoms, .. } = engine.vm.parts();
        let options = import(&Term::list(&self.options), heap, atoms, &mut Variables::default())?;
        let mut names = Cell::NIL;
        for variable in read.variables.iter().rev() {
            heap.ensure_room(0)?;
            let name =
                heap.structure(atom::EQUALS, [atoms.intern(&variable.name).into(), variable.cell]);
            names = heap.cons(name, names);
        }
        let (kind, names) = (engine.atom(self.kind), engine.structure("variable_names", [names]));
        let (options, result) =
            (engine.heap_mut().cons(names, options), engine.heap_mut().new_var());
        Ok([engine.system_term("$host_explain", [kind, read.term, options, result]), result])
    }
}

impl Query<'_> {
    /// Runs the goal in an interpreter that watches it, and tells what happened. That is far slower
    /// than a query, and the query's limits count the interpreter's own work too.
    ///
    /// The goal's effects happen, as in any run. An exception that it throws is part of the
    /// explanation.
    ///
    /// # Errors
    /// Whatever [`first`](Self::first) gives for the text, the parameters and the limits. A bound
    /// of 0 in the question is an [`Error::Exception`].
    pub fn explain(self, question: Question) -> Result<Explanation, Error> {
        let Self { machine, goal, budget } = self;
        let build = |engine: &mut Engine| {
            let read = goal.read(engine)?;
            question.goal(engine, read).map_err(|error| Error::raised(engine, error))
        };
        let read = |engine: &Engine, result| {
            Ok(export(&[result], engine.heap(), engine.atoms(), &mut Variables::default())?
                .remove(0))
        };
        let found = machine.run_once(budget, build, read)?.unwrap_or_else(Term::variable);
        let [nodes, caption, text, svg] = arguments(&found)?;
        let node = |term: &Term| Node::new(&machine.engine, term);
        let nodes = nodes.get::<Vec<Term>>()?.iter().map(node).collect::<Result<_, _>>()?;
        Ok(Explanation { nodes, caption: caption.get()?, text: text.get()?, svg: svg.get()? })
    }
}

fn arguments<const N: usize>(term: &Term) -> Result<[Term; N], Error> {
    let View::Compound(compound) = term.view() else {
        return Err(Error::conversion("compound", term));
    };
    compound.args().collect::<Vec<_>>().try_into().map_err(|_| Error::conversion("compound", term))
}

/// A search tree, some proofs or the causes of a failure. `Display` writes what the prompt shows.
#[derive(Clone, Debug)]
pub struct Explanation {
    nodes: Vec<Node>,
    caption: Vec<String>,
    text: String,
    svg: String,
}

impl Explanation {
    /// The nodes of one or more trees. Each comes after its parent.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Sentences about the whole, such as the number of answers or a likely misspelling.
    pub fn caption(&self) -> &[String] {
        &self.caption
    }

    /// A picture, as an SVG document in which all the program's text is escaped. Each node is a
    /// `<g class="node KIND">`, whose `data-id` is its position among the nodes, counting from 1.
    pub fn svg(&self) -> &str {
        &self.svg
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A goal, or the list of goals that remain.
    Goals,
    /// The start of the search for a condition, or for the goal of `\+`.
    SubSearch,
    /// The success of such a search.
    Proved,
    /// An answer.
    Success,
    /// A goal that is true with no clause of the program, such as a comparison.
    Holds,
    /// A goal or a clause that fails.
    Failure,
    /// An exception.
    Exception,
    /// An alternative that a cut, a condition or an exception kept from being tried.
    Pruned,
    /// A branch that a bound of the [`Question`] ended.
    CutShort,
}

impl Kind {
    fn named(name: &str) -> Self {
        match name {
            "sub_search" => Self::SubSearch,
            "proved" => Self::Proved,
            "success" => Self::Success,
            "holds" => Self::Holds,
            "failure" => Self::Failure,
            "exception" => Self::Exception,
            "pruned" => Self::Pruned,
            "cut_short" => Self::CutShort,
            _ => Self::Goals,
        }
    }
}

/// A node of an [`Explanation`], with the edge from its parent. A text that it lacks is empty.
#[derive(Clone, Debug)]
pub struct Node {
    parent: Option<usize>,
    kind: Kind,
    text: String,
    note: String,
    edge: String,
    unifier: String,
    goal: Option<Term>,
    clause: Option<Location>,
}

impl Node {
    fn new(engine: &Engine, term: &Term) -> Result<Self, Error> {
        let [_, parent, kind, text, note, edge, unifier, goal, place] = arguments(term)?;
        let clause = arguments(&place).ok().and_then(|[name, _line, start, _end]| {
            let name = name.get::<String>().ok()?;
            let (file, _) = engine.database().files.iter().find(|(_, file)| file.name == name)?;
            Location::of_clause(engine, Origin { file, offset: start.get().ok()? })
        });
        Ok(Self {
            parent: parent.get::<usize>()?.checked_sub(1),
            kind: Kind::named(&kind.get::<String>()?),
            text: text.get()?,
            note: note.get()?,
            edge: edge.get()?,
            unifier: unifier.get()?,
            goal: Some(goal).filter(|goal| !matches!(goal.view(), View::Atom("[]"))),
            clause,
        })
    }

    /// The position of its parent among the [nodes](Explanation::nodes), unless it is a root.
    pub fn parent(&self) -> Option<usize> {
        self.parent
    }

    /// What it stands for.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Its goals or its result, with the variables named as in the source.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A remark, such as the clause that proved it.
    pub fn note(&self) -> &str {
        &self.note
    }

    /// The step that leads to it, such as `clause 2 (family.pl:23)`.
    pub fn edge(&self) -> &str {
        &self.edge
    }

    /// The bindings that this step makes.
    pub fn unifier(&self) -> &str {
        &self.unifier
    }

    /// Its goal as a term, which is abridged if it is huge.
    pub fn goal(&self) -> Option<&Term> {
        self.goal.as_ref()
    }

    /// The whole clause that it or its edge uses.
    pub fn clause(&self) -> Option<&Location> {
        self.clause.as_ref()
    }
}
