import { mkdtempSync, readFileSync, realpathSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SHARED_MEMORY = "/dev/shm";
const ROOM_BYTES = 1024 ** 3;

let parent: string | undefined;

/** A new private folder: in memory where that will do, since on a disk, removing it can take as long as the test. */
export function makeScratchFolder(purpose: string): string {
  parent ??= realpathSync(!process.env.TMPDIR && isSharedMemoryUsable() ? SHARED_MEMORY : tmpdir());
  return mkdtempSync(join(parent, `vkstrata-${purpose}-`));
}

/** In containers it is often small, or may hold no libraries. */
function isSharedMemoryUsable(): boolean {
  const mounts = readFileSync("/proc/mounts", "utf8").split("\n");
  const options = mounts.findLast((line) => line.includes(` ${SHARED_MEMORY} tmpfs rw`));
  if (options === undefined || options.includes("noexec")) return false;
  const { bavail, bsize } = statfsSync(SHARED_MEMORY);
  return bavail * bsize >= ROOM_BYTES;
}
