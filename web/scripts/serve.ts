// For `web/build serve [PORT]`.

import { serve } from "./server.ts";

const port = Number(process.argv[2] ?? 8000);
try {
  console.log(`Herbrand is at ${(await serve(port)).address} until Ctrl-C.`);
} catch (error) {
  console.error(`error: ${(error as Error).message}\nTry another port: web/build serve 8080`);
  process.exitCode = 1;
}
