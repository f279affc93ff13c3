// The `?-` line and its history.

import { byId } from "./dom.ts";
import type { Workspace } from "./workspace.ts";

const HISTORY_LENGTH = 100;
const LONGEST_KEPT = 2000;

export interface PromptActions {
  run(query: string): void;
  /** Enter or `;` on an empty line. */
  next(): void;
}

export function setUpPrompt(workspace: Workspace, actions: PromptActions) {
  const { query: line, store } = workspace;
  let { history } = store.state();
  /** How many queries back the line is, and what had been typed before going back. */
  let back = 0;
  let draft = "";

  function submit() {
    const query = line.value.trim();
    if (query === "" || query === ";") {
      workspace.setQuery("");
      return actions.next();
    }
    history = [...history.filter((old) => old !== query), query].slice(-HISTORY_LENGTH);
    store.remember({ history: history.filter((old) => old.length <= LONGEST_KEPT) });
    back = 0;
    workspace.setQuery("");
    actions.run(query);
  }

  function recall(steps: number) {
    if (back === 0) draft = line.value;
    back = Math.min(Math.max(back + steps, 0), history.length);
    workspace.setQuery(back === 0 ? draft : (history.at(-back) ?? ""));
  }

  line.onkeydown = (event) => {
    const isFirstLine = !line.value.slice(0, line.selectionStart).includes("\n");
    const isLastLine = !line.value.slice(line.selectionEnd).includes("\n");
    if (event.isComposing || event.shiftKey || event.ctrlKey || event.metaKey) {
      if (event.key !== ";" || line.value !== "") return;
    }
    if (event.key === "Enter" || (event.key === ";" && line.value === "")) submit();
    else if (event.key === "ArrowUp" && isFirstLine) recall(1);
    else if (event.key === "ArrowDown" && isLastLine) recall(-1);
    else return;
    event.preventDefault();
  };
  line.addEventListener("input", () => {
    line.rows = Math.min(line.value.split("\n").length, 6);
  });
  byId<HTMLFormElement>("prompt").onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
}
