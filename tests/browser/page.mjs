// usage: node page.mjs FOLDER PICTURES
// Uses the demo's page as a visitor does, and leaves screenshots in PICTURES.
import assert from "node:assert/strict";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { withBrowser } from "./browser.mjs";

const [folder, pictures] = process.argv.slice(2);
const BACKGROUND = "16,18,26";
const FRAMES_TO_MOVE = 12;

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

async function scenes({ page }) {
  for (const name of await page.locator("#scene option").allTextContents()) {
    await page.selectOption("#scene", name);
    if (["particles", "culling"].includes(name)) {
      assert.match(await page.textContent("#tables"), /left out.*compute shaders/);
      continue;
    }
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
  const paste = async text => {
    await page.fill("#shader", text);
    await page.click("#inspect");
    return page.textContent("#findings");
  };
  assert.match(await page.textContent("#findings"), /the driver agrees112 bytes.*saves 16 bytes.*pub struct Camera/s);
  await paste("#version 450\nlayout(std140) uniform B { float a; vec2 b; };");
  const cells = await page.locator(".map td").evaluateAll(all => all.map(cell => [cell.textContent, cell.colSpan]));
  assert.deepEqual(cells, [["a", 1], ["padding", 1], ["b", 2]]);
  assert.match(await page.textContent("#findings"), /agrees, given the declaration alone/);
  assert.match(await paste("#version 450\nlayout(std430) buffer B { float a[]; };"), /could not be asked.*Vec<f32>/s);
  assert.match(await paste("uniform B { float a; };"), /ReflectedBuffer.*this driver chose/s);
  assert.match(await paste("\n\nuniform B { float a[N]; };"), /Line 3: .*`N`.*3 \| uniform B/s);
  assert.match(await paste("#version 300 es\nvoid main() { nope; }"), /:2.*nope/s);
  assert.match(await paste('#include "/etc/passwd"'), /Line 1: .*passwd/s);
  assert.match(await paste(""), /empty/);
  const joined = "#ifdef FOG\nlayout(std140) uniform Fog { float layers[LAYERS]; };\n#endif\nvoid main() { gl_Position = vec4(layers[2]); }";
  assert.match(await paste(joined), /nothing is declared because `FOG`.*under Macros/s);
  await page.fill("#macros", "FOG");
  await page.fill("#header", "#version 300 es\n#define LAYERS 3");
  assert.match(await paste(joined), /the driver agrees48 bytes/);
  await page.fill("#macros", "");
  await page.fill("#header", "");
  const both = "#type vertex\nlayout(std140) uniform A { float a; };\n#type fragment\nlayout(std140) uniform B { float b; };";
  assert.match(await paste(both), /pub struct A.*pub struct B/s);
  const markup = '<img src="/leak" onerror="document.title = 1"><b>bold</b>';
  for (const text of [`#error ${markup}`, `// ${markup}\nuniform float a;`]) {
    assert.match(await paste(text), /img src="\/leak"/);
    assert.equal(await page.locator("#findings img, #findings b").count(), 0);
  }
  assert.deepEqual(requests.slice(before), []);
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
  await tabTo("inspect");
  await page.keyboard.press("Enter");
  await tabTo("copy");
  await page.keyboard.press("Space");
  await page.getByText("Copied.").waitFor();
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /pub struct Typed/);
}

async function lostContext({ page, complaints }) {
  await page.evaluate(() => (window.loser = document.getElementById("canvas").getContext("webgl2").getExtension("WEBGL_lose_context")).loseContext());
  await page.getByText("taken the WebGL context away").waitFor();
  await page.fill("#shader", "layout(std140) uniform B { float a; };");
  await page.click("#inspect");
  assert.match(await page.textContent("#findings"), /could not be asked.*pub struct/s);
  await page.evaluate(() => window.loser.restoreContext());
  await page.locator("#trouble").waitFor({ state: "hidden" });
  assert.equal((await nextPixels(page))[0], BACKGROUND);
  complaints.splice(0, Infinity, ...complaints.filter(text => !text.includes("CONTEXT_LOST_WEBGL")));
}

await withBrowser(folder, async open => {
  for (const [name, width, steps] of [["desktop", 1280, [scenes, pasting, lostContext]], ["phone", 360, [keyboard]]]) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const visit = await open("index.html", { viewport: { width, height: 800 }, reducedMotion: "reduce", permissions });
    const { page, complaints } = visit;
    const fits = async () => assert.ok(await page.evaluate(() => document.documentElement.scrollWidth) <= width, "too wide");
    await page.locator("#rust").waitFor();
    await page.screenshot({ path: join(pictures, `${name}.png`), fullPage: true });
    await fits();
    for (const step of steps) await step(visit);
    await fits();
    assert.deepEqual([complaints, await page.textContent("#trouble")], [[], ""]);
    await page.close();
    console.log(`the page works at ${width} pixels`);
  }
});
