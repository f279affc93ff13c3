// Makes dist/ from src/, docs/ and the module whose path is the argument.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import { chapters, examples, project, referencePages } from "./content.ts";

const web = (path: string) => fileURLToPath(project(`web/${path}`));

const content: Plugin = {
  name: "content",
  setup(plugin) {
    const contents = JSON.stringify({ chapters: chapters(), examples: examples() });
    plugin.onResolve({ filter: /^content$/ }, ({ path }) => ({ path, namespace: "content" }));
    plugin.onLoad({ filter: /./, namespace: "content" }, () => ({ contents, loader: "json" }));
  },
};

const [module] = process.argv.slice(2);
if (!module) throw new Error("give the path of the WebAssembly module");

rmSync(web("dist"), { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: web(""),
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css", "src/reference.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  metafile: true,
  format: "esm",
  target: ["chrome123", "firefox125", "safari17.5"],
  plugins: [content],
});
cpSync(module, web("dist/herbrand.wasm"));
for (const name of ["index.html", "icon.svg"]) cpSync(web(`src/${name}`), web(`dist/${name}`));

mkdirSync(web("dist/docs"));
cpSync(project("docs/pictures"), web("dist/docs/pictures"), { recursive: true });
for (const { name, html } of referencePages()) writeFileSync(web(`dist/docs/${name}`), html);

// The licences of the packages in the bundle ask to be passed on with it.
const folderOf = (path: string) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [];
const packages = new Set(Object.keys(metafile.inputs).flatMap(folderOf));
const licence = (folder: string) => `${folder}\n\n${readFileSync(web(join(folder, "LICENSE")))}`;
writeFileSync(web("dist/licences.txt"), Array.from(packages, licence).join("\n\n"));
