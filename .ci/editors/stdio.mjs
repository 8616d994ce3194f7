// @ts-check
// Runs a notebook through `dotnet interactive stdio`, which the Polyglot extension speaks: node stdio.mjs NOTEBOOK
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";

/** @typedef {{eventType: string, event: any, command?: {token: string}}} Envelope */

/**
 * Submits the cells in order, up to the first that fails, and returns the kernel's events.
 * @param {string} folder
 * @param {string[]} cells
 * @returns {Promise<Envelope[]>}
 */
async function run(folder, cells) {
  const kernel = spawn("dotnet", ["tool", "run", "dotnet-interactive", "--", "stdio", "--working-dir", folder], { cwd: folder, stdio: ["pipe", "pipe", "inherit"], detached: true });
  const exit = once(kernel, "exit");
  /** @type {Envelope[]} */
  const events = [];
  let sent = 0;
  try {
    for await (const line of createInterface(kernel.stdout)) {
      if (!line.startsWith("{")) continue;
      /** @type {Envelope} */
      const envelope = JSON.parse(line);
      events.push(envelope);
      const ours = envelope.command?.token === `cell${sent}`;
      if (ours && (envelope.eventType === "CommandFailed" || (envelope.eventType === "CommandSucceeded" && sent === cells.length))) return events;
      if (envelope.eventType === "KernelReady" || (ours && envelope.eventType === "CommandSucceeded")) {
        const code = cells[sent++];
        kernel.stdin.write(JSON.stringify({ token: `cell${sent}`, commandType: "SubmitCode", command: { code, targetKernelName: "csharp" } }) + "\n");
      }
    }
    throw new Error("The kernel ended before the notebook did.");
  } finally {
    if (kernel.pid && kernel.exitCode === null) process.kill(-kernel.pid, "SIGKILL");
    await exit;
  }
}

/** @type {(events: Envelope[]) => string[]} */
const failures = events => events.filter(envelope => envelope.eventType === "CommandFailed").map(envelope => envelope.event.message);

const notebook = process.argv[2];
/** @type {{cell_type: string, source: string | string[]}[]} */
const all = JSON.parse(readFileSync(notebook, "utf8")).cells;
const cells = all.filter(cell => cell.cell_type === "code").map(cell => [cell.source].flat().join(""));

const events = await run(dirname(notebook), [...cells, readFileSync(new URL("long-cell.csx", import.meta.url), "utf8")]);
assert.deepEqual(failures(events), []);
const updates = events.filter(envelope => envelope.eventType === "DisplayedValueUpdated").map(envelope => envelope.event.formattedValues[0].value);
assert.match(updates.join(), /<progress.* left/, "The long cell showed no progress.");
const figures = events.flatMap(envelope => envelope.event?.formattedValues ?? []).filter(value => value.mimeType === "text/html" && value.value.includes('class="lattice-figure"'));
assert.ok(figures.length > 0, "The notebook showed no figure.");

// A folder with the setup script and no library is a fresh clone.
const fresh = mkdtempSync(join(dirname(notebook), "fresh-"));
try {
  copyFileSync(join(dirname(notebook), "setup.csx"), join(fresh, "setup.csx"));
  assert.match(failures(await run(fresh, cells)).join(), /lattice-notebooks setup/);
} finally {
  rmSync(fresh, { recursive: true });
}
console.log("stdio:", { cells: cells.length, figures: figures.length });
