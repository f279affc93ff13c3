//! Where the check works and where it first refuses, from runs of their own that are not timed.

use std::cmp::Reverse;

use super::naming::name_binding;
use super::trial::{Mode, Observation, Obstacle, Subject, Trial};
use crate::api::{Variables, export, import};
use crate::compile::Site;
use crate::engine::Engine;
use crate::syntax::{line_column, read_term};
use crate::unify::CheckCounters;
use crate::vm::Parts;

/// How many clauses a report lists.
const COSTLIEST: usize = 5;

/// A clause, or with no predicate, code that no clause called.
#[derive(Default)]
pub(super) struct Place {
    /// The file and the line at which the clause starts. An asserted clause has none.
    pub(super) source: Option<(String, usize)>,
    pub(super) predicate: Option<String>,
}

pub(super) struct Refusal {
    pub(super) place: Place,
    pub(super) while_loading: bool,
    pub(super) variable: String,
    pub(super) term: String,
}

pub(super) struct Blame {
    /// The first that is due to the flag, and not to `unify_with_occurs_check/2`.
    pub(super) refusal: Option<Refusal>,
    pub(super) costliest: Vec<(Place, CheckCounters)>,
    /// Did the profile follow the run as far as it went?
    pub(super) is_complete: bool,
}

fn place(engine: &mut Engine, site: Option<Site>) -> Place {
    let Some(Site { module, functor, origin }) = site else {
        return Place::default();
    };
    let file = engine.database().files.get(origin.file);
    let source =
        file.map(|file| (file.name.clone(), line_column(&file.text, origin.offset as usize).0));
    Place { source, predicate: Some(engine.show_predicate(module, functor)) }
}

/// A loaded machine that profiles the check, and whether loading ended.
fn profiling<'a>(subject: Subject<'a>, on: &Observation) -> Result<(Trial<'a>, bool), Obstacle> {
    /// How much slower than the observed run a profiled one may be.
    const PATIENCE: u32 = 10;
    let mut trial = Trial::new(subject, Mode::On)?;
    *trial.engine.vm.profile_mut() = Some(Box::default());
    let loaded = trial.load()?;
    if on.ending.is_complete() {
        trial.timeout += on.elapsed * PATIENCE;
    }
    Ok((trial, loaded))
}

/// Profiles the run that `on` observed.
pub(super) fn blame(subject: Subject, on: &Observation) -> Result<Blame, Obstacle> {
    let (mut trial, loaded) = profiling(subject, on)?;
    let start = trial.engine.vm.inferences();
    let mut while_loading = false;
    if let Some(profile) = trial.engine.vm.profile_mut() {
        profile.by_clause.clear();
        while_loading = profile.first_refusal.is_some();
    }
    trial.last_inference = Some(start + on.inferences);
    let ended = loaded && trial.run()?.0.is_complete();
    let is_complete = ended || trial.engine.vm.inferences() - start >= on.inferences;
    let mut engine = trial.engine;
    let profile = engine.vm.profile_mut().take().unwrap_or_default();

    let mut totals: Vec<_> = profile.by_clause.into_iter().collect();
    let position = |site: &Option<Site>| site.map(|site| (site.origin.file.0, site.origin.offset));
    totals.sort_by_key(|(site, total)| {
        (Reverse((total.cells_visited, total.checks)), position(site))
    });
    let totals = totals.into_iter().take(COSTLIEST);
    let costliest = totals.map(|(site, total)| (place(&mut engine, site), total)).collect();

    let mut blame = Blame { refusal: None, costliest, is_complete };
    let Some((site, record)) = profile.first_refusal else {
        return Ok(blame);
    };
    let place = place(&mut engine, site);
    let file = site.and_then(|site| engine.database().files.get(site.origin.file));
    let text = match (file, site) {
        (Some(file), Some(site)) => file.text.get(site.origin.offset as usize..).map(str::to_owned),
        (_, None) if !while_loading => Some(format!("{}\n.", subject.options.goal)),
        _ => None,
    };
    // The binding moves to a machine that has stopped at the last call before it.
    let base = engine.heap().base();
    // SAFETY: this machine never runs again, and only the record is read from here on.
    unsafe { engine.heap_mut().discard_from(base) };
    let binding = (engine.heap_mut().load(&record))
        .and_then(|cell| export(&[cell], engine.heap(), engine.atoms(), &mut Variables::default()));
    drop(engine);
    let (mut replay, loaded) = profiling(subject, on)?;
    let mut call = Vec::new();
    if loaded && !while_loading {
        replay.last_inference = Some(profile.first_refusal_at.saturating_sub(1));
        replay.run()?;
        call = replay.engine.vm.take_stopped_call();
    }
    let engine = &mut *replay.engine;
    let options = engine.program_read_options();
    let Parts { heap, atoms, .. } = engine.vm.parts();
    let reading = text.map(|text| read_term(&text, 0, heap, atoms, &engine.operators, &options));
    let source = reading.and_then(|reading| reading.result.ok().flatten());
    let binding =
        binding.and_then(|terms| import(&terms[0], heap, atoms, &mut Variables::default()));
    let sides = binding.map(|binding| name_binding(engine, binding, source.as_ref(), &call));
    let [variable, term] = (sides.ok().and_then(|sides| sides.try_into().ok()))
        .unwrap_or_else(|| ["_".to_owned(), "...".to_owned()]);
    blame.refusal = Some(Refusal { place, while_loading, variable, term });
    Ok(blame)
}
