// The Why tab: a query's search tree, its proofs, or the cause of its failure.

import { coloured } from "./colouring.ts";
import { button, byId, element, fill, note } from "./dom.ts";
import { OutputView, showDiagnostics, showFailure, withPlaces } from "./messages.ts";
import type { Explanation, Question } from "./protocol.ts";
import { goalOf } from "./queries.ts";
import type { Session } from "./session.ts";
import { Tree } from "./tree.ts";
import type { Workspace } from "./workspace.ts";

export class Why {
  readonly #result = byId("why-result");
  readonly #choices = byId("questions").querySelectorAll("button");
  readonly #size = byId<HTMLSelectElement>("why-size");
  readonly #workspace: Workspace;
  readonly #session: Session;
  #asked: { query: string; question: Question } | undefined;

  constructor(workspace: Workspace, session: Session) {
    this.#workspace = workspace;
    this.#session = session;
    for (const choice of this.#choices) {
      choice.onclick = () => this.#asked && this.ask(this.#asked.query, choice.value as Question);
    }
    this.#size.onchange = () => this.#asked && this.ask(this.#asked.query, this.#asked.question);
  }

  /** Runs the query again, on the program as it is now. */
  ask(query: string, question: Question) {
    this.#asked = { query, question };
    byId("why-bar").hidden = false;
    fill(byId("why-query"), ...coloured(`?- ${goalOf(query)}.`));
    for (const choice of this.#choices) choice.ariaPressed = String(choice.value === question);
    const { editor } = this.#workspace;
    return this.#session.use(async () => {
      const stop = button("Stop", () => this.#session.stop(), "danger");
      const running = element("span", { className: "running" }, "Running the query again");
      const written = element("div", { className: "aside" });
      const output = new OutputView(written);
      fill(this.#result, element("div", { className: "controls" }, running, stop), written);
      try {
        const problems = (await this.#session.load(output)) ?? [];
        written.append(...showDiagnostics(problems, editor));
        const fields = { query, question, nodes: Number(this.#size.value) || null };
        const explanation = await this.#session.engine.ask("explain", fields, output);
        fill(this.#result, written);
        this.#show(explanation, question);
      } catch (error) {
        fill(this.#result, written, ...showFailure(error, editor));
      }
    });
  }

  #show({ nodes, caption, text }: Explanation, question: Question) {
    const asText = withPlaces(text, this.#workspace.editor, "report");
    if (question === "failure" || nodes.length === 0) return this.#result.append(asText);
    const program = this.#session.text;
    const picture = element("div", { className: "picture" });
    const details = element("details", {}, element("summary", {}, "As text"), asText);
    this.#result.append(picture, element("div", { className: "aside" }, note(caption), details));
    new Tree(picture, nodes, (node) => this.#workspace.highlight(program, node.clause));
  }
}
