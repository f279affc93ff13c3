//! Herbrand as a WebAssembly module, and a client of the public API alone.
//!
//! The host calls [`prepare`], writes a request in JSON at the address that it gives, and calls
//! [`serve`]. Output and then the reply come back through the imports in [`host`].
//! `web/src/protocol.ts` has the same requests and replies as types.

mod host;
mod program;
mod reply;
mod session;
mod tools;

use std::cell::RefCell;

use serde::Deserialize;
use serde_json::json;

use host::Channel;
use program::Program;
use reply::{Problem, Reply};
use session::{Asked, Session};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Request {
    Load { program: Program, memory_limit: Option<usize> },
    Start { query: String },
    Step {},
    Input { text: Option<String> },
    Stop {},
    Explain { query: String, question: Asked, nodes: Option<usize> },
    Check { program: Program },
    Test { program: Program, tests: Option<String> },
    Algorithms {},
    Unify(tools::Unify),
    Compare(tools::Compare),
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

/// Makes room for a request of `length` bytes.
#[unsafe(no_mangle)]
pub extern "C" fn prepare(length: usize) -> *mut u8 {
    host::connect();
    REQUEST.set(vec![0; length]);
    REQUEST.with_borrow_mut(|bytes| bytes.as_mut_ptr())
}

/// Serves the request that has been written, and sends the reply.
#[unsafe(no_mangle)]
pub extern "C" fn serve() {
    let reply = match serde_json::from_slice(&REQUEST.take()) {
        Ok(request) => SESSION.with_borrow_mut(|session| answer(request, session)),
        Err(error) => Err(Problem::new(format!("the request cannot be read: {error}"))),
    };
    let reply = match reply {
        Ok(value) => json!({ "value": value }),
        Err(problem) => json!({ "problem": problem }),
    };
    Channel::Reply.send(reply.to_string().as_bytes());
}

fn answer(request: Request, session: &mut Option<Session>) -> Reply {
    fn loaded(session: &mut Option<Session>) -> Result<&mut Session, Problem> {
        session.as_mut().ok_or_else(|| Problem::new("no program is loaded"))
    }
    match request {
        Request::Load { program, memory_limit } => {
            // The new machine takes over the old one's memory.
            *session = None;
            session.insert(Session::new(program, memory_limit)?).load()
        }
        Request::Start { query } => loaded(session)?.start(&query),
        Request::Step {} => loaded(session)?.step(),
        Request::Input { text } => loaded(session)?.supply(text.as_deref()),
        Request::Stop {} => loaded(session)?.stop(),
        Request::Explain { query, question, nodes } => {
            loaded(session)?.explain(&query, question, nodes)
        }
        Request::Check { program } => tools::check(&program),
        Request::Test { program, tests } => tools::test(&program, tests.as_deref()),
        Request::Algorithms {} => Ok(tools::algorithms()),
        Request::Unify(request) => request.serve(),
        Request::Compare(request) => request.serve(),
    }
}
