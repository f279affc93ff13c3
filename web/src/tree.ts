// Draws a search tree or a proof, whose nodes can be chosen and folded.

import { button, element, fill, svgElement } from "./dom.ts";
import { type Box, DOWN, place } from "./layout.ts";
import type { ExplanationNode } from "./protocol.ts";
import { Viewport } from "./viewport.ts";

/** These agree with `.tree` in style.css. */
const TEXT = { size: 13, line: 17 };
const LABEL = { size: 11, line: 14 };
const PADDING = { across: 10, down: 6 };
const WRAP = 40;
/** The scale below which text is hard to read. */
const LEGIBLE = 0.7;

interface Item extends Box {
  node: ExplanationNode;
  parent: Item | undefined;
  level: number;
  /** Its children, whether or not they are shown. */
  below: Item[];
  /** Those that are shown. */
  children: Item[];
  lines: string[];
  notes: string[];
  labels: string[];
  drawn?: SVGGElement;
}

/** Breaks long lines after a goal, or else after a comma or a word. */
function wrap(text: string) {
  const line = new RegExp(
    `.{1,${WRAP}}$|.{1,${WRAP}}\\), |.{${WRAP / 2},${WRAP}}, |.{1,${WRAP}} |.{1,${WRAP}}`,
    "gmu",
  );
  return Array.from(text.match(line) ?? [], (found) => found.trimEnd());
}

function measure(nodes: ExplanationNode[]) {
  const pen = element("canvas").getContext("2d");
  if (pen) pen.font = `100px ${getComputedStyle(document.body).getPropertyValue("--mono")}`;
  const widthOf = (line: string) => (pen?.measureText(line).width ?? 60 * line.length) / 100;
  const widest = (lines: string[], size: number) => Math.max(0, ...lines.map(widthOf)) * size;
  const items: Item[] = [];
  for (const node of nodes) {
    const [lines, notes, labels] = [wrap(node.text), wrap(node.note), wrap(node.edge)];
    const parent = node.parent === null ? undefined : items[node.parent];
    const item: Item = {
      ...{ node, parent, lines, notes, labels, below: [], children: [], x: 0, y: 0 },
      level: (parent?.level ?? 0) + 1,
      width: Math.max(widest(lines, TEXT.size), widest(notes, LABEL.size)) + 2 * PADDING.across,
      height: Math.max(lines.length + notes.length, 1) * TEXT.line + 2 * PADDING.down,
      labelWidth: widest(labels, LABEL.size),
      labelHeight: labels.length * LABEL.line,
    };
    parent?.below.push(item);
    parent?.children.push(item);
    items.push(item);
  }
  return items;
}

export class Tree {
  readonly #picture = svgElement("g", {});
  readonly #frame = svgElement("svg", { role: "tree", "aria-label": "Nodes" }, this.#picture);
  readonly #viewport = new Viewport(this.#frame, this.#picture);
  readonly #items: Item[];
  readonly #onChoose: (node: ExplanationNode) => void;
  #shown: Item[] = [];
  #size = { width: 0, height: 0 };
  #chosen: Item | undefined;

  /** `parent` must be in view, so that the tree can be fitted to it. */
  constructor(
    parent: HTMLElement,
    nodes: ExplanationNode[],
    onChoose: (node: ExplanationNode) => void,
  ) {
    this.#items = measure(nodes);
    this.#onChoose = onChoose;
    this.#frame.onkeydown = (event) => this.#press(event);
    const zoom = (sign: string, ariaLabel: string, factor: number) =>
      Object.assign(
        button(sign, () => this.#viewport.zoom(factor)),
        { ariaLabel },
      );
    const buttons = [
      zoom("−", "Zoom out", 0.8),
      zoom("+", "Zoom in", 1.25),
      button("Fit", () => this.#viewport.fit(this.#size)),
    ];
    const corner = element("div", { className: "zoom" }, ...buttons);
    parent.append(element("div", { className: "tree" }, this.#frame, corner));
    this.#draw();
    this.#viewport.fit(this.#size, LEGIBLE, this.#items[0]?.x);
  }

  #draw() {
    const roots = this.#items.filter((item) => !item.parent);
    const visible = new Set(roots);
    for (const item of this.#items) {
      if (visible.has(item)) for (const child of item.children) visible.add(child);
    }
    this.#shown = this.#items.filter((item) => visible.has(item));
    this.#size = place(this.#shown, roots);
    const edges = svgElement("g", { "aria-hidden": "true" }, ...this.#shown.map(drawEdge));
    fill(this.#picture, edges, ...this.#shown.map((item) => this.#drawNode(item)));
  }

  #drawNode(item: Item) {
    const { node, width, height } = item;
    const lines = [...item.lines, ...item.notes].map((line, row) => {
      const at = { x: PADDING.across - width / 2, y: PADDING.down + TEXT.size + row * TEXT.line };
      return svgElement("text", { ...at, class: row < item.lines.length ? "" : "remark" }, line);
    });
    const drawn = svgElement(
      "g",
      {
        class: `node ${node.kind}`,
        transform: `translate(${item.x} ${item.y})`,
        role: "treeitem",
        tabindex: item === (this.#chosen ?? this.#items[0]) ? 0 : -1,
        "aria-label": `${node.edge} ${node.text} ${node.note}`.trim(),
        "aria-level": item.level,
        "aria-selected": String(item === this.#chosen),
      },
      svgElement("rect", { x: -width / 2, width, height, rx: 6 }),
      ...lines,
    );
    drawn.onclick = () => this.#choose(item);
    if (item.below.length > 0) {
      const isOpen = item.children.length > 0;
      const handle = svgElement(
        "g",
        { class: "fold", transform: `translate(0 ${height + 2})` },
        svgElement("circle", { r: 7 }),
        svgElement("path", { d: isOpen ? "M-3 0h6" : "M-3 0h6M0 -3v6" }),
      );
      handle.onclick = () => this.#fold(item);
      drawn.setAttribute("aria-expanded", String(isOpen));
      drawn.append(handle);
    }
    item.drawn = drawn;
    return drawn;
  }

  #choose(item: Item | undefined) {
    if (!item?.drawn) return;
    for (const other of this.#shown) {
      other.drawn?.setAttribute("aria-selected", String(other === item));
      other.drawn?.setAttribute("tabindex", other === item ? "0" : "-1");
    }
    this.#chosen = item;
    item.drawn.focus({ preventScroll: true });
    this.#viewport.reveal(item.drawn);
    this.#onChoose(item.node);
  }

  /** Hides or shows what is below the item, which stays where it is on the screen. */
  #fold(item: Item) {
    const { x, y } = item;
    item.children = item.children.length > 0 ? [] : item.below;
    this.#draw();
    this.#viewport.shift(x - item.x, y - item.y);
    this.#choose(item);
  }

  #press(event: KeyboardEvent) {
    const item = this.#chosen ?? this.#items[0];
    if (!item || event.ctrlKey || event.metaKey || event.altKey) return;
    const row = this.#shown.filter((other) => other.level === item.level);
    const actions: Record<string, () => void> = {
      ArrowUp: () => this.#choose(item.parent ?? item),
      ArrowDown: () => this.#choose(item.children[0]),
      ArrowLeft: () => this.#choose(row[row.indexOf(item) - 1]),
      ArrowRight: () => this.#choose(row[row.indexOf(item) + 1]),
      Enter: () => this.#fold(item),
      " ": () => this.#fold(item),
      "+": () => this.#viewport.zoom(1.25),
      "-": () => this.#viewport.zoom(0.8),
      "0": () => this.#viewport.fit(this.#size),
    };
    if (event.key in actions) event.preventDefault();
    actions[event.key]?.();
  }
}

function drawEdge({ parent, x, y, labels, labelHeight, node }: Item) {
  const top = y - labelHeight - DOWN.after;
  const texts = labels.map((label, row) =>
    svgElement("text", { x, y: top + LABEL.size + row * LABEL.line }, label),
  );
  const from = parent && `M${parent.x} ${parent.y + parent.height}v${DOWN.before * 0.65}H${x}`;
  const path =
    from &&
    svgElement("path", {
      d: `${from}V${top}M${x} ${y}v${-DOWN.after + (labels.length > 0 ? 2 : 0)}`,
    });
  return svgElement("g", { class: `edge ${node.kind}` }, path, ...texts);
}
