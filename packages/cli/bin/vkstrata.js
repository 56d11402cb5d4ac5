#!/usr/bin/env node
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const main = join(__dirname, "../dist/main.js");
if (existsSync(main)) {
  require(main);
} else {
  // `npm ci` compiles, unless it was told to run no scripts.
  console.error("vkstrata: this checkout is not compiled yet. Run: npm run compile");
  process.exitCode = 1;
}
