// Wires the controls to the WebAssembly module, which does the rest.
import load, { Pasted, Stage, inspect, scenes } from "./layout_web.js";

const { canvas, copy, findings, header, inspect: button, macros, moving, scene, shader, stage, status, tables, trouble } =
  Object.fromEntries(Array.from(document.querySelectorAll("[id]"), element => [element.id, element]));
let gl, seconds = 0, before = 0, isStale = true;

// Returns whether the work succeeded.
function guarded(work) {
  try {
    work();
    return true;
  } catch (error) {
    trouble.textContent = `Stopped: ${error.message ?? error}`;
    return false;
  }
}

function open() {
  [seconds, isStale] = [0, true];
  guarded(() => gl?.open(scene.value, tables));
}

function start() {
  trouble.textContent = "";
  guarded(() => gl = new Stage(canvas));
  open();
}

function frame(now) {
  if (moving.checked) seconds += Math.min(now - before, 100) / 1000;
  if ((moving.checked || isStale) && !guarded(() => gl?.draw(seconds))) moving.checked = false;
  [before, isStale] = [now, false];
  requestAnimationFrame(frame);
}

function show() {
  const pasted = new Pasted(shader.value, stage.value, header.value, macros.value);
  guarded(() => (gl ? gl.inspect.bind(gl) : inspect)(pasted, findings));
  pasted.free();
  const problems = findings.querySelectorAll(".bad").length;
  status.textContent = problems ? `${problems} to look at below.` : "No problems.";
  copy.disabled = !document.getElementById("rust");
}

await load();
scene.append(...scenes().map(name => new Option(name)));
scene.value = "torus";
moving.checked = !matchMedia("(prefers-reduced-motion: reduce)").matches;
scene.onchange = open;
button.onclick = stage.onchange = show;
shader.onpaste = () => setTimeout(show);
copy.onclick = async () => {
  const rust = document.getElementById("rust");
  getSelection().selectAllChildren(rust);
  const isCopied = await navigator.clipboard?.writeText(rust.textContent).then(() => true, () => false);
  status.textContent = isCopied ? "Copied." : "Selected; copy it yourself.";
};
canvas.addEventListener("webglcontextlost", event => {
  // This asks the browser to give it back.
  event.preventDefault();
  gl?.free();
  gl = undefined;
  trouble.textContent = "The browser has taken the WebGL context away. The scene returns with it.";
});
canvas.addEventListener("webglcontextrestored", start);
start();
show();
requestAnimationFrame(frame);
