hedge_module(api USES base xml schema dtd xsd relaxng ha validate compare convert typecheck
                      xpath xslt claims
             LIBRARIES Threads::Threads)
target_include_directories(hedge_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_definitions(hedge_api PRIVATE HEDGE_BUILDING_LIBRARY HEDGE_VERSION="${PROJECT_VERSION}")
