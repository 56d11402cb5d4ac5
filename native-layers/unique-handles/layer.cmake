strata_optimize_lightly(unwrapping_hooks.cpp)

strata_add_gtest(unique-handles "${STRATA_PROJECT_DIR}/test/unique_handles_test.cpp" "${STRATA_PROJECT_DIR}/src/unique_handles.cpp")
if(TARGET unique-handles-test)
  target_include_directories(unique-handles-test PRIVATE "${STRATA_PROJECT_DIR}/src")
endif()
