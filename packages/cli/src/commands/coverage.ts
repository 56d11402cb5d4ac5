import { formatCoverage, measureCoverage } from "@vkstrata/coverage";

export function coverage(flags: { registry?: string; buildDir?: string; missing?: boolean; json?: boolean }): void {
  const measured = measureCoverage({ registry: flags.registry, buildDirectory: flags.buildDir });
  if (flags.json) console.log(JSON.stringify(measured, null, 2));
  else
    process.stdout.write(
      flags.missing ? measured.core.missing.map((id) => `${id}\n`).join("") : formatCoverage(measured),
    );
}
