// Puts the page together.

import { Compare } from "./compare.ts";
import { announce, byId, element, plural } from "./dom.ts";
import { setUpPrompt } from "./prompt.ts";
import { goalOf, Queries } from "./queries.ts";
import { Session } from "./session.ts";
import { Store } from "./store.ts";
import { setUpTabs, type Tab } from "./tabs.ts";
import { Testing } from "./testing.ts";
import { openExample, openLink, setUpToolbar } from "./toolbar.ts";
import { Tutorial } from "./tutorial.ts";
import { Unify } from "./unify.ts";
import { Why } from "./why.ts";
import { Workspace } from "./workspace.ts";

/** A browser that is set to keep nothing throws when its storage is so much as named. */
function browserStorage() {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

const store = new Store(browserStorage());
const workspace = new Workspace(store);
const session = new Session(workspace);
const why = new Why(workspace, session);
const unify = new Unify(workspace);
const compare = new Compare(workspace);
const testing = new Testing(workspace);

const showTab = setUpTabs((tab) => {
  if (tab === "unify") unify.shown();
  if (tab === "compare") compare.goal.value ||= goalOf(workspace.query.value || queries.last);
});

/** For a button that hides itself by changing the tab, and so would lose the focus. */
function goToTab(tab: Tab) {
  showTab(tab);
  byId(`${tab}-tab`).focus();
}

const queries = new Queries(workspace, session, {
  explain(query, question) {
    goToTab("why");
    why.ask(query, question);
  },
  compare(goal) {
    compare.goal.value = goal;
    goToTab("compare");
    compare.run();
  },
});

/** At a phone's width, the tabs are further down the page. */
function showQueries() {
  showTab("queries");
  byId("tools").scrollIntoView({ block: "nearest" });
}

function run(query: string, answers = 1) {
  showQueries();
  // The command's prompt has this query too, for the one before it.
  if (goalOf(query) === "why" && queries.last) {
    goToTab("why");
    why.ask(queries.last, "proofs");
  } else {
    queries.run(query, answers);
  }
}

setUpPrompt(workspace, { run, next: () => queries.next?.() });
setUpToolbar(workspace, () => queries.last);
const tutorial = new Tutorial(workspace, testing, (query) => run(query, 10));
byId("start-tutorial").onclick = () => {
  tutorial.show(1);
  byId("chapters").focus();
};

byId("load").onclick = () => {
  showQueries();
  queries.reload();
};
byId("run-tests").onclick = () => {
  showQueries();
  const title = element("span", { className: "title" }, `Test ${workspace.current.name}`);
  testing.run(queries.addEntry(title), null);
};

addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    const query = workspace.query.value.trim() || queries.last;
    if (query) run(query);
    else byId("load").click();
  } else if (event.key === "Escape" && !event.defaultPrevented) {
    for (const running of [session, compare, testing]) running.stop();
  }
});
addEventListener("hashchange", () => openLink(workspace));

const last = store.get(store.state().current) ?? store.all()[0];
if (last) workspace.show(last);
else openExample(workspace, "family.pl", "grandparent(rhea, Who).");
if (store.unreadable() > 0) {
  const count = plural(store.unreadable(), "stored program");
  announce(
    `This page cannot read ${count}: damaged, or from a later version. Nothing is deleted.`,
    "error",
  );
}
openLink(workspace);
