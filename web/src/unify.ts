// The Unify tab: two terms, an algorithm, and its steps one at a time.

import { byId, element, fill, note } from "./dom.ts";
import { Engine, Stopped } from "./engine.ts";
import { showFailure } from "./messages.ts";
import type { Algorithm, Unification } from "./protocol.ts";
import type { Workspace } from "./workspace.ts";

export class Unify {
  readonly #engine = new Engine();
  readonly #workspace: Workspace;
  readonly #algorithm = byId<HTMLSelectElement>("algorithm");
  readonly #check = byId<HTMLInputElement>("unify-check");
  readonly #position = byId<HTMLInputElement>("unify-position");
  #algorithms: Algorithm[] = [];
  #unification: Unification | undefined;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    byId<HTMLFormElement>("unify-form").onsubmit = (event) => {
      event.preventDefault();
      this.#solve();
    };
    this.#algorithm.onchange = this.#check.onchange = () => this.#solve();
    this.#position.oninput = () => this.#showSteps();
    const moves = { first: -Infinity, back: -1, forward: 1, last: Infinity };
    for (const [name, steps] of Object.entries(moves)) {
      byId(`unify-${name}`).onclick = () => {
        const wanted = this.#position.valueAsNumber + steps;
        this.#position.valueAsNumber = Math.min(Math.max(wanted, 0), Number(this.#position.max));
        this.#showSteps();
      };
    }
  }

  /** The tab has come into view. */
  async shown() {
    if (this.#algorithms.length === 0 && !this.#engine.isBusy) await this.#solve();
  }

  async #solve() {
    if (this.#engine.isBusy) this.#engine.kill();
    byId("unify-bar").hidden = true;
    fill(byId("unify-result"), element("span", { className: "running" }, "Unifying"));
    try {
      const { name, description, allowsCycles } = await this.#chosenAlgorithm();
      fill(byId("algorithm-description"), description);
      this.#check.disabled = !allowsCycles;
      this.#check.checked ||= !allowsCycles;
      this.#unification = await this.#engine.ask("unify", {
        left: byId<HTMLInputElement>("unify-left").value,
        right: byId<HTMLInputElement>("unify-right").value,
        algorithm: name,
        occursCheck: this.#check.checked,
        dialect: this.#workspace.program.dialect,
      });
      this.#position.max = String(this.#unification.steps.length);
      this.#position.value = "1";
      byId("unify-bar").hidden = false;
      this.#showSteps();
    } catch (error) {
      if (error instanceof Stopped) return;
      fill(byId("unify-result"), ...showFailure(error, this.#workspace.editor));
    }
  }

  async #chosenAlgorithm() {
    if (this.#algorithms.length === 0) {
      this.#algorithms = await this.#engine.ask("algorithms", {});
      fill(this.#algorithm, ...this.#algorithms.map(({ name }) => element("option", {}, name)));
    }
    return this.#algorithms[this.#algorithm.selectedIndex] as Algorithm;
  }

  #showSteps() {
    const RECENT = 200;
    if (!this.#unification) return;
    const { steps, result, unifiable } = this.#unification;
    const count = this.#position.valueAsNumber;
    const first = Math.max(count - RECENT, 0);
    const rows = steps
      .slice(first, count)
      .map(({ rule, detail }) =>
        element("li", {}, element("span", { className: "rule" }, rule), element("pre", {}, detail)),
      );
    const verdict = element("pre", { className: `verdict ${unifiable ? "good" : "bad"}` }, result);
    const view = byId("unify-result");
    fill(byId("unify-count"), `Step ${count} of ${steps.length}`);
    fill(
      view,
      element("ol", { className: "steps", start: first + 1 }, ...rows),
      count === steps.length ? verdict : note("Step forwards to the end for the result."),
    );
    view.scrollTop = view.scrollHeight;
  }
}
