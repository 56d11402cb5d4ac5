#include "strata/capture/capture.h"

#include <vector>

#include "strata/layer_description.h"

namespace strata::capture {

void write(std::string_view name, std::initializer_list<Field> fields) {
  if (!isOn()) return;
  std::vector<decltype(Field::entry)> values;
  for (const Field& field : fields) values.push_back(field.entry);
  write(records::Custom{.layer = kLayer.name, .name = name, .frame = frame(), .timeNs = nowNs(), .values = values});
}

}  // namespace strata::capture
