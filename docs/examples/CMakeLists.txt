cmake_minimum_required(VERSION 3.25)
project(HedgeExamples LANGUAGES C CXX)

if(NOT TARGET Hedge::hedge)
  find_package(Hedge 0.1 REQUIRED OPTIONAL_COMPONENTS libxml2 xerces)
endif()

foreach(example IN ITEMS validate.cc receive.cc migrate.cc from_c.c)
  cmake_path(GET example STEM name)
  add_executable(example_${name} ${example})
  target_link_libraries(example_${name} PRIVATE Hedge::hedge)
endforeach()

foreach(parser IN ITEMS libxml2 xerces)
  if(TARGET Hedge::${parser})
    add_executable(example_with_${parser} with_${parser}.cc)
    target_link_libraries(example_with_${parser} PRIVATE Hedge::${parser})
  endif()
endforeach()
