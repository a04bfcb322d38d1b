// Wires the controls to the WebAssembly module, which does the rest.
const { canvas, content, copied, copy, findings, header, macros, moving, scene, scenes, shader, stage, status, tables, trouble } =
  Object.fromEntries(Array.from(document.querySelectorAll("[id]"), element => [element.id, element]));
let wasm, gl, seconds = 0, before = 0, isStale = true;

const causeOf = error => error.message ?? error;

// Returns whether the work succeeded.
function guarded(work) {
  try {
    work();
    return true;
  } catch (error) {
    trouble.textContent = `The scene has stopped: ${causeOf(error)}`;
    return false;
  }
}

function open() {
  [seconds, isStale] = [0, true];
  guarded(() => gl?.open(scene.value, tables));
}

function start() {
  try {
    gl = new wasm.Stage(canvas);
    trouble.textContent = "";
    scenes.hidden = false;
    if (!scene.length) scene.append(...gl.scenes().map(name => new Option(name, name, false, name === "torus")));
  } catch (error) {
    trouble.textContent = `There are no scenes, and no shader is compiled, because ${causeOf(error)}. ` +
      "You still get the byte maps and the Rust.";
  }
  open();
  show();
}

function frame(now) {
  if (moving.checked) seconds += Math.min(now - before, 100) / 1000;
  if ((moving.checked || isStale) && !guarded(() => gl?.draw(seconds))) moving.checked = false;
  [before, isStale] = [now, false];
  requestAnimationFrame(frame);
}

// This runs within each edit's event, so neither the findings nor Copy can be behind the boxes.
function show() {
  const pasted = new wasm.Pasted(shader.value, stage.value, header.value, macros.value);
  try {
    status.textContent = (gl ?? wasm).inspect(pasted, findings);
  } catch (error) {
    findings.replaceChildren();
    status.textContent = `Nothing was checked: ${causeOf(error)}`;
  }
  copied.textContent = "";
  copy.disabled = !document.getElementById("rust");
  pasted.free();
}

async function copyRust() {
  const rust = document.getElementById("rust");
  getSelection().selectAllChildren(rust);
  const isCopied = await navigator.clipboard?.writeText(rust.textContent).then(() => true, () => false);
  copied.textContent = isCopied ? "Copied." : "Selected; copy it yourself.";
}

function loseContext(event) {
  // This asks the browser to give it back.
  event.preventDefault();
  gl?.free();
  gl = undefined;
  trouble.textContent = "The browser has taken the WebGL context away. The scene returns with it.";
  show();
}

function run() {
  content.hidden = false;
  moving.checked = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  scene.onchange = open;
  shader.oninput = header.oninput = macros.oninput = stage.oninput = show;
  copy.onclick = copyRust;
  canvas.addEventListener("webglcontextlost", loseContext);
  canvas.addEventListener("webglcontextrestored", start);
  start();
  requestAnimationFrame(frame);
}

// The import is dynamic, since a static one that fails would stop this script before it could say so.
async function load() {
  let file = "layout_web.js";
  try {
    wasm = await import(`./${file}`);
    file = "layout_web_bg.wasm";
    await wasm.default();
    return true;
  } catch (error) {
    console.error(error);
    trouble.textContent = `The page cannot start, because ${file} did not load. ` +
      "Check that the server has that file and that your browser allows WebAssembly, and then reload.";
    return false;
  }
}

trouble.textContent = "Loading the WebAssembly module…";
if (await load()) run();
