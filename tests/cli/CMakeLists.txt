find_package(Python3 REQUIRED COMPONENTS Interpreter)

function(hedge_cli_test name)
  add_test(NAME cli.${name} COMMAND Python3::Interpreter -B ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(cli.${name} PROPERTIES TIMEOUT 600
    ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:$<TARGET_FILE_DIR:hedge>")
endfunction()

file(GLOB transcripts CONFIGURE_DEPENDS transcripts/*.txt)
foreach(transcript IN LISTS transcripts)
  cmake_path(GET transcript STEM name)
  hedge_cli_test(${name} transcript.py ${transcript} files)
endforeach()

hedge_cli_test(formats formats_test.py)
hedge_cli_test(terminal terminal_test.py)
hedge_cli_test(reference reference_test.py)
# The sanitizers reserve more address space than `ulimit -v` allows, and add nothing in a browser.
if(NOT HEDGE_SANITIZERS)
  hedge_cli_test(memory transcript.py memory.txt files)
  hedge_cli_test(browser browser_test.py)
  set_tests_properties(cli.memory cli.browser PROPERTIES LABELS release)
endif()
