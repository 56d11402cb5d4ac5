import type { Diagnosis, Severity } from "./diagnosis";

const HEADINGS = {
  loader: "Loader",
  driver: "Drivers",
  build: "Build tools",
  registry: "Registry",
  layer: "Layers",
  override: "Overrides",
};
const INDENT = " ".repeat(11);

export function formatDiagnoses(diagnoses: Diagnosis[]): string {
  const sections = Object.entries(HEADINGS).map(([area, heading]) => {
    const entries = diagnoses.filter(({ id }) => id.startsWith(`${area}.`)).map(formatDiagnosis);
    return `${heading}\n${entries.join("") || `${"  ok".padEnd(INDENT.length)}None\n`}`;
  });
  const count = (severity: Severity): string => {
    const { length } = diagnoses.filter((diagnosis) => diagnosis.severity === severity);
    return `${length} ${severity}${length === 1 ? "" : "s"}`;
  };
  return `${sections.join("")}\n${count("error")}, ${count("warning")}`;
}

function formatDiagnosis({ severity, message, path, fix }: Diagnosis): string {
  const text =
    severity === "ok" && path
      ? `${message}: ${path}`
      : [message, path && `File: ${path}`, fix && `Fix: ${fix}`].filter(Boolean).join("\n");
  return `${`  ${severity}`.padEnd(INDENT.length)}${text.replaceAll("\n", `\n${INDENT}`)}\n`;
}
