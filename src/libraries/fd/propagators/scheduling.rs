//! Tasks that must not overlap, or that share a resource.

use crate::kernel::term::Cell;
use crate::libraries::fd::domain::Span;
use crate::libraries::fd::int::Int;
use crate::libraries::fd::linear::{Linear, Relation};
use crate::libraries::fd::propagator::Propagator;
use crate::libraries::fd::space::{Failed, Outcome, Space, require};
use crate::libraries::fd::variable::Var;

/// The bounds of a task, with time running forwards or backwards.
struct Task {
    start: Span,
    end: Span,
    /// The least duration, which is positive, and the least use of the resource.
    length: Int,
    height: Int,
}

impl Task {
    /// Does it surely run all through `period`?
    fn covers(&self, period: &Period) -> bool {
        self.start.high <= period.from && period.until <= self.end.low
    }
}

/// A time during which the tasks that surely run stay the same, and what they use.
struct Period {
    from: Int,
    until: Int,
    height: Int,
}

impl Space<'_> {
    /// The operands are threes of a start, a length and another start. In one of them at least,
    /// the first task ends by the time that the other starts.
    #[inline(never)]
    pub(in crate::libraries::fd) fn apart(&mut self, apart: Propagator) -> Outcome {
        let &[a, gap, b, c, lag, d] = self.operands(apart) else { return self.many_apart(apart) };
        let ([a, b, c, d], [gap, lag]) = ([a, b, c, d].map(Var), [gap, lag].map(Var));
        let (Some(gap), Some(lag)) = (self.small_value(gap), self.small_value(lag)) else {
            return self.many_apart(apart);
        };
        if !(a == d && b == c && a != b && self.is_small(a) && self.is_small(b)) {
            return self.many_apart(apart);
        }
        // The distance from the first start to the second is at least `gap`, or at most `-lag`.
        let (least, most) = (self.low(b) - self.high(a), self.high(b) - self.low(a));
        if least >= gap || most <= -lag {
            return self.kill(apart);
        }
        let (start, length, next) = match (most >= gap, least <= -lag) {
            (true, true) => return Ok(()),
            (true, false) => (a, gap, b),
            (false, true) => (b, lag, a),
            (false, false) => return Err(Failed),
        };
        self.keep_informed(apart);
        self.clamp(next, self.low(start) + length, i64::MAX)?;
        self.clamp(start, i64::MIN, self.high(next) - length)
    }

    /// The same for any number of ways, each with its own tasks.
    #[inline(never)]
    fn many_apart(&mut self, apart: Propagator) -> Outcome {
        let (mut possible, mut count) = ([Var(Cell::NIL); 3], 0);
        for way in self.operands(apart).as_chunks().0 {
            let way @ [start, length, next] = way.map(Var);
            if !(self.is_small(start) && self.is_small(next) && start != next) {
                return self.wide_apart(apart);
            }
            let Some(length) = self.small_value(length) else { return self.wide_apart(apart) };
            if self.high(start) + length <= self.low(next) {
                return self.kill(apart);
            } else if self.low(start) + length <= self.high(next) {
                (possible, count) = (way, count + 1);
            }
        }
        if count != 1 {
            return require(count > 1);
        }
        let [start, length, next] = possible;
        self.keep_informed(apart);
        self.clamp(next, self.low(start) + self.low(length), i64::MAX)?;
        self.clamp(start, i64::MIN, self.high(next) - self.low(length))
    }

    #[inline(never)]
    fn wide_apart(&mut self, apart: Propagator) -> Outcome {
        let (mut possible, mut count) = (None, 0);
        for way in self.operands(apart).as_chunks().0 {
            let [start, length, next] = way.map(Var);
            if self.max(start) + self.max(length) <= self.min(next) {
                self.kill(apart)?;
                return Ok(());
            }
            let latest = if start == next { self.min(start) } else { self.max(next) };
            let is_possible = self.min(start) + self.min(length) <= latest;
            if is_possible {
                (possible, count) = (Some([start, length, next]), count + 1);
            }
        }
        let [start, length, next] = possible.ok_or(Failed)?;
        if count > 1 {
            return Ok(());
        }
        self.kill(apart)?;
        let overlap = [(Int::ONE, start), (Int::ONE, length), (-Int::ONE, next)];
        self.post_linear(Linear::new(Int::ZERO, overlap), Relation::AtMost, None)
    }

    /// The parameter is the limit. The operands are fours of start, duration, end and use.
    pub(in crate::libraries::fd) fn cumulative(&mut self, cumulative: Propagator) -> Outcome {
        let (limit, operands) = (self.load(self.parameter(cumulative)), self.vars(cumulative));
        let vars: &[[Var; 4]] = operands.as_chunks().0;
        for sign in [Int::ONE, -Int::ONE] {
            // Backwards, the ends are the starts.
            let (first, last) = if sign == Int::ONE { (0, 2) } else { (2, 0) };
            let task = |vars: &[Var; 4]| Task {
                start: self.bounds(vars[first]).times(&sign),
                end: self.bounds(vars[last]).times(&sign),
                length: self.min(vars[1]),
                height: self.min(vars[3]),
            };
            let tasks: Vec<_> = vars.iter().map(task).collect();
            let profile = profile(&tasks);
            for (task, vars) in tasks.iter().zip(vars) {
                self.tick(1 + profile.len())?;
                let (start, height) = fit(task, &profile, &limit);
                self.narrow(vars[first], &Span::at_least(start).times(&sign))?;
                self.narrow(vars[3], &Span::at_most(height))?;
            }
            if let Some((index, end)) = last_to_end(&tasks, &limit, |steps| self.tick(steps))? {
                self.narrow(vars[index][last], &Span::at_least(end).times(&sign))?;
            }
        }
        Ok(())
    }
}

/// The use of the resource over time, by the parts of tasks that no choice can move.
fn profile(tasks: &[Task]) -> Vec<Period> {
    let sure = tasks.iter().filter(|task| task.start.high < task.end.low);
    let mut steps: Vec<_> = sure
        .flat_map(|task| [(&task.start.high, task.height.clone()), (&task.end.low, -&task.height)])
        .collect();
    steps.sort_unstable();
    let mut height = Int::ZERO;
    let periods = steps.windows(2).filter_map(|pair| {
        height = &height + &pair[0].1;
        let (from, until) = (pair[0].0.clone(), pair[1].0.clone());
        (from < until).then(|| Period { from, until, height: height.clone() })
    });
    periods.collect()
}

/// The earliest start at which a task fits under the limit, and the most that it can use.
fn fit(task: &Task, profile: &[Period], limit: &Int) -> (Int, Int) {
    let (mut start, mut most) = (task.start.low.clone(), limit.clone());
    for period in profile {
        let free = limit - &period.height;
        if task.covers(period) {
            most = most.min(free + &task.height);
        } else if free < task.height
            && start < period.until
            && period.from < (&start + &task.length).max(task.end.low.clone())
        {
            start = period.until.clone();
        }
    }
    (start, most)
}

/// Fails if the tasks within some window need more than it holds. If just one task can end as
/// late as all the work must, gives that task and that time.
fn last_to_end(
    tasks: &[Task],
    limit: &Int,
    mut tick: impl FnMut(usize) -> Outcome,
) -> Outcome<Option<(usize, Int)>> {
    let mut by_end: Vec<_> = tasks.iter().map(|task| (task, &task.length * &task.height)).collect();
    by_end.sort_unstable_by(|(a, _), (b, _)| a.end.high.cmp(&b.end.high));
    for opening in tasks.iter().map(|task| &task.start.low).filter(|time| time.is_finite()) {
        tick(tasks.len())?;
        let mut work = Int::ZERO;
        for (task, area) in by_end.iter().filter(|(task, _)| task.start.low >= *opening) {
            work = work + area;
            require(work <= (&task.end.high - opening) * limit)?;
        }
    }
    let work = by_end.iter().fold(Int::ZERO, |work, (_, area)| work + area);
    let Some(first) = tasks.iter().map(|task| &task.start.low).min().filter(|_| limit.signum() > 0)
    else {
        return Ok(None);
    };
    let end = first + work.div_ceil(limit);
    let mut late = (0..tasks.len()).filter(|&index| tasks[index].end.high >= end);
    Ok(late.next().filter(|_| late.next().is_none()).map(|index| (index, end.clone())))
}
