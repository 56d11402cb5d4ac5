import { execFileSync } from "node:child_process";
import { formatExports } from "@vkstrata/launcher";
import fc from "fast-check";
import { parseAssignment, settingsEnvironment } from "../src/settings";

const recorder = {
  path: "",
  name: "VK_LAYER_STRATA_flight_recorder",
  components: [],
  settings: [
    { key: "watchdog_ms", env: "VK_STRATA_FLIGHT_RECORDER_WATCHDOG_MS", type: "INT" },
    { key: "method", env: "VK_STRATA_FLIGHT_RECORDER_METHOD", type: "ENUM" },
  ],
};

function apply(...assignments: string[]) {
  const warnings: string[] = [];
  const variables = settingsEnvironment(assignments.map(parseAssignment), [recorder], (text) => warnings.push(text));
  return { variables, warnings };
}

test.each([
  ["flight-recorder.watchdog_ms=5", { VK_STRATA_FLIGHT_RECORDER_WATCHDOG_MS: "5" }],
  ["strata_flight_recorder.Watchdog-MS=a.b=c", { VK_STRATA_FLIGHT_RECORDER_WATCHDOG_MS: "a.b=c" }],
  ["VK_LAYER_STRATA_flight_recorder.method=Events", { VK_STRATA_FLIGHT_RECORDER_METHOD: "Events" }],
  ["strata.watchdog_ms=", { VK_STRATA_WATCHDOG_MS: "" }],
])("%s sets its variable", (assignment, variables) => {
  expect(apply(assignment)).toEqual({ variables, warnings: [] });
});

test.each([
  ["flight-recorder.watchdg_ms=5", "watchdog_ms"],
  ["flight-recoder.method=events", "flight-recorder"],
])("%s gets one warning, and is left out", (assignment, nearest) => {
  expect(apply(assignment, assignment)).toEqual({
    variables: {},
    warnings: [expect.stringContaining(`Did you mean "${nearest}"?`)],
  });
});

test.each(["method=events", "a.method", "a.=1", ".a=1", ""])("%j is no assignment", (text) => {
  expect(() => parseAssignment(text)).toThrow("--set takes layer.key=value");
});

test("a shell reads back exactly the values that were exported", () => {
  const character = fc.constantFrom(..."'\"`$\\!*~#;&|<>(){} \t\na=:é");
  const values = fc.sample(fc.string({ unit: character }), { seed: 7, numRuns: 300 });
  const exports = formatExports(Object.fromEntries(values.map((value, index) => [`V${index}`, value])));
  const print = `printf '%s\\0' ${values.map((_, index) => `"$V${index}"`).join(" ")}`;
  expect(execFileSync("sh", ["-c", exports + print], { encoding: "utf8" }).split("\0")).toEqual([...values, ""]);
});
