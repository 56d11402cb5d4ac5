#include "report/finding.h"

#include <algorithm>

#include "report/sentence_table.h"

namespace strata::report {
namespace {

std::string joinWords(uint32_t first, uint32_t end, char separator) {
  std::string text;
  for (uint32_t at = first; at < end; ++at) {
    if (at != first) text += separator;
    text += table::kWords + table::kWordStarts[table::kStatements[at]];
  }
  return text;
}

uint32_t sentenceStart(uint32_t statement) { return statement + 1 + table::kStatements[statement]; }

std::string idOf(uint32_t statement) { return joinWords(statement + 1, sentenceStart(statement), '-'); }

}  // namespace

std::string specSentence(std::string_view id) {
  const uint32_t* end = table::kStatementStarts + table::kStatementCount;
  const uint32_t* found =
      std::partition_point(+table::kStatementStarts, end, [&](uint32_t statement) { return idOf(statement) < id; });
  return found != end && idOf(*found) == id ? joinWords(sentenceStart(*found), found[1], ' ') : "";
}

}  // namespace strata::report
