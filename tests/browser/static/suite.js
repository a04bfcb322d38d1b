// The page's half of ../suite.mjs: runs the tests that it is told to, and posts how each went.
const post = async message => (await fetch("/", { method: "POST", body: JSON.stringify(message) })).json();
const module = await WebAssembly.compileStreaming(fetch("tests_bg.wasm"));
const gl = Object.assign(document.createElement("canvas"), { width: 1, height: 1 }).getContext("webgl2");

// A panic leaves an instance unusable, and a page may have only a few contexts. So each test gets a frame.
async function run(name) {
  const frame = Object.assign(document.createElement("iframe"), { src: "frame.html" });
  await new Promise(loaded => document.body.append(Object.assign(frame, { onload: loaded })));
  const outcome = await frame.contentWindow.run(module, name);
  // The console hears of some GL errors a moment late.
  await new Promise(resolve => setTimeout(resolve, 30));
  frame.remove();
  return outcome;
}

function describeBrowser() {
  if (!gl) return `${navigator.userAgent}, which has no WebGL 2`;
  // Firefox needs no extension for it.
  const named = gl.getParameter(gl.RENDERER);
  const unmasked = () => gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL);
  return `${navigator.userAgent}, on ${named.startsWith("WebKit") ? unmasked() : named}`;
}

const exports = WebAssembly.Module.exports(module).map(({ name }) => name);
for (const name of await post({ kind: "start", browser: describeBrowser(), exports })) {
  await post({ kind: "outcome", name, ...await run(name) });
}
await post({ kind: "end" });
// A mistake on purpose, for which the other half waits.
gl.hint(0, 0);
gl.getError();
