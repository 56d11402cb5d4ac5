import type { FindingGroup, FindingPlace } from "../stages/finding-groups";
import { counted, formatAmount, formatBytes, formatCount, formatShare, quoteLabels } from "./words";

/** The message, after the command at fault. */
export function describeMessage({ command, message }: Pick<FindingGroup, "command" | "message">): string {
  return command === "" || message.startsWith(command) ? message : `${command}: ${message}`;
}

/** "8.29 MB moved per frame", for a capture of this many frames. */
export function describeCost({ cost, costUnit }: FindingGroup, frames: number): string | undefined {
  if (!cost) return undefined;
  const [amount, period] = frames > 0 ? [cost / frames, "per frame"] : [cost, "in all"];
  if (costUnit === "bytesMoved") return `${formatBytes(amount)} moved ${period}`;
  if (costUnit === "verticesReshaded") return `${formatAmount(amount)} vertices shaded again ${period}`;
  return costUnit === "bytesHeld" ? `${formatBytes(cost)} of memory held` : undefined;
}

export function describePlace({ labels, gpuShare }: FindingPlace): string {
  return quoteLabels(labels) + (gpuShare === undefined ? "" : `, which takes ${formatShare(gpuShare)} of GPU time`);
}

/** The reference page of the command or struct that a valid-usage ID belongs to. */
export function specificationUrl(id: string): string | undefined {
  const entity = /^VUID-([vV]k[A-Za-z\d]+|[A-Z][A-Za-z\d]+)-[\w:.[\]-]+$/.exec(id)?.[1];
  return entity && `https://docs.vulkan.org/refpages/latest/refpages/source/${entity}.html#${encodeURI(id)}`;
}

/** "2 errors, 1 performance". */
export function countBySeverity(groups: readonly FindingGroup[]): string {
  const counts = new Map<string, number>();
  for (const { severity } of groups) counts.set(severity, (counts.get(severity) ?? 0) + 1);
  return [...counts]
    .map(([severity, count]) =>
      severity === "error" || severity === "warning" ? counted(count, severity) : `${formatCount(count)} ${severity}`,
    )
    .join(", ");
}
