// What scripts/bundle.ts gathers from the rest of the project.
declare module "content" {
  export const chapters: import("./chapters.ts").Chapter[];
  export const examples: import("./chapters.ts").Example[];
}
