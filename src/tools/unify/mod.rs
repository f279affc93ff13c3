//! `herbrand unify`: solves equations with one of the workbench's algorithms, or with all.

mod input;
mod report;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args};
use cpu_time::ProcessTime;

use super::draw::draw;
use super::options::DialectName;
use super::status;
use crate::api::console::Message;
use crate::libraries::workbench::{Algorithm, Problem, Run, Settings, Stop, Verdict};
use report::{Measurement, Report};

const AFTER_HELP: &str = "\
Example: herbrand unify --algorithm rules --steps 'f(X,g(X)) = f(a,Y)'

Exit status: 0 if the equations are unifiable, 1 if they are not, 2 for bad input or usage,
or if the work limit was reached.";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct UnifyOptions {
    /// Equations `S = T` in Prolog syntax, which share their variables by name
    #[arg(value_name = "EQUATION", required_unless_present = "file")]
    equations: Vec<String>,

    /// Read equations from FILE, each ended by a full stop; `-` is standard input
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,

    /// How to unify [default: trail, or rules with --commutative]
    #[arg(long, value_name = "NAME", value_parser = algorithm_parser())]
    algorithm: Option<Algorithm>,

    /// Run every algorithm, and tabulate steps and time
    #[arg(long, conflicts_with_all = ["algorithm", "steps", "dot"])]
    all: bool,

    /// Show each step, in the algorithm's own terms
    #[arg(long)]
    steps: bool,

    /// Write the term graph, with its classes or bindings, for Graphviz
    #[arg(long, conflicts_with_all = ["steps", "json"])]
    dot: bool,

    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,

    /// Print nothing: the exit status is the answer
    #[arg(short, long)]
    quiet: bool,

    /// Bind only the left sides' variables: those on a right side act as constants
    #[arg(long = "match")]
    matching: bool,

    /// Treat the binary symbol NAME as commutative, and list a complete set of unifiers; may be
    /// repeated
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    commutative: Vec<String>,

    /// With `false`, trail and union-find allow rational trees
    #[arg(long, value_name = "BOOL", default_value_t = true, action = ArgAction::Set)]
    occurs_check: bool,

    /// Give up after this many steps [default: 10000000, or 20 for each input symbol if that is
    /// more]
    #[arg(long, value_name = "STEPS")]
    work_limit: Option<u64>,

    /// Whose syntax to read [default: $HERBRAND_DIALECT, or iso]
    #[arg(long, value_name = "NAME")]
    dialect: Option<DialectName>,
}

fn algorithm_parser() -> impl TypedValueParser<Value = Algorithm> {
    let all = || Algorithm::ALL.iter().copied();
    let names = all().map(|each| PossibleValue::new(each.name()).help(each.description()));
    PossibleValuesParser::new(names)
        .try_map(move |name| all().find(|each| each.name() == name).ok_or("no such algorithm"))
}

enum Failure {
    /// The whole text for standard error.
    Message(String),
    Output(io::Error),
}

impl Failure {
    fn new(cause: impl Into<String>) -> Self {
        Self::Message(draw(&Message::error(cause), None))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub(super) fn run(options: &UnifyOptions) -> i32 {
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = options.execute(&mut out);
    let message = match out.flush().map_err(Failure::Output).and(outcome) {
        Ok(true) => return status::SUCCESS,
        Ok(false) => return status::FAILURE,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return status::CLOSED_PIPE;
        }
        Err(Failure::Output(error)) => {
            draw(&Message::error(format!("cannot write the result: {error}")), None)
        }
        Err(Failure::Message(message)) => message,
    };
    // There is nowhere left to report a failure of standard error.
    let _ = write!(io::stderr(), "{message}");
    status::ERROR
}

impl UnifyOptions {
    /// Tells whether the equations are unifiable.
    fn execute(&self, out: &mut dyn Write) -> Result<bool, Failure> {
        if !self.commutative.is_empty() && !self.occurs_check {
            return Err(Failure::new(
                "no algorithm honours --commutative with --occurs-check=false",
            ));
        }
        let usual = if self.commutative.is_empty() { Algorithm::Trail } else { Algorithm::Rules };
        let algorithm = self.algorithm.unwrap_or(usual);
        if let Some((option, able)) = self.refusal(algorithm) {
            let name = algorithm.name();
            return Err(Failure::new(format!("{name} cannot honour {option}; only {able} can")));
        }
        let problem = input::read(self)?;
        let out = if self.quiet { &mut io::sink() } else { out };
        let report =
            if self.all { self.compare(&problem) } else { self.solve(&problem, algorithm, out)? };
        if self.json {
            report.write_json(out)?;
        } else if !self.dot {
            report.write_text(out)?;
        }
        match report.verdict {
            Verdict::Unifiable(_) => Ok(true),
            Verdict::NotUnifiable(..) => Ok(false),
            Verdict::Unknown(cause) => Err(Failure::new(cause)),
        }
    }

    /// An option that `algorithm` cannot honour, and the algorithms that can.
    fn refusal(&self, algorithm: Algorithm) -> Option<(&'static str, &'static str)> {
        if !self.commutative.is_empty() && algorithm != Algorithm::Rules {
            Some(("--commutative", "rules"))
        } else if !self.occurs_check && !algorithm.allows_cycles() {
            Some(("--occurs-check=false", "trail and union-find"))
        } else {
            None
        }
    }

    fn settings(&self) -> Settings {
        Settings {
            rational_trees: !self.occurs_check,
            commutative: self.commutative.clone(),
            takes_notes: self.steps,
            work_limit: self.work_limit,
        }
    }

    fn solve(
        &self,
        problem: &Problem,
        algorithm: Algorithm,
        out: &mut dyn Write,
    ) -> io::Result<Report> {
        let mut run = Run::new(problem, self.settings());
        let outcome = algorithm.solve(&mut run);
        if self.dot {
            run.draw(out, &outcome)?;
        }
        let has_reached_limit = matches!(outcome, Err(Stop::WorkLimit));
        let mut report = Report::new(self, Verdict::new(algorithm, &run, outcome), run.work.limit);
        if let (Verdict::Unknown(cause), true) = (&mut report.verdict, has_reached_limit) {
            *cause += "; --work-limit raises it";
        }
        report.notes = self.steps.then_some(run.notes);
        Ok(report)
    }

    /// The verdict is that of the first algorithm to finish.
    fn compare(&self, problem: &Problem) -> Report {
        let verdict = Verdict::Unknown("no algorithm finished within its limits".into());
        let mut report = Report::new(self, verdict, 0);
        for &algorithm in Algorithm::ALL {
            if let Some((option, _)) = self.refusal(algorithm) {
                report.table.push(Measurement::refused(algorithm, option));
                continue;
            }
            let mut run = Run::new(problem, self.settings());
            let start = ProcessTime::now();
            let outcome = algorithm.solve(&mut run);
            report.table.push(Measurement::new(algorithm, &outcome, &run, start.elapsed()));
            report.work_limit = run.work.limit;
            if let Verdict::Unknown(_) = report.verdict {
                match Verdict::new(algorithm, &run, outcome) {
                    Verdict::Unknown(_) => {}
                    verdict => report.verdict = verdict,
                }
            }
        }
        report
    }
}
