// Times the classic programs on the WebAssembly engine, in Chromium and under Node, beside the native
// engine and two other Prologs from npm: `web/check bench [--runs N] [--herbrand PATH] [PROGRAM]...`.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { project } from "../scripts/content.ts";
import { serve } from "../scripts/server.ts";
import { launchBrowser, moduleBytes, program, startEngine } from "../test/support.ts";

/** Loads a program and runs a goal that writes a time. Gives all that is written. */
type System = (text: string, goal: string) => Promise<string>;

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "3" },
    herbrand: { type: "string", default: fileURLToPath(project("target/release/herbrand")) },
    alone: { type: "boolean", default: false },
  },
});

/** The programs, their iterations, the driver and the edits are those of the native benchmark. */
function classicPrograms() {
  const source = readFileSync(project("benches/peers/classic.rs"), "utf8");
  const driver = /DRIVER: &str = "([^"]*)"/.exec(source)?.[1]?.replaceAll("\\\\", "\\") ?? "";
  const listing = execFileSync("dpkg", ["-L", "gprolog-doc"], { encoding: "utf8" }).split("\n");
  const folder = dirname(listing.find((path) => path.endsWith("ExamplesPl/PROGS")) ?? "");
  return Array.from(source.matchAll(/\("(\w+)", (\d+)\)/g), ([, name = "", count]) => {
    let text = readFileSync(join(folder, `${name}.pl`), "latin1");
    if (name === "nrev") text = text.replaceAll("\tappend(", "\tmy_append(");
    if (name === "chat_parser") text = text.replaceAll("string(", "sample(");
    return { name, count: Number(count), text: text.replace(":- include(common).", () => driver) };
  }).filter(({ name }) => wanted.length === 0 || wanted.includes(name));
}

const scratch = mkdtempSync(join(tmpdir(), "herbrand-"));
const { server, address } = await serve(0);
const browser = await launchBrowser();
const page = await browser.newPage();
const engine = await startEngine(await WebAssembly.compile(moduleBytes()));

/** Milliseconds from asking for the page, with nothing cached, to its first answer. */
async function firstAnswer() {
  const fresh = await browser.newPage();
  await fresh.addInitScript(`addEventListener("DOMContentLoaded", () => {
    window.answered = new Promise((resolve) => {
      const look = () => document.querySelector(".answer") && resolve(performance.now());
      new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
    });
    document.getElementById("prompt").requestSubmit();
  })`);
  await fresh.goto(address);
  return fresh.evaluate<number>("answered").finally(() => fresh.close());
}

const native: System = async (text, goal) => {
  writeFileSync(join(scratch, "program.pl"), text);
  const words = [join(scratch, "program.pl"), "-g", goal];
  return execFileSync(options.herbrand, words, { encoding: "utf8", stdio: "pipe" });
};

/** Through the page itself, with its pauses. */
const inChromium: System = async (text, goal) => {
  const file = { name: "bench.pl", mimeType: "text/plain", buffer: Buffer.from(text) };
  await page.locator("#file").setInputFiles(file);
  await page.waitForFunction(`document.getElementById("file").value === ""`);
  await page.locator("#query").fill(goal);
  await page.locator("#query").press("Enter");
  const done = page.locator("#log article:last-child .body[aria-busy=false]");
  return (await done.textContent({ timeout: 0 })) ?? "";
};

const underNode: System = async (text, goal) => {
  engine.ask("load", { program: program(text) });
  return engine.transcript(goal);
};

/** Only bench/ has these packages, and only once the benchmark has been asked for. */
const importPeer = (name: string) => import(name);

const swiplWasm: System = async (text, goal) => {
  let written = "";
  // This program takes lists apart as '.'/2.
  const traditional = text.includes("t_reduce") ? ["--traditional"] : [];
  const swipl = await (await importPeer("swipl-wasm")).default({
    arguments: ["-q", "-O", ...traditional],
    print: (line: string) => {
      written += line;
    },
    printErr: () => {},
  });
  swipl.FS.writeFile("/program.pl", text);
  swipl.prolog.call("consult('/program.pl')");
  swipl.prolog.call(goal);
  return written;
};

const trealla: System = async (text, goal) => {
  const { load, Prolog } = await importPeer("trealla");
  await load();
  const prolog = new Prolog();
  await prolog.consultText(text);
  return (await prolog.queryOnce(goal)).stdout ?? "";
};

/** Each with the share of the iterations that it runs, since the slowest would take many minutes. */
const SYSTEMS: [title: string, System, share: number][] = [
  ["native", native, 1],
  ["Chromium", inChromium, 1],
  ["Node", underNode, 1],
];
if (!options.alone) SYSTEMS.push(["`swipl-wasm`", swiplWasm, 0.3], ["`trealla`", trealla, 0.1]);

/** Milliseconds for `count` iterations, or NaN if the program does not run. */
async function time(system: System, text: string, count: number, share: number) {
  const iterations = Math.ceil(count * share);
  const goal = `get_time(_A), bench(${iterations}), !, get_time(_B), _T is round((_B - _A) * 1.0e6), write(took(_T)), nl`;
  const written = await system(text, goal).catch(() => "");
  return ((Number(/took\((\d+)\)/.exec(written)?.[1]) / 1000) * count) / iterations;
}

const row = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);
const show = (value: number, digits: number) =>
  Number.isNaN(value) ? "error" : value.toFixed(digits);
const mean = (values: number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

try {
  execFileSync(options.herbrand, ["--version"]);
  const waits = [];
  for (let run = 0; run < 5; run++) waits.push(await firstAnswer());
  console.log(`First answer: ${waits.sort((a, b) => a - b)[2]?.toFixed(0)} ms (median of 5)\n`);

  await page.goto(address);
  const titles = SYSTEMS.map(([title]) => title);
  row("program", "native (ms)", ...titles.slice(1).map((title) => `${title} / native`));
  row("---", ...titles.map(() => "---:"));
  const ratios: number[][] = [];
  for (const { name, count, text } of classicPrograms()) {
    const least = SYSTEMS.map(() => Infinity);
    for (let run = 0; run < Number(options.runs); run++) {
      for (const [index, [, system, share]] of SYSTEMS.entries()) {
        least[index] = Math.min(least[index] ?? NaN, await time(system, text, count, share));
      }
    }
    const [base = NaN, ...others] = least;
    ratios.push(others.map((other) => other / base));
    row(`\`${name}\``, show(base, 0), ...others.map((other) => show(other / base, 2)));
  }
  // A mean is over the programs that the system can run.
  const column = (index: number) => ratios.flatMap((each) => each[index] || []);
  row("**geometric mean**", "", ...titles.slice(1).map((_, index) => show(mean(column(index)), 2)));
} finally {
  await browser.close();
  server.close();
  rmSync(scratch, { recursive: true });
}
