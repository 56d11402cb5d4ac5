// `npm run demo`: sets up, builds, and runs the demo under our layers.
const { loadBuilder, setUp } = require("./set-up");
const { main, run } = require("./shell");

const DEMO_LAYERS = ["validation", "best-practice", "timeline"];

main(() => {
  setUp("demo");
  run(["vkstrata", "build", "demo", ...DEMO_LAYERS]);
  const demo = loadBuilder().buildPaths().demo;
  // Outside a desktop session, Mesa's device-select layer prints errors while it looks for a display.
  const quiet = process.env.XDG_RUNTIME_DIR || process.env.MESA_VK_DEVICE_SELECT ? {} : { NODEVICE_SELECT: "1" };
  run(["vkstrata", "run", "--layers", DEMO_LAYERS.join(","), "--", demo, ...process.argv.slice(2)], quiet);
});
