#pragma once

#include <concepts>
#include <initializer_list>

#include "capture/custom.h"
#include "strata/capture/process_services.h"

/// A layer's way into the process's capture.
namespace strata::capture {

/// False when no layer was given a capture folder, or writing failed.
inline bool isOn() { return processServices().capturing(); }
/// The number of the frame in progress. All layers in a process agree on it, and on the clock.
inline uint64_t frame() { return processServices().frame(); }
inline uint64_t nowNs() { return processServices().nowNs(); }

/// Writes one of the schema's records, such as the `Workload` of "capture/workload.h".
/// It is on disk when the frame ends, or after `flush`.
template <typename Record>
void write(const Record& record) {
  if (!isOn()) return;
  const std::string bytes = encode(record);
  processServices().append(bytes.data(), bytes.size());
}

inline void flush() { processServices().flush(); }

/// A named number, boolean or text in a layer's own record.
struct Field {
  Field(std::string_view key, std::string_view text) : entry(key, {.text = text}) {}

  template <std::floating_point Number>
  Field(std::string_view key, Number number) : entry(key, {.real = static_cast<double>(number)}) {}

  template <std::integral Integer>
  Field(std::string_view key, Integer integer) : entry(key, {}) {
    if constexpr (std::same_as<Integer, bool>) {
      entry.second.flag = integer;
    } else if (std::is_unsigned_v<Integer> && static_cast<int64_t>(integer) < 0) {
      entry.second.real = static_cast<double>(integer);
    } else {
      entry.second.integer = static_cast<int64_t>(integer);
    }
  }

  std::pair<std::string_view, records::CustomValue> entry;
};

/// Writes a record of the layer's own kind: `write("uploads", {{"bytes", size}, {"staged", true}})`.
void write(std::string_view name, std::initializer_list<Field> fields);

}  // namespace strata::capture
