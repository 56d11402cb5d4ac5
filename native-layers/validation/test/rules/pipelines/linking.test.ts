import { openGpu, VK } from "@vkstrata/testkit";
import { areaWithDifferences } from "./khronos-differences";
import {
  ALL_STAGES,
  assemble,
  compute,
  deviceWith,
  graphics,
  idsOf,
  libraries,
  LIBRARIES,
  link,
  minimal,
  RGBA,
  withStages,
  wordsOf,
} from "./support";

const { breaks, allows } = areaWithDifferences(["pipelines/linking"], ALL_STAGES);
const ids = idsOf("VkGraphicsPipelineCreateInfo");

const layoutOf = (gpu, bindings: object[], pPushConstantRanges: object[] = []) => {
  const pBindings = bindings.map((each, binding) => ({
    binding,
    descriptorCount: 1,
    stageFlags: VK.SHADER_STAGE_ALL,
    ...each,
  }));
  return gpu.pipelineLayout({
    pSetLayouts: [gpu.vk.vkCreateDescriptorSetLayout({ pCreateInfo: { pBindings } })],
    pPushConstantRanges,
  });
};
const STORAGE = { descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_BUFFER, descriptorCount: 2 };
const USES = `layout(binding = 0) buffer B { float x; } b[2]; layout(binding = 7) uniform Unused { float y; };
  layout(push_constant) uniform P { vec4 unused; mat2 m; };
  void store(float value) { b[1].x = value; } void main() { store(m[1].y); }`;
const using = (binding: object, range = {}) =>
  compute((gpu) => ({
    shader: USES,
    layout: layoutOf(
      gpu,
      [{ ...STORAGE, ...binding }],
      [{ stageFlags: VK.SHADER_STAGE_COMPUTE_BIT, offset: 16, size: 16, ...range }],
    ),
  }));
allows("a layout of only what is statically used", using({}));
for (const misfit of [
  using({ binding: 1 }),
  using({ descriptorCount: 1 }),
  using({ descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER }),
  using({ stageFlags: VK.SHADER_STAGE_VERTEX_BIT }),
  using({}, { stageFlags: VK.SHADER_STAGE_VERTEX_BIT }),
  using({}, { size: 12 }),
])
  breaks("VkComputePipelineCreateInfo-layout-00703", misfit);
breaks(
  ids("layout-00756"),
  graphics({ vertex: "layout(binding = 0) uniform U { vec4 u; }; void main() { gl_Position = u; }" }),
);

const TWO_RESOURCES = deviceWith({ limits: { maxPerStageResources: 2 } });
const holding = (descriptorCount: number) => (gpu) => ({ layout: layoutOf(gpu, [{ ...STORAGE, descriptorCount }]) });
breaks("VkComputePipelineCreateInfo-layout-01687", TWO_RESOURCES, compute(holding(3)));
breaks(ids("layout-01688"), TWO_RESOURCES, graphics(holding(2)));
allows("the most resources", TWO_RESOURCES, (gpu) => [compute(holding(2))(gpu), graphics(holding(1))(gpu)]);

const gives = (type: string) => `layout(location = 1) out ${type} v; void main() { v = ${type}(1); }`;
const takes = (type: string, location = 1) =>
  `layout(location = ${location}) flat in ${type} v; layout(location = 0) out vec4 color; void main() { color = vec4(v.x); }`;
for (const frag of [takes("vec2", 2), takes("vec3"), takes("ivec2")])
  breaks(ids("None-04889"), graphics(withStages({ vert: gives("vec2"), frag })));
breaks(ids("None-04889"), LIBRARIES, (gpu) => link(gpu, libraries(gpu, { frag: takes("vec2") })));
const geometry = (input: string, output: string, body = "", globals = "") =>
  `layout(${input}) in; layout(${output}, max_vertices = 3) out; ${globals} void main() { ${body} }`;
const PASSING = geometry(
  "triangles",
  "triangle_strip",
  "w = v[0];",
  "layout(location = 1) in vec2 v[]; layout(location = 1) out vec2 w;",
);
breaks(ids("pStages-00742"), graphics(withStages({ geom: PASSING })));
allows(
  "values that pass through a geometry shader",
  graphics(withStages({ vert: gives("vec2"), geom: PASSING, frag: takes("vec2") })),
);
const BLOCK = "Block { mat2 m; vec3 a[2]; float f; } block;";
allows(
  "a block",
  graphics(
    withStages({
      vert: `layout(location = 3) out ${BLOCK} void main() { block.f = 1; }`,
      frag: `layout(location = 3) in ${BLOCK} layout(location = 0) out vec4 color; void main() { color = vec4(block.f); }`,
    }),
  ),
);

const attribute = (format: number, location = 0) =>
  graphics({
    vertex: "layout(location = 0) in vec4 p; void main() { gl_Position = p; }",
    pVertexInputState: { pVertexBindingDescriptions: [{}], pVertexAttributeDescriptions: [{ format, location }] },
  });
const UNNUMBERED = { khronosDiffers: "it reports this under an UNASSIGNED ID" };
breaks("STRATA-pipelines-vertex-input", UNNUMBERED, attribute(RGBA, 1));
breaks("STRATA-pipelines-vertex-input", UNNUMBERED, attribute(VK.FORMAT_R32_UINT));
allows("an attribute with fewer components", attribute(VK.FORMAT_R32_SFLOAT));

test("floats that go to an integer attachment draw a warning", () => {
  const gpu = openGpu({ layers: ["validation"] });
  gpu.graphicsPipeline({ renderPass: gpu.renderPass({ attachments: [{ format: VK.FORMAT_R32_UINT }] }) });
  expect(gpu.takeMessages()).toMatchObject([{ id: "STRATA-pipelines-fragment-output", severity: "warning" }]);
});

const frag = "layout(location = 0) out vec4 color; void main() { color = vec4(gl_PrimitiveID); }";
breaks(ids("pStages-00740"), graphics(withStages({ geom: true, frag })));
allows(
  "a primitive ID that is written",
  graphics(withStages({ geom: geometry("triangles", "triangle_strip", "gl_PrimitiveID = 1;"), frag })),
);

const CHAINED = { ...LIBRARIES, features: [...LIBRARIES.features, ...ALL_STAGES.features] };
const tessellating = (control: string, evaluation: string) => (gpu) => {
  const code = (model: string, modes: string) => assemble(minimal({ top: "OpCapability Tessellation", model, modes }));
  graphics(
    withStages({ tesc: code("TessellationControl", control), tese: code("TessellationEvaluation", evaluation) }),
  )(gpu);
};
breaks(ids("pStages-00732 pStages-00734"), CHAINED, tessellating("", ""));
breaks(
  ids("pStages-00733 pStages-00735"),
  CHAINED,
  tessellating("Quads,OutputVertices 3", "Triangles,OutputVertices 4"),
);

const TESSELLATION = { tesc: true, tese: true };
const topology = (name: string) => ({ pInputAssemblyState: { topology: VK[`PRIMITIVE_TOPOLOGY_${name}`] } });
breaks(ids("pStages-00736"), graphics(withStages(TESSELLATION, topology("TRIANGLE_LIST"))));
breaks(ids("topology-00737"), graphics(topology("PATCH_LIST")));
breaks(ids("pStages-00738"), graphics(withStages({ geom: true }, topology("LINE_LIST"))));
breaks(ids("pStages-00739"), graphics(withStages({ ...TESSELLATION, geom: geometry("lines", "triangle_strip") })));

const SIZE = "gl_PointSize = 1;";
const points = (body: string) => ({
  tese: `layout(triangles, point_mode) in; void main() { ${body} }`,
  geom: geometry("triangles", "points", body),
});
const POINT_SIZE = { features: [...ALL_STAGES.features, "shaderTessellationAndGeometryPointSize"] };
breaks(ids("Vertex-07722"), graphics(topology("POINT_LIST")));
breaks(ids("TessellationEvaluation-07723"), POINT_SIZE, graphics(withStages({ tesc: true, tese: points("").tese })));
breaks(ids("Geometry-07725"), POINT_SIZE, graphics(withStages({ geom: points("").geom })));
breaks(ids("TessellationEvaluation-07724"), CHAINED, (gpu) =>
  graphics(withStages({ tesc: true, tese: wordsOf("tese", points(SIZE).tese) }))(gpu),
);
breaks(ids("Geometry-07726"), CHAINED, (gpu) =>
  graphics(withStages({ geom: wordsOf("geom", points(SIZE).geom) }))(gpu),
);
allows(
  "points with a size",
  POINT_SIZE,
  graphics(
    withStages({ vert: `void size() { ${SIZE} } void main() { size(); }` }, topology("POINT_LIST")),
    withStages({ geom: points(SIZE).geom }),
  ),
);
