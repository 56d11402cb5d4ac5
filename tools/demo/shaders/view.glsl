// The camera and the sun, which follow from the time alone.
layout(push_constant) uniform Constants { float time; };

const vec3 kToSun = normalize(vec3(0.7, 0.8, 0.35));
const float kAspect = 16.0 / 9.0;
const float kFocalLength = 2.2;
const float kNear = 2.0;
const float kFar = 40.0;
const float kSunReach = 7.0;

// Turns world axes into right, down and forward.
mat3 lookingAlong(vec3 forward) {
  vec3 right = normalize(cross(forward, vec3(0.0, 1.0, 0.0)));
  return transpose(mat3(right, cross(forward, right), forward));
}

vec3 toCamera(vec3 world) {
  float angle = 0.2 * time;
  vec3 eye = vec3(11.0 * sin(angle), 6.0, 11.0 * cos(angle));
  return lookingAlong(normalize(vec3(0.0, 0.9, 0.0) - eye)) * (world - eye);
}

vec4 project(vec3 camera) {
  vec2 screen = camera.xy * kFocalLength / vec2(kAspect, 1.0);
  return vec4(screen, (camera.z - kNear) * kFar / (kFar - kNear), camera.z);
}

vec3 projectFromSun(vec3 world) {
  vec3 sun = lookingAlong(-kToSun) * world / kSunReach;
  return vec3(sun.xy, 0.5 + 0.4 * sun.z);
}
