// The tutorial beside the editor, with buttons that run its queries and check its exercises.

import { chapters } from "content";
import { type Chapter, codeOf, type Part } from "./chapters.ts";
import { coloured } from "./colouring.ts";
import { button, byId, type Child, element, fill } from "./dom.ts";
import type { Testing } from "./testing.ts";
import { BLANK } from "./work.ts";
import type { Workspace } from "./workspace.ts";

const listing = (code: string) => element("pre", {}, ...coloured(code.trimEnd()));
const folded = (title: string, code: string) =>
  element("details", {}, element("summary", {}, title), listing(code));
const actions = (...buttons: Child[]) => element("div", { className: "actions" }, ...buttons);

export class Tutorial {
  readonly #list = byId<HTMLSelectElement>("chapters");
  readonly #toggle = byId("show-tutorial");
  readonly #workspace: Workspace;
  readonly #testing: Testing;
  readonly #run: (query: string) => void;

  constructor(workspace: Workspace, testing: Testing, run: (query: string) => void) {
    this.#workspace = workspace;
    this.#testing = testing;
    this.#run = run;
    fill(this.#list, ...chapters.map(({ title }) => element("option", {}, title)));
    this.#list.onchange = () => this.show(this.#number);
    this.#toggle.onclick = () => this.show(byId("tutorial").hidden ? this.#number : 0);
    byId("close-tutorial").onclick = () => {
      this.show(0);
      this.#toggle.focus();
    };
    this.show(workspace.store.state().chapter);
  }

  get #number() {
    return this.#list.selectedIndex + 1;
  }

  /** Shows a chapter by its number, or with 0 none. */
  show(number: number) {
    const chapter = chapters[number - 1];
    byId("tutorial").hidden = !chapter;
    this.#toggle.ariaExpanded = String(Boolean(chapter));
    this.#workspace.store.remember({ chapter: number });
    if (!chapter) return;
    this.#list.selectedIndex = number - 1;
    const next = chapters[number];
    const goOn = () => {
      this.show(number + 1);
      this.#list.focus();
    };
    const view = byId("chapter");
    fill(
      view,
      element("h2", {}, chapter.title),
      ...chapter.parts.map((part) => this.#render(part, chapter)),
      next && element("footer", {}, button(`Next: ${next.title}`, goOn)),
    );
    view.scrollTop = 0;
  }

  #render(part: Part, chapter: Chapter) {
    const block = (...children: Child[]) => element("div", { className: "block" }, ...children);
    switch (part.kind) {
      case "prose":
        // This markup is made from docs/tutorial.md, when the page is built.
        return element("div", { innerHTML: part.html });
      case "program": {
        const open = button("Open in the editor", () => this.#openProgram(chapter));
        return block(listing(part.code), actions(open));
      }
      case "transcript":
        return block(
          ...part.exchanges.map(({ query, reply }) => {
            const run = button("Run", () => this.#try(chapter, query, part.occursCheck), "quiet");
            run.ariaLabel = `Run ${query}`;
            const shown = element("pre", { className: "reply" }, reply);
            return element("div", { className: "exchange" }, listing(`?- ${query}`), run, shown);
          }),
        );
      case "exercise": {
        const results = element("div", { className: "results", role: "status" });
        const check = () => {
          this.#openExercise(chapter);
          this.#testing.run(results, codeOf(chapter, "tests"));
        };
        const start = () => {
          this.#openExercise(chapter);
          this.#workspace.editor.goTo(Infinity, 1);
        };
        const buttons = [button("Work on it", start), button("Check my answer", check, "primary")];
        return block(listing(part.code), actions(...buttons), results);
      }
      case "tests":
        return folded("The tests", part.code);
      case "solution":
        return folded("A solution", part.code);
    }
  }

  #try(chapter: Chapter, query: string, occursCheck: boolean) {
    if (this.#workspace.current.origin !== `chapter/${this.#number}`) this.#openProgram(chapter);
    this.#workspace.setOccursCheck(occursCheck ? "true" : "false");
    this.#run(query);
  }

  #openProgram(chapter: Chapter) {
    const name = `chapter-${this.#number}.pl`;
    const program = codeOf(chapter, "program");
    this.#workspace.open({ ...BLANK, name, program }, `chapter/${this.#number}`);
  }

  /** Goes back to the user's answer, if there is one. */
  #openExercise(chapter: Chapter) {
    const origin = `exercise/${this.#number}`;
    if (this.#workspace.current.origin === origin) return;
    const begun = this.#workspace.store.all().find((stored) => stored.origin === origin);
    const program = `${codeOf(chapter, "program")}\n% Your answer:\n${codeOf(chapter, "exercise")}`;
    if (begun) this.#workspace.show(begun);
    else this.#workspace.open({ ...BLANK, name: `exercise-${this.#number}.pl`, program }, origin);
  }
}
