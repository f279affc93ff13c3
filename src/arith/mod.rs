//! Arithmetic: the evaluable functions, and the evaluation of terms.

#[derive(Default)]
pub(crate) struct Evaluator {}
