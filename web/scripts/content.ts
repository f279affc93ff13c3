// Gathers the tutorial, the examples and the reference from the rest of the project.

import { readdirSync, readFileSync } from "node:fs";
import { Marked, type Token } from "marked";
import type { Chapter, Example, Part } from "../src/chapters.ts";

export const project = (path: string) => new URL(`../../${path}`, import.meta.url);
const read = (path: string) => readFileSync(project(path), "utf8");
const namesIn = (folder: string, suffix: string) =>
  readdirSync(project(folder))
    .filter((name) => name.endsWith(suffix))
    .sort();

/** The anchor that code hosts give a heading, which the links in docs/ use. */
const anchor = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** `attributes` and `folder` go into each link to another page of docs/. */
function markdown(attributes: string, folder: string) {
  return new Marked({
    renderer: {
      heading({ tokens, depth, text }) {
        return `<h${depth} id="${anchor(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        // The sources are not among the page's files.
        if (href.startsWith("../")) return text;
        return `<a ${attributes} href="${href.replace(/^([\w-]+)\.md/, `${folder}$1.html`)}">${text}</a>`;
      },
    },
  });
}

function codePart(words: string, code: string): Part {
  const [, kind, option] = words.split(" ");
  if (kind === "program" || kind === "exercise" || kind === "tests" || kind === "solution") {
    return { kind, code: `${code}\n` };
  }
  if (kind !== "transcript") throw new Error(`the tutorial has an unknown block: ${words}`);
  const exchanges = code
    .split(/^\?- /m)
    .slice(1)
    .map((exchange) => {
      const [query = "", ...reply] = exchange.trimEnd().split("\n");
      return { query, reply: reply.join("\n") };
    });
  return { kind, occursCheck: option === "occurs-check", exchanges };
}

export function chapters() {
  const marked = markdown('target="_blank" rel="noopener"', "docs/");
  const found: Chapter[] = [];
  const partOf = (token: Token): Part =>
    token.type === "code"
      ? codePart(token.lang, token.text)
      : { kind: "prose", html: marked.parser([token]) };
  for (const token of marked.lexer(read("docs/tutorial.md"))) {
    if (token.type === "heading" && token.depth === 2) found.push({ title: token.text, parts: [] });
    // The only markup in the source folds the solutions away, which the page does in its own way.
    else if (token.type !== "html" && token.type !== "space")
      found.at(-1)?.parts.push(partOf(token));
  }
  return found;
}

export function examples(): Example[] {
  const names = namesIn("prolog/examples", ".pl");
  return names.map((name) => ({ name, text: read(`prolog/examples/${name}`) }));
}

/** Each page of docs/ as HTML, by its file's name. */
export function referencePages() {
  const marked = markdown("", "");
  const pages = namesIn("docs", ".md").map((name) => {
    const source = read(`docs/${name}`);
    const title = /^# (.*)/.exec(source)?.[1]?.replaceAll("`", "") ?? name;
    return { name: name.replace(/md$/, "html"), title, body: marked.parse(source) };
  });
  const links = pages.map(({ name, title }) => `<a href="${name}">${title}</a>`).join("\n");
  return pages.map(({ name, title, body }) => ({
    name,
    html: `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Herbrand</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="../reference.css">
<main class="prose-page">${body}</main>
<nav><a href="../index.html"><b>Herbrand</b></a>${links}</nav>
</html>
`,
  }));
}
