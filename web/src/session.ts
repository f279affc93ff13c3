// The machine that answers queries. It keeps what they assert until the program changes.

import { Engine, type Listener } from "./engine.ts";
import type { Diagnostic, Program } from "./protocol.ts";
import { isSame, type Workspace } from "./workspace.ts";

/** How long a query may take to reach its next pause, before Stop ends its worker. */
const PATIENCE = 500;

export class Session {
  readonly engine = new Engine();
  readonly #workspace: Workspace;
  #loaded: { program: Program; losses: number } | undefined;
  #turn: { controller: AbortController; ended: Promise<void> } | undefined;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.engine.start();
  }

  /** The text that the machine has loaded. */
  get text() {
    return this.#loaded?.program.text ?? "";
  }

  /** Gives `task` the machine, once the task before it has been stopped. */
  use(task: (stop: AbortSignal) => Promise<void>) {
    const controller = new AbortController();
    const ended = this.stop().then(() => task(controller.signal));
    this.#turn = { controller, ended };
    return ended;
  }

  async stop() {
    if (!this.#turn) return;
    const { controller, ended } = this.#turn;
    controller.abort();
    const timer = setInterval(() => this.engine.isBusy && this.engine.kill(), PATIENCE);
    await ended.finally(() => clearInterval(timer));
  }

  /** Has the next query start from a new machine. */
  forget() {
    this.#loaded = undefined;
  }

  /** Loads the program in view. Gives its problems, or nothing if it was loaded already. */
  async load(listener: Listener): Promise<Diagnostic[] | undefined> {
    const { program } = this.#workspace;
    const { losses } = this.engine;
    if (this.#loaded?.losses === losses && isSame(this.#loaded.program, program)) return undefined;
    this.forget();
    const diagnostics = await this.engine.ask("load", { program }, listener);
    this.#loaded = { program, losses };
    this.#workspace.report(program.text, diagnostics);
    return diagnostics;
  }
}
