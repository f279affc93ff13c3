//! Delimited continuations: `shift/1` turns the frames up to a `reset/3` into a goal.
//!
//! That goal is `call_continuation(Segments)`. A segment is a frame, `'$frame'(Seal, Term, ...)`, and
//! is put on the stack only when those before it have returned. So deep recursion is not copied again
//! at each shift. Frames that must be there while inner ones run, for a cut, a `catch/3` or a
//! `reset/3` of theirs, go with those in one segment `'$frames'(Ticket, Frames)`. A list that starts
//! with `'$cuts'` has frames whose cuts return to where it is called.
//!
//! The seal is the number of the frame's layout, with a summary of what its code takes for granted.
//! A frame that has been tampered with is refused.

use smallvec::SmallVec;

use crate::kernel::term::{Atom, Cell, Error, Functor, Result, atom};
use crate::kernel::vm::continuation::{Barrier, Capture, Cuts, Obstacle, Part};
use crate::system::extension::{Context, Library, Predicate, State, counted, kept, predicates};
use crate::system::report::{Message, Scene};

pub(super) const LIBRARY: Library =
    Library { predicates: PREDICATES, describe_error, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    for Layouts;
    "$shift" / 1 as "shift" / 1 => |m, layouts, [ball]| shift(m, layouts, ball, true),
    "$shift_for_copy" / 1 as "shift_for_copy" / 1 => |m, layouts, [ball]| shift(m, layouts, ball, false),
    "$resume_segment" / 2 as "call_continuation" / 1 => resume,
};

/// The bits of a seal that hold the summary.
const SUMMARY_BITS: u32 = u32::BITS;

#[derive(Clone, Copy)]
struct Names {
    prompt: Functor,
    frame: Atom,
    frames: Atom,
    cuts: Atom,
    rest: Atom,
    call: Atom,
    /// The libraries that keep a total or a limit across the solutions of a goal.
    aggregate: Atom,
    time: Atom,
}

/// The layouts of all the frames that have been captured. A continuation may be anywhere, even in
/// the database, so each layout keeps its code for good.
#[derive(Default)]
struct Layouts {
    numbers: counted::HashMap<counted::Box<[Part]>, u32>,
    parts: counted::HashMap<u32, counted::Box<[Part]>>,
    tickets: u64,
    names: Option<Names>,
}

kept!(plain Names);
kept!(Layouts { numbers, parts, tickets, names });

impl State for Layouts {}

impl Layouts {
    fn names(&mut self, m: &mut Context) -> Names {
        *self.names.get_or_insert_with(|| {
            let [prompt, frame, frames, cuts, rest, call, aggregate, time] = [
                "$prompt",
                "$frame",
                "$frames",
                "$cuts",
                "$rest",
                "call_continuation",
                "$aggregate",
                "$time",
            ]
            .map(|name| m.intern_static(name));
            Names {
                prompt: Functor::new(prompt, 2),
                frame,
                frames,
                cuts,
                rest,
                call,
                aggregate,
                time,
            }
        })
    }

    fn number(&mut self, parts: &[Part]) -> u32 {
        if let Some(&number) = self.numbers.get(parts) {
            return number;
        }
        let (number, mut layout) =
            (self.parts.len() as u32, counted::Vec::new_in(counted::Counted));
        layout.extend_from_slice(parts);
        self.parts.insert(number, layout.clone().into_boxed_slice());
        self.numbers.insert(layout.into_boxed_slice(), number);
        number
    }

    /// Adds the parts and the terms of a frame. It fails if the term is none.
    fn open(&self, m: &Context, name: Atom, frame: Cell, into: &mut Capture) -> Option<()> {
        let (functor, args) = m.heap().as_callable(frame)?;
        let (&seal, terms) = args.split_first().filter(|_| functor.name() == name)?;
        let seal = m.deref(seal).as_int()?;
        let parts = self.parts.get(&u32::try_from(seal >> SUMMARY_BITS).ok()?)?;
        into.parts.extend_from_slice(parts);
        into.terms.extend_from_slice(terms);
        let count: usize = parts.iter().map(|part| part.term_count()).sum();
        (count == terms.len() && seal as u32 == m.vm.fingerprint(parts, terms)).then_some(())
    }
}

/// The innermost `reset/3` that takes the ball, its ball and its continuation, and the frames of
/// how many others lie between.
fn find_reset(m: &mut Context, prompt: Functor, ball: Cell) -> Result<(Barrier, [Cell; 2], usize)> {
    let (mut inner, mut passed) = (None, 0);
    while let Some((barrier, term)) = m.vm.marked_frame(prompt, inner) {
        if let Some(args) = m.heap().matching(term, prompt.name())
            && m.can_unify(args[0], ball)?
        {
            return Ok((barrier, args, passed));
        }
        (inner, passed) = (Some(barrier), passed + 1);
        m.tick(1)?;
    }
    Err(Error::Existence("reset", ball))
}

/// If the continuation `is_original`, its cuts may remove the choice points that it leaves behind.
fn shift(m: &mut Context, layouts: &mut Layouts, ball: Cell, is_original: bool) -> Result<bool> {
    let names = layouts.names(m);
    let (barrier, [wanted, continuation], other_resets) = find_reset(m, names.prompt, ball)?;
    let (mut capture, mut is_limited, mut is_counted) = (Capture::default(), false, false);
    let captured = m.vm.capture(barrier, &mut capture, |site| {
        is_limited |= site.module.0 == names.time;
        is_counted |= site.module.0 == names.aggregate;
    });
    let crossed = match captured {
        Err(Obstacle::Interruption) => Some(&("shift_through", "coroutine")),
        Ok(()) if !is_counted => is_limited.then_some(&("shift_through", "limit")),
        Ok(()) | Err(Obstacle::Collection) => Some(&("shift_through", "aggregation")),
    };
    if let Some(crossed) = crossed {
        return Err(Error::Permission(crossed, ball));
    }
    m.tick(capture.parts.len())?;

    // The frames from the outermost inwards, and the first of those that hold a level or a prompt.
    let (mut frames, mut first_needed) = (SmallVec::<[Cell; 8]>::new(), None);
    let (mut terms, mut tail) = (&capture.terms[..], None);
    for parts in capture.parts.chunk_by(|_, next| next.code().is_none()) {
        let own;
        (own, terms) = terms.split_at(parts.iter().map(|part| part.term_count()).sum());
        // An outermost frame that only holds the rest of an earlier continuation gives way to that.
        if let ([], None, &[term]) = (&frames[..], tail, own)
            && let Some([rest]) = m.heap().matching(term, names.rest)
        {
            tail = Some(rest);
            continue;
        }
        let is_prompt =
            |term| m.heap().as_compound(term).is_some_and(|it| it.functor == names.prompt);
        if parts.iter().any(|part| part.holds_level()) || matches!(*own, [term] if is_prompt(term))
        {
            first_needed.get_or_insert(frames.len());
        }
        let seal = i64::from(layouts.number(parts)) << SUMMARY_BITS
            | i64::from(m.vm.fingerprint(parts, own));
        let args: SmallVec<[_; 8]> =
            [Cell::int(seal)].into_iter().chain(own.iter().copied()).collect();
        frames.push(m.heap_mut().compound(names.frame, &args)?);
    }
    layouts.tickets += 1;
    let ticket = is_original.then_some(Cell::int(layouts.tickets as i64));
    let is_joined = other_resets > 0 || capture.needs_choices(m.vm.level());
    let mut heap = m.heap_mut();
    if let Some(first) = first_needed.filter(|_| is_joined) {
        let together = heap.list(frames.drain(first..))?;
        frames.push(heap.structure(names.frames, [ticket.unwrap_or(Cell::NIL), together])?);
    } else if first_needed.is_some() {
        frames.push(names.cuts.into());
    }
    let segments = heap.list_with_tail(frames.into_iter().rev(), tail.unwrap_or(Cell::NIL))?;
    let goal = heap.structure(names.call, [segments])?;
    m.return_from(barrier, &capture, ticket)?;
    Ok(m.unify(wanted, ball)? && m.unify(continuation, goal)?)
}

/// Returns into a segment. `level` is where the cuts of a single frame return to, if it has any.
fn resume(m: &mut Context, layouts: &mut Layouts, [segment, level]: [Cell; 2]) -> Result<bool> {
    let (names, mut saved) = (layouts.names(m), Capture::default());
    let wrong = m.heap().type_error("continuation", segment);
    let cuts = match m.heap().matching(segment, names.frames) {
        Some([ticket, frames]) => {
            let (mut rest, count) = (frames, m.list_length_arg(frames).map_err(|_| wrong)?);
            m.tick(count)?;
            while let Some([frame, others]) = m.heap().matching(rest, atom::DOT) {
                layouts.open(m, names.frame, frame, &mut saved).ok_or(wrong)?;
                rest = others;
            }
            Cuts::Original(ticket)
        }
        None => {
            layouts.open(m, names.frame, segment, &mut saved).ok_or(wrong)?;
            Cuts::To(if level.as_int().is_some() { level } else { m.vm.level() })
        }
    };
    m.resume_frames(&saved.parts, &saved.terms, cuts).map(|()| true)
}

fn describe_error(scene: &Scene, formal: Cell, _: Cell) -> Option<Message> {
    if let Some([kind, _]) = scene.parts(formal, "existence_error") {
        let text = "shift/1: no reset/3 around it takes this ball";
        let help = "call the goal inside `reset(Goal, Ball, Continuation)`; a tabled call cannot lie between";
        return (scene.atom_text(kind)? == "reset").then(|| Message::error(text).help(Some(help)));
    }
    let [action, obstacle, _] = scene.parts(formal, "permission_error")?;
    let crossed = match (scene.atom_text(action)?, scene.atom_text(obstacle)?) {
        ("shift_through", "aggregation") => "findall/3 or the like",
        ("shift_through", "coroutine") => "a woken goal or a cleanup goal",
        ("shift_through", "limit") => "a limit on time or inferences",
        _ => return None,
    };
    let help = "put the reset/3 inside that";
    Some(Message::error(format!("shift/1 cannot leave {crossed}")).help(Some(help)))
}
