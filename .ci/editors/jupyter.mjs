// @ts-check
// Opens a notebook in Debian's Jupyter with no network, runs it and plays with it: node jupyter.mjs ROOT NOTEBOOK
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { createInterface } from "node:readline";
import { checkCharts, checkImages, checkSliders, launch, offlinePage } from "./browser.mjs";

const [root, notebook] = process.argv.slice(2);
const token = randomUUID();
const server = spawn("/usr/bin/python3", ["-m", "notebook", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=18888"], {
  cwd: root,
  env: { ...process.env, JUPYTER_TOKEN: token },
  stdio: ["ignore", "ignore", "pipe"],
});

/** @returns {Promise<string>} */
function address() {
  return new Promise((resolve, reject) => {
    createInterface(server.stderr).on("line", line => line.match(/http:\/\/127\.0\.0\.1:\d+\//)?.forEach(resolve));
    server.on("exit", () => reject(new Error("Jupyter did not start.")));
  });
}

/**
 * A process and all that it has started.
 * @param {number} pid
 * @returns {number[]}
 */
function family(pid) {
  const table = execFileSync("ps", ["-eo", "pid=,ppid="], { encoding: "utf8" }).trim().split("\n").map(row => row.trim().split(/\s+/).map(Number));
  /** @type {(parent: number) => number[]} */
  const below = parent => [parent, ...table.filter(row => row[1] === parent).flatMap(row => below(row[0]))];
  return below(pid);
}

/** @returns {string[]} The addresses on which the server and its kernel listen. */
function listeners() {
  const pids = family(server.pid ?? -1);
  return execFileSync("ss", ["-Hltnp"], { encoding: "utf8" }).split("\n").filter(row => pids.some(pid => row.includes(`pid=${pid},`))).map(row => row.split(/\s+/)[3]);
}

const ready = address();
const browser = await launch();
try {
  const origin = await ready;
  const { page } = await offlinePage(browser, origin);
  await page.goto(`${origin}notebooks/${relative(root, notebook)}?token=${token}`);
  await page.waitForFunction("window.Jupyter?.notebook?._fully_loaded && Jupyter.notebook.kernel?.info_reply?.language_info");

  // Jupyter runs no script of a notebook that it has not executed, so the stored outputs show as images.
  const stored = readFileSync(notebook, "utf8").split('class=\\"lattice-figure').length - 1;
  await page.waitForFunction(() => [...document.images].every(image => image.complete));
  assert.ok(stored > 0 && await checkImages(page) === stored, "The untrusted notebook has blank charts.");

  await page.evaluate("Jupyter.notebook.clear_all_output(); Jupyter.notebook.execute_all_cells()");
  await page.waitForFunction("!document.querySelector('.code_cell.running') && !Jupyter.notebook.kernel_busy");
  assert.deepEqual(await page.locator(".output_error").allTextContents(), []);
  await page.locator(".lattice-figure").nth(stored - 1).waitFor();
  const total = { charts: await checkCharts(page), sliders: await checkSliders(page), listeners: listeners() };
  assert.ok(total.sliders > 0, "The notebook has no slider.");
  assert.ok(total.listeners.length > 1 && total.listeners.every(local => /^(127\.0\.0\.1|\[::1\]|\[::ffff:127\.0\.0\.1\]):/.test(local)), `Not on loopback only: ${total.listeners}`);

  const longCell = JSON.stringify(readFileSync(new URL("long-cell.csx", import.meta.url), "utf8"));
  await page.evaluate(`{ const cell = Jupyter.notebook.insert_cell_at_bottom("code"); cell.set_text(${longCell}); cell.execute(); }`);
  const output = page.locator(".code_cell").last().locator(".output");
  await output.filter({ hasText: /about .* left/ }).waitFor();
  await output.filter({ hasText: "Frame error rate", hasNot: page.locator("progress") }).waitFor();
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  console.log("jupyter:", total);
} finally {
  await browser.close();
  if (server.kill("SIGTERM")) await once(server, "exit");
}
