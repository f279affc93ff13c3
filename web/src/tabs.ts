// The tabs beside the editor.

import { byId } from "./dom.ts";

const NAMES = ["queries", "why", "unify", "compare"] as const;
export type Tab = (typeof NAMES)[number];

/** Gives the function that brings a tab into view. */
export function setUpTabs(onShow: (tab: Tab) => void) {
  function show(wanted: Tab) {
    for (const name of NAMES) {
      const tab = byId(`${name}-tab`);
      tab.ariaSelected = String(name === wanted);
      tab.tabIndex = name === wanted ? 0 : -1;
      byId(name).hidden = name !== wanted;
    }
    onShow(wanted);
  }

  NAMES.forEach((name, index) => {
    const tab = byId(`${name}-tab`);
    tab.onclick = () => show(name);
    tab.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const next = step && NAMES.at((index + step) % NAMES.length);
      if (!next) return;
      show(next);
      byId(`${next}-tab`).focus();
    };
  });
  return show;
}
