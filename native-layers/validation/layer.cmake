# The headers take longer to compile than most of these files, so each group is compiled as one.
set_target_properties(layer PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

file(GLOB objects
  "${STRATA_PROJECT_DIR}/src/creation/*.cpp" "${STRATA_PROJECT_DIR}/src/objects/*.cpp"
  "${STRATA_PROJECT_DIR}/src/threading/*.cpp")
set_source_files_properties(${objects} PROPERTIES UNITY_GROUP objects)

file(GLOB parameters "${STRATA_PROJECT_DIR}/src/parameters/*.cpp" "${STRATA_PROJECT_DIR}/src/report/*.cpp")
set_source_files_properties(${parameters} PROPERTIES UNITY_GROUP parameters)

file(GLOB resources "${STRATA_PROJECT_DIR}/src/resources/*.cpp")
set_source_files_properties(${resources} PROPERTIES UNITY_GROUP resources)
