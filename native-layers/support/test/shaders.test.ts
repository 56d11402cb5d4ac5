import { spawnSync } from "node:child_process";
import { compileGlsl, createWorld, describeWith, testWith, VK } from "@vkstrata/testkit";
import { chained, KNOWS_1_4, onLavapipe, onTestDriver, sent, timesSaid } from "./support";

const DOUBLE = `
  layout(binding = 0) buffer Data { mediump float value; };
  void main() { mediump float twice = value * 2.0; value = twice; }`;
const BOTH = { strip_relaxed_precision: true, shader_salt: 7 };
const MODULE = "VkShaderModuleCreateInfo";

const bytesOf = (code) => Buffer.from(Uint32Array.from(code).buffer);
function spirvTool(name, code, ...options) {
  const { status, stdout, stderr } = spawnSync(name, [...options, "-"], { input: bytesOf(code), encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}
function validListing(code) {
  spirvTool("spirv-val", code, "--target-env", "vulkan1.3");
  return spirvTool("spirv-dis", code, "--raw-id", "--no-indent").split("\n");
}
const inlineStage = (pCode, stage) => ({ stage, module: null, pName: "main", pNext: [{ $type: MODULE, pCode }] });
const isSalted = (code) => bytesOf(code).includes("vkstrata_salt_7\0");

function sentModule(settings, pCode) {
  const gpu = onTestDriver(settings);
  gpu.vk.with({ readOnly: true }).vkCreateShaderModule({ pCreateInfo: { pCode } });
  return sent(gpu, "vkCreateShaderModule")[0].pCreateInfo.pCode;
}

describeWith("spirv-val", "spirv-dis")("rewritten code", () => {
  test.each(["vulkan1.0", "vulkan1.3"])("for %s lacks RelaxedPrecision, and nothing else", (target) => {
    const code = compileGlsl("comp", DOUBLE, target);
    const before = validListing(code);
    expect(before.join("\n")).toMatch(/OpMemberDecorate .* RelaxedPrecision[^]*OpDecorate .* RelaxedPrecision/);
    expect(validListing(sentModule({ strip_relaxed_precision: true }, code))).toEqual(
      before.filter((line) => !line.includes("RelaxedPrecision")),
    );
  });

  // The text ends at each place in a word.
  test.each([1, 12, 123, 1234])("gains the salt %d, and nothing else", (shader_salt) => {
    const code = compileGlsl("comp", DOUBLE, "vulkan1.3");
    const before = validListing(code);
    const at = before.findIndex((line) => line.startsWith("OpSource "));
    expect(validListing(sentModule({ shader_salt }, code))).toEqual(
      before.toSpliced(at, 0, `OpSourceExtension "vkstrata_salt_${shader_salt}"`),
    );
  });

  test("is also in the modules chained into the stages of every kind of pipeline", () => {
    const extensions = ["VK_KHR_ray_tracing_pipeline", "VK_NV_ray_tracing", "VK_KHR_deferred_host_operations"];
    const gpu = onTestDriver(BOTH, { device: { preset: "everything" }, extensions });
    const vk = gpu.vk.with({ readOnly: true });
    const stage = inlineStage(compileGlsl("comp", DOUBLE), VK.SHADER_STAGE_COMPUTE_BIT);
    const pCreateInfos = [{ pStages: [stage, stage] }];
    vk.vkCreateComputePipelines({ pCreateInfos: [{ stage }, { stage }] });
    vk.vkCreateGraphicsPipelines({ pCreateInfos });
    vk.vkCreateRayTracingPipelinesNV({ pCreateInfos });
    vk.vkCreateRayTracingPipelinesKHR({ pCreateInfos, deferredOperation: gpu.vk.vkCreateDeferredOperationKHR() });
    const codes = gpu.app.driver
      .calls()
      .flatMap(({ params }) => params.pCreateInfos ?? [])
      .flatMap((info) => info.pStages ?? info.stage)
      .map((each) => chained(each, MODULE)[0].pCode);
    expect(codes).toEqual(Array(8).fill(codes[0]));
    expect(isSalted(codes[0])).toBe(true);
    expect(validListing(codes[0]).join("\n")).not.toContain("RelaxedPrecision");
  });
});

test("an identifier is asked of the rewritten code", () => {
  const gpu = onTestDriver(BOTH, { device: { preset: "everything" }, extensions: ["VK_EXT_shader_module_identifier"] });
  gpu.vk.vkGetShaderModuleCreateInfoIdentifierEXT({ pCreateInfo: { pCode: compileGlsl("comp", DOUBLE) } });
  expect(isSalted(sent(gpu, "vkGetShaderModuleCreateInfoIdentifierEXT")[0].pCreateInfo.pCode)).toBe(true);
});

(KNOWS_1_4 ? test : test.skip)("shader objects are rewritten, unless they are binaries", () => {
  const gpu = onTestDriver(BOTH, { device: { preset: "everything" }, extensions: ["VK_EXT_shader_object"] });
  const pCode = new Uint8Array(bytesOf(compileGlsl("comp", DOUBLE)));
  const types = [VK.SHADER_CODE_TYPE_SPIRV_EXT, VK.SHADER_CODE_TYPE_BINARY_EXT];
  gpu.vk.with({ readOnly: true }).vkCreateShadersEXT({ pCreateInfos: types.map((codeType) => ({ codeType, pCode })) });
  const [code, binary] = sent(gpu, "vkCreateShadersEXT")[0].pCreateInfos.map((info) => Buffer.from(info.pCode));
  expect(code).toEqual(bytesOf(sentModule(BOTH, compileGlsl("comp", DOUBLE))));
  expect(code.includes("vkstrata_salt_7")).toBe(true);
  expect(binary).toEqual(Buffer.from(pCode));
});

test("the stages of a library without shaders are not read", () => {
  const gpu = onTestDriver(BOTH, { device: { preset: "everything" } });
  const flags = VK.GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT;
  const pNext = [{ $type: "VkGraphicsPipelineLibraryCreateInfoEXT", flags }];
  const info = { pNext, flags: VK.PIPELINE_CREATE_LIBRARY_BIT_KHR, stageCount: 2, pStages: 0xdead0000n };
  gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos: [info] });
  expect(sent(gpu, "vkCreateGraphicsPipelines")[0].pCreateInfos[0].pStages).toBe(0xdead0000n);
});

test("code that is not SPIR-V goes down as it is, with one note", () => {
  const gpu = onTestDriver(BOTH);
  const codes = [new Uint32Array([1, 2, 3]), compileGlsl("comp", DOUBLE).slice(0, 6)];
  for (const pCode of codes) gpu.vk.vkCreateShaderModule({ pCreateInfo: { pCode } });
  expect(sent(gpu, "vkCreateShaderModule").map(({ pCreateInfo }) => bytesOf(pCreateInfo.pCode))).toEqual(
    codes.map(bytesOf),
  );
  expect(timesSaid(gpu, "not readable SPIR-V")).toBe(1);
});

test("disable_pipeline_caches keeps caches and their saved data from the driver", () => {
  const gpu = onTestDriver(
    { disable_pipeline_caches: true },
    { device: { preset: "everything" }, extensions: ["VK_KHR_ray_tracing_pipeline", "VK_NV_ray_tracing"] },
  );
  const pipelineCache = gpu.vk.vkCreatePipelineCache({ pCreateInfo: { pInitialData: new Uint8Array(64) } });
  gpu.vk.vkCreateComputePipelines({ pipelineCache, pCreateInfos: [gpu.computePipelineInfo()] });
  gpu.vk.vkCreateGraphicsPipelines({ pipelineCache, pCreateInfos: [gpu.graphicsPipelineInfo()] });
  expect(sent(gpu, "vkCreatePipelineCache")).toMatchObject([{ pCreateInfo: { initialDataSize: 0n } }]);
  const forRays = ["vkCreateRayTracingPipelinesKHR", "vkCreateRayTracingPipelinesNV"];
  for (const command of forRays) gpu.vk.call(command, { pipelineCache, pCreateInfos: [{}] });
  for (const command of ["vkCreateComputePipelines", "vkCreateGraphicsPipelines", ...forRays]) {
    expect(sent(gpu, command)).toMatchObject([{ pipelineCache: 0n }]);
  }
});

test("on lavapipe, a rewritten shader without its cache is valid and computes the same", () => {
  const gpu = onLavapipe({ ...BOTH, disable_pipeline_caches: true });
  const buffer = gpu.buffer({ data: new Float32Array([21]) });
  const { set, pipelineLayout: layout } = gpu.descriptorSet([
    { descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_BUFFER, buffer },
  ]);
  const [pipeline] = gpu.vk.vkCreateComputePipelines({
    pipelineCache: gpu.vk.vkCreatePipelineCache(),
    pCreateInfos: [gpu.computePipelineInfo({ shader: DOUBLE, layout })],
  });
  const pipelineBindPoint = VK.PIPELINE_BIND_POINT_COMPUTE;
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint, pipeline });
  gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint, layout, pDescriptorSets: [set] });
  gpu.vk.vkCmdDispatch({ groupCountX: 1, groupCountY: 1, groupCountZ: 1 });
  gpu.submitAndWait();
  expect(Buffer.from(gpu.read(buffer)).readFloatLE()).toBe(42);
  expect(gpu).toHaveReportedNothing();
});

testWith("vkcube")("vkcube runs with every override, and Khronos' layer finds no fault", () => {
  const order = { barrier_before: "all", barrier_after: "all", serialize_queues: true, wait_idle: true };
  const settings = { ...BOTH, ...order, robust_buffer_access: "on", disable_pipeline_caches: true };
  const world = createWorld({ layers: ["support", "khronos"], display: true, settings });
  const { status, stdout, stderr } = world.run("vkcube", ["--c", "5"]);
  expect(status).toBe(0);
  expect(stdout + stderr).not.toMatch(/VUID|Validation|vkstrata/);
  expect(world.records("frame")).toHaveLength(5);
});
