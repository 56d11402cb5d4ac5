import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { writeReport } from "@vkstrata/viewer";
import { say, warn } from "../terminal";
import { findAll, reading } from "./captures";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

export async function report(paths: string[], { out, open }: { out: string; open?: boolean }): Promise<void> {
  await reading((options) => writeReport(findAll(paths), { ...options, out }));
  const url = pathToFileURL(resolve(out)).href;
  say(`the report is at ${url}`);
  if (open) openInBrowser(url);
}

export function openInBrowser(url: string): void {
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? "xdg-open");
  spawn(opener, [url], { detached: true, stdio: "ignore" })
    .on("error", () => warn(`could not start ${opener}. Open the address yourself, or set BROWSER.`))
    .unref();
}
