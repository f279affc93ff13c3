// Colours Prolog's tokens. It only guesses at the syntax: errors come from the engine's own reader.

import { StreamLanguage, type StringStream } from "@codemirror/language";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { element } from "./dom.ts";

interface State {
  inComment: boolean;
  /** Is the next name the head of a clause? */
  atStart: boolean;
}

const TOKENS: [RegExp, string][] = [
  [/^0'(?:\\(?:x[\da-f]+\\|\d+\\|.)|''|.)/iu, "number"],
  [/^(?:0x[\da-f]+|0o[0-7]+|0b[01]+|\d+(?:_\d+)*(?:\.\d+(?:e[-+]?\d+)?)?)/i, "number"],
  [/^[\p{Lu}_][\p{L}\p{M}\p{N}_]*/u, "variableName"],
  [/^\p{L}[\p{L}\p{M}\p{N}_]*/u, "atom"],
  [/^(['"`])(?:\\(?:x[\da-f]+\\|\d+\\|.)|\1\1|(?!\1).)*\1?/iu, "string"],
  [/^(?:(?::-|\?-|-->|\*?->|=>|\\\+)(?![-+*/\\^<>=~:.?@#&$])|[!;])/, "keyword"],
  [/^[-+*/\\^<>=~:.?@#&$]+/, "operator"],
];

function token(stream: StringStream, state: State) {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^%.*/)) return "comment";
  const wasAtStart = state.atStart;
  state.atStart = Boolean(stream.match(/^\.(?=\s|%|$)/));
  if (state.atStart) return "keyword";
  const style = TOKENS.find(([pattern]) => stream.match(pattern))?.[1];
  if (!style) stream.next();
  return style === "atom" && wasAtStart ? "labelName" : (style ?? "punctuation");
}

export const prolog = StreamLanguage.define<State>({
  name: "prolog",
  startState: () => ({ inComment: false, atStart: true }),
  token,
  languageData: { commentTokens: { line: "%", block: { open: "/*", close: "*/" } } },
});

/** The text as coloured spans, for code outside the editor. */
export function coloured(code: string) {
  const parts: (Node | string)[] = [];
  highlightCode(
    code,
    prolog.parser.parse(code),
    classHighlighter,
    (text, className) => parts.push(className ? element("span", { className }, text) : text),
    () => parts.push("\n"),
  );
  return parts;
}
