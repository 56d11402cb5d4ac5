cmake_minimum_required(VERSION 3.20)
project(vkstrata-bench CXX)
include(${STRATA_RUNTIME_DIR}/cmake/strata.cmake)
include(${STRATA_RUNTIME_DIR}/cmake/program.cmake)

strata_add_program(
  vkstrata-bench
  SOURCES src/big_set.cpp src/frames.cpp src/gather.cpp src/gpu.cpp src/main.cpp src/scene.cpp src/workloads.cpp
  SHADERS big_set.vert draw.frag draw.vert gather.comp huge_set.vert
)
