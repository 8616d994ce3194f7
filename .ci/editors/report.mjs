// @ts-check
// Reads the report from disk in a browser with no network: node report.mjs OUT
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { checkCharts, checkImages, checkSliders, launch, offlinePage } from "./browser.mjs";

const root = pathToFileURL(resolve(process.argv[2])).href + "/";
const browser = await launch();
try {
  const { page, refused } = await offlinePage(browser, root);
  const { page: scriptless } = await offlinePage(browser, root, { javaScriptEnabled: false });
  /** @type {Error[]} */
  const errors = [];
  page.on("pageerror", error => errors.push(error));
  /** @type {(selector: string) => Promise<string[]>} */
  const links = selector => page.locator(selector).evaluateAll(anchors => anchors.map(anchor => /** @type {HTMLAnchorElement} */ (anchor).href));

  await page.goto(root + "index.html");
  const total = { pages: 0, charts: 0, sliders: 0, formulas: 0 };
  for (const url of await links("h3 a")) {
    await page.goto(url);
    const charts = await checkCharts(page);
    total.pages++;
    total.charts += charts;
    total.sliders += await checkSliders(page);
    total.formulas += await page.locator(".math .katex").count();
    assert.deepEqual(await page.locator(".math:not(:has(.katex))").allTextContents(), [], `${url} has formulas that do not render.`);
    assert.deepEqual((await links("a[href]")).filter(link => link.startsWith("file:") && !existsSync(fileURLToPath(link))), [], `${url} has dead links.`);

    await scriptless.goto(url);
    assert.equal(await checkImages(scriptless), charts, `${url} has blank charts without scripts.`);
  }

  assert.deepEqual(errors, []);
  assert.deepEqual(refused, [], "The report asked for something outside its folder.");
  assert.ok(Object.values(total).every(count => count > 0), `Something was never checked: ${JSON.stringify(total)}`);
  console.log("report:", total);
} finally {
  await browser.close();
}
