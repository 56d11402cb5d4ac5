import { createWorld, describeWith, openGpu, startApp, type App } from "@vkstrata/testkit";
import { useFaultyLibrary } from "./faulty-library";

const label = { commandBuffer: 0n, pLabelInfo: { pLabelName: "label" } };

function draw(sanitize: "address" | "thread") {
  const gpu = openGpu({ sanitize, env: { LP_NUM_THREADS: "2" } });
  gpu.beginRenderPass();
  gpu.vk.vkCmdBindPipeline({ pipeline: gpu.graphicsPipeline() });
  gpu.vk.vkCmdDraw({ vertexCount: 3, instanceCount: 1 });
  gpu.vk.vkCmdEndRenderPass();
  gpu.submitAndWait();
  return gpu;
}

describeWith("glslang")("AddressSanitizer", () => {
  const faulty = useFaultyLibrary("-fsanitize=address,undefined", "-fno-sanitize-recover=all");
  const start = () => startApp({ sanitize: "address" });
  const call = (app: App, name: string, ...args: number[]) => app.native.call(faulty(app, name), ...args);

  test("the loader and the driver alone pass", () => {
    expect(() => draw("address").world.close()).not.toThrow();
  });

  test("a pointer that is kept past its call fails", () => {
    const app = start();
    app.vk.with({ via: faulty(app, "keepLabel") }).vkCmdInsertDebugUtilsLabelEXT(label);
    expect(() => call(app, "keptLastCharacter", 5)).toThrow(/heap-use-after-free[^]*keptLastCharacter/);
    // A test cannot swallow it either.
    expect(() => app.close()).toThrow("A sanitizer reported");
  });

  test("undefined behaviour fails", () => {
    const app = start();
    expect(() => call(app, "addToMax", 1)).toThrow("signed integer overflow");
    expect(() => app.close()).toThrow("A sanitizer reported");
  });

  test("a leak fails, even among the driver's", () => {
    const { app } = draw("address");
    app.repeat(10, () => app.vk.with({ via: faulty(app, "leak") }).vkCmdEndRenderPass({ commandBuffer: 0n }));
    expect(() => app.close()).toThrow(/Direct leak[^]*libfaulty/);
  });

  test("a report in a real program fails", () => {
    const world = createWorld({ sanitize: "address" });
    const LD_PRELOAD = `${world.programEnvironment().LD_PRELOAD}:${faulty.path()}`;
    expect(world.run("true", [], { LD_PRELOAD }).status).toBe(0);
    expect(() => world.run("true", [], { LD_PRELOAD, OVERFLOW_ON_LOAD: "1" })).toThrow("A sanitizer reported");
  });
});

describeWith("glslang")("ThreadSanitizer", () => {
  const faulty = useFaultyLibrary("-fsanitize=thread");
  const counter = (app: App) => {
    const vk = app.vk.with({ via: faulty(app, "count") });
    return () => vk.vkCmdEndRenderPass({ commandBuffer: 0n });
  };

  test("the loader and the driver alone pass", () => {
    expect(() => draw("thread").world.close()).not.toThrow();
  });

  test("threads that follow each other pass", () => {
    const app = startApp({ sanitize: "thread" });
    app.spawn(counter(app)).join();
    app.spawn(counter(app)).join();
    expect(() => app.close()).not.toThrow();
  });

  test("a race fails, even among the driver's", () => {
    const { app } = draw("thread");
    app.concurrently(100, counter(app), counter(app));
    expect(() => app.close()).toThrow(/data race[^]*libfaulty/);
  });

  test("so does one with the test's own thread", () => {
    const app = startApp({ sanitize: "thread" });
    const count = counter(app);
    const thread = app.spawn(count, { times: 100 });
    count();
    thread.join();
    expect(() => app.close()).toThrow("data race");
  });
});
