// The program in view: its editor and switches, keeping it stored, and checking it as it is typed.

import { announce, byId, element, fill, plural } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Engine } from "./engine.ts";
import type { Diagnostic, Dialect, OccursCheck, Program, Span } from "./protocol.ts";
import { Store, type Stored } from "./store.ts";
import { BLANK, type Work } from "./work.ts";

const CHECK_DELAY = 350;

export const isSame = (a: Program, b: Program) =>
  a.text === b.text && a.occursCheck === b.occursCheck && a.dialect === b.dialect;

export class Workspace {
  readonly store: Store;
  readonly editor = new Editor(byId("editor"), () => this.#edited());
  readonly query = byId<HTMLTextAreaElement>("query");
  readonly #list = byId<HTMLSelectElement>("programs");
  readonly #occursCheck = byId<HTMLSelectElement>("occurs-check");
  readonly #dialect = byId<HTMLSelectElement>("dialect");
  readonly #checker = new Engine();
  #checkTimer = 0;
  #hasWarned = false;
  #shown: Stored = { ...BLANK, id: "", origin: "" };

  constructor(store: Store) {
    this.store = store;
    this.#list.onchange = () => this.show(store.get(this.#list.value) ?? this.#shown);
    this.#occursCheck.onchange = this.#dialect.onchange = () => this.#edited();
    this.query.addEventListener("input", () => this.save());
    addEventListener("storage", (event) => this.#followOtherTab(Store.idIn(event.key)));
    addEventListener("beforeunload", (event) => store.hasUnsaved && event.preventDefault());
  }

  get current(): Stored {
    return {
      ...this.#shown,
      program: this.editor.text,
      query: this.query.value,
      occursCheck: this.#occursCheck.value as OccursCheck,
      dialect: this.#dialect.value as Dialect,
    };
  }

  get program(): Program {
    const { program: text, occursCheck, dialect } = this.current;
    return { text, occursCheck, dialect };
  }

  /** Shows a program. Nothing of it is loaded until it is edited or asked a query. */
  show(stored: Stored) {
    this.#display(stored);
    this.store.remember({ current: stored.id });
  }

  /** Shows `work` beside the programs that are kept, and in place of none of them. */
  open(work: Work, origin = "") {
    const copy = this.store.copyOf(work, origin);
    const text = work.program.replace(/\r\n?/g, "\n");
    const stem = work.name.replace(/\.\w+$/, "");
    const isTwin = (stored: Stored) => stored.program === text && stored.name.startsWith(stem);
    const twin = this.store.all().find(isTwin);
    this.show({ ...copy, ...(twin && { id: twin.id, name: twin.name }) });
    this.save();
    this.#fillList();
  }

  rename(name: string) {
    this.#shown = { ...this.#shown, name };
    this.save();
    this.#fillList();
  }

  remove() {
    this.store.remove(this.#shown.id);
    const [next] = this.store.all();
    if (next) this.show(next);
    else this.open(BLANK);
  }

  setOccursCheck(mode: OccursCheck) {
    this.#occursCheck.value = mode;
    this.save();
  }

  setQuery(text: string) {
    this.query.value = text;
    this.query.dispatchEvent(new Event("input"));
  }

  save() {
    const isKept = this.store.put(this.current);
    if (!isKept && !this.#hasWarned) {
      announce("This browser cannot keep your program. Use Save to keep it as a file.", "error");
    }
    this.#hasWarned = !isKept;
  }

  /** Underlines the problems of `text`, if that is still what the editor holds. */
  report(text: string, diagnostics: Diagnostic[]) {
    if (text !== this.editor.text) return;
    this.editor.underline(diagnostics);
    const counts = (["error", "warning"] as const).map((severity) => {
      const count = diagnostics.filter((found) => found.severity === severity).length;
      return count > 0 && element("span", { className: severity }, plural(count, severity));
    });
    fill(byId("problems"), ...(diagnostics.length > 0 ? counts : ["No problems"]));
  }

  /** Highlights a clause of `text`, if that is still what the editor holds. */
  highlight(text: string, clause: Span | null) {
    this.editor.highlightClause(text === this.editor.text ? clause : null);
  }

  #display(stored: Stored) {
    clearTimeout(this.#checkTimer);
    this.#shown = stored;
    this.editor.show(stored.program);
    this.query.value = stored.query;
    this.#occursCheck.value = stored.occursCheck;
    this.#dialect.value = stored.dialect;
    fill(byId("problems"));
    this.#fillList();
  }

  #fillList() {
    const options = this.store.all().map(({ id, name }) => element("option", { value: id }, name));
    fill(this.#list, ...options);
    this.#list.value = this.#shown.id;
    document.title = `${this.#shown.name} · Herbrand`;
  }

  /** Both tabs store each change at once, so neither holds anything that the other lacks. */
  #followOtherTab(id: string | undefined) {
    const changed = id === this.#shown.id ? this.store.get(id) : undefined;
    if (changed && changed.program !== this.editor.text) this.#display(changed);
    else if (id !== undefined) this.#fillList();
  }

  #edited() {
    this.save();
    clearTimeout(this.#checkTimer);
    this.#checkTimer = window.setTimeout(() => this.#check(), CHECK_DELAY);
  }

  async #check() {
    const { program } = this;
    if (this.#checker.isBusy) this.#checker.kill();
    // A check that cannot finish underlines nothing. Loading the program will say why.
    const diagnostics = await this.#checker.ask("check", { program }).catch(() => undefined);
    if (diagnostics) this.report(program.text, diagnostics);
  }
}
