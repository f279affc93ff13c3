// The commands along the top: examples, files, links and the theme.

import { examples } from "content";
import { announce, button, byId, element, fill } from "./dom.ts";
import { readProgram, saveProgram } from "./files.ts";
import { decodeLink, encodeLink } from "./link.ts";
import { BLANK } from "./work.ts";
import type { Workspace } from "./workspace.ts";

const complain = (error: Error) => announce(error.message, "error");

export function openExample(workspace: Workspace, name: string, query = "main.") {
  const program = examples.find((example) => example.name === name)?.text ?? "";
  workspace.open({ ...BLANK, name, program, query });
}

/** Opens the link in the address, if there is one. Says whether it did. */
export async function openLink(workspace: Workspace) {
  const fragment = location.hash.slice(1);
  if (fragment === "") return false;
  try {
    workspace.open(await decodeLink(fragment));
    history.replaceState(null, "", location.pathname + location.search);
    announce(`The link has opened ${workspace.current.name}. Nothing runs until you ask.`);
    return true;
  } catch (error) {
    complain(error as Error);
    return false;
  }
}

async function share(workspace: Workspace, lastQuery: string) {
  const work = workspace.current;
  const fragment = await encodeLink({ ...work, query: work.query || lastQuery });
  const value = new URL(`#${fragment}`, location.href).href;
  const field = element("input", { value, readOnly: true, ariaLabel: "Link" });
  // Only a secure page has a clipboard, and the browser may still refuse.
  const copying = navigator.clipboard?.writeText(value).then(() => true);
  const isCopied = await copying?.catch(() => false);
  announce(isCopied ? "The link is copied." : "Copy this link:", "info", field);
  field.select();
}

function setUpTheme(workspace: Workspace) {
  const { dataset } = document.documentElement;
  dataset.theme = workspace.store.state().theme;
  byId("theme").onclick = () => {
    const isSystemDark = matchMedia("(prefers-color-scheme: dark)").matches;
    const theme = dataset.theme ? "" : isSystemDark ? "light" : "dark";
    dataset.theme = theme;
    workspace.store.remember({ theme });
  };
}

/** A menu opens under its button, and closes when anything in it is chosen. */
function setUpMenus() {
  for (const opener of document.querySelectorAll<HTMLButtonElement>("[popovertarget]")) {
    const menu = opener.popoverTargetElement as HTMLElement;
    menu.addEventListener("click", () => menu.hidePopover(), { capture: true });
    opener.onclick = () => {
      const { bottom, right } = opener.getBoundingClientRect();
      const gap = `clamp(8px, ${innerWidth - right}px, 100vw - var(--width) - 8px)`;
      menu.style.inset = `${bottom + 4}px ${gap} auto auto`;
    };
  }
}

export function setUpToolbar(workspace: Workspace, lastQuery: () => string) {
  const picker = byId<HTMLInputElement>("file");
  picker.onchange = async () => {
    for (const file of Array.from(picker.files ?? [])) {
      const show = (program: string) => workspace.open({ ...BLANK, name: file.name, program });
      await readProgram(file).then(show, complain);
    }
    picker.value = "";
  };
  byId("open").onclick = () => picker.click();
  byId("save").onclick = () => saveProgram(workspace.current.name, workspace.editor.text);
  byId("share").onclick = () => share(workspace, lastQuery()).catch(complain);
  byId("new").onclick = () => {
    workspace.open(BLANK);
    workspace.editor.focus();
  };
  byId("rename").onclick = () => {
    const name = prompt("A new name for this program:", workspace.current.name)?.trim();
    if (name) workspace.rename(name);
  };
  byId("delete").onclick = () => {
    if (confirm(`Delete ${workspace.current.name} from this browser?`)) workspace.remove();
  };

  const items = examples.map(({ name, text }) => {
    const item = button(name, () => {
      openExample(workspace, name);
      workspace.query.focus();
    });
    const firstSentence = /^[^.]*\./.exec(text.replace(/\n?% ?/g, " ").trim())?.[0];
    item.append(element("small", {}, firstSentence));
    return item;
  });
  fill(byId("examples"), ...items);
  setUpMenus();
  setUpTheme(workspace);
}
