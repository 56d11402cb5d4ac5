#version 450

layout(location = 0) out vec4 color;

// A constant would spare shader-check its test of the output.
void main() { color = gl_FragCoord / 16; }
