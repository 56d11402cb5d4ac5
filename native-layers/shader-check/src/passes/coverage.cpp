#include <set>

#include "passes/passes.h"

namespace strata::probes {

void countBlocks(Probes& probes) {
  std::vector<ir::Block*> blocks = probes.blocks();
  // Compilers leave these where all ways into a merge block have returned.
  std::erase_if(blocks, [](const ir::Block* block) { return block->start()->op == Op::kUnreachable; });
  uint32_t counter = probes.options.reserveCounters(2 * static_cast<uint32_t>(blocks.size()));
  for (const ir::Block* block : blocks) {
    std::set<ir::SourceLine> lines;
    for (const Value* value : block->code) {
      if (value->line.line != 0) lines.insert(value->line);
    }
    CountedBlock& counted = probes.shader.blocks.emplace_back(CountedBlock{{lines.begin(), lines.end()}});

    Builder atStart(probes.module, block->start());
    probes.addToCounter(atStart, counter, atStart.number(1));
    if (const Value* branch = block->code.back(); branch->op == Op::kBranchConditional) {
      counted.branch = branch->line;
      Builder atEnd(probes.module, block->exit());
      probes.addToCounter(atEnd, counter + 1, atEnd.select((*branch)[0], atEnd.number(1), atEnd.number(0)));
    }
    counter += 2;
  }
}

}  // namespace strata::probes
