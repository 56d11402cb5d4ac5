import { checkThresholds, diffCaptures, formatDiff } from "@vkstrata/analysis";
import { say, wantsColor } from "../terminal";
import { findAll, parseSeverity, reading } from "./captures";

const MAX_SHOWN_FAILURES = 10;

interface DiffFlags {
  failOn?: string;
  maxSlowdown?: number;
  minChange?: number;
  json?: boolean;
}

export async function diff(before: string, after: string, flags: DiffFlags): Promise<void> {
  const failOn = flags.failOn === undefined ? undefined : parseSeverity(flags.failOn);
  const minChangeNs = flags.minChange && flags.minChange * 1e6;
  const result = await reading((options) =>
    diffCaptures(findAll([before]), findAll([after]), { ...options, minChangeNs }),
  );
  const failures = checkThresholds(result, { failOn, maxSlowdown: flags.maxSlowdown && flags.maxSlowdown / 100 });
  // Set first, so that a reader that leaves early cannot turn a failure into a pass.
  if (failures.length > 0) process.exitCode = 1;
  process.stdout.write(
    flags.json
      ? `${JSON.stringify({ ...result, failures })}\n`
      : formatDiff(result, { color: wantsColor(process.stdout) }),
  );
  for (const failure of failures.slice(0, MAX_SHOWN_FAILURES)) say(`failed: ${failure}`);
  if (failures.length > MAX_SHOWN_FAILURES) say(`and ${failures.length - MAX_SHOWN_FAILURES} more.`);
}
