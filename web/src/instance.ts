// One instance of the WebAssembly module, behind a function from requests to replies.

import type { Fields, Reply, RequestName, Stream, Value } from "./protocol.ts";

export type Ask = <Name extends RequestName>(
  name: Name,
  fields: Fields<Name>,
) => Reply<Value<Name>>;

interface Exports {
  memory: WebAssembly.Memory;
  /** Makes room for a request of this many bytes, and gives its address. */
  prepare(length: number): number;
  serve(): void;
}

/** The channels of `send` in binding/src/host.rs, by number. */
const CHANNELS = ["output", "error", "reply", "panic"] as const;

/** UTF-8 cannot hold half of a surrogate pair. */
const wellFormed = (_key: string, value: unknown) =>
  typeof value === "string" ? value.toWellFormed() : value;

/** A request throws if the engine crashes, after which the instance must not be used. */
export async function instantiate(
  module: WebAssembly.Module,
  write: (stream: Stream, text: string) => void,
): Promise<Ask> {
  const decoders = CHANNELS.map(() => new TextDecoder("utf-8", { ignoreBOM: true }));
  const received = { reply: "", panic: "" };
  const bytesAt = (address: number, length: number) =>
    new Uint8Array(exports.memory.buffer, address >>> 0, length);
  const herbrand = {
    now: () => performance.timeOrigin + performance.now(),
    send(number: 0 | 1 | 2 | 3, address: number, length: number) {
      const channel = CHANNELS[number];
      const text = decoders[number]?.decode(bytesAt(address, length), { stream: true }) ?? "";
      if (channel === "reply" || channel === "panic") received[channel] = text;
      else write(channel, text);
    },
  };
  const instance = await WebAssembly.instantiate(module, { herbrand });
  const exports = instance.exports as unknown as Exports;

  return (name, fields) => {
    const request = new TextEncoder().encode(JSON.stringify({ [name]: fields }, wellFormed));
    bytesAt(exports.prepare(request.length), request.length).set(request);
    try {
      exports.serve();
    } catch (error) {
      throw received.panic ? new Error(received.panic) : error;
    }
    return JSON.parse(received.reply);
  };
}
