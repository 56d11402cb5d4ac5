// Vertex attributes against the bound buffers, and the functions of rules/draws/draw-facts.ts on them.
#include <algorithm>

#include "draws/draw_state.h"
#include "pipelines/interfaces.h"
#include "report/detail.h"
#include "rules/draws/draw-facts.h"
#include "strata/support/format.h"

namespace strata {
namespace {

using pipelines::Attribute;

/// That of a component, or of the whole if it is packed.
uint32_t alignmentOf(VkFormat format, const rules::FormatFacts& facts) {
  const bool isPacked = (format >= VK_FORMAT_A8B8G8R8_UNORM_PACK32 && format <= VK_FORMAT_A2B10G10R10_SINT_PACK32) ||
                        facts.componentCount == 0 || facts.blockSize % facts.componentCount != 0;
  return std::max(isPacked ? facts.blockSize : facts.blockSize / facts.componentCount, 1);
}

void addAttribute(draws::VertexVerdict& verdict, const Attribute& attribute, const draws::VertexBuffer& buffer,
                  uint32_t stride) {
  using enum draws::VertexBuffer::Kind;
  if (buffer.kind == kUnbound && verdict.unbound == nullptr) verdict.unbound = &attribute;
  if (buffer.kind == kNull && verdict.null == nullptr) verdict.null = &attribute;
  const rules::FormatFacts* facts = rules::findFormat(attribute.description.format);
  if (buffer.kind != kBuffer || facts == nullptr) return;

  const uint64_t firstEnd = uint64_t{attribute.description.offset} + facts->blockSize;
  const uint64_t count = firstEnd > buffer.size ? 0 : stride == 0 ? UINT64_MAX : (buffer.size - firstEnd) / stride + 1;
  uint64_t& limit = attribute.rate == VK_VERTEX_INPUT_RATE_VERTEX ? verdict.vertices : verdict.instances;
  if (!attribute.isDivided) limit = std::min(limit, count);

  // The stride of a buffer with one element is never applied.
  const uint64_t steps = (buffer.offset + attribute.description.offset) | (count > 1 ? stride : 0);
  if (steps % alignmentOf(attribute.description.format, *facts) != 0 && verdict.misaligned == nullptr) {
    verdict.misaligned = &attribute;
  }
}

bool isDynamicIn(const draws::DrawState& state, pipelines::StateSet states) {
  return (state.pipeline->dynamicStates & state.commanded.validStates & states) != 0;
}

bool hasDynamicAttributes(const draws::DrawState& state) {
  return isDynamicIn(state, pipelines::kStates<VK_DYNAMIC_STATE_VERTEX_INPUT_EXT>);
}

bool isAbsent(const Attribute* attribute) {
  if (attribute == nullptr) return true;
  const VkVertexInputAttributeDescription& given = attribute->description;
  return report::explain(formatText("location {} has {} at offset {} of binding {}", given.location,
                                    enumText(given.format), given.offset, given.binding));
}

}  // namespace

void draws::settleVertices(DrawState& state) {
  constexpr auto kStride = pipelines::kStates<VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE>;
  const pipelines::PipelineSummary& pipeline = *state.pipeline;
  const bool isDynamic = hasDynamicAttributes(state);
  const bool hasDynamicStrides = isDynamic || (pipeline.dynamicStates & kStride) != 0;
  state.vertices = {};
  for (const Attribute& attribute : isDynamic ? state.attributes : pipeline.attributes) {
    const uint32_t location = attribute.description.location;
    const uint32_t binding = attribute.description.binding;
    if (location >= 64 || (pipeline.vertexLocations >> location & 1) == 0) continue;
    const VertexBuffer buffer = binding < state.vertexBuffers.size() ? state.vertexBuffers[binding] : VertexBuffer();
    addAttribute(state.vertices, attribute, buffer, hasDynamicStrides ? buffer.stride : attribute.stride);
  }
}

namespace rules {

bool vertexBuffersAreBound(Context& c) { return isAbsent(draws::stateOf(c.call).vertices.unbound); }

bool vertexBuffersAreNotNull(Context& c) { return isAbsent(draws::stateOf(c.call).vertices.null); }

bool attributesAreAligned(Context& c) {
  const Attribute* attribute = draws::stateOf(c.call).vertices.misaligned;
  return attribute == nullptr || pipelines::mayRelaxAttributes(c.call.device()) || isAbsent(attribute);
}

bool dynamicAttributesFeedShader(Context& c) {
  const draws::DrawState& state = draws::stateOf(c.call);
  return !hasDynamicAttributes(state) || pipelines::attributesFeed(c.call, state.attributes, *state.pipeline);
}

uint64_t verticesInBuffers(Context& c) { return draws::stateOf(c.call).vertices.vertices; }

uint64_t instancesInBuffers(Context& c) { return draws::stateOf(c.call).vertices.instances; }

bool lacksIndexBuffer(Context& c) {
  const draws::Commanded& commanded = draws::stateOf(c.call).commanded;
  return !commanded.hasIndexBuffer && !commanded.isUnknown;
}

uint64_t indicesInBuffer(Context& c) {
  const draws::Commanded& commanded = draws::stateOf(c.call).commanded;
  return commanded.isUnknown ? UINT64_MAX : commanded.indices;
}

}  // namespace rules
}  // namespace strata
