// The tutorial and the examples, as scripts/content.ts prepares them.

export type Part =
  | { kind: "prose"; html: string }
  | { kind: "program" | "exercise" | "tests" | "solution"; code: string }
  | { kind: "transcript"; occursCheck: boolean; exchanges: { query: string; reply: string }[] };

export interface Chapter {
  title: string;
  parts: Part[];
}

export interface Example {
  name: string;
  text: string;
}

export function codeOf(chapter: Chapter, kind: "program" | "exercise" | "tests" | "solution") {
  const part = chapter.parts.find((part) => part.kind === kind);
  if (!part || !("code" in part)) throw new Error(`${chapter.title} has no ${kind}`);
  return part.code;
}
