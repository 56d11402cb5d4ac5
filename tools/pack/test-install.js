// `npm run test:install`: packs and installs the committed HEAD, and uses the result. Further arguments go to jest.
const { setUp } = require("../setup/set-up");
const { main, run } = require("../setup/shell");

main(() => {
  setUp("test");
  run([
    "jest",
    ...process.argv.slice(2),
    "--maxConcurrency=10",
    "--roots=tools/pack/test/install",
    "--testPathIgnorePatterns=/node_modules/",
  ]);
});
