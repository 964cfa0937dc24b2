# A library with sanitizers is not one to install.
if(HEDGE_SANITIZERS OR NOT HEDGE_INSTALL)
  return()
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_test(NAME packaging.build
         COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target installables)
set_tests_properties(packaging.build PROPERTIES LABELS release FIXTURES_SETUP installables
                                                RUN_SERIAL ON)

foreach(way IN ITEMS Prefix Deb FetchContent)
  add_test(NAME packaging.${way}
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/consumer_test.py ${way})
  set_tests_properties(packaging.${way} PROPERTIES LABELS release FIXTURES_REQUIRED installables
                       RESOURCE_LOCK install_manifest ENVIRONMENT HEDGE_BUILD=${PROJECT_BINARY_DIR})
endforeach()
