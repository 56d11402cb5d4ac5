# The headers take longer to compile than most of these files, so each folder is compiled as one.
set_target_properties(layer PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

foreach(source ${sources})
  if(source MATCHES "/best-practice/src/([^/]+)/[^/]+$")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${CMAKE_MATCH_1}")
  elseif(source MATCHES "/rules/[^/]+$")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP rules)
  endif()
endforeach()
