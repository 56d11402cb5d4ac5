cmake_minimum_required(VERSION 3.20)
project(vkstrata_test_driver CXX)
include(${STRATA_RUNTIME_DIR}/cmake/strata.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
include_directories(src)
# Nothing here is timed. Only the configuration is read often enough, once in every test, to be worth optimizing.
add_compile_options(-O0)
set(entry_points "${STRATA_GENERATED_DIR}/test_driver/entry_points.cpp")
set_source_files_properties(src/json/value.cpp PROPERTIES COMPILE_OPTIONS -O1)
set_source_files_properties(src/json/value.cpp "${entry_points}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The small files are compiled as one, because their headers cost far more than they do.
add_library(vkstrata_test_driver MODULE ${sources} "${entry_points}")
set_target_properties(
  vkstrata_test_driver
  PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 LIBRARY_OUTPUT_DIRECTORY "${STRATA_OUTPUT_DIR}/drivers"
)
target_link_libraries(vkstrata_test_driver PRIVATE "${STRATA_RUNTIME_LIBRARY}" Threads::Threads)
# The loader closes a driver with each instance, and the recorded calls must outlast that.
target_link_options(vkstrata_test_driver PRIVATE -Wl,-z,nodelete -Wl,--no-undefined -Wl,--exclude-libs,ALL)
configure_file("${STRATA_GENERATED_DIR}/test_driver/manifest.json" "${STRATA_OUTPUT_DIR}/drivers/libvkstrata_test_driver.json" COPYONLY)
