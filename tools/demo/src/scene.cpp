#include "scene.h"

#include <cmath>

namespace strata::demo {

float timeOf(uint32_t frame) { return static_cast<float>(frame) / 60.0f; }

Cube makeCube() {
  constexpr uint16_t kQuad[] = {0, 1, 2, 2, 1, 3};
  Cube cube{};
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2;
    const float side = face % 2 == 0 ? 1.0f : -1.0f;
    for (int corner = 0; corner < 4; ++corner) {
      Vertex& vertex = cube.vertices[4 * face + corner];
      vertex.normal[axis] = vertex.position[axis] = side;
      // Mirroring the far side keeps every face counter-clockwise from outside.
      vertex.position[(axis + 1) % 3] = corner & 1 ? side : -side;
      vertex.position[(axis + 2) % 3] = corner & 2 ? 1.0f : -1.0f;
    }
    for (int index = 0; index < 6; ++index) cube.indices[6 * face + index] = 4 * face + kQuad[index];
  }
  return cube;
}

Boxes placeBoxes(uint32_t frame) {
  constexpr float kFullTurn = 6.2831853f;
  constexpr uint32_t kFirstDancer = 2;
  const float time = timeOf(frame);
  Boxes boxes{{
      {{0.0f, -0.2f, 0.0f, 0.0f}, {5.0f, 0.2f, 5.0f}, {0.45f, 0.45f, 0.45f}},
      {{0.0f, 0.4f, 0.0f, time}, {0.4f, 0.4f, 0.4f}, {0.9f, 0.85f, 0.8f}},
  }};
  for (uint32_t index = kFirstDancer; index < kBoxCount; ++index) {
    const float angle = kFullTurn * static_cast<float>(index) / (kBoxCount - kFirstDancer);
    const float halfHeight = 0.6f + 0.35f * std::sin(2.0f * angle + 3.0f * time);
    const auto tint = [angle](float phase) { return 0.45f + 0.4f * std::cos(angle + phase * kFullTurn); };
    boxes.items[index] = {{3.6f * std::sin(angle), halfHeight, 3.6f * std::cos(angle), angle},
                          {0.35f, halfHeight, 0.35f},
                          {tint(0.0f), tint(0.33f), tint(0.67f)}};
  }
  return boxes;
}

}  // namespace strata::demo
