// `npm test`: sets up, builds everything, and runs jest with any further arguments.
const { setUp } = require("./set-up");
const { main, run } = require("./shell");

main(() => {
  setUp("test");
  run(["vkstrata", "build", "--tests"]);
  run(["jest", ...process.argv.slice(2)]);
});
