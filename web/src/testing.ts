// Runs unit tests on a machine of their own, and shows the results.

import { button, element, fill, note, plural } from "./dom.ts";
import { Engine } from "./engine.ts";
import { showFailure, withPlaces } from "./messages.ts";
import type { TestResult } from "./protocol.ts";
import type { Workspace } from "./workspace.ts";

const MARKS = { passed: "✓", failed: "✗", skipped: "–" };

export class Testing {
  readonly #engine = new Engine();
  readonly #workspace: Workspace;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  stop() {
    if (this.#engine.isBusy) this.#engine.kill();
  }

  /** Runs the tests in the program, and those in `tests`. */
  async run(view: HTMLElement, tests: string | null) {
    this.stop();
    const { program, editor } = this.#workspace;
    const running = element("span", { className: "running" }, "Testing");
    const stop = button("Stop", () => this.stop(), "danger");
    // A later run may have the same view, and must not be written over by this one.
    const slot = element("div", {}, element("div", { className: "controls" }, running, stop));
    fill(view, slot);
    try {
      const results = await this.#engine.ask("test", { program, tests });
      const rows = results.map((result) => this.#row(result, program.text));
      fill(slot, element("ul", { className: "tests" }, ...rows), summary(results));
    } catch (error) {
      fill(slot, ...showFailure(error, editor));
    }
  }

  #row({ name, outcome, message, output, span }: TestResult, text: string) {
    const mark = element(
      "span",
      { className: "mark", role: "img", ariaLabel: outcome },
      MARKS[outcome],
    );
    const title = span ? button(name, () => this.#workspace.highlight(text, span), "place") : name;
    const details = [message, output].filter((part) => part && outcome !== "passed");
    const texts = details.map((part) => withPlaces(part, this.#workspace.editor));
    return element("li", { className: outcome }, mark, title, ...texts);
  }
}

function summary(results: TestResult[]) {
  if (results.length === 0) {
    return note("The program has no tests. They go between begin_tests(Name) and end_tests(Name).");
  }
  const count = (outcome: string) => results.filter((result) => result.outcome === outcome).length;
  const [passed, failed] = [count("passed"), count("failed")];
  const text = `${plural(passed, "test")} passed, ${failed} failed.`;
  return element("p", { className: `verdict ${failed > 0 ? "bad" : "good"}` }, text);
}
