// The page's end of a worker. A worker that dies, or has to be ended, is replaced by the next request.

import type { Fields, FromWorker, Problem, RequestName, Stream, Value } from "./protocol.ts";

/** The engine's refusal of a request, or an error in Prolog. */
export class Refusal extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    super(problem.message);
    this.problem = problem;
  }
}

/** The worker was ended on purpose while it served the request. */
export class Stopped extends Error {}

export interface Listener {
  write(stream: Stream, text: string): void;
  outputCut(): void;
  /** An answer that a step has gone past. */
  answer?(text: string): void;
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
  listener: Listener | undefined;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Streaming would depend on the server's naming the file's type. */
async function compile() {
  const response = await fetch(new URL("herbrand.wasm", import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Engine {
  #worker: Worker | undefined;
  /** The worker replies in the order of the requests. */
  #pending: Pending[] = [];
  /** Settles when the worker has been sent the module, which requests must follow. */
  #ready: Promise<void> = Promise.resolve();
  /** Counts the workers that have ended, and have taken their machines with them. */
  losses = 0;

  get isBusy() {
    return this.#pending.length > 0;
  }

  ask<Name extends RequestName>(name: Name, fields: Fields<Name>, listener?: Listener) {
    const worker = this.start();
    this.#ready.then(() => worker.postMessage({ name, fields }));
    return new Promise<Value<Name>>((resolve, reject) => {
      this.#pending.push({ resolve: resolve as Pending["resolve"], reject, listener });
    });
  }

  /** Ends the worker at once, whatever it is doing. */
  kill() {
    this.#end(new Stopped());
  }

  /** Gets a worker ready, if there is none. */
  start() {
    if (this.#worker) return this.#worker;
    const worker = new Worker(new URL("worker.js", import.meta.url));
    const fail = (message: string) => worker === this.#worker && this.#end(new Error(message));
    const crash = (cause: string) =>
      fail(`The engine crashed (${cause}). A new one takes over, and your text is safe.`);
    worker.onerror = (event) => crash(event.message || "its worker did not start");
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if ("crash" in data) crash(data.crash);
      else if (worker === this.#worker) this.#receive(data);
    };
    compiled ??= compile();
    this.#ready = compiled.then(
      (module) => worker.postMessage({ module }),
      (error: Error) => {
        compiled = undefined;
        fail(`The engine could not be loaded (${error.message}). Try again.`);
      },
    );
    this.#worker = worker;
    return worker;
  }

  #receive(message: Exclude<FromWorker, { crash: string }>) {
    const pending = this.#pending[0];
    if ("stream" in message) pending?.listener?.write(message.stream, message.text);
    else if ("outputCut" in message) pending?.listener?.outputCut();
    else if ("answer" in message) pending?.listener?.answer?.(message.answer);
    else {
      this.#pending.shift();
      if ("value" in message.reply) pending?.resolve(message.reply.value);
      else pending?.reject(new Refusal(message.reply.problem));
    }
  }

  #end(error: Error) {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.losses++;
    for (const pending of this.#pending.splice(0)) pending.reject(error);
  }
}
