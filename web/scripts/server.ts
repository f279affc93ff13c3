// Serves dist/ on this machine alone, with no headers but the files' types.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

/** Port 0 is any that is free. */
export async function serve(port: number) {
  const server = createServer(async (request, response) => {
    try {
      // Reading it as a URL resolves each `..`, so the path stays inside dist/.
      const path = new URL(request.url ?? "", "http://localhost").pathname.replace(
        /\/$/,
        "/index.html",
      );
      const body = await readFile(new URL(`../dist${path}`, import.meta.url));
      response.writeHead(200, {
        "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      });
      response.end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  await new Promise<void>((listening, failed) => {
    server.once("error", failed).listen(port, "127.0.0.1", listening);
  });
  return { server, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}
