#include "host/coverage.h"

#include "capture/coverage.h"
#include "capture/shader.h"
#include "host/channel.h"
#include "probes/buffers.h"

namespace strata::shader_check {

uint32_t Coverage::reserve(uint64_t hash, uint32_t count) {
  const std::lock_guard lock(mutex_);
  if (const auto found = shaders_.find(hash); found != shaders_.end()) return found->second.first;
  if (count > probes::log::kCounters - reserved_) throw ir::Unsupported("the counters for coverage are used up");
  shaders_.emplace(hash, Counters{reserved_, std::vector<uint32_t>(count)});
  return std::exchange(reserved_, reserved_ + count);
}

void Coverage::describe(const probes::Shader& shader) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(shaders_.at(shader.hash).isDescribed, true)) return;
  std::vector<records::SourceFile> files;
  for (const ir::SourceFile& file : shader.files) files.push_back({file.name, file.text});
  std::vector<std::vector<records::SourceLine>> lines;
  std::vector<records::ShaderBlock> blocks;
  lines.reserve(shader.blocks.size());
  for (const probes::CountedBlock& block : shader.blocks) {
    auto& own = lines.emplace_back();
    for (const ir::SourceLine& line : block.lines) own.push_back({line.file, line.line});
    blocks.push_back({.lines = own});
    if (block.branch) blocks.back().branch = records::SourceLine{block.branch->file, block.branch->line};
  }
  capture::write(records::Shader{shader.hash, shader.stageName(), shader.entryPoint, files, blocks});
}

void Coverage::write() {
  uint32_t* log = device_.state<Channel>().log();
  if (log == nullptr || !settings(device_.instance).coverage) return;
  const std::lock_guard lock(mutex_);
  std::vector<uint64_t> added[2];
  for (auto& [hash, counters] : shaders_) {
    if (!counters.isDescribed) continue;
    bool hasRun = false;
    for (auto& list : added) list.clear();
    for (size_t index = 0; index < counters.written.size(); ++index) {
      const uint32_t now = std::atomic_ref(log[probes::log::kFirstCounter + counters.first + index]).load();
      // The difference is right also after the counter has wrapped.
      const uint32_t more = now - std::exchange(counters.written[index], now);
      added[index % 2].push_back(more);
      hasRun = hasRun || more != 0;
    }
    if (hasRun) capture::write(records::Coverage{hash, added[0], added[1]});
  }
}

}  // namespace strata::shader_check
