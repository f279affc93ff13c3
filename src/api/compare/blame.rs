//! Where the check works and where it first refuses, from runs of their own that are not timed.

use super::probe::{CheckProfile, Place};
use super::trial::{Mode, Observation, Subject, Trial};
use crate::api::Error;
use crate::kernel::unify::CheckCounters;

/// How many clauses a report lists.
const COSTLIEST: usize = 5;

pub(crate) struct Refusal {
    pub(crate) place: Place,
    pub(crate) while_loading: bool,
    pub(crate) variable: String,
    pub(crate) term: String,
}

pub(crate) struct Blame {
    /// The first that is due to the flag, and not to `unify_with_occurs_check/2`.
    pub(crate) refusal: Option<Refusal>,
    pub(crate) costliest: Vec<(Place, CheckCounters)>,
    /// Did the profile follow the run as far as it went?
    pub(super) is_complete: bool,
}

/// A loaded machine that profiles the check, and whether loading ended.
fn profiling<'a>(subject: Subject<'a>, on: &Observation) -> Result<(Trial<'a>, bool), Error> {
    /// How much slower than the observed run a profiled one may be.
    const SLOWDOWN: u32 = 10;
    let mut trial = Trial::new(subject, Mode::On)?;
    trial.probe.start_profile();
    let loaded = trial.load()?;
    if on.ending.is_complete() {
        trial.timeout += on.elapsed * SLOWDOWN;
    }
    Ok((trial, loaded))
}

/// Profiles the run that `on` observed.
pub(super) fn blame(subject: Subject, on: &Observation) -> Result<Blame, Error> {
    let (mut trial, loaded) = profiling(subject, on)?;
    let start = trial.probe.inferences();
    let while_loading = trial.probe.restart_totals();
    trial.last_inference = Some(start + on.inferences);
    let ended = loaded && trial.run()?.0.is_complete();
    let is_complete = ended || trial.probe.inferences() - start >= on.inferences;
    let CheckProfile { totals, refused } = trial.probe.finish_profile(COSTLIEST);
    let mut blame = Blame { refusal: None, costliest: totals, is_complete };
    let Some(mut binding) = refused else {
        return Ok(blame);
    };
    if binding.place.predicate.is_none() && !while_loading {
        binding.text = Some(format!("{}\n.", subject.options.goal));
    }
    // The binding moves to a machine that has stopped at the last call before it.
    let (mut replay, loaded) = profiling(subject, on)?;
    if loaded && !while_loading {
        replay.last_inference = Some(binding.inferences.saturating_sub(1));
        replay.run()?;
    }
    let [variable, term] =
        replay.probe.name_sides(&binding).unwrap_or_else(|| ["_", "..."].map(Into::into));
    blame.refusal = Some(Refusal { place: binding.place, while_loading, variable, term });
    Ok(blame)
}
