#version 450

layout(constant_id = 0) const int kCount = 1;

layout(binding = 0) readonly buffer Object { vec4 origin; } objects[kCount];
layout(binding = 1) readonly buffer Motion { vec4 offset; } motions[kCount];

void main() { gl_Position = objects[0].origin + motions[0].offset; }
