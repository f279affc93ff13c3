//! What the command needs of the libraries that explain, trace and profile. In a build without the
//! libraries, these do nothing.
#![cfg_attr(no_libraries, allow(dead_code, unused_imports, unused_mut, unused_variables))]

use crate::api::console::{Console, Message, Outcome, words};
use crate::kernel::term::{Record, atom};
#[cfg(not(no_libraries))]
use crate::libraries::{
    explain::history::{Ending, History, fingerprint},
    profiler::{Profiler, USUAL_ROWS},
    tracer::Tracer,
};
use crate::system::extension::{Context, Interceptor, State};

impl Console {
    fn with_state<S: State + Default, T>(
        &mut self,
        run: impl FnOnce(&mut Context, &mut S) -> T,
    ) -> Option<T> {
        self.engine.run_library(|context| Ok(context.with_state(run))).ok()
    }

    pub(super) fn begin_query(&mut self) {
        #[cfg(not(no_libraries))]
        self.with_state(|engine, history: &mut History| history.begin(engine));
    }

    /// Of the query that the prompt has open.
    pub(crate) fn note_outcome(&mut self, outcome: &Outcome) {
        #[cfg(not(no_libraries))]
        self.with_state(|engine, history: &mut History| {
            history.note(|| match outcome {
                Outcome::Solved { .. } => {
                    match engine.heap().matching(engine.vm.template(), atom::MINUS) {
                        Some([values, _]) => Ending::Answered(fingerprint(engine, values)),
                        None => Ending::Succeeded,
                    }
                }
                Outcome::Failed => Ending::Failed,
                Outcome::Threw(_) => Ending::Threw,
                Outcome::Halted(_) | Outcome::Stopped(_) => Ending::Stopped,
            });
        });
    }

    /// Makes this the query that `why/0` explains, unless it only looks after the program.
    pub(crate) fn remember_query(&mut self, text: &str) {
        let is_explained = !is_housekeeping(text);
        if is_explained {
            self.engine.reporter.previous_query = Some(text.into());
        }
        #[cfg(not(no_libraries))]
        self.with_state(|engine, history: &mut History| history.end(engine, is_explained));
    }

    /// The same for a goal of the command line. What it has changed is not known.
    pub(crate) fn remember_goal(&mut self, text: &str, has_succeeded: bool) {
        self.begin_query();
        #[cfg(not(no_libraries))]
        if has_succeeded {
            self.with_state(|_, history: &mut History| history.note(|| Ending::Succeeded));
        }
        self.remember_query(text);
    }

    /// The message for the ball that ended the query, which this closes. If memory ran out in a loop,
    /// the message has the diagnosis that `why_not/1` would give.
    pub(crate) fn diagnose_uncaught(&mut self, ball: &Record) -> Message {
        let message = self.describe_uncaught(ball);
        self.close_query();
        let is_out_of_memory = (self.engine.heap_mut().load(ball))
            .is_ok_and(|ball| self.engine.scene().is_out_of_memory(ball));
        let diagnosis = (is_out_of_memory && cfg!(not(no_libraries))).then(|| self.find_loop());
        match diagnosis.flatten() {
            Some([diagnosis, advice]) => message.note(Some(diagnosis)).help(Some(advice)),
            None => message,
        }
    }

    fn find_loop(&mut self) -> Option<[String; 2]> {
        let engine = &mut *self.engine;
        let entry = Interceptor { library: "explain", name: "runaway" };
        let (module, name) = engine.run_library(|cx| Ok(cx.load_interceptor(entry))).ok()??;
        let heap = engine.heap_mut();
        let sentences = [heap.new_var(), heap.new_var()];
        let (goal, template) =
            (heap.structure(name, sentences), heap.structure(atom::MINUS, sentences));
        let goal = heap.structure(atom::COLON, [module.0.into(), goal]);
        engine.vm.open_query(goal, template);
        let is_found = matches!(engine.next_answer(), Outcome::Solved { .. });
        let sentences =
            engine.heap().matching(engine.vm.template(), atom::MINUS).filter(|_| is_found);
        let texts =
            sentences.map(|pair| pair.map(|it| engine.atom_text(it).unwrap_or("").to_owned()));
        engine.close_query();
        texts
    }

    pub(crate) fn is_tracing(&self) -> bool {
        #[cfg(not(no_libraries))]
        return self.engine.states.get::<Tracer>().is_some_and(|tracer| tracer.is_on);
        #[cfg(no_libraries)]
        false
    }

    /// As `trace/0`.
    pub(crate) fn start_tracing(&mut self) {
        #[cfg(not(no_libraries))]
        self.with_state(|context, tracer: &mut Tracer| tracer.set_tracing(context, true));
    }

    pub(crate) fn start_profile(&mut self) {
        #[cfg(not(no_libraries))]
        self.with_state(|context, profiler: &mut Profiler| profiler.start(context));
    }

    /// Writes the profile's table to `user_error`, and gives its folded stacks.
    pub(crate) fn finish_profile(&mut self) -> String {
        #[cfg(not(no_libraries))]
        if let Some(profile) =
            self.with_state(|context, profiler: &mut Profiler| profiler.finish(context, USUAL_ROWS))
        {
            self.engine.write_on_new_line(&profile.table);
            return profile.stacks;
        }
        String::new()
    }
}

fn is_housekeeping(query: &str) -> bool {
    let words: Vec<_> = words(query).filter(|word| !matches!(*word, "?-" | ".")).collect();
    match &words[..] {
        ["why" | "make" | "help" | "listing"] => true,
        ["listing" | "consult" | "help", group @ ..] | group @ ["[", ..] => is_one_group(group),
        _ => false,
    }
}

/// Does the bracket that starts these words close only at their end?
fn is_one_group(words: &[&str]) -> bool {
    let mut depth = 0;
    let end = words.iter().position(|&word| {
        depth += i32::from(matches!(word, "(" | "[")) - i32::from(matches!(word, ")" | "]"));
        depth == 0
    });
    words.len() > 1 && end == Some(words.len() - 1)
}
