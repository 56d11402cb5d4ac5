#version 450

layout(location = 0) in vec2 offset;
layout(location = 1) in vec3 glow;

layout(location = 0) out vec4 pixel;

void main() { pixel = vec4(glow * max(1.0 - dot(offset, offset), 0.0), 0.0); }
