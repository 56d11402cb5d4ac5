// What is drawn: a ring of dancing boxes around a fountain of sparks.
#pragma once

#include <cstdint>

namespace strata::demo {

inline constexpr uint32_t kSparkCount = 2048;
inline constexpr uint32_t kSparksPerGroup = 64;
/// The first box is the ground.
inline constexpr uint32_t kBoxCount = 16;
inline constexpr uint32_t kCubeIndexCount = 36;

struct Vertex {
  float position[3];
  float normal[3];
};

struct Cube {
  uint16_t indices[kCubeIndexCount];
  Vertex vertices[24];
};

struct Box {
  float centerAndTurn[4];
  float halfSize[3];
  float color[3];
};

struct Boxes {
  Box items[kBoxCount];
};

struct Spark {
  float positionAndAge[4];
};

/// In seconds. It follows from the frame and not from a clock, so that every run gives the same pixels.
float timeOf(uint32_t frame);

Cube makeCube();
Boxes placeBoxes(uint32_t frame);

}  // namespace strata::demo
