// What the tests and the benchmark share: the built engine under Node, and a browser.

import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { project } from "../scripts/content.ts";
import { instantiate } from "../src/instance.ts";
import type { Fields, Program, RequestName } from "../src/protocol.ts";

export const moduleBytes = () => readFileSync(project("web/dist/herbrand.wasm"));

export const sample = (name: string) => readFileSync(project(`web/test/samples/${name}`), "utf8");

export function program(text: string, switches: Partial<Program> = {}): Program {
  return { text, occursCheck: "false", dialect: "iso", ...switches };
}

/** An instance of the engine in this thread. A refusal is thrown. */
export async function startEngine(module: WebAssembly.Module) {
  let written = "";
  const request = await instantiate(module, (_stream, text) => {
    written += text;
  });

  function ask<Name extends RequestName>(name: Name, fields: Fields<Name>) {
    const reply = request(name, fields);
    if ("problem" in reply) throw new Error(reply.problem.message);
    return reply.value;
  }

  /** What the prompt shows for a query when every answer is asked for. */
  function transcript(query: string) {
    written = "";
    ask("start", { query });
    for (;;) {
      const step = ask("step", {});
      if (step.state === "done") return `${written}false.`;
      if (step.state === "needsInput") ask("input", { text: null });
      if (step.state !== "answer") continue;
      if (!step.mayHaveMore) return `${written}${step.text}.`;
      written += `${step.text} ;\n`;
    }
  }

  return { ask, transcript };
}

/** The browser that `CHROMIUM` names, or else `chromium` on the path. */
export function launchBrowser() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = folders.map((folder) => join(folder, "chromium")).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath;
  if (!executablePath) throw new Error("install chromium, or give its path in CHROMIUM");
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({ executablePath, args });
}
