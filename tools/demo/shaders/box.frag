#version 450

layout(binding = 0) uniform sampler2DShadow shadowMap;

layout(location = 0) in vec3 ambient;
layout(location = 1) in vec3 sunlit;
layout(location = 2) in vec3 shadowCoordinate;

layout(location = 0) out vec4 pixel;

void main() { pixel = vec4(ambient + sunlit * texture(shadowMap, shadowCoordinate), 1.0); }
