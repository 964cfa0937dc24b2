find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
set(examples ${PROJECT_SOURCE_DIR}/docs/examples)
add_subdirectory(${examples} examples)

add_test(NAME examples.run
         COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/tests/cli/transcript.py
                 ${CMAKE_CURRENT_SOURCE_DIR}/examples.txt ${examples})
set_tests_properties(examples.run PROPERTIES ENVIRONMENT_MODIFICATION
                     "PATH=path_list_prepend:${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
