// The built page in headless Chromium, used as a person would use it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import { serve } from "../scripts/server.ts";
import { encodeLink } from "../src/link.ts";
import { BLANK } from "../src/work.ts";
import { launchBrowser, sample } from "./support.ts";

const { server, address } = await serve(0);
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  server.close();
});

/** Each test gets a browser that has stored nothing. None may see an error, or another host. */
function pageTest(
  name: string,
  body: (page: Page) => Promise<void>,
  options?: BrowserContextOptions,
) {
  test(name, async () => {
    const context = await browser.newContext(options);
    const faults: string[] = [];
    context.setDefaultTimeout(40_000);
    context.on("request", (request) => {
      if (/^http/.test(request.url()) && !request.url().startsWith(address))
        faults.push(request.url());
    });
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(error.error().message));
    try {
      const page = await context.newPage();
      await page.goto(address);
      await body(page);
      assert.deepEqual(
        faults.filter((fault) => !fault.includes("on purpose")),
        [],
      );
    } finally {
      await context.close();
    }
  });
}

const editor = (page: Page) => page.getByRole("textbox", { name: "Program", exact: true });
const line = (page: Page) => page.getByRole("textbox", { name: "Query", exact: true });
const entry = (page: Page) => page.locator("#log article").last();
const programs = (page: Page) => page.getByLabel("Your programs");
const press = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true }).click();

async function shows(locator: Locator, hasText: string | RegExp) {
  await locator
    .filter({ hasText })
    .first()
    .waitFor()
    .catch(async () => {
      assert.fail(
        `${hasText} is not in ${JSON.stringify(await locator.allTextContents()).slice(0, 2000)}`,
      );
    });
}

async function write(page: Page, text: string) {
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function ask(page: Page, query: string, expected?: string | RegExp) {
  await line(page).fill(query);
  await line(page).press("Enter");
  if (expected) await shows(entry(page).locator(".body"), expected);
}

async function openExample(page: Page, name: string) {
  await press(page, "Examples");
  await page.getByRole("button", { name }).click();
}

pageTest("answers come one at a time, all at once, or no further", async (page) => {
  await line(page).press("Enter");
  await shows(entry(page), "Who = ares");
  await press(page, "Next answer");
  await shows(entry(page), "Who = ares ;Who = athena");
  await press(page, "All answers");
  await shows(entry(page), "Who = athena ;Who = ares ;false.");
  await ask(page, "between(1, 9, X)", "X = 1");
  await press(page, "Stop");
  await shows(entry(page).locator(".body"), /^X = 1\.$/);
});

pageTest("the keyboard alone edits, asks, recalls and changes tabs", async (page) => {
  const tabTo = async (target: Locator, key = "Tab") => {
    for (let count = 0; count < 40; count++) {
      if (await target.evaluate((found) => found === document.activeElement)) return;
      await page.keyboard.press(key);
    }
    assert.fail(`${key} does not reach ${target}`);
  };
  await tabTo(editor(page));
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("p(1).\np(2).");
  await tabTo(line(page));
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("p(X).\n");
  await page.getByRole("button", { name: "Next answer" }).waitFor();
  await page.keyboard.press(";");
  await shows(entry(page), "X = 1 ;X = 2.");
  await page.keyboard.press("ArrowUp");
  assert.equal(await line(page).inputValue(), "p(X).");
  await tabTo(entry(page).getByRole("button", { name: "Tree" }), "Shift+Tab");
  await page.keyboard.press("Enter");
  await tabTo(page.getByRole("treeitem").first());
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowRight");
  await shows(page.locator(".shown-clause"), "p(2).");
  await tabTo(page.getByRole("tab", { name: "Why" }), "Shift+Tab");
  await page.keyboard.press("ArrowRight");
  await page.getByLabel("Left term").waitFor();
});

pageTest("problems are underlined as they are typed, with their help", async (page) => {
  await write(page, "smile('😀').\nlikes(Who, tea).\nbroken :- a b.\nok.");
  await shows(page.locator(".cm-lintRange-warning"), /^Who$/);
  await shows(page.locator(".cm-lintRange-error"), /^[ab]$/);
  await shows(page.locator("#problems"), "1 error1 warning");
  await page.locator(".cm-lintRange-warning").hover();
  await shows(page.locator(".cm-tooltip"), /help: .*_/);
  await ask(page, "ok.", /error: .*true\.$/s);
  await ask(page, "smil(X).", "did you mean `smile/1`?");
  await write(page, "ok.");
  await shows(page.locator("#problems"), "No problems");
});

pageTest("the switches take effect, and constraints that remain are shown", async (page) => {
  await ask(page, "X = f(X).", "X = f(X).");
  await page.getByLabel("Occurs check").first().selectOption("on");
  await ask(page, "X = f(X).", "false.");
  await ask(page, 'X = "a".', "X = [97].");
  await page.getByLabel("Dialect").selectOption("SWI");
  await ask(page, 'X = "a".', 'X = "a".');
  await write(page, ":- use_module(library(clpfd)).");
  await ask(page, "X #> 3, dif(Y, a).", /X in 4\.\.sup.*dif\(Y,a\)|dif\(Y,a\).*X in 4\.\.sup/s);
});

pageTest("what a query asserts lasts until the program is loaded again", async (page) => {
  await write(page, ":- dynamic(seen/1).");
  await ask(page, "assertz(seen(1)).", "true.");
  await ask(page, "seen(X).", "X = 1.");
  await press(page, "Load");
  await ask(page, "seen(X).", "false.");
});

pageTest("output comes as it is written, and read/1 asks for input", async (page) => {
  const field = page.getByLabel("Input for the program");
  await ask(page, "write('Who? '), read(A), read(B).", "Who? ");
  for (const text of ["f(ada,", "1)."]) {
    await field.fill(text);
    await field.press("Enter");
  }
  await press(page, "End input");
  await shows(entry(page), /A = f\(ada,1\),\s+B = end_of_file\./);
  await ask(page, "get_char(C).");
  await field.fill("x");
  await press(page, "Send");
  await shows(entry(page), "C = x.");
  await ask(page, "write(started), repeat, fail.", "started");
});

pageTest("Stop ends any loop", async (page) => {
  await write(page, ":- dynamic(kept/0).\nloop :- catch(loop, _, true), fail.\nspin :- spin.");
  await ask(page, "assertz(kept).", "true.");
  for (const query of ["spin.", "repeat, fail.", "read(_)."]) {
    await ask(page, `write(begun), ${query}`, "begun");
    await press(page, "Stop");
    await shows(entry(page), "Stopped.");
  }
  await ask(page, "kept.", "true.");
  await ask(page, "write(begun), sleep(1000).", "begun");
  await page.keyboard.press("Escape");
  await shows(entry(page), "Stopped.");
  await write(page, ":- repeat, fail.");
  await ask(page, "true.");
  await press(page, "Stop");
  await shows(entry(page), "The engine had to be restarted");
  await write(page, "well.");
  await ask(page, "well.", "true.");
});

pageTest("running out of memory is an error, and floods are cut", async (page) => {
  await write(page, "grow(N) :- M is N + 1, grow(M), M > 0.");
  await ask(page, "grow(0).", /error: .*memory/);
  await ask(page, "repeat, write(flood), flush_output, fail.", "The output is cut here");
  await press(page, "Stop");
  assert.equal((await entry(page).locator(".written").textContent())?.length, 100_000);
  await ask(page, "between(1, inf, X).");
  await press(page, "All answers");
  await shows(entry(page), "Paused after 1,001 answers.");
  await ask(page, "halt.", /halt/);
  await ask(page, "X = still_here.", "X = still_here.");
});

pageTest("a worker that dies is replaced, and no text is lost", async (page) => {
  await write(page, "mine(1).");
  await ask(page, "write(begun), repeat, fail.", "begun");
  const die = "setTimeout(() => { throw new Error('on purpose') })";
  await Promise.allSettled(page.workers().map((worker) => worker.evaluate(die)));
  await shows(entry(page), /The engine crashed .* your text is safe/);
  await ask(page, "mine(X).", "X = 1.");
});

pageTest("a search tree pans, zooms and folds, and shows each node's clause", async (page) => {
  await ask(page, "grandparent(rhea, X).", "X = ares");
  await press(entry(page), "Tree");
  const nodes = page.getByRole("treeitem");
  const zeus = nodes.filter({ hasText: "parent(zeus, X)" });
  await zeus.locator("rect").click({ position: { x: 5, y: 5 } });
  assert.equal(
    (await page.locator(".shown-clause").allTextContents()).join(""),
    "parent(rhea, zeus).",
  );
  const count = await nodes.count();
  await zeus.locator(".fold").click();
  assert.equal(await nodes.count(), count - 2);

  const root = async () => (await nodes.first().boundingBox()) ?? assert.fail("there is no root");
  const before = await root();
  await page.mouse.move(before.x - 30, before.y + 5);
  await page.mouse.down();
  await page.mouse.move(before.x - 70, before.y + 25, { steps: 4 });
  await page.mouse.up();
  assert.equal(Math.round((await root()).x - before.x), -40);
  await press(page, "Zoom in");
  assert.ok((await root()).width > 1.2 * before.width);
});

pageTest("one click gives a proof, or the cause of a failure", async (page) => {
  await ask(page, "ancestor(cronus, athena).", "true");
  await press(entry(page), "Proof");
  await shows(page.getByRole("treeitem"), "parent(zeus, athena)");
  await page.getByRole("tab", { name: "Query" }).click();
  await ask(page, "ancestor(zeus, aers).", "false.");
  await press(entry(page), "Why not");
  await shows(page.locator("#why-result"), "aers is spelt almost like ares");
  await page.locator("#why-result").getByRole("button", { name: "program.pl:14" }).last().click();
  await shows(page.locator(".cm-activeLineGutter"), /^14$/);
});

pageTest("each of six algorithms steps forwards and back", async (page) => {
  const result = page.locator("#unify-result");
  await page.getByRole("tab", { name: "Unify" }).click();
  await shows(page.locator("#unify-count"), "Step 1 of");
  const names = await page.getByLabel("Algorithm").locator("option").allTextContents();
  assert.equal(names.length, 6);
  for (const name of names) {
    await page.getByLabel("Algorithm").selectOption(name);
    await press(page, "Forward");
    assert.equal(await result.getByRole("listitem").count(), 2);
    await press(page, "Back");
    assert.equal(await result.getByRole("listitem").count(), 1);
    await press(page, "End");
    await shows(result.locator(".verdict"), /X = g\([YZ]\)/);
  }
  await page.getByLabel("Left term").fill("X");
  await page.getByLabel("Right term").fill("f(X)");
  await press(page, "Unify");
  await press(page, "End");
  await shows(result, "not unifiable");
  await page.getByLabel("Right term").fill("f(X");
  await press(page, "Unify");
  await shows(result, "error:");
});

pageTest("Compare gives the verdict, the clause at fault and a sweep's chart", async (page) => {
  const result = page.locator("#compare-result");
  await openExample(page, "type_checker.pl");
  await ask(page, "main.", "infinite type");
  await press(entry(page), "Compare");
  await shows(result, "This run needed the occurs check, first at program.pl:14 in lookup/3");
  const clause = await page.locator(".shown-clause").allTextContents();
  assert.equal(clause.join(""), "lookup([Name:Type|_], Name, Type).");
  await page.getByLabel("Query to compare").fill("numlist(1, N, L), sum_list(L, S)");
  await page.getByLabel("Sweep").fill("N = many");
  await page.getByLabel("Sweep").press("Enter");
  await shows(result, "A sweep names a variable");
  await page.getByLabel("Sweep").fill("N = 10000, 30000");
  await page.getByLabel("Sweep").press("Enter");
  await result.getByRole("img").evaluate((chart: HTMLImageElement) => chart.decode());
  await shows(result.locator(".verdict"), "never needed");
});

pageTest("a program outlasts a reload and its tab, and no example replaces it", async (page) => {
  await write(page, "mine(1).");
  await page.getByLabel("Dialect").selectOption("SWI");
  await page.reload();
  await shows(editor(page), /^mine\(1\)\.$/);
  await openExample(page, "family.pl");
  await shows(editor(page), "Greek gods");
  const other = await page.context().newPage();
  await other.goto(address);
  await programs(other).selectOption("family.pl");
  await programs(page).selectOption("family.pl");
  await write(page, "mine(2).");
  await page.close();
  await shows(editor(other), /^mine\(2\)\.$/);
  assert.equal(await other.getByLabel("Dialect").inputValue(), "swi");
});

pageTest("files open and save", async (page) => {
  const choosing = page.waitForEvent("filechooser");
  await press(page, "File");
  await press(page, "Open");
  const buffer = Buffer.from("\ufeffa(é).\r\nb(2).\r\n");
  await (await choosing).setFiles({ name: "mine.pl", mimeType: "text/plain", buffer });
  await shows(editor(page), "b(2).");
  await ask(page, "a(X).", "X = é.");
  const saving = page.waitForEvent("download");
  await press(page, "File");
  await press(page, "Save");
  assert.equal((await saving).suggestedFilename(), "mine.pl");
  assert.equal(readFileSync(await (await saving).path(), "utf8"), "a(é).\nb(2).\n");
  page.once("dialog", (dialog) => dialog.accept());
  await press(page, "File");
  await press(page, "Delete");
  await shows(programs(page), /^family\.pl$/);
});

pageTest("a link carries the work, replaces nothing and runs nothing", async (page) => {
  await write(page, ":- write(loaded).\nshared(1).");
  await page.getByLabel("Occurs check").first().selectOption("on");
  await line(page).fill("shared(X), \\+ Y = f(Y).");
  await press(page, "Share");
  const link = await page.getByLabel("Link").inputValue();
  await write(page, "mine(1).");
  await page.getByLabel("Occurs check").first().selectOption("off");

  const other = await page.context().newPage();
  await other.addInitScript(`window.requests = [];
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (data) { requests.push(data.name); post.call(this, data) }`);
  await other.goto(link);
  await shows(editor(other), "shared(1).");
  await other.waitForTimeout(1000);
  assert.deepEqual(await other.evaluate("requests.filter(Boolean)"), []);
  await line(other).press("Enter");
  await shows(entry(other), "loadedX = 1.");
  await programs(other).selectOption("family.pl");
  await shows(editor(other), /^mine\(1\)\.$/);
});

pageTest(
  "kept samples of links and stored work open, and a bad link says why not",
  async (page) => {
    await page.goto(`${address}#${sample("link-v1.txt").trim()}`);
    await shows(editor(page), "snowman");
    await line(page).press("Enter");
    await shows(entry(page), 'Name = "😀".');
    await page.goto(`${address}#${sample("link-v1.txt").slice(0, 60)}`);
    await shows(page.getByRole("alert"), "This link is damaged");
    await page.goto(`${address}#v1.${"A".repeat(200_000)}`);
    await shows(page.getByRole("alert"), "too large");
    await shows(editor(page), "snowman");

    await page.evaluate(
      `localStorage.clear(); Object.assign(localStorage, ${sample("storage-v1.json")})`,
    );
    await page.goto(address);
    await shows(programs(page), "exercise-1.plgröße.pl");
    await shows(page.locator("#chapter h2"), "3. Backtracking");
    await line(page).press("ArrowUp");
    assert.equal(await line(page).inputValue(), "X = f(X).");
  },
);

pageTest("markup in programs, names, answers and pictures stays text", async (page) => {
  const markup = "<u id=made>&amp;</u></text></svg>";
  const program = `p('${markup}', N) :- write('${markup}'), N > 0.`;
  await page.goto(`${address}#${await encodeLink({ ...BLANK, name: markup, program })}`);
  await shows(programs(page), markup);
  await ask(page, `throw('${markup}').`, markup);
  await ask(page, `p(X, 1), X = '${markup}'.`, `${markup}X = '${markup}'.`);
  await press(entry(page), "Tree");
  await shows(page.getByRole("treeitem"), "<u id=made>");
  await page.getByRole("tab", { name: "Compare" }).click();
  await page.getByLabel("Query to compare").fill(`p('${markup}', N)`);
  await page.getByLabel("Sweep").fill("N = 1, 2");
  await page.getByLabel("Sweep").press("Enter");
  await page.locator(".chart").evaluate((chart: HTMLImageElement) => chart.decode());
  assert.equal(await page.locator("u, #made").count(), 0);
});

pageTest("the tutorial's queries run, and its exercises are checked", async (page) => {
  const chapter = page.locator("#chapter");
  await press(page, "Tutorial");
  await press(page, "Run train(paris, To).");
  await shows(entry(page), "To = lyon ;To = brussels.");
  await press(page, "Check my answer");
  await shows(chapter, "2 tests passed, 2 failed.");
  await press(page, "Work on it");
  await page.keyboard.type("linked(A, B) :- train(B, A).");
  await press(page, "Run train(london, paris).");
  await press(page, "Check my answer");
  await shows(chapter, "4 tests passed, 0 failed.");
  await page.getByLabel("Chapter", { exact: true }).selectOption("10. A type checker");
  await press(page, "Run X = f(X).");
  await shows(entry(page), "false.");
  const opening = page.context().waitForEvent("page");
  await chapter.getByRole("link", { name: "costs little" }).click();
  await shows((await opening).locator("h1"), "occurs check");
});

pageTest("one click profiles a query", async (page) => {
  await write(page, "count(0) :- !.\ncount(N) :- M is N - 1, count(M).");
  await ask(page, "count(499).", "true.");
  await press(entry(page), "Profile");
  await shows(entry(page).locator(".written"), /count\/1.* 500 | 500 .*count\/1/);
});

pageTest("a program's own tests are run and reported", async (page) => {
  await write(
    page,
    ":- begin_tests(t).\ntest(right) :- true.\ntest(wrong, X == 2) :- X = 1.\n:- end_tests(t).",
  );
  await press(page, "Test");
  await shows(entry(page), "1 test passed, 1 failed.");
  await shows(entry(page).locator(".failed"), /expected: 2\s+got: 1/);
});

pageTest(
  "a phone in the dark shows everything within its width",
  async (page) => {
    const background = "getComputedStyle(document.body).backgroundColor";
    assert.equal(await page.evaluate(background), "rgb(16, 19, 25)");
    await press(page, "Switch between light and dark");
    assert.equal(await page.evaluate(background), "rgb(241, 243, 247)");
    await press(page, "Tutorial");
    await ask(page, "numlist(1, 60, L), nothing(L).", "unknown procedure");
    for (const name of ["Why", "Unify", "Compare", "Query"]) {
      await page.getByRole("tab", { name }).tap();
      const overflowing =
        await page.evaluate(`[...document.querySelectorAll("button, select, input, textarea, .card")]
        .filter((found) => !found.closest("pre") && found.getBoundingClientRect().right > 360)
        .map((found) => found.outerHTML.slice(0, 80))`);
      assert.deepEqual(overflowing, []);
    }
  },
  { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, colorScheme: "dark" },
);
