#version 450

layout(local_size_x = 64) in;
layout(binding = 0) buffer Data { uint words[]; };

// Reads from the lower half of the buffer, and writes to the upper.
void main() {
  const uint count = gl_NumWorkGroups.x * gl_WorkGroupSize.x;
  uint sum = 0;
  for (uint step = 0; step < 16; ++step) sum += words[(gl_GlobalInvocationID.x + step * 97) & (count - 1)];
  words[count + gl_GlobalInvocationID.x] = sum;
}
