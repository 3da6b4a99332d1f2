// Opens the simulator's replay pages in headless Chromium, offline, and uses them as a person would.
//
//   cargo test --test sim replay
//   cargo run --release --example smart_city -- --seeds 1 --out target/smart_city
//   npm install --prefix tests/replay --no-package-lock
//   node tests/replay/check.mjs
//
// Screenshots go to target/tmp/replay. Set CHROMIUM if the browser is not `chromium` on the PATH.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const target = fileURLToPath(new URL("../../target", import.meta.url));
const pages = resolve(process.env.CARGO_TARGET_DIR ?? target, "tmp/replay");
// As in tests/sim/replay.rs.
const MARKUP = `</script><b id="bold">&amp; 'x' \\ é <!--<script>`;

const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
assert(executablePath, "there is no chromium on the PATH: install it, or set CHROMIUM");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/** Runs `check` on a page, which must raise no error and ask for no other file. */
function testPage(title, file, check, viewport = { width: 1280, height: 640 }) {
  test(title, async () => {
    const path = resolve(pages, file);
    assert(existsSync(path), `${path} is missing: see the top of this script`);
    const [page, faults, url] = [await browser.newPage({ viewport, offline: true }), [], pathToFileURL(path).href];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url() !== url && faults.push(request.url()));
    await page.goto(url);
    await check(page);
    await page.screenshot({ path: join(pages, `${title.replaceAll(/\W+/g, "-")}.png`) });
    assert.deepEqual(faults, []);
    await page.close();
  });
}

const scrubTo = (page, frame) => page.locator("#scrub").fill(String(frame));

async function hover(page, place) {
  const [x, y] = await page.evaluate((place) => toPixels(place), place);
  await page.hover("#map", { position: { x, y } });
  return page.textContent("#tip");
}

const colourAt = (page, place) =>
  page.evaluate((place) => [...pen.getImageData(...toPixels(place).map(Math.floor), 1, 1).data], place);

testPage("hovering gives the value at that time", "gradient.html", async (page) => {
  assert.equal(await hover(page, [2, 0]), "device 2\nat 2, 0\nstarting");
  await scrubTo(page, 3);
  assert.equal(await hover(page, [2, 0]), "device 2\nat 2, 0\ndistance: inf");
  await scrubTo(page, 30);
  assert.equal(await hover(page, [3, 2]), "device 17\nat 3, 2\ndown");
  assert.match(await hover(page, [6, 0.5]), /^device 35\n/);
  await hover(page, [4.5, 3.5]);
  assert(await page.isHidden("#tip"));
  // Two up, two along and two down, round the wall.
  assert.equal(await hover(page, [2, 0]), "device 2\nat 2, 0\ndistance: 6");
});

testPage("colours follow the legend", "gradient.html", async (page) => {
  assert.match(await page.textContent("#legend"), /^distance010inf.*starting.*down.*one-way link$/);
  await scrubTo(page, 3);
  assert.deepEqual(await colourAt(page, [0, 0]), [68, 1, 84, 255]);
  assert.deepEqual(await colourAt(page, [6, 0]), [181, 181, 181, 255]);
  await scrubTo(page, 30);
  assert.deepEqual(await colourAt(page, [6, 2]), [238, 216, 30, 255]);
});

testPage("links change with time and can be hidden", "gradient.html", async (page) => {
  const isDrawn = async (place) => (await colourAt(page, place))[3] > 0;
  await scrubTo(page, 10);
  assert(await isDrawn([3.5, 2]));
  await scrubTo(page, 20);
  assert(!(await isDrawn([3.5, 2])));
  await scrubTo(page, 10);
  assert(await isDrawn([3.5, 2]));
  assert(!(await isDrawn([5.5, 0.25])), "a link of the device that joins later is left over");
  await page.uncheck("#links");
  assert(!(await isDrawn([3.5, 2])));
});

testPage("it plays, pauses and stops at the end", "gradient.html", async (page) => {
  await page.click("#play");
  await page.waitForFunction(() => scrub.valueAsNumber >= 1 && (byId("play").click(), true));
  const paused = await page.textContent("#time");
  await page.waitForTimeout(600);
  assert.equal(await page.textContent("#time"), paused);
  await scrubTo(page, 28);
  await page.click("#play");
  await page.waitForFunction(() => byId("play").textContent === "Play");
  assert.equal(await page.textContent("#time"), "30 s");
});

testPage("the chart has a cursor and scrubs", "gradient.html", async (page) => {
  const middle = async (locator) => {
    const { x, width } = await locator.boundingBox();
    return x + width / 2;
  };
  const tick = page.locator('#charts text[dy="20"]', { hasText: /^20$/ });
  await tick.click();
  assert.equal(await page.textContent("#time"), "20 s");
  assert(Math.abs((await middle(page.locator(".cursor"))) - (await middle(tick))) < 1.5);
});

testPage("it fits a phone", "gradient.html", async (page) => {
  await scrubTo(page, 30);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}, { width: 380, height: 720 });

testPage("text stays text in the page", "text.html", async (page) => {
  assert.equal(await page.title(), MARKUP);
  assert.equal(await page.textContent("h1"), MARKUP);
  assert.equal(await page.textContent("#legend"), MARKUP + MARKUP);
  assert.equal(await hover(page, [1, 0]), `device 1 (${MARKUP})\nat 1, 0\n${MARKUP}: ${MARKUP}\n${MARKUP}`);
  assert.equal(await page.locator("#bold").count(), 0);
});

testPage("text stays text in a chart", "text.svg", async (page) => {
  assert.equal(await page.locator("parsererror").count(), 0);
  const texts = await page.locator("text").allTextContents();
  assert.equal(texts.filter((text) => text === MARKUP).length, 4);
});

testPage("a long run is sampled", "long.html", async (page) => {
  assert.equal(await page.textContent("#notice"), "Showing 314 of 5004 frames.");
  await scrubTo(page, 313);
  assert.equal(await page.textContent("#time"), "5003 s");
});

testPage("a large network is sampled", "large.html", async (page) => {
  assert.match(await page.textContent("#notice"), /^Showing one device in 2\./);
  assert.match(await hover(page, [10, 1]), /^device 160\n/);
});

testPage("an empty replay says so", "empty.html", async (page) => {
  assert.equal(await page.textContent("#notice"), "No frames were captured.");
});

testPage("the smart city shows its area, channel and blackout", join(target, "smart_city/smart_city.html"), async (page) => {
  await scrubTo(page, 100);
  assert.equal(await page.textContent("#time"), "200 s");
  assert.match(await page.textContent("#legend"), /channel.*inspected area.*down/);
  assert.match(await hover(page, [459.5, 52.6]), /^device 1\n.*\npart: channel\n.*\nreported: [1-9]/);
  assert.notDeepEqual(await colourAt(page, [279.6, 172.4]), [0, 0, 0, 0]);
  await page.mouse.move(0, 0);
});
