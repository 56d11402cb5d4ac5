/* eslint-disable @typescript-eslint/no-require-imports -- A command loads only its own code, so that it starts fast. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { lazy } from "./lazy";
import { capturesArgument, examples } from "./options";

const load = {
  captures: () => require("./commands/captures") as typeof import("./commands/captures"),
  diff: () => require("./commands/diff") as typeof import("./commands/diff"),
  report: () => require("./commands/report") as typeof import("./commands/report"),
  serve: () => require("./commands/serve") as typeof import("./commands/serve"),
};

export function addCaptureCommands(program: Command): void {
  program
    .command("summary")
    .summary("print the frames, workloads and findings of captures")
    .description("Prints the crashes, frames, workloads and findings of each captured process.")
    .addArgument(capturesArgument())
    .addHelpText("after", examples("vkstrata summary captures", "vkstrata summary captures/vkcube-4242.vkstrata"))
    .action(lazy(() => load.captures().summary));

  program
    .command("report")
    .summary("write a page that shows captures")
    .description("Writes one HTML file, which works offline, with all that the layers captured.")
    .addArgument(capturesArgument())
    .option("--out <file>", "the file to write", "vkstrata-report.html")
    .option("--open", "then open it in $BROWSER, or the desktop's browser")
    .addHelpText("after", examples("vkstrata report --open captures", "vkstrata report --out run.html captures"))
    .action(lazy(() => load.report().report));

  program
    .command("diff")
    .summary("compare two runs")
    .description("Shows new and gone findings, and what changed by more than the noise. Exits with 1 past a threshold.")
    .argument("<before>", "a capture file, or a folder of them")
    .argument("<after>", "the same for the later run")
    .option("--fail-on <severity>", "fail on a new finding this bad or worse: error, warning, performance or info")
    .option("--max-slowdown <percent>", "fail if the frame or a label is slower by more", amountIn("%"))
    .option("--min-change <ms>", "take a smaller change of a time as noise (default: 0.05)", amountIn("ms"))
    .option("--json", "print everything as JSON")
    .addHelpText(
      "after",
      examples(
        "vkstrata diff before after",
        "vkstrata diff --fail-on warning --max-slowdown 10 main-captures captures",
      ),
    )
    .action(lazy(() => load.diff().diff));

  program
    .command("export")
    .summary("convert captures for other tools")
    .description("Converts captures for other tools.")
    .addArgument(capturesArgument())
    .option("--format <format>", "jsonl, csv, perfetto, sarif or lcov", (format) => format.toLowerCase(), "jsonl")
    .option("--out <path>", "the file to write, or for csv the folder (default: stdout)")
    .addHelpText(
      "after",
      examples(
        `vkstrata export --format jsonl captures | jq 'select(.kind == "workload")'`,
        "vkstrata export --format csv --out counters captures",
        "vkstrata export --format perfetto --out run.pftrace captures",
        "vkstrata export --format sarif --out findings.sarif captures",
        "vkstrata export --format lcov --out shaders.info captures",
      ),
    )
    .action(lazy(() => load.captures().exportTo));

  program
    .command("serve")
    .summary("take captures over a socket, and show them live")
    .description(
      "Stores the captures of programs that have the setting remote, and serves their report while they run.",
    )
    .option("--listen <address>", "where programs connect: HOST:PORT, PORT or unix:PATH (default: 127.0.0.1:7420)")
    .option("--page <address>", "where browsers connect (default: 127.0.0.1:7421)")
    .addOption(new Option("--token <text>", "what both must give; needed beyond loopback").env("VKSTRATA_TOKEN"))
    .option("--out <dir>", "the folder for the captures (default: a new one under vkstrata-out/)")
    .option("--open", "open the page in $BROWSER, or the desktop's browser")
    .addHelpText(
      "after",
      examples("vkstrata serve --open", "vkstrata run --layers profile --set strata.remote=127.0.0.1:7420 -- vkcube"),
    )
    .action(lazy(() => load.serve().serve));
}

/** Parses a number that may be followed by its unit. */
function amountIn(unit: string): (text: string) => number {
  return (text) => {
    const digits = (text.endsWith(unit) ? text.slice(0, -unit.length) : text).trim();
    if (/^(\d+\.?\d*|\.\d+)$/.test(digits)) return Number(digits);
    throw new InvalidArgumentError(`Give a number of 0 or more, such as 5 or 2.5${unit}.`);
  };
}
