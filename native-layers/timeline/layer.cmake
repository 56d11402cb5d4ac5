# The headers take longer to compile than these files.
set_target_properties(layer PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP DISABLE_PRECOMPILE_HEADERS ON)
list(FILTER sources INCLUDE REGEX "/src/[^/]+$")
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP hooks)
