# The headers take longer to compile than most of these files, so each folder of src/ is compiled as one.
set_target_properties(layer PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(group track dump)
  file(GLOB members "${STRATA_PROJECT_DIR}/src/${group}/*.cpp")
  set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${group})
endforeach()
