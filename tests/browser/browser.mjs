// A server for one folder, and a Chromium whose pages tell what they log and what they ask for.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";

const { chromium } = await import(process.env.LAYOUT_PLAYWRIGHT);
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm" };
const EMPTY = '<!doctype html><link rel="icon" href="data:,">';

export async function withBrowser(folder, work) {
  const server = createServer(async ({ url }, response) => {
    const body = url === "/empty.html" ? EMPTY : await readFile(join(folder, basename(url))).catch(() => null);
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(url)] ?? "text/plain" }).end(body);
  });
  await new Promise(ready => server.listen(0, "127.0.0.1", ready));
  const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
  const browser = await chromium.launch({ executablePath: process.env.LAYOUT_CHROMIUM, args });

  async function open(file, options = {}) {
    const page = await browser.newPage(options);
    const seen = { page, notes: [], complaints: [], requests: [] };
    page.on("console", message => {
      // A remark on speed, which reading pixels back always earns.
      if (message.text().includes("GPU stall due to ReadPixels")) return;
      (["warning", "error"].includes(message.type()) ? seen.complaints : seen.notes).push(message.text());
    });
    page.on("pageerror", error => seen.complaints.push(String(error)));
    page.on("request", request => seen.requests.push(request.url()));
    await page.goto(`http://127.0.0.1:${server.address().port}/${file}`);
    return seen;
  }

  try {
    await work(open);
  } finally {
    await browser.close();
    server.close();
  }
}
