// Opening and saving `.pl` files.

import { element } from "./dom.ts";

const MAX_BYTES = 4 << 20;

/** Reads UTF-8, UTF-16 with its byte-order mark, or else Windows-1252. Throws what to tell the user. */
export async function readProgram(file: File) {
  if (file.size > MAX_BYTES) {
    throw new Error(`${file.name} is larger than 4 MB. Load it with the herbrand command instead.`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const mark = bytes.subarray(0, 2).join();
  const encoding = mark === "255,254" ? "utf-16le" : mark === "254,255" ? "utf-16be" : "utf-8";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0")) throw new Error(`${file.name} is not a text file.`);
  return text;
}

export function saveProgram(name: string, text: string) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/x-prolog" }));
  element("a", { href, download: /\.\w+$/.test(name) ? name : `${name}.pl` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
