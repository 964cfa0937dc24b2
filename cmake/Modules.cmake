# One target per module. A module may use only the modules in rows above its own.
set(HEDGE_AUTOMATA_ROWS
    "base"
    "word game diagram"
    "tree"
    "arith omega"
    "ltl omega_tree logic"
    "pushdown first_order omega_logic")
set(HEDGE_MODULE_ROWS
    ${HEDGE_AUTOMATA_ROWS}
    "xml datatype"
    "schema"
    "dtd xsd relaxng ha"
    "validate"
    "compare convert"
    "typecheck xpath"
    "xslt claims"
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

# hedge_module(NAME [USES module...] [LIBRARIES target...] [INSTALLS header...])
# Builds the sources under the current folder as the static library hedge_NAME. INSTALLS names, without
# `.h`, the headers that belong to the installed interface of Hedge::automata.
function(hedge_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LIBRARIES;INSTALLS")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(hedge_${name} STATIC ${sources})
  set_target_properties(hedge_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(hedge_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib>)
  target_link_libraries(hedge_${name} PRIVATE fmt::fmt ${arg_LIBRARIES})
  set_property(TARGET hedge_${name} PROPERTY HEDGE_INSTALLED_HEADERS ${arg_INSTALLS})
  hedge_module_row(${name} own_row)
  foreach(used IN LISTS arg_USES)
    hedge_module_row(${used} used_row)
    if(NOT used_row LESS own_row)
      message(FATAL_ERROR "Module ${name} may not use ${used}, which is not in a row above it")
    endif()
    target_link_libraries(hedge_${name} PUBLIC hedge_${used})
  endforeach()
endfunction()

# The names of the modules in the given rows.
function(hedge_modules_in result)
  string(REPLACE " " ";" names "${ARGN}")
  set(modules)
  foreach(name IN LISTS names)
    if(TARGET hedge_${name})
      list(APPEND modules ${name})
    endif()
  endforeach()
  set(${result} ${modules} PARENT_SCOPE)
endfunction()
