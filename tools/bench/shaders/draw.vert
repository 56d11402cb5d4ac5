#version 450

layout(binding = 0) uniform Object { vec4 origin; };
layout(push_constant) uniform Draw { vec4 offset; };

void main() { gl_Position = origin + offset * gl_VertexIndex; }
