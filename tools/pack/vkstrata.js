#!/usr/bin/env node
// The command of the `vkstrata` package. npx also comes here in a checkout, whose own packages are newer than any copy.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const inCheckout = join(__dirname, "../../packages/cli/bin/vkstrata.js");
const installed = join(__dirname, "../../dist/node_modules/@vkstrata/cli/bin/vkstrata.js");
const command = [inCheckout, installed].find((path) => existsSync(path));
if (command) {
  require(command);
} else {
  console.error("vkstrata: this package was made without running its scripts. Make it again without --ignore-scripts.");
  process.exitCode = 1;
}
