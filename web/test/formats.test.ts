// Stored work, links and files. The samples are as users hold them: add new ones, and change none.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { readProgram } from "../src/files.ts";
import { decodeLink, encodeLink, MAX_FRAGMENT } from "../src/link.ts";
import { type Shelf, Store } from "../src/store.ts";
import { BLANK, type Work } from "../src/work.ts";
import { sample } from "./support.ts";

const SAMPLE: Work = {
  name: "größe.pl",
  program: '% Sizes, and a snowman: ☃\nsize("small", 1).\nsize("😀", 2).\n',
  query: "size(Name, 2).",
  occursCheck: "true",
  dialect: "swi",
};

const linkTo = (value: unknown) => `v1.${deflateSync(JSON.stringify(value)).toString("base64url")}`;

function shelfOf(entries: Map<string, string>): Shelf {
  return {
    get length() {
      return entries.size;
    },
    key: (index) => [...entries.keys()][index] ?? null,
    getItem: (key) => entries.get(key) ?? null,
    setItem: (key, value) => entries.set(key, value),
    removeItem: (key) => entries.delete(key),
  };
}

test("a link of version 1 opens whole", async () => {
  assert.deepEqual(await decodeLink(sample("link-v1.txt").trim()), SAMPLE);
});

test("a new link holds the work, in characters that need no escaping", async () => {
  const fragment = await encodeLink(SAMPLE);
  assert.match(fragment, /^v1\.[\w-]+$/);
  assert.deepEqual(await decodeLink(fragment), SAMPLE);
});

test("a link that is cut short or changed is refused, and never misread", async () => {
  const link = sample("link-v1.txt").trim();
  for (let length = 1; length < link.length; length++) {
    await assert.rejects(decodeLink(link.slice(0, length)), /damaged/);
  }
  for (let at = 3; at < link.length - 1; at++) {
    const changed = `${link.slice(0, at)}${link[at] === "A" ? "B" : "A"}${link.slice(at + 1)}`;
    // Some bits are padding.
    const work = await decodeLink(changed).catch((error) => assert.match(error.message, /damaged/));
    if (work) assert.deepEqual(work, SAMPLE);
  }
  for (const value of [null, 3, { ...SAMPLE, program: 1 }, { ...SAMPLE, dialect: "other" }]) {
    await assert.rejects(decodeLink(linkTo(value)), /damaged/);
  }
});

test("a link that is too large, or of a later version, says so", async () => {
  await assert.rejects(decodeLink(`v1.${"A".repeat(MAX_FRAGMENT)}`), /too large/);
  await assert.rejects(decodeLink(linkTo({ ...SAMPLE, program: "a".repeat(2e7) })), /too large/);
  await assert.rejects(decodeLink("v2.anything"), /later version/);
  for (const program of ["a".repeat(2e6), randomBytes(1e5).toString("hex")]) {
    await assert.rejects(encodeLink({ ...SAMPLE, program }), /too large for a link/);
  }
});

test("stored work of version 1 opens whole", () => {
  const store = new Store(shelfOf(new Map(Object.entries(JSON.parse(sample("storage-v1.json"))))));
  const program = "train(a, b).\nlinked(A, B) :- train(B, A).\n";
  assert.deepEqual(store.all(), [
    { ...BLANK, name: "exercise-1.pl", program, id: "202", origin: "exercise/1" },
    { ...SAMPLE, id: "101", origin: "" },
  ]);
  const history = ["size(S, 1).", "X = f(X)."];
  assert.deepEqual(store.state(), { current: "101", history, theme: "dark", chapter: 3 });
});

test("entries that cannot be read are counted and left alone", () => {
  const unreadable: [string, string][] = [
    ["herbrand.program.1", "{ cut sho"],
    ["herbrand.program.2", JSON.stringify({ version: 2, ...SAMPLE })],
  ];
  const entries = new Map(unreadable);
  const store = new Store(shelfOf(entries));
  assert.ok(store.put(store.copyOf(SAMPLE, "")));
  assert.deepEqual([store.all().length, store.unreadable()], [1, 2]);
  assert.deepEqual([...entries].slice(0, 2), unreadable);
});

test("a copy takes neither the id nor the name of another program", () => {
  const store = new Store(shelfOf(new Map()));
  for (let count = 0; count < 3; count++) store.put(store.copyOf(BLANK, ""));
  const names = store.all().map(({ name }) => name);
  assert.deepEqual(names.sort(), ["untitled-2.pl", "untitled-3.pl", "untitled.pl"]);
});

test("work that the browser will not keep lasts as long as the page", () => {
  const setItem = () => assert.fail("the quota is exceeded");
  for (const store of [new Store(undefined), new Store({ ...shelfOf(new Map()), setItem })]) {
    const copy = store.copyOf(SAMPLE, "");
    assert.equal(store.put(copy), false);
    assert.deepEqual([store.all(), store.hasUnsaved], [[copy], true]);
  }
});

test("a file is read as editors save it", async () => {
  const text = "größe(1).";
  const read = (bytes: Buffer) => readProgram(new File([new Uint8Array(bytes)], "p.pl"));
  const marked = `\ufeff${text}`;
  const forms = [Buffer.from(text), Buffer.from(marked), Buffer.from(text, "latin1")];
  forms.push(Buffer.from(marked, "utf16le"), Buffer.from(marked, "utf16le").swap16());
  for (const bytes of forms) assert.equal(await read(bytes), text);
  await assert.rejects(read(Buffer.from([0x7f, 0, 1])), /p.pl is not a text file/);
  await assert.rejects(read(Buffer.alloc(5e6, "a")), /larger than 4 MB/);
});
