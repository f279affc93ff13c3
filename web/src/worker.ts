// The worker that holds the engine. It serves one request at a time, and passes on the output.

import { type Ask, instantiate } from "./instance.ts";
import type { Fields, FromWorker, Stream, ToWorker } from "./protocol.ts";

/** The characters of output that are passed on for one query or load. */
const OUTPUT_LIMIT = 100_000;
/** After this many messages for one request, output waits until there is a good deal of it. */
const PROMPT_MESSAGES = 200;
const BATCH = 4000;
/** The milliseconds for which a step goes on from answer to answer. */
const SLICE = 30;

const post = (message: FromWorker) => self.postMessage(message);

let written = 0;
let messages = 0;
let waiting: { stream: Stream; text: string } = { stream: "output", text: "" };

function flush() {
  if (waiting.text) {
    post(waiting);
    messages++;
    waiting.text = "";
  }
}

function write(stream: Stream, text: string) {
  if (written > OUTPUT_LIMIT) return;
  if (stream !== waiting.stream) flush();
  waiting = { stream, text: waiting.text + text.slice(0, OUTPUT_LIMIT - written) };
  written += text.length;
  if (messages < PROMPT_MESSAGES || waiting.text.length > BATCH || written > OUTPUT_LIMIT) flush();
  if (written > OUTPUT_LIMIT) post({ outputCut: true });
}

/** A round trip for each of a thousand answers would take seconds. */
function step(ask: Ask, { passOn = 0 }: Fields<"step">) {
  const deadline = performance.now() + SLICE;
  for (let count = 0; ; count++) {
    const reply = ask("step", {});
    if (!("value" in reply) || reply.value.state !== "answer") return reply;
    if (!reply.value.mayHaveMore || count >= passOn || performance.now() > deadline) return reply;
    flush();
    post({ answer: reply.value.text });
  }
}

let engine: Promise<Ask>;

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    engine = instantiate(data.module, write);
    // The first request reports a failure.
    engine.catch(() => {});
    return;
  }
  if (data.name !== "step" && data.name !== "stop") written = 0;
  messages = 0;
  try {
    const ask = await engine;
    const { name, fields } = data;
    const reply = name === "step" ? step(ask, fields as Fields<"step">) : ask(name, fields);
    flush();
    post({ reply });
  } catch (error) {
    flush();
    post({ crash: error instanceof Error ? error.message : String(error) });
  }
};
