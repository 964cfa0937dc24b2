set(readers hedge_datatype hedge_xsd hedge_relaxng hedge_ha)
hedge_tests(fuzz LIBRARIES ${readers})

option(HEDGE_FUZZ "Build hedge-fuzz; see docs/fuzzing.md" OFF)
if(HEDGE_FUZZ)
  add_executable(hedge-fuzz entry.cc targets.cc)
  target_link_libraries(hedge-fuzz PRIVATE ${readers})
  target_link_options(hedge-fuzz PRIVATE -fsanitize=fuzzer)
endif()
