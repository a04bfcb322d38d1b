// usage: node suite.mjs chromium|firefox|webkit FOLDER [FILTER]
// Runs each function that FOLDER/tests_bg.wasm exports as "test NAME". A warning in the console fails it.
import { fileURLToPath } from "node:url";
import * as launchers from "./launchers.mjs";
import { serve } from "./server.mjs";

const [browser, folder, filter = ""] = process.argv.slice(2);
const MINUTE = 60_000;
const PATIENCE = 30 * MINUTE;

// What the page's last call earns. It shows that the console is heard, and that all before it has arrived.
const LAST_WARNING = /\b(hint|glHint)\b/;
// The warnings that these tests cannot but earn.
const ASKED_FOR = {
  "test driver::findings::an_incomplete_framebuffer": /checkFramebufferStatus: Framebuffer not complete/,
  "test driver::webgl::a_lost_context": /CONTEXT_LOST_WEBGL|context was lost/,
  "test driver::warm_frames::a_failed_relink_or_a_deleted_program": /getProgramParame?ter: .*deleted/,
};

const complaints = [];
const tally = { passed: 0, failed: 0 };
let finish, fail, deadline, isOver = false;
const finished = new Promise((...settle) => [finish, fail] = settle);

function expect(what, within) {
  clearTimeout(deadline);
  deadline = setTimeout(() => fail(new Error(`waited in vain for ${what}\n${complaints.join("\n")}`)), within);
}

function judge({ name, notes, faults }) {
  faults.push(...complaints.splice(0).filter(text => !ASKED_FOR[name]?.test(text)));
  notes.forEach(note => console.log(note));
  if (faults.length > 0) console.log(`${name} FAILED\n${faults.join("\n")}\n`);
  tally[faults.length > 0 ? "failed" : "passed"]++;
}

function answer(message) {
  expect("the next test", PATIENCE);
  switch (message.kind) {
    case "start":
      console.log(message.browser);
      return message.exports.filter(name => name.startsWith("test ") && name.includes(filter)).sort();
    case "outcome":
      judge(message);
      return null;
    case "end":
      isOver = true;
      expect("a warning that was provoked, so the console is not being heard", MINUTE);
      return null;
  }
}

const complain = text => isOver && LAST_WARNING.test(text) ? finish() : complaints.push(text);
const server = await serve([folder, fileURLToPath(new URL("static", import.meta.url))], answer);
const close = await launchers[browser](`${server.origin}/suite.html`, { complain, fail });
try {
  expect("the page", 5 * MINUTE);
  await finished;
} finally {
  clearTimeout(deadline);
  await close();
  server.close();
}
if (complaints.length > 0) judge({ name: "the time after the last test", notes: [], faults: [] });
console.log(`${tally.passed} passed; ${tally.failed} failed`);
process.exitCode = tally.failed > 0 || tally.passed === 0 ? 1 : 0;
