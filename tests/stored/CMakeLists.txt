find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB transcripts CONFIGURE_DEPENDS *.transcript)
foreach(transcript IN LISTS transcripts)
  cmake_path(GET transcript STEM LAST_ONLY release)
  add_test(NAME stored.${release}
           COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/tests/cli/transcript.py
                   ${transcript} ${PROJECT_SOURCE_DIR}/corpora)
  set_tests_properties(stored.${release} PROPERTIES TIMEOUT 600
    ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:$<TARGET_FILE_DIR:hedge>")
endforeach()
