// The Query tab: each query with its output and answers, and the buttons that drive it.

import { coloured } from "./colouring.ts";
import { button, byId, type Child, element, fill, note, plural } from "./dom.ts";
import { type Listener, Stopped } from "./engine.ts";
import { OutputView, showDiagnostics, showFailure } from "./messages.ts";
import type { Question } from "./protocol.ts";
import type { Session } from "./session.ts";
import type { Workspace } from "./workspace.ts";

/** How many answers "All answers" gives before it asks again. */
const ANSWER_BATCH = 1000;
const KEPT_ENTRIES = 100;

export interface QueryTools {
  explain(query: string, question: Question): void;
  compare(query: string): void;
}

/** A query as a goal: without its `?-` and its full stop. */
export const goalOf = (query: string) => query.replace(/^\?-\s*/, "").replace(/\s*\.\s*$/, "");

/** Resolves with what the user chooses, or with `undefined` on Stop. */
function choice<T>(stop: AbortSignal, offer: (choose: (value: T) => void) => void) {
  return new Promise<T | undefined>((resolve) => {
    if (stop.aborted) return resolve(undefined);
    stop.addEventListener("abort", () => resolve(undefined));
    offer(resolve);
  });
}

export class Queries {
  readonly #log = byId("log");
  readonly #controls = byId("controls");
  readonly #workspace: Workspace;
  readonly #session: Session;
  readonly #tools: QueryTools;
  /** Asks for the next answer, while a query waits to be told. */
  next: (() => void) | undefined;
  /** The last query that was run. */
  last = "";

  constructor(workspace: Workspace, session: Session, tools: QueryTools) {
    this.#workspace = workspace;
    this.#session = session;
    this.#tools = tools;
    this.#followTheEnd();
  }

  /** Adds an entry to the log, and gives the element for its contents. */
  addEntry(...heading: Child[]) {
    const body = element("div", { className: "body" });
    byId("welcome").hidden = true;
    this.#log.append(element("article", {}, element("header", {}, ...heading), body));
    const entries = this.#log.querySelectorAll("article");
    if (entries.length > KEPT_ENTRIES) entries[0]?.remove();
    this.#log.scrollTop = this.#log.scrollHeight;
    return body;
  }

  /** Loads the program into a new machine. */
  reload() {
    const { name } = this.#workspace.current;
    const body = this.addEntry(element("span", { className: "title" }, `Load ${name}`));
    return this.#drive(body, async () => {
      this.#session.forget();
      await this.#load(body);
      body.append(note("Loaded."));
    });
  }

  run(query: string, wanted = 1) {
    this.last = query;
    const goal = goalOf(query);
    const tools = element("span", { className: "tools" });
    const explain = (label: string, question: Question) =>
      button(label, () => this.#tools.explain(query, question), "quiet");
    const [proof, whyNot] = [explain("Proof", "proofs"), explain("Why not", "failure")];
    const compare = button("Compare", () => this.#tools.compare(goal), "quiet");
    const profile = button("Profile", () => this.run(`profile((${goal})).`), "quiet");
    fill(tools, explain("Tree", "tree"), proof, whyNot, compare, profile);
    const body = this.addEntry(element("code", {}, ...coloured(`?- ${goal}.`)), tools);
    return this.#drive(body, async (stop) => {
      await this.#load(body);
      await this.#session.engine.ask("start", { query });
      await this.#answer(body, wanted, stop, (succeeded) => (succeeded ? whyNot : proof).remove());
    });
  }

  #drive(body: HTMLElement, task: (stop: AbortSignal) => Promise<void>) {
    return this.#session.use(async (stop) => {
      body.ariaBusy = "true";
      this.#showRunning();
      try {
        await task(stop);
      } catch (error) {
        body.append(...showFailure(error, this.#workspace.editor));
        if (error instanceof Stopped) {
          body.append(note("The engine had to be restarted, so what queries asserted is gone."));
        }
      }
      body.ariaBusy = "false";
      this.#offer();
    });
  }

  async #load(body: HTMLElement) {
    const diagnostics = await this.#session.load(new OutputView(body));
    body.append(...showDiagnostics(diagnostics ?? [], this.#workspace.editor));
  }

  /** Steps the open query until it ends or is stopped. `decided` hears whether it has any answer. */
  async #answer(
    body: HTMLElement,
    wanted: number,
    stop: AbortSignal,
    decided: (succeeded: boolean) => void,
  ) {
    const { engine } = this.#session;
    let [count, target] = [0, wanted];
    /** Gives the mark after the answer, which changes if the search goes on. */
    function show(text: string, mark: string) {
      if (count++ === 0) decided(true);
      const ending = new Text(mark);
      body.append(element("pre", { className: "answer" }, text, ending));
      return ending;
    }
    const answer = (text: string) => show(text, " ;");
    const output: Listener = Object.assign(new OutputView(body), { answer });
    while (!stop.aborted) {
      const step = await engine.ask("step", { passOn: target - count - 1 }, output);
      if (step.state === "needsInput") {
        const text = await this.#askForInput(body, stop);
        if (text !== undefined) await engine.ask("input", { text });
      } else if (step.state === "done") {
        if (count === 0) decided(false);
        return body.append(element("pre", { className: "answer no" }, "false."));
      } else if (step.state === "answer") {
        const ending = show(step.text, ".");
        if (!step.mayHaveMore) return engine.ask("stop", {}, output);
        if (count === target) {
          if (target >= ANSWER_BATCH) body.append(note(`Paused after ${plural(count, "answer")}.`));
          ending.data = "";
          const more = await this.#askForMore(stop);
          ending.data = ".";
          if (more === undefined) return engine.ask("stop", {}, output);
          target += more;
        }
        ending.data = " ;";
      }
    }
    await engine.ask("stop", {}, output);
    body.append(note("Stopped."));
  }

  async #askForMore(stop: AbortSignal) {
    const more = await choice<number>(stop, (choose) => {
      const next = () => choose(1);
      const all = button("All answers", () => choose(ANSWER_BATCH));
      this.#offer(button("Next answer", next, "primary"), all, this.#stopButton());
      this.next = next;
    });
    this.#showRunning();
    return more;
  }

  /** Gives a line, or `null` for the end of the input. */
  async #askForInput(body: HTMLElement, stop: AbortSignal) {
    const field = element("input", {
      ariaLabel: "Input for the program",
      placeholder: "The program waits for input",
      autocapitalize: "off",
      spellcheck: false,
    });
    const form = element("form", { className: "input" });
    const text = await choice<string | null>(stop, (choose) => {
      const end = button("End input", () => choose(null));
      fill(form, field, element("button", { className: "primary" }, "Send"), end);
      form.onsubmit = (event) => {
        event.preventDefault();
        choose(`${field.value}\n`);
      };
      this.#offer(form, this.#stopButton());
      field.focus();
    });
    if (text) body.append(element("pre", { className: "typed" }, text));
    this.#showRunning();
    return text;
  }

  #stopButton() {
    return button("Stop", () => this.#session.stop(), "danger");
  }

  #showRunning() {
    this.#offer(element("span", { className: "running" }, "Running"), this.#stopButton());
  }

  /** Replaces the controls. The focus goes from one that is removed to the `?-` line. */
  #offer(...controls: Child[]) {
    const hadFocus = this.#controls.contains(document.activeElement);
    this.next = undefined;
    fill(this.#controls, ...controls);
    if (hadFocus) this.#workspace.query.focus({ preventScroll: true });
  }

  /** Keeps the end of the log in view, unless the user has scrolled back. */
  #followTheEnd() {
    const log = this.#log;
    let [isFollowing, isDue, lastTop] = [true, false, 0];
    log.onscroll = () => {
      const isAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 8;
      isFollowing = isAtEnd || (isFollowing && log.scrollTop >= lastTop);
      lastTop = log.scrollTop;
    };
    const follow = () => {
      if (isDue) return;
      isDue = true;
      requestAnimationFrame(() => {
        isDue = false;
        if (isFollowing) log.scrollTop = log.scrollHeight;
      });
    };
    new MutationObserver(follow).observe(log, { childList: true, subtree: true });
    new ResizeObserver(follow).observe(log);
  }
}
