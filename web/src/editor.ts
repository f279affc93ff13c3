// The program's editor, with its underlined problems and its highlighted clause.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { prolog } from "./colouring.ts";
import type { Diagnostic, Span } from "./protocol.ts";

const highlight = StateEffect.define<Span | null>();
const clauseMark = Decoration.mark({ class: "shown-clause" });

const highlighted = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, change) {
    const effect = change.effects.find((effect) => effect.is(highlight));
    const span: Span | null | undefined = effect?.value;
    if (span) return Decoration.set(clauseMark.range(span.from, span.to));
    return effect || change.docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  readonly #view: EditorView;
  readonly #onChange: () => void;

  constructor(parent: HTMLElement, onChange: () => void) {
    this.#onChange = onChange;
    this.#view = new EditorView({ parent });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Shows another program. Undoing never brings the last one back into it. */
  show(doc: string) {
    const extensions = [
      prolog,
      syntaxHighlighting(classHighlighter),
      indentUnit.of("    "),
      bracketMatching(),
      history(),
      lineNumbers(),
      lintGutter(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      highlighted,
      placeholder("% Write facts and rules here."),
      // The page has its own use for this key.
      keymap.of([{ key: "Mod-Enter", run: () => true }]),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => update.docChanged && this.#onChange()),
    ];
    this.#view.setState(EditorState.create({ doc, extensions }));
  }

  focus() {
    this.#view.focus();
  }

  underline(diagnostics: Diagnostic[]) {
    const marks = diagnostics.flatMap(({ span, severity, message, help }) => {
      if (!span) return [];
      // A problem between two tokens has no width, so the word beside it stands for it.
      const { from, to } = (span.from === span.to && this.#view.state.wordAt(span.from)) || span;
      return { from, to, severity, message: help ? `${message}\nhelp: ${help}` : message };
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, marks));
  }

  /** Highlights a clause, or with `null` none. */
  highlightClause(span: Span | null) {
    if (span && span.from < span.to) {
      const scroll = EditorView.scrollIntoView(span.from, { y: "nearest", yMargin: 60 });
      this.#view.dispatch({ effects: [highlight.of(span), scroll] });
    } else {
      this.#view.dispatch({ effects: highlight.of(null) });
    }
  }

  /** Puts the cursor at a place in the text, with lines and columns from 1. */
  goTo(line: number, column: number) {
    const { doc } = this.#view.state;
    const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    const anchor = Math.min(from + column - 1, to);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }
}
