// Building the page. Strings always become text, and never markup.

export type Child = Node | string | false | null | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
) {
  const made = document.createElement(tag);
  fill(made, ...children);
  Object.assign(made, properties);
  return made;
}

export function svgElement<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: Child[]
) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]) {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(label: string, onclick: () => unknown, className = "") {
  return element("button", { type: "button", className, onclick }, label);
}

export function byId<T extends HTMLElement = HTMLElement>(id: string) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as T;
}

export const note = (text: string) => element("p", { className: "note" }, text);

export function plural(count: number, noun: string) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Shows a message across the top of the page, until it is dismissed or another replaces it. */
export function announce(text: string, tone: "info" | "error" = "info", extra?: Node) {
  const banner = byId("banner");
  const dismiss = button("Dismiss", () => fill(banner), "quiet");
  fill(banner, element("div", { className: tone }, element("span", {}, text), extra, dismiss));
}
