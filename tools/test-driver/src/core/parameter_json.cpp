#include "core/parameter_json.h"

#include <sys/syscall.h>
#include <unistd.h>

#include <bit>
#include <cerrno>

#include "commands/update_template.h"
#include "core/future_command.h"
#include "json/writer.h"
#include "queue/command_buffer.h"
#include "vk/value_walker.h"

namespace strata::driver {
namespace {

constexpr uintptr_t kPageSize = 4096;
/// After its sType and pNext.
constexpr size_t kUnknownStructBytes = 16;

/// The kernel reads a signal mask from the page before it sees that the request is void, and a fault there is no crash.
bool isPageReadable(uintptr_t page) {
  const int callersErrno = errno;
  const bool readable =
      page != 0 && syscall(SYS_rt_sigprocmask, -1, page, nullptr, sizeof(uint64_t)) < 0 && errno != EFAULT;
  errno = callersErrno;
  return readable;
}

/// Nothing says where an unknown struct ends, so this may well read past it.
__attribute__((no_sanitize("address", "thread"))) void peek(const volatile char* from, char* to, size_t size) {
  for (size_t index = 0; index < size; ++index) to[index] = from[index];
}

/// The driver tracks none of these facts. It shows such a field whenever it can be read.
class AssumeUsed final : public ObjectFacts {
  bool subpassUsesColor(VkRenderPass, uint32_t) const override { return true; }
  bool subpassUsesDepthStencil(VkRenderPass, uint32_t) const override { return true; }
  bool libraryAllowsVertexInput(VkPipeline) const override { return true; }
  bool libraryAllowsFragments(VkPipeline) const override { return true; }
};

class JsonVisitor final : public ValueVisitor {
 public:
  JsonWriter out;

  void name(const char* member) override { out.key(member); }
  void endStruct() override { out.close('}'); }
  void beginList() override { out.open('['); }
  void endList() override { out.close(']'); }
  void text(std::string_view value) override { out.text(value); }
  void bytes(const void* data, size_t size) override { out.bytes(data, size); }
  void address(const void* pointer) override {
    pointer != nullptr ? out.bigint(handleValue(pointer)) : out.raw("null");
  }

  void beginStruct(StructId type, bool isChained) override {
    out.open('{');
    if (isChained) out.key("$type").text(structName(type));
  }

  void scalar(const Field& field, uint64_t bits) override {
    const auto low = static_cast<uint32_t>(bits);
    if (field.element == Element::kFloat) {
      out.number(field.elementSize == sizeof(float) ? std::bit_cast<float>(low) : std::bit_cast<double>(bits));
    } else if (field.element == Element::kBool && bits <= 1) {
      out.raw(bits != 0 ? "true" : "false");
    } else if (field.element == Element::kOpaque && bits == 0) {
      address(nullptr);
    } else if (field.elementSize == sizeof(uint64_t)) {
      out.bigint(bits, field.element == Element::kSigned);
    } else if (field.element == Element::kSigned || (field.element == Element::kEnum && !std::has_single_bit(low))) {
      const int unusedBits = 32 - 8 * field.elementSize;
      out.number(static_cast<int32_t>(low << unusedBits) >> unusedBits);
    } else {
      out.number(low);
    }
  }

  void unknownStruct(VkStructureType type, const void* link) override {
    const char* body = static_cast<const char*>(link) + sizeof(VkBaseInStructure);
    size_t size = kUnknownStructBytes;
    while (size > 0 && !mayRead(body, size)) --size;
    char copy[kUnknownStructBytes];
    peek(body, copy, size);
    out.open('{').key("$type").text("raw").key("sType").number(type).key("address").bigint(handleValue(link));
    out.key("bytes").bytes(copy, size).close('}');
  }

  bool mayRead(const void* data, size_t size) override {
    const auto start = reinterpret_cast<uintptr_t>(data);
    if (size > UINTPTR_MAX - start) return false;
    for (uintptr_t page = start - start % kPageSize; page < start + size; page += kPageSize) {
      if (page != readablePage_ && !isPageReadable(page)) return false;
      readablePage_ = page;
    }
    return true;
  }

 private:
  uintptr_t readablePage_ = 1;
};

std::string futureParameterJson(const CommandRow& command, const FutureParameters& parameters, Parameters which) {
  JsonWriter out;
  if (which == Parameters::kOutputs) out.key("pEcho").bigint(*parameters.pEcho);
  if (which != Parameters::kInputs) return out.take();
  const char* first = command.firstHandle == VK_OBJECT_TYPE_INSTANCE ? "instance" : "physicalDevice";
  out.key(command.firstHandle == VK_OBJECT_TYPE_DEVICE ? "device" : first).bigint(handleValue(parameters.handle));
  return out.key("value").bigint(parameters.value).take();
}

/// Only the template knows how long the data of an update is. Returns whether this field was such data.
bool writeTemplateData(StructId type, const Field& data, const void* parameters, JsonVisitor& visitor) {
  for (const Field& field : data.element == Element::kOpaque ? fields(type) : std::span<const Field>()) {
    const auto* found = field.element == Element::kHandle && field.shape == Shape::kValue
                            ? find<UpdateTemplate>(loadBits(field, parameters))
                            : nullptr;
    const auto* bytes = reinterpret_cast<const void*>(loadBits(data, parameters));
    if (found == nullptr || !visitor.mayRead(bytes, found->dataSize)) continue;
    visitor.out.key("pData").bytes(bytes, found->dataSize);
    return true;
  }
  return false;
}

}  // namespace

std::string parameterJson(const CommandRow& command, Arguments arguments, Parameters which) {
  const StructId type = command.parameters;
  if (type == kFutureParameters) {
    return futureParameterJson(command, *reinterpret_cast<const FutureParameters*>(arguments.data()), which);
  }
  static const AssumeUsed facts;
  const auto* commandBuffer = find<CommandBuffer>(firstArgument(arguments));
  const ReadContext context{commandBuffer != nullptr && commandBuffer->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY,
                            &facts};
  JsonVisitor visitor;
  for (size_t index = 0; index < fields(type).size(); ++index) {
    const Field& field = fields(type)[index];
    if (field.has(Field::kOutput) == (which == Parameters::kInputs)) continue;
    if (writeTemplateData(type, field, arguments.data(), visitor)) continue;
    const bool isSet =
        which == Parameters::kOutputs || (which == Parameters::kOutputsOfFailure && field.element == Element::kHandle);
    ValueWalker(visitor, isSet).walkField(type, index, arguments.data(), context);
  }
  return visitor.out.take();
}

}  // namespace strata::driver
