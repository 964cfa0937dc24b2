# One target per module. A module may use only the modules in rows above its own.
set(HEDGE_MODULE_ROWS
    "base"
    "word"
    "tree"
    "xml datatype"
    "schema"
    "dtd xsd relaxng ha"
    "validate"
    "compare convert"
    "typecheck"
    "api")

function(hedge_module_row module result)
  set(row 0)
  foreach(members IN LISTS HEDGE_MODULE_ROWS)
    if(" ${members} " MATCHES " ${module} ")
      set(${result} ${row} PARENT_SCOPE)
      return()
    endif()
    math(EXPR row "${row} + 1")
  endforeach()
  message(FATAL_ERROR "Module ${module} is not in HEDGE_MODULE_ROWS")
endfunction()

# Adds every folder under `parent` that has a CMakeLists.txt.
function(hedge_add_module_folders parent)
  file(GLOB lists CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${parent}/*/CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# hedge_module(NAME [USES module...] [LIBRARIES target...])
# Builds the sources under the current folder as the static library hedge_NAME.
function(hedge_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LIBRARIES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(hedge_${name} STATIC ${sources})
  set_target_properties(hedge_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(hedge_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib>)
  target_link_libraries(hedge_${name} PRIVATE fmt::fmt ${arg_LIBRARIES})
  hedge_module_row(${name} own_row)
  foreach(used IN LISTS arg_USES)
    hedge_module_row(${used} used_row)
    if(NOT used_row LESS own_row)
      message(FATAL_ERROR "Module ${name} may not use ${used}, which is not in a row above it")
    endif()
    target_link_libraries(hedge_${name} PUBLIC hedge_${used})
  endforeach()
endfunction()
