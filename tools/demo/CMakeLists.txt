cmake_minimum_required(VERSION 3.20)
project(vkstrata-demo CXX)
include(${STRATA_RUNTIME_DIR}/cmake/strata.cmake)
include(${STRATA_RUNTIME_DIR}/cmake/program.cmake)

strata_add_program(
  vkstrata-demo
  SOURCES
    src/allocator.cpp
    src/commands.cpp
    src/frame_slot.cpp
    src/gpu.cpp
    src/main.cpp
    src/options.cpp
    src/picture.cpp
    src/pipelines.cpp
    src/render_passes.cpp
    src/renderer.cpp
    src/scene.cpp
    src/shaders.cpp
  SHADERS box.frag box.vert shadow.vert spark.frag spark.vert sparks.comp
  SHADER_INCLUDES box.glsl view.glsl
)
# The driver does all the work, so optimizing would only lengthen the build.
target_compile_options(vkstrata-demo PRIVATE -O0)
