//! Proofs, causes and search trees as data.

use herbrand::Error;
use herbrand::explain::{Kind, Question};

const RULES: &str = "may(User) :- role(User, admin), \\+ banned(User).
role(ann, admin). role(bob, guest).
banned(cy).";

#[test]
fn a_proof_is_a_tree_of_goals_and_their_clauses() {
    let mut machine = crate::machine(RULES);
    let proof = machine.query("may(Who)").explain(Question::proofs()).unwrap();
    let nodes = proof.nodes();
    let position =
        |goal: &str| nodes.iter().position(|node| node.goal() == goal.parse().ok().as_ref());
    let [rule, fact] = ["may(ann)", "role(ann, admin)"].map(|goal| position(goal).unwrap());
    assert_eq!((nodes[0].kind(), nodes[fact].parent()), (Kind::Success, Some(rule)));
    assert_eq!(&RULES[nodes[fact].clause().unwrap().span()], "role(ann, admin).");
    assert!(proof.to_string().contains("Who = ann"), "{proof}");
    roxmltree::Document::parse(proof.svg()).unwrap();
}

#[test]
fn a_failure_leads_to_the_goal_that_no_clause_matches() {
    let mut machine = crate::machine(RULES);
    let causes = machine.query("may(U)").bind("U", "bob").explain(Question::failure()).unwrap();
    let missing = "role(bob, admin)".parse().unwrap();
    let node = causes.nodes().iter().find(|node| node.goal() == Some(&missing));
    assert_eq!(node.map(|node| node.kind()), Some(Kind::Failure), "{causes:#?}");
    assert!(machine.query("may(ann)").explain(Question::failure()).unwrap().nodes().is_empty());
}

#[test]
fn a_search_tree_keeps_within_its_bounds() {
    let mut machine = crate::machine("n(0). n(s(N)) :- n(N).");
    let mut tree = |question| machine.query("n(N)").explain(question);
    let [shallow, deep] =
        [2, 5].map(|depth| tree(Question::search_tree().depth(9).depth(depth)).unwrap());
    assert!(shallow.nodes().len() < deep.nodes().len());
    assert_eq!(deep.nodes().last().unwrap().kind(), Kind::CutShort);
    assert_eq!(deep.nodes()[2].clause().unwrap().to_string(), "text 1:1:7");
    assert!(matches!(tree(Question::search_tree().nodes(0)), Err(Error::Exception { .. })));
    let endless =
        machine.query("repeat, fail").inference_limit(10_000).explain(Question::failure());
    assert!(matches!(endless, Err(Error::InferenceLimit)));
}
