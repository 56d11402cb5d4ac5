// The specification's valid-usage statements as the generator stores them. Each distinct word is kept once, which
// makes them a fifth of their size, and nothing holds a pointer, so loading relocates nothing.
#pragma once

#include <cstdint>

namespace strata::report::table {

/// Each word with its terminator, and where each starts.
extern const char kWords[];
extern const uint32_t kWordStarts[];

/// A statement is the number of parts in its ID, those parts, and the words of its sentence.
extern const char16_t kStatements[];
/// In the order of their IDs, and one more for the end of the last.
extern const uint32_t kStatementStarts[];
extern const uint32_t kStatementCount;

}  // namespace strata::report::table
