// Showing the engine's messages, and what a program writes.

import { button, element, note } from "./dom.ts";
import type { Editor } from "./editor.ts";
import { type Listener, Refusal, Stopped } from "./engine.ts";
import type { Diagnostic, Stream } from "./protocol.ts";

/** The text, in which each place in the program is a button that goes there. */
export function withPlaces(text: string, editor: Editor, className = "") {
  const parts = text.trimEnd().split(/(program\.pl:\d+(?::\d+)?)/);
  const linked = parts.map((part, index) => {
    const [, line, column = 1] = part.split(":");
    return index % 2
      ? button(part, () => editor.goTo(Number(line), Number(column)), "place")
      : part;
  });
  return element("pre", { className }, ...linked.slice(0, 400), parts.slice(400).join(""));
}

export function showDiagnostics(diagnostics: Diagnostic[], editor: Editor) {
  return diagnostics.map(({ rendered, severity }) => withPlaces(rendered, editor, severity));
}

/** What to show for a request that threw. */
export function showFailure(error: unknown, editor: Editor): HTMLElement[] {
  if (error instanceof Stopped) return [note("Stopped.")];
  if (error instanceof Refusal && error.problem.diagnostics.length > 0) {
    return showDiagnostics(error.problem.diagnostics, editor);
  }
  return [element("pre", { className: "error" }, (error as Error).message)];
}

/** Adds what a program writes to the end of an element. */
export class OutputView implements Listener {
  readonly #parent: HTMLElement;

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  write(stream: Stream, text: string) {
    const className = `written ${stream}-stream`;
    const last = this.#parent.lastElementChild;
    if (last?.className === className) last.append(text);
    else this.#parent.append(element("pre", { className }, text));
  }

  outputCut() {
    this.#parent.append(note("The output is cut here, after 100,000 characters."));
  }
}
