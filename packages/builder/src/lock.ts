import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Progress, Task } from "./progress";

/** Any number may read a folder at once; one who writes it is alone. */
export type LockMode = "read" | "write";

/**
 * Runs `work` with a lock on a folder. Each contender files a claim and then looks for rivals, so two cannot both win.
 * A claim names its process, so a killed build blocks nobody, however long a live one takes.
 * A folder that cannot be written gives the system's own error, since only the caller knows what it is for.
 */
export async function withLock<T>(
  directory: string,
  mode: LockMode,
  progress: Progress,
  work: () => T | Promise<T>,
): Promise<T> {
  const claims = join(directory, ".locks");
  const claim = [mode, process.pid, startTime(process.pid), randomUUID()].join(".");
  mkdirSync(claims, { recursive: true });
  let waiting: Task | undefined;
  try {
    for (;;) {
      writeFileSync(join(claims, claim), "");
      const rival = findRival(claims, claim, mode);
      if (rival === undefined) break;
      rmSync(join(claims, claim));
      waiting ??= progress.start(`Waiting for process ${rival}, which is using ${basename(directory)}`);
      await sleep(50 + Math.random() * 150);
    }
    waiting?.end();
    return await work();
  } finally {
    rmSync(join(claims, claim), { force: true });
  }
}

function findRival(claims: string, own: string, mode: LockMode): number | undefined {
  for (const claim of readdirSync(claims)) {
    if (claim === own) continue;
    const [rivalMode, pid, started] = claim.split(".");
    if (startTime(Number(pid)) !== started) rmSync(join(claims, claim), { force: true });
    else if (mode === "write" || rivalMode === "write") return Number(pid);
  }
  return undefined;
}

/** Tells a process from a later one with the same number. Undefined if it is gone. */
function startTime(pid: number): string | undefined {
  try {
    if (!existsSync("/proc/self/stat")) {
      process.kill(pid, 0);
      return "0";
    }
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? undefined : fields[19];
  } catch {
    return undefined;
  }
}
