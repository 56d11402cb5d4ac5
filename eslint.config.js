const js = require("@eslint/js");
const { defineConfig, globalIgnores } = require("eslint/config");
const tseslint = require("typescript-eslint");

module.exports = defineConfig(
  globalIgnores(["**/dist/", "build/", "*/build/", "**/generated/", ".nx/"]),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { parserOptions: { project: "tsconfig.check.json", tsconfigRootDir: __dirname } },
    rules: {
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      // With types: promises that nobody waits for, and the `any` that comes in unwritten, as from JSON.parse.
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
      "@typescript-eslint/no-unsafe-argument": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: ["**/test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["**/*.js"],
    languageOptions: { sourceType: "commonjs" },
    // The type checker knows Node's globals.
    rules: { "no-undef": "off", "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["packages/viewer/page/**"],
    languageOptions: { parserOptions: { project: "packages/viewer/page/tsconfig.json" } },
  },
  // Their types come from the release that they are compiled for.
  { files: ["{native-layers,tools}/*/rules/**"], extends: [tseslint.configs.disableTypeChecked] },
  {
    files: ["**/test/**"],
    extends: [tseslint.configs.disableTypeChecked],
    // In a test, a missing value fails just as it should.
    rules: { "@typescript-eslint/no-non-null-assertion": "off" },
  },
);
