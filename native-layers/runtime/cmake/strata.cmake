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

if(STRATA_SANITIZE)
  add_compile_options(-O1 -g1 -fno-omit-frame-pointer "-fsanitize=${STRATA_SANITIZE}" -fno-sanitize-recover=all)
  # Layers read enums that a program filled with anything, and values newer than the registry.
  add_compile_options(-fno-sanitize=enum)
  add_link_options("-fsanitize=${STRATA_SANITIZE}")
else()
  add_compile_options(-O2)
endif()

include_directories("${STRATA_RUNTIME_DIR}/src" "${STRATA_RUNTIME_BUILD_DIR}/runtime/generated" "${STRATA_GENERATED_DIR}")

find_package(Threads REQUIRED)
set(STRATA_RUNTIME_LIBRARY "${STRATA_RUNTIME_BUILD_DIR}/lib/libstrata_runtime.a")

# Programs that only tests need hang off this target.
add_custom_target(tests)

# strata_add_gtest(NAME SOURCE...) makes bin/NAME-test, linked with the runtime.
function(strata_add_gtest name)
  find_package(GTest QUIET)
  if(NOT GTest_FOUND)
    return()
  endif()
  add_executable(${name}-test EXCLUDE_FROM_ALL ${ARGN})
  target_compile_options(${name}-test PRIVATE -O0)
  target_link_libraries(${name}-test PRIVATE "${STRATA_RUNTIME_LIBRARY}" GTest::gtest_main Threads::Threads ${CMAKE_DL_LIBS})
  add_dependencies(tests ${name}-test)
endfunction()
