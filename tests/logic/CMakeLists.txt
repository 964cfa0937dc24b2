hedge_tests(logic)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
# Each formula is several runs of the program, which is slow to start under the sanitizers.
if(HEDGE_SANITIZERS)
  set(formulas 0 25)
endif()
add_test(NAME logic.against_mona
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/mona_test.py
                 $<TARGET_FILE:hedge-automata> ${formulas})
set_tests_properties(logic.against_mona PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
if(NOT HEDGE_SANITIZERS)
  set_tests_properties(logic.against_mona PROPERTIES LABELS release)
endif()
