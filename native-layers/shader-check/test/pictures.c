// Preloaded into a program with a window: stops its clock, and prints a hash of each picture that lavapipe presents.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

int gettimeofday(struct timeval* time, void* zone) {
  *time = (struct timeval){1000, 0};
  return 0;
}

typedef unsigned PutImage(void*, uint8_t, uint32_t, uint32_t, uint16_t, uint16_t, int16_t, int16_t, uint8_t, uint8_t,
                          uint32_t, const uint8_t*);

unsigned xcb_put_image(void* connection, uint8_t format, uint32_t drawable, uint32_t context, uint16_t width,
                       uint16_t height, int16_t x, int16_t y, uint8_t pad, uint8_t depth, uint32_t size,
                       const uint8_t* data) {
  static int pictures = 0;
  uint32_t hash = 0;
  uint32_t changes = 0;
  for (uint32_t index = 0; index < size; ++index) {
    hash = hash * 31 + data[index];
    changes += index >= 4 && data[index] != data[index - 4];
  }
  dprintf(STDOUT_FILENO, "\npicture %08x with %u changes\n", hash, changes);
  if (++pictures == atoi(getenv("PICTURES"))) _exit(0);
  PutImage* next = dlsym(dlopen("libxcb.so.1", RTLD_LAZY), "xcb_put_image");
  return next(connection, format, drawable, context, width, height, x, y, pad, depth, size, data);
}
