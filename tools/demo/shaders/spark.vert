#version 450
#extension GL_GOOGLE_include_directive : require
#include "view.glsl"

layout(location = 0) in vec4 positionAndAge;

layout(location = 0) out vec2 offset;
layout(location = 1) out vec3 glow;

// One triangle around the unit circle.
const vec2 kCorners[3] = vec2[](vec2(0.0, -2.0), vec2(-1.74, 1.0), vec2(1.74, 1.0));

void main() {
  offset = kCorners[gl_VertexIndex];
  glow = mix(vec3(1.0, 0.6, 0.15), vec3(0.6, 0.05, 0.02), positionAndAge.w);
  gl_Position = project(toCamera(positionAndAge.xyz) + vec3(0.05 * offset, 0.0));
}
