cmake_minimum_required(VERSION 3.20)
project(vkstrata-demo CXX)
include(${STRATA_RUNTIME_DIR}/cmake/strata.cmake)

find_library(VULKAN_LOADER NAMES vulkan libvulkan.so.1 HINTS "$ENV{VULKAN_SDK}/lib")
find_program(GLSLANG NAMES glslangValidator glslang HINTS "$ENV{VULKAN_SDK}/bin")
if(NOT VULKAN_LOADER OR NOT GLSLANG)
  message(FATAL_ERROR "The demo needs the Vulkan loader and glslangValidator. `npm run demo` installs them.")
endif()

# Each shader becomes a list of SPIR-V words, which shaders.cpp includes.
foreach(shader box.frag box.vert shadow.vert spark.frag spark.vert sparks.comp)
  set(source "${CMAKE_CURRENT_SOURCE_DIR}/shaders/${shader}")
  add_custom_command(
    OUTPUT ${shader}.inc
    COMMAND "${GLSLANG}" -V --quiet -x -o ${shader}.inc "${source}"
    DEPENDS "${source}" shaders/box.glsl shaders/view.glsl
    VERBATIM
  )
  list(APPEND compiled_shaders ${shader}.inc)
endforeach()

add_executable(
  vkstrata-demo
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
  ${compiled_shaders}
)
target_compile_definitions(vkstrata-demo PRIVATE VK_STRATA_PROTOTYPES)
# The driver does all the work, so optimizing would only lengthen the build.
target_compile_options(vkstrata-demo PRIVATE -O0)
target_include_directories(vkstrata-demo PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(vkstrata-demo PRIVATE "${STRATA_RUNTIME_LIBRARY}" "${VULKAN_LOADER}")
