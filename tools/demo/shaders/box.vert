#version 450
#extension GL_GOOGLE_include_directive : require
#include "box.glsl"
#include "view.glsl"

layout(location = 1) in vec3 normal;
layout(location = 4) in vec3 color;

layout(location = 0) out vec3 ambient;
layout(location = 1) out vec3 sunlit;
layout(location = 2) out vec3 shadowCoordinate;

void main() {
  vec3 world = worldPosition();
  vec3 facing = turned(normal);
  ambient = color * vec3(0.14, 0.17, 0.26) * (1.0 + 0.4 * facing.y + 0.2 * facing.z);
  sunlit = color * vec3(1.0, 0.9, 0.75) * max(dot(facing, kToSun), 0.0);
  // Looking up a point just off the surface keeps it from shadowing itself.
  vec3 fromSun = projectFromSun(world + 0.04 * facing);
  shadowCoordinate = vec3(0.5 + 0.5 * fromSun.xy, fromSun.z);
  gl_Position = project(toCamera(world));
}
