// The built module under Node: it gives the native engine's answers.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { chapters, examples, project } from "../scripts/content.ts";
import { codeOf } from "../src/chapters.ts";
import { moduleBytes, program, startEngine } from "./support.ts";

const { ask, transcript } = await startEngine(await WebAssembly.compile(moduleBytes()));

const read = (path: string) => readFileSync(project(path), "utf8");

/** The text as a quoted atom. There are no files, so the suites are read from such atoms. */
const quoted = (text: string) =>
  `'${text.replace(/[\\'\p{Cc}]/gu, (character) => `\\x${character.charCodeAt(0).toString(16)}\\`)}'`;

function load(text: string, memoryLimit?: number) {
  const problems = ask("load", { program: program(text), memoryLimit });
  assert.deepEqual(problems, []);
}

test("the module is at most 1.5 MB when gzipped", (context) => {
  const size = gzipSync(moduleBytes(), { level: 9 }).length;
  context.diagnostic(`${size} bytes`);
  assert.ok(size <= 1.5e6, `${size} bytes`);
});

test("the INRIA suite has only the exceptions that it has natively", (context) => {
  const suite = "../shared/conformance/inria/";
  if (!existsSync(project(suite)) && process.env.CI !== "true") return context.skip(`no ${suite}`);
  load(read("tests/programs/inria.pl"));
  const report = readdirSync(project(suite)).map((name) =>
    transcript(`open_string(${quoted(read(suite + name))}, _S), run_cases(_S, '${name}', 1),
                set_prolog_flag(double_quotes, codes), !.`),
  );
  const cases = (outcome: string) =>
    Array.from(
      report.join("\n").matchAll(new RegExp(`^${outcome} (\\S+)`, "gm")),
      (line) => line[1],
    );
  const native = read("tests/programs/inria.rs");
  const exceptions = Array.from(native.matchAll(/"([\w-]+:\d+)"/g), (found) => found[1]);
  assert.deepEqual(cases("fail").sort(), exceptions.sort());
  assert.ok(native.includes(`CASES: usize = ${cases("pass").length + exceptions.length};`));
});

test("the built-ins' own cases pass, in the files that need no file system", () => {
  const names = "arithmetic atoms collections constraints coroutines lists solutions terms waiting";
  for (const name of names.split(" ")) {
    load(read("tests/prolog/harness.pl"));
    const cases = quoted(read(`tests/prolog/${name}.pl`));
    const report = transcript(`open_string(${cases}, _S), run_cases(_S, 0, 0), !.`);
    assert.match(report, /^\d+ cases, 0 wrong\ntrue\.$/, `${name}: ${report}`);
  }
});

test("integers keep their 64 bits, and big ones their digits", () => {
  load("");
  const power = 7n ** 99n;
  assert.equal(
    transcript("X is 7^99, Y is X * X // X - X + 2^32."),
    `X = ${power},\nY = ${2 ** 32}.`,
  );
  assert.equal(transcript("_X is 2^70 + 1, _Y is 1 << 70 \\/ 1, _X == _Y."), "true.");
  assert.equal(transcript("N is 2^32 + 1, arg(N, f(a), _)."), "false.");
  assert.equal(transcript("N is 2^32 + 1, sub_atom(abc, N, _, _, _)."), "false.");
  assert.equal(transcript("X is 2^100 >> (2^38 + 1)."), "X = 0.");
});

test("code that is running outlasts its clause and a sweep", () => {
  load(`:- dynamic(step/1).
        churn(0) :- !.
        churn(N) :- assertz((step(X) :- between(1, 2, X), X > N)), forall(between(1, 40, _), ignore(step(_))),
                    retractall(step(_)), M is N - 1, churn(M).
        old(Y) :- assertz((kept(X, Z) :- member(X, [1, 2]), call(Z), atom(a))),
                  forall(between(1, 100, _), kept(_, true)),
                  kept(Y, (retractall(kept(_, _)), churn(20000))).`);
  assert.equal(transcript("findall(Y, old(Y), Ys)."), "Ys = [1,2].");
});

test("running out of memory is an error that can be caught, time after time", () => {
  load("grow(L) :- grow([L|L]), fail.\ndeep(N) :- M is N + 1, deep(M), M > 0.", 8 << 20);
  for (const goal of ["grow([])", "deep(0)", "length(_, 4294967297)", "findall(x, repeat, _)"]) {
    const query = `catch(${goal}, error(resource_error(What), _), true).`;
    assert.equal(transcript(query), "What = memory.");
  }
});

test("a new machine takes over the memory of the last, ranks and all", () => {
  const text = read("benches/programs/occurs/dag_scrambled.pl");
  const run = () => {
    ask("load", { program: program(text, { occursCheck: "true" }) });
    return transcript("run(3000), statistics(occurs_cells_visited, N), \\+ _X = f(_X), !.");
  };
  const first = run();
  assert.match(first, /N = \d+\.$/);
  for (let count = 0; count < 12; count++) assert.equal(run(), first);
});

test("the clock runs, and limits time", () => {
  load("");
  assert.equal(transcript("get_time(_A), sleep(0.02), get_time(_B), _B - _A > 0.019."), "true.");
  const query = "catch(call_with_time_limit(0.05, (repeat, fail)), Ball, true).";
  assert.equal(transcript(query), "Ball = time_limit_exceeded.");
});

test("a span counts as the editor does", () => {
  const text = "a('😀é').\nb(Once).";
  const [problem] = ask("check", { program: program(text) });
  assert.equal(text.slice(problem?.span?.from, problem?.span?.to), "Once");
});

test("every example runs", () => {
  for (const { name, text } of examples()) {
    load(text);
    assert.match(transcript("\\+ \\+ main."), /.\ntrue\.$/, name);
  }
});

for (const chapter of chapters()) {
  test(`the tutorial: ${chapter.title}`, () => {
    const text = codeOf(chapter, "program");
    for (const part of chapter.parts.filter((part) => part.kind === "transcript")) {
      ask("load", { program: program(text, { occursCheck: part.occursCheck ? "true" : "false" }) });
      for (const { query, reply } of part.exchanges) assert.equal(transcript(query), reply);
    }
    const passes = (answer: string) => {
      const fields = { program: program(`${text}\n${answer}`), tests: codeOf(chapter, "tests") };
      return ask("test", fields).every((result) => result.outcome === "passed");
    };
    const answers = [codeOf(chapter, "exercise"), codeOf(chapter, "solution")];
    assert.deepEqual(answers.map(passes), [false, true]);
  });
}
