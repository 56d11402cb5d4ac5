/** @type {import("jest").Config} */
module.exports = {
  testMatch: ["<rootDir>/**/test/**/*.test.ts"],
  // `npm run test:install` runs these.
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/tools/pack/test/install/"],
  modulePathIgnorePatterns: [
    "<rootDir>/(build|dist)/",
    "<rootDir>/packages/[^/]+/node_modules/",
    "<rootDir>/.nx/",
    "<rootDir>/(registry|generator|packages/[^/]+)/dist/",
  ],
  // Tests import the sources, so that a unit test needs no compile step.
  moduleNameMapper: {
    "^@vkstrata/([^/]+)/(src/.+)$": "<rootDir>/packages/$1/$2",
    "^@vkstrata/(registry|generator)$": "<rootDir>/$1/src",
    "^@vkstrata/([^/]+)(/.+)?$": "<rootDir>/packages/$1/src$2",
  },
  transform: {
    "\\.ts$": [
      "@swc/jest",
      { jsc: { target: "es2022", parser: { syntax: "typescript" } }, module: { type: "commonjs" } },
    ],
  },
  // By default one core stays idle, which is half of a small CI machine.
  maxWorkers: "100%",
  testTimeout: 60_000,
};
