hedge_tests(logic)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME logic.against_mona
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/mona_test.py
                 $<TARGET_FILE:hedge-automata>)
set_tests_properties(logic.against_mona PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
