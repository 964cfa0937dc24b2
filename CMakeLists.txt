cmake_minimum_required(VERSION 3.25)
project(
  Hedge
  VERSION 0.1.0
  DESCRIPTION "An XML schema toolkit built on tree automata"
  LANGUAGES C CXX)

option(HEDGE_BUILD_PROGRAMS "Build hedge and hedge-automata" ${PROJECT_IS_TOP_LEVEL})
option(HEDGE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(HEDGE_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
set(HEDGE_SANITIZERS "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/CompilerOptions.cmake)
include(cmake/Modules.cmake)

find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

hedge_add_module_folders(lib)
if(HEDGE_BUILD_PROGRAMS OR HEDGE_BUILD_TESTS)
  add_subdirectory(tools)
endif()
include(cmake/Packaging.cmake)

if(HEDGE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
