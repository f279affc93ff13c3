//! A policy service. It decides requests on several threads, takes new rules while it runs, keeps
//! the old ones if the new are wrong, and says why it refused.
//!
//! Run it with `cargo run --no-default-features --features serde --example policy`.

use std::error::Error;
use std::sync::{Mutex, RwLock, mpsc};
use std::thread;

use herbrand::explain::Question;
use herbrand::{Machine, Snapshot, Term};
use serde::Serialize;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// The rules see `request(ann, edit, document(ann, secret))`.
#[derive(Clone, Debug, Serialize)]
struct Request {
    user: &'static str,
    action: Action,
    document: Document,
}

#[derive(Clone, Copy, Debug, Serialize)]
enum Action {
    Read,
    Edit,
}

#[derive(Clone, Debug, Serialize)]
struct Document {
    owner: &'static str,
    level: Level,
}

#[derive(Clone, Copy, Debug, Serialize)]
enum Level {
    Public,
    Secret,
}

/// A row of the staff directory. It becomes a fact such as `role(bob, auditor)`.
#[derive(Serialize)]
struct Role(&'static str, &'static str);

const RULES: &str = "
allowed(request(_, read, document(_, public))).
allowed(request(User, _, document(Owner, _))) :- User == Owner.
";
const AUDITORS: &str = "allowed(request(User, read, _)) :- role(User, auditor).\n";
const MISTAKE: &str = "allowed(request(User, edit, _) :- role(User, admin).\n";

#[derive(Debug, PartialEq)]
enum Decision {
    Allowed,
    Refused { because: String },
}

struct Service {
    /// The machine into which rules are loaded. It decides nothing.
    master: Mutex<Machine>,
    /// The rules in force, and a number that grows when they change.
    published: RwLock<(u64, Snapshot)>,
}

impl Service {
    fn new(roles: &[Role]) -> Result<Self> {
        // Copies inherit these bounds, so no rule can hang a thread or read a file.
        let bounds = Machine::builder().memory_limit(64 << 20).inference_limit(1_000_000);
        let mut master = bounds.file_access(false).build()?;
        let facts: Vec<Term> =
            roles.iter().map(Term::from_serde).collect::<std::result::Result<_, _>>()?;
        master.assert_all(facts)?;
        master.load("rules", RULES)?;
        Ok(Self { published: RwLock::new((0, master.snapshot()?)), master: Mutex::new(master) })
    }

    /// After an error, the rules are as they were.
    fn reload(&self, rules: &str) -> std::result::Result<(), herbrand::Error> {
        let mut master = self.master.lock().expect("no thread panics");
        for warning in master.load("rules", rules)? {
            eprint!("{}", warning.render());
        }
        let snapshot = master.snapshot()?;
        let mut published = self.published.write().expect("no thread panics");
        *published = (published.0 + 1, snapshot);
        Ok(())
    }

    fn rules(&self) -> (u64, Snapshot) {
        self.published.read().expect("no thread panics").clone()
    }

    /// Answers requests until there are no more, with a machine that this thread alone uses.
    fn serve(&self, jobs: mpsc::Receiver<Job>) -> Result<()> {
        let (mut version, snapshot) = self.rules();
        let mut machine = snapshot.builder().build()?;
        for (request, reply) in jobs {
            let (latest, snapshot) = self.rules();
            if latest != version {
                (version, machine) = (latest, snapshot.builder().build()?);
            }
            // A rule that throws or loops refuses the request, and the service goes on.
            let refusal = |error: herbrand::Error| Decision::Refused { because: error.to_string() };
            reply.send(decide(&mut machine, &request).unwrap_or_else(refusal))?;
        }
        Ok(())
    }
}

type Job = (Request, mpsc::Sender<Decision>);

fn decide(
    machine: &mut Machine,
    request: &Request,
) -> std::result::Result<Decision, herbrand::Error> {
    let request = Term::from_serde(request)?;
    if machine.query("allowed(Request)").bind("Request", &request).first()?.is_some() {
        return Ok(Decision::Allowed);
    }
    let causes =
        machine.query("allowed(Request)").bind("Request", request).explain(Question::failure())?;
    Ok(Decision::Refused { because: causes.to_string() })
}

/// Gives each worker one of the requests, prints the decisions, and tells which were allowed.
fn ask(workers: &[mpsc::Sender<Job>], requests: &[Request]) -> Result<Vec<bool>> {
    let mut replies = Vec::new();
    for (worker, request) in workers.iter().cycle().zip(requests) {
        let (reply, decision) = mpsc::channel();
        worker.send((request.clone(), reply))?;
        replies.push(decision);
    }
    let mut allowed = Vec::new();
    for (Request { user, action, document }, reply) in requests.iter().zip(replies) {
        let decision = reply.recv()?;
        print!(
            "{user} wants to {action:?} a {:?} document of {}: ",
            document.level, document.owner
        );
        match &decision {
            Decision::Allowed => println!("allowed"),
            Decision::Refused { because } => println!("refused\n{because}"),
        }
        allowed.push(decision == Decision::Allowed);
    }
    Ok(allowed)
}

fn main() -> Result<()> {
    let service = &Service::new(&[Role("bob", "auditor"), Role("cy", "admin")])?;
    let request =
        |user, action, level| Request { user, action, document: Document { owner: "ann", level } };
    let requests = [
        request("ann", Action::Edit, Level::Secret),
        request("bob", Action::Read, Level::Public),
        request("bob", Action::Read, Level::Secret),
    ];
    thread::scope(|scope| {
        let (workers, queues): (Vec<_>, Vec<_>) = (0..3).map(|_| mpsc::channel()).unzip();
        let threads: Vec<_> =
            queues.into_iter().map(|jobs| scope.spawn(|| service.serve(jobs))).collect();
        assert_eq!(ask(&workers, &requests)?, [true, true, false]);

        println!("== Auditors may now read everything.");
        service.reload(&format!("{RULES}{AUDITORS}"))?;
        assert_eq!(ask(&workers, &requests)?, [true, true, true]);

        println!("== The next change has a mistake, so the rules stay.");
        let error = service.reload(&format!("{RULES}{MISTAKE}")).expect_err("a bracket is missing");
        error.diagnostics().iter().for_each(|diagnostic| print!("{}", diagnostic.render()));
        assert_eq!(ask(&workers, &requests)?, [true, true, true]);

        drop(workers);
        threads.into_iter().try_for_each(|thread| thread.join().expect("no thread panics"))
    })
}
