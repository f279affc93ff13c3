// What a user keeps of one program: the part that stored work and links have in common.

import type { Dialect, OccursCheck } from "./protocol.ts";

export interface Work {
  name: string;
  program: string;
  query: string;
  occursCheck: OccursCheck;
  dialect: Dialect;
}

export const BLANK: Work = {
  name: "untitled.pl",
  program: "",
  query: "",
  occursCheck: "false",
  dialect: "iso",
};

/** The work that parsed JSON holds, if it is whole. Other fields are passed over. */
export function readWork(value: unknown): Work | undefined {
  const { name, program, query, occursCheck, dialect } = (value ?? {}) as Record<string, unknown>;
  const isWhole =
    typeof name === "string" &&
    typeof program === "string" &&
    typeof query === "string" &&
    (occursCheck === "false" || occursCheck === "true" || occursCheck === "error") &&
    (dialect === "iso" || dialect === "swi");
  return isWhole ? { name, program, query, occursCheck, dialect } : undefined;
}
