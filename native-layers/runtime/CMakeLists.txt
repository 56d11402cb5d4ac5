cmake_minimum_required(VERSION 3.20)
project(strata_runtime CXX)
include(cmake/strata.cmake)

file(GLOB_RECURSE core CONFIGURE_DEPENDS src/strata/*.cpp)
# Layers that read no shaders build without the SPIR-V headers.
if(NOT EXISTS "${STRATA_GENERATED_DIR}/vk/spirv_grammar.cpp")
  list(FILTER core EXCLUDE REGEX "/src/strata/spirv/")
endif()
file(GLOB_RECURSE others CONFIGURE_DEPENDS src/vk/*.cpp src/platform/${STRATA_PLATFORM}/*.cpp "${STRATA_GENERATED_DIR}/*.cpp")
add_library(strata_runtime STATIC ${core} ${others})

# Parsing the standard library and Vulkan's declarations is most of the work in each of these small files.
target_precompile_headers(strata_runtime PRIVATE <algorithm> <memory> <unordered_map> <strata/layer.h>)
set_source_files_properties(${others} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

strata_unite_folders(strata_runtime ${core})
strata_optimize_lightly(objects/lifetime_hooks.cpp)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS test/*_test.cpp)
strata_add_gtest(runtime ${test_sources})
if(TARGET runtime-test)
  add_dependencies(runtime-test strata_runtime)
  # For test/units/privilege_test.cpp.
  target_link_options(runtime-test PRIVATE LINKER:--wrap=getauxval LINKER:--wrap=secure_getenv)
endif()
