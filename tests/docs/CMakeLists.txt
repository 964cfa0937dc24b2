# Replays the examples of each page that has any.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
foreach(page IN LISTS pages)
  file(STRINGS ${page} examples REGEX "^```shellsession$")
  if(examples)
    cmake_path(GET page STEM name)
    add_test(NAME docs.${name}
             COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/tests/cli/transcript.py ${page}
                     ${PROJECT_SOURCE_DIR}/schemas)
    set_tests_properties(docs.${name} PROPERTIES TIMEOUT 600
      ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:$<TARGET_FILE_DIR:hedge>")
  endif()
endforeach()
