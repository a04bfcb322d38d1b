// Serves some folders' files, by their names alone, to this machine alone.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { json } from "node:stream/consumers";

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm" };

// `answer` gets what a page posts as JSON, and returns the reply.
export async function serve(folders, answer) {
  const server = createServer(async (request, response) => {
    if (request.method === "POST") return response.end(JSON.stringify(await answer(await json(request))));
    const name = basename(request.url);
    const body = await Promise.any(folders.map(folder => readFile(join(folder, name)))).catch(() => null);
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
  });
  await new Promise(ready => server.listen(0, "127.0.0.1", ready));
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}
