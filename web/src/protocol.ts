// The requests that the engine takes and its replies, as binding/src defines them.

export type OccursCheck = "false" | "true" | "error";
export type Dialect = "iso" | "swi";

export interface Program {
  text: string;
  occursCheck: OccursCheck;
  dialect: Dialect;
}

/** A part of the program's text, in UTF-16 units. */
export interface Span {
  from: number;
  to: number;
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  help: string | null;
  /** As the command shows it. */
  rendered: string;
  span: Span | null;
}

/** Why a request could not be served. */
export interface Problem {
  message: string;
  diagnostics: Diagnostic[];
}

export type Step =
  | { state: "answer"; text: string; mayHaveMore: boolean }
  | { state: "done" | "unfinished" | "needsInput" };

export type Question = "tree" | "proofs" | "failure";

export interface ExplanationNode {
  kind: string;
  text: string;
  /** A remark on it, such as the clause that proves it. */
  note: string;
  /** The lines of the label on the edge from the parent. */
  edge: string;
  parent: number | null;
  clause: Span | null;
}

export interface Explanation {
  /** Each comes after its parent. */
  nodes: ExplanationNode[];
  caption: string;
  text: string;
}

export interface TestResult {
  name: string;
  outcome: "passed" | "failed" | "skipped";
  message: string;
  output: string;
  span: Span | null;
}

export interface Algorithm {
  name: string;
  description: string;
  allowsCycles: boolean;
}

export interface Unification {
  steps: { rule: string; detail: string }[];
  unifiable: boolean;
  result: string;
}

export interface Sweep {
  variable: string;
  sizes: number[];
}

export interface ComparedMode {
  mode: string;
  outcome: string;
  answers: string[];
  output: string[];
  seconds: number | null;
  inferences: number;
  checks: number;
  cellsVisited: number;
  cyclesRefused: number;
}

export interface Comparison {
  needed: boolean | null;
  verdict: string;
  notes: string[];
  clause: Span | null;
  modes: ComparedMode[];
  chart: string | null;
  report: string;
}

/** For each request, its fields and its reply. */
export interface Requests {
  /** Replaces the machine with a new one that has loaded the program. */
  load: [{ program: Program; memoryLimit?: number }, Diagnostic[]];
  /** Opens a query on the machine, in place of any that is open. */
  start: [{ query: string }, null];
  /**
   * Runs the open query to its next answer, or for a few hundredths of a second. Within that time
   * the worker goes past up to `passOn` answers, and sends each as it does output.
   */
  step: [{ passOn?: number }, Step];
  /** Gives the open query text to read, or with `null` the end of its input. */
  input: [{ text: string | null }, null];
  stop: [object, null];
  explain: [{ query: string; question: Question; nodes: number | null }, Explanation];
  // These leave the machine alone.
  check: [{ program: Program }, Diagnostic[]];
  test: [{ program: Program; tests: string | null }, TestResult[]];
  algorithms: [object, Algorithm[]];
  unify: [
    { left: string; right: string; algorithm: string; occursCheck: boolean; dialect: Dialect },
    Unification,
  ];
  compare: [
    { program: Program; goal: string; all: boolean; textbook: boolean; sweep: Sweep | null },
    Comparison,
  ];
}

export type RequestName = keyof Requests;
export type Fields<Name extends RequestName> = Requests[Name][0];
export type Value<Name extends RequestName> = Requests[Name][1];
export type Reply<T> = { value: T } | { problem: Problem };

export type Stream = "output" | "error";

export type ToWorker =
  { module: WebAssembly.Module } | { name: RequestName; fields: Fields<RequestName> };

export type FromWorker =
  | { reply: Reply<unknown> }
  | { stream: Stream; text: string }
  | { outputCut: true }
  | { answer: string }
  | { crash: string };
