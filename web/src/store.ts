// The programs that the browser keeps. docs/web.md defines the format. Each program has a key of
// its own, so two tabs that work on different programs never write over one another.

import { readWork, type Work } from "./work.ts";

const VERSION = 1;
const PROGRAM_KEY = "herbrand.program.";
const STATE_KEY = "herbrand.state";

export interface Stored extends Work {
  id: string;
  /** The part of the tutorial that it began as, such as `exercise/3`, or else empty. */
  origin: string;
}

export interface State {
  /** The id of the program that was last shown. */
  current: string;
  /** Queries, oldest first. */
  history: string[];
  theme: "light" | "dark" | "";
  /** The tutorial's chapter from 1, or 0 while it is closed. */
  chapter: number;
}

export type Shelf = Pick<Storage, "getItem" | "setItem" | "removeItem" | "key" | "length">;

function parse(text: string | null): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(text ?? "");
    return value?.version === VERSION ? value : undefined;
  } catch {
    return undefined;
  }
}

export class Store {
  readonly #shelf: Shelf | undefined;
  /** What the browser would not keep, which lasts as long as the page. */
  readonly #unsaved = new Map<string, Stored>();

  /** Without a shelf, nothing outlasts the page. */
  constructor(shelf: Shelf | undefined) {
    this.#shelf = shelf;
  }

  get hasUnsaved() {
    return this.#unsaved.size > 0;
  }

  /** The id in a key of the shelf, if it is a program's. */
  static idIn(key: string | null) {
    return key?.startsWith(PROGRAM_KEY) ? key.slice(PROGRAM_KEY.length) : undefined;
  }

  #ids() {
    const keys = Array.from({ length: this.#shelf?.length ?? 0 }, (_, at) => this.#shelf?.key(at));
    const ids = keys.flatMap((key) => Store.idIn(key ?? null) ?? []);
    return [...new Set([...ids, ...this.#unsaved.keys()])];
  }

  get(id: string): Stored | undefined {
    const value = parse(this.#shelf?.getItem(PROGRAM_KEY + id) ?? null);
    const work = readWork(value);
    const origin = typeof value?.origin === "string" ? value.origin : "";
    return this.#unsaved.get(id) ?? (work && { ...work, id, origin });
  }

  /** In order of name. */
  all() {
    const programs = this.#ids().flatMap((id) => this.get(id) ?? []);
    return programs.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  }

  /** Counts the entries that are damaged or of a later version. They are never changed. */
  unreadable() {
    return this.#ids().filter((id) => !this.get(id)).length;
  }

  /** Says whether the browser has kept it. */
  put(stored: Stored) {
    const { id, ...fields } = stored;
    const isKept = this.#write(PROGRAM_KEY + id, fields);
    if (isKept) this.#unsaved.delete(id);
    else this.#unsaved.set(id, stored);
    return isKept;
  }

  remove(id: string) {
    this.#unsaved.delete(id);
    this.#shelf?.removeItem(PROGRAM_KEY + id);
  }

  /** `work` under a new id, and under a name that no other program has. It is not yet stored. */
  copyOf(work: Work, origin: string): Stored {
    const taken = new Set(this.all().map((stored) => stored.name));
    let name = work.name;
    for (let number = 2; taken.has(name); number++) {
      name = work.name.replace(/(\.\w+)?$/, `-${number}$1`);
    }
    const id = crypto.getRandomValues(new BigUint64Array(1)).join();
    return { ...work, name, id, origin };
  }

  state(): State {
    const { current, history, theme, chapter } =
      parse(this.#shelf?.getItem(STATE_KEY) ?? null) ?? {};
    return {
      current: typeof current === "string" ? current : "",
      history: Array.isArray(history) ? history.filter((query) => typeof query === "string") : [],
      theme: theme === "light" || theme === "dark" ? theme : "",
      chapter: typeof chapter === "number" ? chapter : 0,
    };
  }

  remember(changes: Partial<State>) {
    this.#write(STATE_KEY, { ...this.state(), ...changes });
  }

  #write(key: string, fields: object) {
    try {
      this.#shelf?.setItem(key, JSON.stringify({ version: VERSION, ...fields }));
      return this.#shelf !== undefined;
    } catch {
      return false;
    }
  }
}
