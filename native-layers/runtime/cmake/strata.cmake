# Compiler flags, include paths and output folders, shared by every native project.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${STRATA_OUTPUT_DIR}/lib")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${STRATA_OUTPUT_DIR}/bin")

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -Wno-unused-parameter)
# Vulkan's chains are read through the base struct, whatever their real types.
add_compile_options(-fno-strict-aliasing)
add_compile_options(-ffunction-sections -fdata-sections)
add_compile_definitions(NDEBUG)
add_link_options(-Wl,--gc-sections)

# An -O flag in CXXFLAGS stands.
if(NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
  set(STRATA_OPTIMIZES ON)
  if(STRATA_SANITIZE)
    add_compile_options(-O1)
  else()
    add_compile_options(-O2)
  endif()
endif()

if(STRATA_SANITIZE)
  # Layers read enums that a program filled with anything. These go in front, so that CXXFLAGS can take any of them back.
  string(PREPEND CMAKE_CXX_FLAGS
    "-g1 -fno-omit-frame-pointer -fsanitize=${STRATA_SANITIZE} -fno-sanitize-recover=all -fno-sanitize=enum ")
  add_link_options("-fsanitize=${STRATA_SANITIZE}")
endif()

include_directories("${STRATA_RUNTIME_DIR}/src" "${STRATA_RUNTIME_BUILD_DIR}/runtime/generated" "${STRATA_GENERATED_DIR}")

# The folder of src/platform/.
if(WIN32)
  set(STRATA_PLATFORM windows)
else()
  set(STRATA_PLATFORM linux)
endif()
# Fused operations round differently, and a check should say the same on every processor.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
  add_compile_options(-ffp-contract=off)
endif()
if(CMAKE_CROSSCOMPILING)
  include("${CMAKE_CURRENT_LIST_DIR}/cross.cmake")
endif()

find_package(Threads REQUIRED)
set(STRATA_RUNTIME_LIBRARY "${STRATA_RUNTIME_BUILD_DIR}/lib/libstrata_runtime.a")

# strata_unite_folders(TARGET SOURCE...) compiles those of each folder as one file, as their headers take longer than
# they do. Private names must then be unique within a folder.
function(strata_unite_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    string(REGEX REPLACE ".*/((src|generated)(/.*)?)/[^/]+$" "\\1" folder "${source}")
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# strata_optimize_lightly(FILE...) is for generated files of hundreds of small functions, on which -O2 only costs time.
function(strata_optimize_lightly)
  if(STRATA_OPTIMIZES)
    list(TRANSFORM ARGN PREPEND "${STRATA_GENERATED_DIR}/")
    set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS -O1)
  endif()
endfunction()

# Only the validator: the optimizer would more than double a layer. exports.map hides its symbols.
function(strata_link_spirv_validator target)
  target_sources(${target} PRIVATE "${STRATA_RUNTIME_DIR}/src/spirv-validator/validator.cpp")
  set_source_files_properties("${STRATA_RUNTIME_DIR}/src/spirv-validator/validator.cpp" PROPERTIES
    SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
  # For another system the builder has looked already.
  if(NOT CMAKE_CROSSCOMPILING)
    find_library(STRATA_SPIRV_TOOLS NAMES "${CMAKE_STATIC_LIBRARY_PREFIX}SPIRV-Tools${CMAKE_STATIC_LIBRARY_SUFFIX}" REQUIRED)
  elseif(NOT STRATA_SPIRV_TOOLS)
    set_source_files_properties("${STRATA_RUNTIME_DIR}/src/spirv-validator/validator.cpp" PROPERTIES
      COMPILE_DEFINITIONS STRATA_NO_SPIRV_VALIDATOR)
    add_custom_command(TARGET ${target} POST_BUILD VERBATIM COMMAND "${CMAKE_COMMAND}" -E echo
      "warning: ${PROJECT_NAME} is built without the SPIR-V validator, as there is no libSPIRV-Tools.a for the target. To have it, name a folder with that file in lib/ in VKSTRATA_TARGET_PREFIX.")
    return()
  endif()
  target_link_libraries(${target} PRIVATE "${STRATA_SPIRV_TOOLS}")
endfunction()

# Programs that only tests need hang off this target.
add_custom_target(tests)

# strata_add_gtest(NAME SOURCE...) makes bin/NAME-test, linked with the runtime.
function(strata_add_gtest name)
  if(CMAKE_CROSSCOMPILING)
    return()
  endif()
  find_package(GTest QUIET)
  # An installed vkstrata has no tests.
  if(NOT GTest_FOUND OR NOT EXISTS "${STRATA_PROJECT_DIR}/test")
    return()
  endif()
  add_executable(${name}-test EXCLUDE_FROM_ALL ${ARGN})
  target_compile_options(${name}-test PRIVATE -O0)
  target_link_libraries(${name}-test PRIVATE "${STRATA_RUNTIME_LIBRARY}" GTest::gtest_main Threads::Threads ${CMAKE_DL_LIBS})
  add_dependencies(tests ${name}-test)
endfunction()
