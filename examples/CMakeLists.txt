hbvm_add_subdirectories(problems)

# Appends to `programs` a line "NAME PATH" for each target example_NAME under `directory`.
function(hbvm_list_examples directory)
  get_directory_property(targets DIRECTORY ${directory} BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(type STREQUAL "EXECUTABLE" AND target MATCHES "^example_(.+)")
      string(APPEND programs "${CMAKE_MATCH_1} $<TARGET_FILE:${target}>\n")
    endif()
  endforeach()
  get_directory_property(subdirectories DIRECTORY ${directory} SUBDIRECTORIES)
  foreach(subdirectory IN LISTS subdirectories)
    hbvm_list_examples(${subdirectory})
  endforeach()
  set(programs "${programs}" PARENT_SCOPE)
endfunction()

# The list that examples/run reads.
if(NOT CMAKE_CONFIGURATION_TYPES)
  set(programs "")
  hbvm_list_examples(${CMAKE_CURRENT_SOURCE_DIR})
  file(GENERATE OUTPUT programs.txt CONTENT "${programs}")
endif()
