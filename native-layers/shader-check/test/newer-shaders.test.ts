import { compileGlsl, VK } from "@vkstrata/testkit";
import {
  BOUNDS,
  COMPUTE,
  dispatch,
  firstFact,
  GRAPHICS,
  KNOWS_1_4,
  LAYER,
  notes,
  open,
  STORAGE,
  UNIFORM,
  validateDumps,
  WRITER,
} from "./support";

const openWith = (extensions, features = []) =>
  open({
    driver: { test: { preset: "everything", record: true } },
    layers: [LAYER],
    loader: "chromium",
    apiVersion: "1.4",
    extensions,
    features,
  });

const recorded = (gpu) => gpu.app.driver.calls().filter(({ command }) => command.startsWith("vkCmd"));
const OWN_BIND = { command: "vkCmdBindDescriptorSets", params: { pDynamicOffsets: [expect.any(Number)] } };

/** The test driver runs no shader, so this logs what one would whose first check fails under a bind of the layer's set. */
function logFault(gpu, { params }, index, size) {
  const { native, driver } = gpu.app;
  const [log, slots] = driver
    .calls("vkMapMemory")
    .slice(-2)
    .map((call) => call.params.ppData);
  const slot = Buffer.from(native.read(slots + BigInt(params.pDynamicOffsets[0]), 8));
  const [recording, action] = [slot.readUInt32LE(0), slot.readUInt32LE(4)];
  const rows = [
    [1, 0, 0, 0],
    [recording, action, 0, 0],
    [0, 0, 0, 1],
    [1, index, size, 1],
  ];
  native.write(log, new Uint8Array(Uint32Array.from(rows.flat()).buffer));
}

(KNOWS_1_4 ? describe : describe.skip)("with a registry that has Vulkan 1.4,", () => {
  test.each([
    ["vkCmdDispatchIndirect2KHR", "VK_KHR_device_address_commands"],
    ["vkCmdDispatchTileQCOM", "VK_QCOM_tile_shading"],
  ])("%s gets a slot, and is named in its findings", (command, extension) => {
    const gpu = openWith([extension]);
    const { set, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: STORAGE, buffer: gpu.buffer() }]);
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
    dispatch(gpu, gpu.computePipeline({ shader: WRITER, layout }));
    gpu.vk.call(command, {});
    const calls = recorded(gpu).slice(-4);
    expect(calls).toMatchObject([OWN_BIND, { command: "vkCmdDispatch" }, OWN_BIND, { command }]);

    gpu.submit();
    logFault(gpu, calls[2], 9, 4);
    gpu.vk.vkQueueWaitIdle();
    expect(gpu).toHaveReported(BOUNDS);
    expect(gpu.world.records("finding")).toMatchObject([
      { command, message: expect.stringMatching(/writes element 9 of .* which has 4, .* of dispatch 1$/) },
    ]);
  });

  describe("the flags of maintenance5", () => {
    const FOR_BUFFERS = VK.PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT;
    const wider = (flags) => [{ $type: "VkPipelineCreateFlags2CreateInfo", flags }];
    const fragment = "layout(location = 0) out vec4 color; void main() { color = gl_FragCoord; }";

    describe.each([
      ["compute", (gpu, info) => gpu.computePipeline({ shader: WRITER, ...info })],
      ["graphics", (gpu, info) => gpu.graphicsPipeline({ fragment, ...info })],
    ])("of a %s pipeline", (_, create) => {
      function run(info) {
        const gpu = openWith(["VK_EXT_descriptor_buffer"], ["maintenance5", "descriptorBuffer"]);
        create(gpu, { layout: gpu.descriptorSet([{ descriptorType: STORAGE }]).pipelineLayout, ...info });
        return { isChecked: validateDumps(gpu.world) > 0, notes: notes(gpu) };
      }

      test("can ask for descriptor buffers", () => {
        expect(run({ pNext: wider(FOR_BUFFERS) })).toEqual({
          isChecked: false,
          notes: [expect.stringContaining("it uses descriptor buffers")],
        });
      });

      test("take the place of the older ones", () => {
        expect(run({ flags: FOR_BUFFERS, pNext: wider(0) })).toEqual({ isChecked: true, notes: [] });
      });
    });

    test("can make a library without shaders, whose stages are not read", () => {
      const gpu = openWith(["VK_EXT_graphics_pipeline_library"], ["maintenance5", "graphicsPipelineLibrary"]);
      const info = { pNext: wider(VK.PIPELINE_CREATE_LIBRARY_BIT_KHR), stageCount: 2, pStages: 0xdead0000n };
      gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos: [{ ...info, layout: gpu.pipelineLayout() }] });
      expect(gpu.app.driver.calls("vkCreateGraphicsPipelines")[0].params.pCreateInfos[0].pStages).toBe(0xdead0000n);
    });

    test("can give the usage of a buffer, whose size is known all the same", () => {
      const gpu = openWith([], ["maintenance5"]);
      const pNext = [{ $type: "VkBufferUsageFlags2CreateInfo", usage: VK.BUFFER_USAGE_UNIFORM_BUFFER_BIT }];
      const buffer = gpu.buffer({ size: 48, usage: 0, pNext });
      const { set, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: UNIFORM, buffer }]);
      const shader = "layout(binding = 0) uniform Data { int data; }; shared int sink; void main() { sink = data; }";
      gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
      dispatch(gpu, gpu.computePipeline({ shader, layout }));
      expect(firstFact(gpu, recorded(gpu).at(-2))).toBe(48);
    });
  });

  describe.each([
    ["comp", VK.SHADER_STAGE_COMPUTE_BIT, COMPUTE, "vkCmdDispatch"],
    ["vert", VK.SHADER_STAGE_VERTEX_BIT, GRAPHICS, "vkCmdDraw"],
  ])("a %s shader object", (kind, stage, pipelineBindPoint, action) => {
    const pCode = () => new Uint8Array(compileGlsl(kind, WRITER).slice().buffer);
    const create = (gpu, info = {}) =>
      gpu.vk.vkCreateShadersEXT({
        pCreateInfos: [{ stage, codeType: VK.SHADER_CODE_TYPE_SPIRV_EXT, pCode: pCode(), pName: "main", ...info }],
      })[0];
    const start = () => openWith(["VK_EXT_shader_object"], ["shaderObject"]);

    test("runs unchanged, with one note for all", () => {
      const gpu = start();
      create(gpu);
      create(gpu);
      const sent = gpu.app.driver.calls("vkCreateShadersEXT").map(({ params }) => params.pCreateInfos[0].pCode);
      expect(sent.map((code) => Buffer.from(code))).toEqual(Array(2).fill(Buffer.from(pCode())));
      expect(notes(gpu)).toEqual([expect.stringMatching(/^info 1 vkCreateShadersEXT: its shaders run unchecked/)]);
    });

    test("gets no slot, and gets back the set that a checked pipeline's slot disturbed", () => {
      const gpu = start();
      const binding = { descriptorType: STORAGE, buffer: gpu.buffer() };
      const [first, second] = [gpu.descriptorSet([binding]), gpu.descriptorSet([binding])];
      const pPushConstantRanges = [{ stageFlags: VK.SHADER_STAGE_ALL, size: 4 }];
      const info = { pSetLayouts: [first.setLayout, second.setLayout], pPushConstantRanges };
      const short = gpu.pipelineLayout({ ...info, pSetLayouts: [first.setLayout] });
      const pipeline =
        kind === "comp"
          ? gpu.computePipeline({ shader: WRITER, layout: short })
          : gpu.graphicsPipeline({ vertex: WRITER, layout: short });
      const shader = create(gpu, info);

      const pDescriptorSets = [first.set, second.set];
      gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint, layout: gpu.pipelineLayout(info), pDescriptorSets });
      gpu.vk.vkCmdBindPipeline({ pipelineBindPoint, pipeline });
      gpu.vk.call(action, {});
      gpu.vk.vkCmdBindShadersEXT({ pStages: [stage, VK.SHADER_STAGE_GEOMETRY_BIT], pShaders: [shader, 0n] });
      gpu.vk.call(action, {});
      gpu.vk.call(action, {});
      expect(recorded(gpu).slice(2)).toMatchObject([
        OWN_BIND,
        { command: action },
        { command: "vkCmdBindShadersEXT" },
        { command: "vkCmdBindDescriptorSets", params: { firstSet: 1, pDescriptorSets: [second.set] } },
        { command: action },
        { command: action },
      ]);
      gpu.app.destroyAll();
      const count = (command) => gpu.app.driver.calls(command).length;
      expect(count("vkDestroyPipelineLayout")).toBe(count("vkCreatePipelineLayout"));
    });
  });
});
