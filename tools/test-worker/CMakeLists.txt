cmake_minimum_required(VERSION 3.20)
project(vkstrata-test-worker CXX)
include(${STRATA_RUNTIME_DIR}/cmake/strata.cmake)

add_executable(
  vkstrata-test-worker
  src/callbacks.cpp
  src/channel.cpp
  src/main.cpp
  src/probes.cpp
  src/script.cpp
  src/script_thread.cpp
  src/watchdog.cpp
  src/worker.cpp
)
# The testkit finds the callbacks and probes with dlsym.
set_target_properties(vkstrata-test-worker PROPERTIES ENABLE_EXPORTS ON)
target_link_libraries(vkstrata-test-worker PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
