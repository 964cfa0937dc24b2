find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB transcripts CONFIGURE_DEPENDS *.transcript)
foreach(transcript IN LISTS transcripts)
  cmake_path(GET transcript STEM name)
  add_test(NAME hedge-automata.${name}
           COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/tests/cli/transcript.py
                   ${transcript} ${PROJECT_SOURCE_DIR}/schemas)
  set_tests_properties(hedge-automata.${name} PROPERTIES TIMEOUT 600
    ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:$<TARGET_FILE_DIR:hedge-automata>")
endforeach()
