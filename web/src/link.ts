// Links that carry a program in their fragment. docs/web.md defines the format.

import { readWork, type Work } from "./work.ts";

const VERSION = 1;
/** Browsers take far longer addresses, but few other programs pass them on whole. */
export const MAX_FRAGMENT = 100_000;
const MAX_BYTES = 1 << 20;

/** Its message is for the user. */
export class LinkError extends Error {}

const DAMAGED = "This link is damaged, perhaps cut short when it was copied. Ask for it again.";
const OVERSIZED = "This link is too large to open. Ask for the program as a file.";

/** The bytes that come through `stream`, unless there are more than `limit`. */
async function through(bytes: BlobPart, stream: GenericTransformStream, limit: number) {
  const reader = new Blob([bytes]).stream().pipeThrough(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    const chunk = next.value as Uint8Array<ArrayBuffer>;
    chunks.push(chunk);
    length += chunk.length;
    if (length > limit) {
      await reader.cancel();
      throw new LinkError(OVERSIZED);
    }
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** The fragment, without its `#`. */
export async function encodeLink({ name, program, query, occursCheck, dialect }: Work) {
  const json = JSON.stringify({ name, program, query, occursCheck, dialect });
  const bytes = new TextEncoder().encode(json);
  if (bytes.length <= MAX_BYTES) {
    const packed = await through(bytes, new CompressionStream("deflate"), Infinity);
    const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
    const fragment = `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
    if (fragment.length <= MAX_FRAGMENT) return fragment;
  }
  throw new LinkError("This program is too large for a link. Save it as a file instead.");
}

export async function decodeLink(fragment: string): Promise<Work> {
  if (fragment.length > MAX_FRAGMENT) throw new LinkError(OVERSIZED);
  const [, version, base64 = ""] = /^v(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (Number(version) > VERSION) {
    throw new LinkError("This link was made by a later version of Herbrand than this page has.");
  }
  let work: Work | undefined;
  try {
    const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const bytes = await through(packed, new DecompressionStream("deflate"), MAX_BYTES);
    work = readWork(JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes)));
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  if (!work || Number(version) !== VERSION) throw new LinkError(DAMAGED);
  return work;
}
