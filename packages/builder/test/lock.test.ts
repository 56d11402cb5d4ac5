import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { withLock, type LockMode } from "../src/lock";
import { createProgress, SILENT } from "../src/progress";
import { CHECKOUT, scratchFolder, start } from "./support/scratch";

async function mostAtOnce(modes: LockMode[]) {
  const folder = scratchFolder();
  let inside = 0;
  let most = 0;
  const work = async () => {
    most = Math.max(most, ++inside);
    await sleep(20);
    inside--;
  };
  await Promise.all(modes.map((mode) => withLock(folder, mode, SILENT, work)));
  return most;
}

test("readers share a folder, and a writer has it alone", async () => {
  expect(await mostAtOnce(["read", "read", "read"])).toBe(3);
  expect(await mostAtOnce(["write", "write", "read"])).toBe(1);
  expect(await mostAtOnce(["read", "write"])).toBe(1);
});

test("work that throws gives the lock back", async () => {
  const folder = scratchFolder();
  await expect(withLock(folder, "write", SILENT, () => Promise.reject(new Error("no")))).rejects.toThrow("no");
  expect(await withLock(folder, "write", SILENT, () => "again")).toBe("again");
});

test("a folder that cannot be locked gives the system's error, for the caller to explain", async () => {
  const file = join(scratchFolder({ file: "" }), "file");
  await expect(withLock(file, "write", SILENT, () => undefined)).rejects.toMatchObject({ code: "ENOTDIR" });
});

test("a waiter names the holder, and goes on when that is killed", async () => {
  const folder = scratchFolder();
  const script = `require(process.argv[1]).withLock(process.argv[2], "write", null, () => {
    console.log("held");
    return new Promise((done) => setTimeout(done, 50_000));
  })`;
  const holder = start([process.execPath, "-e", script, join(CHECKOUT, "packages/builder/dist/lock.js"), folder]);
  await once(holder.child.stdout, "data");
  let said = "";
  const write = (text: string) => {
    said += text;
    holder.child.kill("SIGKILL");
  };
  await withLock(folder, "read", createProgress({ write }), () => undefined);
  expect(said).toContain(`Waiting for process ${holder.child.pid}`);
  expect((await holder).signal).toBe("SIGKILL");
});
