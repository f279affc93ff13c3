//! Martelli and Montanari's rewriting of a set of equations, always at the first unsolved one.
//!
//! | rule | equation | effect |
//! | --- | --- | --- |
//! | delete | `t = t` | drop it |
//! | decompose | `f(s1..sn) = f(t1..tn)` | replace it by `s1 = t1 .. sn = tn` |
//! | conflict | `f(..) = g(..)` | fail |
//! | swap | `t = X`, `t` no variable, or the variable that is to stay free | replace it by `X = t` |
//! | check | `X = t`, `X` inside `t` | fail |
//! | eliminate | any other `X = t` | put `t` for `X` in all the other equations |

use super::terms::{Equation, Term};
use super::{Run, Stop, Substitution};

pub(super) fn unify(run: &mut Run) -> Result<Substitution, Stop> {
    let mut system = System { solved: Vec::new(), unsolved: run.equations() };
    system.note(run, "start");
    while let Some(equation) = system.unsolved.pop() {
        system.rewrite(run, equation)?;
    }
    Ok(Substitution::new(run, system.solved))
}

#[derive(Clone)]
pub(super) struct System {
    /// Equations `X = t` whose `X` occurs nowhere else.
    pub(super) solved: Vec<Equation>,
    /// A stack.
    pub(super) unsolved: Vec<Equation>,
}

impl System {
    /// Applies the rule that fits an equation just taken from the unsolved ones.
    pub(super) fn rewrite(&mut self, run: &mut Run, (s, t): Equation) -> Result<(), Stop> {
        run.work.spend(1)?;
        let same_symbol = run.terms.symbol(s) == run.terms.symbol(t);
        let rule = match (run.terms.is_variable(s), run.terms.is_variable(t)) {
            _ if s == t || (same_symbol && run.terms.arguments(s).is_empty()) => "delete",
            (false, false) if same_symbol => {
                self.unsolved.extend(run.terms.argument_pairs(s, t));
                "decompose"
            }
            (false, false) => {
                run.note("conflict", |run| run.show_equation((s, t)));
                return Err(Stop::Clash(s, t));
            }
            _ if run.oriented(s, t).0 != s => {
                self.unsolved.push((t, s));
                "swap"
            }
            _ if run.occurs(s, t, |_| None)? => {
                run.note("check", |run| run.show_equation((s, t)));
                return Err(Stop::Cycle(vec![(s, t)]));
            }
            _ => {
                self.eliminate(run, s, t)?;
                "eliminate"
            }
        };
        self.note(run, rule);
        Ok(())
    }

    fn eliminate(&mut self, run: &mut Run, x: Term, t: Term) -> Result<(), Stop> {
        let values = self.solved.iter_mut().map(|(_, value)| value);
        for side in values.chain(self.unsolved.iter_mut().flat_map(|(left, right)| [left, right])) {
            *side = run.apply(|variable| (variable == x).then_some(t), *side)?;
        }
        self.solved.push((x, t));
        Ok(())
    }

    pub(super) fn note(&self, run: &mut Run, rule: &'static str) {
        let equations = self.solved.iter().chain(self.unsolved.iter().rev());
        run.note(rule, |run| run.show_set(equations.copied()));
    }
}
