// Each of these opens `url` in a new profile, and returns the function that closes the browser.
// `complain` hears each warning in its console, and `fail` that it has ended before its time.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { launchChromium, watchConsole } from "./browser.mjs";

export async function chromium(url, { complain, fail }) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  watchConsole(page, complain);
  page.on("crash", () => fail(new Error("the page crashed")));
  await page.goto(url, { waitUntil: "commit" });
  return () => browser.close();
}

export async function firefox(url, listeners) {
  const home = await newHome();
  await copyFile(new URL("firefox-preferences.js", import.meta.url), join(home, "user.js"));
  const command = ["firefox-esr", "--no-remote", "--profile", home, url];
  // The page's warnings have its address, or none. Firefox's own scripts have another.
  const warning = /^JavaScript (warning|error): (http:\/\/127\.0\.0\.1|, line 0: .*WebGL)/;
  const settings = { MOZ_CRASHREPORTER_DISABLE: "1", MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1" };
  // It repeats why a link fails, as the tests make some do, and remarks on the speed of reading a buffer back.
  const harmless = /linkProgram: (Failed to link|Varying .*not linkable)|getBufferSubData: .*pipeline stalls/;
  const complain = text => harmless.test(text) || listeners.complain(text);
  return startProgram({ command, home, settings, warning }, { ...listeners, complain });
}

export async function webkit(url, listeners) {
  const command = [process.env.LAYOUT_MINIBROWSER, "--enable-write-console-messages-to-stdout=true", url];
  const warning = /CONSOLE .*\b(WARN|ERROR)\b/;
  return startProgram({ command, home: await newHome(), settings: {}, warning }, listeners);
}

const newHome = () => mkdtemp(join(tmpdir(), "layout-browser-"));

// For a browser that prints its console. The lines that match `warning` are its complaints.
function startProgram({ command, home, settings, warning }, { complain, fail }) {
  const { PATH, DISPLAY, XAUTHORITY } = process.env;
  const env = { PATH, DISPLAY, XAUTHORITY, HOME: home, NO_AT_BRIDGE: "1", ...settings };
  const child = spawn("stdbuf", ["--output=L", ...command], { env, stdio: ["ignore", "pipe", "pipe"] });
  const others = [];
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on("line", line => warning.test(line) ? complain(line) : others.push(line));
  }
  const ended = once(child, "close");
  child.on("exit", () => fail(new Error(`${command[0]} has ended:\n${others.slice(-20).join("\n")}`)));
  return async () => {
    child.kill();
    await ended;
    await rm(home, { recursive: true, maxRetries: 5 });
  };
}
