#version 450
#extension GL_GOOGLE_include_directive : require
#include "view.glsl"

layout(local_size_x = 64) in;
layout(binding = 1) writeonly buffer Sparks { vec4 positionAndAge[]; };

// Evenly spread numbers from 0 to 1.
vec3 scatter(uint index) { return fract(float(index) * vec3(0.8191725, 0.6710436, 0.5497005)); }

void main() {
  vec3 random = scatter(gl_GlobalInvocationID.x);
  float age = fract(random.x + 0.5 * time);
  float direction = 6.2831853 * random.y;
  float distance = age * (0.4 + 1.8 * random.z);
  float height = 0.8 * (1.0 - age) + age * (1.0 - age) * (14.0 - 5.0 * random.z);
  positionAndAge[gl_GlobalInvocationID.x] = vec4(distance * cos(direction), height, distance * sin(direction), age);
}
