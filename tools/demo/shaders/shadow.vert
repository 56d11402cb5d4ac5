#version 450
#extension GL_GOOGLE_include_directive : require
#include "box.glsl"
#include "view.glsl"

void main() { gl_Position = vec4(projectFromSun(worldPosition()), 1.0); }
