// A corner of the unit cube, and the box that it is stretched to.
layout(location = 0) in vec3 corner;
layout(location = 2) in vec4 centerAndTurn;
layout(location = 3) in vec3 halfSize;

vec3 turned(vec3 vector) {
  float sine = sin(centerAndTurn.w);
  float cosine = cos(centerAndTurn.w);
  return vec3(cosine * vector.x + sine * vector.z, vector.y, cosine * vector.z - sine * vector.x);
}

vec3 worldPosition() { return centerAndTurn.xyz + turned(corner * halfSize); }
