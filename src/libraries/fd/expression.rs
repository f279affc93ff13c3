//! From arithmetic expressions to constraints. Each part that is not linear gets a variable.

use smallvec::{SmallVec, smallvec};

use super::domain::{Domain, Span};
use super::int::Int;
use super::linear::{Linear, Relation};
use super::propagator::Kind;
use super::propagators::function::Function;
use super::propagators::logic::{AND, OR};
use super::space::{Outcome, Space};
use super::variable::Var;
use crate::kernel::term::{Cell, Error};

/// `Left Comparison Right` holds if `sign * (Left - Right)` stands in `relation` to zero.
#[derive(Clone, Copy)]
pub(super) struct Comparison {
    sign: i64,
    relation: Relation,
}

impl Comparison {
    pub(super) const EQUAL: Self = Self { sign: 1, relation: Relation::Equal };
    pub(super) const UNEQUAL: Self = Self { sign: 1, relation: Relation::Unequal };
    pub(super) const AT_MOST: Self = Self { sign: 1, relation: Relation::AtMost };
    pub(super) const AT_LEAST: Self = Self { sign: -1, relation: Relation::AtMost };
    pub(super) const GREATER: Self = Self { sign: 1, relation: Relation::Above };
    pub(super) const LESS: Self = Self { sign: -1, relation: Relation::Above };

    pub(super) const NAMES: &[(&str, Self)] = &[
        ("#=", Self::EQUAL),
        ("#\\=", Self::UNEQUAL),
        ("#=<", Self::AT_MOST),
        ("#>=", Self::AT_LEAST),
        ("#>", Self::GREATER),
        ("#<", Self::LESS),
    ];
}

/// The steps of reading an expression. A multiple is added to the topmost of a stack of sums.
enum Step {
    Add(Int, Cell),
    /// Pushes an empty sum, for an operand.
    Open,
    /// Pops the operands.
    Apply(Int, Function),
}

/// How a comparison uses its expressions.
#[derive(Default)]
struct Context {
    /// Under reification: the truth values that say that each partial function is defined.
    conditions: Option<Vec<Var>>,
    /// A variable or an integer that is known to equal the whole expression.
    result: Option<Cell>,
}

/// A comparison that may be false. It holds only if the conditions do too.
struct Claim {
    linear: Linear,
    relation: Relation,
    conditions: Vec<Var>,
}

impl Claim {
    /// As `X + Gap =< Y`, if it says just that.
    fn precedence(&self) -> Option<(Var, Int, Var)> {
        let (&[(Int::Small(1), x), (Int::Small(-1), y)]
        | &[(Int::Small(-1), y), (Int::Small(1), x)]) = &self.linear.terms[..]
        else {
            return None;
        };
        match self.relation {
            _ if !self.conditions.is_empty() => None,
            Relation::AtMost => Some((x, self.linear.constant.clone(), y)),
            Relation::Above => Some((y, Int::ONE - &self.linear.constant, x)),
            _ => None,
        }
    }
}

impl Space<'_> {
    pub(super) fn compare(&mut self, comparison: Comparison, sides: [Cell; 2]) -> Outcome {
        let [left, right] = sides;
        let (simple, other) = if left.is_compound() { (right, left) } else { (left, right) };
        let mut context = Context::default();
        match comparison.relation {
            Relation::Equal if simple.is_var() || simple.as_int().is_some() => {
                context.result = Some(simple);
                let mut linear = self.read(&[(1, other)], &mut context)?;
                if linear.terms.is_empty() && self.state_of(simple).is_none() {
                    let value = self.store(&linear.constant)?;
                    return self.unify(simple, value);
                }
                self.add_leaf(&mut linear, -Int::ONE, self.heap().deref(simple))?;
                return self.post_linear(linear, Relation::Equal, None);
            }
            Relation::Unequal => {
                if let (Some(distance @ 1..), Some(inner)) =
                    (simple.as_int(), self.absolute_of(other))
                {
                    let linear = self.read(&[(1, inner)], &mut context)?;
                    return [distance, -distance].into_iter().try_for_each(|offset| {
                        let constant = &linear.constant + Int::Small(offset);
                        self.post_linear(
                            Linear { constant, ..linear.clone() },
                            Relation::Unequal,
                            None,
                        )
                    });
                }
            }
            _ => {}
        }
        let linear =
            self.read(&[(comparison.sign, left), (-comparison.sign, right)], &mut context)?;
        self.post_linear(linear, comparison.relation, None)
    }

    fn absolute_of(&self, term: Cell) -> Option<Cell> {
        let node = self.heap().as_compound(term).filter(|node| node.arity() == 1)?;
        (self.context.text(node.name()) == "abs").then(|| self.heap().arg(node, 0))
    }

    /// `truth` tells whether both sides are defined and the comparison holds.
    pub(super) fn reify(
        &mut self,
        comparison: Comparison,
        sides: [Cell; 2],
        truth: Var,
    ) -> Outcome {
        if self.truth(truth) == Some(true) {
            return self.compare(comparison, sides);
        }
        let claim = self.claim(comparison, sides)?;
        self.post_claim(claim, truth)
    }

    /// At least one of two comparisons holds.
    pub(super) fn either(&mut self, [first, second]: [(Comparison, [Cell; 2]); 2]) -> Outcome {
        let (first, second) = (self.claim(first.0, first.1)?, self.claim(second.0, second.1)?);
        if let (Some((x, gap, y)), Some((u, lag, v))) = (first.precedence(), second.precedence()) {
            let ways = [x, self.constant(&gap)?, y, u, self.constant(&lag)?, v];
            return self.post(Kind::Apart, Cell::NIL, &ways.map(|var| var.0));
        }
        let truths @ [p, q, _] = [self.new_truth()?, self.new_truth()?, self.constant(&Int::ONE)?];
        self.post(Kind::Boolean, OR, &truths.map(|truth| truth.0))?;
        self.post_claim(first, p)?;
        self.post_claim(second, q)
    }

    fn claim(&mut self, comparison: Comparison, [left, right]: [Cell; 2]) -> Outcome<Claim> {
        let Comparison { sign, relation } = comparison;
        let mut context = Context { conditions: Some(Vec::new()), result: None };
        let mut linear = self.read(&[(sign, left), (-sign, right)], &mut context)?;
        self.simplify(&mut linear);
        Ok(Claim { linear, relation, conditions: context.conditions.unwrap_or_default() })
    }

    fn post_claim(&mut self, claim: Claim, mut truth: Var) -> Outcome {
        for condition in claim.conditions {
            let rest = self.new_truth()?;
            self.post(Kind::Boolean, AND, &[condition.0, rest.0, truth.0])?;
            truth = rest;
        }
        self.post_linear(claim.linear, claim.relation, Some(truth))
    }

    /// The sum of some multiples of expressions.
    fn read(&mut self, terms: &[(i64, Cell)], context: &mut Context) -> Outcome<Linear> {
        const STEPS_BETWEEN_CHECKS: usize = 1 << 12;
        let add = |&(factor, term): &(i64, Cell)| Step::Add(Int::Small(factor), term);
        let mut steps: SmallVec<[Step; 8]> = terms.iter().rev().map(add).collect();
        let mut sum = Linear::new(Int::ZERO, []);
        let (mut outer, mut taken) = (Vec::new(), 0);
        while let Some(step) = steps.pop() {
            taken += 1;
            if taken % STEPS_BETWEEN_CHECKS == 0 {
                self.check_progress(terms, taken == STEPS_BETWEEN_CHECKS, &sum)?;
            }
            match step {
                Step::Add(factor, term) => {
                    self.tick(1 + factor.bits() / 64)?;
                    let parts = self.split(&mut sum, factor, self.heap().deref(term))?;
                    steps.extend(parts.into_iter().rev());
                }
                Step::Open => outer.push(std::mem::replace(&mut sum, Linear::new(Int::ZERO, []))),
                Step::Apply(factor, function) => {
                    let mut pop =
                        || std::mem::replace(&mut sum, outer.pop().expect("it was opened"));
                    let y = pop();
                    let x = if function.signature().1 == 2 { Some(pop()) } else { None };
                    let is_whole = steps.is_empty() && factor == Int::ONE && sum.is_zero();
                    let result = context.result.filter(|_| is_whole);
                    let value = self.call(function, x, y, result, &mut context.conditions)?;
                    self.tick(value.terms.len())?;
                    sum.add(&factor, &value);
                }
            }
        }
        Ok(sum)
    }

    /// An expression may be cyclic, or share so much that its tree is vast.
    #[cold]
    fn check_progress(&mut self, terms: &[(i64, Cell)], is_first: bool, sum: &Linear) -> Outcome {
        if is_first && let Some(cyclic) = terms.iter().find(|term| !self.heap().is_acyclic(term.1))
        {
            return self.throw(Error::Type("acyclic_term", cyclic.1));
        }
        self.ensure_room(size_of_val(&sum.terms[..]))
    }

    fn add_leaf(&mut self, sum: &mut Linear, factor: Int, term: Cell) -> Outcome {
        if term.is_var() {
            sum.terms.push((factor, self.variable(term)?));
        } else {
            sum.constant = &sum.constant + factor * self.integer(term)?;
        }
        Ok(())
    }

    /// Adds a multiple of a term to `sum`, or gives the steps that will.
    #[inline]
    fn split(&mut self, sum: &mut Linear, factor: Int, term: Cell) -> Outcome<SmallVec<[Step; 5]>> {
        let Some(node) = self.heap().as_compound(term) else {
            return self.add_leaf(sum, factor, term).map(|()| smallvec![]);
        };
        let (x, y) = (self.heap().arg(node, 0), self.heap().arg(node, node.arity() - 1));
        let constant = |term| Int::of_term(self.heap(), term);
        Ok(match (self.context.text(node.name()), node.arity()) {
            ("+", 2) => smallvec![Step::Add(factor.clone(), x), Step::Add(factor, y)],
            ("-", 2) => smallvec![Step::Add(factor.clone(), x), Step::Add(-factor, y)],
            ("-", 1) => smallvec![Step::Add(-factor, x)],
            ("*", 2) if let Some(scale) = constant(x) => smallvec![Step::Add(factor * scale, y)],
            ("*", 2) if let Some(scale) = constant(y) => smallvec![Step::Add(factor * scale, x)],
            ("\\", 1) => smallvec![Step::Add(-&factor, x), Step::Add(-factor, Cell::int(1))],
            ("?" | "#", 1) => self.add_leaf(sum, factor, x).map(|()| smallvec![])?,
            (name, arity) => {
                let Some(function) = Function::named(name, arity) else {
                    return self.throw(Error::Domain("clpfd_expression", term));
                };
                let operand = |&term: &Cell| [Step::Open, Step::Add(Int::ONE, term)];
                [x, y][..arity]
                    .iter()
                    .flat_map(operand)
                    .chain([Step::Apply(factor, function)])
                    .collect()
            }
        })
    }

    /// The value of a function. One of a single operand has no `x`.
    fn call(
        &mut self,
        function: Function,
        x: Option<Linear>,
        mut y: Linear,
        result: Option<Cell>,
        conditions: &mut Option<Vec<Var>>,
    ) -> Outcome<Linear> {
        self.simplify(&mut y);
        let is_unary = x.is_none();
        let mut x = x.unwrap_or_else(|| y.clone());
        self.simplify(&mut x);
        match (x.terms.is_empty(), y.terms.is_empty()) {
            (true, true) if function.is_defined(&x.constant, &y.constant) => {
                return Ok(Linear::new(self.apply(function, &x.constant, &y.constant)?, []));
            }
            (true, _) | (_, true) if function == Function::Times => {
                let (scale, scaled) = if x.terms.is_empty() { (x, y) } else { (y, x) };
                let mut product = Linear::new(Int::ZERO, []);
                product.add(&scale.constant, &scaled);
                return Ok(product);
            }
            _ => {}
        }
        let is_same = x.constant == y.constant && x.terms == y.terms;
        let mut x = self.name(x)?;
        let mut y = if is_same { x } else { self.name(y)? };
        if let Some(conditions) = conditions
            && let Some(condition) = self.condition(function, x, y)?
        {
            conditions.push(condition);
            y = self.harmless(function, y, condition)?;
            x = if is_unary { y } else { x };
        }
        let z = match result {
            Some(term) => self.variable(term)?,
            None => self.new_variable()?,
        };
        self.post_function(function, [x, y, z])?;
        Ok(Linear::new(Int::ZERO, [(Int::ONE, z)]))
    }

    /// A variable that equals a simplified sum.
    fn name(&mut self, mut sum: Linear) -> Outcome<Var> {
        match &sum.terms[..] {
            [] => self.constant(&sum.constant),
            &[(Int::Small(1), var)] if sum.constant == Int::ZERO => Ok(var),
            _ => {
                let var = self.new_variable()?;
                sum.terms.push((-Int::ONE, var));
                self.post_linear(sum, Relation::Equal, None).map(|()| var)
            }
        }
    }

    /// The truth value that says that a function is defined, unless it surely is.
    fn condition(&mut self, function: Function, x: Var, y: Var) -> Outcome<Option<Var>> {
        let allowed = match function.least_operand() {
            Some(least) => Domain::from_iter([Span::at_least(least)]),
            None if function == Function::Power => Domain::from_iter([Span::at_least(Int::ZERO)]),
            None if function.divides() => Domain::from_iter([Span::between(0, 0)]).complement(),
            None => return Ok(None),
        };
        if self.domain(y).meet(&allowed) == self.domain(y) {
            return Ok(None);
        }
        let is_allowed = self.membership(y, &allowed)?;
        if function != Function::Power {
            return Ok(Some(is_allowed));
        }
        let is_unit =
            self.membership(x, &Domain::from_iter([-1, 1].map(|at| Span::between(at, at))))?;
        let either = self.new_truth()?;
        self.post(Kind::Boolean, OR, &[is_allowed.0, is_unit.0, either.0])?;
        Ok(Some(either))
    }

    fn membership(&mut self, var: Var, set: &Domain) -> Outcome<Var> {
        let truth = self.new_truth()?;
        self.post_member(var, set, truth).map(|()| truth)
    }

    /// An operand that is `y` where the function is defined, and otherwise 1, where it always is.
    fn harmless(&mut self, function: Function, y: Var, is_defined: Var) -> Outcome<Var> {
        let mut kept = y;
        if !function.divides() {
            kept = self.new_variable()?;
            self.post_function(Function::Times, [y, is_defined, kept])?;
        }
        self.name(Linear::new(Int::ONE, [(Int::ONE, kept), (-Int::ONE, is_defined)]))
    }
}
