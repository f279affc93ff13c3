// The Compare tab: a query with the occurs check off and on.

import { button, byId, element, fill, note } from "./dom.ts";
import { Engine } from "./engine.ts";
import { showFailure, withPlaces } from "./messages.ts";
import type { ComparedMode, Comparison, Sweep } from "./protocol.ts";
import { goalOf } from "./queries.ts";
import type { Workspace } from "./workspace.ts";

const MODE_NAMES: Record<string, string> = {
  off: "Check off",
  on: "Check on",
  textbook: "Textbook",
};

function duration(seconds: number | null) {
  if (seconds === null) return "–";
  // Browsers round their clocks to about this.
  if (seconds < 1e-4) return "under 0.1 ms";
  return seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}

const ROWS: [string, (mode: ComparedMode) => string][] = [
  ["Outcome", (mode) => mode.outcome],
  ["Answers", (mode) => mode.answers.join("\n")],
  ["Output", (mode) => mode.output.join("\n")],
  ["Time", (mode) => duration(mode.seconds)],
  ["Inferences", (mode) => mode.inferences.toLocaleString("en")],
  ["Checks run", (mode) => mode.checks.toLocaleString("en")],
  ["Cells visited", (mode) => mode.cellsVisited.toLocaleString("en")],
  ["Cycles refused", (mode) => mode.cyclesRefused.toLocaleString("en")],
];

/** Reads `N = 1000, 10000`, or nothing. Throws what to tell the user. */
function readSweep(text: string): Sweep | null {
  if (text.trim() === "") return null;
  const [, variable, list = ""] = /^\s*([\p{Lu}_][\p{L}\p{N}_]*)\s*=(.*)$/u.exec(text) ?? [];
  const sizes = list.split(",").map((size) => (/^\s*[1-9]\d*\s*$/.test(size) ? Number(size) : NaN));
  if (variable && sizes.every(Number.isSafeInteger)) return { variable, sizes };
  throw new Error("A sweep names a variable of the query, and its sizes: N = 1000, 10000");
}

function table(modes: ComparedMode[]) {
  const heads = modes.map(({ mode }) => element("th", { scope: "col" }, MODE_NAMES[mode] ?? mode));
  const rows = ROWS.filter(([, show]) => modes.some(show)).map(([title, show]) => {
    const cells = modes.map((mode) => element("td", {}, show(mode)));
    return element("tr", {}, element("th", { scope: "row" }, title), ...cells);
  });
  return element("table", {}, element("tr", {}, element("td"), ...heads), ...rows);
}

export class Compare {
  readonly goal = byId<HTMLInputElement>("compare-goal");
  readonly #engine = new Engine();
  readonly #result = byId("compare-result");
  readonly #workspace: Workspace;
  #runs = 0;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    byId<HTMLFormElement>("compare-form").onsubmit = (event) => {
      event.preventDefault();
      this.run();
    };
  }

  stop() {
    if (this.#engine.isBusy) this.#engine.kill();
  }

  async run() {
    this.stop();
    const run = ++this.#runs;
    const { program, editor } = this.#workspace;
    const running = element("span", { className: "running" }, "Running both ways");
    const stop = button("Stop", () => this.stop(), "danger");
    fill(this.#result, element("div", { className: "controls" }, running, stop));
    try {
      const comparison = await this.#engine.ask("compare", {
        program,
        goal: goalOf(this.goal.value.trim()),
        all: byId<HTMLInputElement>("compare-all").checked,
        textbook: byId<HTMLInputElement>("compare-textbook").checked,
        sweep: readSweep(byId<HTMLInputElement>("compare-sweep").value),
      });
      this.#show(comparison);
      this.#workspace.highlight(program.text, comparison.clause);
    } catch (error) {
      if (run === this.#runs) fill(this.#result, ...showFailure(error, editor));
    }
  }

  #show({ needed, verdict, notes, modes, chart, report }: Comparison) {
    const { editor } = this.#workspace;
    const tone = needed === null ? "" : needed ? "bad" : "good";
    const whole = withPlaces(report, editor, "report");
    // As an image, the chart can hold nothing that acts on the page.
    const picture = (svg: string) =>
      element("img", {
        className: "chart",
        alt: "Time against size, in each mode. The whole report has the figures.",
        src: `data:image/svg+xml,${encodeURIComponent(svg)}`,
      });
    fill(
      this.#result,
      withPlaces(verdict, editor, `verdict prose ${tone}`),
      chart && picture(chart),
      table(modes),
      ...notes.map(note),
      element("details", {}, element("summary", {}, "The whole report"), whole),
    );
  }
}
