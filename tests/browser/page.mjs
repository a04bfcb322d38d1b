// usage: node page.mjs FOLDER PICTURES
// Uses the demo's page as a visitor does, and leaves screenshots in PICTURES.
import assert from "node:assert/strict";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { withBrowser } from "./browser.mjs";

const [folder, pictures] = process.argv.slice(2);
const BACKGROUND = "16,18,26";
const FRAMES_TO_MOVE = 12;

const ES = "#version 300 es\n";
const FRAGMENT = `${ES}precision mediump float;\nin vec2 uv;\nout vec4 color;\nvoid main() { color = vec4(uv, 0, 1); }`;
const COMPUTE = "#version 430\nlayout(local_size_x = 1) in;\nvoid main() { nope; }";
const GEOMETRY = "#version 330\nlayout(points) in;\nin vec4 a[];\nvoid main() { gl_Position = a[0]; EmitVertex(); }";
const SIZED = "layout(std140) uniform Lights { float a[MAX]; };";

// Runs in the page. Animates for one frame only, since in software they would queue up, and returns its pixels.
async function nextFrame() {
  const moving = document.getElementById("moving");
  moving.click();
  // This comes after the page's own drawing in the same frame.
  await new Promise(requestAnimationFrame);
  moving.click();
  const context = new OffscreenCanvas(160, 120).getContext("2d");
  context.imageSmoothingEnabled = false;
  context.drawImage(document.getElementById("canvas"), 0, 0, 160, 120);
  const { data } = context.getImageData(0, 0, 160, 120);
  return Array.from({ length: 160 * 120 }, (_, index) => data.slice(4 * index, 4 * index + 3).join()).join(" ");
}

// They come as one string, which crosses from the page much faster than a list.
const nextPixels = async page => (await page.evaluate(nextFrame)).split(" ");

async function movesOn(page, first) {
  for (let frame = 0; frame < FRAMES_TO_MOVE; frame++) {
    if (!isDeepStrictEqual(await nextPixels(page), first)) return true;
  }
  return false;
}

// Fills each box, and returns what the page then says. `red` has the texts that it shows as mistakes.
async function enter(page, shader, { stage = "vertex", header = "", macros = "" } = {}) {
  await page.evaluate(values => {
    for (const [id, value] of Object.entries(values)) document.getElementById(id).value = value;
  }, { stage, header, macros });
  await page.fill("#shader", shader);
  return page.evaluate(() => ({
    status: document.getElementById("status").textContent,
    findings: document.getElementById("findings").textContent,
    red: Array.from(document.querySelectorAll("#findings .bad"), element => element.textContent),
  }));
}

const sceneNames = page => page.locator("#scene option").allTextContents();

async function introduction({ page }) {
  assert.match(await page.textContent("header"), /GLSL block.*Rust structs.*Derived is.*queried is/s);
}

async function scenes({ page }) {
  const names = await sceneNames(page);
  assert.ok(names.includes("ubo-cubes") && names.includes("mismatch"), names.join());
  for (const name of names) {
    await page.selectOption("#scene", name);
    assert.doesNotMatch(await page.textContent("#tables"), /left out/, `${name} is offered and cannot run`);
    const first = await nextPixels(page);
    assert.equal(first[0], BACKGROUND, name);
    assert.ok(first.filter(pixel => pixel !== BACKGROUND).length > first.length / 20, `${name} is empty`);
    assert.ok(await movesOn(page, first), `${name} stands still`);
    assert.ok(await page.locator("#tables .good").count() > 1, `${name} has no table`);
    assert.equal(await page.locator("#tables .bad").count(), 0, `${name} differs from the driver`);
    if (name === "ubo-cubes") {
      const has = (...on) => first.some(pixel => pixel.split(",").every((value, index) => on[index] ? value > 100 : value == 0));
      assert.ok(has(1, 0, 0) && has(0, 1, 0) && has(0, 0, 1) && has(1, 1, 0), "each program has its colour");
    }
    await page.locator("#canvas").screenshot({ path: join(pictures, `${name}.png`) });
  }
}

async function pasting({ page, requests }) {
  const before = requests.length;
  const paste = async (text, boxes) => (await enter(page, text, boxes)).findings;
  assert.match(await page.textContent("#findings"), /the driver agrees112 bytes.*saves 16 bytes.*pub struct Camera/s);
  await paste("#version 450\nlayout(std140) uniform B { float a; vec2 b; };");
  const cells = await page.locator(".map td").evaluateAll(all => all.map(cell => [cell.textContent, cell.colSpan]));
  assert.deepEqual(cells, [["a", 1], ["padding", 1], ["b", 2]]);
  assert.match(await page.textContent("#findings"), /agrees, given the declaration alone/);
  assert.match(await paste("#version 450\nlayout(std430) buffer B { float a[]; };"), /Vec<f32>/);
  assert.match(await paste("uniform B { float a; };"), /ReflectedBuffer.*this driver chose/s);
  assert.match(await paste("\n\nuniform B { float a[N]; };"), /Line 3: .*`N`.*3 \| uniform B/s);
  assert.match(await paste("#version 300 es\nvoid main() { nope; }"), /:2.*nope/s);
  assert.match(await paste('#include "/etc/passwd"'), /Line 1: .*passwd/s);
  assert.match(await paste(""), /empty/);
  const joined = "#ifdef FOG\nlayout(std140) uniform Fog { float layers[LAYERS]; };\n#endif\nvoid main() { gl_Position = vec4(layers[2]); }";
  assert.match(await paste(joined), /nothing is declared because `FOG`.*under Macros/s);
  assert.match(await paste(joined, { macros: "FOG", header: "#version 300 es\n#define LAYERS 3" }), /the driver agrees48 bytes/);
  const both = "#type vertex\nlayout(std140) uniform A { float a; };\n#type fragment\nlayout(std140) uniform B { float b; };";
  assert.match(await paste(both), /pub struct A.*pub struct B/s);
  const markup = '<img src="/leak" onerror="document.title = 1"><b>bold</b>';
  for (const text of [`#error ${markup}`, `// ${markup}\nuniform float a;`]) {
    assert.match(await paste(text), /img src="\/leak"/);
    assert.equal(await page.locator("#findings img, #findings b").count(), 0);
  }
  for (const macros of [markup, `A = "${markup}"`]) {
    assert.match(await paste("uniform float a;", { macros }), /<img/);
    assert.equal(await page.locator("#findings img, #findings b").count(), 0);
  }
  assert.deepEqual(requests.slice(before), []);
}

async function compiling({ page }) {
  const vertex = `${ES}out vec2 uv;\nvoid main() { gl_Position = vec4(0); }`;
  const both = vertex => `#type vertex\n${vertex}\n#type fragment\n${FRAGMENT}`;
  for (const [text, boxes, expected] of [
    [vertex, {}, /^The vertex shader compiles in this browser.$/],
    ["#version 100\nattribute vec4 a;\nvoid main() { gl_Position = a; }", {}, /^The vertex shader compiles/],
    [FRAGMENT, { stage: "fragment" }, /^The fragment shader compiles.*not linked/],
    [both(vertex), {}, /^The vertex shader compiles.*fragment shader compiles.*They link/],
    // A fragment shader with this header would lack a precision, and the page's own must not be given it.
    ["void main() { gl_Position = vec4(t); }", { header: `${ES}uniform float t;` }, /^The vertex shader compiles/],
  ]) {
    const { status, red } = await enter(page, text, boxes);
    assert.deepEqual(red, [], text);
    assert.match(status, expected);
  }
  const wrong = await enter(page, FRAGMENT.replace("uv, 0", "nope, 0"), { stage: "fragment", macros: "A B" });
  assert.match(wrong.status, /^1 problem.*fragment shader does not compile/);
  assert.match(wrong.findings, /shader:5: .*nope/);
  assert.match((await enter(page, both(vertex.replace("uv", "st")))).status, /^1 problem.*does not link/);
  assert.match((await enter(page, "uniform B {")).status, /^1 problem.*Nothing was compiled/);
}

async function notCompiled({ page }) {
  for (const [text, stage, reason] of [
    ["#version 330 core\nvoid main() { gl_Position = nope; }", "vertex", /it is `#version 330 core`/],
    ["void main() { gl_Position = nope; }", "vertex", /no `#version`/],
    [`${ES}uniform float a;`, "vertex", /no `main`/],
    [COMPUTE, "compute", /WebGL 2 has no compute shaders/],
    [GEOMETRY, "geometry", /WebGL 2 has no geometry shaders/],
    [GEOMETRY, "", /no stage/],
  ]) {
    const { status, findings, red } = await enter(page, text, { stage });
    assert.match(status, /^The [a-z ]+ was not compiled.$/);
    assert.match(findings, reason);
    assert.match(findings, /a mistake in a function would not be found/);
    assert.deepEqual(red, [], text);
  }
  const { status, red } = await enter(page, `${ES}#extension GL_NO_such : require\nvoid main() { gl_Position = vec4(0); }`);
  assert.deepEqual([status, red], ["The vertex shader needs an extension that this browser lacks.", []]);
}

async function uncheckedBlocks({ page }) {
  for (const [block, reason] of [
    ["layout(std430) buffer B { float a[]; };", /no storage blocks/],
    ["struct S { dvec3 a; }; layout(std140) uniform B { S s; };", /no doubles/],
    ["layout(std140) uniform B { layout(offset = 16) float a; };", /no `offset`/],
    ["layout(std140) uniform B { float a[2][2]; };", /no arrays of arrays/],
    ["layout(packed) uniform B { float a; };", /no `packed`/],
    ["layout(std140) uniform B { vec4 a[1000000]; };", /too large/],
  ]) {
    const { status, findings, red } = await enter(page, `#version 450\n${block}\nlayout(std140) uniform C { float c; };`);
    assert.doesNotMatch(findings, /<vertex shader>|compute|does not (compile|link)/, "it cites the page's own shader");
    assert.deepEqual(red, [], block);
    assert.match(findings, reason);
    assert.match(status, /checked against the driver: 1 of 2/);
  }
}

async function stageHints({ page }) {
  const vertex = `${ES}out vec4 tint;\nvoid main() { gl_Position = vec4(0); } // gl_FragCoord`;
  for (const [text, stage, hint] of [
    [FRAGMENT, "vertex", /looks like a fragment shader/],
    [FRAGMENT.replace("out", "layout(location = 0) out"), "vertex", /looks like a fragment shader/],
    [FRAGMENT.replace("300 es", "330 core"), "vertex", /looks like a fragment shader/],
    [FRAGMENT.replace("uv, 0", "gl_FragCoord.xy, 0"), "vertex", /`gl_FragCoord`, so it was read as a fragment shader/],
    [GEOMETRY, "vertex", /read as a geometry shader/],
    [COMPUTE, "vertex", /read as a compute shader/],
    [vertex, "fragment", /read as a vertex shader/],
  ]) {
    const { status, findings, red } = await enter(page, text, { stage });
    assert.match(findings, hint);
    assert.match(status, /^Check the stage/);
    assert.deepEqual(red, [], text);
  }
  assert.doesNotMatch((await enter(page, vertex)).findings, /under Stage/);
}

async function macros({ page }) {
  for (const [macros, expected] of [
    ["MAX = 4", ["MAX 4"]],
    ["MAX=4", ["MAX 4"]],
    ["MAX 4;", ["MAX 4"]],
    ["A=1 MAX=4 B", ["A 1", "MAX 4", "B 1"]],
    ["MAX = 4, B", ["MAX 4", "B 1"]],
    ["A MAX = A + 3 UP = vec3(0, A, 0)", ["A 1", "MAX A + 3", "UP vec3(0, A, 0)"]],
    ["#define MAX 4", ["MAX 4"]],
    ["#define FOG #define P highp float #define MAX (2 * 2) // lights", ["FOG ", "P highp float", "MAX (2 * 2) // lights"]],
  ]) {
    const { findings } = await enter(page, SIZED, { macros });
    assert.match(findings, /pub a: .*f32. 4\b/, macros);
    assert.equal(await page.textContent("#defines"), expected.map(define => `#define ${define}`).join("\n"));
  }
  for (const [macros, message] of [["= 4", /needs a name/], ["4", /cannot name/], ["é = é", /cannot name/], ["#define F(x) x", /under Header/], ["#", /under Header/]]) {
    assert.match((await enter(page, SIZED, { macros })).red.join(), message);
  }
}

async function editing({ page }) {
  // The key and the click come in one task, so no timer can bring the findings up to date between them.
  const copyAfterTyping = (id, text) => page.evaluate(([id, text]) => {
    const box = document.getElementById(id);
    box.focus();
    box.setSelectionRange(box.value.length, box.value.length);
    document.execCommand("insertText", false, text);
    document.getElementById("copy").click();
  }, [id, text]);
  await enter(page, `in vec2 uv;\n${SIZED}`, { macros: "MAX=1" });
  for (const [id, text, expected] of [
    ["shader", " uniform float typed;", /pub typed: f32/],
    ["macros", "2", /pub a: .*f32. 12\b/],
    ["header", "uniform int above;", /pub above: i32/],
  ]) {
    await copyAfterTyping(id, text);
    await page.getByText("Copied.").waitFor();
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), expected);
  }
  assert.match(await page.textContent("#rust"), /pub uv/);
  await page.selectOption("#stage", "fragment");
  assert.doesNotMatch(await page.textContent("#rust"), /pub uv/);
  assert.equal(await page.getByText("Copied.").count(), 0);
  await page.fill("#shader", "uniform B {");
  assert.ok(await page.isDisabled("#copy"));
}

async function narrowTables({ page }) {
  for (const name of await sceneNames(page)) {
    await page.selectOption("#scene", name);
    await assertFits(page, name);
  }
  const long = "a_long_name_".repeat(8);
  await enter(page, `layout(std140) uniform B${long} { float ${long}; vec4 a[4000]; float b; };`);
  await assertFits(page, "a block with long names");
}

async function assertFits(page, what) {
  const isTooWide = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth ||
    Array.from(document.querySelectorAll("table")).some(table => table.offsetWidth > table.parentElement.offsetWidth));
  assert.ok(!isTooWide, `${what} is too wide`);
}

async function keyboard({ page }) {
  const tabTo = async id => {
    await page.keyboard.press("Tab");
    assert.equal(await page.evaluate(() => document.activeElement.id), id);
  };
  await tabTo("scene");
  await page.keyboard.press("ArrowUp");
  assert.match(await page.textContent("#tables"), /height field/);
  await tabTo("moving");
  await tabTo("shader");
  await page.keyboard.press("Control+A");
  await page.keyboard.type("layout(std140) uniform Typed { float a; vec3 b; float c[9]; };");
  await tabTo("header");
  await tabTo("macros");
  await tabTo("stage");
  await tabTo("copy");
  await page.keyboard.press("Space");
  await page.getByText("Copied.").waitFor();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /pub struct Typed/);
}

async function lostContext({ page, complaints }) {
  const names = await sceneNames(page);
  await enter(page, "layout(std140) uniform B { float a; };");
  await page.evaluate(() => (window.loser = document.getElementById("canvas").getContext("webgl2").getExtension("WEBGL_lose_context")).loseContext());
  await page.getByText("taken the WebGL context away").waitFor();
  assert.match(await page.textContent("#findings"), /Not checked.*no WebGL 2 context.*pub struct/s);
  await page.evaluate(() => window.loser.restoreContext());
  await page.locator("#trouble").waitFor({ state: "hidden" });
  assert.equal((await nextPixels(page))[0], BACKGROUND);
  assert.match(await page.textContent("#findings"), /the driver agrees/);
  assert.deepEqual(await sceneNames(page), names);
  complaints.splice(0, Infinity, ...complaints.filter(text => !text.includes("CONTEXT_LOST_WEBGL")));
}

async function missingFiles({ page }) {
  for (const file of ["page.js", "layout_web.js", "layout_web_bg.wasm"]) {
    await page.route(`**/${file}`, route => route.fulfill({ status: 404 }), { times: 1 });
    await page.reload();
    await page.locator("#trouble", { hasText: file === "page.js" ? "could not run page.js" : `${file} did not load` }).waitFor();
    assert.ok(await page.isHidden("#shader"), "it shows controls that do nothing");
  }
}

async function noWebGl({ page }) {
  await page.addInitScript(() => HTMLCanvasElement.prototype.getContext = () => null);
  await page.reload();
  await page.locator("#rust").waitFor();
  assert.match(await page.textContent("#trouble"), /^There are no scenes.*this browser has no WebGL 2/);
  assert.match(await page.textContent("#status"), /was not compiled.*was not checked/);
  assert.ok(await page.isHidden("#scene"));
  assert.equal(await page.locator("#findings .bad, #findings .good").count(), 0);
}

await withBrowser(folder, async open => {
  const desktop = [introduction, scenes, pasting, compiling, notCompiled, uncheckedBlocks, stageHints, macros, editing, lostContext];
  for (const [name, width, steps] of [["desktop", 1280, desktop], ["phone", 360, [keyboard, narrowTables]]]) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const visit = await open("index.html", { viewport: { width, height: 800 }, reducedMotion: "reduce", permissions });
    const { page, complaints } = visit;
    await page.locator("#rust").waitFor();
    await page.screenshot({ path: join(pictures, `${name}.png`), fullPage: true });
    await assertFits(page, "the page");
    for (const step of steps) await step(visit);
    await assertFits(page, "the page");
    assert.deepEqual([complaints, await page.textContent("#trouble")], [[], ""]);
    await page.close();
    console.log(`the page works at ${width} pixels`);
  }
  const visit = await open("index.html", { reducedMotion: "reduce" });
  await visit.page.locator("#rust").waitFor();
  for (const step of [missingFiles, noWebGl]) await step(visit);
  console.log("the page says what it lacks");
});
