//! The machine that answers queries, and the query that is open on it.

use herbrand::explain::{Node, Question};
use herbrand::{Detached, Error, Machine, SharedInput, Step};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::host::{Channel, now};
use crate::program::{FILE, Program};
use crate::reply::{Problem, Reply, problems_of_load};

/// A step returns after about this many milliseconds, so that the page can stop the query.
const SLICE: f64 = 30.0;
/// The inferences between two looks at the clock.
const STRIDE: u64 = 50_000;
/// The limits to try, in bytes. A machine reserves nine times its limit, which a phone may refuse.
const MEMORY_LIMITS: [usize; 3] = [128 << 20, 32 << 20, 8 << 20];

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Asked {
    Tree,
    Proofs,
    Failure,
}

pub struct Session {
    program: Program,
    machine: Machine,
    input: SharedInput,
    query: Option<Detached>,
}

impl Session {
    pub fn new(program: Program, memory_limit: Option<usize>) -> Result<Self, Error> {
        // Only a query can wait for input, so at other times it is closed.
        let input = SharedInput::default();
        input.close();
        let build = |limit: usize| {
            let builder = program.builder().memory_limit(limit).input(input.clone());
            builder.output(Channel::Output).error_output(Channel::Error).build()
        };
        let [large, medium, small] = MEMORY_LIMITS;
        let machine = match memory_limit {
            Some(limit) => build(limit)?,
            None => build(large).or_else(|_| build(medium)).or_else(|_| build(small))?,
        };
        Ok(Self { program, machine, input, query: None })
    }

    /// Keeps the clauses that are right, as the command does.
    pub fn load(&mut self) -> Reply {
        problems_of_load(self.machine.consult_named(FILE, &self.program.text), &self.program)
    }

    pub fn start(&mut self, query: &str) -> Reply {
        self.stop()?;
        self.input.push("");
        self.query = Some(self.machine.query(query).at_prompt().answers().detach());
        Ok(Value::Null)
    }

    pub fn step(&mut self) -> Reply {
        let query = self.query.take().ok_or_else(|| Problem::new("no query is open"))?;
        let mut answers = self.machine.resume(query)?;
        let deadline = now() + SLICE;
        let reply = loop {
            break match answers.step(STRIDE)? {
                Step::Done => return Ok(json!({ "state": "done" })),
                Step::Answer(answer) => {
                    let (text, more) = (answer.to_string(), answer.may_have_more());
                    json!({ "state": "answer", "text": text, "mayHaveMore": more })
                }
                Step::NeedsInput => json!({ "state": "needsInput" }),
                _ if now() < deadline => continue,
                _ => json!({ "state": "unfinished" }),
            };
        };
        self.query = Some(answers.detach());
        Ok(reply)
    }

    /// Gives the open query text to read, or with `None` the end of its input.
    pub fn supply(&mut self, text: Option<&str>) -> Reply {
        match text {
            Some(text) => self.input.push(text),
            None => self.input.close(),
        }
        Ok(Value::Null)
    }

    /// Ends the open query, if there is one. Its cleanup goals run.
    pub fn stop(&mut self) -> Reply {
        self.input.close();
        if let Some(query) = self.query.take() {
            drop(self.machine.resume(query)?);
        }
        Ok(Value::Null)
    }

    pub fn explain(&mut self, query: &str, asked: Asked, nodes: Option<usize>) -> Reply {
        self.stop()?;
        let mut question = match asked {
            Asked::Tree => Question::search_tree(),
            Asked::Proofs => Question::proofs(),
            Asked::Failure => Question::failure(),
        };
        if let Some(nodes) = nodes {
            question = question.nodes(nodes).depth(nodes / 5);
        }
        let explanation = self.machine.query(query).at_prompt().explain(question)?;
        let describe = |node: &Node| {
            json!({
                "kind": format!("{:?}", node.kind()).to_lowercase(),
                "text": node.text(),
                "note": node.note(),
                "edge": format!("{}\n{}", node.edge(), node.unifier()),
                "parent": node.parent(),
                "clause": self.program.span(node.clause()),
            })
        };
        Ok(json!({
            "nodes": explanation.nodes().iter().map(describe).collect::<Value>(),
            "caption": explanation.caption().join("\n"),
            "text": explanation.to_string(),
        }))
    }
}
