#include "ir/source_lines.h"

namespace strata::ir {
namespace {

enum class DebugInfo : uint32_t { kNone = 0, kSource = 35, kSourceContinued = 102, kLine = 103, kNoLine = 104 };

DebugInfo debugInfoOf(const Value& value) {
  const bool isDebugInfo = value.op == Op::kExtInst && value[0]->text(0) == "NonSemantic.Shader.DebugInfo.100";
  return isDebugInfo ? value.literal<DebugInfo>(1) : DebugInfo::kNone;
}

class Files {
 public:
  explicit Files(Module& module) : files_(module.files) {
    for (const Value* value : module.debug) {
      if (value->op == Op::kSource && value->arguments.size() > 2) start((*value)[2], value->text(3));
      if (value->op == Op::kSourceContinued) extend(value->text(0));
    }
    for (const Value* value : module.globals) {
      const DebugInfo info = debugInfoOf(*value);
      if (info == DebugInfo::kSource && value->arguments.size() > 3) start((*value)[2], (*value)[3]->text(0));
      if (info == DebugInfo::kSourceContinued) extend((*value)[2]->text(0));
    }
  }

  uint32_t indexOf(const Value* name) {
    const auto [found, isNew] = indices_.try_emplace(name, files_.size());
    if (isNew) files_.push_back({name->text(0)});
    return found->second;
  }

 private:
  void start(const Value* name, std::string text) {
    last_ = indexOf(name);
    files_[*last_].text = std::move(text);
  }

  void extend(const std::string& text) {
    if (last_) files_[*last_].text += text;
  }

  std::vector<SourceFile>& files_;
  std::map<const Value*, uint32_t> indices_;
  std::optional<uint32_t> last_;
};

}  // namespace

void findSourceLines(Module& module) {
  Files files(module);
  for (Function& function : module.functions) {
    for (Block& block : function.blocks) {
      SourceLine line;
      for (Value* value : block.code) {
        const DebugInfo info = debugInfoOf(*value);
        if (value->op == Op::kLine) line = {files.indexOf((*value)[0]), value->literal(1)};
        if (info == DebugInfo::kLine) line = {files.indexOf((*(*value)[2])[2]), (*value)[3]->constant().value_or(0)};
        if (value->op == Op::kNoLine || info == DebugInfo::kNoLine) line = {};
        value->line = line;
      }
    }
  }
}

}  // namespace strata::ir
