// usage: node suite.mjs FOLDER [FILTER]
// Runs each function that FOLDER/tests_bg.wasm exports as "test NAME". A warning in the console fails it.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { withBrowser } from "./browser.mjs";

const [folder, filter = ""] = process.argv.slice(2);

// Runs in the page. Returns what the test threw.
async function run(name) {
  const exports = await (await import("./tests.js")).default();
  try {
    exports[name]();
  } catch (error) {
    return String(error);
  } finally {
    // The console hears of some GL errors a moment late.
    await new Promise(resolve => setTimeout(resolve, 30));
  }
}

const module = await WebAssembly.compile(await readFile(join(folder, "tests_bg.wasm")));
const names = WebAssembly.Module.exports(module).map(({ name }) => name);
const tests = names.filter(name => name.startsWith("test ") && name.includes(filter)).sort();

await withBrowser(folder, async open => {
  const { page, notes, complaints } = await open("empty.html");
  let failed = 0;
  for (const name of tests) {
    // A panic leaves an instance unusable, and a page may have only a few contexts.
    await page.reload();
    const thrown = await page.evaluate(run, name);
    const isAskedFor = text => name.endsWith("a_lost_context") && text.includes("CONTEXT_LOST_WEBGL");
    const faults = [thrown ?? [], complaints.splice(0).filter(text => !isAskedFor(text))].flat();
    notes.splice(0).forEach(note => console.log(note));
    if (faults.length > 0) console.log(`${name} FAILED\n${faults.join("\n")}\n`);
    failed += faults.length > 0;
  }
  console.log(`${tests.length - failed} passed; ${failed} failed`);
  process.exitCode = failed > 0 || tests.length === 0 ? 1 : 0;
});
